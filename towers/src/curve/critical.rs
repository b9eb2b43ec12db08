//! The finitely many primes of K(x) over which a step f(y) = 0 is not plain.
//!
//! | A prime is | if |
//! | --- | --- |
//! | *polar* | it is infinity, or lies under a zero of some step's leading coefficient |
//! | *irregular* | it is polar, or a multiple zero of the last step's discriminant |
//! | *critical* | it is polar, or any zero of some step's discriminant |
//!
//! The discriminant is the norm of f'(y) down to K(x), without its factors at the polar primes.
//!
//! Away from the polar primes every variable is integral. Away from the critical primes every step
//! has distinct roots as well, so nothing ramifies. Over a simple zero of the discriminant, one
//! place has the different exponent 1 and the powers of y are an integral basis. So only over the
//! irregular primes, which are few, are the places needed to tell what the step does.

use super::Curve;
use crate::Result;
use crate::local::Prime;
use fftower_algebra::{Gf, Poly};
use std::sync::OnceLock;

/// The zeros of the last step's discriminant.
pub(crate) struct Discriminant {
    /// The product of the simple zeros, which is factored only if somebody needs them one by one.
    pub(crate) simple: Poly<Gf>,
    simple_primes: OnceLock<Vec<Prime>>,
    multiple: Vec<Prime>,
}

impl Discriminant {
    pub(crate) fn simple_primes(&self) -> &[Prime] {
        self.simple_primes
            .get_or_init(|| Prime::factors(&self.simple))
    }
}

impl Curve {
    /// The polar primes, in order. Elsewhere every variable is integral.
    pub(crate) fn polar_primes(&self) -> Result<&[Prime]> {
        let primes = self
            .0
            .memory
            .polar_primes
            .get(|| self.find_polar_primes())?;
        Ok(primes)
    }

    /// The primes at which only the places tell what the last step does.
    pub(crate) fn irregular_primes(&self) -> Result<Vec<Prime>> {
        Ok([self.polar_primes()?, &self.discriminant()?.multiple].concat())
    }

    /// The critical primes, in order. Elsewhere every step keeps its degree and has distinct roots.
    pub(crate) fn critical_primes(&self) -> Result<Vec<Prime>> {
        let mut primes = Vec::new();
        for level in self.levels() {
            primes.extend(level.irregular_primes()?);
            primes.extend_from_slice(level.discriminant()?.simple_primes());
        }
        Ok(Prime::sorted_set(primes))
    }

    /// The product of the finite critical primes, found without factoring the simple zeros.
    pub(crate) fn critical_polynomial(&self) -> Result<Poly<Gf>> {
        let mut product = Poly::one(self.field());
        for level in self.levels() {
            let irregular = level.irregular_primes()?;
            for polynomial in irregular.iter().filter_map(Prime::polynomial) {
                product = product.lcm(polynomial);
            }
            product = product.lcm(&level.discriminant()?.simple);
        }
        Ok(product)
    }

    pub(crate) fn discriminant(&self) -> Result<&Discriminant> {
        self.0.memory.discriminant.get(|| self.find_discriminant())
    }

    fn find_polar_primes(&self) -> Result<Vec<Prime>> {
        let Some((parent, step)) = self.step() else {
            return Ok(vec![Prime::INFINITY]);
        };

        let mut primes = parent.primes_of(step.leading_coefficient())?;
        primes.extend_from_slice(parent.polar_primes()?);
        Ok(Prime::sorted_set(primes))
    }

    fn find_discriminant(&self) -> Result<Discriminant> {
        let factors = match self.step() {
            Some((_, step)) => self.norm(&step.derivative())?,
            None => Vec::new(),
        };

        // Both products are squarefree. A zero is multiple within one factor, or by being in two.
        let mut all_zeros = Poly::one(self.field());
        let mut multiple_zeros = Poly::one(self.field());
        for factor in factors {
            for (part, multiplicity) in factor.base.squarefree_decomposition() {
                let repeated = if multiplicity * factor.exponent == 1 {
                    part.gcd(&all_zeros)
                } else {
                    part.clone()
                };
                all_zeros = all_zeros.lcm(&part);
                multiple_zeros = multiple_zeros.lcm(&repeated);
            }
        }

        Ok(Discriminant {
            simple: &all_zeros / &multiple_zeros,
            simple_primes: OnceLock::new(),
            multiple: Prime::factors(&multiple_zeros),
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::examples::line;
    use crate::{Prime, Result};

    fn names(primes: &[Prime]) -> Vec<String> {
        primes.iter().map(|prime| prime.format("x")).collect()
    }

    #[test]
    fn a_pole_a_node_and_a_branch_point_are_told_apart() -> Result<()> {
        let line = line(5);
        let x = &line.x();
        let curve = line.adjoin("y", |y| (x - 2) * y.power(2) - x.power(2) * (x - 1))?;

        assert_eq!(names(curve.polar_primes()?), ["x + 3", "1/x"]);
        assert_eq!(names(&curve.irregular_primes()?), ["x + 3", "1/x", "x"]);
        assert_eq!(curve.discriminant()?.simple.format("x"), "x + 4");
        assert_eq!(curve.critical_primes()?.len(), 4);
        Ok(())
    }
}
