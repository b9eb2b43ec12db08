//! What a tower must be like to carry a shifted code, and which of its places the code uses.

use crate::codes::definition::places::finite_coordinates;
use crate::codes::error::{Error, Result};
use fftower_algebra::{Elem, Field, Gf, MPoly, Monomial};
use fftower_towers::{Coordinate, Curve, Points};
use itertools::Itertools;

pub(super) fn refuse<T>(reason: impl Into<String>) -> Result<T> {
    Err(Error::inapplicable("shifted", reason))
}

/// Fails unless the tower is recursive, and has one pole of x that all its variables share.
pub(super) fn check_tower(curve: &Curve) -> Result<()> {
    let equations = curve.equations();
    for (shift, equation) in equations.iter().enumerate() {
        if monic(equation) != monic(&shifted(equations[0], shift)) {
            let variable = &curve.names()[shift + 1];
            return refuse(format!(
                "the equation of `{variable}` is not that of the first step with its variables renamed"
            ));
        }
    }

    if !has_common_pole(curve)? {
        return refuse("infinity must be totally ramified, and a pole of every variable");
    }
    Ok(())
}

/// The polynomial with each x_i renamed to x_(i+shift).
fn shifted(polynomial: &MPoly<Gf>, shift: usize) -> MPoly<Gf> {
    polynomial.map_terms(|monomial, c| {
        let mut exponents = vec![0; shift];
        exponents.extend_from_slice(monomial.exponents());
        (Monomial::new(exponents), *c)
    })
}

fn monic(polynomial: &MPoly<Gf>) -> Option<MPoly<Gf>> {
    let (_, lead) = polynomial.terms().last()?;
    Some(polynomial.scaled(&polynomial.field().inv(lead)?))
}

fn has_common_pole(curve: &Curve) -> Result<bool> {
    let Some(pole) = curve.total_pole()? else {
        return Ok(false);
    };
    let variables = curve.variables();
    Ok(variables
        .iter()
        .all(|x| pole.valuation(x).is_ok_and(|valuation| valuation < 0)))
}

/// A value of x_0 that splits in the first step, with the values of x_1 over it.
struct Splitting {
    value: Elem,
    successors: Vec<Elem>,
}

/// The largest set of values of x that split in one step into values of the same set, in rising
/// order. They split in the whole tower, and a place over them is made of places of the blocks.
pub(super) fn values_that_always_split(first_level: &Curve) -> Result<Vec<Elem>> {
    let split: Vec<_> = first_level.split_places()?.iter().collect();
    let mut splittings: Vec<_> = split
        .chunks(first_level.degree())
        .filter_map(splitting)
        .collect();

    // Drop the values that lead out of the set, until none does.
    let values = loop {
        let values: Vec<Elem> = splittings.iter().map(|splitting| splitting.value).collect();
        let is_inside = |value: &Elem| values.binary_search(value).is_ok();
        splittings.retain(|splitting| splitting.successors.iter().all(is_inside));
        if splittings.len() == values.len() {
            break values;
        }
    };

    match values.first() {
        None => refuse("no value of x splits completely at every level"),
        Some(least) if first_level.field().is_zero(least) => {
            refuse("x must not vanish at a place that splits completely at every level")
        }
        Some(_) => Ok(values),
    }
}

/// The splitting of one fibre, if its places have finite and distinct coordinates.
fn splitting(fibre: &[Vec<Coordinate>]) -> Option<Splitting> {
    let mut successors = Vec::new();
    for point in fibre {
        successors.push(point[1].value()?);
    }

    let value = finite_coordinates(&fibre[0])[0];
    successors
        .iter()
        .all_unique()
        .then_some(Splitting { value, successors })
}

/// The places of a level over those values of x.
pub(super) fn places_over(level: &Curve, values: &[Elem]) -> Result<Points> {
    let split = level.split_places()?;

    let mut is_kept = Vec::new();
    for (x, _) in split.fibres() {
        is_kept.push(x.value().is_some_and(|x| values.binary_search(&x).is_ok()));
    }
    Ok(split.filter(|index| is_kept[index / level.degree()]))
}
