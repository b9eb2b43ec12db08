//! The encoder of the shifted codes: MATRIX-ENCODE of Narayanan and Weidner.
//!
//! The value of f_r at a place is a product of one value per block, and a block's value depends only
//! on the block's own coordinates. So each block is a product with one small square matrix for each
//! value α at which it can start. The powers of x are summed first, which leaves one pass for them
//! all where the paper makes one for each.

use super::Engine;
use super::stage::{Map, Stage};
use crate::codes::shifted::{Shifted, Subcode};
use crate::codes::{Result, cached};
use fftower_algebra::{Elem, Field, Gf, Matrix, Multipoint, Word};
use fftower_towers::Points;
use itertools::Itertools;
use std::sync::OnceLock;

pub(in crate::codes) struct Blocks<W: Word> {
    field: Gf<W>,
    /// The degree of the tower.
    width: usize,
    count: usize,
    base: Multipoint<Gf<W>>,
    stages: Vec<Stage<W>>,
    inverses: OnceLock<Vec<Stage<W>>>,
    subcode: Option<Subcode>,
}

impl<W: Word> Blocks<W> {
    pub(in crate::codes) fn new(k: &Gf<W>, shifted: &Shifted, points: &Points) -> Self {
        let values = points
            .fibres()
            .into_iter()
            .filter_map(|(x, _)| x.value())
            .collect_vec();
        let width = points.curve().degree();
        // For each place of the level reached so far, the index of its last coordinate.
        let (mut ends, mut rest, mut stages) = ((0..values.len()).collect_vec(), width, Vec::new());
        for (_, regular) in &shifted.blocks {
            let size = regular.size();
            rest /= size;
            let square = |i: usize| {
                Map::Dense(
                    regular
                        .values
                        .select_rows(i * size..(i + 1) * size)
                        .map(k, |value| value.cast()),
                )
            };
            stages.push(Stage::new(
                k,
                size,
                rest,
                (0..values.len()).map(square).collect(),
                &ends.iter().map(|&end| (end, size)).collect_vec(),
            ));
            if rest > 1 {
                let last = regular
                    .points
                    .iter()
                    .map(|point| {
                        values
                            .partition_point(|&value| Some(value) < point[point.len() - 1].value())
                    })
                    .collect_vec();
                ends = ends
                    .iter()
                    .flat_map(|end| &last[end * size..][..size])
                    .copied()
                    .collect();
            }
        }
        let base = Multipoint::new(k, Elem::cast_all(&values));
        Self {
            field: *k,
            width,
            count: shifted.count,
            base,
            stages,
            inverses: OnceLock::new(),
            subcode: shifted.subcode.clone(),
        }
    }

    /// The values of the sum of `coefficients[r]` · f_r, for any number of coefficients.
    pub(in crate::codes) fn evaluate(&self, coefficients: &[Elem<W>]) -> Vec<Elem<W>> {
        let mut array = self
            .base
            .evaluate(&Matrix::from_rows(
                &self.field,
                self.width,
                coefficients.chunks(self.width),
            ))
            .into_entries();
        self.stages
            .iter()
            .for_each(|stage| stage.forward(&mut array));
        array
    }
}

/// The coefficients of the f_r for a message of the subcode.
pub(super) fn expand<W: Word>(k: &Gf<W>, subcode: &Subcode, message: &[Elem<W>]) -> Vec<Elem<W>> {
    let [left, right] =
        [&subcode.left, &subcode.right].map(|factor| factor.map(k, |value| value.cast()));
    let (size, product) = (
        right.rows(),
        &(&left * &Matrix::new(k, left.rows(), right.rows(), message.to_vec())) * &right,
    );
    let mut coefficients = vec![k.zero(); subcode.rows.last().map_or(0, |last| (last + 1) * size)];
    subcode
        .rows
        .iter()
        .zip(product.iter_rows())
        .for_each(|(r, row)| coefficients[r * size..][..size].copy_from_slice(row));
    coefficients
}

impl<W: Word> Engine<W> for Blocks<W> {
    fn encode(&self, message: &[Elem<W>]) -> Vec<Elem<W>> {
        match &self.subcode {
            Some(subcode) => self.evaluate(&expand(&self.field, subcode, message)),
            None => self.evaluate(message),
        }
    }

    fn invert(&self, word: &[Elem<W>]) -> Result<Vec<Elem<W>>> {
        if let Some(subcode) = &self.subcode {
            return Ok(subcode.information.iter().map(|&i| word[i]).collect());
        }
        // Each block is a basis of the integral closure away from x = 0, so its matrices are invertible.
        let inverses = cached(&self.inverses, || {
            Ok(self
                .stages
                .iter()
                .rev()
                .map(|stage| stage.inverse().expect("an integral basis"))
                .collect())
        })?;
        let mut array = word.to_vec();
        inverses.iter().for_each(|stage| stage.backward(&mut array));
        let mut message = self
            .base
            .interpolate(&Matrix::new(
                &self.field,
                word.len() / self.width,
                self.width,
                array,
            ))
            .into_entries();
        message.truncate(self.count);
        Ok(message)
    }
}
