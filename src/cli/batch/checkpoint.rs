//! The file in which a search or a simulation keeps its finished units.

use crate::batch::{self, Shard, Task};
use crate::cli::arguments::{Global, Sharing};
use crate::cli::failure::{Result, bad, in_file};
use crate::cli::{load, output};
use std::fs;
use std::path::PathBuf;

pub(super) struct Checkpoint {
    path: PathBuf,
}

impl Checkpoint {
    /// The checkpoint that the flags ask for or imply. With `--resume` it must exist.
    pub(super) fn of(sharing: &Sharing, global: &Global) -> Result<Option<Self>> {
        let path = sharing.checkpoint_path(global)?;
        if sharing.resume && !path.as_ref().is_some_and(|path| path.exists()) {
            return bad("there is no checkpoint to resume from; \
                 a run keeps one if it has --output or --checkpoint");
        }
        Ok(path.map(|path| Self { path }))
    }

    /// Runs the units that the file lacks, and adds each to it.
    pub(super) fn run(
        &self,
        mut task: Task,
        progress: impl FnMut(u64, u64) + Send,
    ) -> Result<Shard> {
        self.resume(&mut task)?;

        // Writing it afresh drops a line that was cut off, to which the next would be joined.
        output::write_to(&self.path, |out| Ok(task.write_checkpoint(out)?))?;
        let file = fs::File::options().append(true).open(&self.path);
        let mut file = file.map_err(in_file(&self.path))?;

        match task.run_with_checkpoint(&mut file, progress) {
            Ok(shard) => Ok(shard),
            Err(batch::Error::Checkpoint(error)) => Err(in_file(&self.path)(error)),
            Err(error) => {
                // Such a file would only be in the way of the corrected command.
                if self.holds_no_unit() {
                    self.remove()?;
                }
                Err(error.into())
            }
        }
    }

    fn resume(&self, task: &mut Task) -> Result<()> {
        if fs::metadata(&self.path).is_ok_and(|metadata| metadata.len() > 0) {
            let content = load::read(&self.path, Shard::MAX_BYTES)?;
            task.resume(&self.path.display().to_string(), content)?;
        }

        let done = task.units_done();
        if done > 0 {
            output::note(&format!(
                "resuming: {done} of {} units are done",
                task.units()
            ));
        }
        Ok(())
    }

    /// Whether the file has its header only.
    fn holds_no_unit(&self) -> bool {
        fs::read_to_string(&self.path).is_ok_and(|text| text.lines().count() <= 1)
    }

    pub(super) fn remove(&self) -> Result<()> {
        fs::remove_file(&self.path).map_err(in_file(&self.path))
    }
}
