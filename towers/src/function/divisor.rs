//! What the places say of a function: whether it is 0 or constant, and its zeros and poles.

use super::Function;
use crate::{Curve, Divisor, Error, Prime, Result};
use fftower_algebra::{Elem, Field, Gf, MPoly};
use itertools::Itertools;

impl Curve {
    /// Whether a polynomial in the variables is the zero function: whether it has a zero of higher
    /// order than its poles allow.
    pub(crate) fn vanishes(&self, polynomial: &MPoly<Gf>) -> Result<bool> {
        let level = self.level_of(polynomial);
        if level
            .step_degrees()
            .iter()
            .zip(1..)
            .all(|(&degree, i)| (polynomial.degree_in(i) as usize) < degree)
        {
            return Ok(polynomial.is_zero());
        }
        let branch = level.first_branch(&Prime::rational(self.field(), self.field().zero()))?;
        let most_zeros = (level.pole_degree_bound(polynomial) / branch.degree() as u64) as i64;
        self.budget().with_terms(8, |terms| {
            let value = branch.evaluate(polynomial, terms)?;
            if value.valuation().is_some() || value.is_exact_zero() {
                return Ok(Some(value.is_exact_zero()));
            }
            Ok((value.precision() > most_zeros).then_some(true))
        })
    }

    /// A bound on the degree of one divisor that holds the poles of every term of a polynomial.
    /// Variables beyond those of this curve are ignored.
    pub(crate) fn pole_degree_bound(&self, polynomial: &MPoly<Gf>) -> u64 {
        // The poles of y are bounded by those of the coefficients of its equation.
        let mut degrees = vec![self.degree() as u64];
        let bound = |polynomial: &MPoly<Gf>, degrees: &[u64]| {
            degrees.iter().enumerate().fold(0u64, |sum, (i, degree)| {
                sum.saturating_add(degree.saturating_mul(polynomial.degree_in(i).into()))
            })
        };
        for step in self.steps() {
            degrees.push(bound(&step.equation, &degrees).div_ceil(step.degree() as u64));
        }
        bound(polynomial, &degrees).min(1 << 50)
    }
}

impl Function {
    /// The principal divisor.
    pub fn divisor(&self) -> Result<Divisor> {
        self.check_settled()?;
        if self.is_zero()? {
            return Err(Error::ZeroFunction("divisor"));
        }
        self.divisor_over(self.curve.primes_of(&self.numerator)?)
    }

    /// The divisor of zeros.
    pub fn zeros(&self) -> Result<Divisor> {
        Ok(self.divisor()?.positive_part())
    }

    /// The divisor of poles.
    pub fn poles(&self) -> Result<Divisor> {
        self.check_settled()?;
        if self.is_zero()? {
            return Ok(Divisor::zero(&self.curve));
        }
        let polar = self.curve.level_of(&self.numerator).polar_primes()?;
        Ok(self
            .divisor_over(polar.to_vec())?
            .times(-1)?
            .positive_part())
    }

    /// The value, if the function is constant.
    pub fn to_constant(&self) -> Result<Option<Elem>> {
        self.check_settled()?;
        let (k, level) = (self.curve.field(), self.level());
        let ratio = match (
            self.numerator.terms().last(),
            self.denominator.terms().last(),
        ) {
            (Some((_, top)), Some((_, bottom))) => k.div(top, bottom),
            _ => k.zero(),
        };
        if self.numerator == self.denominator.scaled(&ratio) {
            return Ok(Some(ratio));
        }
        let place = level.first_place(&Prime::rational(k, k.zero()))?;
        let Some(value) = place
            .value_or_pole(self)?
            .and_then(|value| value.in_base().copied())
        else {
            return Ok(None);
        };
        Ok(level
            .vanishes(&(&self.numerator - &self.denominator.scaled(&value)))?
            .then_some(value))
    }

    /// The part of the divisor over these primes and those of the denominator.
    fn divisor_over(&self, primes: Vec<Prime>) -> Result<Divisor> {
        let primes = primes
            .into_iter()
            .chain(self.curve.primes_of(&self.denominator)?)
            .sorted()
            .dedup()
            .collect_vec();
        Divisor::over(&self.curve, &primes, |place| place.order_of(self))
    }
}
