//! Evaluation of a sum of monomials at the points of a code, one variable after another.
//!
//! The encoders `fft` and `bivariate` are both this, and differ only in how one variable is
//! evaluated: along a chain of subfields, or by multipoint evaluation. A message goes through
//!
//! 1. the [staircase](crate::codes::definition::staircase), which lays it out as an array;
//! 2. [`change`], which rewrites the array in the bases that the next two stages read;
//! 3. [`base`], which evaluates in the base variable;
//! 4. [`steps`], which evaluates in the variable of each step, over each point below it.
//!
//! [`inverse`] goes back.

mod base;
mod change;
pub(crate) mod cost;
mod inverse;
pub(crate) mod powers;
mod steps;

use super::pass::Pass;
use crate::codes::cache::cached;
use crate::codes::definition::monomials::{Monomials, PolynomialBasis};
use crate::codes::definition::tower::Orientation;
use crate::codes::encode::method::Engine;
use crate::codes::error::Result;
use base::Base;
use change::{Change, Form};
use fftower_algebra::{Chain, Elem, Gf, Word};
use fftower_towers::Budget;
use inverse::Inverse;
use std::sync::{Arc, OnceLock};
use steps::BaseFibre;

/// This many entries of the array count as one against the limit on matrices, since there is only
/// one array and nothing is eliminated in it.
const CELLS_PER_MATRIX_ENTRY: usize = 4;

/// The chains to evaluate along. A variable without one gets multipoint evaluation.
pub(crate) struct Chains<W: Word> {
    pub(crate) base: Option<Chain<Gf<W>>>,
    /// One for each step.
    pub(crate) steps: Option<Vec<Chain<Gf<W>>>>,
}

/// An engine that evaluates one variable after another.
pub(crate) struct Grid<W: Word> {
    field: Gf<W>,
    budget: Budget,
    monomials: Arc<Monomials>,
    orientation: Orientation,
    step_chains: Option<Vec<Chain<Gf<W>>>>,

    change: Change<W>,
    base: Base<W>,
    passes: Vec<Pass<W>>,
    inverse: OnceLock<Inverse<W>>,
}

impl<W: Word> Grid<W> {
    pub(crate) fn new(
        k: &Gf<W>,
        budget: &Budget,
        monomials: Arc<Monomials>,
        orientation: Orientation,
        chains: Chains<W>,
    ) -> Result<Self> {
        let tower = monomials.tower(orientation);
        let fibres = BaseFibre::all(&monomials.points(orientation).runs);
        let rows = fibres.len().max(monomials.rows(orientation));
        budget.check_matrix(rows, tower.degree().div_ceil(CELLS_PER_MATRIX_ENTRY))?;

        let form = Form {
            orientation,
            base: basis_for(chains.base.as_ref()),
            steps: basis_for(chains.steps.as_ref()),
        };
        let base_values = fibres.iter().map(|fibre| fibre.x.cast()).collect();

        Ok(Self {
            change: Change::from_message(k, &monomials, form),
            base: Base::new(
                k,
                base_values,
                monomials.rows(orientation),
                tower.degree(),
                chains.base.as_ref(),
            ),
            passes: steps::passes(k, &tower.steps, chains.steps.as_deref(), &fibres),
            inverse: OnceLock::new(),
            field: *k,
            budget: budget.clone(),
            monomials,
            orientation,
            step_chains: chains.steps,
        })
    }
}

/// The basis in which the coefficients must be for evaluation with these chains, or with none.
fn basis_for<T>(chains: Option<T>) -> PolynomialBasis {
    match chains {
        Some(_) => PolynomialBasis::Chain,
        None => PolynomialBasis::Powers,
    }
}

impl<W: Word> Engine<W> for Grid<W> {
    fn encode(&self, message: &[Elem<W>], word: &mut Vec<Elem<W>>) {
        // The array grows into the word, in the word's own memory.
        let mut array = std::mem::take(word);
        array.clear();
        array.reserve(self.base.capacity());
        self.monomials
            .staircase
            .scatter_into(&self.field, message, &mut array);
        let coefficients = self.change.apply(array);

        let mut values = self.base.evaluate(coefficients);
        for pass in &self.passes {
            pass.forward(&mut values);
        }

        // With the variables exchanged, the values come out in another order than the code's.
        let Some(indices) = &self.monomials.points(self.orientation).indices else {
            *word = values;
            return;
        };
        word.resize(values.len(), Elem::default());
        for (&index, value) in indices.iter().zip(values) {
            word[index as usize] = value;
        }
    }

    fn unencode(&self, word: &[Elem<W>]) -> Result<Vec<Elem<W>>> {
        let inverse = cached(&self.inverse, || Inverse::new(self))?;
        Ok(inverse.apply(self, word))
    }
}
