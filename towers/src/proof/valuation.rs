//! The valuation of a function: the witness has the place, with series that are long enough.

use super::Argument;
use super::prover::Prover;
use super::spelling::Query;
use crate::{Curve, Function, Place, Result};
use serde_json::Value;

pub(super) struct ValuationOf<'a>(pub(super) &'a Function, pub(super) &'a Place);

impl Argument for ValuationOf<'_> {
    fn curve(&self) -> Option<&Curve> {
        Some(self.1.curve())
    }

    fn prepare(&self, prover: &mut Prover) -> Result<Value> {
        let Self(function, place) = self;
        prover.use_format_2()?;
        prover.list(vec![place.prime().clone()])?;
        Ok(place.valuation(function)?.into())
    }

    fn query(&self, prover: &Prover) -> Result<Query> {
        let Self(function, place) = self;
        Ok(Query::Valuation(
            function.to_string(),
            prover.spell_place(place)?,
        ))
    }
}
