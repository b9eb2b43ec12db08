//! Equality, order and membership.

use crate::lang::error::{Result, invalid};
use crate::lang::source::Span;
use crate::lang::syntax::{Operator, Relation};
use crate::lang::{Interpreter, Value, WarningKind};
use fftower_algebra::{Field, Gf};

impl Interpreter {
    /// Whether a relation holds. A warning points at `span`.
    pub(in crate::lang) fn compare(
        &mut self,
        relation: Relation,
        left: &Value,
        right: &Value,
        span: Span,
    ) -> Result<bool> {
        for (one, other) in [(left, right), (right, left)] {
            if let Some((k, _)) = one.constant() {
                self.warn_if_symbol(&k, other, span);
            }
        }

        match relation {
            Relation::Equal => self.equal(left, right),
            Relation::Unequal => Ok(!self.equal(left, right)?),
            Relation::AtMost => self.at_most(left, right),
            Relation::AtLeast => self.at_most(right, left),
            Relation::Less => self.less(left, right),
            Relation::Greater => self.less(right, left),
            Relation::In => self.is_member(left, right),
            Relation::NotIn => Ok(!self.is_member(left, right)?),
        }
    }

    /// Words and `points` show an element as its symbol. Where such a number is taken for an
    /// element of `k`, it is a multiple of 1 instead, which differs from p on.
    pub(in crate::lang) fn warn_if_symbol(&mut self, k: &Gf, value: &Value, span: Span) {
        let Some(symbol) = value.as_large_symbol(k) else {
            return;
        };

        let multiple = symbol % k.characteristic();
        let message = format!(
            "in {k} the integer {symbol} is read as a multiple of 1; write `{multiple}` for that, \
             or `element(K, {symbol})` for the element with this symbol"
        );
        self.warn(WarningKind::MultipleOrSymbol, message, span);
    }

    fn is_member(&mut self, value: &Value, collection: &Value) -> Result<bool> {
        if let (Value::Place(place), Value::Points(points)) = (value, collection) {
            return Ok(points.position(place)?.is_some());
        }

        if let Value::Group(group) = collection {
            return Ok(group.contains(&[value.automorphism()?])?);
        }

        if let (Value::Number(n), Value::Range(first, last)) = (value, collection) {
            return Ok(*n.denominator_ref() == 1u32 && n >= first && n <= last);
        }

        // A semigroup is listed by its generators, and holds all their sums.
        if let Value::List(list) = collection
            && let Some(semigroup) = list.semigroup()
        {
            let Value::Number(n) = value else {
                return value.mismatch("a number");
            };
            let is_natural = *n.denominator_ref() == 1u32 && *n >= 0u32;
            let is_gap = u64::try_from(n).is_ok_and(|n| !semigroup.contains(n));
            return Ok(is_natural && !is_gap);
        }

        for member in collection.members(&self.budget)? {
            if self.equal(value, &member)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn less(&mut self, low: &Value, high: &Value) -> Result<bool> {
        Ok(self.at_most(low, high)? && !self.equal(low, high)?)
    }

    fn at_most(&mut self, low: &Value, high: &Value) -> Result<bool> {
        if let (Value::Number(a), Value::Number(b)) = (low, high) {
            return Ok(a <= b);
        }
        if let (Value::Code(low), Value::Code(high)) = (low, high) {
            return Ok(low.is_subcode_of(high)?);
        }
        if low.as_divisor().is_none() && high.as_divisor().is_none() {
            return invalid(format!("{} and {} have no order", low.kind(), high.kind()));
        }

        let difference = self.operate(Operator::Subtract, high, low)?;
        Ok(difference.divisor()?.is_effective())
    }

    pub(in crate::lang) fn equal(&mut self, left: &Value, right: &Value) -> Result<bool> {
        match (left, right) {
            (Value::Number(a), Value::Number(b)) => Ok(a == b),
            (Value::Boolean(a), Value::Boolean(b)) => Ok(a == b),
            (Value::Text(a), Value::Text(b)) => Ok(a == b),
            (Value::Field(a), Value::Field(b)) => Ok(a == b),
            (Value::Curve(a), Value::Curve(b)) => Ok(a == b),
            (Value::Series(a), Value::Series(b)) => Ok(a == b),
            (Value::Automorphism(a), Value::Automorphism(b)) => Ok(a == b),
            (Value::Group(a), Value::Group(b)) => {
                Ok(a.order() == b.order() && a.contains(b.generators())?)
            }
            (Value::Code(a), Value::Code(b)) => Ok(a.has_same_words(b)?),
            (Value::Word(a), Value::Word(b)) => Ok(a == b),
            (Value::Galois(galois), Value::Text(text))
            | (Value::Text(text), Value::Galois(galois)) => Ok(galois.to_string() == **text),
            (Value::Record(a), Value::Record(b)) => self.equal_records(a, b),
            _ if left.count().is_some() && right.count().is_some() => self.equal_lists(left, right),
            _ if left.is_additive() && right.is_additive() => self.differ_by_zero(left, right),
            _ => invalid(format!(
                "{} cannot be compared with {}",
                left.kind(),
                right.kind()
            )),
        }
    }

    fn equal_records(&mut self, left: &[(&str, Value)], right: &[(&str, Value)]) -> Result<bool> {
        if left.len() != right.len() {
            return Ok(false);
        }
        for ((left_name, a), (right_name, b)) in left.iter().zip(right) {
            if left_name != right_name || !self.equal(a, b)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn equal_lists(&mut self, left: &Value, right: &Value) -> Result<bool> {
        let left = left.members(&self.budget)?;
        let right = right.members(&self.budget)?;
        if left.len() != right.len() {
            return Ok(false);
        }
        for (a, b) in left.iter().zip(&right) {
            if !self.equal(a, b)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Subtraction knows how two values are brought into one field or onto one curve.
    fn differ_by_zero(&mut self, left: &Value, right: &Value) -> Result<bool> {
        match self.operate(Operator::Subtract, left, right)? {
            Value::Element(k, difference) => Ok(k.is_zero(&difference)),
            Value::Residue(k, difference) => Ok(k.is_zero(&difference)),
            Value::Function(difference) => Ok(difference.is_zero()?),
            Value::Divisor(difference) => Ok(difference.terms().is_empty()),
            difference => Ok(difference.is_zero()),
        }
    }
}
