//! `dim(G)` and `is_principal(G)`: see `space.rs`.

use super::{Answer, Finding, Question};
use crate::curve::Curve;
use crate::error::Result;
use crate::statement::Wording;

pub(super) fn dim(curve: &Curve, question: &Question, wording: &mut Wording) -> Result<Finding> {
    let query = curve.tower.read_divisor(question.only_argument()?)?;
    let divisor = curve.divisor(&query)?;
    let dimension = curve.dimension(question.part, "G", &divisor)?;

    let subject = wording.divisor_subject(question.name_of(0), &query, &divisor);
    Ok(Finding {
        statement: format!(
            "The Riemann-Roch space of `{}` has dimension {dimension}.",
            subject.introduced
        ),
        arguments: subject.short,
        value: Answer::Integer(dimension),
    })
}

/// A divisor is principal exactly if it has degree 0 and its space is not 0.
pub(super) fn is_principal(
    curve: &Curve,
    question: &Question,
    wording: &mut Wording,
) -> Result<Finding> {
    let query = curve.tower.read_divisor(question.only_argument()?)?;
    let divisor = curve.divisor(&query)?;
    let holds = divisor.degree(curve) == 0 && curve.dimension(question.part, "G", &divisor)? > 0;

    let subject = wording.divisor_subject(question.name_of(0), &query, &divisor);
    let verb = if holds { "is" } else { "is not" };
    Ok(Finding {
        statement: format!("The divisor `{}` {verb} principal.", subject.introduced),
        arguments: subject.short,
        value: Answer::Truth(holds),
    })
}
