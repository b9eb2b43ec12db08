//! The commands `prove` and `verify`.

use super::arguments::{File, Global, Verify};
use super::failure::{Failure, Result, bad};
use super::{load, output};
use crate::checker::{Certificate, Dossier, Theorem};
use crate::lang::{Expression, Interpreter, decode_text};
use std::path::Path;

pub(super) fn prove(file: &File, expressions: &[String], global: &Global) -> Result<()> {
    let mut claims = Vec::new();
    for expression in expressions {
        claims.push(Expression::parse("expression", expression)?);
    }

    let dossier = if claims.is_empty() {
        certify_assertions(file, global)?
    } else {
        file.load(global)?.certify(&claims)?
    };

    let text = dossier.to_json();
    if text.len() > Certificate::MAX_BYTES {
        return bad(format!(
            "the certificate would have {} bytes, and the checker reads at most {}",
            text.len(),
            Certificate::MAX_BYTES
        ));
    }
    output::write(global, |out| Ok(out.write_all(text.as_bytes())?))
}

fn certify_assertions(file: &File, global: &Global) -> Result<Dossier> {
    let program = load::parse(&file.path, global)?;
    let mut tower = file.options.interpreter(global.budget())?;
    let outcome = tower.certify_assertions(&program, file.options.curve.as_deref())?;

    tower.print_warnings();
    for reason in &outcome.left_out {
        output::note(&format!("warning: not certified: {reason}"));
    }

    match outcome.dossier {
        Some(dossier) => Ok(dossier),
        None => bad("the file has no `assert` that can be certified; name a claim after the file"),
    }
}

/// Every word of the theorem comes from the checker's crate, so that is all a referee has to trust.
pub(super) fn verify(options: &Verify, global: &Global) -> Result<()> {
    let bytes = load::read(&options.certificate, Certificate::MAX_BYTES as u64)?;
    if bytes.len() > Certificate::MAX_BYTES {
        return bad(format!(
            "the certificate is larger than the limit of {} bytes",
            Certificate::MAX_BYTES
        ));
    }

    let dossier = Dossier::from_json(&decode_text(&bytes))?;
    let theorem = dossier.verify_within(global.budget().checker_limits())?;
    if let Some(path) = &options.against {
        compare(&dossier, &theorem, path, options, global)?;
    }

    let text = if options.latex {
        theorem.to_latex()
    } else if global.json {
        theorem.to_json() + "\n"
    } else {
        format!("Verified. {theorem}")
    };
    output::write(global, |out| Ok(out.write_all(text.as_bytes())?))
}

fn compare(
    dossier: &Dossier,
    theorem: &Theorem,
    path: &Path,
    options: &Verify,
    global: &Global,
) -> Result<()> {
    let program = load::parse(path, global)?;
    let mut tower = options.file_options().load(&program, global.budget())?;

    match tower.misfit(dossier, theorem, options.curve.as_deref())? {
        None => {
            for warning in Interpreter::uncompared_claims(dossier) {
                output::note(&format!("warning: {warning}"));
            }
            Ok(())
        }
        Some(reason) => Err(Failure::No(format!(
            "the certificate is valid, but it does not speak of {}: {reason}",
            path.display()
        ))),
    }
}
