//! The functions that find places, or ask about one.

use super::Parameter::{Conditions, Named, Optional, Required};
use super::place::place;
use super::words::seeded;
use super::{Builtin, Call, CurveClaim};
use crate::lang::Value;
use crate::lang::error::{At, Result};
use fftower_towers::{Claim, Place, Splitting};

pub(super) const ALL: &[Builtin] = &[
    Builtin::reserved(
        "places",
        &[Required("F"), Optional("d")],
        "the places of degree d, by default 1",
        places,
    ),
    Builtin::reserved(
        "place",
        &[Required("F"), Conditions],
        "the one place with these values of its variables; `infinity` stands for a pole",
        place,
    ),
    Builtin::reserved("infinity", &[Required("F")], "the one pole of x", |call| {
        Ok(call.curve(0)?.infinity()?.into())
    }),
    Builtin::new(
        "random_place",
        &[Required("F"), Optional("d"), Named("seed")],
        "a uniform place of degree d, by default 1",
        random_place,
    ),
    Builtin::reserved(
        "split",
        &[Required("F")],
        "the rational places over the finite places of K(x) that split completely",
        |call| Ok(call.curve(0)?.split_places()?.into()),
    ),
    Builtin::reserved(
        "splitting",
        &[Required("F"), Required("u")],
        "e, f and the different exponent d of each place over the zero of u, which is 1/x or \
         irreducible in x",
        splitting,
    )
    .proved_by(claim_splitting),
    Builtin::reserved(
        "places_over",
        &[Required("F"), Required("u")],
        "the places over the zero of u",
        places_over,
    ),
    Builtin::reserved(
        "gaps",
        &[Required("P")],
        "the Weierstrass gaps at a rational place; for a curve, the generic gaps",
        gaps,
    )
    .proved_by(|call| about_place(call, Claim::Gaps)),
    Builtin::reserved(
        "semigroup",
        &[Required("P")],
        "the Weierstrass semigroup, listed by its minimal generators; `in` asks for any member",
        |call| Ok(Value::semigroup(call.place(0)?.semigroup()?)),
    )
    .proved_by(|call| about_place(call, Claim::Semigroup)),
    Builtin::reserved(
        "presentation",
        &[Required("P")],
        "generators X1, X2, … and relations of the ring of functions with no pole but P",
        presentation,
    ),
];

fn places(call: &mut Call) -> Result<Value> {
    let curve = call.curve(0)?;
    match call.degree(1)? {
        1 => Ok(curve.rational_places()?.into()),
        degree => Ok(curve.places(degree)?.into_iter().collect()),
    }
}

fn random_place(call: &mut Call) -> Result<Value> {
    let curve = call.curve(0)?;
    let degree = call.degree(1)?;
    Ok(curve.random_place(degree, &mut seeded(call)?)?.into())
}

fn splitting(call: &mut Call) -> Result<Value> {
    let curve = call.curve(0)?;
    let splitting = curve.splitting(&call.prime(1)?)?;
    Ok(splitting.iter().map(splitting_record).collect())
}

fn splitting_record(splitting: &Splitting) -> Value {
    Value::Record(vec![
        ("e", splitting.e.into()),
        ("f", splitting.f.into()),
        ("d", splitting.d.into()),
    ])
}

fn claim_splitting(call: &mut Call) -> Result<CurveClaim> {
    let curve = call.curve(0)?;
    let claim = Claim::Splitting(call.prime(1)?);
    Ok(CurveClaim { curve, claim })
}

fn places_over(call: &mut Call) -> Result<Value> {
    let curve = call.curve(0)?;
    Ok(curve.places_over(&call.prime(1)?)?.into_iter().collect())
}

fn gaps(call: &mut Call) -> Result<Value> {
    let gaps = match call.value(0)? {
        Value::Curve(curve) => curve.generic_gaps()?,
        other => other.place().at(call.span_of(0))?.semigroup()?.gaps(),
    };
    Ok(gaps.into_iter().collect())
}

fn about_place(call: &mut Call, claim: fn(Place) -> Claim) -> Result<CurveClaim> {
    let place = call.place(0)?;
    Ok(CurveClaim {
        curve: place.curve().clone(),
        claim: claim(place),
    })
}

fn presentation(call: &mut Call) -> Result<Value> {
    let ring = call.place(0)?.presentation().at(call.span_of(0))?;

    let names: Vec<String> = (1..=ring.orders.len()).map(|i| format!("X{i}")).collect();
    let relations =
        Value::polynomials(ring.relations.polynomials(), &names, ring.relations.order());

    Ok(Value::Record(vec![
        ("generators", ring.generators.into_iter().collect()),
        ("orders", ring.orders.into_iter().collect()),
        ("relations", relations),
    ]))
}
