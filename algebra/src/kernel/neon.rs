//! The vector unit of AArch64.
//!
//! NEON's types tell the size of their lanes. A register is kept as bytes here; `to16` and `from16`
//! and their like only change its type, and cost nothing.

use super::carryless;
use super::simd::{Shuffle, Simd, buffered_memory, features, intrinsics};
use std::arch::aarch64::*;
use std::arch::aarch64::{
    vreinterpretq_u8_u16 as from16, vreinterpretq_u8_u32 as from32, vreinterpretq_u8_u64 as from64,
    vreinterpretq_u16_u8 as to16, vreinterpretq_u32_u8 as to32, vreinterpretq_u64_u8 as to64,
};

/// The proof of NEON, whose registers have 128 bits.
#[derive(Clone, Copy)]
pub(super) struct Neon(());

features!(Neon = Neon(()), if is_aarch64_feature_detected!("neon"));

type V = uint8x16_t;

impl Simd for Neon {
    type Register = V;
    const BYTES: usize = 16;

    buffered_memory!();

    intrinsics! {
        xor(a: V, b: V) -> V = veorq_u8(a, b);
        and(a: V, b: V) -> V = vandq_u8(a, b);
        or(a: V, b: V) -> V = vorrq_u8(a, b);

        splat16(value: u16) -> V = from16(vdupq_n_u16(value));
        add16(a: V, b: V) -> V = from16(vaddq_u16(to16(a), to16(b)));
        sub16(a: V, b: V) -> V = from16(vsubq_u16(to16(a), to16(b)));
        min16(a: V, b: V) -> V = from16(vminq_u16(to16(a), to16(b)));
        mul16(a: V, b: V) -> V = from16(vmulq_u16(to16(a), to16(b)));
        mul16_high(a: V, b: V) -> V = {
            // Whole products, of which the odd 16-bit lanes are the high halves.
            let first = vmull_u16(vget_low_u16(to16(a)), vget_low_u16(to16(b)));
            let second = vmull_high_u16(to16(a), to16(b));
            from16(vuzp2q_u16(vreinterpretq_u16_u32(first), vreinterpretq_u16_u32(second)))
        };
        shl16(a: V, bits: i32) -> V = from16(vshlq_u16(to16(a), vdupq_n_s16(bits as i16)));
        // A negative count shifts to the right.
        shr16(a: V, bits: i32) -> V = from16(vshlq_u16(to16(a), vdupq_n_s16(-bits as i16)));
        dot8(a: V, b: V) -> V = {
            let first = vmull_u8(vget_low_u8(a), vget_low_u8(b));
            let second = vmull_high_u8(a, b);
            from16(vpaddq_u16(first, second))
        };

        splat32(value: u32) -> V = from32(vdupq_n_u32(value));
        sub32(a: V, b: V) -> V = from32(vsubq_u32(to32(a), to32(b)));
        min32(a: V, b: V) -> V = from32(vminq_u32(to32(a), to32(b)));

        splat64(value: u64) -> V = from64(vdupq_n_u64(value));
        add64(a: V, b: V) -> V = from64(vaddq_u64(to64(a), to64(b)));
        shr64(a: V, bits: i32) -> V = from64(vshlq_u64(to64(a), vdupq_n_s64(-i64::from(bits))));
        mul32(a: V, b: V) -> V = from64(vmull_u32(vmovn_u64(to64(a)), vmovn_u64(to64(b))));
        high32(a: V) -> V = from64(vshrq_n_u64::<32>(to64(a)));
        carryless64(a: V, b: V) -> [V; 2] = {
            let (a, b) = (to64(a), to64(b));
            let even = carryless::product(vgetq_lane_u64::<0>(a), vgetq_lane_u64::<0>(b));
            let odd = carryless::product(vgetq_lane_u64::<1>(a), vgetq_lane_u64::<1>(b));
            [vreinterpretq_u8_p128(even), vreinterpretq_u8_p128(odd)]
        };
        unzip64(products: [V; 2]) -> [V; 2] = {
            let (even, odd) = (to64(products[0]), to64(products[1]));
            [from64(vuzp1q_u64(even, odd)), from64(vuzp2q_u64(even, odd))]
        };

        unzip(pair: [V; 2]) -> [V; 2] = {
            let [a, b] = pair;
            [vuzp1q_u8(a, b), vuzp2q_u8(a, b)]
        };
        zip(bytes: [V; 2]) -> [V; 2] = {
            let [low, high] = bytes;
            [vzip1q_u8(low, high), vzip2q_u8(low, high)]
        };
    }
}

impl Shuffle for Neon {
    intrinsics! {
        table(entries: &[u8; 16]) -> V = std::mem::transmute::<[u8; 16], V>(*entries);
        look_up(table: V, indices: V) -> V = vqtbl1q_u8(table, indices);
    }
}
