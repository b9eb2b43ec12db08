//! `count_places(F, d)`: a place of degree d lies over a prime whose degree divides d, and all
//! those primes are listed.

use super::{Answer, Finding, Question};
use crate::curve::Curve;
use crate::error::{Result, malformed};
use crate::expression::Expression;
use crate::statement::Wording;

pub(super) fn check(curve: &Curve, question: &Question, _: &mut Wording) -> Result<Finding> {
    let &[Expression::Integer(degree @ 1..64)] = curve.tower.after_curve(question.arguments())?
    else {
        return malformed("`count_places` takes a curve and a degree");
    };

    curve.check_all_primes_listed(degree as u32)?;
    let degrees = curve.places().map(|place| place.degree() as u64);
    let count = degrees.filter(|&own| own == degree).count();

    let name = &curve.tower.names.curve;
    Ok(Finding {
        arguments: format!("{name}, {degree}"),
        value: Answer::Integer(count as i64),
        statement: format!("`{name}` has exactly {count} places of degree {degree}."),
    })
}
