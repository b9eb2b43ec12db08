//! The tower file of a search or a simulation, with its settings.

use super::journal::{checksum, to_json};
use super::{Error, Result};
use crate::lang::{self, Interpreter, Program};
use fftower_towers::{Budget, Limit};
use std::collections::BTreeMap;
use std::io::Read;
use std::path::Path;

/// A tower file, with the settings and the budget to run it under.
///
/// ```
/// use fftower::batch::{Input, Simulation, SimulationOptions};
///
/// let input = Input::from_text(
///     "param m = 1
///      field K = GF(7)
///      curve F = K(x)
///      code C = evaluation(m*infinity(F))",
/// )?;
/// let input = input.with_setting("m", "2").with_code("C");
///
/// let simulation = Simulation::new(&input, &SimulationOptions::default())?;
/// assert_eq!(simulation.decoder().code().dimension(), 3);
/// # Ok::<(), fftower::batch::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Input {
    program: Program,
    /// The name of a `param` and an expression for it, in the order given.
    settings: Vec<(String, String)>,
    code: Option<String>,
    curve: Option<String>,
    budget: Budget,
}

impl Input {
    /// A parsed tower file, with the default budget.
    pub fn new(program: Program) -> Self {
        Self {
            program,
            settings: Vec::new(),
            code: None,
            curve: None,
            budget: Budget::default(),
        }
    }

    /// The text of a tower file. Its shards are those of a file with the same text.
    pub fn from_text(text: &str) -> Result<Self> {
        Ok(Self::new(Program::parse("text", text)?))
    }

    /// Reads a tower file within the default limit on its size.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let budget = Budget::default();
        let content = read_at_most(path, budget.limit(Limit::FileSize) + 1)?;
        budget.check(Limit::FileSize, content.len())?;

        let name = path.display().to_string();
        Ok(Self::new(Program::parse(&name, content)?))
    }

    /// This input with a `param` overridden by an expression.
    #[must_use]
    pub fn with_setting(mut self, name: &str, expression: &str) -> Self {
        self.settings.push((name.to_owned(), expression.to_owned()));
        self
    }

    /// This input with a code to use in place of the last one declared.
    #[must_use]
    pub fn with_code(mut self, name: &str) -> Self {
        self.code = Some(name.to_owned());
        self
    }

    /// This input with the curve whose variables the names in an expression mean.
    #[must_use]
    pub fn with_curve(mut self, name: &str) -> Self {
        self.curve = Some(name.to_owned());
        self
    }

    /// This input with other limits. Interrupting the budget stops the work.
    #[must_use]
    pub fn with_budget(mut self, budget: Budget) -> Self {
        self.budget = budget;
        self
    }

    pub(super) fn program(&self) -> &Program {
        &self.program
    }

    pub(super) fn budget(&self) -> &Budget {
        &self.budget
    }

    pub(super) fn code_name(&self) -> Option<&str> {
        self.code.as_deref()
    }

    pub(super) fn sets(&self, parameter: &str) -> bool {
        self.settings.iter().any(|(name, _)| name == parameter)
    }

    /// An interpreter that has the settings, and has run nothing yet.
    pub(super) fn interpreter(&self) -> Result<Interpreter> {
        let mut interpreter = Interpreter::new(self.budget.clone());
        for (name, expression) in &self.settings {
            interpreter.set(name, expression)?;
        }
        Ok(interpreter)
    }

    /// Builds the code and the curve that are named, and focuses on that curve.
    pub(super) fn select(&self, tower: &mut Interpreter) -> std::result::Result<(), lang::Error> {
        if let Some(name) = &self.code {
            tower.code(Some(name))?;
        }
        if let Some(name) = &self.curve {
            let curve = tower.curve(Some(name))?;
            tower.focus(&curve);
        }
        Ok(())
    }

    /// Stands in a shard for the text and the settings. The file's name and the limits do not count.
    pub(super) fn fingerprint(&self) -> String {
        let mut settings = BTreeMap::new();
        for (name, expression) in &self.settings {
            settings.insert(name, expression.trim());
        }

        let options = to_json(&(settings, &self.code, &self.curve));
        checksum([self.program.text(), &options])
    }
}

/// The first bytes of a file, so that an endless one ends.
pub(super) fn read_at_most(path: &Path, bytes: u64) -> Result<Vec<u8>> {
    let unreadable = |source| Error::Read {
        name: path.display().to_string(),
        source,
    };

    let file = std::fs::File::open(path).map_err(unreadable)?;
    let mut content = Vec::new();
    file.take(bytes)
        .read_to_end(&mut content)
        .map_err(unreadable)?;
    Ok(content)
}
