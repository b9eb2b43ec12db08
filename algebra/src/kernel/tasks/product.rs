//! The schoolbook matrix product, arranged for registers and caches.
//!
//! Row i of the result gains Σ `left[i][k]` · (row k of `right`), a sum of constants times vectors.
//! The loops, from the outside in, are over:
//!
//! 1. *blocks* of terms k, so that the part of `right` in use stays in the cache;
//! 2. *strips* of columns, a few vectors wide;
//! 3. *tiles* of a few rows of the strip, whose sums stay in registers for the whole block;
//! 4. the terms of the block.
//!
//! In a tile of R rows and C vectors, each term loads C operands and R factors for R·C products,
//! and each sum is reduced once for the block.

use super::{Task, read_element};
use crate::element::{Elem, Shape, Word};
use crate::kernel::lanes::{Lanes, MOST_TERMS};
use std::marker::PhantomData;

/// A single row reads each entry of `right` only once, so no cache helps it. If the rows of `right`
/// lie this many bytes apart, it streams through [`STREAMED_TERMS`] of them at a time.
const STREAM_FROM_STRIDE: usize = 1024;
const STREAMED_TERMS: usize = 16;

/// `dst += left · right`.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct Product<'a> {
    dst: *mut u8,
    left: *const u8,
    right: *const u8,
    word_bytes: usize,
    /// The columns and the strides count bytes.
    shape: Shape,
    borrow: PhantomData<&'a mut [u8]>,
}

/// Some columns of the result, and the terms that are being added to them.
#[derive(Clone, Copy)]
struct Strip {
    /// The first byte within a row.
    column: usize,
    /// The bytes in each vector; short of a whole vector only at the end of the rows.
    vector_bytes: usize,
    first_term: usize,
    end_term: usize,
}

impl<'a> Product<'a> {
    /// Panics if the shape is empty, or the slices do not hold it.
    #[inline]
    pub(in crate::kernel) fn new<W: Word>(
        dst: &'a mut [Elem<W>],
        left: &'a [Elem<W>],
        right: &'a [Elem<W>],
        shape: Shape,
    ) -> Self {
        shape.assert_fits(dst, left, right);

        // What lies within a slice cannot overflow. The stride of a matrix with a single row can,
        // but it is only ever multiplied by 0.
        let word_bytes = size_of::<W>();
        let shape_in_bytes = Shape {
            columns: shape.columns * word_bytes,
            dst_stride: shape.dst_stride.wrapping_mul(word_bytes),
            left_stride: shape.left_stride.wrapping_mul(word_bytes),
            right_stride: shape.right_stride.wrapping_mul(word_bytes),
            ..shape
        };

        Self {
            dst: dst.as_mut_ptr().cast(),
            left: left.as_ptr().cast(),
            right: right.as_ptr().cast(),
            word_bytes,
            shape: shape_in_bytes,
            borrow: PhantomData,
        }
    }
}

impl Task for Product<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        assert!(self.word_bytes >= L::LANE_BYTES);

        let shape = self.shape;
        let is_streamed = shape.rows == 1 && shape.right_stride >= STREAM_FROM_STRIDE;
        let block = if is_streamed {
            STREAMED_TERMS
        } else {
            MOST_TERMS
        };

        for first_term in (0..shape.inner).step_by(block) {
            let mut strip = Strip {
                column: 0,
                vector_bytes: L::BYTES,
                first_term,
                end_term: shape.inner.min(first_term + block),
            };

            // SAFETY: each condition keeps its strip within the columns, the terms end at or before
            // `inner`, and the assertion has checked the word.
            unsafe {
                if const { L::HAS_SMALL_SUMS } {
                    while strip.column + 4 * L::BYTES <= shape.columns {
                        self.add_strip::<L, 2, 4>(lanes, strip);
                        strip.column += 4 * L::BYTES;
                    }
                }
                while strip.column + 2 * L::BYTES <= shape.columns {
                    self.add_strip::<L, 2, 2>(lanes, strip);
                    strip.column += 2 * L::BYTES;
                }
                while strip.column < shape.columns {
                    strip.vector_bytes = L::BYTES.min(shape.columns - strip.column);
                    self.add_strip::<L, 4, 1>(lanes, strip);
                    strip.column += L::BYTES;
                }
            }
        }
    }
}

impl Product<'_> {
    /// Runs tiles of `R` rows down a strip of `C` vectors, and single rows over the rest.
    ///
    /// # Safety
    /// The strip and its terms must lie within the shape, and a word must hold a lane.
    #[inline(always)]
    unsafe fn add_strip<L: Lanes, const R: usize, const C: usize>(self, lanes: L, strip: Strip) {
        let rows = self.shape.rows;
        let mut row = 0;

        // SAFETY: each condition keeps its tile within the rows; the caller vouches for the rest.
        unsafe {
            while rows - row >= R {
                let sums = self.tile_sums::<L, R, C>(lanes, strip, row);
                self.add_to_result(lanes, strip, row, sums);
                row += R;
            }
            while row < rows {
                let sums = self.tile_sums::<L, 1, C>(lanes, strip, row);
                self.add_to_result(lanes, strip, row, sums);
                row += 1;
            }
        }
    }

    /// The sums of the strip's terms, for the `R` rows from `first_row` on.
    ///
    /// # Safety
    /// The tile and its terms must lie within the shape, and a word must hold a lane.
    #[inline(always)]
    unsafe fn tile_sums<L: Lanes, const R: usize, const C: usize>(
        self,
        lanes: L,
        strip: Strip,
        first_row: usize,
    ) -> [[L::Sum; C]; R] {
        let mut sums = [[lanes.zero(); C]; R];
        let mut room = lanes.capacity();

        for term in strip.first_term..strip.end_term {
            if const { !L::IS_BINARY } {
                if room == 0 {
                    shrink_all(lanes, &mut sums);
                    room = lanes.capacity();
                }
                room -= 1;
            }

            // SAFETY: the caller vouches for the strip and the term.
            let operands = unsafe { self.operands::<L, C>(lanes, strip, term) };
            for r in 0..R {
                let offset = (first_row + r) * self.shape.left_stride + term * self.word_bytes;
                // SAFETY: this is a word within the shape, which `new` has checked against `left`.
                let constant = unsafe { read_element::<L>(self.left.add(offset)) };

                let factor = lanes.factor(constant);
                for c in 0..C {
                    sums[r][c] = lanes.mul_add(sums[r][c], factor, operands[c]);
                }
            }
        }
        sums
    }

    /// The strip's part of one row of `right`.
    ///
    /// # Safety
    /// The strip and the term must lie within the shape.
    #[inline(always)]
    unsafe fn operands<L: Lanes, const C: usize>(
        self,
        lanes: L,
        strip: Strip,
        term: usize,
    ) -> [L::Operand; C] {
        // SAFETY: the vectors lie within the shape, which `new` has checked against `right`.
        unsafe {
            let start = self
                .right
                .add(term * self.shape.right_stride + strip.column);
            let mut operands = [lanes.operand(lanes.load(start, strip.vector_bytes)); C];
            for c in 1..C {
                let vector = lanes.load(start.add(c * L::BYTES), strip.vector_bytes);
                operands[c] = lanes.operand(vector);
            }
            operands
        }
    }

    /// Reduces the sums of a tile, and adds them to the result.
    ///
    /// # Safety
    /// The tile must lie within the shape.
    #[inline(always)]
    unsafe fn add_to_result<L: Lanes, const R: usize, const C: usize>(
        self,
        lanes: L,
        strip: Strip,
        first_row: usize,
        sums: [[L::Sum; C]; R],
    ) {
        for r in 0..R {
            let row_start = (first_row + r) * self.shape.dst_stride + strip.column;
            for c in 0..C {
                // SAFETY: the vector lies within the shape, which `new` has checked against `dst`.
                unsafe {
                    let dst = self.dst.add(row_start + c * L::BYTES);
                    let addend = lanes.load(dst, strip.vector_bytes);
                    lanes.store(dst, strip.vector_bytes, lanes.finish(sums[r][c], addend));
                }
            }
        }
    }
}

/// Makes room in each sum of a tile for more products.
#[inline(always)]
fn shrink_all<L: Lanes, const R: usize, const C: usize>(lanes: L, sums: &mut [[L::Sum; C]; R]) {
    for r in 0..R {
        for c in 0..C {
            sums[r][c] = lanes.shrink(sums[r][c]);
        }
    }
}
