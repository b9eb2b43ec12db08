//! Polynomials with series as coefficients, and Hensel's lemma.
//!
//! Let f(y + z) = Σ b_j·z^j. Its *Newton polygon* is the lower convex hull of the points
//! (j, v(b_j)). An edge of length ℓ and slope -s stands for exactly ℓ roots at the distance
//! v(root - y) = s. A root that has an edge to itself has no conjugates, so it lies in the same
//! field of series, and Newton's iteration from y converges to it.

use super::point::Powers;
use super::{Series, SeriesPoint};
use crate::field::{Field, binomial_row};
use crate::poly::MPoly;

/// The radius of the only root of a linear polynomial. It can be added to without overflow.
const MINUS_INFINITY: i64 = i64::MIN / 4;

/// A polynomial in z over the Laurent series in t.
///
/// ```
/// use fftower_algebra::{Field, Gf, Series, SeriesPoly};
///
/// // The square roots of 1 + t over GF(5).
/// let k = Gf::new(5)?;
/// let radicand = Series::exact(&k, 0, vec![k.one(), k.one()]);
/// let f = SeriesPoly::new(&k, vec![-&radicand, Series::zero(&k), Series::one(&k)]);
///
/// let roots = f.roots(3).unwrap();
/// assert_eq!(roots.len(), 2);
/// assert_eq!(roots[0].format("t"), "1 + 3*t + 3*t^2 + O(t^3)");
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SeriesPoly<F: Field> {
    pub(super) field: F,
    coefficients: Vec<Series<F>>,
}

/// What the Newton polygon proves about an approximate root y: exactly one root z has
/// v(z - y) ≥ `radius`, it lies in the same field of series, and v(z - y) ≥ `accuracy`.
///
/// ```
/// use fftower_algebra::{Field, Gf, Isolation, Series, SeriesPoly};
///
/// // z² - z + t³ has one root near 0, which starts with t³, and one near 1.
/// let k = Gf::new(5)?;
/// let one = Series::one(&k);
/// let f = SeriesPoly::new(&k, vec![one.shifted(3), -&one, one]);
///
/// let isolation = f.isolate(&Series::zero(&k), 10);
/// assert_eq!(isolation, Some(Isolation { radius: 1, accuracy: 3 }));
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Isolation {
    /// No second root comes this close.
    pub radius: i64,
    /// At least `radius`.
    pub accuracy: i64,
}

impl<F: Field> SeriesPoly<F> {
    /// The polynomial with these coefficients, from the constant term up.
    pub fn new(field: &F, coefficients: Vec<Series<F>>) -> Self {
        Self {
            field: field.clone(),
            coefficients,
        }
    }

    /// The coefficients, from the constant term up.
    pub fn coefficients(&self) -> &[Series<F>] {
        &self.coefficients
    }

    /// The value at `point`, to at most `terms` terms.
    pub fn evaluate(&self, point: &Series<F>, terms: usize) -> Series<F> {
        self.taylor(point, 1, terms).swap_remove(0)
    }

    /// The first `count` coefficients of f(point + z), each to at most `terms` terms.
    pub fn taylor(&self, point: &Series<F>, count: usize, terms: usize) -> Vec<Series<F>> {
        let field = &self.field;
        let mut powers = Powers::new(point.clone().over(field));

        // a_i·(point + z)^i = Σ C(i, j)·a_i·point^(i-j)·z^j. Modulo p, most binomials vanish.
        let mut shifted = vec![Series::zero(field); count];
        for (i, a) in self.coefficients.iter().enumerate() {
            if a.is_exact_zero() {
                continue;
            }

            for (j, binomial) in binomial_row(field, i, count) {
                let term = if i == j {
                    a.clone()
                } else {
                    a.product(powers.get((i - j) as u32, terms), terms)
                };
                shifted[j] = shifted[j].sum(&term.scaled(&binomial), terms);
            }
        }
        shifted
    }

    /// Hensel's lemma for the known terms of `guess`: succeeds if the Newton polygon of
    /// f(guess + z) certainly starts with an edge of length 1.
    pub fn isolate(&self, guess: &Series<F>, terms: usize) -> Option<Isolation> {
        let shifted = self.taylor(&guess.known_part(), self.coefficients.len(), terms);
        let linear_valuation = shifted.get(1)?.valuation()?;

        // The edge from j = 0 to j = 1 gives the distance to the nearest root.
        let accuracy = shifted[0].valuation_bound() - linear_valuation;

        // The steepest descent from j = 1 gives the distance to the next. The radius is beyond it.
        let mut radius = None;
        for (length, b) in (1..).zip(&shifted[2..]) {
            let descent = linear_valuation - b.valuation_bound();
            radius = radius.max(Some(descent.div_euclid(length) + 1));
        }
        let radius = radius.unwrap_or(MINUS_INFINITY);

        (accuracy >= radius).then_some(Isolation { radius, accuracy })
    }
}

impl<F: Field> SeriesPoint<F> {
    /// The polynomial in one variable that has the values of `coefficients` as its own.
    pub fn specialise<G: Field>(&mut self, coefficients: &[MPoly<G>]) -> SeriesPoly<F>
    where
        F::Elem: From<G::Elem>,
    {
        let mut values = Vec::with_capacity(coefficients.len());
        for coefficient in coefficients {
            values.push(self.evaluate(coefficient));
        }
        SeriesPoly::new(self.field(), values)
    }
}
