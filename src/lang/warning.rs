//! Warnings about text that has two readings.
//!
//! Stored files rely on the reading that the language has, so a warning never changes a result.
//! It says which reading was taken, and gives a spelling for each.

use super::location::Location;
use super::source::{Source, Span};
use std::fmt;

/// A file that repeats one slip on every line is not worth more warnings than this.
const MOST_WARNINGS: usize = 100;

/// Which two readings a [`Warning`] is about.
///
/// ```
/// use fftower::lang::{Interpreter, WarningKind};
///
/// let mut tower = Interpreter::from_text("field K = GF(5)\ncurve F = K(x)\nlet f = x^2 + 1")?;
/// tower.eval("f(2)")?;
/// assert_eq!(tower.take_warnings()[0].kind(), WarningKind::ProductOrValue);
/// # Ok::<(), fftower::lang::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WarningKind {
    /// The places of a code were listed in one order, and have been sorted into another.
    PlacesSorted,
    /// `f(2)` is a product, not the value of f at 2.
    ProductOrValue,
    /// `x^2q` is `x^2*q`, not `x^(2*q)`.
    FactorOrExponent,
    /// `L(F)` has a new variable F, and is not the curve F over the field L.
    VariableOrCurve,
    /// An integer that meets a field element is a multiple of 1, and one in a word is a symbol.
    MultipleOrSymbol,
    /// In a loop over i, `x_i` is `x[i]`, and not the name `x_i`.
    SubscriptOrName,
    /// A norm or a trace goes between other fields than it seems to.
    WhichExtension,
    /// At the prompt, `n = 2` compares, and does not declare n again.
    ComparisonOrDeclaration,
}

/// Text that has two readings. It prints as its message, the line and a pointer.
///
/// ```
/// use fftower::lang::Interpreter;
///
/// let mut tower = Interpreter::from_text(
///     "field K = GF(11)
///      curve F = K(t)
///      code C = evaluation(infinity(F), places = [place(F, t = v) for v in [8, 2, 5]])",
/// )?;
/// let warnings = tower.take_warnings();
/// assert!(warnings[0].message().contains("`order = given`"));
/// assert_eq!(warnings[0].position().0, 3);
/// # Ok::<(), fftower::lang::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    kind: WarningKind,
    message: String,
    location: Location,
}

impl Warning {
    /// Which two readings it is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// The message, without the line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The line and the column, counted from 1.
    pub fn position(&self) -> (usize, usize) {
        self.location.position()
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n{}", self.message, self.location)
    }
}

/// The warnings that nobody has taken yet.
#[derive(Clone, Debug, Default)]
pub(super) struct Warnings(Vec<Raised>);

#[derive(Clone, Debug)]
struct Raised {
    source: Source,
    span: Span,
    warning: Warning,
}

impl Warnings {
    /// Adds a warning. A line in a loop gets one for all its rounds.
    pub(super) fn raise(
        &mut self,
        kind: WarningKind,
        message: String,
        source: &Source,
        span: Span,
    ) {
        let is_repeated = self.0.iter().any(|raised| {
            raised.span == span && raised.warning.kind == kind && raised.source.is(source)
        });
        if is_repeated || self.0.len() == MOST_WARNINGS {
            return;
        }

        let warning = Warning {
            kind,
            message,
            location: Location::new(source, span),
        };
        self.0.push(Raised {
            source: source.clone(),
            span,
            warning,
        });
    }

    pub(super) fn take(&mut self) -> Vec<Warning> {
        self.0.drain(..).map(|raised| raised.warning).collect()
    }
}
