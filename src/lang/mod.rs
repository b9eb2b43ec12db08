//! The tower language: its syntax, its evaluator and its messages.
//!
//! A text is parsed into a [`Program`] or an [`Expression`]. An [`Interpreter`] runs programs, and
//! gives each expression a [`Value`]. A [`LazyInterpreter`] does the same, but builds a declaration
//! only when something uses it. Both collect a [`Warning`] wherever the text has two readings.
//!
//! | To see | Read |
//! | --- | --- |
//! | how text becomes a tree | `syntax/` |
//! | what a statement does | `execute.rs`, `declare.rs`, `defer.rs` |
//! | what a name means | `environment.rs`, `look_up.rs` |
//! | what an expression is worth | `evaluate.rs`, `apply.rs`, `comprehension.rs`, `operators/` |
//! | the functions | `builtins/`, `user_function.rs`, `stack.rs` |

mod against;
mod apply;
mod assertions;
mod builtins;
mod claim;
mod comprehension;
mod declare;
mod defer;
mod environment;
mod error;
mod evaluate;
mod execute;
mod interpreter;
mod lazy;
mod location;
mod look_up;
mod operators;
mod source;
mod stack;
mod suggest;
mod syntax;
mod user_function;
mod value;
mod warning;

pub use assertions::CertifiedAssertions;
pub use builtins::Builtin;
pub use error::{Error, ErrorKind};
pub use fftower_checker::latex::greek_name;
pub use interpreter::{Interpreter, run};
pub use lazy::LazyInterpreter;
pub use source::decode_text;
pub use syntax::{Expression, Program};
pub use user_function::UserFunction;
pub use value::{List, Value};
pub use warning::{Warning, WarningKind};
