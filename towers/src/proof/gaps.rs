//! The Weierstrass gaps: the witness has a function for each generator of the semigroup.

use super::Argument;
use super::prover::Prover;
use super::spelling::{Query, functions_as_texts};
use crate::{Curve, Place, Result};
use serde_json::Value;

pub(super) struct GapsAt<'a>(pub(super) &'a Place);

impl Argument for GapsAt<'_> {
    fn curve(&self) -> Option<&Curve> {
        Some(self.0.curve())
    }

    fn prepare(&self, prover: &mut Prover) -> Result<Value> {
        prover.list_primes_for(&self.0.clone().into())?;

        let (_, functions) = self.0.generators()?;
        prover.certificate.witness.generators = functions_as_texts(&functions);
        Ok(self.0.semigroup()?.gaps().into())
    }

    fn query(&self, prover: &Prover) -> Result<Query> {
        Ok(Query::AboutSubject("gaps", prover.spell_place(self.0)?))
    }
}
