//! Powers with integer exponents of any size.

use crate::lang::error::Result;
use crate::lang::{Interpreter, Value};
use fftower_algebra::{Elem, Field, Gf};
use fftower_towers::{Error, Limit, Residue, ResidueField};
use malachite::base::num::arithmetic::traits::{Mod, Parity, Pow};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural, Rational};

impl Interpreter {
    pub(in crate::lang) fn power(&self, base: &Value, exponent: &Integer) -> Result<Value> {
        match base {
            Value::Number(n) => Ok(self.power_of_number(n, exponent)?.into()),
            Value::Element(k, x) => Ok(Value::Element(*k, power_of_element(k, *x, exponent)?)),
            Value::Residue(k, x) => Ok(Value::residue(k, power_of_residue(k, x, exponent)?)),
            Value::Function(f) => {
                let size = exponent.unsigned_abs_ref().clone();
                self.budget.check(Limit::Exponent, size)?;
                Ok(f.pow(small(exponent)?)?.into())
            }
            Value::Automorphism(map) => Ok(map.pow(small(exponent)?)?.into()),
            _ => base.mismatch("a number, a field element or a function"),
        }
    }

    fn power_of_number(&self, n: &Rational, exponent: &Integer) -> Result<Rational> {
        if *n == 0u32 && *exponent < 0 {
            return Err(Error::DivisionByZero.into());
        }

        // Only the parity of the exponent matters to 0, 1 and -1, so it may be huge.
        if *exponent != 0 && (*n == 0u32 || *n == 1u32 || *n == -1i32) {
            return Ok(if exponent.odd() { n.clone() } else { n * n });
        }

        let bits_of_a_factor = Natural::from(n.significant_bits().saturating_sub(1));
        let bits = exponent.unsigned_abs_ref() * bits_of_a_factor;
        self.budget.check(Limit::IntegerBits, bits)?;
        Ok(n.pow(small(exponent)?))
    }
}

fn small(exponent: &Integer) -> Result<i64> {
    Value::from(exponent.clone()).small()
}

fn power_of_element(k: &Gf, x: Elem, exponent: &Integer) -> Result<Elem> {
    if !k.is_zero(&x) {
        // The units form a group of order q - 1.
        let reduced = exponent.mod_op(Integer::from(k.order() - 1));
        return Ok(k.pow(&x, small(&reduced)?.unsigned_abs()));
    }

    if *exponent < 0 {
        Err(Error::DivisionByZero.into())
    } else if *exponent == 0 {
        Ok(k.one())
    } else {
        Ok(k.zero())
    }
}

fn power_of_residue(k: &ResidueField, x: &Residue, exponent: &Integer) -> Result<Residue> {
    if let Some(&constant) = x.in_base() {
        return Ok(power_of_element(k.base(), constant, exponent)?.into());
    }

    let power = k.pow(x, small(exponent)?.unsigned_abs());
    if *exponent < 0 {
        Ok(k.div(&k.one(), &power))
    } else {
        Ok(power)
    }
}
