//! Exact algebra over finite fields and ℚ: the base of fftower, and a library of its own.
//!
//! Everything is generic over a [`Field`]. Its slice operations carry the speed: [`Gf`] runs them
//! on vector kernels chosen at run time.
//!
//! ```
//! use fftower_algebra::{Gf, Poly};
//!
//! let k = Gf::new(49)?;
//! let f = &Poly::x(&k).pow(8) - &Poly::one(&k);
//! assert_eq!(f.factor().len(), 8);
//! # Ok::<(), fftower_algebra::Error>(())
//! ```
//!
//! Data that can be bad, such as an order or a modulus, gives an [`Error`], and a question with no
//! answer gives `None`. Operands of mismatched sizes are a fault of the caller and panic, as
//! slices do.

mod element;
mod error;
mod extension;
mod field;
pub mod format;
mod groebner;
pub mod integer;
mod kernel;
mod matrix;
mod module;
mod poly;
mod power;
mod rng;
mod series;
mod sorting;
#[cfg(test)]
mod testing;

pub use element::{Elem, RowOp, RowOpKind, Shape, Width, Word};
pub use error::Error;
pub use extension::{Extension, ExtensionElem};
pub use field::{Field, FiniteField, Gf, Rationals};
pub use groebner::GroebnerBasis;
pub use kernel::Isa;
pub use matrix::{Chain, Echelon, Matrix, Multipoint, Transform};
pub use module::{Interpolation, ModuleReducer, Pivot, PolyMatrix, Solver, Weights};
pub use poly::{
    MPoly, Monomial, MonomialOrder, Poly, ProductTree, RationalFunction, RationalFunctions,
};
pub use rng::Rng;
pub use series::{Isolation, Series, SeriesPoint, SeriesPoly};

/// The exact numbers of the `malachite` crate, which appear in this crate's signatures.
#[doc(no_inline)]
pub use malachite::{Integer, Natural, Rational};
