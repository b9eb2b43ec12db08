//! The commands `run` and `eval`.

use super::arguments::{File, Format, Global};
use super::failure::{Result, bad};
use super::load::{self, Tower};
use super::output;
use crate::lang::{self, Expression, Program, Value};
use std::io::Write;

/// The values of one `print`: on one line, or in JSON on a line each.
pub(super) fn line(values: &[Value], format: Format) -> std::result::Result<String, lang::Error> {
    let mut shown = Vec::new();
    for value in values {
        shown.push(match format {
            Format::Text => value.to_text()?,
            Format::Json => value.to_json_text()?,
        });
    }

    Ok(match format {
        Format::Text => shown.join(" "),
        Format::Json => shown.join("\n"),
    })
}

/// Builds every declaration, used or not, so that it reports every error.
pub(super) fn run(file: &File, global: &Global) -> Result<()> {
    let program = load::parse(&file.path, global)?;
    let mut tower = file.options.interpreter(global.budget())?;
    if program.is_empty() {
        let path = file.path.display();
        return bad(format!("{path}: the file has no statement"));
    }

    output::write(global, |out| {
        run_printing(&mut tower, &program, out, global.format())?;
        tower.note_modulus();
        file.options.select(&mut tower)
    })
}

/// Runs a program, and shows each line as soon as it is printed.
fn run_printing(
    tower: &mut Tower,
    program: &Program,
    out: &mut dyn Write,
    format: Format,
) -> Result<()> {
    let budget = tower.budget().clone();
    let mut written = Ok(());

    let outcome = tower.run(program, |values| {
        let text = line(values, format)?;
        if written.is_ok() {
            written = write_now(out, &text);
            // The interpreter knows no output errors, so an interrupt is what stops it.
            budget.interrupt(written.is_err());
        }
        Ok(())
    });

    written?;
    Ok(outcome?)
}

pub(super) fn eval(file: &File, texts: &[String], global: &Global) -> Result<()> {
    let mut expressions = Vec::new();
    for text in texts {
        expressions.push(Expression::parse("expression", text)?);
    }

    let mut tower = file.load(global)?;
    tower.note_modulus();

    output::write(global, |out| {
        for expression in &expressions {
            let value = tower.evaluate(expression)?;
            tower.print_warnings();
            write_now(out, &line(&[value], global.format())?)?;
        }
        Ok(())
    })
}

/// The next line may take long, so this one does not wait in the buffer.
fn write_now(out: &mut dyn Write, line: &str) -> std::io::Result<()> {
    writeln!(out, "{line}")?;
    out.flush()
}
