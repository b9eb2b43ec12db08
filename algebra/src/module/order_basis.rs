//! Order bases, and through them kernels and row reduction.

use super::{Interpolation, PolyMatrix, Solver, Weights, weights::Layout};
use crate::{Field, Poly};
use itertools::Itertools;

impl<F: Field> PolyMatrix<F> {
    /// A basis in weak Popov form of the rows p with p · self ≡ 0 mod x^order. `weights` has one
    /// entry per row of this matrix.
    #[must_use]
    pub fn order_basis(&self, order: usize, weights: &Weights) -> Self {
        let mut problem = Interpolation::new(&self.field, self.rows);
        problem.require(self.field.zero(), order, self.clone());
        problem.basis(weights, Solver::OrderBasis)
    }

    /// A basis in weak Popov form of the rows p with p · self = 0. `weights` has one entry per row
    /// of this matrix.
    #[must_use]
    pub fn kernel_basis(&self, weights: &Weights) -> Self {
        // By Cramer's rule some basis has degree below `bound`, and an approximant of that degree
        // and of this order is exact.
        let bound = self.rows.min(self.columns) * self.terms() + 1;
        let kernel =
            self.exact_approximants(bound + self.terms(), &Weights::shift(vec![0; self.rows]));
        kernel.weak_popov(weights, Solver::Auto)
    }

    /// The rows of an order basis that lie in the kernel.
    fn exact_approximants(&self, order: usize, weights: &Weights) -> Self {
        let basis = self.order_basis(order, weights);
        let images = &basis * self;
        basis.submatrix(
            &(0..self.rows)
                .filter(|&i| images.flat_row(i).is_empty())
                .collect_vec(),
            0..self.rows,
        )
    }

    /// The kernel of this matrix stacked on -I consists of the pairs (u, u · self). When the
    /// weights make u negligible, its minimal basis holds a minimal basis of the row space.
    pub(super) fn reduce_by_order_basis(&self, layout: &Layout) -> Self {
        let (k, m, n) = (&self.field, self.rows, self.columns);
        let stacked = Self::from_fn(k, m + n, n, |i, j| match i.checked_sub(m) {
            None => self.entry(i, j),
            Some(i) => Poly::new(k, vec![k.integer(-i64::from(i == j))]),
        });
        let origins = (0..n).map(|j| layout.position(j, 0) as i64).collect_vec();
        let spread = origins.iter().max().map_or(0, |&last| last as usize / n);
        let mut allowance = self.terms();
        loop {
            let weights = Weights::new(
                n,
                [vec![-((allowance * n) as i64); m], origins.clone()].concat(),
            );
            let kernel =
                stacked.exact_approximants(allowance + 2 * self.terms() + spread, &weights);
            let images = kernel.submatrix(&(0..kernel.rows).collect_vec(), m..m + n);
            let leads = |i: usize| {
                images.flat_row(i).is_empty()
                    || kernel
                        .pivot(i, &weights)
                        .is_some_and(|pivot| pivot.column >= m)
            };
            if kernel.rows == m && (0..m).all(leads) {
                return images;
            }
            allowance *= 2;
        }
    }
}
