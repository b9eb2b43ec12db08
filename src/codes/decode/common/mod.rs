//! The parts that the decoders are made of.

mod approximation;
pub(super) mod grading;
pub(super) mod interpolation;
pub(super) mod kernel;
pub(super) mod key_equations;
pub(super) mod modules;
pub(super) mod reencoding;
pub(super) mod roots;
pub(super) mod series;
pub(super) mod taylor;
