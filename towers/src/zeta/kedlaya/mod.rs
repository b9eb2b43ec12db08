//! Kedlaya's p-adic method, for a cyclic [`cover`] y^m = c·F(x) of the line.
//!
//! Lift the equation to ℤ_q. The forms x^i·dx/y^j with i < d - 1 and 0 < j < m are a basis of the
//! cohomology of the affine curve. By the Lefschetz formula, that curve has q^r - tr(V^r) points
//! over GF(q^r), where V is q times the inverse of the Frobenius map.
//!
//! Kedlaya lifts the Frobenius map by x ↦ x^p, which multiplies the orders of poles by p. We take
//! the trace ψ of that map instead, which divides them by p and gives V. It keeps every p-th term:
//! ψ(Σ a_n·x^n·dx/x) = Σ a_(pn)·x^n·dx/x. If p·k = j + m·e with 0 < k < m, then
//!
//! > 1/y^j = (c·F)^e · z^(-k/m) / (the pull-back of y^k), where z = F^p / σ(F)(x^p) ≡ 1 modulo p.
//!
//! Here c is lifted to a root of unity. Cut the binomial series of z^(-k/m) after T terms, and
//! write it as Σ α_s·z^s. Then on the conjugate curve,
//!
//! > ψ(x^i·dx/y^j) ≈ c^e · Σ α_s · ψ(x^i·F^(e+ps)·dx) / (σ(F)^s·y^k).
//!
//! So the work is T powers of F for each j, which take about p·d²·T²/2 products, and the
//! [`reduction`] of each basis form, which takes d²·T²/2. Over a prime field T is about g/2;
//! [`precision`] has the proof.

mod cover;
mod precision;
mod reduction;

use super::candidates::{Congruence, Evidence, digits_to_decide};
use super::method::{Nanoseconds, Offer, Problem, ZetaMethod};
use super::p_adic::{
    Precision, Ring, Scale, SquareMatrix, Task, Term, power_coefficients, products_for_traces,
    traces_of_powers,
};
use crate::{Budget, Result};
use cover::Cover;
use fftower_algebra::Field;
use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::basic::traits::One;
use malachite::{Integer, Natural, Rational};
use precision::Sizes;
use reduction::{BranchLocus, Reducer};

/// The precision is past any ring from this genus on.
const GENUS_LIMIT: usize = 512;

pub(super) fn offer(problem: &Problem) -> Result<Option<Offer>> {
    let applies = (1..GENUS_LIMIT).contains(&problem.genus);
    let cover = applies.then(|| Cover::of(&problem.curve)).flatten();
    Ok(cover.and_then(|cover| offer_for(problem, cover)))
}

fn offer_for(problem: &Problem, cover: Cover) -> Option<Offer> {
    let p = problem.p();
    let digits = digits_to_decide(problem);
    let sizes = Sizes::new(p, cover.m, cover.degree() as u64, digits)?;
    let precision = Precision::new(problem.curve.field(), sizes.ring_digits)?;

    let time = estimate_time(problem, &cover, sizes, precision);
    let description = format!(
        "Kedlaya's method for y^{} = f(x), modulo {p}^{digits}",
        cover.m
    );
    let offer = Offer::new(ZetaMethod::Kedlaya, description, time, move |problem| {
        let sums = precision.run(PowerSums {
            cover: &cover,
            sizes,
            // One more than the genus, to check the functional equation.
            count: problem.genus + 1,
            budget: problem.curve.budget(),
        })?;
        problem.checked(Evidence::new(problem, sums, 0)?.only_candidate()?, time)
    });
    Some(offer.needing(problem.check_time(time)))
}

fn estimate_time(
    problem: &Problem,
    cover: &Cover,
    sizes: Sizes,
    precision: Precision,
) -> Nanoseconds {
    let k = problem.curve.field();
    let d = cover.degree() as f64;
    let characters = (cover.m - 1) as f64;
    let terms = sizes.terms as f64;
    let dimension = characters * (d - 1.0);

    // A coefficient of a power also takes the weights, and its share of the reciprocals.
    let terms_of_f = cover.monic.coefficients().iter().filter(|c| !k.is_zero(c));
    let for_coefficient = precision.time_for_dot(2.0 * terms_of_f.count() as f64 + 30.0);
    let powers = characters * problem.p() as f64 * d * terms * terms / 2.0 * for_coefficient;

    let reductions = dimension * d * terms * (terms / 2.0 + 8.0) * precision.time_for_dot(d);
    let products = products_for_traces(problem.absolute_degree(), problem.genus + 1) as f64;
    powers + reductions + products * precision.time_for_product(dimension, sizes.ring_digits)
}

/// The computation of S_1, …, S_count modulo p^N.
struct PowerSums<'a> {
    cover: &'a Cover,
    sizes: Sizes,
    count: usize,
    budget: &'a Budget,
}

impl Task for PowerSums<'_> {
    type Output = Vec<Congruence>;

    fn run<R: Ring>(self, ring: &R) -> Result<Vec<Congruence>> {
        let scale = Scale {
            exponent: self.sizes.scale,
            digits: ring.digits(),
        };
        let traces = traces_of_powers(ring, self.matrix(ring)?, scale, self.count, self.budget)?;

        // q^r + 1 - S_r = q^r - tr(V^r) + the points at infinity.
        let p = ring.residue_field().characteristic();
        let pairs = traces.iter().zip(self.cover.points_at_infinity(self.count));
        let sums = pairs.map(|(trace, at_infinity)| Congruence {
            residue: Integer::from(ring.to_natural(trace)) + Integer::from(1 - at_infinity as i64),
            modulus: Natural::from(p).pow(self.sizes.trace_digits as u64),
        });
        Ok(sums.collect())
    }
}

impl PowerSums<'_> {
    /// The matrix of ψ, times the scale. A row holds the image of a basis form.
    fn matrix<R: Ring>(&self, ring: &R) -> Result<SquareMatrix<R>> {
        let Cover { m, monic, .. } = self.cover;
        let field = ring.residue_field();
        let p = field.characteristic();

        let conjugate = monic
            .coefficients()
            .iter()
            .map(|&c| ring.conjugate(&ring.lift(c)));
        let residue = monic.map(field, |c| field.pow(c, p));
        let locus = BranchLocus::new(ring, conjugate.collect(), &residue);

        let block = self.cover.degree() - 1;
        let size = (*m as usize - 1) * block;
        self.budget.check_matrix(size, size)?;
        let mut matrix = SquareMatrix::zero(ring, size);

        let work = self.budget.start("applying Frobenius", size);
        for k in 1..*m {
            let multiple = u128::from(p) * u128::from(k);
            let j = (multiple % u128::from(*m)) as usize;
            let e = (multiple / u128::from(*m)) as u64;

            let reducer = Reducer::new(&locus, *m, k, self.sizes.terms);
            let column = (k as usize - 1) * block;
            for (i, image) in self.images(ring, k, e)?.into_iter().enumerate() {
                work.reach(column + i)?;
                let start = ((j - 1) * block + i) * size + column;
                matrix.entries[start..start + block].clone_from_slice(&reducer.coordinates(image));
            }
        }
        Ok(matrix)
    }

    /// For each i, the numerators over σ(F)^0, σ(F)^1, … of ψ(x^i·dx/y^j), times the scale.
    fn images<R: Ring>(&self, ring: &R, k: u64, e: u64) -> Result<Vec<Vec<Vec<R::Elem>>>> {
        let Cover { m, c, monic } = self.cover;
        let field = ring.residue_field();
        let p = field.characteristic();
        let forms = self.cover.degree() - 1;

        let nonzero = monic
            .coefficients()
            .iter()
            .zip(0..)
            .filter(|(c, _)| !field.is_zero(c));
        let f = nonzero.map(|(&c, exponent)| Term {
            exponent,
            coefficient: ring.lift(c),
        });
        let f: Vec<_> = f.collect();

        let scale = ring.pow(&ring.natural(p), self.sizes.scale as u64);
        let factor = ring.mul(&scale, &ring.teichmuller_lift(field.pow(c, e)));
        let series = truncated_power(ring, &-Rational::from_unsigneds(k, *m), self.sizes.terms);

        let mut images = vec![Vec::new(); forms];
        for (alpha, s) in series.iter().zip(0..) {
            let weight = ring.mul(alpha, &factor);
            let mut numerators = vec![Vec::new(); forms];

            // The term x^n of the power goes to x^((n + i + 1)/p - 1)·dx, if p divides n + i + 1.
            power_coefficients(ring, &f, e + p * s, self.budget, &mut |first, part| {
                for (numerator, i) in numerators.iter_mut().zip(0..) {
                    let lowest = (first + i + 1).div_ceil(p);
                    let skipped = (lowest * p - (first + i + 1)) as usize;
                    for (c, n) in part.iter().skip(skipped).step_by(p as usize).zip(lowest..) {
                        numerator.resize(n as usize - 1, ring.zero());
                        numerator.push(ring.mul(c, &weight));
                    }
                }
            })?;

            for (image, numerator) in images.iter_mut().zip(numerators) {
                image.push(numerator);
            }
        }
        Ok(images)
    }
}

/// The coefficients in z of Σ C(exponent, t)·(z - 1)^t, over t < `terms`.
fn truncated_power<R: Ring>(ring: &R, exponent: &Rational, terms: usize) -> Vec<R::Elem> {
    let mut binomial = Rational::ONE;
    let mut coefficients = Vec::new();
    for t in 0..terms {
        coefficients.push(ring.fraction(&binomial));
        binomial *= (exponent - Rational::from(t)) / Rational::from(t + 1);
    }

    // Taylor's shift by -1, in Horner's scheme.
    for done in 0..terms {
        for s in (done..terms - 1).rev() {
            coefficients[s] = ring.sub(&coefficients[s], &coefficients[s + 1]);
        }
    }
    coefficients
}
