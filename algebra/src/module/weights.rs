//! Weighted degrees, and the layout that turns them into positions in a flat row.

use super::PolyMatrix;
use crate::Field;
use itertools::Itertools;

/// The weights (ν, w): the term x^d in column j weighs ν·d + w_j.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Weights {
    pub(super) step: i64,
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
}

/// The leading term of a row.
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
        assert_eq!(
            weights.columns.len(),
            self.columns,
            "each column needs a weight"
        );
        let (heaviest, mut best) = (weights.columns.iter().max()?, None::<Pivot>);
        for degree in (0..self.terms()).rev() {
            let base = weights.step * degree as i64;
            if best.is_some_and(|best| best.weight > base + heaviest) {
                break;
            }
            let present = self
                .row_coefficients(i, degree)
                .iter()
                .positions(|c| !self.field.is_zero(c));
            best = best.max(
                present
                    .map(|column| Pivot {
                        weight: base + weights.columns[column],
                        column,
                        degree,
                    })
                    .max(),
            );
        }
        best
    }
}

/// Nielsen and Beelen's map Ψ: each column gets a whole shift and a slot, and the term x^d of
/// column j stands at (d + shift_j) · n + slot_j. Positions then order as weights do, so the
/// pivot is the last entry that is not 0, and a multiple of a row is one slice operation.
pub(super) struct Layout {
    /// The position of the constant term of each column.
    origins: Vec<usize>,
    /// The column in each slot.
    columns: Vec<usize>,
}

impl Layout {
    pub(super) fn new<F: Field>(matrix: &PolyMatrix<F>, weights: &Weights) -> Self {
        let (n, w, step) = (matrix.columns, &weights.columns, weights.step);
        assert_eq!(w.len(), n, "each column needs a weight");
        // No pivot degree exceeds the degree of a minor, so a wider gap between shifts changes nothing.
        let widest = ((matrix.rows.min(n) + 1) * matrix.terms() + 1) as u64;
        let mut origins = vec![0; n];
        for (lower, upper) in (0..n).sorted_by_key(|&j| w[j]).tuple_windows() {
            origins[upper] = origins[lower]
                + n * w[upper]
                    .div_euclid(step)
                    .abs_diff(w[lower].div_euclid(step))
                    .min(widest) as usize;
        }
        let columns = (0..n)
            .sorted_by_key(|&j| w[j].rem_euclid(step))
            .collect_vec();
        columns
            .iter()
            .enumerate()
            .for_each(|(slot, &j)| origins[j] += slot);
        Self { origins, columns }
    }

    pub(super) fn position(&self, column: usize, degree: usize) -> usize {
        self.origins[column] + degree * self.columns.len()
    }

    /// The column and the degree of the term at a position, if one stands there.
    pub(super) fn term(&self, position: usize) -> Option<(usize, usize)> {
        let column = self.columns[position % self.columns.len()];
        Some((
            column,
            position.checked_sub(self.origins[column])? / self.columns.len(),
        ))
    }

    /// The rows, each ending with its leading coefficient.
    pub(super) fn flatten<F: Field>(&self, matrix: &PolyMatrix<F>) -> Vec<Vec<F::Elem>> {
        let (k, n) = (&matrix.field, matrix.columns);
        let reach = self.origins.iter().max().map_or(0, |last| last + 1);
        let flatten = |i: usize| {
            let mut flat = vec![k.zero(); reach + matrix.terms() * n];
            for power in 0..matrix.terms() {
                let slots = &mut flat[power * n..];
                matrix
                    .row_coefficients(i, power)
                    .iter()
                    .zip(&self.origins)
                    .for_each(|(c, &origin)| slots[origin] = c.clone());
            }
            flat.truncate(crate::poly::trimmed_len(k, &flat));
            flat
        };
        (0..matrix.rows).map(flatten).collect()
    }

    /// The matrix of the rows that are not 0, sorted by pivot.
    pub(super) fn restore<F: Field>(&self, field: &F, rows: &[Vec<F::Elem>]) -> PolyMatrix<F> {
        let n = self.columns.len();
        let rows = rows
            .iter()
            .filter(|row| !row.is_empty())
            .sorted_by_key(|row| self.columns[(row.len() - 1) % n])
            .collect_vec();
        let terms = rows
            .iter()
            .map(|row| row.len().div_ceil(n))
            .max()
            .unwrap_or(0);
        let mut data = Vec::with_capacity(terms * rows.len() * n);
        for (power, row) in itertools::iproduct!(0..terms, &rows) {
            data.extend(self.origins.iter().map(|origin| {
                row.get(origin + power * n)
                    .cloned()
                    .unwrap_or_else(|| field.zero())
            }));
        }
        PolyMatrix::new(field, rows.len(), n, data)
    }
}
