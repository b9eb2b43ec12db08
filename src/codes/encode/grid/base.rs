//! Evaluation in the base variable, for all the columns of an array at once.

use super::evaluation;
use crate::codes::encode::orientation::base_chain;
use crate::codes::encode::stage::{Map, Stage};
use fftower_algebra::{Elem, Field, Gf, Matrix, Multipoint, Word};
use itertools::Itertools;

pub(super) struct Base<W: Word> {
    field: Gf<W>,
    width: usize,
    method: Method<W>,
}

enum Method<W: Word> {
    Multipoint(Multipoint<Gf<W>>),
    /// One FFT for each coset of a subgroup that is as large as the polynomials are long.
    Cosets {
        size: usize,
        /// The indices of the points of each coset, and its map.
        cosets: Vec<(Vec<usize>, Map<W>)>,
        stage: Stage<W>,
    },
}

impl<W: Word> Base<W> {
    /// For polynomials with `rows` coefficients, at distinct points in rising order.
    pub(super) fn new(
        k: &Gf<W>,
        points: Vec<Elem<W>>,
        rows: usize,
        width: usize,
        is_fft: bool,
    ) -> Self {
        let Some(chain) = base_chain(k, rows).filter(|_| is_fft) else {
            return Self {
                field: *k,
                width,
                method: Method::Multipoint(Multipoint::new(k, points)),
            };
        };
        let size = chain.degree();
        let groups = (0..points.len())
            .into_group_map_by(|&i| chain.evaluate(&points[i]))
            .into_values()
            .sorted();
        let map = |indices: &[usize]| {
            evaluation(
                k,
                Some(&chain),
                size,
                indices.iter().map(|&i| points[i]).collect(),
            )
        };
        let cosets = groups
            .map(|indices| (indices.clone(), map(&indices)))
            .collect_vec();
        let blocks = cosets
            .iter()
            .map(|(indices, _)| indices.len())
            .enumerate()
            .collect_vec();
        let stage = Stage::new(
            k,
            size,
            width,
            cosets.iter().map(|(_, map)| map.clone()).collect(),
            &blocks,
        );
        Self {
            field: *k,
            width,
            method: Method::Cosets {
                size,
                cosets,
                stage,
            },
        }
    }

    /// Whether the coefficients are taken in the basis of the chain.
    pub(super) fn is_fft(&self) -> bool {
        matches!(self.method, Method::Cosets { .. })
    }

    /// The size that the array grows to in place.
    pub(super) fn capacity(&self) -> usize {
        match &self.method {
            Method::Multipoint(_) => 0,
            Method::Cosets { size, cosets, .. } => size * cosets.len() * self.width,
        }
    }

    /// From one row per coefficient to one row per point.
    pub(super) fn evaluate(&self, mut array: Vec<Elem<W>>) -> Vec<Elem<W>> {
        let (k, width) = (&self.field, self.width);
        match &self.method {
            Method::Multipoint(points) => points
                .evaluate(&Matrix::new(k, array.len() / width, width, array))
                .into_entries(),
            Method::Cosets {
                size,
                cosets,
                stage,
            } => {
                array.resize(size * width, k.zero());
                (1..cosets.len()).for_each(|_| array.extend_from_within(..size * width));
                stage.forward(&mut array);
                if cosets
                    .windows(2)
                    .all(|pair| pair[0].0.last() < pair[1].0.first())
                {
                    return array;
                }
                let mut sorted = vec![k.zero(); array.len()];
                let indices = cosets.iter().flat_map(|(indices, _)| indices);
                array
                    .chunks(width)
                    .zip(indices)
                    .for_each(|(row, i)| sorted[i * width..][..width].copy_from_slice(row));
                sorted
            }
        }
    }

    /// A whole coset among the listed points, which are sorted, and the inverse of its FFT.
    pub(super) fn inverse_on(&self, usable: &[usize]) -> Option<(Vec<usize>, Map<W>)> {
        let Method::Cosets { size, cosets, .. } = &self.method else {
            return None;
        };
        let (indices, map) = cosets.iter().find(|(indices, _)| {
            indices.len() == *size && indices.iter().all(|i| usable.binary_search(i).is_ok())
        })?;
        Some((indices.clone(), map.inverse()?))
    }
}
