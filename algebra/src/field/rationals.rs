//! The rational numbers.

use super::Field;
use malachite::Rational;
use malachite::base::num::basic::traits::{One, Zero};

/// ℚ, with exact elements of any size.
///
/// ```
/// use fftower_algebra::{Field, Rational, Rationals};
///
/// let third = Rationals.inv(&Rational::from(3)).unwrap();
/// assert_eq!(Rationals.format(&Rationals.add(&third, &third)), "2/3");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rationals;

impl Field for Rationals {
    type Elem = Rational;

    fn characteristic(&self) -> u64 {
        0
    }

    fn zero(&self) -> Rational {
        Rational::ZERO
    }

    fn one(&self) -> Rational {
        Rational::ONE
    }

    fn integer(&self, n: i64) -> Rational {
        n.into()
    }

    fn add(&self, a: &Rational, b: &Rational) -> Rational {
        a + b
    }

    fn neg(&self, a: &Rational) -> Rational {
        -a
    }

    fn mul(&self, a: &Rational, b: &Rational) -> Rational {
        a * b
    }

    fn inv(&self, a: &Rational) -> Option<Rational> {
        (*a != 0u32).then(|| Rational::ONE / a)
    }

    fn format(&self, a: &Rational) -> String {
        a.to_string()
    }
}
