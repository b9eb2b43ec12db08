//! Gaussian elimination.

use super::Matrix;
use crate::{Field, Shape};
use itertools::Itertools;

/// The span of the rows given so far, in reduced echelon form: each basis row starts with a 1, its
/// pivot, and the other rows are 0 in that column.
#[derive(Clone, Debug)]
pub struct Echelon<F: Field> {
    basis: Matrix<F>,
    pivots: Vec<usize>,
}

/// Rows are taken this many at a time, so that most of the work is a matrix product.
const BLOCK: usize = 32;

impl<F: Field> Echelon<F> {
    /// The zero space of rows with `columns` entries.
    pub fn new(field: &F, columns: usize) -> Self {
        Self {
            basis: Matrix::zero(field, 0, columns),
            pivots: Vec::new(),
        }
    }

    /// The pivot columns, in the order in which they arose.
    pub fn pivots(&self) -> &[usize] {
        &self.pivots
    }

    /// Subtracts from each of the rows in `rows` what makes it 0 in the pivot columns.
    pub fn reduce(&self, rows: &mut [F::Elem]) {
        let (k, columns) = (&self.basis.field, self.basis.columns);
        let Some(count) = rows.len().checked_div(columns) else {
            return;
        };
        let factors = rows
            .chunks(columns)
            .flat_map(|row| self.pivots.iter().map(|&j| k.neg(&row[j])))
            .collect_vec();
        let skip = self
            .pivots
            .iter()
            .copied()
            .min()
            .unwrap_or(0)
            .min(rows.len());
        let shape = Shape::new(count, self.pivots.len(), columns - skip).with_strides([
            columns,
            self.pivots.len(),
            columns,
        ]);
        k.add_product(
            &mut rows[skip..],
            &factors,
            &self.basis.entries[skip..],
            shape,
        );
    }

    /// Adds a row. Returns its pivot, or `None` if it lay in the span.
    pub fn insert(&mut self, row: &[F::Elem]) -> Option<usize> {
        let (k, mut row) = (self.basis.field.clone(), row.to_vec());
        self.reduce(&mut row);
        let pivot = row.iter().position(|c| !k.is_zero(c))?;
        let row = k.scaled(&k.inv(&row[pivot])?, &row);
        for other in self.basis.entries.chunks_mut(row.len()) {
            let factor = k.neg(&other[pivot]);
            k.add_multiple(&mut other[pivot..], &factor, &row[pivot..]);
        }
        self.basis.push_row(&row);
        self.pivots.push(pivot);
        Some(pivot)
    }

    /// Adds the rows of a matrix. Returns the indices of those that were not in the span of the
    /// rows before them.
    pub fn extend(&mut self, rows: &Matrix<F>) -> Vec<usize> {
        let mut independent = Vec::new();
        for start in (0..rows.rows).step_by(BLOCK) {
            if self.pivots.len() == rows.columns {
                break;
            }
            let mut block = rows.select_rows(start..rows.rows.min(start + BLOCK));
            self.reduce(&mut block.entries);
            let mut new = Self::new(&rows.field, rows.columns);
            independent.extend(
                block
                    .iter_rows()
                    .positions(|row| new.insert(row).is_some())
                    .map(|i| start + i),
            );
            new.reduce(&mut self.basis.entries);
            new.basis
                .iter_rows()
                .for_each(|row| self.basis.push_row(row));
            self.pivots.extend(new.pivots);
        }
        independent
    }

    /// The basis, sorted by pivot.
    pub fn matrix(&self) -> Matrix<F> {
        self.basis
            .select_rows((0..self.pivots.len()).sorted_by_key(|&i| self.pivots[i]))
    }
}

impl<F: Field> Matrix<F> {
    /// The row space.
    pub fn echelon(&self) -> Echelon<F> {
        let mut echelon = Echelon::new(&self.field, self.columns);
        echelon.extend(self);
        echelon
    }

    /// The rank.
    pub fn rank(&self) -> usize {
        self.echelon().pivots.len()
    }

    /// The inverse, if there is one.
    pub fn inverse(&self) -> Option<Self> {
        self.solve(&Self::identity(&self.field, self.rows))
            .filter(|_| self.rows == self.columns)
    }

    /// A matrix X with self · X = `right`, if there is one. Its free rows are 0.
    pub fn solve(&self, right: &Self) -> Option<Self> {
        let echelon = self.augmented(right).echelon();
        let mut solution = Self::zero(&self.field, self.columns, right.columns);
        for (row, &pivot) in echelon.basis.iter_rows().zip(&echelon.pivots) {
            if pivot >= self.columns {
                return None;
            }
            solution
                .row_mut(pivot)
                .clone_from_slice(&row[self.columns..]);
        }
        Some(solution)
    }

    /// A basis of the rows that are orthogonal to every row of this matrix: one for each column
    /// without a pivot, with a 1 there and 0 in the other such columns.
    #[must_use]
    pub fn kernel(&self) -> Self {
        let (k, echelon) = (&self.field, self.echelon());
        let free = (0..self.columns)
            .filter(|j| !echelon.pivots.contains(j))
            .collect_vec();
        let mut kernel = Self::zero(k, free.len(), self.columns);
        for (i, &j) in free.iter().enumerate() {
            kernel[(i, j)] = k.one();
            for (row, &pivot) in echelon.basis.iter_rows().zip(&echelon.pivots) {
                kernel[(i, pivot)] = k.neg(&row[j]);
            }
        }
        kernel
    }

    /// The determinant, if the matrix is square.
    pub fn determinant(&self) -> Option<F::Elem> {
        let k = &self.field;
        let (mut echelon, mut determinant) = (
            Echelon::new(k, self.columns),
            (self.rows == self.columns).then(|| k.one())?,
        );
        for row in self.iter_rows() {
            let mut row = row.to_vec();
            echelon.reduce(&mut row);
            let Some(pivot) = echelon.insert(&row) else {
                return Some(k.zero());
            };
            let swaps = echelon
                .pivots
                .iter()
                .filter(|&&other| other > pivot)
                .count();
            determinant = k.mul(
                &determinant,
                &if swaps % 2 == 0 {
                    row[pivot].clone()
                } else {
                    k.neg(&row[pivot])
                },
            );
        }
        Some(determinant)
    }
}
