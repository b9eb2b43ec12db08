//! The check of all a command's destinations, before its work starts.

use super::destination::{Destination, refuse};
use super::draft::Draft;
use super::identity::{Identity, Kind};
use crate::cli::arguments::is_standard_stream;
use crate::cli::failure::{Result, bad};
use itertools::Itertools;
use std::io;
use std::path::{Path, PathBuf};

/// All that a command reads and writes. The name `-` is a standard stream.
#[derive(Default)]
pub(in crate::cli) struct Files<'a> {
    pub(in crate::cli) inputs: Vec<&'a Path>,
    pub(in crate::cli) output: Option<&'a Path>,
    pub(in crate::cli) plot: Option<&'a Path>,
    pub(in crate::cli) checkpoint: Option<PathBuf>,
}

impl Files<'_> {
    /// Whether the command writes anywhere but to its standard streams.
    pub(in crate::cli) fn has_named_output(&self) -> bool {
        self.output.is_some() || self.plot.is_some() || self.checkpoint.is_some()
    }
}

/// Refuses a destination that cannot be written, that is an input, or that another output has too.
pub(in crate::cli) fn check(files: &Files) -> Result<()> {
    let checkpoint = files.checkpoint.as_deref();
    if let Some(path) = checkpoint {
        check_can_be_read_back(path)?;
    }

    let mut outputs = Vec::new();
    for (role, path) in [
        ("the output", files.output),
        ("the plot", files.plot),
        ("the checkpoint", checkpoint),
    ] {
        if let Some(path) = path {
            outputs.extend(Output::checked(role, path)?);
        }
    }

    for input in &files.inputs {
        check_is_no_output(input, &outputs)?;
    }

    if files.output.is_none() {
        outputs.extend(Output::redirected_standard_output());
    }
    check_all_differ(&outputs)
}

/// A destination that must have no other use.
struct Output<'a> {
    role: &'static str,
    path: &'a Path,
    identity: Identity,
}

impl<'a> Output<'a> {
    /// Checks one destination. A terminal, `/dev/null` or a socket can have many uses at once, and
    /// so gives `None`.
    fn checked(role: &'static str, path: &'a Path) -> Result<Option<Self>> {
        let identity = match Destination::of(path)? {
            Destination::StandardOutput => Identity::of_stream(io::stdout()),
            Destination::StandardError | Destination::Stream => Identity::of_path(path),
            Destination::File(target) => {
                // Only a trial shows that the file system takes a new file.
                if let Err(error) = Draft::beside(&target) {
                    return refuse(path, &format!("its folder takes no new file: {error}"));
                }
                Identity::of_path(&target).or(Some(Identity::of_future_file(target)))
            }
        };

        let exclusive = identity.filter(|file| matches!(file.kind, Kind::Regular | Kind::Pipe));
        Ok(exclusive.map(|identity| Self {
            role,
            path,
            identity,
        }))
    }

    /// Standard output, if the shell has sent it to a regular file.
    fn redirected_standard_output() -> Option<Self> {
        let identity = Identity::of_stream(io::stdout())?;
        (identity.kind == Kind::Regular).then_some(Self {
            role: "standard output",
            path: Path::new("-"),
            identity,
        })
    }
}

impl std::fmt::Display for Output<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.role)?;
        if !is_standard_stream(self.path) {
            write!(f, " {}", self.path.display())?;
        }
        Ok(())
    }
}

/// A checkpoint is read, rewritten and at last removed, which no stream allows.
fn check_can_be_read_back(checkpoint: &Path) -> Result<()> {
    match Destination::of(checkpoint)? {
        Destination::File(_) => Ok(()),
        Destination::StandardOutput | Destination::StandardError | Destination::Stream => refuse(
            checkpoint,
            "a checkpoint must be a regular file of its own, and this is a stream",
        ),
    }
}

fn check_is_no_output(input: &Path, outputs: &[Output]) -> Result<()> {
    let identity = if is_standard_stream(input) {
        Identity::of_stream(io::stdin())
    } else {
        Identity::of_path(input)
    };
    // A missing input is reported by whoever opens it.
    let Some(identity) = identity else {
        return Ok(());
    };

    match outputs.iter().find(|output| output.identity == identity) {
        None => Ok(()),
        Some(output) if is_standard_stream(input) => bad(format!(
            "{output} is the file on standard input; name another file"
        )),
        Some(output) => bad(format!(
            "{output} is the input {}; name another file",
            input.display()
        )),
    }
}

fn check_all_differ(outputs: &[Output]) -> Result<()> {
    for [first, second] in outputs.iter().array_combinations() {
        if first.identity == second.identity {
            return bad(format!(
                "{first} and {second} are the same file; give each its own"
            ));
        }
    }
    Ok(())
}
