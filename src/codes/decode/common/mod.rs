//! The parts that the decoders are made of.

pub(super) mod grading;
pub(super) mod interpolation;
pub(super) mod kernel;
pub(super) mod key_equations;
pub(super) mod modules;
pub(super) mod roots;
pub(super) mod series;
