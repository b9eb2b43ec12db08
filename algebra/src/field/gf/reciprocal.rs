//! Division by a fixed word, with two multiplications and no division instruction.
//!
//! This is Möller and Granlund's method. The divisor is shifted until its top bit is set. Its
//! reciprocal then lies in (2^64, 2^65) after scaling by 2^128, so one word holds all but its
//! leading 1. The product with that reciprocal gives a quotient that is off by at most one.

use std::hint::select_unpredictable;

/// A divisor, prepared for many divisions.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reciprocal {
    shift: u32,
    /// The divisor, shifted.
    divisor: u64,
    /// ⌊(2^128 - 1) / `divisor`⌋ - 2^64.
    reciprocal: u64,
}

#[derive(Debug, PartialEq)]
pub(super) struct Division {
    pub(super) quotient: u64,
    pub(super) remainder: u64,
}

impl Reciprocal {
    pub(super) fn of(divisor: u64) -> Self {
        let shift = divisor.leading_zeros();
        let shifted = divisor << shift;
        Self {
            shift,
            divisor: shifted,
            reciprocal: (u128::MAX / u128::from(shifted)) as u64,
        }
    }

    /// The quotient must fit a word.
    #[inline]
    pub(super) fn divide(self, dividend: u128) -> Division {
        let dividend = dividend << self.shift;

        // The quotient with 64 bits after the point. Adding the dividend stands for the leading 1.
        let estimate = (u128::from(self.reciprocal) * (dividend >> 64)).wrapping_add(dividend);
        let fraction = estimate as u64;

        let mut quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let mut remainder = (dividend as u64).wrapping_sub(quotient.wrapping_mul(self.divisor));

        // A remainder above the fraction is taken for a negative one that has wrapped around.
        // That is common, and a branch on it would often be mispredicted. The second fix is rare.
        let is_negative = remainder > fraction;
        quotient = quotient.wrapping_sub(is_negative.into());
        remainder = remainder.wrapping_add(select_unpredictable(is_negative, self.divisor, 0));
        if remainder >= self.divisor {
            quotient = quotient.wrapping_add(1);
            remainder -= self.divisor;
        }

        Division {
            quotient,
            remainder: remainder >> self.shift,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn division_undoes_multiplication_at_the_extremes() {
        for divisor in [2, 3, 65537, (1 << 61) - 1, (1 << 63) - 25] {
            for quotient in [0, 1, divisor, u64::MAX] {
                for remainder in [0, 1, divisor - 1] {
                    let dividend =
                        u128::from(quotient) * u128::from(divisor) + u128::from(remainder);
                    let expected = Division {
                        quotient,
                        remainder,
                    };
                    assert_eq!(Reciprocal::of(divisor).divide(dividend), expected);
                }
            }
        }
    }
}
