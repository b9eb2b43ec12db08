//! N_r in a field that is too large for a table of logarithms.
//!
//! Over a *critical* prime, where some step loses its degree or has a multiple root, the places are
//! lifted. Over every other value of x, a point is a choice of one root for each step, which a
//! [`Solver`] finds. Only the least value in each orbit of the Frobenius map is visited.

use crate::points::Solver;
use crate::{Curve, Prime, Result};
use fftower_algebra::{Elem, Field, Gf, Poly};
use rayon::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The values of x that one task visits.
const CHUNK: u64 = 1 << 12;

pub(super) fn count(curve: &Curve, r: usize) -> Result<u64> {
    let k = curve.field();
    let order = k.order().saturating_pow(r as u32);
    let field = if r == 1 { *k } else { Gf::new(order)? };
    let embed = k.embedding(&field).expect("GF(q) lies in GF(q^r)");

    // Only the primes whose degree divides r have points.
    let x = Poly::x(k);
    let critical = curve.critical_polynomial()?;
    let critical = critical.gcd(&(&x.pow_mod(&order.into(), &critical) - &x));

    let mut count = curve.points_over_prime(&Prime::INFINITY, r)?;
    for prime in Prime::factors(&critical) {
        count += curve.points_over_prime(&prime, r)?;
    }

    let critical = critical.map(&field, |&c| embed(c));
    let solvers = Solver::for_steps(curve, &field, embed)?;
    let count_over = |x: Elem| match size_of_orbit_from(&field, k.order(), x) {
        Some(orbit) if !field.is_zero(&critical.evaluate(&x)) => {
            orbit * count_above(&solvers, &mut vec![x])
        }
        _ => 0,
    };

    let chunks = order.div_ceil(CHUNK);
    let work = curve.budget().start("counting points", chunks as usize);
    let done = AtomicUsize::new(0);
    let counts = (0..chunks).into_par_iter().map(|chunk| {
        work.reach(done.fetch_add(1, Ordering::Relaxed))?;
        let symbols = chunk * CHUNK..(chunk + 1) * CHUNK;
        let values = symbols.map_while(|symbol| field.element(symbol));
        Ok(values.map(count_over).sum::<u64>())
    });
    Ok(count + counts.sum::<Result<u64>>()?)
}

/// The number of conjugates of x over GF(q), if x is the least of them.
fn size_of_orbit_from(field: &Gf, q: u64, x: Elem) -> Option<u64> {
    let mut size = 1;
    let mut conjugate = field.pow(&x, q);
    while conjugate > x {
        conjugate = field.pow(&conjugate, q);
        size += 1;
    }
    (conjugate == x).then_some(size)
}

fn count_above(solvers: &[Solver], point: &mut Vec<Elem>) -> u64 {
    match solvers {
        [] => 1,
        [last] => last.count(point) as u64,
        [first, rest @ ..] => {
            let roots = first.roots(point).expect("the prime is not critical");
            let mut count = 0;
            for &root in roots.iter() {
                point.push(root);
                count += count_above(rest, point);
                point.pop();
            }
            count
        }
    }
}
