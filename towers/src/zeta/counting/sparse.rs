//! Polynomials in several variables over a [`LogField`]. The logarithm of a term is a linear form
//! in those of the variables, so only the sums need the table.

use super::logarithms::{Embedding, Log, LogField};
use fftower_algebra::{Gf, MPoly};

/// A polynomial in the variables below a step.
pub(super) struct Sparse(Vec<Term>);

pub(super) struct Term {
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

    pub(super) fn terms(&self) -> &[Term] {
        &self.0
    }

    #[inline]
    pub(super) fn evaluate(&self, k: &LogField, point: &[Log]) -> Log {
        let values = self.0.iter().map(|term| term.evaluate(k, point));
        values.fold(Log::ZERO, |sum, value| k.add(sum, value))
    }
}

impl Term {
    #[inline]
    pub(super) fn evaluate(&self, k: &LogField, point: &[Log]) -> Log {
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
