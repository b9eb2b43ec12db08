//! Writing certificates.
//!
//! Each claim has a file that says which primes and functions its witness needs, and how its query
//! is spelled. The [`Prover`] then lengthens the series until the checker accepts them, so it never
//! hands out a certificate that fails.
//!
//! A certificate starts in format 1. It moves to format 2 when a claim needs that, or when the
//! witness of format 1 would be large.

mod basis;
mod branch_points;
mod code;
mod compare;
mod counts;
mod dimension;
mod distance;
mod genus;
mod integral_basis;
mod prover;
mod semigroup;
mod series;
mod spelling;
mod splitting;
mod supply;
mod valuation;

pub use code::{CodeDescription, CodeProperty};
pub use compare::Subject;

use crate::{Curve, Divisor, Error, Function, Place, Points, Prime, Result};
use fftower_checker::{Certificate, Dossier};
use prover::{Formats, Prover};
use spelling::Query;

/// What a certificate can prove about a curve.
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::{Claim, Curve, Wording};
///
/// let line = Curve::rational(Gf::new(3)?, "x");
/// let certificate = line.prove(&Claim::CountPlaces(2), &Wording::default())?;
/// assert_eq!(certificate.claim.value, 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
    /// The number of rational places over the extension of K of this degree.
    CountPoints(usize),
    /// [`Curve::is_maximal`].
    IsMaximal,
    /// [`Curve::l_polynomial`].
    LPolynomial,
    /// [`Place::valuation`].
    Valuation(Function, Place),
    /// [`Divisor::is_principal`].
    IsPrincipal(Divisor),
    /// The minimal generators of the Weierstrass semigroup at a rational place.
    Semigroup(Place),
    /// A property of a code.
    OfCode(CodeDescription, CodeProperty),
}

impl Claim {
    /// The table of claims.
    fn argument(&self) -> Result<Box<dyn Argument + '_>> {
        Ok(match self {
            Self::Genus => Box::new(genus::Genus),
            Self::Splitting(prime) => Box::new(splitting::SplittingOf(prime)),
            Self::CountPlaces(degree) => Box::new(counts::PlacesOfDegree(*degree)),
            Self::IntegralBasis => Box::new(integral_basis::IntegralBasis),
            Self::Basis(divisor) => Box::new(basis::BasisOf(divisor)),
            Self::Dimension(divisor) => Box::new(dimension::DimensionOf(divisor)),
            Self::Gaps(place) => Box::new(semigroup::GapsAt(place)),
            Self::Code {
                divisor,
                places,
                is_differential,
                is_dimension,
            } => {
                let code = if *is_differential {
                    CodeDescription::Differential(divisor.clone(), places.clone())
                } else {
                    CodeDescription::Evaluation(divisor.clone(), places.clone())
                };
                Box::new(code::PropertyOf::computed(code, *is_dimension)?)
            }
            Self::CountPoints(degree) => Box::new(counts::PointsOver(*degree)),
            Self::IsMaximal => Box::new(counts::IsMaximal),
            Self::LPolynomial => Box::new(counts::LPolynomial),
            Self::Valuation(f, place) => Box::new(valuation::ValuationOf(f, place)),
            Self::IsPrincipal(divisor) => Box::new(dimension::IsPrincipal(divisor)),
            Self::Semigroup(place) => Box::new(semigroup::SemigroupAt(place)),
            Self::OfCode(code, property) => Box::new(code::PropertyOf {
                code: code.clone(),
                property: property.clone(),
            }),
        })
    }
}

/// How one kind of claim is proved.
trait Argument {
    /// The curve that the objects of the claim lie on, if it has any.
    fn curve(&self) -> Option<&Curve> {
        None
    }

    /// Puts into the witness what the checker will need, and returns the claim's value.
    fn prepare(&self, prover: &mut Prover) -> Result<serde_json::Value>;

    /// The query in the checker's terms. The witness has been prepared, so its places have numbers.
    fn query(&self, prover: &Prover) -> Result<Query>;
}

/// How a certificate words its claim.
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::{Claim, Curve, Wording};
///
/// let mut wording = Wording::default();
/// wording.curve = Some("Line".to_owned());
///
/// let certificate = Curve::rational(Gf::new(2)?, "x").prove(&Claim::Genus, &wording)?;
/// assert_eq!(certificate.claim.query, "genus(Line)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Wording {
    /// The name of the curve; `F` by default.
    pub curve: Option<String>,
    /// The name of the divisor, place, function or code.
    pub subject: Option<String>,
    /// The name of the place of a valuation.
    pub place: Option<String>,
    /// The query as it was typed. It is kept if the checker reads it; else it is spelled out.
    pub query: Option<String>,
}

impl Curve {
    /// A certificate of format 1 for a claim about this curve, which the checker has accepted.
    /// [`Self::certify`] takes more claims, and writes smaller witnesses.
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
        let claims = [(claim.clone(), wording.clone())];
        let dossier = self.certify_in(&claims, Formats::First)?;
        Ok(dossier.to_certificate().expect("it has format 1"))
    }

    /// One certificate for some claims about this curve, which the checker has accepted. It has
    /// format 1 if that will do.
    ///
    /// ```
    /// use fftower_algebra::Gf;
    /// use fftower_towers::{Claim, Curve, Wording};
    ///
    /// let line = Curve::rational(Gf::new(4)?, "x");
    /// let curve = line.adjoin("y", |y| y.power(2) + y - line.x().power(3))?;
    /// let claims = [Claim::Genus, Claim::IsMaximal].map(|claim| (claim, Wording::default()));
    ///
    /// let dossier = curve.certify(&claims)?;
    /// assert_eq!(dossier.claims[1].value, true);
    /// assert!(dossier.verify().is_ok());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn certify(&self, claims: &[(Claim, Wording)]) -> Result<Dossier> {
        self.certify_in(claims, Formats::Any)
    }

    fn certify_in(&self, claims: &[(Claim, Wording)], formats: Formats) -> Result<Dossier> {
        let name = claims.iter().find_map(|(_, words)| words.curve.as_deref());
        let mut prover = Prover::new(self, name, formats);
        if claims.len() != 1 {
            prover.use_format_2()?;
        }

        for (claim, wording) in claims {
            let argument = claim.argument()?;
            if argument.curve().is_some_and(|curve| curve != self) {
                return Err(Error::DifferentCurves(
                    "the claim and the certificate's tower",
                ));
            }
            prover.add_claim(&*argument, wording)?;
        }
        prover.finish()
    }
}
