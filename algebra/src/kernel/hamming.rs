//! The Hamming distances from one word to each word of a table.
//!
//! Words are cut into *limbs* of 64 positions, and a limb is stored as one *plane* for each bit of
//! an element. Two limbs differ wherever one of their planes does, so a distance is a few exclusive
//! ors and a count of bits, in every field. The table interleaves its words, so that a register
//! holds the same plane of several.

use super::Machine;
use super::bit_counts::{AnyBitCounter, BitCounter, with_bit_counter};
use std::ops::Range;

/// The number of words that are compared together.
const LANES: usize = 32;

/// The number of registers that are filled together.
const REGISTERS: usize = 4;

/// One plane of one limb, for each word of a block.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct Lanes([u64; LANES]);

/// Words in planes.
#[derive(Clone)]
pub(crate) struct Planes {
    machine: Machine,
    /// The bits that an element may have set.
    bits: Vec<u32>,
    /// The number of planes in all the limbs of a word.
    size: usize,
    /// By block, then by limb, then by plane.
    blocks: Vec<Lanes>,
    len: usize,
}

impl Planes {
    /// An empty table for words of this length, whose elements have only these bits.
    pub(crate) fn new(machine: Machine, bits: Vec<u32>, length: usize) -> Self {
        Self {
            machine,
            size: bits.len() * length.div_ceil(64),
            bits,
            blocks: Vec::new(),
            len: 0,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// Replaces `packed` by the planes of a word.
    pub(crate) fn pack(&self, word: &[crate::Elem], packed: &mut Vec<u64>) {
        packed.clear();
        self.machine.vectorised(
            #[inline(always)]
            || {
                for limb in word.chunks(64) {
                    for &bit in &self.bits {
                        let mut plane = 0;
                        for (position, element) in limb.iter().enumerate() {
                            plane |= (element.bits() >> bit & 1) << position;
                        }
                        packed.push(plane);
                    }
                }
            },
        );
    }

    pub(crate) fn push(&mut self, packed: &[u64]) {
        let start = self.len / LANES * self.size;
        self.blocks.resize(start + self.size, Lanes([0; LANES]));

        for (lanes, &plane) in self.blocks[start..].iter_mut().zip(packed) {
            lanes.0[self.len % LANES] = plane;
        }
        self.len += 1;
    }

    /// The first of some words whose distance from `packed` is below `bound`.
    pub(crate) fn first_below(
        &self,
        packed: &[u64],
        words: Range<usize>,
        bound: u64,
    ) -> Option<usize> {
        let mut blocks = words.start / LANES..words.end.div_ceil(LANES);
        loop {
            let block = with_bit_counter!(self.machine.bit_counter(), |counter| {
                self.first_block_below(counter, packed, blocks.clone(), bound)
            })?;
            let distances = self.distances(block, packed);

            let mut own = words.start.max(block * LANES)..words.end.min((block + 1) * LANES);
            if let Some(index) = own.find(|index| distances[index % LANES] < bound) {
                return Some(index);
            }
            blocks.start = block + 1;
        }
    }

    fn distances(&self, block: usize, packed: &[u64]) -> [u64; LANES] {
        let mut distances = [0; LANES];
        with_bit_counter!(self.machine.bit_counter(), |counter| {
            self.write_distances(counter, block, packed, &mut distances);
        });
        distances
    }

    #[inline(always)]
    fn first_block_below<C: BitCounter>(
        &self,
        counter: C,
        packed: &[u64],
        blocks: Range<usize>,
        bound: u64,
    ) -> Option<usize> {
        let bounds = counter.splat(bound);
        for block in blocks {
            let mut is_below = false;
            for group in 0..LANES / (REGISTERS * C::LANES) {
                let sums = self.sums(counter, block, group, packed);
                for i in 0..REGISTERS {
                    is_below |= counter.is_any_below(sums[i], bounds);
                }
            }
            if is_below {
                return Some(block);
            }
        }
        None
    }

    #[inline(always)]
    fn write_distances<C: BitCounter>(
        &self,
        counter: C,
        block: usize,
        packed: &[u64],
        distances: &mut [u64; LANES],
    ) {
        for group in 0..LANES / (REGISTERS * C::LANES) {
            let sums = self.sums(counter, block, group, packed);
            for i in 0..REGISTERS {
                counter.write(
                    &mut distances[(group * REGISTERS + i) * C::LANES..],
                    sums[i],
                );
            }
        }
    }

    /// The distances to one group of the words of a block: as many as fill the registers.
    #[inline(always)]
    fn sums<C: BitCounter>(
        &self,
        counter: C,
        block: usize,
        group: usize,
        packed: &[u64],
    ) -> [C::Register; REGISTERS] {
        let block = &self.blocks[block * self.size..][..self.size];
        let packed = &packed[..self.size];
        let zeros = [counter.splat(0); REGISTERS];

        let mut sums = zeros;
        let mut limb = 0;
        while limb < self.size {
            let mut marks = zeros;
            for plane in limb..limb + self.bits.len() {
                let own = counter.splat(packed[plane]);
                for i in 0..REGISTERS {
                    let lanes = &block[plane].0[(group * REGISTERS + i) * C::LANES..];
                    marks[i] = counter.mark_differences(marks[i], counter.read(lanes), own);
                }
            }

            for i in 0..REGISTERS {
                sums[i] = counter.add_count(sums[i], marks[i]);
            }
            limb += self.bits.len();
        }
        sums
    }
}
