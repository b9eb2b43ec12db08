//! The ways in which a command ends early.

use fftower::{algebra, checker, codes, lang, towers};
use std::path::Path;

#[derive(Debug)]
pub(super) enum Failure {
    /// The answer is no: status 1.
    No(String),
    /// Bad input, or a limit: status 2.
    Bad(String),
    /// Nobody reads the output any more.
    ClosedPipe,
}

pub(super) type Result<T> = std::result::Result<T, Failure>;

pub(super) fn bad<T>(message: impl Into<String>) -> Result<T> {
    Err(Failure::Bad(message.into()))
}

/// Names the file in an error.
pub(super) fn in_file(path: &Path) -> impl Fn(std::io::Error) -> Failure {
    move |error| Failure::Bad(format!("{}: {error}", path.display()))
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Self {
        if error.kind() == std::io::ErrorKind::BrokenPipe {
            Self::ClosedPipe
        } else {
            Self::Bad(error.to_string())
        }
    }
}

impl From<lang::Error> for Failure {
    fn from(error: lang::Error) -> Self {
        match error.kind() {
            lang::ErrorKind::Assertion | lang::ErrorKind::Code(codes::Error::NotInCode) => {
                Self::No(error.to_string())
            }
            _ => Self::Bad(error.to_string()),
        }
    }
}

impl From<checker::Error> for Failure {
    fn from(error: checker::Error) -> Self {
        if matches!(error, checker::Error::Rejected { .. }) {
            Self::No(error.to_string())
        } else {
            Self::Bad(error.to_string())
        }
    }
}

macro_rules! bad_input {
    ($($error:ty),*) => {$(
        impl From<$error> for Failure {
            fn from(error: $error) -> Self {
                Self::Bad(error.to_string())
            }
        }
    )*};
}
bad_input!(
    algebra::Error,
    towers::Error,
    codes::Error,
    rayon::ThreadPoolBuildError,
    rustyline::error::ReadlineError,
    serde_json::Error
);
