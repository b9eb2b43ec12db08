//! Towers of function fields over finite fields: places, divisors, genus, Riemann–Roch spaces,
//! zeta functions and certificates.
//!
//! A [`Curve`] is K(x) or a separable extension of another curve. A [`Place`] is a residue field
//! and a Laurent series for each variable, and everything else is computed from those series.
//!
//! ```
//! use fftower_algebra::Gf;
//! use fftower_towers::{Curve, Divisor};
//!
//! let line = Curve::rational(Gf::new(16)?, "x");
//! let hermitian = line.extend("y", |y| y.pow(4)?.add(y)?.sub(&line.x().pow(5)?))?;
//! assert_eq!(hermitian.genus()?, 6);
//! assert_eq!(hermitian.rational_places()?.len(), 65);
//! assert_eq!(Divisor::from(hermitian.infinity()?).times(15)?.dimension()?, 10);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod budget;
mod curve;
mod divisor;
mod error;
mod formula;
mod function;
mod graph;
mod place;
mod points;
mod proof;
mod riemann_roch;
mod zeta;

pub use budget::{Budget, Limit};
pub use curve::{Curve, Galois, StepKind};
pub use divisor::Divisor;
pub use error::{Error, Result};
pub use formula::{DivisorOperand, Formula, FunctionOperand};
pub use function::Function;
pub use graph::{Edge, ExtensionGraph};
pub use place::{Expansion, Place, Prime, Residue, ResidueField, Splitting};
pub use points::{AffineRun, Coordinate, Points};
pub use proof::{Claim, Wording};
pub use riemann_roch::{Basis, Presentation, Semigroup, WeightedModule};
