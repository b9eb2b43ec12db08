//! The field operations, on fractions of polynomials. No equation of the tower is used to shorten a
//! result, so the budget is asked before each product.

use super::Function;
use super::cancel::Fraction;
use crate::{Budget, Error, Limit, Result};
use fftower_algebra::{Field, Gf, MPoly};

impl Function {
    /// The sum.
    pub fn add(&self, other: &Self) -> Result<Self> {
        let host = self.host(other)?;
        if self.denominator == other.denominator {
            let numerator = &self.numerator + &other.numerator;
            return Ok(host.fraction(numerator, self.denominator.clone()));
        }

        let budget = self.curve.budget();
        let left = product(budget, &self.numerator, &other.denominator)?;
        let right = product(budget, &other.numerator, &self.denominator)?;
        let denominator = product(budget, &self.denominator, &other.denominator)?;
        Ok(host.fraction(&left + &right, denominator))
    }

    /// The negative.
    #[must_use]
    pub fn neg(&self) -> Self {
        Self {
            numerator: -&self.numerator,
            ..self.clone()
        }
    }

    /// The difference.
    pub fn sub(&self, other: &Self) -> Result<Self> {
        self.add(&other.neg())
    }

    /// The product.
    pub fn mul(&self, other: &Self) -> Result<Self> {
        let host = self.host(other)?;
        let budget = self.curve.budget();
        let numerator = product(budget, &self.numerator, &other.numerator)?;
        let denominator = product(budget, &self.denominator, &other.denominator)?;
        Ok(host.fraction(numerator, denominator))
    }

    /// The quotient.
    pub fn div(&self, other: &Self) -> Result<Self> {
        self.mul(&other.pow(-1)?)
    }

    /// A power, with any sign.
    pub fn pow(&self, exponent: i64) -> Result<Self> {
        let raise = |base| power(self.curve.budget(), base, exponent.unsigned_abs());
        if exponent >= 0 {
            return Ok(self.fraction(raise(&self.numerator)?, raise(&self.denominator)?));
        }

        if self.is_zero()? {
            return Err(Error::DivisionByZero);
        }
        Ok(self.fraction(raise(&self.denominator)?, raise(&self.numerator)?))
    }

    /// A quotient on the same curve as this function, and with the same indeterminate.
    pub(super) fn fraction(&self, numerator: MPoly<Gf>, denominator: MPoly<Gf>) -> Self {
        let fraction = Fraction::simplified(numerator, denominator);
        Self {
            curve: self.curve.clone(),
            indeterminate: self.indeterminate.clone(),
            numerator: fraction.numerator,
            denominator: fraction.denominator,
        }
    }

    /// The operand on whose curve the result lies: the higher one, if both would do.
    fn host<'a>(&'a self, other: &'a Self) -> Result<&'a Self> {
        let mut candidates = [self, other];
        if self.curve.height() < other.curve.height() {
            candidates.reverse();
        }

        let [higher, lower] = candidates;
        if higher.can_hold(lower) {
            Ok(higher)
        } else if lower.can_hold(higher) {
            Ok(lower)
        } else {
            Err(Error::DifferentCurves("the two functions"))
        }
    }

    /// Whether every variable of `guest` has the same meaning for this function.
    pub(crate) fn can_hold(&self, guest: &Self) -> bool {
        match &guest.indeterminate {
            Some(_) => self.curve == guest.curve && self.indeterminate == guest.indeterminate,
            None => self.curve.extends(guest.level()),
        }
    }
}

/// a·b, within the budget.
fn product(budget: &Budget, a: &MPoly<Gf>, b: &MPoly<Gf>) -> Result<MPoly<Gf>> {
    let pairs = a.terms().len() as u128 * b.terms().len() as u128;
    budget.check(Limit::Products, pairs)?;
    check_exponent(budget, highest_exponent(a) + highest_exponent(b))?;
    Ok(a * b)
}

/// base^exponent, within the budget.
fn power(budget: &Budget, base: &MPoly<Gf>, exponent: u64) -> Result<MPoly<Gf>> {
    check_exponent(budget, highest_exponent(base) * u128::from(exponent))?;
    if exponent <= 1 || base.terms().len() <= 1 {
        return Ok(base.pow(exponent));
    }

    // A p-th power is taken term by term, so it adds no terms. Below p, square and multiply.
    let p = base.field().characteristic();
    let radix = if exponent >= p { p } else { 2 };
    let root = power(budget, base, exponent / radix)?;
    let high_part = if radix == p {
        root.pow(p)
    } else {
        product(budget, &root, &root)?
    };
    product(budget, &high_part, &power(budget, base, exponent % radix)?)
}

fn check_exponent(budget: &Budget, exponent: u128) -> Result<()> {
    budget.check(Limit::Exponent, exponent)?;
    if exponent > u128::from(u32::MAX) {
        let reason = "an exponent must stay below 2^32";
        return Err(Error::Unsupported(reason.to_owned()));
    }
    Ok(())
}

fn highest_exponent(polynomial: &MPoly<Gf>) -> u128 {
    let terms = polynomial.terms().iter();
    let highest = terms.flat_map(|(monomial, _)| monomial.exponents()).max();
    highest.map_or(0, |&exponent| exponent.into())
}

#[cfg(test)]
mod tests {
    use crate::examples::line;

    #[test]
    fn a_power_is_taken_digit_by_digit_in_base_p() {
        // (x + 1)^(5^8 + 2) has six terms, where repeated squaring would pass the limit on
        // products.
        let x = &line(5).x();
        let power = (x + 1).power(390_627).result().unwrap();
        assert_eq!(power.numerator().terms().len(), 6);
    }
}
