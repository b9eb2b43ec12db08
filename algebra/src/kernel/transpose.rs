//! Transposition of a block of words.

use super::{Isa, with_isa};
use crate::field::{Elem, Word};

/// Sets `dst[j · strides[0] + i] = src[i · strides[1] + j]` for i < `rows` and j < `columns`.
pub(crate) fn transpose<W: Word>(
    isa: Isa,
    dst: &mut [Elem<W>],
    src: &[Elem<W>],
    (rows, columns): (usize, usize),
    strides: [usize; 2],
) {
    let side = (16 / size_of::<W>()).max(8);
    if cfg!(target_arch = "x86_64")
        && isa != Isa::Portable
        && size_of::<W>() <= 2
        && rows.min(columns) >= side
    {
        // The wider instruction sets have the registers for a whole square. The last squares overlap.
        return with_isa(
            isa,
            #[inline(always)]
            || {
                for j in 0..columns.div_ceil(side) {
                    for i in 0..rows.div_ceil(side) {
                        let (i, j) = ((i * side).min(rows - side), (j * side).min(columns - side));
                        square(
                            &mut dst[j * strides[0] + i..],
                            &src[i * strides[1] + j..],
                            strides,
                        );
                    }
                }
            },
        );
    }
    for start in (0..columns).step_by(side) {
        for first in (0..rows).step_by(side) {
            for j in start..columns.min(start + side) {
                let entries = &mut dst[j * strides[0]..][first..rows.min(first + side)];
                entries
                    .iter_mut()
                    .zip(first..)
                    .for_each(|(entry, i)| *entry = src[i * strides[1] + j]);
            }
        }
    }
}

#[cfg(not(target_arch = "x86_64"))]
fn square<W: Word>(_: &mut [Elem<W>], _: &[Elem<W>], _: [usize; 2]) {}

/// Transposes a square whose rows have 16 bytes, by rounds of perfect shuffles.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn square<W: Word>(dst: &mut [Elem<W>], src: &[Elem<W>], strides: [usize; 2]) {
    use std::arch::x86_64::*;
    let side = 16 / size_of::<W>();

    assert!(
        side >= 8
            && dst.len() >= (side - 1) * strides[0] + side
            && src.len() >= (side - 1) * strides[1] + side
    );
    // SAFETY: SSE2 is part of x86-64, and the assertion covers the last row on each side.
    unsafe {
        let mut rows = [_mm_setzero_si128(); 16];
        for (i, row) in rows.iter_mut().enumerate().take(side) {
            *row = _mm_loadu_si128(src.as_ptr().add(i * strides[1]).cast());
        }
        for _ in 0..side.ilog2() {
            let old = rows;
            for i in 0..side / 2 {
                let (a, b) = (old[i], old[i + side / 2]);
                (rows[2 * i], rows[2 * i + 1]) = match side {
                    16 => (_mm_unpacklo_epi8(a, b), _mm_unpackhi_epi8(a, b)),
                    _ => (_mm_unpacklo_epi16(a, b), _mm_unpackhi_epi16(a, b)),
                };
            }
        }
        for (i, row) in rows.iter().enumerate().take(side) {
            _mm_storeu_si128(dst.as_mut_ptr().add(i * strides[0]).cast(), *row);
        }
    }
}
