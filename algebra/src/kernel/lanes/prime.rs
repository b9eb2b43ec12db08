//! Prime fields of order below 2^31, with one element in each 64-bit lane.
//!
//! A product of two elements fits a lane, and so does a sum of several. Only the whole sum is
//! reduced modulo p, in one of two ways. Both estimate a quotient by a multiplication, so that no
//! division is needed, and both leave a rest below 2p, which one comparison corrects.
//!
//! - *Barrett's method*, for p < 2^20, where the top 32 bits of a sum decide its quotient.
//! - *Shoup's method* otherwise. The sum is h·2^32 + l, which is congruent to h·(2^32 mod p) + l·1.
//!   Those are two products of 32 bits by a constant; see [`modular`](crate::kernel::modular).

use super::{Lanes, MOST_TERMS, one_register};
use crate::kernel::simd::{Register, Simd};

/// Barrett's method serves the primes below this.
const BARRETT_LIMIT: u64 = 1 << 20;

// Since p < 2^(s+2), this keeps a sum of `MOST_TERMS` products below 2^(31+s).
const _: () = assert!(MOST_TERMS as u64 * BARRETT_LIMIT <= 1 << 29);

/// The constants for reduction modulo one prime.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PrimeConstants {
    p: u64,
    /// 2^32 mod p: what the high half of a lane counts in.
    high_unit: u64,
    capacity: usize,
    reduction: Reduction,
}

#[derive(Clone, Copy, Debug)]
enum Reduction {
    Barrett {
        /// The greatest s with 2^(s+1) ≤ p.
        shift: i32,
        /// ⌊2^(32+s) / p⌋.
        reciprocal: u64,
    },
    /// The quotients ⌊c·2^32 / p⌋ for the constants c that the two halves are multiplied by.
    Shoup {
        high_quotient: u64,
        low_quotient: u64,
    },
}

impl PrimeConstants {
    /// The family has the odd primes below this.
    pub(crate) const LIMIT: u64 = 1 << 31;

    pub(crate) fn new(p: u64) -> Self {
        let high_unit = (1 << 32) % p;

        // Beside its products, a sum holds what `shrink` left, and the final addend.
        let greatest_shrunk = u64::from(u32::MAX) * (high_unit + 1);
        let room = u64::MAX - greatest_shrunk - p;
        let capacity = room / ((p - 1) * (p - 1));

        let reduction = if p < BARRETT_LIMIT {
            let shift = p.ilog2() as i32 - 1;
            let reciprocal = (1 << (32 + shift)) / p;
            Reduction::Barrett { shift, reciprocal }
        } else {
            Reduction::Shoup {
                high_quotient: (high_unit << 32) / p,
                low_quotient: (1 << 32) / p,
            }
        };

        Self {
            p,
            high_unit,
            capacity: capacity as usize,
            reduction,
        }
    }
}

/// GF(p) in 64-bit lanes.
///
/// A rest is below 2^32, so the private methods compute only the low half of each lane. They leave
/// rubbish in the high half, which `finish` clears.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct Prime<S> {
    simd: S,
    constants: PrimeConstants,
}

impl<S: Simd> Prime<S> {
    #[inline(always)]
    pub(in crate::kernel) fn new(simd: S, constants: PrimeConstants) -> Self {
        Self { simd, constants }
    }

    /// A constant below 2^32 in the low half of each lane.
    ///
    /// It is put into the high half too. If it were extended by zeros, the compiler would move that
    /// step out of the loop, and then multiply whole lanes, with three more instructions.
    #[inline(always)]
    fn splat(self, constant: u64) -> S::Register {
        self.simd.splat32(constant as u32)
    }

    /// The low half of each lane times a constant below 2^32.
    #[inline(always)]
    fn times(self, lanes: S::Register, constant: u64) -> S::Register {
        self.simd.mul32(lanes, self.splat(constant))
    }

    #[inline(always)]
    fn low_half(self, lanes: S::Register) -> S::Register {
        self.simd.and(lanes, self.simd.splat64(u32::MAX.into()))
    }

    /// From [0, 2p) to [0, p). Below p, the difference wraps around and is the greater one.
    #[inline(always)]
    fn reduce_once(self, lanes: S::Register) -> S::Register {
        let p = self.splat(self.constants.p);
        self.simd.min32(lanes, self.simd.sub32(lanes, p))
    }

    /// `dividend` modulo p, given 2^32 times its quotient, which may be short by one.
    #[inline(always)]
    fn remainder(self, dividend: S::Register, scaled_quotient: S::Register) -> S::Register {
        let quotient = self.simd.high32(scaled_quotient);
        let multiple = self.times(quotient, self.constants.p);
        self.reduce_once(self.simd.sub32(dividend, multiple))
    }
}

impl<S: Simd> Lanes for Prime<S> {
    type Factor = S::Register;
    type Sum = S::Register;

    const LANE_BYTES: usize = 8;
    const IS_BINARY: bool = false;
    const HAS_SMALL_SUMS: bool = true;

    one_register!(S);

    #[inline(always)]
    fn factor(self, constant: u64) -> S::Register {
        self.splat(constant)
    }

    #[inline(always)]
    fn zero(self) -> S::Register {
        self.simd.zero()
    }

    #[inline(always)]
    fn mul_add(self, sum: S::Register, factor: S::Register, operand: S::Register) -> S::Register {
        self.simd.add64(sum, self.simd.mul32(factor, operand))
    }

    #[inline(always)]
    fn finish(self, sum: S::Register, addend: S::Register) -> S::Register {
        let simd = self.simd;
        let total = simd.add64(sum, addend);

        let rest = match self.constants.reduction {
            Reduction::Barrett { shift, reciprocal } => {
                // The shift and the rounded reciprocal each cost the quotient less than a half.
                let top_bits = simd.shr64(total, shift);
                self.remainder(total, self.times(top_bits, reciprocal))
            }
            Reduction::Shoup {
                high_quotient,
                low_quotient,
            } => {
                let high = simd.high32(total);
                let high_product = self.times(high, self.constants.high_unit);
                let from_high = self.remainder(high_product, self.times(high, high_quotient));
                let from_low = self.remainder(total, self.times(total, low_quotient));
                self.reduce_once(simd.add64(from_high, from_low))
            }
        };
        self.low_half(rest)
    }

    #[inline(always)]
    fn capacity(self) -> usize {
        self.constants.capacity
    }

    /// Replaces h·2^32 + l by h·(2^32 mod p) + l.
    #[inline(always)]
    fn shrink(self, sum: S::Register) -> S::Register {
        let from_high = self.times(self.simd.high32(sum), self.constants.high_unit);
        self.simd.add64(from_high, self.low_half(sum))
    }
}
