//! Registers of 64-bit lanes whose bits can be counted, for [`super::hamming`] and
//! [`super::sliced`].

#[cfg(target_arch = "x86_64")]
use super::{simd::intrinsics, x86::Avx2, x86::BitCounts};
#[cfg(target_arch = "x86_64")]
use std::{arch::x86_64::*, mem::transmute};

/// The instructions that a Hamming distance needs. Each does the same in every lane.
pub(super) trait BitCounter: Copy {
    type Register: Copy;
    const LANES: usize;

    fn lanes(self) -> usize {
        Self::LANES
    }

    fn splat(self, value: u64) -> Self::Register;
    /// The register at the start of `lanes`. Panics if they are too few.
    fn read(self, lanes: &[u64]) -> Self::Register;
    /// Writes a register to the start of `lanes`. Panics if they are too few.
    fn write(self, lanes: &mut [u64], value: Self::Register);

    fn and(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn xor(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn is_zero(self, a: Self::Register) -> bool;

    /// The bits that are set in one of three, or in all.
    #[inline(always)]
    fn parity(self, a: Self::Register, b: Self::Register, c: Self::Register) -> Self::Register {
        self.xor(self.xor(a, b), c)
    }

    /// The bits that are set in at least two of three.
    #[inline(always)]
    fn majority(self, a: Self::Register, b: Self::Register, c: Self::Register) -> Self::Register {
        self.xor(self.and(a, b), self.and(self.xor(a, b), c))
    }

    /// `marks`, and the bits in which a and b differ.
    fn mark_differences(
        self,
        marks: Self::Register,
        a: Self::Register,
        b: Self::Register,
    ) -> Self::Register;
    /// `sum` plus the number of the bits that are set.
    fn add_count(self, sum: Self::Register, bits: Self::Register) -> Self::Register;
    /// Whether some lane is below its bound. Both are below 2^63.
    fn is_any_below(self, values: Self::Register, bounds: Self::Register) -> bool;
}

/// One lane, on any machine.
#[derive(Clone, Copy)]
pub(super) struct Scalar;

impl BitCounter for Scalar {
    type Register = u64;
    const LANES: usize = 1;

    #[inline(always)]
    fn splat(self, value: u64) -> u64 {
        value
    }

    #[inline(always)]
    fn read(self, lanes: &[u64]) -> u64 {
        lanes[0]
    }

    #[inline(always)]
    fn write(self, lanes: &mut [u64], value: u64) {
        lanes[0] = value;
    }

    #[inline(always)]
    fn and(self, a: u64, b: u64) -> u64 {
        a & b
    }

    #[inline(always)]
    fn xor(self, a: u64, b: u64) -> u64 {
        a ^ b
    }

    #[inline(always)]
    fn is_zero(self, a: u64) -> bool {
        a == 0
    }

    #[inline(always)]
    fn mark_differences(self, marks: u64, a: u64, b: u64) -> u64 {
        marks | (a ^ b)
    }

    #[inline(always)]
    fn add_count(self, sum: u64, bits: u64) -> u64 {
        sum + u64::from(bits.count_ones())
    }

    #[inline(always)]
    fn is_any_below(self, value: u64, bound: u64) -> bool {
        value < bound
    }
}

/// Defines the methods that move a register from and to a slice.
#[cfg(target_arch = "x86_64")]
macro_rules! in_slices {
    ($register:ty, $lanes:literal) => {
        type Register = $register;
        const LANES: usize = $lanes;

        #[inline(always)]
        fn read(self, lanes: &[u64]) -> $register {
            let lanes: &[u64; $lanes] = lanes.first_chunk().expect("the lanes fill a register");
            // SAFETY: both types have the same size, and any bits are valid in them.
            unsafe { transmute::<[u64; $lanes], $register>(*lanes) }
        }

        #[inline(always)]
        fn write(self, lanes: &mut [u64], value: $register) {
            let lanes = lanes.first_chunk_mut().expect("the lanes fill a register");
            // SAFETY: both types have the same size, and any bits are valid in them.
            *lanes = unsafe { transmute::<$register, [u64; $lanes]>(value) };
        }
    };
}

#[cfg(target_arch = "x86_64")]
impl BitCounter for Avx2 {
    in_slices!(__m256i, 4);

    intrinsics! {
        splat(value: u64) -> __m256i = _mm256_set1_epi64x(value as i64);
        and(a: __m256i, b: __m256i) -> __m256i = _mm256_and_si256(a, b);
        xor(a: __m256i, b: __m256i) -> __m256i = _mm256_xor_si256(a, b);
        is_zero(a: __m256i) -> bool = _mm256_testz_si256(a, a) == 1;
        mark_differences(marks: __m256i, a: __m256i, b: __m256i) -> __m256i =
            _mm256_or_si256(marks, _mm256_xor_si256(a, b));
        add_count(sum: __m256i, bits: __m256i) -> __m256i = {
            // Each half of a byte looks its count up, and the bytes of a lane are added.
            let counts = _mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4);
            let table = _mm256_broadcastsi128_si256(counts);
            let mask = _mm256_set1_epi8(0xf);
            let low = _mm256_and_si256(bits, mask);
            let high = _mm256_and_si256(_mm256_srli_epi16::<4>(bits), mask);
            let bytes =
                _mm256_add_epi8(_mm256_shuffle_epi8(table, low), _mm256_shuffle_epi8(table, high));
            _mm256_add_epi64(sum, _mm256_sad_epu8(bytes, _mm256_setzero_si256()))
        };
        is_any_below(values: __m256i, bounds: __m256i) -> bool =
            _mm256_movemask_epi8(_mm256_cmpgt_epi64(bounds, values)) != 0;
    }
}

#[cfg(target_arch = "x86_64")]
impl BitCounter for BitCounts {
    in_slices!(__m512i, 8);

    intrinsics! {
        splat(value: u64) -> __m512i = _mm512_set1_epi64(value as i64);
        and(a: __m512i, b: __m512i) -> __m512i = _mm512_and_si512(a, b);
        xor(a: __m512i, b: __m512i) -> __m512i = _mm512_xor_si512(a, b);
        is_zero(a: __m512i) -> bool = _mm512_test_epi64_mask(a, a) == 0;
        // The constant is the table of the function's eight values.
        parity(a: __m512i, b: __m512i, c: __m512i) -> __m512i =
            _mm512_ternarylogic_epi64::<0b1001_0110>(a, b, c);
        majority(a: __m512i, b: __m512i, c: __m512i) -> __m512i =
            _mm512_ternarylogic_epi64::<0b1110_1000>(a, b, c);
        mark_differences(marks: __m512i, a: __m512i, b: __m512i) -> __m512i =
            _mm512_or_si512(marks, _mm512_xor_si512(a, b));
        add_count(sum: __m512i, bits: __m512i) -> __m512i =
            _mm512_add_epi64(sum, _mm512_popcnt_epi64(bits));
        is_any_below(values: __m512i, bounds: __m512i) -> bool =
            _mm512_cmplt_epu64_mask(values, bounds) != 0;
    }
}

/// Evaluates `$body` with the [`BitCounter`] in an [`AnyBitCounter`], in a function that is
/// compiled for it.
macro_rules! with_bit_counter {
    ($any:expr, |$counter:ident| $body:expr) => {{
        #[cfg(target_arch = "x86_64")]
        use $crate::kernel::simd::Features;

        match $any {
            #[cfg(target_arch = "x86_64")]
            AnyBitCounter::Avx512($counter) => $counter.enable(
                #[inline(always)]
                || $body,
            ),
            #[cfg(target_arch = "x86_64")]
            AnyBitCounter::Avx2($counter) => $counter.enable(
                #[inline(always)]
                || $body,
            ),
            AnyBitCounter::Scalar($counter) => $body,
        }
    }};
}
pub(super) use with_bit_counter;

#[derive(Clone, Copy)]
pub(super) enum AnyBitCounter {
    Scalar(Scalar),
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(BitCounts),
}
