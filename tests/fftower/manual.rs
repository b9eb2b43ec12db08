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

/// The README, and every page of the docs.
fn pages() -> Vec<String> {
    let mut pages = vec!["README.md".to_owned()];
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/docs")).unwrap() {
        pages.push(format!("docs/{}", entry.unwrap().file_name().display()));
    }
    pages.retain(|name| name.ends_with(".md"));
    pages
}

/// What a line of shell prints on both streams, with the command on its path.
fn shell(line: &str, folder: &Scratch) -> String {
    let binaries = Path::new(env!("CARGO_BIN_EXE_fftower")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());

    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("exec 2>&1; {line}")]);
    shell.env("PATH", path).current_dir(folder.path(""));
    String::from_utf8(shell.output().unwrap().stdout).unwrap()
}

/// Runs each command after a `$`, which must print the lines below it. Returns their number.
fn assert_console(page: &str, block: &str, folder: &Scratch) -> usize {
    let block = format!("\n{block}");
    let steps: Vec<&str> = block.split("\n$ ").skip(1).collect();

    for step in &steps {
        let (line, shown) = step.split_once('\n').unwrap_or((step, ""));
        let printed = shell(line, folder);
        let is_as_shown = matches(shown, printed.trim_end());
        assert!(is_as_shown, "{page}: `{line}` printed\n{printed}");
    }
    steps.len()
}

/// Whether the texts are equal, where `…` in the first stands for anything.
fn matches(shown: &str, printed: &str) -> bool {
    let Some((head, tail)) = shown.split_once('…') else {
        return shown == printed;
    };
    let Some(rest) = printed.strip_prefix(head) else {
        return false;
    };

    let mut endings = (0..=rest.len()).filter_map(|at| rest.get(at..));
    endings.any(|ending| matches(tail, ending))
}

/// A block `tower NAME` or `json NAME` is saved under that name, and a plain `tower` block must
/// run.
#[cfg(unix)]
#[test]
fn every_example_in_the_manual_prints_what_it_shows() {
    let mut commands = 0;
    for page in pages() {
        let folder = Scratch::new();

        for (kind, text) in blocks(&read(&page)) {
            match kind.split_once(' ').unwrap_or((kind, "")) {
                ("tower", "") => {
                    fftower::lang::run(text).unwrap_or_else(|error| panic!("{page}: {error}"));
                }
                ("tower" | "json", file) if !file.is_empty() => {
                    folder.file(file, format!("{text}\n"));
                }
                ("console", _) => commands += assert_console(&page, text, &folder),
                _ => {}
            }
        }
    }
    assert!(commands > 10);
}

#[test]
fn every_link_in_the_manual_leads_to_a_file() {
    for page in pages() {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
            .join(&page)
            .with_file_name("");

        for link in read(&page).split("](").skip(1) {
            let target = link.split([')', '#']).next().unwrap();
            let is_path = target.contains(['.', '/']) && !target.contains([':', ' ']);
            assert!(!is_path || folder.join(target).exists(), "{page}: {target}");
        }
    }
}

#[test]
fn every_function_is_in_the_manual() {
    let page = read("docs/language.md");
    for builtin in Builtin::all() {
        let row = format!("| `{}` | {} |", builtin.signature(), builtin.help());
        assert!(page.contains(&row), "{row}");
    }
}

#[test]
fn every_limit_is_in_the_manual() {
    let page = read("docs/formats.md");
    for limit in Limit::ALL {
        assert!(limit.default_value().is_power_of_two());

        let name = limit.name();
        let exponent = limit.default_value().ilog2();
        let row = format!("| `{name}` | 2^{exponent} | {} |", limit.description());
        assert!(page.contains(&row), "{row}");
    }
}
