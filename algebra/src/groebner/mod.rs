//! Gröbner bases of ideals of polynomials in several variables.

mod basis;
mod points;

pub use basis::GroebnerBasis;
