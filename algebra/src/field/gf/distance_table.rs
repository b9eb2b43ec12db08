//! Tables of words over GF(q), for counts by Hamming distance.

use super::Gf;
use super::word_table::stored_bits;
use crate::element::Elem;
use crate::kernel::{Slices, Tally};
use std::fmt;

/// Words of one length, stored so that their distances from other words are quickly counted.
///
/// ```
/// use fftower_algebra::{DistanceTable, Field, Gf};
///
/// let k = Gf::new(5)?;
/// let word = |entries: [i64; 3]| entries.map(|n| k.integer(n));
///
/// let mut table = DistanceTable::new(&k, 3, 2);
/// table.push(&word([0, 0, 0]));
/// table.push(&word([1, 2, 4]));
///
/// let mut histogram = table.histogram();
/// histogram.add(&word([1, 2, 3]), 2);
/// assert_eq!(histogram.counts(), [0, 1, 0, 1]);
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
#[derive(Clone)]
pub struct DistanceTable {
    slices: Slices,
    length: usize,
}

impl DistanceTable {
    /// An empty table, laid out for about so many words.
    pub fn new(field: &Gf, length: usize, words: usize) -> Self {
        let slices = Slices::new(field.machine, stored_bits(field), length, words);
        Self { slices, length }
    }

    /// Appends a word. It panics if the length is not the table's.
    pub fn push(&mut self, word: &[Elem]) {
        assert_eq!(word.len(), self.length, "the word must fit the table");
        self.slices.push(word);
    }

    /// One in which nothing is counted yet.
    pub fn histogram(&self) -> Histogram<'_> {
        let tally = self.slices.tally();
        Histogram { table: self, tally }
    }
}

impl fmt::Debug for DistanceTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} words of length {}", self.slices.len(), self.length)
    }
}

/// How often each distance from the words of a [`DistanceTable`] has occurred. That has an example.
#[derive(Clone, Debug)]
pub struct Histogram<'a> {
    table: &'a DistanceTable,
    tally: Tally,
}

impl Histogram<'_> {
    /// Counts the distances of a word from the first `words` of the table. It panics if the table has
    /// fewer, or another length.
    pub fn add(&mut self, word: &[Elem], words: usize) {
        let DistanceTable { slices, length } = self.table;
        assert_eq!(word.len(), *length, "the word must fit the table");
        assert!(words <= slices.len(), "the table has fewer words");
        slices.count(word, words, &mut self.tally);
    }

    /// The count for each distance, from 0 to the length.
    pub fn counts(&self) -> Vec<u64> {
        let totals = self.table.slices.totals(&self.tally);
        totals.take(self.table.length + 1).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{FiniteField, Isa, Rng};
    use itertools::iproduct;

    #[test]
    fn counts_are_those_of_a_plain_comparison() {
        let orders = [2, 3, 16, 25, 243, 65537, (1 << 61) - 1];
        let sizes = [(0, 3), (5, 70), (8, 600), (64, 127), (67, 1100), (130, 520)];

        for (order, (length, words), &isa) in iproduct!(orders, sizes, Isa::available()) {
            let k = Gf::new(order).unwrap().with_isa(isa).unwrap();
            let mut rng = Rng::new(order);
            let word = k.random_vector(length, &mut rng);

            // Every distance occurs, and the last two words are not counted.
            let mut table = DistanceTable::new(&k, length, words);
            let mut expected = vec![0; length + 1];
            for index in 0..words {
                let distance = index % (length + 1);
                let mut other = word.clone();
                for position in rng.choose(distance, length) {
                    let symbol = k.symbol(word[position]) + 1 + rng.below(order - 1);
                    other[position] = k.element(symbol % order).unwrap();
                }
                table.push(&other);
                expected[distance] += 2 * u64::from(index + 2 < words);
            }

            let mut histogram = table.histogram();
            histogram.add(&word, words - 2);
            histogram.add(&word, words - 2);
            assert_eq!(histogram.counts(), expected, "GF({order}), {length}, {isa}");
        }
    }
}
