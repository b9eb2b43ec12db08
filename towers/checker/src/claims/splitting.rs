//! `splitting(F, u)`: the fibre is complete, and each place knows its e, f and d.

use super::{Answer, Finding, Question};
use crate::curve::Curve;
use crate::error::{Result, malformed};
use crate::format::Splitting;
use crate::statement::Wording;

pub(super) fn check(curve: &Curve, question: &Question, wording: &mut Wording) -> Result<Finding> {
    let tower = &curve.tower;
    let [argument] = tower.after_curve(question.arguments())? else {
        return malformed("`splitting` takes a curve and a prime");
    };
    let fibre = curve.fibre(&tower.prime(&tower.fraction(argument)?)?)?;

    let mut splitting = Vec::new();
    for place in &fibre.places {
        splitting.push(Splitting {
            e: place.e,
            f: place.f,
            d: place.d,
        });
    }
    splitting.sort_unstable();

    let letters = wording.define_splitting();
    let mut kinds = Vec::new();
    for alike in splitting.chunk_by(|a, b| a == b) {
        let Splitting { e, f, d } = alike[0];
        kinds.push(format!(
            "{} with `{letters} = ({e}, {f}, {d})`",
            alike.len()
        ));
    }

    let name = &tower.names.curve;
    let prime = tower.name_of(&fibre.prime);
    Ok(Finding {
        arguments: format!("{name}, {prime}"),
        statement: format!(
            "The places of `{name}` over the zero of `{prime}` are: {}.",
            kinds.join(", ")
        ),
        value: Answer::Splitting(splitting),
    })
}
