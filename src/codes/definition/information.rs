//! Information sets: k positions at which the codewords take every value once.
//!
//! All questions about them come down to one: which positions of a list are independent of those
//! before them? Gaussian elimination answers it in O(k²·n) operations. For an evaluation code with
//! deg G < n, Kötter's update (Zhao and Chen, "Systematic Encoding of Elliptic Codes with Dynamic
//! Information Sets", Algorithm 1) needs only O(a·k·n), where a is the rank of the code's module.
//! Whole fibres at the start of the list cost nothing, so the first set is usually found at once.

use super::basis::{MessageBasis, values_of_basis};
use super::columns::Columns;
use super::fibres::Fibres;
use super::order::{Index, columns_at};
use super::{Construction, Definition};
use crate::codes::cache::cached;
use crate::codes::error::{Error, Result};
use crate::codes::width::with_field;
use fftower_algebra::{Elem, Field, Gf, Word};
use itertools::Itertools;

/// The positions at which a codeword holds its message, if the code is systematic.
pub(crate) fn positions(code: &Definition) -> Result<Option<Vec<usize>>> {
    match code.message_basis() {
        MessageBasis::Systematic(Some(positions)) => Ok(Some(positions.clone())),
        MessageBasis::Systematic(None) => {
            let first = cached(&code.first_information_set, || {
                independent_positions(code, &Vec::from_iter(0..code.length()))
            })?;
            Ok(Some(first.clone()))
        }
        MessageBasis::Standard | MessageBasis::Fft => {
            let subcode = code
                .as_shifted()
                .and_then(|shifted| shifted.subcode.as_ref());
            Ok(subcode.map(|subcode| code.order().positions(&subcode.information)))
        }
    }
}

/// The places at those positions; none unless the code is systematic.
pub(crate) fn indices(code: &Definition) -> Result<Vec<Index>> {
    let positions = positions(code)?.unwrap_or_default();
    Ok(code.order().indices(&positions))
}

/// Fails unless the positions are an information set.
pub(crate) fn check(code: &Definition, positions: &[usize]) -> Result<()> {
    check_shape(code, positions)?;

    let all = with_others_behind(positions, code.length());
    check_all_chosen(positions, &independent_positions(code, &all)?)
}

/// The positions, and then all the others below `length`.
pub(crate) fn with_others_behind(positions: &[usize], length: usize) -> Vec<usize> {
    let mut is_listed = vec![false; length];
    for &position in positions {
        is_listed[position] = true;
    }

    let mut all = positions.to_vec();
    all.extend((0..length).filter(|&position| !is_listed[position]));
    all
}

/// Fails unless the positions are those that were chosen from them and the others behind them.
pub(crate) fn check_all_chosen(positions: &[usize], chosen: &[usize]) -> Result<()> {
    let Some(first_skipped) = (0..chosen.len()).find(|&i| positions[i] != chosen[i]) else {
        return Ok(());
    };
    let replacement = chosen.iter().find(|position| !positions.contains(position));
    Err(Error::Dependent {
        redundant: positions[first_skipped],
        replacement: *replacement.expect("a dependent set of k positions has a rank below k"),
    })
}

/// Fails unless there are as many distinct positions as the dimension.
pub(crate) fn check_shape(code: &Definition, positions: &[usize]) -> Result<()> {
    check_list(positions, code.dimension(), code.length())
}

/// [`check_shape`] for any code of this dimension and length.
pub(crate) fn check_list(positions: &[usize], dimension: usize, length: usize) -> Result<()> {
    let count = positions.len();
    if count != dimension {
        let fault = format!("has {count} positions, and the dimension is {dimension}");
        return Err(Error::Information(fault));
    }

    let last = length - 1;
    if let Some(position) = positions.iter().find(|&&position| position > last) {
        let fault = format!("has position {position}, and the last one is {last}");
        return Err(Error::Information(fault));
    }

    match positions.iter().duplicates().next() {
        Some(position) => Err(Error::Information(format!("has position {position} twice"))),
        None => Ok(()),
    }
}

/// Why a codeword of this code cannot be found by interpolation in its module, if it cannot.
pub(crate) fn obstacle_to_interpolation(code: &Definition) -> Result<Option<&'static str>> {
    if code.construction() != Construction::Evaluation {
        return Ok(Some("the code is not an evaluation code"));
    }
    if !code.multipliers().is_empty() {
        return Ok(Some("the code has multipliers"));
    }
    if code.designed_distance() <= 0 {
        return Ok(Some("the degree of G is not below the length"));
    }
    if code.module()?.index_of_p.is_some() {
        return Ok(Some(
            "the place at which the pole orders are taken is in the code",
        ));
    }
    Ok(None)
}

/// Those of the listed positions that are independent of the ones before them.
pub(crate) fn independent_positions(code: &Definition, positions: &[usize]) -> Result<Vec<usize>> {
    let indices = code.order().indices(positions);

    let chosen = match obstacle_to_interpolation(code)? {
        None => with_field!(code.field(), |k| by_kotters_update(code, &k, &indices)?),
        Some(_) => with_field!(code.field(), |k| by_elimination(code, &k, &indices)?),
    };
    Ok(code.order().positions(&chosen))
}

fn by_elimination<W: Word>(code: &Definition, k: &Gf<W>, indices: &[Index]) -> Result<Vec<Index>> {
    let columns = columns_at(&values_of_basis(code, k)?, indices);

    let mut pivots = columns.echelon().pivots().to_vec();
    pivots.sort_unstable();
    Ok(pivots.into_iter().map(|pivot| indices[pivot]).collect())
}

/// A function of L(G), known by its pole order at P and its value in each column.
struct Values<W> {
    pole_order: i64,
    values: Vec<Elem<W>>,
}

/// A place is independent exactly if some function of L(G) vanishes at the places before it and not
/// there. So this keeps generators of the functions that vanish so far, while they lie in L(G).
fn by_kotters_update<W: Word>(
    code: &Definition,
    k: &Gf<W>,
    indices: &[Index],
) -> Result<Vec<Index>> {
    let module = code.module()?;
    let columns = Columns::new(module);
    let fibres = columns.fibres(k);
    let values = columns.values_of_generators(k, &module.functions, &module.points)?;

    // While every generator lies in L(G), a whole fibre is independent, and multiplies each by
    // z - α. Whether a value is 0 elsewhere does not depend on that factor, so it is left out.
    let rank = module.rank();
    let fewest_multiples = module.message_counts()?.into_iter().min().unwrap_or(0);
    let is_a_fibre = |places: &&[Index]| is_one_fibre(&columns, &fibres, places);
    let leading = indices.chunks_exact(rank).take(fewest_multiples);
    let skipped = rank * leading.take_while(is_a_fibre).count();

    let mut generators = Vec::new();
    for (j, order) in module.pole_orders().iter().enumerate() {
        let pole_order = order + skipped as i64;
        if pole_order <= module.bound() {
            generators.push(Values {
                pole_order,
                values: values.row(j).to_vec(),
            });
        }
    }

    let mut chosen = indices[..skipped].to_vec();
    for &index in &indices[skipped..] {
        let column = columns.of(index);
        let nonzero = (0..generators.len()).filter(|&j| !k.is_zero(&generators[j].values[column]));
        let Some(lightest) = nonzero.min_by_key(|&j| generators[j].pole_order) else {
            continue;
        };
        chosen.push(index);

        // The lightest generator cancels the values of the others, and keeps their pole orders.
        let mut pivot = generators.swap_remove(lightest);
        for other in &mut generators {
            let ratio = k.div(&other.values[column], &pivot.values[column]);
            k.add_multiple(&mut other.values, &k.neg(&ratio), &pivot.values);
        }

        // Its own value is cancelled by a factor z - α.
        pivot.pole_order += rank as i64;
        if pivot.pole_order <= module.bound() {
            k.mul_slice(&mut pivot.values, &fibres.z_minus(fibres.z_at(column)));
            generators.push(pivot);
        }
    }
    Ok(chosen)
}

fn is_one_fibre<W: Word>(columns: &Columns, fibres: &Fibres<W>, places: &[Index]) -> bool {
    let fibre = |&index: &Index| fibres.fibre(columns.of(index));
    places.iter().map(fibre).all_equal()
}

#[cfg(test)]
mod tests {
    use super::{Index, MessageBasis, by_elimination, by_kotters_update};
    use crate::codes::definition::examples::hermitian;

    #[test]
    fn a_third_point_on_a_vertical_line_is_dependent() {
        // L(4·∞) is spanned by 1, x and y. The first three places have x = 0.
        let code = hermitian(3, 4, MessageBasis::Standard);
        let all: Vec<Index> = (0..27).map(Index).collect();
        let expected = [0, 1, 3].map(Index);

        assert_eq!(
            by_kotters_update(&code, code.field(), &all).unwrap(),
            expected
        );
        assert_eq!(by_elimination(&code, code.field(), &all).unwrap(), expected);
    }
}
