//! The middle of a [staircase](super::staircase), filled by two transpositions.
//!
//! In the levels that visit every column, the message is a matrix with a row for each level. The
//! array has the same columns in another order, each moved up by its first level. A transposition
//! makes the columns rows, a row is moved by starting to read it later, and a second transposition
//! makes them columns again. That is several times as fast as moving one symbol at a time.

use super::staircase::Column;
use fftower_algebra::{Elem, Field, Gf, Word};
use std::ops::Range;

/// A transposition works on squares of up to this side.
const LEAST_WIDTH: usize = 16;

/// The middle must have this many rows for each level between the first columns' start and the last
/// one's, since so many levels more are transposed, and the other cells are listed.
const ROWS_PER_SPREAD: usize = 4;

/// The rows are made in pieces of about this many cells, which stay in the cache.
const CELLS_IN_A_PIECE: usize = 1 << 17;

/// No more than one cell in this many may need a place in a list, unless the list is short.
const CELLS_PER_LISTED: usize = 16;
const SHORT_LIST: usize = 1 << 15;

/// How a message fills a staircase that has no empty column.
pub(super) struct Shear {
    width: usize,
    /// The rows of the array whose cells all come from levels that visit every column.
    middle: Range<usize>,
    /// The first symbol of the first such level.
    first_symbol: usize,
    /// The greatest difference between the first levels of two columns.
    spread: usize,
    piece_rows: usize,
    /// For each column of the array, where a piece of it starts in the transposed levels.
    starts: Vec<usize>,
    /// The cells outside the middle.
    others: Vec<Move>,
}

#[derive(Clone, Copy)]
struct Move {
    symbol: u32,
    cell: u32,
}

impl Shear {
    /// `columns` are in the order in which one level visits them. `None` where this would not pay.
    pub(super) fn new(columns: &[Column], width: usize) -> Option<Self> {
        let earliest = columns.iter().map(|column| column.levels.start).min()?;
        let latest = columns.iter().map(|column| column.levels.start).max()?;
        let first_end = columns.iter().map(|column| column.levels.end).min()?;
        let last_end = columns.iter().map(|column| column.levels.end).max()?;

        let spread = (latest - earliest) as usize;
        let middle = spread..usize::try_from(first_end - latest).ok()?;
        let cells = u32::try_from((last_end - earliest) as usize * width).ok()? as usize;
        let is_worthwhile = columns.len() == width
            && width >= LEAST_WIDTH
            && middle.len() >= LEAST_WIDTH.max(ROWS_PER_SPREAD * spread)
            && cells - middle.len() * width <= SHORT_LIST.max(cells / CELLS_PER_LISTED);
        if !is_worthwhile {
            return None;
        }

        let piece_rows = (CELLS_IN_A_PIECE / width)
            .max(ROWS_PER_SPREAD * spread)
            .max(LEAST_WIDTH)
            .min(middle.len());
        let mut shear = Self {
            width,
            middle,
            first_symbol: columns
                .iter()
                .map(|column| (latest - column.levels.start) as usize)
                .sum(),
            spread,
            piece_rows,
            starts: vec![0; width],
            others: Vec::new(),
        };
        for (position, column) in columns.iter().enumerate() {
            let delay = (column.levels.start - earliest) as usize;
            shear.starts[column.number] = position * shear.stride() + delay;
        }

        // Between these levels every cell lies in the middle.
        let inner = latest + spread as i64..first_end - spread as i64;
        let skipped = (inner.end - inner.start) as usize * width;
        let symbol = shear.list_others(columns, earliest..inner.start, 0);
        shear.list_others(columns, inner.end..last_end, symbol + skipped);
        Some(shear)
    }

    /// Lists the cells of these levels that lie outside the middle. Returns the next symbol.
    fn list_others(&mut self, columns: &[Column], levels: Range<i64>, mut symbol: usize) -> usize {
        for level in levels {
            for column in columns
                .iter()
                .filter(|column| column.levels.contains(&level))
            {
                let row = (level - column.levels.start) as usize;
                if !self.middle.contains(&row) {
                    self.others.push(Move {
                        symbol: symbol as u32,
                        cell: (row * self.width + column.number) as u32,
                    });
                }
                symbol += 1;
            }
        }
        symbol
    }

    /// The distance between two transposed columns.
    fn stride(&self) -> usize {
        self.piece_rows + self.spread
    }

    /// Writes the `size` entries of the array into an empty vector.
    pub(super) fn scatter<W: Word>(
        &self,
        k: &Gf<W>,
        message: &[Elem<W>],
        array: &mut Vec<Elem<W>>,
        size: usize,
    ) {
        let width = self.width;
        let mut transposed = vec![k.zero(); width * self.stride()];

        for first_row in self.middle.clone().step_by(self.piece_rows) {
            let rows = self.piece_rows.min(self.middle.end - first_row);
            let levels = &message[self.first_symbol + (first_row - self.middle.start) * width..];
            k.transpose(
                &mut transposed,
                levels,
                (rows + self.spread, width),
                [self.stride(), width],
            );

            array.resize((first_row + rows) * width, k.zero());
            let piece = &mut array[first_row * width..];
            k.rows_to_columns(piece, &transposed, &self.starts, rows, [width, 1]);
        }

        array.resize(size, k.zero());
        let array = array.as_mut_slice();
        for &Move { symbol, cell } in &self.others {
            array[cell as usize] = message[symbol as usize];
        }
    }
}
