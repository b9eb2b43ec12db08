//! The interpreter's state, and what a program that embeds it can ask.

use super::Value;
use super::assertions::Assertion;
use super::declare::{Declared, Sort};
use super::defer::{Deferrals, Timing};
use super::environment::{Binding, Environment, Moment, Role};
use super::error::{At, Error, Result, invalid};
use super::source::{Source, Span};
use super::stack::Stack;
use super::syntax::{Expression, Keyword, Node, Program, Statement};
use super::user_function::Calls;
use super::warning::{Warning, WarningKind, Warnings};
use crate::codes::Code;
use fftower_algebra::Gf;
use fftower_towers::{Budget, Curve, ExtensionGraph};
use std::collections::{BTreeMap, BTreeSet};

type Outcome<T> = std::result::Result<T, Error>;

/// Runs a tower file and returns what it prints: all that a snapshot test needs.
///
/// ```
/// let file = "field K = GF(4)
///             curve F = K(x, y) where y^2 + y = x^3
///             print genus(F)";
/// assert_eq!(fftower::lang::run(file)?, "1\n");
/// # Ok::<(), fftower::lang::Error>(())
/// ```
pub fn run(text: &str) -> Outcome<String> {
    let program = Program::parse("text", text)?;

    let mut output = String::new();
    Interpreter::default().run(&program, |values| {
        let texts: Vec<String> = values.iter().map(Value::to_text).collect::<Outcome<_>>()?;
        output += &texts.join(" ");
        output.push('\n');
        Ok(())
    })?;
    Ok(output)
}

/// The names that tower files have declared, and their values.
///
/// It builds each declaration at its line, so it reports every error.
/// [`LazyInterpreter`](super::LazyInterpreter) builds only those that are used.
///
/// ```
/// use fftower::lang::Interpreter;
///
/// let mut tower = Interpreter::from_text(
///     "field K = GF(7)
///      curve E = K(x, y) where y^2 = x^3 + 3",
/// )?;
/// assert_eq!(tower.eval("count_places(E)")?.to_text()?, "13");
/// assert_eq!(tower.curve(Some("E"))?.genus()?, 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Interpreter {
    pub(super) budget: Budget,
    pub(super) graph: ExtensionGraph,
    pub(super) environment: Environment,
    pub(super) deferrals: Deferrals,
    /// The curves and the codes, in the order of their declaration.
    pub(super) declared: Vec<Declared>,
    /// The fields, in order, each with the moment of its declaration.
    pub(super) fields: Vec<(Moment, Gf)>,
    /// What overrides each `param`.
    pub(super) settings: BTreeMap<String, Setting>,
    /// The names that `param` lines have declared.
    pub(super) parameters: BTreeSet<String>,
    pub(super) frame: Frame,
    /// How deeply evaluations are nested at the moment, inside the innermost user's function.
    pub(super) depth: usize,
    pub(super) stack: Stack,
    /// The `assert` lines so far, while they are gathered for a certificate.
    pub(super) assertions: Option<Vec<Assertion>>,
    warnings: Warnings,
}

#[derive(Clone, Debug)]
pub(super) enum Setting {
    Text(Expression),
    Value(Value),
}

/// The surroundings of the text that is being evaluated.
#[derive(Clone, Debug, Default)]
pub(super) struct Frame {
    pub(super) source: Source,
    /// When the text was read, if that was not just now.
    pub(super) moment: Option<Moment>,
    /// In the body of a user's function, the calls that led there.
    pub(super) calls: Option<Calls>,
    /// The names that hold only inside a function, a comprehension or an equation, the innermost
    /// last.
    pub(super) locals: Vec<(String, Binding)>,
    /// The curve whose variables the names mean.
    pub(super) scope: Option<Curve>,
    /// The number of loop steps and calls so far.
    pub(super) steps: u64,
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
    pub fn from_text(text: &str) -> Outcome<Self> {
        let mut interpreter = Self::default();
        interpreter.load(&Program::parse("text", text)?)?;
        Ok(interpreter)
    }

    /// Makes a later `param` take the value of an expression, evaluated at its line.
    pub fn set(&mut self, name: &str, expression: &str) -> Outcome<()> {
        let expression = Expression::parse(&format!("--set {name}"), expression)?;
        let name = self.canonical_name(name)?;
        self.settings.insert(name, Setting::Text(expression));
        Ok(())
    }

    /// Makes a later `param` take a value.
    pub fn set_value(&mut self, name: &str, value: Value) -> Outcome<()> {
        let name = self.canonical_name(name)?;
        self.settings.insert(name, Setting::Value(value));
        Ok(())
    }

    /// Runs the declarations of a program, and skips its `print` and `assert` lines.
    pub fn load(&mut self, program: &Program) -> Outcome<()> {
        self.execute_program(program, None, Timing::AtOnce)
    }

    /// Runs a whole program. `print` receives the values of each `print` line.
    pub fn run(
        &mut self,
        program: &Program,
        mut print: impl FnMut(&[Value]) -> Outcome<()>,
    ) -> Outcome<()> {
        self.execute_program(program, Some(&mut print), Timing::AtOnce)
    }

    /// Runs those `param`, `field` and `let` lines of a program that need no curve. That is enough
    /// to evaluate the range of a parameter, even where its default value defines no curve.
    pub fn load_constants(&mut self, program: &Program) {
        self.read_constants(program, Timing::AtOnce);
    }

    /// [`Self::load_constants`], where a `let` line waits until an expression uses it.
    pub(crate) fn load_constants_when_used(&mut self, program: &Program) {
        self.read_constants(program, Timing::WhenUsed);
    }

    fn read_constants(&mut self, program: &Program, timing: Timing) {
        self.frame.source = program.source.clone();

        for statement in program.statements.iter() {
            let may_be_constant = matches!(
                statement,
                Statement::Field { .. }
                    | Statement::Function { .. }
                    | Statement::Bind {
                        keyword: Keyword::Param | Keyword::Let,
                        ..
                    }
            );
            if may_be_constant {
                // A line that fails leaves its name unknown, which is reported where it is used.
                let _ = self.execute(statement, &mut None, timing);
            }
        }
    }

    /// The value of an expression.
    pub fn evaluate(&mut self, expression: &Expression) -> Outcome<Value> {
        Ok(self.value_of_expression(expression)?.simplified())
    }

    pub(super) fn value_of_expression(&mut self, expression: &Expression) -> Outcome<Value> {
        self.frame.steps = 0;
        Ok(self.reading(&expression.source, |this| this.value_of(&expression.expr))?)
    }

    /// Does some work while some names have these values.
    pub(super) fn with_values<T>(
        &mut self,
        values: &[(String, Value)],
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer_locals = self.frame.locals.len();
        for (name, value) in values {
            let binding = Binding::ready(Role::Declared, value.clone());
            self.frame.locals.push((name.clone(), binding));
        }

        let result = work(self);
        self.frame.locals.truncate(outer_locals);
        result
    }

    /// Parses an expression and evaluates it.
    pub fn eval(&mut self, text: &str) -> Outcome<Value> {
        self.evaluate(&Expression::parse("expression", text)?)
    }

    /// The warnings since the last call, in the order in which they arose.
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        self.warnings.take()
    }

    /// Makes the names of variables mean those of this curve, where several curves share a name.
    pub fn focus(&mut self, curve: &Curve) {
        self.frame.scope = Some(curve.clone());
    }

    /// The curve of this name, or the last one declared.
    pub fn curve(&self, name: Option<&str>) -> Outcome<Curve> {
        self.clone().find_curve(name)
    }

    /// The code of this name, or the last one declared.
    pub fn code(&self, name: Option<&str>) -> Outcome<Code> {
        self.clone().find_code(name)
    }

    /// The last field declared.
    pub fn field(&self) -> Option<&Gf> {
        self.fields_so_far().next_back()
    }

    /// The name under which a curve was first declared.
    pub fn name_of(&self, curve: &Curve) -> Option<&str> {
        let mut built = self.built_curves();
        let (name, _) = built.find(|(_, other)| *other == curve)?;
        Some(name)
    }

    /// Every name that has a value, in alphabetical order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let mut names: BTreeSet<&str> = self.environment.names(self.moment()).collect();
        for (name, _) in &self.frame.locals {
            names.insert(name);
        }
        for (_, curve) in self.built_curves() {
            names.extend(curve.names().iter().map(String::as_str));
        }
        names.into_iter()
    }

    /// The budget that the curves share.
    pub fn budget(&self) -> &Budget {
        &self.budget
    }

    /// The curves and the inclusions between them.
    pub fn graph(&self) -> &ExtensionGraph {
        &self.graph
    }

    pub(super) fn find_curve(&mut self, name: Option<&str>) -> Outcome<Curve> {
        Ok(self.find(name, Sort::Curve)?.curve()?)
    }

    pub(super) fn find_code(&mut self, name: Option<&str>) -> Outcome<Code> {
        Ok(self.find(name, Sort::Code)?.code()?)
    }

    fn find(&mut self, name: Option<&str>, sort: Sort) -> Outcome<Value> {
        let Some(name) = name else {
            return Ok(self.last_declared(sort)?);
        };

        let value = self.evaluate(&Expression::parse(&format!("--{sort}"), name)?)?;
        if Sort::of(&value) != Some(sort) {
            return Ok(invalid(format!("`{name}` is not a {sort}"))?);
        }
        Ok(value)
    }

    /// A name as it is stored, so that `q_0` and `q[0]` are one.
    fn canonical_name(&mut self, text: &str) -> Outcome<String> {
        if !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_alphabetic()) {
            return Ok(text.to_owned());
        }

        let expression = Expression::parse("name", text)?;
        let Node::Name(name) = &expression.expr.node else {
            return Ok(invalid(format!("`{text}` is not a name"))?);
        };
        Ok(self.reading(&expression.source, |this| this.spell(name))?)
    }

    /// Does some work whose spans lie in another text.
    pub(super) fn reading<T>(
        &mut self,
        source: &Source,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let outer = std::mem::replace(&mut self.frame.source, source.clone());
        let result = work(self);
        self.frame.source = outer;
        result.within(source)
    }

    /// A piece of the text that is being evaluated, for a message.
    pub(super) fn quote(&self, span: Span) -> &str {
        self.frame.source.quote(span)
    }

    pub(super) fn warn(&mut self, kind: WarningKind, message: String, span: Span) {
        self.warnings.raise(kind, message, &self.frame.source, span);
    }
}
