//! Counts of places, and the zeta function.

use crate::points::Solver;
use crate::{Curve, Error, Limit, Prime, Result};
use fftower_algebra::{Elem, Field, Gf, MPoly};
use malachite::base::num::arithmetic::traits::{FloorSqrt, Pow};
use malachite::{Integer, Natural};
use rayon::prelude::*;
use std::sync::atomic::{AtomicU64, Ordering};

/// The values of x that one task visits.
const CHUNK: u64 = 1 << 12;

impl Curve {
    /// The number of places of degree exactly `degree`.
    pub fn count_places(&self, degree: usize) -> Result<Natural> {
        if degree == 0 {
            return Ok(0u32.into());
        }
        let order = self.extension_order(degree)?;
        let divisors = (1..=degree).filter(|d| degree.is_multiple_of(*d));
        // Beyond the genus, the functional equation is cheaper than counting.
        let from_zeta = if order > 1u32 << 12 && self.genus()? < degree as u64 {
            Some(self.power_sums(degree)?)
        } else {
            None
        };
        let mut counts: Vec<(usize, Integer)> = Vec::new();
        if from_zeta.is_none() {
            self.budget().check(Limit::Points, order)?;
        }
        for d in divisors {
            let points = match &from_zeta {
                Some(sums) => {
                    Integer::from(self.extension_order(d)?) + Integer::from(1) - &sums[d - 1]
                }
                None => self.count_points(d)?.into(),
            };
            let lower: Integer = counts
                .iter()
                .filter(|(e, _)| d % e == 0)
                .map(|(e, count)| count * Integer::from(*e))
                .sum();
            counts.push((d, (points - lower) / Integer::from(d)));
        }
        Ok(counts
            .pop()
            .and_then(|(_, count)| count.try_into().ok())
            .expect("a count is not negative"))
    }

    /// The coefficients of the L-polynomial, from the constant term up.
    pub fn l_polynomial(&self) -> Result<Vec<Integer>> {
        let (g, q) = (self.genus()? as usize, Integer::from(self.field().order()));
        self.budget()
            .check(Limit::Points, self.extension_order(g)?)?;
        let (mut sums, mut l) = (Vec::new(), vec![Integer::from(1)]);
        for r in 1..=g {
            sums.push((&q).pow(r as u64) + Integer::from(1) - Integer::from(self.count_points(r)?));
            l.push(
                -sums
                    .iter()
                    .zip(l.iter().rev())
                    .map(|(s, a)| s * a)
                    .sum::<Integer>()
                    / Integer::from(r),
            );
        }
        for i in (0..g).rev() {
            l.push(&l[i] * (&q).pow((g - i) as u64));
        }
        Ok(l)
    }

    /// The number of divisor classes of degree 0.
    pub fn class_number(&self) -> Result<Integer> {
        Ok(self.l_polynomial()?.into_iter().sum())
    }

    /// The Hasse–Weil–Serre bound q + 1 + g·⌊2√q⌋ on the number of rational places.
    pub fn serre_bound(&self) -> Result<Natural> {
        let q = Natural::from(self.field().order());
        Ok((&q << 2u32).floor_sqrt() * Natural::from(self.genus()?) + q + Natural::from(1u32))
    }

    /// The sums of the first `count` powers of the reciprocal roots of the L-polynomial.
    fn power_sums(&self, count: usize) -> Result<Vec<Integer>> {
        self.budget().check(Limit::Matrix, (count as u128).pow(2))?;
        let (l, mut sums) = (self.l_polynomial()?, Vec::<Integer>::new());
        for r in 1..=count {
            let own = l
                .get(r)
                .map_or_else(Integer::default, |a| a * Integer::from(r));
            sums.push(
                -own - sums
                    .iter()
                    .rev()
                    .zip(&l[1..])
                    .map(|(s, a)| s * a)
                    .sum::<Integer>(),
            );
        }
        Ok(sums)
    }

    /// The number of rational places after extending the constants by `degree`.
    fn count_points(&self, degree: usize) -> Result<u64> {
        let (k, q) = (self.field(), self.field().order());
        let order = q
            .checked_pow(degree as u32)
            .ok_or(Error::Algebra(fftower_algebra::Error::OrderTooLarge))?;
        let field = if degree == 1 { *k } else { Gf::new(order)? };
        let embedding = k.embedding(&field).expect("GF(q) lies in GF(q^r)");
        let embed = |c: Elem| if degree == 1 { c } else { embedding(c) };
        let critical = self.critical_polynomial()?;
        // Only the primes whose degree divides r have points; they are counted from their places.
        let x = fftower_algebra::Poly::x(k);
        let critical = critical.gcd(&(&x.pow_mod(&order.into(), &critical) - &x));
        let mut count = 0;
        for prime in Prime::factors(&critical)
            .into_iter()
            .chain([Prime::INFINITY])
        {
            count += self
                .branches(&prime)?
                .iter()
                .map(|branch| branch.degree() as u64)
                .filter(|&d| (degree as u64).is_multiple_of(d))
                .sum::<u64>();
        }
        let (critical, solvers) = (
            MPoly::from_poly(&critical.map(&field, |&c| embed(c)), 0),
            Solver::for_steps(self, &field, embed)?,
        );
        let over = |x: Elem| {
            // Conjugate values of x have as many points, so the least one counts for them all.
            let conjugates =
                std::iter::successors(Some(field.pow(&x, q)), |y| Some(field.pow(y, q)));
            match conjugates.zip(1..).find(|&(y, _)| y <= x) {
                Some((y, orbit)) if y == x && !field.is_zero(&critical.evaluate(&[x])) => {
                    orbit * count_above(&solvers, &mut vec![x])
                }
                _ => 0,
            }
        };
        let (chunks, done) = (order.div_ceil(CHUNK), AtomicU64::new(0));
        let chunk = |index: u64| {
            let sum: u64 = (index * CHUNK..(index + 1) * CHUNK)
                .map_while(|symbol| field.element(symbol))
                .map(over)
                .sum();
            self.budget()
                .report(
                    "counting points",
                    done.fetch_add(1, Ordering::Relaxed) + 1,
                    chunks,
                )
                .map(|()| sum)
        };
        Ok(count
            + if chunks == 1 {
                chunk(0)
            } else {
                (0..chunks).into_par_iter().map(chunk).sum()
            }?)
    }
}

fn count_above(solvers: &[Solver], point: &mut Vec<Elem>) -> u64 {
    match solvers {
        [] => 1,
        [last] => last.count(point) as u64,
        [first, rest @ ..] => {
            let mut count = 0;
            for &root in first
                .roots(point)
                .expect("the prime is not critical")
                .iter()
            {
                point.push(root);
                count += count_above(rest, point);
                point.pop();
            }
            count
        }
    }
}
