//! The loops of the kernels, written once for every family and instruction set.
//!
//! A task's constructor checks the bounds and borrows the slices; its loop then works on bytes,
//! so that one copy of the code serves every word size.

use super::lanes::{Lanes, MOST_TERMS};
use crate::element::{Elem, RowOp, RowOpKind, Shape, Word};
use std::marker::PhantomData;

pub(super) trait Task {
    fn run<L: Lanes>(self, lanes: L);
}

/// Calls `$step` on pieces of at most one vector that make up `$len` bytes. A long run starts with
/// a short piece, after which stores to `$dst` do not straddle cache lines.
macro_rules! for_each_vector {
    ($lanes:ty, $dst:expr, $len:expr, |$at:ident, $size:ident| $step:expr) => {
        let mut $at = 0;
        let mut end = if $len >= 2048 {
            $dst.addr().wrapping_neg() % <$lanes>::BYTES.min(64)
        } else {
            $len
        };
        loop {
            while $at + <$lanes>::BYTES <= end {
                let $size = <$lanes>::BYTES;
                $step;
                $at += <$lanes>::BYTES;
            }
            if $at < end {
                let $size = end - $at;
                $step;
            }
            if end == $len {
                break;
            }
            ($at, end) = (end, $len);
        }
    };
}

#[inline(always)]
fn mul_add<L: Lanes>(lanes: L, addend: L::Vector, factor: L::Factor, v: L::Vector) -> L::Vector {
    lanes.finish(
        lanes.mul_add(lanes.zero(), factor, lanes.operand(v)),
        addend,
    )
}

/// # Safety
/// `dst` must be writable and `src` readable for `len` bytes.
#[inline(always)]
unsafe fn add_multiple<L: Lanes>(
    lanes: L,
    dst: *mut u8,
    constant: u64,
    src: *const u8,
    len: usize,
) {
    let factor = lanes.factor(constant);
    // SAFETY: `at + size` never passes `len`.
    unsafe {
        for_each_vector!(L, dst, len, |at, size| {
            let (d, s) = (lanes.load(dst.add(at), size), lanes.load(src.add(at), size));
            lanes.store(dst.add(at), size, mul_add(lanes, d, factor, s))
        });
    }
}

/// # Safety
/// `ptr` must point to a word that is at least one lane wide.
#[inline(always)]
unsafe fn read_lane<L: Lanes>(ptr: *const u8) -> u64 {
    // SAFETY: on a little-endian machine the lane is the start of the word, and is aligned as it is.
    unsafe {
        match L::LANE {
            1 => ptr.read().into(),
            2 => ptr.cast::<u16>().read().into(),
            _ => ptr.cast::<u64>().read(),
        }
    }
}

/// `dst += constant · src`.
pub(super) struct AddMultiple<'a> {
    dst: *mut u8,
    constant: u64,
    src: *const u8,
    len: usize,
    borrow: PhantomData<&'a mut [u8]>,
}

impl<'a> AddMultiple<'a> {
    #[inline]
    pub(super) fn new<W: Word>(
        dst: &'a mut [Elem<W>],
        constant: Elem<W>,
        src: &'a [Elem<W>],
    ) -> Self {
        let (dst, len) = (dst[..src.len()].as_mut_ptr().cast(), size_of_val(src));
        Self {
            dst,
            constant: constant.bits(),
            src: src.as_ptr().cast(),
            len,
            borrow: PhantomData,
        }
    }
}

impl Task for AddMultiple<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        // SAFETY: both pointers come from borrowed slices of `len` bytes.
        unsafe { add_multiple(lanes, self.dst, self.constant, self.src, self.len) }
    }
}

/// `dst += left · right`, with the columns and the strides of `shape` in bytes.
#[derive(Clone, Copy)]
pub(super) struct Product<'a> {
    dst: *mut u8,
    left: *const u8,
    right: *const u8,
    word: usize,
    shape: Shape,
    borrow: PhantomData<&'a mut [u8]>,
}

impl<'a> Product<'a> {
    #[inline]
    pub(super) fn new<W: Word>(
        dst: &'a mut [Elem<W>],
        left: &'a [Elem<W>],
        right: &'a [Elem<W>],
        mut shape: Shape,
    ) -> Self {
        shape.assert_fits(dst, left, right);
        let word = size_of::<W>();
        shape.columns *= word;
        shape.dst_stride = shape.dst_stride.saturating_mul(word);
        shape.left_stride = shape.left_stride.saturating_mul(word);
        shape.right_stride = shape.right_stride.saturating_mul(word);
        let (dst, left, right) = (
            dst.as_mut_ptr().cast(),
            left.as_ptr().cast(),
            right.as_ptr().cast(),
        );
        Self {
            dst,
            left,
            right,
            word,
            shape,
            borrow: PhantomData,
        }
    }

    /// Adds the terms `from..to` to `R` rows of `C` vectors, each of `size` bytes.
    ///
    /// # Safety
    /// The tile and the terms must lie within the shape.
    #[inline(always)]
    unsafe fn tile<L: Lanes, const R: usize, const C: usize>(
        self,
        lanes: L,
        row: usize,
        column: usize,
        size: usize,
        (from, to): (usize, usize),
    ) {
        let Shape {
            dst_stride,
            left_stride,
            right_stride,
            ..
        } = self.shape;
        let mut sums = [[lanes.zero(); C]; R];
        let mut room = lanes.batch();
        // SAFETY: every offset is within the shape, which `new` has checked against the slices.

        unsafe {
            for k in from..to {
                if !L::BINARY {
                    if room == 0 {
                        for sum in sums.as_flattened_mut() {
                            *sum = lanes.fold(*sum);
                        }
                        room = lanes.batch();
                    }
                    room -= 1;
                }
                let src = self.right.add(k * right_stride + column);
                let mut operands = [lanes.operand(lanes.load(src, size)); C];
                for (c, operand) in operands.iter_mut().enumerate().skip(1) {
                    *operand = lanes.operand(lanes.load(src.add(c * L::BYTES), size));
                }
                for (r, sums) in sums.iter_mut().enumerate() {
                    let entry = self.left.add((row + r) * left_stride + k * self.word);
                    let factor = lanes.factor(read_lane::<L>(entry));
                    for c in 0..C {
                        sums[c] = lanes.mul_add(sums[c], factor, operands[c]);
                    }
                }
            }
            for (r, sums) in sums.iter().enumerate() {
                for (c, &sum) in sums.iter().enumerate() {
                    let dst = self.dst.add((row + r) * dst_stride + column + c * L::BYTES);
                    lanes.store(dst, size, lanes.finish(sum, lanes.load(dst, size)));
                }
            }
        }
    }

    /// Runs tiles of `R` rows down a strip of `C` vectors, and single rows over the rest.
    ///
    /// # Safety
    /// The strip and the terms must lie within the shape.
    #[inline(always)]
    unsafe fn strip<L: Lanes, const R: usize, const C: usize>(
        self,
        lanes: L,
        column: usize,
        size: usize,
        terms: (usize, usize),
    ) {
        let rows = self.shape.rows;
        // SAFETY: the rows stay below `rows`, and the caller vouches for the rest.
        unsafe {
            for group in 0..rows / R {
                self.tile::<L, R, C>(lanes, group * R, column, size, terms);
            }
            for row in rows / R * R..rows {
                self.tile::<L, 1, C>(lanes, row, column, size, terms);
            }
        }
    }
}

impl Task for Product<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let Shape {
            rows,
            inner,
            columns,
            right_stride,
            ..
        } = self.shape;
        // One row reads the right matrix once, so it streams a few of its rows at a time.
        let block = if rows == 1 && right_stride >= 1024 {
            16
        } else {
            MOST_TERMS
        };
        // Four sums at a time fit the registers when each is a single one.
        let wide = size_of::<L::Sum>() == L::BYTES && size_of::<L::Sum>() <= 64 && L::LANE != 2;
        for from in (0..inner).step_by(block) {
            let terms = (from, inner.min(from + block));
            let mut column = 0;
            // SAFETY: each strip ends at or before `columns`, and the terms at or before `inner`.
            unsafe {
                while wide && column + 4 * L::BYTES <= columns {
                    self.strip::<L, 2, 4>(lanes, column, L::BYTES, terms);
                    column += 4 * L::BYTES;
                }
                while column + 2 * L::BYTES <= columns {
                    self.strip::<L, 2, 2>(lanes, column, L::BYTES, terms);
                    column += 2 * L::BYTES;
                }
                while column < columns {
                    self.strip::<L, 4, 1>(lanes, column, L::BYTES.min(columns - column), terms);
                    column += L::BYTES;
                }
            }
        }
    }
}

/// A list of row operations, in characteristic 2.
pub(super) struct Program<'a> {
    data: *mut u8,
    /// The size of a row in bytes, and the number of rows.
    row: usize,
    height: usize,
    /// The first operation, the distance to the next, and their number.
    ops: (*const u8, usize, usize),
    borrow: PhantomData<&'a mut [u8]>,
}

impl<'a> Program<'a> {
    #[inline]
    pub(super) fn new<W: Word>(
        data: &'a mut [Elem<W>],
        width: usize,
        ops: &'a [RowOp<Elem<W>>],
    ) -> Self {
        let (row, height) = (
            width.saturating_mul(size_of::<W>()),
            RowOp::height(data, width),
        );
        Self {
            data: data.as_mut_ptr().cast(),
            row,
            height,
            ops: (ops.as_ptr().cast(), size_of::<RowOp<Elem<W>>>(), ops.len()),
            borrow: PhantomData,
        }
    }
}

impl Task for Program<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        assert!(L::BINARY);
        let mut index = 0;
        // Short operations are mostly overhead, which a constant length removes.
        while index < self.ops.2 {
            index = match (self.op::<L>(index).0.rows as usize).wrapping_mul(self.row) {
                16 => self.run_from(lanes, index, 16),
                32 => self.run_from(lanes, index, 32),
                64 => self.run_from(lanes, index, 64),
                len => self.run_from(lanes, index, len),
            };
        }
    }
}

impl Program<'_> {
    /// An operation, and its factor.
    #[inline(always)]
    fn op<L: Lanes>(&self, index: usize) -> (&RowOp<()>, u64) {
        let (first, stride, count) = self.ops;
        assert!(index < count);
        // SAFETY: the index is within the slice. `RowOp` is `repr(C)`, with its factor last and at the
        // same offset for every word, and the factor's lane is at the start of its word.
        unsafe {
            let op = first.add(index * stride);
            (
                &*op.cast::<RowOp<()>>(),
                read_lane::<L>(op.add(std::mem::offset_of!(RowOp<Elem>, factor))),
            )
        }
    }

    /// Runs operations from `start` on while their rows have `len` bytes. Returns the next index.
    #[inline(always)]
    fn run_from<L: Lanes>(&self, lanes: L, start: usize, len: usize) -> usize {
        let Self {
            data: base,
            row,
            height,
            ..
        } = *self;
        for index in start..self.ops.2 {
            let (op, constant) = self.op::<L>(index);
            op.assert_within(height);
            if op.rows as usize * row != len {
                return index;
            }
            // SAFETY: the assertion keeps both runs of rows within `data`.
            unsafe {
                let (a, b) = (
                    base.add(op.target as usize * row),
                    base.add(op.source as usize * row),
                );
                let factor = lanes.factor(constant);
                match op.kind {
                    RowOpKind::AddMultiple => add_multiple(lanes, a, constant, b, len),
                    RowOpKind::Scale => {
                        for_each_vector!(L, a, len, |at, size| {
                            let u = lanes.load(a.add(at), size);
                            lanes.store(a.add(at), size, mul_add(lanes, lanes.xor(u, u), factor, u))
                        });
                    }
                    RowOpKind::Butterfly => {
                        for_each_vector!(L, a, len, |at, size| {
                            let v = lanes.load(b.add(at), size);
                            let u = mul_add(lanes, lanes.load(a.add(at), size), factor, v);
                            lanes.store(a.add(at), size, u);
                            lanes.store(b.add(at), size, lanes.xor(u, v))
                        });
                    }
                    RowOpKind::InverseButterfly => {
                        for_each_vector!(L, a, len, |at, size| {
                            let u = lanes.load(a.add(at), size);
                            let v = lanes.xor(u, lanes.load(b.add(at), size));
                            lanes.store(b.add(at), size, v);
                            lanes.store(a.add(at), size, mul_add(lanes, u, factor, v))
                        });
                    }
                }
            }
        }
        self.ops.2
    }
}
