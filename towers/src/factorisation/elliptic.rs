//! Lenstra's elliptic curve method, on the curves B·y² = x³ + A·x² + x of Montgomery.
//!
//! A point is multiplied by all small prime powers, modulo n. If the order of the curve modulo a
//! prime p of n is made of them, the result is the origin modulo p, and a gcd shows p. A second
//! stage allows one larger prime in that order. The time depends on p, and hardly on n.

use crate::{Budget, Error, Result};
use malachite::Natural;
use malachite::base::num::arithmetic::traits::{Gcd, ModAdd, ModSub};
use malachite::base::num::basic::traits::One;
use malachite::base::num::factorization::traits::Primes;

/// So many curves are tried with a bound on the small primes.
struct Round {
    bound: u64,
    curves: u64,
}

/// These suit factors of about 10, 15, 20 and 25 digits.
const ROUNDS: [Round; 4] = [
    Round {
        bound: 300,
        curves: 10,
    },
    Round {
        bound: 2000,
        curves: 30,
    },
    Round {
        bound: 11_000,
        curves: 100,
    },
    Round {
        bound: 50_000,
        curves: 200,
    },
];

/// The second stage reaches this many times as far as the first.
const SECOND_STAGE: u64 = 50;

/// Its giant step, 2·3·5·7.
const GIANT_STEP: u64 = 210;

/// The least parameter that gives one of Suyama's curves.
const FIRST_PARAMETER: u64 = 6;

/// A factor other than 1 and n, of a composite n that has no small one and is no power.
pub(super) fn proper_factor(n: &Natural, budget: &Budget) -> Result<Natural> {
    let bounds = ROUNDS
        .iter()
        .flat_map(|round| (0..round.curves).map(|_| round.bound));
    let work = budget.start("factoring an integer", bounds.clone().count());

    for (done, bound) in bounds.enumerate() {
        work.reach(done)?;
        let common = try_curve(n, FIRST_PARAMETER + done as u64, bound);
        if common != 1u32 && common != *n {
            return Ok(common);
        }
    }
    Err(Error::Unsupported(format!(
        "this needs the prime factors of {n}, which are too large to find"
    )))
}

/// The factor of n that one curve shows, which may be 1 or n.
fn try_curve(n: &Natural, parameter: u64, bound: u64) -> Natural {
    let (curve, mut point) = Montgomery::of_suyama(n, parameter);

    for prime in u64::primes_less_than(&bound) {
        point = curve.multiple(&point, prime.pow(bound.ilog(prime)));

        // Looking at once keeps two primes of n from showing together.
        let common = (&point.z).gcd(n);
        if common != 1u32 {
            return common;
        }
    }
    curve.second_stage(&point, bound * SECOND_STAGE).gcd(n)
}

/// A curve modulo n, with (A + 2)/4 as a fraction.
struct Montgomery<'a> {
    n: &'a Natural,
    numerator: Natural,
    denominator: Natural,
}

/// A point and its negative, as x/z.
#[derive(Clone)]
struct Point {
    x: Natural,
    z: Natural,
}

impl<'a> Montgomery<'a> {
    /// Suyama's curve and point for a parameter σ. Its order is a multiple of 12.
    fn of_suyama(n: &'a Natural, sigma: u64) -> (Self, Point) {
        let u = Natural::from(sigma * sigma - 5);
        let v = Natural::from(4 * sigma);
        let cube = |c: &Natural| c * c * c % n;

        let difference = (&v).mod_sub(&u, n);
        let curve = Self {
            n,
            numerator: cube(&difference) * (&u * Natural::from(3u32) + &v) % n,
            denominator: cube(&u) * &v * Natural::from(16u32) % n,
        };
        let point = Point {
            x: cube(&u),
            z: cube(&v),
        };
        (curve, point)
    }

    /// A number that p divides if the point has a prime order up to `bound` modulo p. That order is
    /// i·210 ± j for a small j, and then the multiples by i·210 and by j have the same x.
    fn second_stage(&self, point: &Point, bound: u64) -> Natural {
        let coprime = (1..GIANT_STEP / 2).filter(|j| j.gcd(GIANT_STEP) == 1);
        let babies: Vec<_> = coprime.map(|j| self.multiple(point, j)).collect();
        let step = self.multiple(point, GIANT_STEP);

        let mut product = Natural::ONE;
        let mut giant = step.clone();
        let mut next = self.double(&step);
        for _ in 0..bound / GIANT_STEP {
            for baby in &babies {
                let cross = self.sub(&self.mul(&giant.x, &baby.z), &self.mul(&baby.x, &giant.z));
                product = self.mul(&product, &cross);
            }
            let after_next = self.sum(&next, &step, &giant);
            giant = std::mem::replace(&mut next, after_next);
        }
        product
    }

    /// Montgomery's ladder, which keeps two multiples that differ by the point.
    fn multiple(&self, point: &Point, factor: u64) -> Point {
        let mut low = point.clone();
        let mut high = self.double(point);
        for bit in (0..factor.ilog2()).rev() {
            let middle = self.sum(&low, &high, point);
            if factor >> bit & 1 == 1 {
                low = middle;
                high = self.double(&high);
            } else {
                high = middle;
                low = self.double(&low);
            }
        }
        low
    }

    fn double(&self, point: &Point) -> Point {
        let plus = self.square(&self.add(&point.x, &point.z));
        let minus = self.square(&self.sub(&point.x, &point.z));
        let four_xz = self.sub(&plus, &minus);

        let scaled = self.mul(&minus, &self.denominator);
        let inner = self.add(&scaled, &self.mul(&four_xz, &self.numerator));
        Point {
            x: self.mul(&plus, &scaled),
            z: self.mul(&four_xz, &inner),
        }
    }

    /// P + Q, which takes P - Q too.
    fn sum(&self, p: &Point, q: &Point, difference: &Point) -> Point {
        let first = self.mul(&self.sub(&p.x, &p.z), &self.add(&q.x, &q.z));
        let second = self.mul(&self.add(&p.x, &p.z), &self.sub(&q.x, &q.z));
        Point {
            x: self.mul(&difference.z, &self.square(&self.add(&first, &second))),
            z: self.mul(&difference.x, &self.square(&self.sub(&first, &second))),
        }
    }

    fn add(&self, a: &Natural, b: &Natural) -> Natural {
        a.mod_add(b, self.n)
    }

    fn sub(&self, a: &Natural, b: &Natural) -> Natural {
        a.mod_sub(b, self.n)
    }

    fn mul(&self, a: &Natural, b: &Natural) -> Natural {
        a * b % self.n
    }

    fn square(&self, a: &Natural) -> Natural {
        self.mul(a, a)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn modulo_a_prime_the_order_is_a_multiple_of_12_near_it() {
        // Hasse's interval for 1009 is 947..=1073.
        let p = Natural::from(1009u32);
        let (curve, point) = Montgomery::of_suyama(&p, 7);
        let kills = |order: u64| curve.multiple(&point, order).z == 0u32;

        assert!((948..=1073).step_by(12).any(kills));
        assert!(!(948..=1073).step_by(12).all(kills));
    }
}
