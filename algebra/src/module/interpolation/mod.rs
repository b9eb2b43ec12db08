//! Modules given by vanishing conditions at points.
//!
//! A *condition* has a point α, an order σ, and a matrix F of power series in the local parameter
//! t = x - α. A row p meets it if p(α + t)·F(t) ≡ 0 mod t^σ. One condition gives the approximants
//! of an order basis. Many give the interpolation problems of list decoding, and the key equations.
//!
//! Let B be a basis of the rows that meet some of the conditions. The *residual* of another
//! condition is B(α + t)·F(t), and a row u meets the residual exactly if u·B meets the condition.
//! So conditions can be imposed one after another, and the bases multiply. The product is in weak
//! Popov form if each basis takes the weighted degrees of the rows before it as its weights.
//!
//! | File | Method | Cost, for orders that add up to σ |
//! | --- | --- | --- |
//! | `iterative` | one order at a time | O(m³·σ²) |
//! | `divide_and_conquer` | half of the conditions at a time | Õ(m^ω·σ) |
//! | `triangular` | an explicit basis, which is not reduced | that of the solver that follows |
//! | `taylor` | expansions at the points, which the last two need | |

mod divide_and_conquer;
mod iterative;
mod taylor;
mod triangular;

use super::{PolyMatrix, Solver, Weights};
use crate::field::Field;
use crate::matrix::{Matrix, Multipoint};

/// A submodule of `F[x]^rank`, given by conditions at distinct points.
///
/// ```
/// use fftower_algebra::{Field, Gf, Interpolation, PolyMatrix, Solver, Weights};
///
/// // The Welch–Berlekamp decoder: E(α)·r = N(α) for each received value r.
/// // These are the values of 2x + 1 at 0, …, 3, with an error at 2.
/// let k = Gf::new(11)?;
/// let mut module = Interpolation::new(&k, 2);
/// for (point, received) in [(0, 1), (1, 3), (2, 9), (3, 7)] {
///     let series = PolyMatrix::new(&k, 2, 1, vec![k.integer(-1), k.integer(received)]);
///     module.require(k.integer(point), 1, series);
/// }
///
/// let weights = Weights::shift(vec![0, 1]);
/// let basis = module.basis(&weights, Solver::Auto);
/// assert!(module.is_basis(&basis, &weights));
///
/// let numerator = basis.entry(1, 0);
/// let locator = basis.entry(1, 1);
/// assert_eq!(locator.roots(), [k.integer(2)]);
/// assert_eq!((&numerator / &locator).format("x"), "2*x + 1");
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Interpolation<F: Field> {
    field: F,
    rank: usize,
    conditions: Vec<Condition<F>>,
}

impl<F: Field> Interpolation<F> {
    /// The whole of `F[x]^rank`.
    pub fn new(field: &F, rank: usize) -> Self {
        Self {
            field: field.clone(),
            rank,
            conditions: Vec::new(),
        }
    }

    /// Keeps the rows p with p(point + t) · series(t) ≡ 0 mod t^order. The point must be new.
    pub fn require(&mut self, point: F::Elem, order: usize, mut series: PolyMatrix<F>) {
        assert_eq!(
            series.rows(),
            self.rank,
            "a condition has one row per column of the module"
        );
        if order == 0 || series.is_zero() {
            return;
        }

        if series.terms() > order {
            series = series.slice(0..order);
        }
        self.conditions.push(Condition {
            point,
            order,
            series,
        });
    }

    /// A basis in weak Popov form, with the pivots on the diagonal. Order bases work on the
    /// conditions themselves, which is fastest; the other solvers reduce a triangular basis.
    pub fn basis(&self, weights: &Weights, solver: Solver) -> PolyMatrix<F> {
        weights.assert_columns(self.rank);

        match solver {
            Solver::Auto | Solver::OrderBasis => divide_and_conquer::basis(self, weights),
            Solver::MuldersStorjohann | Solver::Alekhnovich | Solver::DemandDriven => {
                triangular::basis(self).weak_popov(weights, solver)
            }
        }
    }

    /// The row of [`Self::basis`] that has the least leading term, as a matrix of one row. Order
    /// bases find it alone, which saves their largest products.
    pub fn lightest(&self, weights: &Weights, solver: Solver) -> PolyMatrix<F> {
        weights.assert_columns(self.rank);
        if matches!(solver, Solver::Auto | Solver::OrderBasis) {
            return divide_and_conquer::lightest(self, weights);
        }

        let basis = self.basis(weights, solver);
        let lightest = (0..self.rank).min_by_key(|&row| basis.pivot(row, weights));
        basis.submatrix(lightest.as_slice(), 0..self.rank)
    }

    /// Whether the rows of `basis` are a basis of this module in weak Popov form.
    ///
    /// It writes out the linear equations of each condition and finds their rank. So it is meant
    /// for checks, and for high orders it costs far more than [`Self::basis`].
    pub fn is_basis(&self, basis: &PolyMatrix<F>, weights: &Weights) -> bool {
        let is_square = basis.rows() == self.rank && basis.columns() == self.rank;
        if !is_square || !basis.is_weak_popov(weights) {
            return false;
        }

        // The rows span a module whose codimension is the sum of their pivot degrees. Conditions at
        // distinct points are independent, so their codimensions add up too.
        let pivots = (0..self.rank).filter_map(|i| basis.pivot(i, weights));
        let of_basis: usize = pivots.map(|pivot| pivot.degree).sum();
        let of_module: usize = self.conditions.iter().map(Condition::codimension).sum();

        of_basis == of_module && self.conditions.iter().all(|c| c.is_met_by(basis))
    }
}

/// p(point + t) · series(t) ≡ 0 mod t^order.
#[derive(Clone, Debug)]
struct Condition<F: Field> {
    point: F::Elem,
    order: usize,
    /// With at most `order` terms.
    series: PolyMatrix<F>,
}

impl<F: Field> Condition<F> {
    /// Another condition at the same point.
    fn with_series(&self, order: usize, series: PolyMatrix<F>) -> Self {
        Self {
            point: self.point.clone(),
            order,
            series,
        }
    }

    /// The number of linear equations: one for each column and each power of t.
    fn equations(&self) -> usize {
        self.order * self.series.columns()
    }

    /// The rank of those equations, on the vectors t^e·(unit vector i).
    fn codimension(&self) -> usize {
        let mut images = Matrix::zero(self.series.field(), 0, self.equations());
        for exponent in 0..self.order {
            let shifted = self.series.shifted(exponent).slice(0..self.order);
            for i in 0..shifted.rows() {
                images.push_row(&shifted.flat_row(i));
            }
        }
        images.rank()
    }

    fn is_met_by(&self, rows: &PolyMatrix<F>) -> bool {
        let residual = &taylor::expansion_at(rows, &self.point) * &self.series;
        residual.slice(0..self.order).is_zero()
    }
}

fn total_order<F: Field>(conditions: &[Condition<F>]) -> usize {
    conditions.iter().map(|condition| condition.order).sum()
}

fn highest_order<F: Field>(conditions: &[Condition<F>]) -> usize {
    let orders = conditions.iter().map(|condition| condition.order);
    orders.max().unwrap_or(0)
}

fn points_of<F: Field>(field: &F, conditions: &[Condition<F>]) -> Multipoint<F> {
    let points = conditions.iter().map(|condition| condition.point.clone());
    Multipoint::new(field, points.collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::module::naive;
    use crate::testing::{gf, random_poly_matrix};
    use crate::{Gf, Rng};

    const RANK: usize = 3;

    fn random_module(points: usize, order: usize) -> Interpolation<Gf> {
        let k = gf(49);
        let mut rng = Rng::new(1);

        let mut module = Interpolation::new(&k, RANK);
        for point in k.elements().skip(1).take(points) {
            module.require(
                point,
                order,
                random_poly_matrix(&k, RANK, 2, order, &mut rng),
            );
        }
        module
    }

    fn naive_basis(module: &Interpolation<Gf>, weights: &Weights) -> PolyMatrix<Gf> {
        let mut basis = PolyMatrix::identity(&module.field, RANK);
        for Condition {
            point,
            order,
            series,
        } in &module.conditions
        {
            for power in 0..*order {
                for column in 0..series.columns() {
                    basis = naive::impose(&basis, point, series, power, column, weights);
                }
            }
        }
        basis
    }

    #[test]
    fn every_method_agrees_with_the_naive_one() {
        // The second module has enough points for the recursion to split them.
        for module in [random_module(2, 3), random_module(35, 1)] {
            let weights = Weights::new(2, vec![5, 0, 2]);
            let expected = naive_basis(&module, &weights);
            assert!(module.is_basis(&expected, &weights));

            for basis in [
                iterative::basis(&module.field, &module.conditions, &mut weights.clone()),
                divide_and_conquer::basis(&module, &weights),
                triangular::basis(&module),
            ] {
                assert_eq!(basis.hermite(), expected.hermite());
            }

            // The lightest row is unique, up to a constant.
            let lightest = |solver| module.lightest(&weights, solver).hermite();
            assert_eq!(lightest(Solver::Auto), lightest(Solver::MuldersStorjohann));
        }
    }
}
