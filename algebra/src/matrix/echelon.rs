//! Gaussian elimination, one row at a time or in blocks.
//!
//! A matrix is in *reduced echelon form* if each row starts with a 1, its *pivot*, the pivots move
//! right from row to row, and the other rows are 0 in the column of a pivot. A row space has
//! exactly one such basis. Finding it for an m × n matrix of rank r takes O(m·n·r) operations.

use super::Matrix;
use crate::element::Shape;
use crate::field::Field;
use crate::poly::first_nonzero;
use crate::sorting;

/// Rows are taken this many at a time, so that most of the work is a matrix product.
const ROWS_IN_A_BLOCK: usize = 32;

/// The span of the rows given so far, in reduced echelon form: each basis row starts with a 1, its
/// pivot, and the other rows are 0 in that column.
///
/// ```
/// use fftower_algebra::{Echelon, Field, Gf};
///
/// let k = Gf::new(7)?;
/// let row = |entries: [i64; 3]| entries.map(|n| k.integer(n));
///
/// let mut span = Echelon::new(&k, 3);
/// assert_eq!(span.insert(&row([0, 2, 4])), Some(1));
/// assert_eq!(span.insert(&row([0, 3, 6])), None);
/// assert_eq!(span.matrix().row(0), row([0, 1, 2]));
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Echelon<F: Field> {
    /// In the order in which the rows arose.
    basis: Matrix<F>,
    /// The pivot column of each row of the basis.
    pivots: Vec<usize>,
}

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
        let field = &self.basis.field;
        let columns = self.basis.columns;
        let rank = self.pivots.len();
        if rank == 0 || rows.is_empty() {
            return;
        }

        // A basis row is 0 at the other pivots, so all the factors can be read off at the start.
        let count = rows.len() / columns;
        let mut factors = Vec::with_capacity(count * rank);
        for row in rows.chunks(columns) {
            factors.extend(self.pivots.iter().map(|&j| field.neg(&row[j])));
        }

        // Left of its first pivot, the basis is 0.
        let first = *self.pivots.iter().min().expect("the rank is positive");
        let basis = &self.basis.entries[first..];
        let shape = Shape::new(count, rank, columns - first).with_strides([columns, rank, columns]);
        field.add_product(&mut rows[first..], &factors, basis, shape);
    }

    /// Adds a row. Returns its pivot, or `None` if it lay in the span.
    pub fn insert(&mut self, row: &[F::Elem]) -> Option<usize> {
        let mut reduced = row.to_vec();
        self.reduce(&mut reduced);
        self.insert_reduced(&reduced)
    }

    /// [`Self::insert`] for a row that is 0 in the pivot columns.
    fn insert_reduced(&mut self, row: &[F::Elem]) -> Option<usize> {
        let field = &self.basis.field;
        let pivot = first_nonzero(field, row)?;
        let monic = field.scaled(&field.inv(&row[pivot])?, row);

        // Clear the new pivot's column in the older rows.
        for older in self.basis.entries.chunks_mut(monic.len()) {
            let factor = field.neg(&older[pivot]);
            field.add_multiple(&mut older[pivot..], &factor, &monic[pivot..]);
        }

        self.basis.push_row(&monic);
        self.pivots.push(pivot);
        Some(pivot)
    }

    /// Adds the rows of a matrix. Returns the indices of those that were not in the span of the
    /// rows before them.
    pub fn extend(&mut self, rows: &Matrix<F>) -> Vec<usize> {
        let mut independent = Vec::new();

        for start in (0..rows.rows).step_by(ROWS_IN_A_BLOCK) {
            let is_whole_space = self.pivots.len() == rows.columns;
            if is_whole_space {
                break;
            }

            // One product reduces the block by the old rows.
            let mut block = rows.select_rows(start..rows.rows.min(start + ROWS_IN_A_BLOCK));
            self.reduce(&mut block.entries);

            // Only the work within the block goes row by row.
            let mut new = Self::new(&rows.field, rows.columns);
            for i in 0..block.rows {
                if new.insert(block.row(i)).is_some() {
                    independent.push(start + i);
                }
            }
            self.absorb(&new);
        }
        independent
    }

    /// Adds a space whose rows are 0 in our pivot columns. One product reduces our rows by its own.
    pub(crate) fn absorb(&mut self, new: &Self) {
        new.reduce(&mut self.basis.entries);

        for row in new.basis.iter_rows() {
            self.basis.push_row(row);
        }
        self.pivots.extend_from_slice(&new.pivots);
    }

    /// The basis, sorted by pivot.
    pub fn matrix(&self) -> Matrix<F> {
        self.basis.select_rows(sorting::by_size(&self.pivots))
    }
}

impl<F: Field> Matrix<F> {
    /// The row space.
    pub fn echelon(&self) -> Echelon<F> {
        let mut echelon = Echelon::new(&self.field, self.columns);
        echelon.extend(self);
        echelon
    }

    /// Whether this is in reduced echelon form with no zero row, as [`Echelon::matrix`] is.
    pub fn is_reduced_echelon(&self) -> bool {
        let mut pivots = Vec::with_capacity(self.rows);
        for row in self.iter_rows() {
            match first_nonzero(&self.field, row) {
                Some(pivot) => pivots.push(pivot),
                None => return false,
            }
        }

        pivots.is_sorted() && self.select_columns(pivots) == Self::identity(&self.field, self.rows)
    }

    /// The rank.
    pub fn rank(&self) -> usize {
        self.echelon().pivots.len()
    }

    /// The inverse, if there is one.
    pub fn inverse(&self) -> Option<Self> {
        if self.rows != self.columns {
            return None;
        }
        self.solve(&Self::identity(&self.field, self.rows))
    }

    /// A matrix X with self · X = `right`, if there is one. Its free rows are 0.
    pub fn solve(&self, right: &Self) -> Option<Self> {
        let echelon = self.augmented(right).echelon();

        let mut solution = Self::zero(&self.field, self.columns, right.columns);
        for (i, &pivot) in echelon.pivots.iter().enumerate() {
            // A pivot on the right-hand side is the equation 0 = 1.
            if pivot >= self.columns {
                return None;
            }

            let right_hand_side = &echelon.basis.row(i)[self.columns..];
            solution.row_mut(pivot).clone_from_slice(right_hand_side);
        }
        Some(solution)
    }

    /// A basis of the rows that are orthogonal to every row of this matrix: one for each column
    /// without a pivot, with a 1 there and 0 in the other such columns.
    #[must_use]
    pub fn kernel(&self) -> Self {
        let field = &self.field;
        let echelon = self.echelon();
        let free_columns = free_columns(self.columns, &echelon.pivots);

        let mut kernel = Self::zero(field, free_columns.len(), self.columns);
        for (i, &free) in free_columns.iter().enumerate() {
            kernel[(i, free)] = field.one();
            for (equation, &pivot) in echelon.pivots.iter().enumerate() {
                kernel[(i, pivot)] = field.neg(&echelon.basis[(equation, free)]);
            }
        }
        kernel
    }

    /// The determinant, if the matrix is square.
    pub fn determinant(&self) -> Option<F::Elem> {
        let field = &self.field;
        if self.rows != self.columns {
            return None;
        }

        // Reducing each row by those before it keeps the determinant, and leaves a matrix that is
        // triangular up to the order of its columns.
        let mut echelon = Echelon::new(field, self.columns);
        let mut diagonal_product = field.one();
        for row in self.iter_rows() {
            let mut reduced = row.to_vec();
            echelon.reduce(&mut reduced);

            let Some(pivot) = echelon.insert_reduced(&reduced) else {
                return Some(field.zero());
            };
            diagonal_product = field.mul(&diagonal_product, &reduced[pivot]);
        }

        let sign = field.integer(sign_of_permutation(&echelon.pivots));
        Some(field.mul(&sign, &diagonal_product))
    }
}

fn free_columns(columns: usize, pivots: &[usize]) -> Vec<usize> {
    (0..columns).filter(|j| !pivots.contains(j)).collect()
}

/// -1 to the number of inversions.
fn sign_of_permutation(images: &[usize]) -> i64 {
    let mut inversions = 0;
    for (i, image) in images.iter().enumerate() {
        inversions += images[..i].iter().filter(|&other| other > image).count();
    }
    if inversions % 2 == 0 { 1 } else { -1 }
}
