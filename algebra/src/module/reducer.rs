//! Normal forms modulo a module of full rank, by Newton's iteration.
//!
//! The Popov basis P is its own reduced Gröbner basis, and column j has the degree δ_j of its
//! pivot. So P · diag(x^-δ) is a power series in 1/x with an inverse, and the quotient of v by P is
//! the polynomial part of v · P⁻¹.

use super::{PolyMatrix, Solver, Weights};
use crate::{Field, Poly};

/// A module of full rank, prepared for division.
#[derive(Clone, Debug)]
pub struct ModuleReducer<F: Field> {
    basis: PolyMatrix<F>,
    degrees: Vec<usize>,
    /// The first `terms` terms of the inverse of the reversed basis.
    reciprocal: PolyMatrix<F>,
    terms: usize,
}

impl<F: Field> ModuleReducer<F> {
    /// Prepares the module that the rows of `generators` span, for vectors whose entries have up to
    /// about `len` coefficients. `None` if the module does not have full rank.
    pub fn new(generators: &PolyMatrix<F>, weights: &Weights, len: usize) -> Option<Self> {
        let (k, n) = (&generators.field, generators.columns);
        let basis =
            Some(generators.popov(weights, Solver::Auto)).filter(|basis| basis.rows == n)?;
        let degrees: Vec<_> = (0..n).map(|j| basis.entry(j, j).len() - 1).collect();
        let terms = len
            .saturating_sub(degrees.iter().copied().min().unwrap_or(0))
            .max(1);
        let reversed =
            PolyMatrix::from_fn(k, n, n, |i, j| basis.entry(i, j).reversed(degrees[j] + 1));
        let (mut reciprocal, mut known) = (PolyMatrix::identity(k, n), 1);
        while known < terms {
            let wanted = terms.min(2 * known);
            let error = (&reversed.slice(0..wanted) * &reciprocal).slice(known..wanted);
            reciprocal = &reciprocal
                - &(&reciprocal * &error)
                    .slice(0..wanted - known)
                    .shifted(known);
            known = wanted;
        }
        Some(Self {
            basis,
            degrees,
            reciprocal,
            terms,
        })
    }

    /// The Popov basis, which is the reduced Gröbner basis.
    pub fn basis(&self) -> &PolyMatrix<F> {
        &self.basis
    }

    /// The degree of the pivot in each column. The terms below them span the quotient.
    pub fn pivot_degrees(&self) -> &[usize] {
        &self.degrees
    }

    /// The vector in the class of `vector` whose entries have degrees below those of the pivots.
    pub fn normal_form(&self, mut vector: Vec<Poly<F>>) -> Vec<Poly<F>> {
        let (k, n) = (&self.basis.field, self.basis.columns);
        let excess = |vector: &[Poly<F>]| {
            vector
                .iter()
                .zip(&self.degrees)
                .map(|(v, &d)| v.len().saturating_sub(d))
                .max()
        };
        while let Some(excess @ 1..) = excess(&vector) {
            let terms = excess.min(self.terms);
            let top = PolyMatrix::from_fn(k, 1, n, |_, j| {
                vector[j]
                    .unshifted(self.degrees[j] + excess - terms)
                    .reversed(terms)
            });
            let reversed = &top * &self.reciprocal.slice(0..terms);
            let multiple =
                &PolyMatrix::from_fn(k, 1, n, |_, j| reversed.entry(0, j).reversed(terms))
                    * &self.basis;
            vector = vector
                .iter()
                .zip(multiple.row(0))
                .map(|(v, part)| v - &part.shifted(excess - terms))
                .collect();
        }
        vector
    }
}
