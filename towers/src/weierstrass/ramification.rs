//! The generic orders of some differentials, and the places where they have others.
//!
//! Those places are the support of the *ramification divisor* R. For d differentials of weight n it
//! has the degree (2g - 2)·(Σ ε_i + n·d). A point with the orders j_i has j_i ≥ ε_i for each i, and
//! counts at least Σ (j_i - ε_i) times in R.
//!
//! So the least orders that some places show are proved to be generic once those places would
//! overfill the divisor R of any lesser orders. That takes places of total degree about g³, or far
//! fewer where the curve has heavy Weierstrass points of low degree.

use super::differentials::Differentials;
use super::wronskian;
use crate::{Limit, Place, Prime, Result};
use fftower_algebra::Field;
use std::cell::OnceCell;

pub(crate) struct Ramification {
    differentials: Differentials,
    pub(crate) generic_orders: Vec<usize>,
    /// The primes under the support of R, and perhaps some more.
    primes: OnceCell<Vec<Prime>>,
}

/// A place with the sum of its orders.
struct Sample {
    place: Place,
    sum: usize,
}

impl Ramification {
    pub(crate) fn of(differentials: &Differentials) -> Result<Self> {
        let curve = differentials.curve();
        let classical: Vec<usize> = (0..differentials.dimension()).collect();
        let mut found = Self {
            differentials: differentials.clone(),
            generic_orders: classical.clone(),
            primes: OnceCell::new(),
        };

        // A double cover of the line is classical, and its Weierstrass places are the ramified
        // ones.
        if curve.degree() == 2 && differentials.weight == 1 {
            found.primes = curve.ramified_primes()?.into();
            return Ok(found);
        }
        if curve.field().characteristic() > differentials.degree() as u64 {
            return Ok(found);
        }

        let mut samples = Vec::new();
        let mut total_degree = 0;
        let mut total_of_sums = 0;
        for place in curve.places_by_degree() {
            let place = place?;
            let orders = differentials.orders(&place)?;
            let sum: usize = orders.iter().sum();
            if samples.is_empty() || sum < found.sum() {
                found.generic_orders = orders;
            }

            total_degree += place.degree();
            total_of_sums += place.degree() * sum;
            samples.push(Sample { place, sum });
            curve.budget().check(Limit::Places, samples.len())?;

            // Lesser orders would add up to at most this, and each point would count once more.
            let lesser_sum = found.sum() - 1;
            let counted = total_of_sums - total_degree * lesser_sum;
            if found.generic_orders == classical || counted > found.degree_for(lesser_sum) {
                break;
            }
        }

        found.note_if_complete(&samples);
        Ok(found)
    }

    fn sum(&self) -> usize {
        self.generic_orders.iter().sum()
    }

    /// The degree of R, if the generic orders have this sum.
    fn degree_for(&self, sum: usize) -> usize {
        let weight = self.differentials.weight;
        self.differentials.degree() / weight * (sum + weight * self.differentials.dimension())
    }

    /// The degree of R.
    pub(crate) fn degree(&self) -> usize {
        self.degree_for(self.sum())
    }

    /// If the places that have been seen fill R, no Wronskian is needed.
    fn note_if_complete(&self, samples: &[Sample]) {
        let mut counted = 0;
        let mut primes = Vec::new();
        for Sample { place, sum } in samples.iter().filter(|sample| sample.sum > self.sum()) {
            counted += place.degree() * (sum - self.sum());
            primes.push(place.prime().clone());
        }

        if counted == self.degree() {
            self.primes.get_or_init(|| Prime::sorted_set(primes));
        }
    }

    fn primes(&self) -> Result<&[Prime]> {
        if let Some(primes) = self.primes.get() {
            return Ok(primes);
        }

        let norm = wronskian::norm(&self.differentials, &self.generic_orders, self.degree())?;
        let mut primes = Prime::factors(&norm);
        primes.push(Prime::INFINITY);
        Ok(self.primes.get_or_init(|| primes))
    }

    /// The places of R whose degree is wanted. A place's degree is a multiple of its prime's.
    pub(crate) fn places(&self, is_wanted: impl Fn(usize) -> bool) -> Result<Vec<Place>> {
        let curve = self.differentials.curve();
        let primes = self.primes()?;

        let mut places = Vec::new();
        let work = curve
            .budget()
            .start("finding the Weierstrass places", primes.len());
        for (done, prime) in primes.iter().enumerate() {
            work.reach(done)?;
            if !(1..=curve.degree()).any(|f| is_wanted(f * prime.degree())) {
                continue;
            }

            for place in curve.fibre(prime)? {
                let fits = place.degree() <= self.degree() && is_wanted(place.degree());
                if fits && self.differentials.orders(&place)? != self.generic_orders {
                    places.push(place);
                }
            }
        }
        Ok(places)
    }
}
