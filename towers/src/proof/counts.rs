//! Counts of places, and what follows from them. In format 1 the witness has all those places. In
//! format 2 it has the ones over critical primes, and the checker counts the others.

use super::Argument;
use super::prover::Prover;
use super::spelling::Query;
use crate::{Error, Result};
use malachite::Natural;
use serde_json::Value;

pub(super) struct PlacesOfDegree(pub(super) usize);

impl Argument for PlacesOfDegree {
    fn prepare(&self, prover: &mut Prover) -> Result<Value> {
        prover.list_primes_to_count(self.0)?;
        as_value(&prover.curve.count_places(self.0)?)
    }

    fn query(&self, _: &Prover) -> Result<Query> {
        Ok(Query::AboutCurve("count_places", Some(self.0.to_string())))
    }
}

pub(super) struct PointsOver(pub(super) usize);

impl Argument for PointsOver {
    fn prepare(&self, prover: &mut Prover) -> Result<Value> {
        prover.use_format_2()?;
        prover.list_primes_to_count(self.0)?;
        as_value(&prover.curve.count_points_over(self.0)?)
    }

    fn query(&self, _: &Prover) -> Result<Query> {
        Ok(Query::AboutCurve("count_points", Some(self.0.to_string())))
    }
}

pub(super) struct IsMaximal;

impl Argument for IsMaximal {
    fn prepare(&self, prover: &mut Prover) -> Result<Value> {
        prover.use_format_2()?;
        prover.list_primes_to_count(1)?;
        prover.list_critical_primes()?;
        Ok(prover.curve.is_maximal()?.into())
    }

    fn query(&self, _: &Prover) -> Result<Query> {
        Ok(Query::AboutCurve("is_maximal", None))
    }
}

pub(super) struct LPolynomial;

impl Argument for LPolynomial {
    fn prepare(&self, prover: &mut Prover) -> Result<Value> {
        prover.use_format_2()?;
        for degree in (1..=prover.curve.genus()? as usize).rev() {
            prover.check_reach(degree)?;
            prover.list_primes_to_count(degree)?;
        }
        prover.list_critical_primes()?;

        let coefficients = prover.curve.l_polynomial()?;
        let small = coefficients
            .iter()
            .map(|a| i64::try_from(a).map_err(|_| too_large()));
        small.collect()
    }

    fn query(&self, _: &Prover) -> Result<Query> {
        Ok(Query::AboutCurve("lpolynomial", None))
    }
}

fn as_value(count: &Natural) -> Result<Value> {
    Ok(i64::try_from(count).map_err(|_| too_large())?.into())
}

fn too_large() -> Error {
    Error::Unsupported("a certificate holds integers of at most 63 bits".to_owned())
}
