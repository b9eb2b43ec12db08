//! The values of expressions.

use super::error::{At, Result, invalid};
use super::source::Span;
use super::syntax::{Argument, Conditional, Connective, Expr, Node, Operator, Relation};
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
            Node::Conditional(conditional) => self.conditional(conditional),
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
        let builtin = Builtin::find(name);
        if !builtin.is_some_and(Builtin::is_reserved)
            && let Some(Value::UserFunction(function)) = self.plain_value(name)?
        {
            let values = self.values_by_position(&function, arguments)?;
            return self.call_user_function(&function, values);
        }

        let message = match builtin {
            Some(builtin) => return builtin.call(self, arguments, span),
            None if self.binding(name).is_some() => format!("`{name}` takes no arguments"),
            None => self.unknown(name),
        };
        invalid(message).at(Span::before(span.start))
    }

    /// `list[i][j]…`.
    pub(super) fn indexed(&mut self, list: Value, indices: &[Expr]) -> Result<Value> {
        let mut member = list;
        for index in indices {
            let position = self.value_of(index)?;
            member = member.select(&position, &self.budget).at(index.span)?;
        }
        Ok(member)
    }

    /// Only the branch that is taken is evaluated.
    fn conditional(&mut self, conditional: &Conditional) -> Result<Value> {
        if self.truth_of(&conditional.condition)? {
            self.value_of(&conditional.then)
        } else {
            self.value_of(&conditional.otherwise)
        }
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
            let result = match operator {
                Operator::Multiply => {
                    let factors = self.factors_of(operand)?;
                    self.multiply_by(&value, factors)
                }
                Operator::Divide | Operator::FloorDivide | Operator::Modulo => {
                    let divisor = self.factors_of(operand)?.single().at(operand.span)?;
                    self.operate(*operator, &value, &divisor)
                }
                Operator::Range | Operator::Add | Operator::Subtract => {
                    let right = self.value_of(operand)?;
                    self.operate(*operator, &value, &right)
                }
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
}
