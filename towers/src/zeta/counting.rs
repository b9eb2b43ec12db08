//! N_r, the number of rational places over GF(q^r), by trying every value of x.
//!
//! Over a *critical* prime, where some step loses its degree or has a multiple root, the places are
//! lifted, and one of degree d gives d points if d divides r. Over every other value of x, a point
//! is a choice of one root for each step, which a [`Solver`] finds. The values of x are shared out
//! among threads in *chunks*, and only the least of each orbit of the Frobenius map is visited.
//!
//! The cost is about q^r/r root findings for each point of a fibre below the top step.

use crate::points::Solver;
use crate::{Curve, Error, Prime, Result};
use fftower_algebra::{Elem, Field, Gf, MPoly};
use rayon::prelude::*;
use std::sync::atomic::{AtomicU64, Ordering};

/// The values of x that one task visits.
const CHUNK: u64 = 1 << 12;

impl Curve {
    /// The number of rational places after extending the constants by `degree`.
    pub(super) fn count_points(&self, degree: usize) -> Result<u64> {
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
