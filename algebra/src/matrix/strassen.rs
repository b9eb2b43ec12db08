//! The matrix product: Strassen's step on top of the blocked kernel.
//!
//! Cut each matrix into four quarters. The definition of the product takes eight products of
//! quarters, and Strassen's formulas take seven, which gives O(n^2.81) operations in all. Where a
//! size is odd, the lower or the right quarters count as padded with zeros.

use super::Matrix;
use crate::element::Shape;
use crate::field::Field;
use std::ops::{Mul, Range};

/// Strassen's step wins once all three sizes reach this; see the `matrices` benchmark.
const STRASSEN_FROM: usize = 1024;

/// A sign for each quarter: upper left, upper right, lower left, lower right.
type Signs = [i64; 4];

/// One of the seven products.
struct Formula {
    /// Its left factor, as a sum of quarters of the left matrix.
    left: Signs,
    /// Its right factor, as a sum of quarters of the right matrix.
    right: Signs,
    /// How it enters the quarters of the result.
    result: Signs,
}

#[rustfmt::skip]
const FORMULAS: [Formula; 7] = [
    Formula { left: [ 1, 0, 0,  1], right: [ 1, 0, 0,  1], result: [ 1, 0, 0,  1] },
    Formula { left: [ 0, 0, 1,  1], right: [ 1, 0, 0,  0], result: [ 0, 0, 1, -1] },
    Formula { left: [ 1, 0, 0,  0], right: [ 0, 1, 0, -1], result: [ 0, 1, 0,  1] },
    Formula { left: [ 0, 0, 0,  1], right: [-1, 0, 1,  0], result: [ 1, 0, 1,  0] },
    Formula { left: [ 1, 1, 0,  0], right: [ 0, 0, 0,  1], result: [-1, 1, 0,  0] },
    Formula { left: [-1, 0, 1,  0], right: [ 1, 1, 0,  0], result: [ 0, 0, 0,  1] },
    Formula { left: [ 0, 1, 0, -1], right: [ 0, 0, 1,  1], result: [ 1, 0, 0,  0] },
];

impl<F: Field> Mul for &Matrix<F> {
    type Output = Matrix<F>;

    fn mul(self, other: Self) -> Matrix<F> {
        self.strassen(other, STRASSEN_FROM)
    }
}

impl<F: Field> Matrix<F> {
    /// The product, with Strassen's step while all three sizes are at least `threshold`.
    /// The operator `*` uses the threshold from which that is faster.
    #[must_use]
    pub fn strassen(&self, other: &Self, threshold: usize) -> Self {
        let field = &self.field;
        let inner = self.columns;
        assert_eq!(inner, other.rows, "the inner sizes of a product must agree");

        let mut result = Self::zero(field, self.rows, other.columns);
        let least_size = self.rows.min(inner).min(other.columns);
        if least_size < threshold.max(2) {
            let shape = Shape::new(self.rows, inner, other.columns);
            field.add_product(&mut result.entries, &self.entries, &other.entries, shape);
            return result;
        }

        for formula in &FORMULAS {
            let left = self.sum_of_quarters(formula.left);
            let right = other.sum_of_quarters(formula.right);
            result.add_to_quarters(formula.result, &left.strassen(&right, threshold));
        }
        result
    }

    fn sum_of_quarters(&self, signs: Signs) -> Self {
        let field = &self.field;

        let mut sum = Self::zero(field, self.rows.div_ceil(2), self.columns.div_ceil(2));
        for half in half_rows(self.rows, self.columns, signs) {
            let sign = field.integer(half.sign);
            let source = &self.entries[half.entries];
            field.add_multiple(sum.row_mut(half.row_in_quarter), &sign, source);
        }
        sum
    }

    fn add_to_quarters(&mut self, signs: Signs, summand: &Self) {
        let field = &self.field;

        for half in half_rows(self.rows, self.columns, signs) {
            let sign = field.integer(half.sign);
            let source = &summand.row(half.row_in_quarter)[..half.entries.len()];
            field.add_multiple(&mut self.entries[half.entries], &sign, source);
        }
    }
}

/// The left or right half of a row of a matrix, which is a whole row of one quarter.
struct HalfRow {
    sign: i64,
    row_in_quarter: usize,
    /// Where it stands among the entries of the matrix.
    entries: Range<usize>,
}

/// The rows of the quarters whose sign is not 0.
fn half_rows(rows: usize, columns: usize, signs: Signs) -> Vec<HalfRow> {
    let height = rows.div_ceil(2);
    let width = columns.div_ceil(2);

    let mut halves = Vec::new();
    for i in 0..rows {
        let start = i * columns;
        let sides = [start..start + width, start + width..start + columns];
        let signs_of_sides = &signs[2 * (i / height)..];

        for (entries, &sign) in sides.into_iter().zip(signs_of_sides) {
            if sign != 0 {
                halves.push(HalfRow {
                    sign,
                    row_in_quarter: i % height,
                    entries,
                });
            }
        }
    }
    halves
}
