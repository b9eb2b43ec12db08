//! Soft decoding: a word comes with a *reliability* for each symbol or each bit, which is the price
//! of changing it. A soft decoder looks for the codeword of the least total price. If the prices
//! are the sizes of the log-likelihood ratios of the bits, that is the likeliest codeword.
//!
//! | File | Holds |
//! | --- | --- |
//! | [`reliabilities`] | the prices of one word |
//! | [`osd`] | the decoder by ordered statistics |
//! | [`channel`] | the Gaussian channel |
//! | [`noise`] | normal variates that are the same on every machine |

mod channel;
mod noise;
mod osd;
mod reliabilities;

pub use channel::{GaussianTrial, Snr};
pub(super) use osd::OrderedStatistics;
pub use reliabilities::Reliabilities;
