//! The public encoder. It checks what it is given, and puts the positions in the code's order.

use super::batch::{Batch, check_whole_words};
use super::code::{Code, Kind};
use super::decoder::Findings;
use super::encode::EncoderKind;
use super::encode::planner::{self, AnyPrepared, EncoderOptions, Prepared};
use super::error::{Error, Result};
use super::symbols::{Stored, Symbols, elements_of, symbols_of};
use super::width::in_width;
use fftower_algebra::{Elem, Word};
use std::mem;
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
    code: Code,
    kind: EncoderKind,
    prepared: Arc<AnyPrepared>,
}

impl Encoder {
    pub(super) fn new(code: &Code, options: &EncoderOptions) -> Result<Self> {
        if code.dimension() == 0 {
            return Err(Error::NoMessages);
        }

        let (kind, prepared) = match code.kind() {
            Kind::Geometric(code) => {
                let kind = planner::resolve(code, options)?;
                (kind, planner::build(code, kind)?)
            }
            Kind::Linear(code) => {
                let information = code.information_set();
                let prepared = planner::build_for_rows(&code.generator, information, options.kind)?;
                (EncoderKind::Matrix, prepared)
            }
        };
        Ok(Self {
            code: code.clone(),
            kind,
            prepared: Arc::new(prepared),
        })
    }

    /// The method in use.
    pub fn kind(&self) -> EncoderKind {
        self.kind
    }

    /// The codeword of a message.
    pub fn encode(&self, message: &Symbols) -> Result<Symbols> {
        let mut word = Symbols::zero(self.code.field(), 0);
        self.encode_into(message, &mut word)?;
        Ok(word)
    }

    /// Replaces `word` by the codeword of a message. Using one vector for many long words saves
    /// the time that the system takes to hand out fresh memory.
    pub fn encode_into(&self, message: &Symbols, word: &mut Symbols) -> Result<()> {
        in_width!(&*self.prepared, |Prepared { field, engine }| {
            let message = message.elements(field, self.code.dimension())?;
            let word = word.buffer(field);

            engine.encode(message, word);
            *word = self.code.order().arrange(mem::take(word));
        });
        Ok(())
    }

    /// The codewords of many messages. Short ones are several times as fast this way.
    pub fn encode_batch(&self, messages: &Batch) -> Result<Batch> {
        let mut words = Batch::new(self.code.field(), self.code.length());
        self.encode_batch_into(messages, &mut words)?;
        Ok(words)
    }

    /// The same into the memory of an earlier batch, which it replaces.
    pub fn encode_batch_into(&self, messages: &Batch, words: &mut Batch) -> Result<()> {
        in_width!(&*self.prepared, |prepared| {
            let field = &prepared.field;
            let messages = messages.elements(field, self.code.dimension())?;
            let words = words.buffer(field, self.code.length());

            self.encode_all(prepared, messages, words);
            *words = self.code.order().arrange(mem::take(words));
        });
        Ok(())
    }

    /// [`Self::encode_batch`] for messages that follow each other in a slice of `u8`, `u16` or
    /// `u64`. Where the field stores its elements just so, neither they nor the codewords are
    /// copied.
    pub fn encode_slice<V: Word>(&self, messages: &[V]) -> Result<Vec<V>> {
        check_whole_words(messages.len(), self.code.dimension())?;

        in_width!(&*self.prepared, |prepared| {
            let field = &prepared.field;
            let messages = elements_of(field, messages)?;
            let mut words = Vec::new();
            self.encode_all(prepared, &messages, &mut words);
            symbols_of(field, self.code.order().arrange(words))
        })
    }

    /// The message of a codeword. Any other word gives [`Error::NotInCode`].
    pub fn unencode(&self, word: &Symbols) -> Result<Symbols> {
        in_width!(&*self.prepared, |prepared| self
            .unencode_with(prepared, word))
    }

    /// The message of each word of a batch, or `None` where it is no codeword.
    pub fn unencode_batch(&self, words: &Batch) -> Result<Vec<Option<Symbols>>> {
        in_width!(&*self.prepared, |prepared| self
            .unencode_batch_with(prepared, words))
    }

    /// [`Self::unencode_batch`] for words that follow each other in a slice of `u8`, `u16` or
    /// `u64`. A codeword has the distance 0, and any other word has none.
    pub fn unencode_slice<V: Word>(&self, words: &[V]) -> Result<Findings<V>> {
        check_whole_words(words.len(), self.code.length())?;

        in_width!(&*self.prepared, |prepared| {
            let words = elements_of(&prepared.field, words)?;
            let mut found = self.unencode_all(prepared, &words)?;

            let messages = found.messages.chunks_mut(self.code.dimension());
            for (message, _) in messages.zip(&found.are_codewords).filter(|(_, is)| !**is) {
                message.fill(Elem::default());
            }
            Ok(Findings {
                messages: symbols_of(&prepared.field, found.messages)?,
                distances: found
                    .are_codewords
                    .iter()
                    .map(|is| is.then_some(0))
                    .collect(),
                further: Vec::new(),
            })
        })
    }

    fn unencode_with<W: Stored>(&self, prepared: &Prepared<W>, word: &Symbols) -> Result<Symbols> {
        let field = &prepared.field;
        let found = self.unencode_all(prepared, word.elements(field, self.code.length())?)?;
        if !found.are_codewords[0] {
            return Err(Error::NotInCode);
        }
        Ok(Symbols::from_elements(field, found.messages))
    }

    fn unencode_batch_with<W: Stored>(
        &self,
        prepared: &Prepared<W>,
        words: &Batch,
    ) -> Result<Vec<Option<Symbols>>> {
        let field = &prepared.field;
        let found = self.unencode_all(prepared, words.elements(field, self.code.length())?)?;

        let messages = found.messages.chunks(self.code.dimension());
        let answers = messages
            .zip(found.are_codewords)
            .map(|(message, is_codeword)| {
                is_codeword.then(|| Symbols::from_elements(field, message.to_vec()))
            });
        Ok(answers.collect())
    }

    /// Replaces `words` by the codewords, with their places sorted. A lone message is no batch.
    fn encode_all<W: Stored>(
        &self,
        prepared: &Prepared<W>,
        messages: &[Elem<W>],
        words: &mut Vec<Elem<W>>,
    ) {
        let dimension = self.code.dimension();
        if messages.len() == dimension {
            prepared.engine.encode(messages, words);
        } else {
            prepared.engine.encode_batch(messages, dimension, words);
        }
    }

    /// An engine may read only a part of a word, so its answers are encoded again.
    fn unencode_all<W: Stored>(
        &self,
        prepared: &Prepared<W>,
        words: &[Elem<W>],
    ) -> Result<Unencoded<W>> {
        let engine = &prepared.engine;
        let length = self.code.length();
        let sorted = self.code.order().sort(words);

        let messages = if words.len() == length {
            engine.unencode(&sorted)?
        } else {
            engine.unencode_batch(&sorted, length)?
        };
        let mut codewords = Vec::new();
        self.encode_all(prepared, &messages, &mut codewords);

        let pairs = sorted.chunks(length).zip(codewords.chunks(length));
        let are_codewords = pairs
            .map(|(word, own)| Elem::are_equal(word, own))
            .collect();
        Ok(Unencoded {
            messages,
            are_codewords,
        })
    }
}

/// What an engine makes of some words. Only the message of a codeword means anything.
struct Unencoded<W> {
    messages: Vec<Elem<W>>,
    are_codewords: Vec<bool>,
}
