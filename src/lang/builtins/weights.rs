//! The functions that find the weights of a code's words.

use super::Parameter::{Named, Optional, Required};
use super::{Builtin, Call, code_claims};
use crate::codes::DistanceBounds;
use crate::lang::Value;
use crate::lang::error::Result;

pub(super) const ALL: &[Builtin] = &[
    Builtin::new(
        "minimum_distance",
        &[Required("C")],
        "the least weight of a codeword other than 0",
        |call| Ok(call.code(0)?.minimum_distance()?.into()),
    )
    .proved_by(code_claims::minimum_distance),
    Builtin::new(
        "minimum_word",
        &[Required("C")],
        "a codeword of that weight",
        |call| Ok(call.code(0)?.minimum_word()?.into()),
    ),
    Builtin::new(
        "weight_distribution",
        &[Required("C")],
        "the numbers of the codewords of weight 0, 1, ..., n",
        |call| Ok(call.code(0)?.weight_distribution()?.into_iter().collect()),
    ),
    Builtin::new(
        "distance_bounds",
        &[Required("C"), Named("effort")],
        "a lower and an upper bound on the minimum distance, both proved",
        distance_bounds,
    ),
    Builtin::new(
        "quantum_parameters",
        &[Required("C"), Optional("D")],
        "[n, k, d] of the stabiliser code of a Hermitian self-orthogonal C, or of the CSS code of C <= D",
        quantum_parameters,
    ),
];

fn distance_bounds(call: &mut Call) -> Result<Value> {
    let code = call.code(0)?;
    let effort = call.option("effort", Value::small)?;
    let bounds = code.distance_bounds(effort.unwrap_or(DistanceBounds::DEFAULT_EFFORT))?;
    Ok([bounds.lower, bounds.upper].into_iter().collect())
}

fn quantum_parameters(call: &mut Call) -> Result<Value> {
    let code = call.code(0)?;
    let found = if call.has(1) {
        code.css_parameters(&call.code(1)?)?
    } else {
        code.quantum_parameters()?
    };
    Ok([found.length, found.dimension, found.distance]
        .into_iter()
        .collect())
}
