//! The orbits of some automorphisms on a set of places that they keep.

use super::map::Automorphism;
use super::places::Action;
use crate::{Place, Prime, Result};
use std::collections::BTreeMap;

/// Distinct places, numbered in the order of their arrival.
#[derive(Default)]
pub(super) struct Numbering {
    pub(super) places: Vec<Place>,
    by_prime: BTreeMap<Prime, Vec<usize>>,
}

impl Numbering {
    /// Adds a place, unless it is there.
    pub(super) fn insert(&mut self, place: &Place) {
        if self.number(place).is_none() {
            let fibre = self.by_prime.entry(place.prime().clone()).or_default();
            fibre.push(self.places.len());
            self.places.push(place.clone());
        }
    }

    fn number(&self, place: &Place) -> Option<usize> {
        let mut fibre = self.by_prime.get(place.prime())?.iter().copied();
        fibre.find(|&number| self.places[number] == *place)
    }
}

/// A partition of the places, which becomes coarser with each automorphism.
pub(super) struct Orbits {
    numbering: Numbering,
    /// For each place, an earlier one of its orbit, or itself if it is the first.
    earlier: Vec<usize>,
}

impl Orbits {
    pub(super) fn new(places: &[Place]) -> Self {
        let mut numbering = Numbering::default();
        for place in places {
            numbering.insert(place);
        }

        Self {
            numbering,
            earlier: (0..places.len()).collect(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.earlier.len()
    }

    pub(super) fn number(&self, place: &Place) -> usize {
        let number = self.numbering.number(place);
        number.expect("the automorphisms keep the set")
    }

    /// Joins the orbit of each place with that of its image.
    pub(super) fn join(&mut self, map: &Automorphism, action: &mut Action) -> Result<()> {
        for number in 0..self.len() {
            let image = self.number(&action.image(map, &self.numbering.places[number])?);
            let ours = self.first(number);
            let theirs = self.first(image);
            self.earlier[ours.max(theirs)] = ours.min(theirs);
        }

        // Each place now points straight at the first of its orbit.
        for number in 0..self.len() {
            self.earlier[number] = self.first(number);
        }
        Ok(())
    }

    fn first(&self, mut number: usize) -> usize {
        while !self.is_first(number) {
            number = self.earlier[number];
        }
        number
    }

    pub(super) fn is_first(&self, number: usize) -> bool {
        self.earlier[number] == number
    }

    pub(super) fn are_joined(&self, a: usize, b: usize) -> bool {
        self.first(a) == self.first(b)
    }
}
