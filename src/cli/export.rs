//! The command `export`.

use super::arguments::{self, File, Global};
use super::failure::{Failure, Result};
use super::load::Subject;
use super::output;
use crate::export::{self, Export, System};

pub(super) fn run(file: &File, system: arguments::System, global: &Global) -> Result<()> {
    let mut interpreter = file.load(global)?;
    let Subject { curve, code } = file.options.subject(&mut interpreter)?;

    let mut export = match &code {
        Some(code) => Export::of_code(code),
        None => Export::of_curve(&curve),
    };
    if let Some(name) = interpreter.name_of(export.curve()) {
        export = export.with_curve_name(name);
    }

    output::write(global, |out| {
        if global.json {
            output::json_line(out, &export.to_text(system.into())?)?;
        } else {
            export.write(out, system.into())?;
        }
        Ok(())
    })
}

impl From<arguments::System> for System {
    fn from(system: arguments::System) -> Self {
        match system {
            arguments::System::Sage => Self::Sage,
            arguments::System::Magma => Self::Magma,
            arguments::System::Singular => Self::Singular,
            arguments::System::Latex => Self::Latex,
        }
    }
}

impl From<export::Error> for Failure {
    fn from(error: export::Error) -> Self {
        match error {
            export::Error::Io(error) => error.into(),
            other => Self::Bad(other.to_string()),
        }
    }
}
