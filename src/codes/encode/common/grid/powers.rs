//! The two halves of a grid by themselves, for coefficients of plain powers.
//!
//! The encoder `module` puts its own work between them, or after the first.

use super::base::Base;
use super::change::Change;
use super::steps::{self, BaseFibre};
use crate::codes::definition::chains::useful_base_chain;
use crate::codes::definition::tower::Step;
use crate::codes::encode::common::cost::{Cost, Times};
use crate::codes::encode::common::pass::Pass;
use fftower_algebra::{Chain, Elem, Field, Gf, Word};
use fftower_towers::AffineRun;

/// The size of an evaluation in x.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    pub(crate) points: usize,
    pub(crate) powers: usize,
    pub(crate) polynomials: usize,
}

impl Extent {
    /// The chain to evaluate along, unless multipoint evaluation is quicker; and the cost.
    pub(crate) fn plan<W: Word>(self, k: &Gf<W>) -> (Option<Chain<Gf<W>>>, Cost) {
        let times = Times::of(&k.widened());
        let powers = self.distinct_powers(k);
        let polynomials = self.polynomials as f64;
        let multipoint = times.multipoint(self.points as f64, powers as f64, polynomials);

        if let Some(chain) = useful_base_chain(k, self.points, powers) {
            // The change into the chain's basis takes about as long as the transform.
            let mut fft = times.fft_on_the_field(&chain, polynomials);
            fft.word *= 2.0;
            if fft.word < multipoint.word {
                return (Some(chain), fft);
            }
        }
        (None, multipoint)
    }

    /// On the field, x^q is x.
    fn distinct_powers<W: Word>(self, k: &Gf<W>) -> usize {
        (self.powers as u64).clamp(1, k.order()) as usize
    }
}

/// Evaluation of polynomials in x, which are the columns of an array.
pub(crate) struct InX<W: Word> {
    field: Gf<W>,
    rows: usize,
    columns: usize,
    change: Change<W>,
    base: Base<W>,
}

impl<W: Word> InX<W> {
    /// The points are distinct, and in rising order.
    pub(crate) fn new(k: &Gf<W>, points: Vec<Elem<W>>, powers: usize, columns: usize) -> Self {
        let extent = Extent {
            points: points.len(),
            powers,
            polynomials: columns,
        };
        let rows = extent.distinct_powers(k);
        let (chain, _) = extent.plan(k);

        Self {
            field: *k,
            rows,
            columns,
            change: Change::in_base(k, chain.as_ref(), rows, columns),
            base: Base::new(k, points, rows, columns, chain.as_ref()),
        }
    }

    /// From a row for each power to a row for each point.
    pub(crate) fn evaluate(&self, mut array: Vec<Elem<W>>) -> Vec<Elem<W>> {
        let size = self.rows * self.columns;

        // Further rows are 0, or else the rows are q, and x^(q+i) has the values of x^(1+i).
        if array.len() > size && self.rows as u64 == self.field.order() {
            let (kept, beyond) = array.split_at_mut(size);
            for higher_powers in beyond.chunks(size - self.columns) {
                let lower_powers = &mut kept[self.columns..][..higher_powers.len()];
                self.field.add_slice(lower_powers, higher_powers);
            }
        }

        array.resize(size, Elem::default());
        self.base.evaluate(self.change.apply(array))
    }
}

/// Evaluation of one polynomial in the variables of the steps over each value of x.
pub(crate) struct InSteps<W: Word> {
    change: Change<W>,
    passes: Vec<Pass<W>>,
}

impl<W: Word> InSteps<W> {
    /// Each step has its chain.
    pub(crate) fn new(
        k: &Gf<W>,
        steps: &[Step],
        chains: &[Chain<Gf<W>>],
        points: &[AffineRun],
    ) -> Self {
        let fibres = BaseFibre::all(points);
        Self {
            change: Change::in_steps(k, chains, fibres.len()),
            passes: steps::passes(k, steps, Some(chains), &fibres),
        }
    }

    /// From a row for each value of x to the values at the points. Within a row, the exponent of
    /// the last variable changes fastest.
    pub(crate) fn evaluate(&self, array: Vec<Elem<W>>) -> Vec<Elem<W>> {
        let mut values = self.change.apply(array);
        for pass in &self.passes {
            pass.forward(&mut values);
        }
        values
    }
}
