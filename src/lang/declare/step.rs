//! `curve F = K(x)`, `curve F = K(x, y) where …` and `curve F = E(y) where …`.

use super::{Declared, Definition, Sort};
use crate::lang::defer::Timing;
use crate::lang::environment::{Binding, Role};
use crate::lang::error::{At, Result, invalid};
use crate::lang::source::Span;
use crate::lang::syntax::{Argument, Expr, Keyword, Name, Node, Operator, Step};
use crate::lang::{Interpreter, Value, WarningKind};
use fftower_algebra::{FiniteField, Gf};
use fftower_towers::{Curve, Function};
use std::sync::Arc;

/// The name of a new variable, and where it is written.
#[derive(Clone, Copy)]
struct NewVariable<'a> {
    name: &'a str,
    span: Span,
}

impl Interpreter {
    pub(in crate::lang) fn declare_step(
        &mut self,
        name: &Name,
        step: &Arc<Step>,
        timing: Timing,
    ) -> Result<()> {
        if let Some(call) = self.as_call(step)? {
            return self.declare(Keyword::Curve, name, &Arc::new(call), timing);
        }

        let name = self.spell(name)?;
        let mut variables = Vec::new();
        for variable in &step.variables {
            let spelled = self.spell(variable)?;
            self.warn_if_curve(&spelled, variable.span);
            variables.push(spelled);
        }

        let definition = Definition::Step(step.clone(), variables.clone());
        let slot = self.schedule(definition, timing)?;

        for (steps_below_top, variable) in variables.into_iter().rev().enumerate() {
            let binding = Binding {
                role: Role::Variable,
                slot: slot.clone(),
                steps_below_top: Some(steps_below_top),
            };
            self.bind(variable, binding);
        }

        self.declared.push(Declared {
            name: name.clone(),
            sort: Sort::Curve,
            slot: slot.clone(),
            lists_variables: true,
            since: self.now(),
        });
        self.bind(name, Binding::new(Role::Declared, slot));
        Ok(())
    }

    /// `twist(F)` looks like a step, but is a call if `twist` is a user's function.
    fn as_call(&mut self, step: &Step) -> Result<Option<Expr>> {
        let head = self.spell(&step.base)?;
        if step.equation.is_some() || !self.is_user_function(&head) {
            return Ok(None);
        }

        let mut span = step.base.span;
        let mut arguments = Vec::new();
        for variable in &step.variables {
            let value = Expr {
                node: Node::Name(variable.clone()),
                span: variable.span,
            };
            span = span.to(value.span);
            arguments.push(Argument { name: None, value });
        }

        let node = Node::Call(head, arguments);
        Ok(Some(Expr { node, span }))
    }

    /// Papers write L(F) or LF for the curve F over a larger field L.
    fn warn_if_curve(&mut self, variable: &str, span: Span) {
        let is_curve = self.binding(variable).is_some_and(|binding| {
            binding.role != Role::Variable && self.holds_curve(&binding.slot)
        });

        if is_curve {
            let message = format!(
                "`{variable}` is a curve, and here it becomes the name of a new variable; \
                 for that curve over the extension of degree r write \
                 `extend_constants({variable}, r)`, and for a new variable take a new name"
            );
            self.warn(WarningKind::VariableOrCurve, message, span);
        }
    }

    pub(super) fn build_step(&mut self, step: &Step, names: &[String]) -> Result<Curve> {
        let mut variables = Vec::new();
        let mut head = step.base.span;
        for (name, written) in names.iter().zip(&step.variables) {
            let span = written.span;
            variables.push(NewVariable { name, span });
            head = head.to(span);
        }

        let below = self.look_up(&step.base)?.value;
        match (&below, &variables[..], &step.equation) {
            (Value::Field(k), &[x], None) => self.line(k, x),
            (Value::Field(k), &[x, y], Some(equation)) => self.plane_curve(k, x, y, equation),
            (Value::Curve(curve), &[y], Some(equation)) => self.extension(curve, y, equation),

            (Value::Field(_), [_], Some(equation)) => {
                invalid("K(x) takes no equation; for a plane curve write K(x, y) where …")
                    .at(equation.span)
            }
            (Value::Field(_), [_, _], None) | (Value::Curve(_), [_], None) => {
                invalid("the new variable needs an equation: add `where …`").at(head)
            }
            (Value::Field(_) | Value::Curve(_), ..) => {
                invalid("a step adds one variable; declare one curve for each").at(head)
            }
            _ => below.mismatch("a field or a curve").at(step.base.span),
        }
    }

    fn line(&self, k: &Gf, x: NewVariable) -> Result<Curve> {
        check_name(k, x)?;
        Ok(Curve::rational_within(*k, x.name, self.budget.clone()))
    }

    fn plane_curve(
        &mut self,
        k: &Gf,
        x: NewVariable,
        y: NewVariable,
        equation: &Expr,
    ) -> Result<Curve> {
        let line = self.line(k, x)?;
        let binding = Binding::ready(Role::Variable, line.x().into());
        self.with_local(x.name, binding, |this| this.extension(&line, y, equation))
    }

    fn extension(&mut self, below: &Curve, y: NewVariable, equation: &Expr) -> Result<Curve> {
        check_name(below.field(), y)?;
        let unknown = below.indeterminate(y.name).at(y.span)?;

        let polynomial = self.in_terms_of(below, y.name, &unknown, &as_difference(equation))?;
        below.extend_by(&polynomial).at(equation.span)
    }

    /// An expression in the variables of a curve and in `name`, as a function of the latter.
    pub(super) fn in_terms_of(
        &mut self,
        curve: &Curve,
        name: &str,
        unknown: &Function,
        expr: &Expr,
    ) -> Result<Function> {
        let binding = Binding::ready(Role::Unknown, unknown.clone().into());
        let value = self.with_local(name, binding, |this| this.value_within(Some(curve), expr))?;

        // Adding 0 times the unknown makes even a constant a function of it.
        let zero = Value::from(unknown.sub(unknown)?);
        match self.operate(Operator::Add, &zero, &value).at(expr.span)? {
            Value::Function(function) => Ok(function),
            other => other.mismatch("an equation").at(expr.span),
        }
    }
}

/// A prime field never prints its generator, so there a variable may take its name.
fn check_name(k: &Gf, variable: NewVariable) -> Result<()> {
    if variable.name != k.name() || k.absolute_degree() == 1 {
        return Ok(());
    }

    let message = format!(
        "`{}` is the generator of the field; rename one, for instance with GF({}, w)",
        variable.name,
        k.order()
    );
    invalid(message).at(variable.span)
}

/// `left = right` as `left - right`. An expression by itself is set to 0.
fn as_difference(equation: &Expr) -> Expr {
    let Some((left, right)) = equation.sides() else {
        return equation.clone();
    };

    let subtracted = vec![(Operator::Subtract, right.clone())];
    Expr {
        node: Node::Arithmetic(Box::new(left.clone()), subtracted),
        span: equation.span,
    }
}
