//! How a derived code stands to the code on a curve that it comes from, its *parent*.
//!
//! Subcodes, subfield subcodes, conjugates, shortened and punctured codes all keep the parent's
//! decoders in the same way. A word goes into the parent's field and onto the parent's positions,
//! with 0 where the code was shortened and an erasure where it was punctured. What the parent's
//! decoder finds is carried back, if it can be.

use crate::codes::definition::Definition;
use crate::codes::error::Result;
use crate::codes::subfield::Subfield;
use crate::codes::symbols::Symbols;
use fftower_algebra::Elem;
use fftower_towers::Points;
use std::sync::Arc;

/// The parent of a code.
#[derive(Clone)]
pub(in crate::codes) struct Origin {
    pub(in crate::codes) parent: Arc<Definition>,
    /// The parent's position for each of the code's own, in rising order.
    pub(in crate::codes) positions: Vec<usize>,
    /// The places at those positions.
    points: Points,
    /// How the codewords become the parent's, unless the two only share their places.
    pub(in crate::codes) inclusion: Option<Inclusion>,
}

/// How a codeword becomes one of the parent.
#[derive(Clone)]
pub(in crate::codes) struct Inclusion {
    pub(in crate::codes) alphabet: Subfield,
    /// The parent's positions at which it may have any symbol.
    pub(in crate::codes) punctured: Vec<usize>,
}

impl Origin {
    /// That of the parent itself, or of a subcode.
    pub(in crate::codes) fn new(parent: &Arc<Definition>) -> Self {
        Self {
            parent: parent.clone(),
            positions: (0..parent.length()).collect(),
            points: parent.points().clone(),
            inclusion: Some(Inclusion {
                alphabet: Subfield::whole(parent.field()),
                punctured: Vec::new(),
            }),
        }
    }

    pub(in crate::codes) fn points(&self) -> &Points {
        &self.points
    }

    /// Whether the code is a subcode of the parent, as it stands.
    pub(in crate::codes) fn is_subcode(&self) -> bool {
        let inclusion = self.inclusion.as_ref();
        self.positions.len() == self.parent.length()
            && inclusion.is_some_and(|inclusion| inclusion.alphabet.is_identity())
    }

    /// That of any code on the same positions.
    pub(in crate::codes) fn only_places(self) -> Self {
        Self {
            inclusion: None,
            ..self
        }
    }

    /// That of a code whose words become codewords under an embedding of its alphabet.
    pub(in crate::codes) fn over(mut self, alphabet: &Subfield) -> Self {
        if let Some(inclusion) = &mut self.inclusion {
            inclusion.alphabet = inclusion.alphabet.after(alphabet);
        }
        self
    }

    /// That of the code that is shortened to the positions `kept`.
    pub(in crate::codes) fn shortened(self, kept: &[usize]) -> Self {
        let positions: Vec<usize> = kept.iter().map(|&at| self.positions[at]).collect();
        Self {
            points: self.parent.points_at(&positions),
            positions,
            ..self
        }
    }

    /// That of the code that loses the positions `removed` by puncturing.
    pub(in crate::codes) fn punctured(mut self, kept: &[usize], removed: &[usize]) -> Self {
        if let Some(inclusion) = &mut self.inclusion {
            let of_parent = removed.iter().map(|&at| self.positions[at]);
            inclusion.punctured.extend(of_parent);
        }
        self.shortened(kept)
    }

    /// The parent's order bound, less the punctured positions; 1 if that says nothing.
    pub(in crate::codes) fn order_bound(&self) -> Result<i64> {
        let Some(inclusion) = &self.inclusion else {
            return Ok(1);
        };
        let of_parent = self.parent.module()?.order_bound()?;
        Ok((of_parent - inclusion.punctured.len() as i64).max(1))
    }
}

impl Inclusion {
    /// The word of the parent's length that stands for a word of the code.
    pub(in crate::codes) fn lift(&self, origin: &Origin, word: &[Elem]) -> Vec<Elem> {
        let mut lifted = vec![Elem::default(); origin.parent.length()];
        for (&position, &symbol) in origin.positions.iter().zip(word) {
            lifted[position] = self.alphabet.image(symbol);
        }
        lifted
    }

    /// The symbols of a word of the parent at the code's positions, if they lie in its alphabet.
    pub(in crate::codes) fn restrict(&self, origin: &Origin, word: &[Elem]) -> Option<Symbols> {
        let positions = origin.positions.iter();
        let symbols = positions.map(|&position| self.alphabet.preimage(word[position]));
        Symbols::new(self.alphabet.small(), symbols.collect::<Option<Vec<_>>>()?).ok()
    }
}
