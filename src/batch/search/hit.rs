//! A choice that has met the conditions of a search.

use crate::batch::journal::to_json;
use itertools::Itertools;
use malachite::Rational;
use std::fmt;

/// A choice that has met the conditions. It prints as its line in the report.
///
/// ```
/// use fftower::batch::{Input, Ranking, Search, SearchOptions};
///
/// let options = SearchOptions::default()
///     .varying("n", "2..5")
///     .with_ranking(Ranking::Maximize("1/n".into()));
/// let best = &Search::new(&Input::from_text("param n = 1")?, &options)?.run(|_, _| {})?.hits[0];
///
/// assert_eq!(best.to_string(), "1/2: n = 2");
/// assert_eq!(best.to_json(), r#"{"params":{"n":2},"value":"1/2"}"#);
/// # Ok::<(), fftower::batch::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hit {
    /// The varied parameters, in their order.
    pub parameters: Vec<Parameter>,
    /// The value of the ranking, if there is one.
    pub value: Option<Rational>,
}

/// The value of a parameter in a [`Hit`]. A shard keeps it as JSON, without its field or its curve.
///
/// ```
/// use fftower::batch::{Input, Search, SearchOptions};
///
/// let input = Input::from_text("field K = GF(4)\nparam b = 0")?;
/// let report = Search::new(&input, &SearchOptions::default().varying("b", "K"))?.run(|_, _| {})?;
///
/// let b = &report.hits[3].parameters[0];
/// assert_eq!(b.json, r#""a + 1""#);
/// assert_eq!(b.text(), "a + 1");
/// # Ok::<(), fftower::batch::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parameter {
    /// The name under which it was varied.
    pub name: String,
    /// The value as JSON text, in which an integer of any size is exact.
    pub json: String,
}

impl Parameter {
    /// The value as the report shows it.
    pub fn text(&self) -> String {
        unquoted(&self.json)
    }
}

impl Hit {
    /// The line of `fftower search --json`.
    pub fn to_json(&self) -> String {
        let member =
            |parameter: &Parameter| format!("{}:{}", to_json(&parameter.name), parameter.json);
        let members = self.parameters.iter().map(member).join(",");
        format!(
            r#"{{"params":{{{members}}},"value":{}}}"#,
            self.value_as_json()
        )
    }

    /// An integer is a number, and a fraction a string. Without a ranking, the value is `true`.
    pub(super) fn value_as_json(&self) -> String {
        match &self.value {
            None => "true".to_owned(),
            Some(integer) if *integer.denominator_ref() == 1u32 => integer.to_string(),
            Some(fraction) => format!("\"{fraction}\""),
        }
    }
}

impl fmt::Display for Hit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(value) = &self.value {
            write!(f, "{value}: ")?;
        }

        let equation = |parameter: &Parameter| format!("{} = {}", parameter.name, parameter.text());
        f.write_str(&self.parameters.iter().map(equation).join(", "))
    }
}

/// The content of a JSON string; any other JSON as it stands.
pub(super) fn unquoted(json: &str) -> String {
    serde_json::from_str(json).unwrap_or_else(|_| json.to_owned())
}
