//! From the weights that were counted to those of the code.
//!
//! By MacWilliams's identities, a code whose dual has B_i words of weight i has
//!
//! > A_j = Σ B_i·K_j(i) / Σ B_i
//!
//! of weight j, with the Krawtchouk polynomials K_j. The weights of an MDS code depend on its
//! parameters alone, so nothing is counted for it.

use crate::codes::code::Code;
use crate::codes::error::{Error, Result};
use fftower_algebra::{Integer, Natural};
use malachite::base::num::arithmetic::traits::{BinomialCoefficient, Pow, UnsignedAbs};
use serde::{Deserialize, Serialize};

/// Whose words are counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Counted {
    Code,
    Dual,
    /// The code is MDS.
    Nothing,
}

/// All that turns counts into a weight distribution. Shards store it under these names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Distribution {
    pub(crate) order: u64,
    pub(crate) length: usize,
    pub(crate) dimension: usize,
    pub(crate) counted: Counted,
}

impl Distribution {
    pub(super) fn of(code: &Code) -> Self {
        let counted = if code.is_designed_mds() {
            Counted::Nothing
        } else if 2 * code.dimension() > code.length() {
            Counted::Dual
        } else {
            Counted::Code
        };
        Self {
            order: code.field().order(),
            length: code.length(),
            dimension: code.dimension(),
            counted,
        }
    }

    pub(crate) fn counted_dimension(&self) -> usize {
        match self.counted {
            Counted::Code => self.dimension,
            Counted::Dual => self.length - self.dimension,
            Counted::Nothing => 0,
        }
    }

    /// A_0, …, A_n, from the numbers of the words up to scalars. It checks that all were counted.
    pub(crate) fn weights(&self, counts: &[u64]) -> Result<Vec<Natural>> {
        let scalars = Natural::from(self.order - 1);
        let mut weights: Vec<Natural> = counts
            .iter()
            .map(|&n| Natural::from(n) * &scalars)
            .collect();
        weights[0] += Natural::from(1u32);

        let size = Natural::from(self.order).pow(self.counted_dimension() as u64);
        if weights.iter().sum::<Natural>() != size {
            let message = "the counted weights do not add up to the size of the code";
            return Err(Error::Parameter(message.to_owned()));
        }

        Ok(match self.counted {
            Counted::Code => weights,
            Counted::Dual => of_dual(self.order, &weights),
            Counted::Nothing => self.of_mds_code(),
        })
    }

    /// A_w = C(n, w)·(q - 1)·S_w, where S_w = Σ (-1)^j·C(w - 1, j)·q^(w - d - j) over j ≤ w - d.
    fn of_mds_code(&self) -> Vec<Natural> {
        let n = self.length as u64;
        let d = n - self.dimension as u64 + 1;
        let scalars = Natural::from(self.order - 1);

        let mut weights = vec![Natural::from(0u32); d as usize];
        weights[0] = Natural::from(1u32);

        let mut supports = Natural::binomial_coefficient(Natural::from(n), Natural::from(d));
        let mut sum = Integer::from(1);
        let mut last_term = Integer::from(1);
        for w in d..=n {
            weights.push(&supports * &scalars * (&sum).unsigned_abs());
            supports = supports * Natural::from(n - w) / Natural::from(w + 1);

            // By Pascal's rule, S_(w+1) = (q - 1)·S_w + (-1)^j·C(w - 1, j) for j = w + 1 - d.
            last_term = -last_term * Integer::from(w - 1) / Integer::from(w + 1 - d);
            sum = sum * Integer::from(&scalars) + &last_term;
        }
        weights
    }
}

/// The weight distribution of the dual of a code with this one.
fn of_dual(order: u64, weights: &[Natural]) -> Vec<Natural> {
    let q = i128::from(order);
    let n = weights.len() as i128 - 1;

    let mut sums = vec![Integer::from(0); weights.len()];
    for (i, count) in (0..).zip(weights).filter(|(_, count)| **count != 0u32) {
        // (j + 1)·K_(j+1) = ((q - 1)·(n - j) + j - q·i)·K_j - (q - 1)·(n - j + 1)·K_(j-1).
        let mut previous = Integer::from(0);
        let mut current = Integer::from(count);
        for (j, sum) in (0..).zip(&mut sums) {
            *sum += &current;

            let ahead = Integer::from((q - 1) * (n - j) + j - q * i) * &current;
            let behind = Integer::from((q - 1) * (n - j + 1)) * previous;
            previous = current;
            current = (ahead - behind) / Integer::from(j + 1);
        }
    }

    let size: Natural = weights.iter().sum();
    sums.into_iter()
        .map(|sum| sum.unsigned_abs() / &size)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::{Counted, Distribution};

    #[test]
    fn the_hamming_code_and_the_hexacode_have_their_weights() {
        let hamming = Distribution {
            order: 2,
            length: 7,
            dimension: 4,
            counted: Counted::Dual,
        };
        let weights = hamming.weights(&[0, 0, 0, 0, 7, 0, 0, 0]).unwrap();
        assert_eq!(weights, [1u32, 0, 0, 7, 7, 0, 0, 1]);
        assert!(hamming.weights(&[0, 0, 0, 0, 6, 0, 0, 0]).is_err());

        let hexacode = Distribution {
            order: 4,
            length: 6,
            dimension: 3,
            counted: Counted::Nothing,
        };
        assert_eq!(
            hexacode.weights(&[0; 7]).unwrap(),
            [1u32, 0, 0, 0, 45, 0, 18]
        );
    }
}
