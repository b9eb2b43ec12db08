//! Order bases, also called minimal approximant bases.
//!
//! The approximants of order σ of an m × n matrix A are the rows p with p·A ≡ 0 mod x^σ. They are
//! the interpolation module with one condition, at 0, and the algorithms are in `interpolation`.
//! For n ≤ m, a basis costs Õ(m^ω·σ).

use super::{Interpolation, PolyMatrix, Solver, Weights};
use crate::field::Field;

impl<F: Field> PolyMatrix<F> {
    /// A basis in weak Popov form of the rows p with p · self ≡ 0 mod x^order. `weights` has one
    /// entry per row of this matrix.
    #[must_use]
    pub fn order_basis(&self, order: usize, weights: &Weights) -> Self {
        self.approximants(order).basis(weights, Solver::OrderBasis)
    }

    /// Whether this is an order basis of `matrix`. See [`Interpolation::is_basis`] for the cost.
    pub fn is_order_basis_of(&self, matrix: &Self, order: usize, weights: &Weights) -> bool {
        matrix.approximants(order).is_basis(self, weights)
    }

    fn approximants(&self, order: usize) -> Interpolation<F> {
        let mut module = Interpolation::new(self.field(), self.rows());
        module.require(self.field().zero(), order, self.clone());
        module
    }
}

#[cfg(test)]
mod tests {
    use crate::module::Weights;
    use crate::testing::{gf, poly, poly_matrix};

    #[test]
    fn finds_a_pade_approximant() {
        // p·(1 + x + x² + x³) - q ≡ 0 mod x⁴ has the solution p = 1 - x, q = 1.
        let k = gf(7);
        let series = poly_matrix(&k, &[&[&[1, 1, 1, 1]], &[&[-1]]]);
        let weights = Weights::shift(vec![0, 0]);

        let basis = series.order_basis(4, &weights);
        assert_eq!(basis.entry(0, 0).monic(), poly(&k, &[-1, 1]));
        assert!(basis.is_order_basis_of(&series, 4, &weights));

        // For order 3 it spans too little, and for order 5 it fails the condition.
        assert!(!basis.is_order_basis_of(&series, 3, &weights));
        assert!(!basis.is_order_basis_of(&series, 5, &weights));
    }
}
