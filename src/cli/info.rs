//! The command `info`.

use super::arguments::{File, Format, Global};
use super::failure::{Result, bad};
use super::load::Subject;
use super::output;
use crate::report::Report;

pub(super) fn run(file: &File, global: &Global) -> Result<()> {
    let Subject { curve, code } = subject(file, global)?;
    let report = Report::new(&curve, code.as_ref());

    output::write(global, |out| {
        Ok(match global.format() {
            Format::Text => report.write_text(out),
            Format::Json => report.write_json(out),
        }?)
    })?;

    if !report.is_complete() {
        return bad("a part of the report could not be computed");
    }
    Ok(())
}

/// With no flag, the report is on the last curve and the last code. It can afford that where they
/// do not belong together, since it then says on which curve the code lies.
fn subject(file: &File, global: &Global) -> Result<Subject> {
    let mut tower = file.load(global)?;
    let mut subject = file.options.subject(&mut tower)?;

    let has_no_places = subject
        .code
        .as_ref()
        .is_some_and(|code| code.points().is_empty());
    if file.options.code.is_none() && file.options.curve.is_none() && !has_no_places {
        subject.curve = tower.curve(None)?;
    }
    Ok(subject)
}
