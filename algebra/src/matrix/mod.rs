//! Dense matrices, and the linear maps with structure that act on their rows.
//!
//! Vectors are rows, and a matrix is stored row after row. The kernels are fastest on long rows.
//! So where one linear map is applied to many vectors, as in `multipoint` and `fft`, those vectors
//! stand in the *columns* of a matrix, and each operation of the map acts on whole rows.
//!
//! | File | Computes |
//! | --- | --- |
//! | `strassen` | products |
//! | `echelon` | Gaussian elimination: ranks, inverses, solutions, kernels and determinants |
//! | `multipoint` | the values of many polynomials at any points, and their interpolation |
//! | `fft` | the same on the orbit of a group, by the additive or multiplicative FFT |

mod echelon;
mod fft;
mod multipoint;
mod strassen;

pub use echelon::Echelon;
pub use fft::{Chain, Transform};
pub use multipoint::Multipoint;

use crate::element::Shape;
use crate::field::Field;
use std::ops::{Index, IndexMut};

/// A dense matrix over `F`, stored by rows and indexed by `(row, column)`.
///
/// ```
/// use fftower_algebra::{Gf, Matrix};
///
/// let k = Gf::new(9)?;
/// let v = Matrix::vandermonde(&k, &k.elements().collect::<Vec<_>>(), 9);
/// assert_eq!(&v * &v.inverse().unwrap(), Matrix::identity(&k, 9));
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Matrix<F: Field> {
    field: F,
    rows: usize,
    columns: usize,
    entries: Vec<F::Elem>,
}

impl<F: Field> Matrix<F> {
    /// The matrix with these entries, row after row.
    pub fn new(field: &F, rows: usize, columns: usize, entries: Vec<F::Elem>) -> Self {
        let size = rows * columns;
        assert_eq!(entries.len(), size, "the entries must fill the matrix");

        Self {
            field: field.clone(),
            rows,
            columns,
            entries,
        }
    }

    /// The zero matrix.
    pub fn zero(field: &F, rows: usize, columns: usize) -> Self {
        Self::new(field, rows, columns, vec![field.zero(); rows * columns])
    }

    /// The identity matrix.
    pub fn identity(field: &F, size: usize) -> Self {
        let mut identity = Self::zero(field, size, size);
        for i in 0..size {
            identity[(i, i)] = field.one();
        }
        identity
    }

    /// The matrix whose entry (i, j) is `entry(i, j)`.
    pub fn from_fn(
        field: &F,
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> F::Elem,
    ) -> Self {
        let mut entries = Vec::with_capacity(rows * columns);
        for i in 0..rows {
            entries.extend((0..columns).map(|j| entry(i, j)));
        }
        Self::new(field, rows, columns, entries)
    }

    /// The matrix with these rows; shorter ones are filled up with zeros.
    pub fn from_rows<R: AsRef<[F::Elem]>>(
        field: &F,
        columns: usize,
        rows: impl IntoIterator<Item = R>,
    ) -> Self {
        let mut matrix = Self::zero(field, 0, columns);
        for row in rows {
            matrix.push_row(row.as_ref());
        }
        matrix
    }

    /// The first `columns` powers of each point, one row per point.
    pub fn vandermonde(field: &F, points: &[F::Elem], columns: usize) -> Self {
        Self::powers(field, points, columns).transposed()
    }

    /// The same with one row per power. The products within a row do not wait for each other.
    fn powers(field: &F, points: &[F::Elem], rows: usize) -> Self {
        let mut matrix = Self::zero(field, 0, points.len());
        let mut powers = vec![field.one(); points.len()];
        for exponent in 0..rows {
            if exponent > 0 {
                field.mul_slice(&mut powers, points);
            }
            matrix.push_row(&powers);
        }
        matrix
    }

    /// The field of the entries.
    pub fn field(&self) -> &F {
        &self.field
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The entries, row after row.
    pub fn entries(&self) -> &[F::Elem] {
        &self.entries
    }

    /// [`Self::entries`], to change.
    pub fn entries_mut(&mut self) -> &mut [F::Elem] {
        &mut self.entries
    }

    /// [`Self::entries`], by value.
    pub fn into_entries(self) -> Vec<F::Elem> {
        self.entries
    }

    /// One row.
    #[inline]
    pub fn row(&self, i: usize) -> &[F::Elem] {
        &self.entries[i * self.columns..][..self.columns]
    }

    /// One row, to change.
    #[inline]
    pub fn row_mut(&mut self, i: usize) -> &mut [F::Elem] {
        &mut self.entries[i * self.columns..][..self.columns]
    }

    /// The rows in order.
    pub fn iter_rows(&self) -> impl DoubleEndedIterator<Item = &[F::Elem]> + ExactSizeIterator {
        (0..self.rows).map(|i| self.row(i))
    }

    /// Appends a row; a shorter one is filled up with zeros.
    pub fn push_row(&mut self, row: &[F::Elem]) {
        let fits = row.len() <= self.columns;
        assert!(fits, "a row is longer than the matrix is wide");

        self.rows += 1;
        let size = self.rows * self.columns;
        self.entries.extend_from_slice(row);
        self.entries.resize(size, self.field.zero());
    }

    /// The listed rows.
    #[must_use]
    pub fn select_rows(&self, indices: impl IntoIterator<Item = usize>) -> Self {
        let mut selection = Self::zero(&self.field, 0, self.columns);
        for i in indices {
            selection.push_row(self.row(i));
        }
        selection
    }

    /// The listed columns.
    #[must_use]
    pub fn select_columns(&self, indices: impl IntoIterator<Item = usize>) -> Self {
        let indices: Vec<usize> = indices.into_iter().collect();
        Self::from_fn(&self.field, self.rows, indices.len(), |i, j| {
            self[(i, indices[j])].clone()
        })
    }

    /// This matrix with `right` beside it.
    #[must_use]
    pub fn augmented(&self, right: &Self) -> Self {
        let rows = self.rows;
        assert_eq!(rows, right.rows, "both matrices must have as many rows");

        let columns = self.columns + right.columns;
        let mut entries = Vec::with_capacity(rows * columns);
        for i in 0..rows {
            entries.extend_from_slice(self.row(i));
            entries.extend_from_slice(right.row(i));
        }
        Self::new(&self.field, rows, columns, entries)
    }

    /// The transpose.
    #[must_use]
    pub fn transposed(&self) -> Self {
        let field = &self.field;
        if self.rows == 1 || self.columns == 1 {
            return Self::new(field, self.columns, self.rows, self.entries.clone());
        }

        let size = (self.rows, self.columns);
        let strides = [self.rows, self.columns];

        let mut transpose = Self::zero(field, self.columns, self.rows);
        field.transpose(&mut transpose.entries, &self.entries, size, strides);
        transpose
    }

    /// The matrix over `field` whose entries are the images of these.
    pub fn map<G: Field>(&self, field: &G, image: impl Fn(&F::Elem) -> G::Elem) -> Matrix<G> {
        let entries = self.entries.iter().map(image).collect();
        Matrix::new(field, self.rows, self.columns, entries)
    }

    /// The combination of the first rows with these coefficients.
    pub fn combine(&self, coefficients: &[F::Elem]) -> Vec<F::Elem> {
        let field = &self.field;
        let shape = Shape::new(1, coefficients.len(), self.columns);

        let mut sum = vec![field.zero(); self.columns];
        field.add_product(&mut sum, coefficients, &self.entries, shape);
        sum
    }
}

impl<F: Field> PartialEq for Matrix<F> {
    fn eq(&self, other: &Self) -> bool {
        self.rows == other.rows && self.columns == other.columns && self.entries == other.entries
    }
}

impl<F: Field> Index<(usize, usize)> for Matrix<F> {
    type Output = F::Elem;

    #[inline]
    fn index(&self, (i, j): (usize, usize)) -> &F::Elem {
        &self.row(i)[j]
    }
}

impl<F: Field> IndexMut<(usize, usize)> for Matrix<F> {
    #[inline]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut F::Elem {
        &mut self.row_mut(i)[j]
    }
}
