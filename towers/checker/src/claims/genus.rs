//! `genus(F)`: Hurwitz's formula over the listed primes and the branch points.

use super::{Answer, Finding, Question};
use crate::curve::Curve;
use crate::error::Result;
use crate::statement::Wording;

pub(super) fn check(curve: &Curve, question: &Question, _: &mut Wording) -> Result<Finding> {
    curve.tower.only_curve(question.arguments())?;
    let genus = curve.genus()?;

    let name = &curve.tower.names.curve;
    Ok(Finding {
        arguments: name.clone(),
        value: Answer::Integer(genus),
        statement: format!("`{name}` has genus {genus}."),
    })
}
