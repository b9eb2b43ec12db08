//! The decoder `osd`: Fossorier and Lin's ordered statistics, over any field.
//!
//! 1. Sort the positions by the price of their cheapest change, and take the first independent ones
//!    among the most reliable.
//! 2. Make the generator matrix systematic there. That takes k²·n operations by elimination, and
//!    O(k·n) by Zhao and Chen's interpolation, for an evaluation code on a curve of fixed rank.
//! 3. Encode the word's symbols on that set, with every change in at most `order` of them, and keep
//!    the cheapest codeword.
//!
//! The last step has up to C(k, order)·(q - 1)^order codewords. A change is skipped, with all that
//! extend it, once it alone costs as much as the best codeword so far. That never alters the
//! answer. At the order k, every codeword is considered.
//!
//! On a long code the information set often holds more errors than a low order can change, though
//! the whole word has few. So from the order 1 on, the answer of the code's algebraic decoder
//! competes too.

use super::reliabilities::Reliabilities;
use crate::codes::code::{Code, Kind};
use crate::codes::decode::DecoderKind;
use crate::codes::decode::planner::{DecoderOptions, DecoderPlan};
use crate::codes::definition::{Definition, information};
use crate::codes::encode::{self, EncoderKind};
use crate::codes::error::{Error, Result};
use crate::codes::route::Algebraic;
use crate::codes::rows::{Rows, Systematic};
use crate::codes::symbols::Symbols;
use crate::codes::systematic::SystematicEncoder;
use fftower_algebra::{Elem, Field, Gf, Matrix};
use fftower_towers::{Budget, Error as CurveError, Limit};
use itertools::Itertools;
use std::sync::Arc;

const DEFAULT_ORDER: usize = 1;

/// The budget is asked after so many codewords.
const CODEWORDS_BETWEEN_CHECKS: u64 = 1 << 12;

/// The decoder, with what it needs of its code.
pub(in crate::codes) struct OrderedStatistics {
    code: Code,
    order: usize,
    reencoder: Reencoder,
    algebraic: Option<Algebraic>,
}

/// How the systematic matrix is found. Both ways give the same one.
enum Reencoder {
    Elimination(Rows),
    Interpolation(Arc<Definition>, Box<SystematicEncoder>),
}

impl OrderedStatistics {
    /// The order that the options ask for, and the errors that it corrects with hard decisions.
    pub(in crate::codes) fn plan(code: &Code, options: &DecoderOptions) -> Result<DecoderPlan> {
        if options.multiplicity.is_some() || options.list_size.is_some() {
            let message = "the decoder `osd` takes neither s nor l";
            return Err(Error::Parameter(message.to_owned()));
        }
        let order = options.order.or(options.radius).unwrap_or(DEFAULT_ORDER);
        let order = order.min(code.dimension());

        // The information set cannot hold more errors than the word, or than it has positions.
        let mut radius = (code.designed_distance().max(1) - 1) / 2;
        if order < code.dimension() {
            radius = radius.min(order as i64);
        }
        if let Some(wanted) = options
            .radius
            .filter(|&wanted| wanted as u64 > radius as u64)
        {
            let largest = radius;
            return Err(Error::Radius { wanted, largest });
        }

        Ok(DecoderPlan {
            kind: DecoderKind::OrderedStatistics,
            multiplicity: 1,
            list_size: 1,
            order,
            radius,
        })
    }

    /// Prepares the decoder. An encoder that is asked for by name also does the re-encoding.
    pub(in crate::codes) fn new(code: &Code, order: usize, encoder: EncoderKind) -> Result<Self> {
        let changes = (code.field().order() - 1) as f64;
        let mut codewords = 1.0;
        let mut all_codewords = 1.0;
        for changed in 0..order {
            codewords *= changes * (code.dimension() - changed) as f64 / (changed + 1) as f64;
            all_codewords += codewords;
        }
        code.budget()
            .check(Limit::Comparisons, all_codewords as u128)?;

        let reencoder = match code.kind() {
            Kind::Geometric(definition) if interpolates(definition, encoder)? => {
                let encoder = Box::new(SystematicEncoder::new(code)?);
                Reencoder::Interpolation(definition.clone(), encoder)
            }
            Kind::Geometric(_) | Kind::Linear(_) => Reencoder::Elimination(code.rows()?),
        };
        Ok(Self {
            code: code.clone(),
            order,
            reencoder,
            algebraic: algebraic_rival(code, order)?,
        })
    }

    /// The cheapest codeword that the order reaches. Of equally cheap ones, it is the first tried.
    pub(in crate::codes) fn decode(
        &self,
        word: &Symbols,
        reliabilities: &Reliabilities,
    ) -> Result<Symbols> {
        let k = self.code.field();
        let received = word;
        let mut word = word.to_elements(k, self.code.length())?;

        let prices = (0..word.len()).map(|at| reliabilities.least_price(at));
        let prices = prices.collect_vec();
        let mut positions = Vec::from_iter(0..word.len());
        positions.sort_by(|&a, &b| prices[b].total_cmp(&prices[a]));

        // The most reliable of the other positions come first, since they rule out a word soonest.
        let systematic = self.systematic_in_order(&positions)?;
        let mut others = systematic.other_positions();
        others.sort_by(|&a, &b| prices[b].total_cmp(&prices[a]));
        let redundancy = systematic.rows.select_columns(&others).matrix(k);

        // The codeword that agrees with a word on the information set, less that word.
        let differences_of = |word: &[Elem]| {
            let at = |positions: &[usize]| positions.iter().map(|&at| word[at]).collect_vec();
            let mut differences = redundancy.combine(&at(&systematic.information));
            k.sub_slice(&mut differences, &at(&others));
            differences
        };
        let differences = differences_of(&word);

        let is_codeword = |rival: &Rival| differences_of(&rival.word).iter().all(|c| k.is_zero(c));
        let rivals = self.rivals(received, reliabilities)?.into_iter();
        let rival = rivals
            .filter(is_codeword)
            .min_by(|a, b| a.price.total_cmp(&b.price));

        let mut search = Search {
            field: k,
            budget: self.code.budget(),
            reliabilities,
            information: &systematic.information,
            others: &others,
            redundancy,
            changes: Vec::new(),
            differences: vec![differences; self.order + 1],
            tried: 0,
            best_price: rival.as_ref().map_or(f64::INFINITY, |rival| rival.price),
            best_changes: Vec::new(),
        };
        search.consider(0.0)?;

        if let Some(rival) = rival.filter(|rival| rival.price <= search.best_price) {
            return Ok(Symbols::of_elements(k, &rival.word));
        }
        for (position, change) in search.best_differences() {
            word[position] = k.add(&word[position], &change);
        }
        Ok(Symbols::of_elements(k, &word))
    }

    /// What the algebraic decoder finds from the hard decisions.
    fn rivals(&self, received: &Symbols, reliabilities: &Reliabilities) -> Result<Vec<Rival>> {
        let Some(algebraic) = &self.algebraic else {
            return Ok(Vec::new());
        };
        let k = self.code.field();
        let length = self.code.length();
        let own = received.to_elements(k, length)?;

        let mut rivals = Vec::new();
        for found in algebraic.candidates(received, &reliabilities.erased())? {
            let word = found.to_elements(k, length)?;
            let price_at = |at| reliabilities.price(at, k.symbol(k.sub(&word[at], &own[at])));
            let price = (0..length).map(price_at).sum();
            rivals.push(Rival { word, price });
        }
        Ok(rivals)
    }

    fn systematic_in_order(&self, positions: &[usize]) -> Result<Systematic> {
        match &self.reencoder {
            Reencoder::Elimination(rows) => Ok(rows.systematic_in_order(positions)),
            Reencoder::Interpolation(code, encoder) => {
                let information = information::independent_positions(code, positions)?;
                let words = encoder.matrix(&information)?;
                Ok(Systematic {
                    rows: Rows::of_words(code.field(), code.length(), &words)?,
                    information,
                })
            }
        }
    }
}

/// A word from the algebraic decoder, with the price of reaching it.
struct Rival {
    word: Vec<Elem>,
    price: f64,
}

/// The decoder `unique`, if the code has it and the order is neither 0 nor full. A shifted code is
/// left out, since its algebraic decoders are slow.
fn algebraic_rival(code: &Code, order: usize) -> Result<Option<Algebraic>> {
    let is_shifted = matches!(code.kind(), Kind::Geometric(code) if code.as_shifted().is_some());
    if order == 0 || order == code.dimension() || is_shifted || code.designed_distance() < 3 {
        return Ok(None);
    }

    let options = DecoderOptions::new(DecoderKind::Unique);
    match code.decoder_plan(&options) {
        Ok(plan) => Algebraic::new(code, &plan, &options).map(Some),
        Err(error @ Error::Curve(CurveError::Interrupted | CurveError::Limit { .. })) => Err(error),
        Err(_) => Ok(None),
    }
}

fn interpolates(code: &Definition, encoder: EncoderKind) -> Result<bool> {
    match encoder {
        EncoderKind::Kotter => Ok(true),
        EncoderKind::Matrix => Ok(false),
        _ => encode::interpolation_beats_elimination(code),
    }
}

/// What is added to one symbol of the information set.
#[derive(Clone, Copy)]
struct Change {
    row: usize,
    by: Elem,
}

/// The search through the changes, depth first, from the least reliable symbols of the set on.
struct Search<'a> {
    field: &'a Gf,
    budget: &'a Budget,
    reliabilities: &'a Reliabilities,
    /// The information set, most reliable first.
    information: &'a [usize],
    /// The other positions, and the systematic matrix on them.
    others: &'a [usize],
    redundancy: Matrix<Gf>,

    changes: Vec<Change>,
    /// The codeword minus the word on the other positions, after 0, 1, … of the changes.
    differences: Vec<Vec<Elem>>,
    tried: u64,
    best_price: f64,
    best_changes: Vec<Change>,
}

impl Search<'_> {
    /// Prices the codeword of the present changes, which cost `spent`, and tries further ones.
    fn consider(&mut self, spent: f64) -> Result<()> {
        self.tried += 1;
        if self.tried.is_multiple_of(CODEWORDS_BETWEEN_CHECKS) {
            self.budget.proceed()?;
        }
        if let Some(price) = self.price_if_best(spent) {
            self.best_price = price;
            self.best_changes.clone_from(&self.changes);
        }
        if self.changes.len() + 1 == self.differences.len() {
            return Ok(());
        }

        let rows = self
            .changes
            .last()
            .map_or(self.information.len(), |last| last.row);
        for row in (0..rows).rev() {
            let position = self.information[row];
            if spent + self.reliabilities.least_price(position) >= self.best_price {
                break;
            }
            match *self.reliabilities.at(position) {
                [price] => self.change_symbol(row, spent + price)?,
                _ => self.flip_more_bits(row, 0, spent)?,
            }
        }
        Ok(())
    }

    fn price_if_best(&self, spent: f64) -> Option<f64> {
        let mut price = spent;
        for (&position, &difference) in self
            .others
            .iter()
            .zip(&self.differences[self.changes.len()])
        {
            price += self
                .reliabilities
                .price(position, self.field.symbol(difference));
            if price >= self.best_price {
                return None;
            }
        }
        Some(price)
    }

    /// Tries every other value of a symbol, all at one price.
    fn change_symbol(&mut self, row: usize, spent: f64) -> Result<()> {
        for by in self.field.elements().skip(1) {
            if spent >= self.best_price {
                break;
            }
            self.with_change(Change { row, by }, spent)?;
        }
        Ok(())
    }

    /// Tries to flip bits of a symbol above those that are `flipped` and paid for.
    fn flip_more_bits(&mut self, row: usize, flipped: u64, spent: f64) -> Result<()> {
        let prices = self.reliabilities.at(self.information[row]);
        let first_bit = flipped
            .checked_ilog2()
            .map_or(0, |highest| highest as usize + 1);

        for (bit, price) in prices.iter().enumerate().skip(first_bit) {
            if spent + price < self.best_price {
                let more = flipped | 1 << bit;
                let by = self.field.element(more).expect("a symbol has these bits");
                self.with_change(Change { row, by }, spent + price)?;
                self.flip_more_bits(row, more, spent + price)?;
            }
        }
        Ok(())
    }

    fn with_change(&mut self, change: Change, spent: f64) -> Result<()> {
        let (earlier, later) = self.differences.split_at_mut(self.changes.len() + 1);
        later[0].copy_from_slice(&earlier[self.changes.len()]);
        self.field
            .add_multiple(&mut later[0], &change.by, self.redundancy.row(change.row));

        self.changes.push(change);
        self.consider(spent)?;
        self.changes.pop();
        Ok(())
    }

    /// The best codeword minus the word, at each position where that may not be 0.
    fn best_differences(&self) -> Vec<(usize, Elem)> {
        let mut of_others = self.differences[0].clone();
        let mut differences = Vec::new();
        for change in &self.best_changes {
            self.field
                .add_multiple(&mut of_others, &change.by, self.redundancy.row(change.row));
            differences.push((self.information[change.row], change.by));
        }

        differences.extend(self.others.iter().copied().zip(of_others));
        differences
    }
}
