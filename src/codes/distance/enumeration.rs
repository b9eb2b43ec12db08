//! The weights of all codewords, up to scalars.
//!
//! A word whose first coefficient is 1 is a row plus a word of the span of the later rows. Over the
//! prime field, that span has the basis a^j·(row). A table holds the span of the last few of these
//! vectors, and a Gray code runs through the combinations of the others, with one addition for
//! each. A *sweep* takes the distances from one such combination to the whole table. As the table
//! is a group, they are the weights of a coset. That makes (q^k - 1)/(q - 1) words, of the code or
//! of its dual, whichever is smaller.

use super::check_cost;
use super::distribution::{Counted, Distribution};
use super::plan::{start_of_piece, units_for};
use super::schedule::Prices;
use crate::codes::code::Code;
use crate::codes::error::Result;
use fftower_algebra::{DistanceTable, Elem, Field, FiniteField, Gf, Matrix};
use fftower_towers::{Budget, Limit};
use rayon::prelude::*;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

/// The table has at most this many 64-bit words, which stay in the cache.
const TABLE_SIZE: f64 = (1 << 14) as f64;

/// But while it has fewer entries than the widest register has bits, it may grow to this size.
const REGISTER_BITS: f64 = 512.0;
const SIZE_OF_FEW_ENTRIES: f64 = (1 << 23) as f64;

/// Counting a weight takes as long as so many comparisons, by the benchmark group `weights`.
const COST_OF_COUNTING: f64 = 0.5;

/// The budget is asked after so many sweeps.
const SWEEPS_BETWEEN_CHECKS: u64 = 256;

/// The listing of a code or of its dual, in numbered units.
pub(crate) struct Enumeration {
    distribution: Distribution,
    budget: Budget,
    /// The basis over the prime field, starting with the multiples of the last row.
    basis: Matrix<Gf>,
    /// The span of the first `tabulated` vectors. That of fewer is an initial part of it.
    table: DistanceTable,
    tabulated: usize,
    units: u64,
}

/// The number of the basis vectors whose span is worth a table, in a code of this dimension.
fn vectors_to_tabulate(field: &Gf, dimension: usize, prices: Prices) -> usize {
    let p = field.characteristic() as f64;
    let vectors = dimension.saturating_sub(1) * field.absolute_degree();

    // An entry costs as much as a sweep, so half of the vectors are enough.
    let mut count = 0;
    let mut entries = 1.0;
    while 2 * count < vectors {
        let room = if entries < REGISTER_BITS {
            SIZE_OF_FEW_ENTRIES
        } else {
            TABLE_SIZE
        };
        if entries * p * prices.size > room {
            break;
        }
        count += 1;
        entries *= p;
    }
    count
}

/// A power by products, which give the same bits on every machine.
fn power(base: u64, exponent: usize) -> f64 {
    (0..exponent).fold(1.0, |product, _| product * base as f64)
}

impl Enumeration {
    /// The cost of the weight distribution of a code.
    pub(super) fn cost(code: &Code) -> f64 {
        let field = code.field();
        let dimension = Distribution::of(code).counted_dimension();
        let prices = Prices::new(field, code.length());

        let words = (power(field.order(), dimension) - 1.0) / (field.order() - 1) as f64;
        let entries = power(
            field.characteristic(),
            vectors_to_tabulate(field, dimension, prices),
        );
        words * (prices.size + COST_OF_COUNTING) + (entries + words / entries) * prices.arithmetic
    }

    /// Prepares the listing, if each of so many machines can take its share of it.
    pub(crate) fn new(code: &Code, machines: u64) -> Result<Self> {
        let k = code.field();
        let length = code.length();
        let budget = code.budget();
        let cost = Self::cost(code);
        check_cost(budget, cost, machines)?;

        // Each of the n + 1 numbers may have as many bits as a message.
        let bits = code.dimension() * (k.order().ilog2() as usize + 1);
        budget.check(Limit::IntegerBits, bits)?;
        budget.check_matrix(length, bits / 64)?;

        let distribution = Distribution::of(code);
        let rows = match distribution.counted {
            Counted::Code => code.rows()?.matrix(k),
            Counted::Dual => code.checks()?.matrix(k),
            Counted::Nothing => Matrix::zero(k, 0, length),
        };

        let mut basis = Matrix::zero(k, 0, length);
        for row in rows.iter_rows().rev() {
            for j in 0..k.absolute_degree() {
                basis.push_row(&k.scaled(&k.pow(&k.generator(), j as u64), row));
            }
        }

        let tabulated = vectors_to_tabulate(k, rows.rows(), Prices::new(k, length));
        let entries = k.characteristic().pow(tabulated as u32);
        let mut table = DistanceTable::new(k, length, entries as usize);
        gray_code(&basis, 0, vec![k.zero(); length], 0..entries, |word| {
            table.push(word);
            Ok(())
        })?;

        Ok(Self {
            distribution,
            budget: budget.clone(),
            basis,
            table,
            tabulated,
            units: units_for(cost, cost),
        })
    }

    pub(crate) fn distribution(&self) -> Distribution {
        self.distribution
    }

    pub(crate) fn units(&self) -> u64 {
        self.units
    }

    /// The number of the words of each weight in one unit.
    pub(crate) fn count_unit(&self, unit: u64) -> Result<Vec<u64>> {
        let k = self.basis.field();
        let p = k.characteristic();

        // The vector with the number `leader` is a row, and is followed by the span of those
        // before.
        let leaders = (0..self.basis.rows()).step_by(k.absolute_degree());
        let sweeps_of = |leader: usize| p.pow(leader.saturating_sub(self.tabulated) as u32);
        let all_sweeps = leaders.clone().map(sweeps_of).sum();
        let own = [unit, unit + 1].map(|unit| start_of_piece(all_sweeps, self.units, unit));

        let mut histogram = self.table.histogram();
        let mut earlier_sweeps = 0;
        let mut done: u64 = 0;
        for leader in leaders {
            let sweeps = sweeps_of(leader);
            let [start, end] = own.map(|sweep| sweep.saturating_sub(earlier_sweeps).min(sweeps));
            earlier_sweeps += sweeps;

            let entries = p.pow(leader.min(self.tabulated) as u32) as usize;
            let row = self.basis.row(leader).to_vec();
            gray_code(&self.basis, self.tabulated, row, start..end, |word| {
                histogram.add(word, entries);

                done += 1;
                if done.is_multiple_of(SWEEPS_BETWEEN_CHECKS) {
                    self.budget.proceed()?;
                }
                Ok(())
            })?;
        }
        Ok(histogram.counts())
    }

    /// The sum over all units, on all threads.
    pub(super) fn count_all(&self) -> Result<Vec<u64>> {
        let started = AtomicU64::new(0);
        let units = (0..self.units).into_par_iter().map(|unit| {
            let done = started.fetch_add(1, Ordering::Relaxed);
            self.budget.report("weights", done, self.units)?;
            self.count_unit(unit)
        });

        let zeros = || vec![0; self.basis.columns() + 1];
        let add = |a: Vec<u64>, b: Vec<u64>| Ok(a.iter().zip(b).map(|(a, b)| a + b).collect());
        let counts = units.try_reduce(zeros, add);
        self.budget.report("weights", self.units, self.units)?;
        counts
    }
}

/// Visits `word` plus the combinations with these numbers, of the vectors from `first` on.
///
/// For a number with the digits c_0, c_1, … in base p, vector j has the coefficient c_j - c_(j+1).
/// So counting up adds one vector: that of the lowest digit which does not become 0.
fn gray_code(
    basis: &Matrix<Gf>,
    first: usize,
    mut word: Vec<Elem>,
    numbers: Range<u64>,
    mut visit: impl FnMut(&[Elem]) -> Result<()>,
) -> Result<()> {
    let k = basis.field();
    let p = k.characteristic();
    if numbers.is_empty() {
        return Ok(());
    }

    let mut digits = Vec::new();
    let mut rest = numbers.start;
    for j in first..basis.rows() {
        digits.push(rest % p);
        let coefficient = (rest % p) as i64 - (rest / p % p) as i64;
        k.add_multiple(&mut word, &k.integer(coefficient), basis.row(j));
        rest /= p;
    }

    visit(&word)?;
    for _ in numbers.start + 1..numbers.end {
        let j = digits.iter().position(|&digit| digit + 1 < p);
        let j = j.expect("the numbers are those of combinations");
        digits[..j].fill(0);
        digits[j] += 1;

        k.add_slice(&mut word, basis.row(first + j));
        visit(&word)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ternary_gray_code_can_start_anywhere() {
        let k = Gf::new(3).unwrap();
        let from = |start| {
            let mut seen = Vec::new();
            let visit = |word: &[Elem]| {
                seen.push(10 * k.symbol(word[1]) + k.symbol(word[0]));
                Ok(())
            };
            gray_code(
                &Matrix::identity(&k, 2),
                0,
                vec![k.zero(); 2],
                start..9,
                visit,
            )
            .unwrap();
            seen
        };

        assert_eq!(from(0), [0, 1, 2, 12, 10, 11, 21, 22, 20]);
        assert_eq!(from(4), from(0)[4..]);
    }
}
