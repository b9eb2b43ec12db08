//! A basis of L(G): the functions speak for themselves, once the witness shows the dimension.

use super::Argument;
use super::prover::Prover;
use super::spelling::{Query, functions_as_value};
use crate::{Curve, Divisor, Result};
use serde_json::Value;

pub(super) struct BasisOf<'a>(pub(super) &'a Divisor);

impl Argument for BasisOf<'_> {
    fn curve(&self) -> Option<&Curve> {
        Some(self.0.curve())
    }

    fn prepare(&self, prover: &mut Prover) -> Result<Value> {
        prover.list_primes_for(self.0)?;
        prover.dimension("G", self.0)?;
        Ok(functions_as_value(&self.0.basis()?.functions()?))
    }

    fn query(&self, prover: &Prover) -> Result<Query> {
        Ok(Query::AboutSubject("basis", prover.spell_divisor(self.0)?))
    }
}
