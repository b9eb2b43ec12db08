//! Towers of function fields over finite fields: places, divisors, genus, Riemann–Roch spaces,
//! zeta functions and certificates.
//!
//! A [`Curve`] is K(x) or a separable extension of another curve. A [`Place`] is a residue field
//! and a Laurent series for each variable, and everything else is computed from those series.
//! [`Function`]s and [`Divisor`]s have operators, which [`Formula`] explains.
//!
//! ```
//! use fftower_algebra::Gf;
//! use fftower_towers::Curve;
//!
//! let line = Curve::rational(Gf::new(16)?, "x");
//! let x = &line.x();
//! let hermitian = line.adjoin("y", |y| y.power(4) + y - x.power(5))?;
//! assert_eq!(hermitian.genus()?, 6);
//! assert_eq!(hermitian.rational_places()?.len(), 65);
//!
//! let divisor = (15 * hermitian.infinity()?).result()?;
//! assert_eq!(divisor.dimension()?, 10);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// The modules come in layers. Each uses only its own layer and those listed before it.

// Errors, limits and caches.
mod budget;
mod cache;
mod constant_extension;
mod error;
mod factorisation;

// Lifting a place through a step. It knows no curve.
mod local;

// The objects, which know each other.
mod curve;
mod divisor;
mod formula;
mod function;
mod place;

// The topics. Each adds its methods to the objects.
mod automorphism;
mod cartier;
mod extension;
mod galois;
mod genus;
mod graph;
mod jacobian;
mod model;
mod points;
mod riemann_roch;
mod uniformiser;
mod weierstrass;
mod zeta;

// Certificates.
mod proof;

#[cfg(test)]
mod examples;

pub use automorphism::{Automorphism, AutomorphismGroup};
pub use budget::{Budget, Limit, Supervisor};
pub use curve::{Curve, Model};
pub use divisor::Divisor;
pub use error::{Error, NoCurve, Result};
pub use factorisation::{PrimeFactor, factorise, is_prime};
pub use formula::{DivisorOperand, Formula, FunctionOperand};
pub use function::Function;
pub use galois::{Galois, StepKind};
pub use graph::{Edge, ExtensionGraph};
pub use jacobian::{DivisorClass, Jacobian};
pub use local::{Expansion, Prime, Residue, ResidueField};
pub use model::Variables;
pub use place::{Coordinate, Place, Splitting};
pub use points::{AffineRun, Points};
pub use proof::{Claim, CodeDescription, CodeProperty, Subject, Wording};
pub use riemann_roch::{Basis, Numerators, Presentation, Semigroup, WeightedModule};
pub use zeta::{ZetaMethod, ZetaPlan};
