//! Why a certificate proves nothing.

use std::fmt;

/// Why a certificate was not accepted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text is no certificate of this format, or is past a limit.
    #[error("not a readable certificate: {0}")]
    Malformed(String),
    /// A later version of fftower wrote it.
    #[error("the certificate has format {0}, and this checker reads format 1")]
    Version(u64),
    /// A step of the proof fails.
    #[error("rejected at step `{step}`: {reason}")]
    Rejected {
        /// The step.
        step: Step,
        /// What is wrong.
        reason: String,
    },
}

/// The steps of the proof, in the order in which they are checked.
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

impl Step {
    pub(crate) fn fails(self, reason: impl Into<String>) -> Error {
        Error::Rejected {
            step: self,
            reason: reason.into(),
        }
    }

    pub(crate) fn require(
        self,
        condition: bool,
        reason: impl FnOnce() -> String,
    ) -> crate::Result<()> {
        if condition {
            Ok(())
        } else {
            Err(self.fails(reason()))
        }
    }
}

pub(crate) fn malformed<T>(reason: impl Into<String>) -> crate::Result<T> {
    Err(Error::Malformed(reason.into()))
}
