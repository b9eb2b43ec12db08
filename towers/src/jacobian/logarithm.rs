//! The order of a class, and discrete logarithms.
//!
//! The order divides the class number, whose primes are taken out one at a time. A logarithm is
//! found modulo each prime power in the order, digit by digit, as Pohlig and Hellman do. A digit
//! for the prime ℓ takes about 2√ℓ additions.

use super::DivisorClass;
use crate::factorisation::{PrimeFactor, factorise};
use crate::{Divisor, Error, Result};
use malachite::Natural;
use malachite::base::num::arithmetic::traits::{ModInverse, Pow, UnsignedAbs};
use malachite::base::num::basic::traits::{One, Zero};

/// Orders up to this are searched for directly, since the class number may be out of reach.
const SMALL_ORDER: u32 = 1 << 12;

impl DivisorClass {
    /// The least positive n for which n times this class is 0.
    pub fn order(&self) -> Result<Natural> {
        Ok(product(&self.factors_of_order()?))
    }

    /// The least n ≥ 0 for which this is n times `base`, if there is one.
    pub fn discrete_log(&self, base: &Self) -> Result<Option<Natural>> {
        self.check_same_curve(base)?;
        if let Some(small) = base.least_multiple(self, &SMALL_ORDER.into())? {
            return Ok(Some(small));
        }

        let factors = base.factors_of_order()?;
        let order = product(&factors);

        // By the Chinese remainder theorem, each prime adds a multiple of all the other powers.
        let mut logarithm = Natural::ZERO;
        for factor in &factors {
            let power = factor.power();
            let cofactor = &order / &power;
            let part_of_base = base.multiple(&cofactor)?;
            let Some(residue) = self
                .multiple(&cofactor)?
                .log_by_digits(&part_of_base, factor)?
            else {
                return Ok(None);
            };

            let inverse = (&cofactor % &power).mod_inverse(&power);
            logarithm += residue * cofactor * inverse.expect("the primes are distinct");
        }

        logarithm %= order;
        Ok((base.multiple(&logarithm)? == *self).then_some(logarithm))
    }

    /// The order, as the primes in it, from a positive multiple of it.
    pub(crate) fn factors_of_order_dividing(&self, multiple: &Natural) -> Result<Vec<PrimeFactor>> {
        if !self.multiple(multiple)?.is_zero() {
            let reason = format!("the order of the class does not divide {multiple}");
            return Err(Error::Unsupported(reason));
        }

        let mut factors = factorise(multiple, self.budget())?;
        for factor in &mut factors {
            let part = self.multiple(&(multiple / factor.power()))?;
            factor.exponent = part.chain(&factor.prime)?.len() as u64;
        }
        factors.retain(|factor| factor.exponent > 0);
        Ok(factors)
    }

    /// A, ℓ·A, ℓ²·A, … as far as they are not 0, for a class A whose order is a power of ℓ.
    pub(super) fn chain(&self, prime: &Natural) -> Result<Vec<Self>> {
        let mut chain = Vec::new();
        let mut class = self.clone();
        while !class.is_zero() {
            let next = class.multiple(prime)?;
            chain.push(std::mem::replace(&mut class, next));
        }
        Ok(chain)
    }

    /// [`Self::times`] for a natural number.
    pub(super) fn multiple(&self, factor: &Natural) -> Result<Self> {
        self.times(&factor.into())
    }

    fn factors_of_order(&self) -> Result<Vec<PrimeFactor>> {
        // n·A = -A first happens one step before the order.
        match self.least_multiple(&self.neg(), &SMALL_ORDER.into())? {
            Some(n) => factorise(&(n + Natural::ONE), self.budget()),
            None => {
                let class_number = self.jacobian().curve().class_number()?;
                self.factors_of_order_dividing(&class_number.unsigned_abs())
            }
        }
    }

    /// The logarithm to a base whose order is this prime power ℓ^e.
    fn log_by_digits(&self, base: &Self, order: &PrimeFactor) -> Result<Option<Natural>> {
        let prime = &order.prime;
        let chain = base.chain(prime)?;
        let of_prime_order = chain.last().expect("the exponent is positive");

        // The rest is a multiple of ℓ^i·base, so ℓ^(e-1-i) times it shows the digit i.
        let mut logarithm = Natural::ZERO;
        let mut rest = self.clone();
        for (i, power_of_base) in (0..).zip(&chain) {
            let shown = rest.multiple(&prime.pow(order.exponent - 1 - i))?;
            let Some(digit) = of_prime_order.least_multiple(&shown, prime)? else {
                return Ok(None);
            };

            rest = rest.sub(&power_of_base.multiple(&digit)?)?;
            logarithm += digit * prime.pow(i);
        }
        Ok(Some(logarithm))
    }
}

fn product(factors: &[PrimeFactor]) -> Natural {
    factors.iter().map(PrimeFactor::power).product()
}

impl Divisor {
    /// The least positive n for which n times this divisor, of degree 0, is principal.
    pub fn order(&self) -> Result<Natural> {
        self.curve().jacobian()?.class_of(self)?.order()
    }

    /// The least n ≥ 0 for which this divisor is equivalent to n times `base`, if there is one. The
    /// degrees need not be 0.
    pub fn discrete_log(&self, base: &Self) -> Result<Option<Natural>> {
        if self.curve() != base.curve() {
            return Err(Error::DifferentCurves("the two divisors"));
        }
        if self.degree() == 0 && base.degree() == 0 {
            let jacobian = self.curve().jacobian()?;
            return jacobian
                .class_of(self)?
                .discrete_log(&jacobian.class_of(base)?);
        }

        // The degrees leave one candidate.
        let Some(n) = self.degree().checked_div(base.degree()).filter(|&n| n >= 0) else {
            return Ok(None);
        };
        let is_equivalent = self.sub(&base.times(n)?)?.is_principal()?;
        Ok(is_equivalent.then(|| n.unsigned_abs().into()))
    }
}
