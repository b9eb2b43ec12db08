//! Weierstrass semigroups.

use crate::{Divisor, Limit, Place, Result, WeightedModule};
use itertools::Itertools;

/// The pole orders of the functions that have no pole but one rational place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Semigroup {
    /// The least member in each class modulo a positive member, by class.
    least: Vec<u64>,
}

impl Place {
    /// The Weierstrass semigroup of a rational place.
    pub fn semigroup(&self) -> Result<Semigroup> {
        let module = WeightedModule::new(&Divisor::zero(self.curve()), self)?;
        let step = module.orders().len() as u64;
        let semigroup = Semigroup {
            least: module
                .orders()
                .iter()
                .map(|&order| order as u64)
                .sorted_by_key(|order| order % step)
                .collect(),
        };
        let genus = self.curve().genus()?;
        assert_eq!(
            semigroup
                .least
                .iter()
                .map(|order| order / step)
                .sum::<u64>(),
            genus,
            "there are g gaps"
        );
        self.curve().budget().check(Limit::Length, genus)?;
        Ok(semigroup)
    }
}

impl Semigroup {
    /// Whether `n` is a pole order.
    pub fn contains(&self, n: u64) -> bool {
        n >= self.least[n as usize % self.least.len()]
    }

    /// The integers that are no pole order, in rising order. There are g of them.
    pub fn gaps(&self) -> Vec<u64> {
        (0..self.least.iter().copied().max().unwrap_or(0))
            .filter(|&n| !self.contains(n))
            .collect()
    }

    /// The minimal generators, in rising order.
    pub fn generators(&self) -> Vec<u64> {
        let mut generators: Vec<u64> = Vec::new();
        for candidate in self.least[1..]
            .iter()
            .copied()
            .chain([self.least.len() as u64])
            .sorted()
        {
            if !generators
                .iter()
                .any(|generator| self.contains(candidate - generator))
            {
                generators.push(candidate);
            }
        }
        generators
    }
}
