//! The order of a point, given a progression that holds a multiple of it.
//!
//! Baby steps and giant steps find some multiple. P and -P share a baby step, and the giant steps go
//! both ways from the centre, near which the true number of points most often lies. They stop at
//! the first multiple, whose factors give the order.

use super::group::{Coordinates, Point, Weierstrass};
use crate::zeta::method::failed_check;
use crate::{Budget, Result};
use fftower_algebra::integer::prime_factors;
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

/// The most sums that share an inversion.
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
        let babies = (radius / 2).isqrt() as usize + 1;
        let mut table = Table::with_capacity_and_hasher(babies + BATCH, Default::default());
        let mut walk = Walk::new(model, Point::Infinity, unit, babies);
        while walk.position < babies {
            for (&point, j) in walk.points.iter().zip(walk.position..) {
                table.entry(key(point)).or_insert(j as u32);
            }
            walk.advance();
        }

        // A giant step covers the baby steps on both its sides.
        let stride = 2 * walk.position as i128 - 1;
        let giants = (radius / stride) as usize + 2;
        let start = model.multiple(self.point, centre);
        let strides = [stride, -stride];
        let mut walks = strides.map(|n| Walk::new(model, start, model.multiple(unit, n), giants));

        while walks[0].position < giants {
            budget.proceed()?;
            for (walk, stride) in walks.iter_mut().zip(strides) {
                for (&point, n) in walk.points.iter().zip(walk.position..) {
                    if let Some(&j) = table.get(&key(point))
                        && let Some(multiple) = self.multiple_near(n as i128 * stride, j.into())
                    {
                        return Ok(multiple);
                    }
                }
                walk.advance();
            }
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

/// The points start + n·step for n = 0, 1, …, a batch at a time.
struct Walk<'a, F: Coordinates> {
    model: &'a Weierstrass<F>,
    points: Vec<Point<F::Elem>>,
    /// The n of the first of them.
    position: usize,
    /// Their number times the step.
    leap: Point<F::Elem>,
}

impl<'a, F: Coordinates> Walk<'a, F> {
    /// A walk of about `length` points.
    fn new(
        model: &'a Weierstrass<F>,
        start: Point<F::Elem>,
        step: Point<F::Elem>,
        length: usize,
    ) -> Self {
        let mut points = vec![start];
        let mut leap = step;
        while points.len() < BATCH.min(length / 4) {
            let half = points.len();
            points.extend_from_within(..);
            model.add_to_each(&mut points[half..], leap);
            leap = model.add(leap, leap);
        }

        Self {
            model,
            points,
            position: 0,
            leap,
        }
    }

    fn advance(&mut self) {
        self.model.add_to_each(&mut self.points, self.leap);
        self.position += self.points.len();
    }
}

/// What a point shares with its negative.
#[inline]
fn key<E>(point: Point<E>) -> Option<E> {
    match point {
        Point::Infinity => None,
        Point::Affine { x, .. } => Some(x),
    }
}

/// The baby steps, by their keys.
type Table<E> = HashMap<Option<E>, u32, BuildHasherDefault<Multiplicative>>;

/// Fibonacci hashing. The keys are as good as random, and the default hasher costs as much as a sum.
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
