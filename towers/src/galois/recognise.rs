//! Bringing a step to the *separated* form A(y) = u with A over K, or showing that it is not
//! Galois.

use super::{Galois, Verdict, conjugates};
use crate::curve::ContentAndRest;
use crate::local::{Branch, Step};
use crate::{Curve, Error, Function, Limit, Prime, Result};
use fftower_algebra::{Field, Gf, MPoly, Monomial, Poly};
use itertools::Itertools;
use std::sync::Arc;

/// How many finite primes are searched for a place that splits unevenly, before the conjugates
/// are looked for.
const WITNESS_PRIMES: usize = 40;

impl Curve {
    /// The kind and the group of the last step; `None` for K(x).
    pub fn galois(&self) -> Result<Option<Galois>> {
        let Some((parent, step)) = self.step() else {
            return Ok(None);
        };

        let by_form = galois_by_form(parent, step)?;
        if by_form.is_galois().is_some() {
            return Ok(Some(by_form));
        }

        // A Galois group permutes the places above any place transitively.
        for prime in Prime::sample(self.field(), WITNESS_PRIMES) {
            if !splits_evenly(&self.above(&parent.first_branch(&prime)?)?) {
                let name = prime.format(&self.names()[0]);
                let reason = format!("the places above one zero of {name} differ in e or f");
                return Ok(Some(Galois(Verdict::NotGalois(reason))));
            }
        }

        match self.remember(|| conjugates::decide(self)) {
            Ok(verdict) => Ok(Some(Galois(Verdict::clone(&verdict)))),
            Err(Error::Limit { limit, .. }) if limit != Limit::Seconds => Ok(Some(by_form)),
            Err(error) => Err(error),
        }
    }

    /// The monic A with A(0) = 0 for which the last step is A(y) = u, if there is one.
    pub(crate) fn separated_form(&self) -> Result<Option<Poly<Gf>>> {
        match self.step() {
            Some((parent, step)) => separated_form(parent, step, &Function::one(parent)),
            None => Ok(None),
        }
    }
}

/// What the form of the equation shows.
fn galois_by_form(parent: &Curve, step: &Step) -> Result<Galois> {
    if let Some(a) = separated_form(parent, step, &Function::one(parent))? {
        return Ok(Galois::of_polynomial(&a));
    }
    if step.degree() == 2 {
        return Ok(Galois::of_polynomial(&standard_quadratic(parent.field())).without_action());
    }
    if let Some(scale) = natural_scale(parent, step)?
        && let Some(a) = separated_form(parent, step, &scale)?
    {
        return Ok(Galois::of_polynomial(&a).without_action());
    }
    Ok(Galois(Verdict::Unknown))
}

/// What any separable quadratic becomes: y² by completing the square, or y² + y by scaling y.
fn standard_quadratic(k: &Gf) -> Poly<Gf> {
    let square = Poly::monomial(k, k.one(), 2);
    if k.characteristic() == 2 {
        &square + &Poly::x(k)
    } else {
        square
    }
}

/// Whether the places all have the same e and the same f.
fn splits_evenly(above: &[Arc<Branch>]) -> bool {
    let e_and_f = |branch: &Arc<Branch>| (branch.relative_ramification(), branch.relative_degree());
    above.iter().map(e_and_f).all_equal()
}

/// The monic A with A(0) = 0 for which the step is A(y / scale) = u, if there is one.
fn separated_form(parent: &Curve, step: &Step, scale: &Function) -> Result<Option<Poly<Gf>>> {
    let k = parent.field();
    let n = step.degree();
    let leading = coefficient(parent, step, n);

    let mut a = vec![k.zero(); n + 1];
    for j in (1..=n).filter(|&j| !step.coefficients[j].is_zero()) {
        let divisor = leading.mul(&scale.pow((n - j) as i64)?)?;
        let ratio = coefficient(parent, step, j).div(&divisor)?;
        let Some(constant) = ratio.to_constant()? else {
            return Ok(None);
        };
        a[j] = constant;
    }
    Ok(Some(Poly::new(k, a)))
}

/// If the roots are constants times h plus one root, then a_1 / a_n is a constant times h^(n-1).
/// Such an h is found where each of the two is a monomial times a polynomial in x.
fn natural_scale(parent: &Curve, step: &Step) -> Result<Option<Function>> {
    let n = step.degree();
    let ratio = coefficient(parent, step, 1).div(&coefficient(parent, step, n))?;

    let Some(numerator) = candidate_root(ratio.numerator(), n - 1) else {
        return Ok(None);
    };
    let Some(denominator) = candidate_root(ratio.denominator(), n - 1) else {
        return Ok(None);
    };
    let numerator = Function::from_polynomial(parent, numerator);
    let denominator = Function::from_polynomial(parent, denominator);
    numerator.div(&denominator).map(Some)
}

/// The n-th root, up to a constant, of a monomial times a polynomial in x. Exponents that n does
/// not divide are rounded down, and the caller finds out that the result does not serve.
fn candidate_root(polynomial: &MPoly<Gf>, n: usize) -> Option<MPoly<Gf>> {
    let k = polynomial.field();
    let ContentAndRest { content, rest } = ContentAndRest::of(polynomial);

    let mut in_x = Poly::one(k);
    for (factor, multiplicity) in rest.to_poly(0)?.squarefree_decomposition() {
        in_x = &in_x * &factor.pow((multiplicity / n) as u64);
    }

    let exponents = content.exponents().iter().map(|e| e / n as u32);
    let monomial = MPoly::monomial(k, Monomial::new(exponents.collect()));
    Some(&monomial * &MPoly::from_poly(&in_x, 0))
}

/// The coefficient of y^j, as a function on the curve below.
fn coefficient(parent: &Curve, step: &Step, j: usize) -> Function {
    Function::from_polynomial(parent, step.coefficients[j].clone())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::line;

    #[test]
    fn scaling_the_variable_can_separate_an_equation() -> Result<()> {
        // y⁴ + x³y = x is z⁴ + z = 1/x³ for z = y/x.
        let line = line(4);
        let x = &line.x();
        let curve = line.adjoin("y", |y| y.power(4) + x.power(3) * y - x)?;
        let step = curve.steps()[0];
        assert_eq!(curve.separated_form()?, None);

        let scale = natural_scale(&line, step)?.unwrap();
        assert_eq!(scale.to_string(), "x");
        let a = separated_form(&line, step, &scale)?.unwrap();
        assert_eq!(a.format("z"), "z^4 + z");
        Ok(())
    }
}
