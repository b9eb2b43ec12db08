//! The places of a code, from what its declaration says about them.

use super::order::Order;
use crate::codes::error::{Error, Result};
use crate::codes::symbols::Symbols;
use fftower_algebra::{Elem, Field, Gf};
use fftower_towers::{Coordinate, Divisor, Place, Points};

/// What a declaration says about the places.
#[derive(Default)]
pub(crate) struct Selection {
    /// The set, unless it is left to the construction.
    pub(crate) points: Option<Points>,
    /// The same places as they were listed, if their order is to be kept.
    pub(crate) listed: Vec<Place>,
    /// A factor for each position, if there are any.
    pub(crate) multipliers: Option<Symbols>,
}

/// The places of a code, and the order of its positions.
#[derive(Clone)]
pub(super) struct Places {
    pub(super) points: Points,
    pub(super) order: Order,
    /// The declared multiplier at each sorted place. An empty list means 1 everywhere.
    pub(super) factors: Vec<Elem>,
}

impl Places {
    fn new(points: Points, selection: &Selection) -> Result<Self> {
        let order = Order::of_list(&points, &selection.listed)?;
        let factors = selection.factors(points.curve().field(), points.len())?;
        Ok(Self {
            factors: order.sort(&factors).into_owned(),
            points,
            order,
        })
    }
}

impl Selection {
    /// This selection with other multipliers.
    pub(crate) fn with_factors(self, field: &Gf, factors: Vec<Elem>) -> Self {
        Self {
            multipliers: Some(Symbols::of_elements(field, &factors)),
            ..self
        }
    }

    /// The multiplier at each position of a code of this length; none if all are 1.
    pub(crate) fn factors(&self, field: &Gf, length: usize) -> Result<Vec<Elem>> {
        let Some(multipliers) = &self.multipliers else {
            return Ok(Vec::new());
        };
        if multipliers.len() != length {
            let count = multipliers.len();
            let message = format!("there are {count} multipliers for {length} positions");
            return Err(Error::Parameter(message));
        }

        let mut factors = multipliers.to_elements(field, length)?;
        if let Some(position) = factors.iter().position(|factor| field.is_zero(factor)) {
            let message = format!("the multiplier at position {position} is 0");
            return Err(Error::Parameter(message));
        }
        if factors.iter().all(|&factor| factor == field.one()) {
            factors.clear();
        }
        Ok(factors)
    }

    /// The places of a code on a divisor: by default every rational place outside its support.
    pub(super) fn outside(self, divisor: &Divisor) -> Result<Places> {
        divisor.check_size_for_series()?;
        let points = match &self.points {
            Some(points) => points.clone(),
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
        Places::new(points, &self)
    }

    /// The places of a shifted code. The construction fixes the set, and leaves the order open.
    pub(super) fn of_shifted_code(self, required: &Points) -> Result<Places> {
        if let Some(points) = &self.points
            && (points.curve() != required.curve() || points.fibres() != required.fibres())
        {
            let reason = "a shifted code is on all the places that split at every level";
            return Err(Error::inapplicable("places", reason));
        }
        if self.multipliers.is_some() {
            return Err(Error::inapplicable("multipliers", "the code is shifted"));
        }
        Places::new(required.clone(), &self)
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
