//! Hidden files that collect an output, and take its name only when it is whole.

use crate::cli::failure::{Result, in_file};
use std::fs::{self, File, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The drafts on the disk. Whoever creates, renames or removes one holds the lock, so that a signal
/// finds the list exact.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The future content of a file. It is removed when dropped, unless it has been published.
pub(super) struct Draft {
    file: File,
    path: PathBuf,
    target: PathBuf,
}

impl Draft {
    /// Starts a draft in the folder of `target`, since only there is a rename atomic.
    pub(super) fn beside(target: &Path) -> io::Result<Self> {
        let draft = Self::create(target)?;
        if let Ok(earlier) = fs::metadata(target) {
            draft.inherit(&earlier)?;
        }
        Ok(draft)
    }

    fn create(target: &Path) -> io::Result<Self> {
        let mut drafts = drafts();
        let mut attempt = 0u64;
        loop {
            let path = target.with_file_name(format!(".fftower-{}-{attempt}", std::process::id()));
            match File::create_new(&path) {
                Ok(file) => {
                    drafts.push(path.clone());
                    let target = target.to_owned();
                    return Ok(Self { file, path, target });
                }
                // Another output, or a process on another machine, has this name.
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => attempt += 1,
                Err(error) => return Err(error),
            }
        }
    }

    /// Takes the owner and the permissions of the file that the draft will replace.
    fn inherit(&self, earlier: &Metadata) -> io::Result<()> {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may give a file away. Anyone else becomes its owner.
            let _ = fchown(&self.file, Some(earlier.uid()), Some(earlier.gid()));
        }
        self.file.set_permissions(earlier.permissions())
    }

    pub(super) fn file(&self) -> &File {
        &self.file
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let mut drafts = drafts();
        if let Some(index) = drafts.iter().position(|path| *path == self.path) {
            // The command is failing already, and its own error matters more.
            let _ = fs::remove_file(drafts.swap_remove(index));
        }
    }
}

/// Puts each draft in the place of its target. A signal comes before all the renames or after them.
pub(super) fn publish(finished: impl IntoIterator<Item = Draft>) -> Result<()> {
    let finished: Vec<Draft> = finished.into_iter().collect();
    for draft in &finished {
        draft.file.sync_all().map_err(in_file(&draft.target))?;
    }
    rename_all(&finished)
}

fn rename_all(finished: &[Draft]) -> Result<()> {
    let mut drafts = drafts();
    for draft in finished {
        fs::rename(&draft.path, &draft.target).map_err(in_file(&draft.target))?;
        drafts.retain(|path| *path != draft.path);
    }
    Ok(())
}

/// Removes every draft, and lets no other appear while `end_process` runs.
pub(in crate::cli) fn discard_all_and(end_process: impl FnOnce()) {
    let mut drafts = drafts();
    for path in drafts.drain(..) {
        // The process is about to end, so nobody can be told.
        let _ = fs::remove_file(path);
    }
    end_process();
}
