//! Functions of the user's own: `let square(n) = n^2`.
//!
//! The body sees its parameters, the function itself, and the names as they were at the function's
//! line. Later lines and the caller's local names change nothing.
//!
//! Recursion is bounded by [`Limit::Recursion`] and not by the thread's stack; see `stack.rs`.

use super::environment::{Binding, Moment, Role};
use super::error::{At, Result, invalid};
use super::syntax::{Argument, Expr, Formula, Name};
use super::{Interpreter, Value};
use fftower_towers::Limit;
use std::fmt;
use std::sync::Arc;

/// A function that a `let` line has defined. It prints as its name and its parameters, and only
/// the interpreter that has read the line, or a clone of it, can call it.
///
/// ```
/// use fftower::lang::{Interpreter, Value};
///
/// let mut file = Interpreter::from_text("let square(n) = n^2")?;
/// assert_eq!(file.eval("square(7)")?.to_text()?, "49");
/// assert!(matches!(file.eval("square")?, Value::UserFunction(f) if f.to_string() == "square(n)"));
/// # Ok::<(), fftower::lang::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct UserFunction(Arc<Declaration>);

#[derive(Debug)]
struct Declaration {
    name: String,
    /// With their subscripts worked out.
    parameters: Vec<String>,
    formula: Arc<Formula>,
    moment: Moment,
}

impl UserFunction {
    /// When its line was read.
    pub(super) fn moment(&self) -> Moment {
        self.0.moment
    }

    pub(super) fn body(&self) -> &Expr {
        &self.0.formula.body
    }

    /// Whether the two are clones of one function.
    pub(super) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// The names that a call adds to those of the function's line.
    fn locals(&self, arguments: Vec<Value>) -> Vec<(String, Binding)> {
        let itself = Binding::ready(Role::Declared, Value::UserFunction(self.clone()));
        let mut locals = vec![(self.0.name.clone(), itself)];
        for (parameter, value) in self.0.parameters.iter().zip(arguments) {
            locals.push((parameter.clone(), Binding::ready(Role::Declared, value)));
        }
        locals
    }
}

impl fmt::Display for UserFunction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}({})", self.0.name, self.0.parameters.join(", "))
    }
}

/// The calls that are under way for one line.
#[derive(Clone, Copy, Debug)]
pub(super) struct Calls {
    count: u64,
    /// When that line was read.
    pub(super) line: Moment,
}

impl Interpreter {
    pub(super) fn declare_function(&mut self, name: &Name, formula: &Arc<Formula>) -> Result<()> {
        let name = self.spell(name)?;

        let mut parameters = Vec::new();
        for parameter in &formula.parameters {
            let spelled = self.spell(parameter)?;
            if parameters.contains(&spelled) {
                return invalid(format!("`{spelled}` is listed twice")).at(parameter.span);
            }
            parameters.push(spelled);
        }

        let function = UserFunction(Arc::new(Declaration {
            name: name.clone(),
            parameters,
            formula: formula.clone(),
            moment: self.now(),
        }));
        self.keep_names_for(&function);

        let value = Value::UserFunction(function);
        self.bind(name, Binding::ready(Role::Declared, value));
        Ok(())
    }

    /// Whether a name is known to stand for a user's function. This builds nothing.
    pub(super) fn is_user_function(&self, name: &str) -> bool {
        let value = self.binding(name).and_then(|own| self.peek(&own.slot));
        matches!(value, Some(Value::UserFunction(_)))
    }

    /// The values of the arguments, none of which may have a name.
    pub(super) fn values_by_position(
        &mut self,
        function: &UserFunction,
        arguments: &[Argument],
    ) -> Result<Vec<Value>> {
        let mut values = Vec::new();
        for argument in arguments {
            if let Some(name) = &argument.name {
                let message = format!("these arguments go by position; write {function}");
                return invalid(message).at(name.span);
            }
            values.push(self.value_of(&argument.value)?);
        }
        Ok(values)
    }

    pub(super) fn call_user_function(
        &mut self,
        function: &UserFunction,
        arguments: Vec<Value>,
    ) -> Result<Value> {
        if arguments.len() != function.0.parameters.len() {
            return invalid(format!("wrong number of arguments; write {function}"));
        }
        let Some(mut frame) = self.frame_of(function) else {
            return invalid(format!(
                "{function} comes from another reading of a file, so it cannot be called here"
            ));
        };

        let count = 1 + self.frame.calls.map_or(0, |calls| calls.count);
        self.budget.check(Limit::Recursion, count)?;
        self.take_steps(1)?;

        let line = self.moment_of_line();
        frame.calls = Some(Calls { count, line });
        frame.locals = function.locals(arguments);
        frame.steps = self.frame.steps;

        let caller = std::mem::replace(&mut self.frame, frame);
        let value = self.with_room_on_stack(|this| this.value_of(function.body()));
        let callee = std::mem::replace(&mut self.frame, caller);

        self.frame.steps = callee.steps;
        value.within(&callee.source)
    }
}
