//! From a message, in rising pole order, to an array of coefficients and back.
//!
//! The coefficient of x^n·m stands in row n of the array and in the column of m. A heavier m leaves
//! room for fewer powers of x, so the *cells* that a message fills make a staircase. With the pole
//! orders 3 for x and 4 for y, the symbols 0, …, 6 of a message in L(9·∞) go to these cells:
//!
//! ```text
//!        1   y   y²
//!  1     0   2   5
//!  x     1   4
//!  x²    3
//!  x³    6
//! ```
//!
//! The *level* of a monomial is its pole order divided by that of x, rounded down. The message goes
//! through the levels in turn. Between two levels at which a column starts or ends, each level has
//! the cells of the one before, a row further down. So a long message needs no table of its cells.

use super::shear::Shear;
use fftower_algebra::{Elem, Gf, Word};
use std::ops::Range;

/// Up to this length of a message, a table of its cells is quicker than finding the levels.
const TABLE_UP_TO: usize = 1 << 15;

/// The array is cleared this many cells ahead, so that they are still in the cache when written.
const CLEARED_AHEAD: usize = 4096;

/// The cells of the array that a message fills. A cell is counted row after row.
pub(crate) struct Staircase {
    /// The columns that are not empty, in the order in which one level visits them.
    columns: Vec<Column>,
    width: usize,
    rows: usize,
    message_length: usize,
    /// [`Self::cells`], for a short message.
    table: Option<Vec<usize>>,
    /// A quicker way to most of the cells, if the staircase is tall and wide enough.
    shear: Option<Shear>,
}

pub(super) struct Column {
    pub(super) number: usize,
    /// The levels of its cells, from row 0 down.
    pub(super) levels: Range<i64>,
}

/// Consecutive levels that visit the same columns.
struct Band<'a> {
    levels: usize,
    /// The cells of the first of them.
    cells: &'a [usize],
}

impl Staircase {
    /// The staircase whose columns have these pole orders in row 0, and these numbers of cells.
    pub(crate) fn new(pole_orders: &[i64], heights: Vec<usize>) -> Self {
        let order_of_x = pole_orders.len() as i64;

        let mut columns = Vec::new();
        for (number, &height) in heights.iter().enumerate() {
            let first = pole_orders[number].div_euclid(order_of_x);
            if height > 0 {
                columns.push(Column {
                    number,
                    levels: first..first + height as i64,
                });
            }
        }
        columns.sort_unstable_by_key(|column| pole_orders[column.number].rem_euclid(order_of_x));

        let mut staircase = Self {
            columns,
            width: heights.len(),
            rows: heights.iter().copied().max().unwrap_or(0),
            message_length: heights.iter().sum(),
            table: None,
            shear: None,
        };
        if staircase.message_length <= TABLE_UP_TO {
            staircase.table = Some(staircase.cells());
        }
        staircase.shear = Shear::new(&staircase.columns, staircase.width);
        staircase
    }

    /// The number of rows of the array.
    pub(crate) fn rows(&self) -> usize {
        self.rows
    }

    /// The cell of each symbol of the message.
    pub(super) fn cells(&self) -> Vec<usize> {
        let mut cells = Vec::with_capacity(self.message_length);
        self.for_each_band(&mut |band| {
            for level in 0..band.levels {
                cells.extend(band.cells.iter().map(|cell| cell + level * self.width));
            }
        });
        cells
    }

    /// The array of a message, with room for `capacity` entries.
    pub(crate) fn scatter<W: Word>(&self, message: &[Elem<W>], capacity: usize) -> Vec<Elem<W>> {
        let mut array = Vec::with_capacity(capacity.max(self.rows * self.width));
        self.scatter_by_cells(message, &mut array);
        array
    }

    /// Writes the array of a message into an empty vector.
    pub(crate) fn scatter_into<W: Word>(
        &self,
        k: &Gf<W>,
        message: &[Elem<W>],
        array: &mut Vec<Elem<W>>,
    ) {
        let size = self.rows * self.width;
        array.reserve(size);

        // Only narrow words are transposed in registers.
        match &self.shear {
            Some(shear) if size_of::<W>() <= 2 => shear.scatter(k, message, array, size),
            _ => self.scatter_by_cells(message, array),
        }
    }

    fn scatter_by_cells<W: Word>(&self, message: &[Elem<W>], array: &mut Vec<Elem<W>>) {
        let size = self.rows * self.width;

        let mut unread = message;
        self.for_each_piece(|range, cells| {
            if array.len() < range.end {
                array.resize(size.min(range.end + CLEARED_AHEAD), Elem::default());
            }

            let target = &mut array[range];
            let symbols = unread.split_off(..cells.len()).unwrap_or_default();
            for (&cell, &symbol) in cells.iter().zip(symbols) {
                target[cell] = symbol;
            }
        });

        array.resize(size, Elem::default());
    }

    /// Reads the message from an array of at least [`Self::rows`] rows.
    pub(crate) fn gather<W: Word>(&self, array: &[Elem<W>]) -> Vec<Elem<W>> {
        let mut message = Vec::with_capacity(self.message_length);
        self.for_each_piece(|range, cells| {
            let source = &array[range];
            message.extend(cells.iter().map(|&cell| source[cell]));
        });
        message
    }

    /// Goes through the message in pieces. Each comes as a range of the array, and the cells of its
    /// symbols counted from the start of that range.
    fn for_each_piece(&self, mut visit: impl FnMut(Range<usize>, &[usize])) {
        if let Some(table) = &self.table {
            return visit(0..self.rows * self.width, table);
        }

        self.for_each_band(&mut |band| {
            let span = band.cells.iter().max().map_or(0, |last| last + 1);
            for level in 0..band.levels {
                let start = level * self.width;
                visit(start..start + span, band.cells);
            }
        });
    }

    fn for_each_band(&self, visit: &mut dyn FnMut(Band)) {
        let mut boundaries = Vec::with_capacity(2 * self.columns.len());
        for column in &self.columns {
            boundaries.extend([column.levels.start, column.levels.end]);
        }
        boundaries.sort_unstable();
        boundaries.dedup();

        let mut cells = Vec::with_capacity(self.columns.len());
        for pair in boundaries.windows(2) {
            let first_level = pair[0];

            cells.clear();
            for column in &self.columns {
                if column.levels.contains(&first_level) {
                    let row = (first_level - column.levels.start) as usize;
                    cells.push(row * self.width + column.number);
                }
            }

            if !cells.is_empty() {
                visit(Band {
                    levels: (pair[1] - first_level) as usize,
                    cells: &cells,
                });
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Elem, Staircase};
    use crate::codes::definition::examples::elements;
    use fftower_algebra::{FiniteField, Gf, Rng};

    #[test]
    fn a_message_fills_the_same_cells_with_the_table_and_without() {
        let k = Gf::new(11).unwrap();
        let message: Vec<Elem> = elements(&k, &[1, 2, 3, 4, 5, 6, 7]);
        let array = elements(&k, &[1, 3, 6, 2, 5, 0, 4, 0, 0, 7, 0, 0]);

        let mut staircase = Staircase::new(&[0, 4, 8], vec![4, 2, 1]);
        for table in [staircase.table.take(), None] {
            staircase.table = table;
            assert_eq!(staircase.scatter(&message, 0), array);
            assert_eq!(staircase.gather(&array), message);
        }
    }

    #[test]
    fn transpositions_fill_the_same_cells() {
        let k = Gf::new(4096).unwrap().cast::<u16>().unwrap();

        // Hermitian curves: the pole orders are q for x, and q + 1 for y.
        for (q, bound) in [(16, 2167), (17, 3000), (32, 140_000)] {
            let pole_orders: Vec<i64> = (0..q).map(|j| j * (q + 1)).collect();
            let heights = pole_orders
                .iter()
                .map(|order| ((bound - order) / q + 1) as usize);
            let staircase = Staircase::new(&pole_orders, heights.collect());
            assert!(staircase.shear.is_some());

            let message = k.random_vector(staircase.message_length, &mut Rng::new(1));
            let mut array = Vec::new();
            staircase.scatter_into(&k, &message, &mut array);
            assert!(array == staircase.scatter(&message, 0));
        }
    }
}
