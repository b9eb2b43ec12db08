//! Algebraic geometry codes, with their encoders and decoders.
//!
//! A [`Code`] comes from a divisor and some rational places, from a list of functions or of rows,
//! or from other codes. It prepares an [`Encoder`] or a [`Decoder`], which take messages and words
//! as [`Symbols`].
//!
//! ```
//! use fftower::algebra::{Gf, Rng};
//! use fftower::codes::{Code, CodeOptions, DecoderOptions, EncoderKind, Symbols};
//! use fftower::towers::{Curve, Divisor};
//!
//! let line = Curve::rational(Gf::new(16)?, "x");
//! let curve = line.extend("y", |y| y.pow(4)?.add(y)?.sub(&line.x().pow(5)?))?;
//! let divisor = Divisor::from(curve.infinity()?).times(15)?;
//! let code = Code::evaluation(&divisor, CodeOptions::default())?;
//!
//! let mut rng = Rng::new(1);
//! let message = Symbols::random(code.field(), code.dimension(), &mut rng);
//! let codeword = code.encoder(EncoderKind::Auto)?.encode(&message)?;
//! let received = codeword.with_errors(24, &mut rng);
//!
//! let candidates = code.decoder(&DecoderOptions::default())?.decode(&received, &[])?;
//! assert_eq!(candidates[0].message, message);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Each group of modules imports only from itself and from the groups below it.

// The public types, and what is built on them.
mod bounds;
mod certificate;
mod code;
mod decoder;
mod derived;
pub(crate) mod distance;
mod encoder;
mod ideal;
mod linear;
mod options;
mod route;
mod simulation;
mod soft;
mod systematic;

// The methods. They see a code's definition, and never a `Code`.
mod decode;
mod encode;

// What a code is.
mod definition;

// What all of them use.
mod batch;
mod cache;
mod error;
mod rows;
mod subfield;
mod symbols;
mod table;
mod width;

pub use batch::Batch;
pub use bounds::AsymptoticBounds;
pub use code::Code;
pub use decode::DecoderKind;
pub use decode::planner::{DecoderOptions, DecoderPlan};
pub use decoder::{Candidate, Decoder, Findings};
pub use definition::Construction;
pub use definition::basis::MessageBasis;
pub use distance::{DistanceBounds, QuantumParameters};
pub use encode::EncoderKind;
pub use encode::planner::{EncoderOptions, EncoderReport};
pub use encoder::Encoder;
pub use error::{Error, Result};
pub use options::CodeOptions;
pub use simulation::Tally;
pub use soft::{GaussianTrial, Reliabilities, Snr};
pub use symbols::Symbols;
pub use systematic::SystematicEncoder;
