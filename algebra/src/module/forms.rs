//! Normal forms of a module, behind one interface for every algorithm.

use super::{PolyMatrix, Weights, alekhnovich, demand_driven, mulders_storjohann, weights::Layout};
use crate::Field;
use itertools::Itertools;

/// An algorithm for module minimisation. All give the same Popov form.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solver {
    /// Whichever is fastest at the size at hand.
    #[default]
    Auto,
    /// Cancels one leading term at a time.
    MuldersStorjohann,
    /// Divide and conquer on the leading coefficients.
    Alekhnovich,
    /// Mulders–Storjohann that computes only the coefficients it asks for; made for key equations.
    /// On a matrix of another shape it is plain Mulders–Storjohann.
    DemandDriven,
    /// Order bases by divide and conquer, after Giorgi, Jeannerod and Villard.
    OrderBasis,
}

/// Alekhnovich beats Mulders–Storjohann once the degree times the square of the size reaches this;
/// see the `solvers` benchmark.
const ALEKHNOVICH_FROM: usize = 1 << 18;

impl<F: Field> PolyMatrix<F> {
    /// A basis of the row space in weak Popov form, sorted by pivot.
    #[must_use]
    pub fn weak_popov(&self, weights: &Weights, solver: Solver) -> Self {
        let (k, layout) = (&self.field, Layout::new(self, weights));
        let rows = match solver {
            _ if self.terms() == 0 => Vec::new(),
            Solver::Auto if self.terms() > 256 && self.data.len() >= ALEKHNOVICH_FROM => {
                return self.weak_popov(weights, Solver::Alekhnovich);
            }
            Solver::Auto | Solver::MuldersStorjohann => {
                mulders_storjohann::reduce(k, layout.flatten(self), self.columns)
            }
            Solver::Alekhnovich => alekhnovich::reduce(k, layout.flatten(self), self.columns),
            Solver::DemandDriven => demand_driven::reduce(self, &layout),
            Solver::OrderBasis => layout.flatten(&self.reduce_by_order_basis(&layout)),
        };
        layout.restore(k, &rows)
    }

    /// The basis of the row space in Popov form.
    #[must_use]
    pub fn popov(&self, weights: &Weights, solver: Solver) -> Self {
        let layout = Layout::new(self, weights);
        let rows = layout.flatten(&self.weak_popov(weights, solver));
        layout.restore(
            &self.field,
            &mulders_storjohann::normalise(&self.field, rows, self.columns),
        )
    }

    /// Whether this is in weak Popov form.
    pub fn is_weak_popov(&self, weights: &Weights) -> bool {
        let pivots: Option<Vec<_>> = (0..self.rows).map(|i| self.pivot(i, weights)).collect();
        pivots.is_some_and(|pivots| pivots.iter().map(|pivot| pivot.column).all_unique())
    }

    /// Whether this is in Popov form.
    pub fn is_popov(&self, weights: &Weights) -> bool {
        let columns: Option<Vec<_>> = (0..self.rows)
            .map(|i| Some(self.pivot(i, weights)?.column))
            .collect();
        columns.is_some_and(|columns| self.is_normalised(&columns))
    }

    /// Whether the columns rise, and row i has in `columns[i]` a monic entry that exceeds the rest of that column.
    pub(super) fn is_normalised(&self, columns: &[usize]) -> bool {
        let dominates = |(i, &j): (usize, &usize)| {
            let pivot = self.entry(i, j);
            pivot.lead() == self.field.one()
                && (0..self.rows)
                    .all(|other| other == i || self.entry(other, j).len() < pivot.len())
        };
        columns.is_sorted_by(|a, b| a < b) && columns.iter().enumerate().all(dominates)
    }
}
