//! The public decoder. It checks what it is given, puts the positions in the code's order, and
//! trusts no method: every message that it returns has been re-encoded, and its distance counted.

use super::batch::{Batch, check_whole_words};
use super::code::{Code, Kind};
use super::decode::planner::{DecoderOptions, DecoderPlan};
use super::decode::{DecoderKind, distance};
use super::encoder::Encoder;
use super::error::{Error, Result};
use super::route::Algebraic;
use super::soft::{OrderedStatistics, Reliabilities};
use super::symbols::Symbols;
use super::width::with_field;
use fftower_algebra::Word;

/// A message that a decoder has found.
///
/// ```
/// use fftower::codes::{Code, CodeOptions, DecoderOptions, Symbols};
/// # use fftower::algebra::Gf;
/// # use fftower::towers::{Curve, Divisor};
/// # let line = Curve::rational(Gf::new(11)?, "x");
/// # let divisor = Divisor::from(line.infinity()?).times(2)?;
/// // A Reed–Solomon code of length 11 and dimension 3.
/// let code = Code::evaluation(&divisor, CodeOptions::default())?;
/// let word = Symbols::new(code.field(), [1, 1, 1, 7, 1, 1, 1, 1, 0, 1, 1])?;
/// let candidate = &code.decoder(&DecoderOptions::default())?.decode(&word, &[])?[0];
///
/// assert_eq!(candidate.message.to_string(), "1 0 0");
/// assert_eq!(candidate.distance, 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Candidate {
    /// The message.
    pub message: Symbols,
    /// The number of positions, erasures aside, in which its codeword differs from the word.
    pub distance: usize,
}

impl Candidate {
    fn without_errors(message: Symbols) -> Self {
        Self {
            message,
            distance: 0,
        }
    }
}

/// What was found for the words in a slice, as [`Decoder::decode_slice`]
/// gives it. A word costs no allocation of its own.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Findings<V> {
    /// The closest message of each word, one after the other. It is 0 where none was found.
    pub messages: Vec<V>,
    /// The distance of each, if one was found.
    pub distances: Vec<Option<usize>>,
    /// The other candidates in order, each with the index of its word.
    pub further: Vec<(usize, Candidate)>,
}

/// A decoder for one code, with its tables. It can be shared between threads.
///
/// ```
/// use fftower::codes::{Code, CodeOptions, DecoderOptions, Symbols};
/// # use fftower::algebra::Gf;
/// # use fftower::towers::{Curve, Divisor};
/// # let line = Curve::rational(Gf::new(11)?, "x");
/// # let divisor = Divisor::from(line.infinity()?).times(2)?;
/// // A Reed–Solomon code of length 11 and dimension 3.
/// let code = Code::evaluation(&divisor, CodeOptions::default())?;
/// let decoder = code.decoder(&DecoderOptions::default())?;
///
/// // The values of x, with four symbols lost and two wrong.
/// let word = Symbols::new(code.field(), [0, 0, 0, 0, 4, 5, 1, 7, 8, 2, 10])?;
/// let candidates = decoder.decode(&word, &[0, 1, 2, 3])?;
/// assert_eq!(candidates[0].message.to_string(), "0 1 0");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Decoder {
    code: Code,
    plan: DecoderPlan,
    encoder: Encoder,
    method: Method,
}

enum Method {
    Algebraic(Algebraic),
    Soft(OrderedStatistics),
}

impl Code {
    /// Prepares a decoder.
    pub fn decoder(&self, options: &DecoderOptions) -> Result<Decoder> {
        let encoder = self.encoder_with(&options.encoder)?;
        let plan = self.decoder_plan(options)?;
        let method = if plan.kind == DecoderKind::OrderedStatistics {
            Method::Soft(OrderedStatistics::new(
                self,
                plan.order,
                options.encoder.kind,
            )?)
        } else {
            Method::Algebraic(Algebraic::new(self, &plan, options)?)
        };
        Ok(Decoder {
            code: self.clone(),
            plan,
            encoder,
            method,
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
        if erasures.is_empty() && self.finds_only_the_codeword() {
            match self.encoder.unencode(word) {
                Ok(message) => return Ok(vec![Candidate::without_errors(message)]),
                Err(Error::NotInCode) => {}
                Err(error) => return Err(error),
            }
        }
        self.correct(word, erasures)
    }

    /// The message of the codeword that `osd` finds cheapest to reach from the word. Its distance
    /// leaves out the positions of reliability 0. [`Reliabilities`] has an example.
    pub fn decode_soft(&self, word: &Symbols, reliabilities: &Reliabilities) -> Result<Candidate> {
        let Method::Soft(osd) = &self.method else {
            return Err(Error::inapplicable(
                self.plan.kind,
                "only `osd` takes reliabilities",
            ));
        };
        if !reliabilities.fit(&self.code) {
            let message = "the reliabilities are those of another code";
            return Err(Error::Parameter(message.to_owned()));
        }

        let found = osd.decode(word, reliabilities)?;
        self.candidate(&found, word, &reliabilities.erased())?
            .ok_or(Error::NotInCode)
    }

    /// [`Self::decode`] for each word of a batch, with the same erasures in all. The words are
    /// checked together, so a batch in which few have errors costs about as much as unencoding it.
    pub fn decode_batch(&self, words: &Batch, erasures: &[usize]) -> Result<Vec<Vec<Candidate>>> {
        let messages = if erasures.is_empty() && self.finds_only_the_codeword() {
            self.encoder.unencode_batch(words)?
        } else {
            vec![None; words.len()]
        };

        let mut lists = Vec::with_capacity(words.len());
        for (word, message) in words.iter().zip(messages) {
            lists.push(match message {
                Some(message) => vec![Candidate::without_errors(message)],
                None => self.correct(&word, erasures)?,
            });
        }
        Ok(lists)
    }

    /// [`Self::decode_batch`] for words that follow each other in a slice of `u8`, `u16` or `u64`.
    pub fn decode_slice<V: Word>(&self, words: &[V], erasures: &[usize]) -> Result<Findings<V>> {
        let length = self.code.length();
        let dimension = self.code.dimension();
        check_whole_words(words.len(), length)?;

        let mut findings = if erasures.is_empty() && self.finds_only_the_codeword() {
            self.encoder.unencode_slice(words)?
        } else {
            Findings {
                messages: vec![V::default(); words.len() / length * dimension],
                distances: vec![None; words.len() / length],
                further: Vec::new(),
            }
        };

        for (index, word) in words.chunks(length).enumerate() {
            if findings.distances[index].is_some() {
                continue;
            }
            let word = Symbols::from_slice(self.code.field(), word)?;
            let mut candidates = self.correct(&word, erasures)?.into_iter();

            if let Some(Candidate { message, distance }) = candidates.next() {
                findings.messages[index * dimension..][..dimension]
                    .copy_from_slice(&message.into_vec()?);
                findings.distances[index] = Some(distance);
            }
            findings
                .further
                .extend(candidates.map(|other| (index, other)));
        }
        Ok(findings)
    }

    /// Whether the method would find a codeword itself and nothing else, so that it need not run.
    /// That holds for each of them, unless its parameters reach not even 0 errors. Those of a
    /// derived code may do so only because its parent has lost positions, and its own codewords are
    /// still known.
    fn finds_only_the_codeword(&self) -> bool {
        let is_derived = matches!(self.code.kind(), Kind::Linear(_));
        is_derived || (self.plan.radius >= 0 && self.code.designed_distance() > 0)
    }

    fn correct(&self, word: &Symbols, erasures: &[usize]) -> Result<Vec<Candidate>> {
        let erased = self.erased_positions(erasures)?;

        let near = match &self.method {
            Method::Algebraic(method) => method.candidates(word, &erased)?,
            Method::Soft(osd) => {
                vec![osd.decode(word, &Reliabilities::of_hard_decisions(&erased))?]
            }
        };

        let mut candidates = Vec::new();
        for found in near {
            candidates.extend(self.candidate(&found, word, &erased)?);
        }

        candidates.sort_by(|a, b| {
            let by_distance = a.distance.cmp(&b.distance);
            by_distance.then_with(|| a.message.iter().cmp(b.message.iter()))
        });
        candidates.dedup();
        Ok(candidates)
    }

    /// For each position, whether it is listed.
    fn erased_positions(&self, erasures: &[usize]) -> Result<Vec<bool>> {
        let mut erased = vec![false; self.code.length()];
        for &position in erasures {
            if position >= erased.len() {
                let message = format!("the erasure at {position} is beyond the word");
                return Err(Error::Parameter(message));
            }
            erased[position] = true;
        }
        Ok(erased)
    }

    /// The message of what a method has found near a word, if that is a codeword.
    fn candidate(
        &self,
        found: &Symbols,
        word: &Symbols,
        erased: &[bool],
    ) -> Result<Option<Candidate>> {
        let length = self.code.length();
        let distance = with_field!(self.code.field(), |k| distance(
            found.elements(&k, length)?,
            word.elements(&k, length)?,
            erased
        ));

        match self.encoder.unencode(found) {
            Ok(message) => Ok(Some(Candidate { message, distance })),
            // A subcode is decoded in the code around it, which has other words too.
            Err(Error::NotInCode) => Ok(None),
            Err(error) => Err(error),
        }
    }
}
