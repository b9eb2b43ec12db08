//! The tower language: its syntax, its evaluator and its error messages.

mod arithmetic;
mod builtins;
mod claim;
mod declare;
mod error;
mod evaluate;
mod interpreter;
mod lexer;
mod names;
mod parser;
mod source;
mod syntax;
mod value;

pub use builtins::Builtin;
pub use error::{Error, ErrorKind};
pub use interpreter::{Interpreter, run};
pub use lexer::greek_name;
pub use source::decode_text;
pub use syntax::{Expression, Program};
pub use value::{List, Value};
