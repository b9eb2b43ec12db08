//! Tables of words over GF(q), for searches by Hamming distance.

use super::Gf;
use crate::element::Elem;
use crate::kernel::Planes;
use std::fmt;
use std::ops::Range;

/// Only fields up to this order may store an element as anything but its symbol.
const LARGEST_PACKED_ORDER: u64 = 1 << 16;

/// Words of one length, stored so that another word is quickly compared with them all.
///
/// ```
/// use fftower_algebra::{Field, Gf, WordTable};
///
/// let k = Gf::new(5)?;
/// let word = |entries: [i64; 3]| entries.map(|n| k.integer(n));
///
/// let mut table = WordTable::new(&k, 3);
/// table.push(&word([0, 0, 0]));
/// table.push(&word([1, 2, 4]));
///
/// let mut probe = table.probe();
/// probe.set(&word([1, 2, 3]));
/// assert_eq!(probe.first_closer_than(2, 0..2), Some(1));
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
#[derive(Clone)]
pub struct WordTable {
    planes: Planes,
    length: usize,
    /// Room for the word that is being added.
    packed: Vec<u64>,
}

impl WordTable {
    /// A table with no words yet.
    pub fn new(field: &Gf, length: usize) -> Self {
        Self {
            planes: Planes::new(field.machine, stored_bits(field), length),
            length,
            packed: Vec::new(),
        }
    }

    /// The number of words.
    pub fn len(&self) -> usize {
        self.planes.len()
    }

    /// Whether there is no word.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Appends a word. It panics if the length is not the table's.
    pub fn push(&mut self, word: &[Elem]) {
        assert_eq!(word.len(), self.length, "the word must fit the table");
        self.planes.pack(word, &mut self.packed);
        self.planes.push(&self.packed);
    }

    /// The word 0, ready to be compared with the table.
    pub fn probe(&self) -> Probe<'_> {
        let mut probe = Probe {
            table: self,
            packed: Vec::new(),
        };
        probe.set(&vec![Elem::default(); self.length]);
        probe
    }
}

/// The bits that a stored element may have set.
pub(super) fn stored_bits(field: &Gf) -> Vec<u32> {
    let order = field.order();
    let mask = if order.is_power_of_two() || order > LARGEST_PACKED_ORDER {
        order.next_power_of_two() - 1
    } else {
        field.elements().fold(0, |mask, x| mask | x.bits())
    };
    (0..64).filter(|bit| mask >> bit & 1 == 1).collect()
}

impl fmt::Debug for WordTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} words of length {}", self.len(), self.length)
    }
}

/// A word that is compared with a [`WordTable`], which has an example. Its methods panic if a word
/// has another length than the table's, or a range goes beyond the table.
#[derive(Clone, Debug)]
pub struct Probe<'a> {
    table: &'a WordTable,
    packed: Vec<u64>,
}

impl Probe<'_> {
    /// Takes another word.
    pub fn set(&mut self, word: &[Elem]) {
        assert_eq!(word.len(), self.table.length, "the word must fit the table");
        self.table.planes.pack(word, &mut self.packed);
    }

    /// The number of the first of some words whose distance is below `bound`.
    pub fn first_closer_than(&self, bound: usize, words: Range<usize>) -> Option<usize> {
        assert!(words.end <= self.table.len(), "the table has fewer words");
        let bound = bound.min(self.table.length + 1) as u64;
        self.table.planes.first_below(&self.packed, words, bound)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{FiniteField, Isa, Rng};
    use itertools::iproduct;

    #[test]
    fn distances_are_those_of_a_plain_comparison() {
        let orders = [2, 3, 9, 16, 25, 243, 65537, 3u64.pow(11), (1 << 61) - 1];
        for (order, length, &isa) in iproduct!(orders, [0, 5, 64, 130], Isa::available()) {
            let k = Gf::new(order).unwrap().with_isa(isa).unwrap();
            let mut rng = Rng::new(order);
            let word = k.random_vector(length, &mut rng);

            let mut table = WordTable::new(&k, length);
            let mut distances = Vec::new();
            for changes in (0..75).rev() {
                let mut other = word.clone();
                for position in rng.choose(changes, length) {
                    other[position] = k.random(&mut rng);
                }
                table.push(&other);
                distances.push(word.iter().zip(&other).filter(|(a, b)| a != b).count());
            }

            let mut probe = table.probe();
            probe.set(&word);
            for distance in 0..=length {
                let first = (3..70).find(|&i| distances[i] < distance);
                assert_eq!(probe.first_closer_than(distance, 3..70), first);
            }
        }
    }
}
