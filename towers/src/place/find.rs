//! Finding places: over a prime, of a degree, or by the values of functions.

use super::{Coordinate, Place, Splitting, sort_places};
use crate::local::{Branch, Prime};
use crate::{Curve, Error, Function, Limit, Result};
use fftower_algebra::Elem;
use malachite::Natural;
use std::sync::Arc;

impl Curve {
    /// The places over a prime, in their standard order.
    pub fn places_over(&self, prime: &Prime) -> Result<Vec<Place>> {
        sort_places(self.fibre(prime)?)
    }

    /// e, f and d for each place over a prime, sorted.
    pub fn splitting(&self, prime: &Prime) -> Result<Vec<Splitting>> {
        let mut splitting = Vec::new();
        for place in self.fibre(prime)? {
            splitting.push(place.splitting()?);
        }
        splitting.sort();
        Ok(splitting)
    }

    /// The pole of x, if there is only one.
    pub fn infinity(&self) -> Result<Place> {
        the_only(self.fibre(&Prime::INFINITY)?)
    }

    /// The pole of x, if it is the only one and rational.
    pub fn total_pole(&self) -> Result<Option<Place>> {
        match &self.fibre(&Prime::INFINITY)?[..] {
            [pole] if pole.is_rational() => Ok(Some(pole.clone())),
            _ => Ok(None),
        }
    }

    /// The place at which each function takes its value, if there is exactly one. `None` stands
    /// for a pole.
    pub fn place(&self, conditions: &[(Function, Option<Elem>)]) -> Result<Place> {
        let mut vanishing = Vec::new();
        for (f, value) in conditions {
            let condition = match value {
                Some(value) => f.on(self)?.sub(&Function::constant(self, *value))?,
                None => f.on(self)?.pow(-1)?,
            };
            if !condition.is_zero()? {
                vanishing.push(condition);
            }
        }

        // The function of the lowest level has the cheapest divisor. The others sift its zeros.
        let Some(simplest) = vanishing.iter().min_by_key(|f| f.variable_count()) else {
            let reason = "these values hold at every place";
            return Err(Error::Unsupported(reason.to_owned()));
        };
        let mut places = Vec::new();
        for (place, _) in simplest.zeros()?.terms() {
            if is_common_zero(&place, &vanishing)? {
                places.push(place);
            }
        }
        the_only(places)
    }

    /// The places of degree exactly `degree`, in their standard order.
    pub fn places(&self, degree: usize) -> Result<Vec<Place>> {
        let about_as_many = self.extension_order(degree)? / Natural::from(degree.max(1));
        self.budget().check(Limit::Places, about_as_many)?;

        let finite_primes = (1..=degree)
            .filter(|&d| degree.is_multiple_of(d))
            .flat_map(|d| Prime::of_degree(self.field(), d));

        let mut places = Vec::new();
        for prime in finite_primes.chain([Prime::INFINITY]) {
            places.extend(sort_places(self.fibre_of_degree(&prime, degree)?)?);
            self.budget().check(Limit::Places, places.len())?;
        }
        Ok(places)
    }

    /// The places over a prime, in the order in which they were lifted, which saves sorting them.
    pub(crate) fn fibre(&self, prime: &Prime) -> Result<Vec<Place>> {
        Ok(self.as_places(self.branches(prime)?))
    }

    /// The places of [`Self::fibre`] that have one degree.
    pub(super) fn fibre_of_degree(&self, prime: &Prime, degree: usize) -> Result<Vec<Place>> {
        let mut places = self.fibre(prime)?;
        places.retain(|place| place.degree() == degree);
        Ok(places)
    }

    /// One place over a prime, of small degree, found without the others.
    pub(crate) fn first_place(&self, prime: &Prime) -> Result<Place> {
        Ok(Place::new(self, self.first_branch(prime)?))
    }

    /// The rational places with these coordinates, in their standard order.
    pub(crate) fn places_at(&self, coordinates: &[Coordinate]) -> Result<Vec<Place>> {
        sort_places(self.as_places(self.branches_at(coordinates)?))
    }

    /// The rational places with these coordinates. Those of variables higher up are ignored.
    pub(crate) fn branches_at(&self, coordinates: &[Coordinate]) -> Result<Vec<Arc<Branch>>> {
        let wanted = coordinates[self.height()];
        let Some(parent) = self.parent() else {
            return match wanted {
                Coordinate::Value(x) => self.branches(&Prime::rational(self.field(), x)),
                Coordinate::Pole => self.branches(&Prime::INFINITY),
            };
        };

        let mut found = Vec::new();
        for below in parent.branches_at(coordinates)? {
            for branch in self.above(&below)?.iter() {
                if branch.degree() == 1 && Coordinate::of(branch, self.height())? == wanted {
                    found.push(branch.clone());
                }
            }
        }
        Ok(found)
    }

    fn as_places(&self, branches: Vec<Arc<Branch>>) -> Vec<Place> {
        let branches = branches.into_iter();
        branches.map(|branch| Place::new(self, branch)).collect()
    }
}

/// Whether all the functions, none of which is 0, vanish at the place.
fn is_common_zero(place: &Place, functions: &[Function]) -> Result<bool> {
    for f in functions {
        if place.order_of(f)? <= 0 {
            return Ok(false);
        }
    }
    Ok(true)
}

fn the_only(mut places: Vec<Place>) -> Result<Place> {
    if places.len() <= 1 {
        return places.pop().ok_or(Error::NoPlace);
    }
    let names: Result<_> = sort_places(places)?.iter().map(Place::describe).collect();
    Err(Error::SeveralPlaces(names?))
}
