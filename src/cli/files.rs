//! Which files each command reads and writes.

use super::arguments::{Command, Global, STANDARD_STREAM, Sharing};
use super::failure::{Result, bad};
use super::output::{Destination, Files};
use std::path::{Path, PathBuf};

impl Command {
    /// The files of this command, for [`super::output::check`].
    pub(super) fn files<'a>(&'a self, global: &'a Global) -> Result<Files<'a>> {
        let mut files = Files {
            inputs: self.inputs(),
            output: global.output.as_deref(),
            ..Files::default()
        };

        if let Self::Simulate(options) = self {
            files.plot = options.plot.as_deref();
            files.checkpoint = options.sharing.checkpoint_path(global)?;
        } else if let Self::Search(options) = self {
            files.checkpoint = options.sharing.checkpoint_path(global)?;
        } else if let Self::Distance(options) = self {
            files.checkpoint = options.sharing.checkpoint_path(global)?;
        } else if let Self::Merge { plot, .. } = self {
            files.plot = plot.as_deref();
        }

        if let Some(path) = files.plot {
            check_plot_format(path)?;
        }
        Ok(files)
    }

    fn inputs(&self) -> Vec<&Path> {
        match self {
            Self::Run { file }
            | Self::Info { file }
            | Self::Eval { file, .. }
            | Self::Points { file }
            | Self::Matrix { file, .. }
            | Self::Prove { file, .. }
            | Self::Draw { file, .. }
            | Self::Export { file, .. } => vec![&file.path],
            Self::Simulate(options) => vec![&options.file.path],
            Self::Distance(options) => vec![&options.file.path],
            Self::Bench(options) => vec![&options.file.path],
            Self::Search(options) => vec![&options.file.path],
            Self::Encode(options) | Self::Unencode(options) => {
                vec![&options.file.path, words(options.input.as_deref())]
            }
            Self::Decode {
                coding,
                reliabilities,
                ..
            } => {
                let mut inputs = vec![&coding.file.path, words(coding.input.as_deref())];
                inputs.extend(reliabilities.as_deref());
                inputs
            }
            Self::Verify(options) => {
                let paths = [Some(&options.certificate), options.against.as_ref()];
                paths.into_iter().flatten().map(PathBuf::as_path).collect()
            }
            Self::Merge { parts, .. } => parts.iter().map(PathBuf::as_path).collect(),
            Self::Repl { file, .. } => file.as_deref().into_iter().collect(),
            Self::Examples { .. } | Self::Completions { .. } => Vec::new(),
        }
    }
}

/// Words come from `-i`, or else from standard input.
fn words(input: Option<&Path>) -> &Path {
    input.unwrap_or(Path::new(STANDARD_STREAM))
}

impl Sharing {
    /// The file of `--checkpoint`, or else `PATH.partial` if `-o PATH` is a regular file.
    pub(super) fn checkpoint_path(&self, global: &Global) -> Result<Option<PathBuf>> {
        if self.checkpoint.is_some() {
            return Ok(self.checkpoint.clone());
        }

        let output = global.output_path();
        Ok(match Destination::of(output)? {
            Destination::File(_) => {
                let mut name = output.as_os_str().to_owned();
                name.push(".partial");
                Some(name.into())
            }
            Destination::StandardOutput | Destination::StandardError | Destination::Stream => None,
        })
    }
}

/// A plot is SVG, so its name must not promise anything else.
fn check_plot_format(path: &Path) -> Result<()> {
    match path.extension() {
        Some(ending) if !ending.eq_ignore_ascii_case("svg") => bad(format!(
            "cannot plot a .{} file: the only format of --plot is SVG, so use .svg",
            ending.display()
        )),
        _ => Ok(()),
    }
}
