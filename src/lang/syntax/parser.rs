//! The parser's place in the tokens, and the moves that every rule is made of.
//!
//! It is a recursive-descent parser: `statement.rs` and `expression.rs` have one method for each
//! rule of the grammar.

use super::lexer::{KEYWORDS, Kind, Token};
use super::{Expr, LAST_VALUE, Statement};
use crate::lang::error::{At, ErrorKind, Fault, Result, invalid};
use crate::lang::source::Span;
use std::collections::BTreeSet;

/// The deepest nesting of brackets, blocks, signs and powers.
const MAX_DEPTH: usize = 100;

/// Where the text was typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    File,
    /// Here an expression may stand as a statement.
    Prompt,
}

pub(super) struct Parser {
    tokens: Vec<Token>,
    /// The index of the next token.
    pub(super) next: usize,
    depth: usize,
    pub(super) dialect: Dialect,
    /// The bases of the names that the text has given a value so far, other than a function.
    pub(super) declared: BTreeSet<String>,
}

impl Parser {
    pub(super) fn new(tokens: Vec<Token>, dialect: Dialect) -> Self {
        Self {
            tokens,
            next: 0,
            depth: 0,
            dialect,
            declared: BTreeSet::new(),
        }
    }

    pub(super) fn program(mut self) -> Result<Vec<Statement>> {
        let statements = self.statements()?;
        if self.peek().kind != Kind::End {
            return self.unexpected("a statement");
        }
        Ok(statements)
    }

    pub(super) fn whole_expression(mut self) -> Result<Expr> {
        let expr = self.equation()?;
        self.eat(";");
        if self.peek().kind != Kind::End {
            return self.expected("the end of the expression");
        }
        Ok(expr)
    }

    pub(super) fn peek(&self) -> &Token {
        &self.tokens[self.next]
    }

    /// The tokens after the next one.
    pub(super) fn beyond(&self) -> &[Token] {
        &self.tokens[self.next + 1..]
    }

    /// The last token read.
    pub(super) fn previous(&self) -> &Token {
        &self.tokens[self.next.saturating_sub(1)]
    }

    /// Whether the last two tokens are `^` and a number or a name, with no space before the next.
    pub(super) fn has_just_read_bare_exponent(&self) -> bool {
        let [.., sign, exponent] = &self.tokens[..self.next] else {
            return false;
        };
        sign.kind == Kind::Symbol("^") && exponent.span.end == self.peek().span.start
    }

    /// The next token, if it is a name.
    pub(super) fn peek_name(&self) -> Option<&str> {
        match &self.peek().kind {
            Kind::Name(name) => Some(name),
            // After a name this sign starts a subscript, and is read before anyone asks here.
            Kind::Symbol(LAST_VALUE) => Some(LAST_VALUE),
            _ => None,
        }
    }

    pub(super) fn advance(&mut self) {
        self.next += 1;
    }

    pub(super) fn sees(&self, symbol: &str) -> bool {
        matches!(self.peek().kind, Kind::Symbol(own) if own == symbol)
    }

    pub(super) fn sees_on_line(&self, symbol: &str) -> bool {
        self.sees(symbol) && !self.peek().starts_line
    }

    /// Reads the symbol, if it is next.
    pub(super) fn eat(&mut self, symbol: &str) -> bool {
        let is_next = self.sees(symbol);
        if is_next {
            self.advance();
        }
        is_next
    }

    /// Reads one of the symbols of a table, if one is next, and returns its meaning.
    pub(super) fn eat_any<T: Copy>(&mut self, table: &[(&str, T)]) -> Option<T> {
        let (_, meaning) = table.iter().find(|(symbol, _)| self.sees(symbol))?;
        self.advance();
        Some(*meaning)
    }

    pub(super) fn expect(&mut self, symbol: &str) -> Result<()> {
        if self.eat(symbol) {
            Ok(())
        } else {
            self.expected(&format!("`{symbol}`"))
        }
    }

    /// The span from `start` to the last token read.
    pub(super) fn since(&self, start: Span) -> Span {
        start.to(self.previous().span)
    }

    /// Fails because the statement goes on with something other than `what`.
    pub(super) fn expected<T>(&self, what: &str) -> Result<T> {
        // If the next statement has begun, the fault is in the line that stopped short.
        let sees_keyword = KEYWORDS.iter().any(|keyword| self.sees(keyword));
        if sees_keyword && self.peek().starts_line && self.next > 0 {
            let message = format!("expected {what}, found the end of the line");
            return invalid(message).at(self.previous().span);
        }
        self.unexpected(what)
    }

    /// Fails at the next token, which is not `what`.
    pub(super) fn unexpected<T>(&self, what: &str) -> Result<T> {
        let found = match &self.peek().kind {
            Kind::End => "the end of the text".to_owned(),
            Kind::Integer(_) => "a number".to_owned(),
            Kind::Text(_) => "a quotation".to_owned(),
            Kind::Name(name) => format!("`{name}`"),
            Kind::Symbol(symbol) => format!("`{symbol}`"),
        };
        let kind = if self.peek().kind == Kind::End {
            ErrorKind::Incomplete
        } else {
            ErrorKind::Invalid
        };

        let fault = Fault::new(kind, format!("expected {what}, found {found}"));
        Err(fault).at(self.peek().span)
    }

    /// Applies a rule one level deeper. The limit keeps every walk of the tree within the stack.
    pub(super) fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MAX_DEPTH {
            let message = format!("this is nested more than {MAX_DEPTH} deep, which is the limit");
            return invalid(message).at(self.peek().span);
        }

        self.depth += 1;
        let result = rule(self);
        self.depth -= 1;
        result
    }

    /// Items with commas between them, up to and with the closing bracket.
    pub(super) fn separated<T>(
        &mut self,
        close: &str,
        item: fn(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(item(self)?);
            if !self.eat(",") && !self.sees(close) {
                return self.expected(&format!("`,` or `{close}`"));
            }
        }
        Ok(items)
    }
}
