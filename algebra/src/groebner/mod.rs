//! Gröbner bases of ideals of polynomials in several variables.
//!
//! Fix an order on monomials. A *Gröbner basis* of an ideal is a set of its members such that the
//! leading monomial of every member is a multiple of the leading monomial of one in the set. The
//! monomials that are no such multiple are *standard*, and are a basis of the quotient ring. The
//! Gröbner basis is *reduced* if its polynomials are monic, no leading monomial divides another,
//! and all their other monomials are standard. An ideal has exactly one reduced basis.
//!
//! | File | Computes |
//! | --- | --- |
//! | `basis` | normal forms, and the reduced basis from any Gröbner basis |
//! | `buchberger` | a Gröbner basis from generators, and the criterion that checks one |
//! | `points` | the basis of the ideal of a finite set of points |

mod basis;
mod buchberger;
mod points;

pub use basis::GroebnerBasis;
