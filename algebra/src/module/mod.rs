//! Matrices over `F[x]`, and the modules that their rows span.
//!
//! [`Weights`] (ν, w) give the term x^d in column j the weight ν·d + w_j; a shift is the case
//! ν = 1. The *pivot* of a row is the last column that holds a term of its greatest weight. A
//! matrix is in *weak Popov form* if it has no zero row and its pivots are distinct; its rows are
//! then a Gröbner basis of the module, and each is minimal among the vectors with its pivot. It is
//! in *Popov form* if also the pivots rise from row to row, and each pivot entry is monic and of
//! higher degree than the rest of its column. A module has exactly one such basis.

mod alekhnovich;
mod demand_driven;
mod forms;
mod hermite;
mod interpolation;
mod mulders_storjohann;
mod order_basis;
mod product;
mod reducer;
mod triangular;
mod weights;

pub use forms::Solver;
pub use interpolation::Interpolation;
pub use reducer::ModuleReducer;
pub use weights::{Pivot, Weights};

use crate::poly::trimmed_len;
use crate::{Field, Matrix, Poly};
use std::ops::{Add, Range, Sub};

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
        data.resize(
            trimmed_len(field, &data).next_multiple_of((rows * columns).max(1)),
            field.zero(),
        );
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
        let entries: Vec<_> = itertools::iproduct!(0..rows, 0..columns)
            .map(|(i, j)| entry(i, j))
            .collect();
        let len = entries.iter().map(Poly::len).max().unwrap_or(0);
        let by_entry = Matrix::from_rows(field, len, entries.iter().map(Poly::coefficients));
        Self::new(field, rows, columns, by_entry.transposed().into_entries())
    }

    /// The identity matrix.
    pub fn identity(field: &F, size: usize) -> Self {
        Self::new(
            field,
            size,
            size,
            Matrix::identity(field, size).into_entries(),
        )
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

    /// The entry in row i and column j.
    pub fn entry(&self, i: usize, j: usize) -> Poly<F> {
        Poly::new(
            &self.field,
            self.data
                .iter()
                .skip(i * self.columns + j)
                .step_by(self.size())
                .cloned()
                .collect(),
        )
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
        let powers = Matrix::vandermonde(&self.field, std::slice::from_ref(point), self.terms());
        let mut value = Matrix::zero(&self.field, self.rows, self.columns);
        self.field.add_product(
            value.entries_mut(),
            powers.entries(),
            &self.data,
            crate::Shape::new(1, self.terms(), self.size()),
        );
        value
    }

    /// The listed rows, cut to a range of columns.
    #[must_use]
    pub fn submatrix(&self, rows: &[usize], columns: Range<usize>) -> Self {
        let runs = itertools::iproduct!(0..self.terms(), rows)
            .map(|(power, &i)| &self.row_coefficients(i, power)[columns.clone()]);
        Self::new(
            &self.field,
            rows.len(),
            columns.len(),
            runs.flatten().cloned().collect(),
        )
    }

    /// The terms whose powers lie in `powers`, divided by the lowest of those powers.
    #[must_use]
    pub fn slice(&self, powers: Range<usize>) -> Self {
        let [from, to] =
            [powers.start, powers.end].map(|power| power.min(self.terms()) * self.size());
        self.with(self.data[from..to].to_vec())
    }

    /// x^n times this.
    #[must_use]
    pub fn shifted(&self, n: usize) -> Self {
        self.with([&vec![self.field.zero(); n * self.size()][..], &self.data].concat())
    }

    fn size(&self) -> usize {
        self.rows * self.columns
    }

    fn with(&self, data: Vec<F::Elem>) -> Self {
        Self::new(&self.field, self.rows, self.columns, data)
    }

    /// Row i, power after power.
    fn flat_row(&self, i: usize) -> Vec<F::Elem> {
        let mut flat = Vec::with_capacity(self.terms() * self.columns);
        (0..self.terms()).for_each(|power| flat.extend_from_slice(self.row_coefficients(i, power)));
        flat.truncate(trimmed_len(&self.field, &flat));
        flat
    }

    fn from_flat_rows<R: AsRef<[F::Elem]>>(field: &F, columns: usize, rows: &[R]) -> Self {
        let terms = rows
            .iter()
            .map(|row| row.as_ref().len().div_ceil(columns.max(1)))
            .max()
            .unwrap_or(0);
        let mut data = vec![field.zero(); terms * rows.len() * columns];
        for (i, row) in rows.iter().enumerate() {
            for (power, run) in row.as_ref().chunks(columns.max(1)).enumerate() {
                data[(power * rows.len() + i) * columns..][..run.len()].clone_from_slice(run);
            }
        }
        Self::new(field, rows.len(), columns, data)
    }

    fn plus_multiple(&self, factor: i64, other: &Self) -> Self {
        assert_eq!(
            (self.rows, self.columns),
            (other.rows, other.columns),
            "the sizes in a sum must agree"
        );
        let mut data = self.data.clone();
        data.resize(data.len().max(other.data.len()), self.field.zero());
        self.field
            .add_multiple(&mut data, &self.field.integer(factor), &other.data);
        self.with(data)
    }
}

impl<F: Field> PartialEq for PolyMatrix<F> {
    fn eq(&self, other: &Self) -> bool {
        (self.rows, self.columns, &self.data) == (other.rows, other.columns, &other.data)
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
