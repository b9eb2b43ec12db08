//! Values as `--json` shows them.

use super::Value;
use crate::lang::error::{Error, Result};
use fftower_algebra::Field;
use fftower_towers::{Budget, Galois};
use itertools::Itertools;
use serde_json::json;
use std::fmt;

/// JSON whose integers have any size, and whose keys keep their order. `serde_json` has both
/// only as features, which would change it for every crate in a user's program.
enum Json {
    /// The digits, with their sign.
    Integer(String),
    Array(Vec<Json>),
    Object(Vec<(&'static str, Json)>),
    /// What `serde_json` holds as it is.
    Plain(serde_json::Value),
}

impl Value {
    /// The value as `--json` prints it. An element of the prime field is a number, and what has
    /// no form in JSON is its text.
    ///
    /// ```
    /// let value = fftower::lang::Interpreter::default().eval("[2^70, 1/2]")?;
    /// assert_eq!(value.to_json_text()?, r#"[1180591620717411303424,"1/2"]"#);
    /// # Ok::<(), fftower::lang::Error>(())
    /// ```
    pub fn to_json_text(&self) -> std::result::Result<String, Error> {
        Ok(self.json()?.to_string())
    }

    /// [`Self::to_json_text`] as a tree. No integer is ever rounded: one beyond 64 bits is a number
    /// if `serde_json` has its feature `arbitrary_precision`, and else a string of digits.
    pub fn to_json(&self) -> std::result::Result<serde_json::Value, Error> {
        Ok(self.json()?.into_tree())
    }

    fn json(&self) -> Result<Json> {
        if let Some((k, element)) = self.constant()
            && k.symbol(element) < k.characteristic()
        {
            return Ok(plain(k.symbol(element)));
        }

        Ok(match self {
            Self::Number(n) if *n.denominator_ref() == 1u32 => Json::Integer(n.to_string()),
            Self::Boolean(truth) => plain(truth),
            Self::List(items) => array(items)?,
            Self::Range(..) | Self::Points(_) => array(&self.members(&Budget::default())?)?,
            Self::Word(word) => Json::Plain(word.iter().collect()),
            Self::Record(fields) => object(fields)?,
            Self::Galois(galois) => galois_json(galois),
            Self::Group(group) => Json::Object(vec![
                ("order", Json::Integer(group.order().to_string())),
                (
                    "generators",
                    group
                        .generators()
                        .iter()
                        .cloned()
                        .collect::<Self>()
                        .json()?,
                ),
            ]),
            Self::Code(code) => Json::Object(vec![
                ("length", plain(code.length())),
                ("dimension", plain(code.dimension())),
                ("designed_distance", plain(code.designed_distance())),
            ]),
            Self::Number(_)
            | Self::Text(_)
            | Self::UserFunction(_)
            | Self::Field(_)
            | Self::Element(..)
            | Self::Residue(..)
            | Self::Curve(_)
            | Self::Function(_)
            | Self::Place(_)
            | Self::Divisor(_)
            | Self::Automorphism(_)
            | Self::Series(_) => plain(self.text()?),
        })
    }
}

fn plain(value: impl serde::Serialize) -> Json {
    Json::Plain(json!(value))
}

fn array(items: &[Value]) -> Result<Json> {
    let items = items.iter().map(Value::json).collect::<Result<_>>()?;
    Ok(Json::Array(items))
}

fn object(fields: &[(&'static str, Value)]) -> Result<Json> {
    let mut entries = Vec::new();
    for (name, value) in fields {
        entries.push((*name, value.json()?));
    }
    Ok(Json::Object(entries))
}

fn galois_json(galois: &Galois) -> Json {
    Json::Object(vec![
        ("kind", plain(galois.kind().to_string())),
        ("galois", plain(galois.is_galois())),
        ("group", plain(galois.group())),
        ("prime_degrees", plain(galois.prime_degrees())),
        ("description", plain(galois.to_string())),
    ])
}

impl Json {
    fn into_tree(self) -> serde_json::Value {
        match self {
            Self::Integer(digits) => match digits.parse::<serde_json::Number>() {
                Ok(number) if number.to_string() == digits => number.into(),
                _ => digits.into(),
            },
            Self::Array(items) => items.into_iter().map(Self::into_tree).collect(),
            Self::Object(entries) => entries
                .into_iter()
                .map(|(key, value)| (key, value.into_tree()))
                .collect(),
            Self::Plain(value) => value,
        }
    }
}

impl fmt::Display for Json {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(digits) => f.write_str(digits),
            Self::Array(items) => write!(f, "[{}]", items.iter().format(",")),
            Self::Object(entries) => {
                let entries = entries
                    .iter()
                    .map(|(key, value)| format!("{}:{value}", json!(key)));
                write!(f, "{{{}}}", entries.format(","))
            }
            Self::Plain(value) => write!(f, "{value}"),
        }
    }
}
