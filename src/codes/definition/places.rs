//! The places of a code, from what its declaration says about them.

use super::order::Order;
use crate::codes::error::{Error, Result};
use fftower_algebra::Elem;
use fftower_towers::{Coordinate, Divisor, Place, Points};

/// What a declaration says about the places.
#[derive(Default)]
pub(crate) struct Selection {
    /// The set, unless it is left to the construction.
    pub(crate) points: Option<Points>,
    /// The same places as they were listed, if their order is to be kept.
    pub(crate) listed: Vec<Place>,
}

/// The places of a code, and the order of its positions.
#[derive(Clone)]
pub(super) struct Places {
    pub(super) points: Points,
    pub(super) order: Order,
}

impl Places {
    fn new(points: Points, listed: &[Place]) -> Result<Self> {
        let order = Order::of_list(&points, listed)?;
        Ok(Self { points, order })
    }
}

impl Selection {
    /// The places of a code on a divisor: by default every rational place outside its support.
    pub(super) fn outside(self, divisor: &Divisor) -> Result<Places> {
        divisor.check_size_for_series()?;
        let points = match self.points {
            Some(points) => points,
            None => rational_places_outside(divisor)?,
        };

        if points.curve() != divisor.curve() {
            let error = fftower_towers::Error::DifferentCurves("the places and the divisor");
            return Err(error.into());
        }
        if let Some(&index) = indices_in_support(&points, divisor)?.first() {
            return Err(Error::PlaceInSupport(points.place(index)?.describe()?));
        }
        if points.is_empty() {
            return Err(Error::NoPlaces);
        }
        Places::new(points, &self.listed)
    }

    /// The places of a shifted code. The construction fixes the set, and leaves the order open.
    pub(super) fn of_shifted_code(self, required: &Points) -> Result<Places> {
        if let Some(points) = &self.points
            && (points.curve() != required.curve() || points.fibres() != required.fibres())
        {
            let reason = "a shifted code is on all the places that split at every level";
            return Err(Error::inapplicable("places", reason));
        }
        Places::new(required.clone(), &self.listed)
    }
}

fn rational_places_outside(divisor: &Divisor) -> Result<Points> {
    let all = divisor.curve().rational_places()?;
    let excluded = indices_in_support(&all, divisor)?;
    Ok(all.filter(|index| excluded.binary_search(&index).is_err()))
}

/// The numbers of those points that lie in the support of the divisor, in rising order.
fn indices_in_support(points: &Points, divisor: &Divisor) -> Result<Vec<usize>> {
    let support = divisor.terms().into_iter().map(|(place, _)| place);
    Ok(points.positions(support)?)
}

/// The coordinates of a place at which no variable has a pole.
pub(crate) fn finite_coordinates(point: &[Coordinate]) -> Vec<Elem> {
    point
        .iter()
        .filter_map(|coordinate| coordinate.value())
        .collect()
}
