//! The certificate format of fftower, and its checker.
//!
//! The checker trusts nothing in a certificate and never searches: it finds no places and reduces
//! no modules. It uses the field, polynomial, series and matrix arithmetic of `fftower-algebra`.
//! `docs/certificates.md` gives the argument for each step.
//!
//! ```
//! let text = r#"{"format": 1,
//!   "tower": {"order": 5, "generator": "a", "modulus": [3, 1], "curve": "F",
//!             "variables": ["x", "y"], "equations": ["y^2 - x"]},
//!   "claim": {"query": "splitting(F, x)", "value": [{"e": 2, "f": 1, "d": 1}]},
//!   "witness": {"fibres": [{"prime": "x", "places": [{"e": 2, "f": 1,
//!     "series": [{"start": 2, "terms": [1]}, {"start": 1, "terms": [1]}]}]}]}}"#;
//! let theorem = fftower_checker::Certificate::from_json(text)?.verify()?;
//! assert!(theorem.statement.contains("(e, f, d) = (2, 1, 1)"));
//! # Ok::<(), fftower_checker::Error>(())
//! ```

mod claim;
mod curve;
mod error;
mod expression;
mod fibre;
mod format;
pub mod latex;
mod place;
mod query;
mod space;
mod tower;

pub use claim::{PlaceRow, Theorem};
pub use error::{Error, Step};
pub use format::{BasisElement, Certificate, Claim, Fibre, Place, Series, Tower, Witness};

type Result<T> = std::result::Result<T, Error>;
