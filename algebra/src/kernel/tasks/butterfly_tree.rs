//! Several levels of an additive FFT in one pass over their rows.
//!
//! A butterfly on two runs of rows is followed by one on the halves of each run, and so on. The
//! butterflies of L such levels make a binary tree on 2^L runs. Its nodes are numbered as in a
//! heap: the root is 1, and the children of j are 2j and 2j + 1.
//!
//! Two levels on four runs fit the registers. Four levels are two stages of those, with a small
//! buffer between them, so each row is still loaded from memory and stored only once. The runs
//! themselves would not stay in the cache meanwhile: their distance is a power of two, so they all
//! compete for the same few places in it.

use super::CACHE_LINE_BYTES;
use crate::kernel::lanes::Lanes;
use std::mem::MaybeUninit;

/// So much of each run is in the buffer at a time.
const PIECE_BYTES: usize = 512;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    /// Butterflies, from the root down.
    Forward,
    /// Inverse butterflies, from the leaves up.
    Inverse,
}

/// A tree on `N` runs that follow each other.
#[derive(Clone, Copy)]
pub(super) struct ButterflyTree<const N: usize> {
    pub(super) direction: Direction,
    pub(super) first_run: *mut u8,
    pub(super) run_bytes: usize,
    /// The factor of each node. Entry 0 is not used.
    pub(super) constants: [u64; N],
}

/// Runs at equal distances.
#[derive(Clone, Copy)]
struct Runs {
    first: *mut u8,
    stride: usize,
}

#[repr(align(64))]
struct Buffer([MaybeUninit<u8>; 16 * PIECE_BYTES]);

impl ButterflyTree<4> {
    /// # Safety
    /// Four runs must be readable and writable at `first_run`.
    #[inline(always)]
    pub(super) unsafe fn apply<L: Lanes>(&self, lanes: L) {
        let runs = self.runs_from(0);
        let subtree = self.subtree(lanes, 1);
        // SAFETY: the caller vouches for the runs.
        unsafe { subtree.apply(runs, runs, self.run_bytes) };
    }
}

impl ButterflyTree<16> {
    /// # Safety
    /// Sixteen runs must be readable and writable at `first_run`.
    #[inline(always)]
    pub(super) unsafe fn apply<L: Lanes>(&self, lanes: L) {
        // SAFETY: the caller vouches for the runs, and each short one is a single vector.
        unsafe {
            match self.run_bytes {
                16 if L::HAS_SMALL_SUMS => self.apply_in_registers(lanes, 16),
                32 if L::HAS_SMALL_SUMS && L::BYTES >= 32 => self.apply_in_registers(lanes, 32),
                _ => self.apply_through_a_buffer(lanes),
            }
        }
    }

    /// The shortest runs are common, and would be mostly overhead in a loop.
    ///
    /// # Safety
    /// As for [`Self::apply`], with runs of `size` bytes that fit a vector.
    #[inline(always)]
    unsafe fn apply_in_registers<L: Lanes>(&self, lanes: L, size: usize) {
        // SAFETY: each vector is one of the runs.
        unsafe {
            let mut square = [[lanes.load(self.first_run, size); 4]; 4];
            for i in 0..16 {
                square[i / 4][i % 4] = lanes.load(self.first_run.add(i * size), size);
            }

            if self.direction == Direction::Forward {
                self.transform_columns(lanes, &mut square);
                self.transform_rows(lanes, &mut square);
            } else {
                self.transform_rows(lanes, &mut square);
                self.transform_columns(lanes, &mut square);
            }

            for i in 0..16 {
                lanes.store(self.first_run.add(i * size), size, square[i / 4][i % 4]);
            }
        }
    }

    /// The top two levels, on runs that are written as a square.
    #[inline(always)]
    fn transform_columns<L: Lanes>(&self, lanes: L, square: &mut [[L::Vector; 4]; 4]) {
        let subtree = self.subtree(lanes, 1);
        let [a, b, c, d] = square;
        for j in 0..4 {
            [a[j], b[j], c[j], d[j]] = subtree.transform([a[j], b[j], c[j], d[j]]);
        }
    }

    /// The bottom two levels.
    #[inline(always)]
    fn transform_rows<L: Lanes>(&self, lanes: L, square: &mut [[L::Vector; 4]; 4]) {
        for i in 0..4 {
            square[i] = self.subtree(lanes, 4 + i).transform(square[i]);
        }
    }

    /// # Safety
    /// As for [`Self::apply`].
    #[inline(always)]
    unsafe fn apply_through_a_buffer<L: Lanes>(&self, lanes: L) {
        let mut buffer = Buffer([MaybeUninit::uninit(); _]);
        let buffered = Runs {
            first: buffer.0.as_mut_ptr().cast(),
            stride: PIECE_BYTES,
        };

        // A long run starts with a short piece, after which the vectors are aligned.
        let mut bytes = self.run_bytes;
        if bytes > PIECE_BYTES {
            bytes = PIECE_BYTES - self.first_run.addr() % CACHE_LINE_BYTES;
        }

        let mut offset = 0;
        while bytes > 0 {
            let runs = self.runs_from(offset);
            let is_forward = self.direction == Direction::Forward;

            // SAFETY: a piece lies within each run, for which the caller vouches, and fits its
            // place in the buffer. The second stage reads there only what the first has written.
            unsafe {
                for (from, to, is_top) in
                    [(runs, buffered, is_forward), (buffered, runs, !is_forward)]
                {
                    for i in 0..4 {
                        // The top two levels join runs that are four apart.
                        let [node, first, step] =
                            if is_top { [1, i, 4] } else { [4 + i, 4 * i, 1] };
                        let subtree = self.subtree(lanes, node);
                        subtree.apply(from.some(first, step), to.some(first, step), bytes);
                    }
                }
            }

            offset += bytes;
            bytes = PIECE_BYTES.min(self.run_bytes - offset);
        }
    }
}

impl<const N: usize> ButterflyTree<N> {
    #[inline(always)]
    fn runs_from(&self, offset: usize) -> Runs {
        Runs {
            first: self.first_run.wrapping_add(offset),
            stride: self.run_bytes,
        }
    }

    #[inline(always)]
    fn subtree<L: Lanes>(&self, lanes: L, node: usize) -> Subtree<L> {
        Subtree {
            lanes,
            direction: self.direction,
            parent: lanes.factor(self.constants[node]),
            left: lanes.factor(self.constants[2 * node]),
            right: lanes.factor(self.constants[2 * node + 1]),
        }
    }
}

impl Runs {
    /// The runs with the numbers `first`, `first + step`, ….
    #[inline(always)]
    fn some(self, first: usize, step: usize) -> Self {
        Self {
            first: self.first.wrapping_add(first * self.stride),
            stride: step * self.stride,
        }
    }
}

/// A node and its two children.
#[derive(Clone, Copy)]
struct Subtree<L: Lanes> {
    lanes: L,
    direction: Direction,
    parent: L::Factor,
    left: L::Factor,
    right: L::Factor,
}

impl<L: Lanes> Subtree<L> {
    /// # Safety
    /// Four runs of `bytes` bytes must be readable at `from`, and writable at `to`.
    #[inline(always)]
    unsafe fn apply(self, from: Runs, to: Runs, bytes: usize) {
        // SAFETY: each vector ends within `bytes`, for which the caller vouches.
        unsafe {
            let mut offset = 0;
            while offset + L::BYTES <= bytes {
                self.apply_to_vectors(from, to, offset, L::BYTES);
                offset += L::BYTES;
            }
            if offset < bytes {
                self.apply_to_vectors(from, to, offset, bytes - offset);
            }
        }
    }

    /// # Safety
    /// `size` bytes from `offset` on must be readable in four runs at `from`, and writable at `to`.
    #[inline(always)]
    unsafe fn apply_to_vectors(self, from: Runs, to: Runs, offset: usize, size: usize) {
        let lanes = self.lanes;

        // SAFETY: the caller vouches for each piece.
        unsafe {
            let start = from.first.add(offset);
            let [a, b, c, d] = self.transform([
                lanes.load(start, size),
                lanes.load(start.add(from.stride), size),
                lanes.load(start.add(2 * from.stride), size),
                lanes.load(start.add(3 * from.stride), size),
            ]);

            let start = to.first.add(offset);
            lanes.store(start, size, a);
            lanes.store(start.add(to.stride), size, b);
            lanes.store(start.add(2 * to.stride), size, c);
            lanes.store(start.add(3 * to.stride), size, d);
        }
    }

    #[inline(always)]
    fn transform(self, [mut a, mut b, mut c, mut d]: [L::Vector; 4]) -> [L::Vector; 4] {
        if self.direction == Direction::Forward {
            self.butterfly(self.parent, &mut a, &mut c);
            self.butterfly(self.parent, &mut b, &mut d);
            self.butterfly(self.left, &mut a, &mut b);
            self.butterfly(self.right, &mut c, &mut d);
        } else {
            self.inverse_butterfly(self.left, &mut a, &mut b);
            self.inverse_butterfly(self.right, &mut c, &mut d);
            self.inverse_butterfly(self.parent, &mut a, &mut c);
            self.inverse_butterfly(self.parent, &mut b, &mut d);
        }
        [a, b, c, d]
    }

    #[inline(always)]
    fn butterfly(self, factor: L::Factor, a: &mut L::Vector, b: &mut L::Vector) {
        *a = self.lanes.add_multiple(*a, factor, *b);
        *b = self.lanes.xor(*a, *b);
    }

    #[inline(always)]
    fn inverse_butterfly(self, factor: L::Factor, a: &mut L::Vector, b: &mut L::Vector) {
        *b = self.lanes.xor(*a, *b);
        *a = self.lanes.add_multiple(*a, factor, *b);
    }
}
