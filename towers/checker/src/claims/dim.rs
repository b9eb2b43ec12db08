//! `dim(G)`: see `space.rs`.

use super::{Answer, Finding, Question};
use crate::curve::Curve;
use crate::error::Result;
use crate::statement::Wording;

pub(super) fn check(curve: &Curve, question: &Question, wording: &mut Wording) -> Result<Finding> {
    let query = curve.tower.read_divisor(question.only_argument()?)?;
    let dimension = curve.dimension("G", &curve.divisor(&query)?)?;

    let formula = wording.divisor(&query);
    let subject = wording.subject(formula);
    Ok(Finding {
        statement: format!(
            "The Riemann-Roch space of `{}` has dimension {dimension}.",
            subject.introduced
        ),
        arguments: subject.short,
        value: Answer::Integer(dimension),
    })
}
