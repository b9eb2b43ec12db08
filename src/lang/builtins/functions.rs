//! The functions on the elements of a function field, and on their values.

use super::Parameter::{Optional, Required};
use super::{Builtin, Call, CurveClaim};
use crate::lang::error::{At, Result, invalid};
use crate::lang::{Value, WarningKind};
use fftower_algebra::Field;
use fftower_towers::{Claim, Curve, Function, Residue, ResidueField};

pub(super) const ALL: &[Builtin] = &[
    Builtin::reserved(
        "valuation",
        &[Required("f"), Required("P")],
        "the order of a function at a place, or the multiplicity of the place in a divisor",
        valuation,
    )
    .proved_by(claim_valuation),
    Builtin::reserved(
        "expand",
        &[Required("f"), Required("P"), Required("n")],
        "n terms of the series in the uniformiser t",
        expand,
    ),
    Builtin::new(
        "uniformiser",
        &[Required("P")],
        "the t of `expand` as a function, or else one with the series t + O(t^2)",
        |call| Ok(call.place(0)?.uniformiser()?.into()),
    ),
    Builtin::reserved(
        "value",
        &[Required("f"), Required("P")],
        "the value, in the residue field; also written `f(P)`",
        value,
    ),
    Builtin::reserved(
        "residue",
        &[Required("f"), Required("P")],
        "the residue of f dx, in the residue field",
        residue,
    ),
    Builtin::new(
        "coordinates",
        &[Required("c")],
        "an element of a residue field, as a list over K",
        |call| call.read(0, coordinates),
    ),
    Builtin::reserved(
        "lift",
        &[Required("F"), Required("f")],
        "a function of a subfield, as a function on F",
        lift,
    ),
    Builtin::reserved(
        "derivative",
        &[Required("f")],
        "the derivative by x",
        |call| Ok(call.function(0)?.derivative()?.into()),
    ),
    Builtin::reserved(
        "norm",
        &[Required("f"), Optional("E")],
        "the norm of a function or a divisor down to the curve E, by default K(x); or of a residue \
         down to K",
        norm,
    ),
    Builtin::reserved(
        "trace",
        &[Required("f"), Optional("E")],
        "the trace of a function down to E, by default K(x); or of a residue down to K",
        trace,
    ),
    Builtin::reserved(
        "minimal_polynomial",
        &[Required("f"), Optional("E")],
        "its coefficients over E, by default K(x), from the constant term up",
        minimal_polynomial,
    ),
];

// In these four the place is read first, so that the names in f are those of its curve.

fn valuation(call: &mut Call) -> Result<Value> {
    let place = call.place(1)?;
    let value = call.value(0)?;

    if let Value::Divisor(divisor) = &value
        && divisor.curve() == place.curve()
    {
        return Ok(divisor.multiplicity(&place).into());
    }

    let span = call.span_of(0);
    let f = call.as_function(value).at(span)?;
    Ok(place.valuation(&f).at(span)?.into())
}

fn claim_valuation(call: &mut Call) -> Result<CurveClaim> {
    let place = call.place(1)?;
    let value = call.value(0)?;

    let span = call.span_of(0);
    if value.as_divisor().is_some() {
        let reason = "a certificate proves the valuation of a function; \
                      a divisor is given by its multiplicities";
        return invalid(reason).at(span);
    }
    Ok(CurveClaim {
        curve: place.curve().clone(),
        claim: Claim::Valuation(call.as_function(value).at(span)?, place),
    })
}

fn expand(call: &mut Call) -> Result<Value> {
    let place = call.place(1)?;
    let f = call.function(0)?;
    Ok(Value::Series(place.expand(&f, call.count(2)?)?))
}

fn value(call: &mut Call) -> Result<Value> {
    let place = call.place(1)?;
    let f = call.function(0)?;
    Ok(Value::residue(place.residue_field(), place.value(&f)?))
}

fn residue(call: &mut Call) -> Result<Value> {
    let place = call.place(1)?;
    let f = call.function(0)?;
    Ok(Value::residue(place.residue_field(), place.residue(&f)?))
}

fn lift(call: &mut Call) -> Result<Value> {
    let curve = call.curve(0)?;
    let refusal = match call.function(1) {
        Ok(f) => return Ok(f.into()),
        Err(refusal) => refusal,
    };

    // A formula with constants from a smaller field needs the variables over that field.
    let mut lower = curve.clone();
    while let Some(next) = call.interpreter.graph.before_extending_constants(&lower) {
        lower = next.clone();
        let value = call
            .interpreter
            .value_within(Some(&lower), call.positional[1]);
        if let Ok(f) = value.and_then(|value| call.interpreter.function_on(&lower, &value)) {
            return Ok(call.interpreter.graph.lift(&f, &curve)?.into());
        }
    }
    Err(refusal)
}

fn coordinates(value: &Value) -> Result<Value> {
    let (field, residue) = match value {
        Value::Residue(field, residue) => (field, residue),
        Value::Element(..) => return Ok([value.clone()].into_iter().collect()),
        _ => return value.mismatch("an element of a residue field"),
    };

    let k = *field.base();
    let mut coordinates = residue.coordinates().to_vec();
    coordinates.resize(field.degree(), k.zero());
    Ok(coordinates
        .into_iter()
        .map(|c| Value::Element(k, c))
        .collect())
}

fn norm(call: &mut Call) -> Result<Value> {
    let value = call.value(0)?;

    if let Some(divisor) = value.as_divisor() {
        let subfield = subfield(call, divisor.curve())?;
        return Ok(call.interpreter.graph.norm(&divisor, &subfield)?.into());
    }
    if let Value::Residue(field, residue) = &value {
        return down_to_constants(call, field, residue, ResidueField::mul);
    }

    let f = call.as_function(value).at(call.span_of(0))?;
    let subfield = proper_subfield(call, &f, "norm")?;
    Ok(f.norm(&subfield)?.into())
}

fn trace(call: &mut Call) -> Result<Value> {
    let value = call.value(0)?;

    if let Value::Residue(field, residue) = &value {
        return down_to_constants(call, field, residue, ResidueField::add);
    }

    let f = call.as_function(value).at(call.span_of(0))?;
    let subfield = proper_subfield(call, &f, "trace")?;
    Ok(f.trace(&subfield)?.into())
}

fn minimal_polynomial(call: &mut Call) -> Result<Value> {
    let f = call.function(0)?;
    let subfield = subfield(call, f.curve())?;
    Ok(f.minimal_polynomial(&subfield)?.into_iter().collect())
}

/// The second argument, or else the K(x) under a curve.
fn subfield(call: &mut Call, curve: &Curve) -> Result<Curve> {
    if call.has(1) {
        call.curve(1)
    } else {
        Ok(curve.levels()[0].clone())
    }
}

/// [`subfield`], with a warning if f lies in it: `norm(x)` is x, however high the tower above.
fn proper_subfield(call: &mut Call, f: &Function, builtin: &str) -> Result<Curve> {
    let subfield = subfield(call, f.curve())?;

    if subfield == *f.curve() {
        let quoted = call.interpreter.quote(call.span_of(0));
        let message = format!(
            "`{quoted}` lies in the lower field, so it is its own {builtin}; write `{quoted}` for \
             that, or `{builtin}(lift(F, {quoted}))` for its {builtin} from a curve F above"
        );
        let span = call.span;
        call.interpreter
            .warn(WarningKind::WhichExtension, message, span);
    }
    Ok(subfield)
}

/// The sum or the product of the conjugates r, r^q, r^(q²), … of a residue.
fn down_to_constants(
    call: &mut Call,
    field: &ResidueField,
    residue: &Residue,
    combine: fn(&ResidueField, &Residue, &Residue) -> Residue,
) -> Result<Value> {
    let k = field.base();
    if call.has(1) && !matches!(call.value(1), Ok(Value::Field(other)) if other == *k) {
        let message = format!(
            "a residue always goes down to the constant field {k}, so this argument is not used; \
             leave it out"
        );
        let span = call.span_of(1);
        call.interpreter
            .warn(WarningKind::WhichExtension, message, span);
    }

    let mut conjugate = residue.clone();
    let mut result = residue.clone();
    for _ in 1..field.degree() {
        conjugate = field.pow(&conjugate, k.order());
        result = combine(field, &result, &conjugate);
    }

    let constant = result
        .in_base()
        .expect("Frobenius fixes it, so it lies in K");
    Ok(Value::Element(*k, *constant))
}
