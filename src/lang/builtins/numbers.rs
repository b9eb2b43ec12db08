//! The functions on numbers, field elements and lists.

use super::Parameter::{More, Required};
use super::{Builtin, Call};
use crate::lang::Value;
use crate::lang::error::{At, Result, invalid};
use fftower_towers::Divisor;
use malachite::base::num::arithmetic::traits::{Abs, Ceiling, Floor, FloorSqrt, Gcd, UnsignedAbs};
use malachite::{Natural, Rational};

pub(super) const ALL: &[Builtin] = &[
    Builtin::reserved(
        "sum",
        &[Required("list")],
        "the sum of numbers, elements, functions or places",
        sum,
    ),
    Builtin::reserved("product", &[Required("list")], "the product", product),
    Builtin::reserved(
        "min",
        &[Required("x"), More],
        "the least of some numbers, or of a list of them; for divisors, at each place",
        |call| extreme(call, Ord::min, Divisor::min),
    ),
    Builtin::reserved(
        "max",
        &[Required("x"), More],
        "the greatest of some numbers, or of a list of them; for divisors, at each place",
        |call| extreme(call, Ord::max, Divisor::max),
    ),
    Builtin::reserved("abs", &[Required("x")], "the absolute value", |call| {
        Ok(call.read(0, Value::number)?.abs().into())
    }),
    Builtin::reserved(
        "floor",
        &[Required("x")],
        "the greatest integer that is not above x",
        |call| Ok(call.read(0, Value::number)?.floor().into()),
    ),
    Builtin::reserved(
        "ceil",
        &[Required("x")],
        "the least integer that is not below x",
        |call| Ok(call.read(0, Value::number)?.ceiling().into()),
    ),
    Builtin::reserved(
        "isqrt",
        &[Required("n")],
        "the integer part of the square root",
        |call| call.read(0, integer_square_root),
    ),
    Builtin::reserved(
        "gcd",
        &[Required("m"), Required("n")],
        "the greatest common divisor",
        gcd,
    ),
    Builtin::reserved(
        "symbol",
        &[Required("c")],
        "the integer that stands for a field element in words",
        |call| call.read(0, symbol),
    ),
    Builtin::reserved(
        "element",
        &[Required("K"), Required("n")],
        "the field element with the symbol n",
        element,
    ),
];

fn sum(call: &mut Call) -> Result<Value> {
    let terms = call.members(0)?;
    call.interpreter.sum(terms)
}

fn product(call: &mut Call) -> Result<Value> {
    let factors = call.members(0)?;
    call.interpreter.product(factors)
}

/// The number that `select` keeps against all others, of several arguments or of one list; or the
/// divisor that `combine` makes of them.
fn extreme(
    call: &mut Call,
    select: fn(Rational, Rational) -> Rational,
    combine: fn(&Divisor, &Divisor) -> fftower_towers::Result<Divisor>,
) -> Result<Value> {
    let values = match call.positional.len() {
        1 => call.members(0)?,
        count => (0..count).map(|i| call.value(i)).collect::<Result<_>>()?,
    };

    if let Some(mut divisor) = values.iter().find_map(Value::as_divisor) {
        for value in &values {
            divisor = combine(&divisor, &value.divisor_on(divisor.curve())?)?;
        }
        return Ok(divisor.into());
    }

    let numbers: Vec<Rational> = values.iter().map(Value::number).collect::<Result<_>>()?;

    match numbers.into_iter().reduce(select) {
        Some(number) => Ok(number.into()),
        None => invalid("the list is empty"),
    }
}

fn integer_square_root(value: &Value) -> Result<Value> {
    match Natural::try_from(value.integer()?) {
        Ok(n) => Ok(n.floor_sqrt().into()),
        Err(_) => invalid("a negative number has no square root"),
    }
}

fn gcd(call: &mut Call) -> Result<Value> {
    let m = call.read(0, Value::integer)?.unsigned_abs();
    let n = call.read(1, Value::integer)?.unsigned_abs();
    Ok(m.gcd(n).into())
}

fn symbol(value: &Value) -> Result<Value> {
    match value.constant() {
        Some((k, element)) => Ok(k.symbol(element).into()),
        None => value.mismatch("a field element"),
    }
}

fn element(call: &mut Call) -> Result<Value> {
    let field = call.value(0)?;
    if !matches!(field, Value::Field(_)) {
        return field.mismatch("a field");
    }

    let symbol = call.read(1, Value::small)?;
    field.get(symbol).at(call.span_of(1))
}
