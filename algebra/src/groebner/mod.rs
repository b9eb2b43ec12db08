//! Polynomials in several variables, and Gröbner bases of their ideals.

mod basis;
mod monomial;
mod points;
mod polynomial;

pub use basis::GroebnerBasis;
pub use monomial::{Monomial, MonomialOrder};
pub use polynomial::MPoly;
