//! Encoders and unencoders. Every one that applies to a code gives the same codewords.
//!
//! Each method has one file, which says whether it applies to a code and what it would cost, and
//! builds it. To add one, implement [`method::Method`] in a new file here, and give it a line in
//! the table below. It can then be asked for by its name, and the [`planner`] considers it.
//! `matrix.rs` is the shortest model. What several methods share lies in [`common`].

mod common;
mod method;
pub(crate) mod planner;

pub(crate) use blocks::ShiftedEvaluator;
pub(crate) use kotter::{Interpolator, interpolation_beats_elimination};

use planner::Entry;

super::table::method_table! {
    /// A method of encoding.
    ///
    /// ```
    /// use fftower::codes::EncoderKind;
    ///
    /// assert_eq!("fft".parse(), Ok(EncoderKind::Fft));
    /// assert_eq!(EncoderKind::ALL[0].name(), "auto");
    /// ```
    pub enum EncoderKind as "encoder" {
        Auto: "The one that the planner expects to be fastest.";
        Matrix = matrix::GeneratorMatrix: "The generator matrix. It applies to every code.";
        Bivariate = bivariate::Bivariate: "Multipoint evaluation, one variable after another.";
        Fft = fft::GaloisFft: "The FFT down a chain of Galois subfields.";
        Kotter = kotter::Kotter: "Forward and backward interpolation, for a systematic basis.";
        Blocks = blocks::Blocks: "Products of small matrices, for a shifted code.";
        Module = module::ModuleEncoder: "Evaluation in a module over `K[x]`, on any curve.";
    }
}
