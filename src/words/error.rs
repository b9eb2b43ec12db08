//! Why a word is refused, and what deserves a warning.

use fftower_algebra::{Field, Gf};
use std::{fmt, io};

/// The result of reading words.
pub type Result<T> = std::result::Result<T, Error>;

/// A refusal, with its place in the input.
///
/// ```
/// use fftower::{algebra::Gf, words};
///
/// let error = words::parse("\n0 1 4", &Gf::new(4)?, 3).unwrap_err();
/// assert_eq!((error.line(), error.position()), (Some(2), Some(2)));
/// assert_eq!(error.to_string(), "line 2, position 2: 4 is no symbol of GF(4)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Error {
    line: Option<usize>,
    position: Option<usize>,
    kind: ErrorKind,
}

/// The cause of an [`Error`].
///
/// ```
/// use fftower::algebra::Gf;
/// use fftower::words::{self, ErrorKind};
///
/// let error = words::parse("0 1", &Gf::new(4)?, 3).unwrap_err();
/// assert!(matches!(error.kind(), ErrorKind::Length { expected: 3, found: 2 }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its fields are")]
pub enum ErrorKind {
    /// The input could not be read.
    #[error(transparent)]
    Io(io::Error),
    /// UTF-16 is converted at once, so its size is limited.
    #[error("a file of words in UTF-16 must be below {limit} bytes; save it as UTF-8")]
    WideFile { limit: u64 },
    /// More text than any word of this length has.
    #[error("the line is far too long for a word of this code")]
    TooLong,
    /// A cell such as `#N/A`, which would otherwise pass for a comment.
    #[error("{0} is a spreadsheet's error, not a symbol")]
    Spreadsheet(&'static str),
    /// [`parse`](super::parse) found no word.
    #[error("there is no word")]
    NoWord,
    /// [`parse`](super::parse) found several words.
    #[error("a second word starts here, and only one is wanted")]
    SecondWord,

    /// The word has the wrong length.
    #[error("expected {expected} symbols, found {found}{}", length_hint(*expected, *found))]
    Length { expected: usize, found: usize },
    /// The text is a list of words of the wrong length.
    #[error(
        "expected {expected} symbols, found {found}: each row of a list is a word; \
         if the rows are parts of one word, remove their brackets"
    )]
    RowLength { expected: usize, found: usize },
    /// Two separators have nothing between them.
    #[error("a symbol is missing here; write ? for an erasure")]
    MissingSymbol,
    /// A list has a hole.
    #[error("a word is missing between two commas of this list")]
    MissingWord,
    /// A list holds something that is not in the brackets of a word.
    #[error("`{0}` stands between the words of a list; put each word in brackets")]
    BetweenWords(String),
    /// A bracket is never closed.
    #[error("a `{0}` is missing")]
    Unclosed(char),
    /// A bracket was never opened.
    #[error("`{0}` closes no bracket")]
    Unopened(char),
    /// Singular's numbered entries skip a number.
    #[error("expected entry {expected} of the word, found entry {found}")]
    EntryOrder { expected: usize, found: usize },
    /// Singular's `gen(i)` names no position of the word.
    #[error("gen({index}) lies outside a word of {length} symbols")]
    UnitVector { index: u64, length: usize },
    /// The other system printed a description in place of the entries.
    #[error("{system} has left out the entries here; print them with {command}")]
    Abbreviated {
        system: &'static str,
        command: &'static str,
    },

    /// The text is no symbol in any notation.
    #[error(
        "cannot read `{text}`; a symbol is an integer from 0 to {}, or an element such as {}^2 + 1",
        field.order() - 1,
        field.name()
    )]
    Unreadable { text: String, field: Gf },
    /// An integer is not below the order of the field.
    #[error("{symbol} is no symbol of {field}")]
    Symbol { symbol: u64, field: Gf },
    /// An integer does not fit 64 bits.
    #[error("an integer of {digits} digits is no symbol of {field}")]
    HugeInteger { digits: usize, field: Gf },
    /// An integer in an expression is not below the characteristic.
    #[error("a coefficient must be below {}, and {coefficient} is not", field.characteristic())]
    Coefficient { coefficient: u64, field: Gf },
    /// The text belongs to another field.
    #[error("{text} does not lie in {field}")]
    OtherField { text: String, field: Gf },

    /// The notation fixes a generator that the field does not have.
    #[error(
        "this notation assumes the Conway polynomial, and the field is {field}; \
         write symbols, or polynomials in {}",
        field.name()
    )]
    NotConway { field: Gf },
    /// A word of field elements holds an integer that is not below the characteristic.
    #[error("among field elements, {0} could be a symbol or a multiple of 1; use one notation")]
    SymbolOrMultiple(u64),
    /// A minus sign could start a symbol or continue one.
    #[error(
        "this minus could be a sign or a subtraction; \
         put commas between the symbols, and no space around the minus"
    )]
    SignOrSubtraction,
    /// A name such as `z4` is a generator in SageMath, and a power in GAP and Singular.
    #[error(
        "`z{0}` could be the power z^{0}, or SageMath's generator of degree {0}; \
         use Print in GAP, `short = 0` in Singular, or the field's own generator in SageMath"
    )]
    PowerOrGenerator(u64),
    /// GAP's `View` calls the generator of every large field `z`.
    #[error(
        "GAP's `z` could generate {field} or its subfield of order {subfield}; \
         use Print, which names the field"
    )]
    FieldOrSubfield { field: Gf, subfield: u64 },
}

/// Several words on one line cannot be told from one word of another code.
fn length_hint(expected: usize, found: usize) -> &'static str {
    if expected > 1 && found > expected && found.is_multiple_of(expected) {
        "; if these are several words, give each its own line or brackets"
    } else {
        ""
    }
}

impl Error {
    /// The line on which the word starts, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The position in the word, counted from 0.
    pub fn position(&self) -> Option<usize> {
        self.position
    }

    /// The cause.
    pub fn kind(&self) -> &ErrorKind {
        &self.kind
    }

    pub(super) fn on_line(mut self, line: usize) -> Self {
        self.line = Some(line);
        self
    }
}

impl ErrorKind {
    pub(super) fn at(self, position: usize) -> Error {
        Error {
            line: None,
            position: Some(position),
            kind: self,
        }
    }

    pub(super) fn on_line(self, line: usize) -> Error {
        Error::from(self).on_line(line)
    }
}

impl From<ErrorKind> for Error {
    fn from(kind: ErrorKind) -> Self {
        Self {
            line: None,
            position: None,
            kind,
        }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        ErrorKind::Io(error).into()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.line, self.position) {
            (Some(line), Some(position)) => write!(f, "line {line}, position {position}: ")?,
            (Some(line), None) => write!(f, "line {line}: ")?,
            (None, Some(position)) => write!(f, "position {position}: ")?,
            (None, None) => {}
        }
        self.kind.fmt(f)
    }
}

impl std::error::Error for Error {}

/// A second reading of a word whose first reading stored files may rely on.
///
/// ```
/// use fftower::algebra::Gf;
/// use fftower::words::{self, Warning};
///
/// let word = words::parse("[[0, 1], [2, 3]]", &Gf::new(5)?, 4)?;
/// assert_eq!(word.warning, Some(Warning::JoinedRows { rows: 2, columns: 2 }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// One line holds exactly the symbols of a word, but in the shape of a list of shorter words.
    JoinedRows {
        /// The number of rows.
        rows: usize,
        /// The length of each.
        columns: usize,
    },
    /// The field's generator is called `z`, so SageMath's name for it also reads as a power.
    GeneratorNotPower {
        /// The degree of the field, which is the number in that name.
        degree: u64,
    },
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::JoinedRows { rows, columns } => write!(
                f,
                "these {rows} rows of {columns} symbols are read as one word; \
                 for one word remove their brackets, and for {rows} words give each its own line"
            ),
            Self::GeneratorNotPower { degree } => write!(
                f,
                "`z{degree}` is read as SageMath's name for the generator; \
                 write `z` for the generator, or `z^{degree}` for its power"
            ),
        }
    }
}
