//! An upper triangular basis of an interpolation module, for the solvers that need a matrix.
//!
//! The condition at one point α has an upper triangular basis in t = x - α, its *local basis*, with
//! a power t^e_j in place j of the diagonal. In the basis of the whole module, that place holds
//! d_j = ∏ (x - α)^e_j, over all points.
//!
//! Near α, d_j is t^e_j times a unit u_j(t). So row j meets the condition there if it agrees with
//! u_j times its local row, up to the order of the condition. That prescribes the first Taylor
//! coefficients of its other entries at every point, and Hermite interpolation finds them.

use super::taylor::Expansions;
use super::{Condition, Interpolation, highest_order, iterative, points_of};
use crate::field::Field;
use crate::matrix::{Matrix, Multipoint};
use crate::module::{PolyMatrix, Weights};
use crate::poly::{Poly, ProductTree};

/// An upper triangular basis.
pub(super) fn basis<F: Field>(module: &Interpolation<F>) -> PolyMatrix<F> {
    let field = &module.field;
    let rank = module.rank;
    let order = highest_order(&module.conditions);
    let points = points_of(field, &module.conditions);

    let mut local_bases = Vec::with_capacity(module.conditions.len());
    for condition in &module.conditions {
        local_bases.push(LocalBasis::new(condition, order));
    }

    let diagonal = diagonal_entries(module, &local_bases);
    let prescribed = prescribed_coefficients(field, &diagonal, &local_bases, &points, order);
    let above_diagonal = hermite_interpolation(field, rank, &points, prescribed);

    let on_diagonal = PolyMatrix::from_fn(field, rank, rank, |i, j| {
        if i == j {
            diagonal[j].clone()
        } else {
            Poly::zero(field)
        }
    });
    &above_diagonal + &on_diagonal
}

/// An upper triangular basis for one condition, in powers of t.
struct LocalBasis<F: Field> {
    matrix: PolyMatrix<F>,
    /// The e_j.
    exponents: Vec<usize>,
}

impl<F: Field> LocalBasis<F> {
    /// No entry will have a degree above `order`.
    fn new(condition: &Condition<F>, order: usize) -> Self {
        let field = condition.series.field();
        let rank = condition.series.rows();

        let at_zero = Condition {
            point: field.zero(),
            ..condition.clone()
        };
        let matrix = iterative::basis(field, &[at_zero], &mut steep_shift(rank, order));

        let exponents = (0..rank).map(|j| matrix.entry(j, j).nonzero_degree());
        Self {
            exponents: exponents.collect(),
            matrix,
        }
    }
}

/// A shift under which, up to this degree, every term outweighs all terms in later columns. The
/// pivot of a row is then its first entry, so a basis with its pivots on the diagonal is
/// triangular.
fn steep_shift(rank: usize, degree: usize) -> Weights {
    let gap = degree as i64 + 1;
    Weights::shift((0..rank as i64).map(|j| -gap * j).collect())
}

/// The d_j.
fn diagonal_entries<F: Field>(
    module: &Interpolation<F>,
    local_bases: &[LocalBasis<F>],
) -> Vec<Poly<F>> {
    let mut diagonal: Vec<Poly<F>> = Vec::with_capacity(module.rank);

    for j in 0..module.rank {
        // In the decoders' modules, whole blocks of the diagonal are equal.
        let repeats = |local: &LocalBasis<F>| local.exponents[j] == local.exponents[j - 1];
        if j > 0 && local_bases.iter().all(repeats) {
            diagonal.push(diagonal[j - 1].clone());
            continue;
        }

        let mut roots = Vec::new();
        for (condition, local) in module.conditions.iter().zip(local_bases) {
            roots.resize(roots.len() + local.exponents[j], condition.point.clone());
        }
        diagonal.push(ProductTree::new(&module.field, &roots).product().clone());
    }
    diagonal
}

/// For each power of t below `order`, and one row per point, that coefficient of all entries above
/// the diagonal.
fn prescribed_coefficients<F: Field>(
    field: &F,
    diagonal: &[Poly<F>],
    local_bases: &[LocalBasis<F>],
    points: &Multipoint<F>,
    order: usize,
) -> Vec<Matrix<F>> {
    let rank = diagonal.len();

    // The unit u_j starts at t^e_j in the expansion of d_j, and e_j is at most the order.
    let diagonal = PolyMatrix::from_entries(field, 1, rank, diagonal);
    let expansions = Expansions::new(&diagonal, points, 2 * order);

    let mut prescribed = vec![Matrix::zero(field, local_bases.len(), rank * rank); order];
    for (point, local) in local_bases.iter().enumerate() {
        for j in 0..rank {
            // Right of the diagonal, the product of u_j with the local row, term by term.
            for unit_power in 0..order {
                let unit_term =
                    &expansions.coefficients(local.exponents[j] + unit_power)[(point, j)];

                for row_power in 0..local.matrix.terms().min(order - unit_power) {
                    let row_term = local.matrix.row_coefficients(j, row_power);
                    let sum = &mut prescribed[unit_power + row_power].row_mut(point)[j * rank..];
                    field.add_multiple(&mut sum[j + 1..], unit_term, &row_term[j + 1..]);
                }
            }
        }
    }
    prescribed
}

/// The square matrix of least degree with the prescribed Taylor coefficients at the points.
///
/// Let V be the product of x - α over the points. We find the digits of Σ digit_r·V^r from the
/// lowest up. At α, term r starts with digit_r(α)·V'(α)^r·t^r, so it corrects the coefficients of
/// t^r and leaves the lower ones alone.
fn hermite_interpolation<F: Field>(
    field: &F,
    rank: usize,
    points: &Multipoint<F>,
    prescribed: Vec<Matrix<F>>,
) -> PolyMatrix<F> {
    let interpolate = |values: &Matrix<F>| {
        PolyMatrix::new(field, rank, rank, points.interpolate(values).into_entries())
    };

    let mut prescribed = prescribed.into_iter();
    let Some(values) = prescribed.next() else {
        return PolyMatrix::zero(field, rank, rank);
    };
    let mut sum = interpolate(&values);

    let slopes = slopes_of_vanishing_polynomial(points);
    for (r, mut missing) in (1..).zip(prescribed) {
        let so_far = Expansions::new(&sum, points, r + 1);
        field.sub_slice(missing.entries_mut(), so_far.coefficients(r).entries());

        let digit = interpolate(&divided_by_slopes(&missing, &slopes, r));
        let power = points.vanishing().pow(r as u64);
        let term = PolyMatrix::from_fn(field, rank, rank, |i, j| &digit.entry(i, j) * &power);
        sum = &sum + &term;
    }
    sum
}

/// V'(α) for each point α.
fn slopes_of_vanishing_polynomial<F: Field>(points: &Multipoint<F>) -> Vec<F::Elem> {
    let vanishing = points.vanishing();
    let derivative = vanishing.derivative().into_coefficients();

    let column = Matrix::new(vanishing.field(), derivative.len(), 1, derivative);
    points.evaluate(&column).into_entries()
}

/// The row of each point, divided by the r-th power of its slope.
fn divided_by_slopes<F: Field>(values: &Matrix<F>, slopes: &[F::Elem], r: usize) -> Matrix<F> {
    let field = values.field();

    let mut quotients = Matrix::zero(field, 0, values.columns());
    for (point, slope) in slopes.iter().enumerate() {
        let scale = field.div(&field.one(), &field.pow(slope, r as u64));
        quotients.push_row(&field.scaled(&scale, values.row(point)));
    }
    quotients
}
