//! A list of series at a place, rewritten in the uniformiser of a place above it.
//!
//! That is the substitution of u(t) for u. It is linear, so for a long list it is one product with
//! the matrix of the powers of u(t).

use super::series::{Request, integer_power, most_terms, terms_up_to, zero_so_far};
use crate::Result;
use crate::local::{Branch, Expansion, in_new_uniformiser};
use crate::riemann_roch::bounds::ceiling;
use crate::riemann_roch::flat;
use crate::riemann_roch::word::in_narrowest_word;
use fftower_algebra::{Field, Gf, Series, Shape, Word};

/// Substituting into one series costs about this many products of series, times the characteristic.
/// The matrix costs one product for each power of u.
const PRODUCTS_PER_SUBSTITUTION: usize = 8;

/// The powers of u that go into one matrix product.
const POWERS_IN_A_BLOCK: usize = 64;

/// The series at the place of the request, from those at the place below it.
pub(super) fn to_place_above(below: &[Expansion], request: &Request) -> Result<Vec<Expansion>> {
    let branch = &request.branch;
    let field = branch.residue_field();
    let e = branch.relative_ramification();

    // Another place above may have asked for more.
    let mut list = Vec::with_capacity(below.len());
    for (series, precision) in below.iter().zip(&request.precisions) {
        list.push(series.truncated(ceiling(*precision, e)));
    }
    if e == 1 {
        return Ok(list.into_iter().map(|series| series.over(field)).collect());
    }

    let terms = e * most_terms(&list);
    if terms == 0 {
        let zero = |precision: &i64| zero_so_far(branch, *precision);
        return Ok(request.precisions.iter().map(zero).collect());
    }

    let from = list
        .iter()
        .filter_map(Series::valuation)
        .min()
        .expect("a series has terms");
    let known = list.iter().filter(|series| series.valuation().is_some());
    let powers = terms_up_to(known.map(Series::precision).max().unwrap_or(from), from);

    // Only a wild step, whose e is a multiple of the characteristic, has a u that is no monomial.
    let is_monomial = branch.uniformiser_below(terms)?.is_exact();
    let substitutions =
        list.len() * PRODUCTS_PER_SUBSTITUTION * e.min(field.characteristic() as usize);
    if is_monomial || substitutions < powers {
        return one_by_one(&list, request, terms);
    }
    in_narrowest_word!(field.base(), |k| by_matrix(k, &list, request, from, powers))
}

fn one_by_one(list: &[Expansion], request: &Request, terms: usize) -> Result<Vec<Expansion>> {
    let u = request.branch.uniformiser_below(terms)?;

    let mut above = Vec::with_capacity(list.len());
    for (series, &precision) in list.iter().zip(&request.precisions) {
        request.branch.budget().proceed()?;
        let composition = in_new_uniformiser(series, &u, terms);
        above.push(composition.truncated(precision));
    }
    Ok(above)
}

/// For series that involve only so many `powers` of u, from u^from on.
fn by_matrix<W: Word>(
    k: &Gf<W>,
    list: &[Expansion],
    request: &Request,
    from: i64,
    powers: usize,
) -> Result<Vec<Expansion>> {
    let branch: &Branch = &request.branch;
    let field = branch.residue_field();
    let subfield = list[0].field();
    let e = branch.relative_ramification();
    let terms = e * powers;
    branch
        .budget()
        .check_matrix(list.len(), terms * field.degree())?;

    let u = branch.uniformiser_below(terms)?;
    let mut power = integer_power(&u, from, terms);

    let coefficients = flat::matrix(k, list, from, powers);
    let columns = terms * field.degree();
    let mut sums = vec![k.zero(); list.len() * columns];
    let work = branch.budget().start("expanding series", powers);
    for first in (0..powers).step_by(POWERS_IN_A_BLOCK) {
        work.reach(first)?;

        let mut block = Vec::new();
        for i in first..powers.min(first + POWERS_IN_A_BLOCK) {
            block.extend(flat::basis_multiples(&power, subfield));
            power = power.product(&u, terms - e * (i + 1));
        }

        // The powers in this block have no terms before that of u^(from + first).
        let skipped = e * first;
        let right = flat::matrix(k, &block, from * e as i64 + skipped as i64, terms - skipped);
        let left = &coefficients.entries()[first * subfield.degree()..];
        let shape = Shape::new(list.len(), right.rows(), right.columns()).with_strides([
            columns,
            coefficients.columns(),
            right.columns(),
        ]);
        k.add_sparse_product(
            &mut sums[skipped * field.degree()..],
            left,
            right.entries(),
            shape,
        );
    }

    let rows = sums.chunks(columns).zip(&request.precisions);
    let series =
        |(row, precision): (_, &i64)| flat::series(field, from * e as i64, row, *precision);
    Ok(rows.map(series).collect())
}
