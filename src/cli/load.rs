//! From a path and its options to a running tower file.

use super::arguments::{File, FileOptions, Global, is_standard_stream};
use super::failure::{Result, bad, in_file};
use super::{output, progress};
use crate::algebra::{FiniteField, Gf};
use crate::codes::Code;
use crate::lang::{Interpreter, LazyInterpreter, Program};
use crate::towers::{Budget, Curve, Limit};
use std::io::Read;
use std::ops::{Deref, DerefMut};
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
    /// The limits, with no progress reports. The command keeps the time itself.
    pub(super) fn quiet_budget(&self) -> Budget {
        let mut budget = Budget::default();
        for change in self
            .limits
            .iter()
            .filter(|change| change.limit != Limit::Seconds)
        {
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

/// The interpreter of a command. When dropped it prints the warnings that are left, so that no
/// failure and no early return loses one.
pub(super) struct Tower(LazyInterpreter);

impl Tower {
    /// Prints the warnings so far. Call it before long work or output, so that they come first.
    pub(super) fn print_warnings(&mut self) {
        output::warn(&self.0.take_warnings());
    }

    /// Names the modulus of the last field, if other systems would assume another.
    pub(super) fn note_modulus(&self) {
        if let Some(field) = self.field() {
            note_modulus(field);
        }
    }
}

impl Drop for Tower {
    fn drop(&mut self) {
        self.print_warnings();
    }
}

impl Deref for Tower {
    type Target = LazyInterpreter;

    fn deref(&self) -> &LazyInterpreter {
        &self.0
    }
}

impl DerefMut for Tower {
    fn deref_mut(&mut self) -> &mut LazyInterpreter {
        &mut self.0
    }
}

/// A curve, and perhaps a code, to report on or to export.
pub(super) struct Subject {
    pub(super) curve: Curve,
    pub(super) code: Option<Code>,
}

impl FileOptions {
    /// An interpreter that has the settings, and has run nothing yet.
    pub(super) fn interpreter(&self, budget: Budget) -> Result<Tower> {
        let mut interpreter = Interpreter::new(budget);
        for setting in &self.settings {
            interpreter.set(&setting.name, &setting.expression)?;
        }
        Ok(Tower(interpreter.into()))
    }

    /// Reads the declarations of a program, and builds only what the options name.
    pub(super) fn load(&self, program: &Program, budget: Budget) -> Result<Tower> {
        let mut tower = self.interpreter(budget)?;
        tower.load(program)?;
        self.select(&mut tower)?;

        tower.print_warnings();
        Ok(tower)
    }

    /// Checks that `--code` and `--curve` name such things, and focuses on that curve.
    pub(super) fn select(&self, tower: &mut Tower) -> Result<()> {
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
    pub(super) fn subject(&self, tower: &mut Tower) -> Result<Subject> {
        let subject = match &self.curve {
            Some(name) => self.named_curve_with_code(name, tower)?,
            None if self.code.is_some() || tower.has_code() => {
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

        tower.print_warnings();
        Ok(subject)
    }

    fn named_curve_with_code(&self, curve_name: &str, tower: &mut Tower) -> Result<Subject> {
        let curve = tower.curve(Some(curve_name))?;
        let Some(code_name) = &self.code else {
            let code = tower.last_code_on(&curve)?;
            return Ok(Subject { curve, code });
        };

        let code = tower.code(Some(code_name))?;
        if *code.curve() != curve {
            let own = tower.name_of(code.curve()).unwrap_or("another curve");
            return bad(format!(
                "the code {code_name} lies on {own}, not on {curve_name}; \
                 leave out --curve or --code"
            ));
        }
        Ok(Subject {
            curve,
            code: Some(code),
        })
    }
}

impl File {
    /// Reads the file. Its declarations are built when they are used.
    pub(super) fn load(&self, global: &Global) -> Result<Tower> {
        let program = parse(&self.path, global)?;
        self.options.load(&program, global.budget())
    }

    /// The code of `--code`, or the last one declared.
    pub(super) fn code(&self, global: &Global) -> Result<Code> {
        let code = self.load(global)?.code(self.options.code.as_deref())?;
        note_modulus(code.field());
        Ok(code)
    }
}

/// Symbols mean little without the modulus, so one that other systems would not assume is named.
fn note_modulus(field: &Gf) {
    if field.absolute_degree() == 1 || field.is_conway() {
        return;
    }

    let is_default = Gf::new(field.order()).is_ok_and(|default| default == *field);
    if is_default {
        output::note(&format!(
            "note: the modulus of GF({}) is {}, which need not be the Conway polynomial",
            field.order(),
            field.format_modulus()
        ));
    }
}
