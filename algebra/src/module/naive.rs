//! The algorithms of this layer as a textbook states them, on rows of polynomials.
//!
//! They are slow and short. Each fast version is tested against the one here.

use super::{Pivot, PolyMatrix, Solver, Weights};
use crate::poly::Poly;
use crate::testing::{gf, random_poly_matrix};
use crate::{Field, Gf, Rng};

type Row = Vec<Poly<Gf>>;

/// The product, by its definition.
pub(super) fn product(a: &PolyMatrix<Gf>, b: &PolyMatrix<Gf>) -> PolyMatrix<Gf> {
    PolyMatrix::from_fn(a.field(), a.rows(), b.columns(), |i, j| {
        let mut sum = Poly::zero(a.field());
        for l in 0..a.columns() {
            sum = &sum + &(&a.entry(i, l) * &b.entry(l, j));
        }
        sum
    })
}

/// Weak Popov form: while two rows share a pivot, cancel the leading term of the heavier one.
pub(super) fn weak_popov(matrix: &PolyMatrix<Gf>, weights: &Weights) -> PolyMatrix<Gf> {
    let k = matrix.field();

    // The rows so far, by their pivots.
    let mut basis: Vec<Option<Row>> = vec![None; matrix.columns()];
    for i in 0..matrix.rows() {
        let mut row = matrix.row(i);
        while let Some(Pivot { column, .. }) = pivot(&row, weights) {
            let Some(other) = &mut basis[column] else {
                basis[column] = Some(row);
                break;
            };
            if other[column].degree() > row[column].degree() {
                std::mem::swap(other, &mut row);
            }

            let c = k.div(&row[column].lead(), &other[column].lead());
            let exponent = row[column].nonzero_degree() - other[column].nonzero_degree();
            row = minus_multiple(&row, &Poly::monomial(k, c, exponent), other);
        }
    }

    let rows: Vec<Row> = basis.into_iter().flatten().collect();
    PolyMatrix::from_entries(k, rows.len(), matrix.columns(), &rows.concat())
}

/// Kötter's step. From a weak Popov basis of a module, it gives one of the rows p of that module
/// for which p(α + t)·series(t) has no term t^power in this column.
///
/// The lower powers must vanish already. Then (x - α)·p passes the test, whatever p is.
pub(super) fn impose(
    basis: &PolyMatrix<Gf>,
    point: &<Gf as Field>::Elem,
    series: &PolyMatrix<Gf>,
    power: usize,
    column: usize,
    weights: &Weights,
) -> PolyMatrix<Gf> {
    let k = basis.field();
    let m = basis.rows();

    let t_plus_point = Poly::linear(k, &k.neg(point));
    let local = PolyMatrix::from_fn(k, m, m, |i, j| basis.entry(i, j).compose(&t_plus_point));
    let residual = product(&local, series);
    let discrepancy = |i: usize| residual.entry(i, column).coefficient(power);

    let failing = (0..m).filter(|&i| !k.is_zero(&discrepancy(i)));
    let Some(lightest) = failing.min_by_key(|&i| basis.pivot(i, weights)) else {
        return basis.clone();
    };

    // The lightest failing row repairs the others, and is itself multiplied by x - α.
    PolyMatrix::from_fn(k, m, m, |i, j| {
        let repair = basis.entry(lightest, j);
        if i == lightest {
            &repair * &Poly::linear(k, point)
        } else {
            &basis.entry(i, j) - &repair.scaled(&k.div(&discrepancy(i), &discrepancy(lightest)))
        }
    })
}

fn pivot(row: &Row, weights: &Weights) -> Option<Pivot> {
    let mut leading_terms = Vec::new();
    for (column, entry) in row.iter().enumerate() {
        if let Some(degree) = entry.degree() {
            leading_terms.push(Pivot {
                weight: weights.of_term(column, degree),
                column,
                degree,
            });
        }
    }
    leading_terms.into_iter().max()
}

fn minus_multiple(row: &Row, factor: &Poly<Gf>, other: &Row) -> Row {
    let pairs = row.iter().zip(other);
    pairs.map(|(a, b)| a - &(factor * b)).collect()
}

/// Four random rows with three entries, which need many steps to reduce.
pub(super) fn dependent_rows(terms: usize) -> PolyMatrix<Gf> {
    random_poly_matrix(&gf(7), 4, 3, terms, &mut Rng::new(1))
}

/// Checks that a solver finds a basis of the right module with the same pivots as [`weak_popov`].
pub(super) fn assert_reduces(matrix: &PolyMatrix<Gf>, solver: Solver) {
    let columns = 0..matrix.columns() as i64;
    let weights = Weights::new(3, columns.map(|j| 7 - 4 * j).collect());

    let fast = matrix.weak_popov(&weights, solver);
    let slow = weak_popov(matrix, &weights);

    assert_eq!(fast.hermite(), slow.hermite());
    for i in 0..slow.rows() {
        assert_eq!(fast.pivot(i, &weights), slow.pivot(i, &weights));
    }
}
