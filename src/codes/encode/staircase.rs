//! From a message, in rising pole order, to an array of coefficients and back.

use fftower_algebra::{Elem, Word};
use itertools::Itertools;
use std::ops::Range;

/// The monomials x^n·m of the messages. In the array, x^n·m stands in row n and in m's column.
#[derive(Clone, Debug)]
pub(super) struct Staircase {
    /// By pole order modulo that of x: the column of m, and the levels at which x^n·m occurs. The
    /// level of a monomial is its pole order divided by that of x.
    slots: Vec<(usize, Range<i64>)>,
    /// For each column, the number of its rows.
    counts: Vec<usize>,
    /// [`Self::indices`] for a short message, and empty for a long one.
    table: Vec<usize>,
}

/// Up to this length, finding the stretches costs more than a table of indices.
const TABLE_UP_TO: usize = 1 << 15;

impl Staircase {
    /// `orders` and `counts` give, for each column, the pole order of m and the number of powers of x.
    pub(super) fn new(orders: &[i64], counts: Vec<usize>) -> Self {
        let step = orders.len() as i64;
        let levels =
            |j: usize| orders[j].div_euclid(step)..orders[j].div_euclid(step) + counts[j] as i64;
        let slots = (0..orders.len())
            .sorted_by_key(|&j| orders[j].rem_euclid(step))
            .filter(|&j| counts[j] > 0)
            .map(|j| (j, levels(j)))
            .collect();
        let staircase = Self {
            slots,
            counts,
            table: Vec::new(),
        };
        if staircase.len() > TABLE_UP_TO {
            staircase
        } else {
            Self {
                table: staircase.indices(),
                ..staircase
            }
        }
    }

    fn len(&self) -> usize {
        self.counts.iter().sum()
    }

    /// The number of rows of the array.
    pub(super) fn rows(&self) -> usize {
        self.counts.iter().copied().max().unwrap_or(0)
    }

    /// Calls `visit` for each stretch of levels in which the same columns occur, with the range of
    /// levels and each column's index in the array at the first of them.
    fn stretches(&self, mut visit: impl FnMut(usize, &[usize])) {
        let breaks = self
            .slots
            .iter()
            .flat_map(|(_, levels)| [levels.start, levels.end])
            .sorted_unstable()
            .dedup();
        let mut indices = Vec::with_capacity(self.slots.len());
        for (from, to) in breaks.tuple_windows() {
            indices.clear();
            let present = self
                .slots
                .iter()
                .filter(|(_, levels)| levels.contains(&from));
            indices.extend(present.map(|(column, levels)| {
                (from - levels.start) as usize * self.counts.len() + column
            }));
            if !indices.is_empty() {
                visit((to - from) as usize, &indices);
            }
        }
    }

    /// Calls `visit` for each run of the message, with a range of the array and the run's indices in it.
    fn runs(&self, mut visit: impl FnMut(Range<usize>, &[usize])) {
        let width = self.counts.len();
        if !self.table.is_empty() {
            return visit(0..self.rows() * width, &self.table);
        }
        self.stretches(|levels, indices| {
            let span = indices.iter().max().map_or(0, |last| last + 1);
            (0..levels).for_each(|level| visit(level * width..level * width + span, indices));
        });
    }

    /// The array of a message, with room for `capacity` entries.
    pub(super) fn scatter<W: Word>(
        &self,
        mut message: &[Elem<W>],
        capacity: usize,
    ) -> Vec<Elem<W>> {
        let len = self.rows() * self.counts.len();
        let mut array = Vec::with_capacity(capacity.max(len));
        self.runs(|range, indices| {
            // Rows that were cleared just now are still in the cache.
            if array.len() < range.end {
                array.resize(len.min(range.end + 4096), Elem::default());
            }
            let (rows, symbols) = (
                &mut array[range],
                message.split_off(..indices.len()).unwrap_or_default(),
            );
            indices
                .iter()
                .zip(symbols)
                .for_each(|(&index, &symbol)| rows[index] = symbol);
        });
        array.resize(len, Elem::default());
        array
    }

    /// Reads the message from an array of at least [`Self::rows`] rows.
    pub(super) fn gather<W: Word>(&self, array: &[Elem<W>]) -> Vec<Elem<W>> {
        let mut message = Vec::with_capacity(self.len());
        self.runs(|range, indices| {
            let rows = &array[range];
            message.extend(indices.iter().map(|&index| rows[index]));
        });
        message
    }

    /// The index in the array of each symbol of the message.
    pub(super) fn indices(&self) -> Vec<usize> {
        let mut all = Vec::new();
        self.stretches(|levels, indices| {
            all.extend((0..levels).flat_map(|level| {
                indices
                    .iter()
                    .map(move |index| index + level * self.counts.len())
            }))
        });
        all
    }
}
