//! The number of places of one degree: the witness has all of them, and the rest of their fibres.

use super::Argument;
use super::prover::Prover;
use super::spelling::Query;
use crate::Result;
use serde_json::Value;

pub(super) struct PlacesOfDegree(pub(super) usize);

impl Argument for PlacesOfDegree {
    fn prepare(&self, prover: &mut Prover) -> Result<Value> {
        prover.list_primes_dividing(self.0)?;

        let places = prover.places().filter(|place| place.degree() == self.0);
        Ok(places.count().into())
    }

    fn query(&self, _: &Prover) -> Result<Query> {
        Ok(Query::AboutCurve("count_places", Some(self.0.to_string())))
    }
}
