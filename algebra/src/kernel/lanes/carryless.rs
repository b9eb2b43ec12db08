//! GF(2^m) for m above 16, with one element in each 64-bit lane.
//!
//! A sum of products is kept as a polynomial of 128 bits, and is reduced once, as in
//! [`carryless`](crate::kernel::carryless). So a term costs one carry-less product, and the end of
//! a sum two more.

use super::{Lanes, one_register};
use crate::kernel::carryless::BinaryModulus;
use crate::kernel::simd::{Register, Simd};

/// GF(2^m) in 64-bit lanes.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct Carryless<S> {
    simd: S,
    modulus: BinaryModulus,
}

impl<S: Simd> Carryless<S> {
    #[inline(always)]
    pub(in crate::kernel) fn new(simd: S, modulus: BinaryModulus) -> Self {
        Self { simd, modulus }
    }

    /// The low and the high words of the products with a constant.
    #[inline(always)]
    fn times(self, lanes: S::Register, constant: u64) -> [S::Register; 2] {
        let simd = self.simd;
        simd.unzip64(simd.carryless64(lanes, simd.splat64(constant)))
    }
}

impl<S: Simd> Lanes for Carryless<S> {
    /// The constant times x^(64-m).
    type Factor = S::Register;
    type Sum = [S::Register; 2];

    const LANE_BYTES: usize = 8;
    const IS_BINARY: bool = true;
    const HAS_SMALL_SUMS: bool = false;

    one_register!(S);

    #[inline(always)]
    fn factor(self, constant: u64) -> S::Register {
        self.simd.splat64(constant << self.modulus.shift)
    }

    #[inline(always)]
    fn zero(self) -> Self::Sum {
        [self.simd.zero(); 2]
    }

    #[inline(always)]
    fn mul_add(self, sum: Self::Sum, factor: S::Register, operand: S::Register) -> Self::Sum {
        let [even, odd] = self.simd.carryless64(factor, operand);
        [self.simd.xor(sum[0], even), self.simd.xor(sum[1], odd)]
    }

    #[inline(always)]
    fn finish(self, sum: Self::Sum, addend: S::Register) -> S::Register {
        let simd = self.simd;
        let [low, high] = simd.unzip64(sum);

        let [_, correction] = self.times(high, self.modulus.reciprocal);
        let quotient = simd.xor(high, correction);
        let [multiple, _] = self.times(quotient, self.modulus.shifted);

        let rest = simd.shr64(simd.xor(low, multiple), self.modulus.shift as i32);
        simd.xor(rest, addend)
    }
}
