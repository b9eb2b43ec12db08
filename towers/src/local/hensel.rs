//! Hensel's lemma: more terms of a root that has been isolated.
//!
//! Let g(v) be the step's equation in the last chart, whose u is the uniformiser t. It has a single
//! root r with no constant term, so for v ≈ 0
//!
//! > g(v) = t^N · (a unit) · (v - r).
//!
//! Suppose that v agrees with r modulo t^n. Newton's step v - g(v)/g'(v) then agrees with it modulo
//! t^2n, since t^N cancels in the quotient. The iteration starts from v = 0 and n = 1.
//!
//! g is never written out, because after a wild chart it is an infinite series in v. It is
//! evaluated by going back through the charts to (u, y), and putting those into the step's
//! equation. For the same reason the difference quotient (g(v + t^n) - g(v))/t^n stands in for
//! g'(v). It has the same first n terms, and Newton's step uses no more.
//!
//! The leading terms of the equation cancel when it is evaluated, so the series need some *guard
//! terms* beyond the precision that is aimed at. Their number is found by trying, and remembered.

use super::isolate::IsolatedRoot;
use super::{Branch, Expansion, ResidueField, Step, in_new_uniformiser};
use crate::{Limit, Result};
use fftower_algebra::{Field, Series, SeriesPoly};

/// What is known of the root r in the last chart.
#[derive(Clone)]
pub(super) struct Approximation {
    pub(super) series: Expansion,
    guard_terms: usize,
}

impl Approximation {
    /// r = O(t), which is what isolating the root has shown.
    pub(super) fn first(field: &ResidueField) -> Self {
        Self {
            series: Series::new(field, 0, Vec::new(), 1),
            guard_terms: 0,
        }
    }

    /// r is known modulo this power of t.
    pub(super) fn precision(&self) -> usize {
        self.series.precision() as usize
    }
}

/// The equation g of a step in the last chart of one of its roots.
pub(super) struct ChartEquation<'a> {
    pub(super) below: &'a Branch,
    pub(super) step: &'a Step,
    pub(super) root: &'a IsolatedRoot,
}

impl ChartEquation<'_> {
    /// Improves an approximation until it is known modulo t^`precision`.
    pub(super) fn refine(&self, known: &mut Approximation, precision: usize) -> Result<()> {
        while known.precision() < precision {
            let goal = next_goal(known.precision(), precision);
            let terms = goal + known.guard_terms;
            self.below.budget().check(Limit::Terms, terms)?;

            match self.newton_step(&known.series, goal, terms)? {
                Some(better) if better.precision() == goal as i64 => known.series = better,
                // The shortfall is the number of terms that cancelled.
                Some(short) => known.guard_terms += goal - short.precision() as usize,
                None => known.guard_terms = 2 * known.guard_terms + 2,
            }
        }
        Ok(())
    }

    /// v - g(v)/g'(v) modulo t^`goal` at best, computed on series of `terms` terms. `None` if so
    /// many of them cancel that g'(v) is zero so far.
    fn newton_step(&self, v: &Expansion, goal: usize, terms: usize) -> Result<Option<Expansion>> {
        let k = &self.root.field;
        let n = v.precision();
        let terms_below = terms.div_ceil(self.root.ramification_index());
        let f = self.below.specialise(self.step, terms_below)?;

        let guess = v.known_part();
        let nearby = &guess + &Series::monomial(k, k.one(), n);
        let value = self.evaluate(&f, &guess, terms);
        let derivative = (&self.evaluate(&f, &nearby, terms) - &value).shifted(-n);

        let Some(correction) = value.quotient(&derivative, goal - n as usize) else {
            return Ok(None);
        };
        Ok(Some((&guess - &correction).truncated(goal as i64)))
    }

    /// g(v), where `f` is the step's equation over the place below.
    fn evaluate(&self, f: &SeriesPoly<ResidueField>, v: &Expansion, terms: usize) -> Expansion {
        let original = self.root.parametrise(v, terms);
        evaluate_above(f, &original.u, &original.v, terms)
    }
}

/// f(y), where the coefficients of f are series in u, and `u` and `y` are series in t.
pub(super) fn evaluate_above(
    f: &SeriesPoly<ResidueField>,
    u: &Expansion,
    y: &Expansion,
    terms: usize,
) -> Expansion {
    polynomial_above(f, u, terms).evaluate(y, terms)
}

/// f with its coefficients as series in t, where `u` is the uniformiser below as a series in t.
pub(super) fn polynomial_above(
    f: &SeriesPoly<ResidueField>,
    u: &Expansion,
    terms: usize,
) -> SeriesPoly<ResidueField> {
    let coefficients = f.coefficients().iter();
    let coefficients = coefficients.map(|c| in_new_uniformiser(c, u, terms));
    SeriesPoly::new(u.field(), coefficients.collect())
}

/// The precision to aim at next: `wanted`, halved until one step can reach it. The last step is the
/// dearest, and in this way it does not overshoot.
fn next_goal(known: usize, wanted: usize) -> usize {
    let mut goal = wanted;
    while goal > 2 * known {
        goal = goal.div_ceil(2);
    }
    goal
}

#[cfg(test)]
mod tests {
    use super::next_goal;

    #[test]
    fn the_precision_at_most_doubles_and_ends_at_what_is_wanted() {
        let goals = [1, 2, 3, 5, 9].map(|known| next_goal(known, 17));
        assert_eq!(goals, [2, 3, 5, 9, 17]);
    }
}
