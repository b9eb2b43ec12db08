//! The functions on divisor classes, and on the Cartier operator.

use super::Parameter::Required;
use super::{Builtin, Call};
use crate::lang::Value;
use crate::lang::error::{At, Result, invalid};
use fftower_algebra::Elem;

pub(super) const ALL: &[Builtin] = &[
    Builtin::new(
        "class_group",
        &[Required("F")],
        "the invariant factors of the group of classes of degree 0, each dividing the next",
        class_group,
    ),
    Builtin::new(
        "reduce",
        &[Required("D")],
        "the one small divisor that stands for the class of D",
        |call| Ok(call.divisor(0)?.reduce()?.into()),
    ),
    Builtin::new(
        "order",
        &[Required("D")],
        "the order of the class of a divisor of degree 0; also of a group or an automorphism",
        |call| call.read(0, order),
    ),
    Builtin::new(
        "discrete_log",
        &[Required("E"), Required("D")],
        "the least n >= 0 for which E is equivalent to n*D",
        discrete_log,
    ),
    Builtin::new(
        "cartier_matrix",
        &[Required("F")],
        "the matrix of the Cartier operator on the holomorphic differentials, as a list of rows",
        cartier_matrix,
    ),
    Builtin::new(
        "p_rank",
        &[Required("F")],
        "the rank of the high powers of the Cartier operator",
        |call| Ok(call.curve(0)?.p_rank()?.into()),
    ),
    Builtin::new(
        "a_number",
        &[Required("F")],
        "the dimension of the kernel of the Cartier operator",
        |call| Ok(call.curve(0)?.a_number()?.into()),
    ),
];

fn order(value: &Value) -> Result<Value> {
    Ok(match value {
        Value::Group(group) => group.order().clone().into(),
        Value::Automorphism(map) => map.order()?.into(),
        _ => value.divisor()?.order()?.into(),
    })
}

fn class_group(call: &mut Call) -> Result<Value> {
    let factors = call.curve(0)?.jacobian()?.invariant_factors()?;
    Ok(factors.into_iter().collect())
}

fn discrete_log(call: &mut Call) -> Result<Value> {
    let base = call.divisor(1)?;
    let target = call.value(0)?;
    let target = target.divisor_on(base.curve()).at(call.span_of(0))?;

    match target.discrete_log(&base)? {
        Some(logarithm) => Ok(logarithm.into()),
        None => invalid("the first divisor is equivalent to no multiple n*D of the second, n >= 0"),
    }
}

fn cartier_matrix(call: &mut Call) -> Result<Value> {
    let matrix = call.curve(0)?.cartier_matrix()?;
    let k = *matrix.field();

    let as_list = |row: &[Elem]| -> Value { row.iter().map(|&c| Value::Element(k, c)).collect() };
    Ok(matrix.iter_rows().map(as_list).collect())
}
