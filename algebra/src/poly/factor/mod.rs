//! Factoring over a finite field GF(q), in three steps with one file each.
//!
//! 1. `squarefree` separates the factors by their multiplicity.
//! 2. `distinct_degree` separates those of one multiplicity by their degree.
//! 3. `equal_degree` separates those of one degree, by Cantor and Zassenhaus's random splitting.
//!
//! Steps 2 and 3 take high powers. Over a field of high degree, `frobenius` finds those quickly.
//!
//! The random choices are seeded and the results are sorted, so an answer never varies.

mod distinct_degree;
mod equal_degree;
mod frobenius;
mod squarefree;

pub(crate) use frobenius::Conjugation;

use super::Poly;
use crate::field::FiniteField;
use crate::sorting;
use distinct_degree::DistinctDegrees;
use equal_degree::equal_degree_factors;

impl<F: FiniteField> Poly<F> {
    /// The monic irreducible factors with their multiplicities, in rising order. 0 has none.
    pub fn factor(&self) -> Vec<(Self, usize)> {
        self.factor_with(None)
    }

    /// [`Self::factor`], with the field's conjugation over a subfield if that is at hand.
    pub(crate) fn factor_with(
        &self,
        conjugation: Option<&dyn Conjugation<F>>,
    ) -> Vec<(Self, usize)> {
        let mut factors = Vec::new();
        for (squarefree, multiplicity) in self.squarefree_decomposition() {
            for part in DistinctDegrees::new(&squarefree, conjugation) {
                for factor in equal_degree_factors(part.product, part.degree, conjugation) {
                    factors.push((factor, multiplicity));
                }
            }
        }
        sorting::sorted(factors)
    }

    /// The distinct roots in the field, in rising order. 0 has none.
    pub fn roots(&self) -> Vec<F::Elem> {
        let linear_factors = equal_degree_factors(self.split_part(), 1, None);

        let mut roots = Vec::with_capacity(linear_factors.len());
        for factor in &linear_factors {
            roots.push(self.field.neg(&factor.coefficients[0]));
        }
        sorting::sorted(roots)
    }

    /// The product of x - r over the distinct roots r in the field: the gcd with x^q - x.
    #[must_use]
    pub fn split_part(&self) -> Self {
        match self.degree() {
            None | Some(0) => Self::one(&self.field),
            Some(1) => self.monic(),
            Some(_) => {
                let x = Self::x(&self.field);
                let x_to_q = x.pow_mod(&self.field.cardinality(), self);
                (&x_to_q - &x).gcd(self)
            }
        }
    }

    /// Whether this has positive degree and no proper factor.
    pub fn is_irreducible(&self) -> bool {
        if self.is_constant() || !self.is_separable() {
            return false;
        }

        let monic = self.monic();
        let least_factors = DistinctDegrees::new(&monic, None).next();
        least_factors.is_some_and(|part| part.degree == self.nonzero_degree())
    }
}
