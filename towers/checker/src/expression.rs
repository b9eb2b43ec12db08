//! The syntax of equations, functions and queries: a small part of the tower language.

use crate::Result;
use crate::error::malformed;

const MAX_DEPTH: usize = 64;

#[derive(Clone, Debug)]
pub(crate) enum Expression {
    Integer(u64),
    /// With its subscripts, as `x[2]`.
    Name(String),
    /// Each term with whether it is subtracted.
    Sum(Vec<(bool, Expression)>),
    /// Each factor with whether it divides.
    Product(Vec<(bool, Expression)>),
    Power(Box<Expression>, u64),
    Call(String, Vec<Expression>),
    /// `name = value`, as an argument.
    Named(String, Box<Expression>),
    List(Vec<Expression>),
}

struct Parser<'a> {
    rest: &'a str,
    depth: usize,
}

pub(crate) fn parse(text: &str) -> Result<Expression> {
    let mut parser = Parser {
        rest: text,
        depth: 0,
    };
    let expression = parser.sum()?;
    if parser.rest.trim().is_empty() {
        Ok(expression)
    } else {
        parser.unexpected()
    }
}

impl<'a> Parser<'a> {
    fn unexpected<T>(&self) -> Result<T> {
        malformed(format!(
            "cannot read an expression at {:?}",
            self.rest.trim_start().chars().take(20).collect::<String>()
        ))
    }

    fn eat(&mut self, symbol: char) -> bool {
        self.rest
            .trim_start()
            .strip_prefix(symbol)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    fn take(&mut self, accept: impl Fn(char) -> bool) -> &'a str {
        let (text, taken) = (
            self.rest.trim_start(),
            self.rest.trim_start().find(|c| !accept(c)),
        );
        self.rest = &text[taken.unwrap_or(text.len())..];
        &text[..text.len() - self.rest.len()]
    }

    fn integer(&mut self) -> Result<u64> {
        self.take(|c| c.is_ascii_digit())
            .parse()
            .or_else(|_| self.unexpected())
    }

    /// Operands joined by a pair of operators; each comes with whether the second one precedes it.
    fn chain(
        &mut self,
        first: bool,
        [plain, inverse]: [char; 2],
        operand: fn(&mut Self) -> Result<Expression>,
    ) -> Result<Vec<(bool, Expression)>> {
        let mut operands = vec![(first, operand(self)?)];
        while let Some(is_inverse) = [plain, inverse]
            .into_iter()
            .position(|symbol| self.eat(symbol))
        {
            operands.push((is_inverse == 1, operand(self)?));
        }
        Ok(operands)
    }

    fn sum(&mut self) -> Result<Expression> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return malformed("an expression is nested too deeply");
        }
        let is_negated = self.eat('-');
        let mut terms = self.chain(is_negated, ['+', '-'], Self::product)?;
        self.depth -= 1;
        Ok(if terms.len() == 1 && !is_negated {
            terms.swap_remove(0).1
        } else {
            Expression::Sum(terms)
        })
    }

    fn product(&mut self) -> Result<Expression> {
        let mut factors = self.chain(false, ['*', '/'], Self::power)?;
        Ok(if factors.len() == 1 {
            factors.swap_remove(0).1
        } else {
            Expression::Product(factors)
        })
    }

    fn power(&mut self) -> Result<Expression> {
        let base = self.atom()?;
        Ok(if self.eat('^') {
            Expression::Power(Box::new(base), self.integer()?)
        } else {
            base
        })
    }

    fn atom(&mut self) -> Result<Expression> {
        if self.eat('(') {
            let inner = self.sum()?;
            return if self.eat(')') {
                Ok(inner)
            } else {
                self.unexpected()
            };
        }
        if self.eat('[') {
            return Ok(Expression::List(self.list(']')?));
        }
        if !self.rest.trim_start().starts_with(char::is_alphabetic) {
            return Ok(Expression::Integer(self.integer()?));
        }
        let mut name = self.take(|c| c.is_alphanumeric() || c == '_').to_owned();
        while self.eat('[') {
            name += &format!("[{}]", self.integer()?);
            if !self.eat(']') {
                return self.unexpected();
            }
        }
        Ok(if self.eat('(') {
            Expression::Call(name, self.list(')')?)
        } else {
            Expression::Name(name)
        })
    }

    fn list(&mut self, close: char) -> Result<Vec<Expression>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            if !items.is_empty() && !self.eat(',') {
                return self.unexpected();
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
}
