//! One labelled part of the report, in both its forms.

use serde::Serialize;
use serde_json::value::RawValue;

/// The most lines that a list may take on the screen.
const MOST_LINES: usize = 4;

/// Lines for the screen, and the same facts as JSON.
pub(super) struct Section {
    pub(super) lines: Vec<String>,
    pub(super) json: Box<RawValue>,
}

#[derive(Serialize)]
struct NotComputed {
    not_computed: String,
}

impl Section {
    pub(super) fn new(lines: Vec<String>, json: &impl Serialize) -> Self {
        let json = serde_json::value::to_raw_value(json).expect("every key is a string");
        Self { lines, json }
    }

    pub(super) fn line(line: String, json: &impl Serialize) -> Self {
        Self::new(vec![line], json)
    }

    /// The section of a part, or the reason why there is none.
    pub(super) fn of<T, E: ToString>(part: &Result<T, E>, show: impl FnOnce(&T) -> Self) -> Self {
        match part {
            Ok(part) => show(part),
            Err(error) => {
                let not_computed = error.to_string();
                let line = format!("not computed: {not_computed}");
                Self::line(line, &NotComputed { not_computed })
            }
        }
    }
}

/// A list, cut to fit the screen.
pub(super) fn shortened(mut lines: Vec<String>) -> Vec<String> {
    if lines.len() > MOST_LINES {
        let more = lines.split_off(MOST_LINES - 1).len();
        lines.push(format!("and {more} more lines; --json lists them all"));
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::shortened;

    #[test]
    fn only_a_long_list_is_cut() {
        let lines = |count: usize| vec!["line".to_owned(); count];
        assert_eq!(shortened(lines(4)), lines(4));
        assert_eq!(
            shortened(lines(5))[3],
            "and 2 more lines; --json lists them all"
        );
    }
}
