//! Deciding a step of any form, by looking for the conjugates of its variable y.
//!
//! The step is Galois exactly if all the roots of its equation lie in the upper field. At a place
//! where the equation has simple roots, Hensel's lemma lifts them to series. A conjugate has as
//! many poles as y, so it is [read back](crate::automorphism::Fractions) from its series if it
//! exists. Only the roots outside the orbit of the automorphisms found so far are tried.

use super::{NamedGroup, Verdict};
use crate::automorphism::{Listing, Shapes};
use crate::local::Step;
use crate::{Curve, Expansion, Place, Residue, ResidueField, Result};
use fftower_algebra::{Poly, SeriesPoly};
use itertools::Itertools;

pub(super) fn decide(curve: &Curve) -> Result<Verdict> {
    let (_, step) = curve.step().expect("the curve has a step");
    let place = place_with_simple_roots(curve, step)?;
    let shapes = Shapes::new(&place, curve)?;
    let terms = shapes.terms();
    let not_galois = || {
        Verdict::NotGalois(format!(
            "a conjugate of {} lies outside the field",
            curve.names()[step.variable]
        ))
    };

    let roots = equation_at(&place, step, terms)?.roots(terms);
    let roots = roots.expect("the coefficients have no pole");
    if roots.len() < step.degree() {
        return Ok(not_galois());
    }

    let lower = &curve.variables()[..step.variable];
    let lower: Vec<Expansion> = lower.iter().map(|f| place.expand(f, terms)).try_collect()?;

    let mut generators = Vec::new();
    let mut listing = Listing::new(&shapes, &generators)?;
    let mut reached = values_of_orbit(&listing, step, &place)?;
    for root in roots {
        if reached.contains(&root.coefficient(0)) {
            continue;
        }
        let Some(map) = shapes.map_with(&[lower.as_slice(), &[root]].concat())? else {
            return Ok(not_galois());
        };

        generators.push(map);
        listing = Listing::new(&shapes, &generators)?;
        reached = values_of_orbit(&listing, step, &place)?;
    }

    let table = listing.elements()?.table();
    Ok(Verdict::General(NamedGroup {
        name: table.name(),
        prime_degrees: table.prime_indices(),
    }))
}

/// The values at the place of the images of y. They tell the roots apart.
fn values_of_orbit(listing: &Listing, step: &Step, place: &Place) -> Result<Vec<Option<Residue>>> {
    let orbit = listing.orbit(step.variable)?;
    let table = orbit.fractions.table_at(place, 1)?;
    Ok(orbit
        .members
        .iter()
        .map(|member| table.quotient(member).coefficient(0))
        .collect())
}

fn place_with_simple_roots(curve: &Curve, step: &Step) -> Result<Place> {
    for place in curve.places_by_degree() {
        let place = place?;
        let equation = equation_at(&place, step, 1)?;
        if equation
            .coefficients()
            .iter()
            .any(|c| c.valuation_bound() < 0)
        {
            continue;
        }

        let values = equation
            .coefficients()
            .iter()
            .flat_map(|c| c.coefficient(0));
        let reduction = Poly::new(place.residue_field(), values.collect());
        if reduction.degree() == Some(step.degree()) && reduction.is_separable() {
            return Ok(place);
        }
    }
    unreachable!("the places never end, and the equation is separable")
}

/// The equation, with its coefficients known up to t^precision.
fn equation_at(place: &Place, step: &Step, precision: usize) -> Result<SeriesPoly<ResidueField>> {
    place.curve().budget().with_terms(precision, |terms| {
        let equation = place.branch().specialise(step, terms)?;
        let is_known = equation
            .coefficients()
            .iter()
            .all(|c| c.precision() >= precision as i64);
        Ok(is_known.then_some(equation))
    })
}
