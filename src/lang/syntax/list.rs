//! The grammar of lists: `[a, b]`, and comprehensions.

use super::parser::Parser;
use super::tree::{Comprehension, Expr, Loop, Node};
use crate::lang::error::Result;

impl Parser {
    /// `[a, b]`, or a comprehension.
    pub(super) fn list(&mut self) -> Result<Node> {
        self.advance();
        if self.eat("]") {
            return Ok(Node::List(Vec::new()));
        }

        let first = self.expr()?;
        if self.sees("for") {
            return self.comprehension(first);
        }
        if !self.eat(",") && !self.sees("]") {
            return self.expected("`,` or `]`");
        }

        let mut items = vec![first];
        items.extend(self.separated("]", Self::expr)?);
        Ok(Node::List(items))
    }

    fn comprehension(&mut self, item: Expr) -> Result<Node> {
        let mut loops = Vec::new();
        while self.eat("for") {
            loops.push(self.loop_with_conditions()?);
        }
        self.expect("]")?;

        Ok(Node::Comprehension(Box::new(Comprehension { item, loops })))
    }

    fn loop_with_conditions(&mut self) -> Result<Loop> {
        let variable = self.name()?;
        self.expect("in")?;

        // An `if` after the domain sifts its members, and starts no conditional expression.
        let domain = self.nested(Self::disjunction)?;
        let mut conditions = Vec::new();
        while self.eat("if") {
            conditions.push(self.condition()?);
        }

        Ok(Loop {
            variable,
            domain,
            conditions,
        })
    }
}
