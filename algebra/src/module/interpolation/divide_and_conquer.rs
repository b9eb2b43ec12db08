//! A reduced basis of an interpolation module by divide and conquer. At one point, this is the
//! order basis algorithm of Giorgi, Jeannerod and Villard.
//!
//! 1. Find a basis B_1 for the first half of the conditions, or of the order of a single one.
//! 2. Find the residuals of B_1 in the other half.
//! 3. Find a basis B_2 for those residuals, with the weighted degrees of B_1 as weights.
//! 4. The answer is B_2·B_1.
//!
//! A basis for orders that add up to σ has degree at most σ. So each level of the recursion costs a
//! few products of that degree.

use super::taylor::{Expansions, expansion_at};
use super::{Condition, Interpolation, highest_order, iterative, points_of, total_order};
use crate::field::Field;
use crate::module::product::Multiplier;
use crate::module::{PolyMatrix, Weights};

/// Conditions whose orders add up to at most this are imposed one order at a time. It is also the
/// most points that are taken that way.
const MOST_ITERATED_ORDERS: usize = 32;

/// A module of low rank may have more, up to this product of the rank and the orders. Narrow
/// matrices gain little from a fast product, and long rows suit the kernels.
const LONGEST_ITERATED_ROW: usize = 1024;

/// A basis in weak Popov form, with the pivots on the diagonal.
pub(super) fn basis<F: Field>(module: &Interpolation<F>, weights: &Weights) -> PolyMatrix<F> {
    Recursion::new(module, weights).solve(&module.conditions)
}

/// The row of that basis with the least leading term.
pub(super) fn lightest<F: Field>(module: &Interpolation<F>, weights: &Weights) -> PolyMatrix<F> {
    Recursion::new(module, weights).solve_for_lightest(&module.conditions)
}

fn is_small(rank: usize, points: usize, total_order: usize) -> bool {
    let most_orders = MOST_ITERATED_ORDERS.max(LONGEST_ITERATED_ROW / rank.max(1));
    total_order <= most_orders && points <= MOST_ITERATED_ORDERS
}

struct Recursion<'a, F: Field> {
    field: &'a F,
    /// The weighted degrees of the rows of the basis for all conditions imposed so far.
    weights: Weights,
    multiplier: Multiplier<F>,
}

/// The state after steps 1 and 2.
struct Halfway<F: Field> {
    basis: PolyMatrix<F>,
    residuals: Vec<Condition<F>>,
}

impl<'a, F: Field> Recursion<'a, F> {
    fn new(module: &'a Interpolation<F>, weights: &Weights) -> Self {
        Self {
            field: &module.field,
            weights: weights.clone(),
            multiplier: Multiplier::new(&module.field),
        }
    }

    fn solve(&mut self, conditions: &[Condition<F>]) -> PolyMatrix<F> {
        let rank = self.weights.columns.len();
        if is_small(rank, conditions.len(), total_order(conditions)) {
            return iterative::basis(self.field, conditions, &mut self.weights);
        }

        let first = self.solve_half(conditions);
        let second = self.solve(&first.residuals);
        self.multiplier.mul(&second, &first.basis)
    }

    /// One row of B_2·B_1 needs only that row of B_2.
    fn solve_for_lightest(&mut self, conditions: &[Condition<F>]) -> PolyMatrix<F> {
        let rank = self.weights.columns.len();
        if is_small(rank, conditions.len(), total_order(conditions)) {
            let basis = iterative::basis(self.field, conditions, &mut self.weights);
            let lightest = self.weights.lightest_first().into_iter().next();
            return basis.submatrix(lightest.as_slice(), 0..rank);
        }

        let first = self.solve_half(conditions);
        let row = self.solve_for_lightest(&first.residuals);
        self.multiplier.mul(&row, &first.basis)
    }

    fn solve_half(&mut self, conditions: &[Condition<F>]) -> Halfway<F> {
        match conditions {
            [only] => self.solve_half_of_the_order(only),
            _ => self.solve_half_of_the_points(conditions),
        }
    }

    fn solve_half_of_the_order(&mut self, condition: &Condition<F>) -> Halfway<F> {
        let Condition {
            point,
            order,
            series,
        } = condition;
        let half = order / 2;
        let basis = self.solve(&[condition.with_series(half, series.slice(0..half))]);

        // The residual is a multiple of t^half, so only its higher terms are computed.
        let local_basis = expansion_at(&basis, point);
        let residual = self.multiplier.middle(&local_basis, series, half..*order);
        Halfway {
            basis,
            residuals: vec![condition.with_series(order - half, residual)],
        }
    }

    fn solve_half_of_the_points(&mut self, conditions: &[Condition<F>]) -> Halfway<F> {
        let (first, rest) = conditions.split_at(conditions.len() / 2);
        let basis = self.solve(first);
        let expansions = Expansions::new(&basis, &points_of(self.field, rest), highest_order(rest));

        let mut residuals = Vec::with_capacity(rest.len());
        for (index, condition) in rest.iter().enumerate() {
            let order = condition.order;
            let local_basis = basis.with_data(expansions.at_point(index, order));
            let residual = self.multiplier.mul(&local_basis, &condition.series);
            residuals.push(condition.with_series(order, residual.slice(0..order)));
        }
        Halfway { basis, residuals }
    }
}
