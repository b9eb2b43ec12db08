//! A matrix of polynomials in x, times a list of series.
//!
//! Write the matrix as Σ M_d·x^d. The entries of each M_d lie in K, so M_d times the list of the
//! series x^d·f_j is a product of plain matrices.

use super::series::{Request, most_terms, terms_up_to, zero_so_far};
use crate::Result;
use crate::local::Expansion;
use crate::riemann_roch::flat;
use crate::riemann_roch::word::in_narrowest_word;
use fftower_algebra::{Elem, Field, Gf, Matrix, PolyMatrix, Shape, Word};

/// How far the input is needed. Where x has a pole, x^d·f is known less far than f.
pub(super) fn input(matrix: &PolyMatrix<Gf>, request: &Request) -> Request {
    let branch = request.branch.clone();
    let pole_of_x = branch.pole_of_x();
    let wanted = request.precisions.iter().copied();

    if pole_of_x == 0 {
        let precisions = vec![wanted.max().unwrap_or(0); matrix.columns()];
        return Request { branch, precisions };
    }

    let mut precisions = vec![wanted.min().unwrap_or(0); matrix.columns()];
    for_each_term(matrix, |i, j, power| {
        let needed = request.precisions[i] + power as i64 * pole_of_x;
        precisions[j] = precisions[j].max(needed);
    });
    Request { branch, precisions }
}

/// Calls `visit` with the row, the column and the power of x of each term that is not 0.
fn for_each_term(matrix: &PolyMatrix<Gf>, mut visit: impl FnMut(usize, usize, usize)) {
    let k = matrix.field();
    for power in 0..matrix.terms() {
        for i in 0..matrix.rows() {
            for (j, c) in matrix.row_coefficients(i, power).iter().enumerate() {
                if !k.is_zero(c) {
                    visit(i, j, power);
                }
            }
        }
    }
}

/// The combinations, from series that are known as far as [`input`] asks.
pub(super) fn apply(
    matrix: &PolyMatrix<Gf>,
    list: &[Expansion],
    request: &Request,
) -> Result<Vec<Expansion>> {
    in_narrowest_word!(matrix.field(), |k| apply_in(k, matrix, list, request))
}

/// x^d·f_j for the current d, from t^start on. It has no terms once it is of no more use.
struct Multiple<W> {
    start: i64,
    flat: Vec<Elem<W>>,
    /// The highest power of x that f_j gets.
    last_power: usize,
}

fn apply_in<W: Word>(
    k: &Gf<W>,
    matrix: &PolyMatrix<Gf>,
    list: &[Expansion],
    request: &Request,
) -> Result<Vec<Expansion>> {
    let branch = &request.branch;
    let field = branch.residue_field();
    let pole_of_x = branch.pole_of_x();
    let mut multiples = multiples_by_one::<W>(matrix, list, pole_of_x);

    // All the sums lie between the highest pole of a multiple and the highest precision.
    let to = request.precisions.iter().copied().max().unwrap_or(0);
    let used = multiples
        .iter()
        .filter(|multiple| !multiple.flat.is_empty());
    let starts = used.map(|multiple| multiple.start - multiple.last_power as i64 * pole_of_x);
    let Some(from) = starts.min().filter(|&from| from < to) else {
        let zero = |precision: &i64| zero_so_far(branch, *precision);
        return Ok(request.precisions.iter().map(zero).collect());
    };
    let columns = terms_up_to(to, from) * field.degree();
    branch
        .budget()
        .check_matrix(matrix.rows().max(list.len()), columns)?;

    let terms_of_x = most_terms(list);
    let x = branch.variable(0, terms_of_x)?;
    let order_of_x = x.valuation().expect("x is not 0");
    let flat_x = flat::flatten(field, x.coefficients(), terms_of_x);

    let mut sums = Matrix::zero(k, matrix.rows(), columns);
    let work = branch.budget().start("expanding series", matrix.terms());
    for power in 0..matrix.terms() {
        work.reach(power)?;
        if multiples.iter().all(|multiple| multiple.flat.is_empty()) {
            break;
        }
        add_term(&mut sums, matrix, power, &multiples, from, field.degree());

        for (multiple, series) in multiples.iter_mut().zip(list) {
            multiple.start += order_of_x;
            let terms = if power >= multiple.last_power {
                0
            } else if pole_of_x == 0 {
                terms_up_to(to, multiple.start)
            } else {
                terms_up_to(series.precision(), series.valuation_bound())
            };
            multiple.flat = flat::product(k, field, [&multiple.flat, &flat_x], terms);
        }
    }

    let rows = sums.iter_rows().zip(&request.precisions);
    Ok(rows
        .map(|(row, precision)| flat::series(field, from, row, *precision))
        .collect())
}

fn multiples_by_one<W: Word>(
    matrix: &PolyMatrix<Gf>,
    list: &[Expansion],
    pole_of_x: i64,
) -> Vec<Multiple<W>> {
    // At a finite place, a power that is not needed does no harm, and is not worth a search.
    let mut last_powers = vec![matrix.terms().checked_sub(1); list.len()];
    if pole_of_x > 0 {
        last_powers.fill(None);
        for_each_term(matrix, |_, j, power| last_powers[j] = Some(power));
    }

    let mut multiples = Vec::with_capacity(list.len());
    for (series, last_power) in list.iter().zip(last_powers) {
        let terms = if last_power.is_some() { usize::MAX } else { 0 };
        multiples.push(Multiple {
            start: series.valuation_bound(),
            flat: flat::flatten(series.field(), series.coefficients(), terms),
            last_power: last_power.unwrap_or(0),
        });
    }
    multiples
}

/// Adds M_d times the multiples by x^d to the sums, which start at t^from.
fn add_term<W: Word>(
    sums: &mut Matrix<Gf<W>>,
    matrix: &PolyMatrix<Gf>,
    power: usize,
    multiples: &[Multiple<W>],
    from: i64,
    degree: usize,
) {
    let k = *sums.field();
    let columns = sums.columns();

    // Only the columns of the sums that some multiple reaches take part.
    let offset = |multiple: &Multiple<W>| terms_up_to(multiple.start, from).saturating_mul(degree);
    let is_used = |j: &usize| !multiples[*j].flat.is_empty() && offset(&multiples[*j]) < columns;
    let used: Vec<usize> = (0..multiples.len()).filter(is_used).collect();
    let Some(first) = used.iter().map(|&j| offset(&multiples[j])).min() else {
        return;
    };
    let ends = used
        .iter()
        .map(|&j| offset(&multiples[j]) + multiples[j].flat.len());
    let width = ends.max().unwrap_or(first).min(columns) - first;

    let mut right = Matrix::zero(&k, used.len(), width);
    for (row, &j) in used.iter().enumerate() {
        let slots = &mut right.row_mut(row)[offset(&multiples[j]) - first..];
        let len = slots.len().min(multiples[j].flat.len());
        slots[..len].copy_from_slice(&multiples[j].flat[..len]);
    }

    let mut left = Vec::with_capacity(matrix.rows() * used.len());
    for i in 0..matrix.rows() {
        let coefficients = matrix.row_coefficients(i, power);
        left.extend(used.iter().map(|&j| coefficients[j].cast::<W>()));
    }

    let shape =
        Shape::new(matrix.rows(), used.len(), width).with_strides([columns, used.len(), width]);
    k.add_sparse_product(
        &mut sums.entries_mut()[first..],
        &left,
        right.entries(),
        shape,
    );
}
