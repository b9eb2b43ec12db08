//! What the operators do to values.
//!
//! A number becomes a field element where it meets one, and either becomes a constant function
//! where it meets a function.

mod arithmetic;
mod comparison;
mod power;
