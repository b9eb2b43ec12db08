//! Polynomials in several variables over a [`LogField`]. The logarithm of a term is a linear form
//! in those of the variables, so only the sums need the table.

use super::logarithms::{Embedding, Log, LogField};
use fftower_algebra::{Gf, MPoly};
use std::slice::ChunksExact;

/// A polynomial in the variables below a step.
pub(super) struct Sparse(Vec<Term>);

struct Term {
    coefficient: Log,
    /// Each variable that occurs, with its exponent modulo the number of units.
    powers: Vec<(usize, u64)>,
}

impl Sparse {
    pub(super) fn new(polynomial: &MPoly<Gf>, embedding: &Embedding) -> Self {
        let units = embedding.field.units();
        let mut terms = Vec::new();
        for (monomial, c) in polynomial.terms() {
            let exponents = monomial.exponents().iter().enumerate();
            let occurring = exponents.filter(|&(_, &n)| n > 0);
            terms.push(Term {
                coefficient: embedding.image(*c),
                powers: occurring.map(|(i, &n)| (i, u64::from(n) % units)).collect(),
            });
        }
        Self(terms)
    }

    /// Sets `values` to those at the points.
    ///
    /// The inner loops run over the points. Their look-ups do not depend on each other, so the
    /// processor can wait for many at once, where the table is too large for its cache.
    pub(super) fn evaluate_all(
        &self,
        k: &LogField,
        points: ChunksExact<Log>,
        values: &mut Vec<Log>,
    ) {
        values.clear();
        let Some((first, others)) = self.0.split_first() else {
            return values.resize(points.len(), Log::ZERO);
        };
        values.extend(points.clone().map(|point| first.evaluate(k, point)));

        let ones = vec![Log::ONE; values.len()];
        let mut terms = Vec::with_capacity(values.len());
        for term in others {
            terms.clear();
            terms.extend(points.clone().map(|point| term.evaluate(k, point)));
            k.add_products(values, &terms, &ones);
        }
    }

    #[inline]
    pub(super) fn evaluate(&self, k: &LogField, point: &[Log]) -> Log {
        let values = self.0.iter().map(|term| term.evaluate(k, point));
        values.fold(Log::ZERO, |sum, value| k.add(sum, value))
    }
}

impl Term {
    #[inline]
    fn evaluate(&self, k: &LogField, point: &[Log]) -> Log {
        let mut exponent = u64::from(self.coefficient.0);
        for &(variable, power) in &self.powers {
            if point[variable] == Log::ZERO {
                return Log::ZERO;
            }
            exponent += u64::from(point[variable].0) * power;
        }
        k.unit(exponent)
    }
}
