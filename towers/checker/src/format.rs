//! The certificate as it is stored.

use crate::error::malformed;
use crate::{Error, Result};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// A claim about a tower, with everything needed to check it.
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
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Claim {
    /// An expression of the tower language. The checker reads it, so it is what gets proved.
    pub query: String,
    /// Its value, as `fftower eval --json` prints it.
    pub value: serde_json::Value,
}

/// The data that the checker works from.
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
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Fibre {
    /// An irreducible polynomial in x, or 1/x.
    pub prime: String,
    /// The places.
    pub places: Vec<Place>,
}

/// A place, as truncated series in a uniformiser.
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
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Series {
    /// The first exponent.
    pub start: i64,
    /// The coefficients, each as its coordinates over K.
    pub terms: Vec<u64>,
}

/// A function f, for which f, x·f, …, x^slack·f are to lie in a Riemann–Roch space.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BasisElement {
    /// An expression in the variables.
    pub function: String,
    /// It may be negative.
    pub slack: i32,
}

impl Certificate {
    /// The version of the format that this crate writes.
    pub const FORMAT: u64 = 1;
    /// The greatest size of a certificate, in bytes.
    pub const MAX_BYTES: usize = 1 << 26;

    /// Reads a certificate, without checking it.
    pub fn from_json(text: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Header {
            format: u64,
        }
        if text.len() > Self::MAX_BYTES {
            return malformed(format!("it is larger than {} bytes", Self::MAX_BYTES));
        }
        // The version comes first, since a later format may have other keys.
        let unreadable = |error: serde_json::Error| Error::Malformed(error.to_string());
        match serde_json::from_str::<Header>(text)
            .map_err(unreadable)?
            .format
        {
            Self::FORMAT => serde_json::from_str(text).map_err(unreadable),
            other => Err(Error::Version(other)),
        }
    }

    /// The certificate as JSON, with a line for each key and for each fibre.
    pub fn to_json(&self) -> String {
        fn json(value: &impl Serialize) -> String {
            serde_json::to_string(value).expect("the keys are strings")
        }
        let witness = json(&self.witness)
            .replace("{\"prime\":", "\n    {\"prime\":")
            .replace("{\"function\":", "\n    {\"function\":");
        format!(
            "{{\n  \"format\": {},\n  \"tower\": {},\n  \"claim\": {},\n  \"witness\": {witness}\n}}\n",
            self.format,
            json(&self.tower),
            json(&self.claim)
        )
    }
}
