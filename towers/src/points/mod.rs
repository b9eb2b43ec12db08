//! Sets of rational places, kept as coordinates so that millions of them cost little.
//!
//! A place is *ordinary* if its coordinates are finite and each is a simple root of its step's
//! equation. Its coordinates then determine it, and it gets series only when they are asked for.
//! The few others are *special*, and keep their series. A *run* is one special place, or
//! consecutive ordinary places that differ in the last coordinate only.

mod enumerate;
mod runs;
mod solver;

pub(crate) use runs::{PlacedRun, Run};
pub(crate) use solver::Solver;

use crate::place::sort_places;
use crate::{Coordinate, Curve, Error, Limit, Place, Result};
use fftower_algebra::Elem;
use runs::{Runs, finite_values};
use std::collections::BTreeSet;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

/// Places that differ in the last coordinate only: the shared coordinates, and the last ones.
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::Curve;
///
/// let line = Curve::rational(Gf::new(4)?, "x");
/// let curve = line.adjoin("y", |y| y.power(2) + y - line.x().power(3))?;
/// let runs = curve.split_places()?.affine_runs().unwrap();
///
/// // Each of the four values of x has two values of y.
/// assert_eq!(runs.len(), 4);
/// assert!(runs.iter().all(|(xs, ys)| xs.len() == 1 && ys.len() == 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type AffineRun = (Vec<Elem>, Arc<[Elem]>);

/// A set of rational places of a curve, in the standard order. Clones are cheap.
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::Curve;
///
/// let line = Curve::rational(Gf::new(4)?, "x");
/// let curve = line.adjoin("y", |y| y.power(2) + y - line.x().power(3))?;
/// let points = curve.rational_places()?;
///
/// assert_eq!(points.len(), 9);
/// assert_eq!(points.place(1)?.to_string(), "place(x = 0, y = 1)");
/// assert_eq!(points.position(&curve.infinity()?)?, Some(8));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
        for place in &places {
            place.check_rational()?;
        }
        if let Some(repeated) = first_repeated(&places) {
            return Err(Error::RepeatedPlace(repeated.describe()?));
        }

        let mut runs = Runs::default();
        runs.push_places(&sort_places(places)?)?;
        Ok(Self::from_runs(curve, Arc::new(runs)))
    }

    fn from_runs(curve: &Curve, runs: Arc<Runs>) -> Self {
        Self {
            curve: curve.clone(),
            runs,
        }
    }

    /// The curve.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// The number of places.
    pub fn len(&self) -> usize {
        self.runs.place_count()
    }

    /// Whether there is no place.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The coordinates of each place.
    pub fn iter(&self) -> impl Iterator<Item = Vec<Coordinate>> {
        let runs = self.runs().iter().map(|placed| &placed.run);
        runs.flat_map(|run| (0..run.len()).map(|offset| run.coordinates(offset)))
    }

    /// The places in runs, unless a variable has a pole at one of them.
    pub fn affine_runs(&self) -> Option<Vec<AffineRun>> {
        let mut pieces = Vec::with_capacity(self.runs().len());
        for placed in self.runs() {
            pieces.push(affine_run(&placed.run)?);
        }

        // A special place may share its prefix with its neighbours.
        let groups = pieces.chunk_by(|(a, _), (b, _)| a == b);
        Some(groups.map(joined).collect())
    }

    /// The place at a position.
    pub fn place(&self, position: usize) -> Result<Place> {
        let PlacedRun { start, run } = self.runs.at(position).ok_or(Error::NoPlace)?;
        match run {
            Run::Special { branch, .. } => Ok(Place::new(&self.curve, branch.clone())),
            Run::Ordinary { .. } => {
                let mut only = self.curve.places_at(&run.coordinates(position - start))?;
                only.pop().ok_or(Error::NoPlace)
            }
        }
    }

    /// Every place, with its series.
    pub fn places(&self) -> Result<Vec<Place>> {
        self.curve.budget().check(Limit::Places, self.len())?;
        (0..self.len()).map(|i| self.place(i)).collect()
    }

    /// The position of a place, if it is in the set.
    pub fn position(&self, place: &Place) -> Result<Option<usize>> {
        if !place.is_rational() || *place.curve() != self.curve {
            return Ok(None);
        }
        let wanted = place.coordinates()?;

        // Several special places can have the same coordinates, so several runs may have to be
        // tried.
        let ends_earlier = |run: &Run| run.coordinates(run.len() - 1) < wanted;
        let first = self
            .runs()
            .partition_point(|placed| ends_earlier(&placed.run));
        for PlacedRun { start, run } in &self.runs()[first..] {
            if run.coordinates(0) > wanted {
                break;
            }
            if let Some(offset) = run.offset_of(place, &wanted) {
                return Ok(Some(start + offset));
            }
        }
        Ok(None)
    }

    /// The positions of those of the listed places that are in the set, in rising order.
    pub fn positions(&self, places: impl IntoIterator<Item = Place>) -> Result<Vec<usize>> {
        let mut positions = Vec::new();
        for place in places {
            if let Some(position) = self.position(&place)? {
                positions.push(position);
            }
        }
        positions.sort_unstable();
        Ok(positions)
    }

    /// The places at the positions that `keep` accepts.
    #[must_use]
    pub fn filter(&self, keep: impl Fn(usize) -> bool) -> Self {
        let mut kept = Runs::default();
        for placed in self.runs() {
            if placed.positions().all(&keep) {
                kept.push(placed.run.clone());
            } else if let Run::Ordinary { prefix, last } = &placed.run {
                let positions = placed.positions().filter(|&i| keep(i));
                kept.push(Run::Ordinary {
                    prefix: prefix.clone(),
                    last: positions.map(|i| last[i - placed.start]).collect(),
                });
            }
        }
        Self::from_runs(&self.curve, Arc::new(kept))
    }

    /// Each value of x, with the positions of the places that have it.
    pub fn fibres(&self) -> Vec<(Coordinate, Range<usize>)> {
        // On K(x), it is x that varies within a run.
        if self.curve.height() == 0 {
            let points = self.iter().zip(0..);
            return points.map(|(point, i)| (point[0], i..i + 1)).collect();
        }

        let mut fibres: Vec<(Coordinate, Range<usize>)> = Vec::new();
        for placed in self.runs() {
            let x = placed.run.coordinates(0)[0];
            match fibres.last_mut() {
                Some((last_x, positions)) if *last_x == x => positions.end = placed.positions().end,
                _ => fibres.push((x, placed.positions())),
            }
        }
        fibres
    }

    pub(crate) fn runs(&self) -> &[PlacedRun] {
        self.runs.as_slice()
    }
}

impl fmt::Debug for Points {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} rational places of {}", self.len(), self.curve)
    }
}

/// The first place that equals an earlier one, among places of one curve.
fn first_repeated(places: &[Place]) -> Option<&Place> {
    #[allow(
        clippy::mutable_key_type,
        reason = "a field fills its tables lazily, which changes no comparison"
    )]
    let mut seen = BTreeSet::new();
    places
        .iter()
        .find(|place| !seen.insert(&place.branch().key))
}

fn affine_run(run: &Run) -> Option<AffineRun> {
    match run {
        Run::Ordinary { prefix, last } => Some((prefix.clone(), last.clone())),
        Run::Special { coordinates, .. } => {
            let mut prefix = finite_values(coordinates)?;
            let last = prefix.pop()?;
            Some((prefix, [last].into()))
        }
    }
}

/// Runs with the same prefix, as one.
fn joined(pieces: &[AffineRun]) -> AffineRun {
    if let [only] = pieces {
        return only.clone();
    }
    let (prefix, _) = &pieces[0];
    let last = pieces.iter().flat_map(|(_, last)| last.iter().copied());
    (prefix.clone(), last.collect())
}
