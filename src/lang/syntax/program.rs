//! Parsed files and expressions, with the text that their messages point into.

use super::lexer::tokens;
use super::parser::{Dialect, Parser};
use super::{Expr, Statement};
use crate::lang::error::{At, Error};
use crate::lang::source::{Source, decode_text};
use std::collections::BTreeSet;
use std::sync::Arc;

/// A parsed tower file. Clones are cheap.
///
/// ```
/// use fftower::lang::{Interpreter, Program};
///
/// let program = Program::parse("square.tower", "param n = 3\nlet m = n^2")?;
///
/// let mut interpreter = Interpreter::default();
/// interpreter.set("n", "5")?;
/// interpreter.load(&program)?;
/// assert_eq!(interpreter.eval("m")?.to_text()?, "25");
/// # Ok::<(), fftower::lang::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Program {
    pub(in crate::lang) source: Source,
    pub(in crate::lang) statements: Arc<[Statement]>,
}

impl Program {
    /// Parses a file in any encoding that [`decode_text`] reads. Errors call it `name`.
    pub fn parse(name: &str, content: impl AsRef<[u8]>) -> Result<Self, Error> {
        Self::read(name, content.as_ref(), Dialect::File)
    }

    /// Parses a line typed at a prompt, where an expression by itself is printed.
    pub fn parse_entry(name: &str, line: &str) -> Result<Self, Error> {
        Self::read(name, line.as_bytes(), Dialect::Prompt)
    }

    fn read(name: &str, content: &[u8], dialect: Dialect) -> Result<Self, Error> {
        let source = Source::new(name, &decode_text(content));
        let tokens = tokens(&source.text).within(&source)?;
        let statements = Parser::new(tokens, dialect).program().within(&source)?;

        Ok(Self {
            source,
            statements: statements.into(),
        })
    }

    /// Whether there is no statement, as in a file whose export has failed.
    pub fn is_empty(&self) -> bool {
        self.statements.is_empty()
    }

    /// The text, decoded.
    pub fn text(&self) -> &str {
        &self.source.text
    }

    /// The names, without subscripts, that its lines declare, also in a branch that is not taken.
    pub fn declared_names(&self) -> BTreeSet<String> {
        let mut names = BTreeSet::new();
        collect_declared(&self.statements, &mut names);
        names
    }

    /// The names, without subscripts, whose values can change the value of an expression.
    pub fn inputs_of(&self, expression: &Expression) -> BTreeSet<String> {
        let mut names = BTreeSet::new();
        expression.expr.collect_names(&mut names);

        for statement in self.statements.iter().rev() {
            if let Statement::Bind { name, value, .. } = statement
                && names.contains(&name.base)
            {
                value.collect_names(&mut names);
            }

            if let Statement::Function { name, formula } = statement
                && names.contains(&name.base)
            {
                formula.body.collect_names(&mut names);
            }

            // The generator has no line of its own, so any name may be it.
            if let Statement::Field { arguments, .. } = statement
                && !names.is_empty()
            {
                for argument in arguments {
                    argument.value.collect_names(&mut names);
                }
            }
        }
        names
    }
}

fn collect_declared(statements: &[Statement], names: &mut BTreeSet<String>) {
    for statement in statements {
        match statement {
            Statement::Bind { name, .. }
            | Statement::Function { name, .. }
            | Statement::Field { name, .. }
            | Statement::Assign { name, .. } => drop(names.insert(name.base.clone())),
            Statement::Curve { name, step } => {
                names.insert(name.base.clone());
                names.extend(step.variables.iter().map(|variable| variable.base.clone()));
            }
            Statement::For { variable, body, .. } => {
                let mut inner = BTreeSet::new();
                collect_declared(body, &mut inner);

                // In a loop over i, `x_i` is `x[i]`.
                let subscript = format!("_{}", variable.base);
                for name in &inner {
                    names.insert(name.strip_suffix(&subscript).unwrap_or(name).to_owned());
                }
            }
            Statement::If {
                then, otherwise, ..
            } => {
                collect_declared(then, names);
                collect_declared(otherwise, names);
            }
            Statement::Show(_) | Statement::Print(_) | Statement::Assert(_) => {}
        }
    }
}

/// A parsed expression. Clones are cheap.
///
/// ```
/// use fftower::lang::{Expression, Interpreter};
///
/// let genus = Expression::parse("question", "genus(F)")?;
///
/// let mut tower = Interpreter::from_text("field K = GF(5)\ncurve F = K(x, y) where y^2 = x^3 + 1")?;
/// assert_eq!(tower.evaluate(&genus)?.to_text()?, "1");
/// # Ok::<(), fftower::lang::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Expression {
    pub(in crate::lang) source: Source,
    pub(in crate::lang) expr: Arc<Expr>,
}

impl Expression {
    /// Parses an expression. Errors call it `name`.
    pub fn parse(name: &str, text: &str) -> Result<Self, Error> {
        let source = Source::new(name, text);
        let tokens = tokens(text).within(&source)?;
        let parser = Parser::new(tokens, Dialect::File);
        let expr = parser.whole_expression().within(&source)?;

        Ok(Self {
            source,
            expr: Arc::new(expr),
        })
    }
}
