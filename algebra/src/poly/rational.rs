//! The field of rational functions in one variable.
//!
//! A fraction is kept in lowest terms with a monic denominator, so that equal functions have equal
//! data, as a [`Field`] requires. That costs a gcd for each sum and each product.

use super::Poly;
use crate::field::Field;
use crate::format;

/// A quotient of coprime polynomials with a monic denominator.
///
/// ```
/// use fftower_algebra::{Gf, Poly, RationalFunction};
///
/// let k = Gf::new(7)?;
/// let x = Poly::x(&k);
/// let f = RationalFunction::new(&(&x.pow(2) + &x), &x.pow(3)).unwrap();
/// assert_eq!(f.numerator().format("x"), "x + 1");
/// assert_eq!(f.denominator().format("x"), "x^2");
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct RationalFunction<F: Field> {
    numerator: Poly<F>,
    denominator: Poly<F>,
}

impl<F: Field> RationalFunction<F> {
    /// The quotient in lowest terms, unless the denominator is 0.
    pub fn new(numerator: &Poly<F>, denominator: &Poly<F>) -> Option<Self> {
        if denominator.is_zero() {
            return None;
        }

        // The gcd is monic. With this factor, it leaves the denominator monic.
        let common = numerator.gcd(denominator).scaled(&denominator.lead());
        Some(Self {
            numerator: numerator / &common,
            denominator: denominator / &common,
        })
    }

    /// The numerator.
    pub fn numerator(&self) -> &Poly<F> {
        &self.numerator
    }

    /// The denominator.
    pub fn denominator(&self) -> &Poly<F> {
        &self.denominator
    }

    /// The quotient by a product of denominators, which is not 0. Polynomials need no gcd.
    fn reduced(numerator: Poly<F>, denominator: &Poly<F>) -> Self {
        if denominator.is_one() {
            return numerator.into();
        }
        Self::new(&numerator, denominator).expect("a denominator is not 0")
    }
}

impl<F: Field> From<Poly<F>> for RationalFunction<F> {
    fn from(numerator: Poly<F>) -> Self {
        Self {
            denominator: Poly::one(numerator.field()),
            numerator,
        }
    }
}

impl<F: Field> PartialEq for RationalFunction<F> {
    fn eq(&self, other: &Self) -> bool {
        self.numerator == other.numerator && self.denominator == other.denominator
    }
}

impl<F: Field> Eq for RationalFunction<F> {}

/// The field F(x), whose elements are [`RationalFunction`]s.
///
/// ```
/// use fftower_algebra::{Field, Gf, Poly, RationalFunction, RationalFunctions};
///
/// let k = Gf::new(7)?;
/// let functions = RationalFunctions(k);
/// let x = RationalFunction::from(Poly::x(&k));
/// let sum = functions.add(&x, &functions.inv(&x).unwrap());
/// assert_eq!(functions.format(&sum), "(x^2 + 1)/x");
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct RationalFunctions<F>(pub F);

impl<F: Field> Field for RationalFunctions<F> {
    type Elem = RationalFunction<F>;

    fn characteristic(&self) -> u64 {
        self.0.characteristic()
    }

    fn zero(&self) -> Self::Elem {
        Poly::zero(&self.0).into()
    }

    fn one(&self) -> Self::Elem {
        Poly::one(&self.0).into()
    }

    fn integer(&self, n: i64) -> Self::Elem {
        Poly::constant(&self.0, self.0.integer(n)).into()
    }

    fn is_zero(&self, a: &Self::Elem) -> bool {
        a.numerator.is_zero()
    }

    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        // The special cases save products and gcds.
        if self.is_zero(a) {
            return b.clone();
        }
        if self.is_zero(b) {
            return a.clone();
        }
        if a.denominator == b.denominator {
            return RationalFunction::reduced(&a.numerator + &b.numerator, &a.denominator);
        }

        let numerator = &(&a.numerator * &b.denominator) + &(&b.numerator * &a.denominator);
        let denominator = &a.denominator * &b.denominator;
        RationalFunction::reduced(numerator, &denominator)
    }

    fn neg(&self, a: &Self::Elem) -> Self::Elem {
        RationalFunction {
            numerator: -&a.numerator,
            denominator: a.denominator.clone(),
        }
    }

    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        if self.is_zero(a) || self.is_zero(b) {
            return self.zero();
        }

        let numerator = &a.numerator * &b.numerator;
        let denominator = &a.denominator * &b.denominator;
        RationalFunction::reduced(numerator, &denominator)
    }

    fn inv(&self, a: &Self::Elem) -> Option<Self::Elem> {
        let scale = self.0.inv(&a.numerator.lead())?;
        Some(RationalFunction {
            numerator: a.denominator.scaled(&scale),
            denominator: a.numerator.scaled(&scale),
        })
    }

    fn format(&self, a: &Self::Elem) -> String {
        format::quotient(&a.numerator.format("x"), &a.denominator.format("x"))
    }
}
