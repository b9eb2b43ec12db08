//! A certificate of any format as it is stored: one or more claims, and one witness for them all.

use crate::format::{BasisElement, Certificate, Claim, Fibre, Tower, Witness};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// Claims about one tower, with everything needed to check them. It holds a certificate of format 1
/// or 2, where a [`Certificate`] holds one of format 1.
///
/// ```
/// use fftower_checker::Dossier;
///
/// let text = r#"{"format": 2,
///   "tower": {"order": 5, "generator": "a", "modulus": [3, 1], "curve": "L",
///             "variables": ["x"], "equations": []},
///   "claims": [{"query": "genus(L)", "value": 0}, {"query": "count_places(L, 2)", "value": 10}],
///   "witness": {"fibres": [{"prime": "1/x",
///     "places": [{"e": 1, "f": 1, "series": [{"start": -1, "terms": [1]}]}]}]}}"#;
/// let theorem = Dossier::from_json(text)?.verify()?;
/// assert_eq!(theorem.statement, "`L` has genus 0.\n`L` has exactly 10 places of degree 2.");
/// # Ok::<(), fftower_checker::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Dossier {
    /// The version of the format, 1 or 2. It says which rules the checker may use.
    pub format: u64,
    /// The curve.
    pub tower: Tower,
    /// What is claimed.
    pub claims: Vec<Claim>,
    /// Why it is true.
    pub witness: Evidence,
}

/// The witness of a [`Dossier`].
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Evidence {
    /// All the places over some primes. A query calls the i-th place of them all `P[i]`, from 0.
    pub fibres: Vec<Fibre>,
    /// The simple zeros of the discriminants, over the other primes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub branch_points: Vec<BranchPoints>,
    /// A reduced basis for L(0), if nothing else shows that the tower is a field.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub constants: Vec<BasisElement>,
    /// What each claim needs for itself, in their order. Empty ones at the end may be left out.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub parts: Vec<Part>,
}

/// Points at which an equation has a multiple root, one over each root of a polynomial in x.
///
/// ```
/// // y² = x² + 1 has the double root y = 0 wherever x² + 1 = 0.
/// let text = r#"{"modulus": [1, 0, 1], "coordinates": [[]]}"#;
/// let points: fftower_checker::BranchPoints = serde_json::from_str(text)?;
/// assert_eq!(points.coordinates.len(), 1);
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BranchPoints {
    /// The polynomial, as symbols from the constant term up.
    pub modulus: Vec<u64>,
    /// Each variable after x, as a polynomial in x. The last is the multiple root.
    pub coordinates: Vec<Vec<u64>>,
}

/// The part of a witness that serves one claim.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Part {
    /// Reduced bases of modules, under the keys `G`, `G - D` and `G - Z`.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub bases: BTreeMap<String, Vec<BasisElement>>,
    /// Functions whose pole orders generate a set, under the keys `0`, `G`, `G - D` and `level m`.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub generators: BTreeMap<String, Vec<String>>,
    /// For a minimum distance: the indices of the places of Z.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub places: Vec<usize>,
}

/// Which rules the checker may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Format {
    One,
    Two,
}

/// The key of the divisor 0, among bases and among generators.
pub(crate) const ZERO: &str = "0";

impl Dossier {
    /// The latest version of the format.
    pub const FORMAT: u64 = 2;

    /// One with no claim and an empty witness.
    pub fn new(format: u64, tower: Tower) -> Self {
        Self {
            format,
            tower,
            claims: Vec::new(),
            witness: Evidence::default(),
        }
    }

    /// The same certificate, if it has format 1 and holds nothing that this format lacks.
    pub fn to_certificate(&self) -> Option<Certificate> {
        if !self.fits_format_1() {
            return None;
        }

        let Part {
            mut bases,
            mut generators,
            ..
        } = self.witness.parts.first().cloned().unwrap_or_default();
        if !self.witness.constants.is_empty() {
            bases.insert(ZERO.to_owned(), self.witness.constants.clone());
        }

        Some(Certificate {
            format: self.format,
            tower: self.tower.clone(),
            claim: self.claims[0].clone(),
            witness: Witness {
                fibres: self.witness.fibres.clone(),
                bases,
                generators: generators.remove(ZERO).unwrap_or_default(),
            },
        })
    }

    pub(crate) fn fits_format_1(&self) -> bool {
        let is_plain =
            |part: &Part| part.places.is_empty() && part.generators.keys().all(|key| key == ZERO);

        self.format == Certificate::FORMAT
            && self.claims.len() == 1
            && self.witness.branch_points.is_empty()
            && self.witness.parts.iter().all(is_plain)
    }
}

impl From<Certificate> for Dossier {
    fn from(certificate: Certificate) -> Self {
        let Witness {
            fibres,
            mut bases,
            generators,
        } = certificate.witness;

        let constants = bases.remove(ZERO).unwrap_or_default();
        let part = Part {
            bases,
            generators: [(ZERO.to_owned(), generators)].into(),
            places: Vec::new(),
        };
        Self {
            format: certificate.format,
            tower: certificate.tower,
            claims: vec![certificate.claim],
            witness: Evidence {
                fibres,
                branch_points: Vec::new(),
                constants,
                parts: vec![part],
            },
        }
    }
}
