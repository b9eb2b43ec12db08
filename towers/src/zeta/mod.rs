//! Counts of places, and the zeta function.
//!
//! Let N_r be the number of rational places after extending the constants by the degree r, and B_d
//! the number of places of degree d. Then N_r = Σ d·B_d over the divisors d of r.
//!
//! The zeta function is L(t)/((1 - t)(1 - qt)), where L(t) = Σ a_i·t^i = Π (1 - α_i·t) has the
//! degree 2g, and N_r = q^r + 1 - S_r with S_r = Σ α_i^r. Newton's identities
//!
//! > r·a_r + S_1·a_(r-1) + … + S_r·a_0 = 0
//!
//! lead from the sums S_r to the coefficients and back. The functional equation
//! a_(2g-i) = q^(g-i)·a_i gives the upper half of L, so [`counting`] is needed up to r = g only, in
//! about q^g steps.

mod counting;

use crate::{Curve, Limit, Result};
use malachite::base::num::arithmetic::traits::{FloorSqrt, Pow};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Natural};

/// Fields up to this order are always counted in directly, which spares computing the genus.
const SMALL_FIELD: u32 = 1 << 12;

impl Curve {
    /// The number of places of degree exactly `degree`.
    pub fn count_places(&self, degree: usize) -> Result<Natural> {
        if degree == 0 {
            return Ok(Natural::ZERO);
        }
        let order = self.extension_order(degree)?;

        // Beyond the genus, the functional equation is cheaper than counting.
        if order > SMALL_FIELD && self.genus()? < degree as u64 {
            let sums = self.power_sums(degree)?;
            let points = |r: usize| Ok(self.points_on_line(r)? - &sums[r - 1]);
            return places_from_points(degree, &points);
        }

        self.budget().check(Limit::Points, order)?;
        places_from_points(degree, &|r| Ok(self.count_points(r)?.into()))
    }

    /// The coefficients of the L-polynomial, from the constant term up.
    pub fn l_polynomial(&self) -> Result<Vec<Integer>> {
        let g = self.genus()? as usize;
        let q = Integer::from(self.field().order());
        let largest_field = self.extension_order(g)?;
        self.budget().check(Limit::Points, largest_field)?;

        let mut sums = Vec::new();
        let mut l = vec![Integer::ONE];
        for r in 1..=g {
            sums.push(self.points_on_line(r)? - Integer::from(self.count_points(r)?));
            l.push(-reversed_dot(&sums, &l) / Integer::from(r));
        }

        for i in (0..g).rev() {
            l.push(&l[i] * (&q).pow((g - i) as u64));
        }
        Ok(l)
    }

    /// The number of divisor classes of degree 0, which is L(1).
    pub fn class_number(&self) -> Result<Integer> {
        Ok(self.l_polynomial()?.into_iter().sum())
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

    /// S_1, …, S_count.
    fn power_sums(&self, count: usize) -> Result<Vec<Integer>> {
        self.budget().check_matrix(count, count)?;
        let l = self.l_polynomial()?;

        let mut sums = Vec::new();
        for r in 1..=count {
            let mut other_terms = reversed_dot(&sums, &l[1..]);
            if let Some(a) = l.get(r) {
                other_terms += a * Integer::from(r);
            }
            sums.push(-other_terms);
        }
        Ok(sums)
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

/// The last sum times the first coefficient, plus the one before times the second, and so on.
fn reversed_dot(sums: &[Integer], coefficients: &[Integer]) -> Integer {
    let pairs = sums.iter().rev().zip(coefficients);
    pairs.map(|(sum, coefficient)| sum * coefficient).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::elliptic;

    #[test]
    fn one_count_gives_all_the_others_in_genus_one() -> Result<()> {
        // N_1 = 6 = q + 1, so L = 1 + 5t² and α = ±√-5.
        let curve = elliptic();
        assert_eq!(curve.l_polynomial()?, [1, 0, 5]);
        assert_eq!(curve.power_sums(4)?, [0, -10, 0, 50]);

        // N_2 = 36, N_3 = 126 and N_6 = 15876. Degree 2 is counted, and degree 6 is not.
        assert_eq!(curve.count_places(2)?, (36u32 - 6) / 2);
        assert_eq!(curve.count_places(6)?, (15876u32 - 126 - 36 + 6) / 6);
        Ok(())
    }
}
