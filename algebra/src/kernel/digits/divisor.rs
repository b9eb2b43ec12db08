//! Exact division by a constant d, as a multiplication and a shift.
//!
//! Let r = ⌈2^k / d⌉, with the excess e = r·d - 2^k. Then x·r / 2^k exceeds x / d by x·e / (d·2^k).
//! If x·e < 2^k, that is less than 1/d, so the two have the same integer part. With r as large as a
//! lane allows, this holds for every x that leaves the top bit of the lane clear.

use crate::kernel::simd::Simd;

/// A divisor of 16-bit lanes. It must not be a power of 2.
#[derive(Clone, Copy, Debug)]
pub(super) struct ShortDivisor {
    pub(super) value: u16,
    reciprocal: u16,
    /// k - 16.
    shift: i32,
}

impl ShortDivisor {
    pub(super) fn new(value: u16) -> Self {
        let shift = value.ilog2() as i32;
        let reciprocal = (1u32 << (16 + shift)).div_ceil(value.into()) as u16;
        Self {
            value,
            reciprocal,
            shift,
        }
    }

    /// Whether every number below `bound` fits a lane and gets its true quotient.
    pub(super) fn is_exact_below(self, bound: u64) -> bool {
        let scale = 1 << (16 + self.shift);
        let excess = u64::from(self.reciprocal) * u64::from(self.value) - scale;
        bound <= 1 << 16 && (bound - 1) * excess < scale
    }

    #[inline(always)]
    pub(super) fn quotient<S: Simd>(self, simd: S, lanes: S::Register) -> S::Register {
        let scaled = simd.mul16_high(lanes, simd.splat16(self.reciprocal));
        simd.shr16(scaled, self.shift)
    }

    /// Each lane times the divisor.
    #[inline(always)]
    pub(super) fn times<S: Simd>(self, simd: S, lanes: S::Register) -> S::Register {
        simd.mul16(lanes, simd.splat16(self.value))
    }

    #[inline(always)]
    pub(super) fn remainder<S: Simd>(self, simd: S, lanes: S::Register) -> S::Register {
        simd.sub16(lanes, self.times(simd, self.quotient(simd, lanes)))
    }
}

/// A divisor of words below 2^63. It must not be a power of 2.
#[derive(Clone, Copy, Debug)]
pub(super) struct LongDivisor {
    pub(super) value: u64,
    reciprocal: u64,
    /// k - 64.
    shift: u32,
}

impl LongDivisor {
    pub(super) const SHORT_LIMIT: u64 = 1 << 31;

    pub(super) fn new(value: u64) -> Self {
        let shift = value.ilog2();
        let reciprocal = (1u128 << (64 + shift)).div_ceil(value.into()) as u64;
        Self {
            value,
            reciprocal,
            shift,
        }
    }

    /// Replaces `number` by its quotient, and returns the remainder.
    #[inline(always)]
    pub(super) fn take_remainder(self, number: &mut u64) -> u64 {
        let scaled = (u128::from(*number) * u128::from(self.reciprocal)) >> 64;
        let quotient = scaled as u64 >> self.shift;
        let remainder = number.wrapping_sub(quotient.wrapping_mul(self.value));
        *number = quotient;
        remainder
    }

    /// The same for many numbers below [`Self::SHORT_LIMIT`], and a divisor of 16 bits. This takes
    /// only products of 32 bits, which the compiler vectorises.
    #[inline(always)]
    pub(super) fn take_short_remainders(self, numbers: &mut [u64], remainders: &mut [u16]) {
        let reciprocal = u64::from(self.reciprocal.div_ceil(1 << 32) as u32);
        for (number, remainder) in numbers.iter_mut().zip(remainders) {
            let quotient = (u64::from(*number as u32) * reciprocal) >> (32 + self.shift);
            let multiple = (quotient as u16).wrapping_mul(self.value as u16);
            *remainder = (*number as u16).wrapping_sub(multiple);
            *number = quotient;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_divisor_is_exact_as_far_as_it_says() {
        for value in [3, 7, 9, 49, 127, 37 * 37, 127 * 127] {
            let divisor = ShortDivisor::new(value);
            assert!(divisor.is_exact_below(1 << 15));

            for x in (0..1 << 16).filter(|&x| divisor.is_exact_below(x + 1)) {
                let quotient = (x * u64::from(divisor.reciprocal)) >> (16 + divisor.shift);
                assert_eq!(quotient, x / u64::from(value));
            }
        }
    }

    #[test]
    fn a_long_divisor_is_exact_at_the_top() {
        for value in [3, 7, 2401, 59049] {
            let multiple = i64::MAX as u64 / value * value;
            for x in [multiple - 1, multiple] {
                let mut number = x;
                assert_eq!(
                    LongDivisor::new(value).take_remainder(&mut number),
                    x % value
                );
                assert_eq!(number, x / value);
            }
        }
    }
}
