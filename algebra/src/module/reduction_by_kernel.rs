//! Reduction to weak Popov form through order bases.
//!
//! Stack the m × n matrix A on -I. The kernel of that consists of the pairs (u, u·A), so it is the
//! row space of A with a record of how each vector arises. Give the columns of u weights so low
//! that they hold no pivot, unless u·A = 0. In a weak Popov basis of the kernel, the parts u·A are
//! then a weak Popov basis of the row space.
//!
//! How low that must be depends on the degree of the transformation u, which we do not know. So we
//! allow it the degree of A, and double the allowance until the result has the right shape. The
//! cost is Õ(m^ω·(d + deg u)), and deg u is about m·d at worst.

use super::layout::Layout;
use super::matrix::FlatRow;
use super::{PolyMatrix, Weights};
use crate::field::Field;
use crate::poly::Poly;

/// Flat rows in weak Popov form, and some zero rows, that span the module of a nonzero `matrix`.
pub(super) fn reduce<F: Field>(matrix: &PolyMatrix<F>, layout: &Layout) -> Vec<FlatRow<F>> {
    let m = matrix.rows();
    let n = matrix.columns();
    let stacked = stack_on_minus_identity(matrix);
    let largest_shift = layout.last_origin() / n;

    let mut allowance = matrix.terms();
    loop {
        let weights = weights_of_pairs(layout, m, n, allowance);
        let order = allowance + 2 * matrix.terms() + largest_shift;
        let pairs = stacked.exact_approximants(order, &weights);
        let images = pairs.block(0..pairs.rows(), m..m + n);

        let is_whole_kernel = pairs.rows() == m;
        let image_leads = |i| {
            pairs
                .pivot(i, &weights)
                .is_some_and(|pivot| pivot.column >= m)
        };
        if is_whole_kernel && (0..m).all(|i| images.is_zero_row(i) || image_leads(i)) {
            return layout.flatten(&images);
        }
        allowance *= 2;
    }
}

fn stack_on_minus_identity<F: Field>(matrix: &PolyMatrix<F>) -> PolyMatrix<F> {
    let field = matrix.field();
    let m = matrix.rows();
    let n = matrix.columns();

    PolyMatrix::from_fn(field, m + n, n, |i, j| {
        if i < m {
            matrix.entry(i, j)
        } else if i - m == j {
            Poly::constant(field, field.integer(-1))
        } else {
            Poly::zero(field)
        }
    })
}

/// A term of u·A weighs its position in the layout. Those of u lie `allowance` degrees lower.
fn weights_of_pairs(layout: &Layout, m: usize, n: usize, allowance: usize) -> Weights {
    let mut weights = vec![-((allowance * n) as i64); m];
    for column in 0..n {
        weights.push(layout.position(column, 0) as i64);
    }
    Weights::new(n, weights)
}

#[cfg(test)]
mod tests {
    use crate::module::{Solver, naive};

    #[test]
    fn agrees_with_the_naive_reduction() {
        naive::assert_reduces(&naive::dependent_rows(6), Solver::OrderBasis);
    }
}
