//! From a path and its options to a running tower file.

use super::arguments::{File, FileOptions, Global};
use super::failure::{Result, in_file};
use super::progress;
use fftower::codes::Code;
use fftower::lang::{Interpreter, Program};
use fftower::towers::{Budget, Curve, Limit};
use std::io::Read;
use std::path::Path;

/// The file, or standard input for `-`.
pub(super) fn open(path: &Path) -> Result<Box<dyn Read>> {
    Ok(if path == Path::new("-") {
        Box::new(std::io::stdin())
    } else {
        Box::new(std::fs::File::open(path).map_err(in_file(path))?)
    })
}

/// At most one byte more than `limit`, so that an endless file ends.
pub(super) fn read(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let mut content = Vec::new();
    open(path)?
        .take(limit.saturating_add(1))
        .read_to_end(&mut content)
        .map_err(in_file(path))?;
    Ok(content)
}

impl Global {
    /// The limits, with no progress reports.
    pub(super) fn quiet_budget(&self) -> Budget {
        self.limits
            .iter()
            .fold(Budget::default(), |budget, &(limit, value)| {
                budget.with_limit(limit, value)
            })
    }

    pub(super) fn budget(&self) -> Budget {
        if progress::is_wanted() {
            self.quiet_budget().with_progress(progress::report)
        } else {
            self.quiet_budget()
        }
    }
}

pub(super) fn parse(path: &Path, global: &Global) -> Result<Program> {
    let budget = global.quiet_budget();
    let content = read(path, budget.limit(Limit::FileSize))?;
    budget.check(Limit::FileSize, content.len())?;
    Ok(Program::parse(&path.display().to_string(), content)?)
}

impl FileOptions {
    /// An interpreter that has the settings, and has run nothing yet.
    pub(super) fn interpreter(&self, budget: Budget) -> Result<Interpreter> {
        let mut interpreter = Interpreter::new(budget);
        self.settings
            .iter()
            .try_for_each(|(name, value)| interpreter.set(name, value))?;
        Ok(interpreter)
    }

    /// Runs the declarations of a program, and checks that the names in the options exist.
    pub(super) fn load(&self, program: &Program, budget: Budget) -> Result<Interpreter> {
        let mut interpreter = self.interpreter(budget)?;
        interpreter.load(program)?;
        self.select(&mut interpreter).map(|()| interpreter)
    }

    pub(super) fn select(&self, interpreter: &mut Interpreter) -> Result<()> {
        if self.code.is_some() {
            interpreter.code(self.code.as_deref())?;
        }
        if self.curve.is_some() {
            interpreter.focus(&interpreter.curve(self.curve.as_deref())?);
        }
        Ok(())
    }

    /// The curve and the code to report on. A code counts if it is named, or lies on the curve.
    pub(super) fn subject(&self, interpreter: &Interpreter) -> Result<(Curve, Option<Code>)> {
        let code = interpreter.code(self.code.as_deref()).ok();
        let curve = match (&self.curve, &code) {
            (None, Some(code)) if self.code.is_some() => code.curve().clone(),
            _ => interpreter.curve(self.curve.as_deref())?,
        };
        let code = code
            .filter(|code| self.code.is_some() || self.curve.is_none() || *code.curve() == curve);
        Ok((curve, code))
    }
}

impl File {
    pub(super) fn load(&self, global: &Global) -> Result<Interpreter> {
        self.options
            .load(&parse(&self.path, global)?, global.budget())
    }

    pub(super) fn code(&self, global: &Global) -> Result<Code> {
        let code = self.load(global)?.code(self.options.code.as_deref())?;
        super::values::note_modulus(code.field());
        Ok(code)
    }
}
