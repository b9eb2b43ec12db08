//! A certificate in the making.

use super::series::fibre_as_series;
use super::spelling::tower_as_text;
use crate::{Curve, Divisor, Error, Limit, Place, Prime, Result};
use fftower_checker::{self as checker, BasisElement, Certificate, Lack, Limits};
use malachite::Natural;
use std::collections::BTreeSet;

/// How many primes are added in the hope that their splitting shows the tower to be a field.
const EXTRA_PRIMES: usize = 12;

pub(super) struct Prover<'a> {
    pub(super) curve: &'a Curve,
    pub(super) certificate: Certificate,
    /// What each fibre of the witness was made from.
    fibres: Vec<ListedFibre>,
}

struct ListedFibre {
    prime: Prime,
    places: Vec<Place>,
    /// The length of its series, in terms for each unit of e.
    effort: usize,
}

impl<'a> Prover<'a> {
    /// A certificate with no claim and an empty witness.
    pub(super) fn new(curve: &'a Curve, name: Option<&str>) -> Self {
        let certificate = Certificate {
            format: Certificate::FORMAT,
            tower: tower_as_text(curve, name),
            claim: checker::Claim {
                query: String::new(),
                value: serde_json::Value::Null,
            },
            witness: checker::Witness::default(),
        };

        Self {
            curve,
            certificate,
            fibres: Vec::new(),
        }
    }

    /// The places of the witness, in its order.
    pub(super) fn places(&self) -> impl Iterator<Item = &Place> {
        self.fibres.iter().flat_map(|fibre| &fibre.places)
    }

    /// Lists the primes over which a step may ramify or a variable may have a pole. The checker
    /// needs them for the genus, and for all that rests on it.
    pub(super) fn list_critical_primes(&mut self) -> Result<()> {
        self.list(self.curve.critical_primes()?)
    }

    /// Lists the critical primes, and those under a divisor.
    pub(super) fn list_primes_for(&mut self, divisor: &Divisor) -> Result<()> {
        divisor.check_size_for_series()?;
        self.list_critical_primes()?;
        self.list(divisor.primes())
    }

    /// Lists every prime that a place of this degree can lie over.
    pub(super) fn list_primes_dividing(&mut self, degree: usize) -> Result<()> {
        let curve = self.curve;
        let most_places = curve.extension_order(degree)? * Natural::from(curve.degree());
        curve.budget().check(Limit::Places, most_places)?;

        let mut primes = vec![Prime::INFINITY];
        for d in (1..=degree).filter(|&d| degree.is_multiple_of(d)) {
            primes.extend(Prime::of_degree(curve.field(), d));
        }
        self.list(primes)
    }

    /// Adds the places over those primes that are new, in the order of the primes.
    #[expect(
        clippy::mutable_key_type,
        reason = "a field fills its tables lazily, which changes no comparison"
    )]
    pub(super) fn list(&mut self, primes: Vec<Prime>) -> Result<()> {
        let mut new: BTreeSet<Prime> = primes.into_iter().collect();
        for fibre in &self.fibres {
            new.remove(&fibre.prime);
        }

        let count = new.len() as u64;
        for (prime, done) in new.into_iter().zip(1..) {
            self.add_fibre(prime)?;
            self.curve
                .budget()
                .report("writing the places", done, count)?;
        }
        Ok(())
    }

    /// Adds the places over a prime, with series that are long enough to show them to be just that.
    fn add_fibre(&mut self, prime: Prime) -> Result<()> {
        let places = self.curve.places_over(&prime)?;

        let mut effort = 1;
        let series = loop {
            self.curve.budget().check(Limit::Terms, effort)?;
            let series = fibre_as_series(self.curve, &prime, &places, effort)?;

            match self.certificate.verify_fibre_within(&series, Limits::NONE) {
                Ok(()) => break series,
                Err(checker::Error::Rejected { .. }) => effort *= 2,
                Err(refusal) => {
                    let reason = format!("the checker cannot take this: {refusal}");
                    return Err(Error::Unsupported(reason));
                }
            }
        };

        self.certificate.witness.fibres.push(series);
        self.fibres.push(ListedFibre {
            prime,
            places,
            effort,
        });
        Ok(())
    }

    /// The dimension of L(G). Unless Riemann–Roch gives it, a basis goes into the witness.
    pub(super) fn dimension(&mut self, key: &str, divisor: &Divisor) -> Result<i64> {
        let canonical_degree = 2 * self.curve.genus()? as i64 - 2;
        if (0..=canonical_degree).contains(&divisor.degree()) {
            self.add_reduced_basis(key, divisor)?;
        }
        Ok(divisor.dimension()? as i64)
    }

    fn add_reduced_basis(&mut self, key: &str, divisor: &Divisor) -> Result<()> {
        let mut basis = Vec::new();
        for (function, slack) in divisor.lattice()?.functions(self.curve)? {
            basis.push(BasisElement {
                function: function.to_string(),
                slack: slack.try_into().map_err(|_| Error::DivisorTooLarge)?,
            });
        }

        self.certificate.witness.bases.insert(key.to_owned(), basis);
        Ok(())
    }

    /// Whether the certificate can be completed with the query as the user typed it.
    pub(super) fn try_query(&mut self, typed: &str) -> Result<bool> {
        self.certificate.claim.query = typed.to_owned();
        let Ok(polynomials) = self.certificate.named_polynomials() else {
            return Ok(false);
        };

        for polynomial in polynomials {
            if !self.curve.vanishes(&polynomial)? {
                self.list(self.curve.primes_of(&polynomial)?)?;
            }
        }
        Ok(self.complete()?.is_none())
    }

    /// Adds what the checker still lacks, until it accepts. If it refuses for another reason, that
    /// reason is returned.
    pub(super) fn complete(&mut self) -> Result<Option<checker::Error>> {
        let small_primes = std::iter::once(Prime::INFINITY).chain(Prime::all(self.curve.field()));
        let mut extra_primes = small_primes.take(EXTRA_PRIMES);

        loop {
            match self.certificate.lack(Limits::NONE) {
                Ok(None) => return Ok(None),
                Ok(Some(Lack::Terms { fibre })) => self.lengthen(fibre)?,
                Ok(Some(Lack::ProofOfIrreducibility)) => {
                    self.show_irreducible(extra_primes.next())?
                }
                Ok(Some(_)) => return Ok(self.certificate.verify_within(Limits::NONE).err()),
                Err(refusal) => return Ok(Some(refusal)),
            }
        }
    }

    fn lengthen(&mut self, index: usize) -> Result<()> {
        let fibre = &mut self.fibres[index];
        fibre.effort *= 2;

        let terms = fibre.effort * self.curve.degree();
        self.curve.budget().check(Limit::Terms, terms)?;
        self.certificate.witness.fibres[index] =
            fibre_as_series(self.curve, &fibre.prime, &fibre.places, fibre.effort)?;
        Ok(())
    }

    /// Tries the splitting of one more prime. When those have run out, a basis of L(0) decides.
    fn show_irreducible(&mut self, prime: Option<Prime>) -> Result<()> {
        if let Some(prime) = prime {
            return self.list(vec![prime]);
        }
        self.list_critical_primes()?;
        self.add_reduced_basis("0", &Divisor::zero(self.curve))
    }
}
