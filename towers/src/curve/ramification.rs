//! The primes at which a step is not étale, and the genus by Hurwitz's formula.

use super::Curve;
use crate::{Divisor, Prime, Result};
use fftower_algebra::{Gf, Poly};
use itertools::Itertools;

/// The zeros of the norm of f'(y) for the last step, away from the polar primes.
pub(super) struct Discriminant {
    /// The product of the simple zeros. Over each, one place has different exponent 1 and the
    /// powers of y are integral, so the genus needs neither the places nor the factors.
    simple: Poly<Gf>,
    multiple: Vec<Prime>,
}

impl Curve {
    /// The genus.
    pub fn genus(&self) -> Result<u64> {
        let compute = || {
            let Some((parent, step)) = self.step() else {
                return Ok(0);
            };
            let mut euler = step.degree() as i64 * (2 * parent.genus()? as i64 - 2)
                + self.discriminant()?.simple.len() as i64
                - 1;
            for prime in self.delicate_primes()? {
                for branch in self.branches(&prime)? {
                    euler += branch.relative_different()? * branch.degree() as i64;
                }
            }
            assert!(
                euler >= -2 && euler % 2 == 0,
                "Hurwitz's formula gives 2g - 2"
            );
            Ok((euler / 2 + 1) as u64)
        };
        self.memory().genus.get(compute).copied()
    }

    /// The primes of K(x) that ramify in this curve.
    pub fn ramified_primes(&self) -> Result<Vec<Prime>> {
        let mut ramified = Vec::new();
        for prime in self.critical_primes()? {
            if self
                .branches(&prime)?
                .iter()
                .any(|branch| branch.ramification_index() > 1)
            {
                ramified.push(prime);
            }
        }
        Ok(ramified)
    }

    /// The different over K(x).
    pub fn different(&self) -> Result<Divisor> {
        Divisor::over(self, &self.critical_primes()?, |place| {
            place.different_exponent()
        })
    }

    /// The divisor of dx.
    pub fn canonical_divisor(&self) -> Result<Divisor> {
        self.different()?.sub(&self.x().poles()?.times(2)?)
    }

    /// Infinity, and the primes under the zeros of a leading coefficient. Elsewhere every variable is integral.
    pub(crate) fn polar_primes(&self) -> Result<&[Prime]> {
        let compute = || {
            let Some((parent, step)) = self.step() else {
                return Ok(vec![Prime::INFINITY]);
            };
            Ok(parent
                .primes_of(step.lead())?
                .into_iter()
                .chain(parent.polar_primes()?.iter().cloned())
                .sorted()
                .dedup()
                .collect())
        };
        Ok(self.memory().polar_primes.get(compute)?)
    }

    /// The primes at which only the places tell what the last step does.
    pub(crate) fn delicate_primes(&self) -> Result<Vec<Prime>> {
        Ok([self.polar_primes()?, &self.discriminant()?.multiple].concat())
    }

    /// Outside these primes, every step keeps its degree and has distinct roots.
    pub(crate) fn critical_primes(&self) -> Result<Vec<Prime>> {
        let mut primes = Vec::new();
        for level in self.levels() {
            primes.extend(level.delicate_primes()?);
            primes.extend(Prime::factors(&level.discriminant()?.simple));
        }
        Ok(primes.into_iter().sorted().dedup().collect())
    }

    /// A polynomial whose zeros are the finite critical primes, found without factoring the simple ones.
    pub(crate) fn critical_polynomial(&self) -> Result<Poly<Gf>> {
        let mut product = Poly::one(self.field());
        for level in self.levels() {
            let primes = level.delicate_primes()?;
            product = primes
                .iter()
                .filter_map(Prime::polynomial)
                .chain([&level.discriminant()?.simple])
                .fold(product, |f, p| f.lcm(p));
        }
        Ok(product)
    }

    fn discriminant(&self) -> Result<&Discriminant> {
        self.memory().discriminant.get(|| {
            let (mut simple, mut multiple) = (Poly::one(self.field()), Poly::one(self.field()));
            let norm = self.step().map_or(Ok(Vec::new()), |(_, step)| {
                self.norm(&step.equation.derivative(self.height()))
            })?;
            for (factor, exponent) in norm {
                for (part, multiplicity) in factor.squarefree_decomposition() {
                    let repeated = if multiplicity * exponent == 1 {
                        part.gcd(&simple)
                    } else {
                        part.clone()
                    };
                    (simple, multiple) = (simple.lcm(&part), multiple.lcm(&repeated));
                }
            }
            Ok(Discriminant {
                simple: &simple / &multiple,
                multiple: Prime::factors(&multiple),
            })
        })
    }
}
