//! Where results go. A file is written whole or not at all.

use super::arguments::Global;
use super::failure::{Failure, Result, in_file};
use super::progress;
use std::io::{BufWriter, Write};
use std::path::Path;

/// A line on standard error.
pub(super) fn note(message: &str) {
    progress::clear();
    // There is nowhere left to report that standard error has failed.
    let _ = writeln!(std::io::stderr(), "{message}");
}

/// Runs `body` on the file of `--output`, or on standard output.
pub(super) fn write(
    global: &Global,
    body: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    match global
        .output
        .as_deref()
        .filter(|path| *path != Path::new("-"))
    {
        Some(path) => write_file(path, body),
        None => buffered(Terminal(std::io::stdout().lock()), body),
    }
}

/// The file appears only if `body` succeeds.
pub(super) fn write_file(
    path: &Path,
    body: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    let existing = std::fs::metadata(path).ok();
    if existing
        .as_ref()
        .is_some_and(|metadata| !metadata.is_file())
    {
        // A device or a pipe cannot be replaced.
        return buffered(
            std::fs::OpenOptions::new()
                .write(true)
                .open(path)
                .map_err(in_file(path))?,
            body,
        );
    }
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let folder = target
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let mut draft = builder
        .prefix(".fftower")
        .tempfile_in(folder)
        .map_err(|error| in_file(path)(error.kind().into()))?;
    let result = buffered(&mut draft, body);
    if result.is_ok() {
        existing
            .map_or(Ok(()), |metadata| {
                draft.as_file().set_permissions(metadata.permissions())
            })
            .map_err(in_file(path))?;
        draft.as_file().sync_all().map_err(in_file(path))?;
        draft
            .persist(&target)
            .map_err(|error| in_file(path)(error.error))?;
    }
    result
}

fn buffered(sink: impl Write, body: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, sink);
    let result = body(&mut out);
    let flushed = out.flush().map_err(Failure::from);
    result.and(flushed)
}

/// Standard output, which may share its screen with the progress bar.
struct Terminal<W>(W);

impl<W: Write> Write for Terminal<W> {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        progress::clear();
        self.0.write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        self.0.flush()
    }
}
