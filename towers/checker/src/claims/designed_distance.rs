//! `designed_distance(C)`: Goppa's bound, which is deg D - deg G for an evaluation code, and
//! deg G - (2g - 2) for a differential code.

use super::code::Code;
use super::{Finding, Question};
use crate::curve::Curve;
use crate::error::Result;
use crate::query::Construction;
use crate::statement::Wording;

pub(super) fn check(curve: &Curve, question: &Question, wording: &mut Wording) -> Result<Finding> {
    let code = Code::check(curve, question)?;
    let degree = code.divisor.degree(curve);

    let distance = match code.query.construction {
        Construction::Evaluation => code.places.degree(curve) - degree,
        Construction::Differential => degree - (2 * curve.genus()? - 2),
    };
    Ok(code.finding("designed distance", distance, wording))
}
