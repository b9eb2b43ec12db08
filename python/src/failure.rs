//! The library's errors as the exceptions of `fftower.errors`, and its warnings as Python's.

use fftower::{algebra, batch, checker, codes, export, lang, towers};
use pyo3::prelude::*;
use std::any::Any;
use std::fmt::Display;

pub(crate) type Result<T> = std::result::Result<T, Failure>;

/// An exception that any thread can make, since it needs Python only when it is raised.
pub(crate) enum Failure {
    Own(Class, Remark),
    Python(PyErr),
}

/// The classes of `fftower.errors`, under their names there.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Class {
    Error,
    ArgumentError,
    DivisionByZero,
    FalseAssertion,
    InternalError,
    LimitError,
    NotInCode,
    Rejected,
}

/// The message of an error or a warning, and where it points.
#[derive(Clone)]
pub(crate) struct Remark {
    message: String,
    /// The line and the column in a text.
    position: Option<(usize, usize)>,
    /// That line, with a pointer below it.
    excerpt: String,
}

impl Remark {
    /// `whole` is the message, and then the excerpt.
    fn new(message: &str, position: Option<(usize, usize)>, whole: &dyn Display) -> Self {
        Self {
            message: message.to_owned(),
            position,
            excerpt: whole.to_string().split_off(message.len()),
        }
    }

    pub(crate) fn plain(message: &str) -> Self {
        Self::new(message, None, &message)
    }

    pub(crate) fn of_warning(warning: &lang::Warning) -> Self {
        Self::new(warning.message(), Some(warning.position()), warning)
    }

    pub(crate) fn of_error(error: &lang::Error) -> Self {
        Self::new(error.message(), error.position(), error)
    }

    /// The remark with some words before its message.
    pub(crate) fn after(mut self, words: &str) -> Self {
        self.message.insert_str(0, words);
        self
    }

    /// The message alone, for a text that the package has written and the user has never seen.
    pub(crate) fn unplaced(self) -> Self {
        Self::plain(&self.message)
    }

    fn make<'py>(self, py: Python<'py>, class: &str) -> PyResult<Bound<'py, PyAny>> {
        let arguments = (self.message, self.position, self.excerpt);
        py.import("fftower.errors")?.call_method1(class, arguments)
    }

    /// The remark as a `TowerWarning`.
    pub(crate) fn into_warning(self, py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
        self.make(py, "TowerWarning")
    }

    pub(crate) fn warn(self, py: Python<'_>) -> PyResult<()> {
        let warning = self.into_warning(py)?;
        py.import("fftower.errors")?
            .call_method1("warn", (warning,))?;
        Ok(())
    }
}

impl Failure {
    fn new(class: Class, message: impl Display) -> Self {
        Self::Own(class, Remark::plain(&message.to_string()))
    }

    pub(crate) fn plain(message: impl Display) -> Self {
        Self::new(Class::Error, message)
    }

    pub(crate) fn argument(message: impl Display) -> Self {
        Self::new(Class::ArgumentError, message)
    }

    pub(crate) fn not_in_code(row: usize) -> Self {
        Self::new(
            Class::NotInCode,
            format!("the word in row {row} is not in the code"),
        )
    }

    pub(crate) fn of_panic(payload: &(dyn Any + Send)) -> Self {
        let literal = payload.downcast_ref::<&str>().copied();
        let formatted = payload.downcast_ref::<String>().map(String::as_str);
        let cause = literal.or(formatted).unwrap_or("a panic");
        Self::new(Class::InternalError, format!("a fault in fftower: {cause}"))
    }

    /// As [`Remark::unplaced`].
    pub(crate) fn unplaced(self) -> Self {
        match self {
            Self::Own(class, remark) => Self::Own(class, remark.unplaced()),
            Self::Python(_) => self,
        }
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Python(error) => error,
            Failure::Own(class, remark) => Python::attach(|py| {
                let exception = remark.make(py, &format!("{class:?}"));
                exception.map_or_else(|error| error, Self::from_value)
            }),
        }
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self::Python(error)
    }
}

impl Class {
    fn of_curve(error: &towers::Error) -> Self {
        match error {
            towers::Error::Limit { .. } | towers::Error::Undecided(_) => Self::LimitError,
            towers::Error::DivisionByZero => Self::DivisionByZero,
            towers::Error::DifferentCurves(_) => Self::ArgumentError,
            _ => Self::Error,
        }
    }

    fn of_code(error: &codes::Error) -> Self {
        match error {
            codes::Error::Curve(cause) | codes::Error::OpenDistance { cause, .. } => {
                Self::of_curve(cause)
            }
            codes::Error::NotInCode => Self::NotInCode,
            codes::Error::Length { .. }
            | codes::Error::Symbol { .. }
            | codes::Error::WrongField
            | codes::Error::Parameter(_) => Self::ArgumentError,
            _ => Self::Error,
        }
    }
}

impl From<towers::Error> for Failure {
    fn from(error: towers::Error) -> Self {
        Self::new(Class::of_curve(&error), error)
    }
}

impl From<algebra::Error> for Failure {
    fn from(error: algebra::Error) -> Self {
        Self::argument(error)
    }
}

impl From<codes::Error> for Failure {
    fn from(error: codes::Error) -> Self {
        Self::new(Class::of_code(&error), error)
    }
}

impl From<lang::Error> for Failure {
    fn from(error: lang::Error) -> Self {
        let class = match error.kind() {
            lang::ErrorKind::Curve(cause) => Class::of_curve(cause),
            lang::ErrorKind::Code(cause) => Class::of_code(cause),
            lang::ErrorKind::Assertion => Class::FalseAssertion,
            _ => Class::ArgumentError,
        };
        Self::Own(class, Remark::of_error(&error))
    }
}

impl From<batch::Error> for Failure {
    fn from(error: batch::Error) -> Self {
        match error {
            batch::Error::Language(cause) => cause.into(),
            batch::Error::Code(cause) => cause.into(),
            batch::Error::Budget(cause) => cause.into(),
            batch::Error::TooManyChoices(_) => Self::new(Class::LimitError, error),
            _ => Self::argument(error),
        }
    }
}

impl From<checker::Error> for Failure {
    fn from(error: checker::Error) -> Self {
        let class = match error {
            checker::Error::Rejected { .. } => Class::Rejected,
            checker::Error::Limit { .. } => Class::LimitError,
            _ => Class::Error,
        };
        Self::new(class, error)
    }
}

impl From<export::Error> for Failure {
    fn from(error: export::Error) -> Self {
        match error {
            export::Error::Code(cause) => cause.into(),
            _ => Self::plain(error),
        }
    }
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Self {
        Self::plain(error)
    }
}
