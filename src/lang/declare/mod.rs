//! Declarations: lines that give a name a value.
//!
//! Reading a declaration binds its names, and makes a [`Definition`] of their value. Building the
//! definition may come at once or later; see `defer.rs`.

mod field;
mod step;

use super::defer::Timing;
use super::environment::{Binding, Moment, Role, Slot};
use super::error::{At, Result, invalid};
use super::interpreter::Setting;
use super::syntax::{Expr, Keyword, Name, Node, Step};
use super::{Interpreter, UserFunction, Value};
use crate::codes::Code;
use fftower_towers::Curve;
use std::fmt;
use std::sync::Arc;

/// How to build the value of a declaration.
#[derive(Clone, Debug)]
pub(super) enum Definition {
    /// The value of an expression, which may have to be a curve or a code.
    Value(Arc<Expr>, Option<Sort>),
    /// The curve that a step makes, with the subscripts of its variables worked out.
    Step(Arc<Step>, Vec<String>),
    /// A user's function, which needs no building.
    Function(UserFunction),
}

impl Definition {
    pub(super) fn is_curve(&self) -> bool {
        matches!(self, Self::Step(..) | Self::Value(_, Some(Sort::Curve)))
    }

    /// Whether it is a `let` with no call and no loop in it.
    pub(super) fn is_plain_arithmetic(&self) -> bool {
        let may_take_long = |node: &Node| {
            matches!(
                node,
                Node::Call(..) | Node::Application(_) | Node::Comprehension(_)
            )
        };
        matches!(self, Self::Value(expr, None) if !expr.contains(&may_take_long))
    }

    /// The divisor or the curve, if this is a plain call of a function that makes a code.
    pub(super) fn first_argument_of_code(&self) -> Option<&Expr> {
        let Self::Value(expr, _) = self else {
            return None;
        };
        let Node::Call(name, arguments) = &expr.node else {
            return None;
        };

        let makes_code = ["evaluation", "differential", "shifted"].contains(&name.as_str());
        let first = arguments
            .first()
            .filter(|argument| argument.name.is_none())?;
        makes_code.then_some(&first.value)
    }

    pub(super) fn makes_compositum(&self) -> bool {
        let is_compositum =
            |node: &Node| matches!(node, Node::Call(name, _) if name == "compositum");
        match self {
            Self::Value(expr, _) => expr.contains(&is_compositum),
            Self::Function(function) => function.body().contains(&is_compositum),
            Self::Step(..) => false,
        }
    }

    /// Whether building it may call a user's function.
    pub(super) fn may_call(&self) -> bool {
        let is_call = |node: &Node| matches!(node, Node::Call(..) | Node::Application(_));
        matches!(self, Self::Value(expr, _) if expr.contains(&is_call))
    }
}

/// The things of which commands take the last one declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sort {
    Curve,
    Code,
}

impl Sort {
    pub(super) fn of(value: &Value) -> Option<Self> {
        match value {
            Value::Curve(_) => Some(Self::Curve),
            Value::Code(_) => Some(Self::Code),
            _ => None,
        }
    }
}

impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Curve => "curve",
            Self::Code => "code",
        })
    }
}

/// A `curve` or a `code` line.
#[derive(Clone, Debug)]
pub(super) struct Declared {
    pub(super) name: String,
    pub(super) sort: Sort,
    pub(super) slot: Slot,
    /// Whether the line lists the curve's new variables. That of a fixed field does not.
    pub(super) lists_variables: bool,
    pub(super) since: Moment,
}

impl Interpreter {
    /// Gives a name a binding from now on.
    pub(super) fn bind(&mut self, name: String, binding: Binding) {
        self.environment.set(name, Some(binding), self.now());
    }

    /// `param`, `let`, `curve` or `code`, with an expression.
    pub(super) fn declare(
        &mut self,
        keyword: Keyword,
        name: &Name,
        value: &Arc<Expr>,
        timing: Timing,
    ) -> Result<()> {
        let name = self.spell(name)?;
        let sort = match keyword {
            Keyword::Param => return self.declare_parameter(name, value),
            Keyword::Let => None,
            Keyword::Curve => Some(Sort::Curve),
            Keyword::Code => Some(Sort::Code),
        };

        let slot = self.schedule(Definition::Value(value.clone(), sort), timing)?;
        if let Some(sort) = sort {
            self.declared.push(Declared {
                name: name.clone(),
                sort,
                slot: slot.clone(),
                lists_variables: false,
                since: self.now(),
            });
        }
        self.bind(name, Binding::new(Role::Declared, slot));
        Ok(())
    }

    fn declare_parameter(&mut self, name: String, default: &Expr) -> Result<()> {
        let value = match self.settings.get(&name).cloned() {
            Some(Setting::Text(expression)) => {
                self.reading(&expression.source, |this| this.value_of(&expression.expr))?
            }
            Some(Setting::Value(value)) => value,
            None => self.value_of(default)?,
        };

        self.parameters.insert(name.clone());
        self.bind(name, Binding::ready(Role::Declared, value));
        Ok(())
    }

    pub(super) fn build(&mut self, definition: &Definition) -> Result<Value> {
        let value = match definition {
            Definition::Step(step, variables) => self.build_step(step, variables)?.into(),
            Definition::Function(function) => Value::UserFunction(function.clone()),
            Definition::Value(expr, sort) => {
                let value = self.value_of(expr)?;
                if let Some(sort) = *sort
                    && Sort::of(&value) != Some(sort)
                {
                    return value.mismatch(&format!("a {sort}")).at(expr.span);
                }
                value
            }
        };

        if let Value::Curve(curve) = &value
            && definition.is_curve()
        {
            self.graph.insert(curve);
        }
        Ok(value)
    }

    pub(super) fn last_declared(&mut self, sort: Sort) -> Result<Value> {
        let last = self.declared.iter().rfind(|declared| declared.sort == sort);
        match last.cloned() {
            Some(declared) => self.force(&declared.slot),
            None => invalid(format!("the file declares no {sort}")),
        }
    }

    /// The last code declared, if it lies on this curve. One that plainly does not is not built.
    pub(super) fn last_code_on(&mut self, curve: &Curve) -> Result<Option<Code>> {
        let last = self
            .declared
            .iter()
            .rfind(|declared| declared.sort == Sort::Code);
        let Some(slot) = last.map(|declared| declared.slot.clone()) else {
            return Ok(None);
        };
        if self
            .curve_under_code(&slot)?
            .is_some_and(|under| !curve.extends(&under))
        {
            return Ok(None);
        }

        let code = self.force(&slot)?.code()?;
        Ok((code.curve() == curve).then_some(code))
    }

    /// The `curve` lines before the line that is being evaluated, in order.
    pub(super) fn curve_lines(&self) -> impl Iterator<Item = &Declared> {
        let moment = self.moment_of_line();
        self.declared
            .iter()
            .filter(move |declared| declared.sort == Sort::Curve && declared.since <= moment)
    }

    /// The curves of those lines with their names, as far as they have been built.
    pub(super) fn built_curves(&self) -> impl Iterator<Item = (&str, &Curve)> {
        self.curve_lines()
            .filter_map(|declared| match self.peek(&declared.slot)? {
                Value::Curve(curve) => Some((declared.name.as_str(), curve)),
                _ => None,
            })
    }

    /// The curves of all those lines, each once. They are built now if they have not been.
    pub(super) fn named_curves(&mut self) -> Result<Vec<Curve>> {
        let lines: Vec<Declared> = self.curve_lines().cloned().collect();

        let mut curves = Vec::new();
        for declared in lines {
            let curve = self.force(&declared.slot)?.curve()?;
            if !curves.contains(&curve) {
                curves.push(curve);
            }
        }
        Ok(curves)
    }
}
