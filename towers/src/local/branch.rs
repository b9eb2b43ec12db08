//! A place as series: a prime of K(x), lifted through the steps of a tower one at a time.

use super::isolate::{IsolatedRoot, isolate_roots};
use super::lift::Lift;
use super::{Blowup, Expansion, Prime, ResidueField, Step};
use crate::{Budget, Limit, Result};
use fftower_algebra::{Extension, Field, Gf, MPoly, Series, SeriesPoint, SeriesPoly};
use std::sync::Arc;

/// What tells a place from the others of its curve.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct BranchKey {
    /// The place of K(x) below.
    pub(crate) prime: Prime,
    /// For each step, the position among the places that [`Branch::lift`] returns.
    pub(crate) path: Vec<u32>,
}

impl BranchKey {
    pub(crate) fn of_prime(prime: &Prime) -> Self {
        Self {
            prime: prime.clone(),
            path: Vec::new(),
        }
    }

    fn child(&self, position: u32) -> Self {
        Self {
            prime: self.prime.clone(),
            path: [&self.path[..], &[position]].concat(),
        }
    }
}

/// A place without the curve that it lies on: a residue field, and a series for each variable.
pub(crate) struct Branch {
    pub(crate) key: BranchKey,
    budget: Budget,
    field: ResidueField,
    /// Over K(x).
    ramification_index: usize,
    origin: Origin,
}

enum Origin {
    /// A place of K(x), with the exact series of x.
    Line(Expansion),
    Lift(Box<Lift>),
}

impl Branch {
    /// A place of K(x). Its uniformiser is x - α for a root α of the prime, or 1/x.
    pub(crate) fn of_prime(k: &Gf, prime: &Prime, budget: &Budget) -> Self {
        let constants = Extension::trivial(k);
        let x = match (prime.polynomial(), prime.root()) {
            (None, _) => Series::monomial(&constants, constants.one(), -1),
            (Some(_), Some(root)) => {
                Series::exact(&constants, 0, vec![root.into(), constants.one()])
            }
            (Some(polynomial), None) => {
                let modulus = polynomial.map(&constants, |&c| c.into());
                let field = constants.adjoin_irreducible(&modulus);
                Series::exact(&field, 0, vec![field.root(), field.one()])
            }
        };

        Self {
            key: BranchKey::of_prime(prime),
            budget: budget.clone(),
            field: x.field().clone(),
            ramification_index: 1,
            origin: Origin::Line(x),
        }
    }

    /// The places above this one, for a step whose equation has no repeated factor.
    pub(crate) fn lift(self: &Arc<Self>, step: &Arc<Step>) -> Result<Arc<[Arc<Self>]>> {
        let roots = self.budget.with_terms(4, |terms| {
            let f = self.specialise(step, terms)?;
            Ok(isolate_roots(&self.field, f.coefficients(), terms))
        })?;

        let above: Arc<[Arc<Self>]> = (0..)
            .zip(roots)
            .map(|(position, root)| Arc::new(self.child(position, step, root)))
            .collect();

        let total: usize = above.iter().map(|branch| branch.local_degree()).sum();
        assert_eq!(total, step.degree(), "Σ e·f is the degree");
        Ok(above)
    }

    fn child(self: &Arc<Self>, position: u32, step: &Arc<Step>, root: IsolatedRoot) -> Self {
        Self {
            key: self.key.child(position),
            budget: self.budget.clone(),
            field: root.field.clone(),
            ramification_index: self.ramification_index * root.ramification_index(),
            origin: Origin::Lift(Box::new(Lift::new(self.clone(), step.clone(), root))),
        }
    }

    pub(crate) fn budget(&self) -> &Budget {
        &self.budget
    }

    pub(crate) fn residue_field(&self) -> &ResidueField {
        &self.field
    }

    /// The degree over K.
    pub(crate) fn degree(&self) -> usize {
        self.field.degree()
    }

    /// The number of steps that it has been lifted through.
    pub(crate) fn height(&self) -> usize {
        self.key.path.len()
    }

    /// The ramification index over K(x).
    pub(crate) fn ramification_index(&self) -> usize {
        self.ramification_index
    }

    /// The order of the pole of x, which is 0 at a finite place.
    pub(crate) fn pole_of_x(&self) -> i64 {
        if self.key.prime.is_infinite() {
            self.ramification_index as i64
        } else {
            0
        }
    }

    /// The place one step down.
    pub(crate) fn below(&self) -> Option<&Arc<Self>> {
        match &self.origin {
            Origin::Line(_) => None,
            Origin::Lift(lift) => Some(&lift.below),
        }
    }

    /// e in the last step.
    pub(crate) fn relative_ramification(&self) -> usize {
        match self.below() {
            Some(below) => self.ramification_index / below.ramification_index,
            None => 1,
        }
    }

    /// f in the last step.
    pub(crate) fn relative_degree(&self) -> usize {
        match self.below() {
            Some(below) => self.degree() / below.degree(),
            None => 1,
        }
    }

    /// e·f in the last step: the degree of this place's factor of the equation.
    pub(crate) fn local_degree(&self) -> usize {
        self.relative_ramification() * self.relative_degree()
    }

    /// The different exponent in the last step.
    pub(crate) fn relative_different(&self) -> Result<i64> {
        match &self.origin {
            Origin::Line(_) => Ok(0),
            Origin::Lift(lift) => lift.different(),
        }
    }

    /// The different exponent over K(x), by transitivity: d(P''|P) = e(P''|P')·d(P'|P) + d(P''|P').
    pub(crate) fn different(&self) -> Result<i64> {
        let Some(below) = self.below() else {
            return Ok(0);
        };
        let inherited = self.relative_ramification() as i64 * below.different()?;
        Ok(inherited + self.relative_different()?)
    }

    /// The series of a variable, to `terms` terms.
    pub(crate) fn variable(&self, index: usize, terms: usize) -> Result<Expansion> {
        match &self.origin {
            Origin::Line(x) => Ok(x.clone().limited(terms)),
            Origin::Lift(lift) => lift.variable(index, terms),
        }
    }

    /// The changes of coordinates that lead from the uniformiser below to t, if the last step is
    /// ramified, and t is a function on the curve because of them.
    pub(crate) fn blowups(&self) -> Option<Vec<Blowup>> {
        let Origin::Lift(lift) = &self.origin else {
            return None;
        };
        lift.root
            .blowups()
            .filter(|_| lift.below.has_function_as_uniformiser())
    }

    fn has_function_as_uniformiser(&self) -> bool {
        match self.below() {
            None => self.degree() == 1,
            Some(below) if self.relative_ramification() == 1 => below.has_function_as_uniformiser(),
            Some(_) => self.blowups().is_some(),
        }
    }

    /// The uniformiser of the place one step down, to `terms` terms.
    pub(crate) fn uniformiser_below(&self, terms: usize) -> Result<Expansion> {
        match &self.origin {
            Origin::Line(_) => Ok(Series::monomial(&self.field, self.field.one(), 1)),
            Origin::Lift(lift) => lift.u(terms),
        }
    }

    /// The uniformiser of the place of K(x) below, x - α or 1/x, to at least `terms` terms.
    pub(crate) fn prime_uniformiser(&self, terms: usize) -> Result<Expansion> {
        let x = self.variable(0, terms + self.ramification_index)?;
        if self.key.prime.is_infinite() {
            return Ok(x.inverse(terms).expect("x is not 0"));
        }

        let value = x.coefficient(0).expect("x has a value");
        Ok(&x - &Series::monomial(&self.field, value, 0))
    }

    /// The series of the listed variables.
    pub(crate) fn point(
        &self,
        variables: impl IntoIterator<Item = usize>,
        terms: usize,
    ) -> Result<SeriesPoint<ResidueField>> {
        let mut coordinates = Vec::new();
        for index in variables {
            coordinates.push((index, self.variable(index, terms)?));
        }
        Ok(SeriesPoint::new(&self.field, terms, coordinates))
    }

    /// A polynomial in the variables, from `terms` terms of each. Cancellation may leave fewer.
    pub(crate) fn evaluate(&self, polynomial: &MPoly<Gf>, terms: usize) -> Result<Expansion> {
        let mut point = self.point(polynomial.variables(), terms)?;
        Ok(point.evaluate(polynomial))
    }

    /// A polynomial that is not 0 here, to at least `terms` terms from its leading one.
    pub(crate) fn leading_terms(&self, polynomial: &MPoly<Gf>, terms: usize) -> Result<Expansion> {
        let mut working_terms = terms;
        loop {
            self.budget.check(Limit::Terms, working_terms)?;
            let series = self.evaluate(polynomial, working_terms)?;

            match series
                .valuation()
                .map(|valuation| series.precision() - valuation)
            {
                Some(known) if known >= terms as i64 => return Ok(series),
                Some(known) => working_terms += terms - known as usize,
                None => working_terms *= 2,
            }
        }
    }

    /// The valuation of a polynomial that is not 0 here.
    pub(crate) fn valuation(&self, polynomial: &MPoly<Gf>) -> Result<i64> {
        let attempt = |terms| Ok(self.evaluate(polynomial, terms)?.valuation());
        self.budget.with_terms(2, attempt)
    }

    /// The equation of a step above this place, with series as its coefficients.
    pub(crate) fn specialise(&self, step: &Step, terms: usize) -> Result<SeriesPoly<ResidueField>> {
        let mut point = self.point(step.inputs.iter().copied(), terms)?;
        Ok(point.specialise(&step.coefficients))
    }
}
