//! What the places say of a function: its zeros and poles, and whether it is constant.

use super::Function;
use crate::{Divisor, Error, Prime, Result};
use fftower_algebra::{Elem, Field, Poly};

/// [`Prime::zero_of`] tests polynomials below this degree for irreducibility, and refuses the rest.
const PRIME_DEGREE_LIMIT: usize = 1 << 12;

impl Function {
    /// The principal divisor.
    pub fn divisor(&self) -> Result<Divisor> {
        self.check_no_indeterminate()?;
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
        self.check_no_indeterminate()?;
        if self.is_zero()? {
            return Ok(Divisor::zero(&self.curve));
        }

        // The numerator has its poles over the polar primes, so its zeros need not be found.
        let polar = self.curve.level_of(&self.numerator).polar_primes()?;
        let part_of_divisor = self.divisor_over(polar.to_vec())?;
        Ok(part_of_divisor.times(-1)?.positive_part())
    }

    /// The value, if the function is constant.
    pub fn to_constant(&self) -> Result<Option<Elem>> {
        self.check_no_indeterminate()?;
        let k = self.curve.field();

        // The denominator is monic, so a constant that shows as one leads the numerator.
        let leading = self.numerator.terms().last().map_or(k.zero(), |(_, c)| *c);
        if self.numerator == self.denominator.scaled(&leading) {
            return Ok(Some(leading));
        }

        // Otherwise the value at any one place is the only candidate.
        let level = self.level();
        let place = level.first_place(&Prime::rational(k, k.zero()))?;
        let value = place.value_or_pole(self)?;
        let Some(candidate) = value.and_then(|value| value.in_base().copied()) else {
            return Ok(None);
        };
        let difference = &self.numerator - &self.denominator.scaled(&candidate);
        Ok(level.vanishes(&difference)?.then_some(candidate))
    }

    /// The part of the divisor over these primes and those of the denominator.
    fn divisor_over(&self, mut primes: Vec<Prime>) -> Result<Divisor> {
        primes.extend(self.curve.primes_of(&self.denominator)?);
        let primes = Prime::sorted_set(primes);
        Divisor::over(&self.curve, &primes, |place| place.order_of(self))
    }
}

impl Prime {
    /// The zero of `u`, which is 1/x or an irreducible polynomial in x, up to a constant.
    pub fn zero_of(u: &Function) -> Result<Self> {
        let u = u.normal_form()?;
        let not_prime = || Error::NotPrime(u.curve.names()[0].clone());
        let numerator = u.numerator.to_poly(0).ok_or_else(not_prime)?;
        let denominator = u.denominator.to_poly(0).ok_or_else(not_prime)?;

        if numerator.degree() == Some(0) && denominator == Poly::x(u.curve.field()) {
            return Ok(Self::INFINITY);
        }
        let is_short = numerator.degree() < Some(PRIME_DEGREE_LIMIT);
        if denominator.is_one() && is_short && numerator.is_irreducible() {
            return Ok(Self::finite(numerator.monic()));
        }
        Err(not_prime())
    }
}

#[cfg(test)]
mod tests {
    use crate::Result;
    use crate::examples::elliptic;
    use fftower_algebra::Field;

    #[test]
    fn a_constant_is_recognised_through_the_equation() -> Result<()> {
        let curve = elliptic();
        let x = &curve.x();
        let y = &curve.variables()[1];

        let two = (y.power(2) - x.power(3)).result()?;
        assert_eq!(two.to_constant()?, Some(curve.field().integer(2)));
        assert_eq!(y.pow(2)?.to_constant()?, None);
        Ok(())
    }
}
