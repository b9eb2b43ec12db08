//! The tower file of a search or a simulation, with its settings.

use super::journal::{checksum, to_json};
use super::{Error, Result};
use crate::codes::{Code, EncoderOptions, Symbols};
use crate::lang::{self, Interpreter, LazyInterpreter, Program, Warning};
use fftower_algebra::Rng;
use fftower_towers::{Budget, Limit};
use std::collections::BTreeMap;
use std::io::Read;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A tower file, with the settings and the budget to run it under. It also collects the warnings
/// of all work on it, which its clones share.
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
/// assert!(input.take_warnings().is_empty());
/// # Ok::<(), fftower::batch::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Input {
    program: Program,
    /// The name of a `param` and an expression for it, in the order given.
    settings: Vec<(String, String)>,
    code: Option<String>,
    /// The code itself, where no file declares it.
    built_code: Option<Code>,
    curve: Option<String>,
    budget: Budget,
    warnings: Arc<Mutex<Warnings>>,
}

impl Input {
    /// A parsed tower file, with the default budget.
    pub fn new(program: Program) -> Self {
        Self {
            program,
            settings: Vec::new(),
            code: None,
            built_code: None,
            curve: None,
            budget: Budget::default(),
            warnings: Arc::default(),
        }
    }

    /// The text of a tower file. Its shards are those of a file with the same text.
    pub fn from_text(text: &str) -> Result<Self> {
        Ok(Self::new(Program::parse("text", text)?))
    }

    /// A code that no file declares, for a simulation or a distance.
    pub fn of_code(code: &Code) -> Result<Self> {
        // One random codeword tells this code from any other, with the same messages or not.
        let message = Symbols::random(code.field(), code.dimension(), &mut Rng::new(0));
        let options = EncoderOptions::default().with_words(1).only_encoding();
        let word = code.encoder_with(&options)?.encode(&message)?;
        let description = format!("# {code}, {}", checksum([word.to_string().as_str()]));

        Ok(Self {
            built_code: Some(code.clone()),
            budget: code.curve().budget().clone(),
            ..Self::from_text(&description)?
        })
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

    /// The warnings since the last call, also of work that has failed. A place in the text gets one
    /// for a whole search, from the first choice that raises it, whatever the number of threads.
    pub fn take_warnings(&self) -> Vec<Warning> {
        self.warnings().take()
    }

    pub(super) fn warnings(&self) -> MutexGuard<'_, Warnings> {
        self.warnings.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn program(&self) -> &Program {
        &self.program
    }

    pub(super) fn budget(&self) -> &Budget {
        &self.budget
    }

    /// Builds the code that is named, or the last one declared.
    pub(super) fn load_code(&self) -> Result<Code> {
        if let Some(code) = &self.built_code {
            return Ok(code.clone());
        }

        let mut tower = LazyInterpreter::from(self.interpreter()?);
        let loaded = tower
            .load(&self.program)
            .and_then(|()| self.select(&mut tower));
        let code = loaded.and_then(|()| tower.code(self.code.as_deref()));

        self.warnings().add(tower.take_warnings());
        Ok(code?)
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
    pub(super) fn select(
        &self,
        tower: &mut LazyInterpreter,
    ) -> std::result::Result<(), lang::Error> {
        if let Some(name) = &self.code {
            tower.code(Some(name))?;
        }
        if let Some(name) = &self.curve {
            let curve = tower.curve(Some(name))?;
            tower.focus(&curve);
        }
        Ok(())
    }

    /// Stands in a shard for the text and the settings. The file's name and the limits do not
    /// count.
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

/// The first warning of each kind about each place in the text.
#[derive(Debug, Default)]
pub(super) struct Warnings {
    all: Vec<Warning>,
    taken: usize,
}

impl Warnings {
    pub(super) fn add(&mut self, warnings: Vec<Warning>) {
        for warning in warnings {
            if !self.all.iter().any(|earlier| repeats(&warning, earlier)) {
                self.all.push(warning);
            }
        }
    }

    pub(super) fn take(&mut self) -> Vec<Warning> {
        let new = self.all[self.taken..].to_vec();
        self.taken = self.all.len();
        new
    }
}

/// Whether two warnings have one kind and one place. Their messages may hold a choice's values.
fn repeats(warning: &Warning, earlier: &Warning) -> bool {
    // A warning prints as its message and then its place, which also names the text.
    let place = |warning: &Warning| warning.to_string().split_off(warning.message().len());

    warning.kind() == earlier.kind()
        && warning.position() == earlier.position()
        && place(warning) == place(earlier)
}
