//! The command `examples`. The files are built in, so that an installed copy has them.

use super::arguments::{Format, Global};
use super::failure::{Result, bad};
use super::output;
use serde::Serialize;
use std::io::{self, Write};

struct Example {
    name: &'static str,
    text: &'static str,
}

macro_rules! examples {
    ($($name:literal),* $(,)?) => {
        &[$(Example {
            name: $name,
            text: include_str!(concat!("../../examples/", $name, ".tower")),
        }),*]
    };
}

/// From the simplest to the most involved, as they are listed.
const EXAMPLES: &[Example] = examples![
    "roundtrip",
    "reed-solomon",
    "elliptic",
    "hermitian",
    "norm-trace",
    "klein",
    "suzuki",
    "ree",
    "giulietti-korchmaros",
    "garcia-stichtenoth",
    "garcia-stichtenoth-1995",
    "hermitian-tower",
    "hermitian-tower-kummer",
    "tame-tower",
    "fibre-product",
    "quotient",
    "beyond-gv",
    "goppa",
    "search-elliptic",
    "search-genus-2",
];

pub(super) fn run(name: Option<&str>, global: &Global) -> Result<()> {
    let Some(name) = name else {
        return output::write(global, |out| Ok(list(out, global.format())?));
    };

    let text = find(name)?.text;
    output::write(global, |out| {
        Ok(match global.format() {
            Format::Text => out.write_all(text.as_bytes()),
            Format::Json => output::json_line(out, &text),
        }?)
    })
}

fn list(out: &mut dyn Write, format: Format) -> io::Result<()> {
    #[derive(Serialize)]
    struct Entry {
        name: &'static str,
        summary: &'static str,
    }

    for &Example { name, text } in EXAMPLES {
        let first_line = text.lines().next().unwrap_or_default();
        let summary = first_line.trim_start_matches("# ");
        match format {
            Format::Text => writeln!(out, "{name:<24} {summary}")?,
            Format::Json => output::json_line(out, &Entry { name, summary })?,
        }
    }
    Ok(())
}

/// The example of this name, which may have its file's ending, and `_` for `-`.
fn find(name: &str) -> Result<&'static Example> {
    let wanted = name.trim_end_matches(".tower").replace('_', "-");
    let distance = |example: &&Example| strsim::levenshtein(example.name, &wanted);
    let nearest = EXAMPLES
        .iter()
        .min_by_key(distance)
        .expect("there are examples");

    if nearest.name != wanted {
        return bad(format!(
            "there is no example `{name}`; the nearest is `{}`, and `fftower examples` lists them",
            nearest.name
        ));
    }
    Ok(nearest)
}
