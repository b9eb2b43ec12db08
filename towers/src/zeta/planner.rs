//! The choice among the methods for the L-polynomial.
//!
//! Each method that applies makes an offer with an estimate of its time. The offers that the limits
//! allow are tried from the cheapest up, until one decides. All give the same polynomial, so the
//! estimates affect only the time.

use super::method::{Nanoseconds, Offer, Outcome, Problem, Prospect, ZetaMethod};
use super::polynomial::LPolynomial;
use super::{counting, elliptic, kedlaya, search, trace_formula, weil_bound};
use crate::{Curve, Error, Limit, Result};
use std::fmt;

/// An offer below this time is taken without asking for more, since planning would take as long.
const TIME_NOT_WORTH_PLANNING: Nanoseconds = 60_000.0;

/// How the L-polynomial of a curve would be computed. It prints as a phrase.
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::{Curve, ZetaMethod};
///
/// let line = Curve::rational(Gf::new(1009)?, "x");
/// let curve = line.adjoin("y", |y| y.power(2) - line.x().power(9) - line.x() - 1)?;
/// let plan = curve.zeta_plan()?;
/// assert_eq!(plan.method, Ok(ZetaMethod::Kedlaya));
/// assert!(plan.to_string().starts_with("Kedlaya's method"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ZetaPlan {
    /// The cheapest method that is expected to decide, or the limit that it is past.
    pub method: Result<ZetaMethod>,
    /// The order of the least field that holds the equations, over which the method works.
    pub field_order: u64,
    /// A rough estimate of the method's time on one thread, which depends on the curve alone.
    pub seconds: f64,
    description: String,
}

impl fmt::Display for ZetaPlan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.description)
    }
}

/// The offers for one curve.
pub(super) struct Planner {
    problem: Problem,
    offers: Vec<Offer>,
}

impl Planner {
    /// Asks every method for its offer.
    pub(super) fn new(curve: &Curve) -> Result<Self> {
        Self::to_beat(curve, f64::INFINITY)
    }

    /// The same, but an offer that would take longer than `time` may be left out.
    pub(super) fn to_beat(curve: &Curve, time: Nanoseconds) -> Result<Self> {
        let mut planner = Self::without_offers(curve)?;
        planner.ask(ZetaMethod::Counting, time)?;

        // The others come by the effort that it takes them to make an offer.
        for &method in ZetaMethod::ALL
            .iter()
            .filter(|&&m| m != ZetaMethod::Counting)
        {
            let time_to_beat = planner.time().min(time);
            if time_to_beat > TIME_NOT_WORTH_PLANNING {
                planner.ask(method, time_to_beat)?;
            }
        }
        Ok(planner)
    }

    /// Asks one method.
    pub(super) fn for_method(curve: &Curve, method: ZetaMethod) -> Result<Self> {
        let mut planner = Self::without_offers(curve)?;
        planner.ask(method, f64::INFINITY)?;
        Ok(planner)
    }

    fn without_offers(curve: &Curve) -> Result<Self> {
        Ok(Self {
            problem: Problem::new(curve)?,
            offers: Vec::new(),
        })
    }

    fn ask(&mut self, method: ZetaMethod, time_to_beat: Nanoseconds) -> Result<()> {
        let problem = &self.problem;
        let offer = match method {
            ZetaMethod::WeilBound => weil_bound::offer(problem),
            ZetaMethod::Counting => counting::offer(problem),
            ZetaMethod::Elliptic => elliptic::offer(problem),
            ZetaMethod::Kedlaya => kedlaya::offer(problem),
            ZetaMethod::TraceFormula => trace_formula::offer(problem, time_to_beat),
            ZetaMethod::Search => search::offer(problem, time_to_beat),
        };
        self.insert(offer?);
        Ok(())
    }

    /// Keeps the offers in the order of their times.
    fn insert(&mut self, offer: Option<Offer>) {
        self.offers.extend(offer);
        self.offers.sort_by(|a, b| a.time.total_cmp(&b.time));
    }

    /// The cheapest offer that is expected to decide: among those allowed, if there are any.
    fn main_offer(&self) -> Option<&Offer> {
        let deciding = self
            .offers
            .iter()
            .filter(|o| o.prospect == Prospect::Decides);
        deciding.min_by_key(|offer| offer.permission.is_err())
    }

    /// The time to expect, which is infinite if the limits allow no method that decides.
    pub(super) fn time(&self) -> Nanoseconds {
        let allowed = self.main_offer().filter(|offer| offer.permission.is_ok());
        allowed.map_or(f64::INFINITY, |offer| offer.time)
    }

    pub(super) fn plan(&self) -> Result<ZetaPlan> {
        self.problem.curve.budget().proceed()?;
        let main = self.main_offer().expect("counting always applies");

        let earlier = self.offers.iter().take_while(|o| o.time < self.time());
        let mut phrases = Vec::new();
        for offer in earlier.filter(|offer| offer.permission.is_ok()) {
            phrases.push(format!("{}; otherwise ", offer.description));
        }

        phrases.push(main.description.clone());
        if let Err(Error::Limit { limit, .. }) = &main.permission {
            phrases.push(format!(", which is past the limit `{}`", limit.name()));
        }
        if self.problem.extension > 1 && self.problem.genus > 0 {
            let field = self.problem.field_name(1);
            phrases.push(format!(" (the equations lie over {field})"));
        }

        Ok(ZetaPlan {
            method: main.permission.clone().map(|()| main.method),
            field_order: self.problem.q(),
            seconds: main.time / 1e9,
            description: phrases.concat(),
        })
    }

    pub(super) fn solve(mut self) -> Result<LPolynomial> {
        let mut failure = None;
        while let Some(index) = self.offers.iter().position(|o| o.permission.is_ok()) {
            let offer = self.offers.remove(index);
            let outcome = (offer.run)(&self.problem).or_else(|error| match error {
                // Another method may not need what this one has run out of.
                Error::Limit { limit, .. } if limit != Limit::Seconds => Ok(Outcome::Open(error)),
                _ => Err(error),
            });

            match outcome? {
                Outcome::Found(l) => return Ok(l),
                Outcome::Continues(next) => self.insert(Some(*next)),
                Outcome::Open(reason) if offer.prospect == Prospect::Decides => {
                    failure = Some(reason);
                }
                Outcome::Open(_) => {}
            }
        }

        // What is left is past the limits. The cheapest of it is the one to raise a limit for.
        let cheapest = self.main_offer().or(self.offers.first());
        let limit = cheapest.and_then(|offer| offer.permission.clone().err());
        let inapplicable = Error::Unsupported("the method does not apply to this curve".to_owned());
        Err(failure.or(limit).unwrap_or(inapplicable))
    }
}
