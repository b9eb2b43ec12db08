//! Transposition of a matrix of words.
//!
//! The matrix is cut into small squares, so that the rows which a square reads and writes stay in
//! the cache. On x86-64, a square of bytes or of 16-bit words is transposed within registers.

use super::Machine;
use crate::element::{Elem, RowStarts, Transposition, Word};

/// Writes the transpose of `src` into `dst`.
pub(crate) fn transpose<W: Word>(
    machine: Machine,
    dst: &mut [Elem<W>],
    src: &[Elem<W>],
    shape: Transposition<impl RowStarts, impl RowStarts>,
) {
    if shape.is_empty() {
        return;
    }
    shape.assert_fits(dst, src);

    #[cfg(target_arch = "x86_64")]
    if const { size_of::<W>() <= 2 }
        && machine.vector_unit().is_some()
        && shape.rows.min(shape.columns) >= side::<W>()
    {
        // SAFETY: the matrix fits both slices.
        return unsafe { sse2::transpose(machine, dst, src, shape) };
    }

    let _ = machine;
    entry_by_entry(dst, src, shape);
}

/// The side of a square: as many words as fill 16 bytes, and at least 8.
const fn side<W>() -> usize {
    if size_of::<W>() == 1 { 16 } else { 8 }
}

fn entry_by_entry<W: Word>(
    dst: &mut [Elem<W>],
    src: &[Elem<W>],
    shape: Transposition<impl RowStarts, impl RowStarts>,
) {
    let side = side::<W>();
    for left in (0..shape.columns).step_by(side) {
        let right = shape.columns.min(left + side);
        for top in (0..shape.rows).step_by(side) {
            let bottom = shape.rows.min(top + side);
            for j in left..right {
                let dst_row = &mut dst[shape.dst.start(j)..][top..bottom];
                for (entry, i) in dst_row.iter_mut().zip(top..) {
                    *entry = src[shape.src.start(i) + j];
                }
            }
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod sse2 {
    use super::{Elem, Machine, RowStarts, Transposition, Word, side};
    use std::arch::x86_64::*;
    use std::ops::Range;

    const CACHE_LINE_BYTES: usize = 64;
    const FEW_LEFT_OVER: usize = 2;

    /// Transposes a matrix of at least one square.
    ///
    /// # Safety
    /// The matrix must fit both slices.
    pub(super) unsafe fn transpose<W: Word, D: RowStarts, S: RowStarts>(
        machine: Machine,
        dst: &mut [Elem<W>],
        src: &[Elem<W>],
        shape: Transposition<D, S>,
    ) {
        let side = side::<W>();
        assert!(side * size_of::<W>() == size_of::<__m128i>());
        assert!(shape.rows >= side && shape.columns >= side);

        // A row or two that are left over cost less one entry at a time than a square.
        let in_squares = |len: usize| match len % side {
            rest @ ..=FEW_LEFT_OVER => len - rest,
            _ => len,
        };
        let rows = in_squares(shape.rows);
        let columns = in_squares(shape.columns);

        let dst = dst.as_mut_ptr();
        let src = src.as_ptr();
        // The instructions are those of SSE2, but the wider sets have more registers for them.
        machine.vectorised(
            #[inline(always)]
            // SAFETY: the three parts lie within the matrix, for which the caller vouches. The
            // first has a whole square, whose rows have 16 bytes, as the assertions have checked.
            move || unsafe {
                transpose_squares(
                    dst,
                    src,
                    Transposition {
                        rows,
                        columns,
                        ..shape
                    },
                );
                for i in rows..shape.rows {
                    for j in 0..shape.columns {
                        *dst.add(shape.dst.start(j) + i) = *src.add(shape.src.start(i) + j);
                    }
                }
                for j in columns..shape.columns {
                    for i in 0..rows {
                        *dst.add(shape.dst.start(j) + i) = *src.add(shape.src.start(i) + j);
                    }
                }
            },
        );
    }

    /// Covers a matrix with squares. Where the side does not divide a dimension, the last square
    /// overlaps the one before it.
    ///
    /// # Safety
    /// The matrix must have a whole square, be readable at `src`, and its transpose writable at
    /// `dst`.
    #[inline(always)]
    unsafe fn transpose_squares<W: Word, D: RowStarts, S: RowStarts>(
        dst: *mut Elem<W>,
        src: *const Elem<W>,
        shape: Transposition<D, S>,
    ) {
        let side = side::<W>();
        let corners = |len: usize| (0..len.div_ceil(side)).map(move |i| (i * side).min(len - side));

        // Scattered rows are finished a few at a time, while the next few are fetched.
        // SAFETY: each square lies within the matrix, for which the caller vouches.
        unsafe {
            if S::IS_SCATTERED {
                for top in corners(shape.rows) {
                    prefetch(src, shape.src, top + side..shape.rows, shape.columns);
                    let src_rows = shape.src.starts(top, side);
                    for left in corners(shape.columns) {
                        let dst_rows = shape.dst.starts(left, side);
                        transpose_square(dst.add(top), dst_rows, src.add(left), src_rows);
                    }
                }
            } else {
                for left in corners(shape.columns) {
                    let dst_rows = shape.dst.starts(left, side);
                    for top in corners(shape.rows) {
                        let src_rows = shape.src.starts(top, side);
                        transpose_square(dst.add(top), dst_rows, src.add(left), src_rows);
                    }
                }
            }
        }
    }

    /// Asks for the first of these rows to be brought into the cache, as many as a square has.
    #[inline(always)]
    fn prefetch<W>(matrix: *const Elem<W>, starts: impl RowStarts, rows: Range<usize>, len: usize) {
        let bytes = len * size_of::<W>();
        if bytes < CACHE_LINE_BYTES {
            return;
        }
        for row in rows.take(side::<W>()) {
            let start = matrix.wrapping_add(starts.start(row)).cast::<i8>();
            for byte in (0..bytes).step_by(CACHE_LINE_BYTES) {
                // SAFETY: every x86-64 machine has the instruction, and it takes any address.
                unsafe { _mm_prefetch::<_MM_HINT_T1>(start.wrapping_add(byte)) };
            }
        }
    }

    /// Transposes one square by perfect shuffles.
    ///
    /// A round interleaves row i with row i + side/2. Write an entry's position as the bits of its
    /// row followed by those of its column: a round rotates them by one place, so log₂(side) rounds
    /// exchange the row and the column.
    ///
    /// # Safety
    /// 16 bytes must be writable at `dst` and readable at `src`, from each of `side` starts on.
    #[inline(always)]
    unsafe fn transpose_square<W: Word>(
        dst: *mut Elem<W>,
        dst_rows: impl Fn(usize) -> usize,
        src: *const Elem<W>,
        src_rows: impl Fn(usize) -> usize,
    ) {
        let side = side::<W>();

        // SAFETY: every x86-64 machine has SSE2, and the caller vouches for the rows.
        unsafe {
            let mut rows = [_mm_setzero_si128(); 16];
            for (i, row) in rows[..side].iter_mut().enumerate() {
                *row = _mm_loadu_si128(src.add(src_rows(i)).cast());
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
                _mm_storeu_si128(dst.add(dst_rows(i)).cast(), row);
            }
        }
    }
}
