//! Why a certificate proves nothing.

use crate::Resource;
use std::fmt;

/// Why a certificate was not accepted.
///
/// ```
/// use fftower_checker::{Certificate, Error};
///
/// assert_eq!(Certificate::from_json(r#"{"format": 7}"#), Err(Error::Version(7)));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text is no certificate of this format, or is past one of its fixed bounds.
    #[error("not a readable certificate: {0}")]
    Malformed(String),
    /// A later version of fftower wrote it, or format 2 was read as a
    /// [`Certificate`](crate::Certificate) and not as a [`Dossier`](crate::Dossier).
    #[error("the certificate has format {0}, which this reader does not know")]
    Version(u64),
    /// A step of the proof fails.
    #[error("rejected at step `{step}`: {reason}")]
    Rejected {
        /// The step.
        step: Step,
        /// What is wrong.
        reason: String,
    },
    /// The check would pass one of the [`Limits`](crate::Limits). This is no verdict on the claim.
    #[error(
        "no verdict: the check needs more {resource} than the limit of {allowed} allows; \
         `--limit {resource}=N` raises it"
    )]
    Limit {
        /// What ran out.
        resource: Resource,
        /// The value of the limit.
        allowed: u64,
    },
}

/// The steps of the proof, in the order in which they are checked.
///
/// ```
/// assert_eq!(fftower_checker::Step::Lifting.to_string(), "lifting");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// The constants and the residue fields are fields, and the primes are distinct primes.
    Fields,
    /// Each truncated series lifts to a solution of the equations.
    Lifting,
    /// Each solution is a place with the stated e and f.
    Primitivity,
    /// The places over a prime are distinct.
    Distinctness,
    /// No place over a listed prime is missing, and no prime that the claim needs.
    Completeness,
    /// No ramified prime is left out.
    Ramification,
    /// The tower is a field with the stated constants.
    Irreducibility,
    /// The series are long enough to show a valuation.
    Precision,
    /// The functions lie in their space.
    Membership,
    /// The functions are independent and span their space.
    Spanning,
    /// The claimed value is the one that the witness gives.
    Value,
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// What a witness still needs, as [`Certificate::lack`](crate::Certificate::lack) tells a prover.
///
/// ```
/// use fftower_checker::{Certificate, Lack, Limits};
///
/// // Two places over x = 1 leave room for y² - x to be reducible.
/// let text = r#"{"format": 1,
///   "tower": {"order": 5, "generator": "a", "modulus": [3, 1], "curve": "F",
///             "variables": ["x", "y"], "equations": ["y^2 - x"]},
///   "claim": {"query": "splitting(F, x - 1)", "value": []},
///   "witness": {"fibres": [{"prime": "x - 1", "places": [
///     {"e": 1, "f": 1, "series": [{"start": 0, "terms": [1, 1]}, {"start": 0, "terms": [1]}]},
///     {"e": 1, "f": 1, "series": [{"start": 0, "terms": [1, 1]}, {"start": 0, "terms": [4]}]}
///   ]}]}}"#;
/// let lack = Certificate::from_json(text)?.lack(Limits::default())?;
/// assert_eq!(lack, Some(Lack::ProofOfIrreducibility));
/// # Ok::<(), fftower_checker::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lack {
    /// Longer series over one prime.
    Terms {
        /// Its index among the fibres of the witness.
        fibre: usize,
    },
    /// More primes, or a basis of L(0), to show that the tower is a field.
    ProofOfIrreducibility,
}

/// An error, with what a prover could do about it.
#[derive(Debug)]
pub(crate) struct Fault {
    pub(crate) error: Error,
    pub(crate) lack: Option<Lack>,
}

pub(crate) type Verdict<T> = std::result::Result<T, Error>;
pub(crate) type Result<T> = std::result::Result<T, Fault>;

impl Fault {
    pub(crate) fn for_lack_of(self, lack: Lack) -> Self {
        let lack = Some(lack);
        Self { lack, ..self }
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self { error, lack: None }
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        fault.error
    }
}

impl Step {
    pub(crate) fn fault(self, reason: impl Into<String>) -> Fault {
        let reason = reason.into();
        Error::Rejected { step: self, reason }.into()
    }

    pub(crate) fn fails<T>(self, reason: impl Into<String>) -> Result<T> {
        Err(self.fault(reason))
    }
}

pub(crate) fn malformed<T>(reason: impl Into<String>) -> Result<T> {
    Err(Error::Malformed(reason.into()).into())
}
