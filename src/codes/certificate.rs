//! What a certificate needs to know of a code.

use super::code::{Code, Kind};
use super::error::{Error, Result};
use fftower_towers::{CodeDescription, Place};
use itertools::Itertools;
use std::sync::Arc;

impl Code {
    /// The code as a certificate speaks of it, for a [`Claim`](fftower_towers::Claim). It fails
    /// for a code that no certificate can describe.
    pub fn description(&self) -> Result<CodeDescription> {
        match self.kind() {
            Kind::Geometric(code) => code.description(),
            Kind::Linear(_) => {
                let reason = "certificates cover the codes of a divisor, and this code has none";
                Err(Error::inapplicable("prove", reason))
            }
        }
    }

    /// Whether the two are clones of one code that a certificate can describe.
    pub(crate) fn is(&self, other: &Self) -> bool {
        match (self.kind(), other.kind()) {
            (Kind::Geometric(own), Kind::Geometric(other)) => Arc::ptr_eq(own, other),
            _ => false,
        }
    }

    /// The places at which some lightest word is not 0.
    pub(crate) fn support_of_lightest_word(&self) -> Result<Vec<Place>> {
        // In a code that meets Singleton's bound, any d positions will do.
        let singleton = self.length() + 1 - self.dimension();
        if self.dimension() > 0 && self.designed_distance() == singleton as i64 {
            return (0..singleton).map(|at| self.place(at)).collect();
        }

        let word = self.minimum_word()?;
        let positions = word.iter().positions(|symbol| symbol != 0);
        positions.map(|at| self.place(at)).collect()
    }
}
