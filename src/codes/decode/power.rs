//! Power decoding, after Nielsen and Beelen, with the multiplicities of Puchinger, Rosenkilde and
//! Solomatov.
//!
//! Let Λ vanish to order s at the errors. Then Λ·(f - r_i)^t vanishes to order min(t, s) at each
//! place, which is a linear condition on Λ, Λf, …, Λf^t. The lightest solution that leads in Λ is
//! usually the true one.

use super::distance;
use super::setting::{Condition, Received, Setting};
use crate::codes::Result;
use crate::codes::module::Coordinates;
use fftower_algebra::{Elem, Field, Gf, Interpolation, Matrix, PolyMatrix, Solver, Weights, Word};
use itertools::Itertools;

/// Up to this degree of G, the division of series beats a second interpolation.
const DIVISION_UP_TO: i64 = 1024;

impl<W: Word> Setting<W> {
    /// A reduced basis of the solutions of the key equations, and its weights. Row i leads in column i.
    pub(super) fn key_equations(&self, word: &Received<W>) -> (PolyMatrix<Gf<W>>, Weights) {
        let k = &self.field;
        let sign = |n: usize| k.integer(if n.is_multiple_of(2) { 1 } else { -1 });
        let equation = |t: usize| Condition {
            terms: (0..=t)
                .map(|u| (u, k.mul(&self.binomial(t, u), &sign(t - u)), t - u))
                .collect(),
            order: t.min(self.plan.multiplicity),
        };
        // Λf^t counts 1 less than it could, so that Λ leads in the true solution.
        let offset = |t: usize| t as i64 * word.bound + i64::from(t > 0);
        let columns = self.blocks.iter().enumerate().flat_map(|(t, block)| {
            block
                .module
                .orders()
                .iter()
                .map(move |order| order - offset(t))
        });
        let weights = Weights::new(self.rank(), columns.collect());
        (
            self.interpolation(word, &(1..self.blocks.len()).map(equation).collect_vec())
                .basis(&weights, self.solver),
            weights,
        )
    }

    pub(super) fn power(&self, word: &Received<W>) -> Result<Option<Coordinates<W>>> {
        let (basis, weights) = self.key_equations(word);
        Ok(self
            .recover(word, &basis, &weights)?
            .map(|(function, _)| function))
    }

    /// The function that the lightest locator points to, and its distance from the word.
    pub(super) fn recover(
        &self,
        word: &Received<W>,
        basis: &PolyMatrix<Gf<W>>,
        weights: &Weights,
    ) -> Result<Option<(Coordinates<W>, i64)>> {
        let (k, rank, degree) = (&self.field, self.rank(), word.bound + self.rest_degree);
        let (pivot, row) = (0..rank)
            .filter_map(|i| Some((basis.pivot(i, weights)?, i)))
            .min()
            .expect("a module of full rank");
        // Lighter rows can be added to this one; the Popov form makes the choice the same for every solver.
        let lighter = (rank..basis.rows()).filter(|&i| basis.pivot(i, weights) < Some(pivot));
        let row = match &[row].into_iter().chain(lighter).collect_vec()[..] {
            [_] => basis.row(row),
            rows => basis
                .submatrix(rows, 0..basis.columns())
                .popov(weights, Solver::Auto)
                .row(0),
        };
        let live = word.erased.iter().filter(|&&erased| !erased).count() as i64;
        let values = self.fibres.evaluate(&row[..rank], &self.blocks[0].jets[0]);
        let erased = values
            .iter()
            .zip(&word.erased)
            .map(|(value, erased)| *erased || k.is_zero(value))
            .collect_vec();
        // While Λf is lighter than the functions that vanish everywhere, the row holds it exactly.
        let function = if pivot.weight + degree < live && self.code.degree() <= DIVISION_UP_TO {
            let terms = degree as usize + 1;
            let locator = self
                .series(&self.blocks[0])?
                .window(&row[..rank], pivot.weight, terms);
            let product = self.series(&self.messages)?.window(
                &row[rank..2 * rank],
                pivot.weight + word.bound,
                terms,
            );
            let quotient = (&product * &locator.inverse_series(terms).expect("a leading term"))
                .truncated(terms);
            self.series(&self.messages)?
                .solve(&quotient, word.bound, terms)
        } else {
            self.fill_erasures(&word.symbols, &erased, word.bound)
        };
        Ok(function.and_then(|function| {
            let codeword = self.evaluate(&function);
            (distance(&codeword, &word.symbols, &erased) == 0).then(|| {
                (
                    function,
                    distance(&codeword, &word.symbols, &word.erased) as i64,
                )
            })
        }))
    }

    /// The least function of pole order at most `bound` that has the symbols where they are not
    /// erased: the f in the solution (f, 1) of f(P_i) = u(z(P_i))·r_i.
    fn fill_erasures(
        &self,
        symbols: &[Elem<W>],
        erased: &[bool],
        bound: i64,
    ) -> Option<Coordinates<W>> {
        let (k, rank, values) = (&self.field, self.rank(), &self.messages.jets[0]);
        let mut problem = Interpolation::new(k, rank + 1);
        for (&alpha, span) in self.fibres.z.points().iter().zip(&self.fibres.spans) {
            let live = span.clone().filter(|&column| !erased[column]).collect_vec();
            let block = Matrix::from_fn(k, rank + 1, live.len(), |i, j| {
                if i < rank {
                    values[(i, live[j])]
                } else {
                    k.neg(&symbols[live[j]])
                }
            });
            problem.require(
                alpha,
                1,
                PolyMatrix::new(k, rank + 1, live.len(), block.into_entries()),
            );
        }
        let weights = Weights::new(rank, [self.messages.module.orders(), &[bound]].concat());
        let basis = problem.basis(&weights, Solver::Auto);
        // Where several functions fit, the Popov form picks one whatever the order of the work.
        let is_ambiguous = (0..rank).any(|i| {
            basis
                .pivot(i, &weights)
                .is_some_and(|pivot| pivot.weight <= bound)
        });
        let mut row = if is_ambiguous {
            basis.popov(&weights, Solver::Auto)
        } else {
            basis
        }
        .row(rank);
        let scale = row
            .pop()
            .filter(|u| u.len() == 1)
            .and_then(|u| k.inv(&u.lead()))?;
        Some(row.iter().map(|entry| entry.scaled(&scale)).collect())
    }
}
