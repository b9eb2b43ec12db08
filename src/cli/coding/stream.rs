//! Answers a stream of words: in parallel within a batch, and in the order of the input.

use super::{write_candidates, write_line};
use crate::cli::arguments::{File, Global};
use crate::cli::failure::{Failure, Result, bad};
use crate::cli::{load, output, progress};
use fftower::codes::{Candidate, Code, Symbols};
use fftower::words::{Entry, Reader, Warning, Word};
use rayon::prelude::*;
use std::io::{self, Write};
use std::path::Path;

/// A batch holds about this many symbols, or one word for each thread.
const BATCH_SYMBOLS: usize = 1 << 20;

/// However short the words are, a batch holds no more of them than this.
const BATCH_WORDS: usize = 1 << 12;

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

type Work<'a> = dyn Fn(Word) -> Result<Answer> + Sync + 'a;

/// The answer to the word on one line of the input.
struct Reply {
    line: usize,
    warning: Option<Warning>,
    answer: Answer,
    /// The answer as text, if the thread that found it has also formatted it.
    text: Option<Vec<u8>>,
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
    batch_size: usize,
    /// The size of the input, if it is a file.
    input_size: Option<u64>,
}

impl<'a> Stream<'a> {
    /// Opens `input`, or standard input, for words of `length` symbols.
    pub(super) fn open(
        file: &File,
        input: Option<&Path>,
        code: &Code,
        length: usize,
        global: &'a Global,
    ) -> Result<Self> {
        let standard_input = Path::new("-");
        let input = input.unwrap_or(standard_input);
        if input == standard_input && file.path == standard_input {
            return bad(
                "the tower file and the words cannot both come from standard input; use -i",
            );
        }

        let metadata = std::fs::metadata(input).ok();
        Ok(Self {
            global,
            reader: Reader::new(load::open(input)?, code.field(), length)?,
            batch_size: batch_size(code),
            input_size: metadata.filter(|m| m.is_file()).map(|m| m.len()),
        })
    }

    /// Answers every word, even after one whose answer is no. `verdict` says what no means.
    pub(super) fn run(mut self, verdict: &str, work: &Work<'_>) -> Result<()> {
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
        work: &Work<'_>,
        count: &mut Count,
    ) -> Result<()> {
        loop {
            let entries = self.reader.batch(self.batch_size)?;
            if entries.is_empty() {
                return Ok(());
            }

            for reply in answer_batch(entries, work, self.global) {
                let reply = reply?;
                match &reply.text {
                    Some(text) => out.write_all(text)?,
                    None => reply.answer.write(out, self.global)?,
                }
                count.add(&reply);
            }

            out.flush()?;
            if let Some(size) = self.input_size {
                progress::report("words", self.reader.bytes_read(), size);
            }
        }
    }
}

fn batch_size(code: &Code) -> usize {
    // A very long word is shared between the threads by itself.
    if code.length() > BATCH_SYMBOLS {
        return 1;
    }
    let words = BATCH_WORDS.min(BATCH_SYMBOLS / code.length());
    words.max(rayon::current_num_threads())
}

fn answer_batch(entries: Vec<Entry>, work: &Work<'_>, global: &Global) -> Vec<Result<Reply>> {
    // A lone word may be very long, so its answer is written as it is formatted.
    if entries.len() == 1 {
        return entries.into_iter().map(|e| reply_to(e, work)).collect();
    }

    let formatted_reply = |entry| formatted(reply_to(entry, work)?, global);
    entries.into_par_iter().map(formatted_reply).collect()
}

fn reply_to(entry: Entry, work: &Work<'_>) -> Result<Reply> {
    let line = entry.line();
    let word = entry.parse()?;
    drop(entry); // The text is several times as large as the word.

    let warning = word.warning;
    match work(word) {
        Ok(answer) => Ok(Reply {
            line,
            warning,
            answer,
            text: None,
        }),
        Err(Failure::Bad(message)) => bad(format!("line {line}, {message}")),
        Err(failure) => Err(failure),
    }
}

fn formatted(mut reply: Reply, global: &Global) -> Result<Reply> {
    let mut text = Vec::new();
    reply.answer.write(&mut text, global)?;
    reply.text = Some(text);
    Ok(reply)
}

impl Count {
    fn add(&mut self, reply: &Reply) {
        self.words += 1;
        if !reply.answer.is_yes() {
            self.refused += 1;
            self.first_refused_line.get_or_insert(reply.line);
        }

        // The words of a file tend to have one form, so one warning is enough.
        if let Some(warning) = reply.warning
            && !self.has_warned
        {
            output::note(&format!("warning: line {}: {warning}", reply.line));
            self.has_warned = true;
        }
    }
}
