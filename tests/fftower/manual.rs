//! The README and the docs say what the product does.

use crate::{Scratch, read};
use fftower::lang::Builtin;
use fftower::towers::Limit;
use std::path::Path;
use std::process::Command;

/// The fenced blocks of a page, each with the words after its opening fence.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("\n```")
        .skip(1)
        .step_by(2)
        .map(|block| block.split_once('\n').unwrap())
}

/// A block `tower NAME` is saved under that name, and a plain `tower` block must run. In a `console`
/// block, each command after `$` must print the lines below it, where `…` stands for any lines.
#[cfg(unix)]
#[test]
fn every_example_in_the_manual_prints_what_it_shows() {
    let binaries = Path::new(env!("CARGO_BIN_EXE_fftower"))
        .parent()
        .unwrap()
        .display();
    let path = format!("{binaries}:{}", std::env::var("PATH").unwrap());
    let docs = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/docs")).unwrap();
    let names = docs.map(|entry| format!("docs/{}", entry.unwrap().file_name().display()));
    let mut commands = 0;
    for name in names
        .filter(|name| name.ends_with(".md"))
        .chain(["README.md".to_owned()])
    {
        let (page, scratch) = (read(&name), Scratch::new());
        for (kind, text) in blocks(&page) {
            match kind.split_once(' ').unwrap_or((kind, "")) {
                ("tower", "") => {
                    drop(fftower::lang::run(text).unwrap_or_else(|error| panic!("{name}: {error}")))
                }
                ("tower", file) => drop(scratch.file(file, format!("{text}\n"))),
                ("console", _) => {
                    for step in format!("\n{text}").split("\n$ ").skip(1) {
                        let (line, shown) = step.split_once('\n').unwrap_or((step, ""));
                        let mut shell = Command::new("sh");
                        shell
                            .args(["-c", &format!("exec 2>&1; {line}")])
                            .env("PATH", &path);
                        let printed = shell.current_dir(scratch.path("")).output().unwrap().stdout;
                        let printed = String::from_utf8(printed).unwrap();
                        assert!(
                            matches(shown, printed.trim_end()),
                            "{name}: `{line}` printed\n{printed}"
                        );
                        commands += 1;
                    }
                }
                _ => {}
            }
        }
    }
    assert!(commands > 10);
}

fn matches(shown: &str, printed: &str) -> bool {
    match shown.split_once('…') {
        None => shown == printed,
        Some((head, tail)) => printed.strip_prefix(head).is_some_and(|rest| {
            (0..=rest.len()).any(|at| rest.get(at..).is_some_and(|rest| matches(tail, rest)))
        }),
    }
}

#[test]
fn every_function_and_limit_is_in_the_manual() {
    let (functions, limits) = (read("docs/language.md"), read("docs/formats.md"));
    for builtin in Builtin::all() {
        let row = format!("| `{}` | {} |", builtin.signature(), builtin.help());
        assert!(functions.contains(&row), "{row}");
    }
    for limit in Limit::ALL {
        let row = format!(
            "| `{}` | 2^{} | {} |",
            limit.name(),
            limit.default_value().ilog2(),
            limit.description()
        );
        assert!(
            limit.default_value().is_power_of_two() && limits.contains(&row),
            "{row}"
        );
    }
}
