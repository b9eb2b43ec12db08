//! What an encoder's file has to supply.

use super::common::cost::Cost;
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
    /// systematic basis and the multipliers of a code need, and the cost of that.
    Values,
    /// The codeword of the message, whatever the code's basis and multipliers.
    Codewords,
}

/// What a method would do for a code.
pub(super) struct Offer {
    pub(super) cost: Cost,
    /// How it would work, in the words that `info` prints.
    pub(super) description: String,
}

/// A method that has been prepared for one code. Its words follow the sorted places.
pub(crate) trait Engine<W: Word>: Send + Sync {
    /// Replaces `word` by the codeword of the message. Its memory is there to be used again.
    fn encode(&self, message: &[Elem<W>], word: &mut Vec<Elem<W>>);

    /// The message, if the word is a codeword, and any message otherwise. The caller checks it.
    fn unencode(&self, word: &[Elem<W>]) -> Result<Vec<Elem<W>>>;

    /// [`Self::encode`] into new memory.
    fn codeword(&self, message: &[Elem<W>]) -> Vec<Elem<W>> {
        let mut word = Vec::new();
        self.encode(message, &mut word);
        word
    }

    /// [`Self::encode`] for messages of this dimension that follow each other.
    fn encode_batch(&self, messages: &[Elem<W>], dimension: usize, words: &mut Vec<Elem<W>>) {
        words.clear();

        let mut word = Vec::new();
        for message in messages.chunks(dimension) {
            self.encode(message, &mut word);
            words.extend_from_slice(&word);
        }
    }

    /// [`Self::unencode`] for words of this length that follow each other.
    fn unencode_batch(&self, words: &[Elem<W>], length: usize) -> Result<Vec<Elem<W>>> {
        let mut messages = Vec::new();
        for word in words.chunks(length) {
            messages.extend(self.unencode(word)?);
        }
        Ok(messages)
    }
}
