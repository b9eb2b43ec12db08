//! A *tile* is a few blocks of a [pass](super::pass) that have the same map.
//!
//! The kernels work along rows, and are fast only on long ones. So where rows are short, the blocks
//! of a tile are laid side by side in a scratch buffer: its row i is row i of every block. The map
//! is applied once to that wide block, and the results are copied back. Nothing here changes a
//! result.

use super::block_map::BlockMap;
use fftower_algebra::{Elem, Field, Gf, Isa, Matrix, Word};

/// A tile should stay in the first-level cache.
const TILE_BYTES: usize = 1 << 15;

const CACHE_LINE: usize = 64;

/// Rows from this length on are long enough by themselves.
const LONG_ROW_BYTES: usize = 256;

/// From this size on, even a single block is worth copying to the start of a cache line, since
/// vectors that straddle two lines are slow.
const WORTH_ALIGNING_BYTES: usize = 2048;

/// Up to this many products in a tile, plain dot products beat the set-up of a kernel.
const FEW_PRODUCTS: usize = 256;

/// The width of the narrowest vector register.
const VECTOR_BYTES: usize = 16;

/// How many blocks with such rows make a tile.
pub(super) fn blocks_per_tile(rows: usize, row_bytes: usize) -> usize {
    if row_bytes >= LONG_ROW_BYTES {
        return 1;
    }

    let fit_in_cache = TILE_BYTES / (rows * row_bytes);
    let fill_half_a_long_row = LONG_ROW_BYTES / 2 / row_bytes;
    fit_in_cache.max(fill_half_a_long_row).max(1)
}

/// Some blocks of an array.
pub(super) enum Tile<'a, W> {
    /// The whole array, and the numbers of the blocks in rising order. This needs no allocation.
    Listed {
        array: &'a mut [Elem<W>],
        blocks: &'a [usize],
        block_size: usize,
    },
    /// The blocks alone, so that other threads can have the others.
    Separate(Vec<&'a mut [Elem<W>]>),
}

impl<W: Word> Tile<'_, W> {
    /// Applies the map to each block.
    pub(super) fn apply(
        &mut self,
        k: &Gf<W>,
        map: &BlockMap<W>,
        row_length: usize,
        scratch: &mut Vec<Elem<W>>,
    ) {
        let count = self.count();

        if let BlockMap::Dense(matrix) = map
            && row_length == 1
            && matrix.entries().len() * count <= FEW_PRODUCTS
        {
            self.apply_by_dot_products(k, matrix, scratch);
        } else if count == 1 {
            apply_to_one_block(k, map, self.block(0), row_length, scratch);
        } else if row_length == 1 {
            self.apply_transposed(k, map, scratch);
        } else if row_length * size_of::<W>() == VECTOR_BYTES {
            // The shortest rows are common, and copied more quickly if the compiler knows their
            // size.
            self.apply_interleaved(k, map, VECTOR_BYTES / size_of::<W>(), scratch);
        } else {
            self.apply_interleaved(k, map, row_length, scratch);
        }
    }

    fn apply_by_dot_products(
        &mut self,
        k: &Gf<W>,
        matrix: &Matrix<Gf<W>>,
        scratch: &mut Vec<Elem<W>>,
    ) {
        for i in 0..self.count() {
            let block = self.block(i);
            scratch.clear();
            scratch.extend_from_slice(block);

            for (value, row) in block.iter_mut().zip(matrix.iter_rows()) {
                *value = k.dot(row, scratch);
            }
        }
    }

    /// For rows of one entry, laying the blocks side by side is a transposition.
    fn apply_transposed(&mut self, k: &Gf<W>, map: &BlockMap<W>, scratch: &mut Vec<Elem<W>>) {
        let count = self.count();
        let rows = self.block(0).len();

        // A transform is quicker on a few idle columns than on the ragged end of a vector.
        let padded_bytes = match count * size_of::<W>() {
            bytes @ ..CACHE_LINE => bytes.next_power_of_two().max(VECTOR_BYTES),
            bytes => bytes.next_multiple_of(CACHE_LINE),
        };
        let width = match map {
            BlockMap::Transform { .. } if k.isa() != Isa::Portable => padded_bytes / size_of::<W>(),
            _ => count,
        };

        if let Self::Listed { array, blocks, .. } = self {
            let wide = aligned(scratch, rows * width);
            k.rows_to_columns(wide, array, blocks, rows, [width, rows]);
            map.apply(k, wide, width);
            k.columns_to_rows(array, wide, blocks, rows, [rows, width]);
            return;
        }

        let (wide, gathered) = aligned(scratch, 2 * rows * width).split_at_mut(rows * width);
        for i in 0..count {
            copy_row(&mut gathered[i * rows..][..rows], self.block(i));
        }
        k.transpose(wide, gathered, (count, rows), [width, rows]);
        map.apply(k, wide, width);
        k.transpose(gathered, wide, (rows, count), [rows, width]);
        for i in 0..count {
            copy_row(self.block(i), &gathered[i * rows..][..rows]);
        }
    }

    #[inline(always)]
    fn apply_interleaved(
        &mut self,
        k: &Gf<W>,
        map: &BlockMap<W>,
        row_length: usize,
        scratch: &mut Vec<Elem<W>>,
    ) {
        let count = self.count();
        let width = count * row_length;
        let wide = aligned(scratch, count * self.block(0).len());

        for i in 0..count {
            for (row, entries) in self.block(i).chunks_exact(row_length).enumerate() {
                copy_row(
                    &mut wide[row * width + i * row_length..][..row_length],
                    entries,
                );
            }
        }

        map.apply(k, wide, width);

        for i in 0..count {
            for (row, entries) in self.block(i).chunks_exact_mut(row_length).enumerate() {
                copy_row(entries, &wide[row * width + i * row_length..][..row_length]);
            }
        }
    }

    fn count(&self) -> usize {
        match self {
            Self::Listed { blocks, .. } => blocks.len(),
            Self::Separate(blocks) => blocks.len(),
        }
    }

    #[inline(always)]
    fn block(&mut self, i: usize) -> &mut [Elem<W>] {
        match self {
            Self::Listed {
                array,
                blocks,
                block_size,
            } => &mut array[blocks[i] * *block_size..][..*block_size],
            Self::Separate(blocks) => blocks[i],
        }
    }
}

fn apply_to_one_block<W: Word>(
    k: &Gf<W>,
    map: &BlockMap<W>,
    block: &mut [Elem<W>],
    row_length: usize,
    scratch: &mut Vec<Elem<W>>,
) {
    let has_long_rows = row_length * size_of::<W>() >= CACHE_LINE;
    if !has_long_rows || !(WORTH_ALIGNING_BYTES..=TILE_BYTES).contains(&size_of_val(block)) {
        return map.apply(k, block, row_length);
    }

    let copy = aligned(scratch, block.len());
    copy.copy_from_slice(block);
    map.apply(k, copy, row_length);
    block.copy_from_slice(copy);
}

/// A part of the scratch buffer that starts at a cache line. It holds whatever was there before.
fn aligned<W: Word>(scratch: &mut Vec<Elem<W>>, length: usize) -> &mut [Elem<W>] {
    if scratch.len() < length + CACHE_LINE {
        scratch.resize(length + CACHE_LINE, Elem::default());
    }

    let skipped = scratch.as_ptr().align_offset(CACHE_LINE).min(CACHE_LINE);
    &mut scratch[skipped..][..length]
}

/// Copies a row. A short one goes as two overlapping pieces of fixed size, which needs no call.
#[inline(always)]
fn copy_row<E: Copy>(target: &mut [E], source: &[E]) {
    let piece = VECTOR_BYTES / size_of::<E>();
    if !(piece..=2 * piece).contains(&source.len()) {
        return target.copy_from_slice(source);
    }

    let last = source.len() - piece;
    target[..piece].copy_from_slice(&source[..piece]);
    target[last..][..piece].copy_from_slice(&source[last..][..piece]);
}
