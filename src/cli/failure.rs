//! The ways in which a command ends early, and which errors of the library lead to each.

use crate::{algebra, batch, checker, codes, lang, towers};
use std::io;
use std::path::Path;

#[derive(Debug)]
pub(super) enum Failure {
    /// The answer is no: status 1.
    No(String),
    /// Bad input, or a limit: status 2.
    Bad(String),
    /// Nobody reads the output any more, which is no fault: status 0.
    ClosedPipe,
}

pub(super) type Result<T> = std::result::Result<T, Failure>;

pub(super) fn bad<T>(message: impl Into<String>) -> Result<T> {
    Err(Failure::Bad(message.into()))
}

/// Names the file in an error.
pub(super) fn in_file(path: &Path) -> impl Fn(io::Error) -> Failure {
    move |error| Failure::Bad(format!("{}: {error}", path.display()))
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            Self::ClosedPipe
        } else {
            Self::Bad(error.to_string())
        }
    }
}

impl From<lang::Error> for Failure {
    fn from(error: lang::Error) -> Self {
        let is_answer = matches!(
            error.kind(),
            lang::ErrorKind::Assertion | lang::ErrorKind::Code(codes::Error::NotInCode)
        );
        if is_answer {
            Self::No(error.to_string())
        } else {
            Self::Bad(error.to_string())
        }
    }
}

impl From<batch::Error> for Failure {
    fn from(error: batch::Error) -> Self {
        if let batch::Error::Language(error) = error {
            error.into()
        } else {
            Self::Bad(error.to_string())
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

/// Errors that always mean bad input or a limit.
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
