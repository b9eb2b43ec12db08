//! What the prompt takes beside the language: `time ENTRY` and `load FILE`.
//!
//! A file may have given either word a value, which it then keeps. `:time` and `:load` always work.

use std::path::Path;

/// An entry, with its first word taken off if that is one of the prompt's.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Command<'a> {
    /// Text in the language.
    Run(&'a str),
    /// Another entry, to be timed.
    Time(&'a str),
    Load(&'a Path),
}

impl<'a> Command<'a> {
    /// `declared` lists the names that have a value.
    pub(super) fn read(entry: &'a str, declared: &[String]) -> Self {
        if let Some(rest) = after_word(entry, "time", declared) {
            return Self::Time(rest);
        }
        match after_word(entry, "load", declared) {
            Some(rest) => Self::Load(Path::new(unquoted(rest))),
            None => Self::Run(entry),
        }
    }
}

/// What follows a word, if the entry starts with it as a command.
fn after_word<'a>(entry: &'a str, word: &str, declared: &[String]) -> Option<&'a str> {
    let entry = entry.trim_start();
    let rest = match entry.strip_prefix(':') {
        Some(marked) => marked.strip_prefix(word)?,
        None if declared.iter().any(|name| name == word) => return None,
        None => entry.strip_prefix(word)?,
    };

    let is_whole_word = rest.is_empty() || rest.starts_with([' ', '\t', '(', '"', '\'']);
    let is_assignment = rest.trim_start().starts_with('=');
    (is_whole_word && !is_assignment).then_some(rest.trim_start())
}

/// The path in `path`, `"path"` or `("path");`.
fn unquoted(text: &str) -> &str {
    let mut path = text.trim().trim_end_matches(';');
    for (open, close) in [('(', ')'), ('"', '"'), ('\'', '\'')] {
        let inside = path.strip_prefix(open).and_then(|p| p.strip_suffix(close));
        path = inside.unwrap_or(path);
    }
    path
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_is_a_command_only_while_it_is_no_name() {
        let declared = ["time".to_owned()];
        assert_eq!(Command::read("time n + 1", &[]), Command::Time("n + 1"));
        assert_eq!(Command::read(":time n", &declared), Command::Time("n"));

        for entry in ["time = 3", "timer", "load[1]"] {
            assert_eq!(Command::read(entry, &[]), Command::Run(entry));
        }
        assert_eq!(Command::read("time n", &declared), Command::Run("time n"));
    }

    #[test]
    fn a_path_may_be_quoted_as_in_other_systems() {
        for entry in ["load a b.tower", "load 'a b.tower'", "load(\"a b.tower\");"] {
            let expected = Command::Load(Path::new("a b.tower"));
            assert_eq!(Command::read(entry, &[]), expected);
        }
    }
}
