//! The dimension of L(G), and whether G is principal: the witness has a reduced basis, unless
//! Riemann–Roch decides.

use super::Argument;
use super::prover::Prover;
use super::spelling::Query;
use crate::{Curve, Divisor, Result};
use serde_json::Value;

pub(super) struct DimensionOf<'a>(pub(super) &'a Divisor);

impl Argument for DimensionOf<'_> {
    fn curve(&self) -> Option<&Curve> {
        Some(self.0.curve())
    }

    fn prepare(&self, prover: &mut Prover) -> Result<Value> {
        prover.list_primes_for(self.0)?;
        Ok(prover.dimension("G", self.0)?.into())
    }

    fn query(&self, prover: &Prover) -> Result<Query> {
        Ok(Query::AboutSubject("dim", prover.spell_divisor(self.0)?))
    }
}

pub(super) struct IsPrincipal<'a>(pub(super) &'a Divisor);

impl Argument for IsPrincipal<'_> {
    fn curve(&self) -> Option<&Curve> {
        Some(self.0.curve())
    }

    fn prepare(&self, prover: &mut Prover) -> Result<Value> {
        prover.use_format_2()?;
        prover.list_primes_for(self.0)?;
        Ok((self.0.degree() == 0 && prover.dimension("G", self.0)? > 0).into())
    }

    fn query(&self, prover: &Prover) -> Result<Query> {
        let divisor = prover.spell_divisor(self.0)?;
        Ok(Query::AboutSubject("is_principal", divisor))
    }
}
