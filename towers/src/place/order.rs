//! The standard order of places, and their names.
//!
//! Rational places order by their coordinates, a pole after every value. Where those agree, they
//! order by their infinitely near points: centre the variables (a pole is inverted), take the
//! first of least valuation, divide the others by it, and compare its index and then the new
//! values; repeat until they differ. That depends on the curve alone, not on any uniformiser.

use super::{Expansion, Place};
use crate::{Coordinate, Result};
use fftower_algebra::{Elem, Field, Series};
use itertools::Itertools;

impl Place {
    /// The value of each variable, at a rational place.
    pub fn coordinates(&self) -> Result<Vec<Coordinate>> {
        self.check_rational()?;
        (0..=self.curve.height())
            .map(|i| Ok(coordinate(&self.branch.variable(i, 1)?)))
            .collect()
    }

    /// The place in words: its coordinates if it is rational, else its degree and its prime. A
    /// number follows where that fits several places.
    pub fn describe(&self) -> Result<String> {
        let (curve, k) = (&self.curve, self.curve.field());
        let (text, namesakes) = if self.degree() == 1 {
            let coordinates = self.coordinates()?;
            let value = |c: &Coordinate| {
                c.value()
                    .map_or_else(|| "infinity".to_owned(), |value| k.format(&value))
            };
            let text = curve
                .names()
                .iter()
                .zip(&coordinates)
                .map(|(name, c)| format!("{name} = {}", value(c)))
                .join(", ");
            (text, curve.places_at(&coordinates)?)
        } else {
            let text = format!(
                "degree {} over {}",
                self.degree(),
                self.prime().format(&curve.names()[0])
            );
            (
                text,
                curve
                    .fibre(self.prime())?
                    .into_iter()
                    .filter(|other| other.degree() == self.degree())
                    .collect(),
            )
        };
        Ok(match namesakes.iter().position(|other| other == self) {
            Some(index) if namesakes.len() > 1 => {
                format!("place({text}; {} of {})", index + 1, namesakes.len())
            }
            _ => format!("place({text})"),
        })
    }

    /// For each of the first blow-ups: the variable divided by, and the values after it.
    fn near_points(&self, depth: usize) -> Result<Vec<(usize, Vec<Elem>)>> {
        let k = self.residue_field();
        let centred =
            |series: &Expansion| Some(series - &Series::monomial(k, series.coefficient(0)?, 0));
        let blow_up = |variables: Vec<Expansion>, terms: usize| {
            let local = |series: &Expansion| {
                if series.valuation_bound() < 0 {
                    series.inverse(terms)
                } else {
                    centred(series)
                }
            };
            let (mut local, mut points) = (
                variables.iter().map(local).collect::<Option<Vec<_>>>()?,
                Vec::new(),
            );
            for _ in 0..depth {
                let pivot = local
                    .iter()
                    .position_min_by_key(|series| series.valuation_bound())?;
                let inverse = local[pivot].inverse(terms)?;
                let mut values = Vec::new();
                for (_, series) in local.iter_mut().enumerate().filter(|&(i, _)| i != pivot) {
                    let quotient = series.product(&inverse, terms);
                    values.push(*quotient.coefficient(0)?.in_base()?);
                    *series = centred(&quotient)?;
                }
                points.push((pivot, values));
            }
            Some(points)
        };
        self.curve.budget().with_terms(2 * depth, |terms| {
            Ok(blow_up(
                (0..=self.curve.height())
                    .map(|i| self.branch.variable(i, terms))
                    .collect::<Result<_>>()?,
                terms,
            ))
        })
    }
}

pub(crate) fn coordinate(series: &Expansion) -> Coordinate {
    match series
        .coefficient(0)
        .filter(|_| series.valuation_bound() >= 0)
    {
        Some(value) => Coordinate::Value(value.coordinates()[0]),
        None => Coordinate::Pole,
    }
}

/// Sorts distinct places by prime, then by degree, and rational ones by the standard order.
pub(crate) fn sort_places(places: Vec<Place>) -> Result<Vec<Place>> {
    let key = |place: Place| {
        let coordinates = if place.degree() == 1 {
            place.coordinates()?
        } else {
            Vec::new()
        };
        Ok(((place.prime().clone(), place.degree(), coordinates), place))
    };
    let mut keyed: Vec<_> = places.into_iter().map(key).collect::<Result<_>>()?;
    keyed.sort_by(|a, b| (&a.0, &a.1.branch.key).cmp(&(&b.0, &b.1.branch.key)));
    let mut sorted = Vec::new();
    for group in keyed.chunk_by(|a, b| a.0 == b.0) {
        let group = group.iter().map(|(_, place)| place.clone()).collect_vec();
        sorted.extend(if group[0].degree() == 1 {
            separate(group, 1)?
        } else {
            group
        });
    }
    Ok(sorted)
}

fn separate(places: Vec<Place>, depth: usize) -> Result<Vec<Place>> {
    if places.iter().all_equal() {
        return Ok(places);
    }
    let mut keyed: Vec<_> = places
        .into_iter()
        .map(|place| Ok((place.near_points(depth)?, place)))
        .collect::<Result<_>>()?;
    keyed.sort_by(|a, b| a.0.cmp(&b.0));
    let groups = keyed.chunk_by(|a, b| a.0 == b.0).map(|group| {
        separate(
            group.iter().map(|(_, place)| place.clone()).collect(),
            2 * depth,
        )
    });
    groups.flatten_ok().collect()
}

/// As [`Place::describe`], or by the place's position at each step where that fails.
impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if let Ok(text) = self.describe() {
            return f.pad(&text);
        }
        let prime = self.prime().format(&self.curve.names()[0]);
        let path = self
            .branch
            .key
            .1
            .iter()
            .map(|position| position + 1)
            .join(".");
        f.pad(&format!(
            "place(degree {} over {prime}; branch {path})",
            self.degree()
        ))
    }
}
