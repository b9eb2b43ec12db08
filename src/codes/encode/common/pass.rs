//! A *pass* is one variable's part of an evaluation: a few linear maps on many blocks of an array.
//!
//! The array is a list of *blocks*, one for each point of the curve below the variable. A block has
//! one row for each power of the variable, and a row has one entry for each product of the
//! variables still to come. The pass turns the rows of powers into rows of values, one for each
//! point above. Those rows are the blocks of the next pass.
//!
//! Many points below have the same values of the variable above them, so their blocks share one
//! map. Blocks with one map are handed to the kernels together, as a [tile].

use super::block_map::BlockMap;
use super::tile::{self, Tile};
use fftower_algebra::{Elem, Gf, Word};
use rayon::prelude::*;

/// Arrays from this size on are shared between threads.
const PARALLEL_BYTES: usize = 1 << 17;

/// The work is cut into this many jobs for each thread, so that a slow thread delays little.
const JOBS_PER_THREAD: usize = 4;

/// What happens to one block.
#[derive(Clone, Copy)]
pub(crate) struct Assignment {
    /// The number of its map.
    pub(crate) map: usize,
    /// How many rows that gives.
    pub(crate) results: usize,
}

/// How an array is cut into blocks, and which map each of them gets.
#[derive(Clone)]
pub(crate) struct Blocks {
    rows: usize,
    row_length: usize,
    /// For each map, its blocks in rising order.
    of_map: Vec<Vec<usize>>,
    /// The number of results in each block, unless all have as many as rows.
    results: Option<Vec<usize>>,
}

impl Blocks {
    /// One block of `rows` rows for each assignment.
    pub(crate) fn new(
        rows: usize,
        row_length: usize,
        map_count: usize,
        assignments: &[Assignment],
    ) -> Self {
        let mut of_map = vec![Vec::new(); map_count];
        for (block, assignment) in assignments.iter().enumerate() {
            of_map[assignment.map].push(block);
        }

        let has_gaps = assignments
            .iter()
            .any(|assignment| assignment.results < rows);
        let results = has_gaps.then(|| {
            assignments
                .iter()
                .map(|assignment| assignment.results)
                .collect()
        });
        Self {
            rows,
            row_length,
            of_map,
            results,
        }
    }

    /// The number of entries of a block.
    fn size(&self) -> usize {
        self.rows * self.row_length
    }
}

/// The maps of one variable, with their blocks.
pub(crate) struct Pass<W: Word> {
    field: Gf<W>,
    maps: Vec<BlockMap<W>>,
    blocks: Blocks,
}

impl<W: Word> Pass<W> {
    pub(crate) fn new(k: &Gf<W>, maps: Vec<BlockMap<W>>, blocks: Blocks) -> Self {
        Self {
            field: *k,
            maps,
            blocks,
        }
    }

    pub(crate) fn maps(&self) -> &[BlockMap<W>] {
        &self.maps
    }

    /// The pass that undoes this one, when run with [`Self::backward`]. Each map must have an
    /// inverse.
    pub(crate) fn inverse(&self) -> Self {
        let mut maps = Vec::with_capacity(self.maps.len());
        for map in &self.maps {
            maps.push(map.inverse().expect("the map is invertible"));
        }
        Self::new(&self.field, maps, self.blocks.clone())
    }

    /// The passes that undo these, in the order in which they must run.
    pub(crate) fn inverses(passes: &[Self]) -> Vec<Self> {
        passes.iter().rev().map(Self::inverse).collect()
    }

    /// Applies the maps, and closes the gaps that blocks with fewer results leave.
    pub(crate) fn forward(&self, array: &mut Vec<Elem<W>>) {
        self.apply(array);
        let Some(results) = &self.blocks.results else {
            return;
        };

        let mut end = 0;
        for (block, rows) in results.iter().enumerate() {
            let start = block * self.blocks.size();
            let length = rows * self.blocks.row_length;
            array.copy_within(start..start + length, end);
            end += length;
        }
        array.truncate(end);
    }

    /// Opens those gaps again, and applies the maps.
    pub(crate) fn backward(&self, array: &mut Vec<Elem<W>>) {
        if let Some(results) = &self.blocks.results {
            let mut end = array.len();
            array.resize(results.len() * self.blocks.size(), Elem::default());

            for (block, rows) in results.iter().enumerate().rev() {
                let length = rows * self.blocks.row_length;
                array.copy_within(end - length..end, block * self.blocks.size());
                end -= length;
            }
        }
        self.apply(array);
    }

    fn apply(&self, array: &mut [Elem<W>]) {
        let blocks_per_tile =
            tile::blocks_per_tile(self.blocks.rows, self.blocks.row_length * size_of::<W>());
        if size_of_val(array) >= PARALLEL_BYTES && rayon::current_num_threads() > 1 {
            return self.apply_on_threads(array, blocks_per_tile);
        }

        let block_size = self.blocks.size();
        let mut scratch = Vec::new();
        for (map, blocks) in self.maps.iter().zip(&self.blocks.of_map) {
            for blocks in blocks.chunks(blocks_per_tile) {
                let mut tile = Tile::Listed {
                    array,
                    blocks,
                    block_size,
                };
                tile.apply(&self.field, map, self.blocks.row_length, &mut scratch);
            }
        }
    }

    fn apply_on_threads(&self, array: &mut [Elem<W>], blocks_per_tile: usize) {
        let mut slices: Vec<_> = array.chunks_mut(self.blocks.size()).collect();

        let mut tiles = Vec::new();
        for (map, blocks) in self.maps.iter().zip(&self.blocks.of_map) {
            for blocks in blocks.chunks(blocks_per_tile) {
                let taken = blocks
                    .iter()
                    .map(|&block| std::mem::take(&mut slices[block]));
                tiles.push((map, Tile::Separate(taken.collect())));
            }
        }

        let tiles_per_job = tiles
            .len()
            .div_ceil(JOBS_PER_THREAD * rayon::current_num_threads());
        let mut jobs: Vec<Job> = Vec::new();
        for share in tiles.chunks_mut(tiles_per_job) {
            jobs.push(Box::new(move || {
                let mut scratch = Vec::new();
                for (map, tile) in share {
                    tile.apply(&self.field, map, self.blocks.row_length, &mut scratch);
                }
            }));
        }
        run_on_threads(jobs);
    }
}

type Job<'a> = Box<dyn FnOnce() + Send + 'a>;

/// This is not generic, so that the thread pool's machinery is compiled once.
fn run_on_threads(jobs: Vec<Job>) {
    jobs.into_par_iter().for_each(|job| job());
}

#[cfg(test)]
mod tests {
    use super::{Assignment, BlockMap, Blocks, Gf, Pass};
    use crate::codes::definition::examples::elements;
    use fftower_algebra::Multipoint;

    #[test]
    fn a_short_fibre_leaves_no_gap() {
        let k = Gf::new(7).unwrap();
        let at = |points: &[u64]| BlockMap::Evaluate(Multipoint::new(&k, elements(&k, points)));
        let assignments = [
            Assignment { map: 1, results: 1 },
            Assignment { map: 0, results: 2 },
        ];
        let pass = Pass::new(
            &k,
            vec![at(&[0, 1]), at(&[2])],
            Blocks::new(2, 1, 2, &assignments),
        );

        // 1 + 2y at 2, and 3 + y at 0 and 1.
        let mut array = elements(&k, &[1, 2, 3, 1]);
        pass.forward(&mut array);
        assert_eq!(array, elements(&k, &[5, 3, 4]));

        // One value determines only a constant.
        pass.inverse().backward(&mut array);
        assert_eq!(array, elements(&k, &[5, 0, 3, 1]));
    }
}
