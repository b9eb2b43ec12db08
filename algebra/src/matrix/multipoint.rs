//! Evaluation and interpolation of many polynomials at the same points.
//!
//! Both are products with a matrix: the Vandermonde matrix of the points, or its inverse, which
//! holds Lagrange's basis. For n points that is n² operations a polynomial, where a [`ProductTree`]
//! takes O(M(n) log n). But the kernels multiply matrices so fast that the tree wins only on a few
//! long polynomials.
//!
//! The transpose of evaluation takes a weight w for each point α to the *power sums* Σ w·α^i.

use super::Matrix;
use crate::element::Shape;
use crate::field::Field;
use crate::poly::{Poly, ProductTree};
use std::sync::OnceLock;

/// The matrix must be paid for: it may have this many powers for each polynomial of the batch.
const MOST_POWERS_PER_POLYNOMIAL: usize = 64;

/// A matrix that is kept has at most this many bytes, unless it has only [`FEW_POWERS`]. A larger
/// one is built in parts of this size, and dropped again.
const MOST_BYTES: usize = 1 << 25;

/// A matrix with this many columns takes no more memory than the tree.
const FEW_POWERS: usize = 16;

/// Beyond this many powers the tree is quicker, even if the matrix costs nothing to build.
const MOST_POWERS: usize = 4096;

/// A batch of fewer polynomials is transposed, so that the kernels run along the points.
const WIDE_BATCH: usize = 32;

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
    /// The number of powers that the kept matrices have, once it is settled.
    kept_powers: OnceLock<usize>,
    /// The Vandermonde matrix, with a row for each point.
    by_point: OnceLock<Matrix<F>>,
    /// Its transpose.
    by_power: OnceLock<Matrix<F>>,
    lagrange: OnceLock<Matrix<F>>,
}

enum Method {
    KeptMatrix,
    /// One matrix for each run of this many points.
    FreshMatrices(usize),
    Tree,
}

impl<F: Field> Multipoint<F> {
    /// Prepares nothing yet: each table is built when first used.
    pub fn new(field: &F, points: Vec<F::Elem>) -> Self {
        Self {
            field: field.clone(),
            points,
            tree: OnceLock::new(),
            kept_powers: OnceLock::new(),
            by_point: OnceLock::new(),
            by_power: OnceLock::new(),
            lagrange: OnceLock::new(),
        }
    }

    /// Announces many calls with up to this many powers. A matrix then pays even for a single
    /// polynomial, and is kept as far as it fits.
    #[must_use]
    pub fn for_many_calls(self, powers: usize) -> Self {
        let kept = powers.min(self.most_kept_powers());
        Self {
            kept_powers: kept.into(),
            tree: self.tree,
            ..Self::new(&self.field, self.points)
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
        match self.method(coefficients.rows, coefficients.columns) {
            Method::KeptMatrix => self.evaluate_by_kept_matrix(coefficients),
            Method::FreshMatrices(run) => self.evaluate_in_runs(coefficients, run),
            Method::Tree => self.evaluate_by_tree(coefficients),
        }
    }

    /// From weights w, one row per point α, to the sums Σ w·α^i, one row for each i below `count`.
    ///
    /// ```
    /// use fftower_algebra::{Field, Gf, Matrix, Multipoint};
    ///
    /// let k = Gf::new(101)?;
    /// let points = Multipoint::new(&k, [1, 2, 3].map(|n| k.integer(n)).to_vec());
    /// let sums = points.power_sums(&Matrix::new(&k, 3, 1, vec![k.one(); 3]), 4);
    /// assert_eq!(sums.entries(), [3, 6, 14, 36].map(|n| k.integer(n)));
    /// # Ok::<(), fftower_algebra::Error>(())
    /// ```
    pub fn power_sums(&self, weights: &Matrix<F>, count: usize) -> Matrix<F> {
        assert_eq!(weights.rows, self.points.len(), "each point has a row");

        match self.method(count, weights.columns) {
            Method::KeptMatrix => self.power_sums_by_kept_matrix(weights, count),
            Method::FreshMatrices(run) => self.power_sums_in_runs(weights, count, run),
            Method::Tree => self.power_sums_by_tree(weights, count),
        }
    }

    /// From values, one row per point, to as many rows of coefficients.
    ///
    /// # Panics
    /// If the points are not distinct.
    pub fn interpolate(&self, values: &Matrix<F>) -> Matrix<F> {
        let n = self.points.len();
        if pays(n, values.columns) && n <= self.most_kept_powers() {
            self.lagrange.get_or_init(|| self.lagrange_basis()) * values
        } else {
            self.interpolate_by_tree(values)
        }
    }

    fn most_kept_powers(&self) -> usize {
        let bytes_of_a_power = size_of_val(&self.points[..]).max(1);
        (MOST_BYTES / bytes_of_a_power).clamp(FEW_POWERS, MOST_POWERS)
    }

    fn method(&self, powers: usize, polynomials: usize) -> Method {
        // Unless it was announced, the first batch that pays for a matrix settles its size.
        let pays = pays(powers, polynomials);
        if pays && powers <= self.most_kept_powers() {
            self.kept_powers.get_or_init(|| powers);
        }

        if self.kept_powers.get().is_some_and(|&kept| powers <= kept) {
            Method::KeptMatrix
        } else if pays && powers <= MOST_POWERS {
            let bytes_of_a_point = (powers * size_of::<F::Elem>()).max(1);
            Method::FreshMatrices(MOST_BYTES.div_ceil(bytes_of_a_point))
        } else {
            Method::Tree
        }
    }

    fn by_point(&self) -> &Matrix<F> {
        self.by_point.get_or_init(|| self.by_power().transposed())
    }

    fn by_power(&self) -> &Matrix<F> {
        let powers = *self.kept_powers.get().expect("the size is settled");
        let build = || Matrix::powers(&self.field, &self.points, powers);
        self.by_power.get_or_init(build)
    }

    fn evaluate_by_kept_matrix(&self, coefficients: &Matrix<F>) -> Matrix<F> {
        let n = self.points.len();
        if coefficients.columns >= WIDE_BATCH.min(n) {
            corner_product(self.by_point(), coefficients, n, coefficients.columns)
        } else {
            let by_polynomial = coefficients.transposed();
            corner_product(&by_polynomial, self.by_power(), coefficients.columns, n).transposed()
        }
    }

    fn power_sums_by_kept_matrix(&self, weights: &Matrix<F>, count: usize) -> Matrix<F> {
        if weights.columns >= WIDE_BATCH.min(count) {
            corner_product(self.by_power(), weights, count, weights.columns)
        } else {
            let by_column = weights.transposed();
            corner_product(&by_column, self.by_point(), weights.columns, count).transposed()
        }
    }

    fn evaluate_in_runs(&self, coefficients: &Matrix<F>, run: usize) -> Matrix<F> {
        let mut values = Vec::with_capacity(self.points.len() * coefficients.columns);
        for points in self.points.chunks(run) {
            let vandermonde = Matrix::vandermonde(&self.field, points, coefficients.rows);
            values.extend((&vandermonde * coefficients).entries);
        }
        Matrix::new(&self.field, self.points.len(), coefficients.columns, values)
    }

    fn power_sums_in_runs(&self, weights: &Matrix<F>, count: usize, run: usize) -> Matrix<F> {
        let field = &self.field;

        let mut sums = Matrix::zero(field, count, weights.columns);
        for (i, points) in self.points.chunks(run).enumerate() {
            let powers = Matrix::powers(field, points, count);
            let own_weights = &weights.entries[i * run * weights.columns..];
            let shape = Shape::new(count, points.len(), weights.columns);
            field.add_product(&mut sums.entries, &powers.entries, own_weights, shape);
        }
        sums
    }

    fn power_sums_by_tree(&self, weights: &Matrix<F>, count: usize) -> Matrix<F> {
        let mut sums = Matrix::zero(&self.field, 0, count);
        for column in weights.transposed().iter_rows() {
            sums.push_row(&self.tree().power_sums(column, count));
        }
        sums.transposed()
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

/// Whether one batch pays for building a matrix.
fn pays(powers: usize, polynomials: usize) -> bool {
    powers <= MOST_POWERS_PER_POLYNOMIAL * polynomials.max(2)
}

/// The top left corner of a product, whose inner size is the lesser of those of its factors.
fn corner_product<F: Field>(
    left: &Matrix<F>,
    right: &Matrix<F>,
    rows: usize,
    columns: usize,
) -> Matrix<F> {
    let field = &left.field;
    let inner = left.columns.min(right.rows);
    let strides = [columns, left.columns, right.columns];
    let shape = Shape::new(rows, inner, columns).with_strides(strides);

    let mut product = Matrix::zero(field, rows, columns);
    field.add_product(&mut product.entries, &left.entries, &right.entries, shape);
    product
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::gf;
    use crate::{FiniteField, Rng};

    #[test]
    fn every_method_multiplies_by_the_vandermonde_matrix_or_its_transpose() {
        let k = gf(101);
        let mut rng = Rng::new(1);
        let mut random = |rows, columns| {
            Matrix::new(&k, rows, columns, k.random_vector(rows * columns, &mut rng))
        };

        let points = Multipoint::new(&k, k.elements().take(70).collect()).for_many_calls(60);
        let vandermonde = Matrix::vandermonde(&k, points.points(), 50);

        for batch in [1, 3, 40] {
            let coefficients = random(50, batch);
            let values = &vandermonde * &coefficients;
            assert_eq!(points.evaluate_by_kept_matrix(&coefficients), values);
            assert_eq!(points.evaluate_in_runs(&coefficients, 30), values);
            assert_eq!(points.evaluate_by_tree(&coefficients), values);

            let weights = random(70, batch);
            let sums = &vandermonde.transposed() * &weights;
            assert_eq!(points.power_sums_by_kept_matrix(&weights, 50), sums);
            assert_eq!(points.power_sums_in_runs(&weights, 50, 30), sums);
            assert_eq!(points.power_sums_by_tree(&weights, 50), sums);
        }
    }
}
