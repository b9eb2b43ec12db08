//! The interpreter whose declarations cost nothing until they are used.

use super::declare::Sort;
use super::defer::Timing;
use super::error::invalid;
use super::{CertifiedAssertions, Error, Expression, Interpreter, Program, Value, Warning};
use crate::codes::Code;
use fftower_algebra::Gf;
use fftower_checker::{Certificate, Dossier, Theorem};
use fftower_towers::{Budget, Curve, ExtensionGraph};

/// Tower files whose curves, codes and `let` lines are built when something first uses them.
///
/// Every answer is the one that an [`Interpreter`] gives. The only difference is that a
/// declaration which nothing uses takes no time, and reports no error and no warning. Questions
/// take `&mut self`, since they keep what they build.
///
/// ```
/// use fftower::lang::{LazyInterpreter, Program};
///
/// let program = Program::parse(
///     "text",
///     "field K = GF(5)
///      curve E = K(x, y) where y^2 = x^3 + x
///      curve B = K(u, v) where v^2 = u^2",
/// )?;
/// let mut tower = LazyInterpreter::default();
/// tower.load(&program)?;
///
/// assert_eq!(tower.eval("genus(E)")?.to_text()?, "1");
/// assert!(tower.eval("genus(B)").unwrap_err().message().contains("reducible"));
/// # Ok::<(), fftower::lang::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct LazyInterpreter(Interpreter);

/// Keeps the interpreter's budget, settings and names.
impl From<Interpreter> for LazyInterpreter {
    fn from(interpreter: Interpreter) -> Self {
        Self(interpreter)
    }
}

impl LazyInterpreter {
    /// Reads the declarations of a program, and skips its `print` and `assert` lines. It evaluates
    /// the parameters, the fields, and what `for` and `if` need.
    pub fn load(&mut self, program: &Program) -> Result<(), Error> {
        self.0.execute_program(program, None, Timing::WhenUsed)
    }

    /// As [`Interpreter::run`], so the declarations of this program are built at once.
    pub fn run(
        &mut self,
        program: &Program,
        print: impl FnMut(&[Value]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.0.run(program, print)
    }

    /// The value of an expression.
    pub fn evaluate(&mut self, expression: &Expression) -> Result<Value, Error> {
        self.0.evaluate(expression)
    }

    /// Parses an expression and evaluates it.
    pub fn eval(&mut self, text: &str) -> Result<Value, Error> {
        self.0.eval(text)
    }

    /// The value of an expression in which some more names have values. A residue keeps its residue
    /// field even if it lies in K, so that the result can be passed to another call.
    ///
    /// ```
    /// use fftower::lang::{Expression, LazyInterpreter};
    ///
    /// let call = Expression::parse("call", "binomial(n, 2)")?;
    /// let value = LazyInterpreter::default().evaluate_with(&call, &[("n".into(), 5u64.into())])?;
    /// assert_eq!(value.to_text()?, "10");
    /// # Ok::<(), fftower::lang::Error>(())
    /// ```
    pub fn evaluate_with(
        &mut self,
        expression: &Expression,
        values: &[(String, Value)],
    ) -> Result<Value, Error> {
        self.0
            .with_values(values, |this| this.value_of_expression(expression))
    }

    /// [`Self::certify`], where some more names have values.
    pub fn certify_with(
        &mut self,
        expressions: &[Expression],
        values: &[(String, Value)],
    ) -> Result<Dossier, Error> {
        self.0.with_values(values, |this| this.certify(expressions))
    }

    /// As [`Interpreter::prove`].
    pub fn prove(&mut self, expression: &Expression) -> Result<Certificate, Error> {
        self.0.prove(expression)
    }

    /// As [`Interpreter::certify`].
    pub fn certify(&mut self, expressions: &[Expression]) -> Result<Dossier, Error> {
        self.0.certify(expressions)
    }

    /// As [`Interpreter::certify_assertions`].
    pub fn certify_assertions(
        &mut self,
        program: &Program,
        curve: Option<&str>,
    ) -> Result<CertifiedAssertions, Error> {
        self.0.certify_assertions(program, curve)
    }

    /// As [`Interpreter::misfit`].
    pub fn misfit(
        &mut self,
        dossier: &Dossier,
        theorem: &Theorem,
        curve: Option<&str>,
    ) -> Result<Option<String>, Error> {
        self.0.misfit(dossier, theorem, curve)
    }

    /// The curve of this name, or the last one declared.
    pub fn curve(&mut self, name: Option<&str>) -> Result<Curve, Error> {
        self.0.find_curve(name)
    }

    /// The code of this name, or the last one declared.
    pub fn code(&mut self, name: Option<&str>) -> Result<Code, Error> {
        self.0.find_code(name)
    }

    /// The last code declared, if it lies on this curve. A code whose divisor lies elsewhere is not
    /// built.
    pub fn last_code_on(&mut self, curve: &Curve) -> Result<Option<Code>, Error> {
        Ok(self.0.last_code_on(curve)?)
    }

    /// Whether there is a `code` line. This builds nothing.
    pub fn has_code(&self) -> bool {
        let mut declared = self.0.declared.iter();
        declared.any(|declared| declared.sort == Sort::Code)
    }

    /// The last field declared. This builds nothing.
    pub fn field(&self) -> Option<&Gf> {
        self.0.field()
    }

    /// Builds every curve, and returns the interpreter, to be asked for their names and their
    /// graph.
    pub fn build_curves(&mut self) -> Result<&Interpreter, Error> {
        self.0.named_curves()?;
        Ok(&self.0)
    }

    /// The name of each `curve` line in order, with its curve if that has been built. A later line
    /// may have taken the name.
    pub fn curve_lines(&self) -> impl Iterator<Item = (&str, Option<&Curve>)> {
        self.0
            .curve_lines()
            .map(|line| match self.0.peek(&line.slot) {
                Some(Value::Curve(curve)) => (line.name.as_str(), Some(curve)),
                _ => (line.name.as_str(), None),
            })
    }

    /// The curve of one of [`Self::curve_lines`], which count from 0.
    pub fn curve_of_line(&mut self, number: usize) -> Result<Curve, Error> {
        let Some(line) = self.0.curve_lines().nth(number).cloned() else {
            return Ok(invalid(format!("there is no curve number {number}"))?);
        };
        Ok(self.0.force(&line.slot)?.curve()?)
    }

    /// The name under which a curve was first declared.
    pub fn name_of(&self, curve: &Curve) -> Option<&str> {
        self.0.name_of(curve)
    }

    /// Every name that has been declared, in alphabetical order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.names()
    }

    /// The names that `param` lines have declared, in alphabetical order.
    pub fn parameters(&self) -> impl Iterator<Item = &str> {
        self.0.parameters.iter().map(String::as_str)
    }

    /// The curves that have been built so far, and the inclusions between them.
    pub fn graph(&self) -> &ExtensionGraph {
        &self.0.graph
    }

    /// The same, to add the curves and the inclusions that were made elsewhere.
    pub fn graph_mut(&mut self) -> &mut ExtensionGraph {
        &mut self.0.graph
    }

    /// As [`Interpreter::focus`].
    pub fn focus(&mut self, curve: &Curve) {
        self.0.focus(curve);
    }

    /// The warnings since the last call, in the order in which they arose.
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        self.0.take_warnings()
    }

    /// The budget that the curves share.
    pub fn budget(&self) -> &Budget {
        self.0.budget()
    }
}
