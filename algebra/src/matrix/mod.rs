//! Dense matrices. Vectors are rows.

mod echelon;
mod fft;
mod multipoint;
mod strassen;

pub use echelon::Echelon;
pub use fft::{Chain, Transform};
pub use multipoint::Multipoint;

use crate::{Field, Shape};
use std::ops::{Index, IndexMut, Mul};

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
        assert_eq!(
            entries.len(),
            rows * columns,
            "the entries must fill the matrix"
        );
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
        Self::from_fn(field, size, size, |i, j| field.integer((i == j).into()))
    }

    /// The matrix whose entry (i, j) is `entry(i, j)`.
    pub fn from_fn(
        field: &F,
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> F::Elem,
    ) -> Self {
        let mut entries = Vec::with_capacity(rows * columns);
        (0..rows).for_each(|i| entries.extend((0..columns).map(|j| entry(i, j))));
        Self::new(field, rows, columns, entries)
    }

    /// The matrix with these rows; shorter ones are filled up with zeros.
    pub fn from_rows<R: AsRef<[F::Elem]>>(
        field: &F,
        columns: usize,
        rows: impl IntoIterator<Item = R>,
    ) -> Self {
        let mut matrix = Self::zero(field, 0, columns);
        rows.into_iter()
            .for_each(|row| matrix.push_row(row.as_ref()));
        matrix
    }

    /// The first `columns` powers of each point, one row per point.
    pub fn vandermonde(field: &F, points: &[F::Elem], columns: usize) -> Self {
        let mut powers = Self::from_fn(field, columns.min(1), points.len(), |_, _| field.one());
        for j in 1..columns {
            let next: Vec<_> = powers
                .row(j - 1)
                .iter()
                .zip(points)
                .map(|(power, point)| field.mul(power, point))
                .collect();
            powers.push_row(&next);
        }
        powers.transposed()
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
        assert!(
            row.len() <= self.columns,
            "a row is longer than the matrix is wide"
        );
        self.rows += 1;
        self.entries.extend_from_slice(row);
        self.entries
            .resize(self.rows * self.columns, self.field.zero());
    }

    /// The listed rows.
    #[must_use]
    pub fn select_rows(&self, indices: impl IntoIterator<Item = usize>) -> Self {
        Self::from_rows(
            &self.field,
            self.columns,
            indices.into_iter().map(|i| self.row(i)),
        )
    }

    /// The listed columns.
    #[must_use]
    pub fn select_columns(&self, indices: impl IntoIterator<Item = usize>) -> Self {
        let indices: Vec<_> = indices.into_iter().collect();
        Self::from_fn(&self.field, self.rows, indices.len(), |i, j| {
            self[(i, indices[j])].clone()
        })
    }

    /// This matrix with `right` beside it.
    #[must_use]
    pub fn augmented(&self, right: &Self) -> Self {
        assert_eq!(
            self.rows, right.rows,
            "both matrices must have as many rows"
        );
        Self::from_rows(
            &self.field,
            self.columns + right.columns,
            self.iter_rows()
                .zip(right.iter_rows())
                .map(|(a, b)| [a, b].concat()),
        )
    }

    /// The transpose.
    #[must_use]
    pub fn transposed(&self) -> Self {
        let mut result = Self::zero(&self.field, self.columns, self.rows);
        self.field.transpose(
            &mut result.entries,
            &self.entries,
            (self.rows, self.columns),
            [self.rows, self.columns],
        );
        result
    }

    /// The matrix over `field` whose entries are the images of these.
    pub fn map<G: Field>(&self, field: &G, image: impl Fn(&F::Elem) -> G::Elem) -> Matrix<G> {
        Matrix::new(
            field,
            self.rows,
            self.columns,
            self.entries.iter().map(image).collect(),
        )
    }

    /// The combination of the first rows with these coefficients.
    pub fn combine(&self, coefficients: &[F::Elem]) -> Vec<F::Elem> {
        let mut sum = vec![self.field.zero(); self.columns];
        self.field.add_product(
            &mut sum,
            coefficients,
            &self.entries,
            Shape::new(1, coefficients.len(), self.columns),
        );
        sum
    }
}

impl<F: Field> PartialEq for Matrix<F> {
    fn eq(&self, other: &Self) -> bool {
        (self.rows, self.columns, &self.entries) == (other.rows, other.columns, &other.entries)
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

impl<F: Field> Mul for &Matrix<F> {
    type Output = Matrix<F>;

    fn mul(self, other: Self) -> Matrix<F> {
        self.strassen(other, strassen::THRESHOLD)
    }
}
