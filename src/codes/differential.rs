//! A differential code is an evaluation code with scaled positions.
//!
//! Let h be the product of x - α over the finite values α that x takes on the code's places, and
//! ω = dx / h. Then Ω(G - D) = L((ω) + D - G) · ω, and the residue of f·ω at a place of D is the
//! product of the leading coefficients that the divisors allow f and ω there.

use super::Result;
use fftower_algebra::{Elem, Field, ProductTree};
use fftower_towers::{Divisor, Expansion, Function, Place, Points};
use itertools::Itertools;

/// The divisor (ω) + D - G, and the leading coefficient of ω at each place of D.
pub(super) fn as_evaluation(divisor: &Divisor, points: &Points) -> Result<(Divisor, Vec<Elem>)> {
    let (curve, fibres) = (points.curve(), points.fibres());
    let (k, x) = (curve.field(), curve.x());
    let values = fibres.iter().filter_map(|(x, _)| x.value()).collect_vec();
    let tree = ProductTree::new(k, &values);
    let mut slopes = tree.evaluate(&tree.product().derivative()).into_iter();
    let mut equivalent = curve
        .canonical_divisor()?
        .add(&x.poles()?.times(values.len() as i64)?)?
        .sub(divisor)?;
    let (mut multipliers, mut corrections) = (Vec::with_capacity(points.len()), Vec::new());
    for (value, positions) in fibres {
        let slope = slopes.next().unwrap_or_else(|| k.one());
        if value.value().is_some() && positions.len() == curve.degree() {
            // The whole zero divisor of x - α is in D, and x - α is the uniformiser.
            multipliers.resize(positions.end, k.div(&k.one(), &slope));
            continue;
        }
        let (factor, exponent) = match value.value() {
            Some(alpha) => (x.sub(&Function::constant(curve, alpha))?, 1),
            None => (x.clone(), values.len() as u64),
        };
        if value.value().is_some() {
            corrections.extend(factor.zeros()?.times(-1)?.terms());
        }
        for place in positions.map(|position| points.place(position)) {
            let place: Place = place?;
            let series = place.expand(&factor, place.different_exponent()? as usize + 2)?;
            multipliers.push(k.div(
                &lead(&series.derivative()),
                &k.mul(&slope, &k.pow(&lead(&series), exponent)),
            ));
            corrections.push((place, 1));
        }
    }
    equivalent = equivalent.add(&Divisor::new(curve, corrections)?)?;
    Ok((equivalent, multipliers))
}

fn lead(series: &Expansion) -> Elem {
    series.coefficients()[0].coordinates()[0]
}
