//! Step 4: the listed places over a prime are all its places.
//!
//! Over any prime, Σ e·f is at most the degree n of the tower. So distinct places whose e·f add up
//! to n leave room for no other. They also show that the tower has no nilpotent element.
//!
//! In detail, a place stands for e·f solutions over the algebraic closure of K(x), and step 2 has
//! shown each to be a simple root of every equation in turn. There can be n of those only if each
//! equation keeps its degree and has distinct roots over every solution of the earlier ones.

use crate::error::{Result, Step};
use crate::place::{KnownFields, Place, Position};
use crate::tower::{Prime, Tower};
use crate::{blow_up, format};

pub(crate) struct Fibre<'a> {
    pub(crate) prime: Prime,
    pub(crate) places: Vec<Place<'a>>,
}

impl<'a> Fibre<'a> {
    /// `first` is the position of the fibre's first place.
    pub(crate) fn check(tower: &Tower<'a>, text: &format::Fibre, first: Position) -> Result<Self> {
        let prime = tower.prime(&tower.function(&text.prime)?)?;

        // A few places too many are still looked at, so that the rejection can name the twin.
        let total = total_degree(text);
        if total > 2 * tower.degree {
            return wrong_total(Step::Distinctness, tower, &prime, total);
        }

        let mut fields = KnownFields::new();
        let mut places = Vec::new();
        for (place, index) in text.places.iter().zip(first.index..) {
            let position = Position { index, ..first };
            places.push(Place::lift(tower, &prime, place, position, &mut fields)?);
        }
        blow_up::check_places(&places.iter().collect::<Vec<_>>())?;

        if total != tower.degree {
            return wrong_total(Step::Completeness, tower, &prime, total);
        }
        Ok(Self { prime, places })
    }

    /// Whether the prime is finite and rational, and has as many places as it can.
    pub(crate) fn splits_completely(&self, tower: &Tower) -> bool {
        self.prime.is_finite() && self.prime.degree() == 1 && self.places.len() == tower.degree
    }
}

/// Σ e·f, as the certificate states them.
fn total_degree(text: &format::Fibre) -> usize {
    let local_degrees = text
        .places
        .iter()
        .map(|place| place.e.saturating_mul(place.f));
    local_degrees.fold(0, usize::saturating_add)
}

fn wrong_total<T>(step: Step, tower: &Tower, prime: &Prime, total: usize) -> Result<T> {
    step.fails(format!(
        "over {}, the sum of e*f is {total}, not {}",
        tower.name_of(prime),
        tower.degree
    ))
}
