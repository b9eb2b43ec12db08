//! The weak Popov and Popov forms, behind one interface for every algorithm.

use super::layout::{Layout, pivot_slot};
use super::matrix::FlatRow;
use super::{PolyMatrix, Weights};
use super::{alekhnovich, demand_driven, mulders_storjohann, reduction_by_kernel};
use crate::field::Field;
use crate::sorting;

/// Alekhnovich beats Mulders–Storjohann above this many terms in an entry, once the matrix also has
/// [`ALEKHNOVICH_FROM_COEFFICIENTS`]; see the `solvers` benchmark.
const ALEKHNOVICH_ABOVE_TERMS: usize = 256;

/// The number of entries times the number of terms; see the `solvers` benchmark.
const ALEKHNOVICH_FROM_COEFFICIENTS: usize = 1 << 18;

/// An algorithm for module minimisation. All give the same Popov form.
///
/// ```
/// use fftower_algebra::{FiniteField, Gf, PolyMatrix, Rng, Solver, Weights};
///
/// let k = Gf::new(7)?;
/// let matrix = PolyMatrix::new(&k, 3, 2, k.random_vector(60, &mut Rng::new(1)));
/// let weights = Weights::shift(vec![0, 4]);
/// assert_eq!(
///     matrix.popov(&weights, Solver::MuldersStorjohann),
///     matrix.popov(&weights, Solver::Alekhnovich),
/// );
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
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

impl<F: Field> PolyMatrix<F> {
    /// A basis of the row space in weak Popov form, sorted by pivot.
    #[must_use]
    pub fn weak_popov(&self, weights: &Weights, solver: Solver) -> Self {
        let layout = Layout::new(self, weights);
        if self.is_zero() {
            return Self::zero(self.field(), 0, self.columns());
        }

        let rows = match solver {
            Solver::Auto if self.suits_alekhnovich() => alekhnovich::reduce(self, &layout),
            Solver::Auto | Solver::MuldersStorjohann => mulders_storjohann::reduce(self, &layout),
            Solver::Alekhnovich => alekhnovich::reduce(self, &layout),
            Solver::DemandDriven => demand_driven::reduce(self, &layout),
            Solver::OrderBasis => reduction_by_kernel::reduce(self, &layout),
        };
        layout.restore(self.field(), &rows)
    }

    /// The basis of the row space in Popov form.
    #[must_use]
    pub fn popov(&self, weights: &Weights, solver: Solver) -> Self {
        let layout = Layout::new(self, weights);
        let weak = layout.flatten(&self.weak_popov(weights, solver));

        let rows = normalise(self.field(), &weak, self.columns());
        layout.restore(self.field(), &rows)
    }

    /// Whether this is in weak Popov form.
    pub fn is_weak_popov(&self, weights: &Weights) -> bool {
        let Some(pivots) = self.pivot_columns(weights) else {
            return false;
        };
        (0..pivots.len()).all(|i| !pivots[..i].contains(&pivots[i]))
    }

    /// Whether this is in Popov form.
    pub fn is_popov(&self, weights: &Weights) -> bool {
        let pivots = self.pivot_columns(weights);
        pivots.is_some_and(|pivots| self.is_normalised(&pivots))
    }

    /// Whether the columns rise, and row i has in `columns[i]` a monic entry of higher degree than
    /// the rest of that column.
    pub(super) fn is_normalised(&self, columns: &[usize]) -> bool {
        for (i, &j) in columns.iter().enumerate() {
            let pivot = self.entry(i, j);
            let is_lower = |other: usize| self.entry(other, j).degree() < pivot.degree();

            let dominates = (0..self.rows()).all(|other| other == i || is_lower(other));
            if !dominates || pivot.lead() != self.field().one() {
                return false;
            }
        }
        columns.is_sorted_by(|a, b| a < b)
    }

    /// The pivot of each row, unless a row is 0.
    fn pivot_columns(&self, weights: &Weights) -> Option<Vec<usize>> {
        let mut columns = Vec::with_capacity(self.rows());
        for i in 0..self.rows() {
            columns.push(self.pivot(i, weights)?.column);
        }
        Some(columns)
    }

    fn suits_alekhnovich(&self) -> bool {
        let coefficients = self.size() * self.terms();
        self.terms() > ALEKHNOVICH_ABOVE_TERMS && coefficients >= ALEKHNOVICH_FROM_COEFFICIENTS
    }
}

/// From weak Popov form to Popov form: makes each row monic, and cancels every other term in it
/// that is a multiple of a leading term. Only a lighter row can do that, so the lighter ones go
/// first.
fn normalise<F: Field>(field: &F, rows: &[FlatRow<F>], slots: usize) -> Vec<FlatRow<F>> {
    let lengths: Vec<usize> = rows.iter().map(Vec::len).collect();

    let mut by_slot: Vec<FlatRow<F>> = vec![Vec::new(); slots];
    for i in sorting::by_size(&lengths) {
        let lead = rows[i].last().expect("a weak Popov form has no zero row");
        let mut row = field.scaled(&field.div(&field.one(), lead), &rows[i]);

        for position in (0..lengths[i] - 1).rev() {
            let lighter = &by_slot[position % slots];
            if !lighter.is_empty()
                && let Some(offset) = (position + 1).checked_sub(lighter.len())
            {
                let factor = field.neg(&row[position]);
                field.add_multiple(&mut row[offset..], &factor, lighter);
            }
        }
        by_slot[pivot_slot(lengths[i], slots)] = row;
    }
    by_slot
}
