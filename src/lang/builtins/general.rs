//! The functions on numbers and lists.

use super::{Builtin, Call};
use crate::lang::Value;
use crate::lang::error::{Result, invalid};
use malachite::base::num::arithmetic::traits::{Abs, Ceiling, Floor, FloorSqrt, Gcd};
use malachite::{Natural, Rational};

pub(super) const ALL: &[Builtin] = &[
    Builtin::new(
        "sum(list)",
        "the sum of numbers, elements, functions or places",
        |call| {
            call.members(0)
                .and_then(|terms| call.interpreter.fold("+", terms))
        },
    ),
    Builtin::new("product(list)", "the product", |call| {
        call.members(0)
            .and_then(|factors| call.interpreter.fold("*", factors))
    }),
    Builtin::new(
        "min(x, …)",
        "the least of some numbers, or of a list of them",
        |call| extreme(call, Iterator::min),
    ),
    Builtin::new(
        "max(x, …)",
        "the greatest of some numbers, or of a list of them",
        |call| extreme(call, Iterator::max),
    ),
    Builtin::new("abs(x)", "the absolute value", |call| {
        Ok(call.argument(0, |_, value| number(&value))?.abs().into())
    }),
    Builtin::new(
        "floor(x)",
        "the greatest integer that is not above x",
        |call| Ok(call.argument(0, |_, value| number(&value))?.floor().into()),
    ),
    Builtin::new("ceil(x)", "the least integer that is not below x", |call| {
        Ok(call
            .argument(0, |_, value| number(&value))?
            .ceiling()
            .into())
    }),
    Builtin::new("isqrt(n)", "the integer part of the square root", |call| {
        call.argument(0, |_, value| {
            Natural::try_from(value.integer()?).map_or_else(
                |_| invalid("a negative number has no square root"),
                |n| Ok(n.floor_sqrt().into()),
            )
        })
    }),
    Builtin::new("gcd(m, n)", "the greatest common divisor", |call| {
        let [m, n] = [0, 1].map(|index| {
            call.argument(index, |_, value| {
                Ok(value.integer()?.unsigned_abs_ref().clone())
            })
        });
        Ok(m?.gcd(n?).into())
    }),
    Builtin::new(
        "symbol(c)",
        "the integer that stands for a field element in words",
        |call| {
            call.argument(0, |_, value| {
                if let Value::Element(k, element) = value {
                    Ok(k.symbol(element).into())
                } else {
                    value.mismatch("a field element")
                }
            })
        },
    ),
    Builtin::new(
        "element(K, n)",
        "the field element with the symbol n",
        |call| match call.value(0)? {
            field @ Value::Field(_) => call.argument(1, |_, value| field.get(value.small()?)),
            other => other.mismatch("a field"),
        },
    ),
];

fn number(value: &Value) -> Result<Rational> {
    if let Value::Number(n) = value {
        Ok(n.clone())
    } else {
        value.mismatch("a number")
    }
}

fn extreme(
    call: &mut Call,
    select: fn(std::vec::IntoIter<Rational>) -> Option<Rational>,
) -> Result<Value> {
    let values = match call.positional.len() {
        1 => call.members(0)?,
        count => (0..count)
            .map(|index| call.value(index))
            .collect::<Result<_>>()?,
    };
    select(
        values
            .iter()
            .map(number)
            .collect::<Result<Vec<_>>>()?
            .into_iter(),
    )
    .map_or_else(|| invalid("the list is empty"), |n| Ok(n.into()))
}
