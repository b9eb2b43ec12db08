//! Errors that show the line and point at the place.
//!
//! Inside the interpreter an error is a [`Fault`]. It gets its span from the innermost expression
//! that it passes through, and becomes an [`Error`] where the source text is at hand.

use super::location::Location;
use super::source::{Source, Span};
use crate::codes;
use std::fmt;

/// What sort of thing went wrong.
///
/// ```
/// use fftower::lang::{self, ErrorKind};
///
/// let error = lang::run("assert 1 + 1 == 3").unwrap_err();
/// assert_eq!(*error.kind(), ErrorKind::Assertion);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not in the language, or uses a name or a value wrongly.
    Invalid,
    /// The text stops in the middle of a statement.
    Incomplete,
    /// An `assert` is false.
    Assertion,
    /// A field or a curve could not be had, or could not answer.
    Curve(fftower_towers::Error),
    /// A code could not be had, or could not answer.
    Code(codes::Error),
}

/// An error in a tower file or an expression. It prints as its message, the line and a pointer.
///
/// ```
/// let error = fftower::lang::run("let n = 2\nprint n + m").unwrap_err();
/// assert_eq!(error.message(), "unknown name `m`");
/// assert_eq!(error.position(), Some((2, 11)));
/// ```
#[derive(Clone, Debug)]
pub struct Error(Box<Report>);

#[derive(Clone, Debug)]
struct Report {
    kind: ErrorKind,
    message: String,
    location: Option<Location>,
}

impl Error {
    /// What sort of thing went wrong.
    pub fn kind(&self) -> &ErrorKind {
        &self.0.kind
    }

    /// The message, without the line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The line and the column, counted from 1.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.0.location.as_ref().map(Location::position)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0.location {
            Some(location) => write!(f, "{}\n{location}", self.message()),
            None => f.write_str(self.message()),
        }
    }
}

impl std::error::Error for Error {}

/// An error on its way out of the interpreter.
#[derive(Clone, Debug)]
pub(super) struct Fault {
    kind: ErrorKind,
    message: String,
    span: Option<Span>,
    /// The text that the span lies in.
    source: Option<Source>,
}

pub(super) type Result<T> = std::result::Result<T, Box<Fault>>;

impl Fault {
    pub(super) fn new(kind: ErrorKind, message: impl Into<String>) -> Box<Self> {
        Box::new(Self {
            kind,
            message: message.into(),
            span: None,
            source: None,
        })
    }

    /// The same with some words before its message.
    pub(super) fn after(mut self: Box<Self>, words: &str) -> Box<Self> {
        self.message.insert_str(0, words);
        self
    }

    pub(super) fn kind(&self) -> &ErrorKind {
        &self.kind
    }

    pub(super) fn is_interrupt(&self) -> bool {
        self.kind == ErrorKind::Curve(fftower_towers::Error::Interrupted)
    }
}

/// Fails because the text uses a name or a value wrongly.
pub(super) fn invalid<T>(message: impl Into<String>) -> Result<T> {
    Err(Fault::new(ErrorKind::Invalid, message))
}

/// Says where an error lies, unless that is known already.
pub(super) trait At<T> {
    fn at(self, span: Span) -> Result<T>;
    fn within(self, source: &Source) -> Result<T>;
}

impl<T, E: Into<Box<Fault>>> At<T> for std::result::Result<T, E> {
    fn at(self, span: Span) -> Result<T> {
        self.map_err(|error| {
            let mut fault = error.into();
            fault.span.get_or_insert(span);
            fault
        })
    }

    fn within(self, source: &Source) -> Result<T> {
        self.map_err(|error| {
            let mut fault = error.into();
            if fault.span.is_some() && fault.source.is_none() {
                fault.source = Some(source.clone());
            }
            fault
        })
    }
}

impl From<Box<Fault>> for Error {
    fn from(fault: Box<Fault>) -> Self {
        let location = match (&fault.source, fault.span) {
            (Some(source), Some(span)) => Some(Location::new(source, span)),
            _ => None,
        };

        Self(Box::new(Report {
            kind: fault.kind,
            message: fault.message,
            location,
        }))
    }
}

impl From<fftower_towers::Error> for Box<Fault> {
    fn from(error: fftower_towers::Error) -> Self {
        let message = error.to_string();
        Fault::new(ErrorKind::Curve(error), message)
    }
}

impl From<fftower_algebra::Error> for Box<Fault> {
    fn from(error: fftower_algebra::Error) -> Self {
        fftower_towers::Error::from(error).into()
    }
}

impl From<codes::Error> for Box<Fault> {
    fn from(error: codes::Error) -> Self {
        if let codes::Error::Curve(error) = error {
            return error.into();
        }
        let message = error.to_string();
        Fault::new(ErrorKind::Code(error), message)
    }
}
