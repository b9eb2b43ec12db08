//! Vanishing at places as linear conditions on rows of polynomials, and their solution.
//!
//! We are given the series of n functions f_j at some places over a prime π, and want a reduced
//! basis of the rows p for which Σ p_j(x)·f_j vanishes to given orders. At infinity, x stands for
//! 1/x and π for x.
//!
//! | Word | Meaning |
//! | --- | --- |
//! | *window* | the conditions that one more power of π meets: e terms at each place |
//! | *digits* | the windows of a series, in coordinates on which x acts simply; see [`digits`] |
//! | *weight* | the pole order of a function at infinity, or minus its slack |
//!
//! [`tableau`] imposes one window after another, which takes about n·σ·(σ + n) operations for σ
//! equations. Where σ is many times n and the primes are rational, the order bases of the algebra
//! crate take over, whose cost is nearly linear in σ.

mod digits;
mod elimination;
mod tableau;

use super::elimination::reduced_by_earlier_rows;
use crate::local::Expansion;
use crate::{Budget, Place, Prime, Result};
use digits::Digits;
use fftower_algebra::{
    Elem, Field, Gf, Interpolation, Matrix, Poly, PolyMatrix, Solver, Weights, Word,
};
pub(super) use tableau::Tableau;

/// Order bases take over from this many equations for each function. Below it they would not divide
/// the problem at all.
const LONG_FROM: usize = 32;

/// They need one order for all the places over a prime, and may pad the equations by this factor.
const MOST_PADDING: usize = 3;

/// The conditions at the places over one prime.
pub(crate) struct Conditions<W: Word> {
    /// The prime as a polynomial: in x, or at infinity in 1/x.
    modulus: Poly<Gf<W>>,
    /// Those with the most windows come first.
    places: Vec<Digits<W>>,
}

impl<W: Word> Conditions<W> {
    pub(super) fn new(k: &Gf<W>, prime: &Prime) -> Self {
        let modulus = match prime.polynomial() {
            Some(polynomial) => polynomial.map(k, |c| c.cast()),
            None => Poly::x(k),
        };
        let places = Vec::new();
        Self { modulus, places }
    }

    /// Asks that a combination of these series is 0 modulo t^precision.
    pub(super) fn require_zero(
        &mut self,
        place: &Place,
        list: &[Expansion],
        precision: i64,
    ) -> Result<()> {
        let digits = Digits::new(self.modulus.field(), place, list, precision)?;
        if digits.windows > 0 {
            let position = self
                .places
                .partition_point(|other| other.windows >= digits.windows);
            self.places.insert(position, digits);
        }
        Ok(())
    }

    fn windows(&self) -> usize {
        self.places.first().map_or(0, |digits| digits.windows)
    }

    fn equations(&self) -> usize {
        self.places
            .iter()
            .map(|digits| digits.matrix.columns())
            .sum()
    }

    fn suits_order_bases(&self) -> bool {
        let sizes = self
            .places
            .iter()
            .map(|digits| (digits.windows, digits.width));
        self.modulus.degree() == Some(1) && is_nearly_rectangular(sizes)
    }

    /// At a rational prime α, the digits as a matrix of series in x - α. A place with fewer windows
    /// is multiplied by a power of x - α, so that all end at the same order.
    fn as_series(&self, functions: usize) -> PolyMatrix<Gf<W>> {
        let k = self.modulus.field();
        let columns = self.places.iter().map(|digits| digits.width).sum();

        let mut data = Vec::with_capacity(self.windows() * functions * columns);
        for to_the_end in (1..=self.windows()).rev() {
            for i in 0..functions {
                for digits in &self.places {
                    match digits.windows.checked_sub(to_the_end) {
                        Some(window) => data.extend_from_slice(digits.window(i, window)),
                        None => data.resize(data.len() + digits.width, k.zero()),
                    }
                }
            }
        }
        PolyMatrix::new(k, functions, columns, data)
    }
}

/// Whether order bases are the quicker method for so many equations on so many functions.
pub(super) fn is_long(equations: usize, functions: usize) -> bool {
    equations >= LONG_FROM * functions
}

/// Whether places with these numbers of windows, and these widths of a window, need little padding.
pub(super) fn is_nearly_rectangular(sizes: impl Iterator<Item = (usize, usize)>) -> bool {
    let mut most_windows = 0;
    let mut total_width = 0;
    let mut equations = 0;
    for (windows, width) in sizes {
        most_windows = most_windows.max(windows);
        total_width += width;
        equations += windows * width;
    }
    most_windows * total_width <= MOST_PADDING * equations
}

/// A reduced basis of the rows that meet the conditions. The leading term of row i is in column i.
pub(super) struct Solution {
    pub(super) basis: PolyMatrix<Gf>,
    /// The weight of each row.
    pub(super) weights: Vec<i64>,
}

/// Solves conditions at distinct primes, where x^d in column j weighs `weights[j]` +
/// d·`weight_of_x`.
pub(super) fn solve<W: Word>(
    k: &Gf<W>,
    conditions: Vec<Conditions<W>>,
    weights: Vec<i64>,
    weight_of_x: usize,
    budget: &Budget,
) -> Result<Solution> {
    let equations = conditions.iter().map(Conditions::equations).sum();
    if is_long(equations, weights.len()) && conditions.iter().all(Conditions::suits_order_bases) {
        let work = budget.start("imposing conditions", equations);
        work.reach(0)?;
        return Ok(by_order_bases(k, &conditions, weights, weight_of_x));
    }

    let mut tableau = Tableau::with_basis(k, conditions, weights, weight_of_x);
    tableau.impose_all_but(0, budget)?;
    Ok(Solution {
        basis: basis_from_rows(&tableau.live_rows(), 0),
        weights: tableau.weights().to_vec(),
    })
}

fn by_order_bases<W: Word>(
    k: &Gf<W>,
    conditions: &[Conditions<W>],
    mut weights: Vec<i64>,
    weight_of_x: usize,
) -> Solution {
    let n = weights.len();
    let mut module = Interpolation::new(k, n);
    for prime in conditions {
        let root = k.neg(&prime.modulus.coefficient(0));
        module.require(root, prime.windows(), prime.as_series(n));
    }
    let basis = module.basis(&Weights::new(weight_of_x, weights.clone()), Solver::Auto);

    for (i, weight) in weights.iter_mut().enumerate() {
        let degree = basis.entry(i, i).degree().expect("a pivot is not 0");
        *weight += (degree * weight_of_x) as i64;
    }
    let data = Elem::cast_all(basis.coefficients().entries());
    Solution {
        basis: PolyMatrix::new(&k.widened(), n, n, data),
        weights,
    }
}

/// A solution whose functions have distinct leading terms in the window that follows.
pub(super) struct PoleOrders {
    pub(super) solution: Solution,
    /// The position of each function's leading term in that window.
    pub(super) slots: Vec<usize>,
}

/// Imposes all but the last window, at a rational place that is totally ramified.
pub(super) fn solve_at_total_pole<W: Word>(
    k: &Gf<W>,
    conditions: Conditions<W>,
    weights: Vec<i64>,
    budget: &Budget,
) -> Result<PoleOrders> {
    let n = weights.len();
    let mut tableau = Tableau::with_basis(k, vec![conditions], weights, 1);
    tableau.impose_all_but(1, budget)?;
    let weights = tableau.weights().to_vec();

    // The n windows are independent. A row keeps its weight if it takes multiples of lighter ones.
    let mut lightest_first: Vec<usize> = (0..n).collect();
    lightest_first.sort_by_key(|&i| weights[i]);
    let sorted = tableau
        .live_rows()
        .select_rows(lightest_first.iter().copied());
    let reduced = reduced_by_earlier_rows(&sorted, budget)?;

    let mut positions: Vec<usize> = (0..n).collect();
    positions.sort_by_key(|&position| lightest_first[position]);
    let rows = reduced.select_rows(positions);

    let leading_slot = |row: &[Elem<W>]| row[..n].iter().position(|c| !k.is_zero(c));
    let slots: Option<_> = rows.iter_rows().map(leading_slot).collect();
    Ok(PoleOrders {
        slots: slots.expect("the windows are independent"),
        solution: Solution {
            basis: basis_from_rows(&rows, n),
            weights,
        },
    })
}

/// The square matrix whose rows list their constant terms from the column `start` on, then their
/// coefficients of x, and so on.
fn basis_from_rows<W: Word>(rows: &Matrix<Gf<W>>, start: usize) -> PolyMatrix<Gf> {
    let n = rows.rows();

    let mut data = Vec::with_capacity(n * (rows.columns() - start));
    for first_column in (start..rows.columns()).step_by(n) {
        for row in rows.iter_rows() {
            data.extend(row[first_column..][..n].iter().map(|c| c.cast::<u64>()));
        }
    }
    PolyMatrix::new(&rows.field().widened(), n, n, data)
}
