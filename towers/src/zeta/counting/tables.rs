//! N_r, by trying the values of x in a [`LogField`].
//!
//! A point over a value of x is a choice of one root for each step. If every step keeps its degree
//! and all those roots are simple, Hensel's lemma makes each point one rational place, and there
//! are no others. Over the few other values of x the places are lifted instead.
//!
//! Conjugate values of x have as many points, so only the least of each orbit of the Frobenius map
//! is visited. Threads share the values in chunks.

use super::logarithms::{Embedding, Log, LogField};
use super::orbits::{Orbit, orbits};
use super::preimages::Wanted;
use super::step::{Equations, StepSolver, Workspace};
use crate::{Curve, Prime, Result};
use fftower_algebra::{Field, FiniteField, Poly};
use itertools::izip;
use rayon::prelude::*;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The values of x that one task visits.
const CHUNK: usize = 1 << 12;

/// The points over which a step's coefficients are evaluated together.
const BATCH: usize = 256;

pub(super) fn count(curve: &Curve, r: usize) -> Result<u64> {
    let k = curve.field();
    let field = LogField::get(k.characteristic(), k.absolute_degree() * r, curve.budget())?;
    let embedding = Embedding::new(k, &field);
    let counter = Counter {
        curve,
        r,
        field: &field,
        solvers: StepSolver::for_steps(curve, &embedding)?,
        embedding,
    };

    let order = field.order() as usize;
    let at_infinity = curve.points_over_prime(&Prime::INFINITY, r)?;
    if order <= CHUNK {
        return Ok(at_infinity + counter.count_over(0..order)?);
    }

    let work = curve.budget().start("counting points", order);
    let done = AtomicUsize::new(0);
    let counts = (0..order.div_ceil(CHUNK)).into_par_iter().map(|chunk| {
        work.reach(done.fetch_add(CHUNK, Ordering::Relaxed))?;
        counter.count_over(chunk * CHUNK..order.min((chunk + 1) * CHUNK))
    });
    Ok(at_infinity + counts.sum::<Result<u64>>()?)
}

/// What has been found over an orbit of values of x.
struct Fibre {
    orbit: Orbit,
    /// The points over its least member so far. `None` once a pole or a multiple root has been met.
    points: Option<u64>,
}

/// Points of one level.
#[derive(Default)]
struct Points {
    /// Point by point.
    coordinates: Vec<Log>,
    /// For each point, the position of its x among the orbits.
    orbits: Vec<usize>,
}

struct Counter<'a> {
    curve: &'a Curve,
    r: usize,
    field: &'a LogField,
    embedding: Embedding<'a>,
    solvers: Vec<StepSolver>,
}

impl Counter<'_> {
    /// The points over the orbits whose least logarithms lie in a range.
    fn count_over(&self, range: Range<usize>) -> Result<u64> {
        let q = self.curve.field().order();
        let orbits = orbits(q, self.r, range.start as u64..range.end as u64);
        let on_line = Points {
            coordinates: orbits.iter().map(|orbit| orbit.least).collect(),
            orbits: (0..orbits.len()).collect(),
        };

        // On the line itself, x is the one point.
        let points = Some(self.solvers.is_empty().into());
        let mut fibres: Vec<_> = orbits
            .into_iter()
            .map(|orbit| Fibre { orbit, points })
            .collect();
        self.climb(0, &on_line, &mut fibres, &mut Workspace::default())?;

        let mut count = 0;
        for Fibre { orbit, points } in &fibres {
            count += match points {
                Some(points) => points * orbit.size,
                None => self.curve.points_over_prime(&self.prime(orbit), self.r)?,
            };
        }
        Ok(count)
    }

    /// Adds to the fibres the points of the top level that lie over these points.
    fn climb(
        &self,
        level: usize,
        points: &Points,
        fibres: &mut [Fibre],
        work: &mut Workspace,
    ) -> Result<()> {
        let Some(solver) = self.solvers.get(level) else {
            return Ok(());
        };
        let wanted = Wanted::at_step(level, self.solvers.len());
        let is_last = wanted == Wanted::Number;

        let mut equations = Equations::default();
        let batches = points.coordinates.chunks(BATCH * (level + 1));
        for (batch, positions) in batches.zip(points.orbits.chunks(BATCH)) {
            self.curve.budget().proceed()?;
            let batch = batch.chunks_exact(level + 1);
            solver.evaluate(self.field, batch.clone(), &mut equations);

            let mut above = Points::default();
            for (number, point, &position) in izip!(0.., batch, positions) {
                let tally = &mut fibres[position].points;
                match tally.zip(solver.solve(self.field, &equations, number, wanted, work)) {
                    None => *tally = None,
                    Some((earlier, roots)) if is_last => *tally = Some(earlier + roots as u64),
                    Some(_) => {
                        for &root in &work.roots {
                            above.coordinates.extend_from_slice(point);
                            above.coordinates.push(root);
                            above.orbits.push(position);
                        }
                    }
                }
            }
            self.climb(level + 1, &above, fibres, work)?;
        }
        Ok(())
    }

    /// The prime whose roots form an orbit.
    fn prime(&self, orbit: &Orbit) -> Prime {
        let field = self.field;
        let mut product = vec![Log::ONE];
        let mut root = orbit.least;
        for _ in 0..orbit.size {
            let mut next = [&[Log::ZERO], &product[..]].concat();
            field.add_multiple(&mut next, field.neg(root), &product);
            product = next;
            root = field.pow(root, self.curve.field().order());
        }

        let coefficients = product.iter().map(|&c| self.embedding.preimage(c));
        Prime::finite(Poly::new(self.curve.field(), coefficients.collect()))
    }
}
