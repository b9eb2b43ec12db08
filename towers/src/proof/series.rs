//! Places as a certificate stores them: truncated series, with symbols for their coefficients.

use crate::{Curve, Place, Prime, Residue, Result};
use fftower_algebra::Gf;
use fftower_checker as checker;

/// The places over a prime, each to `effort` terms for each unit of its ramification index.
pub(super) fn fibre_as_series(
    curve: &Curve,
    prime: &Prime,
    places: &[Place],
    effort: usize,
) -> Result<checker::Fibre> {
    let places = places.iter().map(|place| place_as_series(place, effort));
    Ok(checker::Fibre {
        prime: prime.format(&curve.names()[0]),
        places: places.collect::<Result<_>>()?,
    })
}

fn place_as_series(place: &Place, effort: usize) -> Result<checker::Place> {
    let k = place.curve().field();
    let e = place.ramification_index();

    let mut residue = Vec::new();
    for modulus in place.residue_field().moduli() {
        residue.push(symbols(k, modulus.coefficients(), modulus.field().degree()));
    }

    let mut series = Vec::new();
    for variable in 0..=place.curve().height() {
        let expansion = place.branch().variable(variable, effort * e + 1)?;
        series.push(checker::Series {
            start: expansion.valuation().unwrap_or(0),
            terms: symbols(k, expansion.coefficients(), place.degree()),
        });
    }

    // The checker takes its precision from the longest series. If all of them end early, as they
    // may on a rational curve, zeros ask for it.
    let least = effort / 2 * e * place.degree();
    if series.iter().all(|series| series.terms.len() < least) {
        series[0].terms.resize(least, 0);
    }

    Ok(checker::Place {
        e,
        f: place.degree() / place.prime().degree(),
        residue,
        series,
    })
}

/// The coordinates over K of some elements of a field of this degree, one after another.
pub(super) fn symbols(k: &Gf, elements: &[Residue], degree: usize) -> Vec<u64> {
    let mut symbols = Vec::with_capacity(elements.len() * degree);
    for element in elements {
        let end = symbols.len() + degree;
        symbols.extend(element.coordinates().iter().map(|&c| k.symbol(c)));
        symbols.resize(end, 0);
    }
    symbols
}
