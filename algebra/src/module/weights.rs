//! Weighted degrees and pivots.

use super::PolyMatrix;
use crate::field::Field;
use crate::sorting;

/// The weights (ν, w): the term x^d in column j weighs ν·d + w_j.
///
/// ```
/// use fftower_algebra::{Gf, Poly, PolyMatrix, Weights};
///
/// // The row (x³, x). A shift can move its pivot.
/// let k = Gf::new(7)?;
/// let row = PolyMatrix::from_fn(&k, 1, 2, |_, j| Poly::x(&k).pow([3, 1][j]));
/// assert_eq!(row.pivot(0, &Weights::shift(vec![0, 0])).unwrap().column, 0);
/// assert_eq!(row.pivot(0, &Weights::shift(vec![0, 2])).unwrap().column, 1);
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Weights {
    /// ν, the weight of x.
    pub(super) step: i64,
    /// w, the weight of 1 in each column.
    pub(super) columns: Vec<i64>,
}

impl Weights {
    /// The weights with ν = `step`, which counts as 1 if it is 0.
    pub fn new(step: usize, columns: Vec<i64>) -> Self {
        Self {
            step: step.max(1) as i64,
            columns,
        }
    }

    /// The weights with ν = 1.
    pub fn shift(columns: Vec<i64>) -> Self {
        Self::new(1, columns)
    }

    /// The weight of x^degree in a column.
    #[inline]
    pub(super) fn of_term(&self, column: usize, degree: usize) -> i64 {
        self.step * degree as i64 + self.columns[column]
    }

    /// The columns in the order of their constant terms.
    pub(super) fn lightest_first(&self) -> Vec<usize> {
        sorting::by_weight(&self.columns)
    }

    pub(super) fn assert_columns(&self, columns: usize) {
        assert_eq!(self.columns.len(), columns, "each column needs a weight");
    }
}

/// The leading term of a row. The order is that of the terms: by weight, and then by column.
///
/// ```
/// use fftower_algebra::{Gf, Pivot, Poly, PolyMatrix, Weights};
///
/// // x² + x·y, where x weighs 2 and y weighs 3, is the row (x², x).
/// let k = Gf::new(7)?;
/// let row = PolyMatrix::from_fn(&k, 1, 2, |_, j| Poly::x(&k).pow([2, 1][j]));
/// let pivot = row.pivot(0, &Weights::new(2, vec![0, 3]));
/// assert_eq!(pivot, Some(Pivot { weight: 5, column: 1, degree: 1 }));
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pivot {
    /// The weighted degree of the row.
    pub weight: i64,
    /// The column of the term.
    pub column: usize,
    /// The degree of the entry in that column.
    pub degree: usize,
}

impl<F: Field> PolyMatrix<F> {
    /// The leading term of row i, unless the row is 0.
    pub fn pivot(&self, i: usize, weights: &Weights) -> Option<Pivot> {
        weights.assert_columns(self.columns());
        let heaviest_column = (0..self.columns()).max_by_key(|&j| weights.columns[j])?;

        let mut greatest: Option<Pivot> = None;
        for degree in (0..self.terms()).rev() {
            // No term of this or a lower degree weighs more than `bound`.
            let bound = weights.of_term(heaviest_column, degree);
            if greatest.is_some_and(|pivot| pivot.weight > bound) {
                break;
            }

            for (column, c) in self.row_coefficients(i, degree).iter().enumerate() {
                if !self.field().is_zero(c) {
                    greatest = greatest.max(Some(Pivot {
                        weight: weights.of_term(column, degree),
                        column,
                        degree,
                    }));
                }
            }
        }
        greatest
    }
}
