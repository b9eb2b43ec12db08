//! What the prompt knows about the language: `help`, and the completion of names.

use crate::lang::Builtin;
use itertools::Itertools;

const KEYWORDS: [&str; 11] = [
    "param", "field", "curve", "let", "code", "print", "assert", "for", "help", "time", "load",
];

const INTRODUCTION: &str = "Type a line of a tower file, or an expression to see its value:
  field K = GF(16)
  curve F = K(x, y) where y^4 + y = x^5
  genus(F)
`_` is the last value shown. `time ENTRY` times an entry, and `load FILE` reads a tower file.
Tab completes a name. Ctrl-C stops a computation, and Ctrl-D or `quit` leaves.
`help NAME` describes one of these functions:";

const NAMES_PER_LINE: usize = 7;

/// The answer to an entry, if it asks for help.
pub(super) fn answer(entry: &str) -> Option<String> {
    let topic = topic(entry)?;
    if matches!(topic, "" | "_" | "time" | "load") {
        return Some(overview());
    }
    Some(match Builtin::find(topic) {
        Some(builtin) => format!("{}: {}", builtin.signature(), builtin.help()),
        None => format!("there is no function `{topic}`; `help` lists them"),
    })
}

/// The NAME of `help NAME`, `help(NAME)`, `:help NAME`, `?NAME` or `NAME?`. It may be empty.
fn topic(entry: &str) -> Option<&str> {
    let after_help = entry
        .strip_prefix("help")
        .filter(|rest| !rest.starts_with(char::is_alphanumeric));

    let topic = after_help
        .or(entry.strip_prefix(":help"))
        .or(entry.strip_prefix('?'))
        .or(entry.strip_suffix('?'))?;
    Some(topic.trim_matches([' ', '(', ')']))
}

fn overview() -> String {
    let names = Builtin::all().map(Builtin::name).collect_vec();

    let mut text = INTRODUCTION.to_owned();
    for line in names.chunks(NAMES_PER_LINE) {
        text += &format!("\n  {}", line.join(" "));
    }
    text
}

/// Completes keywords, builtins, and the names that the user has declared.
pub(super) struct Completer {
    pub(super) declared: Vec<String>,
}

impl Completer {
    fn names_starting_with(&self, prefix: &str) -> Vec<String> {
        let mut names = self.declared.clone();
        names.extend(Builtin::all().map(|builtin| builtin.name().to_owned()));
        names.extend(KEYWORDS.map(str::to_owned));

        names.retain(|name| name.starts_with(prefix));
        names.sort();
        names.dedup();
        names
    }
}

impl rustyline::completion::Completer for Completer {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &rustyline::Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let before_name =
            line[..cursor].trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
        let start = before_name.len();
        Ok((start, self.names_starting_with(&line[start..cursor])))
    }
}

impl rustyline::hint::Hinter for Completer {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Completer {}
impl rustyline::validate::Validator for Completer {}
impl rustyline::Helper for Completer {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn help_is_asked_for_in_the_ways_of_other_prompts() {
        for entry in ["help gaps", "help(gaps)", ":help gaps", "?gaps", "gaps?"] {
            assert_eq!(topic(entry), Some("gaps"), "{entry}");
        }
        assert_eq!(topic("help"), Some(""));
        assert_eq!(topic("helper + 1"), None);
    }

    #[test]
    fn completion_offers_declared_names_and_builtins() {
        let completer = Completer {
            declared: vec!["genuine".to_owned(), "F".to_owned()],
        };
        assert_eq!(completer.names_starting_with("genu"), ["genuine", "genus"]);
    }
}
