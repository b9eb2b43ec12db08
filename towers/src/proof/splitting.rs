//! The splitting of a prime: the witness has the places over it.

use super::Argument;
use super::prover::Prover;
use super::spelling::Query;
use crate::{Prime, Result};
use serde_json::{Value, json};

pub(super) struct SplittingOf<'a>(pub(super) &'a Prime);

impl Argument for SplittingOf<'_> {
    fn prepare(&self, prover: &mut Prover) -> Result<Value> {
        prover.list(vec![self.0.clone()])?;

        let splitting = prover.curve.splitting(self.0)?;
        let places = splitting
            .iter()
            .map(|s| json!({"e": s.e, "f": s.f, "d": s.d}));
        Ok(places.collect())
    }

    fn query(&self, prover: &Prover) -> Result<Query> {
        let prime = self.0.format(&prover.curve.names()[0]);
        Ok(Query::AboutCurve("splitting", Some(prime)))
    }
}
