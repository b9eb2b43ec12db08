//! Encoders and unencoders. Every one that applies to a code gives the same codewords.

mod blocks;
mod grid;
mod kotter;
mod matrix;
mod orientation;
mod planner;
mod stage;
mod staircase;

pub(super) use blocks::Blocks;
pub use kotter::SystematicEncoder;
pub(super) use matrix::generator_matrix;
pub use planner::EncoderReport;
pub(super) use planner::{check_fft_basis, check_information, first_information};

use super::symbols::{ByWidth, Stored, for_width, in_width};
use super::{Code, Error, Result, Symbols};
use fftower_algebra::{Elem, Field, Gf, Word};
use std::sync::Arc;

/// A method of encoding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum EncoderKind {
    /// The fastest that applies.
    #[default]
    Auto,
    /// The generator matrix. It applies to every code.
    Matrix,
    /// Multipoint evaluation, one variable after another (Beelen, Rosenkilde and Solomatov).
    Bivariate,
    /// The FFT down a chain of Galois subfields (Li, Liu, Ma, Wan and Xing).
    Fft,
    /// Forward and backward interpolation, for a systematic basis (Zhao and Chen).
    Kotter,
    /// Products of small matrices, for a shifted code (Narayanan and Weidner).
    Blocks,
}

impl EncoderKind {
    /// Every method, `Auto` first.
    pub const ALL: &'static [Self] = &[
        Self::Auto,
        Self::Matrix,
        Self::Bivariate,
        Self::Fft,
        Self::Kotter,
        Self::Blocks,
    ];

    /// The method's name on the command line and in the tower language.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Matrix => "matrix",
            Self::Bivariate => "bivariate",
            Self::Fft => "fft",
            Self::Kotter => "kotter",
            Self::Blocks => "blocks",
        }
    }
}

impl std::str::FromStr for EncoderKind {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let found = Self::ALL.iter().find(|kind| kind.name() == name);
        found.copied().ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|kind| kind.name()).collect();
            Error::Parameter(format!(
                "there is no encoder `{name}`; the choices are {}",
                names.join(", ")
            ))
        })
    }
}

impl std::fmt::Display for EncoderKind {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name())
    }
}

/// One method, for one word type.
pub(super) trait Engine<W: Word>: Send + Sync {
    fn encode(&self, message: &[Elem<W>]) -> Vec<Elem<W>>;
    /// The message, if the word is a codeword; anything otherwise.
    fn invert(&self, word: &[Elem<W>]) -> Result<Vec<Elem<W>>>;
}

/// An engine for the values of functions, with the multipliers of a differential code.
struct Scaled<W: Word> {
    field: Gf<W>,
    inner: Box<dyn Engine<W>>,
    multipliers: Vec<Elem<W>>,
    inverses: Vec<Elem<W>>,
}

impl<W: Word> Scaled<W> {
    fn around(inner: Box<dyn Engine<W>>, code: &Code, field: &Gf<W>) -> Box<dyn Engine<W>> {
        let multipliers = Elem::cast_all(code.multipliers());
        let mut inverses = multipliers.clone();
        field.invert_slice(&mut inverses);
        if multipliers.is_empty() {
            inner
        } else {
            Box::new(Self {
                field: *field,
                inner,
                multipliers,
                inverses,
            })
        }
    }
}

impl<W: Word> Engine<W> for Scaled<W> {
    fn encode(&self, message: &[Elem<W>]) -> Vec<Elem<W>> {
        let mut word = self.inner.encode(message);
        self.field.mul_slice(&mut word, &self.multipliers);
        word
    }

    fn invert(&self, word: &[Elem<W>]) -> Result<Vec<Elem<W>>> {
        let mut values = word.to_vec();
        self.field.mul_slice(&mut values, &self.inverses);
        self.inner.invert(&values)
    }
}

type Prepared<W> = (Gf<W>, Arc<dyn Engine<W>>);

/// An encoder and unencoder for one code, with its tables. It can be shared between threads.
#[derive(Clone)]
pub struct Encoder {
    code: Code,
    kind: EncoderKind,
    engine: ByWidth<Prepared<u8>, Prepared<u16>, Prepared<u64>>,
}

impl Code {
    /// Prepares an encoder, if the method applies.
    pub fn encoder(&self, kind: EncoderKind) -> Result<Encoder> {
        if self.dimension() == 0 {
            return Err(Error::NoMessages);
        }
        let plan = planner::choose(self, kind)?;
        let engine = for_width!(self.field(), |k| (k, Arc::from(plan.build(self, &k)?)));
        Ok(Encoder {
            code: self.clone(),
            kind: plan.kind(),
            engine,
        })
    }
}

impl Encoder {
    /// The method in use.
    pub fn kind(&self) -> EncoderKind {
        self.kind
    }

    /// The codeword of a message.
    pub fn encode(&self, message: &Symbols) -> Result<Symbols> {
        in_width!(&self.engine, |(k, engine)| Ok(Symbols::from_elements(
            k,
            self.code
                .order()
                .arrange(engine.encode(message.elements(k, self.code.dimension())?))
        )))
    }

    /// The message of a codeword. Any other word gives [`Error::NotInCode`].
    pub fn unencode(&self, word: &Symbols) -> Result<Symbols> {
        fn checked<W: Stored>((k, engine): &Prepared<W>, word: &[Elem<W>]) -> Result<Symbols> {
            let message = engine.invert(word)?;
            if engine.encode(&message) == word {
                Ok(Symbols::from_elements(k, message))
            } else {
                Err(Error::NotInCode)
            }
        }
        in_width!(&self.engine, |prepared| checked(
            prepared,
            &self
                .code
                .order()
                .sort(word.elements(&prepared.0, self.code.length())?)
        ))
    }
}
