//! The functions that make codes from rows, or from other codes.

use super::Parameter::{Named, Required};
use super::codes::options;
use super::words::symbols;
use super::{Builtin, Call};
use crate::codes::Code;
use crate::lang::Value;
use crate::lang::error::{At, Result, invalid};

pub(super) const ALL: &[Builtin] = &[
    Builtin::new(
        "linear_code",
        &[
            Required("K"),
            Required("rows"),
            Named("basis"),
            Named("information"),
            Named("multipliers"),
        ],
        "the code that some rows of symbols span",
        linear_code,
    ),
    Builtin::new(
        "dual",
        &[Required("C")],
        "the words that are orthogonal to every codeword",
        |call| Ok(call.code(0)?.dual()?.into()),
    ),
    Builtin::new(
        "hermitian_dual",
        &[Required("C")],
        "over GF(r^2), the dual under the sum of the u_i*v_i^r",
        |call| Ok(call.code(0)?.hermitian_dual()?.into()),
    ),
    Builtin::new(
        "hull",
        &[Required("C")],
        "the codewords that lie in the dual",
        |call| Ok(call.code(0)?.hull()?.into()),
    ),
    Builtin::new(
        "schur_product",
        &[Required("C"), Required("D")],
        "the span of the products of codewords, position by position",
        |call| Ok(call.code(0)?.schur_product(&call.code(1)?)?.into()),
    ),
    Builtin::new(
        "puncture",
        &[Required("C"), Required("positions")],
        "the codewords without these positions, which count from 0",
        |call| Ok(call.code(0)?.puncture(&positions(call)?)?.into()),
    ),
    Builtin::new(
        "shorten",
        &[Required("C"), Required("positions")],
        "the codewords that are 0 at these positions, without them",
        |call| Ok(call.code(0)?.shorten(&positions(call)?)?.into()),
    ),
    Builtin::new(
        "subfield_subcode",
        &[Required("C"), Required("r")],
        "the codewords over GF(r)",
        |call| Ok(call.code(0)?.subfield_subcode(call.read(1, order)?)?.into()),
    ),
    Builtin::new(
        "trace_code",
        &[Required("C"), Required("r")],
        "the traces of the codewords to GF(r)",
        |call| Ok(call.code(0)?.trace_code(call.read(1, order)?)?.into()),
    ),
    Builtin::new(
        "cartier_code",
        &[
            Required("G"),
            Required("r"),
            Named("places"),
            Named("order"),
        ],
        "the residues of the differentials that the Cartier operator of GF(r) fixes",
        cartier_code,
    ),
    Builtin::new(
        "generator_matrix",
        &[Required("C")],
        "the codewords of the unit messages",
        |call| Ok(call.code(0)?.generator_matrix()?.into_iter().collect()),
    ),
];

fn linear_code(call: &mut Call) -> Result<Value> {
    let field = match call.value(0)? {
        Value::Field(field) => field,
        other => return other.mismatch("a field").at(call.span_of(0)),
    };

    let span = call.span_of(1);
    let mut rows = Vec::new();
    for row in call.members(1)? {
        rows.push(symbols(call, &field, row, span)?);
    }
    if let Some(i) = rows.iter().position(|row| row.len() != rows[0].len()) {
        let [first, own] = [0, i].map(|i| rows[i].len());
        return invalid(format!("row {i} has {own} symbols, and row 0 has {first}")).at(span);
    }

    let options = super::codes::options_without_places(call, &field)?;
    Ok(Code::from_rows_within(&field, &rows, &options, &call.interpreter.budget)?.into())
}

fn cartier_code(call: &mut Call) -> Result<Value> {
    let divisor = call.divisor(0)?;
    let order = call.read(1, order)?;
    let options = options(call, divisor.curve())?;
    Ok(Code::cartier(&divisor, order, options)?.into())
}

/// The second argument: a list of positions, or one.
fn positions(call: &mut Call) -> Result<Vec<usize>> {
    let span = call.span_of(1);
    let members = match call.value(1)? {
        number @ Value::Number(_) => vec![number],
        list => list.members(&call.interpreter.budget).at(span)?,
    };
    members.iter().map(|at| at.small().at(span)).collect()
}

fn order(value: &Value) -> Result<u64> {
    value.small()
}
