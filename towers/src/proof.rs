//! Writing certificates. The prover lengthens its series until the checker accepts them, so it
//! never hands out one that fails.

use crate::{Curve, Divisor, Error, Function, Limit, Place, Points, Prime, Result};
use fftower_algebra::{Field, format};
use fftower_checker::{self as checker, BasisElement, Certificate, Step};
use itertools::Itertools;
use serde_json::{Value, json};
use std::collections::BTreeMap;

/// What a certificate can prove about a curve.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Claim {
    /// The genus.
    Genus,
    /// The splitting of a prime.
    Splitting(Prime),
    /// The number of places of one degree.
    CountPlaces(usize),
    /// [`Curve::integral_basis`].
    IntegralBasis,
    /// [`Divisor::basis`].
    Basis(Divisor),
    /// [`Divisor::dimension`].
    Dimension(Divisor),
    /// The Weierstrass gaps at a rational place.
    Gaps(Place),
    /// The dimension or the designed distance of a code.
    Code {
        /// The divisor G.
        divisor: Divisor,
        /// The places D.
        places: Points,
        /// Whether it is the differential code, not the evaluation code.
        is_differential: bool,
        /// Whether the dimension is claimed, not the designed distance.
        is_dimension: bool,
    },
}

/// How a certificate words its claim.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Wording {
    /// The name of the curve; `F` by default.
    pub curve: Option<String>,
    /// The name of the divisor, place or code.
    pub subject: Option<String>,
    /// The query as it was typed. It is kept if the checker reads it; else it is spelled out.
    pub query: Option<String>,
}

/// How many primes are added in the hope that their splitting shows the tower to be a field.
const EXTRA_PRIMES: usize = 12;

struct Prover<'a> {
    curve: &'a Curve,
    claim: &'a Claim,
    certificate: Certificate,
    /// Each listed prime, with its places and the number of terms per unit of e.
    fibres: Vec<(Prime, Vec<Place>, usize)>,
}

impl Curve {
    /// A certificate for a claim about this curve, which the checker has accepted.
    ///
    /// ```
    /// use fftower_algebra::Gf;
    /// use fftower_towers::{Claim, Curve, Wording};
    ///
    /// let line = Curve::rational(Gf::new(4)?, "x");
    /// let curve = line.extend("y", |y| y.pow(2)?.add(y)?.sub(&line.x().pow(3)?))?;
    /// let certificate = curve.prove(&Claim::Genus, &Wording::default())?;
    /// assert_eq!(certificate.verify()?.statement, "`F` has genus 1.");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn prove(&self, claim: &Claim, wording: &Wording) -> Result<Certificate> {
        if claim
            .divisor()
            .is_some_and(|divisor| divisor.curve() != self)
        {
            return Err(Error::DifferentCurves(
                "the claim and the certificate's tower",
            ));
        }
        let (k, is_free) = (self.field(), |name: &String| {
            !self.names().contains(name) && name != self.field().name()
        });
        let name = wording
            .curve
            .clone()
            .into_iter()
            .chain((0..).map(|i| "F".repeat(i + 1)))
            .find(is_free)
            .unwrap_or_default();
        // A prime field never prints its generator, so a variable may have its name.
        let generator = (1..)
            .map(|i| k.name().repeat(i))
            .find(|name| !self.names().contains(name))
            .unwrap_or_default();
        let equations = self
            .equations()
            .iter()
            .map(|equation| self.format(equation))
            .collect();
        let tower = checker::Tower {
            order: k.order(),
            generator,
            modulus: k.modulus().to_vec(),
            curve: name,
            variables: self.names().to_vec(),
            equations,
            definitions: BTreeMap::new(),
        };
        let blank = Certificate {
            format: Certificate::FORMAT,
            tower,
            claim: checker::Claim {
                query: String::new(),
                value: Value::Null,
            },
            witness: checker::Witness::default(),
        };
        let mut prover = Prover {
            curve: self,
            claim,
            certificate: blank,
            fibres: Vec::new(),
        };
        prover.certificate.claim.value = prover.prepare()?;
        let spelled_out = prover.query(
            wording
                .subject
                .as_ref()
                .filter(|name| is_free(name) && **name != prover.certificate.tower.curve),
        )?;
        if let Some(query) = &wording.query {
            prover.certificate.claim.query = query.clone();
            if let Ok(polynomials) = prover.certificate.named_polynomials() {
                for polynomial in polynomials {
                    if !self.vanishes(&polynomial)? {
                        prover.list(self.primes_of(&polynomial)?)?;
                    }
                }
                if prover.complete()?.is_ok() {
                    return Ok(prover.certificate);
                }
            }
        }
        prover.certificate.claim.query = spelled_out;
        prover.complete()?.map_err(|error| {
            Error::Unsupported(format!("no certificate could be written: {error}"))
        })?;
        Ok(prover.certificate)
    }
}

impl Claim {
    fn divisor(&self) -> Option<Divisor> {
        match self {
            Self::Basis(divisor) | Self::Dimension(divisor) | Self::Code { divisor, .. } => {
                Some(divisor.clone())
            }
            Self::Gaps(place) => Some(place.clone().into()),
            _ => None,
        }
    }
}

impl Prover<'_> {
    /// Lists the primes and the functions that the claim needs, and returns its value.
    fn prepare(&mut self) -> Result<Value> {
        let (curve, k) = (self.curve, self.curve.field());
        if !matches!(self.claim, Claim::Splitting(_) | Claim::CountPlaces(_)) {
            self.list(curve.critical_primes()?)?;
        }
        self.list(
            self.claim
                .divisor()
                .iter()
                .flat_map(Divisor::primes)
                .collect(),
        )?;
        let texts =
            |functions: Vec<Function>| functions.iter().map(Function::to_string).collect_vec();
        let dividing = |degree: usize| -> Result<Vec<Prime>> {
            curve.budget().check(
                Limit::Places,
                curve.extension_order(degree)? * malachite::Natural::from(curve.degree()),
            )?;
            Ok((1..=degree)
                .filter(|d| degree.is_multiple_of(*d))
                .flat_map(|d| Prime::of_degree(k, d))
                .chain([Prime::INFINITY])
                .collect())
        };
        Ok(match self.claim {
            Claim::Genus => json!(curve.genus()?),
            Claim::Splitting(prime) => {
                self.list(vec![prime.clone()])?;
                curve
                    .splitting(prime)?
                    .iter()
                    .map(|s| json!({"e": s.e, "f": s.f, "d": s.d}))
                    .collect()
            }
            Claim::CountPlaces(degree) => {
                self.list(dividing(*degree)?)?;
                json!(
                    self.places()
                        .filter(|place| place.degree() == *degree)
                        .count()
                )
            }
            Claim::IntegralBasis => json!(texts(curve.integral_basis()?)),
            Claim::Dimension(divisor) => json!(self.dimension("G", divisor)?),
            Claim::Basis(divisor) => {
                self.dimension("G", divisor)?;
                json!(texts(divisor.basis()?.functions()?))
            }
            Claim::Gaps(place) => {
                self.certificate.witness.generators = texts(place.generators()?.1);
                json!(place.semigroup()?.gaps())
            }
            Claim::Code {
                divisor,
                places,
                is_differential,
                is_dimension,
            } => {
                let listed = places.places()?;
                self.list(if self.standard_places(divisor, places)?.is_some() {
                    dividing(1)?
                } else {
                    listed.iter().map(|place| place.prime().clone()).collect()
                })?;
                let (length, kernel) = (
                    places.len() as i64,
                    divisor.sub(&Divisor::new(
                        curve,
                        listed.into_iter().map(|place| (place, 1)),
                    )?)?,
                );
                let rank = if *is_dimension {
                    self.dimension("G", divisor)? - self.dimension("G - D", &kernel)?
                } else {
                    0
                };
                json!(match (is_dimension, is_differential) {
                    (true, true) => length - rank,
                    (true, false) => rank,
                    (false, true) => divisor.degree() + 2 - 2 * curve.genus()? as i64,
                    (false, false) => length - divisor.degree(),
                })
            }
        })
    }

    /// The dimension, with a basis in the witness unless Riemann–Roch gives it.
    fn dimension(&mut self, key: &str, divisor: &Divisor) -> Result<i64> {
        if (0..=2 * self.curve.genus()? as i64 - 2).contains(&divisor.degree()) {
            self.add_basis(key, divisor)?;
        }
        Ok(divisor.dimension()? as i64)
    }

    fn add_basis(&mut self, key: &str, divisor: &Divisor) -> Result<()> {
        let element = |(function, slack): (Function, i64)| {
            Ok(BasisElement {
                function: function.to_string(),
                slack: slack.try_into().map_err(|_| Error::DivisorTooLarge)?,
            })
        };
        let basis = divisor
            .lattice()?
            .functions(self.curve)
            .into_iter()
            .map(element)
            .collect::<Result<_>>()?;
        self.certificate.witness.bases.insert(key.to_owned(), basis);
        Ok(())
    }

    fn places(&self) -> impl Iterator<Item = &Place> {
        self.fibres.iter().flat_map(|(_, places, _)| places)
    }

    /// Adds the places over new primes, with series that are long enough for their own fibre.
    fn list(&mut self, primes: Vec<Prime>) -> Result<()> {
        let known = self
            .fibres
            .iter()
            .map(|(prime, ..)| prime)
            .sorted()
            .collect_vec();
        let primes = primes
            .into_iter()
            .sorted()
            .dedup()
            .filter(|prime| known.binary_search(&prime).is_err())
            .collect_vec();
        for (prime, done) in primes.iter().zip(1..) {
            let places = self.curve.places_over(prime)?;
            let (fibre, effort) = self.curve.budget().with_terms(1, |effort| {
                let fibre = self.fibre(prime, &places, effort)?;
                match self.certificate.verify_fibre(&fibre) {
                    Err(checker::Error::Malformed(reason)) => Err(Error::Unsupported(format!(
                        "the checker cannot take this: {reason}"
                    ))),
                    verdict => Ok(verdict.is_ok().then_some((fibre, effort))),
                }
            })?;
            self.certificate.witness.fibres.push(fibre);
            self.fibres.push((prime.clone(), places, effort));
            self.curve
                .budget()
                .report("writing the places", done, primes.len() as u64)?;
        }
        Ok(())
    }

    fn fibre(&self, prime: &Prime, places: &[Place], effort: usize) -> Result<checker::Fibre> {
        let k = self.curve.field();
        let symbols = |coefficients: &[crate::Residue], degree: usize| {
            coefficients
                .iter()
                .flat_map(|c| {
                    c.coordinates()
                        .iter()
                        .copied()
                        .pad_using(degree, |_| k.zero())
                })
                .map(|c| k.symbol(c))
                .collect()
        };
        let place = |place: &Place| {
            let series = |i: usize| {
                let series = place
                    .branch()
                    .variable(i, effort * place.ramification_index() + 1)?;
                Ok(checker::Series {
                    start: series.valuation().unwrap_or(0),
                    terms: symbols(series.coefficients(), place.degree()),
                })
            };
            let residue = place
                .residue_field()
                .moduli()
                .iter()
                .map(|modulus| symbols(modulus.coefficients(), modulus.field().degree()))
                .collect();
            let mut series: Vec<_> = (0..=self.curve.height())
                .map(series)
                .collect::<Result<_>>()?;
            // The checker takes its precision from the longest series, which may end early on a rational curve.
            let least = effort / 2 * place.ramification_index() * place.degree();
            if series.iter().all(|series| series.terms.len() < least) {
                series[0].terms.resize(least, 0);
            }
            Ok(checker::Place {
                e: place.ramification_index(),
                f: place.degree() / prime.degree(),
                residue,
                series,
            })
        };
        Ok(checker::Fibre {
            prime: prime.format(&self.curve.names()[0]),
            places: places.iter().map(place).collect::<Result<_>>()?,
        })
    }

    /// Adds what the checker still lacks, until it accepts or the lack is not one of those.
    fn complete(&mut self) -> Result<std::result::Result<(), checker::Error>> {
        let mut extra = [Prime::INFINITY]
            .into_iter()
            .chain(Prime::all(self.curve.field()))
            .take(EXTRA_PRIMES);
        loop {
            match self.certificate.verify() {
                Err(checker::Error::Rejected {
                    step: Step::Irreducibility,
                    ..
                }) if !self.certificate.witness.bases.contains_key("0") => match extra.next() {
                    Some(prime) => self.list(vec![prime])?,
                    None => {
                        self.list(self.curve.critical_primes()?)?;
                        self.add_basis("0", &Divisor::zero(self.curve))?;
                    }
                },
                Err(checker::Error::Rejected {
                    step: Step::Precision,
                    reason,
                }) => {
                    // The reason names the place, and only its fibre needs more terms.
                    let name = |prime: &Prime| {
                        format!(" over {} are", prime.format(&self.curve.names()[0]))
                    };
                    let Some(index) = self
                        .fibres
                        .iter()
                        .position(|(prime, ..)| reason.contains(&name(prime)))
                    else {
                        return Ok(self.certificate.verify().map(drop));
                    };
                    self.fibres[index].2 *= 2;
                    let (prime, places, effort) = &self.fibres[index];
                    self.curve
                        .budget()
                        .check(Limit::Terms, effort * self.curve.degree())?;
                    self.certificate.witness.fibres[index] = self.fibre(prime, places, *effort)?;
                }
                verdict => return Ok(verdict.map(drop)),
            }
        }
    }

    /// The query in the checker's own terms. With a name, the subject becomes a definition.
    fn query(&mut self, name: Option<&String>) -> Result<String> {
        let (curve, x) = (self.certificate.tower.curve.clone(), &self.curve.names()[0]);
        let (head, subject) = match self.claim {
            Claim::Genus => return Ok(format!("genus({curve})")),
            Claim::Splitting(prime) => {
                return Ok(format!("splitting({curve}, {})", prime.format(x)));
            }
            Claim::CountPlaces(degree) => return Ok(format!("count_places({curve}, {degree})")),
            Claim::IntegralBasis => return Ok(format!("integral_basis({curve})")),
            Claim::Basis(divisor) => ("basis", self.divisor(divisor)?),
            Claim::Dimension(divisor) => ("dim", self.divisor(divisor)?),
            Claim::Gaps(place) => ("gaps", self.place(place)?),
            Claim::Code {
                divisor,
                places,
                is_differential,
                is_dimension,
            } => {
                let listed = || {
                    Ok(format!(
                        ", places = [{}]",
                        places
                            .places()?
                            .iter()
                            .map(|place| self.place(place))
                            .collect::<Result<Vec<_>>>()?
                            .join(", ")
                    ))
                };
                let option = self
                    .standard_places(divisor, places)?
                    .map_or_else(listed, Ok::<_, Error>)?;
                let code = format!(
                    "{}({}{option})",
                    if *is_differential {
                        "differential"
                    } else {
                        "evaluation"
                    },
                    self.divisor(divisor)?
                );
                (
                    if *is_dimension {
                        "dimension"
                    } else {
                        "designed_distance"
                    },
                    code,
                )
            }
        };
        self.certificate
            .tower
            .definitions
            .extend(name.map(|name| (name.clone(), subject.clone())));
        Ok(format!("{head}({})", name.unwrap_or(&subject)))
    }

    /// The option that gives these places, if they are the default ones or the split ones.
    fn standard_places(&self, divisor: &Divisor, places: &Points) -> Result<Option<String>> {
        let Ok(all) = self.curve.rational_places() else {
            return Ok(None);
        };
        let is_split = self.curve.split_places()?.fibres() == places.fibres();
        let is_default = all.len()
            == places.len()
                + divisor
                    .terms()
                    .iter()
                    .filter(|(place, _)| place.degree() == 1)
                    .count();
        Ok(if is_default {
            Some(String::new())
        } else {
            is_split.then(|| format!(", places = split({})", self.certificate.tower.curve))
        })
    }

    fn divisor(&self, divisor: &Divisor) -> Result<String> {
        let term = |place: &Place| {
            Ok(format::term(
                &divisor.multiplicity(place).to_string(),
                &self.place(place)?,
            ))
        };
        Ok(format::sum(
            divisor
                .support()?
                .iter()
                .map(term)
                .collect::<Result<Vec<_>>>()?,
        ))
    }

    /// By its coordinates where those tell it from the others, and else by its index in the witness.
    fn place(&self, place: &Place) -> Result<String> {
        let curve = &self.certificate.tower.curve;
        if self
            .curve
            .infinity()
            .is_ok_and(|infinity| infinity == *place)
        {
            return Ok(format!("infinity({curve})"));
        }
        Ok(match place.describe()?.strip_prefix("place(") {
            Some(values)
                if place.degree() == 1 && self.curve.place(&self.conditions(place)?).is_ok() =>
            {
                format!("place({curve}, {values}")
            }
            _ => format!(
                "P[{}]",
                self.places()
                    .position(|other| other == place)
                    .ok_or(Error::NoPlace)?
            ),
        })
    }

    fn conditions(&self, place: &Place) -> Result<Vec<(Function, Option<fftower_algebra::Elem>)>> {
        Ok(self
            .curve
            .variables()
            .into_iter()
            .zip(place.coordinates()?.iter().map(|c| c.value()))
            .collect())
    }
}
