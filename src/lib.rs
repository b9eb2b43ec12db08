//! Towers of function fields over finite fields: places, genus and Riemann–Roch spaces,
//! certificates for them, and fast encoders and decoders for their codes.
//!
//! The quickest way in is the tower language:
//!
//! ```
//! use fftower::lang::Interpreter;
//!
//! let tower = Interpreter::from_text(
//!     "field K = GF(16)
//!      curve F0 = K(x)
//!      curve F = F0(y) where y^4 + y = x^5
//!      code C = evaluation(15*infinity(F))",
//! )?;
//! assert_eq!(tower.curve(None)?.genus()?, 6);
//! assert_eq!(tower.code(None)?.dimension(), 10);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`towers`] and [`codes`] build the same objects without it.

pub mod batch;
#[cfg(feature = "cli")]
pub mod cli;
pub mod codes;
pub mod draw;
pub mod export;
pub mod lang;
pub mod report;
pub mod words;

pub use fftower_algebra as algebra;
pub use fftower_checker as checker;
pub use fftower_towers as towers;
