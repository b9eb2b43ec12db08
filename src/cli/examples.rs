//! The command `examples`. The files are built in, so that an installed copy has them.

use super::arguments::Global;
use super::failure::{Result, bad};
use super::output;
use serde_json::json;

macro_rules! files {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../examples/", $name, ".tower")))),*] };
}

const FILES: [(&str, &str); 18] = files![
    "roundtrip",
    "reed-solomon",
    "elliptic",
    "hermitian",
    "norm-trace",
    "klein",
    "suzuki",
    "giulietti-korchmaros",
    "garcia-stichtenoth",
    "garcia-stichtenoth-1995",
    "hermitian-tower",
    "hermitian-tower-kummer",
    "tame-tower",
    "fibre-product",
    "quotient",
    "beyond-gv",
    "search-elliptic",
    "search-genus-2"
];

pub(super) fn run(name: Option<&str>, global: &Global) -> Result<()> {
    let summary = |text: &'static str| {
        text.lines()
            .next()
            .unwrap_or_default()
            .trim_start_matches("# ")
    };
    let Some(name) = name else {
        return output::write(global, |out| {
            FILES.iter().try_for_each(|(name, text)| match global.json {
                true => Ok(writeln!(
                    out,
                    "{}",
                    json!({"name": name, "summary": summary(text)})
                )?),
                false => Ok(writeln!(out, "{name:<24} {}", summary(text))?),
            })
        });
    };
    let wanted = name.trim_end_matches(".tower").replace('_', "-");
    match FILES
        .iter()
        .min_by_key(|(name, _)| strsim::levenshtein(name, &wanted))
    {
        Some((name, text)) if *name == wanted => output::write(global, |out| {
            Ok(if global.json {
                writeln!(out, "{}", json!(text))
            } else {
                write!(out, "{text}")
            }?)
        }),
        nearest => bad(format!(
            "there is no example `{name}`; the nearest is `{}`, and `fftower examples` lists them",
            nearest.map_or("", |(name, _)| name)
        )),
    }
}
