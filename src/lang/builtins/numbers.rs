//! The functions on numbers and field elements.

use super::Parameter::{More, Required};
use super::{Builtin, Call};
use crate::lang::Value;
use crate::lang::error::{At, Result, invalid};
use fftower_towers::{Divisor, Limit};
use malachite::base::num::arithmetic::traits::{
    Abs, BinomialCoefficient, Ceiling, Factorial, Floor, FloorSqrt, Parity, UnsignedAbs,
};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural, Rational};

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
    Builtin::new(
        "binomial",
        &[Required("n"), Required("k")],
        "the binomial coefficient, for any integer n; 0 for a negative k",
        binomial,
    ),
    Builtin::new(
        "factorial",
        &[Required("n")],
        "the product of the integers from 1 to n",
        factorial,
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

fn binomial(call: &mut Call) -> Result<Value> {
    let n = call.read(0, Value::integer)?;
    let k = call.read(1, Value::integer)?;
    if k < 0 || (n >= 0 && k > n) {
        return Ok(0u64.into());
    }

    // For a negative n it is (-1)^k·C(k - n - 1, k).
    let is_negative = n < 0 && k.odd();
    let top = if n < 0 { &k - n - Integer::from(1) } else { n };
    let bottom = (&top - &k).min(k).unsigned_abs();
    let top = top.unsigned_abs();

    // C(n, k) is at most 2^n, and at most n^k.
    let bits = (&bottom * Natural::from(top.significant_bits())).min(top.clone());
    call.interpreter.budget.check(Limit::IntegerBits, bits)?;

    let size = Natural::binomial_coefficient(top, bottom);
    Ok(Integer::from_sign_and_abs(!is_negative, size).into())
}

fn factorial(call: &mut Call) -> Result<Value> {
    let Ok(n) = Natural::try_from(call.read(0, Value::integer)?) else {
        return invalid("a negative number has no factorial").at(call.span_of(0));
    };

    let bits = &n * Natural::from(n.significant_bits());
    call.interpreter.budget.check(Limit::IntegerBits, bits)?;
    Ok(Natural::factorial(Value::from(n).small()?).into())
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
