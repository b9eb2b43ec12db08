//! Divisor classes of degree 0, and their operators.

use super::Jacobian;
use super::ideal::Ideal;
use crate::{Budget, Divisor, Error, Formula, Result};
use malachite::Integer;
use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::{Add, Mul, Neg, Sub};

/// A class of divisors of degree 0: an element of a [`Jacobian`].
///
/// It is always stored in a canonical form, so comparing and hashing take no arithmetic. Arithmetic
/// is by methods, or by operators on references, which return a [`Formula`].
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::Curve;
///
/// let line = Curve::rational(Gf::new(101)?, "x");
/// let curve = line.adjoin("y", |y| y.power(2) - line.x().power(5) - line.x() - 1)?;
/// let difference = (&curve.places(1)?[0] - curve.infinity()?).result()?;
///
/// let a = &curve.jacobian()?.class_of(&difference)?;
/// let b = &(1000 * a - a).result()?;
/// assert_eq!(b.discrete_log(a)?, Some(999u32.into()));
/// assert!(a.times(&a.order()?.into())?.is_zero());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct DivisorClass {
    jacobian: Jacobian,
    /// A canonical flip.
    ideal: Ideal,
}

impl DivisorClass {
    pub(super) fn new(jacobian: &Jacobian, ideal: Ideal) -> Self {
        let jacobian = jacobian.clone();
        Self { jacobian, ideal }
    }

    /// The group that this belongs to.
    pub fn jacobian(&self) -> &Jacobian {
        &self.jacobian
    }

    /// Whether this is the class of the principal divisors.
    pub fn is_zero(&self) -> bool {
        self.jacobian.ring().degree(&self.ideal) == 0
    }

    /// The reduced divisor of the class, as [`Divisor::reduce`] gives it.
    pub fn representative(&self) -> Result<Divisor> {
        self.jacobian.divisor_of(&self.ideal, 0)
    }

    /// The sum.
    pub fn add(&self, other: &Self) -> Result<Self> {
        self.check_same_curve(other)?;
        Ok(self.plus(other))
    }

    /// The difference.
    pub fn sub(&self, other: &Self) -> Result<Self> {
        self.add(&other.neg())
    }

    /// The negative.
    #[must_use]
    pub fn neg(&self) -> Self {
        self.jacobian.opposite_class(&self.ideal)
    }

    /// An integer multiple, by doubling.
    pub fn times(&self, factor: &Integer) -> Result<Self> {
        let ring = self.jacobian.ring();
        let opposite = ring.multiple(&self.ideal, &-factor, self.budget())?;
        Ok(self.jacobian.opposite_class(&opposite))
    }

    /// The sum with a class of the same curve.
    pub(crate) fn plus(&self, other: &Self) -> Self {
        let opposite = self.jacobian.ring().add_and_flip(&self.ideal, &other.ideal);
        self.jacobian.opposite_class(&opposite)
    }

    /// A hash that is the same in every run. Unequal classes seldom share it.
    pub(crate) fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.hash(&mut hasher);
        hasher.finish()
    }

    pub(super) fn budget(&self) -> &Budget {
        self.jacobian.curve.budget()
    }

    pub(super) fn check_same_curve(&self, other: &Self) -> Result<()> {
        if self.jacobian.curve != other.jacobian.curve {
            return Err(Error::DifferentCurves("the two classes"));
        }
        Ok(())
    }
}

impl PartialEq for DivisorClass {
    fn eq(&self, other: &Self) -> bool {
        self.jacobian.curve == other.jacobian.curve && self.ideal == other.ideal
    }
}

impl Eq for DivisorClass {}

impl Hash for DivisorClass {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.ideal.hash(state);
    }
}

impl fmt::Debug for DivisorClass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.representative() {
            Ok(divisor) => write!(f, "the class of {divisor}"),
            Err(_) => write!(f, "a class in {:?}", self.jacobian),
        }
    }
}

/// A class, or a formula for one.
trait Operand {
    fn class(&self) -> Result<&DivisorClass>;
}

impl Operand for &DivisorClass {
    fn class(&self) -> Result<&DivisorClass> {
        Ok(self)
    }
}

impl Operand for Formula<DivisorClass> {
    fn class(&self) -> Result<&DivisorClass> {
        self.value()
    }
}

type Operation = fn(&DivisorClass, &DivisorClass) -> Result<DivisorClass>;

fn apply(operation: Operation, left: &dyn Operand, right: &dyn Operand) -> Formula<DivisorClass> {
    let result = left
        .class()
        .and_then(|left| operation(left, right.class()?));
    result.into()
}

/// Implements A + B, A - B, -A and n * A, for each listed type of A and each type of B.
macro_rules! operators {
    ($($Left:ty),*) => {$(
        operators!(@with $Left, &DivisorClass);
        operators!(@with $Left, Formula<DivisorClass>);

        impl Neg for $Left {
            type Output = Formula<DivisorClass>;

            fn neg(self) -> Self::Output {
                self.class().map(DivisorClass::neg).into()
            }
        }

        impl Mul<$Left> for i64 {
            type Output = Formula<DivisorClass>;

            fn mul(self, right: $Left) -> Self::Output {
                right.class().and_then(|class| class.times(&self.into())).into()
            }
        }
    )*};
    (@with $Left:ty, $Right:ty) => {
        impl Add<$Right> for $Left {
            type Output = Formula<DivisorClass>;

            fn add(self, right: $Right) -> Self::Output {
                apply(DivisorClass::add, &self, &right)
            }
        }

        impl Sub<$Right> for $Left {
            type Output = Formula<DivisorClass>;

            fn sub(self, right: $Right) -> Self::Output {
                apply(DivisorClass::sub, &self, &right)
            }
        }
    };
}

operators!(&DivisorClass, Formula<DivisorClass>);
