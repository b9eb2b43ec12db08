//! Decoders. All but `wiedemann` see a code through its weighted modules alone, so they work on
//! every curve. Every message that they return has been re-encoded, and its distance counted.

mod guruswami_sudan;
mod plan;
mod power;
mod radius;
mod roots;
mod series;
mod setting;
mod voting;
mod wiedemann;

pub use plan::{DecoderKind, DecoderOptions, DecoderPlan};

use super::code::Family;
use super::symbols::{ByWidth, Stored, for_width, in_width};
use super::{Code, Encoder, EncoderKind, Error, Result, Symbols};
use fftower_algebra::{Elem, Gf, Word};
use setting::Setting;
use wiedemann::Wiedemann;

/// A message that a decoder has found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Candidate {
    /// The message.
    pub message: Symbols,
    /// The number of positions, erasures aside, in which its codeword differs from the word.
    pub distance: usize,
}

/// One method, for one word type.
trait Engine<W: Word>: Send + Sync {
    /// Words near `word` that may be codewords.
    fn candidates(&self, word: &[Elem<W>], erased: &[bool]) -> Result<Vec<Vec<Elem<W>>>>;
}

type Prepared<W> = (Gf<W>, Box<dyn Engine<W>>);

/// A decoder for one code, with its tables. It can be shared between threads.
pub struct Decoder {
    code: Code,
    plan: DecoderPlan,
    encoder: Encoder,
    engine: ByWidth<Prepared<u8>, Prepared<u16>, Prepared<u64>>,
}

impl Code {
    /// Prepares a decoder.
    pub fn decoder(&self, options: &DecoderOptions) -> Result<Decoder> {
        let (encoder, plan) = (
            self.encoder(EncoderKind::Auto)?,
            self.decoder_plan(options)?,
        );
        let engine = for_width!(self.field(), |k| {
            let engine: Box<dyn Engine<_>> = match (plan.kind, self.family()) {
                (DecoderKind::Wiedemann, Family::Shifted(shifted)) => {
                    Box::new(Wiedemann::new(&k, self, shifted, plan.list_size)?)
                }
                _ => Box::new(Setting::new(&k, self, &plan, options.solver)?),
            };
            (k, engine)
        });
        Ok(Decoder {
            code: self.clone(),
            plan,
            encoder,
            engine,
        })
    }
}

impl Decoder {
    /// The code.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// The method and its parameters.
    pub fn plan(&self) -> &DecoderPlan {
        &self.plan
    }

    /// The encoder that checks the candidates.
    pub fn encoder(&self) -> &Encoder {
        &self.encoder
    }

    /// The messages found, closest first and then in the order of their symbols. The symbols at
    /// the positions in `erasures` are ignored.
    pub fn decode(&self, word: &Symbols, erasures: &[usize]) -> Result<Vec<Candidate>> {
        let mut erased = vec![false; self.code.length()];
        for &position in erasures {
            *erased.get_mut(position).ok_or_else(|| {
                Error::Parameter(format!("the erasure at {position} is beyond the word"))
            })? = true;
        }
        let mut candidates = in_width!(&self.engine, |prepared| self
            .checked(prepared, word, &erased))?;
        candidates.sort_by(|a, b| {
            a.distance
                .cmp(&b.distance)
                .then_with(|| a.message.iter().cmp(b.message.iter()))
        });
        candidates.dedup();
        Ok(candidates)
    }

    fn checked<W: Stored>(
        &self,
        (k, engine): &Prepared<W>,
        word: &Symbols,
        erased: &[bool],
    ) -> Result<Vec<Candidate>> {
        let order = self.code.order();
        let word = order.sort(word.elements(k, self.code.length())?);
        let erased = order.sort(erased);

        let mut candidates = Vec::new();
        for codeword in engine.candidates(&word, &erased)? {
            let distance = distance(&codeword, &word, &erased);
            let codeword = order.arrange(codeword);
            match self.encoder.unencode(&Symbols::from_elements(k, codeword)) {
                Ok(message) => candidates.push(Candidate { message, distance }),
                // A subcode is decoded in the code around it.
                Err(Error::NotInCode) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(candidates)
    }
}

fn distance<W: Word>(a: &[Elem<W>], b: &[Elem<W>], erased: &[bool]) -> usize {
    itertools::izip!(a, b, erased)
        .filter(|(a, b, erased)| a != b && !**erased)
        .count()
}
