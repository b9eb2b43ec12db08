//! The L-polynomials that agree with what is known of the power sums S_r.
//!
//! Given a_0, …, a_(r-1), Newton's identity fixes S_r modulo r, and S_r then fixes a_r. So if S_r
//! is known modulo m, it lies in one class modulo lcm(m, r), and between its Weil bounds. That
//! leaves one value as soon as lcm(m, r) > 4g·q^(r/2): about half the digits of N_r are enough.

use super::method::{Problem, failed_check};
use super::polynomial::{LPolynomial, reversed_dot, weil_bound};
use crate::Result;
use malachite::base::num::arithmetic::traits::{DivisibleBy, Lcm, Mod};
use malachite::base::num::basic::traits::{One, Two, Zero};
use malachite::{Integer, Natural};

/// What is known of one power sum.
#[derive(Clone, Debug)]
pub(super) struct Congruence {
    pub(super) residue: Integer,
    pub(super) modulus: Natural,
}

impl Congruence {
    fn holds_for(&self, sum: &Integer) -> bool {
        (sum - &self.residue).divisible_by(Integer::from(&self.modulus))
    }
}

/// The integers first + i·step for 0 ≤ i < count.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Progression {
    pub(super) first: Integer,
    /// Positive.
    pub(super) step: Integer,
    pub(super) count: Integer,
}

impl Progression {
    /// From `first` up to at most `last`.
    pub(super) fn up_to(first: Integer, step: Integer, last: &Integer) -> Self {
        let count = if first <= *last {
            (last - &first) / &step + Integer::ONE
        } else {
            Integer::ZERO
        };
        Self { first, step, count }
    }

    pub(super) fn last(&self) -> Integer {
        &self.first + (&self.count - Integer::ONE) * &self.step
    }

    /// The members from `lowest` to `highest`.
    pub(super) fn between(&self, lowest: &Integer, highest: &Integer) -> Self {
        let lowest = lowest.max(&self.first);
        let first = (&self.first - lowest).mod_op(&self.step) + lowest;
        Self::up_to(first, self.step.clone(), highest.min(&self.last()))
    }

    pub(super) fn members(&self) -> impl Iterator<Item = Integer> {
        let last = self.last();
        let all = std::iter::successors(Some(self.first.clone()), |n| Some(n + &self.step));
        all.take_while(move |n| *n <= last)
    }
}

/// The candidates that share a_0, …, a_(g-1).
pub(super) struct Family<'a> {
    pub(super) prefix: &'a [Integer],
    /// The values of a_g. There is at least one.
    pub(super) middle: Progression,
}

/// What is known of S_1, S_2, …, S_g, and perhaps of some more.
pub(super) struct Evidence {
    q: u64,
    /// The Weil bound of S_r at r - 1, up to the genus.
    bounds: Vec<Integer>,
    sums: Vec<Congruence>,
}

impl Evidence {
    /// The congruences for S_1, S_2, …, of which there may be any number. The first `counted` sums
    /// are then counted, which has to confirm them.
    pub(super) fn new(problem: &Problem, sums: Vec<Congruence>, counted: usize) -> Result<Self> {
        let q = problem.q();
        let g = problem.genus;
        let bounds = (1..=g).map(|r| weil_bound(q, g, r).into()).collect();
        let mut evidence = Self { q, bounds, sums };

        while evidence.sums.len() < g {
            evidence.sums.push(Congruence {
                residue: Integer::ZERO,
                modulus: Natural::ONE,
            });
        }

        for (r, residue) in (1..).zip(problem.curve.counted_sums(counted)?) {
            if !evidence.sums[r - 1].holds_for(&residue) {
                return Err(failed_check("a count of points"));
            }

            // No other number between the bounds is congruent to it.
            let modulus = weil_bound(q, g, r) * Natural::TWO + Natural::ONE;
            evidence.sums[r - 1] = Congruence { residue, modulus };
        }
        Ok(evidence)
    }

    /// The one candidate of evidence that was meant to leave no other.
    pub(super) fn only_candidate(&self) -> Result<LPolynomial> {
        let mut candidates = Vec::new();
        self.for_each_family(&mut |family| {
            let members = family.middle.members();
            candidates.extend(members.map(|middle| self.polynomial(family.prefix, middle)));
            Ok(())
        })?;

        let [l] = candidates
            .try_into()
            .or(Err(failed_check("the Weil bounds")))?;
        if !self.allows(&l) {
            return Err(failed_check("the functional equation"));
        }
        Ok(l)
    }

    pub(super) fn polynomial(&self, prefix: &[Integer], middle: Integer) -> LPolynomial {
        LPolynomial::from_lower_half(self.q, [prefix, &[middle]].concat())
    }

    /// Whether a candidate also fits the congruences beyond the genus.
    fn allows(&self, l: &LPolynomial) -> bool {
        let sums = l.power_sums(self.sums.len());
        let mut pairs = self.sums.iter().zip(&sums);
        pairs.all(|(known, sum)| known.holds_for(sum))
    }

    /// Visits every candidate, in families. The genus must be positive.
    pub(super) fn for_each_family(
        &self,
        visit: &mut dyn FnMut(Family) -> Result<()>,
    ) -> Result<()> {
        self.extend(&mut vec![Integer::ONE], &mut Vec::new(), visit)
    }

    /// Goes on from a_0, …, a_(r-1) and S_1, …, S_(r-1).
    fn extend(
        &self,
        prefix: &mut Vec<Integer>,
        sums: &mut Vec<Integer>,
        visit: &mut dyn FnMut(Family) -> Result<()>,
    ) -> Result<()> {
        let r = prefix.len();
        let known_terms = reversed_dot(sums, &prefix[1..]);
        let Some(values) = self.next_coefficient(r, &known_terms) else {
            return Ok(());
        };

        if r == self.bounds.len() {
            let middle = values;
            return visit(Family { prefix, middle });
        }

        for value in values.members() {
            sums.push(-(&value * Integer::from(r) + &known_terms));
            prefix.push(value);
            self.extend(prefix, sums, visit)?;
            prefix.pop();
            sums.pop();
        }
        Ok(())
    }

    /// The values of a_r for which -S_r = r·a_r + `known_terms` is possible, if there are any.
    fn next_coefficient(&self, r: usize, known_terms: &Integer) -> Option<Progression> {
        let Congruence { residue, modulus } = &self.sums[r - 1];
        let bound = &self.bounds[r - 1];
        let step = Integer::from(modulus.lcm(Natural::from(r)));
        let modulus = Integer::from(modulus);

        // The values of r·a_r in the right class, from the least that the bound allows.
        let lowest = -(bound + known_terms);
        let highest = bound - known_terms;
        let first = (bound - residue).mod_op(&modulus) + lowest;
        let in_class = Progression::up_to(first, modulus, &highest);

        let divisor = Integer::from(r);
        let mut period = in_class.members().take(r);
        let first = period.find(|n| n.divisible_by(&divisor))?;

        let multiples = Progression::up_to(first, step, &highest);
        Some(Progression {
            first: multiples.first / &divisor,
            step: multiples.step / &divisor,
            count: multiples.count,
        })
    }
}

/// At most how many values a_r can have after the earlier ones, if S_r is known modulo p^digits.
pub(super) fn choices(problem: &Problem, r: usize, digits: usize) -> f64 {
    let p = problem.p();
    let powers_of_p = (0..=digits as u32).map_while(|n| p.checked_pow(n));
    let dividing = powers_of_p.take_while(|&power| (r as u64).is_multiple_of(power));
    let shared = dividing.last().expect("1 divides r");

    // The width of the bounds, over lcm(p^digits, r).
    let exponent = (problem.absolute_degree() * r) as f64 / 2.0 - digits as f64;
    let steps = (4 * problem.genus) as f64 * (p as f64).powf(exponent) * shared as f64 / r as f64;

    // The margin covers the rounding.
    (steps * (1.0 + 1e-9)).floor() + 1.0
}

/// The least n for which S_1, …, S_g modulo p^n leave one candidate.
pub(super) fn digits_to_decide(problem: &Problem) -> usize {
    let decides = |digits: usize| (1..=problem.genus).all(|r| choices(problem, r, digits) == 1.0);
    let too_few = problem.absolute_degree() * problem.genus / 2;
    (too_few + 1..)
        .find(|&n| decides(n))
        .expect("the choices fall")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::line;

    #[test]
    fn half_the_digits_of_the_counts_decide() -> Result<()> {
        let line = line(7);
        let curve = line.adjoin("y", |y| y.power(2) - line.x().power(7) - line.x() - 3)?;
        let problem = Problem::new(&curve)?;
        let sums = curve.counted_sums(4)?;

        let evidence = |modulus: u32| {
            let known = sums.iter().map(|sum| Congruence {
                residue: sum.mod_op(Integer::from(modulus)),
                modulus: modulus.into(),
            });
            Evidence::new(&problem, known.collect(), 0)
        };

        // S_3 lies within ±111, and is known modulo 3. So 7² is too little, and 7³ enough.
        assert_eq!(digits_to_decide(&problem), 3);
        assert_eq!(choices(&problem, 3, 2), 2.0);
        assert_eq!(evidence(343)?.only_candidate()?.power_sums(4), sums);
        assert!(evidence(7)?.only_candidate().is_err());
        Ok(())
    }
}
