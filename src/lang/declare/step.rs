//! `curve F = K(x)`, `curve F = K(x, y, …) where …` and `curve F = E(y) where …`.

use super::{Declared, Definition, Sort};
use crate::lang::defer::Timing;
use crate::lang::environment::{Binding, Role};
use crate::lang::error::{At, ErrorKind, Result, invalid};
use crate::lang::source::Span;
use crate::lang::syntax::{Argument, Expr, Keyword, Name, Node, Operator, Step};
use crate::lang::{Interpreter, Value, WarningKind};
use fftower_algebra::{FiniteField, Gf};
use fftower_towers::{Curve, Error, Function, Variables};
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

        for variable in variables {
            let binding = Binding {
                role: Role::Variable,
                slot: slot.clone(),
                is_of_curve: true,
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
        if !step.equations.is_empty() || !self.is_user_function(&head) {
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
        match (&below, &variables[..], &step.equations[..]) {
            (Value::Field(k), &[x], []) => self.line(k, x),
            (Value::Field(k), &[x, y], [equation]) => self.plane_curve(k, x, y, equation),
            (Value::Curve(curve), &[y], [equation]) => self.extension(curve, y, equation),

            (Value::Field(_), [_], [equation, ..]) => {
                invalid("K(x) takes no equation; for a plane curve write K(x, y) where …")
                    .at(equation.span)
            }
            (Value::Field(_), _, []) | (Value::Curve(_), [_], []) => {
                invalid("the new variable needs an equation: add `where …`").at(head)
            }
            (Value::Field(k), _, equations) => self.cut_out(k, &variables, equations),
            (Value::Curve(_), ..) => invalid(
                "a step adds one variable, with one equation; declare one curve for each, \
                 or list them all over the field, as in K(x, y, z) where A = 0, B = 0",
            )
            .at(head),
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
        let refusal =
            match self.with_local(x.name, binding, |this| this.extension(&line, y, equation)) {
                Ok(curve) => return Ok(curve),
                Err(refusal) => refusal,
            };

        // Where x is not separating, y may be.
        let equations = std::slice::from_ref(equation);
        match refusal.kind() {
            ErrorKind::Curve(Error::Inseparable(_)) => self.cut_out(k, &[x, y], equations),
            ErrorKind::Curve(Error::NoVariable(_)) => {
                self.cut_out(k, &[x, y], equations).or(Err(refusal))
            }
            _ => Err(refusal),
        }
    }

    /// The curve of any equations, of which there is at least one.
    fn cut_out(&mut self, k: &Gf, new: &[NewVariable], equations: &[Expr]) -> Result<Curve> {
        for variable in new {
            check_name(k, *variable)?;
        }
        let names: Vec<&str> = new.iter().map(|variable| variable.name).collect();
        let span = new[0].span.to(new[new.len() - 1].span);
        let variables = Variables::new(*k, &names, self.budget.clone()).at(span)?;

        let outer_locals = self.frame.locals.len();
        for (name, unknown) in names.iter().zip(variables.unknowns()) {
            let binding = Binding::ready(Role::Unknown, unknown.clone().into());
            self.frame.locals.push(((*name).to_owned(), binding));
        }
        let functions = self.left_sides(equations, &variables.unknowns()[0]);
        self.frame.locals.truncate(outer_locals);

        let span = equations[0].span.to(equations[equations.len() - 1].span);
        variables.curve(&functions?).at(span)
    }

    /// The functions that some equations set to 0. A list stands for an equation for each member.
    fn left_sides(&mut self, equations: &[Expr], x: &Function) -> Result<Vec<Function>> {
        let mut functions = Vec::new();
        for equation in equations {
            let members = match self.value_of(&as_difference(equation))? {
                Value::List(list) => list.to_vec(),
                value => vec![value],
            };
            for member in members {
                if !(member.is_constant() || matches!(member, Value::Function(_))) {
                    return member.mismatch("an equation").at(equation.span);
                }
                functions.push(member.function(x.curve()).at(equation.span)?);
            }
        }
        Ok(functions)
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
