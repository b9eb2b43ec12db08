//! AVX2, AVX-512 and GFNI.

use super::lanes::{BinaryTables, Tables};
use super::simd::{ByteMap, Nibbles, Shuffle, Simd, buffered_memory, intrinsics};
use super::{Isa, Kernel, tasks::Task};
use std::arch::x86_64::*;

#[inline]
pub(super) fn dispatch<T: Task>(isa: Isa, kernel: &Kernel, task: T) {
    assert!(isa.is_detected());
    // SAFETY: the assertion has checked the features that each function enables.
    unsafe {
        match isa {
            Isa::Avx512Gfni => avx512_gfni(kernel, task),
            Isa::Avx2Gfni => avx2_gfni(kernel, task),
            Isa::Avx2 => avx2(kernel, task),
            _ => unreachable!("the portable path has no kernel"),
        }
    }
}

#[target_feature(enable = "avx2")]
fn avx2<T: Task>(kernel: &Kernel, task: T) {
    kernel.select(Avx2(()), Nibbles(Avx2(())), task);
}

#[target_feature(enable = "avx2,gfni")]
fn avx2_gfni<T: Task>(kernel: &Kernel, task: T) {
    match kernel {
        Kernel::Binary(_) => kernel.select(Avx2(()), Gfni(()), task),
        _ => avx2(kernel, task),
    }
}

#[target_feature(enable = "avx512f,avx512bw,avx512vl,avx512vbmi,gfni")]
fn avx512_gfni<T: Task>(kernel: &Kernel, task: T) {
    kernel.select(Avx512(()), Gfni(()), task);
}

#[derive(Clone, Copy)]
struct Avx2(());

impl Simd for Avx2 {
    type V = __m256i;
    const BYTES: usize = 32;

    buffered_memory!();
    intrinsics! {
        splat16(x: u16) -> __m256i = _mm256_set1_epi16(x as i16);
        splat64(x: u64) -> __m256i = _mm256_set1_epi64x(x as i64);
        xor(a: __m256i, b: __m256i) -> __m256i = _mm256_xor_si256(a, b);
        and(a: __m256i, b: __m256i) -> __m256i = _mm256_and_si256(a, b);
        add16(a: __m256i, b: __m256i) -> __m256i = _mm256_add_epi16(a, b);
        sub16(a: __m256i, b: __m256i) -> __m256i = _mm256_sub_epi16(a, b);
        min16(a: __m256i, b: __m256i) -> __m256i = _mm256_min_epu16(a, b);
        mul16(a: __m256i, b: __m256i) -> __m256i = _mm256_mullo_epi16(a, b);
        mul16_high(a: __m256i, b: __m256i) -> __m256i = _mm256_mulhi_epu16(a, b);
        shl16(a: __m256i, bits: i32) -> __m256i = _mm256_sll_epi16(a, _mm_cvtsi32_si128(bits));
        shr16(a: __m256i, bits: i32) -> __m256i = _mm256_srl_epi16(a, _mm_cvtsi32_si128(bits));
        dot8(a: __m256i, b: __m256i) -> __m256i = _mm256_maddubs_epi16(a, b);
        add64(a: __m256i, b: __m256i) -> __m256i = _mm256_add_epi64(a, b);
        sub32(a: __m256i, b: __m256i) -> __m256i = _mm256_sub_epi32(a, b);
        min32(a: __m256i, b: __m256i) -> __m256i = _mm256_min_epu32(a, b);
        mul32(a: __m256i, b: __m256i) -> __m256i = _mm256_mul_epu32(a, b);
        high32(a: __m256i) -> __m256i = _mm256_srli_epi64::<32>(a);
        shr64(a: __m256i, bits: i32) -> __m256i = _mm256_srl_epi64(a, _mm_cvtsi32_si128(bits));
        unzip(pair: [__m256i; 2]) -> [__m256i; 2] = {
            let ([a, b], mask) = (pair, _mm256_set1_epi16(0xff));
            [
                _mm256_packus_epi16(_mm256_and_si256(a, mask), _mm256_and_si256(b, mask)),
                _mm256_packus_epi16(_mm256_srli_epi16::<8>(a), _mm256_srli_epi16::<8>(b)),
            ]
        };
        zip(planes: [__m256i; 2]) -> [__m256i; 2] =
            [_mm256_unpacklo_epi8(planes[0], planes[1]), _mm256_unpackhi_epi8(planes[0], planes[1])];
    }
}

impl Shuffle for Avx2 {
    intrinsics! {
        table(entries: &[u8; 16]) -> __m256i =
            _mm256_broadcastsi128_si256(std::mem::transmute::<[u8; 16], __m128i>(*entries));
        look_up(table: __m256i, indices: __m256i) -> __m256i = _mm256_shuffle_epi8(table, indices);
    }
}

#[derive(Clone, Copy)]
struct Avx512(());

/// Indices that gather the even (0) or odd (1) bytes of two registers, lane by lane.
const fn gather(parity: usize) -> [u8; 64] {
    let mut indices = [0; 64];
    let mut i = 0;
    while i < 64 {
        indices[i] = (i / 16 * 16 + i % 8 * 2 + i % 16 / 8 * 64 + parity) as u8;
        i += 1;
    }
    indices
}

impl Simd for Avx512 {
    type V = __m512i;
    const BYTES: usize = 64;

    #[inline(always)]
    unsafe fn load(self, ptr: *const u8, len: usize) -> __m512i {
        // SAFETY: the caller vouches for `min(len, 64)` bytes, and masked bytes are not touched.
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
    unsafe fn store(self, ptr: *mut u8, len: usize, v: __m512i) {
        // SAFETY: as for `load`.
        unsafe {
            match len {
                64.. => _mm512_storeu_si512(ptr.cast(), v),
                32 => _mm256_storeu_si256(ptr.cast(), _mm512_castsi512_si256(v)),
                16 => _mm_storeu_si128(ptr.cast(), _mm512_castsi512_si128(v)),
                _ => _mm512_mask_storeu_epi8(ptr.cast(), (1 << len) - 1, v),
            }
        }
    }

    intrinsics! {
        splat16(x: u16) -> __m512i = _mm512_set1_epi16(x as i16);
        splat64(x: u64) -> __m512i = _mm512_set1_epi64(x as i64);
        xor(a: __m512i, b: __m512i) -> __m512i = _mm512_xor_si512(a, b);
        and(a: __m512i, b: __m512i) -> __m512i = _mm512_and_si512(a, b);
        add16(a: __m512i, b: __m512i) -> __m512i = _mm512_add_epi16(a, b);
        sub16(a: __m512i, b: __m512i) -> __m512i = _mm512_sub_epi16(a, b);
        min16(a: __m512i, b: __m512i) -> __m512i = _mm512_min_epu16(a, b);
        mul16(a: __m512i, b: __m512i) -> __m512i = _mm512_mullo_epi16(a, b);
        mul16_high(a: __m512i, b: __m512i) -> __m512i = _mm512_mulhi_epu16(a, b);
        shl16(a: __m512i, bits: i32) -> __m512i = _mm512_sll_epi16(a, _mm_cvtsi32_si128(bits));
        shr16(a: __m512i, bits: i32) -> __m512i = _mm512_srl_epi16(a, _mm_cvtsi32_si128(bits));
        dot8(a: __m512i, b: __m512i) -> __m512i = _mm512_maddubs_epi16(a, b);
        add64(a: __m512i, b: __m512i) -> __m512i = _mm512_add_epi64(a, b);
        sub32(a: __m512i, b: __m512i) -> __m512i = _mm512_sub_epi32(a, b);
        min32(a: __m512i, b: __m512i) -> __m512i = _mm512_min_epu32(a, b);
        mul32(a: __m512i, b: __m512i) -> __m512i = _mm512_mul_epu32(a, b);
        high32(a: __m512i) -> __m512i = _mm512_srli_epi64::<32>(a);
        shr64(a: __m512i, bits: i32) -> __m512i = _mm512_srl_epi64(a, _mm_cvtsi32_si128(bits));
        unzip(pair: [__m512i; 2]) -> [__m512i; 2] = {
            let [even, odd] = std::mem::transmute::<[[u8; 64]; 2], [__m512i; 2]>(const { [gather(0), gather(1)] });
            [_mm512_permutex2var_epi8(pair[0], even, pair[1]), _mm512_permutex2var_epi8(pair[0], odd, pair[1])]
        };
        zip(planes: [__m512i; 2]) -> [__m512i; 2] =
            [_mm512_unpacklo_epi8(planes[0], planes[1]), _mm512_unpackhi_epi8(planes[0], planes[1])];
    }
}

/// Applies a linear map as an 8 × 8 bit matrix, in one instruction.
#[derive(Clone, Copy)]
struct Gfni(());

macro_rules! gfni {
    ($unit:ident, $vector:ty, $affine:ident) => {
        impl ByteMap<$unit> for Gfni {
            type Stored = u64;
            type Loaded = $vector;

            #[inline(always)]
            fn tables(self, field: &BinaryTables) -> &Tables<u64> {
                field.bit_matrices()
            }

            intrinsics! {
                load(map: &u64) -> $vector = $unit(()).splat64(*map);
                sum(f: $vector, g: $vector) -> $vector = $unit(()).xor(f, g);
                apply(map: $vector, bytes: $vector) -> $vector = $affine::<0>(bytes, map);
            }
        }
    };
}
gfni!(Avx2, __m256i, _mm256_gf2p8affine_epi64_epi8);
gfni!(Avx512, __m512i, _mm512_gf2p8affine_epi64_epi8);
