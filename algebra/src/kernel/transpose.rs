//! Transposition of a matrix of words.
//!
//! The matrix is cut into small squares, so that the rows which a square reads and writes stay in
//! the cache. On x86-64, a square of bytes or of 16-bit words is transposed within registers.

use super::Machine;
use crate::element::{Elem, Transposition, Word};

/// Writes the transpose of `src` into `dst`.
pub(crate) fn transpose<W: Word>(
    machine: Machine,
    dst: &mut [Elem<W>],
    src: &[Elem<W>],
    shape: Transposition,
) {
    if shape.is_empty() {
        return;
    }

    #[cfg(target_arch = "x86_64")]
    if const { size_of::<W>() <= 2 }
        && machine.vector_unit().is_some()
        && shape.rows.min(shape.columns) >= side::<W>()
    {
        return sse2::transpose(machine, dst, src, shape);
    }

    let _ = machine;
    entry_by_entry(dst, src, shape);
}

/// The side of a square: as many words as fill 16 bytes, and at least 8.
const fn side<W>() -> usize {
    if size_of::<W>() == 1 { 16 } else { 8 }
}

fn entry_by_entry<W: Word>(dst: &mut [Elem<W>], src: &[Elem<W>], shape: Transposition) {
    shape.assert_fits(dst, src);

    let side = side::<W>();
    for left in (0..shape.columns).step_by(side) {
        let right = shape.columns.min(left + side);
        for top in (0..shape.rows).step_by(side) {
            let bottom = shape.rows.min(top + side);
            for j in left..right {
                let dst_row = &mut dst[j * shape.dst_stride..][top..bottom];
                for (entry, i) in dst_row.iter_mut().zip(top..) {
                    *entry = src[i * shape.src_stride + j];
                }
            }
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod sse2 {
    use super::{Elem, Machine, Transposition, Word, side};
    use std::arch::x86_64::*;

    /// Transposes a matrix of at least one square. Where the side does not divide a dimension, the
    /// last square overlaps the one before it.
    pub(super) fn transpose<W: Word>(
        machine: Machine,
        dst: &mut [Elem<W>],
        src: &[Elem<W>],
        shape: Transposition,
    ) {
        let side = side::<W>();
        assert!(side * size_of::<W>() == size_of::<__m128i>());
        assert!(shape.rows >= side && shape.columns >= side);
        shape.assert_fits(dst, src);

        let dst = dst.as_mut_ptr();
        let src = src.as_ptr();
        // The instructions are those of SSE2, but the wider sets have more registers for them.
        machine.vectorised(
            #[inline(always)]
            move || {
                for j in 0..shape.columns.div_ceil(side) {
                    let left = (j * side).min(shape.columns - side);
                    for i in 0..shape.rows.div_ceil(side) {
                        let top = (i * side).min(shape.rows - side);
                        // SAFETY: the square lies within the matrix, which fits both slices, and a
                        // row of it has 16 bytes. The assertions above have checked all three.
                        unsafe {
                            let dst = dst.add(left * shape.dst_stride + top);
                            let src = src.add(top * shape.src_stride + left);
                            transpose_square(dst, src, shape);
                        }
                    }
                }
            },
        );
    }

    /// Transposes one square by perfect shuffles.
    ///
    /// A round interleaves row i with row i + side/2. Write an entry's position as the bits of its
    /// row followed by those of its column: a round rotates them by one place, so log₂(side) rounds
    /// exchange the row and the column.
    ///
    /// # Safety
    /// `side` rows of 16 bytes, at the strides of `shape`, must be writable at `dst` and readable
    /// at `src`.
    #[inline(always)]
    unsafe fn transpose_square<W: Word>(
        dst: *mut Elem<W>,
        src: *const Elem<W>,
        shape: Transposition,
    ) {
        let side = side::<W>();

        // SAFETY: every x86-64 machine has SSE2, and the caller vouches for the rows.
        unsafe {
            let mut rows = [_mm_setzero_si128(); 16];
            for (i, row) in rows[..side].iter_mut().enumerate() {
                *row = _mm_loadu_si128(src.add(i * shape.src_stride).cast());
            }

            for _ in 0..side.ilog2() {
                let before = rows;
                for i in 0..side / 2 {
                    let upper = before[i];
                    let lower = before[i + side / 2];
                    if size_of::<W>() == 1 {
                        rows[2 * i] = _mm_unpacklo_epi8(upper, lower);
                        rows[2 * i + 1] = _mm_unpackhi_epi8(upper, lower);
                    } else {
                        rows[2 * i] = _mm_unpacklo_epi16(upper, lower);
                        rows[2 * i + 1] = _mm_unpackhi_epi16(upper, lower);
                    }
                }
            }

            for (i, &row) in rows[..side].iter().enumerate() {
                _mm_storeu_si128(dst.add(i * shape.dst_stride).cast(), row);
            }
        }
    }
}
