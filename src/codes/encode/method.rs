//! What an encoder's file has to supply.

use crate::codes::definition::Definition;
use crate::codes::error::{Applicable, Result};
use fftower_algebra::{Elem, Gf, Word};
use std::sync::Arc;

/// A method of encoding.
pub(super) trait Method {
    /// The name on the command line and in the tower language.
    const NAME: &'static str;

    /// What its engine computes.
    const OUTPUT: Output;

    /// Methods are reported by rising precedence, and the first of equally fast ones is chosen.
    const PRECEDENCE: u8 = 50;

    /// What the method would cost on this code, or the reason why it does not apply.
    fn offer(code: &Definition) -> Result<Applicable<Offer>>;

    /// Prepares the method for a code to which it applies. `k` is the code's field.
    fn build<W: Word>(code: &Arc<Definition>, k: &Gf<W>) -> Result<Box<dyn Engine<W>>>;
}

/// How much of the work an engine does itself.
#[derive(Clone, Copy)]
pub(super) enum Output {
    /// The values of the function whose coefficients it is given. The planner adds what a
    /// systematic basis and the multipliers of a differential code need, and the cost of that.
    Values,
    /// The codeword of the message, whatever the code's basis and multipliers.
    Codewords,
}

/// What a method would do for a code.
pub(super) struct Offer {
    /// The estimated time for one word, in nanoseconds.
    pub(super) cost: f64,
    /// How it would work, in the words that `info` prints.
    pub(super) description: String,
}

/// A method that has been prepared for one code. Its words follow the sorted places.
pub(crate) trait Engine<W: Word>: Send + Sync {
    fn encode(&self, message: &[Elem<W>]) -> Vec<Elem<W>>;

    /// The message, if the word is a codeword, and any message otherwise. The caller checks it.
    fn unencode(&self, word: &[Elem<W>]) -> Result<Vec<Elem<W>>>;
}
