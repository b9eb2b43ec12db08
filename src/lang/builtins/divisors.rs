//! The functions on divisors and their Riemann–Roch spaces.

use super::Parameter::{Optional, Required};
use super::{Builtin, Call, CurveClaim};
use crate::lang::Value;
use crate::lang::error::{At, Result, invalid};
use fftower_towers::{Claim, Divisor, Function};
use itertools::Itertools;

pub(super) const ALL: &[Builtin] = &[
    Builtin::reserved(
        "zeros",
        &[Optional("F"), Required("f")],
        "the divisor of zeros",
        |call| Ok(function_on_curve(call, "zeros")?.zeros()?.into()),
    ),
    Builtin::reserved(
        "poles",
        &[Optional("F"), Required("f")],
        "the divisor of poles",
        |call| Ok(function_on_curve(call, "poles")?.poles()?.into()),
    ),
    Builtin::reserved(
        "divisor",
        &[Optional("F"), Required("f")],
        "the principal divisor",
        |call| Ok(function_on_curve(call, "divisor")?.divisor()?.into()),
    ),
    Builtin::reserved(
        "different",
        &[Required("F")],
        "the different over K(x)",
        |call| Ok(call.curve(0)?.different()?.into()),
    ),
    Builtin::reserved("canonical", &[Required("F")], "the divisor of dx", |call| {
        Ok(call.curve(0)?.canonical_divisor()?.into())
    }),
    Builtin::reserved(
        "support",
        &[Required("G")],
        "the places of a divisor",
        |call| Ok(call.divisor(0)?.support()?.into_iter().collect()),
    ),
    Builtin::reserved(
        "conorm",
        &[Required("F"), Required("G")],
        "a divisor of a subfield, moved up to F",
        conorm,
    ),
    Builtin::reserved("dim", &[Required("G")], "the dimension of L(G)", |call| {
        Ok(call.divisor(0)?.dimension()?.into())
    })
    .proved_by(|call| about_divisor(call, Claim::Dimension)),
    Builtin::reserved(
        "basis",
        &[Required("G")],
        "the standard basis of L(G)",
        |call| Ok(call.divisor(0)?.basis()?.functions()?.into_iter().collect()),
    )
    .proved_by(|call| about_divisor(call, Claim::Basis)),
    Builtin::reserved(
        "is_principal",
        &[Required("G")],
        "whether G is the divisor of a function",
        |call| Ok(call.divisor(0)?.is_principal()?.into()),
    )
    .proved_by(|call| about_divisor(call, Claim::IsPrincipal)),
];

fn about_divisor(call: &mut Call, claim: fn(Divisor) -> Claim) -> Result<CurveClaim> {
    let divisor = call.divisor(0)?;
    Ok(CurveClaim {
        curve: divisor.curve().clone(),
        claim: claim(divisor),
    })
}

/// The f of `divisor(F, f)`, on F. The curve may be left out where only one that has a name holds
/// f.
fn function_on_curve(call: &mut Call, builtin: &str) -> Result<Function> {
    if call.has(1) {
        call.curve(0)?;
        return call.function(1);
    }

    let span = call.span_of(0);
    let Value::Function(f) = call.value(0)? else {
        return invalid(format!(
            "write {builtin}(F, f), for a curve F and a function f"
        ))
        .at(span);
    };

    let curves = call.interpreter.named_curves()?;
    let graph = &call.interpreter.graph;
    let holders = curves
        .iter()
        .filter(|curve| graph.join(f.curve(), curve).as_ref() == Some(curve))
        .collect_vec();

    match holders[..] {
        [] => Ok(f),
        [curve] => Ok(graph.lift(&f, curve)?),
        _ => {
            let quoted = call.interpreter.quote(span);
            let spellings = holders
                .iter()
                .filter_map(|curve| call.interpreter.name_of(curve))
                .map(|name| format!("`{builtin}({name}, {quoted})`"))
                .join(" or ");
            invalid(format!(
                "this function lies on several curves; write {spellings}"
            ))
            .at(span)
        }
    }
}

fn conorm(call: &mut Call) -> Result<Value> {
    // The divisor comes first, since its names are those of the subfield.
    let divisor = call.divisor(1)?;
    let curve = call.curve(0)?;
    Ok(call.interpreter.graph.conorm(&divisor, &curve)?.into())
}
