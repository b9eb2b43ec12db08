//! Functions of the user's own: `let square(n) = n^2`.
//!
//! The body sees its parameters, the function itself, and the names as they were at the function's
//! line. Later lines and the caller's local names change nothing.
//!
//! Recursion is bounded by [`Limit::Recursion`] and not by the thread's stack. Where a stack may
//! run out, the evaluation goes on with a new one.

use super::environment::{Binding, Moment, Role};
use super::error::{At, Result, invalid};
use super::syntax::{Argument, Expr, Formula, Name};
use super::{Interpreter, Value};
use fftower_towers::Limit;
use std::fmt;
use std::sync::Arc;

/// The nested evaluations that calls may take of the stack that the interpreter was started on.
/// That may have as little as 2 MiB, most of which is left to the innermost function.
const DEPTH_ON_FIRST_STACK: usize = 96;

/// The same for each further stack, and its size, which is ample even for an unoptimised build.
const DEPTH_ON_NEW_STACK: usize = 2048;
const BYTES_OF_NEW_STACK: usize = 32 << 20;

/// A call takes about as much stack as this many nested expressions.
const DEPTH_OF_A_CALL: usize = 2;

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

/// What is left of the present thread's stack.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stack {
    /// The number of nested evaluations that calls may still take.
    room: usize,
}

impl Default for Stack {
    fn default() -> Self {
        let room = DEPTH_ON_FIRST_STACK;
        Self { room }
    }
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
        let value = self.value_of_body(function.body());
        let callee = std::mem::replace(&mut self.frame, caller);

        self.frame.steps = callee.steps;
        value.within(&callee.source)
    }

    /// Evaluates a body, on a new stack if the callers have used up this one.
    fn value_of_body(&mut self, body: &Expr) -> Result<Value> {
        let stack = self.stack;
        let depth = std::mem::take(&mut self.depth);

        let value = match stack.room.checked_sub(depth + DEPTH_OF_A_CALL) {
            Some(room) => {
                self.stack.room = room;
                self.value_of(body)
            }
            None => {
                self.stack.room = DEPTH_ON_NEW_STACK;
                on_new_stack(|| self.value_of(body))
            }
        };

        self.stack = stack;
        self.depth = depth;
        value
    }
}

/// The thread is a pool of its own. A plain one would hand its parallel work to the global pool,
/// all of whose threads may be waiting here, as they do in a search.
fn on_new_stack(work: impl FnOnce() -> Result<Value> + Send) -> Result<Value> {
    let builder = rayon::ThreadPoolBuilder::new().num_threads(1);
    match builder.stack_size(BYTES_OF_NEW_STACK).build() {
        Ok(pool) => pool.install(work),
        Err(error) => invalid(format!("there is no room for a deeper recursion: {error}")),
    }
}
