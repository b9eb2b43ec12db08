//! Codes that are known by a generator matrix.
//!
//! Such a code may come from rows alone. More often it is derived from a code on a curve, and its
//! [`Origin`] then keeps the places, and the way to that code's decoders.

mod origin;
mod span;

pub(super) use origin::Origin;

use super::code::Code;
use super::definition::basis::MessageBasis;
use super::rows::Rows;
use fftower_towers::{Budget, Curve, Points};

/// A code with its generator matrix.
pub(super) struct Linear {
    /// Independent rows: the codewords of the unit messages.
    pub(super) generator: Rows,
    pub(super) message_basis: MessageBasis,
    /// A lower bound on the minimum distance that the construction proves.
    pub(super) designed_distance: i64,
    pub(super) origin: Option<Origin>,
    /// The code that this one was made as the dual of.
    pub(super) dual: Option<Code>,
    /// The rational line over the alphabet, with no places. It carries the budget.
    line: Points,
}

impl Linear {
    /// The code with this basis, of which nothing else is known.
    pub(super) fn new(generator: Rows, budget: &Budget) -> Self {
        let line = Curve::rational_within(generator.field(), "x", budget.clone());
        Self {
            generator,
            message_basis: MessageBasis::Standard,
            designed_distance: 1,
            origin: None,
            dual: None,
            line: Points::new(&line, Vec::new()).expect("no place is listed"),
        }
    }

    /// The same for a basis in reduced echelon form, which is systematic.
    pub(super) fn in_echelon_form(generator: Rows, budget: &Budget) -> Self {
        Self {
            message_basis: MessageBasis::Systematic(Some(generator.pivots())),
            ..Self::new(generator, budget)
        }
    }

    pub(super) fn with_origin(self, origin: Option<Origin>, designed_distance: i64) -> Self {
        Self {
            origin,
            designed_distance,
            ..self
        }
    }

    /// The places of the positions; none if there are none.
    pub(super) fn points(&self) -> &Points {
        self.origin.as_ref().map_or(&self.line, Origin::points)
    }

    /// The line over the alphabet.
    pub(super) fn line(&self) -> &Curve {
        self.line.curve()
    }

    /// The curve of the places, if it lies over the alphabet.
    pub(super) fn curve(&self) -> Option<&Curve> {
        let curve = self.origin.as_ref()?.points().curve();
        (curve.field() == self.line().field()).then_some(curve)
    }

    pub(super) fn information_set(&self) -> Option<&[usize]> {
        match &self.message_basis {
            MessageBasis::Systematic(positions) => positions.as_deref(),
            MessageBasis::Standard | MessageBasis::Fft => None,
        }
    }
}
