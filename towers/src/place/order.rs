//! The standard order of places, which stored codewords depend on.
//!
//! Places order by their prime and then by their degree. Rational places order by their
//! coordinates, a pole after every value. Where those agree, they order by their infinitely near
//! points: centre the variables (a pole is inverted), take the first of least valuation, divide the
//! others by it, and compare its index and then the new values; repeat until they differ. That
//! depends on the curve alone, not on any uniformiser.
//!
//! Places of higher degree stay in the order in which they were lifted.

use super::Place;
use crate::Result;
use crate::local::{Branch, Expansion, Prime};
use fftower_algebra::{Elem, Series};
use itertools::Itertools;

/// The value of a variable at a rational place.
///
/// ```
/// use fftower_algebra::{Field, Gf};
/// use fftower_towers::{Coordinate, Curve};
///
/// let line = Curve::rational(Gf::new(2)?, "x");
/// let zero = Coordinate::Value(line.field().zero());
/// assert_eq!(line.places(1)?[0].coordinates()?, [zero]);
/// assert_eq!(line.infinity()?.coordinates()?, [Coordinate::Pole]);
/// assert!(zero < Coordinate::Pole);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Coordinate {
    /// A finite value.
    Value(Elem),
    /// The variable has a pole.
    Pole,
}

impl Coordinate {
    /// The value, if it is finite.
    pub fn value(self) -> Option<Elem> {
        match self {
            Self::Value(value) => Some(value),
            Self::Pole => None,
        }
    }

    /// The value of one variable at a rational place.
    pub(super) fn of(branch: &Branch, variable: usize) -> Result<Self> {
        let series = branch.variable(variable, 1)?;
        match series.coefficient(0) {
            Some(value) if series.valuation_bound() >= 0 => Ok(Self::Value(value.coordinates()[0])),
            _ => Ok(Self::Pole),
        }
    }
}

impl Place {
    /// For each of some places of one curve, how many distinct ones among them come before it in
    /// the standard order.
    pub fn standard_ranks(places: &[Self]) -> Result<Vec<usize>> {
        let by_key = |a: &&Self, b: &&Self| a.branch.key.cmp(&b.branch.key);
        let distinct = places.iter().sorted_by(by_key).dedup().collect_vec();
        let index_of =
            |place: &Self| distinct.partition_point(|other| by_key(other, &place).is_lt());

        let mut ranks = vec![0; distinct.len()];
        let sorted = sort_places(distinct.iter().copied().cloned().collect())?;
        for (rank, place) in sorted.iter().enumerate() {
            ranks[index_of(place)] = rank;
        }
        Ok(places.iter().map(|place| ranks[index_of(place)]).collect())
    }

    /// The value of each variable, at a rational place.
    pub fn coordinates(&self) -> Result<Vec<Coordinate>> {
        self.check_rational()?;
        let variables = 0..=self.curve.height();
        variables.map(|i| Coordinate::of(&self.branch, i)).collect()
    }

    /// The first `depth` infinitely near points of a rational place.
    fn near_points(&self, depth: usize) -> Result<Vec<NearPoint>> {
        self.curve.budget().with_terms(2 * depth, |terms| {
            let mut variables = Vec::new();
            for i in 0..=self.curve.height() {
                variables.push(self.branch.variable(i, terms)?);
            }
            Ok(near_points(&variables, depth, terms))
        })
    }
}

/// What is compared first, field by field.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Location {
    prime: Prime,
    degree: usize,
    /// Empty unless the place is rational.
    coordinates: Vec<Coordinate>,
}

impl Location {
    fn of(place: &Place) -> Result<Self> {
        let coordinates = if place.is_rational() {
            place.coordinates()?
        } else {
            Vec::new()
        };
        Ok(Self {
            prime: place.prime().clone(),
            degree: place.degree(),
            coordinates,
        })
    }
}

/// Sorts distinct places into the standard order.
pub(crate) fn sort_places(places: Vec<Place>) -> Result<Vec<Place>> {
    let mut sorted = Vec::with_capacity(places.len());
    for mut group in sorted_groups(places, Location::of)? {
        if group[0].is_rational() {
            sorted.extend(sort_by_near_points(group, 1)?);
        } else {
            group.sort_by(|a, b| a.branch.key.cmp(&b.branch.key));
            sorted.extend(group);
        }
    }
    Ok(sorted)
}

/// Sorts rational places with the same coordinates. The depth doubles for those that stay tied.
fn sort_by_near_points(places: Vec<Place>, depth: usize) -> Result<Vec<Place>> {
    if places.iter().all_equal() {
        return Ok(places);
    }

    let mut sorted = Vec::new();
    for group in sorted_groups(places, |place| place.near_points(depth))? {
        sorted.extend(sort_by_near_points(group, 2 * depth)?);
    }
    Ok(sorted)
}

/// The places in groups that share a key, by rising key.
fn sorted_groups<K: Ord>(
    places: Vec<Place>,
    key_of: impl Fn(&Place) -> Result<K>,
) -> Result<Vec<Vec<Place>>> {
    let mut keyed = Vec::with_capacity(places.len());
    for place in places {
        keyed.push((key_of(&place)?, place));
    }
    keyed.sort_by(|(a, _), (b, _)| a.cmp(b));

    let mut groups = Vec::new();
    for group in keyed.chunk_by(|(a, _), (b, _)| a == b) {
        groups.push(group.iter().map(|(_, place)| place.clone()).collect());
    }
    Ok(groups)
}

/// The point that a place passes through after a blow-up.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct NearPoint {
    /// The variable that the others are divided by.
    pivot: usize,
    /// The values of the quotients.
    values: Vec<Elem>,
}

/// The points after each of `depth` blow-ups, unless the series are too short.
fn near_points(variables: &[Expansion], depth: usize, terms: usize) -> Option<Vec<NearPoint>> {
    let mut local = Vec::new();
    for series in variables {
        let has_pole = series.valuation_bound() < 0;
        local.push(if has_pole {
            series.inverse(terms)?
        } else {
            centred(series)?
        });
    }
    (0..depth).map(|_| blow_up(&mut local, terms)).collect()
}

/// Replaces coordinates that vanish at the place by those after one blow-up, which vanish again.
fn blow_up(local: &mut [Expansion], terms: usize) -> Option<NearPoint> {
    let pivot = local.iter().map(Series::valuation_bound).position_min()?;
    let inverse = local[pivot].inverse(terms)?;

    let mut values = Vec::new();
    for (i, series) in local.iter_mut().enumerate() {
        if i != pivot {
            let quotient = series.product(&inverse, terms);
            values.push(*quotient.coefficient(0)?.in_base()?);
            *series = centred(&quotient)?;
        }
    }
    Some(NearPoint { pivot, values })
}

/// A power series less its constant term.
fn centred(series: &Expansion) -> Option<Expansion> {
    let constant = Series::monomial(series.field(), series.coefficient(0)?, 0);
    Some(series - &constant)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::nodal_cubic;
    use fftower_algebra::Field;

    #[test]
    fn the_branches_of_a_node_order_by_their_slopes() -> Result<()> {
        let curve = nodal_cubic();
        let k = curve.field();
        let places = curve.places_over(&Prime::rational(k, k.zero()))?;

        for (place, slope) in places.iter().zip_eq([1, 4]) {
            let values = vec![k.integer(slope)];
            assert_eq!(place.near_points(1)?, [NearPoint { pivot: 0, values }]);
        }
        Ok(())
    }
}
