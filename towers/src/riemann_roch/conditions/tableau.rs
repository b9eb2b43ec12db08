//! Imposing conditions one window at a time.
//!
//! We start from the identity, and keep beside each row of the basis the digits of its function.
//! One row operation then updates them all.
//!
//! ```text
//!  imposed | digits at this prime | digits at later primes | basis | room for higher degrees
//!          ^ start                             basis_start ^       ^ end
//! ```
//!
//! Places may have any numbers of windows, and a window holds only the places that reach it. So one
//! deep place costs its own equations, and not as many again at each of the others.

use super::Conditions;
use super::elimination::{Elimination, times_root};
use crate::{Budget, Result};
use fftower_algebra::{Elem, Field, Gf, Matrix, Poly, Shape, Word};
use std::collections::VecDeque;

/// The rows of a basis, with the digits of their functions.
pub(crate) struct Tableau<W: Word> {
    rows: Matrix<Gf<W>>,
    /// Where each row of the basis stands in `rows`.
    positions: Vec<usize>,
    weights: Vec<i64>,
    weight_of_x: usize,
    /// The windows that are still to come.
    primes: VecDeque<PrimeLayout<W>>,
    /// The entries for one power of x in the basis, which are none if no basis is wanted.
    basis_width: usize,
    start: usize,
    basis_start: usize,
    end: usize,
}

/// The windows at one prime. Each is no wider than the one before, and has its first places.
struct PrimeLayout<W: Word> {
    modulus: Poly<Gf<W>>,
    runs: VecDeque<Run>,
}

/// Consecutive windows of one width.
struct Run {
    windows: usize,
    width: usize,
}

impl<W: Word> PrimeLayout<W> {
    fn of(conditions: &Conditions<W>) -> Self {
        let mut runs = VecDeque::new();
        let mut width = 0;
        for (i, digits) in conditions.places.iter().enumerate() {
            width += digits.width;
            let next = conditions.places.get(i + 1);
            let windows = digits.windows - next.map_or(0, |next| next.windows);
            if windows > 0 {
                runs.push_front(Run { windows, width });
            }
        }

        let modulus = conditions.modulus.clone();
        Self { modulus, runs }
    }

    fn columns(&self) -> usize {
        self.runs.iter().map(|run| run.windows * run.width).sum()
    }

    /// Sets `new` to x times the digits `old`: α times each window, plus the window before it.
    fn times_x(&self, old: &[Elem<W>], new: &mut [Elem<W>]) {
        let k = self.modulus.field();
        times_root(&self.modulus, old, new);

        let mut run_start = 0;
        let mut window_before: &[Elem<W>] = &[];
        for run in &self.runs {
            let last_window = run_start + (run.windows - 1) * run.width;
            let first_places = &window_before[..window_before.len().min(run.width)];
            k.add_slice(&mut new[run_start..], first_places);
            k.add_slice(
                &mut new[run_start + run.width..],
                &old[run_start..last_window],
            );

            window_before = &old[last_window..][..run.width];
            run_start = last_window + run.width;
        }
    }
}

impl<W: Word> Tableau<W> {
    /// A tableau that keeps the basis.
    pub(super) fn with_basis(
        k: &Gf<W>,
        conditions: Vec<Conditions<W>>,
        weights: Vec<i64>,
        weight_of_x: usize,
    ) -> Self {
        let n = weights.len();
        let mut tableau = Self::without_basis(k, conditions, weights, weight_of_x);
        tableau.basis_width = n;
        tableau.reserve(1);

        tableau.end += n;
        for i in 0..n {
            tableau.rows[(i, tableau.basis_start + i)] = k.one();
        }
        tableau
    }

    /// A tableau for a caller who only watches the windows and the weights.
    pub(crate) fn without_basis(
        k: &Gf<W>,
        mut conditions: Vec<Conditions<W>>,
        weights: Vec<i64>,
        weight_of_x: usize,
    ) -> Self {
        conditions.retain(|prime| prime.windows() > 0);
        let equations = conditions.iter().map(Conditions::equations).sum();

        let mut entries = Vec::with_capacity(weights.len() * equations);
        for i in 0..weights.len() {
            for prime in &conditions {
                for window in 0..prime.windows() {
                    let reaching = prime
                        .places
                        .iter()
                        .take_while(|place| place.windows > window);
                    reaching.for_each(|place| entries.extend_from_slice(place.window(i, window)));
                }
            }
        }

        Self {
            rows: Matrix::new(k, weights.len(), equations, entries),
            positions: (0..weights.len()).collect(),
            weights,
            weight_of_x,
            primes: conditions.iter().map(PrimeLayout::of).collect(),
            basis_width: 0,
            start: 0,
            basis_start: equations,
            end: equations,
        }
    }

    pub(crate) fn weights(&self) -> &[i64] {
        &self.weights
    }

    /// The next window of each row.
    pub(crate) fn window(&self) -> Matrix<Gf<W>> {
        self.next_columns(self.primes[0].runs[0].width)
    }

    /// Each row's digits that are still to come, and then its part of the basis.
    pub(super) fn live_rows(&self) -> Matrix<Gf<W>> {
        self.next_columns(self.end - self.start)
    }

    fn next_columns(&self, count: usize) -> Matrix<Gf<W>> {
        let part = |&position: &usize| &self.rows.row(position)[self.start..][..count];
        Matrix::from_rows(self.rows.field(), count, self.positions.iter().map(part))
    }

    /// Imposes the windows until only so many are left.
    pub(super) fn impose_all_but(&mut self, left: usize, budget: &Budget) -> Result<()> {
        let runs = self.primes.iter().flat_map(|prime| &prime.runs);
        let windows = runs.map(|run| run.windows).sum::<usize>() - left;

        let work = budget.start("imposing conditions", windows);
        for done in 0..windows {
            work.reach(done)?;
            self.impose_window();
        }
        Ok(())
    }

    /// Makes the next window 0 in every row.
    pub(crate) fn impose_window(&mut self) {
        let modulus = self.primes[0].modulus.clone();
        let elimination =
            Elimination::new(self.window(), &modulus, &self.weights, self.weight_of_x);

        if elimination.rank > 0 {
            let kept = self.multiply_rows(&elimination, &modulus);
            self.cancel(&elimination, &kept, modulus.len() - 1);
        }
        self.advance();
    }

    /// Replaces each row by its first multiple that is not kept, or by π times itself if all are.
    /// Returns the kept multiples.
    fn multiply_rows(
        &mut self,
        elimination: &Elimination<W>,
        modulus: &Poly<Gf<W>>,
    ) -> Matrix<Gf<W>> {
        let k = *self.rows.field();
        let highest_power = elimination.kept.iter().map(Vec::len).max().unwrap_or(0);
        self.reserve(highest_power);
        let live = self.end - self.start + highest_power * self.basis_width;

        let mut kept = Matrix::zero(&k, elimination.rank, live);
        let mut row = vec![k.zero(); live];
        let mut longest = 0;
        for (i, indices) in elimination.kept.iter().enumerate() {
            if indices.is_empty() {
                continue;
            }
            row.copy_from_slice(&self.rows.row(self.positions[i])[self.start..][..live]);

            for &index in indices {
                kept.row_mut(index).copy_from_slice(&row);
                self.times_x(kept.row(index), &mut row);
            }
            if Some(indices.len()) == modulus.degree() {
                for (&index, coefficient) in indices.iter().zip(modulus.coefficients()) {
                    k.add_multiple(&mut row, coefficient, kept.row(index));
                }
            }

            self.weights[i] += (indices.len() * self.weight_of_x) as i64;
            self.rows.row_mut(self.positions[i])[self.start..][..live].copy_from_slice(&row);

            let beyond_end = &row[self.end - self.start..];
            let last = beyond_end.iter().rposition(|c| !k.is_zero(c));
            longest = longest.max(last.map_or(0, |last| last + 1));
        }

        self.end += longest.next_multiple_of(self.basis_width.max(1));
        kept
    }

    /// Sets `new` to x times the live part `old` of a row, whose highest power of x is 0.
    fn times_x(&self, old: &[Elem<W>], new: &mut [Elem<W>]) {
        let mut offset = 0;
        for prime in &self.primes {
            let digits = offset..offset + prime.columns();
            offset = digits.end;
            prime.times_x(&old[digits.clone()], &mut new[digits]);
        }

        let (constant_terms, higher_terms) = new[offset..].split_at_mut(self.basis_width);
        constant_terms.fill(Elem::default());
        higher_terms.copy_from_slice(&old[offset..][..higher_terms.len()]);
    }

    /// Subtracts from each row with fewer than r kept multiples the combination that has its
    /// window.
    fn cancel(&mut self, elimination: &Elimination<W>, kept: &Matrix<Gf<W>>, r: usize) {
        let k = *self.rows.field();
        let dependent = self.move_to_top(|i| elimination.kept[i].len() < r);

        let coordinates = elimination
            .coordinates
            .select_rows(dependent.iter().copied());
        let factors = k.scaled(&k.integer(-1), coordinates.entries());
        let shape = Shape::new(dependent.len(), elimination.rank, self.end - self.start)
            .with_strides([self.rows.columns(), elimination.rank, kept.columns()]);
        k.add_sparse_product(
            &mut self.rows.entries_mut()[self.start..],
            &factors,
            kept.entries(),
            shape,
        );
    }

    /// Moves the chosen rows of the basis to the top, with few swaps, so that one matrix product
    /// reaches them all. Returns them in their new order.
    fn move_to_top(&mut self, is_chosen: impl Fn(usize) -> bool) -> Vec<usize> {
        let n = self.positions.len();
        let (mut chosen, others): (Vec<usize>, Vec<usize>) = (0..n).partition(|&i| is_chosen(i));

        let is_at_top = |i: &usize| self.positions[*i] < chosen.len();
        let too_low: Vec<usize> = chosen.iter().copied().filter(|i| !is_at_top(i)).collect();
        let too_high: Vec<usize> = others.into_iter().filter(is_at_top).collect();

        let columns = self.rows.columns();
        let live = self.start..self.end;
        for (low, high) in too_low.into_iter().zip(too_high) {
            let (upper, lower) = self
                .rows
                .entries_mut()
                .split_at_mut(self.positions[low] * columns);
            let upper = &mut upper[self.positions[high] * columns..];
            upper[live.clone()].swap_with_slice(&mut lower[live.clone()]);
            self.positions.swap(low, high);
        }

        let mut in_order = vec![0; chosen.len()];
        for i in chosen.drain(..) {
            in_order[self.positions[i]] = i;
        }
        in_order
    }

    /// Takes the next window out of the live part.
    fn advance(&mut self) {
        let runs = &mut self.primes[0].runs;
        self.start += runs[0].width;

        runs[0].windows -= 1;
        if runs[0].windows == 0 {
            runs.pop_front();
        }
        if runs.is_empty() {
            self.primes.pop_front();
        }
    }

    /// Makes room for so many more powers of x in the basis.
    fn reserve(&mut self, powers: usize) {
        let needed = powers * self.basis_width;
        if self.end + needed <= self.rows.columns() {
            return;
        }

        // The room doubles, and what has been imposed is dropped.
        let live = self.start..self.end;
        let room = needed + (self.end - self.basis_start);
        let parts = self.rows.iter_rows().map(|row| &row[live.clone()]);
        self.rows = Matrix::from_rows(self.rows.field(), live.len() + room, parts);

        self.basis_start -= self.start;
        self.end -= self.start;
        self.start = 0;
    }
}
