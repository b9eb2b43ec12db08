//! `dimension(C)`: evaluating L(G) at the places D has the kernel L(G - D). The differential code
//! is the dual of the evaluation code.

use super::code::Code;
use super::{Finding, Question};
use crate::curve::Curve;
use crate::divisor::Divisor;
use crate::error::Result;
use crate::query::Construction;
use crate::statement::Wording;

pub(super) fn check(curve: &Curve, question: &Question, wording: &mut Wording) -> Result<Finding> {
    let code = Code::check(curve, question)?;

    let difference = Divisor::new(curve, |place| {
        code.divisor.at(place) - code.places.at(place)
    })?;
    let rank = curve.dimension("G", &code.divisor)? - curve.dimension("G - D", &difference)?;

    let dimension = match code.query.construction {
        Construction::Evaluation => rank,
        Construction::Differential => code.places.degree(curve) - rank,
    };
    Ok(code.finding("dimension", dimension, wording))
}
