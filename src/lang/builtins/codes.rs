//! The functions that make codes, or give their parameters.

use super::Parameter::{self, Named, Optional, Required};
use super::words::symbols;
use super::{Builtin, Call, code_claims};
use crate::codes::{Code, CodeOptions, MessageBasis};
use crate::lang::error::{At, Result, invalid};
use crate::lang::syntax::Expr;
use crate::lang::{Value, WarningKind};
use fftower_algebra::Gf;
use fftower_towers::{Curve, Place, Points};

const DIVISOR_AND_OPTIONS: &[Parameter] = &[
    Required("G"),
    Named("places"),
    Named("order"),
    Named("basis"),
    Named("information"),
    Named("multipliers"),
];

pub(super) const ALL: &[Builtin] = &[
    Builtin::reserved(
        "evaluation",
        DIVISOR_AND_OPTIONS,
        "the code of the values of L(G), or of a list of functions",
        evaluation,
    ),
    Builtin::reserved(
        "differential",
        DIVISOR_AND_OPTIONS,
        "the dual of that code",
        differential,
    ),
    Builtin::reserved(
        "shifted",
        &[
            Required("F"),
            Named("k"),
            Named("dimension"),
            Named("places"),
            Named("order"),
            Named("basis"),
            Named("information"),
        ],
        "the code of products of k shifted functions, on a recursive tower",
        shifted,
    ),
    Builtin::reserved(
        "systematic_subcode",
        &[Required("C")],
        "the subcode of a shifted code that is systematic and keeps the fast encoder",
        |call| Ok(call.code(0)?.systematic_subcode()?.into()),
    ),
    Builtin::reserved(
        "length",
        &[Required("X")],
        "the length of a code, or the number of entries of a list",
        |call| call.read(0, length),
    )
    .proved_by(code_claims::length),
    Builtin::reserved(
        "dimension",
        &[Required("C")],
        "the dimension of a code",
        |call| Ok(call.code(0)?.dimension().into()),
    )
    .proved_by(code_claims::dimension),
    Builtin::reserved(
        "designed_distance",
        &[Required("C")],
        "Goppa's bound on the minimum distance",
        |call| Ok(call.code(0)?.designed_distance().into()),
    )
    .proved_by(code_claims::designed_distance),
    Builtin::reserved(
        "order_bound",
        &[Required("C")],
        "the order bound on the minimum distance",
        |call| Ok(call.code(0)?.order_bound()?.into()),
    )
    .proved_by(code_claims::order_bound),
    Builtin::reserved(
        "gs_radius",
        &[Required("C"), Required("s"), Required("l")],
        "the errors that Guruswami-Sudan is sure to correct; -1 if not even 0",
        guruswami_sudan_radius,
    ),
    Builtin::reserved(
        "power_radius",
        &[Required("C"), Required("l"), Optional("s")],
        "the errors that Power decoding is expected to correct",
        power_radius,
    ),
    Builtin::reserved(
        "beats_gv",
        &[Required("C")],
        "whether the parameters are beyond the Gilbert-Varshamov bound",
        |call| Ok(call.code(0)?.beats_gilbert_varshamov()?.into()),
    )
    .proved_by(code_claims::beats_gv),
    Builtin::reserved(
        "information_set",
        &[Required("C")],
        "the positions at which a systematic code holds its message",
        information_set,
    ),
    Builtin::reserved(
        "ideal",
        &[Required("C")],
        "the reduced Groebner basis of the polynomials that vanish at the code's points",
        ideal,
    ),
];

/// The order of a code's positions.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Order {
    /// That of the list.
    Given,
    /// The standard order of places.
    Sorted,
}

fn evaluation(call: &mut Call) -> Result<Value> {
    let first = call.value(0)?;
    if let Value::List(_) = first {
        return of_functions(call, &first);
    }

    let divisor = first.divisor().at(call.span_of(0))?;
    let options = options(call, divisor.curve())?;
    Ok(Code::evaluation(&divisor, options)?.into())
}

fn of_functions(call: &mut Call, list: &Value) -> Result<Value> {
    let span = call.span_of(0);
    let curve = curve_of_functions(call, list)?;

    // The names in the list mean the variables of that curve.
    let list = call
        .interpreter
        .value_within(Some(&curve), call.positional[0])?;
    let mut functions = Vec::new();
    for member in list.members(&call.interpreter.budget)? {
        functions.push(call.interpreter.function_on(&curve, &member).at(span)?);
    }

    let options = options(call, &curve)?;
    Ok(Code::of_functions(&curve, &functions, options)?.into())
}

/// The curve of the places if they are given, and else the last declared one that has the
/// functions. Failing that, it is the curve of one of them.
fn curve_of_functions(call: &mut Call, list: &Value) -> Result<Curve> {
    if let Some(places) = call.named("places") {
        let first = match call.evaluate(places)? {
            Value::Points(points) => return Ok(points.curve().clone()),
            value if value.as_divisor().is_some() => Some(value),
            list => list
                .members(&call.interpreter.budget)
                .at(places.span)?
                .pop(),
        };
        let first = first.ok_or(crate::codes::Error::NoPlaces)?;
        return Ok(first.divisor().at(places.span)?.curve().clone());
    }

    let members = list.members(&call.interpreter.budget)?;
    let declared = call.interpreter.named_curves()?.into_iter().rev();
    let their_own = members.iter().filter_map(|member| match member {
        Value::Function(f) => Some(f.curve().clone()),
        _ => None,
    });
    for curve in declared.chain(their_own) {
        let lies_on_it = |member| call.interpreter.function_on(&curve, member).is_ok();
        if members.iter().all(lies_on_it) {
            return Ok(curve);
        }
    }
    invalid("expected a divisor, or a list of functions on one declared curve").at(call.span_of(0))
}

fn differential(call: &mut Call) -> Result<Value> {
    let divisor = call.divisor(0)?;
    let options = options(call, divisor.curve())?;
    Ok(Code::differential(&divisor, options)?.into())
}

fn shifted(call: &mut Call) -> Result<Value> {
    let curve = call.curve(0)?;
    let factors = call.option("k", Value::small)?.unwrap_or(2);
    let Some(dimension) = call.option("dimension", Value::small)? else {
        return invalid("a shifted code needs `dimension = …`");
    };

    let options = options(call, &curve)?;
    Ok(Code::shifted(&curve, factors, dimension, options)?.into())
}

/// The basis and the multipliers.
pub(super) fn options_without_places(call: &mut Call, field: &Gf) -> Result<CodeOptions> {
    let options = CodeOptions::default().with_basis(message_basis(call)?);
    let Some(expr) = call.named("multipliers") else {
        return Ok(options);
    };

    let list = call.evaluate(expr)?;
    Ok(options.with_multipliers(symbols(call, field, list, expr.span)?))
}

pub(super) fn options(call: &mut Call, curve: &Curve) -> Result<CodeOptions> {
    let options = options_without_places(call, curve.field())?;
    let order = call.choice(
        "order",
        &[("given", Order::Given), ("sorted", Order::Sorted)],
    )?;

    match call.named("places") {
        Some(places) => with_places(call, options, curve, places, order).at(places.span),
        None if order == Some(Order::Given) => {
            invalid("`order = given` needs a list: add `places = […]`")
        }
        None => Ok(options),
    }
}

fn message_basis(call: &mut Call) -> Result<MessageBasis> {
    let bases = [
        ("standard", MessageBasis::Standard),
        ("fft", MessageBasis::Fft),
        ("systematic", MessageBasis::Systematic(None)),
    ];
    let basis = call.choice("basis", &bases)?;

    let Some(information) = call.named("information") else {
        return Ok(basis.unwrap_or_default());
    };
    let positions = positions(call, information).at(information.span)?;
    match basis {
        Some(MessageBasis::Systematic(_)) | None => Ok(MessageBasis::Systematic(Some(positions))),
        Some(_) => invalid("`information` goes with `basis = systematic`"),
    }
}

fn positions(call: &mut Call, list: &Expr) -> Result<Vec<usize>> {
    let members = call.evaluate(list)?.members(&call.interpreter.budget)?;
    members.iter().map(Value::small).collect()
}

fn with_places(
    call: &mut Call,
    options: CodeOptions,
    curve: &Curve,
    expr: &Expr,
    order: Option<Order>,
) -> Result<CodeOptions> {
    let listed = match call.evaluate(expr)? {
        // A set comes in the standard order, so both orders are the same.
        Value::Points(points) => return Ok(options.with_places(points)),
        Value::Place(place) => vec![place],
        Value::Divisor(_) if order == Some(Order::Given) => {
            return invalid("a sum of places has no order; for `order = given` write a list");
        }
        Value::Divisor(divisor) => {
            if divisor
                .terms()
                .iter()
                .any(|(_, multiplicity)| *multiplicity != 1)
            {
                return invalid("a divisor that lists places must have each of them once");
            }
            divisor.support()?
        }
        list => {
            let members = list.members(&call.interpreter.budget)?;
            members.iter().map(Value::place).collect::<Result<_>>()?
        }
    };

    if order == Some(Order::Given) {
        return Ok(options.with_ordered_places(curve, listed)?);
    }

    let points = Points::new(curve, listed.clone())?;
    if order.is_none() && !is_in_order(&listed, &points)? {
        let message = "these places are not in the standard order, and the code has them sorted; \
                       write `order = given` to keep the order of the list, or `order = sorted` \
                       for the standard one";
        call.interpreter
            .warn(WarningKind::PlacesSorted, message.to_owned(), expr.span);
    }
    Ok(options.with_places(points))
}

fn is_in_order(listed: &[Place], sorted: &Points) -> Result<bool> {
    for (position, place) in listed.iter().enumerate() {
        if sorted.position(place)? != Some(position) {
            return Ok(false);
        }
    }
    Ok(true)
}

fn length(value: &Value) -> Result<Value> {
    if let Value::Code(code) = value {
        return Ok(code.length().into());
    }
    match value.count() {
        Some(count) => Ok(count.into()),
        None => value.mismatch("a code or a list"),
    }
}

fn guruswami_sudan_radius(call: &mut Call) -> Result<Value> {
    let code = call.code(0)?;
    let multiplicity = call.count(1)?;
    let list_size = call.count(2)?;
    Ok(code.guruswami_sudan_radius(multiplicity, list_size)?.into())
}

fn power_radius(call: &mut Call) -> Result<Value> {
    let code = call.code(0)?;
    let power = call.count(1)?;
    let multiplicity = if call.has(2) { call.count(2)? } else { 1 };
    Ok(code.power_radius(multiplicity, power)?.into())
}

fn information_set(call: &mut Call) -> Result<Value> {
    match call.code(0)?.information_set()? {
        Some(positions) => Ok(positions.into_iter().collect()),
        None => invalid("the code is not systematic"),
    }
}

fn ideal(call: &mut Call) -> Result<Value> {
    let code = call.code(0)?;
    let ideal = code.ideal()?;
    let names = code.points().curve().names();
    Ok(Value::polynomials(
        ideal.polynomials(),
        names,
        ideal.order(),
    ))
}
