//! The values of expressions.

use super::environment::{Binding, Role};
use super::error::{At, Result, invalid};
use super::source::Span;
use super::syntax::{Argument, Comprehension, Connective, Expr, Node, Operator, Relation};
use super::{Builtin, Interpreter, Value};
use fftower_towers::Curve;

/// A sum with more terms than this is added in pairs, so that it does not take quadratic time.
const LONG_SUM: usize = 17;

impl Interpreter {
    pub(super) fn value_of(&mut self, expr: &Expr) -> Result<Value> {
        self.depth += 1;
        let value = self.compute(expr);
        self.depth -= 1;
        value.at(expr.span)
    }

    pub(super) fn values_of(&mut self, expressions: &[Expr]) -> Result<Vec<Value>> {
        expressions.iter().map(|expr| self.value_of(expr)).collect()
    }

    pub(super) fn truth_of(&mut self, expr: &Expr) -> Result<bool> {
        self.value_of(expr)?.boolean().at(expr.span)
    }

    /// The value with the names of variables taken from a curve, if one is given.
    pub(super) fn value_within(&mut self, curve: Option<&Curve>, expr: &Expr) -> Result<Value> {
        let Some(curve) = curve else {
            return self.value_of(expr);
        };

        let outer = self.frame.scope.replace(curve.clone());
        let value = self.value_of(expr);
        self.frame.scope = outer;
        value
    }

    fn compute(&mut self, expr: &Expr) -> Result<Value> {
        match &expr.node {
            Node::Integer(n) => Ok(n.clone().into()),
            Node::Text(text) => Ok(text.clone().into()),
            Node::Boolean(truth) => Ok((*truth).into()),
            Node::Name(name) => Ok(self.look_up(name)?.value),
            Node::Not(operand) => Ok((!self.truth_of(operand)?).into()),
            Node::Logic(connective, operands) => self.logic(*connective, operands),
            Node::Comparison(first, rest) => self.comparisons(first, rest),
            Node::Arithmetic(first, rest) => self.arithmetic(first, rest),
            Node::Negation(_) | Node::Power(..) | Node::AfterExponent(_) | Node::Application(_) => {
                let factors = self.factors_of(expr)?;
                self.multiply_out(factors)
            }
            Node::Call(name, arguments) => self.call(name, arguments, expr.span),
            Node::Index(list, index) => {
                let list = self.value_of(list)?;
                self.indexed(list, std::slice::from_ref(index))
            }
            Node::List(items) | Node::Tuple(items) => {
                let values = self.values_of(items)?;
                Value::checked_list(values, &self.budget)
            }
            Node::Comprehension(comprehension) => self.comprehension(comprehension),
            Node::Map(..) => invalid("a map such as y -> y + 1 can only be an argument of `fixed`"),
        }
    }

    fn call(&mut self, name: &str, arguments: &[Argument], span: Span) -> Result<Value> {
        match Builtin::find(name) {
            Some(builtin) => builtin.call(self, arguments, span),
            None => invalid(self.unknown(name)).at(Span::before(span.start)),
        }
    }

    /// `list[i][j]…`.
    pub(super) fn indexed(&mut self, list: Value, indices: &[Expr]) -> Result<Value> {
        let mut member = list;
        for index in indices {
            let position = self.value_of(index)?.small().at(index.span)?;
            member = member.get(position).at(index.span)?;
        }
        Ok(member)
    }

    /// It stops at the first operand that decides.
    fn logic(&mut self, connective: Connective, operands: &[Expr]) -> Result<Value> {
        let deciding = match connective {
            Connective::And => false,
            Connective::Or => true,
        };

        for operand in operands {
            if self.truth_of(operand)? == deciding {
                return Ok(deciding.into());
            }
        }
        Ok((!deciding).into())
    }

    /// As in mathematics, `a < b < c` compares each side with the next.
    fn comparisons(&mut self, first: &Expr, rest: &[(Relation, Expr)]) -> Result<Value> {
        let mut left = self.value_of(first)?;
        let mut all_hold = true;

        for (relation, operand) in rest {
            let right = self.value_of(operand)?;
            let span = first.span.to(operand.span);
            all_hold = all_hold && self.compare(*relation, &left, &right, span)?;
            left = right;
        }
        Ok(all_hold.into())
    }

    fn arithmetic(&mut self, first: &Expr, rest: &[(Operator, Expr)]) -> Result<Value> {
        let is_sum = matches!(rest, [(Operator::Add | Operator::Subtract, _), ..]);
        if is_sum && 1 + rest.len() > LONG_SUM {
            return self.long_sum(first, rest);
        }

        let mut value = self.value_of(first)?;
        for (operator, operand) in rest {
            let result = if *operator == Operator::Multiply {
                let factors = self.factors_of(operand)?;
                self.multiply_by(&value, factors)
            } else {
                let right = self.value_of(operand)?;
                self.operate(*operator, &value, &right)
            };
            value = result.at(first.span.to(operand.span))?;
        }
        Ok(value)
    }

    fn long_sum(&mut self, first: &Expr, rest: &[(Operator, Expr)]) -> Result<Value> {
        let mut terms = vec![self.value_of(first)?];
        for (operator, operand) in rest {
            let mut term = self.value_of(operand)?;
            if *operator == Operator::Subtract {
                term = self.negate(&term).at(operand.span)?;
            }
            terms.push(term);
        }
        self.sum(terms)
    }

    fn comprehension(&mut self, comprehension: &Comprehension) -> Result<Value> {
        let name = self.spell(&comprehension.variable)?;

        let mut items = Vec::new();
        for member in self.iterate(&comprehension.domain)? {
            let counter = Binding::ready(Role::Counter, member);
            let item = self.with_local(&name, counter, |this| this.item_of(comprehension))?;
            items.extend(item);
        }
        Value::checked_list(items, &self.budget)
    }

    /// The item for the present value of the counter, unless the condition drops it.
    fn item_of(&mut self, comprehension: &Comprehension) -> Result<Option<Value>> {
        if let Some(condition) = &comprehension.condition
            && !self.truth_of(condition)?
        {
            return Ok(None);
        }
        self.value_of(&comprehension.item).map(Some)
    }
}
