//! Divisors.

use crate::place::{Branch, BranchKey, sort_places};
use crate::{Curve, Error, Place, Prime, Result};
use fftower_algebra::format;
use itertools::Itertools;
use std::collections::BTreeMap;
use std::sync::Arc;

/// A formal sum of places of one curve.
#[derive(Clone)]
pub struct Divisor {
    curve: Curve,
    /// No multiplicity is 0.
    terms: BTreeMap<BranchKey, (Arc<Branch>, i64)>,
}

impl Divisor {
    /// The zero divisor.
    pub fn zero(curve: &Curve) -> Self {
        Self {
            curve: curve.clone(),
            terms: BTreeMap::new(),
        }
    }

    /// The sum of multiples of places of a curve.
    pub fn new(curve: &Curve, terms: impl IntoIterator<Item = (Place, i64)>) -> Result<Self> {
        let mut sum = Self::zero(curve);
        for (place, multiplicity) in terms {
            if place.curve() != curve {
                return Err(Error::DifferentCurves("the places of the divisor"));
            }
            let (_, total) = sum
                .terms
                .entry(place.branch().key.clone())
                .or_insert_with(|| (place.branch().clone(), 0));
            *total = total.saturating_add(multiplicity);
        }
        sum.terms.retain(|_, (_, multiplicity)| *multiplicity != 0);
        let size: u128 = sum
            .terms
            .values()
            .map(|(branch, n)| branch.degree() as u128 * u128::from(n.unsigned_abs()))
            .sum();
        if size < 1 << 40 {
            Ok(sum)
        } else {
            Err(Error::DivisorTooLarge)
        }
    }

    /// The divisor that has `multiplicity` at each place over the primes.
    pub(crate) fn over(
        curve: &Curve,
        primes: &[Prime],
        multiplicity: impl Fn(&Place) -> Result<i64>,
    ) -> Result<Self> {
        let mut terms = Vec::new();
        for prime in primes {
            for place in curve.fibre(prime)? {
                terms.push((place.clone(), multiplicity(&place)?));
            }
        }
        Self::new(curve, terms)
    }

    /// The curve.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// The places of the support with their multiplicities, grouped by prime.
    pub fn terms(&self) -> Vec<(Place, i64)> {
        self.terms
            .values()
            .map(|(branch, multiplicity)| (Place::new(&self.curve, branch.clone()), *multiplicity))
            .collect()
    }

    /// The places of the support, in their standard order.
    pub fn support(&self) -> Result<Vec<Place>> {
        sort_places(self.terms().into_iter().map(|(place, _)| place).collect())
    }

    /// The multiplicity of a place; 0 for a place of another curve.
    pub fn multiplicity(&self, place: &Place) -> i64 {
        self.terms
            .get(&place.branch().key)
            .filter(|_| *place.curve() == self.curve)
            .map_or(0, |&(_, multiplicity)| multiplicity)
    }

    /// The degree.
    pub fn degree(&self) -> i64 {
        self.terms
            .values()
            .map(|(branch, multiplicity)| branch.degree() as i64 * multiplicity)
            .sum()
    }

    /// The rational place that is the whole support, if there is one.
    pub fn single_place(&self) -> Option<Place> {
        self.terms()
            .into_iter()
            .exactly_one()
            .ok()
            .map(|(place, _)| place)
            .filter(|place| place.degree() == 1)
    }

    /// The sum.
    pub fn add(&self, other: &Self) -> Result<Self> {
        if self.curve != other.curve {
            return Err(Error::DifferentCurves("the two divisors"));
        }
        Self::new(&self.curve, self.terms().into_iter().chain(other.terms()))
    }

    /// The difference.
    pub fn sub(&self, other: &Self) -> Result<Self> {
        self.add(&other.times(-1)?)
    }

    /// An integer multiple.
    pub fn times(&self, factor: i64) -> Result<Self> {
        Self::new(
            &self.curve,
            self.terms()
                .into_iter()
                .map(|(place, n)| (place, n.saturating_mul(factor))),
        )
    }

    /// This divisor with `multiplicity` more at a place.
    pub fn plus(&self, place: &Place, multiplicity: i64) -> Result<Self> {
        Self::new(
            &self.curve,
            self.terms()
                .into_iter()
                .chain([(place.clone(), multiplicity)]),
        )
    }

    /// The terms with a positive multiplicity.
    #[must_use]
    pub fn positive_part(&self) -> Self {
        let mut part = self.clone();
        part.terms.retain(|_, (_, multiplicity)| *multiplicity > 0);
        part
    }

    /// Whether no multiplicity is negative.
    pub fn is_effective(&self) -> bool {
        self.terms
            .values()
            .all(|&(_, multiplicity)| multiplicity > 0)
    }

    /// The divisor as a sum of [`Place::describe`]d places.
    pub fn describe(&self) -> Result<String> {
        let term = |place: &Place| {
            Ok(format::term(
                &self.multiplicity(place).to_string(),
                &place.describe()?,
            ))
        };
        Ok(format::sum(
            self.support()?
                .iter()
                .map(term)
                .collect::<Result<Vec<_>>>()?,
        ))
    }

    /// The primes under the support, in order.
    pub(crate) fn primes(&self) -> Vec<Prime> {
        self.terms
            .keys()
            .map(|(prime, _)| prime)
            .dedup()
            .cloned()
            .collect()
    }
}

impl From<Place> for Divisor {
    fn from(place: Place) -> Self {
        let branch = place.branch().clone();
        Self {
            curve: place.curve().clone(),
            terms: BTreeMap::from([(branch.key.clone(), (branch, 1))]),
        }
    }
}

impl PartialEq for Divisor {
    fn eq(&self, other: &Self) -> bool {
        self.curve == other.curve && self.terms() == other.terms()
    }
}

impl Eq for Divisor {}

impl std::fmt::Debug for Divisor {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.terms()).finish()
    }
}

/// As [`Divisor::describe`], or with the places only grouped by prime where that fails.
impl std::fmt::Display for Divisor {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let unsorted = |_| self.terms().into_iter().map(|(place, _)| place).collect();
        let term =
            |place: &Place| format::term(&self.multiplicity(place).to_string(), &place.to_string());
        f.pad(&format::sum(
            self.support().unwrap_or_else(unsorted).iter().map(term),
        ))
    }
}
