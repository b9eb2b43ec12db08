//! The steps of Brouwer and Zimmermann's algorithm.
//!
//! Take information sets I_1, I_2, …, where I_j has r_j positions that no earlier one has. A *step*
//! lists the codewords of one weight on one set. Once those up to the weight w_j have been seen on
//! each I_j, any other codeword has at least w_j + 1 - (k - r_j) entries other than 0 on the new
//! positions of I_j. The sum of these numbers bounds its weight from below.

use crate::codes::error::Result;
use crate::codes::rows::Rows;
use fftower_algebra::{Field, Gf, Rng};
use fftower_towers::Budget;
use itertools::Itertools;

/// Work of this cost is never started, so that counts fit 64 bits.
pub(super) const MOST_COST: f64 = (1u64 << 62) as f64;

/// A code with room for more information sets has so low a rate that listing it is quicker.
const MOST_SETS: usize = 64;

/// A table of a step has at most this many 64-bit words, which fit the second cache.
const TABLE_SIZE: f64 = (1 << 17) as f64;

/// But the multiples of single rows are worth a table of this size.
const SIZE_OF_SINGLE_ROWS: f64 = (1 << 23) as f64;

/// What words of one length cost.
#[derive(Clone, Copy)]
pub(super) struct Prices {
    /// The number of 64-bit words that one takes in a table.
    pub(super) size: f64,
    /// Of computing one by field arithmetic, and packing it.
    pub(super) arithmetic: f64,
}

impl Prices {
    pub(super) fn new(field: &Gf, length: usize) -> Self {
        let bits = (field.order() - 1).ilog2() as usize + 1;
        let size = (bits * length.div_ceil(64).max(1)) as f64;
        Self {
            size,
            arithmetic: 600.0 + 200.0 * size,
        }
    }
}

/// The cost of making a generator matrix systematic.
pub(super) fn elimination_cost(dimension: usize, length: usize) -> f64 {
    let entries = dimension as f64 * length as f64;
    50_000.0 + entries * (100.0 + dimension as f64 / 2.0)
}

/// The number of the vectors of this length and weight.
fn sphere(order: u64, length: usize, weight: usize) -> f64 {
    let mut count = 1.0;
    for i in 0..weight {
        count *= (length - i) as f64 * (order - 1) as f64 / (i + 1) as f64;
    }
    count
}

/// How the codewords of one weight on an information set are listed.
#[derive(Clone, Copy)]
pub(super) struct Listing {
    pub(super) weight: usize,
    /// So many of the rows in a codeword come from a table.
    pub(super) tabulated: usize,
    pub(super) cost: f64,
}

impl Listing {
    /// The cheapest listing in the code of these rows.
    pub(super) fn new(rows: &Rows, weight: usize) -> Self {
        let q = rows.field().order();
        let k = rows.count();
        let prices = Prices::new(&rows.field(), rows.length() - k);

        // The first coefficient of a message is taken to be 1.
        let up_to_scalars = |length, weight| sphere(q, length, weight) / (q - 1) as f64;
        let comparisons = up_to_scalars(k, weight) * (prices.size + 1.0);

        let mut best = Self {
            weight,
            tabulated: 0,
            cost: f64::INFINITY,
        };
        for tabulated in 0..weight {
            let entries = sphere(q, k, tabulated);
            let room = if tabulated > 1 {
                TABLE_SIZE
            } else {
                SIZE_OF_SINGLE_ROWS
            };
            if tabulated > 0 && entries * prices.size > room {
                break;
            }

            let prefixes = up_to_scalars(k - tabulated, weight - tabulated);
            let cost = comparisons + (entries + prefixes) * prices.arithmetic;
            if cost < best.cost {
                best.tabulated = tabulated;
                best.cost = cost;
            }
        }
        best
    }
}

/// One step.
#[derive(Clone, Copy)]
pub(super) struct Step {
    /// The number of its information set.
    pub(super) set: usize,
    pub(super) listing: Listing,
    /// The earlier steps have seen every codeword that is lighter than this.
    pub(super) bound_before: usize,
    pub(super) bound_after: usize,
    pub(super) cost: f64,
}

/// The information sets of a code, and its steps in their order.
pub(super) struct Schedule {
    pub(super) sets: Vec<Vec<usize>>,
    /// They end with the first that is beyond all reach, or after which every word has been seen.
    pub(super) steps: Vec<Step>,
}

impl Schedule {
    pub(super) fn new(rows: &Rows, budget: &Budget) -> Result<Self> {
        let k = rows.count();
        let n = rows.length();

        // In the order of their places, the last positions of a code tend to be dependent.
        let mut unused = Rng::new(0).choose(n, n);
        let mut used: Vec<usize> = Vec::new();
        let mut sets = Vec::new();
        let mut overlaps = Vec::new();
        while !unused.is_empty() && sets.len() < MOST_SETS {
            budget.proceed()?;
            let order = [&unused[..], &used[..]].concat();
            let columns = rows.select_columns(&order).echelon().pivots();

            let new = columns.partition_point(|&column| column < unused.len());
            if new == 0 {
                break;
            }
            sets.push(columns.iter().map(|&column| order[column]).collect_vec());
            overlaps.push(k - new);
            for &column in columns[..new].iter().rev() {
                used.push(unused.remove(column));
            }
        }

        Ok(Self {
            steps: steps(rows, &overlaps),
            sets,
        })
    }
}

/// The steps for information sets that share so many positions with the sets before them.
fn steps(rows: &Rows, overlaps: &[usize]) -> Vec<Step> {
    let k = rows.count();
    let divisor = divisor_of_weights(rows);
    let bound = |seen: &[usize]| {
        if seen.contains(&k) {
            return rows.length() + 1;
        }
        let of_sets = seen.iter().zip(overlaps);
        let sum: usize = of_sets
            .map(|(w, overlap)| (w + 1).saturating_sub(*overlap))
            .sum();
        sum.next_multiple_of(divisor)
    };

    let mut seen = vec![0; overlaps.len()];
    let mut steps = Vec::new();
    for weight in 1..=k {
        // A set joins in once it can add to the bound, and then catches up.
        for set in (0..seen.len()).filter(|&set| overlaps[set] <= weight) {
            while seen[set] < weight {
                let bound_before = bound(&seen);
                seen[set] += 1;

                let listing = Listing::new(rows, seen[set]);
                steps.push(Step {
                    set,
                    listing,
                    bound_before,
                    bound_after: bound(&seen),
                    cost: listing.cost + elimination_cost(k, rows.length()),
                });
                if seen[set] == k || listing.cost >= MOST_COST {
                    return steps;
                }
            }
        }
    }
    steps
}

/// A number that divides every weight. Over GF(2) and GF(3) a weight is congruent to the inner
/// product of the word with itself, and over GF(4) to the Hermitian one.
fn divisor_of_weights(rows: &Rows) -> usize {
    let k = rows.field();
    let weight = |i| rows.row(i).iter().filter(|x| !k.is_zero(x)).count();
    let divides_rows = |divisor| (0..rows.count()).all(|i| weight(i) % divisor == 0);
    let is_orthogonal_to = |other: &Rows| rows.inner_products(other).is_zero();

    match k.order() {
        2 if divides_rows(4) && is_orthogonal_to(rows) => 4,
        2 if divides_rows(2) => 2,
        3 if divides_rows(3) && is_orthogonal_to(rows) => 3,
        4 if divides_rows(2) && is_orthogonal_to(&rows.powers(2)) => 2,
        _ => 1,
    }
}

#[cfg(test)]
mod tests {
    use super::{Budget, Gf, Rows, Schedule};
    use crate::codes::Symbols;

    #[test]
    fn the_tetracode_has_two_sets_and_weights_that_3_divides() {
        let k = Gf::new(3).unwrap();
        let words = [[1, 0, 1, 1], [0, 1, 1, 2]].map(|row| Symbols::new(&k, row).unwrap());
        let rows = Rows::of_words(&k, 4, &words).unwrap();
        let schedule = Schedule::new(&rows, &Budget::default()).unwrap();

        // The sums 2, 3 and 4 round up, and the last step sees every word.
        let bounds: Vec<usize> = schedule
            .steps
            .iter()
            .map(|step| step.bound_before)
            .collect();
        assert_eq!(bounds, [3, 3, 6]);
        assert_eq!(schedule.sets.len(), 2);
    }
}
