//! Guruswami–Sudan decoding, after Nielsen and Beelen.
//!
//! Find the Q = Σ Q_t·T^t of least weight, with Q_t in L(-t·G + ∞P), that vanishes to order s at
//! each (P_i, r_i). Every function of L(G) close enough to the word is a root of it. All its roots
//! in L(G) are returned, which often reaches beyond the guaranteed radius.

use super::roots::roots;
use super::setting::{Condition, Received, Setting};
use crate::codes::Result;
use crate::codes::module::Coordinates;
use fftower_algebra::{Weights, Word};
use itertools::Itertools;

impl<W: Word> Setting<W> {
    pub(super) fn guruswami_sudan(&self, word: &Received<W>) -> Result<Vec<Coordinates<W>>> {
        let (s, l, rank) = (self.plan.multiplicity, self.plan.list_size, self.rank());
        // Block i is the coefficient of T^(ℓ - i). The h-th Hasse derivative vanishes to order s - h.
        let derivative = |h: usize| Condition {
            terms: (h..=l)
                .map(|t| (l - t, self.binomial(t, h), t - h))
                .collect(),
            order: s - h,
        };
        let weight = |block: usize| (l - block) as i64 * word.bound;
        // Of two terms of equal weight, that with the higher power of T is greater. So weights count
        // in units of 1/(ℓ + 1), and the power is the fraction.
        let (unit, blocks) = (l as i64 + 1, self.blocks.iter().enumerate());
        let columns = blocks.flat_map(|(i, block)| {
            block
                .module
                .orders()
                .iter()
                .map(move |order| (order + weight(i)) * unit + (l - i) as i64)
        });
        let weights = Weights::new(rank * (l + 1), columns.collect());
        let basis = self
            .interpolation(word, &(0..s.min(l + 1)).map(derivative).collect_vec())
            .basis(&weights, self.solver);
        // The lightest row is the same for every solver, up to a constant.
        let (pivot, row) = (0..basis.rows())
            .filter_map(|i| Some((basis.pivot(i, &weights)?, i)))
            .min()
            .expect("a module of full rank");

        // Q(f) has no pole but P, of order at most the weight of Q, so that many terms show that it
        // is 0. And a root of order ℓ·n is known to n terms, which must be enough to tell f.
        let (least, needed) = (
            pivot.weight.div_euclid(unit),
            (word.bound + self.rest_degree + 1) as usize,
        );
        let (order, row) = (
            (least + 1).max((l * needed) as i64) as usize,
            basis.row(row),
        );
        let coefficient = |i: usize| {
            Ok(self.series(&self.blocks[i])?.window(
                &row[i * rank..][..rank],
                least - weight(i),
                order,
            ))
        };
        let classes = roots(
            &self.field,
            (0..=l).rev().map(coefficient).collect::<Result<_>>()?,
            order,
        );
        let table = self.series(&self.messages)?;
        Ok(classes
            .iter()
            .filter_map(|(series, terms)| table.solve(series, word.bound, *terms))
            .collect())
    }
}
