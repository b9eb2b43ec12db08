//! `gaps(P)`: the witness lists functions with no pole but P. Their pole orders generate a part of
//! the Weierstrass semigroup. That has exactly g gaps, so a part with only g gaps is all of it.

use super::{Answer, Finding, Question};
use crate::budget::Amount;
use crate::curve::Curve;
use crate::divisor::Divisor;
use crate::error::{Result, Step};
use crate::place::Place;
use crate::space::AtInfinity;
use crate::statement::Wording;

/// The memory and the work for one gap, in the lists and the texts that hold it.
const GAP_BYTES: Amount = 160;
const GAP_WORK: Amount = 400;

pub(super) fn check(curve: &Curve, question: &Question, wording: &mut Wording) -> Result<Finding> {
    let query = curve.tower.read_place(question.only_argument()?)?;
    let place = curve.find_place(&query)?;
    if place.degree() != 1 {
        return Step::Value.fails("gaps need a rational place");
    }

    let genus = curve.genus()? as usize;
    let gaps = numbers_left_out(curve, place, 2 * genus)?;

    // All g gaps lie below 2g.
    if gaps.len() != genus {
        let count = gaps.len();
        return Step::Spanning.fails(format!(
            "the functions leave {count} gaps, and the genus is {genus}"
        ));
    }

    let formula = wording.place(&query);
    let subject = wording.subject(formula);
    Ok(Finding {
        statement: format!(
            "The Weierstrass gaps at `{}` are {gaps:?}.",
            subject.introduced
        ),
        arguments: subject.short,
        value: Answer::Integers(gaps),
    })
}

/// The numbers below `bound` that are no sum of the pole orders of the witness's functions.
fn numbers_left_out(curve: &Curve, place: &Place, bound: usize) -> Result<Vec<usize>> {
    let budget = curve.tower.budget;
    budget.keep(bound as Amount * GAP_BYTES / 2)?;
    budget.spend(bound as Amount * GAP_WORK / 2)?;

    let mut is_sum = vec![false; bound + 1];
    is_sum[0] = true;
    for text in &curve.witness.generators {
        let order = pole_order(curve, place, text)?;

        budget.spend(bound as Amount)?;
        for n in order..bound {
            is_sum[n] |= is_sum[n - order];
        }
    }
    Ok((0..bound).filter(|&n| !is_sum[n]).collect())
}

/// The pole order at a place of a function that has no other pole.
fn pole_order(curve: &Curve, place: &Place, text: &str) -> Result<usize> {
    let function = curve.tower.function(text)?;
    let order = (-place.valuation(&function)?).max(0);

    let is_there = |other: &Place| other.position.index == place.position.index;
    let poles = Divisor::new(curve, |other| if is_there(other) { order } else { 0 })?;
    curve.check_member(&function, &poles, AtInfinity::Slack(0))?;
    Ok(order as usize)
}
