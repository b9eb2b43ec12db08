//! The grammar of expressions, from the loosest operator to the tightest.
//!
//! An expression may go on over several lines. Only a product with no sign, a bracket after a
//! name and a subscript must stay on their line.

use super::lexer::Kind;
use super::parser::Parser;
use super::tree::*;
use crate::lang::Builtin;
use crate::lang::error::{At, Result, invalid};

const RELATIONS: [(&str, Relation); 7] = [
    ("==", Relation::Equal),
    ("!=", Relation::Unequal),
    ("<", Relation::Less),
    ("<=", Relation::AtMost),
    (">", Relation::Greater),
    (">=", Relation::AtLeast),
    ("in", Relation::In),
];
const RANGES: [(&str, Operator); 1] = [("..", Operator::Range)];
const SUMS: [(&str, Operator); 2] = [("+", Operator::Add), ("-", Operator::Subtract)];
const PRODUCTS: [(&str, Operator); 4] = [
    ("*", Operator::Multiply),
    ("/", Operator::Divide),
    ("//", Operator::FloorDivide),
    ("mod", Operator::Modulo),
];

/// How many tokens are searched for the comma that shows a call of an unknown function.
const LOOKAHEAD: usize = 64;

type Rule = fn(&mut Parser) -> Result<Expr>;

/// The node that `build` makes of the operands, or the first operand if it is the only one.
fn chain<T>(
    first: Expr,
    rest: Vec<(T, Expr)>,
    build: fn(Box<Expr>, Vec<(T, Expr)>) -> Node,
) -> Expr {
    let Some((_, last)) = rest.last() else {
        return first;
    };
    Expr {
        span: first.span.to(last.span),
        node: build(Box::new(first), rest),
    }
}

fn pair(left: Expr, right: Expr, build: fn(Box<Expr>, Box<Expr>) -> Node) -> Expr {
    Expr {
        span: left.span.to(right.span),
        node: build(Box::new(left), Box::new(right)),
    }
}

/// The node for an expression in brackets. One that may fall into two factors becomes a product
/// of its own, so that both stay inside: `2^(n(3))` is not (2^n)·3.
fn closed(inner: Expr) -> Node {
    match inner.node {
        Node::Application(_) | Node::Power(..) | Node::Negation(_) => {
            Node::Arithmetic(Box::new(inner), Vec::new())
        }
        node => node,
    }
}

/// `(a)` or `(a, b)`.
fn bracketed(mut items: Vec<Expr>) -> Node {
    if items.len() == 1 {
        closed(items.remove(0))
    } else {
        Node::Tuple(items)
    }
}

impl Parser {
    /// An expression in which `=` compares, as it does outside the arguments of a call.
    pub(super) fn equation(&mut self) -> Result<Expr> {
        self.equated(Self::expr)
    }

    /// What follows an `if` inside an expression. It stops at the next `if`.
    pub(super) fn condition(&mut self) -> Result<Expr> {
        self.nested(|parser| parser.equated(Self::disjunction))
    }

    fn equated(&mut self, side: Rule) -> Result<Expr> {
        let left = side(self)?;
        if !self.eat("=") {
            return Ok(left);
        }
        let right = side(self)?;
        Ok(chain(
            left,
            vec![(Relation::Equal, right)],
            Node::Comparison,
        ))
    }

    pub(super) fn expr(&mut self) -> Result<Expr> {
        self.nested(Self::map)
    }

    fn map(&mut self) -> Result<Expr> {
        let first = self.disjunction()?;
        if self.sees("if") {
            return self.conditional(first);
        }
        if !self.eat("->") {
            return Ok(first);
        }
        Ok(pair(first, self.expr()?, Node::Map))
    }

    /// `then if condition else otherwise`. An `if` at the start of a line begins a statement,
    /// unless its condition is followed by `else` and not by a block.
    fn conditional(&mut self, then: Expr) -> Result<Expr> {
        let start = self.next;
        let may_be_statement = self.peek().starts_line;

        self.advance();
        let condition = self.condition();
        if may_be_statement && !(condition.is_ok() && self.sees("else")) {
            self.next = start;
            return Ok(then);
        }

        let condition = condition?;
        self.expect("else")?;
        let otherwise = self.expr()?;
        Ok(Expr {
            span: then.span.to(otherwise.span),
            node: Node::Conditional(Box::new(Conditional {
                then,
                condition,
                otherwise,
            })),
        })
    }

    pub(super) fn disjunction(&mut self) -> Result<Expr> {
        self.logic("or", Connective::Or, Self::conjunction)
    }

    fn conjunction(&mut self) -> Result<Expr> {
        self.logic("and", Connective::And, Self::comparison)
    }

    fn logic(&mut self, symbol: &str, connective: Connective, operand: Rule) -> Result<Expr> {
        let first = operand(self)?;
        if !self.sees(symbol) {
            return Ok(first);
        }

        let start = first.span;
        let mut operands = vec![first];
        while self.eat(symbol) {
            operands.push(operand(self)?);
        }
        Ok(Expr {
            node: Node::Logic(connective, operands),
            span: self.since(start),
        })
    }

    fn comparison(&mut self) -> Result<Expr> {
        let start = self.peek().span;
        if self.eat("not") {
            let operand = self.nested(Self::comparison)?;
            return Ok(Expr {
                span: start.to(operand.span),
                node: Node::Not(Box::new(operand)),
            });
        }

        let first = self.range()?;
        let mut rest = Vec::new();
        while let Some(relation) = self.relation() {
            rest.push((relation, self.range()?));
        }
        Ok(chain(first, rest, Node::Comparison))
    }

    /// Reads the sign of a relation, if one is next.
    fn relation(&mut self) -> Option<Relation> {
        if self.sees("not") && self.beyond()[0].kind == Kind::Symbol("in") {
            self.advance();
            self.advance();
            return Some(Relation::NotIn);
        }
        self.eat_any(&RELATIONS)
    }

    fn range(&mut self) -> Result<Expr> {
        let first = self.sum()?;
        let rest = self.further_operands(&RANGES, Self::sum)?;
        Ok(chain(first, rest, Node::Arithmetic))
    }

    fn sum(&mut self) -> Result<Expr> {
        let first = self.product()?;
        let rest = self.further_operands(&SUMS, Self::product)?;
        Ok(chain(first, rest, Node::Arithmetic))
    }

    /// Each operator of the table that follows, with its right operand.
    fn further_operands<T: Copy>(
        &mut self,
        table: &[(&str, T)],
        operand: Rule,
    ) -> Result<Vec<(T, Expr)>> {
        let mut operands = Vec::new();
        while let Some(operator) = self.eat_any(table) {
            operands.push((operator, operand(self)?));
        }
        Ok(operands)
    }

    fn product(&mut self) -> Result<Expr> {
        let first = self.signed(Context::Plain)?;
        let mut rest: Vec<(Operator, Expr)> = Vec::new();

        loop {
            if let Some(operator) = self.eat_any(&PRODUCTS) {
                let context = if operator == Operator::Multiply {
                    Context::Plain
                } else {
                    Context::Divisor
                };
                rest.push((operator, self.signed(context)?));
            } else if self.sees_factor_without_sign() {
                if let Some((operator, divisor)) = rest.last()
                    && *operator != Operator::Multiply
                {
                    return invalid(AMBIGUOUS_QUOTIENT).at(divisor.span.to(self.peek().span));
                }
                rest.push((Operator::Multiply, self.factor_without_sign()?));
            } else {
                return Ok(chain(first, rest, Node::Arithmetic));
            }
        }
    }

    fn sees_factor_without_sign(&self) -> bool {
        let token = self.peek();
        !token.starts_line && matches!(token.kind, Kind::Name(_) | Kind::Symbol("(" | "\\frac"))
    }

    fn factor_without_sign(&mut self) -> Result<Expr> {
        let follows_exponent = self.has_just_read_bare_exponent();
        let factor = self.power(Context::Plain)?;
        if !follows_exponent {
            return Ok(factor);
        }

        Ok(Expr {
            span: factor.span,
            node: Node::AfterExponent(Box::new(factor)),
        })
    }

    fn signed(&mut self, context: Context) -> Result<Expr> {
        while self.eat("+") {}

        let start = self.peek().span;
        if !self.eat("-") {
            return self.power(context);
        }
        let operand = self.nested(|parser| parser.signed(context))?;
        Ok(Expr {
            span: start.to(operand.span),
            node: Node::Negation(Box::new(operand)),
        })
    }

    fn power(&mut self, context: Context) -> Result<Expr> {
        let starts_with_name = self.peek_name().is_some();
        let primary = self.primary()?;
        let base = self.indexed(primary)?;

        if starts_with_name && self.sees_on_line("(") {
            return self.application(base, context);
        }

        match self.exponent()? {
            Some(exponent) => Ok(pair(base, exponent, Node::Power)),
            None => Ok(base),
        }
    }

    fn exponent(&mut self) -> Result<Option<Expr>> {
        if !self.eat("^") {
            return Ok(None);
        }
        let exponent = self.nested(|parser| parser.signed(Context::Exponent))?;
        Ok(Some(exponent))
    }

    fn application(&mut self, head: Expr, context: Context) -> Result<Expr> {
        let start = head.span;

        let bracket = self.peek().span;
        let items = self.items_in_brackets()?;
        let argument_count = items.len();
        let argument = Expr {
            node: bracketed(items),
            span: self.since(bracket),
        };

        let mut indices = Vec::new();
        while self.sees_on_line("[") {
            indices.push(self.enclosed("[", "]")?);
        }

        let application = Application {
            head,
            argument,
            argument_count,
            indices,
            exponent: self.exponent()?,
            context,
        };
        Ok(Expr {
            node: Node::Application(Box::new(application)),
            span: self.since(start),
        })
    }

    fn indexed(&mut self, list: Expr) -> Result<Expr> {
        if !self.sees_on_line("[") {
            return Ok(list);
        }

        let index = self.enclosed("[", "]")?;
        let member = Expr {
            span: self.since(list.span),
            node: Node::Index(Box::new(list), Box::new(index)),
        };
        self.nested(|parser| parser.indexed(member))
    }

    fn primary(&mut self) -> Result<Expr> {
        let start = self.peek().span;

        let node = match self.peek().kind.clone() {
            Kind::Name(name) if self.is_call(&name) => {
                self.advance();
                Node::Call(name, self.arguments()?)
            }
            Kind::Name(_) | Kind::Symbol(LAST_VALUE) => Node::Name(self.name()?),
            Kind::Integer(value) => self.literal(Node::Integer(value)),
            Kind::Text(text) => self.literal(Node::Text(text)),
            Kind::Symbol("true") => self.literal(Node::Boolean(true)),
            Kind::Symbol("false") => self.literal(Node::Boolean(false)),
            Kind::Symbol("{") => closed(self.enclosed("{", "}")?),
            Kind::Symbol("(") => bracketed(self.items_in_brackets()?),
            Kind::Symbol("[") => self.list()?,
            Kind::Symbol("\\frac") => self.fraction()?,
            Kind::Symbol(_) | Kind::End => return self.expected("a value"),
        };

        Ok(Expr {
            node,
            span: self.since(start),
        })
    }

    fn literal(&mut self, node: Node) -> Node {
        self.advance();
        node
    }

    /// Whether the next token, which is this name, starts a call. It does if the name is reserved
    /// for a function, or if the bracket after it holds a comma, as no factor's does.
    fn is_call(&self, name: &str) -> bool {
        let bracket = self.beyond();
        if bracket[0].kind != Kind::Symbol("(") || bracket[0].starts_line {
            return false;
        }

        let lookahead = match Builtin::find(name) {
            Some(builtin) if builtin.is_reserved() => return true,
            Some(_) => bracket.len(),
            None => LOOKAHEAD,
        };

        let mut depth = 0;
        for token in bracket.iter().take(lookahead) {
            match token.kind {
                Kind::Symbol("(" | "[") => depth += 1,
                Kind::Symbol(")" | "]") if depth == 1 => return false,
                Kind::Symbol(")" | "]") => depth -= 1,
                Kind::Symbol(",") if depth == 1 => return true,
                _ => {}
            }
        }
        false
    }

    pub(super) fn name(&mut self) -> Result<Name> {
        let start = self.peek().span;
        let Some(base) = self.peek_name().map(str::to_owned) else {
            return self.expected("a name");
        };
        self.advance();

        let mut subscripts = Vec::new();
        while self.sees_on_line("[") || self.sees_on_line("_") {
            let subscript = if self.eat("_") {
                self.nested(Self::primary)?
            } else {
                self.enclosed("[", "]")?
            };
            subscripts.push(subscript);
        }

        Ok(Name {
            base,
            subscripts,
            span: self.since(start),
        })
    }

    pub(super) fn arguments(&mut self) -> Result<Vec<Argument>> {
        self.expect("(")?;
        self.separated(")", Self::argument)
    }

    fn argument(&mut self) -> Result<Argument> {
        let value = self.expr()?;
        if let Node::Name(name) = &value.node
            && self.eat("=")
        {
            return Ok(Argument {
                name: Some(name.clone()),
                value: self.expr()?,
            });
        }
        Ok(Argument { name: None, value })
    }

    fn enclosed(&mut self, open: &str, close: &str) -> Result<Expr> {
        self.expect(open)?;
        let inner = self.expr()?;
        self.expect(close)?;
        Ok(inner)
    }

    fn items_in_brackets(&mut self) -> Result<Vec<Expr>> {
        self.advance();
        self.separated(")", Self::equation)
    }

    /// `\frac{a}{b}`.
    fn fraction(&mut self) -> Result<Node> {
        self.advance();
        let numerator = self.enclosed("{", "}")?;
        let inside = self.enclosed("{", "}")?;
        let denominator = Expr {
            span: inside.span,
            node: closed(inside),
        };

        Ok(Node::Arithmetic(
            Box::new(numerator),
            vec![(Operator::Divide, denominator)],
        ))
    }
}
