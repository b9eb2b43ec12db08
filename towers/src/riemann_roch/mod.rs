//! Riemann–Roch spaces, after Hess: L(G) is the part of a module over `K[x]` that is small at
//! infinity, and a basis of the module that is reduced there shows it.

mod basis;
mod canonical;
mod frame;
mod module;
mod presentation;
mod reduction;
mod semigroup;

pub use basis::Basis;
pub use module::WeightedModule;
pub use presentation::Presentation;
pub(crate) use reduction::Lattice;
pub use semigroup::Semigroup;

use crate::{Curve, Divisor, Function, Prime, Result};
use frame::{Frame, Layer};

impl Curve {
    /// A basis over `K[x]` of the integral closure of `K[x]`: the one in Hermite form, whose i-th
    /// function involves only the first i + 1 of [`Self::monomials`].
    pub fn integral_basis(&self) -> Result<Vec<Function>> {
        Ok(canonical::triangular(self, &self.integral_closure()?.frame))
    }

    /// The genus from the reduced integral basis, by Riemann's theorem. It shares the places with
    /// [`Self::genus`] but not the different, so the two check each other.
    pub fn genus_from_integral_basis(&self) -> Result<u64> {
        Ok((1 - self
            .integral_closure()?
            .slack
            .iter()
            .map(|slack| slack + 1)
            .sum::<i64>()) as u64)
    }

    /// Built level by level: the basis below, times the powers of the new variable, is already a
    /// basis at every prime where the new equation is smooth.
    fn integral_closure(&self) -> Result<std::sync::Arc<Lattice>> {
        self.remember(|| {
            let zero = Divisor::zero(self);
            let Some((parent, step)) = self.step() else {
                return self.reduce_at_infinity(&Frame::default(), &zero);
            };
            self.budget()
                .check_matrix(self.degree(), 2 * self.degree())?;
            let (mut frame, derivative) = (
                parent
                    .integral_closure()?
                    .frame
                    .then(Layer::Step(step.degree())),
                step.equation.derivative(self.height()),
            );
            for prime in self
                .irregular_primes()?
                .iter()
                .filter(|&prime| *prime != Prime::INFINITY)
            {
                let mut is_basis = !self.polar_primes()?.contains(prime);
                for branch in self.branches(prime)? {
                    // Dedekind: f'(y) generates the different exactly if the powers of y are a basis.
                    is_basis = is_basis
                        && branch.valuation(&derivative)? == branch.relative_different()?;
                }
                if !is_basis {
                    frame = self.saturate(&frame, prime, &zero)?;
                }
            }
            self.reduce_at_infinity(&frame, &zero)
        })
    }
}

impl Divisor {
    /// The dimension of L(G).
    pub fn dimension(&self) -> Result<u64> {
        let (degree, genus) = (self.degree(), self.curve().genus()? as i64);
        match degree {
            ..0 => Ok(0),
            _ if degree > 2 * genus - 2 => Ok((degree + 1 - genus) as u64),
            _ => Ok(self.lattice()?.counts().iter().sum::<usize>() as u64),
        }
    }

    /// Whether this is the divisor of a function.
    pub fn is_principal(&self) -> Result<bool> {
        Ok(self.degree() == 0 && self.dimension()? == 1)
    }

    /// The functions that meet the conditions at the finite places.
    pub(crate) fn lattice(&self) -> Result<Lattice> {
        let curve = self.curve();
        let mut frame = curve.integral_closure()?.frame.clone();
        for prime in self
            .primes()
            .iter()
            .filter(|&prime| *prime != Prime::INFINITY)
        {
            frame = curve.saturate(&frame, prime, self)?;
        }
        curve.reduce_at_infinity(&frame, self)
    }
}

impl Lattice {
    /// How many of f, x·f, x²·f, … lie in L(G), for each function f.
    fn counts(&self) -> Vec<usize> {
        self.slack
            .iter()
            .map(|slack| (slack + 1).max(0) as usize)
            .collect()
    }

    /// The functions, written out, each with the greatest n for which x^n times it lies in L(G).
    pub(crate) fn functions(&self, curve: &Curve) -> Vec<(Function, i64)> {
        self.frame
            .functions(curve)
            .into_iter()
            .zip(self.slack.iter().copied())
            .collect()
    }
}
