//! Divisors.

use crate::local::{Branch, BranchKey};
use crate::place::sort_places;
use crate::{Curve, Error, Place, Prime, Result};
use fftower_algebra::format;
use itertools::Itertools;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

/// Σ |n|·deg P stays below this, so that sums of two degrees fit an `i64`.
const SIZE_LIMIT: u128 = 1 << 62;

/// Where functions are expanded, it stays below this, so that the precisions made from it fit too.
const SIZE_LIMIT_FOR_SERIES: u128 = 1 << 40;

/// A formal sum of places of one curve.
///
/// Arithmetic is by methods, which each return a `Result`, or by operators on references, which
/// return a [`Formula`](crate::Formula).
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::Curve;
///
/// let line = Curve::rational(Gf::new(5)?, "x");
/// let origin = &line.places(1)?[0];
/// let divisor = (3 * line.infinity()? - origin).result()?;
///
/// assert_eq!(divisor.to_string(), "-place(x = 0) + 3*place(x = infinity)");
/// assert_eq!(divisor.degree(), 2);
/// assert_eq!(divisor.dimension()?, 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Divisor {
    curve: Curve,
    /// No multiplicity is 0.
    terms: BTreeMap<BranchKey, Term>,
}

#[derive(Clone)]
struct Term {
    branch: Arc<Branch>,
    multiplicity: i64,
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
            sum.check_place(&place)?;
            sum.accumulate(place.branch(), multiplicity);
        }
        sum.normalised()
    }

    /// The divisor that has `multiplicity` at each place over the primes.
    pub(crate) fn over(
        curve: &Curve,
        primes: &[Prime],
        multiplicity: impl Fn(&Place) -> Result<i64>,
    ) -> Result<Self> {
        let mut sum = Self::zero(curve);
        let work = curve.budget().start("lifting places", primes.len());
        for (done, prime) in primes.iter().enumerate() {
            work.reach(done)?;
            for place in curve.fibre(prime)? {
                sum.accumulate(place.branch(), multiplicity(&place)?);
            }
        }
        sum.normalised()
    }

    /// The curve.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// The places of the support with their multiplicities, grouped by prime.
    pub fn terms(&self) -> Vec<(Place, i64)> {
        let terms = self.terms.values();
        terms
            .map(|term| (self.place_of(term), term.multiplicity))
            .collect()
    }

    /// The places of the support, in their standard order.
    pub fn support(&self) -> Result<Vec<Place>> {
        sort_places(self.unsorted_support())
    }

    /// The multiplicity of a place; 0 for a place of another curve.
    pub fn multiplicity(&self, place: &Place) -> i64 {
        match self.terms.get(&place.branch().key) {
            Some(term) if *place.curve() == self.curve => term.multiplicity,
            _ => 0,
        }
    }

    /// The degree.
    pub fn degree(&self) -> i64 {
        let terms = self.terms.values();
        terms
            .map(|term| term.branch.degree() as i64 * term.multiplicity)
            .sum()
    }

    /// The rational place that is the whole support, if there is one.
    pub fn single_place(&self) -> Option<Place> {
        let only = self.terms.values().exactly_one().ok()?;
        Some(self.place_of(only)).filter(Place::is_rational)
    }

    /// The sum.
    pub fn add(&self, other: &Self) -> Result<Self> {
        if self.curve != other.curve {
            return Err(Error::DifferentCurves("the two divisors"));
        }

        let mut sum = self.clone();
        for term in other.terms.values() {
            sum.accumulate(&term.branch, term.multiplicity);
        }
        sum.normalised()
    }

    /// The difference.
    pub fn sub(&self, other: &Self) -> Result<Self> {
        self.add(&other.times(-1)?)
    }

    /// An integer multiple.
    pub fn times(&self, factor: i64) -> Result<Self> {
        let mut multiple = self.clone();
        for term in multiple.terms.values_mut() {
            term.multiplicity = term.multiplicity.saturating_mul(factor);
        }
        multiple.normalised()
    }

    /// This divisor with `multiplicity` more at a place.
    pub fn plus(&self, place: &Place, multiplicity: i64) -> Result<Self> {
        self.check_place(place)?;
        let mut sum = self.clone();
        sum.accumulate(place.branch(), multiplicity);
        sum.normalised()
    }

    /// The divisor with the lesser multiplicity at each place, which is the greatest common
    /// divisor.
    pub fn min(&self, other: &Self) -> Result<Self> {
        self.sub(&self.sub(other)?.positive_part())
    }

    /// The divisor with the greater multiplicity at each place, which is the least common multiple.
    pub fn max(&self, other: &Self) -> Result<Self> {
        other.add(&self.sub(other)?.positive_part())
    }

    /// The terms with a positive multiplicity.
    #[must_use]
    pub fn positive_part(&self) -> Self {
        let mut part = self.clone();
        part.terms.retain(|_, term| term.multiplicity > 0);
        part
    }

    /// Whether no multiplicity is negative.
    pub fn is_effective(&self) -> bool {
        self.terms.values().all(|term| term.multiplicity > 0)
    }

    /// The divisor as a sum of [`Place::describe`]d places.
    pub fn describe(&self) -> Result<String> {
        let mut terms = Vec::new();
        for place in self.support()? {
            terms.push(self.format_term(&place, &place.describe()?));
        }
        Ok(format::sum(terms))
    }

    /// Fails unless Σ |n|·deg P is below 2^40, as a basis, a code or a certificate needs. A larger
    /// divisor still has a class and a dimension.
    pub fn check_size_for_series(&self) -> Result<()> {
        self.check_size(SIZE_LIMIT_FOR_SERIES)
    }

    /// The primes under the support, in order.
    pub(crate) fn primes(&self) -> Vec<Prime> {
        let primes = self.terms.keys().map(|key| &key.prime);
        primes.dedup().cloned().collect()
    }

    /// The places of the support, grouped by prime, which takes no computation.
    pub(crate) fn unsorted_support(&self) -> Vec<Place> {
        self.terms
            .values()
            .map(|term| self.place_of(term))
            .collect()
    }

    /// Fails for a place of another curve.
    pub(crate) fn check_place(&self, place: &Place) -> Result<()> {
        if *place.curve() != self.curve {
            return Err(Error::DifferentCurves("the places of the divisor"));
        }
        Ok(())
    }

    fn place_of(&self, term: &Term) -> Place {
        Place::new(&self.curve, term.branch.clone())
    }

    fn format_term(&self, place: &Place, name: &str) -> String {
        format::term(&self.multiplicity(place).to_string(), name)
    }

    /// Adds a multiple of a place. [`Self::normalised`] has to follow.
    fn accumulate(&mut self, branch: &Arc<Branch>, multiplicity: i64) {
        let term = self
            .terms
            .entry(branch.key.clone())
            .or_insert_with(|| Term {
                branch: branch.clone(),
                multiplicity: 0,
            });
        term.multiplicity = term.multiplicity.saturating_add(multiplicity);
    }

    fn check_size(&self, limit: u128) -> Result<()> {
        let mut size = 0;
        for term in self.terms.values() {
            size += term.branch.degree() as u128 * u128::from(term.multiplicity.unsigned_abs());
        }
        if size >= limit {
            return Err(Error::DivisorTooLarge);
        }
        Ok(())
    }

    /// This divisor without the terms that are 0, unless it is too large.
    fn normalised(mut self) -> Result<Self> {
        self.terms.retain(|_, term| term.multiplicity != 0);
        self.check_size(SIZE_LIMIT)?;
        Ok(self)
    }
}

impl From<Place> for Divisor {
    fn from(place: Place) -> Self {
        let mut divisor = Self::zero(place.curve());
        divisor.accumulate(place.branch(), 1);
        divisor
    }
}

impl PartialEq for Divisor {
    fn eq(&self, other: &Self) -> bool {
        self.curve == other.curve && self.terms() == other.terms()
    }
}

impl Eq for Divisor {}

/// As [`Divisor::describe`]. Where that meets a limit or an interrupt, the places are only grouped
/// by prime, and each is written as its own `Display` writes it.
impl fmt::Display for Divisor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = self.support().unwrap_or_else(|_| self.unsorted_support());
        let term = |place: &Place| self.format_term(place, &place.to_string());
        f.pad(&format::sum(places.iter().map(term)))
    }
}

impl fmt::Debug for Divisor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.terms()).finish()
    }
}
