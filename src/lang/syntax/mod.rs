//! From text to a tree: the lexer makes tokens, and the parser makes statements and expressions.

mod expression;
mod lexer;
mod list;
mod parser;
mod program;
mod spellings;
mod statement;
mod tree;

pub use program::{Expression, Program};
pub(super) use tree::*;
