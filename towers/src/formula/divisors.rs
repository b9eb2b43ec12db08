//! Sums, differences and integer multiples of places and divisors.

use super::Formula;
use crate::{Divisor, Place, Result};
use std::borrow::Cow;
use std::ops::{Add, Mul, Neg, Sub};

/// What can be added to a divisor: a place, a divisor, or a [`Formula`] for one.
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::Curve;
///
/// let line = Curve::rational(Gf::new(5)?, "x");
/// let zeros = line.x().zeros()?;
/// let difference = (&zeros - line.infinity()?).result()?;
/// assert_eq!(difference, line.x().divisor()?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait DivisorOperand {
    /// The operand as a divisor.
    fn to_divisor(&self) -> Result<Cow<'_, Divisor>>;
}

impl DivisorOperand for Divisor {
    fn to_divisor(&self) -> Result<Cow<'_, Divisor>> {
        Ok(Cow::Borrowed(self))
    }
}

impl DivisorOperand for Place {
    fn to_divisor(&self) -> Result<Cow<'_, Divisor>> {
        Ok(Cow::Owned(self.clone().into()))
    }
}

impl DivisorOperand for Formula<Divisor> {
    fn to_divisor(&self) -> Result<Cow<'_, Divisor>> {
        self.value().map(Cow::Borrowed)
    }
}

impl<T: DivisorOperand> DivisorOperand for &T {
    fn to_divisor(&self) -> Result<Cow<'_, Divisor>> {
        T::to_divisor(self)
    }
}

fn sum(left: &dyn DivisorOperand, right: &dyn DivisorOperand) -> Result<Divisor> {
    let left = left.to_divisor()?;
    let right = right.to_divisor()?;
    Divisor::add(&left, &right)
}

fn difference(left: &dyn DivisorOperand, right: &dyn DivisorOperand) -> Result<Divisor> {
    let left = left.to_divisor()?;
    let right = right.to_divisor()?;
    Divisor::sub(&left, &right)
}

fn multiple(factor: i64, operand: &dyn DivisorOperand) -> Result<Divisor> {
    operand.to_divisor()?.times(factor)
}

/// Implements D + E, D - E, -D and D * n for each listed type of D.
macro_rules! left_operands {
    ($($Left:ty),*) => {$(
        impl<R: DivisorOperand> Add<R> for $Left {
            type Output = Formula<Divisor>;

            fn add(self, right: R) -> Formula<Divisor> {
                Formula(sum(&self, &right))
            }
        }

        impl<R: DivisorOperand> Sub<R> for $Left {
            type Output = Formula<Divisor>;

            fn sub(self, right: R) -> Formula<Divisor> {
                Formula(difference(&self, &right))
            }
        }

        impl Neg for $Left {
            type Output = Formula<Divisor>;

            fn neg(self) -> Formula<Divisor> {
                Formula(multiple(-1, &self))
            }
        }

        impl Mul<i64> for $Left {
            type Output = Formula<Divisor>;

            fn mul(self, factor: i64) -> Formula<Divisor> {
                Formula(multiple(factor, &self))
            }
        }
    )*};
}

/// Implements n * D for each listed type of D, and for references to it.
macro_rules! multiples {
    ($($Right:ty),*) => {$(
        impl Mul<&$Right> for i64 {
            type Output = Formula<Divisor>;

            fn mul(self, right: &$Right) -> Formula<Divisor> {
                Formula(multiple(self, right))
            }
        }

        impl Mul<$Right> for i64 {
            type Output = Formula<Divisor>;

            fn mul(self, right: $Right) -> Formula<Divisor> {
                Formula(multiple(self, &right))
            }
        }
    )*};
}

left_operands!(&Place, &Divisor, Formula<Divisor>, &Formula<Divisor>);
multiples!(Place, Divisor, Formula<Divisor>);

impl From<Divisor> for Formula<Divisor> {
    fn from(divisor: Divisor) -> Self {
        Self(Ok(divisor))
    }
}
