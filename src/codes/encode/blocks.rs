//! The encoder `blocks`, for shifted codes.
//!
//! This is MATRIX-ENCODE, Algorithm 1 of Narayanan and Weidner, "Subquadratic Time Encodable Codes
//! Beating the Gilbert-Varshamov Bound".
//!
//! The value of f_r at a place is a power of x times one value for each block, and a block's value
//! depends only on the block's own coordinates. So each block is a product with a small square
//! matrix, one for each value α at which the block can start. The powers of x are summed first,
//! which leaves one pass for them all where the paper makes one for each.
//!
//! A word costs n times the sum of the blocks' sizes, which is about n^1.5 for two blocks.

use super::common::block_map::BlockMap;
use super::common::cost::{Cost, Times};
use super::common::pass::{Assignment, Blocks as ArrayBlocks, Pass};
use super::method::{Engine, Method, Offer, Output};
use crate::codes::cache::cached;
use crate::codes::definition::Definition;
use crate::codes::definition::order::symbols_at;
use crate::codes::definition::shifted::subcode::Subcode;
use crate::codes::definition::shifted::{Block, NOT_SHIFTED, Shifted};
use crate::codes::error::{Applicable, Result};
use crate::codes::width::cast_matrix;
use fftower_algebra::{Elem, Gf, Matrix, Multipoint, Word};
use itertools::Itertools;
use std::sync::{Arc, OnceLock};

/// The nanoseconds that the planner counts for moving one symbol.
const SYMBOL_TIME: f64 = 1.0;

pub(super) struct Blocks;

impl Method for Blocks {
    const NAME: &'static str = "blocks";
    const OUTPUT: Output = Output::Values;

    fn offer(code: &Definition) -> Result<Applicable<Offer>> {
        let Some(shifted) = code.as_shifted() else {
            return Ok(Err(NOT_SHIFTED.to_owned()));
        };

        let n = code.length() as f64;
        let sizes: Vec<usize> = shifted.blocks.iter().map(Block::size).collect();
        let powers_of_x = code.dimension() as f64 / code.curve().degree() as f64;
        let products = n * (sizes.iter().sum::<usize>() as f64 + powers_of_x);

        // Each block has one matrix for each value of x, which unencoding inverts.
        let times = Times::of(code.field());
        let word = products * times.product + n * SYMBOL_TIME;
        let values_of_x = n / code.curve().degree() as f64;
        let mut cost = Cost {
            word,
            inverse_word: word,
            ..Cost::default()
        };
        for &size in &sizes {
            cost.setup += values_of_x * (size * size) as f64 * times.entry;
            cost.inverse_setup += values_of_x * times.inversion(size as f64);
        }

        Ok(Ok(Offer {
            cost,
            description: format!(
                "products of square matrices of sizes {}",
                sizes.iter().join(", ")
            ),
        }))
    }

    fn build<W: Word>(code: &Arc<Definition>, k: &Gf<W>) -> Result<Box<dyn Engine<W>>> {
        let shifted = code.as_shifted().expect("the method applies");
        Ok(Box::new(ShiftedEncoder {
            evaluator: ShiftedEvaluator::new(k, shifted),
            function_count: shifted.function_count,
            subcode: shifted.subcode.clone(),
        }))
    }
}

/// Evaluates combinations of the functions f_r at the places of a shifted code.
pub(crate) struct ShiftedEvaluator<W: Word> {
    field: Gf<W>,
    /// The degree of the tower: how many of the f_r have one power of x.
    degree: usize,
    x_values: Multipoint<Gf<W>>,
    /// One for each block, from the bottom up.
    passes: Vec<Pass<W>>,
    inverse_passes: OnceLock<Vec<Pass<W>>>,
}

impl<W: Word> ShiftedEvaluator<W> {
    pub(crate) fn new(k: &Gf<W>, shifted: &Shifted) -> Self {
        let x_values = values_of_x(shifted);

        let mut passes = Vec::new();
        for (block, layout) in shifted.blocks.iter().zip(layouts(shifted, x_values.len())) {
            let matrix =
                |fibre| BlockMap::Dense(cast_matrix(k, &block.functions.values_in_fibre(fibre)));
            passes.push(Pass::new(
                k,
                (0..x_values.len()).map(matrix).collect(),
                layout,
            ));
        }

        Self {
            field: *k,
            degree: shifted.curve().degree(),
            x_values: Multipoint::new(k, Elem::cast_all(&x_values)),
            passes,
            inverse_passes: OnceLock::new(),
        }
    }

    /// The values of Σ c_r·f_r, for any number of coefficients c_r.
    pub(crate) fn evaluate(&self, coefficients: &[Elem<W>]) -> Vec<Elem<W>> {
        let by_power_of_x =
            Matrix::from_rows(&self.field, self.degree, coefficients.chunks(self.degree));

        let mut array = self.x_values.evaluate(&by_power_of_x).into_entries();
        for pass in &self.passes {
            pass.forward(&mut array);
        }
        array
    }

    /// The n coefficients c_r for which Σ c_r·f_r has these values.
    fn interpolate(&self, values: &[Elem<W>]) -> Result<Vec<Elem<W>>> {
        // A block's functions are an integral basis away from x = 0, so its matrices are
        // invertible.
        let inverse_passes = cached(&self.inverse_passes, || Ok(Pass::inverses(&self.passes)))?;

        let mut array = values.to_vec();
        for pass in inverse_passes {
            pass.backward(&mut array);
        }

        let by_value_of_x =
            Matrix::new(&self.field, values.len() / self.degree, self.degree, array);
        Ok(self.x_values.interpolate(&by_value_of_x).into_entries())
    }
}

fn values_of_x(shifted: &Shifted) -> Vec<Elem> {
    let fibres = shifted.points.fibres();
    fibres.into_iter().filter_map(|(x, _)| x.value()).collect()
}

/// For each block of the tower, which of its matrices belongs to each place of the level below it.
fn layouts(shifted: &Shifted, value_count: usize) -> Vec<ArrayBlocks> {
    // For each place of the level reached so far, the number of the value of its last coordinate.
    let mut last_values: Vec<usize> = (0..value_count).collect();
    let mut degree_above = shifted.curve().degree();

    let mut layouts = Vec::new();
    for block in &shifted.blocks {
        let size = block.size();
        degree_above /= size;

        let assign = |&value: &usize| Assignment {
            map: value,
            results: size,
        };
        let assignments: Vec<_> = last_values.iter().map(assign).collect();
        layouts.push(ArrayBlocks::new(
            size,
            degree_above,
            value_count,
            &assignments,
        ));

        if degree_above > 1 {
            last_values = last_values_above(block, &last_values);
        }
    }
    layouts
}

/// From the last coordinates of the places under a block to those of the places on top of it.
fn last_values_above(block: &Block, below: &[usize]) -> Vec<usize> {
    let functions = &block.functions;
    let last_value = |point: &Vec<Elem>| functions.fibre_over(point[point.len() - 1]);
    let within_block: Vec<usize> = functions.points.iter().map(last_value).collect();

    let mut above = Vec::with_capacity(below.len() * block.size());
    for fibre in below {
        above.extend_from_slice(&within_block[fibre * block.size()..][..block.size()]);
    }
    above
}

struct ShiftedEncoder<W: Word> {
    evaluator: ShiftedEvaluator<W>,
    function_count: usize,
    subcode: Option<Subcode>,
}

impl<W: Word> Engine<W> for ShiftedEncoder<W> {
    fn encode(&self, message: &[Elem<W>], word: &mut Vec<Elem<W>>) {
        let evaluator = &self.evaluator;
        *word = match &self.subcode {
            Some(subcode) => evaluator.evaluate(&subcode.coefficients(&evaluator.field, message)),
            None => evaluator.evaluate(message),
        };
    }

    fn unencode(&self, word: &[Elem<W>]) -> Result<Vec<Elem<W>>> {
        if let Some(subcode) = &self.subcode {
            return Ok(symbols_at(word, &subcode.information));
        }

        let mut message = self.evaluator.interpolate(word)?;
        message.truncate(self.function_count);
        Ok(message)
    }
}
