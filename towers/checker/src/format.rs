//! The certificate as it is stored.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// A claim about a tower, with everything needed to check it, in format 1. A
/// [`Dossier`](crate::Dossier) holds any format.
///
/// ```
/// use fftower_checker::Certificate;
///
/// let text = r#"{"format": 1,
///   "tower": {"order": 2, "generator": "a", "modulus": [1, 1], "curve": "L",
///             "variables": ["x"], "equations": []},
///   "claim": {"query": "dim(3*infinity(L))", "value": 4},
///   "witness": {"fibres": [{"prime": "1/x",
///     "places": [{"e": 1, "f": 1, "series": [{"start": -1, "terms": [1]}]}]}]}}"#;
/// let mut certificate = Certificate::from_json(text)?;
/// assert!(certificate.verify().is_ok());
///
/// certificate.claim.value = 5.into();
/// assert!(certificate.verify().is_err());
/// # Ok::<(), fftower_checker::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Certificate {
    /// The version of the format: [`Self::FORMAT`].
    pub format: u64,
    /// The curve.
    pub tower: Tower,
    /// What is claimed.
    pub claim: Claim,
    /// Why it is true.
    pub witness: Witness,
}

/// A field and a list of equations.
///
/// ```
/// let text = r#"{"order": 4, "generator": "a", "modulus": [1, 1, 1], "curve": "E",
///                "variables": ["x", "y"], "equations": ["y^2 + y + x^3"]}"#;
/// let tower: fftower_checker::Tower = serde_json::from_str(text)?;
/// assert_eq!(tower.equations.len() + 1, tower.variables.len());
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tower {
    /// The order of the constant field.
    pub order: u64,
    /// The name of its generator.
    pub generator: String,
    /// The generator's minimal polynomial, from the constant term up.
    pub modulus: Vec<u64>,
    /// The name of the top curve.
    pub curve: String,
    /// The names of the variables, the base first.
    pub variables: Vec<String>,
    /// For each variable above the base, the polynomial that it is a root of.
    pub equations: Vec<String>,
    /// The divisors, places and codes that the query calls by name.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub definitions: BTreeMap<String, String>,
}

/// A question and its answer.
///
/// ```
/// let text = r#"{"query": "gaps(infinity(F))", "value": [1, 3]}"#;
/// let claim: fftower_checker::Claim = serde_json::from_str(text)?;
/// assert_eq!(claim.value[1], 3);
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Claim {
    /// An expression of the tower language. The checker reads it, so it is what gets proved.
    pub query: String,
    /// Its value, as `fftower eval --json` prints it.
    #[serde(serialize_with = "crate::json::write_value")]
    pub value: serde_json::Value,
}

/// One place in the value of a `splitting` claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Splitting {
    pub(crate) e: usize,
    pub(crate) f: usize,
    pub(crate) d: i64,
}

/// The data that the checker works from.
///
/// ```
/// let text = r#"{"fibres": [], "generators": ["x", "y"]}"#;
/// let witness: fftower_checker::Witness = serde_json::from_str(text)?;
/// assert!(witness.bases.is_empty());
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Witness {
    /// All the places over some primes. A query calls the i-th place of them all `P[i]`, from 0.
    pub fibres: Vec<Fibre>,
    /// Reduced bases of modules, under the keys `0`, `G` and `G - D`.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub bases: BTreeMap<String, Vec<BasisElement>>,
    /// For gaps: functions whose pole orders generate the semigroup.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub generators: Vec<String>,
}

/// The places over one place of K(x).
///
/// ```
/// // The line has one place over 1/x, where x = 1/t.
/// let text = r#"{"prime": "1/x",
///                "places": [{"e": 1, "f": 1, "series": [{"start": -1, "terms": [1]}]}]}"#;
/// let fibre: fftower_checker::Fibre = serde_json::from_str(text)?;
/// assert_eq!(fibre.places[0].series[0].start, -1);
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Fibre {
    /// An irreducible polynomial in x, or 1/x.
    pub prime: String,
    /// The places.
    pub places: Vec<Place>,
}

/// A place, as truncated series in a uniformiser.
///
/// ```
/// // The zero of x² + 1 on the line over GF(3): x = z + t, where z² + 1 = 0.
/// let text = r#"{"e": 1, "f": 1, "residue": [[1, 0, 1]],
///                "series": [{"start": 0, "terms": [0, 1, 1, 0]}]}"#;
/// let place: fftower_checker::Place = serde_json::from_str(text)?;
/// assert_eq!(place.residue.len(), 1);
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Place {
    /// The ramification index over K(x).
    pub e: usize,
    /// The relative degree over K(x).
    pub f: usize,
    /// The residue field, as one modulus after another. Each lists its coefficients from the
    /// constant term up, and each coefficient its coordinates over K as symbols.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub residue: Vec<Vec<u64>>,
    /// One series per variable. That of x is exact.
    pub series: Vec<Series>,
}

/// A Laurent polynomial over a residue field.
///
/// ```
/// // t^-2 + 3, at a rational place.
/// let text = r#"{"start": -2, "terms": [1, 0, 3]}"#;
/// let series: fftower_checker::Series = serde_json::from_str(text)?;
/// assert_eq!(series.terms[(0 - series.start) as usize], 3);
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Series {
    /// The first exponent.
    pub start: i64,
    /// The coefficients, each as its coordinates over K.
    pub terms: Vec<u64>,
}

/// A function f, for which f, x·f, …, x^slack·f are to lie in a Riemann–Roch space.
///
/// ```
/// // This stands for y, x·y and x²·y.
/// let text = r#"{"function": "y", "slack": 2}"#;
/// let element: fftower_checker::BasisElement = serde_json::from_str(text)?;
/// assert_eq!(element.slack + 1, 3);
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BasisElement {
    /// An expression in the variables.
    pub function: String,
    /// It may be negative.
    pub slack: i32,
}

impl Certificate {
    /// The version of the format that this type holds.
    pub const FORMAT: u64 = 1;
    /// The greatest size of a certificate, in bytes.
    pub const MAX_BYTES: usize = 1 << 26;
}
