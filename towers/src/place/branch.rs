//! A place as series: lifted one step at a time, and extended on demand.

use super::polygon::{Leaf, resolve};
use super::{Expansion, Prime, ResidueField};
use crate::curve::{Lazy, Step};
use crate::{Budget, Curve, Limit, Result};
use fftower_algebra::{Extension, Field, Gf, MPoly, Series, SeriesPoint, SeriesPoly};
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The prime below a place, and the place's index among its siblings at each step.
pub(crate) type BranchKey = (Prime, Vec<u32>);

/// A place, without the curve that it lies on.
pub(crate) struct Branch {
    pub(crate) key: BranchKey,
    budget: Budget,
    field: ResidueField,
    ramification_index: usize,
    origin: Origin,
}

enum Origin {
    /// A place of K(x), with the series of x.
    Base(Expansion),
    Lift(Box<Lift>),
}

struct Lift {
    below: Arc<Branch>,
    step: Arc<Step>,
    leaf: Leaf,
    different: Lazy<i64>,
    known: Mutex<Known>,
}

struct Known {
    /// The v of the last chart.
    root: Expansion,
    /// How many terms cancel when the equation is evaluated.
    slack: usize,
    /// The uniformiser below, and the variables by their index.
    uniformiser: Expansion,
    variables: BTreeMap<usize, Expansion>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Exactly `terms` terms, if the series has them, so that no result depends on what was cached.
fn first_terms(series: &Expansion, terms: usize) -> Option<Expansion> {
    if series.is_exact() {
        return Some(series.clone().limited(terms));
    }
    let wanted = series.valuation()? + terms as i64;
    (series.precision() >= wanted).then(|| series.truncated(wanted))
}

impl Branch {
    fn base(curve: &Curve, prime: &Prime) -> Self {
        let constants = Extension::trivial(curve.field());
        let field = match prime.polynomial() {
            Some(p) if p.len() > 2 => {
                constants.adjoin_irreducible(&p.map(&constants, |&c| c.into()))
            }
            _ => constants,
        };
        let x = match prime.polynomial() {
            Some(_) => Series::exact(
                &field,
                0,
                vec![
                    prime.root().map_or_else(|| field.root(), Into::into),
                    field.one(),
                ],
            ),
            None => Series::monomial(&field, field.one(), -1),
        };
        Self {
            key: (prime.clone(), Vec::new()),
            budget: curve.budget().clone(),
            field,
            ramification_index: 1,
            origin: Origin::Base(x),
        }
    }

    fn lift(self: &Arc<Self>, step: &Arc<Step>) -> Result<Arc<[Arc<Self>]>> {
        let leaves = self.budget.with_terms(4, |terms| {
            Ok(resolve(
                &self.field,
                self.specialise(step, terms)?.coefficients(),
                terms,
            ))
        })?;
        let branch = |(leaf, index): (Leaf, u32)| {
            let unknown = Series::new(&leaf.field, 0, Vec::new(), 1);
            let known = Known {
                root: unknown.clone(),
                slack: 0,
                uniformiser: unknown,
                variables: BTreeMap::new(),
            };
            Arc::new(Self {
                key: (self.key.0.clone(), [&self.key.1[..], &[index]].concat()),
                budget: self.budget.clone(),
                field: leaf.field.clone(),
                ramification_index: self.ramification_index * leaf.ramification_index(),
                origin: Origin::Lift(Box::new(Lift {
                    below: self.clone(),
                    step: step.clone(),
                    leaf,
                    different: Lazy::default(),
                    known: Mutex::new(known),
                })),
            })
        };
        let above: Arc<[_]> = leaves.into_iter().zip(0..).map(branch).collect();
        assert_eq!(
            above
                .iter()
                .map(|branch| branch.relative())
                .map(|(e, f)| e * f)
                .sum::<usize>(),
            step.degree(),
            "Σ e·f is the degree"
        );
        Ok(above)
    }

    pub(crate) fn residue_field(&self) -> &ResidueField {
        &self.field
    }

    pub(crate) fn degree(&self) -> usize {
        self.field.degree()
    }

    /// Over K(x).
    pub(crate) fn ramification_index(&self) -> usize {
        self.ramification_index
    }

    pub(crate) fn below(&self) -> Option<&Arc<Self>> {
        match &self.origin {
            Origin::Base(_) => None,
            Origin::Lift(lift) => Some(&lift.below),
        }
    }

    /// (e, f) in the last step.
    pub(crate) fn relative(&self) -> (usize, usize) {
        self.below().map_or((1, 1), |below| {
            (
                self.ramification_index / below.ramification_index,
                self.degree() / below.degree(),
            )
        })
    }

    /// The different exponent over K(x).
    pub(crate) fn different(&self) -> Result<i64> {
        self.below().map_or(Ok(0), |below| {
            Ok(self.relative().0 as i64 * below.different()? + self.relative_different()?)
        })
    }

    /// The different exponent in the last step: v(du/dt) for the uniformiser u below.
    pub(crate) fn relative_different(&self) -> Result<i64> {
        let e = self.relative().0;
        let lift = match &self.origin {
            Origin::Lift(lift) if !lift.leaf.is_tame() => lift,
            _ => return Ok(e as i64 - 1),
        };
        let attempt = |terms: usize| {
            let (y, u) = (
                self.variable(self.key.1.len(), terms)?,
                lift.uniformiser(terms)?,
            );
            if let Some(different) = u.derivative().valuation() {
                return Ok(Some(different));
            }
            // f_u·du + f_y·dy = 0 often shows it long before du does.
            let f = lift.below.specialise(&lift.step, terms.div_ceil(e) + 1)?;
            let by_u = SeriesPoly::new(
                &self.field,
                f.coefficients().iter().map(Series::derivative).collect(),
            );
            let (f_u, f_y) = (
                compose(&by_u, &u, terms).evaluate(&y, terms),
                compose(&f, &u, terms).taylor(&y, 2, terms).swap_remove(1),
            );
            Ok(f_y
                .product(&y.derivative(), 1)
                .quotient(&f_u, 1)
                .and_then(|du| du.valuation()))
        };
        lift.different
            .get(|| self.budget.with_terms(4, attempt))
            .copied()
    }

    /// The series of a variable, to `terms` terms.
    pub(crate) fn variable(&self, index: usize, terms: usize) -> Result<Expansion> {
        let lift = match &self.origin {
            Origin::Base(x) => return Ok(x.clone().limited(terms)),
            Origin::Lift(lift) => lift,
        };
        let e = self.relative().0;
        if index < self.key.1.len() && e == 1 {
            return Ok(lift.below.variable(index, terms)?.over(&self.field));
        }
        if let Some(series) = lock(&lift.known)
            .variables
            .get(&index)
            .and_then(|series| first_terms(series, terms))
        {
            return Ok(series);
        }
        let series = if index < self.key.1.len() {
            let below = lift.below.variable(index, terms.div_ceil(e))?;
            below
                .compose(&lift.uniformiser(terms)?, terms)
                .expect("a uniformiser vanishes")
        } else {
            lift.new_variable(terms)?
        };
        let result = first_terms(&series, terms).expect("composition keeps the number of terms");
        lock(&lift.known).variables.insert(index, series);
        Ok(result)
    }

    /// The series of the listed variables.
    pub(crate) fn point(
        &self,
        variables: impl IntoIterator<Item = usize>,
        terms: usize,
    ) -> Result<SeriesPoint<ResidueField>> {
        let coordinates: Vec<_> = variables
            .into_iter()
            .map(|i| Ok((i, self.variable(i, terms)?)))
            .collect::<Result<_>>()?;
        Ok(SeriesPoint::new(&self.field, terms, coordinates))
    }

    /// A polynomial in the variables, from `terms` terms of each. Cancellation may leave fewer.
    pub(crate) fn evaluate(&self, polynomial: &MPoly<Gf>, terms: usize) -> Result<Expansion> {
        Ok(self
            .point(polynomial.variables(), terms)?
            .evaluate(polynomial))
    }

    /// The valuation of a polynomial that is not 0 here.
    pub(crate) fn valuation(&self, polynomial: &MPoly<Gf>) -> Result<i64> {
        self.budget
            .with_terms(2, |terms| Ok(self.evaluate(polynomial, terms)?.valuation()))
    }

    /// The equation of a step above this place, with series as its coefficients.
    pub(crate) fn specialise(&self, step: &Step, terms: usize) -> Result<SeriesPoly<ResidueField>> {
        Ok(self
            .point(step.inputs.iter().copied(), terms)?
            .specialise(&step.coefficients))
    }
}

fn compose(f: &SeriesPoly<ResidueField>, u: &Expansion, terms: usize) -> SeriesPoly<ResidueField> {
    SeriesPoly::new(
        u.field(),
        f.coefficients()
            .iter()
            .map(|c| c.compose(u, terms).expect("a uniformiser vanishes"))
            .collect(),
    )
}

impl Lift {
    fn uniformiser(&self, terms: usize) -> Result<Expansion> {
        if let Some(series) = first_terms(&lock(&self.known).uniformiser, terms) {
            return Ok(series);
        }
        let root = self.root(if self.leaf.is_tame() { 1 } else { terms })?;
        let [u, _] = self.leaf.parametrise(&root, terms);
        lock(&self.known).uniformiser = u.clone();
        Ok(first_terms(&u, terms).expect("a chart keeps the number of terms"))
    }

    fn new_variable(&self, terms: usize) -> Result<Expansion> {
        if self.step.coefficients[0].is_zero() {
            return Ok(Series::zero(&self.leaf.field));
        }
        // The variable may vanish to any order, and those terms do not count.
        let mut precision = terms;
        loop {
            let [_, y] = self.leaf.parametrise(&self.root(precision)?, terms);
            match (first_terms(&y, terms), y.valuation()) {
                (Some(series), _) => return Ok(series),
                (None, Some(valuation)) => {
                    precision += terms - (y.precision() - valuation) as usize
                }
                (None, None) => precision *= 2,
            }
        }
    }

    /// The v of the last chart, modulo t^precision. The equation there is a power of t times a unit
    /// times v - root, so a difference quotient with step t^k is as good as the derivative, and
    /// Newton's step doubles k.
    fn root(&self, precision: usize) -> Result<Expansion> {
        let (k, budget) = (&self.leaf.field, &self.below.budget);
        let (mut root, mut slack) = {
            let known = lock(&self.known);
            (known.root.clone(), known.slack)
        };
        while let known @ 1.. = root.precision()
            && known < precision as i64
        {
            let goal = std::iter::successors(Some(precision), |n| Some(n.div_ceil(2)))
                .find(|&n| n as i64 <= 2 * known)
                .unwrap_or(precision);
            let terms = goal + slack;
            budget.check(Limit::Terms, terms)?;
            let f = self
                .below
                .specialise(&self.step, terms.div_ceil(self.leaf.ramification_index()))?;
            let residual = |v: &Expansion| {
                let [u, y] = self.leaf.parametrise(v, terms);
                compose(&f, &u, terms).evaluate(&y, terms)
            };
            let (guess, nudge) = (root.known_part(), Series::monomial(k, k.one(), known));
            let here = residual(&guess);
            let slope = (&residual(&(&guess + &nudge)) - &here).shifted(-known);
            match here
                .quotient(&slope, goal - known as usize)
                .map(|step| (&guess - &step).truncated(goal as i64))
            {
                Some(better) if better.precision() == goal as i64 => root = better,
                Some(better) => slack += goal - better.precision() as usize,
                None => slack = 2 * slack + 2,
            }
        }
        let mut known = lock(&self.known);
        if root.precision() > known.root.precision() {
            (known.root, known.slack) = (root.clone(), slack);
        }
        Ok(root.truncated(precision as i64))
    }
}

impl Curve {
    /// The places of this curve over a place of its parent.
    pub(crate) fn above(&self, below: &Arc<Branch>) -> Result<Arc<[Arc<Branch>]>> {
        let (_, step) = self.step().expect("a curve with a parent");
        self.remembered(&below.key, || below.lift(step))
    }

    /// The places over a prime.
    pub(crate) fn branches(&self, prime: &Prime) -> Result<Vec<Arc<Branch>>> {
        let Some(parent) = self.parent() else {
            return Ok(vec![self.first_branch(prime)?]);
        };
        let mut branches = Vec::new();
        for below in parent.branches(prime)? {
            branches.extend_from_slice(&self.above(&below)?);
            self.budget().check(Limit::Places, branches.len())?;
        }
        Ok(branches)
    }

    /// One place over a prime, of small degree, found without the others.
    pub(crate) fn first_branch(&self, prime: &Prime) -> Result<Arc<Branch>> {
        let above = match self.parent() {
            Some(parent) => self.above(&parent.first_branch(prime)?)?,
            None => self.remembered(&(prime.clone(), Vec::new()), || {
                Ok([Arc::new(Branch::base(self, prime))].into())
            })?,
        };
        Ok(above
            .iter()
            .min_by_key(|branch| branch.degree())
            .expect("a place has a place above it")
            .clone())
    }

    fn remembered(
        &self,
        key: &BranchKey,
        compute: impl FnOnce() -> Result<Arc<[Arc<Branch>]>>,
    ) -> Result<Arc<[Arc<Branch>]>> {
        let memory = &self.memory().branches;
        if let Some(known) = lock(memory).get(key) {
            return Ok(known.clone());
        }
        let branches = compute()?;
        Ok(lock(memory).entry(key.clone()).or_insert(branches).clone())
    }
}
