//! The loops of a matrix product on planes of digits.
//!
//! From the outside in, they are over:
//!
//! 1. *blocks* of terms and *panels* of columns, whose part of `right` is split into planes once;
//! 2. the rows of the result, whose entries of `left` become matrices;
//! 3. *tiles* of a few registers;
//! 4. the pairs of digits of the result, whose two sums stay in registers;
//! 5. the planes and the terms of the block.

use super::Layout;
use super::matrices::{BLOCK_BYTES, Line, Matrices};
use super::planes::{PANEL, Planes, Windows};
use crate::element::{Elem, Shape, Word};
use crate::kernel::simd::Simd;
use std::ops::Range;

/// The terms of a block times its planes. A panel of them fills the first cache.
const ROWS_IN_A_BLOCK: usize = 128;

const CACHE_LINE_BYTES: usize = 64;

/// The memory of a product, which a thread keeps for the next one.
#[derive(Default)]
pub(super) struct Buffers {
    right: Vec<u16>,
    addend: Vec<u16>,
    windows: Vec<Windows>,
    matrices: Vec<Line>,
}

/// `dst += left · right`, for a shape that is not empty.
pub(super) struct Product<'a, W> {
    pub(super) layout: Layout,
    pub(super) matrices: &'a Matrices,
    pub(super) dst: &'a mut [Elem<W>],
    pub(super) left: &'a [Elem<W>],
    pub(super) right: &'a [Elem<W>],
    pub(super) shape: Shape,
}

/// What a panel of one row of the result is computed from.
struct Terms<'a> {
    layout: Layout,
    count: usize,
    /// The matrix of each term.
    matrices: &'a [u8],
    matrix_bytes: usize,
    right: &'a Planes<'a>,
    /// The lanes from one term to the next, within a plane of `right`.
    term_stride: usize,
    addend: &'a Planes<'a>,
}

impl<W: Word> Product<'_, W> {
    #[inline(always)]
    pub(super) fn run<S: Simd>(self, simd: S, buffers: &mut Buffers) {
        let Self { layout, shape, .. } = self;
        let lines = self.matrices.lines;
        let block = shape.inner.min(ROWS_IN_A_BLOCK / layout.pairs);

        let windows = at_least(&mut buffers.windows, layout.windows, [0; PANEL]);
        let matrices = at_least(&mut buffers.matrices, block * lines, [0; 64]);
        let mut right = planes_in(&mut buffers.right, layout, (block + 1) * PANEL);
        let mut addend = planes_in(&mut buffers.addend, layout, PANEL);

        for terms in pieces(shape.inner, block) {
            // A single row keeps its matrices from one panel to the next.
            let mut row_of_matrices = None;

            for columns in pieces(shape.columns, PANEL) {
                let term_stride = self.split_right(simd, &terms, &columns, windows, &mut right);

                for row in 0..shape.rows {
                    if row_of_matrices.replace(row) != Some(row) {
                        let constants = &self.left[row * shape.left_stride..][terms.clone()];
                        for (i, constant) in constants.iter().enumerate() {
                            let matrix = &mut matrices[i * lines..][..lines];
                            self.matrices.write(constant.bits(), matrix);
                        }
                    }

                    let panel = &mut self.dst[row * shape.dst_stride..][columns.clone()];
                    layout.split(simd, panel, windows, &mut addend, 0);
                    let sum = Terms {
                        layout,
                        count: terms.len(),
                        matrices: matrices.as_flattened(),
                        matrix_bytes: lines * size_of::<Line>(),
                        right: &right,
                        term_stride,
                        addend: &addend,
                    };
                    sum.write_panel(simd, panel.len(), windows);
                    layout.join_windows(windows, panel);
                }
            }
        }
    }

    /// Splits a block of `right`, and returns the distance between its rows in the planes.
    ///
    /// Rows that are close together, or overlap as in a product of polynomials, are split as one.
    #[inline(always)]
    fn split_right<S: Simd>(
        &self,
        simd: S,
        terms: &Range<usize>,
        columns: &Range<usize>,
        windows: &mut [Windows],
        planes: &mut Planes,
    ) -> usize {
        let stride = self.shape.right_stride;
        let block = &self.right[terms.start * stride + columns.start..];
        let padded_columns = columns.len().next_multiple_of(S::BYTES / 2);

        let (runs, run_len) = if stride <= padded_columns {
            (1, (terms.len() - 1) * stride + columns.len())
        } else {
            (terms.len(), columns.len())
        };
        for i in 0..runs {
            let run = &block[i * stride..][..run_len];
            self.layout
                .split(simd, run, windows, planes, i * padded_columns);
        }
        stride.min(padded_columns)
    }
}

impl Terms<'_> {
    /// Writes the windows of the first `columns` results.
    #[inline(always)]
    fn write_panel<S: Simd>(&self, simd: S, columns: usize, windows: &mut [Windows]) {
        let lanes = S::BYTES / 2;
        let mut column = 0;
        while column + 2 * lanes < columns {
            self.write_tile::<S, 4>(simd, column, windows);
            column += 4 * lanes;
        }
        if column + lanes < columns {
            self.write_tile::<S, 2>(simd, column, windows);
        } else if column < columns {
            self.write_tile::<S, 1>(simd, column, windows);
        }
    }

    /// Writes the windows of `C` registers of results, by Horner's rule on their pairs of digits.
    #[inline(always)]
    fn write_tile<S: Simd, const C: usize>(&self, simd: S, column: usize, windows: &mut [Windows]) {
        let layout = self.layout;
        let p = layout.p;

        for (w, window) in windows.iter_mut().enumerate() {
            let first_pair = w * layout.pairs_per_window;
            let end_pair = layout.pairs.min(first_pair + layout.pairs_per_window);

            let mut values = [simd.zero(); C];
            for pair in (first_pair..end_pair).rev() {
                let sums = self.sums::<S, C>(simd, pair, column);
                for c in 0..C {
                    // A step is v·p + s - p·⌊s/p⌋, which needs only one product with p.
                    for sum in [sums[c][1], sums[c][0]] {
                        let carried = simd.sub16(values[c], p.quotient(simd, sum));
                        values[c] = simd.add16(p.times(simd, carried), sum);
                    }
                }
            }

            for c in 0..C {
                simd.write16(&mut window[column + c * S::BYTES / 2..], values[c]);
            }
        }
    }

    /// The two digits of a pair of the result, not yet reduced, for `C` registers.
    #[inline(always)]
    fn sums<S: Simd, const C: usize>(
        &self,
        simd: S,
        pair: usize,
        column: usize,
    ) -> [[S::Register; 2]; C] {
        let Layout {
            pairs, capacity, ..
        } = self.layout;
        let lanes = S::BYTES / 2;

        let mut sums = [[simd.zero(); 2]; C];
        let addend = &self.addend.lanes[pair * self.addend.stride + column..][..C * lanes];
        for c in 0..C {
            let digits = simd.read16(&addend[c * lanes..]);
            sums[c] = [simd.and(digits, simd.splat16(0xff)), simd.shr16(digits, 8)];
        }

        // The last term and its last plane reach furthest.
        let last = self.count - 1;
        let blocks = &self.matrices[pair * pairs * BLOCK_BYTES..];
        let blocks = &blocks[..last * self.matrix_bytes + pairs * BLOCK_BYTES];
        let reach = last * self.term_stride + (pairs - 1) * self.right.stride + C * lanes;
        let operands = &self.right.lanes[column..][..reach];

        let mut room = capacity;
        for term in 0..self.count {
            let mut block = blocks.as_ptr().wrapping_add(term * self.matrix_bytes);
            let mut operand = operands.as_ptr().wrapping_add(term * self.term_stride);

            for _ in 0..pairs {
                if room == 0 {
                    for c in 0..C {
                        sums[c][0] = self.layout.p.remainder(simd, sums[c][0]);
                        sums[c][1] = self.layout.p.remainder(simd, sums[c][1]);
                    }
                    room = capacity;
                }
                room -= 1;

                // SAFETY: both slices have been cut to what the last term and plane read.
                unsafe { add_block(simd, &mut sums, block, operand) };
                block = block.wrapping_add(BLOCK_BYTES);
                operand = operand.wrapping_add(self.right.stride);
            }
        }
        sums
    }
}

/// Adds the products of a block of a matrix with `C` registers of a plane.
///
/// # Safety
/// The block and the registers must be readable.
#[inline(always)]
unsafe fn add_block<S: Simd, const C: usize>(
    simd: S,
    sums: &mut [[S::Register; 2]; C],
    block: *const u8,
    operands: *const u16,
) {
    for i in 0..2 {
        // SAFETY: the caller vouches for both rows of the block.
        let row = simd.splat32(unsafe { block.cast::<u32>().add(i).read_unaligned() });
        for c in 0..C {
            // SAFETY: the caller vouches for `C` registers.
            let digits = unsafe { simd.load(operands.cast::<u8>().add(c * S::BYTES), S::BYTES) };
            sums[c][i] = simd.add16(sums[c][i], simd.dot8(digits, row));
        }
    }
}

/// Cuts `0..len` into ranges of at most `size`.
#[inline(always)]
fn pieces(len: usize, size: usize) -> impl Iterator<Item = Range<usize>> {
    (0..len)
        .step_by(size)
        .map(move |start| start..len.min(start + size))
}

/// The first `len` entries of a buffer, which grows if it must.
#[inline]
fn at_least<T: Clone>(buffer: &mut Vec<T>, len: usize, filler: T) -> &mut [T] {
    if buffer.len() < len {
        buffer.resize(len, filler);
    }
    &mut buffer[..len]
}

/// Planes of `stride` lanes, which start on a cache line.
#[inline]
fn planes_in(buffer: &mut Vec<u16>, layout: Layout, stride: usize) -> Planes<'_> {
    let lanes = at_least(buffer, layout.pairs * stride + CACHE_LINE_BYTES, 0);
    let skipped = lanes.as_ptr().addr().wrapping_neg() % CACHE_LINE_BYTES / 2;
    Planes {
        lanes: &mut lanes[skipped..],
        stride,
    }
}
