//! The search for all automorphisms, or for one isomorphism, in genus 2 and up.
//!
//! By the orbit–stabiliser theorem, the order of the group is the product of three numbers:
//!
//! 1. the automorphisms that fix the [marks](super::marking);
//! 2. the images of the point under those that fix the anchor;
//! 3. the images of the anchor.
//!
//! They are found in that order. A place is tried only if the automorphisms so far do not take an
//! earlier one to it. So each success at least doubles the group, and a large group takes few
//! tries.

use super::map::Automorphism;
use super::marking::{Anchor, Candidate, Match, Point, Source};
use super::orbits::Orbits;
use super::places::Action;
use super::supply::{Marks, Supply};
use crate::weierstrass::Differentials;
use crate::{Curve, Place, Result};
use malachite::Natural;

/// The points of a target are kept for the next anchor as long as their series have at most this
/// many terms in all.
const KEPT_TERMS: usize = 1 << 23;

pub(super) struct Found {
    pub(super) generators: Vec<Automorphism>,
    pub(super) order: Natural,
}

/// The search for maps from the marks of one curve to places of another, or of the same.
struct Search<'a> {
    source: Source,
    target: &'a Differentials,
    /// The places of the target that the anchor can go to; none if there is no anchor.
    anchors: Vec<Place>,
    /// Those that the point can go to, and the series that have been kept.
    places: Vec<Place>,
    points: Vec<Option<Point>>,
    room_for_points: usize,
    action: Action,
}

pub(super) fn automorphisms(curve: &Curve) -> Result<Found> {
    let differentials = Differentials::very_ample(curve)?;
    let supply = Supply::new(&differentials);
    let mut search = Search::new(
        &differentials,
        supply.choose_marks()?,
        &differentials,
        &supply,
    )?;

    let mut found = search.stabiliser()?;
    search.move_the_point(&mut found)?;
    search.move_the_anchor(&mut found)?;
    Ok(found)
}

/// A map from the first curve to the second, of the same genus over the same field.
pub(super) fn isomorphism(from: &Curve, to: &Curve) -> Result<Option<Automorphism>> {
    let ours = Differentials::very_ample(from)?;
    let theirs = Differentials::new(to, ours.weight)?;
    let marks = Supply::new(&ours).choose_marks()?;

    let mut search = Search::new(&ours, marks, &theirs, &Supply::new(&theirs))?;
    if search.source.anchor.is_none() {
        return search.map_with_anchor(None);
    }

    // One anchor in each orbit of the target's own automorphisms is enough.
    let mut orbits = Orbits::new(&search.anchors);
    for generator in to.automorphisms()?.generators() {
        orbits.join(generator, &mut search.action)?;
    }
    for index in 0..search.anchors.len() {
        if orbits.is_first(index)
            && let Some(map) = search.map_with_anchor_at(index)?
        {
            return Ok(Some(map));
        }
    }
    Ok(None)
}

impl<'a> Search<'a> {
    fn new(
        source: &Differentials,
        marks: Marks,
        target: &'a Differentials,
        supply: &Supply,
    ) -> Result<Self> {
        let (anchors, anchor) = match marks.anchor {
            Some((class, anchor)) => (supply.places(class)?, Some(anchor)),
            None => (Vec::new(), None),
        };
        let places = supply.places(marks.class)?;

        let terms_of_a_point = target.dimension() * target.degree() * marks.point.place.degree();
        Ok(Self {
            room_for_points: if anchor.is_some() {
                KEPT_TERMS / terms_of_a_point
            } else {
                0
            },
            source: Source::new(source, anchor, &marks.point, target)?,
            target,
            anchors,
            points: places.iter().map(|_| None).collect(),
            places,
            action: Action::new(target.curve()),
        })
    }

    /// Step 1. The candidates form a group, and only its generators are turned into functions.
    fn stabiliser(&mut self) -> Result<Found> {
        let field = self.source.point.residue_field().clone();
        let anchor = self.source.anchor.clone();
        let point = Point::new(self.target, &self.source.point)?;
        let found = self.source.matching(self.target, anchor.as_ref(), &point)?;
        let found = found.expect("the marks match themselves");

        let mut generators = Vec::new();
        let mut chosen = Vec::new();
        let mut group = Candidate::generated_by(&chosen, &field);
        for candidate in &found.candidates {
            if !group.contains(candidate)
                && let Some(map) = self.realise(&found, candidate, anchor.as_ref())?
            {
                generators.push(map);
                chosen.push(candidate);
                group = Candidate::generated_by(&chosen, &field);
            }
        }

        let order = group.len().into();
        Ok(Found { generators, order })
    }

    /// Step 2.
    fn move_the_point(&mut self, found: &mut Found) -> Result<()> {
        let anchor = self.source.anchor.clone();
        let orbits = Orbits::new(&self.places);
        let start = orbits.number(&self.source.point);
        self.grow_orbit(found, orbits, start, |search, index| {
            search.map_to(anchor.as_ref(), index)
        })
    }

    /// Step 3.
    fn move_the_anchor(&mut self, found: &mut Found) -> Result<()> {
        let Some(anchor) = &self.source.anchor else {
            return Ok(());
        };
        let orbits = Orbits::new(&self.anchors);
        let start = orbits.number(&anchor.place);
        self.grow_orbit(found, orbits, start, Self::map_with_anchor_at)
    }

    /// Adds the maps that `attempt` finds to places outside the orbit of a start, and multiplies
    /// the order by the length of that orbit.
    fn grow_orbit(
        &mut self,
        found: &mut Found,
        mut orbits: Orbits,
        start: usize,
        mut attempt: impl FnMut(&mut Self, usize) -> Result<Option<Automorphism>>,
    ) -> Result<()> {
        for generator in &found.generators {
            orbits.join(generator, &mut self.action)?;
        }

        let count = orbits.len();
        let budget = self.target.curve().budget();
        let work = budget.start("searching for automorphisms", count);
        for index in 0..count {
            work.reach(index)?;
            if orbits.is_first(index)
                && !orbits.are_joined(index, start)
                && let Some(map) = attempt(self, index)?
            {
                orbits.join(&map, &mut self.action)?;
                found.generators.push(map);
            }
        }

        let length = (0..count)
            .filter(|&index| orbits.are_joined(index, start))
            .count();
        found.order *= Natural::from(length);
        Ok(())
    }

    fn map_with_anchor_at(&mut self, index: usize) -> Result<Option<Automorphism>> {
        let anchor = Anchor::new(self.target, &self.anchors[index])?;
        if !self
            .source
            .anchor
            .as_ref()
            .is_some_and(|own| own.resembles(&anchor))
        {
            return Ok(None);
        }
        self.map_with_anchor(Some(&anchor))
    }

    /// A map that takes the anchor to this one, and the point anywhere.
    fn map_with_anchor(&mut self, anchor: Option<&Anchor>) -> Result<Option<Automorphism>> {
        for index in 0..self.places.len() {
            if let Some(map) = self.map_to(anchor, index)? {
                return Ok(Some(map));
            }
        }
        Ok(None)
    }

    /// A map that takes the anchor to this one, and the point to the place with this number.
    fn map_to(&mut self, anchor: Option<&Anchor>, index: usize) -> Result<Option<Automorphism>> {
        let point = match self.points[index].take() {
            Some(point) => point,
            None => Point::new(self.target, &self.places[index])?,
        };
        let found = self.source.matching(self.target, anchor, &point)?;
        if index < self.room_for_points {
            self.points[index] = Some(point);
        }

        let Some(found) = found else {
            return Ok(None);
        };
        for candidate in &found.candidates {
            if let Some(map) = self.realise(&found, candidate, anchor)? {
                return Ok(Some(map));
            }
        }
        Ok(None)
    }

    /// The map of a candidate. Two anchors can have the same differentials, so for the sake of the
    /// count an automorphism must be seen to go to the right one.
    fn realise(
        &mut self,
        found: &Match,
        candidate: &Candidate,
        anchor: Option<&Anchor>,
    ) -> Result<Option<Automorphism>> {
        let Some(map) = self.source.realise(found, candidate)? else {
            return Ok(None);
        };

        if let (Some(from), Some(to)) = (&self.source.anchor, anchor)
            && map.curve() == self.target.curve()
            && self.action.image(&map, &from.place)? != to.place
        {
            return Ok(None);
        }
        Ok(Some(map))
    }
}
