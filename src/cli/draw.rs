//! The command `draw`.

use super::arguments::{File, Global, Picture};
use super::failure::{Result, bad};
use super::output;
use crate::draw::{Diagram, Format};
use crate::lang::{LazyInterpreter, Value};
use crate::towers::{Curve, Prime};

pub(super) fn run(
    file: &File,
    splitting: Option<&str>,
    picture: Option<Picture>,
    global: &Global,
) -> Result<()> {
    let format = format(picture, global)?;
    let mut interpreter = file.load(global)?;
    let diagram = match splitting {
        Some(text) => {
            let curve = interpreter.curve(file.options.curve.as_deref())?;
            let prime = prime(&mut interpreter, &curve, text)?;
            let name_of = |curve: &Curve| interpreter.name_of(curve).map(str::to_owned);
            Diagram::of_splitting(&curve, &prime, &name_of)?
        }
        None => {
            let built = interpreter.build_curves()?;
            // A file with no curve is an error, not an empty picture.
            built.curve(None)?;
            let name_of = |curve: &Curve| built.name_of(curve).map(str::to_owned);
            Diagram::of_extensions(built.graph(), &name_of)?
        }
    };

    output::write(global, |out| {
        // A file holds the picture itself, even with `--json`.
        if global.json && global.output.is_none() {
            output::json_line(out, &diagram.to_text(format))?;
        } else {
            diagram.write(out, format)?;
        }
        Ok(())
    })
}

/// The format that `--format` names, or else the one that the output file's name asks for.
fn format(picture: Option<Picture>, global: &Global) -> Result<Format> {
    match picture {
        Some(Picture::Svg) => return Ok(Format::Svg),
        Some(Picture::Dot) => return Ok(Format::Dot),
        Some(Picture::Tikz) => return Ok(Format::Tikz),
        None => {}
    }

    let Some(extension) = global.output.as_ref().and_then(|path| path.extension()) else {
        return Ok(Format::Svg);
    };
    let extension = extension.to_string_lossy().to_lowercase();
    match Format::of_extension(&extension) {
        Some(format) => Ok(format),
        None => bad(format!(
            "cannot draw a .{extension} file; use .svg, .dot or .tex, or name the --format"
        )),
    }
}

/// The prime of K(x) at which the expression vanishes.
fn prime(interpreter: &mut LazyInterpreter, curve: &Curve, expression: &str) -> Result<Prime> {
    interpreter.focus(curve);
    let Value::Function(function) = interpreter.eval(expression)? else {
        return bad("--splitting needs 1/x or an irreducible polynomial in x");
    };

    let line = curve.levels()[0];
    Ok(Prime::zero_of(&function.on(line).unwrap_or(function))?)
}
