//! Evaluation and interpolation of many polynomials at the same points.
//!
//! Both are products with a matrix: the Vandermonde matrix of the points, or its inverse, which
//! holds Lagrange's basis. For n points that is n² operations a polynomial, where a [`ProductTree`]
//! takes O(M(n) log n). But the kernels multiply matrices so fast that the tree wins only on a few
//! long polynomials.

use super::Matrix;
use crate::field::Field;
use crate::poly::{Poly, ProductTree};
use std::sync::OnceLock;

/// The matrix must be paid for: it may have this many powers for each polynomial of the batch.
const MOST_POWERS_PER_POLYNOMIAL: usize = 64;

/// The matrix has at most this many entries, unless it has only [`FEW_POWERS`].
const MOST_ENTRIES: usize = 1 << 22;

/// A matrix with this many columns takes no more memory than the tree.
const FEW_POWERS: usize = 16;

/// A list of distinct points, prepared for polynomials that stand in the columns of a matrix.
///
/// Wide or short batches go through a Vandermonde matrix, which the kernels multiply at full
/// speed; others go through the tree of subproducts, column by column.
///
/// ```
/// use fftower_algebra::{Field, Gf, Matrix, Multipoint};
///
/// let k = Gf::new(11)?;
/// let points = Multipoint::new(&k, [1, 2, 3].map(|n| k.integer(n)).to_vec());
///
/// // The columns are the polynomials 1, x and x².
/// let coefficients = Matrix::identity(&k, 3);
/// let values = points.evaluate(&coefficients);
/// assert_eq!(values.row(2), [1, 3, 9].map(|n| k.integer(n)));
/// assert_eq!(points.interpolate(&values), coefficients);
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Multipoint<F: Field> {
    field: F,
    points: Vec<F::Elem>,
    tree: OnceLock<ProductTree<F>>,
    /// With as many powers as the first batch needed.
    vandermonde: OnceLock<Matrix<F>>,
    lagrange: OnceLock<Matrix<F>>,
}

enum Method {
    Matrix,
    Tree,
}

impl Method {
    fn choose(points: usize, powers: usize, polynomials: usize) -> Self {
        let pays = powers <= MOST_POWERS_PER_POLYNOMIAL * polynomials.max(2);
        let fits = powers <= FEW_POWERS || points * powers <= MOST_ENTRIES;
        if pays && fits {
            Self::Matrix
        } else {
            Self::Tree
        }
    }
}

impl<F: Field> Multipoint<F> {
    /// Prepares nothing yet: each table is built when first used.
    pub fn new(field: &F, points: Vec<F::Elem>) -> Self {
        Self {
            field: field.clone(),
            points,
            tree: OnceLock::new(),
            vandermonde: OnceLock::new(),
            lagrange: OnceLock::new(),
        }
    }

    /// The points.
    pub fn points(&self) -> &[F::Elem] {
        &self.points
    }

    /// The product of x - α over the points.
    pub fn vanishing(&self) -> &Poly<F> {
        self.tree().product()
    }

    /// From coefficients, one row per power of x, to values, one row per point.
    pub fn evaluate(&self, coefficients: &Matrix<F>) -> Matrix<F> {
        match Method::choose(self.points.len(), coefficients.rows, coefficients.columns) {
            Method::Matrix => self.evaluate_by_matrix(coefficients),
            Method::Tree => self.evaluate_by_tree(coefficients),
        }
    }

    /// From values, one row per point, to as many rows of coefficients.
    ///
    /// # Panics
    /// If the points are not distinct.
    pub fn interpolate(&self, values: &Matrix<F>) -> Matrix<F> {
        let n = self.points.len();
        match Method::choose(n, n, values.columns) {
            Method::Matrix => self.lagrange.get_or_init(|| self.lagrange_basis()) * values,
            Method::Tree => self.interpolate_by_tree(values),
        }
    }

    fn evaluate_by_matrix(&self, coefficients: &Matrix<F>) -> Matrix<F> {
        let powers = coefficients.rows;
        let build = || Matrix::vandermonde(&self.field, &self.points, powers);

        let kept = self.vandermonde.get_or_init(build);
        if kept.columns == powers {
            kept * coefficients
        } else {
            &build() * coefficients
        }
    }

    fn evaluate_by_tree(&self, coefficients: &Matrix<F>) -> Matrix<F> {
        let mut values = Matrix::zero(&self.field, 0, self.points.len());
        for column in coefficients.transposed().iter_rows() {
            let polynomial = Poly::new(&self.field, column.to_vec());
            values.push_row(&self.tree().evaluate(&polynomial));
        }
        values.transposed()
    }

    fn interpolate_by_tree(&self, values: &Matrix<F>) -> Matrix<F> {
        let mut coefficients = Matrix::zero(&self.field, 0, self.points.len());
        for column in values.transposed().iter_rows() {
            let polynomial = self.tree().interpolate(column).expect("distinct points");
            coefficients.push_row(polynomial.coefficients());
        }
        coefficients.transposed()
    }

    /// Column i holds the polynomial that is 1 at point i and 0 at the others.
    fn lagrange_basis(&self) -> Matrix<F> {
        let field = &self.field;

        let mut basis = Matrix::zero(field, 0, self.points.len());
        for point in &self.points {
            let others = self.vanishing() / &Poly::linear(field, point);
            let scale = field.inv(&others.evaluate(point)).expect("distinct points");
            basis.push_row(others.scaled(&scale).coefficients());
        }
        basis.transposed()
    }

    fn tree(&self) -> &ProductTree<F> {
        let build = || ProductTree::new(&self.field, &self.points);
        self.tree.get_or_init(build)
    }
}
