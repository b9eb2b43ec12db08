//! Whether a polynomial in the variables is the zero function.
//!
//! A function other than 0 has as many zeros as poles. So a function is 0 if its series at one
//! place vanishes to a higher order than a bound on its poles allows. This costs one evaluation on
//! series, where reducing by the equations would swell with the height of the tower.

use super::Curve;
use crate::Result;
use crate::local::{Prime, Step};
use fftower_algebra::{Field, Gf, MPoly};

/// Bounds are cut off here, far beyond any series, so that arithmetic on them cannot overflow.
const GREATEST_BOUND: u64 = 1 << 50;

impl Curve {
    /// Whether a polynomial in the variables is the zero function.
    pub(crate) fn vanishes(&self, polynomial: &MPoly<Gf>) -> Result<bool> {
        let level = self.level_of(polynomial);
        if level.is_reduced(polynomial) {
            return Ok(polynomial.is_zero());
        }

        let k = self.field();
        let branch = level.first_branch(&Prime::rational(k, k.zero()))?;
        let greatest_order = level.pole_degree_bound(polynomial) / branch.degree() as u64;

        self.budget().with_terms(8, |terms| {
            let value = branch.evaluate(polynomial, terms)?;
            if value.valuation().is_some() {
                return Ok(Some(false));
            }
            let is_proved = value.is_exact_zero() || value.precision() > greatest_order as i64;
            Ok(is_proved.then_some(true))
        })
    }

    /// Whether a polynomial is a combination of [`Self::monomials`] over `K[x]`.
    pub(crate) fn is_reduced(&self, polynomial: &MPoly<Gf>) -> bool {
        let is_below = |step: &Step| (polynomial.degree_in(step.variable) as usize) < step.degree();
        self.steps().into_iter().all(is_below)
    }

    /// A bound on the degree of one divisor that holds the poles of every term of a polynomial.
    /// Variables beyond those of this curve are ignored.
    pub(crate) fn pole_degree_bound(&self, polynomial: &MPoly<Gf>) -> u64 {
        // The n conjugates of y share out the poles of the coefficients of its equation.
        let mut variable_bounds = vec![self.degree() as u64];
        for step in self.steps() {
            let of_coefficients = weighted_degree(&step.equation, &variable_bounds);
            variable_bounds.push(of_coefficients.div_ceil(step.degree() as u64));
        }
        weighted_degree(polynomial, &variable_bounds).min(GREATEST_BOUND)
    }
}

/// The sum of `weights[i]` times the degree in variable i.
fn weighted_degree(polynomial: &MPoly<Gf>, weights: &[u64]) -> u64 {
    let mut sum = 0u64;
    for (variable, weight) in weights.iter().enumerate() {
        let degree = u64::from(polynomial.degree_in(variable));
        sum = sum.saturating_add(weight.saturating_mul(degree));
    }
    sum
}

#[cfg(test)]
mod tests {
    use crate::examples::elliptic;

    #[test]
    fn the_equation_vanishes_and_its_neighbour_does_not() {
        let curve = elliptic();
        let equation = curve.equations()[0];
        let neighbour = equation + curve.x().pow(40).unwrap().numerator();

        assert_eq!(curve.vanishes(equation), Ok(true));
        assert_eq!(curve.vanishes(&neighbour), Ok(false));
        // y has a triple pole, and nothing else.
        assert_eq!(curve.pole_degree_bound(curve.variable(1).numerator()), 3);
    }
}
