//! The Weierstrass semigroup and its gaps: the witness has a function for each generator.

use super::Argument;
use super::prover::Prover;
use super::spelling::{Query, functions_as_texts};
use crate::{Curve, Place, Result};
use serde_json::Value;

/// With more generators than this on a tower of a higher degree than the second number, the
/// standard basis takes far longer than the semigroup, and checking the functions in format 1 does
/// too. The Ree curve of the group `certificates` is such a case.
const MANY_GENERATORS: usize = 64;
const HIGH_DEGREE: usize = 256;

impl Prover<'_> {
    /// Adds under `key` the generators of the semigroup at a place, which may be of a lower level.
    pub(super) fn add_semigroup(&mut self, key: &str, place: &Place) -> Result<()> {
        let semigroup = place.semigroup()?;
        let orders = semigroup.generators();
        let highest = *orders.last().expect("a semigroup has a generator");

        let curve = place.curve();
        let space = (highest as i64 * place).result()?;
        let is_large = orders.len() > MANY_GENERATORS && curve.degree() > HIGH_DEGREE;

        // Either basis has one function for each member of the semigroup, in rising order.
        let basis = if is_large && curve.total_pole()?.as_ref() == Some(place) {
            self.avoid_large_witness();
            space.reduced_basis()?
        } else {
            space.basis()?
        };
        let members_below = |&order: &u64| (0..order).filter(|&n| semigroup.contains(n)).count();
        let positions: Vec<usize> = orders.iter().map(members_below).collect();

        let functions = functions_as_texts(&basis.functions_at(&positions)?);
        self.part().generators.insert(key.to_owned(), functions);
        Ok(())
    }
}

pub(super) struct GapsAt<'a>(pub(super) &'a Place);

impl Argument for GapsAt<'_> {
    fn curve(&self) -> Option<&Curve> {
        Some(self.0.curve())
    }

    fn prepare(&self, prover: &mut Prover) -> Result<Value> {
        prover.list_primes_for(&self.0.clone().into())?;
        prover.add_semigroup("0", self.0)?;
        Ok(self.0.semigroup()?.gaps().into())
    }

    fn query(&self, prover: &Prover) -> Result<Query> {
        Ok(Query::AboutSubject("gaps", prover.spell_place(self.0)?))
    }
}

pub(super) struct SemigroupAt<'a>(pub(super) &'a Place);

impl Argument for SemigroupAt<'_> {
    fn curve(&self) -> Option<&Curve> {
        Some(self.0.curve())
    }

    fn prepare(&self, prover: &mut Prover) -> Result<Value> {
        prover.use_format_2()?;
        GapsAt(self.0).prepare(prover)?;
        Ok(self.0.semigroup()?.generators().into())
    }

    fn query(&self, prover: &Prover) -> Result<Query> {
        let place = prover.spell_place(self.0)?;
        Ok(Query::AboutSubject("semigroup", place))
    }
}
