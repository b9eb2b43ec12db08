//! How a set of rational places is stored.

use crate::local::Branch;
use crate::{Coordinate, Curve, Place, Result};
use fftower_algebra::{Elem, Field};
use std::ops::Range;
use std::sync::Arc;

/// Consecutive places of a set.
#[derive(Clone)]
pub(crate) enum Run {
    /// Ordinary places that differ in the last coordinate only.
    Ordinary {
        prefix: Vec<Elem>,
        last: Arc<[Elem]>,
    },
    /// One special place.
    Special {
        coordinates: Vec<Coordinate>,
        branch: Arc<Branch>,
    },
}

impl Run {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Ordinary { last, .. } => last.len(),
            Self::Special { .. } => 1,
        }
    }

    /// The coordinates of the place at an offset in the run.
    pub(super) fn coordinates(&self, offset: usize) -> Vec<Coordinate> {
        match self {
            Self::Ordinary { prefix, last } => {
                let values = prefix.iter().chain([&last[offset]]);
                values.copied().map(Coordinate::Value).collect()
            }
            Self::Special { coordinates, .. } => coordinates.clone(),
        }
    }

    /// The offset of a rational place, which has these coordinates, if it is in the run.
    pub(super) fn offset_of(&self, place: &Place, coordinates: &[Coordinate]) -> Option<usize> {
        match self {
            Self::Ordinary { last, .. } => {
                let offset = last.binary_search(&coordinates.last()?.value()?).ok()?;
                (self.coordinates(offset) == coordinates).then_some(offset)
            }
            Self::Special { branch, .. } => (branch.key == place.branch().key).then_some(0),
        }
    }
}

/// A run, with the position of its first place in the set.
pub(crate) struct PlacedRun {
    pub(crate) start: usize,
    pub(crate) run: Run,
}

impl PlacedRun {
    pub(super) fn positions(&self) -> Range<usize> {
        self.start..self.start + self.run.len()
    }
}

/// Runs in the standard order. None is empty.
#[derive(Default)]
pub(super) struct Runs(Vec<PlacedRun>);

impl Runs {
    pub(super) fn as_slice(&self) -> &[PlacedRun] {
        &self.0
    }

    pub(super) fn place_count(&self) -> usize {
        self.0.last().map_or(0, |last| last.positions().end)
    }

    /// The run that holds a position.
    pub(super) fn at(&self, position: usize) -> Option<&PlacedRun> {
        let before = |placed: &PlacedRun| placed.positions().end <= position;
        self.0.get(self.0.partition_point(before))
    }

    pub(super) fn push(&mut self, run: Run) {
        if run.len() > 0 {
            let start = self.place_count();
            self.0.push(PlacedRun { start, run });
        }
    }

    /// Keeps the first `count` runs.
    pub(super) fn truncate(&mut self, count: usize) {
        self.0.truncate(count);
    }

    /// Appends places that are already in order.
    pub(super) fn push_places(&mut self, places: &[Place]) -> Result<()> {
        let mut waiting_points = Vec::new();
        for place in places {
            let coordinates = place.coordinates()?;
            if let Some(point) = ordinary_point(place.curve(), &coordinates) {
                waiting_points.push(point);
                continue;
            }

            self.push_points(&waiting_points);
            waiting_points.clear();
            self.push(Run::Special {
                coordinates,
                branch: place.branch().clone(),
            });
        }
        self.push_points(&waiting_points);
        Ok(())
    }

    /// Appends ordinary points that are already in order.
    fn push_points(&mut self, points: &[Vec<Elem>]) {
        let Some(first) = points.first() else {
            return;
        };
        let height = first.len() - 1;
        for group in points.chunk_by(|a, b| a[..height] == b[..height]) {
            self.push(Run::Ordinary {
                prefix: group[0][..height].to_vec(),
                last: group.iter().map(|point| point[height]).collect(),
            });
        }
    }
}

/// The values of the coordinates, unless one is a pole.
pub(super) fn finite_values(coordinates: &[Coordinate]) -> Option<Vec<Elem>> {
    coordinates.iter().map(|c| c.value()).collect()
}

/// The values of the coordinates, if they belong to an ordinary place.
fn ordinary_point(curve: &Curve, coordinates: &[Coordinate]) -> Option<Vec<Elem>> {
    let point = finite_values(coordinates)?;
    for step in curve.steps() {
        if curve.field().is_zero(&step.derivative().evaluate(&point)) {
            return None;
        }
    }
    Some(point)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::nodal_cubic;

    #[test]
    fn only_special_places_stand_alone() -> Result<()> {
        // y² = x²(x + 1) over GF(5): the node, two points with x = 3, a branch point, and infinity.
        let mut runs = Runs::default();
        runs.push_places(&nodal_cubic().places(1)?)?;

        let positions: Vec<_> = runs.as_slice().iter().map(PlacedRun::positions).collect();
        assert_eq!(positions, [0..1, 1..2, 2..4, 4..5, 5..6]);
        assert_eq!(runs.at(3).map(|placed| placed.start), Some(2));
        assert!(runs.at(6).is_none());
        Ok(())
    }
}
