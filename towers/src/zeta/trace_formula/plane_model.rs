//! A plane model f(x, y) = 0 of a curve, and how its points differ from the places.
//!
//! The trace formula counts the solutions in the torus, where neither x nor y is 0. These match the
//! places, except over a few primes: 0, infinity, the zeros of f(x, 0), and the irregular primes,
//! where the model may be singular. There both are counted directly, and the difference corrects
//! the formula (Kyng's method). So the model may have any singularities.

use super::polygon::{Point, Polygon};
use crate::local::Step;
use crate::{Curve, Function, Prime, Result};
use fftower_algebra::{Field, FiniteField, Gf, MPoly, Monomial, Poly, Rng};
use malachite::Integer;

/// How many sums of the variables are tried as y, beside the variables themselves.
const RANDOM_SUMS: usize = 20;

/// A curve of one step.
pub(super) struct PlaneModel {
    curve: Curve,
    /// Its equation, without any factor in x alone.
    pub(super) equation: MPoly<Gf>,
    pub(super) polygon: Polygon,
}

impl PlaneModel {
    /// The curve itself if it has one step. Otherwise y is a primitive element over K(x), if one of
    /// those that are tried is. The genus must be positive.
    pub(super) fn of(curve: &Curve) -> Result<Option<Self>> {
        if curve.height() == 1 {
            return Ok(Some(Self::new(curve.clone())));
        }

        let mut rng = Rng::new(0);
        for attempt in 0..=RANDOM_SUMS {
            let minimal = candidate(curve, attempt, &mut rng)?.minimal_polynomial(curve.line())?;
            if minimal.len() > curve.degree() {
                let step = Step::new(without_denominators(curve.field(), &minimal), 1);
                let model = curve.line().with_unproved_step(&curve.names()[1], step);
                return Ok(Some(Self::new(model)));
            }
        }
        Ok(None)
    }

    fn new(curve: Curve) -> Self {
        let k = curve.field();
        let coefficients = coefficients_in_y(curve.equations()[0]);
        let content = coefficients.iter().fold(Poly::zero(k), |gcd, c| gcd.gcd(c));
        let equation = from_coefficients(k, coefficients.iter().map(|c| c / &content));

        let points = equation
            .terms()
            .iter()
            .map(|(monomial, _)| exponents(monomial));
        Self {
            polygon: Polygon::hull_of(points.collect()),
            equation,
            curve,
        }
    }

    /// N_r less the number of solutions in the torus over GF(q^r), for r = 1, …, count.
    pub(super) fn corrections(&self, count: usize) -> Result<Vec<Integer>> {
        let k = self.curve.field();
        let coefficients = coefficients_in_y(&self.equation);

        let mut primes = self.curve.irregular_primes()?;
        primes.push(Prime::rational(k, k.zero()));
        primes.extend(Prime::factors(&coefficients[0]));
        primes.retain(|prime| prime.degree() <= count);

        let mut corrections = vec![Integer::from(0); count];
        for prime in Prime::sorted_set(primes) {
            let degrees = self.degrees_in_torus(&coefficients, &prime)?;
            for (correction, r) in corrections.iter_mut().zip(1usize..) {
                let in_torus: usize = degrees.iter().filter(|&&d| r.is_multiple_of(d)).sum();
                *correction += Integer::from(self.curve.points_over_prime(&prime, r)?);
                *correction -= Integer::from(in_torus);
            }
        }
        Ok(corrections)
    }

    /// The degree of each set of conjugate solutions in the torus over a prime.
    fn degrees_in_torus(&self, coefficients: &[Poly<Gf>], prime: &Prime) -> Result<Vec<usize>> {
        let k = self.curve.field();
        if prime.is_infinite() || prime.root() == Some(k.zero()) {
            return Ok(Vec::new());
        }

        let place = self.curve.line().first_place(prime)?;
        let field = place.residue_field();
        let x = place.value(&self.curve.line().x())?;
        let values = coefficients
            .iter()
            .map(|c| c.map(field, |&c| c.into()).evaluate(&x));

        let factors = field.factor(&Poly::new(field, values.collect()));
        let in_torus = factors
            .iter()
            .filter(|(factor, _)| !field.is_zero(&factor.coefficient(0)));
        let degrees = in_torus.filter_map(|(factor, _)| factor.degree());
        Ok(degrees.map(|degree| degree * prime.degree()).collect())
    }
}

pub(super) fn exponents(monomial: &Monomial) -> Point {
    Point {
        x: monomial.exponent(0).into(),
        y: monomial.exponent(1).into(),
    }
}

/// The last variable, plus random multiples of the others after the first attempt. The factors are
/// constants at first, since they keep the equation small, and later polynomials in x.
fn candidate(curve: &Curve, attempt: usize, rng: &mut Rng) -> Result<Function> {
    let k = curve.field();
    let mut variables = curve.variables().split_off(1);
    let mut sum = variables.pop().expect("the curve has a step");

    let terms = attempt.div_ceil(RANDOM_SUMS / 4);
    for variable in variables {
        let factor = MPoly::from_poly(&Poly::new(k, k.random_vector(terms, rng)), 0);
        sum = sum.add(&variable.mul(&Function::from_polynomial(curve, factor))?)?;
    }
    Ok(sum)
}

/// The least multiple in K\[x, y\] of a monic polynomial in y over K(x), whose coefficients are in
/// lowest terms.
fn without_denominators(k: &Gf, monic: &[Function]) -> MPoly<Gf> {
    let denominators = monic.iter().map(|c| in_x(c.denominator()));
    let common = denominators.fold(Poly::one(k), |lcm, next| lcm.lcm(&next));
    let numerator = |c: &Function| &in_x(c.numerator()) * &(&common / &in_x(c.denominator()));
    from_coefficients(k, monic.iter().map(numerator))
}

fn in_x(polynomial: &MPoly<Gf>) -> Poly<Gf> {
    polynomial.to_poly(0).expect("it lies in K[x]")
}

fn coefficients_in_y(f: &MPoly<Gf>) -> Vec<Poly<Gf>> {
    f.coefficients_in(1).iter().map(in_x).collect()
}

fn from_coefficients(k: &Gf, in_y: impl Iterator<Item = Poly<Gf>>) -> MPoly<Gf> {
    let mut terms = Vec::new();
    for (polynomial, j) in in_y.zip(0..) {
        for (&c, i) in polynomial.coefficients().iter().zip(0..) {
            terms.push((Monomial::new(vec![i, j]), c));
        }
    }
    MPoly::new(k, terms)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::nodal_cubic;

    #[test]
    fn the_corrections_of_a_nodal_cubic() -> Result<()> {
        // Outside the torus, y² = x²(x + 1) has two places at the node, (-1, 0) and infinity.
        let model = PlaneModel::of(&nodal_cubic())?.unwrap();
        assert_eq!(model.corrections(2)?, [4, 4]);
        Ok(())
    }
}
