//! Answers a stream of words, in the order of the input.
//!
//! The words that have arrived make a *round*. It is cut into *shares*, which the threads parse,
//! answer as one batch, and format.

use super::{write_candidates, write_line};
use crate::cli::arguments::{File, Global};
use crate::cli::failure::{Failure, Result, bad};
use crate::cli::{load, output, progress};
use crate::codes::{Candidate, Code, EncoderKind, EncoderOptions, Symbols};
use crate::words::{Entry, Reader, Warning, Word};
use rayon::prelude::*;
use std::io::{self, Write};
use std::path::Path;

/// A round holds about this many symbols, or one word for each thread.
const ROUND_SYMBOLS: usize = 1 << 20;

/// However short the words are, a round holds no more of them than this.
const ROUND_WORDS: usize = 1 << 12;

/// A share holds up to this many symbols, which stay in the cache from their parsing on.
const SHARE_SYMBOLS: usize = 1 << 14;

/// Where the words allow it, each thread gets at least this many shares, to even out their times.
const SHARES_PER_THREAD: usize = 4;

/// What a command makes of one word.
pub(super) enum Answer {
    /// Another word, if there is one.
    Word(Option<Symbols>),
    /// The messages that a decoder found, the closest first.
    Candidates(Vec<Candidate>),
}

impl Answer {
    fn is_yes(&self) -> bool {
        match self {
            Self::Word(word) => word.is_some(),
            Self::Candidates(candidates) => !candidates.is_empty(),
        }
    }

    fn write(&self, out: &mut dyn Write, global: &Global) -> io::Result<()> {
        match self {
            Self::Word(word) => write_line(out, word.as_ref(), global),
            Self::Candidates(candidates) => write_candidates(out, candidates, global),
        }
    }
}

/// Gives one answer for each word.
type Work<'a> = dyn Fn(&[Word]) -> Result<Vec<Answer>> + Sync + 'a;

/// The same, given also how many words came before these.
type NumberedWork<'a> = dyn Fn(usize, &[Word]) -> Result<Vec<Answer>> + Sync + 'a;

/// Whether a command takes words with a `?`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Erasures {
    Taken,
    Refused,
}

/// Where the words come from, and what they are.
pub(super) struct Input<'a> {
    path: &'a Path,
    code: &'a Code,
    word_length: usize,
    /// The size of the input, if it is a file.
    size: Option<u64>,
}

impl<'a> Input<'a> {
    /// The file at `path`, or standard input, with words of this length.
    pub(super) fn new(path: Option<&'a Path>, code: &'a Code, word_length: usize) -> Self {
        let path = path.unwrap_or(Path::new("-"));
        let metadata = std::fs::metadata(path).ok();
        Self {
            path,
            code,
            word_length,
            size: metadata.filter(|m| m.is_file()).map(|m| m.len()),
        }
    }

    /// The options for an encoder, with about as many words as a file has room for.
    pub(super) fn options_for(&self, kind: EncoderKind) -> EncoderOptions {
        let options = EncoderOptions::new(kind);
        let Some(size) = self.size else {
            return options;
        };

        let digits = u64::from((self.code.field().order() - 1).ilog10()) + 1;
        options.with_words(size.div_ceil((digits + 1) * self.word_length.max(1) as u64))
    }
}

/// The answers to a share, up to its first error.
#[derive(Default)]
struct Replies {
    answers: Vec<Answer>,
    /// The line of each word.
    lines: Vec<usize>,
    /// The answers as text, if the thread that found them has also formatted them.
    text: Option<Vec<u8>>,
    /// The first warning, with its line.
    warning: Option<(usize, Warning)>,
    error: Option<Failure>,
}

/// What has been answered so far.
#[derive(Default)]
struct Count {
    words: usize,
    refused: usize,
    first_refused_line: Option<usize>,
    has_warned: bool,
}

pub(super) struct Stream<'a> {
    global: &'a Global,
    reader: Reader<'static>,
    input: Input<'a>,
    erasures: Erasures,
}

impl<'a> Stream<'a> {
    pub(super) fn open(
        file: &File,
        input: Input<'a>,
        erasures: Erasures,
        global: &'a Global,
    ) -> Result<Self> {
        if input.path == Path::new("-") && file.path == input.path {
            return bad(
                "the tower file and the words cannot both come from standard input; use -i",
            );
        }

        let source = load::open(input.path)?;
        Ok(Self {
            global,
            reader: Reader::new(source, input.code.field(), input.word_length)?,
            input,
            erasures,
        })
    }

    /// Answers every word, even after one whose answer is no. `verdict` says what no means.
    pub(super) fn run(self, verdict: &str, work: &Work<'_>) -> Result<()> {
        self.run_numbered(verdict, &|_, words| work(words))
    }

    /// [`Self::run`] for work that needs the numbers of the words.
    pub(super) fn run_numbered(mut self, verdict: &str, work: &NumberedWork<'_>) -> Result<()> {
        let mut count = Count::default();
        output::write(self.global, |out| self.answer_all(out, work, &mut count))?;

        let Some(line) = count.first_refused_line else {
            return Ok(());
        };
        let Count { words, refused, .. } = count;
        Err(Failure::No(format!(
            "{verdict}: {refused} of {words} words, the first on line {line}"
        )))
    }

    fn answer_all(
        &mut self,
        out: &mut dyn Write,
        work: &NumberedWork<'_>,
        count: &mut Count,
    ) -> Result<()> {
        let length = self.input.code.length();
        let answerer = Answerer {
            work,
            erasures: self.erasures,
            global: self.global,
        };

        loop {
            let entries = self.reader.batch(round_size(length))?;
            if entries.is_empty() {
                return Ok(());
            }

            for replies in answerer.answer_round(count.words, entries, length) {
                replies.write(out, self.global)?;
                count.add(&replies);
                if let Some(error) = replies.error {
                    return Err(error);
                }
            }

            out.flush()?;
            if let Some(size) = self.input.size {
                progress::report("words", self.reader.bytes_read(), size);
            }
        }
    }
}

fn round_size(length: usize) -> usize {
    // A very long word is shared between the threads by itself.
    if length > ROUND_SYMBOLS {
        return 1;
    }
    let words = ROUND_WORDS.min(ROUND_SYMBOLS / length);
    words.max(rayon::current_num_threads())
}

/// What the threads share.
struct Answerer<'a> {
    work: &'a NumberedWork<'a>,
    erasures: Erasures,
    global: &'a Global,
}

impl Answerer<'_> {
    fn answer_round(&self, first: usize, entries: Vec<Entry>, length: usize) -> Vec<Replies> {
        // A lone word may be very long, so its answer is written as it is formatted.
        if entries.len() == 1 {
            return vec![self.answer(first, entries)];
        }

        let shares = SHARES_PER_THREAD * rayon::current_num_threads();
        let share_size = (SHARE_SYMBOLS / length).clamp(1, entries.len().div_ceil(shares));
        let answer_and_format = |(i, share)| {
            self.answer(first + i * share_size, share)
                .formatted(self.global)
        };
        let shares = entries.into_par_iter().chunks(share_size);
        shares.enumerate().map(answer_and_format).collect()
    }

    fn answer(&self, first: usize, entries: Vec<Entry>) -> Replies {
        let mut replies = Replies::default();

        let mut words = Vec::with_capacity(entries.len());
        for entry in entries {
            let line = entry.line();
            match self.parse(entry) {
                Ok(word) => {
                    replies.lines.push(line);
                    replies.warning = replies.warning.or(word.warning.map(|found| (line, found)));
                    words.push(word);
                }
                Err(error) => {
                    replies.error = Some(error);
                    break;
                }
            }
        }

        if let Some(&first_line) = replies.lines.first() {
            match (self.work)(first, &words) {
                Ok(answers) => replies.answers = answers,
                Err(error) => replies.error = Some(on_line(first_line, error)),
            }
        }
        replies
    }

    /// This takes the entry, since its text is several times as large as the word.
    fn parse(&self, entry: Entry) -> Result<Word> {
        let word = entry.parse()?;
        match word.erasures.first() {
            Some(position) if self.erasures == Erasures::Refused => {
                let message = format!("position {position}: only `decode` takes erasures");
                Err(on_line(entry.line(), Failure::Bad(message)))
            }
            Some(_) | None => Ok(word),
        }
    }
}

fn on_line(line: usize, failure: Failure) -> Failure {
    match failure {
        Failure::Bad(message) => Failure::Bad(format!("line {line}, {message}")),
        Failure::No(_) | Failure::ClosedPipe => failure,
    }
}

impl Replies {
    fn formatted(mut self, global: &Global) -> Self {
        let mut text = Vec::new();
        self.write(&mut text, global)
            .expect("memory takes any text");
        self.text = Some(text);
        self
    }

    fn write(&self, out: &mut dyn Write, global: &Global) -> io::Result<()> {
        if let Some(text) = &self.text {
            return out.write_all(text);
        }
        for answer in &self.answers {
            answer.write(out, global)?;
        }
        Ok(())
    }
}

impl Count {
    fn add(&mut self, replies: &Replies) {
        for (answer, &line) in replies.answers.iter().zip(&replies.lines) {
            self.words += 1;
            if !answer.is_yes() {
                self.refused += 1;
                self.first_refused_line.get_or_insert(line);
            }
        }

        // The words of a file tend to have one form, so one warning is enough.
        if let Some((line, warning)) = replies.warning
            && !self.has_warned
        {
            output::note(&format!("warning: line {line}: {warning}"));
            self.has_warned = true;
        }
    }
}
