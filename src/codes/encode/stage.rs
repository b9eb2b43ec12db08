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
            Self::Transform { transform, after, .. } => {
                let mut before = after.clone();
                after.iter().enumerate().for_each(|(i, &row)| before[row] = i);
                Some(Self::Transform { transform: transform.inverse()?, before, after: Vec::new() })
            }
            Self::Dense(matrix) => matrix.inverse().map(Self::Dense),
            Self::Evaluate(points) => Some(Self::Interpolate(points.clone())),
            Self::Interpolate(_) => None,
        }
    }

    pub(super) fn apply(&self, k: &Gf<W>, block: &mut [Elem<W>], width: usize) {
        let rows = |block: &[Elem<W>], count: usize| Matrix::new(k, count, width, block[..count * width].to_vec());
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
            Self::Transform { transform, before, after } => {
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
    pub(super) fn new(field: &Gf<W>, size: usize, rest: usize, maps: Vec<Map<W>>, blocks: &[(usize, usize)]) -> Self {
        let mut classes: Vec<_> = maps.into_iter().map(|map| (map, Vec::new())).collect();
        blocks.iter().enumerate().for_each(|(block, &(class, _))| classes[class].1.push(block));
        let lengths = blocks.iter().any(|&(_, len)| len < size).then(|| blocks.iter().map(|&(_, len)| len).collect());
        Self { field: *field, size, rest, classes, lengths }
    }

    /// The stage that undoes this one, when run with [`Self::backward`].
    pub(super) fn inverse(&self) -> Option<Self> {
        let classes =
            self.classes.iter().map(|(map, blocks)| Some((map.inverse()?, blocks.clone()))).collect::<Option<_>>()?;
        Some(Self { classes, lengths: self.lengths.clone(), ..*self })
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
        array.truncate(if self.lengths.is_some() { end } else { array.len() });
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
        let (block, is_large) =
            (self.size * self.rest, size_of_val(array) >= PARALLEL_BYTES && rayon::current_num_threads() > 1);
        let row_bytes = self.rest * size_of::<W>();
        let per_tile = if row_bytes >= LONG_ROW_BYTES {
            1
        } else {
            (TILE_BYTES / (block * size_of::<W>())).max(LONG_ROW_BYTES / 2 / row_bytes).max(1)
        };
        let mut blocks: Vec<_> = array.chunks_mut(block).collect();
        let mut grouped = Vec::with_capacity(blocks.len());
        grouped.extend(self.classes.iter().flat_map(|(_, members)| members).map(|&i| std::mem::take(&mut blocks[i])));
        let (mut tiles, mut rest) = (Vec::with_capacity(self.classes.len()), &mut grouped[..]);
        for (map, members) in &self.classes {
            let class;
            (class, rest) = rest.split_at_mut(members.len());
            tiles.extend(class.chunks_mut(per_tile).map(|tile| (map, tile)));
        }
        if is_large {
            tiles
                .into_par_iter()
                .for_each_init(Vec::new, |scratch, (map, tile)| self.apply_to_tile(map, tile, scratch));
        } else {
            let mut scratch = Vec::new();
            tiles.into_iter().for_each(|(map, tile)| self.apply_to_tile(map, tile, &mut scratch));
        }
    }

    fn apply_to_tile(&self, map: &Map<W>, tile: &mut [&mut [Elem<W>]], scratch: &mut Vec<Elem<W>>) {
        let (k, size, rest, count) = (&self.field, self.size, self.rest, tile.len());
        match (map, &mut *tile) {
            (Map::Dense(matrix), _) if rest == 1 && matrix.entries().len() * count <= 256 => {
                for block in tile {
                    scratch.clear();
                    scratch.extend_from_slice(block);
                    block.iter_mut().zip(matrix.iter_rows()).for_each(|(value, row)| *value = k.dot(row, scratch));
                }
                return;
            }
            (_, [block]) => return map.apply(k, block, rest),
            _ => {}
        }
        let len = size * rest * count;
        scratch.resize(scratch.len().max(2 * len), k.zero());
        let (across, staging) = scratch[..2 * len].split_at_mut(len);
        if rest == 1 {
            staging.chunks_mut(size).zip(&*tile).for_each(|(row, block)| row.copy_from_slice(block));
            k.transpose(across, staging, (count, size), [count, size]);
            map.apply(k, across, count);
            k.transpose(staging, across, (size, count), [size, count]);
            staging.chunks(size).zip(tile).for_each(|(row, block)| block.copy_from_slice(row));
            return;
        }
        for (i, block) in tile.iter().enumerate() {
            across
                .chunks_mut(rest)
                .skip(i)
                .step_by(count)
                .zip(block.chunks(rest))
                .for_each(|(slot, row)| slot.copy_from_slice(row));
        }
        map.apply(k, across, rest * count);
        for (i, block) in tile.iter_mut().enumerate() {
            across
                .chunks(rest)
                .skip(i)
                .step_by(count)
                .zip(block.chunks_mut(rest))
                .for_each(|(slot, row)| row.copy_from_slice(slot));
        }
    }
}
