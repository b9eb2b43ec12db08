//! The matrix product: Strassen's step on top of the blocked kernel.

use super::Matrix;
use crate::{Field, Shape};

/// Strassen's step wins once all three sizes reach this; see the `matrices` benchmark.
pub(super) const THRESHOLD: usize = 1024;

/// The seven products: the signs with which the quarters enter the left factor and the right
/// factor, and with which the product enters the quarters of the result.
const PRODUCTS: [[[i64; 4]; 3]; 7] = [
    [[1, 0, 0, 1], [1, 0, 0, 1], [1, 0, 0, 1]],
    [[0, 0, 1, 1], [1, 0, 0, 0], [0, 0, 1, -1]],
    [[1, 0, 0, 0], [0, 1, 0, -1], [0, 1, 0, 1]],
    [[0, 0, 0, 1], [-1, 0, 1, 0], [1, 0, 1, 0]],
    [[1, 1, 0, 0], [0, 0, 0, 1], [-1, 1, 0, 0]],
    [[-1, 0, 1, 0], [1, 1, 0, 0], [0, 0, 0, 1]],
    [[0, 1, 0, -1], [0, 0, 1, 1], [1, 0, 0, 0]],
];

impl<F: Field> Matrix<F> {
    /// The product, with Strassen's step while all three sizes are at least `threshold`.
    /// The operator `*` uses the threshold from which that is faster.
    #[must_use]
    pub fn strassen(&self, other: &Self, threshold: usize) -> Self {
        assert_eq!(
            self.columns, other.rows,
            "the inner sizes of a product must agree"
        );
        let k = &self.field;
        let mut result = Self::zero(k, self.rows, other.columns);
        if self.rows.min(self.columns).min(other.columns) < threshold.max(2) {
            k.add_product(
                &mut result.entries,
                &self.entries,
                &other.entries,
                Shape::new(self.rows, self.columns, other.columns),
            );
            return result;
        }
        for [left, right, signs] in PRODUCTS {
            let product = self
                .sum_of_quarters(left)
                .strassen(&other.sum_of_quarters(right), threshold);
            for (sign, i, run) in result.quarter_rows(signs) {
                k.add_multiple(
                    &mut result.entries[run.clone()],
                    &k.integer(sign),
                    &product.row(i)[..run.len()],
                );
            }
        }
        result
    }

    fn sum_of_quarters(&self, signs: [i64; 4]) -> Self {
        let mut sum = Self::zero(&self.field, self.rows.div_ceil(2), self.columns.div_ceil(2));
        for (sign, i, run) in self.quarter_rows(signs) {
            self.field.add_multiple(
                sum.row_mut(i),
                &self.field.integer(sign),
                &self.entries[run],
            );
        }
        sum
    }

    /// Each row of each quarter with a sign: the sign, its index in the quarter, and its entries.
    fn quarter_rows(&self, signs: [i64; 4]) -> Vec<(i64, usize, std::ops::Range<usize>)> {
        let (height, width) = (self.rows.div_ceil(2), self.columns.div_ceil(2));
        let halves = [0..width, width..self.columns];
        let rows = itertools::iproduct!(0..self.rows, 0..2).map(|(i, side)| {
            let (half, start) = (&halves[side], i * self.columns);
            (
                signs[i / height * 2 + side],
                i % height,
                start + half.start..start + half.end,
            )
        });
        rows.filter(|&(sign, ..)| sign != 0).collect()
    }
}
