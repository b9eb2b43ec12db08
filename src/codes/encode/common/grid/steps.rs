//! Evaluation in the variables of the steps, over each point of the level below.

use crate::codes::definition::tower::Step;
use crate::codes::encode::common::block_map::{BlockMap, inverse_permutation};
use crate::codes::encode::common::pass::{Assignment, Blocks, Pass};
use fftower_algebra::{Chain, Elem, Gf, Matrix, Multipoint, Word};
use fftower_towers::AffineRun;
use itertools::Itertools;
use std::collections::HashMap;
use std::sync::Arc;

/// Up to this degree, one matrix is the quickest way to evaluate at a whole fibre.
const SMALL_DEGREE: usize = 4;

/// The points over one value of the base variable.
#[derive(Clone, Copy)]
pub(super) struct BaseFibre<'a> {
    pub(super) x: Elem,
    /// Empty on a curve with no step.
    pub(super) runs: &'a [AffineRun],
}

impl<'a> BaseFibre<'a> {
    pub(super) fn all(runs: &'a [AffineRun]) -> Vec<Self> {
        if let [(shared, values)] = runs
            && shared.is_empty()
        {
            return values.iter().map(|&x| Self { x, runs: &[] }).collect();
        }

        let fibres = runs.chunk_by(|(a, _), (b, _)| a[0] == b[0]);
        fibres
            .map(|runs| Self {
                x: runs[0].0[0],
                runs,
            })
            .collect()
    }

    /// The number of points.
    pub(super) fn size(&self) -> usize {
        let in_runs: usize = self.runs.iter().map(|(_, last)| last.len()).sum();
        in_runs.max(1)
    }
}

/// One pass for each step, over these fibres of the base. They go along the chains, if given.
pub(super) fn passes<W: Word>(
    k: &Gf<W>,
    steps: &[Step],
    chains: Option<&[Chain<Gf<W>>]>,
    fibres: &[BaseFibre],
) -> Vec<Pass<W>> {
    let mut passes = Vec::new();
    for (number, step) in steps.iter().enumerate() {
        let StepFibres { distinct, blocks } = StepFibres::new(steps, number, fibres);

        let mut maps = Vec::with_capacity(distinct.len());
        for values in &distinct {
            let points = Elem::cast_all(values);
            maps.push(match chains {
                Some(chains) => fft_at(k, &chains[number], &points),
                None => multipoint_at(k, step.degree, points),
            });
        }
        passes.push(Pass::new(k, maps, blocks));
    }
    passes
}

/// From the coefficients of 1, y, …, y^(degree-1) to the values at the points.
fn multipoint_at<W: Word>(k: &Gf<W>, degree: usize, points: Vec<Elem<W>>) -> BlockMap<W> {
    if degree <= SMALL_DEGREE && points.len() == degree {
        BlockMap::Dense(Matrix::vandermonde(k, &points, degree))
    } else {
        BlockMap::Evaluate(Multipoint::new(k, points))
    }
}

/// From coefficients in the basis of a chain to the values at some points of one orbit of its
/// group. The points are in rising order.
pub(super) fn fft_at<W: Word>(k: &Gf<W>, chain: &Chain<Gf<W>>, points: &[Elem<W>]) -> BlockMap<W> {
    let degree = chain.degree();
    let is_whole = points.len() == degree;

    // The butterflies take Σ p_i products for each coefficient, and a matrix one for each point.
    let butterfly_products: usize = chain.radices().iter().sum();
    if points.len() <= butterfly_products.max(1) && (!is_whole || degree <= SMALL_DEGREE) {
        let rows = points.iter().map(|point| chain.basis_values(point));
        return BlockMap::Dense(Matrix::from_rows(k, degree, rows));
    }

    let orbit = if is_whole {
        points.to_vec()
    } else {
        sorted(&chain.orbit(&points[0]))
    };
    let (transform, point_in_row) = chain.fft(&orbit);

    // The transform leaves the values of the whole orbit, in an order of its own.
    let row_of_point = inverse_permutation(&point_in_row);
    let mut after = Vec::with_capacity(points.len());
    for point in points {
        after.push(row_of_point[orbit.partition_point(|other| other < point)]);
    }

    if after.iter().copied().eq(0..after.len()) {
        return BlockMap::transform(transform);
    }
    BlockMap::Transform {
        before: Vec::new(),
        transform,
        after,
    }
}

/// The elements in rising order. They are sorted as wide words, so that sorting is compiled once.
fn sorted<W: Word>(elements: &[Elem<W>]) -> Vec<Elem<W>> {
    let mut wide: Vec<Elem> = Elem::cast_all(elements);
    wide.sort_unstable();
    Elem::cast_all(&wide)
}

/// The values that the variable of one step takes over each point of the level below.
struct StepFibres {
    /// Each list of values, once.
    distinct: Vec<Arc<[Elem]>>,
    blocks: Blocks,
}

impl StepFibres {
    fn new(steps: &[Step], step: usize, fibres: &[BaseFibre]) -> Self {
        let lists = values_over_each_point(steps, step, fibres);

        // Most equal lists are one allocation, so the address is looked up before the content.
        let mut by_address = HashMap::new();
        let mut by_content = HashMap::new();
        let mut distinct = Vec::new();
        let mut assignments = Vec::with_capacity(lists.len());
        for list in &lists {
            let map = *by_address
                .entry(list.as_ptr())
                .or_insert_with(|| *by_content.entry(list).or_insert(distinct.len()));
            if map == distinct.len() {
                distinct.push(list.clone());
            }
            assignments.push(Assignment {
                map,
                results: list.len(),
            });
        }

        let degree = steps[step].degree;
        let degree_above = steps[step + 1..].iter().map(|above| above.degree).product();
        let blocks = Blocks::new(degree, degree_above, distinct.len(), &assignments);
        Self { distinct, blocks }
    }
}

fn values_over_each_point(steps: &[Step], step: usize, fibres: &[BaseFibre]) -> Vec<Arc<[Elem]>> {
    // A run shares all its coordinates but the last, so it is a fibre of the top step.
    let runs: Vec<&AffineRun> = fibres.iter().flat_map(|fibre| fibre.runs).collect();
    if step + 1 == steps.len() {
        return runs.iter().map(|(_, last)| last.clone()).collect();
    }

    let mut lists = Vec::new();
    for over_one_point in runs.chunk_by(|(a, _), (b, _)| a[..=step] == b[..=step]) {
        let values = over_one_point.iter().map(|(shared, _)| shared[step + 1]);
        lists.push(values.dedup().collect());
    }
    lists
}
