//! The public encoder. It checks what it is given, and puts the positions in the code's order.

use super::definition::Definition;
use super::encode::EncoderKind;
use super::encode::planner::{self, AnyPrepared, Prepared};
use super::error::{Error, Result};
use super::symbols::{Stored, Symbols};
use super::width::in_width;
use std::sync::Arc;

/// An encoder and unencoder for one code, with its tables. It can be shared between threads.
///
/// ```
/// use fftower::codes::{Code, CodeOptions, EncoderKind, Error, Symbols};
/// # use fftower::algebra::Gf;
/// # use fftower::towers::{Curve, Divisor};
/// # let line = Curve::rational(Gf::new(11)?, "x");
/// # let divisor = Divisor::from(line.infinity()?).times(2)?;
/// // A Reed–Solomon code of length 11 and dimension 3.
/// let code = Code::evaluation(&divisor, CodeOptions::default())?;
/// let encoder = code.encoder(EncoderKind::Auto)?;
///
/// let x_squared = Symbols::new(code.field(), [0, 0, 1])?;
/// let word = encoder.encode(&x_squared)?;
/// assert_eq!(word.to_string(), "0 1 4 9 5 3 3 5 9 4 1");
/// assert_eq!(encoder.unencode(&word)?, x_squared);
///
/// let damaged = Symbols::new(code.field(), [7, 1, 4, 9, 5, 3, 3, 5, 9, 4, 1])?;
/// assert_eq!(encoder.unencode(&damaged), Err(Error::NotInCode));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Encoder {
    code: Arc<Definition>,
    kind: EncoderKind,
    prepared: Arc<AnyPrepared>,
}

impl Encoder {
    pub(super) fn new(code: &Arc<Definition>, wanted: EncoderKind) -> Result<Self> {
        if code.dimension() == 0 {
            return Err(Error::NoMessages);
        }

        let kind = planner::resolve(code, wanted)?;
        let prepared = Arc::new(planner::build(code, kind)?);
        Ok(Self {
            code: code.clone(),
            kind,
            prepared,
        })
    }

    /// The method in use.
    pub fn kind(&self) -> EncoderKind {
        self.kind
    }

    /// The codeword of a message.
    pub fn encode(&self, message: &Symbols) -> Result<Symbols> {
        in_width!(&*self.prepared, |prepared| self
            .encode_with(prepared, message))
    }

    /// The message of a codeword. Any other word gives [`Error::NotInCode`].
    pub fn unencode(&self, word: &Symbols) -> Result<Symbols> {
        in_width!(&*self.prepared, |prepared| self
            .unencode_with(prepared, word))
    }

    fn encode_with<W: Stored>(&self, prepared: &Prepared<W>, message: &Symbols) -> Result<Symbols> {
        let Prepared { field, engine } = prepared;
        let sorted = engine.encode(message.elements(field, self.code.dimension())?);
        Ok(Symbols::from_elements(
            field,
            self.code.order().arrange(sorted),
        ))
    }

    fn unencode_with<W: Stored>(&self, prepared: &Prepared<W>, word: &Symbols) -> Result<Symbols> {
        let Prepared { field, engine } = prepared;
        let sorted = self
            .code
            .order()
            .sort(word.elements(field, self.code.length())?);

        // An engine may read only a part of the word, so its answer is encoded again.
        let message = engine.unencode(&sorted)?;
        if engine.encode(&message) != *sorted {
            return Err(Error::NotInCode);
        }
        Ok(Symbols::from_elements(field, message))
    }
}
