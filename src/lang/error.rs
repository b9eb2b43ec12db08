//! Errors that show the line and point at the place.

use super::source::{Source, Span};
use crate::codes;
use std::fmt;

/// The most characters of a line that are shown on each side of the place.
const CONTEXT: usize = 60;

/// What sort of thing went wrong.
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

/// An error before it is tied to its source.
#[derive(Debug)]
pub(super) struct Fault {
    kind: ErrorKind,
    message: String,
    span: Option<Span>,
}

pub(super) type Result<T> = std::result::Result<T, Box<Fault>>;

impl Fault {
    pub(super) fn new(kind: ErrorKind, message: impl Into<String>) -> Box<Self> {
        Box::new(Self {
            kind,
            message: message.into(),
            span: None,
        })
    }

    /// The error for the user. Without a source it shows no line.
    pub(super) fn locate(self, source: Option<&Source>) -> Error {
        let place = source.zip(self.span).map(|(source, span)| {
            let (before, after) = source.text.split_at(span.start);
            let (head, tail) = (
                before.rsplit('\n').next().unwrap_or_default(),
                after.split('\n').next().unwrap_or_default(),
            );
            let column = head.chars().count();
            // A control character could drive the terminal, and a tab would move the pointer.
            let visible = head
                .chars()
                .skip(column.saturating_sub(CONTEXT))
                .chain(tail.chars().take(2 * CONTEXT));
            let excerpt = visible
                .map(|c| if c.is_control() { ' ' } else { c })
                .collect();
            let width = source
                .slice(span)
                .chars()
                .take_while(|&c| c != '\n')
                .take(2 * CONTEXT)
                .count()
                .max(1);
            Place {
                name: source.name.to_string(),
                line: before.matches('\n').count() + 1,
                column: column + 1,
                excerpt,
                width,
            }
        });
        Error(Box::new((self.kind, self.message, place)))
    }
}

pub(super) fn invalid<T>(message: impl Into<String>) -> Result<T> {
    Err(Fault::new(ErrorKind::Invalid, message))
}

pub(super) trait At<T> {
    /// Places the error, unless it has a place already.
    fn at(self, span: Span) -> Result<T>;
}

impl<T, E: Into<Box<Fault>>> At<T> for std::result::Result<T, E> {
    fn at(self, span: Span) -> Result<T> {
        self.map_err(|error| {
            let mut fault = error.into();
            fault.span.get_or_insert(span);
            fault
        })
    }
}

impl From<fftower_towers::Error> for Box<Fault> {
    fn from(error: fftower_towers::Error) -> Self {
        Fault::new(ErrorKind::Curve(error.clone()), error.to_string())
    }
}

impl From<fftower_algebra::Error> for Box<Fault> {
    fn from(error: fftower_algebra::Error) -> Self {
        fftower_towers::Error::from(error).into()
    }
}

impl From<codes::Error> for Box<Fault> {
    fn from(error: codes::Error) -> Self {
        match error {
            codes::Error::Curve(error) => error.into(),
            _ => Fault::new(ErrorKind::Code(error.clone()), error.to_string()),
        }
    }
}

#[derive(Clone, Debug)]
struct Place {
    name: String,
    line: usize,
    column: usize,
    excerpt: String,
    width: usize,
}

/// An error in a tower file or an expression. It prints as its message, the line and a pointer.
#[derive(Clone, Debug)]
pub struct Error(Box<(ErrorKind, String, Option<Place>)>);

impl Error {
    /// What sort of thing went wrong.
    pub fn kind(&self) -> &ErrorKind {
        &self.0.0
    }

    /// The message, without the line.
    pub fn message(&self) -> &str {
        &self.0.1
    }

    /// The line and the column, counted from 1.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.0.2.as_ref().map(|place| (place.line, place.column))
    }
}

impl From<Box<Fault>> for Error {
    fn from(fault: Box<Fault>) -> Self {
        fault.locate(None)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())?;
        let Some(Place {
            name,
            line,
            column,
            excerpt,
            width,
        }) = &self.0.2
        else {
            return Ok(());
        };
        let (margin, indent) = (
            " ".repeat(line.to_string().len()),
            " ".repeat((column - 1).min(CONTEXT)),
        );
        write!(
            f,
            "\n{margin}--> {name}:{line}:{column}\n{line} | {excerpt}\n{margin} | {indent}{}",
            "^".repeat(*width)
        )
    }
}

impl std::error::Error for Error {}
