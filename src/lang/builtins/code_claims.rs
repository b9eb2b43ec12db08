//! The claims that a certificate can make about a code.

use super::{Call, CurveClaim};
use crate::codes::{Code, Construction};
use crate::lang::error::{At, Result, invalid};
use fftower_towers::{Claim, CodeProperty};

pub(super) fn length(call: &mut Call) -> Result<CurveClaim> {
    about_code(call, |code| Ok(CodeProperty::Length(code.length())))
}

pub(super) fn dimension(call: &mut Call) -> Result<CurveClaim> {
    about_code(call, |code| Ok(CodeProperty::Dimension(code.dimension())))
}

pub(super) fn designed_distance(call: &mut Call) -> Result<CurveClaim> {
    about_code(call, |code| {
        Ok(CodeProperty::DesignedDistance(code.designed_distance()))
    })
}

pub(super) fn order_bound(call: &mut Call) -> Result<CurveClaim> {
    about_code(call, |code| {
        refuse_if_shifted(code)?;
        Ok(CodeProperty::OrderBound(code.order_bound()?))
    })
}

pub(super) fn minimum_distance(call: &mut Call) -> Result<CurveClaim> {
    about_code(call, |code| {
        refuse_if_shifted(code)?;
        Ok(CodeProperty::MinimumDistance(
            code.support_of_lightest_word()?,
        ))
    })
}

/// The prover would refuse too, but only after the long work on the value.
fn refuse_if_shifted(code: &Code) -> Result<()> {
    if code.construction_kind() == Construction::Shifted {
        return invalid("of a shifted code's distance, only its designed distance is certified");
    }
    Ok(())
}

pub(super) fn beats_gv(call: &mut Call) -> Result<CurveClaim> {
    about_code(call, |code| {
        let holds = code.beats_gilbert_varshamov()?;
        Ok(CodeProperty::BeatsGilbertVarshamov(holds))
    })
}

fn about_code(call: &mut Call, property: fn(&Code) -> Result<CodeProperty>) -> Result<CurveClaim> {
    let code = call.code(0)?;
    let description = code.description().at(call.span_of(0))?;

    Ok(CurveClaim {
        curve: description.curve().clone(),
        claim: Claim::OfCode(description, property(&code)?),
    })
}
