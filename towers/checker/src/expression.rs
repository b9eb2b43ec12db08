//! The syntax of equations, functions and queries: a small part of the tower language.
//!
//! ```text
//! sum     = ["-"] product {("+" | "-") product}
//! product = power {("*" | "/") power}
//! power   = atom ["^" integer]
//! atom    = integer | name | name "(" items ")" | "[" items "]" | "(" sum ")"
//! items   = [item {"," item}]
//! item    = sum | name "=" sum
//! name    = letter {letter | digit | "_"} {"[" integer "]"}
//! ```

use crate::budget::{Amount, Budget};
use crate::error::{Result, malformed};

/// The deepest nesting of brackets, which keeps every walk of the tree within the stack.
const MAX_DEPTH: usize = 64;

/// The most bytes of tree, and the most work, for one byte of text.
const PRICE_OF_A_BYTE: Amount = 64;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Expression {
    Integer(u64),
    /// With its subscripts, as `x[2]`.
    Name(String),
    Sum(Vec<Operand>),
    Product(Vec<Operand>),
    Power(Box<Expression>, u64),
    Call(String, Vec<Expression>),
    /// `name = value`, as an argument.
    Named(String, Box<Expression>),
    List(Vec<Expression>),
}

/// A term of a sum, or a factor of a product.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Operand {
    pub(crate) direction: Direction,
    pub(crate) value: Expression,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    /// It is added, or multiplied by.
    Direct,
    /// It is subtracted, or divided by.
    Inverse,
}

pub(crate) fn parse(text: &str, budget: &Budget) -> Result<Expression> {
    let price = text.len() as Amount * PRICE_OF_A_BYTE;
    budget.spend(price)?;
    budget.keep(price)?;

    let mut parser = Parser {
        rest: text,
        depth: 0,
    };
    let expression = parser.sum()?;
    if !parser.rest.trim().is_empty() {
        return parser.unexpected();
    }
    Ok(expression)
}

struct Parser<'a> {
    rest: &'a str,
    depth: usize,
}

type Rule<'a> = fn(&mut Parser<'a>) -> Result<Expression>;

impl<'a> Parser<'a> {
    fn sum(&mut self) -> Result<Expression> {
        if self.depth == MAX_DEPTH {
            return malformed("an expression is nested too deeply");
        }

        self.depth += 1;
        let first = if self.eat('-') {
            Direction::Inverse
        } else {
            Direction::Direct
        };
        let terms = self.operands(first, ['+', '-'], Self::product)?;
        self.depth -= 1;

        Ok(unless_single(terms, Expression::Sum))
    }

    fn product(&mut self) -> Result<Expression> {
        let factors = self.operands(Direction::Direct, ['*', '/'], Self::power)?;
        Ok(unless_single(factors, Expression::Product))
    }

    /// Operands with one of two signs between them.
    fn operands(
        &mut self,
        first: Direction,
        [direct, inverse]: [char; 2],
        operand: Rule<'a>,
    ) -> Result<Vec<Operand>> {
        let mut operands = Vec::with_capacity(1);
        let mut direction = first;
        loop {
            let value = operand(self)?;
            operands.push(Operand { direction, value });

            direction = if self.eat(direct) {
                Direction::Direct
            } else if self.eat(inverse) {
                Direction::Inverse
            } else {
                return Ok(operands);
            };
        }
    }

    fn power(&mut self) -> Result<Expression> {
        let base = self.atom()?;
        if !self.eat('^') {
            return Ok(base);
        }
        Ok(Expression::Power(Box::new(base), self.integer()?))
    }

    fn atom(&mut self) -> Result<Expression> {
        if self.eat('(') {
            let inner = self.sum()?;
            self.expect(')')?;
            return Ok(inner);
        }
        if self.eat('[') {
            return Ok(Expression::List(self.items(']')?));
        }
        if !self.rest.trim_start().starts_with(char::is_alphabetic) {
            return Ok(Expression::Integer(self.integer()?));
        }

        let name = self.name()?;
        if self.eat('(') {
            Ok(Expression::Call(name, self.items(')')?))
        } else {
            Ok(Expression::Name(name))
        }
    }

    fn name(&mut self) -> Result<String> {
        let mut name = self.take(|c| c.is_alphanumeric() || c == '_').to_owned();
        while self.eat('[') {
            name += &format!("[{}]", self.integer()?);
            self.expect(']')?;
        }
        Ok(name)
    }

    fn items(&mut self, close: char) -> Result<Vec<Expression>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            if !items.is_empty() {
                self.expect(',')?;
            }
            items.push(match self.sum()? {
                Expression::Name(name) if self.eat('=') => {
                    Expression::Named(name, Box::new(self.sum()?))
                }
                item => item,
            });
        }
        Ok(items)
    }

    fn integer(&mut self) -> Result<u64> {
        match self.take(|c| c.is_ascii_digit()).parse() {
            Ok(integer) => Ok(integer),
            Err(_) => self.unexpected(),
        }
    }

    /// Reads a symbol, with any space before it, if it is next.
    fn eat(&mut self, symbol: char) -> bool {
        self.rest = self.rest.trim_start();
        let Some(rest) = self.rest.strip_prefix(symbol) else {
            return false;
        };
        self.rest = rest;
        true
    }

    fn expect(&mut self, symbol: char) -> Result<()> {
        if self.eat(symbol) {
            Ok(())
        } else {
            self.unexpected()
        }
    }

    fn take(&mut self, accept: fn(char) -> bool) -> &'a str {
        let text = self.rest.trim_start();
        let end = text.find(|c| !accept(c)).unwrap_or(text.len());
        self.rest = &text[end..];
        &text[..end]
    }

    fn unexpected<T>(&self) -> Result<T> {
        let excerpt: String = self.rest.trim_start().chars().take(20).collect();
        malformed(format!("cannot read an expression at {excerpt:?}"))
    }
}

/// A sum or a product of one operand, with no sign, is that operand.
fn unless_single(mut operands: Vec<Operand>, build: fn(Vec<Operand>) -> Expression) -> Expression {
    if operands.len() == 1 && operands[0].direction == Direction::Direct {
        operands.remove(0).value
    } else {
        build(operands)
    }
}
