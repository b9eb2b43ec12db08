//! From a path and its options to a running tower file.

use super::arguments::{File, FileOptions, Global, is_standard_stream};
use super::failure::{Result, bad, in_file};
use super::{progress, values};
use fftower::codes::Code;
use fftower::lang::{Interpreter, Program};
use fftower::towers::{Budget, Curve, Limit};
use std::io::Read;
use std::path::Path;

/// The file, or standard input for `-`.
pub(super) fn open(path: &Path) -> Result<Box<dyn Read>> {
    if is_standard_stream(path) {
        return Ok(Box::new(std::io::stdin()));
    }
    Ok(Box::new(std::fs::File::open(path).map_err(in_file(path))?))
}

/// At most one byte more than `limit`, so that an endless file ends.
pub(super) fn read(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let mut start = open(path)?.take(limit.saturating_add(1));
    let mut content = Vec::new();
    start.read_to_end(&mut content).map_err(in_file(path))?;
    Ok(content)
}

pub(super) fn parse(path: &Path, global: &Global) -> Result<Program> {
    let budget = global.quiet_budget();
    let content = read(path, budget.limit(Limit::FileSize))?;
    budget.check(Limit::FileSize, content.len())?;

    Ok(Program::parse(&path.display().to_string(), content)?)
}

impl Global {
    /// The limits, with no progress reports.
    pub(super) fn quiet_budget(&self) -> Budget {
        let mut budget = Budget::default();
        for change in &self.limits {
            budget = budget.with_limit(change.limit, change.value);
        }
        budget
    }

    /// The limits, with progress reports if somebody can see them.
    pub(super) fn budget(&self) -> Budget {
        if progress::is_wanted() {
            self.quiet_budget().with_progress(progress::report)
        } else {
            self.quiet_budget()
        }
    }
}

/// A curve, and perhaps a code, to report on or to export.
pub(super) struct Subject {
    pub(super) curve: Curve,
    pub(super) code: Option<Code>,
}

impl FileOptions {
    /// An interpreter that has the settings, and has run nothing yet.
    pub(super) fn interpreter(&self, budget: Budget) -> Result<Interpreter> {
        let mut interpreter = Interpreter::new(budget);
        for setting in &self.settings {
            interpreter.set(&setting.name, &setting.expression)?;
        }
        Ok(interpreter)
    }

    /// Reads the declarations of a program, and checks the names in the options.
    pub(super) fn load(&self, program: &Program, budget: Budget) -> Result<Interpreter> {
        let mut tower = self.interpreter(budget)?;
        tower.load(program)?;
        self.select(&mut tower)?;

        Ok(tower)
    }

    /// Checks that `--code` and `--curve` name such things, and focuses on that curve.
    pub(super) fn select(&self, tower: &mut Interpreter) -> Result<()> {
        if let Some(name) = &self.code {
            tower.code(Some(name))?;
        }
        if let Some(name) = &self.curve {
            let curve = tower.curve(Some(name))?;
            tower.focus(&curve);
        }
        Ok(())
    }

    /// The curve and the code that the options choose. The code always lies on the curve.
    pub(super) fn subject(&self, tower: &mut Interpreter) -> Result<Subject> {
        let subject = match &self.curve {
            Some(name) => self.named_curve_with_code(name, tower)?,
            None if self.code.is_some() || tower.code(None).is_ok() => {
                let code = tower.code(self.code.as_deref())?;
                Subject {
                    curve: code.curve().clone(),
                    code: Some(code),
                }
            }
            None => Subject {
                curve: tower.curve(None)?,
                code: None,
            },
        };

        Ok(subject)
    }

    fn named_curve_with_code(&self, curve_name: &str, tower: &mut Interpreter) -> Result<Subject> {
        let curve = tower.curve(Some(curve_name))?;
        let Some(code_name) = &self.code else {
            let code = tower.code(None).ok().filter(|code| *code.curve() == curve);
            return Ok(Subject { curve, code });
        };

        let code = tower.code(Some(code_name))?;
        if *code.curve() != curve {
            let own = tower.name_of(code.curve()).unwrap_or("another curve");
            return bad(format!(
                "the code {code_name} lies on {own}, not on {curve_name}; leave out --curve or --code"
            ));
        }
        Ok(Subject {
            curve,
            code: Some(code),
        })
    }
}

impl File {
    /// Reads the file.
    pub(super) fn load(&self, global: &Global) -> Result<Interpreter> {
        let program = parse(&self.path, global)?;
        self.options.load(&program, global.budget())
    }

    /// The code of `--code`, or the last one declared.
    pub(super) fn code(&self, global: &Global) -> Result<Code> {
        let code = self.load(global)?.code(self.options.code.as_deref())?;
        values::note_modulus(code.field());
        Ok(code)
    }
}
