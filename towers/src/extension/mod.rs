//! Extending a curve by one step, with the proof that the result is a curve.
//!
//! An equation f(y) = 0 is accepted if it involves y, is separable, has no repeated factor
//! ([`squarefree`]), and defines a field whose constants are K ([`irreducibility`]).

mod irreducibility;
mod squarefree;

use crate::local::{Branch, Step};
use crate::{Curve, Error, Formula, Function, Limit, Prime, Result};
use fftower_algebra::{Gf, MPoly};
use std::sync::Arc;

/// How many finite primes are tried before something dearer. No result depends on it.
const CHEAP_PRIMES: usize = 10;
/// The greatest degree of a place that is tried there. Inert steps can double it at every level.
const CHEAP_DEGREE: usize = 16;

impl Curve {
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

    /// [`Self::extend`], for an equation that is written with operators. [`Formula`] has an
    /// example.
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
        self.check_unused(name)?;
        Ok(Function::indeterminates(self, &[name]).remove(0))
    }

    /// The extension by a root of a function of [`Self::indeterminate`].
    pub fn extend_by(&self, equation: &Function) -> Result<Self> {
        let name = equation.indeterminate_over(self)?;
        self.extend_polynomial(name, equation.numerator())
    }

    /// The extension by a root of a polynomial in the variables of this curve and one more.
    pub(crate) fn extend_polynomial(&self, name: &str, equation: &MPoly<Gf>) -> Result<Self> {
        let budget = self.budget();
        let variable = self.height() + 1;
        self.check_unused(name)?;
        budget.check(Limit::Height, variable)?;
        budget.check(Limit::StepDegree, equation.degree_in(variable))?;

        let step = Step::new(self.without_zero_coefficients(equation)?, variable);
        if step.degree() == 0 {
            return Err(Error::NoVariable(name.to_owned()));
        }
        budget.check(Limit::Degree, self.degree() as u128 * step.degree() as u128)?;
        if step.degree() == 1 {
            return Ok(self.with_unproved_step(name, step));
        }

        if step.derivative().is_zero() {
            return Err(Error::Inseparable(name.to_owned()));
        }
        if step.constant_term().is_zero() || !self.is_squarefree(&step)? {
            return Err(Error::Reducible);
        }

        let curve = self.with_unproved_step(name, step);
        curve.check_absolutely_irreducible()?;
        Ok(curve)
    }

    /// Whether a polynomial in the variables of this curve and one more has a repeated root in it.
    pub(crate) fn has_repeated_root(&self, equation: &MPoly<Gf>) -> Result<bool> {
        let variable = self.height() + 1;
        let equation = self.without_zero_coefficients(equation)?;

        let zero_roots = equation.monomial_content().exponent(variable);
        let others = equation.map_terms(|monomial, c| {
            let exponent = monomial.exponent(variable) - zero_roots;
            (monomial.with_exponent(variable, exponent), *c)
        });
        let step = Step::new(others, variable);
        Ok(zero_roots > 1 || (step.degree() > 1 && !self.is_squarefree(&step)?))
    }

    fn check_unused(&self, name: &str) -> Result<()> {
        if self.names().iter().any(|other| other == name) {
            return Err(Error::NameTaken(name.to_owned()));
        }
        Ok(())
    }

    /// The equation without the powers of the new variable whose coefficient is the zero function.
    fn without_zero_coefficients(&self, equation: &MPoly<Gf>) -> Result<MPoly<Gf>> {
        let variable = self.height() + 1;
        let mut terms = Vec::new();
        for (coefficient, power) in equation.coefficients_in(variable).iter().zip(0..) {
            if self.vanishes(coefficient)? {
                continue;
            }
            for (monomial, c) in coefficient.terms() {
                terms.push((monomial.with_exponent(variable, power), *c));
            }
        }
        Ok(MPoly::new(self.field(), terms))
    }

    /// One place of small degree over each of the first few primes that have one at hand.
    fn cheap_branches(&self) -> impl Iterator<Item = Result<Arc<Branch>>> {
        let primes = Prime::sample(self.field(), CHEAP_PRIMES);
        primes.filter_map(|prime| self.cheap_branch(&prime).transpose())
    }

    /// The first place over a prime. It is given up at the level where its degree grows too large.
    fn cheap_branch(&self, prime: &Prime) -> Result<Option<Arc<Branch>>> {
        for level in self.levels() {
            if level.first_branch(prime)?.degree() > CHEAP_DEGREE {
                return Ok(None);
            }
        }
        self.first_branch(prime).map(Some)
    }
}
