//! Alekhnovich's reduction: the first t rounds of cancellation depend only on the top t
//! coefficients of each row, so they are found by divide and conquer and applied as one product.
//!
//! Each row is multiplied by a power of x so that all have the same nominal degree. A round
//! eliminates within the top coefficient matrix, lighter rows first, and multiplies by x each row
//! that it has cancelled there.

use super::{PolyMatrix, product::Multiplier};
use crate::Field;
use crate::poly::trimmed_len;
use itertools::Itertools;

/// Up to this many rounds run one by one.
const BASE: usize = 16;

struct Reduction<F: Field> {
    multiplier: Multiplier<F>,
    /// One more than the true degree that the top coefficient of each row stands for; 0 for a zero row.
    lengths: Vec<usize>,
    finished: bool,
}

/// Reduces flat rows with `n` slots to weak Popov form.
pub(super) fn reduce<F: Field>(k: &F, rows: Vec<Vec<F::Elem>>, n: usize) -> Vec<Vec<F::Elem>> {
    let lengths = rows
        .iter()
        .map(|row| row.len().div_ceil(n.max(1)))
        .collect_vec();
    let mut terms = lengths.iter().copied().max().unwrap_or(0);
    let aligned = rows
        .iter()
        .zip(&lengths)
        .map(|(row, len)| [&vec![k.zero(); (terms - len) * n][..], row].concat());
    let mut matrix = PolyMatrix::from_flat_rows(k, n, &aligned.collect_vec());
    let mut reduction = Reduction {
        multiplier: Multiplier::new(k),
        lengths,
        finished: false,
    };
    while !reduction.finished && terms > 0 {
        let rounds = terms.div_ceil(2);
        let transform = reduction.rounds(&matrix.slice(terms - rounds..terms), rounds);
        let longest = reduction.lengths.iter().copied().max().unwrap_or(0);
        matrix = reduction
            .multiplier
            .mul(&transform, &matrix)
            .slice(terms - longest..terms);
        terms = longest;
    }
    let restore = |(i, len): (usize, &usize)| {
        matrix
            .flat_row(i)
            .into_iter()
            .skip((terms - len) * n)
            .collect()
    };
    reduction.lengths.iter().enumerate().map(restore).collect()
}

impl<F: Field> Reduction<F> {
    /// The transformation of `count` rounds, from the top `count` coefficients.
    fn rounds(&mut self, top: &PolyMatrix<F>, count: usize) -> PolyMatrix<F> {
        if count <= BASE {
            return self.iterate(top, count);
        }
        let half = count / 2;
        let first = self.rounds(&top.slice(count - half..count), half);
        if self.finished {
            return first;
        }
        let rest = self.multiplier.mul(&first, top).slice(half..count);
        let second = self.rounds(&rest, count - half);
        self.multiplier.mul(&second, &first)
    }

    fn iterate(&mut self, top: &PolyMatrix<F>, count: usize) -> PolyMatrix<F> {
        let (k, m, n) = (&top.field, top.rows, top.columns);
        let (lead, split) = ((count - 1) * n, count * n);
        // Each row: its coefficients, then its row of the transformation.
        let extend = |i: usize| {
            let mut row = top.flat_row(i);
            row.resize(split + (count + 1) * m, k.zero());
            row[split + i] = k.one();
            row
        };
        let mut rows = (0..m).map(extend).collect_vec();
        for _ in 0..count {
            let mut owners: Vec<Option<usize>> = vec![None; n];
            self.finished = true;
            for i in (0..m)
                .filter(|&i| self.lengths[i] > 0)
                .sorted_by_key(|&i| self.lengths[i])
            {
                let mut row = std::mem::take(&mut rows[i]);
                let mut slot = trimmed_len(k, &row[lead..split]).checked_sub(1);
                while let Some((at, owner)) =
                    slot.and_then(|slot| Some((lead + slot, owners[slot]?)))
                {
                    let factor = k.neg(&k.div(&row[at], &rows[owner][at]));
                    k.add_multiple(&mut row, &factor, &rows[owner]);
                    slot = trimmed_len(k, &row[lead..at]).checked_sub(1);
                }
                if let Some(slot) = slot {
                    owners[slot] = Some(i);
                } else {
                    row[..split].rotate_right(n);
                    row[split..].rotate_right(m);
                    self.lengths[i] -= 1;
                    self.finished = false;
                }
                rows[i] = row;
            }
            if self.finished {
                break;
            }
        }
        PolyMatrix::from_flat_rows(k, m, &rows.iter().map(|row| &row[split..]).collect_vec())
    }
}
