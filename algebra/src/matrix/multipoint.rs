//! Evaluation and interpolation of many polynomials at the same points.

use crate::poly::{Poly, ProductTree};
use crate::{Field, Matrix};
use std::sync::OnceLock;

/// A list of distinct points, prepared for polynomials that stand in the columns of a matrix.
///
/// Wide or short batches go through a Vandermonde matrix, which the kernels multiply at full
/// speed; others go through the tree of subproducts, column by column.
#[derive(Clone, Debug)]
pub struct Multipoint<F: Field> {
    field: F,
    points: Vec<F::Elem>,
    tree: OnceLock<ProductTree<F>>,
    powers: OnceLock<Matrix<F>>,
    lagrange: OnceLock<Matrix<F>>,
}

impl<F: Field> Multipoint<F> {
    /// Prepares nothing yet: each table is built when first used.
    pub fn new(field: &F, points: Vec<F::Elem>) -> Self {
        Self {
            field: field.clone(),
            points,
            tree: OnceLock::new(),
            powers: OnceLock::new(),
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
        let (k, n, len) = (&self.field, self.points.len(), coefficients.rows());
        if !Self::is_dense(n, len, coefficients.columns()) {
            return self.by_columns(coefficients, |column| {
                self.tree().evaluate(&Poly::new(k, column.to_vec()))
            });
        }
        let vandermonde = || Matrix::vandermonde(k, &self.points, len);
        match self.powers.get_or_init(vandermonde) {
            powers if powers.columns() == len => powers * coefficients,
            _ => &vandermonde() * coefficients,
        }
    }

    /// From values, one row per point, to as many rows of coefficients.
    ///
    /// # Panics
    /// If the points are not distinct.
    pub fn interpolate(&self, values: &Matrix<F>) -> Matrix<F> {
        let (k, n) = (&self.field, self.points.len());
        if !Self::is_dense(n, n, values.columns()) {
            return self.by_columns(values, |column| {
                self.tree()
                    .interpolate(column)
                    .expect("distinct points")
                    .padded(n)
            });
        }
        let basis_polynomial = |point| {
            let others = self.vanishing() / &Poly::linear(k, point);
            k.scaled(
                &k.inv(&others.evaluate(point)).expect("distinct points"),
                others.coefficients(),
            )
        };
        self.lagrange.get_or_init(|| {
            Matrix::from_rows(k, n, self.points.iter().map(basis_polynomial)).transposed()
        }) * values
    }

    fn is_dense(points: usize, len: usize, width: usize) -> bool {
        len <= 64 * width.max(2) && (len <= 16 || points * len <= 1 << 22)
    }

    fn tree(&self) -> &ProductTree<F> {
        self.tree
            .get_or_init(|| ProductTree::new(&self.field, &self.points))
    }

    fn by_columns(
        &self,
        matrix: &Matrix<F>,
        map: impl Fn(&[F::Elem]) -> Vec<F::Elem>,
    ) -> Matrix<F> {
        Matrix::from_rows(
            &self.field,
            self.points.len(),
            matrix.transposed().iter_rows().map(map),
        )
        .transposed()
    }
}
