//! Running statements, and the state that they leave.

use super::error::{At, Error, ErrorKind, Fault, Result, invalid};
use super::source::Source;
use super::syntax::{Expr, Expression, Node, Program, Statement};
use super::{Value, names};
use crate::codes::Code;
use fftower_towers::{Budget, Curve, ExtensionGraph, Limit};
use std::collections::{BTreeMap, BTreeSet};

/// How a name got its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Plain,
    /// A variable of a curve. Where a call names a curve, the name means that curve's variable.
    Variable,
    /// The counter of a loop, which `x_i` may use as a subscript.
    Counter,
}

#[derive(Clone, Debug)]
enum Setting {
    Text(Expression),
    Value(Value),
}

/// The names that tower files have declared, and their values.
#[derive(Clone, Debug, Default)]
pub struct Interpreter {
    pub(super) budget: Budget,
    pub(super) graph: ExtensionGraph,
    pub(super) bindings: BTreeMap<String, (Value, Role)>,
    /// The curve whose variables the names mean at the moment.
    pub(super) scope: Option<Curve>,
    pub(super) steps: u64,
    /// The curves and the codes, in the order of their declaration.
    pub(super) declared: Vec<(String, Value)>,
    settings: BTreeMap<String, Setting>,
    parameters: BTreeSet<String>,
}

/// Where `print` goes. Without one, `print` and `assert` are skipped.
type Printer<'a, 'b> = Option<&'a mut (dyn FnMut(&[Value]) -> std::result::Result<(), Error> + 'b)>;

/// Runs a tower file and returns what it prints: all that a snapshot test needs.
///
/// ```
/// let output = fftower::lang::run("field K = GF(4)\ncurve F = K(x, y) where y^2 + y = x^3\nprint genus(F)")?;
/// assert_eq!(output, "1\n");
/// # Ok::<(), fftower::lang::Error>(())
/// ```
pub fn run(text: &str) -> std::result::Result<String, Error> {
    let mut output = String::new();
    Interpreter::default().run(&Program::parse("text", text)?, |values| {
        output += &(values
            .iter()
            .map(Value::to_text)
            .collect::<std::result::Result<Vec<_>, _>>()?
            .join(" ")
            + "\n");
        Ok(())
    })?;
    Ok(output)
}

impl Interpreter {
    /// An interpreter with no names yet, whose curves get this budget.
    pub fn new(budget: Budget) -> Self {
        Self {
            budget,
            ..Self::default()
        }
    }

    /// The declarations of a tower file, with the default budget.
    pub fn from_text(text: &str) -> std::result::Result<Self, Error> {
        let mut interpreter = Self::default();
        interpreter
            .load(&Program::parse("text", text)?)
            .map(|()| interpreter)
    }

    /// Makes a later `param` take the value of an expression, evaluated at its line.
    pub fn set(&mut self, name: &str, expression: &str) -> std::result::Result<(), Error> {
        let setting = Setting::Text(Expression::parse(&format!("--set {name}"), expression)?);
        self.canonical_name(name)
            .map(|name| drop(self.settings.insert(name, setting)))
    }

    /// Makes a later `param` take a value.
    pub fn set_value(&mut self, name: &str, value: Value) -> std::result::Result<(), Error> {
        self.canonical_name(name)
            .map(|name| drop(self.settings.insert(name, Setting::Value(value))))
    }

    /// Runs the declarations of a program, and skips its `print` and `assert` lines.
    pub fn load(&mut self, program: &Program) -> std::result::Result<(), Error> {
        self.execute_program(program, None)
    }

    /// Runs a whole program. `print` receives the values of each `print` line.
    pub fn run(
        &mut self,
        program: &Program,
        mut print: impl FnMut(&[Value]) -> std::result::Result<(), Error>,
    ) -> std::result::Result<(), Error> {
        self.execute_program(program, Some(&mut print))
    }

    /// Runs those `param`, `field` and `let` lines of a program that need no curve. That is enough to
    /// evaluate the range of a parameter, even where its default value defines no curve.
    pub fn load_constants(&mut self, program: &Program) {
        for statement in program.statements.iter() {
            if matches!(
                statement,
                Statement::Field { .. }
                    | Statement::Bind {
                        keyword: "param" | "let",
                        ..
                    }
            ) {
                // A line that fails leaves its name unknown, which is reported where it is used.
                let _ = self.execute(statement, &program.source, &mut None);
            }
        }
    }

    /// The value of an expression.
    pub fn evaluate(&mut self, expression: &Expression) -> std::result::Result<Value, Error> {
        self.steps = 0;
        self.value_of(&expression.expr)
            .map_err(|fault| fault.locate(Some(&expression.source)))
    }

    /// Parses an expression and evaluates it.
    pub fn eval(&mut self, text: &str) -> std::result::Result<Value, Error> {
        self.evaluate(&Expression::parse("expression", text)?)
    }

    /// Makes the names of variables mean those of this curve, where several curves share a name.
    pub fn focus(&mut self, curve: &Curve) {
        self.scope = Some(curve.clone());
    }

    /// The curve of this name, or the last one declared.
    pub fn curve(&self, name: Option<&str>) -> std::result::Result<Curve, Error> {
        self.find(name, "curve", |value| {
            if let Value::Curve(curve) = value {
                Some(curve.clone())
            } else {
                None
            }
        })
    }

    /// The code of this name, or the last one declared.
    pub fn code(&self, name: Option<&str>) -> std::result::Result<Code, Error> {
        self.find(name, "code", |value| {
            if let Value::Code(code) = value {
                Some(code.clone())
            } else {
                None
            }
        })
    }

    /// The name under which a curve was first declared.
    pub fn name_of(&self, curve: &Curve) -> Option<&str> {
        self.declared
            .iter()
            .find(|(_, value)| matches!(value, Value::Curve(own) if own == curve))
            .map(|(name, _)| name.as_str())
    }

    /// Every name that has a value, in alphabetical order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.bindings.keys().map(String::as_str)
    }

    /// The budget that the curves share.
    pub fn budget(&self) -> &Budget {
        &self.budget
    }

    /// The curves and the inclusions between them.
    pub fn graph(&self) -> &ExtensionGraph {
        &self.graph
    }

    fn find<T>(
        &self,
        name: Option<&str>,
        what: &str,
        select: impl Fn(&Value) -> Option<T>,
    ) -> std::result::Result<T, Error> {
        let found = match name {
            Some(name) => select(
                &self
                    .clone()
                    .evaluate(&Expression::parse(&format!("--{what}"), name)?)?,
            )
            .ok_or_else(|| format!("`{name}` is not a {what}")),
            None => self
                .declared
                .iter()
                .rev()
                .find_map(|(_, value)| select(value))
                .ok_or_else(|| format!("the file declares no {what}")),
        };
        Ok(found.or_else(invalid)?)
    }

    /// A name as it is stored, so that `q_0` and `q[0]` are one.
    fn canonical_name(&mut self, text: &str) -> std::result::Result<String, Error> {
        if !text.is_empty() && text.bytes().all(|b| b.is_ascii_alphabetic()) {
            return Ok(text.to_owned());
        }
        match &Expression::parse("name", text)?.expr.node {
            Node::Name(name) => Ok(self.spell(name)?),
            _ => Ok(invalid(format!("`{text}` is not a name"))?),
        }
    }

    fn execute_program(
        &mut self,
        program: &Program,
        mut print: Printer,
    ) -> std::result::Result<(), Error> {
        self.steps = 0;
        // A misspelt parameter is reported before the work, where the file shows it without running.
        let mut declared = BTreeSet::new();
        collect_parameters(&program.statements, &mut declared);
        self.check_settings(
            |name| {
                self.parameters.contains(name)
                    || declared.contains(name.split('[').next().unwrap_or(name))
            },
            declared.iter().copied(),
        )?;
        program
            .statements
            .iter()
            .try_for_each(|statement| self.execute(statement, &program.source, &mut print))?;
        self.check_settings(
            |name| self.parameters.contains(name),
            self.parameters.iter().map(String::as_str),
        )
    }

    fn check_settings<'a>(
        &self,
        is_known: impl Fn(&str) -> bool,
        known: impl Iterator<Item = &'a str>,
    ) -> std::result::Result<(), Error> {
        let Some(name) = self.settings.keys().find(|name| !is_known(name)) else {
            return Ok(());
        };
        let hint = names::nearest(name, known)
            .map_or_else(String::new, |other| format!("; did you mean `{other}`?"));
        Ok(invalid(format!("the file has no `param {name}`{hint}"))?)
    }

    fn execute(
        &mut self,
        statement: &Statement,
        source: &Source,
        print: &mut Printer,
    ) -> std::result::Result<(), Error> {
        let locate = |fault: Box<Fault>| fault.locate(Some(source));
        match statement {
            Statement::Bind {
                keyword,
                name,
                value,
            } => {
                let (spelled, span) = (self.spell(name).map_err(locate)?, value.span);
                let value = match self
                    .settings
                    .get(&spelled)
                    .filter(|_| *keyword == "param")
                    .cloned()
                {
                    Some(Setting::Text(expression)) => self
                        .value_of(&expression.expr)
                        .map_err(|fault| fault.locate(Some(&expression.source)))?,
                    Some(Setting::Value(value)) => value,
                    None => self.value_of(value).map_err(locate)?,
                };
                self.parameters
                    .extend((*keyword == "param").then(|| spelled.clone()));
                self.bind(keyword, spelled, value).at(span).map_err(locate)
            }
            Statement::Field {
                name,
                arguments,
                span,
            } => self
                .declare_field(name, arguments)
                .at(*span)
                .map_err(locate),
            Statement::Curve {
                name,
                base,
                variables,
                equation,
            } => self
                .declare_curve(name, base, variables, equation.as_ref())
                .map_err(locate),
            Statement::Print(values) => print.as_mut().map_or(Ok(()), |print| {
                print(
                    &values
                        .iter()
                        .map(|value| self.value_of(value))
                        .collect::<Result<Vec<_>>>()
                        .map_err(locate)?,
                )
            }),
            Statement::Assert(claim) => print.as_ref().map_or(Ok(()), |_| {
                self.assert(claim).at(claim.span).map_err(locate)
            }),
            Statement::For {
                variable,
                domain,
                body,
            } => {
                let (name, members) = (
                    self.spell(variable).map_err(locate)?,
                    self.iterate(domain).map_err(locate)?,
                );
                let outer = self.bindings.remove(&name);
                for member in members {
                    self.bindings.insert(name.clone(), (member, Role::Counter));
                    body.iter()
                        .try_for_each(|statement| self.execute(statement, source, print))?;
                }
                self.restore(name, outer);
                Ok(())
            }
            Statement::If {
                condition,
                then,
                otherwise,
            } => {
                let holds = self
                    .value_of(condition)
                    .and_then(|value| value.boolean())
                    .at(condition.span)
                    .map_err(locate)?;
                if holds { then } else { otherwise }
                    .iter()
                    .try_for_each(|statement| self.execute(statement, source, print))
            }
        }
    }

    /// The members of a domain. They count towards the limit on steps, which nested loops share.
    pub(super) fn iterate(&mut self, domain: &Expr) -> Result<Vec<Value>> {
        let members = self
            .value_of(domain)?
            .members(&self.budget)
            .at(domain.span)?;
        self.steps += members.len() as u64;
        self.budget
            .check(Limit::Steps, self.steps)
            .at(domain.span)
            .map(|()| members)
    }

    /// Gives a name back the meaning that it had before a loop or an equation.
    pub(super) fn restore(&mut self, name: String, outer: Option<(Value, Role)>) {
        match outer {
            Some(binding) => self.bindings.insert(name, binding),
            None => self.bindings.remove(&name),
        };
    }

    fn assert(&mut self, claim: &Expr) -> Result<()> {
        let sides = match &claim.node {
            Node::Chain(left, rest)
                if rest.len() == 1 && ["==", "!=", "<", "<=", ">", ">="].contains(&rest[0].0) =>
            {
                let (left, right) = (self.value_of(left)?, self.value_of(&rest[0].1)?);
                if self.apply(rest[0].0, &left, &right)?.boolean()? {
                    return Ok(());
                }
                let short = |value: &Value| {
                    Ok::<_, Box<Fault>>(value.text()?.chars().take(200).collect::<String>())
                };
                format!(
                    ": the left side is {}, and the right side is {}",
                    short(&left)?,
                    short(&right)?
                )
            }
            _ if self.value_of(claim)?.boolean()? => return Ok(()),
            _ => String::new(),
        };
        Err(Fault::new(
            ErrorKind::Assertion,
            format!("assertion failed{sides}"),
        ))
    }
}

fn collect_parameters<'a>(statements: &'a [Statement], names: &mut BTreeSet<&'a str>) {
    for statement in statements {
        match statement {
            Statement::Bind {
                keyword: "param",
                name,
                ..
            } => drop(names.insert(&name.base)),
            Statement::For { body, .. } => collect_parameters(body, names),
            Statement::If {
                then, otherwise, ..
            } => [then, otherwise]
                .into_iter()
                .for_each(|body| collect_parameters(body, names)),
            _ => {}
        }
    }
}
