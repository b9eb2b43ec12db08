//! The operators. A number becomes a field element where it meets one, and either becomes a
//! constant function where it meets a function.

use super::error::{Result, invalid};
use super::{Interpreter, Value};
use fftower_algebra::{Elem, Field, Gf};
use fftower_towers::{Curve, Divisor, Error, Function, Limit};
use malachite::base::num::arithmetic::traits::{Floor, Mod, Pow};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Rational};

/// The element of a field that a value is.
pub(super) fn element(k: &Gf, value: &Value) -> Result<Elem> {
    let reduce = |n: Integer| {
        k.integer(i64::try_from(&n.mod_op(Integer::from(k.characteristic()))).unwrap_or(0))
    };
    match value {
        Value::Element(own, element) if own == k => Ok(*element),
        Value::Element(own, _) => invalid(format!("an element of {own} is no element of {k}")),
        Value::Number(n) => {
            let inverse = k
                .inv(&reduce(n.to_denominator().into()))
                .ok_or(Error::DivisionByZero)?;
            Ok(k.mul(
                &reduce(Integer::from_sign_and_abs(*n >= 0u32, n.to_numerator())),
                &inverse,
            ))
        }
        _ => value.mismatch("a field element"),
    }
}

pub(super) fn divisor(value: &Value) -> Result<Divisor> {
    match value {
        Value::Divisor(divisor) => Ok(divisor.clone()),
        Value::Place(place) => Ok(place.clone().into()),
        _ => value.mismatch("a divisor"),
    }
}

/// The function that a value is, with `curve` for a constant.
fn function(curve: &Curve, value: &Value) -> Result<Function> {
    match value {
        Value::Function(f) => Ok(f.clone()),
        Value::Number(_) | Value::Element(..) => {
            Ok(Function::constant(curve, element(curve.field(), value)?))
        }
        _ => value.mismatch("a function"),
    }
}

fn is_zero(value: &Value) -> bool {
    matches!(value, Value::Number(n) if *n == 0u32)
}

impl Interpreter {
    /// The function that a value is, moved up to a curve.
    pub(super) fn function_on(&self, curve: &Curve, value: &Value) -> Result<Function> {
        Ok(self.graph.lift(&function(curve, value)?, curve)?)
    }

    pub(super) fn negate(&self, value: &Value) -> Result<Value> {
        match value {
            Value::Function(f) => Ok(f.neg().into()),
            Value::Number(_)
            | Value::Element(..)
            | Value::Residue(..)
            | Value::Place(_)
            | Value::Divisor(_) => self.apply("*", &(-1i64).into(), value),
            _ => value.mismatch("something with a negative"),
        }
    }

    pub(super) fn apply(&self, operator: &str, left: &Value, right: &Value) -> Result<Value> {
        use Value::{Divisor as Div, Element, Function as Fun, List, Number, Place, Residue};
        let is_ring = ["+", "-", "*", "/"].contains(&operator);
        match (operator, left, right) {
            ("==", ..) => Ok(self.equal(left, right)?.into()),
            ("!=", ..) => Ok((!self.equal(left, right)?).into()),
            ("<", ..) | (">", ..) => {
                let (low, high) = if operator == "<" {
                    (left, right)
                } else {
                    (right, left)
                };
                Ok((self.at_most(low, high)? && !self.equal(low, high)?).into())
            }
            ("<=", ..) => Ok(self.at_most(left, right)?.into()),
            (">=", ..) => Ok(self.at_most(right, left)?.into()),
            ("in", Place(place), Value::Points(points)) => {
                Ok(points.position(place)?.is_some().into())
            }
            ("in", ..) => right
                .members(&self.budget)?
                .iter()
                .try_fold(
                    false,
                    |found, member| Ok(found || self.equal(left, member)?),
                )
                .map(Into::into),
            ("..", ..) => Ok(Value::Range(left.integer()?, right.integer()?)),
            ("^", ..) => self.power(left, &right.integer()?),
            (_, Number(a), Number(b)) => self.on_numbers(operator, a, b),
            (_, Fun(f), Number(_) | Element(..) | Fun(_))
            | (_, Number(_) | Element(..), Fun(f))
                if is_ring =>
            {
                self.on_functions(
                    operator,
                    &function(f.curve(), left)?,
                    &function(f.curve(), right)?,
                )
                .map(Into::into)
            }
            (_, Residue(k, _), Number(_) | Element(..) | Residue(..))
            | (_, Number(_) | Element(..), Residue(k, _))
                if is_ring =>
            {
                let lift = |value: &Value| match value {
                    Residue(own, residue) if own.moduli() == k.moduli() => Ok(residue.clone()),
                    Residue(..) => invalid("these lie in different residue fields"),
                    _ => Ok(element(k.base(), value)?.into()),
                };
                Ok(Value::residue(
                    k,
                    in_field(k, operator, &lift(left)?, &lift(right)?)?,
                ))
            }
            (_, Element(k, _), Number(_) | Element(..)) | (_, Number(_), Element(k, _))
                if is_ring =>
            {
                Ok(Element(
                    *k,
                    in_field(k, operator, &element(k, left)?, &element(k, right)?)?,
                ))
            }
            ("*", n @ Number(_), d @ (Div(_) | Place(_)))
            | ("*", d @ (Div(_) | Place(_)), n @ Number(_)) => Ok(divisor(d)?
                .times(i64::try_from(&n.integer()?).map_err(|_| Error::DivisorTooLarge)?)?
                .into()),
            ("+", Div(_) | Place(_), Div(_) | Place(_)) => {
                Ok(divisor(left)?.add(&divisor(right)?)?.into())
            }
            ("-", Div(_) | Place(_), Div(_) | Place(_)) => {
                Ok(divisor(left)?.sub(&divisor(right)?)?.into())
            }
            ("+" | "-", Div(_) | Place(_), _) if is_zero(right) => Ok(divisor(left)?.into()),
            ("+" | "-", _, Div(_) | Place(_)) if is_zero(left) => Ok(divisor(right)?
                .times(if operator == "+" { 1 } else { -1 })?
                .into()),
            ("+", List(_) | Value::Points(_), List(_) | Value::Points(_)) => Value::checked_list(
                [left.members(&self.budget)?, right.members(&self.budget)?].concat(),
                &self.budget,
            ),
            ("-", Value::Points(points), _) => {
                let places = if right.count().is_some() {
                    right.members(&self.budget)?
                } else {
                    vec![right.clone()]
                };
                let places: Vec<_> = places
                    .iter()
                    .map(|value| {
                        if let Place(place) = value {
                            Ok(place.clone())
                        } else {
                            value.mismatch("a place")
                        }
                    })
                    .collect::<Result<_>>()?;
                let removed = points.positions(places)?;
                Ok(points
                    .filter(|position| removed.binary_search(&position).is_err())
                    .into())
            }
            _ => invalid(format!(
                "`{operator}` does not apply to {} and {}",
                left.kind(),
                right.kind()
            )),
        }
    }

    fn on_numbers(&self, operator: &str, a: &Rational, b: &Rational) -> Result<Value> {
        let is_sum_of_integers = ["+", "-"].contains(&operator)
            && *a.denominator_ref() == 1u32
            && *b.denominator_ref() == 1u32;
        let (m, n) = (a.significant_bits(), b.significant_bits());
        self.budget.check(
            Limit::IntegerBits,
            if is_sum_of_integers { m.max(n) } else { m + n },
        )?;
        let quotient = || {
            if *b == 0u32 {
                Err(Error::DivisionByZero)
            } else {
                Ok(a / b)
            }
        };
        Ok(Value::Number(match operator {
            "+" => a + b,
            "-" => a - b,
            "*" => a * b,
            "/" => quotient()?,
            "//" => quotient()?.floor().into(),
            _ => a - b * Rational::from(quotient()?.floor()),
        }))
    }

    fn on_functions(&self, operator: &str, f: &Function, g: &Function) -> Result<Function> {
        let apply = |f: &Function, g: &Function| match operator {
            "+" => f.add(g),
            "-" => f.sub(g),
            "*" => f.mul(g),
            _ => f.div(g),
        };
        let result = apply(f, g);
        if let Err(Error::DifferentCurves(_)) = result
            && let Some(join) = self.graph.join(f.curve(), g.curve())
        {
            return Ok(apply(
                &self.graph.lift(f, &join)?,
                &self.graph.lift(g, &join)?,
            )?);
        }
        Ok(result?)
    }

    fn power(&self, base: &Value, exponent: &Integer) -> Result<Value> {
        let size = exponent.unsigned_abs_ref();
        let small = |limit: Limit, per_unit: u64| {
            self.budget
                .check(limit, size * malachite::Natural::from(per_unit))?;
            Value::from(exponent.clone()).small::<i64>()
        };
        match base {
            Value::Number(n) if *n == 0u32 && *exponent < 0 => Err(Error::DivisionByZero.into()),
            // Only the parity matters to 0, 1 and -1.
            Value::Number(n) if *n == 0u32 || *n == 1u32 || *n == -1i32 => Ok(n
                .pow(
                    u64::from(*size != 0u32)
                        * (2 - u64::from(size.mod_op(malachite::Natural::from(2u32)) == 1u32)),
                )
                .into()),
            Value::Number(n) => Ok(n
                .pow(small(Limit::IntegerBits, n.significant_bits() - 1)?)
                .into()),
            Value::Element(k, x) if k.is_zero(x) && *exponent < 0 => {
                Err(Error::DivisionByZero.into())
            }
            Value::Element(k, x) if k.is_zero(x) => {
                Ok(Value::Element(*k, k.integer((*exponent == 0).into())))
            }
            Value::Element(k, x) => Ok(Value::Element(
                *k,
                k.pow(
                    x,
                    u64::try_from(&exponent.mod_op(Integer::from(k.order() - 1))).unwrap_or(0),
                ),
            )),
            Value::Residue(k, x) => {
                let power = k.pow(x, small(Limit::Exponent, 0)?.unsigned_abs());
                Ok(Value::residue(
                    k,
                    if *exponent < 0 {
                        k.div(&k.one(), &power)
                    } else {
                        power
                    },
                ))
            }
            Value::Function(f) => Ok(f.pow(small(Limit::Exponent, 1)?)?.into()),
            _ => base.mismatch("a number, a field element or a function"),
        }
    }

    fn at_most(&self, low: &Value, high: &Value) -> Result<bool> {
        match (low, high) {
            (Value::Number(a), Value::Number(b)) => Ok(a <= b),
            (Value::Divisor(_) | Value::Place(_), _) | (_, Value::Divisor(_) | Value::Place(_)) => {
                Ok(divisor(&self.apply("-", high, low)?)?.is_effective())
            }
            _ => invalid(format!("{} and {} have no order", low.kind(), high.kind())),
        }
    }

    pub(super) fn equal(&self, left: &Value, right: &Value) -> Result<bool> {
        match (left, right) {
            (Value::Boolean(a), Value::Boolean(b)) => Ok(a == b),
            (Value::Text(a), Value::Text(b)) => Ok(a == b),
            (Value::Galois(galois), Value::Text(text))
            | (Value::Text(text), Value::Galois(galois)) => Ok(galois.to_string() == **text),
            (Value::Field(a), Value::Field(b)) => Ok(a == b),
            (Value::Curve(a), Value::Curve(b)) => Ok(a == b),
            (Value::Series(a), Value::Series(b)) => Ok(a == b),
            (Value::Word(a), Value::Word(b)) => Ok(a == b),
            (Value::Record(a), Value::Record(b)) => {
                a.iter().zip(b).try_fold(a.len() == b.len(), |all, (a, b)| {
                    Ok(all && a.0 == b.0 && self.equal(&a.1, &b.1)?)
                })
            }
            _ if left.count().is_some() && right.count().is_some() => {
                let pairs = left
                    .members(&self.budget)?
                    .into_iter()
                    .zip(right.members(&self.budget)?);
                pairs
                    .into_iter()
                    .try_fold(left.count() == right.count(), |all, (a, b)| {
                        Ok(all && self.equal(&a, &b)?)
                    })
            }
            _ if [left, right].iter().any(|value| value.count().is_some())
                || self.negate(left).is_err()
                || self.negate(right).is_err() =>
            {
                invalid(format!(
                    "{} cannot be compared with {}",
                    left.kind(),
                    right.kind()
                ))
            }
            _ => match self.apply("-", left, right)? {
                Value::Element(k, difference) => Ok(k.is_zero(&difference)),
                Value::Function(difference) => Ok(difference.is_zero()?),
                Value::Divisor(difference) => Ok(difference.terms().is_empty()),
                difference => Ok(is_zero(&difference)),
            },
        }
    }
}

fn in_field<F: Field>(k: &F, operator: &str, a: &F::Elem, b: &F::Elem) -> Result<F::Elem> {
    Ok(match operator {
        "+" => k.add(a, b),
        "-" => k.sub(a, b),
        "*" => k.mul(a, b),
        _ => k.mul(a, &k.inv(b).ok_or(Error::DivisionByZero)?),
    })
}
