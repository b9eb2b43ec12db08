//! Words as text: plain symbols, or vectors as GAP, Singular, SageMath and Magma print them.
//!
//! [`parse`] reads one word, a [`Reader`] reads a stream of them, and [`write()`] prints one.
//! `docs/words.md` lists the forms.
//!
//! ```
//! use fftower::algebra::Gf;
//! use fftower::words;
//!
//! let field = Gf::new(9)?;
//! let sage = words::parse("(0, 2, a + 2)", &field, 3)?;
//! let singular = words::parse("0,-1,(a-1)", &field, 3)?;
//! let gap = words::parse("[ 0*Z(3), Z(3), Z(3^2)^7 ]", &field, 3)?;
//!
//! assert_eq!(sage.symbols.to_string(), "0 2 5");
//! assert_eq!(singular, sage);
//! assert_eq!(gap, sage);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Input passes through these files in order:
//!
//! | File | Finds |
//! | --- | --- |
//! | `lines.rs` | the lines, in any encoding and without their comments |
//! | `brackets.rs` | what brackets hold together, and the rows of a list of words |
//! | `reader.rs`, `singular.rs` | GAP's headings, and words that Singular spreads over lines |
//! | `vector.rs` | the symbols of one word |
//! | `decimal.rs`, `element.rs`, `names.rs` | the value of one symbol |
//!
//! The first three steps only cut the text. The last two do most of the work, on each [`Entry`]
//! by itself, so they can run on many threads.

mod brackets;
mod cursor;
mod decimal;
mod element;
mod error;
mod lines;
mod names;
mod reader;
mod singular;
mod vector;

pub use error::{Error, ErrorKind, Result, Warning};
pub use reader::{Entry, Reader};

use crate::codes::Symbols;
use fftower_algebra::Gf;
use std::io::{self, Write};

/// A word that has been read.
///
/// ```
/// use fftower::{algebra::Gf, words};
///
/// let word = words::parse("3 ? 1", &Gf::new(5)?, 3)?;
/// assert_eq!(word.symbols.to_string(), "3 0 1");
/// assert_eq!(word.erasures, [1]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Word {
    /// The symbols, with 0 at each erasure.
    pub symbols: Symbols,
    /// The positions of the `?`, in rising order.
    pub erasures: Vec<usize>,
    /// A second reading that the text has, if any.
    pub warning: Option<Warning>,
}

impl From<Symbols> for Word {
    fn from(symbols: Symbols) -> Self {
        Self {
            symbols,
            erasures: Vec::new(),
            warning: None,
        }
    }
}

/// Reads a text that holds exactly one word of `length` symbols.
pub fn parse(text: &str, field: &Gf, length: usize) -> Result<Word> {
    let mut reader = Reader::new(text.as_bytes(), field, length)?;
    let Some(word) = reader.next().transpose()? else {
        return Err(ErrorKind::NoWord.into());
    };

    match reader.batch(1)?.first() {
        Some(second) => Err(ErrorKind::SecondWord.on_line(second.line())),
        None => Ok(word),
    }
}

/// How [`write()`] prints a word.
///
/// ```
/// use fftower::{algebra::Gf, codes::Symbols, words};
///
/// let word = Symbols::new(&Gf::new(16)?, [0, 15, 7])?;
/// let mut text = Vec::new();
/// words::write(&mut text, &word, words::Style::Json)?;
/// assert_eq!(text, b"[0,15,7]");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// Symbols with spaces between them.
    Plain,
    /// A JSON array of symbols.
    Json,
}

/// A long word is handed to the writer in parts of this many symbols.
const SYMBOLS_AT_A_TIME: usize = 1 << 7;

/// Prints the symbols of a word. No line end follows.
pub fn write(out: &mut dyn Write, word: &Symbols, style: Style) -> io::Result<()> {
    let (opening, separator, closing): (&[u8], u8, &[u8]) = match style {
        Style::Plain => (b"", b' ', b""),
        Style::Json => (b"[", b',', b"]"),
    };
    out.write_all(opening)?;

    let mut symbols = Vec::new();
    let mut text = Vec::new();
    for start in (0..word.len()).step_by(SYMBOLS_AT_A_TIME) {
        word.read(
            start..word.len().min(start + SYMBOLS_AT_A_TIME),
            &mut symbols,
        );
        decimal::write(&symbols, separator, &mut text);

        // Each symbol has come with a separator before it.
        out.write_all(&text[usize::from(start == 0)..])?;
    }
    out.write_all(closing)
}
