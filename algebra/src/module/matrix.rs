//! A matrix of polynomials, stored as a polynomial of matrices.
//!
//! With the constant matrix first, then that of x, and so on, the data is also one matrix with a
//! row for each power of x. That is what the FFT and the kernels work on, for all entries at once.

use crate::element::Shape;
use crate::field::Field;
use crate::matrix::Matrix;
use crate::poly::{Poly, trim_zeros, trimmed_len};
use std::ops::{Add, Range, Sub};

/// A vector of n polynomials in one list: the n constant terms, the n coefficients of x, and so on.
pub(super) type FlatRow<F> = Vec<<F as Field>::Elem>;

/// A matrix of polynomials, stored as a polynomial of matrices. The operators take references.
///
/// ```
/// use fftower_algebra::{Gf, Poly, PolyMatrix, Solver, Weights};
///
/// let k = Gf::new(7)?;
/// let m = PolyMatrix::from_fn(&k, 2, 2, |i, j| Poly::x(&k).pow((3 * i + j * (i + 1)) as u64));
/// let weights = Weights::shift(vec![0, 0]);
/// assert!(m.popov(&weights, Solver::Auto).is_popov(&weights));
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PolyMatrix<F: Field> {
    field: F,
    rows: usize,
    columns: usize,
    /// One matrix per power of x; the last is not 0.
    data: Vec<F::Elem>,
}

impl<F: Field> PolyMatrix<F> {
    /// The matrix whose coefficient matrices stand one after another in `data`.
    pub fn new(field: &F, rows: usize, columns: usize, mut data: Vec<F::Elem>) -> Self {
        let size = (rows * columns).max(1);
        let whole_matrices = trimmed_len(field, &data).next_multiple_of(size);
        data.resize(whole_matrices, field.zero());

        Self {
            field: field.clone(),
            rows,
            columns,
            data,
        }
    }

    /// The matrix whose entry (i, j) is `entry(i, j)`.
    pub fn from_fn(
        field: &F,
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> Poly<F>,
    ) -> Self {
        let mut entries = Vec::with_capacity(rows * columns);
        for i in 0..rows {
            for j in 0..columns {
                entries.push(entry(i, j));
            }
        }
        Self::from_entries(field, rows, columns, &entries)
    }

    /// The zero matrix.
    pub fn zero(field: &F, rows: usize, columns: usize) -> Self {
        Self::new(field, rows, columns, Vec::new())
    }

    /// The identity matrix.
    pub fn identity(field: &F, size: usize) -> Self {
        let constant = Matrix::identity(field, size);
        Self::new(field, size, size, constant.into_entries())
    }

    /// The field of the coefficients.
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

    /// One more than the highest degree of an entry, and 0 for the zero matrix.
    pub fn terms(&self) -> usize {
        self.data.len().checked_div(self.size()).unwrap_or(0)
    }

    /// Whether every entry is 0.
    pub fn is_zero(&self) -> bool {
        self.terms() == 0
    }

    /// The entry in row i and column j.
    pub fn entry(&self, i: usize, j: usize) -> Poly<F> {
        let from_constant_term = self.data.get(i * self.columns + j..).unwrap_or_default();
        let coefficients = from_constant_term.iter().step_by(self.size());
        Poly::new(&self.field, coefficients.cloned().collect())
    }

    /// The entries of row i.
    pub fn row(&self, i: usize) -> Vec<Poly<F>> {
        (0..self.columns).map(|j| self.entry(i, j)).collect()
    }

    /// The coefficients of x^power in row i, for a power below [`Self::terms`].
    pub fn row_coefficients(&self, i: usize, power: usize) -> &[F::Elem] {
        &self.data[(power * self.rows + i) * self.columns..][..self.columns]
    }

    /// One row per power of x, holding that coefficient of every entry.
    pub fn coefficients(&self) -> Matrix<F> {
        Matrix::new(&self.field, self.terms(), self.size(), self.data.clone())
    }

    /// The value at a point.
    pub fn evaluate(&self, point: &F::Elem) -> Matrix<F> {
        let field = &self.field;
        let powers = Matrix::vandermonde(field, std::slice::from_ref(point), self.terms());
        let shape = Shape::new(1, self.terms(), self.size());

        let mut value = Matrix::zero(field, self.rows, self.columns);
        field.add_product(value.entries_mut(), powers.entries(), &self.data, shape);
        value
    }

    /// The listed rows, cut to a range of columns.
    #[must_use]
    pub fn submatrix(&self, rows: &[usize], columns: Range<usize>) -> Self {
        let mut data = Vec::with_capacity(self.terms() * rows.len() * columns.len());
        for power in 0..self.terms() {
            for &i in rows {
                data.extend_from_slice(&self.row_coefficients(i, power)[columns.clone()]);
            }
        }
        Self::new(&self.field, rows.len(), columns.len(), data)
    }

    /// The terms whose powers lie in `powers`, divided by the lowest of those powers.
    #[must_use]
    pub fn slice(&self, powers: Range<usize>) -> Self {
        let from = powers.start.min(self.terms()) * self.size();
        let to = powers.end.min(self.terms()) * self.size();
        self.with_data(self.data[from..to].to_vec())
    }

    /// The transpose.
    #[must_use]
    pub fn transposed(&self) -> Self {
        let size = (self.rows, self.columns);
        let strides = [self.rows, self.columns];

        let mut data = self.data.clone();
        for start in (0..self.terms()).map(|power| power * self.size()) {
            self.field
                .transpose(&mut data[start..], &self.data[start..], size, strides);
        }
        Self::new(&self.field, self.columns, self.rows, data)
    }

    /// x^n times this.
    #[must_use]
    pub fn shifted(&self, n: usize) -> Self {
        let zeros = n * self.size();

        let mut data = Vec::with_capacity(zeros + self.data.len());
        data.resize(zeros, self.field.zero());
        data.extend_from_slice(&self.data);
        self.with_data(data)
    }

    /// The number of entries.
    pub(super) fn size(&self) -> usize {
        self.rows * self.columns
    }

    /// The coefficient matrices, one after another.
    pub(super) fn data(&self) -> &[F::Elem] {
        &self.data
    }

    /// Another matrix of the same size.
    pub(super) fn with_data(&self, data: Vec<F::Elem>) -> Self {
        Self::new(&self.field, self.rows, self.columns, data)
    }

    /// The submatrix on a range of rows.
    pub(super) fn block(&self, rows: Range<usize>, columns: Range<usize>) -> Self {
        let rows: Vec<usize> = rows.collect();
        self.submatrix(&rows, columns)
    }

    /// All entries, row after row.
    pub(super) fn entries(&self) -> Vec<Poly<F>> {
        let mut entries = Vec::with_capacity(self.size());
        for coefficients in self.coefficients().transposed().iter_rows() {
            entries.push(Poly::new(&self.field, coefficients.to_vec()));
        }
        entries
    }

    /// The inverse of [`Self::entries`].
    pub(super) fn from_entries(
        field: &F,
        rows: usize,
        columns: usize,
        entries: &[Poly<F>],
    ) -> Self {
        let terms = entries.iter().map(Poly::len).max().unwrap_or(0);

        let mut by_entry = Matrix::zero(field, 0, terms);
        for entry in entries {
            by_entry.push_row(entry.coefficients());
        }
        Self::new(field, rows, columns, by_entry.transposed().into_entries())
    }

    /// Row i, with no zeros at the end.
    pub(super) fn flat_row(&self, i: usize) -> FlatRow<F> {
        let mut row = Vec::with_capacity(self.terms() * self.columns);
        for power in 0..self.terms() {
            row.extend_from_slice(self.row_coefficients(i, power));
        }
        trim_zeros(&self.field, &mut row);
        row
    }

    /// The matrix with these flat rows, which may differ in length.
    pub(super) fn from_flat_rows(field: &F, columns: usize, rows: &[&[F::Elem]]) -> Self {
        let longest = rows.iter().map(|row| row.len()).max().unwrap_or(0);
        if longest == 0 {
            return Self::zero(field, rows.len(), columns);
        }

        let mut data = vec![field.zero(); longest.div_ceil(columns) * rows.len() * columns];
        for (i, row) in rows.iter().enumerate() {
            for (power, coefficients) in row.chunks(columns).enumerate() {
                let start = (power * rows.len() + i) * columns;
                data[start..][..coefficients.len()].clone_from_slice(coefficients);
            }
        }
        Self::new(field, rows.len(), columns, data)
    }

    pub(super) fn is_zero_row(&self, i: usize) -> bool {
        self.flat_row(i).is_empty()
    }

    fn plus_multiple(&self, factor: i64, other: &Self) -> Self {
        let field = &self.field;
        assert_eq!(
            (self.rows, self.columns),
            (other.rows, other.columns),
            "the sizes in a sum must agree"
        );

        let mut data = self.data.clone();
        data.resize(data.len().max(other.data.len()), field.zero());
        field.add_multiple(&mut data, &field.integer(factor), &other.data);
        self.with_data(data)
    }
}

impl<F: Field> PartialEq for PolyMatrix<F> {
    fn eq(&self, other: &Self) -> bool {
        self.rows == other.rows && self.columns == other.columns && self.data == other.data
    }
}

impl<F: Field> Add for &PolyMatrix<F> {
    type Output = PolyMatrix<F>;

    fn add(self, other: Self) -> PolyMatrix<F> {
        self.plus_multiple(1, other)
    }
}

impl<F: Field> Sub for &PolyMatrix<F> {
    type Output = PolyMatrix<F>;

    fn sub(self, other: Self) -> PolyMatrix<F> {
        self.plus_multiple(-1, other)
    }
}
