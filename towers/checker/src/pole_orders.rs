//! The pole orders at a rational place P of the functions that respect a divisor B elsewhere.
//!
//! Let J(B) be the set of the s with L(B + s·P) ≠ L(B + (s - 1)·P). So J(0) is the Weierstrass
//! semigroup H, and J(B) + H lies in J(B). By Riemann–Roch, J(B) + deg B consists of all the
//! integers from 0 on but g *gaps*, which lie below 2g.
//!
//! The witness lists functions, each of which shows one member. If their sums with H leave only g
//! gaps, they are all of J(B).

use crate::budget::Amount;
use crate::curve::Curve;
use crate::divisor::Divisor;
use crate::dossier::{Format, Part, ZERO};
use crate::error::{Result, Step};
use crate::place::Place;
use crate::polynomial::Fraction;
use crate::space::AtInfinity;
use crate::thinned::Thinned;

/// The memory and the work for one gap, in the lists and the texts that hold it.
const GAP_BYTES: Amount = 160;
const GAP_WORK: Amount = 400;

/// The set J(B).
pub(crate) struct PoleOrders {
    /// deg B.
    pub(crate) degree: i64,
    /// The gaps of J(B) + deg B, in rising order.
    pub(crate) gaps: Vec<usize>,
    /// Whether each number below 2g is in J(B) + deg B.
    is_member: Vec<bool>,
}

impl PoleOrders {
    fn new(curve: &Curve, degree: i64, is_member: Vec<bool>) -> Result<Self> {
        let gaps: Vec<usize> = (0..is_member.len()).filter(|&n| !is_member[n]).collect();

        let genus = curve.genus()?;
        if gaps.len() as i64 != genus {
            let count = gaps.len();
            return Step::Spanning.fails(format!(
                "the functions leave {count} gaps, and the genus is {genus}"
            ));
        }
        Ok(Self {
            degree,
            gaps,
            is_member,
        })
    }

    pub(crate) fn contains(&self, s: i64) -> bool {
        let Ok(index) = usize::try_from(s + self.degree) else {
            return false;
        };
        self.is_member.get(index).copied().unwrap_or(true)
    }

    /// The number of members below `bound`.
    pub(crate) fn count_below(&self, bound: i64) -> i64 {
        let end = (bound + self.degree).max(0);
        end - self.gaps.partition_point(|&gap| (gap as i64) < end) as i64
    }

    /// Every number from this one on is a member.
    pub(crate) fn end_of_gaps(&self) -> i64 {
        self.is_member.len() as i64 - self.degree
    }
}

/// The Weierstrass semigroup J(0).
pub(crate) struct Semigroup {
    pub(crate) members: PoleOrders,
    /// The minimal generators, in rising order.
    pub(crate) generators: Vec<usize>,
}

impl Curve<'_> {
    pub(crate) fn semigroup(&self, place: &Place, part: &Part) -> Result<Semigroup> {
        if place.degree() != 1 {
            return Step::Value.fails("gaps need a rational place");
        }

        let mut is_member = self.sieve(2 * self.genus()? as usize)?;
        if let Some(zero) = is_member.first_mut() {
            *zero = true;
        }
        for order in self.listed_orders(place, &Divisor::zero(self)?, part, ZERO)? {
            self.add_multiples(&mut is_member, order)?;
        }

        let members = PoleOrders::new(self, 0, is_member)?;
        let generators = self.minimal_generators(&members)?;
        Ok(Semigroup {
            members,
            generators,
        })
    }

    /// A member from 2g + a on, for the least positive member a, is a plus another.
    fn minimal_generators(&self, members: &PoleOrders) -> Result<Vec<usize>> {
        let is_member = |n: &usize| members.contains(*n as i64);
        let least = (1..).find(is_member).expect("there are only g gaps");

        let mut is_sum = vec![false; members.is_member.len() + least + 1];
        is_sum[0] = true;

        let mut generators = Vec::new();
        for n in (least..is_sum.len()).filter(is_member) {
            if !is_sum[n] {
                generators.push(n);
                self.add_multiples(&mut is_sum, n)?;
            }
        }
        Ok(generators)
    }

    /// J(B), from the functions under `key`.
    pub(crate) fn pole_orders(
        &self,
        place: &Place,
        semigroup: &Semigroup,
        divisor: &Divisor,
        part: &Part,
        key: &str,
    ) -> Result<PoleOrders> {
        let mut is_member = self.sieve(2 * self.genus()? as usize)?;
        for order in self.listed_orders(place, divisor, part, key)? {
            if let Some(member) = is_member.get_mut(order) {
                *member = true;
            }
        }

        for &generator in &semigroup.generators {
            self.add_multiples(&mut is_member, generator)?;
        }
        PoleOrders::new(self, divisor.degree(self), is_member)
    }

    /// The members of J(B) + deg B that the functions under `key` show.
    fn listed_orders(
        &self,
        place: &Place,
        divisor: &Divisor,
        part: &Part,
        key: &str,
    ) -> Result<Vec<usize>> {
        let shift = divisor.degree(self) - divisor.at(place);

        let mut thinned = match self.format {
            Format::One => None,
            Format::Two => Thinned::new(place)?,
        };

        let mut orders = Vec::new();
        for text in part.generators.get(key).into_iter().flatten() {
            let function = self.tower.function(text)?;
            self.check_member_away_from(place, divisor, &function)?;

            let quickly = thinned.as_mut().map(|way| way.order(&function.numerator));
            let numerator = match quickly.transpose()?.flatten() {
                Some(valuation) => valuation,
                None => place.order(&function.numerator)?,
            };
            let order = place.order(&function.denominator)? - numerator;
            orders.push(usize::try_from(order + shift).expect("L(B) is 0 if deg B < 0"));
        }
        Ok(orders)
    }

    /// Checks that a function respects a divisor at all places but one.
    pub(crate) fn check_member_away_from(
        &self,
        place: &Place,
        divisor: &Divisor,
        function: &Fraction,
    ) -> Result<()> {
        let is_elsewhere = |other: &Place| other.position.index != place.position.index;
        self.check_member_at(function, divisor, AtInfinity::Slack(0), is_elsewhere)
    }

    /// The empty set, among the numbers below `bound`.
    pub(crate) fn sieve(&self, bound: usize) -> Result<Vec<bool>> {
        self.tower.budget.keep(bound as Amount * GAP_BYTES / 2)?;
        self.tower.budget.spend(bound as Amount * GAP_WORK / 2)?;
        Ok(vec![false; bound])
    }

    /// Closes a set under adding `step`.
    pub(crate) fn add_multiples(&self, is_member: &mut [bool], step: usize) -> Result<()> {
        self.tower.budget.spend(is_member.len() as Amount)?;
        for n in step..is_member.len() {
            is_member[n] |= is_member[n - step];
        }
        Ok(())
    }
}
