//! The genus: the witness has every place that can ramify, or its branch point.

use super::Argument;
use super::prover::Prover;
use super::spelling::Query;
use crate::Result;
use serde_json::Value;

pub(super) struct Genus;

impl Argument for Genus {
    fn prepare(&self, prover: &mut Prover) -> Result<Value> {
        prover.list_critical_primes()?;
        Ok(prover.curve.genus()?.into())
    }

    fn query(&self, _: &Prover) -> Result<Query> {
        Ok(Query::AboutCurve("genus", None))
    }
}
