//! The values of expressions.

use super::builtins::{self, Builtin};
use super::error::{At, Result, invalid};
use super::interpreter::Role;
use super::source::Span;
use super::syntax::{Expr, Name, Node};
use super::{Interpreter, Value, names};
use fftower_towers::Curve;
use itertools::Itertools;

impl Interpreter {
    pub(super) fn value_of(&mut self, expr: &Expr) -> Result<Value> {
        self.compute(expr).at(expr.span)
    }

    /// The value with the names of variables taken from a curve, if one is given.
    pub(super) fn value_within(&mut self, curve: Option<&Curve>, expr: &Expr) -> Result<Value> {
        let inner = curve.cloned().or_else(|| self.scope.clone());
        let outer = std::mem::replace(&mut self.scope, inner);
        let value = self.value_of(expr);
        self.scope = outer;
        value
    }

    fn compute(&mut self, expr: &Expr) -> Result<Value> {
        match &expr.node {
            Node::Integer(n) => Ok(n.clone().into()),
            Node::Text(text) => Ok(text.clone().into()),
            Node::Boolean(value) => Ok((*value).into()),
            Node::Name(name) => self.look_up(name),
            Node::Prefix("not", operand) => {
                Ok((!self.value_of(operand)?.boolean().at(operand.span)?).into())
            }
            Node::Prefix(_, operand) => {
                self.value_of(operand).and_then(|value| self.negate(&value))
            }
            Node::Chain(first, rest) => self.chain(first, rest),
            Node::Call(name, arguments) => match Builtin::find(name) {
                Some(builtin) => builtins::call(self, builtin, arguments, expr.span),
                None => invalid(self.unknown(name)).at(Span {
                    start: expr.span.start,
                    end: expr.span.start,
                }),
            },
            Node::Index(list, index) => self
                .value_of(list)?
                .get(self.value_of(index)?.small().at(index.span)?),
            Node::List(items) | Node::Tuple(items) => {
                let values = items
                    .iter()
                    .map(|item| self.value_of(item))
                    .collect::<Result<_>>()?;
                Value::checked_list(values, &self.budget)
            }
            Node::Comprehension {
                item,
                variable,
                domain,
                condition,
            } => {
                let (name, members) = (self.spell(variable)?, self.iterate(domain)?);
                let outer = self.bindings.remove(&name);
                let evaluate = |member| {
                    self.bindings.insert(name.clone(), (member, Role::Counter));
                    let is_kept = condition.as_ref().map_or(Ok(true), |condition| {
                        self.value_of(condition)?.boolean().at(condition.span)
                    })?;
                    is_kept.then(|| self.value_of(item)).transpose()
                };
                let values = members
                    .into_iter()
                    .map(evaluate)
                    .flatten_ok()
                    .collect::<Result<_>>();
                self.restore(name, outer);
                Value::checked_list(values?, &self.budget)
            }
            Node::Map(..) => invalid("a map such as y -> y + 1 can only be an argument of `fixed`"),
        }
    }

    fn chain(&mut self, first: &Expr, rest: &[(&'static str, Expr)]) -> Result<Value> {
        let mut value = self.value_of(first)?;
        match rest[0].0 {
            operator @ ("and" | "or") => {
                let mut holds = value.boolean().at(first.span)?;
                for (_, operand) in rest {
                    if holds == (operator == "and") {
                        holds = self.value_of(operand)?.boolean().at(operand.span)?;
                    }
                }
                Ok(holds.into())
            }
            // As in mathematics, a < b < c compares each side with the next.
            "==" | "!=" | "<" | "<=" | ">" | ">=" | "in" => rest
                .iter()
                .try_fold(true, |holds, (operator, operand)| {
                    let left = std::mem::replace(&mut value, self.value_of(operand)?);
                    Ok(holds && self.apply(operator, &left, &value)?.boolean()?)
                })
                .map(Into::into),
            // A long sum is added in pairs, so that it does not take quadratic time.
            "+" | "-" if rest.len() > 16 => {
                let mut terms = vec![value];
                for (operator, operand) in rest {
                    let term = self.value_of(operand)?;
                    terms.push(if *operator == "-" {
                        self.negate(&term).at(operand.span)?
                    } else {
                        term
                    });
                }
                self.fold("+", terms)
            }
            _ => rest.iter().try_fold(value, |value, (operator, operand)| {
                let right = self.value_of(operand)?;
                self.apply(operator, &value, &right)
                    .at(first.span.to(operand.span))
            }),
        }
    }

    /// The sum or the product of the values, taken in pairs.
    pub(super) fn fold(&self, operator: &str, values: Vec<Value>) -> Result<Value> {
        let folded = values
            .into_iter()
            .map(Ok)
            .tree_reduce(|a: Result<Value>, b| self.apply(operator, &a?, &b?));
        folded.unwrap_or_else(|| Ok(i64::from(operator == "*").into()))
    }

    /// The name with its subscripts worked out, as `x[2]`.
    pub(super) fn spell(&mut self, name: &Name) -> Result<String> {
        // In a loop over i, `x_i` is `x[i]`.
        let counter =
            name.base
                .rsplit_once('_')
                .and_then(|(stem, letter)| match self.bindings.get(letter) {
                    Some((Value::Number(index), role))
                        if *role == Role::Counter
                            || !self.bindings.contains_key(&name.base)
                                && self.bindings.contains_key(&format!("{stem}[{index}]")) =>
                    {
                        Some(format!("{stem}[{index}]"))
                    }
                    _ => None,
                });
        name.subscripts.iter().try_fold(
            counter.unwrap_or_else(|| name.base.clone()),
            |spelled, subscript| {
                Ok(format!(
                    "{spelled}[{}]",
                    self.value_of(subscript)?
                        .small::<u32>()
                        .at(subscript.span)?
                ))
            },
        )
    }

    pub(super) fn look_up(&mut self, name: &Name) -> Result<Value> {
        if let (false, Some(list)) = (
            name.subscripts.is_empty(),
            self.binding(&name.base)
                .filter(|value| value.count().is_some() && !matches!(value, Value::Field(_))),
        ) {
            return name.subscripts.iter().try_fold(list, |list, index| {
                list.get(self.value_of(index)?.small().at(index.span)?)
                    .at(index.span)
            });
        }
        let spelled = self.spell(name)?;
        // x1 and x[1] stand for each other where only one of them is declared.
        let stem = spelled.trim_end_matches(|c: char| c.is_ascii_digit());
        let twin = if spelled.ends_with(']') {
            spelled.replace(['[', ']'], "")
        } else {
            format!("{stem}[{}]", &spelled[stem.len()..])
        };
        if let Some(value) = self.binding(&spelled).or_else(|| self.binding(&twin)) {
            return Ok(value);
        }
        // The last subscript may be an index into a list whose name has subscripts.
        if let Some((index, subscripts)) = name
            .subscripts
            .split_last()
            .filter(|(_, rest)| (1..8).contains(&rest.len()))
            && let Ok(list) = self.look_up(&Name {
                subscripts: subscripts.to_vec(),
                ..name.clone()
            })
        {
            return list.get(self.value_of(index)?.small()?).at(index.span);
        }
        invalid(self.unknown(&spelled)).at(name.span)
    }

    fn binding(&self, name: &str) -> Option<Value> {
        let own = self.bindings.get(name);
        let scope = self
            .scope
            .as_ref()
            .filter(|_| own.is_none_or(|(_, role)| *role == Role::Variable));
        let variable = scope.and_then(|curve| {
            Some(
                curve
                    .variables()
                    .swap_remove(curve.names().iter().position(|other| other == name)?),
            )
        });
        variable
            .map(Into::into)
            .or_else(|| own.map(|(value, _)| value.clone()))
    }

    fn unknown(&self, name: &str) -> String {
        match Builtin::find(name) {
            Some(builtin) => format!("`{name}` is a function; write {}", builtin.signature()),
            None => names::unknown(
                name,
                &self.names().collect_vec(),
                Builtin::all().map(|builtin| builtin.name()),
            ),
        }
    }
}
