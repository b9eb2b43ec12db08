//! Many words of one length, in one block of memory.

use super::error::{Error, Result};
use super::symbols::{Stored, Symbols};
use fftower_algebra::{Elem, Gf};

/// Messages or words of one length, which an [`Encoder`](super::Encoder) takes through its kernels
/// together.
///
/// ```
/// use fftower::codes::{Batch, Code, CodeOptions, EncoderKind, Symbols};
/// # use fftower::algebra::Gf;
/// # use fftower::towers::{Curve, Divisor};
/// # let line = Curve::rational(Gf::new(5)?, "x");
/// # let divisor = Divisor::from(line.infinity()?);
/// // A Reed–Solomon code of length 5 and dimension 2.
/// let code = Code::evaluation(&divisor, CodeOptions::default())?;
/// let encoder = code.encoder(EncoderKind::Auto)?;
///
/// let messages = Batch::from_symbols(Symbols::new(code.field(), [1, 0, 0, 1, 2, 2])?, 2)?;
/// let words = encoder.encode_batch(&messages)?;
///
/// let lines: Vec<String> = words.iter().map(|word| word.to_string()).collect();
/// assert_eq!(lines, ["1 1 1 1 1", "0 1 2 3 4", "2 4 1 3 0"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Batch {
    symbols: Symbols,
    word_length: usize,
}

impl Batch {
    /// A batch with no words yet.
    pub fn new(field: &Gf, word_length: usize) -> Self {
        Self {
            symbols: Symbols::zero(field, 0),
            word_length,
        }
    }

    /// The words that follow each other in `symbols`.
    pub fn from_symbols(symbols: Symbols, word_length: usize) -> Result<Self> {
        check_whole_words(symbols.len(), word_length)?;
        Ok(Self {
            symbols,
            word_length,
        })
    }

    /// Appends a word.
    pub fn push(&mut self, word: &Symbols) -> Result<()> {
        if word.len() != self.word_length {
            return Err(Error::Length {
                expected: self.word_length,
                found: word.len(),
            });
        }
        self.symbols.append(word)
    }

    /// The number of words.
    pub fn len(&self) -> usize {
        self.symbols.len() / self.word_length.max(1)
    }

    /// Whether there is no word.
    pub fn is_empty(&self) -> bool {
        self.symbols.is_empty()
    }

    /// The number of symbols in each word.
    pub fn word_length(&self) -> usize {
        self.word_length
    }

    /// A copy of each word in turn.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Symbols> {
        let length = self.word_length;
        (0..self.len()).map(move |i| self.symbols.part(i * length..(i + 1) * length))
    }

    /// All the symbols, word after word.
    pub fn symbols(&self) -> &Symbols {
        &self.symbols
    }

    /// The elements, if the words have `expected` elements of this field.
    pub(super) fn elements<W: Stored>(&self, field: &Gf<W>, expected: usize) -> Result<&[Elem<W>]> {
        if self.word_length != expected {
            return Err(Error::Length {
                expected,
                found: self.word_length,
            });
        }
        self.symbols.elements(field, self.symbols.len())
    }

    /// The memory of the batch, to be filled with words of this length and field.
    pub(super) fn buffer<W: Stored>(&mut self, field: &Gf<W>, length: usize) -> &mut Vec<Elem<W>> {
        self.word_length = length;
        self.symbols.buffer(field)
    }
}

/// Fails unless so many symbols make whole words.
pub(super) fn check_whole_words(symbols: usize, word_length: usize) -> Result<()> {
    if symbols.is_multiple_of(word_length) {
        return Ok(());
    }
    Err(Error::Length {
        expected: word_length,
        found: symbols.checked_rem(word_length).unwrap_or(symbols),
    })
}
