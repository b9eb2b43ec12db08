//! Error locators from syndromes: the algorithm of Berlekamp and Massey, in Kötter's form for any
//! rank.
//!
//! A function Λ of L(∞P) vanishes at the errors exactly if the syndrome of Λ·ω is 0 for every check
//! ω. That syndrome is the *discrepancy* of Λ at the order of Λ·ω. We keep one candidate for each
//! class of pole orders modulo a, as light as it can be with no discrepancy so far, and go through
//! the orders one by one.
//!
//! A candidate that fails at ω is repaired with an earlier one, which failed at a check in the same
//! class as ω. If that check was heavier, a multiple of the earlier candidate cancels the
//! discrepancy. If not, the candidate must first be multiplied by a power of z, and is itself kept
//! for later repairs. The number of those factors z, the size of the *footprint*, never exceeds the
//! number of errors.
//!
//! Each candidate carries all its discrepancies, so a repair is two row operations. For r
//! syndromes that makes about a·r² operations. Where r is large, one order basis does the same in
//! Õ(a²·r).

use super::checks::Table;
use crate::codes::decode::common::grading::Grading;
use fftower_algebra::{Elem, Field, Gf, Interpolation, Poly, PolyMatrix, Solver, Weights, Word};

/// An order basis costs as much for each syndrome as repairs of this total length, and this much
/// more for each entry of an a × a matrix. From the benchmark group `syndromes`.
const ORDER_BASIS_OVERHEAD: usize = 8000;
const ORDER_BASIS_PER_ENTRY: usize = 250;

/// A candidate Λ.
pub(super) struct Locator<W> {
    pub(super) order: i64,
    /// By falling pole order, so that a factor z changes nothing here.
    pub(super) coefficients: Vec<Elem<W>>,
    /// One for each order of the table. Those that have been passed are not kept up.
    discrepancies: Vec<Elem<W>>,
}

/// A candidate as it was when it failed.
#[derive(Default)]
struct Failure<W> {
    /// The order of ω, and that of Λ·ω.
    check_order: i64,
    order: i64,
    inverse_of_discrepancy: Elem<W>,
    /// None, if no candidate has failed in this class yet.
    coefficients: Vec<Elem<W>>,
    later_discrepancies: Vec<Elem<W>>,
}

/// The state of the algorithm.
pub(super) struct Locators<'a, W: Word> {
    field: Gf<W>,
    ring: &'a Grading,
    checks: &'a Grading,
    first_order: i64,
    /// One for each generator of L(∞P).
    pub(super) candidates: Vec<Locator<W>>,
    /// One for each generator of the checks.
    failures: Vec<Failure<W>>,
    /// Memory for the next failure.
    spare: Failure<W>,
}

impl<'a, W: Word> Locators<'a, W> {
    /// The candidates with no discrepancy at any order below `known`.
    pub(super) fn new(
        k: &Gf<W>,
        gradings: Gradings<'a>,
        table: Table<W>,
        known: i64,
        solver: Solver,
    ) -> Self {
        let rank = gradings.ring.rank();
        let syndromes = (known - table.first).max(0) as usize;
        let is_long = rank * syndromes > ORDER_BASIS_OVERHEAD + ORDER_BASIS_PER_ENTRY * rank * rank;

        let mut locators = Self::at_the_start(k, gradings, table);
        if syndromes > 0 && (is_long || solver != Solver::Auto) {
            locators.pass_by_order_basis(known, solver);
        } else {
            locators.pass_one_by_one(known);
        }
        locators
    }

    /// The generators themselves are the first candidates.
    fn at_the_start(k: &Gf<W>, gradings: Gradings<'a>, table: Table<W>) -> Self {
        let Gradings { ring, checks } = gradings;

        let mut candidates = Vec::with_capacity(ring.rank());
        for (&order, discrepancies) in ring.orders.iter().zip(table.rows) {
            candidates.push(Locator {
                order,
                coefficients: vec![k.one()],
                discrepancies,
            });
        }

        let before_the_first_check = |order: &i64| Failure {
            check_order: order - checks.rank() as i64,
            ..Failure::default()
        };
        Self {
            field: *k,
            ring,
            checks,
            first_order: table.first,
            candidates,
            failures: checks.orders.iter().map(before_the_first_check).collect(),
            spare: Failure::default(),
        }
    }

    fn pass_one_by_one(&mut self, known: i64) {
        for order in self.first_order..known {
            for i in 0..self.candidates.len() {
                if let Some(discrepancy) = self.discrepancy(i, order) {
                    self.repair(i, order, discrepancy);
                }
            }
        }
    }

    /// The discrepancy of candidate i at an order, if its product with some check has that order.
    pub(super) fn discrepancy(&self, i: usize, order: i64) -> Option<Elem<W>> {
        let candidate = &self.candidates[i];
        self.checks.monomial(order - candidate.order)?;
        Some(candidate.discrepancies[(order - self.first_order) as usize])
    }

    /// By how much the pole order of candidate i would rise, if it failed at this order.
    pub(super) fn rise(&self, i: usize, order: i64) -> i64 {
        let check_order = order - self.candidates[i].order;
        let failure = &self.failures[self.checks.generator_like(check_order)];
        (check_order - failure.check_order).max(0)
    }

    /// Makes the discrepancy of candidate i at this order 0.
    pub(super) fn repair(&mut self, i: usize, order: i64, discrepancy: Elem<W>) {
        let k = &self.field;
        if k.is_zero(&discrepancy) {
            return;
        }

        let candidate = &mut self.candidates[i];
        let later = &mut candidate.discrepancies[(order + 1 - self.first_order) as usize..];
        let check_order = order - candidate.order;
        let failure = &mut self.failures[self.checks.generator_like(check_order)];

        let rise = check_order - failure.check_order;
        if rise > 0 {
            self.spare.check_order = check_order;
            self.spare.order = order;
            self.spare.inverse_of_discrepancy = k.div(&k.one(), &discrepancy);
            candidate
                .coefficients
                .clone_into(&mut self.spare.coefficients);
            (*later).clone_into(&mut self.spare.later_discrepancies);
        }

        // Both are multiplied by powers of z until their discrepancies stand at one check.
        let factor = k.neg(&k.mul(&discrepancy, &failure.inverse_of_discrepancy));
        if !failure.coefficients.is_empty() {
            let depth = (order - failure.order) as usize;
            let length = candidate
                .coefficients
                .len()
                .max(depth + failure.coefficients.len());
            candidate.coefficients.resize(length, k.zero());

            k.add_multiple(
                &mut candidate.coefficients[depth..],
                &factor,
                &failure.coefficients,
            );
            k.add_multiple(later, &factor, &failure.later_discrepancies[..later.len()]);
        }

        if rise > 0 {
            candidate.order += rise;
            std::mem::swap(failure, &mut self.spare);
        }
    }

    /// The size of the footprint. There are at least this many errors.
    pub(super) fn footprint(&self) -> usize {
        let rises = self.candidates.iter().zip(&self.ring.orders);
        let total: i64 = rises
            .map(|(candidate, start)| candidate.order - start)
            .sum();
        total as usize / self.ring.rank()
    }

    pub(super) fn lightest(&self) -> &Locator<W> {
        let lightest = self.candidates.iter().min_by_key(|locator| locator.order);
        lightest.expect("the rank is not 0")
    }
}

/// The pole orders in the two modules.
#[derive(Clone, Copy)]
pub(super) struct Gradings<'a> {
    pub(super) ring: &'a Grading,
    pub(super) checks: &'a Grading,
}

/// The same state from one order basis.
///
/// Let the polynomial S_ij list the syndromes of ρ_i·z^n·ω_j, from the highest power z^(L-1) down.
/// For a candidate Λ, the polynomials ψ = Λ·S modulo z^L then list its discrepancies. Give a term
/// of ψ the weight `known` - (the order of its check). A pair (ψ, Λ) leads in Λ exactly if Λ has no
/// discrepancy below `known`. So the rows of a reduced basis that lead in Λ are the candidates, and
/// the others are the failures.
impl<W: Word> Locators<'_, W> {
    fn pass_by_order_basis(&mut self, known: i64, solver: Solver) {
        let k = self.field;
        let rank = self.ring.rank();
        let length = self.candidates[0].discrepancies.len();
        let terms = length.div_ceil(rank);

        let of_constant_term = |order: &i64| known - order - (rank * (terms - 1)) as i64;
        let psi_weights: Vec<i64> = self.checks.orders.iter().map(of_constant_term).collect();
        let weights = Weights::new(rank, [&psi_weights[..], &self.ring.orders].concat());

        let mut module = Interpolation::new(&k, 2 * rank);
        module.require(k.zero(), terms, self.key_equation(terms));
        let basis = module.basis(&weights, solver);

        let passed = (known - self.first_order) as usize;
        for row in 0..2 * rank {
            let weight = basis.pivot(row, &weights).expect("the rank is full").weight;
            let entries = basis.row(row);
            let (psi, locator) = entries.split_at(rank);
            let discrepancies = by_falling_weight(psi, &psi_weights, weight, length - passed + 1);

            if let Some(i) = row.checked_sub(rank) {
                let candidate = &mut self.candidates[i];
                candidate.order = weight;
                candidate.coefficients = coefficients(locator, self.ring, weight);
                candidate.discrepancies[passed..]
                    .copy_from_slice(&discrepancies[..length - passed]);
            } else {
                self.failures[row] = Failure {
                    check_order: known - weight,
                    order: known - 1,
                    inverse_of_discrepancy: k.div(&k.one(), &discrepancies[0]),
                    coefficients: coefficients(locator, self.ring, weight - 1),
                    later_discrepancies: discrepancies[1..].to_vec(),
                };
            }
        }
    }

    /// The matrix with -1 on the diagonal above S, so that (ψ, Λ) times it is Λ·S - ψ.
    fn key_equation(&self, terms: usize) -> PolyMatrix<Gf<W>> {
        let k = &self.field;
        let rank = self.ring.rank();

        let mut data = vec![k.zero(); terms * 2 * rank * rank];
        for j in 0..rank {
            data[j * rank + j] = k.integer(-1);
        }

        for (i, generator) in self.candidates.iter().enumerate() {
            for (j, check_order) in self.checks.orders.iter().enumerate() {
                let first = (generator.order + check_order - self.first_order) as usize;
                let syndromes = generator.discrepancies.iter().skip(first).step_by(rank);
                for (power, &syndrome) in (0..terms).rev().zip(syndromes) {
                    data[(power * 2 * rank + rank + i) * rank + j] = syndrome;
                }
            }
        }
        PolyMatrix::new(k, 2 * rank, rank, data)
    }
}

/// The coefficients of a function of L(∞P), by falling pole order from `top` down to 0.
fn coefficients<W: Word>(function: &[Poly<Gf<W>>], ring: &Grading, top: i64) -> Vec<Elem<W>> {
    by_falling_weight(function, &ring.orders, top, (top + 1).max(0) as usize)
}

/// The coefficients of the terms with the weights `top`, `top` - 1, and so on.
fn by_falling_weight<W: Word>(
    entries: &[Poly<Gf<W>>],
    weights: &[i64],
    top: i64,
    count: usize,
) -> Vec<Elem<W>> {
    let mut coefficients = vec![Elem::default(); count];
    for (entry, weight) in entries.iter().zip(weights) {
        for (power, &c) in entry.coefficients().iter().enumerate() {
            let depth = top - weight - (entries.len() * power) as i64;
            if let Some(slot) = coefficients.get_mut(depth as usize) {
                *slot = c;
            }
        }
    }
    coefficients
}

#[cfg(test)]
mod tests {
    use super::{Grading, Gradings, Locators, Solver, Table};
    use crate::codes::definition::examples::elements;
    use fftower_algebra::{Field, Gf};

    #[test]
    fn both_methods_find_the_recurrence_of_the_fibonacci_numbers() {
        let k = Gf::new(101).unwrap();
        let line = Grading::new(vec![0]);
        let gradings = Gradings {
            ring: &line,
            checks: &line,
        };

        for solver in [Solver::Auto, Solver::OrderBasis] {
            let rows = vec![elements(&k, &[1, 1, 2, 3, 5, 9])];
            let locators = Locators::new(&k, gradings, Table { first: 0, rows }, 4, solver);

            let locator = locators.lightest();
            let lead = locator.coefficients[0];
            assert_eq!(
                locator.coefficients,
                k.scaled(&lead, &elements(&k, &[1, 100, 100]))
            );
            assert_eq!(locators.footprint(), 2);

            // The next term follows it, and the last one is 1 too large.
            assert_eq!(locators.discrepancy(0, 4), Some(k.zero()));
            assert_eq!(locators.discrepancy(0, 5), Some(lead));
        }
    }
}
