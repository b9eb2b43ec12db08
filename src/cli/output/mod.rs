//! Where results go: `--output`, `--plot`, the checkpoint, and the two standard streams.
//!
//! [`check`] looks at every destination before the work starts. [`write`] then streams the results,
//! or collects them in a hidden draft that takes the file's place once the command has succeeded.
//! So a file is written whole or not at all.

mod check;
mod destination;
mod draft;
mod identity;

pub(super) use check::{Files, check};
pub(super) use destination::Destination;
pub(super) use draft::discard_all_and;

use super::arguments::Global;
use super::failure::{Failure, Result, in_file};
use super::progress;
use crate::lang::Warning;
use draft::Draft;
use serde::Serialize;
use std::io::{self, BufWriter, Write};
use std::path::Path;

const BUFFER_BYTES: usize = 1 << 16;

/// Prints a line on standard error.
pub(super) fn note(message: &str) {
    progress::clear();
    // There is nowhere left to report that standard error has failed.
    let _ = writeln!(io::stderr(), "{message}");
}

/// Prints warnings on standard error.
pub(super) fn warn(warnings: &[Warning]) {
    for warning in warnings {
        note(&format!("warning: {warning}"));
    }
}

/// Writes a value as one line of JSON. The fields of a struct keep their order.
pub(super) fn json_line(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    writeln!(out)
}

/// Runs `body` on the file of `--output`, or on standard output.
pub(super) fn write(
    global: &Global,
    body: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    write_to(global.output_path(), body)
}

/// Runs `body` on what `path` names. A file appears only if `body` succeeds.
pub(super) fn write_to(path: &Path, body: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let mut sink = Sink::open(path)?;
    sink.fill(body)?;
    draft::publish(sink.into_draft())
}

/// The whole content of one output.
pub(super) struct Document<'a> {
    pub(super) path: &'a Path,
    pub(super) content: Vec<u8>,
}

/// Writes several outputs. No file is replaced until all of them have been written.
pub(super) fn write_together(documents: &[Document]) -> Result<()> {
    let mut drafts = Vec::new();
    for document in documents {
        let mut sink = Sink::open(document.path)?;
        match sink.fill(|out| Ok(out.write_all(&document.content)?)) {
            // A reader who has seen enough of one output still wants the others.
            Ok(()) | Err(Failure::ClosedPipe) => drafts.extend(sink.into_draft()),
            Err(failure) => return Err(failure),
        }
    }
    draft::publish(drafts)
}

/// An open destination.
enum Sink {
    Stream(Box<dyn Write>),
    File(Draft),
}

impl Sink {
    fn open(path: &Path) -> Result<Self> {
        Ok(match Destination::of(path)? {
            Destination::StandardOutput => Self::Stream(Box::new(io::stdout().lock())),
            Destination::StandardError => Self::Stream(Box::new(io::stderr())),
            Destination::Stream => {
                let stream = std::fs::File::options().append(true).open(path);
                Self::Stream(Box::new(stream.map_err(in_file(path))?))
            }
            Destination::File(target) => Self::File(Draft::beside(&target).map_err(in_file(path))?),
        })
    }

    /// Runs `body` through a buffer. What it wrote before it failed still reaches a stream.
    fn fill(&mut self, body: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
        let mut out = BufWriter::with_capacity(BUFFER_BYTES, self);
        let written = body(&mut out);
        let flushed = out.flush();

        written?;
        Ok(flushed?)
    }

    fn into_draft(self) -> Option<Draft> {
        match self {
            Self::Stream(_) => None,
            Self::File(draft) => Some(draft),
        }
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Stream(stream) => {
                // A stream may share its screen with the progress bar.
                progress::clear();
                stream.write(bytes)
            }
            Self::File(draft) => draft.file().write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::Stream(stream) => stream.flush(),
            Self::File(draft) => draft.file().flush(),
        }
    }
}
