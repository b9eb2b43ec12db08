//! The commands that print a code or pass words through it.

mod soft;
mod stream;

use super::arguments::{Coding, Decoding, File, Global, is_standard_stream};
use super::failure::{Failure, Result, bad};
use super::output;
use crate::codes::{self, Batch, Candidate, Code, Symbols};
use crate::words::{self, Style, Word};
use itertools::Itertools;
use std::io::{self, Write};
use std::path::Path;
use stream::{Answer, Erasures, Input, Stream};

impl From<words::Error> for Failure {
    fn from(error: words::Error) -> Self {
        Self::Bad(error.to_string())
    }
}

pub(super) fn points(file: &File, global: &Global) -> Result<()> {
    let code = file.code(global)?;
    if code.points().is_empty() {
        return Err(codes::Error::NoPlaces.into());
    }
    let field = code.points().curve().field();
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
    let input = Input::new(options.input.as_deref(), &code, code.dimension());
    let encoder = code.encoder_with(&input.options_for(options.encoder).only_encoding())?;

    let stream = Stream::open(&options.file, input, Erasures::Refused, global)?;
    stream.run("not encoded", &|messages| {
        // A lone word may be very long, and is not copied into a batch and out of it.
        if let [message] = messages {
            return Ok(vec![Answer::Word(Some(encoder.encode(&message.symbols)?))]);
        }

        let words = encoder.encode_batch(&batch(&code, messages)?)?;
        Ok(words.iter().map(|word| Answer::Word(Some(word))).collect())
    })
}

pub(super) fn unencode(options: &Coding, global: &Global) -> Result<()> {
    let code = options.file.code(global)?;
    let input = Input::new(options.input.as_deref(), &code, code.length());
    let encoder = code.encoder_with(&input.options_for(options.encoder))?;

    let stream = Stream::open(&options.file, input, Erasures::Refused, global)?;
    stream.run("not in the code", &|words| {
        let messages = match words {
            [word] => match encoder.unencode(&word.symbols) {
                Err(codes::Error::NotInCode) => vec![None],
                message => vec![Some(message?)],
            },
            _ => encoder.unencode_batch(&batch(&code, words)?)?,
        };
        Ok(messages.into_iter().map(Answer::Word).collect())
    })
}

pub(super) fn decode(
    options: &Coding,
    decoding: &Decoding,
    reliabilities: Option<&Path>,
    global: &Global,
) -> Result<()> {
    let mut decoding = decoding.options()?;
    if let Some(path) = reliabilities {
        let is_taken = is_standard_stream(&options.file.path)
            || options.input.as_deref().is_none_or(is_standard_stream);
        if is_standard_stream(path) && is_taken {
            return bad(
                "only one of the tower file, the words and the reliabilities can come from standard input",
            );
        }
        decoding = decoding.for_reliabilities()?;
    }

    let code = options.file.code(global)?;
    let input = Input::new(options.input.as_deref(), &code, code.length());
    let encoder = input.options_for(options.encoder);
    let decoder = code.decoder(&decoding.with_encoder(encoder))?;

    let stream = Stream::open(&options.file, input, Erasures::Taken, global)?;
    if let Some(path) = reliabilities {
        return soft::decode(stream, &decoder, path);
    }
    stream.run("not decoded", &|words| {
        let mut answers = Vec::with_capacity(words.len());
        for words in words.chunk_by(|a, b| a.erasures == b.erasures) {
            let lists = match words {
                [word] => vec![decoder.decode(&word.symbols, &word.erasures)?],
                _ => decoder.decode_batch(&batch(&code, words)?, &words[0].erasures)?,
            };
            answers.extend(lists.into_iter().map(Answer::Candidates));
        }
        Ok(answers)
    })
}

/// The symbols of one or more words.
fn batch(code: &Code, words: &[Word]) -> Result<Batch> {
    let mut batch = Batch::new(code.field(), words[0].symbols.len());
    for word in words {
        batch.push(&word.symbols)?;
    }
    Ok(batch)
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
