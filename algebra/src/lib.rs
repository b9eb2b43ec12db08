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
//! # Errors and panics
//!
//! Data that can be bad, such as an order or a modulus, gives an [`Error`], and a question with no
//! answer gives `None`. Operands of mismatched sizes are a fault of the caller and panic, as
//! slices do. An element of the wrong field panics or gives a meaningless result. No argument makes
//! a function touch memory out of bounds, in any build.
//!
//! # Layers
//!
//! The source is in layers, and a module imports only from the rows above its own. The one
//! exception is that `integer` uses `power`.
//!
//! | Modules | Hold | Public items |
//! | --- | --- | --- |
//! | `error`, `format`, `rng`, `sorting`, `power`, `integer` | helpers that know no field | [`Error`], [`mod@format`], [`Rng`], [`integer`] |
//! | `element` | stored elements, and the arguments of slice operations | [`Elem`], [`Word`], [`Shape`], [`RowOp`] |
//! | `kernel` | vector loops, and all `unsafe` code | [`Isa`] |
//! | `field` | the traits, GF(q), ℚ, and products of coefficient lists | [`Field`], [`FiniteField`], [`Gf`], [`Rationals`], [`WordTable`], [`DistanceTable`] |
//! | `residues` | products of matrices modulo any small number | [`Residues`] |
//! | `poly` | polynomials in one and in several variables | [`Poly`], [`MPoly`], [`RationalFunction`] |
//! | `extension`, `series`, `matrix` | algebraic extensions, Laurent series, linear algebra and the FFT | [`Extension`], [`Series`], [`Matrix`], [`Transform`], [`Multipoint`] |
//! | `module`, `groebner` | modules over K\[x\], and ideals in several variables | [`PolyMatrix`], [`Interpolation`], [`GroebnerBasis`] |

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
mod residues;
mod rng;
mod series;
mod sorting;
#[cfg(test)]
mod testing;

pub use element::{Elem, RowOp, RowOpKind, Shape, Width, Word};
pub use error::Error;
pub use extension::{Extension, ExtensionElem};
pub use field::{DistanceTable, Field, FiniteField, Gf, Histogram, Probe, Rationals, WordTable};
pub use groebner::GroebnerBasis;
pub use kernel::Isa;
pub use matrix::{Chain, Echelon, Matrix, Multipoint, Transform};
pub use module::{Interpolation, ModuleReducer, Pivot, PolyMatrix, Solver, Weights};
pub use poly::{
    MPoly, Monomial, MonomialOrder, Poly, ProductTree, RationalFunction, RationalFunctions,
};
pub use residues::Residues;
pub use rng::Rng;
pub use series::{Isolation, Series, SeriesPoint, SeriesPoly};

/// The exact numbers of the `malachite` crate, which appear in this crate's signatures.
#[doc(no_inline)]
pub use malachite::{Integer, Natural, Rational};
