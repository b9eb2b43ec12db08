//! The codewords that have one weight w on an information set, up to scalars.
//!
//! Such a word is a combination of w rows of the systematic matrix. Its first rows are its
//! *prefix*, and a table holds every combination of the last few. So field arithmetic is needed
//! only for the prefixes, and the weight of a prefix minus an entry of the table is their Hamming
//! distance. The table starts with the latest rows, so that those which may follow a prefix come
//! first in it.

use super::schedule::Listing;
use crate::codes::error::Result;
use crate::codes::rows::{Rows, Systematic};
use crate::codes::symbols::Symbols;
use fftower_algebra::{Elem, Field, Gf, Matrix, Probe, WordTable};
use fftower_towers::Budget;
use std::ops::Range;

/// The budget is asked after so many prefixes.
const PREFIXES_BETWEEN_CHECKS: u64 = 256;

/// A codeword that a search has found.
#[derive(Clone, Debug)]
pub(crate) struct Found {
    pub(crate) word: Symbols,
    pub(crate) weight: usize,
}

impl Found {
    pub(crate) fn new(word: Symbols) -> Self {
        let weight = word.iter().filter(|&symbol| symbol != 0).count();
        Self { word, weight }
    }
}

/// Which codewords a search is for.
#[derive(Clone)]
pub(super) struct Wanted<'a> {
    pub(super) weights: Range<usize>,
    /// The parity checks of a subcode whose words do not count.
    pub(super) outside: Option<&'a Rows>,
}

impl Wanted<'_> {
    fn accepts(&self, found: &Found) -> Result<bool> {
        if !self.weights.contains(&found.weight) {
            return Ok(false);
        }
        let Some(checks) = self.outside else {
            return Ok(true);
        };

        let words = std::slice::from_ref(&found.word);
        let word = Rows::of_words(&checks.field(), checks.length(), words)?;
        Ok(!checks.inner_products(&word).is_zero())
    }
}

/// A multiple of a row.
#[derive(Clone, Copy)]
struct Term {
    row: usize,
    coefficient: Elem,
}

/// The codewords of one weight on one information set. They are numbered from 0.
pub(super) struct Level {
    field: Gf,
    listing: Listing,
    basis: Rows,
    /// The basis without the information set.
    redundancy: Matrix<Gf>,
    table: WordTable,
    /// The terms of each entry of the table, one entry after another.
    terms: Vec<Term>,
    /// `spheres[w][m]` is the number of the combinations of w among m rows.
    spheres: Vec<Vec<u64>>,
}

impl Level {
    pub(super) fn new(systematic: &Systematic, listing: Listing) -> Self {
        let Systematic { rows, information } = systematic;
        let field = rows.field();
        let others = systematic.other_positions();

        let mut level = Self {
            field,
            listing,
            basis: rows.clone(),
            redundancy: rows.select_columns(&others).matrix(&field),
            table: WordTable::new(&field, others.len()),
            terms: Vec::new(),
            spheres: spheres(field.order(), information.len(), listing.weight),
        };
        level.tabulate(&mut Vec::new(), &vec![field.zero(); others.len()]);
        level
    }

    /// Adds to the table every way to complete some terms, whose sum is given.
    fn tabulate(&mut self, terms: &mut Vec<Term>, sum: &[Elem]) {
        if terms.len() == self.listing.tabulated {
            self.table.push(sum);
            self.terms.extend_from_slice(terms);
            return;
        }

        let k = self.field;
        let first_row = terms.last().map_or(0, |term| term.row + 1);
        let mut longer = sum.to_vec();
        for row in (first_row..self.redundancy.rows()).rev() {
            for coefficient in k.elements().skip(1) {
                longer.copy_from_slice(sum);
                k.add_multiple(&mut longer, &coefficient, self.redundancy.row(row));

                terms.push(Term { row, coefficient });
                self.tabulate(terms, &longer);
                terms.pop();
            }
        }
    }

    /// The number of the codewords.
    pub(super) fn words(&self) -> u64 {
        self.spheres[self.listing.weight - 1][..self.redundancy.rows()]
            .iter()
            .sum()
    }

    /// The first of the lightest wanted words with these numbers. A prefix is never cut: it goes
    /// with the number of its first word.
    pub(super) fn lightest(
        &self,
        numbers: Range<u64>,
        wanted: Wanted,
        budget: &Budget,
    ) -> Result<Option<Found>> {
        let prefix_length = self.listing.weight - self.listing.tabulated;
        let zero = vec![self.field.zero(); self.redundancy.columns()];

        let mut walk = Walk {
            level: self,
            budget,
            numbers,
            wanted,
            prefix: Vec::new(),
            sums: vec![zero; prefix_length + 1],
            probe: self.table.probe(),
            prefixes: 0,
            lightest: None,
        };
        walk.extend(0, 0)?;
        Ok(walk.lightest)
    }

    /// A prefix minus an entry of the table, as a whole codeword.
    fn codeword(&self, prefix: &[Term], entry: usize) -> Symbols {
        let k = &self.field;
        let tabulated = self.listing.tabulated;

        let mut word = vec![k.zero(); self.basis.length()];
        for term in prefix {
            k.add_multiple(&mut word, &term.coefficient, &self.basis.row(term.row));
        }
        for term in &self.terms[entry * tabulated..][..tabulated] {
            k.add_multiple(
                &mut word,
                &k.neg(&term.coefficient),
                &self.basis.row(term.row),
            );
        }
        Symbols::of_elements(k, &word)
    }
}

/// The numbers C(m, w)·(q - 1)^w for m up to `rows` and w below `weight`, by Pascal's rule. Those
/// that overflow belong to no level that is ever listed.
fn spheres(order: u64, rows: usize, weight: usize) -> Vec<Vec<u64>> {
    let mut spheres = vec![vec![1u64; rows + 1]];
    for w in 1..weight {
        let mut counts = vec![0u64];
        for m in 0..rows {
            let with_last_row = spheres[w - 1][m].saturating_mul(order - 1);
            counts.push(counts[m].saturating_add(with_last_row));
        }
        spheres.push(counts);
    }
    spheres
}

/// A walk through the prefixes, depth first.
struct Walk<'a> {
    level: &'a Level,
    budget: &'a Budget,
    numbers: Range<u64>,
    /// Its weights end at that of the lightest word so far.
    wanted: Wanted<'a>,
    prefix: Vec<Term>,
    /// The sum of the first 0, 1, … terms of the prefix.
    sums: Vec<Vec<Elem>>,
    probe: Probe<'a>,
    prefixes: u64,
    lightest: Option<Found>,
}

impl Walk<'_> {
    /// Tries each next term from `first_row` on. The first word that this leads to has the number
    /// `first_word`.
    fn extend(&mut self, first_row: usize, mut first_word: u64) -> Result<()> {
        let level = self.level;
        let k = &level.field;
        let rows = level.redundancy.rows();
        let depth = self.prefix.len();
        let terms_left = level.listing.weight - depth - 1;
        let coefficients = if depth == 0 { 1 } else { k.order() - 1 };

        for row in first_row..rows - terms_left {
            let words = level.spheres[terms_left][rows - 1 - row];
            let passed = self.numbers.start.saturating_sub(first_word) / words;

            for i in passed..coefficients {
                let number = first_word + i * words;
                if number >= self.numbers.end || self.is_over() {
                    return Ok(());
                }

                let coefficient = k.element(i + 1).expect("the symbol is below the order");
                self.push(Term { row, coefficient });
                if terms_left > level.listing.tabulated {
                    self.extend(row + 1, number)?;
                } else if number >= self.numbers.start {
                    self.compare_with_table(words as usize)?;
                }
                self.prefix.pop();
            }
            first_word += coefficients * words;
        }
        Ok(())
    }

    fn push(&mut self, term: Term) {
        let (earlier, later) = self.sums.split_at_mut(self.prefix.len() + 1);
        let row = self.level.redundancy.row(term.row);

        later[0].copy_from_slice(&earlier[self.prefix.len()]);
        self.level
            .field
            .add_multiple(&mut later[0], &term.coefficient, row);
        self.prefix.push(term);
    }

    /// Whether no word of this level can be wanted any more.
    fn is_over(&self) -> bool {
        let weights = &self.wanted.weights;
        weights.end <= weights.start.max(self.level.listing.weight)
    }

    /// Completes the prefix with each of the first entries of the table.
    fn compare_with_table(&mut self, entries: usize) -> Result<()> {
        self.prefixes += 1;
        if self.prefixes.is_multiple_of(PREFIXES_BETWEEN_CHECKS) {
            self.budget.proceed()?;
        }
        self.probe.set(&self.sums[self.prefix.len()]);

        let mut rest = 0..entries;
        while !self.is_over() {
            let bound = self.wanted.weights.end - self.level.listing.weight;
            let Some(entry) = self.probe.first_closer_than(bound, rest.clone()) else {
                break;
            };
            rest.start = entry + 1;

            let found = Found::new(self.level.codeword(&self.prefix, entry));
            if self.wanted.accepts(&found)? {
                self.wanted.weights.end = found.weight;
                self.lightest = Some(found);
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use fftower_algebra::Rng;

    #[test]
    fn pieces_find_what_the_whole_finds_with_any_table() {
        let k = Gf::new(3).unwrap();
        let mut rng = Rng::new(5);
        let words: Vec<_> = (0..7).map(|_| Symbols::random(&k, 40, &mut rng)).collect();
        let rows = Rows::of_words(&k, 40, &words).unwrap();
        let systematic = rows.systematic_in_order(&Vec::from_iter(0..40));

        let mut weights = Vec::new();
        for tabulated in 0..4 {
            let listing = Listing {
                weight: 4,
                tabulated,
                cost: 0.0,
            };
            let level = Level::new(&systematic, listing);
            assert_eq!(level.words(), 35 * 8);

            let lightest = |numbers| {
                let wanted = Wanted {
                    weights: 1..41,
                    outside: None,
                };
                let found = level.lightest(numbers, wanted, &Budget::default());
                found.unwrap().map(|found| found.weight)
            };
            weights.push(lightest(0..280));
            weights.push((0..40).filter_map(|i| lightest(7 * i..7 * i + 7)).min());
        }
        assert!(weights[0].is_some() && weights.iter().all(|&weight| weight == weights[0]));
    }
}
