//! Sums, products, quotients and ranges.

use crate::lang::error::{Result, invalid};
use crate::lang::syntax::Operator;
use crate::lang::{Interpreter, Value};
use fftower_algebra::Field;
use fftower_towers::{Curve, Divisor, Error, Function, Limit, Points, Residue, ResidueField};
use malachite::Rational;
use malachite::base::num::arithmetic::traits::Floor;
use malachite::base::num::logic::traits::SignificantBits;

/// The operators that every field has.
#[derive(Clone, Copy, Debug)]
enum FieldOperator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl FieldOperator {
    fn of(operator: Operator) -> Option<Self> {
        match operator {
            Operator::Add => Some(Self::Add),
            Operator::Subtract => Some(Self::Subtract),
            Operator::Multiply => Some(Self::Multiply),
            Operator::Divide => Some(Self::Divide),
            Operator::Range | Operator::FloorDivide | Operator::Modulo => None,
        }
    }

    fn on_elements<F: Field>(self, k: &F, a: &F::Elem, b: &F::Elem) -> Result<F::Elem> {
        Ok(match self {
            Self::Add => k.add(a, b),
            Self::Subtract => k.sub(a, b),
            Self::Multiply => k.mul(a, b),
            Self::Divide => k.mul(a, &k.inv(b).ok_or(Error::DivisionByZero)?),
        })
    }

    fn on_functions(self, f: &Function, g: &Function) -> fftower_towers::Result<Function> {
        match self {
            Self::Add => f.add(g),
            Self::Subtract => f.sub(g),
            Self::Multiply => f.mul(g),
            Self::Divide => f.div(g),
        }
    }
}

impl Interpreter {
    pub(in crate::lang) fn operate(
        &mut self,
        operator: Operator,
        left: &Value,
        right: &Value,
    ) -> Result<Value> {
        if operator == Operator::Range {
            return Ok(Value::Range(left.integer()?, right.integer()?));
        }
        if let (Value::Number(a), Value::Number(b)) = (left, right) {
            return self.on_numbers(operator, a, b);
        }
        if let (Value::Automorphism(second), Value::Automorphism(first)) = (left, right)
            && operator == Operator::Multiply
        {
            return Ok(second.after(first)?.into());
        }

        if let Some(operator) = FieldOperator::of(operator)
            && let Some(value) = self.in_common_field(operator, left, right)?
        {
            return Ok(value);
        }
        if let Some(divisor) = on_divisors(operator, left, right)? {
            return Ok(divisor.into());
        }
        if let Some(list) = self.on_lists(operator, left, right)? {
            return Ok(list);
        }
        invalid(inapplicable(operator, left, right))
    }

    pub(in crate::lang) fn negate(&mut self, value: &Value) -> Result<Value> {
        match value {
            Value::Function(f) => Ok(f.neg().into()),
            _ if value.is_additive() => self.operate(Operator::Multiply, &(-1i64).into(), value),
            _ => value.mismatch("something with a negative"),
        }
    }

    pub(in crate::lang) fn sum(&mut self, terms: Vec<Value>) -> Result<Value> {
        let sum = self.combine_in_pairs(Operator::Add, &terms)?;
        Ok(sum.unwrap_or(0u64.into()))
    }

    pub(in crate::lang) fn product(&mut self, factors: Vec<Value>) -> Result<Value> {
        let product = self.combine_in_pairs(Operator::Multiply, &factors)?;
        Ok(product.unwrap_or(1u64.into()))
    }

    /// A balanced tree keeps the two operands of a size, which is what fast products need.
    fn combine_in_pairs(&mut self, operator: Operator, values: &[Value]) -> Result<Option<Value>> {
        let mut level = values.to_vec();
        while level.len() > 1 {
            let (pairs, unpaired) = level.as_chunks::<2>();

            let mut next = Vec::new();
            for [left, right] in pairs {
                next.push(self.operate(operator, left, right)?);
            }
            next.extend_from_slice(unpaired);
            level = next;
        }
        Ok(level.pop())
    }

    /// The function that a value is, moved up to a curve.
    pub(in crate::lang) fn function_on(&self, curve: &Curve, value: &Value) -> Result<Function> {
        Ok(self.graph.lift(&value.function(curve)?, curve)?)
    }

    fn on_numbers(&self, operator: Operator, a: &Rational, b: &Rational) -> Result<Value> {
        let is_sum = matches!(operator, Operator::Add | Operator::Subtract);
        let are_integers = *a.denominator_ref() == 1u32 && *b.denominator_ref() == 1u32;
        let bits = if is_sum && are_integers {
            a.significant_bits().max(b.significant_bits())
        } else {
            a.significant_bits() + b.significant_bits()
        };
        self.budget.check(Limit::IntegerBits, bits)?;

        Ok(Value::Number(match operator {
            Operator::Add => a + b,
            Operator::Subtract => a - b,
            Operator::Multiply => a * b,
            Operator::Divide => quotient(a, b)?,
            Operator::FloorDivide => quotient(a, b)?.floor().into(),
            Operator::Modulo => a - b * Rational::from(quotient(a, b)?.floor()),
            Operator::Range => unreachable!("a range is no number"),
        }))
    }

    /// The result, if both values lie in one function field, residue field or constant field.
    fn in_common_field(
        &mut self,
        operator: FieldOperator,
        left: &Value,
        right: &Value,
    ) -> Result<Option<Value>> {
        match (left, right) {
            (Value::Function(f), other) | (other, Value::Function(f)) => {
                if !(other.is_constant() || matches!(other, Value::Function(_))) {
                    return Ok(None);
                }
                let first = left.function(f.curve())?;
                let second = right.function(f.curve())?;
                Ok(Some(self.on_functions(operator, &first, &second)?.into()))
            }
            _ if !(left.is_scalar() && right.is_scalar()) => Ok(None),
            _ => on_scalars(operator, left, right),
        }
    }

    /// Functions on two branches of a tower meet in the first curve that holds both.
    fn on_functions(
        &mut self,
        operator: FieldOperator,
        f: &Function,
        g: &Function,
    ) -> Result<Function> {
        let refusal = match operator.on_functions(f, g) {
            Err(refusal @ Error::DifferentCurves(_)) => refusal,
            result => return Ok(result?),
        };

        self.build_composita_before(self.moment_of_line())?;
        let join = self.graph.join(f.curve(), g.curve()).ok_or(refusal)?;
        let f = self.graph.lift(f, &join)?;
        let g = self.graph.lift(g, &join)?;
        Ok(operator.on_functions(&f, &g)?)
    }

    /// Lists join, and a set of places can lose some.
    fn on_lists(&self, operator: Operator, left: &Value, right: &Value) -> Result<Option<Value>> {
        let is_list = |value: &Value| matches!(value, Value::List(_) | Value::Points(_));

        if operator == Operator::Add && is_list(left) && is_list(right) {
            let mut members = left.members(&self.budget)?;
            members.extend(right.members(&self.budget)?);
            return Value::checked_list(members, &self.budget).map(Some);
        }
        if let (Operator::Subtract, Value::Points(points)) = (operator, left) {
            return Ok(Some(self.without(points, right)?.into()));
        }
        Ok(None)
    }

    /// A set of places without one place, or without a list of them.
    fn without(&self, points: &Points, removed: &Value) -> Result<Points> {
        let members = match removed.count() {
            Some(_) => removed.members(&self.budget)?,
            None => vec![removed.clone()],
        };

        let mut places = Vec::new();
        for member in members {
            let Value::Place(place) = member else {
                return member.mismatch("a place");
            };
            places.push(place);
        }

        let positions = points.positions(places)?;
        Ok(points.filter(|position| positions.binary_search(&position).is_err()))
    }
}

fn quotient(a: &Rational, b: &Rational) -> Result<Rational> {
    if *b == 0u32 {
        return Err(Error::DivisionByZero.into());
    }
    Ok(a / b)
}

/// Numbers, constants and residues, of which at least one is no number.
fn on_scalars(operator: FieldOperator, left: &Value, right: &Value) -> Result<Option<Value>> {
    if let Some(field) = common_residue_field(left, right) {
        let a = in_residue_field(field, left)?;
        let b = in_residue_field(field, right)?;
        return Ok(Some(Value::residue(
            field,
            operator.on_elements(field, &a, &b)?,
        )));
    }

    let Some((k, _)) = left.constant().or(right.constant()) else {
        return Ok(None);
    };
    let result = operator.on_elements(&k, &left.element(&k)?, &right.element(&k)?)?;
    Ok(Some(Value::Element(k, result)))
}

/// The residue field that a result lies in. A value in K fits into any, so the other operand
/// decides; two such values from different fields leave a plain constant.
fn common_residue_field<'a>(left: &'a Value, right: &'a Value) -> Option<&'a ResidueField> {
    match (left, right) {
        (Value::Residue(k, a), Value::Residue(l, b)) => {
            if a.in_base().is_none() || k.moduli() == l.moduli() || l.degree() == 1 {
                Some(k)
            } else if b.in_base().is_none() || k.degree() == 1 {
                Some(l)
            } else {
                None
            }
        }
        (Value::Residue(k, _), _) | (_, Value::Residue(k, _)) => Some(k),
        _ => None,
    }
}

fn in_residue_field(field: &ResidueField, value: &Value) -> Result<Residue> {
    match value {
        Value::Residue(own, residue) if !value.is_constant() => {
            if own.base() != field.base() || own.moduli() != field.moduli() {
                return invalid("these lie in different residue fields");
            }
            Ok(residue.clone())
        }
        _ => Ok(value.element(field.base())?.into()),
    }
}

/// Divisors add and take integer multiples. The number 0 stands for the zero divisor.
fn on_divisors(operator: Operator, left: &Value, right: &Value) -> Result<Option<Divisor>> {
    use Operator::{Add, Multiply, Subtract};

    let divisor = match (operator, left.as_divisor(), right.as_divisor()) {
        (Add, Some(a), Some(b)) => a.add(&b)?,
        (Subtract, Some(a), Some(b)) => a.sub(&b)?,
        (Add | Subtract, Some(a), None) if right.is_zero() => a,
        (Add, None, Some(b)) if left.is_zero() => b,
        (Subtract, None, Some(b)) if left.is_zero() => b.times(-1)?,
        (Multiply, Some(a), None) if matches!(right, Value::Number(_)) => multiple(&a, right)?,
        (Multiply, None, Some(b)) if matches!(left, Value::Number(_)) => multiple(&b, left)?,
        _ => return Ok(None),
    };
    Ok(Some(divisor))
}

fn multiple(divisor: &Divisor, factor: &Value) -> Result<Divisor> {
    let factor = i64::try_from(&factor.integer()?).map_err(|_| Error::DivisorTooLarge)?;
    Ok(divisor.times(factor)?)
}

fn inapplicable(operator: Operator, left: &Value, right: &Value) -> String {
    let hint = match (operator, left, right) {
        (Operator::Multiply, Value::Function(_), Value::Place(_)) => {
            "; for the value at the place write value(f, P)"
        }
        _ => "",
    };
    format!(
        "`{}` does not apply to {} and {}{hint}",
        operator.symbol(),
        left.kind(),
        right.kind()
    )
}
