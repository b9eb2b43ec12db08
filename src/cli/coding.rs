//! The commands that print a code or pass words through it.

use super::arguments::{Coding, Decoding, File, Global};
use super::failure::{Failure, Result, bad};
use super::words::{self, Entry, Reader, Word};
use super::{load, output, progress};
use fftower::codes::{self, Code, Symbols};
use itertools::Itertools;
use rayon::prelude::*;
use std::io::Write;
use std::path::Path;

/// A batch holds about this many symbols, or one word per thread.
const BATCH_SYMBOLS: usize = 1 << 20;

pub(super) fn points(file: &File, global: &Global) -> Result<()> {
    let code = file.code(global)?;
    let (k, [open, pole, between, close]) = (
        code.field(),
        if global.json {
            ["[", "null", ",", "]"]
        } else {
            ["", "inf", " ", ""]
        },
    );
    output::write(global, |out| {
        for point in code.points().iter() {
            let coordinates = point.iter().format_with(between, |c, put| match c.value() {
                Some(value) => put(&k.symbol(value)),
                None => put(&pole),
            });
            writeln!(out, "{open}{coordinates}{close}")?;
        }
        Ok(())
    })
}

pub(super) fn matrix(file: &File, parity: bool, global: &Global) -> Result<()> {
    let code = file.code(global)?;
    let rows = if parity {
        code.parity_check_matrix()?
    } else {
        code.generator_matrix()?
    };
    output::write(global, |out| {
        rows.iter()
            .try_for_each(|row| Ok(write_line(out, Some(row), global.json)?))
    })
}

/// A word on its line, or the mark of a failure.
fn write_line(out: &mut dyn Write, word: Option<&Symbols>, json: bool) -> std::io::Result<()> {
    match word {
        Some(word) => words::write(out, word.iter(), json)?,
        None => write!(out, "{}", if json { "null" } else { "fail" })?,
    }
    writeln!(out)
}

fn without_erasures(word: Word) -> Result<Symbols> {
    word.erasures.first().map_or(Ok(word.symbols), |position| {
        bad(format!("position {position}: only `decode` takes erasures"))
    })
}

pub(super) fn encode(options: &Coding, global: &Global) -> Result<()> {
    let code = options.file.code(global)?;
    let encoder = code.encoder(options.encoder)?;
    let stream = Stream::new(
        &options.file,
        options.input.as_deref(),
        &code,
        code.dimension(),
        global,
    )?;
    stream.run(
        "not encoded",
        |word| Ok(encoder.encode(&without_erasures(word)?)?),
        |out, word| write_line(out, Some(word), global.json).map(|()| true),
    )
}

pub(super) fn unencode(options: &Coding, global: &Global) -> Result<()> {
    let code = options.file.code(global)?;
    let encoder = code.encoder(options.encoder)?;
    let unencode = |word| match encoder.unencode(&without_erasures(word)?) {
        Err(codes::Error::NotInCode) => Ok(None),
        message => Ok(Some(message?)),
    };
    let stream = Stream::new(
        &options.file,
        options.input.as_deref(),
        &code,
        code.length(),
        global,
    )?;
    stream.run("not in the code", unencode, |out, message| {
        write_line(out, message.as_ref(), global.json).map(|()| message.is_some())
    })
}

pub(super) fn decode(
    file: &File,
    input: Option<&Path>,
    options: &Decoding,
    global: &Global,
) -> Result<()> {
    let code = file.code(global)?;
    let decoder = code.decoder(&options.options())?;
    let write = |out: &mut dyn Write, candidates: &Vec<codes::Candidate>| {
        if global.json {
            write!(out, "{{\"candidates\":[")?;
            for (index, candidate) in candidates.iter().enumerate() {
                write!(out, "{}{{\"message\":", if index > 0 { "," } else { "" })?;
                words::write(out, candidate.message.iter(), true)?;
                write!(out, ",\"distance\":{}}}", candidate.distance)?;
            }
            writeln!(out, "]}}")?;
        } else {
            write_line(
                out,
                candidates.first().map(|candidate| &candidate.message),
                false,
            )?;
        }
        Ok(!candidates.is_empty())
    };
    Stream::new(file, input, &code, code.length(), global)?.run(
        "not decoded",
        |word| Ok(decoder.decode(&word.symbols, &word.erasures)?),
        write,
    )
}

struct Stream<'a> {
    code: &'a Code,
    global: &'a Global,
    reader: Reader,
    length: usize,
    /// The size of the input, if it is a file.
    size: Option<u64>,
}

impl<'a> Stream<'a> {
    fn new(
        file: &File,
        input: Option<&Path>,
        code: &'a Code,
        length: usize,
        global: &'a Global,
    ) -> Result<Self> {
        let input = input.unwrap_or(Path::new("-"));
        if input == Path::new("-") && file.path == input {
            return bad(
                "the tower file and the words cannot both come from standard input; use -i",
            );
        }
        let size = std::fs::metadata(input)
            .ok()
            .filter(|metadata| metadata.is_file())
            .map(|metadata| metadata.len());
        Ok(Self {
            code,
            global,
            reader: Reader::new(load::open(input)?, length)?,
            length,
            size,
        })
    }

    /// Passes each word through `work`, in parallel, and the results in order through `write`,
    /// which tells whether the answer was yes. The output is complete even where some were no.
    fn run<T: Send>(
        mut self,
        verdict: &str,
        work: impl Fn(Word) -> Result<T> + Sync,
        write: impl Fn(&mut dyn Write, &T) -> std::io::Result<bool> + Sync,
    ) -> Result<()> {
        let (field, length, is_long) = (
            self.code.field(),
            self.length,
            self.code.length() > BATCH_SYMBOLS,
        );
        // A very long word is shared between the threads by itself, and written as it is formatted.
        let most = if is_long {
            1
        } else {
            (BATCH_SYMBOLS / self.code.length())
                .min(1 << 12)
                .max(rayon::current_num_threads())
        };
        let process = |Entry { line, text }| {
            let word = words::parse(&text, field, length).or_else(bad);
            drop(text);
            let located = |failure| {
                if let Failure::Bad(message) = failure {
                    Failure::Bad(format!("line {line}, {message}"))
                } else {
                    failure
                }
            };
            let (result, mut formatted) = (word.and_then(&work).map_err(located)?, Vec::new());
            let answer = if is_long {
                None
            } else {
                Some(write(&mut formatted, &result)?)
            };
            Ok((line, result, formatted, answer))
        };
        let (mut total, mut refused, mut first, mut done) = (0, 0, None, 0);
        output::write(self.global, |out| {
            loop {
                let entries = self.reader.batch(most)?;
                if entries.is_empty() {
                    return Ok(());
                }
                done += entries
                    .iter()
                    .map(|entry| entry.text.len() as u64 + 1)
                    .sum::<u64>();
                let results: Vec<Result<_>> = if entries.len() == 1 {
                    entries.into_iter().map(process).collect()
                } else {
                    entries.into_par_iter().map(process).collect()
                };
                for result in results {
                    let (line, result, formatted, answer) = result?;
                    out.write_all(&formatted)?;
                    if !answer.map_or_else(|| write(out, &result), Ok)? {
                        (refused, first) = (refused + 1, first.or(Some(line)));
                    }
                    total += 1;
                }
                out.flush()?;
                self.size
                    .iter()
                    .for_each(|&size| progress::report("words", done, size));
            }
        })?;
        first.map_or(Ok(()), |line| {
            Err(Failure::No(format!(
                "{verdict}: {refused} of {total} words, the first on line {line}"
            )))
        })
    }
}
