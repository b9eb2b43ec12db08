//! The commands `prove` and `verify`.

use super::arguments::{File, Global};
use super::failure::{Result, bad};
use super::{load, output};
use fftower::checker::Certificate;
use fftower::lang::{Expression, decode_text};
use std::path::Path;

pub(super) fn prove(file: &File, expression: &str, global: &Global) -> Result<()> {
    let expression = Expression::parse("expression", expression)?;
    let text = file.load(global)?.prove(&expression)?.to_json();

    if text.len() > Certificate::MAX_BYTES {
        return bad(format!(
            "the certificate would have {} bytes, and the checker reads at most {}",
            text.len(),
            Certificate::MAX_BYTES
        ));
    }
    output::write(global, |out| Ok(out.write_all(text.as_bytes())?))
}

/// Every word of the theorem comes from the checker's crate, so that is all a referee has to trust.
pub(super) fn verify(path: &Path, as_latex: bool, global: &Global) -> Result<()> {
    let bytes = load::read(path, Certificate::MAX_BYTES as u64)?;
    if bytes.len() > Certificate::MAX_BYTES {
        return bad(format!(
            "the certificate is larger than the limit of {} bytes",
            Certificate::MAX_BYTES
        ));
    }

    let certificate = Certificate::from_json(&decode_text(&bytes))?;
    let theorem = certificate.verify_within(global.budget().checker_limits())?;

    let text = if as_latex {
        theorem.to_latex()
    } else if global.json {
        theorem.to_json() + "\n"
    } else {
        format!("Verified. {theorem}")
    };
    output::write(global, |out| Ok(out.write_all(text.as_bytes())?))
}
