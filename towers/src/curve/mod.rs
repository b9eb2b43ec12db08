//! Function fields, built one separable step at a time.

mod galois;
mod irreducibility;
mod norm;
mod ramification;

pub use galois::{Galois, StepKind};

use crate::function::Dense;
use crate::place::{Branch, BranchKey};
use crate::riemann_roch::Lattice;
use crate::{Budget, Error, Formula, Function, Limit, Prime, Result};
use fftower_algebra::{Gf, MPoly, Monomial, MonomialOrder};
use ramification::Discriminant;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock};

/// A function field with the full constant field K: K(x), or a separable extension of a curve.
///
/// Clones are cheap, and share what has been computed. Two curves are equal if one is a clone of
/// the other.
#[derive(Clone)]
pub struct Curve(Arc<Data>);

struct Data {
    field: Gf,
    budget: Budget,
    names: Vec<String>,
    degree: usize,
    step: Option<(Curve, Arc<Step>)>,
    memory: Memory,
}

/// The equation of a step, with its denominators cleared.
#[derive(Debug)]
pub(crate) struct Step {
    pub(crate) equation: MPoly<Gf>,
    /// By powers of the new variable. One that is the zero function is the zero polynomial.
    pub(crate) coefficients: Vec<MPoly<Gf>>,
    /// The earlier variables that occur.
    pub(crate) inputs: Vec<usize>,
}

impl Step {
    pub(crate) fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }

    pub(crate) fn lead(&self) -> &MPoly<Gf> {
        &self.coefficients[self.degree()]
    }
}

/// What is computed once. Nothing in it holds the curve itself, which would keep it alive for ever.
#[derive(Default)]
pub(crate) struct Memory {
    pub(crate) branches: Mutex<BTreeMap<BranchKey, Arc<[Arc<Branch>]>>>,
    polar_primes: Lazy<Vec<Prime>>,
    discriminant: Lazy<Discriminant>,
    genus: Lazy<u64>,
    pub(crate) integral_closure: Lazy<Lattice>,
    pub(crate) dense: Lazy<Dense>,
    pub(crate) rational_places: Lazy<Arc<crate::points::Runs>>,
}

/// A value whose computation may fail. It runs without a lock, so that it may use threads.
pub(crate) struct Lazy<T>(OnceLock<T>);

impl<T> Default for Lazy<T> {
    fn default() -> Self {
        Self(OnceLock::new())
    }
}

impl<T> Lazy<T> {
    pub(crate) fn get(&self, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
        match self.0.get() {
            Some(value) => Ok(value),
            None => compute().map(|value| self.0.get_or_init(|| value)),
        }
    }
}

impl Curve {
    /// The rational function field K(x), with `name` for x.
    pub fn rational(field: Gf, name: &str) -> Self {
        Self::rational_within(field, name, Budget::default())
    }

    /// [`Self::rational`], with a budget for it and for every curve above it.
    pub fn rational_within(field: Gf, name: &str, budget: Budget) -> Self {
        Self(Arc::new(Data {
            field,
            budget,
            names: vec![name.to_owned()],
            degree: 1,
            step: None,
            memory: Memory::default(),
        }))
    }

    /// The extension by a root of `equation`, which receives the new variable as an indeterminate.
    ///
    /// An equation that is reducible, is inseparable or extends the constants is refused.
    pub fn extend(
        &self,
        name: &str,
        equation: impl FnOnce(&Function) -> Result<Function>,
    ) -> Result<Self> {
        self.extend_by(&equation(&self.indeterminate(name)?)?)
    }

    /// [`Self::extend`], for an equation that is written with operators. [`Formula`] has an example.
    pub fn adjoin(
        &self,
        name: &str,
        equation: impl FnOnce(&Function) -> Formula<Function>,
    ) -> Result<Self> {
        self.extend(name, |y| equation(y).result())
    }

    /// A new variable that is transcendental over this curve, to write an equation in. Functions
    /// of it serve only for arithmetic and for [`Self::extend_by`].
    pub fn indeterminate(&self, name: &str) -> Result<Function> {
        if self.0.names.iter().any(|other| other == name) {
            return Err(Error::NameTaken(name.to_owned()));
        }
        Ok(Function::indeterminate(self, name))
    }

    /// The extension by a root of a function of [`Self::indeterminate`].
    pub fn extend_by(&self, equation: &Function) -> Result<Self> {
        let name = equation.indeterminate_over(self)?;
        self.extend_polynomial(name, equation.numerator())
    }

    /// The extension by a root of a polynomial in the variables of this curve and one more.
    pub(crate) fn extend_polynomial(&self, name: &str, equation: &MPoly<Gf>) -> Result<Self> {
        let (k, variable) = (self.field(), self.height() + 1);
        self.indeterminate(name)?;
        self.budget().check(Limit::Height, variable)?;
        self.budget()
            .check(Limit::StepDegree, equation.degree_in(variable))?;
        let mut terms = Vec::new();
        for (coefficient, power) in equation.coefficients_in(variable).iter().zip(0..) {
            if !self.vanishes(coefficient)? {
                terms.extend(
                    coefficient
                        .terms()
                        .iter()
                        .map(|(m, c)| (m.times(&Monomial::power(variable, power)), *c)),
                );
            }
        }
        let equation = MPoly::new(k, terms);
        let inputs = equation
            .variables()
            .into_iter()
            .filter(|&i| i < variable)
            .collect();
        let step = Step {
            coefficients: equation.coefficients_in(variable),
            equation,
            inputs,
        };
        if step.degree() == 0 {
            return Err(Error::NoVariable(name.to_owned()));
        }
        self.budget()
            .check(Limit::Degree, self.degree() as u128 * step.degree() as u128)?;
        let curve = Self(Arc::new(Data {
            field: *k,
            budget: self.budget().clone(),
            names: [self.names(), &[name.to_owned()]].concat(),
            degree: self.degree() * step.degree(),
            step: Some((self.clone(), Arc::new(step))),
            memory: Memory::default(),
        }));
        curve.check_last_step()?;
        Ok(curve)
    }

    /// The constant field K.
    pub fn field(&self) -> &Gf {
        &self.0.field
    }

    /// The limits on the work.
    pub fn budget(&self) -> &Budget {
        &self.0.budget
    }

    /// The names of the variables, x first.
    pub fn names(&self) -> &[String] {
        &self.0.names
    }

    /// The degree over K(x).
    pub fn degree(&self) -> usize {
        self.0.degree
    }

    /// The number of steps above K(x).
    pub fn height(&self) -> usize {
        self.0.names.len() - 1
    }

    /// The curve that this one extends.
    pub fn parent(&self) -> Option<&Self> {
        self.0.step.as_ref().map(|(parent, _)| parent)
    }

    /// The curves from K(x) up to this one.
    pub fn levels(&self) -> Vec<&Self> {
        let mut levels: Vec<_> =
            std::iter::successors(Some(self), |curve| curve.parent()).collect();
        levels.reverse();
        levels
    }

    /// Whether this is `other` or lies above it in the same tower.
    pub fn extends(&self, other: &Self) -> bool {
        self.levels().get(other.height()) == Some(&other)
    }

    /// The equations of the steps, without denominators. Variable i is `names()[i]`.
    pub fn equations(&self) -> Vec<&MPoly<Gf>> {
        self.steps()
            .into_iter()
            .map(|step| &step.equation)
            .collect()
    }

    /// The degree of each step.
    pub fn step_degrees(&self) -> Vec<usize> {
        self.steps().iter().map(|step| step.degree()).collect()
    }

    /// A polynomial in the variables, as an expression.
    pub fn format(&self, polynomial: &MPoly<Gf>) -> String {
        polynomial.format(self.names(), &MonomialOrder::Lexicographic)
    }

    /// The variable of K(x).
    pub fn x(&self) -> Function {
        self.variables().swap_remove(0)
    }

    /// The variables, x first.
    pub fn variables(&self) -> Vec<Function> {
        (0..=self.height())
            .map(|i| Function::from_polynomial(self, MPoly::variable(self.field(), i)))
            .collect()
    }

    pub(crate) fn step(&self) -> Option<(&Self, &Arc<Step>)> {
        self.0.step.as_ref().map(|(parent, step)| (parent, step))
    }

    pub(crate) fn steps(&self) -> Vec<&Step> {
        self.levels()
            .into_iter()
            .filter_map(|curve| Some(&**curve.step()?.1))
            .collect()
    }

    pub(crate) fn memory(&self) -> &Memory {
        &self.0.memory
    }

    /// The lowest level that holds every variable of a polynomial.
    pub(crate) fn level_of(&self, polynomial: &MPoly<Gf>) -> &Self {
        self.levels()[polynomial.variable_count().saturating_sub(1)]
    }
}

impl PartialEq for Curve {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Curve {}

/// As `GF(4)(x, y)`.
impl std::fmt::Display for Curve {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}({})", self.field(), self.names().join(", "))
    }
}

impl std::fmt::Debug for Curve {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "{self} where {:?}",
            self.equations()
                .iter()
                .map(|equation| self.format(equation))
                .collect::<Vec<_>>()
        )
    }
}
