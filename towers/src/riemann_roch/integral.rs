//! The integral closure of `K[x]`, which is the lattice of the zero divisor.

use super::canonical;
use crate::{Curve, Divisor, Function, Result};

impl Curve {
    /// A basis over `K[x]` of the integral closure of `K[x]`: the one in Hermite form, whose i-th
    /// function involves only the first i + 1 of [`Self::monomials`].
    pub fn integral_basis(&self) -> Result<Vec<Function>> {
        let closure = Divisor::zero(self).lattice()?;
        canonical::hermite_basis(self, &closure.frame)
    }

    /// The genus from the reduced integral basis, by Riemann's theorem. It counts the conditions
    /// that the functions meet, where [`Self::genus`] adds up the different, so the two check each
    /// other.
    pub fn genus_from_integral_basis(&self) -> Result<u64> {
        // For large m, m times the poles of x has the dimension Σ (d_j + m + 1) = m·n + 1 - g.
        let closure = Divisor::zero(self).lattice()?;
        let one_minus_genus: i64 = closure.slack.iter().map(|d| d + 1).sum();
        Ok((1 - one_minus_genus) as u64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::nodal_cubic;

    #[test]
    fn a_node_gives_a_denominator() -> Result<()> {
        assert_eq!(format!("{:?}", nodal_cubic().integral_basis()?), "[1, y/x]");
        Ok(())
    }
}
