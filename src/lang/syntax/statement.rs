//! The grammar of statements.
//!
//! Every statement starts with a keyword, so an expression may go on over several lines.

use super::lexer::Kind;
use super::parser::{Dialect, Parser};
use super::{Expr, Formula, Keyword, Name, Node, Relation, Statement, Step};
use crate::lang::Builtin;
use crate::lang::error::{At, Result, invalid};
use crate::lang::suggest::nearest;
use std::sync::Arc;

const FIRST_WORDS: [&str; 9] = [
    "param", "field", "curve", "let", "code", "print", "assert", "for", "if",
];

const DECLARATIONS: [(&str, Keyword); 4] = [
    ("param", Keyword::Param),
    ("let", Keyword::Let),
    ("curve", Keyword::Curve),
    ("code", Keyword::Code),
];

const FIELD_CONSTRUCTORS: [&str; 2] = ["GF", "FiniteField"];

impl Parser {
    /// Statements, up to the end of the text or of the block.
    pub(super) fn statements(&mut self) -> Result<Vec<Statement>> {
        let mut statements = Vec::new();
        loop {
            while self.eat(";") {}
            if self.peek().kind == Kind::End || self.sees("}") {
                return Ok(statements);
            }

            statements.push(self.statement()?);

            let has_ended = self.peek().starts_line || self.sees(";") || self.sees("}");
            if !has_ended {
                return self.expected("an operator or the end of the line");
            }
        }
    }

    fn block(&mut self) -> Result<Vec<Statement>> {
        self.expect("{")?;
        let body = self.nested(Self::statements)?;
        self.expect("}")?;
        Ok(body)
    }

    fn statement(&mut self) -> Result<Statement> {
        if let Some(keyword) = self.eat_any(&DECLARATIONS) {
            self.declaration(keyword)
        } else if self.eat("field") {
            self.field()
        } else if self.eat("print") {
            self.print()
        } else if self.eat("assert") {
            Ok(Statement::Assert(self.equation()?))
        } else if self.eat("for") {
            self.for_loop()
        } else if self.eat("if") {
            self.choice()
        } else {
            self.without_keyword()
        }
    }

    /// `name =`, with which every declaration goes on.
    fn declared_name(&mut self) -> Result<Name> {
        let name = self.name()?;
        self.expect("=")?;
        self.declared.insert(name.base.clone());
        Ok(name)
    }

    fn declaration(&mut self, keyword: Keyword) -> Result<Statement> {
        let start = self.next;
        let name = self.name()?;
        if keyword == Keyword::Let && self.sees_on_line("(") {
            return self.function(name);
        }

        self.next = start;
        let name = self.declared_name()?;
        if keyword == Keyword::Curve
            && let Some(step) = self.step()?
        {
            let step = Arc::new(step);
            return Ok(Statement::Curve { name, step });
        }

        Ok(Statement::Bind {
            keyword,
            name,
            value: Arc::new(self.expr()?),
        })
    }

    /// `(parameters) = body`, after `let name`.
    fn function(&mut self, name: Name) -> Result<Statement> {
        let base = &name.base;
        if Builtin::find(base).is_some_and(Builtin::is_reserved) {
            let message = format!("`{base}` is a function of the language; take another name");
            return invalid(message).at(name.span);
        }
        self.declared.remove(base);

        self.advance();
        let parameters = self.separated(")", Self::name)?;
        self.expect("=")?;
        let body = self.expr()?;

        let formula = Arc::new(Formula { parameters, body });
        Ok(Statement::Function { name, formula })
    }

    /// `K(x, y) where …`, if that is next.
    fn step(&mut self) -> Result<Option<Step>> {
        let Some(head) = self.peek_name() else {
            return Ok(None);
        };
        let is_function = Builtin::find(head)
            .is_some_and(|builtin| builtin.is_reserved() || !self.declared.contains(head));
        if is_function {
            return Ok(None);
        }

        let start = self.next;
        let base = self.name()?;
        let variables = match self.new_variables() {
            Ok(variables) => variables,
            // `cover(3)` may be a call of a user's function.
            Err(_) if !self.declared.contains(&base.base) => Vec::new(),
            Err(fault) => return Err(fault),
        };
        if variables.is_empty() {
            self.next = start;
            return Ok(None);
        }

        let mut equations = Vec::new();
        let mut has_more = self.eat("where");
        while has_more {
            equations.extend(self.chain_of_equations()?);
            has_more = self.eat(",");
        }

        Ok(Some(Step {
            base,
            variables,
            equations,
        }))
    }

    /// One equation, or several with one right side, as in `A = B = 0`.
    fn chain_of_equations(&mut self) -> Result<Vec<Expr>> {
        let mut left_sides = Vec::new();
        let mut right = self.expr()?;
        while self.eat("=") {
            left_sides.push(std::mem::replace(&mut right, self.expr()?));
        }
        if left_sides.is_empty() {
            return Ok(vec![right]);
        }

        let equations = left_sides.into_iter().map(|left| Expr {
            span: left.span.to(right.span),
            node: Node::Comparison(Box::new(left), vec![(Relation::Equal, right.clone())]),
        });
        Ok(equations.collect())
    }

    /// `(x, y)`, or `(x)(y)`.
    fn new_variables(&mut self) -> Result<Vec<Name>> {
        let mut variables = Vec::new();
        while self.sees_on_line("(") {
            self.advance();
            variables.extend(self.separated(")", Self::name)?);
        }
        Ok(variables)
    }

    fn field(&mut self) -> Result<Statement> {
        let start = self.previous().span;
        let name = self.declared_name()?;

        if !self.sees_field_constructor() {
            return self.expected("`GF(order)`");
        }
        self.advance();

        Ok(Statement::Field {
            name,
            arguments: self.arguments()?,
            span: self.since(start),
        })
    }

    fn sees_field_constructor(&self) -> bool {
        self.peek_name()
            .is_some_and(|name| FIELD_CONSTRUCTORS.contains(&name))
    }

    fn print(&mut self) -> Result<Statement> {
        let mut values = Vec::new();
        if !self.peek().starts_line {
            values.push(self.equation()?);
        }
        while self.eat(",") {
            values.push(self.equation()?);
        }
        Ok(Statement::Print(values))
    }

    fn for_loop(&mut self) -> Result<Statement> {
        let variable = self.name()?;
        self.expect("in")?;

        Ok(Statement::For {
            variable,
            domain: self.expr()?,
            body: self.block()?,
        })
    }

    fn choice(&mut self) -> Result<Statement> {
        let condition = self.equation()?;
        let then = self.block()?;

        let otherwise = if !self.eat("else") {
            Vec::new()
        } else if self.sees("if") {
            vec![self.nested(Self::statement)?]
        } else {
            self.block()?
        };

        Ok(Statement::If {
            condition,
            then,
            otherwise,
        })
    }

    /// At the prompt, an expression or `name = value`. In a file, an error.
    fn without_keyword(&mut self) -> Result<Statement> {
        let start = self.next;
        let assigned = self.declared_name();

        match (self.dialect, assigned) {
            (Dialect::Prompt, Ok(name)) => self.assignment(name),
            (Dialect::Prompt, Err(_)) => {
                self.next = start;
                Ok(Statement::Show(self.equation()?))
            }
            (Dialect::File, Ok(name)) => missing_keyword(&name, self.likely_keyword()),
            (Dialect::File, Err(_)) => {
                self.next = start;
                self.no_statement()
            }
        }
    }

    fn assignment(&mut self, name: Name) -> Result<Statement> {
        match self.likely_keyword() {
            keyword @ ("field" | "curve") => missing_keyword(&name, keyword),
            _ => {
                let value = Arc::new(self.expr()?);
                Ok(Statement::Assign { name, value })
            }
        }
    }

    /// The keyword that a declaration with the rest of this line as its value needs.
    fn likely_keyword(&self) -> &'static str {
        let mut rest_of_statement = self
            .beyond()
            .iter()
            .take_while(|token| !token.starts_line && token.kind != Kind::Symbol(";"));

        if self.sees_field_constructor() {
            "field"
        } else if rest_of_statement.any(|token| token.kind == Kind::Symbol("where")) {
            "curve"
        } else {
            "let"
        }
    }

    fn no_statement(&self) -> Result<Statement> {
        let Some(name) = self.peek_name() else {
            return self.unexpected("a statement");
        };

        let hint = match nearest(name, FIRST_WORDS) {
            Some(keyword) => format!("did you mean `{keyword}`?"),
            None => "a line starts with param, field, curve, let, code, print, assert, for or if"
                .to_owned(),
        };
        invalid(format!("expected a statement, found `{name}`; {hint}")).at(self.peek().span)
    }
}

fn missing_keyword(name: &Name, keyword: &str) -> Result<Statement> {
    let base = &name.base;
    let message = format!(
        "expected a statement, found `{base}`; to declare it, write `{keyword} {base} = …`"
    );
    invalid(message).at(name.span)
}
