//! How many words of a table lie at each Hamming distance from another word.
//!
//! The table is *bit-sliced*: a register holds one bit of one position, for as many words as it has
//! bits. Their distances are then added up together by a circuit of full adders, one register for
//! each binary digit (Harley and Seal's method). The words at one distance are a conjunction of
//! those digits and their negations, whose bits are counted. So no word is ever handled alone.
//!
//! A register's words cost about b + 2 instructions for each position, where an element has b bits.

use super::Machine;
use super::bit_counts::{AnyBitCounter, BitCounter, Scalar, with_bit_counter};
use crate::Elem;

/// The positions that are added together. Their sum carries once into the higher digits.
const GROUP: usize = 8;

/// The binary digits of a sum below [`GROUP`].
const LOW_DIGITS: usize = 3;

/// The most binary digits of a number of groups.
const HIGH_DIGITS: usize = 32;

/// A table with fewer words would leave most of a vector register empty.
const FEWEST_WORDS_FOR_VECTORS: usize = 128;

/// A line of the cache.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct Line([u64; GROUP]);

/// Words in slices. A *block* is as many words as a register has bits.
#[derive(Clone)]
pub(crate) struct Slices {
    counter: AnyBitCounter,
    /// The 64-bit lanes of a register. A group of registers fills so many lines.
    lanes: usize,
    /// The bits that an element may have set.
    bits: Vec<u32>,
    groups: usize,
    /// By block, then by group, then by bit, then by position in the group.
    lines: Vec<Line>,
    len: usize,
}

/// What comparisons with one table have counted, and room for the next.
#[derive(Clone, Debug)]
pub(crate) struct Tally {
    /// Each bit of the word, repeated 64 times, in the order of a block.
    spread: Vec<[u64; GROUP]>,
    /// For each distance, a register of partial counts.
    counts: Vec<u64>,
}

/// The distances of a block's words, in binary.
struct Digits<R> {
    low: [R; LOW_DIGITS],
    high: [R; HIGH_DIGITS],
    /// A carry into each high digit that waits for a second one, so that one adder takes both.
    waiting: [R; HIGH_DIGITS],
}

impl Slices {
    /// An empty table for about so many words, whose elements have only these bits.
    pub(crate) fn new(machine: Machine, bits: Vec<u32>, length: usize, words: usize) -> Self {
        let counter = if words < FEWEST_WORDS_FOR_VECTORS {
            AnyBitCounter::Scalar(Scalar)
        } else {
            machine.bit_counter()
        };

        Self {
            counter,
            lanes: with_bit_counter!(counter, |own| own.lanes()),
            bits,
            groups: length.div_ceil(GROUP).max(1),
            lines: Vec::new(),
            len: 0,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    fn lines_in_block(&self) -> usize {
        self.groups * self.bits.len() * self.lanes
    }

    pub(crate) fn push(&mut self, word: &[Elem]) {
        let start = self.len / (64 * self.lanes) * self.lines_in_block();
        self.lines
            .resize(start + self.lines_in_block(), Line([0; GROUP]));

        let lane = self.len / 64 % self.lanes;
        let groups = self.lines[start..].chunks_mut(self.bits.len() * self.lanes);
        for (group, elements) in groups.zip(word.chunks(GROUP)) {
            for (lines, &bit) in group.chunks_mut(self.lanes).zip(&self.bits) {
                for (position, element) in elements.iter().enumerate() {
                    let at = position * self.lanes + lane;
                    lines[at / GROUP].0[at % GROUP] |=
                        (element.bits() >> bit & 1) << (self.len % 64);
                }
            }
        }
        self.len += 1;
    }

    pub(crate) fn tally(&self) -> Tally {
        Tally {
            spread: vec![[0; GROUP]; self.groups * self.bits.len()],
            counts: vec![0; (self.groups + 1) * GROUP * self.lanes],
        }
    }

    /// How often each distance has been counted, from 0 up.
    pub(crate) fn totals<'a>(&self, tally: &'a Tally) -> impl Iterator<Item = u64> + use<'a> {
        tally
            .counts
            .chunks(self.lanes)
            .map(|lanes| lanes.iter().sum())
    }

    /// Counts each of the first `words` words under its distance from `word`.
    pub(crate) fn count(&self, word: &[Elem], words: usize, tally: &mut Tally) {
        with_bit_counter!(self.counter, |counter| {
            self.spread(word, &mut tally.spread);

            let zero = counter.splat(0);
            let mut digits = Digits {
                low: [zero; LOW_DIGITS],
                high: [zero; HIGH_DIGITS],
                waiting: [zero; HIGH_DIGITS],
            };
            let words_in_block = 64 * counter.lanes();
            for block in 0..words.div_ceil(words_in_block) {
                let lines = &self.lines[block * self.lines_in_block()..];
                self.add_up(counter, lines, &tally.spread, &mut digits);

                let wanted = lowest_bits(counter, words - block * words_in_block);
                self.count_by_distance(counter, &digits, wanted, &mut tally.counts);
            }
        });
    }

    #[inline(always)]
    fn spread(&self, word: &[Elem], spread: &mut [[u64; GROUP]]) {
        let (whole, rest) = word.as_chunks::<GROUP>();
        let mut last = [Elem::default(); GROUP];
        last[..rest.len()].copy_from_slice(rest);

        let bits = self.bits.len();
        for group in 0..self.groups {
            let elements = whole.get(group).unwrap_or(&last);
            for plane in 0..bits {
                let bit = self.bits[plane];
                let masks = &mut spread[group * bits + plane];
                for i in 0..GROUP {
                    masks[i] = (elements[i].bits() >> bit & 1).wrapping_neg();
                }
            }
        }
    }

    #[inline(always)]
    fn high_digits(&self) -> usize {
        self.groups.ilog2() as usize + 1
    }

    /// Sets `digits` to the distances of a block's words.
    #[inline(always)]
    fn add_up<C: BitCounter>(
        &self,
        counter: C,
        block: &[Line],
        spread: &[[u64; GROUP]],
        digits: &mut Digits<C::Register>,
    ) {
        let zero = counter.splat(0);
        let Digits { high, waiting, .. } = digits;
        for place in 0..self.high_digits() {
            high[place] = zero;
        }
        let [mut ones, mut twos, mut fours] = [zero; LOW_DIGITS];

        let bits = self.bits.len();
        for group in 0..self.groups {
            let lines = &block[group * bits * C::LANES..][..bits * C::LANES];
            let marks = differences(counter, lines, &spread[group * bits..][..bits]);

            let mut carried_fours = [zero; 2];
            for half in 0..2 {
                let first = add(counter, &mut ones, marks[4 * half], marks[4 * half + 1]);
                let second = add(counter, &mut ones, marks[4 * half + 2], marks[4 * half + 3]);
                carried_fours[half] = add(counter, &mut twos, first, second);
            }

            // A carry waits at each place where the number of the groups so far has a 1.
            let mut carry = add(counter, &mut fours, carried_fours[0], carried_fours[1]);
            let free_place = group.trailing_ones() as usize;
            for place in 0..free_place {
                carry = add(counter, &mut high[place], waiting[place], carry);
            }
            waiting[free_place] = carry;
        }

        let mut carry = zero;
        for place in 0..self.high_digits() {
            let is_waiting = self.groups >> place & 1 == 1;
            let last = if is_waiting { waiting[place] } else { zero };
            carry = add(counter, &mut high[place], last, carry);
        }
        digits.low = [ones, twos, fours];
    }

    /// Adds the `wanted` words of a block to the counts of their distances.
    #[inline(always)]
    fn count_by_distance<C: BitCounter>(
        &self,
        counter: C,
        digits: &Digits<C::Register>,
        wanted: C::Register,
        counts: &mut [u64],
    ) {
        // The words by their distance modulo 8.
        let mut by_remainder = [wanted; GROUP];
        for digit in 0..LOW_DIGITS {
            for i in 0..1 << digit {
                let set = counter.and(by_remainder[i], digits.low[digit]);
                by_remainder[i + (1 << digit)] = set;
                by_remainder[i] = counter.xor(by_remainder[i], set);
            }
        }

        for quotient in 0..self.groups + 1 {
            let mut others = counter.splat(0);
            for place in 0..self.high_digits() {
                let own = (quotient as u64 >> place & 1).wrapping_neg();
                others = counter.mark_differences(others, digits.high[place], counter.splat(own));
            }

            // Distances crowd around their mean, so most quotients do not occur.
            let members = counter.xor(others, counter.splat(u64::MAX));
            if counter.is_zero(members) {
                continue;
            }

            let counts = &mut counts[quotient * GROUP * C::LANES..][..GROUP * C::LANES];
            for remainder in 0..GROUP {
                let lanes = &mut counts[remainder * C::LANES..];
                let words = counter.and(members, by_remainder[remainder]);
                let sum = counter.add_count(counter.read(lanes), words);
                counter.write(lanes, sum);
            }
        }
    }
}

/// For each position of a group, the words that differ there from the spread one.
#[inline(always)]
fn differences<C: BitCounter>(
    counter: C,
    lines: &[Line],
    spread: &[[u64; GROUP]],
) -> [C::Register; GROUP] {
    let mut marks = [counter.splat(0); GROUP];
    for plane in 0..spread.len() {
        let lines = &lines[plane * C::LANES..][..C::LANES];
        for position in 0..GROUP {
            let at = position * C::LANES;
            let slice = counter.read(&lines[at / GROUP].0[at % GROUP..]);
            let own = counter.splat(spread[plane][position]);
            marks[position] = counter.mark_differences(marks[position], slice, own);
        }
    }
    marks
}

/// A full adder for each bit: adds a and b to a digit, and returns the carry.
#[inline(always)]
fn add<C: BitCounter>(
    counter: C,
    digit: &mut C::Register,
    a: C::Register,
    b: C::Register,
) -> C::Register {
    let carry = counter.majority(*digit, a, b);
    *digit = counter.parity(*digit, a, b);
    carry
}

/// The register whose first `count` bits are set.
#[inline(always)]
fn lowest_bits<C: BitCounter>(counter: C, count: usize) -> C::Register {
    if count >= 64 * C::LANES {
        return counter.splat(u64::MAX);
    }

    let mut lanes = [0; GROUP];
    lanes[..count / 64].fill(u64::MAX);
    lanes[count / 64] = (1 << (count % 64)) - 1;
    counter.read(&lanes)
}
