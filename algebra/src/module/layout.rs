//! How the solvers store a row, so that they need not know about weights.
//!
//! Write each weight as w_j = ν·shift_j + r_j with 0 ≤ r_j < ν, and number the n columns by rising
//! r_j. We call that number the *slot* of the column. Two terms then compare as their pairs
//! (degree + shift, slot) do. This is the map Ψ in section III-A of Nielsen and Beelen,
//! *Sub-quadratic decoding of one-point Hermitian codes*.
//!
//! So we put the term x^d of column j at the *position* (d + shift_j)·n + slot_j of one flat list.
//! For ν = 2 and w = (3, 0), a row (a, b) becomes
//!
//! ```text
//! position   0    1    2    3    4    5
//! holds      b_0  -    b_1  a_0  b_2  a_1
//! weight     0         2    3    4    5
//! ```
//!
//! With the zeros at the end removed, the last entry is the leading coefficient, and its position
//! modulo n tells the pivot. A product with x moves the list n places on. So the cancellation of a
//! leading term by another row is a single slice operation.

use super::matrix::FlatRow;
use super::{PolyMatrix, Weights};
use crate::field::Field;
use crate::poly::trim_zeros;
use crate::sorting;

/// The position of each term in a flat row, for given weights.
pub(super) struct Layout {
    /// The position of the constant term of each column.
    origins: Vec<usize>,
    /// The column in each slot.
    columns: Vec<usize>,
}

/// x^degree in a column.
#[derive(Debug, PartialEq)]
pub(super) struct Term {
    pub(super) column: usize,
    pub(super) degree: usize,
}

/// The slot of the last entry of a flat row of positive length.
#[inline]
pub(super) fn pivot_slot(len: usize, slots: usize) -> usize {
    (len - 1) % slots
}

impl Layout {
    /// The layout in which to reduce `matrix`.
    pub(super) fn new<F: Field>(matrix: &PolyMatrix<F>, weights: &Weights) -> Self {
        weights.assert_columns(matrix.columns());

        // No pivot degree exceeds the degree of a minor. So a wider gap between two shifts would
        // change no result, and only fill the rows with zeros.
        let rank_bound = matrix.rows().min(matrix.columns());
        Self::with_widest_gap(weights, (rank_bound + 1) * matrix.terms() + 1)
    }

    fn with_widest_gap(weights: &Weights, widest_gap: usize) -> Self {
        let n = weights.columns.len();
        let shift = |column: usize| weights.columns[column].div_euclid(weights.step);

        let mut origins = vec![0; n];
        for neighbours in weights.lightest_first().windows(2) {
            let lighter = neighbours[0];
            let heavier = neighbours[1];
            let gap = shift(heavier).abs_diff(shift(lighter));
            origins[heavier] = origins[lighter] + n * gap.min(widest_gap as u64) as usize;
        }

        let mut remainders = Vec::with_capacity(n);
        for weight in &weights.columns {
            remainders.push(weight.rem_euclid(weights.step));
        }
        let columns = sorting::by_weight(&remainders);
        for (slot, &column) in columns.iter().enumerate() {
            origins[column] += slot;
        }

        Self { origins, columns }
    }

    /// The position of x^degree in a column.
    #[inline]
    pub(super) fn position(&self, column: usize, degree: usize) -> usize {
        self.origins[column] + degree * self.columns.len()
    }

    /// The greatest position of a constant term.
    pub(super) fn last_origin(&self) -> usize {
        self.origins.iter().copied().max().unwrap_or(0)
    }

    /// The term at a position, if one stands there.
    pub(super) fn term(&self, position: usize) -> Option<Term> {
        let n = self.columns.len();
        let column = self.columns[position % n];
        let degree = position.checked_sub(self.origins[column])? / n;
        Some(Term { column, degree })
    }

    /// The rows, each ending with its leading coefficient.
    pub(super) fn flatten<F: Field>(&self, matrix: &PolyMatrix<F>) -> Vec<FlatRow<F>> {
        let field = matrix.field();
        let n = self.columns.len();
        let len = self.last_origin() + matrix.terms() * n;

        let mut rows = Vec::with_capacity(matrix.rows());
        for i in 0..matrix.rows() {
            let mut row = vec![field.zero(); len];
            for degree in 0..matrix.terms() {
                let moved = &mut row[degree * n..];
                for (c, &origin) in matrix.row_coefficients(i, degree).iter().zip(&self.origins) {
                    moved[origin] = c.clone();
                }
            }

            trim_zeros(field, &mut row);
            rows.push(row);
        }
        rows
    }

    /// The matrix of the rows that are not 0, sorted by pivot.
    pub(super) fn restore<F: Field>(&self, field: &F, rows: &[FlatRow<F>]) -> PolyMatrix<F> {
        let n = self.columns.len();
        let lengths: Vec<usize> = rows.iter().map(Vec::len).collect();
        let kept = self.nonzero_rows_by_pivot(&lengths);
        let terms = lengths.iter().max().map_or(0, |len| len.div_ceil(n.max(1)));

        let zero = field.zero();
        let mut data = Vec::with_capacity(terms * kept.len() * n);
        for degree in 0..terms {
            for &i in &kept {
                let moved = rows[i].get(degree * n..).unwrap_or_default();
                let coefficient = |&origin: &usize| moved.get(origin).unwrap_or(&zero).clone();
                data.extend(self.origins.iter().map(coefficient));
            }
        }
        PolyMatrix::new(field, kept.len(), n, data)
    }

    fn nonzero_rows_by_pivot(&self, lengths: &[usize]) -> Vec<usize> {
        let n = self.columns.len();

        let mut rows: Vec<usize> = (0..lengths.len()).filter(|&i| lengths[i] > 0).collect();
        rows.sort_by_key(|&i| self.columns[pivot_slot(lengths[i], n)]);
        rows
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{gf, integers, poly_matrix};

    #[test]
    fn terms_stand_in_the_order_of_their_weights() {
        let k = gf(7);
        let matrix = poly_matrix(&k, &[&[&[1, 2], &[3, 4, 5]]]);
        let layout = Layout::new(&matrix, &Weights::new(2, vec![3, 0]));

        let rows = layout.flatten(&matrix);
        assert_eq!(rows, [integers(&k, &[3, 0, 4, 1, 5, 2])]);
        assert_eq!(layout.restore(&k, &rows), matrix);

        assert_eq!(layout.term(1), None);
        assert_eq!(
            layout.term(5),
            Some(Term {
                column: 0,
                degree: 1
            })
        );
    }
}
