//! The declaration of another code on the places of a code, or on some of them.

use super::Definition;
use super::order::Order;
use super::places::Selection;
use crate::codes::error::Result;
use fftower_algebra::{Elem, Field};
use fftower_towers::Points;

impl Definition {
    /// The declared multiplier at each position.
    pub(crate) fn factors(&self) -> Vec<Elem> {
        let mut factors = self.order().arrange(self.places.factors.clone());
        factors.resize(self.length(), self.field().one());
        factors
    }

    /// The set of the places at some positions.
    pub(crate) fn points_at(&self, positions: &[usize]) -> Points {
        let mut is_kept = vec![false; self.length()];
        for index in self.order().indices(positions) {
            is_kept[index.0] = true;
        }
        self.points().filter(|index| is_kept[index])
    }

    /// The places and the declared multipliers at some positions, which rise.
    pub(crate) fn selection(&self, positions: &[usize]) -> Result<Selection> {
        let mut selection = Selection {
            points: Some(self.points_at(positions)),
            ..Selection::default()
        };
        if *self.order() != Order::Sorted {
            for index in self.order().indices(positions) {
                selection.listed.push(self.points().place(index.0)?);
            }
        }

        let factors = self.factors();
        let kept = positions.iter().map(|&position| factors[position]);
        Ok(selection.with_factors(self.field(), kept.collect()))
    }

    /// [`Self::selection`] for all positions.
    pub(crate) fn whole_selection(&self) -> Result<Selection> {
        self.selection(&Vec::from_iter(0..self.length()))
    }

    /// Whether both have the same place at each position.
    pub(crate) fn has_same_places(&self, other: &Self) -> Result<bool> {
        let [own, others] = [self.points(), other.points()];
        if own.curve() != others.curve()
            || self.order() != other.order()
            || !own.iter().eq(others.iter())
        {
            return Ok(false);
        }

        // Places over a singular point share their coordinates. A whole fibre leaves no choice.
        for (_, fibre) in own.fibres() {
            if fibre.len() < own.curve().degree() {
                for index in fibre {
                    if own.place(index)? != others.place(index)? {
                        return Ok(false);
                    }
                }
            }
        }
        Ok(true)
    }
}
