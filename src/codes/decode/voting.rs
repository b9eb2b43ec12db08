//! Unique decoding up to half the order bound.
//!
//! The key equation alone is sure up to (d - 1 - g) / 2 errors, and almost always succeeds further.
//! Where it does not, the leading coefficients of the message are found by majority voting (Lee,
//! Bras-Amorós and O'Sullivan), until the rest lies in a code small enough for the key equation.
//! That takes about g votes, and each needs only the leading terms of the basis, so the voting runs
//! on short series at P.

use super::setting::{Received, Setting, sum};
use crate::codes::Result;
use crate::codes::module::Coordinates;
use fftower_algebra::{Elem, Field, Gf, Poly, PolyMatrix, Weights, Word};
use itertools::Itertools;

/// A solution (Λ, ψ) of the key equation, at a level s. Its weight is the greater of the pole
/// order of ψ and that of Λ plus s; each series starts at the highest pole that the weight allows.
#[derive(Clone)]
struct Pair<W: Word> {
    weight: i64,
    locator: Poly<Gf<W>>,
    product: Poly<Gf<W>>,
}

impl<W: Word> Pair<W> {
    /// `factor` times this, where the factor has the pole order `gain`.
    fn times(&self, factor: &Poly<Gf<W>>, gain: i64, terms: usize) -> Self {
        let [locator, product] =
            [&self.locator, &self.product].map(|series| (series * factor).truncated(terms));
        Self {
            weight: self.weight + gain,
            locator,
            product,
        }
    }
}

impl<W: Word> Setting<W> {
    pub(super) fn unique(&self, word: &Received<W>) -> Result<Option<Coordinates<W>>> {
        if word.radius < 0 {
            return Ok(None);
        }
        let (basis, weights) = self.key_equations(word);
        if let Some((function, _)) = self
            .recover(word, &basis, &weights)?
            .filter(|&(_, distance)| distance <= word.radius)
        {
            return Ok(Some(function));
        }
        let (live, degree) = (
            word.erased.iter().filter(|&&erased| !erased).count() as i64,
            word.bound + self.rest_degree,
        );
        let Ok(votes @ 1..) =
            usize::try_from((degree + 2 * word.radius + self.genus + 1 - live).min(degree + 1))
        else {
            return Ok(None);
        };
        let head = self.vote(word, &basis, &weights, votes)?;
        if votes as i64 > degree {
            return Ok(Some(head));
        }
        Ok(self
            .power(&self.subtract(word, &head, word.bound - votes as i64))?
            .map(|rest| sum(&rest, &head)))
    }

    /// The terms of the message with the `votes` highest pole orders.
    fn vote(
        &self,
        word: &Received<W>,
        basis: &PolyMatrix<Gf<W>>,
        weights: &Weights,
        votes: usize,
    ) -> Result<Coordinates<W>> {
        let (k, rank, step) = (&self.field, self.rank(), self.rank() as i64);
        let (ring, module, mut terms) = (
            self.series(&self.blocks[0])?,
            self.series(&self.messages)?,
            votes + 1,
        );
        let pair = |i: usize| {
            let (row, weight) = (
                basis.row(i),
                basis.pivot(i, weights).map_or(0, |pivot| pivot.weight)
                    + word.bound
                    + i64::from(i >= rank),
            );
            Pair {
                weight,
                locator: ring.window(&row[..rank], weight - word.bound, terms),
                product: module.window(&row[rank..], weight, terms),
            }
        };
        // The rows that lead in Λ vote. The others lead in ψ, one in each class of weights.
        let mut voters = (0..rank).map(pair).collect_vec();
        let mut others = (rank..2 * rank)
            .map(pair)
            .sorted_by_key(|pair| pair.weight.rem_euclid(step))
            .collect_vec();
        let (counts, mut head) = (
            self.code.geometry()?.counts(&self.code)?,
            module.unit((0, 0), k.zero()),
        );
        for level in (word.bound + 1 - votes as i64..=word.bound).rev() {
            self.code.curve().budget().proceed()?;
            if let Some(monomial) = module.monomial(level).filter(|&(j, n)| n < counts[j]) {
                let series = module.window(&module.unit(monomial, k.one()), level, terms);
                let ballot = |voter: &Pair<W>| {
                    let value = k.div(
                        &voter.product.coefficient(0),
                        &k.mul(&voter.locator.coefficient(0), &series.coefficient(0)),
                    );
                    (
                        value,
                        (others[voter.weight.rem_euclid(step) as usize].weight - voter.weight)
                            .max(0),
                    )
                };
                let tally = voters.iter().map(ballot).into_grouping_map().sum();
                let winner: Elem<W> = tally
                    .into_iter()
                    .max_by_key(|&(value, weight)| (weight, value))
                    .map(|(value, _)| value)
                    .unwrap_or_default();
                let term = series.scaled(&winner);
                for pair in voters.iter_mut().chain(&mut others) {
                    pair.product = &pair.product - &(&pair.locator * &term).truncated(terms);
                }
                head = sum(&head, &module.unit(monomial, winner));
            }
            // One level down, a voter whose ψ has a leading term must cancel it against its partner.
            for voter in &mut voters {
                let partner = &mut others[voter.weight.rem_euclid(step) as usize];
                if !k.is_zero(&voter.product.coefficient(0)) {
                    let [first, second] = [&*voter, &*partner].map(|pair| {
                        let gain = voter.weight.max(partner.weight) - pair.weight;
                        pair.times(&ring.power_of_z((gain / step) as usize, terms), gain, terms)
                    });
                    if voter.weight < partner.weight {
                        *partner = voter.clone();
                    }
                    let ratio = k.div(
                        &first.product.coefficient(0),
                        &second.product.coefficient(0),
                    );
                    let (locator, product) = (
                        &first.locator - &second.locator.scaled(&ratio),
                        &first.product - &second.product.scaled(&ratio),
                    );
                    *voter = Pair {
                        weight: first.weight,
                        locator,
                        product,
                    };
                }
                (voter.weight, voter.product) = (voter.weight - 1, voter.product.unshifted(1));
                partner.locator = partner.locator.shifted(1);
            }
            terms -= 1;
        }
        Ok(head)
    }
}
