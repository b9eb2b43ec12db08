//! Taylor expansions of a polynomial matrix A: the coefficients of A(α + t) as a polynomial in t.
//!
//! The coefficient of t^r is the value at α of the r-th *Hasse derivative* Σ C(e, r)·A_e·x^(e-r).
//! Unlike the r-th derivative divided by r!, that makes sense in every characteristic.

use crate::field::{Field, binomial_row};
use crate::matrix::{Matrix, Multipoint};
use crate::module::PolyMatrix;
use crate::poly::Poly;

/// All of matrix(point + t).
pub(super) fn expansion_at<F: Field>(matrix: &PolyMatrix<F>, point: &F::Elem) -> PolyMatrix<F> {
    let field = matrix.field();
    if field.is_zero(point) {
        return matrix.clone();
    }

    let point_plus_t = Poly::linear(field, &field.neg(point));
    PolyMatrix::from_fn(field, matrix.rows(), matrix.columns(), |i, j| {
        matrix.entry(i, j).compose(&point_plus_t)
    })
}

/// The first terms of the expansions of one matrix at many points.
pub(super) struct Expansions<F: Field> {
    /// For each power of t, one row per point, which holds that coefficient of every entry.
    by_power: Vec<Matrix<F>>,
}

impl<F: Field> Expansions<F> {
    /// The expansions modulo t^order.
    pub(super) fn new(matrix: &PolyMatrix<F>, points: &Multipoint<F>, order: usize) -> Self {
        let mut by_power = Vec::with_capacity(order);
        for derivative in hasse_derivatives(matrix, order) {
            by_power.push(points.evaluate(&derivative));
        }
        Self { by_power }
    }

    /// The coefficients of t^power, one row per point.
    pub(super) fn coefficients(&self, power: usize) -> &Matrix<F> {
        &self.by_power[power]
    }

    /// The data of the expansion modulo t^order, at the point with this index.
    pub(super) fn at_point(&self, index: usize, order: usize) -> Vec<F::Elem> {
        let size = self.by_power.first().map_or(0, Matrix::columns);

        let mut data = Vec::with_capacity(order * size);
        for coefficients in &self.by_power[..order] {
            data.extend_from_slice(coefficients.row(index));
        }
        data
    }
}

/// The derivatives 0, …, count - 1, each with one row per power of x.
fn hasse_derivatives<F: Field>(matrix: &PolyMatrix<F>, count: usize) -> Vec<Matrix<F>> {
    let field = matrix.field();
    let size = matrix.size();

    let mut derivatives = vec![matrix.coefficients()];
    if count <= 1 {
        derivatives.truncate(count);
        return derivatives;
    }

    derivatives.resize(count, Matrix::zero(field, matrix.terms(), size));
    for exponent in 1..matrix.terms() {
        let term = &matrix.data()[exponent * size..][..size];
        for (r, binomial) in binomial_row(field, exponent, count) {
            if r > 0 {
                field.add_multiple(derivatives[r].row_mut(exponent - r), &binomial, term);
            }
        }
    }
    derivatives
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{gf, integers, poly_matrix};

    #[test]
    fn an_expansion_goes_on_where_the_derivatives_vanish() {
        // Over GF(3), (1 + t)⁴ = 1 + t + t³ + t⁴, though the third derivative of x⁴ is 0.
        let k = gf(3);
        let x_to_4 = poly_matrix(&k, &[&[&[0, 0, 0, 0, 1]]]);
        let expected = integers(&k, &[1, 1, 0, 1, 1]);

        let points = Multipoint::new(&k, vec![k.one()]);
        assert_eq!(
            Expansions::new(&x_to_4, &points, 5).at_point(0, 5),
            expected
        );
        assert_eq!(expansion_at(&x_to_4, &k.one()).data(), expected);
    }
}
