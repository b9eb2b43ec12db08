//! One place above another, and the series of it that have been computed so far.
//!
//! Here u is the uniformiser of the place below, t that of the place above, and y the new variable.

use super::hensel::{Approximation, ChartEquation, evaluate_above, polynomial_above};
use super::isolate::IsolatedRoot;
use super::{Branch, Expansion, Step, in_new_uniformiser};
use crate::Result;
use crate::cache::{Lazy, lock};
use fftower_algebra::{Series, SeriesPoly};
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

/// How a place arises from the place below it.
pub(super) struct Lift {
    pub(super) below: Arc<Branch>,
    step: Arc<Step>,
    pub(super) root: IsolatedRoot,
    wild_different: Lazy<i64>,
    known: Mutex<KnownSeries>,
}

/// Series in t, each as long as it has been needed.
struct KnownSeries {
    /// The root in the last chart.
    root: Approximation,
    u: Option<Expansion>,
    /// By the number of the variable.
    variables: BTreeMap<usize, Expansion>,
}

impl Lift {
    pub(super) fn new(below: Arc<Branch>, step: Arc<Step>, root: IsolatedRoot) -> Self {
        let known = KnownSeries {
            root: Approximation::first(&root.field),
            u: None,
            variables: BTreeMap::new(),
        };
        Self {
            below,
            step,
            root,
            wild_different: Lazy::default(),
            known: Mutex::new(known),
        }
    }

    /// The series of a variable in t, to `terms` terms.
    pub(super) fn variable(&self, index: usize, terms: usize) -> Result<Expansion> {
        let e = self.root.ramification_index();
        let is_inherited = index < self.step.variable;
        if is_inherited && e == 1 {
            // Every chart has q = 1, so t is u.
            return Ok(self.below.variable(index, terms)?.over(&self.root.field));
        }

        if let Some(known) = lock(&self.known).variables.get(&index)
            && let Some(series) = first_terms(known, terms)
        {
            return Ok(series);
        }

        let series = if is_inherited {
            let in_u = self.below.variable(index, terms.div_ceil(e))?;
            in_new_uniformiser(&in_u, &self.u(terms)?, terms)
        } else {
            self.y(terms)?
        };
        let wanted = first_terms(&series, terms).expect("composition keeps the number of terms");
        lock(&self.known).variables.insert(index, series);
        Ok(wanted)
    }

    /// The different exponent of the step, which is the valuation of du/dt.
    pub(super) fn different(&self) -> Result<i64> {
        if self.root.is_tame() {
            // u is a constant times t^e, and p ∤ e.
            return Ok(self.root.ramification_index() as i64 - 1);
        }
        let budget = self.below.budget();
        let compute = || budget.with_terms(4, |terms| self.valuation_of_du(terms));
        self.wild_different.get(compute).copied()
    }

    /// The valuation of du/dt, if `terms` terms show it.
    fn valuation_of_du(&self, terms: usize) -> Result<Option<i64>> {
        let y = self.variable(self.step.variable, terms)?;
        let u = self.u(terms)?;
        if let Some(valuation) = u.derivative().valuation() {
            return Ok(Some(valuation));
        }

        // u can start with a long run of p-th powers. Then f_u·du + f_y·dy = 0 tells much sooner.
        let terms_below = terms.div_ceil(self.root.ramification_index()) + 1;
        let f = self.below.specialise(&self.step, terms_below)?;
        let by_u = f.coefficients().iter().map(Series::derivative).collect();
        let f_u = evaluate_above(&SeriesPoly::new(&self.root.field, by_u), &u, &y, terms);
        let taylor_coefficients = polynomial_above(&f, &u, terms).taylor(&y, 2, terms);
        let f_y = &taylor_coefficients[1];

        let minus_du = f_y.product(&y.derivative(), 1).quotient(&f_u, 1);
        Ok(minus_du.and_then(|series| series.valuation()))
    }

    /// The uniformiser below, to `terms` terms.
    pub(super) fn u(&self, terms: usize) -> Result<Expansion> {
        if let Some(known) = &lock(&self.known).u
            && let Some(series) = first_terms(known, terms)
        {
            return Ok(series);
        }

        // In tame charts, u does not depend on the root.
        let precision = if self.root.is_tame() { 1 } else { terms };
        let u = self.root.parametrise(&self.last_v(precision)?, terms).u;
        let wanted = first_terms(&u, terms).expect("a chart keeps the number of terms");
        lock(&self.known).u = Some(u);
        Ok(wanted)
    }

    /// The new variable, to `terms` terms.
    fn y(&self, terms: usize) -> Result<Expansion> {
        // The step y = 0 has the root 0, which no number of terms would show.
        if self.step.constant_term().is_zero() {
            return Ok(Series::zero(&self.root.field));
        }

        // After a scaling chart, the root may start with any number of zeros, which do not count.
        let mut precision = terms;
        loop {
            let y = self.root.parametrise(&self.last_v(precision)?, terms).v;
            if let Some(series) = first_terms(&y, terms) {
                return Ok(series);
            }
            match y.valuation() {
                Some(valuation) => precision += terms - (y.precision() - valuation) as usize,
                None => precision *= 2,
            }
        }
    }

    /// The root in the last chart, modulo t^`precision`.
    fn last_v(&self, precision: usize) -> Result<Expansion> {
        let equation = ChartEquation {
            below: &self.below,
            step: &self.step,
            root: &self.root,
        };
        let mut approximation = lock(&self.known).root.clone();
        equation.refine(&mut approximation, precision)?;
        let series = approximation.series.truncated(precision as i64);

        // Another thread may have come further in the meantime.
        let mut known = lock(&self.known);
        if approximation.precision() > known.root.precision() {
            known.root = approximation;
        }
        Ok(series)
    }
}

/// Exactly `terms` terms, if the series has them, so that no result depends on what was cached.
fn first_terms(series: &Expansion, terms: usize) -> Option<Expansion> {
    if series.is_exact() {
        return Some(series.clone().limited(terms));
    }
    let precision = series.valuation()? + terms as i64;
    (series.precision() >= precision).then(|| series.truncated(precision))
}
