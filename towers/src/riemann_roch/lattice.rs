//! The reduced basis for given bounds, built from the bottom of the tower up.
//!
//! On K(x) the basis is one rational function. On a higher level, [`Descent`] tells which basis is
//! needed on the level below. Its products with the powers of y are a reduced basis for wider
//! bounds, and [`Lattice::shrink`] imposes what is missing. So each level pays only for the
//! conditions of its own step.
//!
//! Zeros are cheaper to impose than poles are to allow. So a curve remembers its last few lattices
//! that only allow poles, and every other lattice is shrunk from one of those.

use super::bounds::{Bounds, Kind, ceiling, poles_of_x, terms_by_prime};
use super::descent::Descent;
use super::frame::{Frame, PrimePower, multiplier_valuations};
use crate::cache::lock;
use crate::local::{BranchKey, Step};
use crate::{Curve, Divisor, Function, Place, Result};
use itertools::Itertools;
use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

/// A curve remembers this many lattices, which is enough for a loop over a few places.
const REMEMBERED_LATTICES: usize = 8;

/// A basis over `K[x]` of the functions that meet the bounds at the finite places, which is reduced
/// at infinity.
#[derive(Clone)]
pub(crate) struct Lattice {
    pub(super) frame: Frame,
    /// For each function f, the greatest n for which x^n · f meets the bounds at infinity.
    pub(super) slack: Vec<i64>,
    /// If x has one pole and it is rational: the pole order of each function there. They are
    /// distinct modulo the degree of the tower.
    pub(super) orders: Option<Vec<i64>>,
}

impl Lattice {
    /// How many of f, x·f, x²·f, … lie in L(G), for each function f.
    pub(super) fn counts(&self) -> Vec<usize> {
        let count = |greatest_power: &i64| (greatest_power + 1).max(0) as usize;
        self.slack.iter().map(count).collect()
    }

    /// The dimension of L(G).
    pub(super) fn dimension(&self) -> i64 {
        self.slack.iter().map(|slack| (slack + 1).max(0)).sum()
    }

    /// The functions, written out, each with the greatest n for which x^n times it lies in L(G).
    pub(crate) fn functions(&self, curve: &Curve) -> Result<Vec<(Function, i64)>> {
        let functions = self.frame.functions(curve)?.into_iter();
        Ok(functions.zip(self.slack.iter().copied()).collect())
    }

    /// The lattice of functions with these pole orders at the only pole of x, where `bound` is
    /// allowed.
    pub(super) fn with_orders(frame: Frame, orders: Vec<i64>, bound: i64) -> Self {
        let order_of_x = orders.len() as i64;
        let slack = |order: &i64| (bound - order).div_euclid(order_of_x);
        Self {
            frame,
            slack: orders.iter().map(slack).collect(),
            orders: Some(orders),
        }
    }
}

impl Bounds {
    pub(super) fn lattice(&self) -> Result<Lattice> {
        let cover = Cover::of(self)?;
        let mut lattice = cover.bounds.remembered_lattice()?;

        if let Some(pole) = self.curve().total_pole()? {
            let orders = lattice.orders.expect("a total pole has orders");
            lattice = Lattice::with_orders(lattice.frame, orders, self.at(&pole)?);
        } else {
            for slack in &mut lattice.slack {
                *slack += cover.poles_of_x;
            }
        }
        lattice.shrink(self, &cover.excess)
    }

    fn remembered_lattice(&self) -> Result<Lattice> {
        let memory = self.curve().remember(|| Ok(Memory::default()))?;
        let key = Key::of(self);
        if let Some(lattice) = memory.recall(&key) {
            return Ok(lattice);
        }

        let lattice = match self.curve().step() {
            None => self.lattice_on_line(),
            Some((parent, step)) => self.lattice_from_below(parent, step)?,
        };
        memory.store(key, lattice.clone());
        Ok(lattice)
    }

    /// On K(x), one function has exactly the poles that are allowed at the finite places.
    fn lattice_on_line(&self) -> Lattice {
        let mut factors = Vec::new();
        for (place, multiplicity) in self.divisor.terms() {
            if let Some(prime) = place.prime().polynomial() {
                factors.push(PrimePower {
                    prime: prime.clone(),
                    exponent: -multiplicity,
                });
            }
        }

        Lattice {
            orders: Some(vec![PrimePower::degree_of(&factors)]),
            slack: vec![self.divisor.degree()],
            frame: Frame::product(factors),
        }
    }

    fn lattice_from_below(&self, parent: &Curve, step: &Arc<Step>) -> Result<Lattice> {
        let curve = self.curve();
        curve
            .budget()
            .check_matrix(curve.degree(), curve.degree())?;

        let descent = Descent::new(self, parent, step)?;
        let below = descent.below.lattice()?;
        let frame = below
            .frame
            .times_powers(step, self.kind, descent.factors.clone());

        if let Some(pole) = curve.total_pole()?
            && let Some(orders) = self.distinct_orders(&below, step, &descent.factors, &pole)?
        {
            let products = Lattice::with_orders(frame, orders, self.at(&pole)?);
            return products.shrink(self, &descent.excess);
        }

        let mut slack = Vec::new();
        for (zeros, factors) in descent.zeros_at_infinity.iter().zip(&descent.factors) {
            let degree = PrimePower::degree_of(factors);
            slack.extend(below.slack.iter().map(|slack| slack - zeros - degree));
        }
        let products = Lattice {
            frame,
            slack,
            orders: None,
        };
        products.shrink(self, &descent.excess)
    }

    /// The pole orders at the only pole of x of the products f_j·y^k, times polynomials with these
    /// factors, if they are distinct modulo that of x. Then no poles can cancel, and the products
    /// are reduced as they stand.
    fn distinct_orders(
        &self,
        below: &Lattice,
        step: &Step,
        factors: &[Vec<PrimePower>],
        pole: &Place,
    ) -> Result<Option<Vec<i64>>> {
        let orders_below = below.orders.as_ref().expect("a total pole lies over one");
        let e = step.degree() as i64;

        let mut orders = Vec::new();
        for valuation in multiplier_valuations(step, self.kind, factors, pole.branch())? {
            orders.extend(orders_below.iter().map(|f| e * f - valuation));
        }

        let order_of_x = pole.ramification_index() as i64;
        let mut classes = orders.iter().map(|order| order.rem_euclid(order_of_x));
        Ok(classes.all_unique().then_some(orders))
    }
}

/// The bounds whose lattice is worth remembering, for some bounds G.
///
/// They keep the poles of G, but only those zeros that a polynomial in x has too. Whole multiples
/// of the poles of x are left out, since they change nothing but the slack.
struct Cover {
    bounds: Bounds,
    /// The multiple of the poles of x that has been left out.
    poles_of_x: i64,
    /// The zeros that have been left out.
    excess: Divisor,
}

impl Cover {
    fn of(bounds: &Bounds) -> Result<Self> {
        let curve = bounds.curve();
        let has_total_pole = curve.total_pole()?.is_some();

        let mut multiple_at_infinity = 0;
        let mut kept = Vec::new();
        let mut excess = Vec::new();
        for terms in terms_by_prime(&bounds.divisor) {
            let is_infinite = terms[0].0.prime().is_infinite();
            if is_infinite && has_total_pole {
                continue;
            }

            let multiple = whole_fibres(curve, &terms);
            if is_infinite {
                multiple_at_infinity = multiple;
            }
            for (place, multiplicity) in terms {
                let least = multiple * place.ramification_index() as i64;
                kept.push((place.clone(), multiplicity.max(least)));
                excess.push((place, (least - multiplicity).max(0)));
            }
        }

        let mut divisor = Divisor::new(curve, kept)?;
        if multiple_at_infinity != 0 {
            divisor = divisor.sub(&poles_of_x(curve)?.times(multiple_at_infinity)?)?;
        }
        Ok(Self {
            bounds: Bounds {
                kind: bounds.kind,
                divisor,
            },
            poles_of_x: multiple_at_infinity,
            excess: Divisor::new(curve, excess)?,
        })
    }
}

/// How many times the terms over one prime hold its conorm Σ e·P, with either sign.
fn whole_fibres(curve: &Curve, terms: &[(Place, i64)]) -> i64 {
    let mut covered = 0;
    let mut at_least = i64::MAX;
    let mut at_most = i64::MIN;
    for (place, multiplicity) in terms {
        let e = place.ramification_index();
        covered += e * place.degree() / place.prime().degree();
        at_least = at_least.min(multiplicity.div_euclid(e as i64));
        at_most = at_most.max(ceiling(*multiplicity, e));
    }

    if covered < curve.degree() {
        return 0;
    }
    at_least.max(0) + at_most.min(0)
}

/// Bounds without their curve, which a curve's memory must not hold.
#[derive(PartialEq, Eq)]
struct Key {
    kind: Kind,
    terms: Vec<(BranchKey, i64)>,
}

impl Key {
    fn of(bounds: &Bounds) -> Self {
        let terms = bounds.divisor.terms().into_iter();
        let terms = terms.map(|(place, multiplicity)| (place.branch().key.clone(), multiplicity));
        Self {
            kind: bounds.kind,
            terms: terms.collect(),
        }
    }
}

/// The lattices that were used last, with the latest at the front.
#[derive(Default)]
struct Memory(Mutex<VecDeque<(Key, Lattice)>>);

impl Memory {
    fn recall(&self, key: &Key) -> Option<Lattice> {
        let mut entries = lock(&self.0);
        let position = entries.iter().position(|(known, _)| known == key)?;
        let entry = entries.remove(position)?;

        let lattice = entry.1.clone();
        entries.push_front(entry);
        Some(lattice)
    }

    fn store(&self, key: Key, lattice: Lattice) {
        let mut entries = lock(&self.0);
        entries.push_front((key, lattice));
        entries.truncate(REMEMBERED_LATTICES);
    }
}
