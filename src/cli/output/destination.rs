//! What the name of an output stands for, and whether it may be written.

use super::identity::{Identity, Kind};
use crate::cli::arguments::is_standard_stream;
use crate::cli::failure::{Result, bad, in_file};
use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};

/// Linux gives up on a chain of symbolic links at this length.
const MOST_LINKS: usize = 40;

/// How an output is written.
pub(in crate::cli) enum Destination {
    /// `-`, or any name of the file that standard output is open on.
    StandardOutput,
    /// Any name of the file that standard error is open on.
    StandardError,
    /// A device, a pipe or an open descriptor. It is appended to, and never replaced.
    Stream,
    /// A regular file, which may not exist yet, by its canonical path. It is replaced whole.
    File(PathBuf),
}

impl Destination {
    /// Finds what `path` names, and refuses it if it must not or cannot be written.
    pub(in crate::cli) fn of(path: &Path) -> Result<Self> {
        if is_standard_stream(path) {
            return Ok(Self::StandardOutput);
        }
        match fs::metadata(path) {
            Ok(metadata) => Self::existing(path, &metadata),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Self::new_file(path),
            Err(error) => Err(in_file(path)(error)),
        }
    }

    fn existing(path: &Path, metadata: &Metadata) -> Result<Self> {
        if let Some(stream) = Self::standard_stream_on(path) {
            return Ok(stream);
        }

        let descriptor = descriptor_named_by(path);
        if descriptor.as_deref().is_some_and(is_open_for_reading_only) {
            return refuse(path, "it is open for reading only");
        }

        match Kind::of(metadata) {
            Kind::Folder => refuse(path, "it is a directory"),
            Kind::Socket => refuse(path, "it is a socket"),
            Kind::BlockDevice => refuse(path, "it is a disk"),
            _ if !is_writable(path, metadata) => refuse(path, "it is read-only"),
            Kind::Pipe | Kind::CharacterDevice => Ok(Self::Stream),
            Kind::Regular if descriptor.is_some() => Ok(Self::Stream),
            Kind::Regular => Self::file(path, path.canonicalize().map_err(in_file(path))?),
        }
    }

    /// The standard stream that is open on this file. Writing through it keeps the shell's `>>`.
    fn standard_stream_on(path: &Path) -> Option<Self> {
        let identity = Some(Identity::of_path(path)?);
        if identity == Identity::of_stream(io::stdout()) {
            Some(Self::StandardOutput)
        } else if identity == Identity::of_stream(io::stderr()) {
            Some(Self::StandardError)
        } else {
            None
        }
    }

    fn new_file(path: &Path) -> Result<Self> {
        if descriptor_named_by(path).is_some() {
            return refuse(path, "no such descriptor is open");
        }
        if path.is_symlink() {
            return refuse(path, "it is a link to a file that does not exist");
        }

        // `file_name` overlooks a final `/` or `/.`, with which the path names a directory.
        let spelling = path.as_os_str().as_encoded_bytes();
        let name = path.file_name();
        let Some(name) = name.filter(|name| spelling.ends_with(name.as_encoded_bytes())) else {
            return refuse(path, "it names a directory");
        };

        match folder_of(path).canonicalize() {
            Ok(folder) => Self::file(path, folder.join(name)),
            Err(_) => refuse(path, "its folder does not exist"),
        }
    }

    /// A file is replaced by a draft beside it, so its folder must be writable too.
    fn file(path: &Path, target: PathBuf) -> Result<Self> {
        let folder = folder_of(&target);
        let metadata = fs::metadata(folder).map_err(in_file(folder))?;
        if is_writable(folder, &metadata) {
            Ok(Self::File(target))
        } else {
            refuse(path, "its folder is read-only")
        }
    }
}

pub(super) fn refuse<T>(path: &Path, reason: &str) -> Result<T> {
    bad(format!("cannot write {}: {reason}", path.display()))
}

fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    }
}

/// Root has access to everything, so the owner's permission bit counts as well.
#[cfg(unix)]
fn is_writable(path: &Path, metadata: &Metadata) -> bool {
    use nix::unistd::{AccessFlags, access};
    owner_may_write(metadata) && access(path, AccessFlags::W_OK).is_ok()
}

#[cfg(not(unix))]
fn is_writable(_: &Path, metadata: &Metadata) -> bool {
    metadata.is_dir() || owner_may_write(metadata)
}

#[cfg(unix)]
fn owner_may_write(metadata: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::mode(metadata) & 0o200 != 0
}

#[cfg(not(unix))]
fn owner_may_write(metadata: &Metadata) -> bool {
    !metadata.permissions().readonly()
}

/// The entry of `/dev/fd` or `/proc/PID/fd` that a path leads to, if any. Links are followed one
/// at a time, because such an entry is itself a link to the open file.
fn descriptor_named_by(path: &Path) -> Option<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let folder = folder_of(&path).canonicalize().ok()?;
        let is_in_proc = folder.starts_with("/proc") && folder.ends_with("fd");
        if is_in_proc || folder == Path::new("/dev/fd") {
            return Some(path);
        }
        path = folder.join(fs::read_link(&path).ok()?);
    }
    None
}

/// The permissions of a descriptor's entry show the mode in which it was opened.
fn is_open_for_reading_only(entry: &Path) -> bool {
    fs::symlink_metadata(entry).is_ok_and(|metadata| !owner_may_write(&metadata))
}
