//! Harvey's trace formula, which gives the counts of any curve modulo p^λ.
//!
//! Take a [`plane_model`] f(x, y) = 0 with the Newton [`polygon`] Δ, and any lift of f to ℤ_q. Let
//! ψ keep the terms whose exponents are multiples of p, and divide the exponents by p. For
//! H = f^((p-1)·s), the map u ↦ ψ(H·u) acts on the polynomials with exponents in s·Δ. Its
//! [`matrix`] A_s has the entry H_(p·v - u) at (u, v), and gives a matrix B_s for GF(q).
//!
//! Sum over the points of the torus over GF(Q), Q = q^r, each lifted to roots of unity. By the
//! orthogonality of characters, Σ w^s = (Q - 1)²·tr B_s^r, where w is the norm of f^(p-1) at the
//! point. Off the curve w ≡ 1 modulo p, and on it w ≡ 0 modulo Q^(p-1). So (1 - w)^λ tells the two
//! apart, and the number of solutions in the torus is
//!
//! > (Q - 1)² · Σ (-1)^s·C(λ, s)·tr B_s^r, over 0 ≤ s ≤ λ, modulo p^λ and Q^(p-1).
//!
//! The few r for which that modulus is too small have small fields, and are counted. No smooth
//! model and no cohomology is needed. The formula divides by nothing, so the only digits to spare
//! are those that [`power_coefficients`](super::p_adic::power_coefficients) loses in H.
//!
//! For a smooth model, the largest matrix has about g·λ² rows, and is multiplied 2√g times. The
//! powers of f have (p·λ)²·g terms. Over a prime field, λ is about g/2.

mod matrix;
mod plane_model;
mod polygon;

use super::candidates::{Congruence, Evidence, choices, digits_to_decide};
use super::method::{Nanoseconds, Offer, Problem, ZetaMethod};
use super::p_adic::{
    Precision, Ring, Scale, TIME_ON_KERNELS, Task, floor_log, products_for_traces, traces_of_powers,
};
use crate::{Budget, Limit, Result};
use malachite::base::num::arithmetic::traits::{BinomialCoefficient, Pow};
use malachite::base::num::basic::traits::One;
use malachite::{Integer, Natural};
use matrix::{Substitution, check_grid, diagonal_blocks};
use plane_model::PlaneModel;
use std::sync::Arc;

/// From this genus on, the matrices are too large for any machine.
const GENUS_LIMIT: usize = 64;

/// A tower of a higher degree gets no plane model, whose equation would be too large.
const MOST_SHEETS: usize = 16;

/// Finding the plane model of a tower of degree n takes about n⁵ times this.
const TIME_FOR_MODEL: Nanoseconds = 100.0;

/// About how many matrices of the largest size are held at once, beside the baby steps.
const SPARE_MATRICES: usize = 6;

/// Only an offer that can take less than `time_to_beat` is made.
pub(super) fn offer(problem: &Problem, time_to_beat: Nanoseconds) -> Result<Option<Offer>> {
    if !(1..GENUS_LIMIT).contains(&problem.genus) {
        return Ok(None);
    }

    let digits = digits_to_decide(problem);
    let Some(formula) = TraceFormula::new(problem, digits, time_to_beat)? else {
        return Ok(None);
    };

    // A sum with too small a modulus is counted.
    let is_open = |&r: &usize| choices(problem, r, digits_of_sum(problem, digits, r)) > 1.0;
    let counted = (1..=problem.genus).rfind(is_open).unwrap_or(0);

    let time = formula.time(problem) + problem.curve.time_to_count_up_to(counted)?;
    let permission = problem.check_time(time).and(formula.permission(problem));
    let permission = permission.and(problem.curve.check_count(counted));
    let description = formula.description(problem);
    let offer = Offer::new(
        ZetaMethod::TraceFormula,
        description,
        time,
        move |problem| {
            let evidence = Evidence::new(problem, formula.power_sums(problem)?, counted)?;
            problem.checked(evidence.only_candidate()?, time)
        },
    );
    Ok(Some(offer.needing(permission)))
}

/// To how many digits the formula for this λ gives S_r.
pub(super) fn digits_of_sum(problem: &Problem, digits: usize, r: usize) -> usize {
    let on_curve = (problem.p() as usize - 1).saturating_mul(problem.absolute_degree() * r);
    digits.min(on_curve)
}

/// The plane model, as a curve remembers it. It does not hold a curve of several steps.
struct KnownModel(Option<Arc<PlaneModel>>);

/// The formula for one curve and one λ.
pub(super) struct TraceFormula {
    model: Arc<PlaneModel>,
    /// λ.
    digits: usize,
    precision: Precision,
}

impl TraceFormula {
    /// `None` if there is no model or no ring, or if no model could beat the time.
    pub(super) fn new(
        problem: &Problem,
        digits: usize,
        time_to_beat: Nanoseconds,
    ) -> Result<Option<Self>> {
        let Some(model) = Self::model(problem, digits, time_to_beat)? else {
            return Ok(None);
        };

        let p = problem.p();
        let terms = Substitution::new(&model, p, digits).map(|s| s.terms);
        let ring_digits = terms.map(|terms| digits + floor_log(p, terms));
        let Some(precision) = ring_digits.and_then(|n| Precision::new(problem.curve.field(), n))
        else {
            return Ok(None);
        };

        Ok(Some(Self {
            model,
            digits,
            precision,
        }))
    }

    fn model(
        problem: &Problem,
        digits: usize,
        time_to_beat: Nanoseconds,
    ) -> Result<Option<Arc<PlaneModel>>> {
        let curve = &problem.curve;
        if curve.height() == 1 {
            return Ok(PlaneModel::of(curve)?.map(Arc::new));
        }

        // The polygon of any model has at least the area g.
        let rows = (problem.genus * digits * digits) as f64;
        let terms = rows * (problem.p() as f64 - 1.0).powi(2);
        let for_model = TIME_FOR_MODEL * (curve.degree() as f64).powi(5);
        let least_time = for_model + terms + rows.powi(3) * TIME_ON_KERNELS;

        let allowed = time_to_beat.min(curve.budget().limit(Limit::Operations) as f64);
        if curve.degree() > MOST_SHEETS || least_time > allowed {
            return Ok(None);
        }

        let known = curve.remember(|| Ok(KnownModel(PlaneModel::of(curve)?.map(Arc::new))))?;
        Ok(known.0.clone())
    }

    /// One more sum than the genus, to check the functional equation, unless that takes longer.
    fn count(problem: &Problem) -> usize {
        let g = problem.genus;
        let is_free = products_for_traces(1, g + 1) == products_for_traces(1, g);
        g + usize::from(is_free)
    }

    fn rows(&self) -> f64 {
        self.model.polygon.interior_points(self.digits)
    }

    pub(super) fn description(&self, problem: &Problem) -> String {
        format!(
            "Harvey's trace formula modulo {}^{} on matrices of {} rows",
            problem.p(),
            self.digits,
            self.rows()
        )
    }

    /// Fails if the matrices are past their limit.
    pub(super) fn permission(&self, problem: &Problem) -> Result<()> {
        let rows = self.rows() as usize;
        let matrices = (problem.genus.isqrt() + SPARE_MATRICES) * problem.absolute_degree();
        let budget = problem.curve.budget();
        budget.check_matrix(rows, rows.saturating_mul(matrices))?;
        check_grid(&self.model, problem.p(), self.digits, budget)
    }

    pub(super) fn time(&self, problem: &Problem) -> Nanoseconds {
        let corner = self.model.polygon.corner();
        let terms_of_f = self.model.equation.terms().len() as f64;
        let products = products_for_traces(problem.absolute_degree(), problem.genus) as f64;

        let mut time = 0.0;
        for s in 1..=self.digits {
            let exponent = (problem.p() - 1) as f64 * s as f64;
            let terms = (exponent * corner.x as f64 + 1.0) * (exponent * corner.y as f64 + 1.0);
            time += terms * self.precision.time_for_dot(2.0 * terms_of_f + 20.0);

            let rows = self.model.polygon.interior_points(s);
            time += (products + 0.5) * self.precision.time_for_product(rows, self.digits);
        }
        time
    }

    /// Congruences for S_1, …, S_g, and perhaps for one more.
    pub(super) fn power_sums(&self, problem: &Problem) -> Result<Vec<Congruence>> {
        let count = Self::count(problem);
        let corrections = self.model.corrections(count)?;
        let alternating_sums = self.precision.run(AlternatingSums {
            model: &self.model,
            digits: self.digits,
            count,
            budget: problem.curve.budget(),
        })?;

        let mut sums = Vec::new();
        for (r, alternating, correction) in itertools::izip!(1.., alternating_sums, corrections) {
            let order = Integer::from(problem.q()).pow(r as u64);
            let in_torus = (&order - Integer::ONE).pow(2) * alternating;
            let digits = digits_of_sum(problem, self.digits, r);
            sums.push(Congruence {
                residue: order + Integer::ONE - in_torus - correction,
                modulus: Natural::from(problem.p()).pow(digits as u64),
            });
        }
        Ok(sums)
    }
}

/// The computation of Σ (-1)^s·C(λ, s)·tr B_s^r modulo p^λ, for r = 1, …, count.
struct AlternatingSums<'a> {
    model: &'a PlaneModel,
    digits: usize,
    count: usize,
    budget: &'a Budget,
}

impl Task for AlternatingSums<'_> {
    type Output = Vec<Integer>;

    fn run<R: Ring>(self, ring: &R) -> Result<Vec<Integer>> {
        let scale = Scale {
            exponent: 0,
            digits: self.digits,
        };

        // B_0 is the number 1.
        let mut sums = vec![Integer::ONE; self.count];
        let work = self.budget.start("applying the trace formula", self.digits);
        for s in 1..=self.digits {
            work.reach(s - 1)?;
            let binomial =
                Integer::binomial_coefficient(Integer::from(self.digits), Integer::from(s));
            let factor = if s % 2 == 0 { binomial } else { -binomial };

            for block in diagonal_blocks(ring, self.model, s, self.budget)? {
                let traces = traces_of_powers(ring, block, scale, self.count, self.budget)?;
                for (sum, trace) in sums.iter_mut().zip(&traces) {
                    *sum += &factor * Integer::from(ring.to_natural(trace));
                }
            }
        }
        Ok(sums)
    }
}
