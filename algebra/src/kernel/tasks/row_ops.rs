//! A list of row operations in characteristic 2: the inner loop of the additive FFT.
//!
//! A whole list runs in one call, since the last levels of a transform are very many operations on
//! a few bytes each. Both halves of a butterfly happen in one pass over its rows. So do two or
//! four levels of butterflies, where the list has them in the order of
//! [`ButterflyNode::all`](crate::element::ButterflyNode::all).

use super::butterfly_tree::{ButterflyTree, Direction};
use super::{Task, for_each_vector, read_element};
use crate::element::{Elem, RowOp, RowOpKind, Word};
use crate::kernel::lanes::Lanes;
use std::marker::PhantomData;
use std::mem::offset_of;

/// Where an operation keeps its factor, whatever the word.
const FACTOR_OFFSET: usize = size_of::<RowOp<()>>();

/// Row operations, and the matrix that they act on.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct RowOps<'a> {
    data: *mut u8,
    row_bytes: usize,
    height: usize,
    word_bytes: usize,
    first_op: *const u8,
    op_bytes: usize,
    op_count: usize,
    borrow: PhantomData<&'a mut [u8]>,
}

impl<'a> RowOps<'a> {
    #[inline]
    pub(in crate::kernel) fn new<W: Word>(
        data: &'a mut [Elem<W>],
        width: usize,
        ops: &'a [RowOp<Elem<W>>],
    ) -> Self {
        const { assert!(offset_of!(RowOp<Elem<W>>, factor) == FACTOR_OFFSET) };

        Self {
            // If this saturates, the height is 0, and it is only ever multiplied by 0.
            row_bytes: width.saturating_mul(size_of::<W>()),
            height: RowOp::height(data, width),
            data: data.as_mut_ptr().cast(),
            word_bytes: size_of::<W>(),
            first_op: ops.as_ptr().cast(),
            op_bytes: size_of::<RowOp<Elem<W>>>(),
            op_count: ops.len(),
            borrow: PhantomData,
        }
    }
}

impl Task for RowOps<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        const { assert!(L::IS_BINARY) };

        let mut index = 0;
        while index < self.op_count {
            // SAFETY: `Self::tree` has checked that the runs lie within the borrowed matrix.
            unsafe {
                if let Some(tree) = self.tree::<L, 16>(index) {
                    tree.apply(lanes);
                    index += 15;
                    continue;
                }
                if let Some(tree) = self.tree::<L, 4>(index) {
                    tree.apply(lanes);
                    index += 3;
                    continue;
                }
            }

            // Short operations are mostly overhead, which a length known to the compiler removes.
            index = match self.step::<L>(index).bytes {
                16 => self.run_while_length_is(lanes, index, 16),
                32 => self.run_while_length_is(lanes, index, 32),
                64 => self.run_while_length_is(lanes, index, 64),
                bytes => self.run_while_length_is(lanes, index, bytes),
            };
        }
    }
}

impl RowOps<'_> {
    /// Runs the operations from `start` on whose runs have `bytes` bytes, up to one that may
    /// start a tree. Returns the next index.
    #[inline(always)]
    fn run_while_length_is<L: Lanes>(self, lanes: L, start: usize, bytes: usize) -> usize {
        for index in start..self.op_count {
            let step = self.step::<L>(index);
            if step.bytes != bytes || (index > start && direction(step.kind).is_some()) {
                return index;
            }
            // SAFETY: `Self::step` has checked that both runs lie within the borrowed matrix.
            unsafe { Step { bytes, ..step }.apply(lanes) };
        }
        self.op_count
    }

    /// The tree that the `N` - 1 operations from `start` on make within the matrix, if they do.
    #[inline(always)]
    fn tree<L: Lanes, const N: usize>(self, start: usize) -> Option<ButterflyTree<N>> {
        let kind = self.op::<L>(start).kind;
        let direction = direction(kind)?;
        if self.op_count - start < N - 1 {
            return None;
        }
        let index_of = |node: usize| match direction {
            Direction::Forward => start + node - 1,
            Direction::Inverse => start + N - 1 - node,
        };

        let root = self.op::<L>(index_of(1));
        let first_row = root.target as usize;
        let run_rows = root.rows as usize / (N / 2);
        let end = first_row as u64 + N as u64 * run_rows as u64;
        if end > (self.height as u64).min(u32::MAX.into()) {
            return None;
        }

        // The loops have constant bounds, and gather the differences with no branch.
        let mut constants = [0; N];
        let mut differences = 0;
        for depth in 0..N.ilog2() {
            let half = (root.rows / (N as u32 / 2)) * (N as u32 >> (depth + 1));
            let mut target = root.target;
            for number in 1 << depth..2 << depth {
                // SAFETY: the list has `N` - 1 operations from `start` on, and reading the first
                // has checked the word.
                let op = unsafe { self.op_unchecked::<L>(index_of(number)) };
                let source = target.wrapping_add(half);
                differences |= (op.kind as u32 ^ kind as u32) | (op.rows ^ half);
                differences |= (op.target ^ target) | (op.source ^ source);

                constants[number] = op.factor;
                target = source.wrapping_add(half);
            }
        }
        if differences != 0 {
            return None;
        }

        Some(ButterflyTree {
            direction,
            first_run: self.data.wrapping_add(first_row * self.row_bytes),
            run_bytes: run_rows * self.row_bytes,
            constants,
        })
    }

    /// Reads an operation, with the bits of its factor.
    #[inline(always)]
    fn op<L: Lanes>(self, index: usize) -> RowOp<u64> {
        assert!(index < self.op_count && self.word_bytes >= L::LANE_BYTES);
        // SAFETY: both conditions have just been checked.
        unsafe { self.op_unchecked::<L>(index) }
    }

    /// # Safety
    /// The index must lie within the list, and a word must hold a lane.
    #[inline(always)]
    unsafe fn op_unchecked<L: Lanes>(self, index: usize) -> RowOp<u64> {
        let start = self.first_op.wrapping_add(index * self.op_bytes);
        // SAFETY: the index is within the borrowed slice of operations. `RowOp` is `repr(C)` with
        // its factor last, so each of them starts with a `RowOp<()>`.
        let op = unsafe { &*start.cast::<RowOp<()>>() };
        // SAFETY: `new` has checked the offset of the factor, and its word holds a lane.
        let factor = unsafe { read_element::<L>(start.add(FACTOR_OFFSET)) };

        RowOp {
            kind: op.kind,
            target: op.target,
            source: op.source,
            rows: op.rows,
            factor,
        }
    }

    /// Reads an operation. Panics unless it lies within the matrix.
    #[inline(always)]
    fn step<L: Lanes>(self, index: usize) -> Step {
        let op = self.op::<L>(index);
        op.assert_within(self.height);
        Step {
            kind: op.kind,
            constant: op.factor,
            target: self.data.wrapping_add(op.target as usize * self.row_bytes),
            source: self.data.wrapping_add(op.source as usize * self.row_bytes),
            bytes: op.rows as usize * self.row_bytes,
        }
    }
}

#[inline(always)]
fn direction(kind: RowOpKind) -> Option<Direction> {
    match kind {
        RowOpKind::Butterfly => Some(Direction::Forward),
        RowOpKind::InverseButterfly => Some(Direction::Inverse),
        RowOpKind::AddMultiple | RowOpKind::Scale => None,
    }
}

/// One operation, with its rows as addresses.
#[derive(Clone, Copy)]
struct Step {
    kind: RowOpKind,
    constant: u64,
    target: *mut u8,
    source: *mut u8,
    bytes: usize,
}

impl Step {
    /// Each kind has a loop of its own, so that no vector waits for a choice.
    ///
    /// # Safety
    /// `bytes` bytes must be readable and writable at `target`, and at `source`.
    #[inline(always)]
    unsafe fn apply<L: Lanes>(self, lanes: L) {
        let factor = lanes.factor(self.constant);

        // SAFETY: `for_each_pair` passes pieces of the runs that the caller vouches for.
        unsafe {
            match self.kind {
                RowOpKind::AddMultiple => self.for_each_pair::<L>(
                    #[inline(always)]
                    |target, source, size| {
                        let a = lanes.load(target, size);
                        let b = lanes.load(source, size);
                        lanes.store(target, size, lanes.add_multiple(a, factor, b));
                    },
                ),
                RowOpKind::Butterfly => self.for_each_pair::<L>(
                    #[inline(always)]
                    |target, source, size| {
                        let b = lanes.load(source, size);
                        let new_a = lanes.add_multiple(lanes.load(target, size), factor, b);
                        lanes.store(target, size, new_a);
                        lanes.store(source, size, lanes.xor(new_a, b));
                    },
                ),
                RowOpKind::InverseButterfly => self.for_each_pair::<L>(
                    #[inline(always)]
                    |target, source, size| {
                        let a = lanes.load(target, size);
                        let new_b = lanes.xor(a, lanes.load(source, size));
                        lanes.store(source, size, new_b);
                        lanes.store(target, size, lanes.add_multiple(a, factor, new_b));
                    },
                ),
                RowOpKind::Scale => self.for_each_pair::<L>(
                    #[inline(always)]
                    |target, _, size| {
                        let a = lanes.load(target, size);
                        let zero = lanes.xor(a, a);
                        lanes.store(target, size, lanes.add_multiple(zero, factor, a));
                    },
                ),
            }
        }
    }

    /// Calls `work(target, source, size)` on each piece of the two runs.
    #[inline(always)]
    fn for_each_pair<L: Lanes>(self, work: impl Fn(*mut u8, *mut u8, usize)) {
        for_each_vector::<L>(
            self.target,
            self.bytes,
            #[inline(always)]
            |offset, size| {
                let target = self.target.wrapping_add(offset);
                let source = self.source.wrapping_add(offset);
                work(target, source, size);
            },
        );
    }
}
