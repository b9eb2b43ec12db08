//! What a decoder's file has to supply.

use super::parameters::{Choice, Parameters, Request};
use crate::codes::definition::Definition;
use crate::codes::error::Result;
use fftower_algebra::{Elem, Gf, Solver, Word};
use std::sync::Arc;

/// A method of decoding.
pub(super) trait Method {
    /// The name on the command line and in the tower language.
    const NAME: &'static str;

    /// The parameters that meet the request, and how many errors they reach. It fails if the method
    /// does not apply to the code. [`Request::search`] does most of this.
    fn choose(code: &Definition, request: &Request) -> Result<Choice>;

    /// The line that `info` prints. `errors` is the radius in words, such as "3 errors".
    fn describe(parameters: Parameters, errors: &str) -> String;

    /// Prepares the method with parameters that it has chosen. `k` is the code's field.
    fn build<W: Word>(
        code: &Arc<Definition>,
        k: &Gf<W>,
        parameters: Parameters,
        solver: Solver,
    ) -> Result<Box<dyn Engine<W>>>;
}

/// A method that has been prepared for one code. Its words follow the sorted places.
pub(crate) trait Engine<W: Word>: Send + Sync {
    /// Words near `word` that may be codewords. The caller drops those that are not, and finds the
    /// messages of the others. The symbols at the places that are `erased` mean nothing.
    fn candidates(&self, word: &[Elem<W>], erased: &[bool]) -> Result<Vec<Vec<Elem<W>>>>;
}

/// The number of places, erasures aside, in which two words differ.
pub(crate) fn distance<W: Word>(a: &[Elem<W>], b: &[Elem<W>], erased: &[bool]) -> usize {
    let mut count = 0;
    for ((a, b), erased) in a.iter().zip(b).zip(erased) {
        count += usize::from(a != b && !erased);
    }
    count
}

/// The candidate that is closest to the word. Of equally close ones, the least is taken.
pub(super) fn closest<W: Word>(
    candidates: Vec<Vec<Elem<W>>>,
    word: &[Elem<W>],
    erased: &[bool],
) -> Option<Vec<Elem<W>>> {
    candidates.into_iter().min_by(|a, b| {
        let by_distance = distance(a, word, erased).cmp(&distance(b, word, erased));
        by_distance.then_with(|| a.cmp(b))
    })
}
