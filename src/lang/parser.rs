//! From tokens to the syntax tree.
//!
//! Every statement starts with a keyword, so an expression may go on over several lines. Only a
//! product with no sign, and a subscript, must stay on their line.

use super::builtins::Builtin;
use super::error::{At, ErrorKind, Fault, Result, invalid};
use super::lexer::{KEYWORDS, Kind, Token};
use super::names::nearest;
use super::source::Span;
use super::syntax::{Argument, Expr, Name, Node, Statement};

/// The deepest nesting of brackets, blocks, signs and powers.
const MAX_DEPTH: usize = 100;

/// The binary operators above products, loosest first.
const LEVELS: [&[&str]; 5] = [
    &["or"],
    &["and"],
    &["==", "!=", "<", "<=", ">", ">=", "in"],
    &[".."],
    &["+", "-"],
];
const COMPARISON: usize = 2;

struct Parser {
    tokens: Vec<Token>,
    at: usize,
    depth: usize,
    /// Whether an expression may stand as a statement.
    is_entry: bool,
}

pub(super) fn program(tokens: Vec<Token>, is_entry: bool) -> Result<Vec<Statement>> {
    let mut parser = Parser {
        tokens,
        at: 0,
        depth: 0,
        is_entry,
    };
    let statements = parser.statements()?;
    if parser.peek().kind == Kind::End {
        Ok(statements)
    } else {
        parser.expected("a statement")
    }
}

pub(super) fn expression(tokens: Vec<Token>) -> Result<Expr> {
    let mut parser = Parser {
        tokens,
        at: 0,
        depth: 0,
        is_entry: false,
    };
    let expr = parser.equation()?;
    parser.eat(";");
    if parser.peek().kind == Kind::End {
        Ok(expr)
    } else {
        parser.expected("the end of the expression")
    }
}

fn chain(first: Expr, rest: Vec<(&'static str, Expr)>) -> Expr {
    match rest.last() {
        Some((_, last)) => Expr {
            span: first.span.to(last.span),
            node: Node::Chain(Box::new(first), rest),
        },
        None => first,
    }
}

impl Parser {
    fn peek(&self) -> &Token {
        &self.tokens[self.at]
    }

    fn sees(&self, symbol: &str) -> bool {
        matches!(self.peek().kind, Kind::Symbol(own) if own == symbol)
    }

    fn sees_on_line(&self, symbol: &str) -> bool {
        self.sees(symbol) && !self.peek().starts_line
    }

    fn eat(&mut self, symbol: &str) -> bool {
        let is_there = self.sees(symbol);
        self.at += usize::from(is_there);
        is_there
    }

    fn eat_any(&mut self, symbols: &[&'static str]) -> Option<&'static str> {
        symbols.iter().copied().find(|symbol| self.eat(symbol))
    }

    fn expect(&mut self, symbol: &str) -> Result<()> {
        if self.eat(symbol) {
            Ok(())
        } else {
            self.expected(&format!("`{symbol}`"))
        }
    }

    /// The span from `start` to the last token read.
    fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.at.saturating_sub(1)].span)
    }

    fn expected<T>(&self, what: &str) -> Result<T> {
        let (kind, found) = match &self.peek().kind {
            Kind::End => (ErrorKind::Incomplete, "the end of the text".to_owned()),
            Kind::Integer(_) => (ErrorKind::Invalid, "a number".to_owned()),
            Kind::Text(_) => (ErrorKind::Invalid, "a quotation".to_owned()),
            Kind::Name(name) => (ErrorKind::Invalid, format!("`{name}`")),
            Kind::Symbol(symbol) => (ErrorKind::Invalid, format!("`{symbol}`")),
        };
        // If the next statement has begun, the fault is in the line that stopped short.
        let has_moved_on = self.at > 0
            && self.peek().starts_line
            && what != "a statement"
            && matches!(self.peek().kind, Kind::Symbol(symbol) if KEYWORDS.contains(&symbol));
        let (found, span) = if has_moved_on {
            (
                "the end of the line".to_owned(),
                self.tokens[self.at - 1].span,
            )
        } else {
            (found, self.peek().span)
        };
        Err(Fault::new(kind, format!("expected {what}, found {found}"))).at(span)
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MAX_DEPTH {
            return invalid(format!(
                "this is nested more than {MAX_DEPTH} deep, which is the limit"
            ))
            .at(self.peek().span);
        }
        self.depth += 1;
        let result = parse(self);
        self.depth -= 1;
        result
    }

    fn statements(&mut self) -> Result<Vec<Statement>> {
        let mut statements = Vec::new();
        loop {
            while self.eat(";") {}
            if self.peek().kind == Kind::End || self.sees("}") {
                return Ok(statements);
            }
            statements.push(self.statement()?);
            if !(self.peek().starts_line || self.sees(";") || self.sees("}")) {
                return self.expected("an operator or the end of the line");
            }
        }
    }

    fn block(&mut self) -> Result<Vec<Statement>> {
        self.expect("{")?;
        let body = self.nested(Self::statements)?;
        self.expect("}").map(|()| body)
    }

    fn statement(&mut self) -> Result<Statement> {
        let start = self.peek().span;
        match self.eat_any(&[
            "param", "let", "code", "curve", "field", "print", "assert", "for", "if",
        ]) {
            Some("print") => {
                let mut values = Vec::new();
                while (values.is_empty() && !self.peek().starts_line) || self.eat(",") {
                    values.push(self.equation()?);
                }
                Ok(Statement::Print(values))
            }
            Some("assert") => Ok(Statement::Assert(self.equation()?)),
            Some("for") => {
                let variable = self.name()?;
                self.expect("in")?;
                Ok(Statement::For {
                    variable,
                    domain: self.expr()?,
                    body: self.block()?,
                })
            }
            Some("if") => {
                let (condition, then) = (self.equation()?, self.block()?);
                let otherwise = match self.eat("else") {
                    true if self.sees("if") => vec![self.nested(Self::statement)?],
                    true => self.block()?,
                    false => Vec::new(),
                };
                Ok(Statement::If {
                    condition,
                    then,
                    otherwise,
                })
            }
            Some(keyword) => self.declaration(keyword, start),
            None if self.is_entry => Ok(Statement::Print(vec![self.equation()?])),
            None => match &self.peek().kind {
                Kind::Name(name) => {
                    let hint = nearest(name, KEYWORDS[..8].iter().copied()).map_or_else(
                        || "a line starts with param, field, curve, let, code, print, assert, for or if".to_owned(),
                        |keyword| format!("did you mean `{keyword}`?"),
                    );
                    invalid(format!("expected a statement, found `{name}`; {hint}")).at(start)
                }
                _ => self.expected("a statement"),
            },
        }
    }

    fn declaration(&mut self, keyword: &'static str, start: Span) -> Result<Statement> {
        let name = self.name()?;
        self.expect("=")?;
        let head = if let Kind::Name(head) = &self.peek().kind {
            head.clone()
        } else {
            String::new()
        };
        if keyword == "field" {
            if !["GF", "FiniteField"].contains(&head.as_str()) {
                return self.expected("`GF(order)`");
            }
            self.at += 1;
            return Ok(Statement::Field {
                name,
                arguments: self.arguments()?,
                span: self.since(start),
            });
        }
        let mark = self.at;
        if keyword == "curve" && !head.is_empty() && Builtin::find(&head).is_none() {
            let (base, mut variables) = (self.name()?, Vec::new());
            while self.sees_on_line("(") {
                self.at += 1;
                variables.extend(self.separated(")", Self::name)?);
            }
            if !variables.is_empty() {
                let equation = if self.eat("where") {
                    Some(self.equation()?)
                } else {
                    None
                };
                return Ok(Statement::Curve {
                    name,
                    base,
                    variables,
                    equation,
                });
            }
        }
        self.at = mark;
        Ok(Statement::Bind {
            keyword,
            name,
            value: self.expr()?,
        })
    }

    fn name(&mut self) -> Result<Name> {
        let Token {
            kind: Kind::Name(base),
            span,
            ..
        } = self.peek().clone()
        else {
            return self.expected("a name");
        };
        self.at += 1;
        let mut subscripts = Vec::new();
        while self.sees_on_line("[") || self.sees_on_line("_") {
            subscripts.push(if self.eat("_") {
                self.nested(Self::primary)?
            } else {
                self.enclosed("[", "]")?
            });
        }
        Ok(Name {
            base,
            subscripts,
            span: self.since(span),
        })
    }

    fn enclosed(&mut self, open: &str, close: &str) -> Result<Expr> {
        self.expect(open)?;
        let inner = self.expr()?;
        self.expect(close).map(|()| inner)
    }

    fn separated<T>(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Result<T>,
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

    fn arguments(&mut self) -> Result<Vec<Argument>> {
        self.expect("(")?;
        self.separated(")", |parser| match parser.expr()? {
            Expr {
                node: Node::Name(name),
                ..
            } if parser.eat("=") => Ok(Argument {
                name: Some(name),
                value: parser.expr()?,
            }),
            value => Ok(Argument { name: None, value }),
        })
    }

    /// An expression in which `=` compares, as it does outside the arguments of a call.
    fn equation(&mut self) -> Result<Expr> {
        let left = self.expr()?;
        Ok(if self.eat("=") {
            chain(left, vec![("==", self.expr()?)])
        } else {
            left
        })
    }

    fn expr(&mut self) -> Result<Expr> {
        self.nested(|parser| {
            let left = parser.level(0)?;
            if !parser.eat("->") {
                return Ok(left);
            }
            let right = parser.expr()?;
            Ok(Expr {
                span: left.span.to(right.span),
                node: Node::Map(Box::new(left), Box::new(right)),
            })
        })
    }

    fn level(&mut self, level: usize) -> Result<Expr> {
        let Some(operators) = LEVELS.get(level) else {
            return self.product();
        };
        if level == COMPARISON && self.sees("not") {
            return self.prefix("not", |parser| parser.level(COMPARISON));
        }
        let (first, mut rest) = (self.level(level + 1)?, Vec::new());
        while let Some(operator) = self.eat_any(operators) {
            rest.push((operator, self.level(level + 1)?));
        }
        Ok(chain(first, rest))
    }

    fn prefix(
        &mut self,
        operator: &'static str,
        operand: fn(&mut Self) -> Result<Expr>,
    ) -> Result<Expr> {
        let start = self.peek().span;
        self.at += 1;
        let operand = self.nested(operand)?;
        Ok(Expr {
            span: start.to(operand.span),
            node: Node::Prefix(operator, Box::new(operand)),
        })
    }

    fn product(&mut self) -> Result<Expr> {
        let (first, mut rest) = (self.signed()?, Vec::<(&str, Expr)>::new());
        loop {
            let is_juxtaposed = !self.peek().starts_line
                && matches!(
                    self.peek().kind,
                    Kind::Name(_) | Kind::Symbol("(" | "\\frac")
                );
            match (self.eat_any(&["*", "/", "//", "mod"]), rest.last()) {
                (Some(operator), _) => rest.push((operator, self.signed()?)),
                (None, Some((operator, divisor))) if is_juxtaposed && *operator != "*" => {
                    let message = "a product with no sign after a division is ambiguous, as in 1/2x; write 1/(2*x) or (1/2)*x";
                    return invalid(message).at(divisor.span.to(self.peek().span));
                }
                (None, _) if is_juxtaposed => rest.push(("*", self.power()?)),
                (None, _) => return Ok(chain(first, rest)),
            }
        }
    }

    fn signed(&mut self) -> Result<Expr> {
        while self.eat("+") {}
        if self.sees("-") {
            self.prefix("-", Self::signed)
        } else {
            self.power()
        }
    }

    fn power(&mut self) -> Result<Expr> {
        let base = self.primary()?;
        let base = self.indexed(base)?;
        Ok(if self.eat("^") {
            chain(base, vec![("^", self.nested(Self::signed)?)])
        } else {
            base
        })
    }

    fn indexed(&mut self, list: Expr) -> Result<Expr> {
        if !self.sees_on_line("[") {
            return Ok(list);
        }
        let index = self.enclosed("[", "]")?;
        let element = Expr {
            span: self.since(list.span),
            node: Node::Index(Box::new(list), Box::new(index)),
        };
        self.nested(|parser| parser.indexed(element))
    }

    fn primary(&mut self) -> Result<Expr> {
        let Token { kind, span, .. } = self.peek().clone();
        let node = match kind {
            Kind::Name(name) if self.is_call(&name) => {
                self.at += 1;
                Node::Call(name, self.arguments()?)
            }
            Kind::Name(_) => Node::Name(self.name()?),
            Kind::Symbol("{") => self.enclosed("{", "}")?.node,
            Kind::Symbol("(" | "[" | "\\frac" | "true" | "false")
            | Kind::Integer(_)
            | Kind::Text(_) => {
                self.at += 1;
                match kind {
                    Kind::Integer(value) => Node::Integer(value),
                    Kind::Text(text) => Node::Text(text),
                    Kind::Symbol("(") => match self.separated(")", Self::equation)? {
                        mut items if items.len() == 1 => items.swap_remove(0).node,
                        items => Node::Tuple(items),
                    },
                    Kind::Symbol("[") => self.list()?,
                    Kind::Symbol("\\frac") => {
                        chain(
                            self.enclosed("{", "}")?,
                            vec![("/", self.enclosed("{", "}")?)],
                        )
                        .node
                    }
                    _ => Node::Boolean(kind == Kind::Symbol("true")),
                }
            }
            _ => return self.expected("a value"),
        };
        Ok(Expr {
            node,
            span: self.since(span),
        })
    }

    /// A name before a bracket is a call if it is a function's, or if the bracket holds a comma.
    /// Otherwise it is a factor, as in x(x + 1).
    fn is_call(&self, name: &str) -> bool {
        let next = &self.tokens[self.at + 1];
        if next.kind != Kind::Symbol("(") || next.starts_line {
            return false;
        }
        let mut depth = 0;
        let inside = self.tokens[self.at + 1..]
            .iter()
            .take(64)
            .map_while(|token| {
                depth += i32::from(matches!(token.kind, Kind::Symbol("(" | "[")))
                    - i32::from(matches!(token.kind, Kind::Symbol(")" | "]")));
                (depth > 0).then_some(depth == 1 && token.kind == Kind::Symbol(","))
            });
        Builtin::find(name).is_some() || inside.into_iter().any(|is_comma| is_comma)
    }

    fn list(&mut self) -> Result<Node> {
        if self.eat("]") {
            return Ok(Node::List(Vec::new()));
        }
        let first = self.expr()?;
        if !self.eat("for") {
            if !self.eat(",") && !self.sees("]") {
                return self.expected("`,` or `]`");
            }
            return Ok(Node::List(
                [first]
                    .into_iter()
                    .chain(self.separated("]", Self::expr)?)
                    .collect(),
            ));
        }
        let variable = self.name()?;
        self.expect("in")?;
        let domain = Box::new(self.expr()?);
        let condition = if self.eat("if") {
            Some(Box::new(self.equation()?))
        } else {
            None
        };
        self.expect("]").map(|()| Node::Comprehension {
            item: Box::new(first),
            variable,
            domain,
            condition,
        })
    }
}
