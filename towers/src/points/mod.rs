//! Sets of rational places, kept as coordinates so that millions of them cost little.
//!
//! A place is *ordinary* if its coordinates are finite and each is a simple root of its step's
//! equation. Its coordinates then determine it, and it gets series only when they are asked for.

mod enumerate;
mod solver;

pub(crate) use solver::Solver;

use crate::place::{Branch, coordinate, sort_places};
use crate::{Curve, Error, Limit, Place, Prime, Result};
use fftower_algebra::{Elem, Field};
use itertools::Itertools;
use std::ops::Range;
use std::sync::Arc;

/// The value of a variable at a rational place.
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
}

/// Places that differ in the last coordinate only: the shared coordinates, and the last ones.
pub type AffineRun = (Vec<Elem>, Arc<[Elem]>);

/// Consecutive places of a set.
#[derive(Clone)]
pub(crate) enum Run {
    /// Ordinary places that differ in the last coordinate only.
    Ordinary {
        prefix: Vec<Elem>,
        last: Arc<[Elem]>,
    },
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

    fn coordinates(&self, offset: usize) -> Vec<Coordinate> {
        match self {
            Self::Ordinary { prefix, last } => prefix
                .iter()
                .chain([&last[offset]])
                .copied()
                .map(Coordinate::Value)
                .collect(),
            Self::Special { coordinates, .. } => coordinates.clone(),
        }
    }
}

/// Runs in the standard order, each with the position of its first place.
#[derive(Default)]
pub(crate) struct Runs {
    pub(crate) runs: Vec<(usize, Run)>,
    len: usize,
}

impl Runs {
    fn push(&mut self, run: Run) {
        let start = self.len;
        self.len += run.len();
        if self.len > start {
            self.runs.push((start, run));
        }
    }

    fn truncate(&mut self, count: usize) {
        self.len = self.runs.get(count).map_or(self.len, |&(start, _)| start);
        self.runs.truncate(count);
    }

    /// Appends places that are already in order.
    fn push_places(&mut self, places: &[Place]) -> Result<()> {
        let mut pending: Vec<Vec<Elem>> = Vec::new();
        let flush = |runs: &mut Self, pending: &mut Vec<Vec<Elem>>| {
            for group in
                std::mem::take(pending).chunk_by(|a, b| a[..a.len() - 1] == b[..b.len() - 1])
            {
                let height = group[0].len() - 1;
                runs.push(Run::Ordinary {
                    prefix: group[0][..height].to_vec(),
                    last: group.iter().map(|point| point[height]).collect(),
                });
            }
        };
        for place in places {
            let (curve, coordinates) = (place.curve(), place.coordinates()?);
            let is_simple = |point: &Vec<Elem>| {
                curve
                    .equations()
                    .iter()
                    .zip(1..)
                    .all(|(f, i)| !curve.field().is_zero(&f.derivative(i).evaluate(point)))
            };
            match coordinates
                .iter()
                .map(|c| c.value())
                .collect::<Option<Vec<_>>>()
                .filter(is_simple)
            {
                Some(point) => pending.push(point),
                None => {
                    flush(self, &mut pending);
                    self.push(Run::Special {
                        coordinates,
                        branch: place.branch().clone(),
                    });
                }
            }
        }
        flush(self, &mut pending);
        Ok(())
    }
}

/// A set of rational places of a curve, in the standard order. Clones are cheap.
#[derive(Clone)]
pub struct Points {
    curve: Curve,
    runs: Arc<Runs>,
}

impl Points {
    /// The set of the listed places, which must be rational and distinct.
    pub fn new(curve: &Curve, places: Vec<Place>) -> Result<Self> {
        if places.iter().any(|place| place.curve() != curve) {
            return Err(Error::DifferentCurves("the places and the divisor"));
        }
        places.iter().try_for_each(Place::check_rational)?;
        #[expect(
            clippy::mutable_key_type,
            reason = "a field fills its tables lazily, which changes no comparison"
        )]
        let mut keys = std::collections::BTreeSet::new();
        if let Some(repeated) = places
            .iter()
            .find(|place| !keys.insert(place.branch().key.clone()))
        {
            return Err(Error::RepeatedPlace(repeated.describe()?));
        }
        let mut runs = Runs::default();
        runs.push_places(&sort_places(places)?)?;
        Ok(Self {
            curve: curve.clone(),
            runs: Arc::new(runs),
        })
    }

    /// The curve.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// The number of places.
    pub fn len(&self) -> usize {
        self.runs.len
    }

    /// Whether there is no place.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The coordinates of each place.
    pub fn iter(&self) -> impl Iterator<Item = Vec<Coordinate>> {
        self.runs()
            .flat_map(|(_, run)| (0..run.len()).map(|offset| run.coordinates(offset)))
    }

    /// The places in runs, unless a variable has a pole at one of them.
    pub fn affine_runs(&self) -> Option<Vec<AffineRun>> {
        let affine = |(_, run): &(usize, Run)| match run {
            Run::Ordinary { prefix, last } => Some((prefix.clone(), last.clone())),
            Run::Special { coordinates, .. } => {
                let mut prefix = coordinates
                    .iter()
                    .map(|c| c.value())
                    .collect::<Option<Vec<_>>>()?;
                let last = [prefix.pop()?].into();
                Some((prefix, last))
            }
        };
        let runs: Vec<_> = self.runs().map(affine).collect::<Option<_>>()?;
        let join = |group: &[AffineRun]| match group {
            [run] => run.clone(),
            _ => (
                group[0].0.clone(),
                group
                    .iter()
                    .flat_map(|(_, last)| last.iter().copied())
                    .collect(),
            ),
        };
        Some(runs.chunk_by(|a, b| a.0 == b.0).map(join).collect())
    }

    /// The place at a position.
    pub fn place(&self, position: usize) -> Result<Place> {
        let (run, offset) = self.locate(position).ok_or(Error::NoPlace)?;
        match run {
            Run::Special { branch, .. } => Ok(Place::new(&self.curve, branch.clone())),
            Run::Ordinary { .. } => self
                .curve
                .places_at(&run.coordinates(offset))?
                .pop()
                .ok_or(Error::NoPlace),
        }
    }

    /// Every place, with its series.
    pub fn places(&self) -> Result<Vec<Place>> {
        self.curve.budget().check(Limit::Places, self.len())?;
        (0..self.len())
            .map(|position| self.place(position))
            .collect()
    }

    /// The position of a place, if it is in the set.
    pub fn position(&self, place: &Place) -> Result<Option<usize>> {
        if place.degree() > 1 || *place.curve() != self.curve {
            return Ok(None);
        }
        let (wanted, runs) = (place.coordinates()?, &self.runs.runs);
        let first = runs.partition_point(|(_, run)| run.coordinates(run.len() - 1) < wanted);
        let offset = |run: &Run| match run {
            Run::Special { branch, .. } => (branch.key == place.branch().key).then_some(0),
            Run::Ordinary { last, .. } => last
                .binary_search(&wanted[wanted.len() - 1].value()?)
                .ok()
                .filter(|&i| run.coordinates(i) == wanted),
        };
        let mut candidates = runs[first..]
            .iter()
            .take_while(|(_, run)| run.coordinates(0) <= wanted);
        Ok(candidates.find_map(|(start, run)| Some(start + offset(run)?)))
    }

    /// The places at the positions that `keep` accepts.
    #[must_use]
    pub fn filter(&self, keep: impl Fn(usize) -> bool) -> Self {
        let mut kept = Runs::default();
        for (start, run) in self.runs() {
            match run {
                _ if (*start..start + run.len()).all(&keep) => kept.push(run.clone()),
                Run::Ordinary { prefix, last } => {
                    let last = last
                        .iter()
                        .zip(*start..)
                        .filter(|&(_, i)| keep(i))
                        .map(|(&value, _)| value)
                        .collect();
                    kept.push(Run::Ordinary {
                        prefix: prefix.clone(),
                        last,
                    });
                }
                Run::Special { .. } => {}
            }
        }
        Self {
            curve: self.curve.clone(),
            runs: Arc::new(kept),
        }
    }

    /// Each value of x, with the positions of the places that have it.
    pub fn fibres(&self) -> Vec<(Coordinate, Range<usize>)> {
        let pieces = self.runs().flat_map(|(start, run)| {
            let size = if self.curve.height() == 0 {
                1
            } else {
                run.len()
            };
            (0..run.len()).step_by(size).map(move |offset| {
                (
                    run.coordinates(offset)[0],
                    start + offset..start + offset + size,
                )
            })
        });
        pieces
            .coalesce(|a, b| {
                if a.0 == b.0 {
                    Ok((a.0, a.1.start..b.1.end))
                } else {
                    Err((a, b))
                }
            })
            .collect()
    }

    /// The positions of those of the listed places that are in the set, in rising order.
    pub fn positions(&self, places: impl IntoIterator<Item = Place>) -> Result<Vec<usize>> {
        let found: Vec<_> = places
            .into_iter()
            .map(|place| self.position(&place))
            .flatten_ok()
            .collect::<Result<_>>()?;
        Ok(found.into_iter().sorted().collect())
    }

    pub(crate) fn runs(&self) -> impl Iterator<Item = &(usize, Run)> {
        self.runs.runs.iter()
    }

    fn locate(&self, position: usize) -> Option<(&Run, usize)> {
        let (start, run) = &self.runs.runs[self
            .runs
            .runs
            .partition_point(|&(start, _)| start <= position)
            .checked_sub(1)?];
        (position < self.len()).then(|| (run, position - start))
    }
}

impl std::fmt::Debug for Points {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} rational places of {}", self.len(), self.curve)
    }
}

impl Curve {
    /// The rational places with these coordinates, in their standard order.
    pub(crate) fn places_at(&self, coordinates: &[Coordinate]) -> Result<Vec<Place>> {
        sort_places(
            self.branches_at(coordinates)?
                .into_iter()
                .map(|branch| Place::new(self, branch))
                .collect(),
        )
    }

    fn branches_at(&self, coordinates: &[Coordinate]) -> Result<Vec<Arc<Branch>>> {
        let Some(parent) = self.parent() else {
            return self.branches(
                &coordinates[0]
                    .value()
                    .map_or(Prime::INFINITY, |x| Prime::rational(self.field(), x)),
            );
        };
        let mut found = Vec::new();
        for below in parent.branches_at(coordinates)? {
            for branch in self
                .above(&below)?
                .iter()
                .filter(|branch| branch.degree() == 1)
            {
                if coordinate(&branch.variable(self.height(), 1)?) == coordinates[self.height()] {
                    found.push(branch.clone());
                }
            }
        }
        Ok(found)
    }
}
