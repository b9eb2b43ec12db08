//! The commands `run` and `eval`.

use super::arguments::{File, Format, Global};
use super::failure::{Result, bad};
use super::{load, output};
use fftower::algebra::{FiniteField, Gf};
use fftower::lang::{self, Expression, Interpreter, Program, Value};
use std::io::Write;

/// Symbols mean little without the modulus, so one that other systems would not assume is named.
pub(super) fn note_modulus(field: &Gf) {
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

/// The values of one `print`: on one line, or in JSON on a line each.
pub(super) fn line(values: &[Value], format: Format) -> std::result::Result<String, lang::Error> {
    let mut shown = Vec::new();
    for value in values {
        shown.push(match format {
            Format::Text => value.to_text()?,
            Format::Json => value.to_json()?.to_string(),
        });
    }

    Ok(match format {
        Format::Text => shown.join(" "),
        Format::Json => shown.join("\n"),
    })
}

pub(super) fn run(file: &File, global: &Global) -> Result<()> {
    let program = load::parse(&file.path, global)?;
    let mut interpreter = file.options.interpreter(global.budget())?;
    if program.is_empty() {
        let path = file.path.display();
        return bad(format!("{path}: the file has no statement"));
    }

    output::write(global, |out| {
        run_printing(&mut interpreter, &program, out, global.format())?;
        if let Ok(curve) = interpreter.curve(None) {
            note_modulus(curve.field());
        }
        file.options.select(&mut interpreter)
    })
}

/// Runs a program, and shows each line as soon as it is printed.
fn run_printing(
    interpreter: &mut Interpreter,
    program: &Program,
    out: &mut dyn Write,
    format: Format,
) -> Result<()> {
    let budget = interpreter.budget().clone();
    let mut written = Ok(());

    let outcome = interpreter.run(program, |values| {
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

    let mut interpreter = file.load(global)?;
    if let Ok(curve) = interpreter.curve(None) {
        note_modulus(curve.field());
    }

    output::write(global, |out| {
        for expression in &expressions {
            let value = interpreter.evaluate(expression)?;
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
