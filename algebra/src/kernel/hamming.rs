//! The Hamming distances from one word to each word of a table.
//!
//! Words are cut into *limbs* of 64 positions, and a limb is stored as one *plane* for each bit of
//! an element. Two limbs differ wherever one of their planes does, so a distance is a few exclusive
//! ors and a count of bits, in every field. The table interleaves its words, so that a register
//! holds the same plane of several. These are plain loops, which the compiler vectorises.

use super::Machine;
use std::ops::Range;

/// The number of words that are compared together.
const LANES: usize = 32;

/// Equal distances in a row go to different counters, so that none waits for the one before.
pub(crate) const COUNTERS: usize = 4;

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
    /// An empty table for words of this length, whose elements have no bits outside `mask`.
    pub(crate) fn new(machine: Machine, mask: u64, length: usize) -> Self {
        let bits: Vec<u32> = (0..64).filter(|bit| mask >> bit & 1 == 1).collect();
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

    /// Counts each of the first `words` words under its distance from `packed`.
    pub(crate) fn count(&self, packed: &[u64], words: usize, counts: &mut [[u64; COUNTERS]]) {
        self.machine.counting_bits(
            #[inline(always)]
            || {
                for block in 0..words / LANES {
                    let distances = self.distances(block, packed);
                    for lane in 0..LANES {
                        counts[distances[lane] as usize][lane % COUNTERS] += 1;
                    }
                }
            },
        );

        if !words.is_multiple_of(LANES) {
            for &distance in &self.distances(words / LANES, packed)[..words % LANES] {
                counts[distance as usize][0] += 1;
            }
        }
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
            let block = self.first_block_below(packed, blocks.clone(), bound)?;
            let distances = self.distances(block, packed);

            let mut own = words.start.max(block * LANES)..words.end.min((block + 1) * LANES);
            if let Some(index) = own.find(|index| distances[index % LANES] < bound) {
                return Some(index);
            }
            blocks.start = block + 1;
        }
    }

    fn first_block_below(&self, packed: &[u64], blocks: Range<usize>, bound: u64) -> Option<usize> {
        self.machine.counting_bits(
            #[inline(always)]
            || {
                for block in blocks {
                    // A distance below the bound leaves a negative difference.
                    let mut signs = 0;
                    for distance in self.distances(block, packed) {
                        signs |= distance.wrapping_sub(bound);
                    }
                    if signs >> 63 == 1 {
                        return Some(block);
                    }
                }
                None
            },
        )
    }

    #[inline(always)]
    fn distances(&self, block: usize, packed: &[u64]) -> [u64; LANES] {
        let block = &self.blocks[block * self.size..][..self.size];
        let packed = &packed[..self.size];

        let mut distances = [0; LANES];
        let mut differences = [0; LANES];
        let mut planes_left = self.bits.len();
        for (lanes, plane) in block.iter().zip(packed) {
            for lane in 0..LANES {
                differences[lane] |= lanes.0[lane] ^ plane;
            }

            planes_left -= 1;
            if planes_left == 0 {
                for lane in 0..LANES {
                    distances[lane] += u64::from(differences[lane].count_ones());
                }
                differences = [0; LANES];
                planes_left = self.bits.len();
            }
        }
        distances
    }
}
