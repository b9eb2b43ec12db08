//! Evaluation in the base variable, for all the columns of an array at once.
//!
//! An FFT evaluates at one coset of a subgroup that has as many elements as the polynomials have
//! coefficients. The points are split into such cosets, and each gets its own copy of the array.

use super::steps::fft_at;
use crate::codes::encode::common::block_map::BlockMap;
use crate::codes::encode::common::pass::{Assignment, Blocks, Pass};
use fftower_algebra::{Chain, Elem, Gf, Matrix, Multipoint, Word};
use std::collections::HashMap;

/// The evaluation at the values of the base variable.
pub(super) struct Base<W: Word> {
    field: Gf<W>,
    columns: usize,
    method: Evaluation<W>,
}

enum Evaluation<W: Word> {
    Multipoint(Box<Multipoint<Gf<W>>>),
    /// The pass has one block and one map for each coset.
    Fft {
        cosets: Cosets,
        pass: Pass<W>,
    },
}

/// The points, split into the cosets of a subgroup.
struct Cosets {
    /// The order of the subgroup.
    size: usize,
    /// The numbers of the points in each coset, in rising order.
    points: Vec<Vec<usize>>,
    /// Whether one coset after another gives the points in their own order.
    are_in_order: bool,
}

impl Cosets {
    /// The cosets, from the value at each point of a function that is constant exactly on them.
    fn new(size: usize, invariants: &[Elem]) -> Self {
        let mut coset_of = HashMap::new();
        let mut points: Vec<Vec<usize>> = Vec::new();
        for (point, invariant) in invariants.iter().enumerate() {
            let coset = *coset_of.entry(invariant).or_insert(points.len());
            if coset == points.len() {
                points.push(Vec::new());
            }
            points[coset].push(point);
        }

        let are_in_order = points.iter().flatten().is_sorted();
        Self {
            size,
            points,
            are_in_order,
        }
    }

    fn blocks(&self, columns: usize) -> Blocks {
        let mut assignments = Vec::new();
        for (map, points) in self.points.iter().enumerate() {
            assignments.push(Assignment {
                map,
                results: points.len(),
            });
        }
        Blocks::new(self.size, columns, self.points.len(), &assignments)
    }

    /// The first coset that lies wholly in a sorted list of points.
    fn first_within(&self, usable: &[usize]) -> Option<usize> {
        let is_usable = |point: &usize| usable.binary_search(point).is_ok();
        self.points
            .iter()
            .position(|coset| coset.len() == self.size && coset.iter().all(is_usable))
    }
}

/// A way back from the values at some of the points.
pub(super) struct BaseInverse<W: Word> {
    /// The numbers of those points, in rising order.
    pub(super) points: Vec<usize>,
    pub(super) map: BlockMap<W>,
}

impl<W: Word> Base<W> {
    /// Evaluation at distinct points in rising order, along the chain if there is one.
    pub(super) fn new(
        k: &Gf<W>,
        points: Vec<Elem<W>>,
        rows: usize,
        columns: usize,
        chain: Option<&Chain<Gf<W>>>,
    ) -> Self {
        let Some(chain) = chain else {
            let points = Multipoint::new(k, points).for_many_calls(rows);
            let method = Evaluation::Multipoint(Box::new(points));
            return Self {
                field: *k,
                columns,
                method,
            };
        };

        let invariants: Vec<Elem> = points
            .iter()
            .map(|point| chain.evaluate(point).cast())
            .collect();
        let cosets = Cosets::new(chain.degree(), &invariants);

        let mut maps = Vec::new();
        for coset in &cosets.points {
            let own: Vec<_> = coset.iter().map(|&point| points[point]).collect();
            maps.push(fft_at(k, chain, &own));
        }

        let pass = Pass::new(k, maps, cosets.blocks(columns));
        Self {
            field: *k,
            columns,
            method: Evaluation::Fft { cosets, pass },
        }
    }

    /// The size that the array grows to in place.
    pub(super) fn capacity(&self) -> usize {
        match &self.method {
            Evaluation::Multipoint(_) => 0,
            Evaluation::Fft { cosets, .. } => cosets.size * cosets.points.len() * self.columns,
        }
    }

    /// From one row for each coefficient to one row for each point.
    pub(super) fn evaluate(&self, array: Vec<Elem<W>>) -> Vec<Elem<W>> {
        match &self.method {
            Evaluation::Multipoint(points) => {
                let rows = array.len() / self.columns;
                points
                    .evaluate(&Matrix::new(&self.field, rows, self.columns, array))
                    .into_entries()
            }
            Evaluation::Fft { cosets, pass } => self.evaluate_on_cosets(cosets, pass, array),
        }
    }

    fn evaluate_on_cosets(
        &self,
        cosets: &Cosets,
        pass: &Pass<W>,
        mut array: Vec<Elem<W>>,
    ) -> Vec<Elem<W>> {
        let block_size = cosets.size * self.columns;
        array.resize(block_size, Elem::default());
        for _ in 1..cosets.points.len() {
            array.extend_from_within(..block_size);
        }

        pass.forward(&mut array);
        if cosets.are_in_order {
            return array;
        }

        let mut sorted = vec![Elem::default(); array.len()];
        for (row, point) in array
            .chunks(self.columns)
            .zip(cosets.points.iter().flatten())
        {
            sorted[point * self.columns..][..self.columns].copy_from_slice(row);
        }
        sorted
    }

    /// The inverse FFT on a whole coset among the usable points, which are sorted, if there is one.
    pub(super) fn inverse_fft(&self, usable: &[usize]) -> Option<BaseInverse<W>> {
        let Evaluation::Fft { cosets, pass } = &self.method else {
            return None;
        };

        let coset = cosets.first_within(usable)?;
        Some(BaseInverse {
            points: cosets.points[coset].clone(),
            map: pass.maps()[coset].inverse()?,
        })
    }
}
