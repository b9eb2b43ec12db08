//! The field of rational functions in one variable.

use super::Poly;
use crate::{Field, format};

/// A quotient of coprime polynomials with a monic denominator.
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
#[derive(Clone, Debug)]
pub struct RationalFunctions<F>(pub F);

impl<F: Field> RationalFunctions<F> {
    fn quotient(numerator: Poly<F>, denominator: &Poly<F>) -> RationalFunction<F> {
        if denominator.is_one() {
            return numerator.into();
        }
        RationalFunction::new(&numerator, denominator).expect("a product of denominators")
    }
}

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
        Poly::new(&self.0, vec![self.0.integer(n)]).into()
    }

    fn is_zero(&self, a: &Self::Elem) -> bool {
        a.numerator.is_zero()
    }

    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        if self.is_zero(a) || self.is_zero(b) {
            return if self.is_zero(a) {
                b.clone()
            } else {
                a.clone()
            };
        }
        if a.denominator == b.denominator {
            return Self::quotient(&a.numerator + &b.numerator, &a.denominator);
        }
        Self::quotient(
            &(&a.numerator * &b.denominator) + &(&b.numerator * &a.denominator),
            &(&a.denominator * &b.denominator),
        )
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
        Self::quotient(
            &a.numerator * &b.numerator,
            &(&a.denominator * &b.denominator),
        )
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
