//! The functions that find places, or ask about one.

use super::Parameter::{Conditions, Named, Optional, Required};
use super::words::seeded;
use super::{Builtin, Call, CurveClaim};
use crate::lang::Value;
use crate::lang::error::{At, Result, invalid};
use crate::lang::syntax::{Expr, Node, Operator};
use fftower_algebra::{Elem, Field};
use fftower_towers::{Claim, Curve, Function, Splitting};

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
        "the Weierstrass gaps at a rational place",
        |call| Ok(call.place(0)?.semigroup()?.gaps().into_iter().collect()),
    )
    .proved_by(claim_gaps),
    Builtin::reserved(
        "semigroup",
        &[Required("P")],
        "the Weierstrass semigroup, listed by its minimal generators; `in` asks for any member",
        |call| Ok(Value::semigroup(call.place(0)?.semigroup()?)),
    ),
    Builtin::reserved(
        "presentation",
        &[Required("P")],
        "generators X1, X2, … and relations of the ring of functions with no pole but P",
        presentation,
    ),
];

/// A function, and its value at the place that is sought. `None` stands for a pole.
type Condition = (Function, Option<Elem>);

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

/// `place(F, x = 2, y = 4)`, `place(F, 2, 4)`, or `place(F, x^2 + 2 == 0, y == x + 1)`.
fn place(call: &mut Call) -> Result<Value> {
    let curve = call.curve(0)?;
    let unnamed = call.positional[1..].to_vec();
    let mut conditions = Vec::new();

    for (name, value) in call.named.clone() {
        let variable = variable_called(&curve, &name).at(value.span)?;
        conditions.push(condition(call, &curve, variable, value)?);
    }

    let are_coordinates = call.named.is_empty()
        && unnamed.len() == curve.names().len()
        && unnamed.iter().all(|expr| expr.sides().is_none());
    if are_coordinates {
        for (variable, value) in curve.variables().into_iter().zip(unnamed) {
            conditions.push(condition(call, &curve, variable, value)?);
        }
    } else {
        for equation in unnamed {
            conditions.push(equation_as_condition(call, &curve, equation)?);
        }
    }

    Ok(curve.place(&conditions)?.into())
}

/// `x1` and `x[1]` stand for each other where the curve has only one of them.
fn variable_called(curve: &Curve, name: &str) -> Result<Function> {
    let names = curve.names();
    let plain = |name: &str| name.replace(['[', ']'], "");

    let exact = names.iter().position(|other| other == name);
    match exact.or_else(|| names.iter().position(|other| plain(other) == plain(name))) {
        Some(index) => Ok(curve.variables().swap_remove(index)),
        None => invalid(format!(
            "`{name}` is no variable of this curve; it has {}",
            names.join(", ")
        )),
    }
}

fn equation_as_condition(call: &mut Call, curve: &Curve, equation: &Expr) -> Result<Condition> {
    let Some((left, right)) = equation.sides() else {
        let example: Vec<String> = curve.names().iter().map(|x| format!("{x} = …")).collect();
        let message = format!(
            "expected a variable = a value, or a function == a value; write place(F, {}), \
             or one value for each variable",
            example.join(", ")
        );
        return invalid(message).at(equation.span);
    };

    let left_side = call.evaluate(left)?;
    let function = call.as_function(left_side).at(left.span)?;
    condition(call, curve, function, right)
}

/// That a function has a pole, takes a constant value, or agrees with another function.
fn condition(call: &mut Call, curve: &Curve, f: Function, expr: &Expr) -> Result<Condition> {
    let k = curve.field();
    if matches!(&expr.node, Node::Name(name) if name.base == "infinity") {
        return Ok((f, None));
    }

    let value = call.evaluate(expr)?;
    if let Value::Function(_) = value {
        let other = call.as_function(value).at(expr.span)?.into();
        let difference = call
            .interpreter
            .operate(Operator::Subtract, &f.into(), &other)?;
        return Ok((difference.function(curve)?, Some(k.zero())));
    }

    call.interpreter.warn_if_symbol(k, &value, expr.span);
    Ok((f, Some(value.element(k).at(expr.span)?)))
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

fn claim_gaps(call: &mut Call) -> Result<CurveClaim> {
    let place = call.place(0)?;
    Ok(CurveClaim {
        curve: place.curve().clone(),
        claim: Claim::Gaps(place),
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
