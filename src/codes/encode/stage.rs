//! One variable's part of a transform: the same few linear maps on many blocks of an array.
//!
//! The array is a list of blocks, one per point of the curve below. A block has one row per power
//! of the variable, and `rest` entries in a row for the variables still to come. Blocks with the
//! same map form a class. Where rows are short, a tile of blocks is transposed so that the kernels
//! run across the blocks.

use fftower_algebra::{Elem, Field, Gf, Matrix, Multipoint, Transform, Word};
use rayon::prelude::*;

/// A tile should stay in the first-level cache.
const TILE_BYTES: usize = 1 << 15;
const CACHE_LINE: usize = 64;
/// Rows from this length on are long enough by themselves.
const LONG_ROW_BYTES: usize = 256;
/// Arrays from this size on are shared between threads.
const PARALLEL_BYTES: usize = 1 << 17;

/// What happens to the rows of a block. The results go to its first rows.
#[derive(Clone)]
pub(super) enum Map<W: Word> {
    /// A transform, before which row i is taken from `before[i]` and after which row i is taken
    /// from `after[i]`; an empty list changes nothing.
    Transform {
        transform: Transform<Gf<W>>,
        before: Vec<usize>,
        after: Vec<usize>,
    },
    Dense(Matrix<Gf<W>>),
    Evaluate(Multipoint<Gf<W>>),
    /// Fills the rows beyond the number of points with zeros.
    Interpolate(Multipoint<Gf<W>>),
}

impl<W: Word> Map<W> {
    /// The inverse, for a map whose results are as many as the rows; or interpolation.
    pub(super) fn inverse(&self) -> Option<Self> {
        match self {
            Self::Transform {
                transform, after, ..
            } => {
                let mut before = after.clone();
                after
                    .iter()
                    .enumerate()
                    .for_each(|(i, &row)| before[row] = i);
                Some(Self::Transform {
                    transform: transform.inverse()?,
                    before,
                    after: Vec::new(),
                })
            }
            Self::Dense(matrix) => matrix.inverse().map(Self::Dense),
            Self::Evaluate(points) => Some(Self::Interpolate(points.clone())),
            Self::Interpolate(_) => None,
        }
    }

    pub(super) fn apply(&self, k: &Gf<W>, block: &mut [Elem<W>], width: usize) {
        let rows = |block: &[Elem<W>], count: usize| {
            Matrix::new(k, count, width, block[..count * width].to_vec())
        };
        let permute = |block: &mut [Elem<W>], order: &[usize]| {
            if !order.is_empty() {
                let old = block.to_vec();
                block
                    .chunks_mut(width)
                    .zip(order)
                    .for_each(|(row, &from)| row.copy_from_slice(&old[from * width..][..width]));
            }
        };
        let result = match self {
            Self::Transform {
                transform,
                before,
                after,
            } => {
                permute(block, before);
                transform.apply(block, width);
                return permute(block, after);
            }
            Self::Dense(matrix) => matrix * &rows(block, matrix.columns()),
            Self::Evaluate(points) => points.evaluate(&rows(block, block.len() / width)),
            Self::Interpolate(points) => points.interpolate(&rows(block, points.points().len())),
        };
        let (head, tail) = block.split_at_mut(result.entries().len());
        head.copy_from_slice(result.entries());
        tail.fill(k.zero());
    }
}

#[derive(Clone)]
pub(super) struct Stage<W: Word> {
    field: Gf<W>,
    /// The rows in a block.
    size: usize,
    rest: usize,
    /// Each map with its blocks, in rising order.
    classes: Vec<(Map<W>, Vec<usize>)>,
    /// The number of results in each block, unless all are full.
    lengths: Option<Vec<usize>>,
}

impl<W: Word> Stage<W> {
    /// `blocks` gives for each block the index of its map and its number of results.
    pub(super) fn new(
        field: &Gf<W>,
        size: usize,
        rest: usize,
        maps: Vec<Map<W>>,
        blocks: &[(usize, usize)],
    ) -> Self {
        let mut classes: Vec<_> = maps.into_iter().map(|map| (map, Vec::new())).collect();
        blocks
            .iter()
            .enumerate()
            .for_each(|(block, &(class, _))| classes[class].1.push(block));
        let lengths = blocks
            .iter()
            .any(|&(_, len)| len < size)
            .then(|| blocks.iter().map(|&(_, len)| len).collect());
        Self {
            field: *field,
            size,
            rest,
            classes,
            lengths,
        }
    }

    /// The stage that undoes this one, when run with [`Self::backward`].
    pub(super) fn inverse(&self) -> Option<Self> {
        let classes = self
            .classes
            .iter()
            .map(|(map, blocks)| Some((map.inverse()?, blocks.clone())))
            .collect::<Option<_>>()?;
        Some(Self {
            classes,
            lengths: self.lengths.clone(),
            ..*self
        })
    }

    /// Applies the maps, and closes the gaps that blocks with fewer results leave.
    pub(super) fn forward(&self, array: &mut Vec<Elem<W>>) {
        self.apply(array);
        let mut end = 0;
        for (block, len) in self.lengths.iter().flatten().enumerate() {
            let start = block * self.size * self.rest;
            array.copy_within(start..start + len * self.rest, end);
            end += len * self.rest;
        }
        array.truncate(if self.lengths.is_some() {
            end
        } else {
            array.len()
        });
    }

    /// Opens those gaps again, and applies the maps.
    pub(super) fn backward(&self, array: &mut Vec<Elem<W>>) {
        if let Some(lengths) = &self.lengths {
            let mut end = array.len();
            array.resize(lengths.len() * self.size * self.rest, Elem::default());
            for (block, len) in lengths.iter().enumerate().rev() {
                array.copy_within(end - len * self.rest..end, block * self.size * self.rest);
                end -= len * self.rest;
            }
        }
        self.apply(array);
    }

    fn apply(&self, array: &mut [Elem<W>]) {
        let (block, is_large) = (
            self.size * self.rest,
            size_of_val(array) >= PARALLEL_BYTES && rayon::current_num_threads() > 1,
        );
        let row_bytes = self.rest * size_of::<W>();
        let per_tile = if row_bytes >= LONG_ROW_BYTES {
            1
        } else {
            (TILE_BYTES / (block * size_of::<W>()))
                .max(LONG_ROW_BYTES / 2 / row_bytes)
                .max(1)
        };
        let tiles = self
            .classes
            .iter()
            .flat_map(|(map, members)| members.chunks(per_tile).map(move |tile| (map, tile)));
        if !is_large {
            let mut scratch = Vec::new();
            return tiles.for_each(|(map, tile)| {
                self.apply_to_tile(map, &mut Listed(array, tile, block), &mut scratch)
            });
        }
        let mut blocks: Vec<_> = array.chunks_mut(block).collect();
        let mut take = |tile: &[usize]| {
            tile.iter()
                .map(|&i| std::mem::take(&mut blocks[i]))
                .collect()
        };
        let tiles: Vec<(_, Vec<_>)> = tiles.map(|(map, tile)| (map, take(tile))).collect();
        tiles
            .into_par_iter()
            .for_each_init(Vec::new, |scratch, (map, mut tile)| {
                self.apply_to_tile(map, &mut tile, scratch)
            });
    }

    fn apply_to_tile(
        &self,
        map: &Map<W>,
        tile: &mut impl Tile<Elem<W>>,
        scratch: &mut Vec<Elem<W>>,
    ) {
        let (k, size, rest, count) = (&self.field, self.size, self.rest, tile.count());
        match map {
            Map::Dense(matrix) if rest == 1 && matrix.entries().len() * count <= 256 => {
                for i in 0..count {
                    scratch.clear();
                    scratch.extend_from_slice(tile.block(i));
                    tile.block(i)
                        .iter_mut()
                        .zip(matrix.iter_rows())
                        .for_each(|(value, row)| *value = k.dot(row, scratch));
                }
                return;
            }
            _ if count == 1 && !(2048..=TILE_BYTES).contains(&size_of_val(tile.block(0))) => {
                return map.apply(k, tile.block(0), rest);
            }
            _ => {}
        }
        // A transform is quicker on a few idle columns than on the ragged end of a vector.
        let is_padded = rest == 1
            && count * size_of::<W>() > CACHE_LINE
            && matches!(map, Map::Transform { .. });
        let width = if is_padded {
            count.next_multiple_of(CACHE_LINE / size_of::<W>())
        } else {
            rest * count
        };
        let len = size * width;
        // Vectors that straddle cache lines are slow, which makes even one block worth copying.
        scratch.resize(scratch.len().max(2 * len + CACHE_LINE), k.zero());
        let skip = scratch.as_ptr().align_offset(CACHE_LINE).min(CACHE_LINE);
        let (across, staging) = scratch[skip..][..2 * len].split_at_mut(len);
        if count == 1 {
            across.copy_from_slice(tile.block(0));
            map.apply(k, across, rest);
            return tile.block(0).copy_from_slice(across);
        }
        if rest == 1 {
            let mut apply = |blocks: &mut [Elem<W>]| {
                k.transpose(across, blocks, (count, size), [width, size]);
                map.apply(k, across, width);
                k.transpose(blocks, across, (size, count), [size, width]);
            };
            if let Some(blocks) = tile.adjacent() {
                return apply(blocks);
            }
            (0..count).for_each(|i| copy(&mut staging[i * size..][..size], tile.block(i)));
            apply(staging);
            return (0..count).for_each(|i| copy(tile.block(i), &staging[i * size..][..size]));
        }
        let slot = |i: usize, row: usize| (row * count + i) * rest..(row * count + i + 1) * rest;
        for i in 0..count {
            tile.block(i)
                .chunks(rest)
                .enumerate()
                .for_each(|(at, row)| copy(&mut across[slot(i, at)], row));
        }
        map.apply(k, across, width);
        for i in 0..count {
            tile.block(i)
                .chunks_mut(rest)
                .enumerate()
                .for_each(|(at, row)| copy(row, &across[slot(i, at)]));
        }
    }
}

/// Some blocks of an array. Threads need them as separate slices; one thread saves making those.
trait Tile<E> {
    fn count(&self) -> usize;
    fn block(&mut self, i: usize) -> &mut [E];

    /// All the blocks, if they lie side by side.
    fn adjacent(&mut self) -> Option<&mut [E]> {
        None
    }
}

impl<E> Tile<E> for Vec<&mut [E]> {
    fn count(&self) -> usize {
        self.len()
    }

    fn block(&mut self, i: usize) -> &mut [E] {
        self[i]
    }
}

/// An array, the indices of the blocks, and their size.
struct Listed<'a, E>(&'a mut [E], &'a [usize], usize);

impl<E> Tile<E> for Listed<'_, E> {
    fn count(&self) -> usize {
        self.1.len()
    }

    fn block(&mut self, i: usize) -> &mut [E] {
        &mut self.0[self.1[i] * self.2..][..self.2]
    }

    fn adjacent(&mut self) -> Option<&mut [E]> {
        let (first, end) = (*self.1.first()?, self.1.last()? + 1);
        (end - first == self.1.len()).then(|| &mut self.0[first * self.2..end * self.2])
    }
}

/// Copies a short row as two overlapping pieces of fixed size, which needs no call.
#[inline(always)]
fn copy<E: Copy>(dst: &mut [E], src: &[E]) {
    let (len, piece) = (src.len(), 16 / size_of::<E>());
    if !(piece..=2 * piece).contains(&len) {
        return dst.copy_from_slice(src);
    }
    dst[..piece].copy_from_slice(&src[..piece]);
    dst[len - piece..][..piece].copy_from_slice(&src[len - piece..][..piece]);
}
