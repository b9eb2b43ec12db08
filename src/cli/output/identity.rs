//! When two names mean one file.

use std::fs::{self, Metadata};
use std::path::{Path, PathBuf};

/// A file, whatever the spelling, the link or the descriptor by which it is reached.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Identity {
    key: Key,
    pub(super) kind: Kind,
}

#[derive(Clone, Debug, PartialEq)]
enum Key {
    #[cfg(unix)]
    Inode { device: u64, inode: u64 },
    /// The canonical path, for a file that has no inode yet or a system that has none at all.
    Path(PathBuf),
}

/// The sorts of file that differ in how they may be written.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(not(unix), allow(dead_code))]
pub(super) enum Kind {
    Regular,
    Folder,
    Pipe,
    Socket,
    /// A terminal, `/dev/null` or their like.
    CharacterDevice,
    /// A disk.
    BlockDevice,
}

impl Identity {
    /// The regular file that will be created at a canonical path.
    pub(super) fn of_future_file(path: PathBuf) -> Self {
        Self {
            key: Key::Path(path),
            kind: Kind::Regular,
        }
    }
}

#[cfg(unix)]
impl Identity {
    /// The file that a path leads to, if there is one.
    pub(super) fn of_path(path: &Path) -> Option<Self> {
        Some(Self::of_metadata(&fs::metadata(path).ok()?))
    }

    /// The file behind a standard stream.
    pub(super) fn of_stream(stream: impl std::os::fd::AsFd) -> Option<Self> {
        let file = fs::File::from(stream.as_fd().try_clone_to_owned().ok()?);
        Some(Self::of_metadata(&file.metadata().ok()?))
    }

    fn of_metadata(metadata: &Metadata) -> Self {
        use std::os::unix::fs::MetadataExt;
        Self {
            key: Key::Inode {
                device: metadata.dev(),
                inode: metadata.ino(),
            },
            kind: Kind::of(metadata),
        }
    }
}

#[cfg(not(unix))]
impl Identity {
    /// The file that a path leads to, if there is one.
    pub(super) fn of_path(path: &Path) -> Option<Self> {
        Some(Self {
            key: Key::Path(path.canonicalize().ok()?),
            kind: Kind::of(&fs::metadata(path).ok()?),
        })
    }

    /// The standard library cannot name the file behind a stream here.
    pub(super) fn of_stream<Stream>(_: Stream) -> Option<Self> {
        None
    }
}

impl Kind {
    pub(super) fn of(metadata: &Metadata) -> Self {
        match metadata.file_type() {
            kind if kind.is_file() => Self::Regular,
            kind if kind.is_dir() => Self::Folder,
            #[cfg(unix)]
            kind if std::os::unix::fs::FileTypeExt::is_fifo(&kind) => Self::Pipe,
            #[cfg(unix)]
            kind if std::os::unix::fs::FileTypeExt::is_socket(&kind) => Self::Socket,
            #[cfg(unix)]
            kind if std::os::unix::fs::FileTypeExt::is_block_device(&kind) => Self::BlockDevice,
            _ => Self::CharacterDevice,
        }
    }
}
