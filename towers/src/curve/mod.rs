//! Function fields, as towers of separable steps over K(x).
//!
//! A curve holds its equations, and remembers what has been computed about it. This folder answers
//! the questions that all the topics share:
//!
//! - [`branches`]: the places over a prime, as series;
//! - [`vanishing`]: whether a polynomial in the variables is the zero function;
//! - [`norm`]: over which primes such a polynomial has zeros;
//! - [`critical`]: over which primes a step can have poles or multiple roots;
//! - [`model`]: in which variables the curve was given.

mod branches;
mod critical;
mod model;
mod norm;
mod vanishing;

pub use model::Model;
pub(crate) use norm::ContentAndRest;

use crate::cache::{ByType, Lazy};
use crate::local::{Prime, Step};
use crate::{Budget, Function, Limit, Result};
use branches::KnownBranches;
use critical::Discriminant;
use fftower_algebra::{Gf, MPoly, Monomial, MonomialOrder};
use malachite::Natural;
use malachite::base::num::arithmetic::traits::Pow;
use std::any::Any;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

/// A function field with the full constant field K: K(x), or a separable extension of a curve.
///
/// Clones are cheap, and share what has been computed. Two curves are equal if one is a clone of
/// the other.
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::Curve;
///
/// let line = Curve::rational(Gf::new(7)?, "x");
/// let x = &line.x();
/// let elliptic = line.adjoin("y", |y| y.power(2) - x.power(3) - 1)?;
/// let top = elliptic.adjoin("z", |z| z.power(3) - x)?;
///
/// assert_eq!(top.to_string(), "GF(7)(x, y, z)");
/// assert_eq!(top.step_degrees(), [2, 3]);
/// assert_eq!(top.genus()?, 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Curve(Arc<Data>);

struct Data {
    field: Gf,
    budget: Budget,
    names: Vec<String>,
    degree: usize,
    /// The curve below and the equation over it, unless this is K(x).
    step: Option<(Curve, Arc<Step>)>,
    memory: Memory,
}

/// What is computed once. Nothing in it holds the curve itself, which would keep it alive for ever.
#[derive(Default)]
struct Memory {
    branches: KnownBranches,
    polar_primes: Lazy<Vec<Prime>>,
    discriminant: Lazy<Discriminant>,
    model: OnceLock<Model>,
    /// What other modules store with [`Curve::remember`].
    others: ByType,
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

    /// This curve with one more step. The caller has to prove that the result is a field.
    pub(crate) fn with_unproved_step(&self, name: &str, step: Step) -> Self {
        Self(Arc::new(Data {
            field: *self.field(),
            budget: self.budget().clone(),
            names: [self.names(), &[name.to_owned()]].concat(),
            degree: self.degree() * step.degree(),
            step: Some((self.clone(), Arc::new(step))),
            memory: Memory::default(),
        }))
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
        let downwards = std::iter::successors(Some(self), |curve| curve.parent());
        let mut levels: Vec<_> = downwards.collect();
        levels.reverse();
        levels
    }

    /// Whether this is `other` or lies above it in the same tower.
    pub fn extends(&self, other: &Self) -> bool {
        self.levels().get(other.height()) == Some(&other)
    }

    /// The equations of the steps, without denominators. Variable i is `names()[i]`.
    pub fn equations(&self) -> Vec<&MPoly<Gf>> {
        self.steps().iter().map(|step| &step.equation).collect()
    }

    /// The degree of each step.
    pub fn step_degrees(&self) -> Vec<usize> {
        self.steps().iter().map(|step| step.degree()).collect()
    }

    /// The products of powers of the variables above x, each below its step's degree: a basis over
    /// K(x). The lowest variable changes fastest.
    pub fn monomials(&self) -> Vec<Monomial> {
        let mut basis = vec![Monomial::default()];
        for step in self.steps() {
            let lower = std::mem::take(&mut basis);
            for n in 0..step.degree() as u32 {
                basis.extend(lower.iter().map(|m| m.with_exponent(step.variable, n)));
            }
        }
        basis
    }

    /// A polynomial in the variables, as an expression.
    pub fn format(&self, polynomial: &MPoly<Gf>) -> String {
        polynomial.format(self.names(), &MonomialOrder::Lexicographic)
    }

    /// The variable of K(x).
    pub fn x(&self) -> Function {
        self.variable(0)
    }

    /// The variables, x first.
    pub fn variables(&self) -> Vec<Function> {
        (0..=self.height()).map(|i| self.variable(i)).collect()
    }

    fn variable(&self, index: usize) -> Function {
        Function::from_polynomial(self, MPoly::variable(self.field(), index))
    }

    /// K(x), at the bottom of the tower.
    pub(crate) fn line(&self) -> &Self {
        self.parent().map_or(self, Self::line)
    }

    /// The curve below and the last step, unless this is K(x).
    pub(crate) fn step(&self) -> Option<(&Self, &Arc<Step>)> {
        self.0.step.as_ref().map(|(parent, step)| (parent, step))
    }

    /// The steps from the bottom up.
    pub(crate) fn steps(&self) -> Vec<&Step> {
        let steps = self.levels().into_iter().filter_map(Self::step);
        steps.map(|(_, step)| step.as_ref()).collect()
    }

    /// The lowest level that holds every variable of a polynomial.
    pub(crate) fn level_of(&self, polynomial: &MPoly<Gf>) -> &Self {
        self.levels()[polynomial.variable_count().saturating_sub(1)]
    }

    /// q^degree.
    pub(crate) fn extension_order(&self, degree: usize) -> Result<Natural> {
        let q = self.field().order();
        let bits = degree as u128 * u128::from(q.ilog2());
        self.budget().check(Limit::IntegerBits, bits)?;
        Ok(Natural::from(q).pow(degree as u64))
    }

    /// The value of type `T` that belongs to this curve, which is computed on first use. Each such
    /// value needs a type of its own, and must not hold the curve.
    pub(crate) fn remember<T: Any + Send + Sync>(
        &self,
        compute: impl FnOnce() -> Result<T>,
    ) -> Result<Arc<T>> {
        self.0.memory.others.get(compute)
    }
}

impl PartialEq for Curve {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Curve {}

impl Hash for Curve {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Arc::as_ptr(&self.0).hash(state);
    }
}

/// As `GF(4)(x, y)`.
impl fmt::Display for Curve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}({})", self.field(), self.names().join(", "))
    }
}

impl fmt::Debug for Curve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let equations: Vec<_> = self.equations().iter().map(|e| self.format(e)).collect();
        write!(f, "{self} where {equations:?}")
    }
}
