//! The key equations, on which the decoder `power` rests.
//!
//! Let f be the message, and let the *error locator* Λ be the lightest function of L(∞P) that
//! vanishes to order s at the errors. At every place, either Λ or f - r_i vanishes. So
//! Λ·(f - r_i)^t vanishes there to order min(t, s), for t = 1, …, ℓ. For s = 1 that is equivalent
//! to Theorem 24 of Nielsen and Beelen, "Sub-quadratic Decoding of One-point Hermitian Codes".
//!
//! Expanded by the binomial theorem, these are linear conditions on Λ, Λf, …, Λf^ℓ. Take those as
//! independent unknowns, with Λf^t in L(t·G + ∞P) and no heavier than Λ allows. The lightest
//! solution is usually the true one, and then f = Λf / Λ.

use super::interpolation::{Condition, Term};
use super::modules::{Modules, Received, Unknowns};
use super::series::divide;
use crate::codes::decode::method::distance;
use crate::codes::decode::parameters::Parameters;
use crate::codes::definition::Definition;
use crate::codes::definition::module::Coordinates;
use crate::codes::definition::vanishing::constant_matrix;
use crate::codes::error::Result;
use fftower_algebra::{
    Field, Gf, Interpolation, Matrix, Pivot, Poly, PolyMatrix, Solver, Weights, Word,
};
use std::sync::Arc;

/// Up to this degree of G, the division of series beats a second interpolation.
const DIVISION_UP_TO: i64 = 1024;

/// The key equations of a code. The unknowns of its modules are Λ, Λf, …, Λf^ℓ.
pub(crate) struct KeyEquations<W: Word> {
    pub(crate) modules: Modules<W>,
    parameters: Parameters,
    solver: Solver,
}

/// All the solutions for one word.
pub(crate) struct Solutions<W: Word> {
    /// A reduced basis. Row i leads in column i, so the first a rows lead in Λ.
    basis: PolyMatrix<Gf<W>>,
    weights: Weights,
}

impl<W: Word> Solutions<W> {
    /// The leading term of a row. If that lies in Λ, its weight is the pole order of Λ.
    fn pivot(&self, row: usize) -> Pivot {
        self.basis
            .pivot(row, &self.weights)
            .expect("the module has full rank")
    }
}

/// The lightest solution that leads in Λ.
struct Solution<W: Word> {
    locator: Coordinates<W>,
    locator_order: i64,
    /// Λf.
    product: Coordinates<W>,
}

impl<W: Word> KeyEquations<W> {
    pub(crate) fn new(
        code: &Arc<Definition>,
        k: &Gf<W>,
        parameters: Parameters,
        solver: Solver,
    ) -> Result<Self> {
        let unknowns = Unknowns {
            multiples: 0..=parameters.list_size as i64,
            multiplicity: parameters.multiplicity,
            precision: code.divisor_degree() + 1,
        };
        Ok(Self {
            modules: Modules::new(code, k, &unknowns)?,
            parameters,
            solver,
        })
    }

    pub(crate) fn solve(&self, word: &Received<W>) -> Solutions<W> {
        let powers = 1..=self.parameters.list_size;
        let conditions: Vec<_> = powers.map(|t| self.equation(t)).collect();

        // Λf^t counts 1 less than it could, so that Λ leads in the true solution.
        let mut column_weights = Vec::new();
        for (t, unknown) in (0..).zip(&self.modules.unknowns) {
            let allowance = t * word.bound + i64::from(t > 0);
            column_weights.extend(unknown.pole_orders().iter().map(|order| order - allowance));
        }
        let weights = Weights::new(self.modules.rank(), column_weights);

        let basis = self
            .modules
            .interpolation(word, &self.modules.tables(), &conditions)
            .basis(&weights, self.solver);
        Solutions { basis, weights }
    }

    /// Λ·(f - r)^t = Σ C(t, j)·(-r)^(t-j)·Λf^j must vanish to order min(t, s).
    fn equation(&self, t: usize) -> Condition<W> {
        let k = &self.modules.field;

        let mut terms = Vec::new();
        for j in 0..=t {
            let exponent = t - j;
            let binomial = self.modules.binomial(t, j);
            let factor = if exponent.is_multiple_of(2) {
                binomial
            } else {
                k.neg(&binomial)
            };
            terms.push(Term {
                unknown: j,
                factor,
                exponent,
            });
        }
        Condition {
            terms,
            order: t.min(self.parameters.multiplicity),
        }
    }

    /// The message that the lightest locator points to, if it points to one.
    pub(crate) fn message(
        &self,
        word: &Received<W>,
        solutions: &Solutions<W>,
    ) -> Result<Option<Coordinates<W>>> {
        let modules = &self.modules;
        let solution = self.lightest(solutions);

        // Wherever Λ does not vanish, the word claims to be right.
        let locator_values = modules
            .fibres
            .evaluate(&solution.locator, modules.unknowns[0].values());
        let mut is_suspect = word.erased.clone();
        for (is_suspect, value) in is_suspect.iter_mut().zip(&locator_values) {
            *is_suspect |= modules.field.is_zero(value);
        }

        // While Λf is lighter than the functions that vanish everywhere, the row holds it exactly.
        let is_exact =
            solution.locator_order + modules.degree(word.bound) < word.known_symbols() as i64;
        let function = if is_exact && modules.code.divisor_degree() <= DIVISION_UP_TO {
            self.quotient(&solution, word.bound)?
        } else {
            self.fill_erasures(word, &is_suspect)
        };
        let Some(function) = function else {
            return Ok(None);
        };

        let codeword = modules.evaluate(&function);
        let agrees = distance(&codeword, &word.symbols, &is_suspect) == 0;
        Ok(agrees.then_some(function))
    }

    fn lightest(&self, solutions: &Solutions<W>) -> Solution<W> {
        let rank = self.modules.rank();
        let basis = &solutions.basis;
        let lightest = (0..rank)
            .min_by_key(|&row| solutions.pivot(row))
            .expect("the rank is not 0");
        let pivot = solutions.pivot(lightest);

        // Lighter rows can be added to it. The Popov form makes the choice the same for every
        // solver.
        let mut rows = vec![lightest];
        rows.extend((rank..basis.rows()).filter(|&row| solutions.pivot(row) < pivot));
        let mut entries = if rows.len() == 1 {
            basis.row(lightest)
        } else {
            let part = basis.submatrix(&rows, 0..basis.columns());
            part.popov(&solutions.weights, Solver::Auto).row(0)
        };

        entries.truncate(2 * rank);
        let product = entries.split_off(rank);
        Solution {
            locator: entries,
            locator_order: pivot.weight,
            product,
        }
    }

    /// Λf / Λ, by a division of series at P, if that gives a function of L(G).
    fn quotient(&self, solution: &Solution<W>, bound: i64) -> Result<Option<Coordinates<W>>> {
        let ring = self.modules.unknowns[0].series()?;
        let messages = self.modules.messages.series()?;
        let precision = self.modules.degree(bound) as usize + 1;

        let locator = ring.expand(&solution.locator, solution.locator_order, precision);
        let product = messages.expand(&solution.product, solution.locator_order + bound, precision);
        Ok(messages.function_with(&divide(&product, &locator, precision), bound, precision))
    }

    /// The least function of L(G) that agrees with the word at the places that are not suspect.
    ///
    /// The pairs (f, c) with f(P_i) = c(z(P_i))·r_i there are a module of rank a + 1. The function
    /// sought is the f of its element with c = 1.
    fn fill_erasures(&self, word: &Received<W>, is_suspect: &[bool]) -> Option<Coordinates<W>> {
        let k = &self.modules.field;
        let rank = self.modules.rank();
        let fibres = &self.modules.fibres;
        let generators = self.modules.messages.values();

        let mut problem = Interpolation::new(k, rank + 1);
        for (&alpha, fibre) in fibres.z.points().iter().zip(&fibres.columns) {
            let places: Vec<usize> = fibre.clone().filter(|&place| !is_suspect[place]).collect();
            let values = Matrix::from_fn(k, rank + 1, places.len(), |row, i| {
                if row < rank {
                    generators[(row, places[i])]
                } else {
                    k.neg(&word.symbols[places[i]])
                }
            });
            problem.require(alpha, 1, constant_matrix(values));
        }

        // With c as heavy as the heaviest message, the pair (f, 1) leads in c.
        let mut column_weights = self.modules.messages.pole_orders().to_vec();
        column_weights.push(word.bound);
        let weights = Weights::new(rank, column_weights);
        let mut basis = problem.basis(&weights, Solver::Auto);

        // Where several functions fit, the Popov form picks one whatever the order of the work.
        let is_message = |row| {
            basis
                .pivot(row, &weights)
                .is_some_and(|pivot| pivot.weight <= word.bound)
        };
        if (0..rank).any(is_message) {
            basis = basis.popov(&weights, Solver::Auto);
        }

        let mut function = basis.row(rank);
        let c = function
            .pop()
            .filter(|c: &Poly<Gf<W>>| c.degree() == Some(0))?;
        let scale = k.inv(&c.lead())?;
        Some(function.iter().map(|entry| entry.scaled(&scale)).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::{KeyEquations, Parameters, Poly, Received, Solver};
    use crate::codes::definition::examples::{elements, reed_solomon};

    #[test]
    fn the_lightest_solution_locates_the_errors() {
        // The values of f = x over GF(7), with errors at x = 0 and x = 1.
        let code = reed_solomon(7, 1);
        let k = code.field();
        let symbols = elements(k, &[3, 5, 2, 3, 4, 5, 6]);
        let word = Received {
            symbols,
            erased: vec![false; 7],
            bound: 1,
        };

        let equations = KeyEquations::new(&code, k, Parameters::LEAST, Solver::Auto).unwrap();
        let solutions = equations.solve(&word);
        let locator = &equations.lightest(&solutions).locator[0];
        let x_squared_minus_x = Poly::new(k, elements(k, &[0, 6, 1]));
        assert_eq!(*locator, x_squared_minus_x.scaled(&locator.lead()));

        let found = equations.message(&word, &solutions).unwrap().unwrap();
        assert_eq!(found, [Poly::x(k)]);
    }
}
