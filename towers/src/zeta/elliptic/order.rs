//! The order of a point, given a progression that holds a multiple of it.
//!
//! Baby steps and giant steps find some multiple. P and -P share a baby step, and the giant steps
//! go both ways from the centre, near which the true number of points most often lies. They stop at
//! the first multiple, whose factors give the order.

use super::group::{Coordinates, Point, Weierstrass};
use crate::zeta::method::failed_check;
use crate::{Budget, Result};
use fftower_algebra::integer::prime_factors;
use itertools::Itertools;
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

/// The most denominators that share an inversion.
const BATCH: usize = 256;

/// The numbers centre + i·step. One with |i| ≤ radius kills the point.
#[derive(Clone, Copy)]
pub(super) struct Numbers {
    pub(super) centre: i128,
    pub(super) step: i128,
    pub(super) radius: i128,
}

/// Two numbers that kill a point.
pub(super) struct Annihilators {
    /// One of the [`Numbers`], though perhaps beyond their radius.
    pub(super) multiple: i128,
    pub(super) order: u64,
}

pub(super) fn annihilators<F: Coordinates>(
    model: &Weierstrass<F>,
    point: Point<F::Elem>,
    numbers: Numbers,
    budget: &Budget,
) -> Result<Annihilators> {
    let search = Search {
        model,
        point,
        numbers,
    };
    let multiple = search.find_multiple(budget)?;
    let order = order_dividing(model, point, multiple);
    Ok(Annihilators { multiple, order })
}

/// The order of a point, from a multiple of it that is not 0 and fits a word.
fn order_dividing<F: Coordinates>(
    model: &Weierstrass<F>,
    point: Point<F::Elem>,
    multiple: i128,
) -> u64 {
    let mut order = multiple.unsigned_abs() as u64;
    for prime in prime_factors(order) {
        if model.multiple(point, (order / prime).into()) == Point::Infinity {
            order /= prime;
        }
    }
    order
}

/// The search for a number that kills a point.
struct Search<'a, F: Coordinates> {
    model: &'a Weierstrass<F>,
    point: Point<F::Elem>,
    numbers: Numbers,
}

impl<F: Coordinates> Search<'_, F> {
    fn find_multiple(&self, budget: &Budget) -> Result<i128> {
        let model = self.model;
        let Numbers {
            centre,
            step,
            radius,
        } = self.numbers;
        let unit = model.multiple(self.point, step);

        // On average, the search ends before half the radius.
        let babies = (radius / 2).isqrt() + 1;
        let window = Window::new(model, unit, babies);
        let batches = babies / window.len() + 1;
        let mut table = Table::default();
        table.reserve((batches * window.len()) as usize);

        let mut middle = model.multiple(unit, window.reach());
        for batch in 0..batches {
            for (offset, key) in window.keys_around(middle) {
                let j = batch * window.len() + window.reach() + offset;
                table.entry(key).or_insert(j as u32);
            }
            middle = model.add(middle, window.leap);
        }

        // A giant step covers the baby steps on both its sides.
        let stride = 2 * batches * window.len() - 1;
        let giants = radius / stride + 1;
        let window = Window::new(model, model.multiple(unit, stride), giants);

        let mut above = model.multiple(self.point, centre);
        let mut below = above;
        for batch in 0..=giants / window.len() + 1 {
            budget.proceed()?;
            let sides = [(batch, above), (-batch, below)];
            for &(batch, middle) in sides.iter().dedup() {
                for (offset, key) in window.keys_around(middle) {
                    let giant = (batch * window.len() + offset) * stride;
                    let baby = table.get(&key);
                    if let Some(n) = baby.and_then(|&j| self.multiple_near(giant, j.into())) {
                        return Ok(n);
                    }
                }
            }
            above = model.add(above, window.leap);
            below = model.add(below, model.neg(window.leap));
        }
        Err(failed_check("Hasse's bound"))
    }

    /// The number for i = giant ± baby, if it kills the point and is not 0.
    fn multiple_near(&self, giant: i128, baby: i128) -> Option<i128> {
        let numbers =
            [giant - baby, giant + baby].map(|i| self.numbers.centre + i * self.numbers.step);
        let mut usable = numbers
            .into_iter()
            .filter(|&n| n != 0 && n.abs() <= i128::from(u64::MAX));
        usable.find(|&n| self.model.multiple(self.point, n) == Point::Infinity)
    }
}

/// The multiples n·step with |n| up to some reach, to add to one point at a time.
struct Window<'a, F: Coordinates> {
    model: &'a Weierstrass<F>,
    /// Those with a positive n.
    multiples: Vec<Point<F::Elem>>,
    /// The step times the length, which leads to the middle of the next window.
    leap: Point<F::Elem>,
}

impl<'a, F: Coordinates> Window<'a, F> {
    /// A window for a walk of about so many steps.
    fn new(model: &'a Weierstrass<F>, step: Point<F::Elem>, steps: i128) -> Self {
        let mut multiples = vec![step];
        let mut last = step;
        while multiples.len() < BATCH.min(steps as usize / 16) {
            let half = multiples.len();
            multiples.extend_from_within(..);
            model.add_to_each(&mut multiples[half..], last);
            last = multiples[2 * half - 1];
        }

        Self {
            model,
            multiples,
            leap: model.add(model.add(last, last), step),
        }
    }

    fn reach(&self) -> i128 {
        self.multiples.len() as i128
    }

    fn len(&self) -> i128 {
        2 * self.reach() + 1
    }

    /// Each n, with the x of middle + n·step.
    fn keys_around(&self, middle: Point<F::Elem>) -> impl Iterator<Item = (i128, Option<F::Elem>)> {
        let keys = self.model.x_of_neighbours(middle, &self.multiples);
        (-self.reach()..).zip(keys)
    }
}

/// The baby steps by their x, which a point shares with its negative.
type Table<E> = HashMap<Option<E>, u32, BuildHasherDefault<Multiplicative>>;

/// Fibonacci hashing. The keys are as good as random, and the default hasher is as dear as a sum.
#[derive(Default)]
struct Multiplicative(u64);

impl Hasher for Multiplicative {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(8) {
            let mut word = [0; 8];
            word[..chunk.len()].copy_from_slice(chunk);
            self.0 = (self.0 ^ u64::from_le_bytes(word)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        }
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::elliptic;
    use fftower_algebra::Field;

    #[test]
    fn a_point_of_order_three_in_a_group_of_order_six() -> Result<()> {
        let model = Weierstrass::of(&elliptic())?;
        let [x, y] = [3, 2].map(|n| model.k.integer(n));
        let numbers = Numbers {
            centre: 20,
            step: 7,
            radius: 2,
        };

        let found = annihilators(&model, Point::Affine { x, y }, numbers, &Budget::default())?;
        assert_eq!(found.order, 3);
        assert_eq!(found.multiple.rem_euclid(21), 6);
        Ok(())
    }
}
