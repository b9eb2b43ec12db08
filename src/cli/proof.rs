//! The commands `prove` and `verify`.

use super::arguments::{File, Global};
use super::failure::{Result, bad};
use super::{latex, load, output};
use fftower::algebra::FiniteField;
use fftower::checker::{Certificate, Theorem};
use fftower::lang::{Expression, decode_text};
use itertools::Itertools;
use serde_json::json;
use std::io::Write;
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

pub(super) fn verify(path: &Path, as_latex: bool, global: &Global) -> Result<()> {
    let bytes = load::read(path, Certificate::MAX_BYTES as u64)?;
    if bytes.len() > Certificate::MAX_BYTES {
        return bad(format!(
            "the certificate is larger than the limit of {} bytes",
            Certificate::MAX_BYTES
        ));
    }
    let certificate = Certificate::from_json(&decode_text(&bytes))?;
    let theorem = certificate.verify()?;
    output::write(global, |out| match (as_latex, global.json) {
        (true, _) => Ok(proposition(out, &theorem)?),
        (_, true) => {
            let (query, value, statement) = (
                &certificate.claim.query,
                &certificate.claim.value,
                theorem.statement.replace('`', ""),
            );
            Ok(writeln!(
                out,
                "{}",
                json!({"verified": true, "field": theorem.field.to_string(), "equations": theorem.equations, "query": query, "value": value, "statement": statement})
            )?)
        }
        _ => Ok(in_words(out, &theorem)?),
    })
}

fn in_words(out: &mut dyn Write, theorem: &Theorem) -> std::io::Result<()> {
    let Theorem {
        field,
        curve,
        variables,
        equations,
        statement,
        places,
        ..
    } = theorem;
    let modulus = if field.absolute_degree() > 1 {
        format!(" with {} = 0", field.format_modulus())
    } else {
        String::new()
    };
    writeln!(
        out,
        "Verified. Let K = GF({}){modulus}, and let {curve} = K({}){}",
        field.order(),
        variables.join(", "),
        if equations.is_empty() { "." } else { ", where" }
    )?;
    equations
        .iter()
        .try_for_each(|equation| writeln!(out, "  {equation} = 0"))?;
    writeln!(
        out,
        "Then {curve} is a function field with the full constant field K.\n{}",
        statement.replace('`', "")
    )?;
    for (index, place) in places
        .iter()
        .enumerate()
        .filter(|(index, _)| statement.contains(&format!("P[{index}]")))
    {
        let series = variables
            .iter()
            .zip(&place.series)
            .map(|(variable, series)| format!("{variable} = {series}"))
            .join(", ");
        writeln!(
            out,
            "Here P[{index}] is the place of the witness over {} with e = {}, f = {} and {series}.",
            place.prime, place.e, place.f
        )?;
    }
    Ok(())
}

fn proposition(out: &mut dyn Write, theorem: &Theorem) -> std::io::Result<()> {
    let Theorem {
        field,
        curve,
        variables,
        equations,
        statement,
        places,
        ..
    } = theorem;
    writeln!(
        out,
        "% Needs amsmath, amssymb, amsthm and longtable, and \\newtheorem{{proposition}}{{Proposition}}."
    )?;
    writeln!(
        out,
        "\\begin{{proposition}}\n{}",
        latex::curve(field, curve, variables, equations)
    )?;
    writeln!(
        out,
        "Then ${}$ is a function field with the full constant field $K$.\n{}\n\\end{{proposition}}",
        latex::formula(curve),
        latex::prose(statement)
    )?;
    writeln!(
        out,
        "\\begin{{proof}}\nBy computation, with a certificate that the fftower checker accepts."
    )?;
    writeln!(
        out,
        "The table lists every place over each prime that the proof uses, with its ramification index $e$,"
    )?;
    writeln!(
        out,
        "its relative degree $f$, its different exponent $d$, and the first terms in a uniformiser $t$."
    )?;
    writeln!(
        out,
        "The certificate defines the generators $z_i$ of the residue fields.\n\\end{{proof}}"
    )?;
    writeln!(
        out,
        "\\begin{{longtable}}{{l p{{0.2\\linewidth}} r r r p{{0.45\\linewidth}}}}\n & prime & $e$ & $f$ & $d$ & series \\\\ \\hline \\endhead"
    )?;
    for (index, place) in places.iter().enumerate() {
        let series = variables
            .iter()
            .zip(&place.series)
            .map(|(variable, series)| {
                format!(
                    "${} = {}$",
                    latex::formula(variable),
                    latex::formula(series)
                )
            })
            .join(" \\newline ");
        writeln!(
            out,
            "$P_{{{index}}}$ & ${}$ & {} & {} & {} & {series} \\\\",
            latex::formula(&place.prime),
            place.e,
            place.f,
            place.d
        )?;
    }
    writeln!(out, "\\end{{longtable}}")
}
