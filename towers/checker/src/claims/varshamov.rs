//! Varshamov's bound: there is an [n, k, d] code if Σ C(n-1, i)·(q-1)^i < q^(n-k), where the sum is
//! over i ≤ d - 2. The comparison is exact.

use crate::budget::Amount;
use crate::error::Result;
use crate::tower::Tower;
use malachite::Natural;
use malachite::base::num::arithmetic::traits::Pow;
use std::ops::Range;

/// The work for one bit of the last product, in each of the rounds that lead to it.
const WORK_OF_A_BIT: Amount = 4;

/// Whether the inequality holds, for 1 ≤ k and 2 ≤ d ≤ n - k + 1.
pub(super) fn promises(tower: &Tower, n: u64, k: u64, d: u64) -> Result<bool> {
    let q = tower.field.order();
    let bits = Amount::from(n) * Amount::from(q.ilog2() + n.ilog2() + 2);
    let rounds = Amount::from(n.ilog2() + 1);
    tower.budget.spend(bits * rounds * WORK_OF_A_BIT)?;
    tower.budget.borrow(4 * bits)?;

    let sum = horner(n - 1, q, 0..d - 1);
    Ok(sum.constant < sum.denominator * Natural::from(q).pow(n - k))
}

/// The map z ↦ (constant + slope·z) / denominator.
struct Affine {
    constant: Natural,
    slope: Natural,
    denominator: Natural,
}

/// Term i + 1 of the sum is term i times r_i = (m - i)·(q - 1)/(i + 1). So by Horner's rule the sum
/// is the value at 0 of the composite of the maps z ↦ 1 + r_i·z.
fn horner(m: u64, q: u64, terms: Range<u64>) -> Affine {
    let i = terms.start;
    if terms.end == i + 1 {
        return Affine {
            constant: Natural::from(i + 1),
            slope: Natural::from(u128::from(m - i) * u128::from(q - 1)),
            denominator: Natural::from(i + 1),
        };
    }

    let half = i + (terms.end - i) / 2;
    let first = horner(m, q, i..half);
    let rest = horner(m, q, half..terms.end);
    Affine {
        constant: first.constant * &rest.denominator + &first.slope * rest.constant,
        slope: first.slope * rest.slope,
        denominator: first.denominator * rest.denominator,
    }
}

#[cfg(test)]
mod tests {
    use super::horner;

    #[test]
    fn the_binary_golay_code_is_perfect() {
        let ball = horner(23, 2, 0..4);
        assert_eq!(ball.constant / ball.denominator, 1u32 << 11);
    }
}
