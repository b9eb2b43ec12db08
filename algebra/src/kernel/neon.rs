//! NEON.

use super::simd::{Nibbles, Shuffle, Simd, buffered_memory, intrinsics};
use super::{Isa, Kernel, tasks::Task};
use std::arch::aarch64::*;
use std::arch::aarch64::{
    vreinterpretq_u8_u16 as from16, vreinterpretq_u8_u32 as from32, vreinterpretq_u8_u64 as from64,
    vreinterpretq_u16_u8 as to16, vreinterpretq_u32_u8 as to32, vreinterpretq_u64_u8 as to64,
};

#[inline]
pub(super) fn dispatch<T: Task>(isa: Isa, kernel: &Kernel, task: T) {
    assert!(isa == Isa::Neon && isa.is_detected());
    // SAFETY: the assertion has checked for NEON.
    unsafe { neon(kernel, task) }
}

#[target_feature(enable = "neon")]
fn neon<T: Task>(kernel: &Kernel, task: T) {
    kernel.select(Neon(()), Nibbles(Neon(())), task);
}

#[derive(Clone, Copy)]
struct Neon(());

type V = uint8x16_t;

impl Simd for Neon {
    type V = V;
    const BYTES: usize = 16;

    buffered_memory!();
    intrinsics! {
        splat16(x: u16) -> V = from16(vdupq_n_u16(x));
        splat64(x: u64) -> V = from64(vdupq_n_u64(x));
        xor(a: V, b: V) -> V = veorq_u8(a, b);
        and(a: V, b: V) -> V = vandq_u8(a, b);
        add16(a: V, b: V) -> V = from16(vaddq_u16(to16(a), to16(b)));
        sub16(a: V, b: V) -> V = from16(vsubq_u16(to16(a), to16(b)));
        min16(a: V, b: V) -> V = from16(vminq_u16(to16(a), to16(b)));
        mul16(a: V, b: V) -> V = from16(vmulq_u16(to16(a), to16(b)));
        mul16_high(a: V, b: V) -> V = {
            let low = vmull_u16(vget_low_u16(to16(a)), vget_low_u16(to16(b)));
            let high = vmull_high_u16(to16(a), to16(b));
            from16(vuzp2q_u16(vreinterpretq_u16_u32(low), vreinterpretq_u16_u32(high)))
        };
        shl16(a: V, bits: i32) -> V = from16(vshlq_u16(to16(a), vdupq_n_s16(bits as i16)));
        shr16(a: V, bits: i32) -> V = from16(vshlq_u16(to16(a), vdupq_n_s16(-bits as i16)));
        dot8(a: V, b: V) -> V =
            from16(vpaddq_u16(vmull_u8(vget_low_u8(a), vget_low_u8(b)), vmull_high_u8(a, b)));
        add64(a: V, b: V) -> V = from64(vaddq_u64(to64(a), to64(b)));
        sub32(a: V, b: V) -> V = from32(vsubq_u32(to32(a), to32(b)));
        min32(a: V, b: V) -> V = from32(vminq_u32(to32(a), to32(b)));
        mul32(a: V, b: V) -> V = from64(vmull_u32(vmovn_u64(to64(a)), vmovn_u64(to64(b))));
        high32(a: V) -> V = from64(vshrq_n_u64::<32>(to64(a)));
        shr64(a: V, bits: i32) -> V = from64(vshlq_u64(to64(a), vdupq_n_s64(-i64::from(bits))));
        unzip(pair: [V; 2]) -> [V; 2] = [vuzp1q_u8(pair[0], pair[1]), vuzp2q_u8(pair[0], pair[1])];
        zip(planes: [V; 2]) -> [V; 2] = [vzip1q_u8(planes[0], planes[1]), vzip2q_u8(planes[0], planes[1])];
    }
}

impl Shuffle for Neon {
    intrinsics! {
        table(entries: &[u8; 16]) -> V = std::mem::transmute::<[u8; 16], V>(*entries);
        look_up(table: V, indices: V) -> V = vqtbl1q_u8(table, indices);
    }
}
