//! The commands `run` and `eval`.

use super::arguments::{File, Global};
use super::failure::Result;
use super::{load, output};
use fftower::algebra::{FiniteField, Gf};
use fftower::lang::{self, Expression, Value};

/// Symbols mean little without the modulus, so one that other systems would not assume is named.
pub(super) fn note_modulus(field: &Gf) {
    if field.absolute_degree() > 1
        && !field.is_conway()
        && Gf::new(field.order()).is_ok_and(|default| default == *field)
    {
        output::note(&format!(
            "note: the modulus of GF({}) is {}, which need not be the Conway polynomial",
            field.order(),
            field.format_modulus()
        ));
    }
}

/// The values of one `print`: on one line, or in JSON on a line each.
pub(super) fn line(values: &[Value], json: bool) -> std::result::Result<String, lang::Error> {
    let show = |value: &Value| {
        if json {
            value.to_json().map(|json| json.to_string())
        } else {
            value.to_text()
        }
    };
    Ok(values
        .iter()
        .map(show)
        .collect::<std::result::Result<Vec<_>, _>>()?
        .join(if json { "\n" } else { " " }))
}

pub(super) fn run(file: &File, global: &Global) -> Result<()> {
    let (program, mut interpreter) = (
        load::parse(&file.path, global)?,
        file.options.interpreter(global.budget())?,
    );
    if program.is_empty() {
        return super::failure::bad(format!(
            "{}: the file has no statement",
            file.path.display()
        ));
    }
    output::write(global, |out| {
        let (mut written, budget) = (Ok(()), interpreter.budget().clone());
        let result = interpreter.run(&program, |values| {
            let text = line(values, global.json)?;
            if written.is_ok() {
                written = writeln!(out, "{text}").and_then(|()| out.flush());
                budget.interrupt(written.is_err());
            }
            Ok(())
        });
        written?;
        result?;
        interpreter
            .curve(None)
            .iter()
            .for_each(|curve| note_modulus(curve.field()));
        file.options.select(&mut interpreter)
    })
}

pub(super) fn eval(file: &File, expressions: &[String], global: &Global) -> Result<()> {
    let expressions: Vec<_> = expressions
        .iter()
        .map(|text| Expression::parse("expression", text))
        .collect::<std::result::Result<_, _>>()?;
    let mut interpreter = file.load(global)?;
    interpreter
        .curve(None)
        .iter()
        .for_each(|curve| note_modulus(curve.field()));
    output::write(global, |out| {
        expressions.iter().try_for_each(|expression| {
            writeln!(
                out,
                "{}",
                line(&[interpreter.evaluate(expression)?], global.json)?
            )?;
            Ok(out.flush()?)
        })
    })
}
