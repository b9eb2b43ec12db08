//! Weierstrass semigroups.
//!
//! A numerical semigroup with a positive member a is determined by its least member in each class
//! modulo a, its Apéry set. Where the place is the only pole of x, those are the pole orders of the
//! reduced integral basis. Elsewhere they are read from the [`gaps`](super::gaps).

use super::gaps::gaps;
use crate::cache::lock;
use crate::local::BranchKey;
use crate::{Divisor, Limit, Place, Result};
use std::collections::BTreeMap;
use std::sync::Mutex;

/// The pole orders of the functions that have no pole but one rational place.
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::Curve;
///
/// let line = Curve::rational(Gf::new(9)?, "x");
/// let curve = line.adjoin("y", |y| y.power(3) + y - line.x().power(4))?;
/// let semigroup = curve.infinity()?.semigroup()?;
///
/// assert_eq!(semigroup.generators(), [3, 4]);
/// assert_eq!(semigroup.gaps(), [1, 2, 5]);
/// assert!(semigroup.contains(6));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Semigroup {
    /// The least member in each class modulo a positive member, by class.
    least: Vec<u64>,
}

/// The semigroups that a curve remembers, by their places.
#[derive(Default)]
struct KnownSemigroups(Mutex<BTreeMap<BranchKey, Semigroup>>);

impl Place {
    /// The Weierstrass semigroup of a rational place.
    pub fn semigroup(&self) -> Result<Semigroup> {
        self.check_rational()?;
        let curve = self.curve();
        let known = curve.remember(|| Ok(KnownSemigroups::default()))?;
        if let Some(semigroup) = lock(&known.0).get(&self.branch().key) {
            return Ok(semigroup.clone());
        }

        let genus = curve.genus()?;
        curve.budget().check(Limit::Length, genus)?;
        let semigroup = if curve.total_pole()?.as_ref() == Some(self) {
            let orders = Divisor::zero(curve).lattice()?.orders;
            Semigroup::from_apery_set(&orders.expect("a total pole has orders"))
        } else {
            Semigroup::from_gaps(&gaps(self)?)
        };

        // Weierstrass's gap theorem. Each class has its gaps below its least member.
        let gap_count: u64 = semigroup
            .least
            .iter()
            .map(|n| n / semigroup.modulus())
            .sum();
        assert_eq!(gap_count, genus, "there are g gaps");

        lock(&known.0).insert(self.branch().key.clone(), semigroup.clone());
        Ok(semigroup)
    }
}

impl Semigroup {
    fn from_apery_set(members: &[i64]) -> Self {
        let mut least: Vec<u64> = members.iter().map(|&member| member as u64).collect();
        least.sort_by_key(|member| member % members.len() as u64);
        Self { least }
    }

    /// From the gaps in rising order.
    fn from_gaps(gaps: &[u64]) -> Self {
        let first_gaps = gaps.iter().zip(1..).take_while(|(gap, n)| *gap == n);
        let modulus = first_gaps.count() as u64 + 1;

        let mut least: Vec<u64> = (0..modulus).collect();
        for gap in gaps {
            least[(gap % modulus) as usize] = gap + modulus;
        }
        Self { least }
    }

    /// Whether `n` is a pole order.
    pub fn contains(&self, n: u64) -> bool {
        n >= self.least[(n % self.modulus()) as usize]
    }

    /// The integers that are no pole order, in rising order. There are g of them.
    pub fn gaps(&self) -> Vec<u64> {
        let bound = self.least.iter().copied().max().unwrap_or(0);
        (0..bound).filter(|&n| !self.contains(n)).collect()
    }

    /// The minimal generators, in rising order.
    pub fn generators(&self) -> Vec<u64> {
        // Any other member is the modulus plus a member.
        let mut candidates = self.least[1..].to_vec();
        candidates.push(self.modulus());
        candidates.sort_unstable();

        let mut generators: Vec<u64> = Vec::new();
        for candidate in candidates {
            let is_sum = generators.iter().any(|g| self.contains(candidate - g));
            if !is_sum {
                generators.push(candidate);
            }
        }
        generators
    }

    fn modulus(&self) -> u64 {
        self.least.len() as u64
    }
}

#[cfg(test)]
mod tests {
    use super::Semigroup;

    #[test]
    fn the_modulus_need_not_be_a_generator() {
        // ⟨2, 5⟩, by its classes modulo 4.
        let least = vec![0, 5, 2, 7];
        let semigroup = Semigroup { least };
        assert_eq!(semigroup.generators(), [2, 5]);
        assert_eq!(semigroup.gaps(), [1, 3]);
    }
}
