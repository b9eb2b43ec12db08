//! The certificate format of fftower, its checker, and the wording of what it has proved.
//!
//! The checker trusts nothing in a certificate and never searches: it finds no places and reduces
//! no modules. It uses the field, polynomial, series and matrix arithmetic of `fftower-algebra`.
//! A [`Dossier`] is a certificate of any format, and a [`Certificate`] one of format 1.
//!
//! ```
//! let text = r#"{"format": 1,
//!   "tower": {"order": 5, "generator": "a", "modulus": [3, 1], "curve": "F",
//!             "variables": ["x", "y"], "equations": ["y^2 - x"]},
//!   "claim": {"query": "splitting(F, x)", "value": [{"e": 2, "f": 1, "d": 1}]},
//!   "witness": {"fibres": [{"prime": "x", "places": [{"e": 2, "f": 1,
//!     "series": [{"start": 2, "terms": [1]}, {"start": 1, "terms": [1]}]}]}]}}"#;
//! let theorem = fftower_checker::Dossier::from_json(text)?.verify()?;
//! assert!(theorem.statement.contains("(e, f, d) = (2, 1, 1)"));
//! # Ok::<(), fftower_checker::Error>(())
//! ```
//!
//! # The argument
//!
//! The equations define an algebra A over K(x), which is not yet known to be a field. Let n be the
//! product of their degrees, each in its own variable. The *witness* lists some primes of K(x), and
//! over each of them some lists of truncated Laurent series in t, one series for each variable.
//!
//! | Step | Shows | File |
//! | --- | --- | --- |
//! | 1 | K is a field, and each equation adds one variable | `tower.rs` |
//! | 2 | each list of series is close to a true solution of the equations | `place.rs`, `hensel.rs` |
//! | 3 | each solution is a place with the stated e and f, and no two are the same place | `blow_up.rs` |
//! | 4 | Σ e·f = n, so no place over a listed prime is missing | `fibre.rs` |
//! | 5 | A is a field with the constants K, and what ramifies over the other primes is known | `curve.rs`, `branch_points.rs` |
//! | 6 | each claim follows from the valuations at the listed places, and from the points elsewhere | `claims/`, `space.rs`, `pole_orders.rs`, `points.rs` |
//!
//! Step 3 also rests on `subfield.rs`, and step 6 on `divisor.rs`.
//!
//! `verify.rs` takes these steps in order, but for the second half of step 5. That is checked when
//! something first needs it, such as the genus or a basis. The splitting of a prime and a count of
//! places do not rest on it. The statement is then written, in `statement/`, from the objects that
//! were checked, so no text of the certificate reaches the reader as it is.
//!
//! A certificate may come from a stranger. So every step first pays for its work and its memory
//! from one budget: see [`Limits`]. The files `polynomial.rs` and `series.rs` hold the arithmetic
//! that pays; they add nothing to the argument. Nor do `thinned.rs`, a short cut for long series,
//! and `assist.rs`, which serves a prover.

mod assist;
mod blow_up;
mod branch_points;
mod budget;
mod claims;
mod curve;
mod divisor;
mod dossier;
mod error;
mod expression;
mod fibre;
mod format;
mod hensel;
mod json;
pub mod latex;
mod names;
mod place;
mod points;
mod pole_orders;
mod polynomial;
mod prices;
mod query;
mod series;
mod space;
mod statement;
mod subfield;
mod thinned;
mod tower;
mod verify;

pub use assist::Supplier;
pub use budget::{Limits, Resource};
pub use dossier::{BranchPoints, Dossier, Evidence, Part};
pub use error::{Error, Lack, Step};
pub use format::{BasisElement, Certificate, Claim, Fibre, Place, Series, Tower, Witness};
pub use statement::{Object, PlaceRow, Positions, Theorem};
