//! The factors by which a code scales the values of its functions, place by place.

use fftower_algebra::{Elem, Field, Gf, Word};

/// One factor for each symbol of a word. With none at all, nothing is scaled.
pub(crate) struct Multipliers<W: Word> {
    field: Gf<W>,
    factors: Vec<Elem<W>>,
    inverses: Vec<Elem<W>>,
}

impl<W: Word> Multipliers<W> {
    pub(crate) fn new(k: &Gf<W>, factors: &[Elem]) -> Self {
        let factors = Elem::cast_all(factors);
        let mut inverses = factors.clone();
        k.invert_slice(&mut inverses);
        Self {
            field: *k,
            factors,
            inverses,
        }
    }

    /// From the values of a function to its word.
    pub(crate) fn scale(&self, values: &mut [Elem<W>]) {
        self.field.mul_slice(values, &self.factors);
    }

    /// From a word to the values.
    pub(crate) fn unscaled(&self, word: &[Elem<W>]) -> Vec<Elem<W>> {
        let mut values = word.to_vec();
        self.field.mul_slice(&mut values, &self.inverses);
        values
    }
}
