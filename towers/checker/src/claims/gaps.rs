//! `gaps(P)` and `semigroup(P)`: see `pole_orders.rs`.

use super::{Answer, Finding, Question};
use crate::curve::Curve;
use crate::error::Result;
use crate::pole_orders::Semigroup;
use crate::statement::{Subject, Wording};

pub(super) fn gaps(curve: &Curve, question: &Question, wording: &mut Wording) -> Result<Finding> {
    let (semigroup, place) = semigroup_at(curve, question, wording)?;
    let gaps = semigroup.members.gaps;

    Ok(Finding {
        statement: format!(
            "The Weierstrass gaps at `{}` are {gaps:?}.",
            place.introduced
        ),
        arguments: place.short,
        value: Answer::Integers(gaps),
    })
}

pub(super) fn semigroup(
    curve: &Curve,
    question: &Question,
    wording: &mut Wording,
) -> Result<Finding> {
    let (Semigroup { generators, .. }, place) = semigroup_at(curve, question, wording)?;

    Ok(Finding {
        statement: format!(
            "The Weierstrass semigroup at `{}` has the minimal generators {generators:?}.",
            place.introduced
        ),
        arguments: place.short,
        value: Answer::Integers(generators),
    })
}

fn semigroup_at(
    curve: &Curve,
    question: &Question,
    wording: &mut Wording,
) -> Result<(Semigroup, Subject)> {
    let query = curve.tower.read_place(question.only_argument()?)?;
    let place = curve.find_place(&query)?;
    let semigroup = curve.semigroup(place, question.part)?;

    let subject = wording.place_subject(question.name_of(0), &query, place);
    Ok((semigroup, subject))
}
