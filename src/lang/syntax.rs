//! The syntax tree.

use super::error::Error;
use super::source::{Source, Span, decode_text};
use super::{lexer, parser};
use malachite::Natural;
use std::collections::BTreeSet;
use std::sync::Arc;

/// A name with its subscripts, as `x[i - 1]`.
#[derive(Clone, Debug)]
pub(super) struct Name {
    pub(super) base: String,
    pub(super) subscripts: Vec<Expr>,
    pub(super) span: Span,
}

#[derive(Clone, Debug)]
pub(super) struct Expr {
    pub(super) node: Node,
    pub(super) span: Span,
}

#[derive(Clone, Debug)]
pub(super) enum Node {
    Integer(Natural),
    Text(String),
    Boolean(bool),
    Name(Name),
    /// `-` or `not`.
    Prefix(&'static str, Box<Expr>),
    /// Operators of one precedence, from left to right. A long sum stays flat, and so shallow.
    Chain(Box<Expr>, Vec<(&'static str, Expr)>),
    Call(String, Vec<Argument>),
    Index(Box<Expr>, Box<Expr>),
    List(Vec<Expr>),
    Tuple(Vec<Expr>),
    Comprehension {
        item: Box<Expr>,
        variable: Name,
        domain: Box<Expr>,
        condition: Option<Box<Expr>>,
    },
    Map(Box<Expr>, Box<Expr>),
}

#[derive(Clone, Debug)]
pub(super) struct Argument {
    pub(super) name: Option<Name>,
    pub(super) value: Expr,
}

#[derive(Clone, Debug)]
pub(super) enum Statement {
    /// `param`, `let`, `code`, or `curve` with an expression.
    Bind {
        keyword: &'static str,
        name: Name,
        value: Expr,
    },
    Field {
        name: Name,
        arguments: Vec<Argument>,
        span: Span,
    },
    Curve {
        name: Name,
        base: Name,
        variables: Vec<Name>,
        equation: Option<Expr>,
    },
    Print(Vec<Expr>),
    Assert(Expr),
    For {
        variable: Name,
        domain: Expr,
        body: Vec<Statement>,
    },
    If {
        condition: Expr,
        then: Vec<Statement>,
        otherwise: Vec<Statement>,
    },
}

impl Expr {
    /// Adds the base of every name in the expression.
    pub(super) fn collect_names(&self, names: &mut BTreeSet<String>) {
        let parts: Vec<&Self> = match &self.node {
            Node::Integer(_) | Node::Text(_) | Node::Boolean(_) => Vec::new(),
            Node::Name(name) => {
                names.insert(name.base.clone());
                name.subscripts.iter().collect()
            }
            Node::Prefix(_, operand) => vec![operand],
            Node::Chain(first, rest) => [&**first]
                .into_iter()
                .chain(rest.iter().map(|(_, operand)| operand))
                .collect(),
            Node::Call(_, arguments) => arguments.iter().map(|argument| &argument.value).collect(),
            Node::Index(a, b) | Node::Map(a, b) => vec![a, b],
            Node::List(items) | Node::Tuple(items) => items.iter().collect(),
            Node::Comprehension {
                item,
                domain,
                condition,
                ..
            } => [item, domain]
                .into_iter()
                .chain(condition)
                .map(|part| &**part)
                .collect(),
        };
        parts.into_iter().for_each(|part| part.collect_names(names));
    }
}

/// A parsed tower file.
#[derive(Clone, Debug)]
pub struct Program {
    pub(super) source: Source,
    pub(super) statements: Arc<[Statement]>,
}

impl Program {
    /// Whether there is no statement, as in a file whose export has failed.
    pub fn is_empty(&self) -> bool {
        self.statements.is_empty()
    }
    /// Parses a file in any encoding that [`decode_text`] reads. Errors call it `name`.
    pub fn parse(name: &str, content: impl AsRef<[u8]>) -> Result<Self, Error> {
        Self::read(name, content.as_ref(), false)
    }

    /// Parses a line typed at a prompt, where an expression by itself is printed.
    pub fn parse_entry(name: &str, line: &str) -> Result<Self, Error> {
        Self::read(name, line.as_bytes(), true)
    }

    fn read(name: &str, content: &[u8], is_entry: bool) -> Result<Self, Error> {
        let source = Source {
            name: name.into(),
            text: decode_text(content).into(),
        };
        let statements =
            lexer::tokens(&source.text).and_then(|tokens| parser::program(tokens, is_entry));
        Ok(Self {
            statements: statements
                .map_err(|fault| fault.locate(Some(&source)))?
                .into(),
            source,
        })
    }

    /// The text, decoded.
    pub fn text(&self) -> &str {
        &self.source.text
    }

    /// The names, without subscripts, whose values can change the value of an expression.
    pub fn inputs_of(&self, expression: &Expression) -> BTreeSet<String> {
        let mut names = BTreeSet::new();
        expression.expr.collect_names(&mut names);
        for statement in self.statements.iter().rev() {
            match statement {
                Statement::Bind { name, value, .. } if names.contains(&name.base) => {
                    value.collect_names(&mut names)
                }
                // The generator has no line of its own, so any name that is no `param` may be it.
                Statement::Field { arguments, .. } if !names.is_empty() => arguments
                    .iter()
                    .for_each(|argument| argument.value.collect_names(&mut names)),
                _ => {}
            }
        }
        names
    }
}

/// A parsed expression.
#[derive(Clone, Debug)]
pub struct Expression {
    pub(super) source: Source,
    pub(super) expr: Arc<Expr>,
}

impl Expression {
    /// Parses an expression. Errors call it `name`.
    pub fn parse(name: &str, text: &str) -> Result<Self, Error> {
        let source = Source {
            name: name.into(),
            text: text.into(),
        };
        let expr = lexer::tokens(text)
            .and_then(parser::expression)
            .map_err(|fault| fault.locate(Some(&source)))?;
        Ok(Self {
            source,
            expr: Arc::new(expr),
        })
    }
}
