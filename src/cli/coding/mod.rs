//! The commands that print a code or pass words through it.

mod stream;

use super::arguments::{Coding, Decoding, File, Global};
use super::failure::{Failure, Result, bad};
use super::output;
use fftower::codes::{self, Candidate, Symbols};
use fftower::words::{self, Style, Word};
use itertools::Itertools;
use std::io::{self, Write};
use std::path::Path;
use stream::{Answer, Stream};

impl From<words::Error> for Failure {
    fn from(error: words::Error) -> Self {
        Self::Bad(error.to_string())
    }
}

pub(super) fn points(file: &File, global: &Global) -> Result<()> {
    let code = file.code(global)?;
    let field = code.field();
    let pole = if global.json { "null" } else { "inf" };

    output::write(global, |out| {
        for point in code.coordinates() {
            let separator = if global.json { "," } else { " " };
            let coordinates = point
                .iter()
                .format_with(separator, |c, put| match c.value() {
                    Some(value) => put(&field.symbol(value)),
                    None => put(&pole),
                });

            if global.json {
                writeln!(out, "[{coordinates}]")?;
            } else {
                writeln!(out, "{coordinates}")?;
            }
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
        for row in &rows {
            write_line(out, Some(row), global)?;
        }
        Ok(())
    })
}

pub(super) fn encode(options: &Coding, global: &Global) -> Result<()> {
    let code = options.file.code(global)?;
    let encoder = code.encoder(options.encoder)?;
    let input = options.input.as_deref();

    let stream = Stream::open(&options.file, input, &code, code.dimension(), global)?;
    stream.run("not encoded", &|message| {
        let word = encoder.encode(&without_erasures(message)?)?;
        Ok(Answer::Word(Some(word)))
    })
}

pub(super) fn unencode(options: &Coding, global: &Global) -> Result<()> {
    let code = options.file.code(global)?;
    let encoder = code.encoder(options.encoder)?;
    let input = options.input.as_deref();

    let stream = Stream::open(&options.file, input, &code, code.length(), global)?;
    stream.run("not in the code", &|word| {
        let message = match encoder.unencode(&without_erasures(word)?) {
            Ok(message) => Some(message),
            Err(codes::Error::NotInCode) => None,
            Err(error) => return Err(error.into()),
        };
        Ok(Answer::Word(message))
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

    let stream = Stream::open(file, input, &code, code.length(), global)?;
    stream.run("not decoded", &|word| {
        let candidates = decoder.decode(&word.symbols, &word.erasures)?;
        Ok(Answer::Candidates(candidates))
    })
}

fn without_erasures(word: Word) -> Result<Symbols> {
    match word.erasures.first() {
        Some(position) => bad(format!("position {position}: only `decode` takes erasures")),
        None => Ok(word.symbols),
    }
}

/// A word on its line, or the mark of a failure.
fn write_line(out: &mut dyn Write, word: Option<&Symbols>, global: &Global) -> io::Result<()> {
    match word {
        Some(word) if global.json => words::write(out, word, Style::Json)?,
        Some(word) => words::write(out, word, Style::Plain)?,
        None if global.json => write!(out, "null")?,
        None => write!(out, "fail")?,
    }
    writeln!(out)
}

/// The closest message on its line; in JSON, every candidate with its distance.
fn write_candidates(
    out: &mut dyn Write,
    candidates: &[Candidate],
    global: &Global,
) -> io::Result<()> {
    if !global.json {
        let closest = candidates.first().map(|candidate| &candidate.message);
        return write_line(out, closest, global);
    }

    write!(out, r#"{{"candidates":["#)?;
    for (index, candidate) in candidates.iter().enumerate() {
        let separator = if index > 0 { "," } else { "" };
        write!(out, r#"{separator}{{"message":"#)?;
        words::write(out, &candidate.message, Style::Json)?;
        write!(out, r#","distance":{}}}"#, candidate.distance)?;
    }
    writeln!(out, "]}}")
}
