//! Writing certificates.
//!
//! Each claim has a file that says which primes and functions its witness needs, and how its query
//! is spelled. The [`Prover`] then lengthens the series until the checker accepts them, so it never
//! hands out a certificate that fails.

mod basis;
mod code;
mod count_places;
mod dimension;
mod gaps;
mod genus;
mod integral_basis;
mod prover;
mod series;
mod spelling;
mod splitting;

use crate::{Curve, Divisor, Error, Place, Points, Prime, Result};
use fftower_checker::Certificate;
use prover::Prover;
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
}

impl Claim {
    /// The table of claims.
    fn argument(&self) -> Box<dyn Argument + '_> {
        match self {
            Self::Genus => Box::new(genus::Genus),
            Self::Splitting(prime) => Box::new(splitting::SplittingOf(prime)),
            Self::CountPlaces(degree) => Box::new(count_places::PlacesOfDegree(*degree)),
            Self::IntegralBasis => Box::new(integral_basis::IntegralBasis),
            Self::Basis(divisor) => Box::new(basis::BasisOf(divisor)),
            Self::Dimension(divisor) => Box::new(dimension::DimensionOf(divisor)),
            Self::Gaps(place) => Box::new(gaps::GapsAt(place)),
            Self::Code {
                divisor,
                places,
                is_differential,
                is_dimension,
            } => Box::new(code::ParameterOf {
                divisor,
                places,
                is_differential: *is_differential,
                is_dimension: *is_dimension,
            }),
        }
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
    /// The name of the divisor, place or code.
    pub subject: Option<String>,
    /// The query as it was typed. It is kept if the checker reads it; else it is spelled out.
    pub query: Option<String>,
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
        let argument = claim.argument();
        if argument.curve().is_some_and(|curve| curve != self) {
            return Err(Error::DifferentCurves(
                "the claim and the certificate's tower",
            ));
        }

        let mut prover = Prover::new(self, wording.curve.as_deref());
        prover.certificate.claim.value = argument.prepare(&mut prover)?;

        let query = argument.query(&prover)?;
        let spelled_out = prover.spell_out(query, wording.subject.as_deref());

        if let Some(typed) = &wording.query
            && prover.try_query(typed)?
        {
            return Ok(prover.certificate);
        }

        prover.certificate.claim.query = spelled_out;
        match prover.complete()? {
            None => Ok(prover.certificate),
            Some(refusal) => Err(Error::Unsupported(format!(
                "no certificate could be written: {refusal}"
            ))),
        }
    }
}
