//! `valuation(f, P)`: the series of the numerator and of the denominator each show a first term.

use super::{Answer, Finding, Question};
use crate::curve::Curve;
use crate::error::{Result, malformed};
use crate::statement::Wording;

pub(super) fn check(curve: &Curve, question: &Question, wording: &mut Wording) -> Result<Finding> {
    let [expression, place] = question.arguments() else {
        return malformed("`valuation` takes a function and a place");
    };
    let function = curve.tower.fraction(expression)?;
    let query = curve.tower.read_place(place)?;
    let place = curve.find_place(&query)?;
    let valuation = place.valuation(&function)?;

    let function = wording.function_subject(question.name_of(0), expression, function);
    let place = wording.place_subject(question.name_of(1), &query, place);
    Ok(Finding {
        statement: format!(
            "The function `{}` has the valuation {valuation} at `{}`.",
            function.introduced, place.introduced
        ),
        arguments: format!("{}, {}", function.short, place.short),
        value: Answer::Integer(valuation),
    })
}
