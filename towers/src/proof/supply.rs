//! The last step of proving: the checker goes through the draft once, and asks for what it lacks.

use super::prover::{Prover, reduced_basis};
use super::series::fibre_as_series;
use crate::{Divisor, Error, Limit, Prime, Result};
use fftower_checker::{Dossier, Fibre, Lack, Part, Supplier};

/// How many primes are tried in the hope that their splitting shows the tower to be a field.
const EXTRA_PRIMES: usize = 12;

impl Prover<'_> {
    /// The certificate, once the checker accepts it.
    pub(super) fn finish(mut self) -> Result<Dossier> {
        let parts = &mut self.dossier.witness.parts;
        while parts.last() == Some(&Part::default()) {
            parts.pop();
        }

        let mut lack = self.complete()?;
        if lack == Some(Lack::ProofOfIrreducibility) {
            // The splitting of the primes has not shown it, so a basis of L(0) must.
            self.list_critical_primes()?;
            self.dossier.witness.constants = reduced_basis(&Divisor::zero(self.curve))?;
            lack = self.complete()?;
        }

        match lack {
            None => Ok(self.dossier),
            Some(lack) => Err(refused(format!("the witness lacks {lack:?}"))),
        }
    }

    fn complete(&mut self) -> Result<Option<Lack>> {
        let branch_primes = self.add_branch_points()?;

        let small = std::iter::once(Prime::INFINITY).chain(Prime::all(self.curve.field()));
        let mut extra_primes: Vec<Prime> = small.take(EXTRA_PRIMES).collect();
        extra_primes.retain(|prime| !branch_primes.contains(prime));
        extra_primes.retain(|prime| self.fibres.iter().all(|fibre| fibre.prime != *prime));

        let draft = self.dossier.clone();
        let mut supply = Supply {
            prover: self,
            extra_primes: extra_primes.into_iter(),
            failure: None,
        };
        let verdict = draft.complete(&mut supply);

        match supply.failure {
            Some(error) => Err(error),
            None => verdict.map_err(refused),
        }
    }

    fn lengthen(&mut self, index: usize) -> Result<()> {
        let fibre = &mut self.fibres[index];
        fibre.effort *= 2;

        let widest = fibre.places.iter().map(|place| place.ramification_index());
        let terms = fibre.effort * widest.max().unwrap_or(1);
        self.curve.budget().check(Limit::Terms, terms)?;

        self.dossier.witness.fibres[index] =
            fibre_as_series(self.curve, &fibre.prime, &fibre.places, fibre.effort)?;
        Ok(())
    }
}

fn refused(reason: impl std::fmt::Display) -> Error {
    Error::Unsupported(format!("no certificate could be written: {reason}"))
}

struct Supply<'p, 'a> {
    prover: &'p mut Prover<'a>,
    extra_primes: std::vec::IntoIter<Prime>,
    /// Why a request could not be met. It ends the check.
    failure: Option<Error>,
}

impl Supply<'_, '_> {
    /// The fibre that some work has just written.
    fn written(&mut self, work: Result<()>, index: usize) -> Option<Fibre> {
        self.failure = work.err();
        let fibres = &self.prover.dossier.witness.fibres;
        self.failure.is_none().then(|| fibres[index].clone())
    }
}

impl Supplier for Supply<'_, '_> {
    fn longer_fibre(&mut self, index: usize) -> Option<Fibre> {
        let work = self.prover.lengthen(index);
        self.written(work, index)
    }

    fn further_fibre(&mut self) -> Option<Fibre> {
        let index = self.prover.fibres.len();
        let work = self.prover.add_fibre(self.extra_primes.next()?);
        self.written(work, index)
    }

    fn other_query(&mut self, index: usize) -> Option<String> {
        if self.failure.is_some() {
            return None;
        }
        let query = self.prover.spelled_out[index].take()?;
        self.prover.dossier.claims[index].query = query.clone();
        Some(query)
    }
}
