//! Counts of places, and the zeta function.
//!
//! Let N_r be the number of rational places after extending the constants by the degree r, and B_d
//! the number of places of degree d. Then N_r = Σ d·B_d over the divisors d of r.
//!
//! The zeta function is L(t)/((1 - t)(1 - qt)), where L(t) = Π (1 - α_i·t) has the degree 2g, and
//! N_r = q^r + 1 - S_r with S_r = Σ α_i^r. The sums S_1, …, S_g determine the [`polynomial`] L.
//!
//! The [`planner`] moves to the least [`subfield`] that holds the equations, and takes the cheapest
//! [`method`] there:
//!
//! | Method | Applies to | Cost |
//! | --- | --- | --- |
//! | [`weil_bound`] | curves that meet the Hasse–Weil bound over some GF(q^n) | q^n |
//! | [`counting`] | every curve | q^g |
//! | [`elliptic`] | genus 1 | q^(1/4) |
//! | [`kedlaya`] | y^m = f(x) | p·g⁴ + g⁵ |
//! | [`trace_formula`] | every curve | p²·g⁵ + g^9.5 |
//! | [`search`] | every curve, but it may not decide | √p in genus 3, after L modulo p |
//!
//! Kedlaya's method and the trace formula give the S_r modulo a power of p, in [`p_adic`]
//! arithmetic, and their costs are for a prime field. [`candidates`] turns such congruences into
//! polynomials.

mod candidates;
mod counting;
mod elliptic;
mod kedlaya;
mod method;
mod newton_polygon;
mod p_adic;
mod planner;
mod polynomial;
mod search;
mod subfield;
mod trace_formula;
mod weil_bound;

pub(crate) use elliptic::are_isomorphic_in_genus_one;
pub use method::ZetaMethod;
pub use planner::ZetaPlan;

use crate::{Curve, Error, Result};
use malachite::base::num::arithmetic::traits::{FloorSqrt, Pow};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Natural};
use method::Problem;
use planner::Planner;
use polynomial::LPolynomial;
use std::sync::Arc;

/// Fields up to this order are always counted in directly, which spares computing the genus.
const SMALL_FIELD: u32 = 1 << 12;

impl Curve {
    /// The number of places of degree exactly `degree`. They are counted, unless the L-polynomial
    /// is cheaper.
    pub fn count_places(&self, degree: usize) -> Result<Natural> {
        if degree == 0 {
            return Ok(Natural::ZERO);
        }
        if self.extension_order(degree)? <= SMALL_FIELD {
            self.check_count(degree)?;
            return places_from_points(degree, &|r| Ok(self.counted_points(r)?.into()));
        }

        let problem = Problem::new(self)?;
        if let Some(l) = self.polynomial_instead_of_count(&problem, degree)? {
            self.budget().check_matrix(degree, degree)?;
            let sums = l.power_sums(degree);
            return places_from_points(degree, &|r| Ok(self.points_on_line(r)? - &sums[r - 1]));
        }

        // Over a smaller field, the orbits of the Frobenius map are longer.
        let Problem {
            curve, extension, ..
        } = problem;
        self.check_count(degree)?;
        places_from_points(degree, &|r| Ok(curve.counted_points(r * extension)?.into()))
    }

    /// The L-polynomial, if that is the better way to N_r.
    fn polynomial_instead_of_count(
        &self,
        problem: &Problem,
        r: usize,
    ) -> Result<Option<Arc<LPolynomial>>> {
        if problem.genus < r {
            return self.remembered_polynomial().map(Some);
        }

        let time_to_count = problem.curve.time_to_count(r * problem.extension)?;
        if self.check_count(r).is_ok()
            && Planner::to_beat(self, time_to_count)?.time() >= time_to_count
        {
            return Ok(None);
        }

        match self.remembered_polynomial() {
            Ok(l) => Ok(Some(l)),
            // Counting may still succeed, and otherwise its limit is the one to name.
            Err(Error::Limit { .. } | Error::Undecided(_)) => Ok(None),
            Err(other) => Err(other),
        }
    }

    /// The coefficients of the L-polynomial, from the constant term up, by the method that
    /// [`Self::zeta_plan`] names. The result is proved, or there is none.
    ///
    /// ```
    /// use fftower_algebra::Gf;
    /// use fftower_towers::Curve;
    ///
    /// let line = Curve::rational(Gf::new(1_048_573)?, "x");
    /// let x = &line.x();
    /// let curve = line.adjoin("y", |y| y.power(2) - x.power(3) - 3 * x - 7)?;
    /// assert_eq!(curve.l_polynomial()?, [1, -24, 1_048_573]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn l_polynomial(&self) -> Result<Vec<Integer>> {
        Ok(self.remembered_polynomial()?.coefficients().to_vec())
    }

    /// [`Self::l_polynomial`] by one method, which is refused if it does not apply. This gives a
    /// second opinion.
    pub fn l_polynomial_by(&self, method: ZetaMethod) -> Result<Vec<Integer>> {
        let l = Planner::for_method(self, method)?.solve()?;
        Ok(l.coefficients().to_vec())
    }

    /// How [`Self::l_polynomial`] would proceed. This takes the genus, and little more.
    pub fn zeta_plan(&self) -> Result<ZetaPlan> {
        Planner::new(self)?.plan()
    }

    fn remembered_polynomial(&self) -> Result<Arc<LPolynomial>> {
        self.remember(|| Planner::new(self)?.solve())
    }

    /// The number of divisor classes of degree 0, which is L(1).
    pub fn class_number(&self) -> Result<Integer> {
        Ok(self.remembered_polynomial()?.class_number())
    }

    /// Whether the number of rational places is the Hasse–Weil bound q + 1 + 2g·√q.
    ///
    /// ```
    /// use fftower_algebra::Gf;
    /// use fftower_towers::Curve;
    ///
    /// let line = Curve::rational(Gf::new(9)?, "x");
    /// let hermitian = line.adjoin("y", |y| y.power(3) + y - line.x().power(4))?;
    /// assert!(hermitian.is_maximal()?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_maximal(&self) -> Result<bool> {
        let q = Natural::from(self.field().order());
        let square_of_excess = Natural::from(2 * self.genus()?).pow(2) * &q;
        let excess = (&square_of_excess).floor_sqrt();

        let is_integer = (&excess).pow(2) == square_of_excess;
        Ok(is_integer && self.count_places(1)? == q + Natural::ONE + excess)
    }

    /// The Hasse–Weil–Serre bound q + 1 + g·⌊2√q⌋ on the number of rational places.
    pub fn serre_bound(&self) -> Result<Natural> {
        let q = Natural::from(self.field().order());
        let twice_root = (&q * Natural::from(4u32)).floor_sqrt();
        Ok(q + Natural::ONE + Natural::from(self.genus()?) * twice_root)
    }

    /// q^r + 1, which is N_r for K(x).
    fn points_on_line(&self, r: usize) -> Result<Integer> {
        Ok(Integer::from(self.extension_order(r)?) + Integer::ONE)
    }
}

/// B_degree, from the numbers N_r that `points` gives for the divisors r of the degree.
fn places_from_points(degree: usize, points: &dyn Fn(usize) -> Result<Integer>) -> Result<Natural> {
    // For each divisor d so far: d·B_d, the points that lie in no smaller field.
    let mut new_points: Vec<(usize, Integer)> = Vec::new();
    for r in (1..=degree).filter(|&r| degree.is_multiple_of(r)) {
        let mut count = points(r)?;
        for (d, in_subfield) in &new_points {
            if r.is_multiple_of(*d) {
                count -= in_subfield;
            }
        }
        new_points.push((r, count));
    }

    let (_, count) = new_points.pop().expect("the degree divides itself");
    let places = count / Integer::from(degree);
    Ok(places.try_into().expect("a count is not negative"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::elliptic;

    #[test]
    fn one_count_gives_all_the_others_in_genus_one() -> Result<()> {
        // N_1 = 6 = q + 1, so L = 1 + 5t².
        let curve = elliptic();
        assert_eq!(curve.l_polynomial()?, [1, 0, 5]);

        // N_2 = 36, N_3 = 126 and N_6 = 15876. Degree 2 is counted, and degree 6 is not.
        assert_eq!(curve.count_places(2)?, (36u32 - 6) / 2);
        assert_eq!(curve.count_places(6)?, (15876u32 - 126 - 36 + 6) / 6);
        Ok(())
    }
}
