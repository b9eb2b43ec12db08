//! An integral basis: the checker needs the different, so the witness is that of the genus.

use super::Argument;
use super::prover::Prover;
use super::spelling::{Query, functions_as_value};
use crate::Result;
use serde_json::Value;

pub(super) struct IntegralBasis;

impl Argument for IntegralBasis {
    fn prepare(&self, prover: &mut Prover) -> Result<Value> {
        prover.list_critical_primes()?;
        Ok(functions_as_value(&prover.curve.integral_basis()?))
    }

    fn query(&self, _: &Prover) -> Result<Query> {
        Ok(Query::AboutCurve("integral_basis", None))
    }
}
