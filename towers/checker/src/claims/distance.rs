//! `order_bound(C)` and `minimum_distance(C)`, for an evaluation or a differential code.
//!
//! Fix a rational place P outside D, with the sets J and H of `pole_orders.rs`. The evaluation code
//! of G + s·P grows exactly at the s of the *footprint* J(G) \ J(G - D).
//!
//! - A word of the evaluation code is that of a function f that leads with some s ≤ 0 of the
//!   footprint. Take a function for each r in H with r + s in the footprint. Their products with f
//!   have independent words, which are 0 wherever that of f is. So their number bounds its weight.
//! - A word c of the differential code is orthogonal to L(G + (s - 1)·P) and not to L(G + s·P), for
//!   some s > 0 of the footprint. Take a pair of functions for each r in H with s - r in J(G). The
//!   form Σ c_i·u(P_i)·v(P_i) is triangular on them, and its rank is at most the weight of c.

use super::code::parameter;
use super::goppa::Goppa;
use super::{Finding, Question};
use crate::budget::Amount;
use crate::curve::Curve;
use crate::divisor::Divisor;
use crate::dossier::Part;
use crate::error::{Result, Step, malformed};
use crate::place::Place;
use crate::pole_orders::PoleOrders;
use crate::query::Construction;
use crate::statement::Wording;
use std::collections::BTreeSet;

pub(super) fn order_bound(
    curve: &Curve,
    question: &Question,
    wording: &mut Wording,
) -> Result<Finding> {
    let code = Goppa::check(curve, curve.tower.read_code(question.only_argument()?)?)?;
    let bound = least_weight(curve, &code, question.part)?;

    let subject = wording.code_subject(question.name_of(0), &code);
    let words = format!("the order bound {bound}, so each word but 0 has a weight of at least");
    Ok(parameter(subject, &words, bound))
}

/// A word whose weight meets a lower bound is a lightest one.
pub(super) fn minimum_distance(
    curve: &Curve,
    question: &Question,
    wording: &mut Wording,
) -> Result<Finding> {
    let code = Goppa::check(curve, curve.tower.read_code(question.only_argument()?)?)?;
    let weight = weight_of_a_word(curve, &code, question.part)?;

    if weight > code.designed_distance(curve)?.max(1)
        && weight > least_weight(curve, &code, question.part)?
    {
        return Step::Value.fails(format!("no bound reaches the weight {weight} of the word"));
    }

    let subject = wording.code_subject(question.name_of(0), &code);
    Ok(parameter(subject, "minimum distance", weight))
}

/// The code has a word other than 0 of at most this weight. The witness names a part Z of D: where
/// a word of the evaluation code is 0, or where one of the differential code may not be.
fn weight_of_a_word(curve: &Curve, code: &Goppa, part: &Part) -> Result<i64> {
    let indices: BTreeSet<usize> = part.places.iter().copied().collect();
    let is_in_code = |&i: &usize| i < curve.place_count && code.places.at(curve.place(i)) == 1;
    if !indices.iter().all(is_in_code) {
        return Step::Membership.fails("a place of the word is no place of the code");
    }

    let size = indices.len() as i64;
    let difference = Divisor::new(curve, |place| {
        code.divisor.at(place) - i64::from(indices.contains(&place.position.index))
    })?;
    let vanishing = curve.dimension(part, "G - Z", &difference)?;

    let (exists, weight) = match code.query.construction {
        Construction::Evaluation => {
            let kernel = code.kernel_dimension(curve, part)?;
            (vanishing > kernel, code.length(curve) - size)
        }
        // The columns of Z in the evaluation code are dependent.
        Construction::Differential => {
            let rank = curve.dimension(part, "G", &code.divisor)? - vanishing;
            (rank < size, size)
        }
    };
    if !exists {
        return Step::Membership.fails("the code has no such word");
    }
    Ok(weight)
}

/// The order bound, or Goppa's where that is better or P is a place of the code.
fn least_weight(curve: &Curve, code: &Goppa, part: &Part) -> Result<i64> {
    let designed = code.designed_distance(curve)?.max(1);
    let place = distinguished_place(curve, &code.divisor)?;
    if code.places.at(place) != 0 {
        return Ok(designed);
    }

    let semigroup = curve.semigroup(place, part)?;
    let kernel = code.kernel_divisor(curve)?;
    let footprint = Footprint {
        space: curve.pole_orders(place, &semigroup, &code.divisor, part, "G")?,
        kernel: curve.pole_orders(place, &semigroup, &kernel, part, "G - D")?,
        step: semigroup.generators[0] as i64,
        semigroup: semigroup.members,
    };

    let work = footprint.step * 8 * (curve.genus()? + 8);
    curve.tower.budget.spend(work as Amount)?;

    let weights = (0..footprint.step).filter_map(|class| match code.query.construction {
        Construction::Evaluation => footprint.weight_of_values(class),
        Construction::Differential => footprint.weight_of_residues(class),
    });
    Ok(weights.min().unwrap_or(1).max(designed))
}

/// P: the support of G if that is one rational place, and else the only pole of x.
fn distinguished_place<'c, 'a>(curve: &'c Curve<'a>, divisor: &Divisor) -> Result<&'c Place<'a>> {
    let support: Vec<&Place> = curve.places().filter(|p| divisor.at(p) != 0).collect();
    if let [place] = support[..]
        && place.degree() == 1
    {
        return Ok(place);
    }

    match curve.total_pole()? {
        Some(place) => Ok(place),
        None => malformed("the order bound needs a one-point divisor, or one rational pole of x"),
    }
}

struct Footprint {
    /// H.
    semigroup: PoleOrders,
    /// J(G).
    space: PoleOrders,
    /// J(G - D).
    kernel: PoleOrders,
    /// The least positive member of H. Each bound is monotonic in a class of s modulo this.
    step: i64,
}

impl Footprint {
    /// The bound for the greatest s ≤ 0 of the footprint in one class.
    fn weight_of_values(&self, class: i64) -> Option<i64> {
        let mut s = self.kernel.end_of_gaps().min(0) - class;
        while self.kernel.contains(s) {
            s -= self.step;
        }
        if !self.space.contains(s) {
            return None;
        }

        // r + s is outside J(G - D) if r is below `first`, or beyond it by a gap.
        let first = -self.kernel.degree - s;
        let at_gaps = self.kernel.gaps.iter().map(|&gap| first + gap as i64);
        Some(self.semigroup.count_below(first) + self.count_members(at_gaps))
    }

    /// The bound for the least s > 0 of the footprint in one class.
    fn weight_of_residues(&self, class: i64) -> Option<i64> {
        let mut s = (-self.space.degree).max(1) + class;
        while !self.space.contains(s) {
            s += self.step;
        }
        if self.kernel.contains(s) {
            return None;
        }

        // s - r is in J(G) if r is at most `last`, and not short of it by a gap.
        let last = s + self.space.degree;
        let at_gaps = self.space.gaps.iter().map(|&gap| last - gap as i64);
        Some(self.semigroup.count_below(last + 1) - self.count_members(at_gaps))
    }

    fn count_members(&self, numbers: impl Iterator<Item = i64>) -> i64 {
        numbers.filter(|&r| self.semigroup.contains(r)).count() as i64
    }
}
