//! Why a code, an encoder or a decoder could not be had, or a word was refused.

/// The result of an operation on a code.
pub type Result<T> = std::result::Result<T, Error>;

/// What a method needs of a code, or the reason why the code does not have it. That is an answer
/// which `info` reports, and becomes an [`Error`] only if the method is insisted on.
pub(crate) type Applicable<T> = std::result::Result<T, String>;

/// Why an operation on a code was refused.
///
/// ```
/// use fftower::algebra::Gf;
/// use fftower::codes::{Error, Symbols};
///
/// let error = Symbols::new(&Gf::new(5)?, [1, 7]).unwrap_err();
/// assert_eq!(error, Error::Symbol { symbol: 7, position: 1, order: 5 });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The code would have length 0.
    #[error("the code has no places")]
    NoPlaces,
    /// The code has only the zero word.
    #[error("the code has dimension 0, so there is no message to encode or decode")]
    NoMessages,
    /// A place of the code is in the support of the divisor.
    #[error("{0} is both a place of the code and in the support of the divisor")]
    PlaceInSupport(String),
    /// A word has too many or too few symbols.
    #[error("expected {expected} symbols, found {found}")]
    Length {
        /// The dimension or the length of the code.
        expected: usize,
        /// The length of the word.
        found: usize,
    },
    /// A word lies over another field than the code.
    #[error("the word is over another field than the code")]
    WrongField,
    /// A symbol is not below the order of the field.
    #[error("{symbol} at position {position} is no symbol of a field with {order} elements")]
    Symbol {
        /// The integer.
        symbol: u64,
        /// Its position, from 0.
        position: usize,
        /// The order of the field.
        order: u64,
    },
    /// The word is no codeword.
    #[error("the word is not in the code")]
    NotInCode,
    /// A list of positions is not one of as many distinct positions as the dimension.
    #[error("the information set {0}")]
    Information(String),
    /// The codewords are not free on these positions.
    #[error(
        "the information set is dependent: position {redundant} is fixed by those before it; put position {replacement} in its place"
    )]
    Dependent {
        /// The first listed position that depends on those before it.
        redundant: usize,
        /// The least position outside the set that is independent of it.
        replacement: usize,
    },
    /// A method or a construction does not apply.
    #[error("{method} does not apply: {reason}")]
    NotApplicable {
        /// What was asked for.
        method: String,
        /// Why not.
        reason: String,
    },
    /// No code on a curve is known to hold the code.
    #[error(
        "the code has no algebraic decoder, since no code on a curve is known to hold it; the decoder `osd` takes any code"
    )]
    NoDecoder,
    /// The code has only the zero word.
    #[error("the code has dimension 0, so it has no minimum distance")]
    NoDistance,
    /// The search for a minimum distance was refused, and has proved these bounds.
    #[error("the minimum distance is between {lower} and {upper}; to close that gap, {cause}")]
    OpenDistance {
        /// No word other than 0 is lighter.
        lower: usize,
        /// The weight of a word that was found.
        upper: usize,
        /// The limit.
        cause: fftower_towers::Error,
    },
    /// No parameters reach the radius.
    #[error(
        "no decoder of this kind reaches {wanted} errors; the largest radius that can be had is {largest}"
    )]
    Radius {
        /// What was asked for.
        wanted: usize,
        /// What can be had.
        largest: i64,
    },
    /// A number that describes a decoder or an experiment is out of range.
    #[error("{0}")]
    Parameter(String),
    /// The curve could not answer.
    #[error(transparent)]
    Curve(#[from] fftower_towers::Error),
}

impl Error {
    pub(super) fn no_position(position: usize, length: usize) -> Self {
        let last = length - 1;
        Self::Parameter(format!(
            "the code has no position {position}; the last one is {last}"
        ))
    }

    pub(super) fn inapplicable(method: impl std::fmt::Display, reason: impl Into<String>) -> Self {
        Self::NotApplicable {
            method: format!("`{method}`"),
            reason: reason.into(),
        }
    }
}
