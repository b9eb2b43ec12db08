//! A certificate in the making.

use super::series::fibre_as_series;
use super::spelling::tower_as_text;
use super::{Argument, Wording};
use crate::{Curve, Divisor, Error, Limit, Place, Prime, Result};
use fftower_checker::{self as checker, BasisElement, Certificate, Dossier, Part};
use malachite::Natural;
use std::collections::BTreeSet;

// Format 1 lists places that format 2 does without. It is kept while they are this few, counted by
// their degrees, since every release can verify it. `docs/certificates.md` states both numbers.
const MOST_PLACES_TO_COUNT: u32 = 1 << 12;
const MOST_PLACES_OVER_SIMPLE_ZEROS: usize = 1 << 8;

/// The formats that a caller can take.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Formats {
    First,
    Any,
}

pub(super) struct Prover<'a> {
    pub(super) curve: &'a Curve,
    formats: Formats,
    pub(super) dossier: Dossier,
    /// What each fibre of the witness was made from.
    pub(super) fibres: Vec<ListedFibre>,
    /// For each claim whose query is as it was typed, the same in the prover's own spelling.
    pub(super) spelled_out: Vec<Option<String>>,
    /// Whether the checker will ask for what ramifies over the primes that are not listed.
    pub(super) needs_branch_points: bool,
}

pub(super) struct ListedFibre {
    pub(super) prime: Prime,
    pub(super) places: Vec<Place>,
    /// The length of its series, in terms for each unit of e.
    pub(super) effort: usize,
}

impl<'a> Prover<'a> {
    /// A certificate with no claim and an empty witness.
    pub(super) fn new(curve: &'a Curve, name: Option<&str>, formats: Formats) -> Self {
        Self {
            curve,
            formats,
            dossier: Dossier::new(Certificate::FORMAT, tower_as_text(curve, name)),
            fibres: Vec::new(),
            spelled_out: Vec::new(),
            needs_branch_points: false,
        }
    }

    pub(super) fn has_format_1(&self) -> bool {
        self.dossier.format == Certificate::FORMAT
    }

    /// All that has been written for format 1 holds in format 2 as well.
    pub(super) fn use_format_2(&mut self) -> Result<()> {
        if self.formats == Formats::First {
            let reason = "this claim needs a certificate of format 2, which `certify` writes";
            return Err(Error::Unsupported(reason.to_owned()));
        }
        self.dossier.format = Dossier::FORMAT;
        Ok(())
    }

    pub(super) fn avoid_large_witness(&mut self) {
        if self.formats == Formats::Any {
            self.dossier.format = Dossier::FORMAT;
        }
    }

    pub(super) fn add_claim(&mut self, argument: &dyn Argument, wording: &Wording) -> Result<()> {
        self.dossier.witness.parts.push(Part::default());
        let value = argument.prepare(self)?;
        let spelled_out = self.spell_out(argument.query(self)?, wording);

        let query = match &wording.query {
            Some(typed) if self.prepare_typed_query(typed, &spelled_out, wording)? => {
                self.spelled_out.push(Some(spelled_out));
                typed.clone()
            }
            Some(_) | None => {
                self.spelled_out.push(None);
                spelled_out
            }
        };
        self.dossier.claims.push(checker::Claim { query, value });
        Ok(())
    }

    /// Whether the query is worth trying as the user typed it. If so, its primes are listed.
    fn prepare_typed_query(&mut self, typed: &str, own: &str, wording: &Wording) -> Result<bool> {
        // A name may stand for something else by now, if an earlier claim has taken it.
        let names = [&wording.subject, &wording.place].into_iter().flatten();
        let mut defined = names.filter(|&name| self.dossier.tower.definitions.contains_key(name));
        if typed == own || defined.next().is_some() {
            return Ok(false);
        }

        let Ok(polynomials) = self.dossier.named_polynomials(typed) else {
            return Ok(false);
        };
        for polynomial in polynomials {
            if !self.curve.vanishes(&polynomial)? {
                self.list(self.curve.primes_of(&polynomial)?)?;
            }
        }
        Ok(true)
    }

    /// The part of the witness for the claim that is being added.
    pub(super) fn part(&mut self) -> &mut Part {
        let parts = &mut self.dossier.witness.parts;
        parts.last_mut().expect("a claim is being added")
    }

    /// The places of the witness, in its order.
    pub(super) fn places(&self) -> impl Iterator<Item = &Place> {
        self.fibres.iter().flat_map(|fibre| &fibre.places)
    }

    /// Lists the primes over which a step may ramify or a variable may have a pole. The checker
    /// needs them for the genus, and for all that rests on it. In format 2, the simple zeros of the
    /// discriminants get branch points instead.
    pub(super) fn list_critical_primes(&mut self) -> Result<()> {
        let mut irregular = Vec::new();
        let mut simple_zeros = 0;
        for level in self.curve.levels() {
            irregular.extend(level.irregular_primes()?);
            simple_zeros += level.discriminant()?.simple.degree().unwrap_or(0);
        }
        if simple_zeros * self.curve.degree() > MOST_PLACES_OVER_SIMPLE_ZEROS {
            self.avoid_large_witness();
        }

        if self.has_format_1() {
            return self.list(self.curve.critical_primes()?);
        }
        self.needs_branch_points = true;
        self.list(irregular)
    }

    /// Lists the critical primes, and those under a divisor.
    pub(super) fn list_primes_for(&mut self, divisor: &Divisor) -> Result<()> {
        divisor.check_size_for_series()?;
        self.list_critical_primes()?;
        self.list(divisor.primes())
    }

    /// Lists what the checker needs to count the places whose degree divides this one: in format 1
    /// all their primes, and in format 2 the critical ones.
    pub(super) fn list_primes_to_count(&mut self, degree: usize) -> Result<()> {
        let curve = self.curve;
        let most_places = curve.extension_order(degree)? * Natural::from(curve.degree());
        if most_places > MOST_PLACES_TO_COUNT {
            self.avoid_large_witness();
        }

        if self.has_format_1() {
            curve.budget().check(Limit::Places, most_places)?;
            let mut primes = vec![Prime::INFINITY];
            for d in (1..=degree).filter(|&d| degree.is_multiple_of(d)) {
                primes.extend(Prime::of_degree(curve.field(), d));
            }
            return self.list(primes);
        }

        self.check_reach(degree)?;
        let mut primes = curve.critical_primes()?;
        primes.retain(|prime| degree.is_multiple_of(prime.degree()));
        self.list(primes)
    }

    /// Fails if the checker could not count over GF(q^degree) within the curve's limits.
    pub(super) fn check_reach(&self, degree: usize) -> Result<()> {
        let limits = self.curve.budget().checker_limits();
        let advice = match self.dossier.check_reach(degree, limits) {
            Ok(()) => return Ok(()),
            Err(checker::Error::Limit { allowed, .. }) => {
                format!("takes more work than the limit of {allowed}; `--limit work=N` raises it")
            }
            Err(_) => "is out of its reach".to_owned(),
        };

        let q = self.curve.field().order();
        let field = match degree {
            1 => format!("GF({q})"),
            _ => format!("GF({q}^{degree})"),
        };
        Err(Error::Unsupported(format!(
            "the checker would have to count the points over {field}, which {advice}"
        )))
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

    /// Adds the places over a prime, with their shortest series.
    pub(super) fn add_fibre(&mut self, prime: Prime) -> Result<()> {
        let places = self.curve.places_over(&prime)?;
        let series = fibre_as_series(self.curve, &prime, &places, 1)?;

        self.dossier.witness.fibres.push(series);
        self.fibres.push(ListedFibre {
            prime,
            places,
            effort: 1,
        });
        Ok(())
    }

    /// The dimension of L(G). Unless Riemann–Roch gives it, a basis goes into the witness.
    pub(super) fn dimension(&mut self, key: &str, divisor: &Divisor) -> Result<i64> {
        if self.may_be_special(divisor.degree())? {
            let basis = reduced_basis(divisor)?;
            self.part().bases.insert(key.to_owned(), basis);
        }
        Ok(divisor.dimension()? as i64)
    }

    /// Whether Riemann–Roch leaves the dimension open for a divisor of this degree.
    pub(super) fn may_be_special(&self, degree: i64) -> Result<bool> {
        let canonical_degree = 2 * self.curve.genus()? as i64 - 2;
        Ok((0..=canonical_degree).contains(&degree))
    }
}

pub(super) fn reduced_basis(divisor: &Divisor) -> Result<Vec<BasisElement>> {
    let mut basis = Vec::new();
    for (function, slack) in divisor.lattice()?.functions(divisor.curve())? {
        basis.push(BasisElement {
            function: function.to_string(),
            slack: slack.try_into().map_err(|_| Error::DivisorTooLarge)?,
        });
    }
    Ok(basis)
}
