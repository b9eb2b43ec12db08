//! The proof that a step defines a field with the same constants.
//!
//! Once the equation has no repeated factor, it defines a product of fields, and places and
//! Riemann–Roch spaces make sense there. Above any place, each factor of the equation takes whole
//! places, so its degree is a sum of some of the numbers e·f. Over the algebraic closure of K a
//! place falls into f places, and the degree of a factor is a sum of some of their numbers e.
//!
//! The splitting of a few places usually leaves no such sum but 0 and the whole. Otherwise L(0),
//! the product of the constant fields of the factors, decides, at the cost of an integral basis.

use crate::local::Branch;
use crate::{Curve, Divisor, Error, Prime, Result};
use fftower_algebra::Matrix;
use fftower_algebra::integer::gcd;
use std::iter::repeat_n;
use std::sync::Arc;

impl Curve {
    /// Fails unless the last step, which has no repeated factor, is irreducible over every
    /// extension of the constants.
    pub(super) fn check_absolutely_irreducible(&self) -> Result<()> {
        let (parent, step) = self.step().expect("a curve with a step");
        let mut evidence = Evidence::new(step.degree());

        for below in parent.cheap_branches() {
            evidence.add(&self.above(&below?)?);
            if evidence.is_conclusive() {
                return Ok(());
            }
        }

        // Ramified places tell the most, but it takes the discriminant to find them.
        for prime in self.irregular_primes()? {
            for below in parent.branches(&prime)? {
                evidence.add(&self.above(&below)?);
                if evidence.is_conclusive() {
                    return Ok(());
                }
            }
        }

        self.check_constants()
    }

    /// L(0) is K exactly for a field with the constants K.
    fn check_constants(&self) -> Result<()> {
        let constants = Divisor::zero(self).reduced_basis()?;
        if constants.len() == 1 {
            return Ok(());
        }

        // L(0) embeds in a residue field exactly if it is a field.
        let place = &self.places_over(&Prime::INFINITY)?[0];
        let values = constants.series_coefficients(place, 0, 1)?;
        let rows = values.iter().map(|value| value[0].coordinates());
        let rank = Matrix::from_rows(self.field(), place.degree(), rows).rank();

        if rank == constants.len() {
            Err(Error::ConstantExtension(rank))
        } else {
            Err(Error::Reducible)
        }
    }
}

/// What the places seen so far say about the factors of the equation.
struct Evidence {
    /// Factors over the curve below.
    rational: PossibleDegrees,
    /// Factors after extending the constants.
    geometric: PossibleDegrees,
    /// The gcd of the degrees of the places, which the degree of the constant field divides.
    gcd_of_degrees: u64,
}

impl Evidence {
    fn new(degree: usize) -> Self {
        Self {
            rational: PossibleDegrees::up_to(degree),
            geometric: PossibleDegrees::up_to(degree),
            gcd_of_degrees: 0,
        }
    }

    /// Takes in all the places above one place.
    fn add(&mut self, above: &[Arc<Branch>]) {
        let mut rational_parts = Vec::new();
        let mut geometric_parts = Vec::new();
        for branch in above {
            let e = branch.relative_ramification();
            rational_parts.push(branch.local_degree());
            geometric_parts.extend(repeat_n(e, branch.relative_degree()));
            self.gcd_of_degrees = gcd(self.gcd_of_degrees, branch.degree() as u64);
        }

        self.rational.keep_sums_of(&rational_parts);
        self.geometric.keep_sums_of(&geometric_parts);
    }

    /// Whether the equation is proved to be absolutely irreducible.
    fn is_conclusive(&self) -> bool {
        let is_field = !self.rational.allows_proper_factor();
        !self.geometric.allows_proper_factor() || (is_field && self.gcd_of_degrees == 1)
    }
}

/// For each degree from 0 to that of the equation, whether a factor can still have it.
struct PossibleDegrees(Vec<bool>);

impl PossibleDegrees {
    fn up_to(degree: usize) -> Self {
        Self(vec![true; degree + 1])
    }

    /// Rules out the degrees that are not the sum of some of the parts.
    fn keep_sums_of(&mut self, parts: &[usize]) {
        let mut is_sum = vec![false; self.0.len()];
        is_sum[0] = true;
        for &part in parts {
            // Downwards, so that each part is used once.
            for total in (part..is_sum.len()).rev() {
                is_sum[total] |= is_sum[total - part];
            }
        }

        for (possible, is_sum) in self.0.iter_mut().zip(is_sum) {
            *possible &= is_sum;
        }
    }

    fn allows_proper_factor(&self) -> bool {
        let whole = self.0.len() - 1;
        self.0[1..whole].contains(&true)
    }
}

#[cfg(test)]
mod tests {
    use super::PossibleDegrees;

    #[test]
    fn two_splittings_can_rule_out_what_neither_does_alone() {
        let mut degrees = PossibleDegrees::up_to(4);

        degrees.keep_sums_of(&[2, 2]);
        assert_eq!(degrees.0, [true, false, true, false, true]);
        assert!(degrees.allows_proper_factor());

        degrees.keep_sums_of(&[1, 3]);
        assert!(!degrees.allows_proper_factor());
    }
}
