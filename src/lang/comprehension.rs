//! `[item for i in A if condition for j in B]`.
//!
//! The loops that are under way are kept in a list, so that no number of them fills the stack.

use super::environment::{Binding, Role};
use super::error::Result;
use super::syntax::{Comprehension, Expr, Loop};
use super::{Interpreter, Value};

/// A loop that is under way.
struct OpenLoop {
    counter: String,
    remaining: std::vec::IntoIter<Value>,
}

impl Interpreter {
    pub(super) fn comprehension(&mut self, comprehension: &Comprehension) -> Result<Value> {
        let outer_locals = self.frame.locals.len();
        let items = self.items_of(comprehension);
        self.frame.locals.truncate(outer_locals);

        Value::checked_list(items?, &self.budget)
    }

    fn items_of(&mut self, comprehension: &Comprehension) -> Result<Vec<Value>> {
        let loops = &comprehension.loops;
        let outer_locals = self.frame.locals.len();
        let mut open = vec![self.open_loop(&loops[0])?];
        let mut items = Vec::new();

        while let Some(level) = open.len().checked_sub(1) {
            let Some(member) = open[level].remaining.next() else {
                open.pop();
                continue;
            };

            // The counters of the loops around this one stay.
            let binding = Binding::ready(Role::Counter, member);
            self.frame.locals.truncate(outer_locals + level);
            self.frame
                .locals
                .push((open[level].counter.clone(), binding));

            if self.all_hold(&loops[level].conditions)? {
                match loops.get(level + 1) {
                    Some(inner) => open.push(self.open_loop(inner)?),
                    None => items.push(self.value_of(&comprehension.item)?),
                }
            }
        }
        Ok(items)
    }

    fn open_loop(&mut self, clause: &Loop) -> Result<OpenLoop> {
        Ok(OpenLoop {
            counter: self.spell(&clause.variable)?,
            remaining: self.iterate(&clause.domain)?.into_iter(),
        })
    }

    fn all_hold(&mut self, conditions: &[Expr]) -> Result<bool> {
        for condition in conditions {
            if !self.truth_of(condition)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
