//! Algebraic geometry codes, with their encoders and decoders.
//!
//! ```
//! use fftower::algebra::{Gf, Rng};
//! use fftower::codes::{Code, CodeOptions, DecoderOptions, EncoderKind, Symbols};
//! use fftower::towers::{Curve, Divisor};
//!
//! let line = Curve::rational(Gf::new(16)?, "x");
//! let curve = line.extend("y", |y| y.pow(4)?.add(y)?.sub(&line.x().pow(5)?))?;
//! let code = Code::evaluation(&Divisor::from(curve.infinity()?).times(15)?, CodeOptions::default())?;
//!
//! let mut rng = Rng::new(1);
//! let message = Symbols::random(code.field(), code.dimension(), &mut rng);
//! let word = code.encoder(EncoderKind::Auto)?.encode(&message)?.with_errors(24, &mut rng);
//! let candidates = code.decoder(&DecoderOptions::default())?.decode(&word, &[])?;
//! assert_eq!(candidates[0].message, message);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bounds;
mod code;
mod decode;
mod differential;
mod encode;
mod error;
mod ideal;
mod module;
mod order;
mod shifted;
mod simulation;
mod symbols;

pub use bounds::AsymptoticBounds;
pub use code::{Code, CodeOptions, MessageBasis};
pub use decode::{Candidate, Decoder, DecoderKind, DecoderOptions, DecoderPlan};
pub use encode::{Encoder, EncoderKind, EncoderReport, SystematicEncoder};
pub use error::{Error, Result};
pub use simulation::Tally;
pub use symbols::Symbols;

/// The value in a cell, computed now if it is empty. No lock is held, so the work may use threads.
fn cached<T>(cell: &std::sync::OnceLock<T>, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => compute().map(|value| cell.get_or_init(|| value)),
    }
}
