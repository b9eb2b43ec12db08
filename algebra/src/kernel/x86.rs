//! The vector units of x86-64: AVX2, AVX-512, and GFNI on top of either.

use super::simd::{BitMatrixProduct, Shuffle, Simd, buffered_memory, features, intrinsics};
use std::arch::asm;
use std::arch::x86_64::*;
use std::mem::transmute;

/// Defines the high halves of 16-bit products as the bare instruction.
///
/// The intrinsic is written as a product of wider lanes. If one factor is constant in a loop, the
/// compiler widens it outside, and then needs six instructions inside.
macro_rules! high_products {
    ($name:ident, $feature:literal, $register:ty, $class:ident) => {
        #[inline]
        #[target_feature(enable = $feature)]
        fn $name(a: $register, b: $register) -> $register {
            let high;
            // SAFETY: the feature has this instruction, which touches nothing but its registers.
            unsafe {
                asm!(
                    "vpmulhuw {}, {}, {}",
                    lateout($class) high,
                    in($class) a,
                    in($class) b,
                    options(pure, nomem, nostack, preserves_flags),
                );
            }
            high
        }
    };
}

high_products!(high_products_256, "avx2", __m256i, ymm_reg);
high_products!(high_products_512, "avx512bw", __m512i, zmm_reg);

/// The proof of AVX2, whose registers have 256 bits, and of the carry-less product that every such
/// processor has.
#[derive(Clone, Copy)]
pub(super) struct Avx2(());

features!(Avx2 = Avx2(()), if is_x86_feature_detected!("avx2", "pclmulqdq"));

impl Simd for Avx2 {
    type Register = __m256i;
    const BYTES: usize = 32;

    buffered_memory!();

    intrinsics! {
        xor(a: __m256i, b: __m256i) -> __m256i = _mm256_xor_si256(a, b);
        and(a: __m256i, b: __m256i) -> __m256i = _mm256_and_si256(a, b);
        or(a: __m256i, b: __m256i) -> __m256i = _mm256_or_si256(a, b);

        splat16(value: u16) -> __m256i = _mm256_set1_epi16(value as i16);
        add16(a: __m256i, b: __m256i) -> __m256i = _mm256_add_epi16(a, b);
        sub16(a: __m256i, b: __m256i) -> __m256i = _mm256_sub_epi16(a, b);
        min16(a: __m256i, b: __m256i) -> __m256i = _mm256_min_epu16(a, b);
        mul16(a: __m256i, b: __m256i) -> __m256i = _mm256_mullo_epi16(a, b);
        mul16_high(a: __m256i, b: __m256i) -> __m256i = high_products_256(a, b);
        shl16(a: __m256i, bits: i32) -> __m256i = _mm256_sll_epi16(a, _mm_cvtsi32_si128(bits));
        shr16(a: __m256i, bits: i32) -> __m256i = _mm256_srl_epi16(a, _mm_cvtsi32_si128(bits));
        dot8(a: __m256i, b: __m256i) -> __m256i = _mm256_maddubs_epi16(a, b);

        splat32(value: u32) -> __m256i = _mm256_set1_epi32(value as i32);
        sub32(a: __m256i, b: __m256i) -> __m256i = _mm256_sub_epi32(a, b);
        min32(a: __m256i, b: __m256i) -> __m256i = _mm256_min_epu32(a, b);

        splat64(value: u64) -> __m256i = _mm256_set1_epi64x(value as i64);
        add64(a: __m256i, b: __m256i) -> __m256i = _mm256_add_epi64(a, b);
        shr64(a: __m256i, bits: i32) -> __m256i = _mm256_srl_epi64(a, _mm_cvtsi32_si128(bits));
        mul32(a: __m256i, b: __m256i) -> __m256i = _mm256_mul_epu32(a, b);
        high32(a: __m256i) -> __m256i = _mm256_srli_epi64::<32>(a);
        carryless64(a: __m256i, b: __m256i) -> [__m256i; 2] = {
            // The instruction takes half a register.
            let (a_low, a_high) = (_mm256_castsi256_si128(a), _mm256_extracti128_si256::<1>(a));
            let (b_low, b_high) = (_mm256_castsi256_si128(b), _mm256_extracti128_si256::<1>(b));
            let even = _mm256_set_m128i(
                _mm_clmulepi64_si128::<0x00>(a_high, b_high),
                _mm_clmulepi64_si128::<0x00>(a_low, b_low),
            );
            let odd = _mm256_set_m128i(
                _mm_clmulepi64_si128::<0x11>(a_high, b_high),
                _mm_clmulepi64_si128::<0x11>(a_low, b_low),
            );
            [even, odd]
        };
        unzip64(products: [__m256i; 2]) -> [__m256i; 2] = {
            let [even, odd] = products;
            [_mm256_unpacklo_epi64(even, odd), _mm256_unpackhi_epi64(even, odd)]
        };

        unzip(pair: [__m256i; 2]) -> [__m256i; 2] = {
            let [a, b] = pair;
            let mask = _mm256_set1_epi16(0xff);
            let low = _mm256_packus_epi16(_mm256_and_si256(a, mask), _mm256_and_si256(b, mask));
            let high = _mm256_packus_epi16(_mm256_srli_epi16::<8>(a), _mm256_srli_epi16::<8>(b));
            [low, high]
        };
        zip(bytes: [__m256i; 2]) -> [__m256i; 2] = {
            let [low, high] = bytes;
            [_mm256_unpacklo_epi8(low, high), _mm256_unpackhi_epi8(low, high)]
        };
    }
}

impl Shuffle for Avx2 {
    intrinsics! {
        // Each half of a register looks up in its own copy of the table.
        table(entries: &[u8; 16]) -> __m256i =
            _mm256_broadcastsi128_si256(transmute::<[u8; 16], __m128i>(*entries));
        look_up(table: __m256i, indices: __m256i) -> __m256i = _mm256_shuffle_epi8(table, indices);
    }
}

/// The proof of AVX-512, whose registers have 512 bits.
#[derive(Clone, Copy)]
pub(super) struct Avx512(());

features!(
    Avx512 = Avx512(()),
    if is_x86_feature_detected!("avx512f", "avx512bw", "avx512vl", "avx512vbmi", "vpclmulqdq")
);

impl Simd for Avx512 {
    type Register = __m512i;
    const BYTES: usize = 64;

    #[inline(always)]
    unsafe fn load(self, ptr: *const u8, len: usize) -> __m512i {
        // SAFETY: `self` proves the instructions, the caller vouches for `min(len, 64)` bytes, and
        // the bytes outside a mask are not touched.
        unsafe {
            // A masked load waits for earlier stores, so the common short lengths avoid it.
            match len {
                64.. => _mm512_loadu_si512(ptr.cast()),
                32 => _mm512_zextsi256_si512(_mm256_loadu_si256(ptr.cast())),
                16 => _mm512_zextsi128_si512(_mm_loadu_si128(ptr.cast())),
                _ => _mm512_maskz_loadu_epi8((1 << len) - 1, ptr.cast()),
            }
        }
    }

    #[inline(always)]
    unsafe fn store(self, ptr: *mut u8, len: usize, value: __m512i) {
        // SAFETY: as for `load`.
        unsafe {
            match len {
                64.. => _mm512_storeu_si512(ptr.cast(), value),
                32 => _mm256_storeu_si256(ptr.cast(), _mm512_castsi512_si256(value)),
                16 => _mm_storeu_si128(ptr.cast(), _mm512_castsi512_si128(value)),
                _ => _mm512_mask_storeu_epi8(ptr.cast(), (1 << len) - 1, value),
            }
        }
    }

    intrinsics! {
        xor(a: __m512i, b: __m512i) -> __m512i = _mm512_xor_si512(a, b);
        and(a: __m512i, b: __m512i) -> __m512i = _mm512_and_si512(a, b);
        or(a: __m512i, b: __m512i) -> __m512i = _mm512_or_si512(a, b);

        splat16(value: u16) -> __m512i = _mm512_set1_epi16(value as i16);
        add16(a: __m512i, b: __m512i) -> __m512i = _mm512_add_epi16(a, b);
        sub16(a: __m512i, b: __m512i) -> __m512i = _mm512_sub_epi16(a, b);
        min16(a: __m512i, b: __m512i) -> __m512i = _mm512_min_epu16(a, b);
        mul16(a: __m512i, b: __m512i) -> __m512i = _mm512_mullo_epi16(a, b);
        mul16_high(a: __m512i, b: __m512i) -> __m512i = high_products_512(a, b);
        shl16(a: __m512i, bits: i32) -> __m512i = _mm512_sll_epi16(a, _mm_cvtsi32_si128(bits));
        shr16(a: __m512i, bits: i32) -> __m512i = _mm512_srl_epi16(a, _mm_cvtsi32_si128(bits));
        dot8(a: __m512i, b: __m512i) -> __m512i = _mm512_maddubs_epi16(a, b);

        splat32(value: u32) -> __m512i = _mm512_set1_epi32(value as i32);
        sub32(a: __m512i, b: __m512i) -> __m512i = _mm512_sub_epi32(a, b);
        min32(a: __m512i, b: __m512i) -> __m512i = _mm512_min_epu32(a, b);

        splat64(value: u64) -> __m512i = _mm512_set1_epi64(value as i64);
        add64(a: __m512i, b: __m512i) -> __m512i = _mm512_add_epi64(a, b);
        shr64(a: __m512i, bits: i32) -> __m512i = _mm512_srl_epi64(a, _mm_cvtsi32_si128(bits));
        mul32(a: __m512i, b: __m512i) -> __m512i = _mm512_mul_epu32(a, b);
        high32(a: __m512i) -> __m512i = _mm512_srli_epi64::<32>(a);
        carryless64(a: __m512i, b: __m512i) -> [__m512i; 2] =
            [_mm512_clmulepi64_epi128::<0x00>(a, b), _mm512_clmulepi64_epi128::<0x11>(a, b)];
        unzip64(products: [__m512i; 2]) -> [__m512i; 2] = {
            let [even, odd] = products;
            [_mm512_unpacklo_epi64(even, odd), _mm512_unpackhi_epi64(even, odd)]
        };

        unzip(pair: [__m512i; 2]) -> [__m512i; 2] = {
            let [a, b] = pair;
            let even = transmute::<[u8; 64], __m512i>(const { unzipping_indices(0) });
            let odd = transmute::<[u8; 64], __m512i>(const { unzipping_indices(1) });
            [_mm512_permutex2var_epi8(a, even, b), _mm512_permutex2var_epi8(a, odd, b)]
        };
        zip(bytes: [__m512i; 2]) -> [__m512i; 2] = {
            let [low, high] = bytes;
            [_mm512_unpacklo_epi8(low, high), _mm512_unpackhi_epi8(low, high)]
        };
    }
}

impl Shuffle for Avx512 {
    intrinsics! {
        // Each quarter of a register looks up in its own copy of the table.
        table(entries: &[u8; 16]) -> __m512i =
            _mm512_broadcast_i32x4(transmute::<[u8; 16], __m128i>(*entries));
        look_up(table: __m512i, indices: __m512i) -> __m512i = _mm512_shuffle_epi8(table, indices);
    }
}

/// Where `unzip` finds the even (0) or odd (1) bytes among the 128 of two registers.
///
/// `zip` works within each quarter of a register. So a quarter of the result takes eight bytes from
/// that quarter of the first register, and then eight from that quarter of the second.
const fn unzipping_indices(parity: usize) -> [u8; 64] {
    let mut indices = [0; 64];
    let mut i = 0;
    while i < 64 {
        let quarter = i / 16;
        let register = i % 16 / 8;
        let lane = i % 8;
        indices[i] = (64 * register + 16 * quarter + 2 * lane + parity) as u8;
        i += 1;
    }
    indices
}

/// The proof of the Galois field instructions, and of the vector unit `S`.
#[derive(Clone, Copy)]
pub(super) struct Gfni<S> {
    pub(super) simd: S,
    _proof: (),
}

/// The proof that AVX-512 can count the bits in each lane.
#[derive(Clone, Copy)]
pub(super) struct BitCounts(());

features!(
    BitCounts = BitCounts(()),
    if is_x86_feature_detected!("avx512f", "avx512bw", "avx512vl", "avx512dq", "avx512vpopcntdq")
);

features!(
    Gfni<Avx2> = Gfni { simd: Avx2(()), _proof: () },
    if is_x86_feature_detected!("avx2", "pclmulqdq", "gfni")
);

features!(
    Gfni<Avx512> = Gfni { simd: Avx512(()), _proof: () },
    if is_x86_feature_detected!("avx512f", "avx512bw", "avx512vl", "avx512vbmi", "vpclmulqdq", "gfni")
);

// The instruction computes an affine map; its constant term is 0 here.
impl BitMatrixProduct for Gfni<Avx2> {
    type Simd = Avx2;

    #[inline(always)]
    fn simd(self) -> Avx2 {
        self.simd
    }

    intrinsics! {
        multiply(matrix: __m256i, bytes: __m256i) -> __m256i =
            _mm256_gf2p8affine_epi64_epi8::<0>(bytes, matrix);
    }
}

impl BitMatrixProduct for Gfni<Avx512> {
    type Simd = Avx512;

    #[inline(always)]
    fn simd(self) -> Avx512 {
        self.simd
    }

    intrinsics! {
        multiply(matrix: __m512i, bytes: __m512i) -> __m512i =
            _mm512_gf2p8affine_epi64_epi8::<0>(bytes, matrix);
    }
}
