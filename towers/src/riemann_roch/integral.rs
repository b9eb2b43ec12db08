//! The integral closure of `K[x]`, built level by level.
//!
//! The basis of the level below, times the powers of the new variable y, is already a basis at all
//! but the irregular primes of the step. At each of those it is tested, and repaired if need be.

use super::frame::{Frame, Layer};
use super::{Lattice, canonical};
use crate::local::Step;
use crate::{Curve, Divisor, Function, Prime, Result};
use std::sync::Arc;

impl Curve {
    /// A basis over `K[x]` of the integral closure of `K[x]`: the one in Hermite form, whose i-th
    /// function involves only the first i + 1 of [`Self::monomials`].
    pub fn integral_basis(&self) -> Result<Vec<Function>> {
        let closure = self.integral_closure()?;
        Ok(canonical::hermite_basis(self, &closure.frame))
    }

    /// The genus from the reduced integral basis, by Riemann's theorem. It shares the places with
    /// [`Self::genus`] but not the different, so the two check each other.
    pub fn genus_from_integral_basis(&self) -> Result<u64> {
        // For large m, m times the poles of x has the dimension Σ (d_j + m + 1) = m·n + 1 - g.
        let closure = self.integral_closure()?;
        let one_minus_genus: i64 = closure.slack.iter().map(|d| d + 1).sum();
        Ok((1 - one_minus_genus) as u64)
    }

    /// The lattice of the zero divisor.
    pub(super) fn integral_closure(&self) -> Result<Arc<Lattice>> {
        self.remember(|| self.reduce_at_infinity(&self.integral_frame()?, &Divisor::zero(self)))
    }

    /// Some basis of the integral closure.
    fn integral_frame(&self) -> Result<Frame> {
        let Some((parent, step)) = self.step() else {
            return Ok(Frame::default());
        };
        let degree = self.degree();
        self.budget().check_matrix(degree, 2 * degree)?;

        let below = parent.integral_closure()?;
        let mut frame = below.frame.then(Layer::Step(step.degree()));
        for prime in self.irregular_primes()? {
            if !prime.is_infinite() && !self.powers_are_basis(step, &prime)? {
                frame = self.saturate(&frame, &prime, &Divisor::zero(self))?;
            }
        }
        Ok(frame)
    }

    /// Dedekind's criterion: where y is integral, its powers are an integral basis over the level
    /// below exactly if f'(y) generates the different.
    fn powers_are_basis(&self, step: &Step, prime: &Prime) -> Result<bool> {
        if self.polar_primes()?.contains(prime) {
            return Ok(false);
        }

        let derivative = step.derivative();
        for branch in self.branches(prime)? {
            if branch.valuation(&derivative)? != branch.relative_different()? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::nodal_cubic;
    use fftower_algebra::Field;

    #[test]
    fn the_powers_of_y_fail_at_a_node_only() -> Result<()> {
        let curve = nodal_cubic();
        let k = curve.field();
        let step = curve.steps()[0];

        let node = Prime::rational(k, k.zero());
        let branch_point = Prime::rational(k, k.integer(-1));
        assert!(!curve.powers_are_basis(step, &node)?);
        assert!(curve.powers_are_basis(step, &branch_point)?);
        assert_eq!(format!("{:?}", curve.integral_basis()?), "[1, y/x]");
        Ok(())
    }
}
