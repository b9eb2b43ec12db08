//! A basis of the left kernel of a polynomial matrix A, from an order basis.
//!
//! If p·A ≡ 0 mod x^σ, and p·A has degree below σ, then p·A = 0. So for σ large enough, the rows of
//! low degree in an order basis span the kernel. We take σ about m·d, which costs Õ(m^(ω+1)·d).

use super::{PolyMatrix, Solver, Weights};
use crate::field::Field;

impl<F: Field> PolyMatrix<F> {
    /// A basis in weak Popov form of the rows p with p · self = 0. `weights` has one entry per row
    /// of this matrix.
    #[must_use]
    pub fn kernel_basis(&self, weights: &Weights) -> Self {
        // By Cramer's rule, the kernel has a basis of degree below this.
        let degree_bound = self.rows().min(self.columns()) * self.terms() + 1;

        let no_shift = Weights::shift(vec![0; self.rows()]);
        let kernel = self.exact_approximants(degree_bound + self.terms(), &no_shift);
        kernel.weak_popov(weights, Solver::Auto)
    }

    /// Whether this is a basis in weak Popov form of the left kernel of `matrix`. It takes Hermite
    /// forms, so it suits small matrices.
    pub fn is_kernel_basis_of(&self, matrix: &Self, weights: &Weights) -> bool {
        let nullity = matrix.rows() - matrix.hermite().rows();
        if self.rows() != nullity || self.columns() != matrix.rows() {
            return false;
        }

        self.is_weak_popov(weights) && (self * matrix).is_zero() && self.has_right_inverse()
    }

    /// The rows of an order basis that lie in the kernel.
    pub(super) fn exact_approximants(&self, order: usize, weights: &Weights) -> Self {
        let basis = self.order_basis(order, weights);
        let images = &basis * self;

        let mut exact_rows = Vec::new();
        for i in 0..images.rows() {
            if images.is_zero_row(i) {
                exact_rows.push(i);
            }
        }
        basis.submatrix(&exact_rows, 0..basis.columns())
    }

    /// Whether the columns span everything. Then the row space holds p whenever it holds a multiple
    /// of p, as a kernel does.
    fn has_right_inverse(&self) -> bool {
        let field = self.field();
        let transpose = Self::from_fn(field, self.columns(), self.rows(), |i, j| self.entry(j, i));
        transpose.hermite() == Self::identity(field, self.rows())
    }
}

#[cfg(test)]
mod tests {
    use crate::module::Weights;
    use crate::testing::{gf, poly_matrix};

    #[test]
    fn the_kernel_of_a_column_leaves_out_the_common_factor() {
        // (x, -1)·(x, x²)ᵀ = 0.
        let k = gf(7);
        let column = poly_matrix(&k, &[&[&[0, 1]], &[&[0, 0, 1]]]);
        let weights = Weights::shift(vec![0, 0]);

        let kernel = column.kernel_basis(&weights);
        assert_eq!(kernel.hermite(), poly_matrix(&k, &[&[&[0, 1], &[-1]]]));
        assert!(kernel.is_kernel_basis_of(&column, &weights));
        assert!(!kernel.shifted(1).is_kernel_basis_of(&column, &weights));
    }
}
