//! Why a choice of parameters has no verdict.

use crate::codes;
use crate::lang::{self, ErrorKind};
use fftower_towers::{Error, Limit, NoCurve};
use std::fmt;

/// Why a choice was skipped. It prints as the words that a shard stores, which never change.
///
/// ```
/// use fftower::batch::SkipReason;
/// use fftower::towers::Limit;
///
/// assert_eq!(SkipReason::PastLimit(Limit::Points).to_string(), "past the limit `points`");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SkipReason {
    /// An equation has a factor over the curve below.
    Reducible,
    /// An equation is a polynomial in the p-th power of its variable.
    Inseparable,
    /// An equation is irreducible, but not absolutely so.
    ExtendsConstants,
    /// An equation has lost its new variable.
    NoEquation,
    /// A denominator is 0.
    DivisionByZero,
    /// The order or the modulus of a field defines none.
    NoSuchField,
    /// One rational place was asked for, and there is none or there are several.
    NoSinglePlace,
    /// A value is not defined, such as that of a function at its pole.
    UndefinedValue,
    /// The declaration of a code defines none.
    NoSuchCode,
    /// The work was refused, so the choice may yet be a hit.
    PastLimit(Limit),
    /// Some equations define nothing, points, a surface, or a curve with something beside it.
    NoCurve,
}

impl SkipReason {
    const WITHOUT_LIMIT: [Self; 10] = [
        Self::Reducible,
        Self::Inseparable,
        Self::ExtendsConstants,
        Self::NoEquation,
        Self::DivisionByZero,
        Self::NoSuchField,
        Self::NoSinglePlace,
        Self::UndefinedValue,
        Self::NoSuchCode,
        Self::NoCurve,
    ];

    /// The reason behind an error, unless the fault is in the file or the options, not in the
    /// choice.
    pub(super) fn of(error: &lang::Error) -> Option<Self> {
        match error.kind() {
            ErrorKind::Curve(error) => Self::of_curve(error),
            ErrorKind::Code(codes::Error::OpenDistance { cause, .. }) => Self::of_curve(cause),
            ErrorKind::Code(_) => Some(Self::NoSuchCode),
            ErrorKind::Invalid | ErrorKind::Incomplete | ErrorKind::Assertion => None,
        }
    }

    fn of_curve(error: &Error) -> Option<Self> {
        Some(match error {
            Error::Reducible => Self::Reducible,
            Error::Inseparable(_) => Self::Inseparable,
            Error::ConstantExtension(_) => Self::ExtendsConstants,
            Error::NoCurve(NoCurve::Reducible) => Self::Reducible,
            Error::NoCurve(NoCurve::NotReduced) => Self::Inseparable,
            Error::NoCurve(NoCurve::SplitsOverExtension(_)) => Self::ExtendsConstants,
            Error::NoCurve(_) => Self::NoCurve,
            Error::NoVariable(_) => Self::NoEquation,
            Error::DivisionByZero => Self::DivisionByZero,
            Error::Algebra(_) => Self::NoSuchField,
            Error::NoPlace | Error::SeveralPlaces(_) | Error::NotRational(_) => Self::NoSinglePlace,
            Error::ZeroFunction(_)
            | Error::Pole
            | Error::NotPrime(_)
            | Error::NotAutomorphism(_)
            | Error::Unsupported(_) => Self::UndefinedValue,
            Error::Limit { limit, .. } => Self::PastLimit(*limit),
            _ => return None,
        })
    }

    /// The reason that a shard stores as these words.
    pub(super) fn from_stored(words: &str) -> Option<Self> {
        let limits = Limit::ALL.iter().copied().map(Self::PastLimit);
        let mut all = Self::WITHOUT_LIMIT.into_iter().chain(limits);
        all.find(|reason| reason.to_string() == words)
    }
}

impl fmt::Display for SkipReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Reducible => "reducible",
            Self::Inseparable => "inseparable",
            Self::ExtendsConstants => "extends the constant field",
            Self::NoEquation => "no equation",
            Self::DivisionByZero => "division by zero",
            Self::NoSuchField => "no such field",
            Self::NoSinglePlace => "no single rational place as asked",
            Self::UndefinedValue => "undefined value",
            Self::NoSuchCode => "no such code",
            Self::NoCurve => "not one curve",
            Self::PastLimit(limit) => return write!(f, "past the limit `{}`", limit.name()),
        })
    }
}

/// How many choices were skipped for one reason.
///
/// ```
/// use fftower::batch::{Input, Search, SearchOptions, SkipReason};
///
/// let input = Input::from_text("param q = 2\nfield K = GF(q)")?;
/// let options = SearchOptions::default().varying("q", "2..10");
/// let skipped = Search::new(&input, &options)?.run(|_, _| {})?.skipped[0];
/// assert_eq!((skipped.reason, skipped.count), (SkipReason::NoSuchField, 2));
/// # Ok::<(), fftower::batch::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Skipped {
    /// Why.
    pub reason: SkipReason,
    /// How many.
    pub count: u64,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_reasons_of_format_1_are_read_back() {
        let stored = [
            "reducible",
            "inseparable",
            "extends the constant field",
            "no equation",
            "division by zero",
            "no such field",
            "no single rational place as asked",
            "undefined value",
            "no such code",
            "not one curve",
        ];
        assert_eq!(
            stored.map(SkipReason::from_stored),
            SkipReason::WITHOUT_LIMIT.map(Some)
        );

        let past_steps = SkipReason::from_stored("past the limit `steps`");
        assert_eq!(past_steps, Some(SkipReason::PastLimit(Limit::Steps)));
        assert_eq!(SkipReason::from_stored("past the limit"), None);
    }
}
