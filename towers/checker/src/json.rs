//! Reading and writing a certificate as JSON.

use crate::Error;
use crate::dossier::{Dossier, Evidence};
use crate::format::{Certificate, Claim, Splitting, Tower};
use serde::de::{self, Deserializer, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Serialize, Serializer};
use std::collections::BTreeSet;
use std::{fmt, io};

/// A message of the JSON reader may quote the text, so it is cut here.
const LONGEST_MESSAGE: usize = 300;

/// The keys of format 2. It has `claim` or `claims`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored {
    format: u64,
    tower: Tower,
    claim: Option<Claim>,
    claims: Option<Vec<Claim>>,
    witness: Evidence,
}

impl Certificate {
    /// Reads a certificate of format 1, without checking it.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        match read_format(text)? {
            Self::FORMAT => read_whole(text),
            other => Err(Error::Version(other)),
        }
    }

    /// The certificate as JSON, with a line for each key, each fibre and each function of a basis.
    pub fn to_json(&self) -> String {
        let claims = std::slice::from_ref(&self.claim);
        write(self.format, &self.tower, claims, &compact(&self.witness))
    }
}

impl Dossier {
    /// Reads a certificate of any format, without checking it.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        let stored: Stored = match read_format(text)? {
            Certificate::FORMAT => return read_whole::<Certificate>(text).map(Self::from),
            Self::FORMAT => read_whole(text)?,
            other => return Err(Error::Version(other)),
        };

        let claims = match (stored.claim, stored.claims) {
            (Some(claim), None) => vec![claim],
            (None, Some(claims)) => claims,
            _ => return Err(Error::Malformed("expected `claim` or `claims`".to_owned())),
        };
        Ok(Self {
            format: stored.format,
            tower: stored.tower,
            claims,
            witness: stored.witness,
        })
    }

    /// The certificate as JSON, laid out as by [`Certificate::to_json`], with a line for each
    /// claim.
    pub fn to_json(&self) -> String {
        if let Some(certificate) = self.to_certificate() {
            return certificate.to_json();
        }
        let witness = compact(&self.witness).replace("{\"modulus\":", "\n    {\"modulus\":");
        write(self.format, &self.tower, &self.claims, &witness)
    }

    /// The size that the limits go by: that of the keys and values as compact JSON.
    pub(crate) fn size(&self) -> usize {
        const KEYS: &str = r#"{"format":2,"tower":,"claims":,"witness":}"#;

        let values = compact_size(&self.tower) + compact_size(&self.claims);
        KEYS.len() + values + compact_size(&self.witness)
    }
}

/// The version is read first, since a later format may have other keys.
fn read_format(text: &str) -> Result<u64, Error> {
    #[derive(Deserialize)]
    struct Header {
        format: u64,
    }

    if text.len() > Certificate::MAX_BYTES {
        let reason = format!("it is larger than {} bytes", Certificate::MAX_BYTES);
        return Err(Error::Malformed(reason));
    }
    Ok(read::<Header>(text)?.format)
}

fn read_whole<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, Error> {
    read::<UniqueKeys>(text)?;
    read(text)
}

fn write(format: u64, tower: &Tower, claims: &[Claim], witness: &str) -> String {
    let tower = compact(tower);
    let witness = witness
        .replace("{\"prime\":", "\n    {\"prime\":")
        .replace("{\"function\":", "\n    {\"function\":");

    let lines: Vec<String> = claims.iter().map(compact).collect();
    let claims = match &lines[..] {
        [claim] => format!("\"claim\": {claim}"),
        _ => format!("\"claims\": [\n    {}]", lines.join(",\n    ")),
    };
    format!(
        "{{\n  \"format\": {format},\n  \"tower\": {tower},\n  {claims},\n  \"witness\": {witness}\n}}\n"
    )
}

fn read<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, Error> {
    serde_json::from_str(text).map_err(|error| {
        let message = error.to_string();
        let printable = message.chars().map(|c| {
            if c == ' ' || c.is_ascii_graphic() {
                c
            } else {
                '?'
            }
        });
        Error::Malformed(printable.take(LONGEST_MESSAGE).collect())
    })
}

pub(crate) fn compact(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("the keys are strings")
}

/// The length of [`compact`], which is what counts as the size of a certificate.
pub(crate) fn compact_size(value: &impl Serialize) -> usize {
    struct Counter(usize);

    impl io::Write for Counter {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.0 += bytes.len();
            Ok(bytes.len())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    let mut counter = Counter(0);
    serde_json::to_writer(&mut counter, value).expect("the keys are strings");
    counter.0
}

/// Writes the value of a claim. A splitting has its keys in the order e, f, d, and not by alphabet.
pub(crate) fn write_value<S: Serializer>(
    value: &serde_json::Value,
    out: S,
) -> Result<S::Ok, S::Error> {
    let is_list_of_objects = value
        .as_array()
        .is_some_and(|items| items.iter().all(|item| item.is_object()));
    match Vec::<Splitting>::deserialize(value) {
        Ok(splitting) if is_list_of_objects => splitting.serialize(out),
        _ => value.serialize(out),
    }
}

/// Any JSON in which no object has a key twice. Readers differ on which of the two counts, so a
/// person and the checker could see different certificates in one file.
struct UniqueKeys;

impl<'de> Deserialize<'de> for UniqueKeys {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self)
    }
}

macro_rules! accept_scalars {
    ($($method:ident($($scalar:ty)?)),*) => {$(
        fn $method<E>(self $(, _: $scalar)?) -> Result<Self, E> {
            Ok(self)
        }
    )*};
}

impl<'de> Visitor<'de> for UniqueKeys {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("JSON")
    }

    accept_scalars!(
        visit_unit(),
        visit_bool(bool),
        visit_i64(i64),
        visit_u64(u64),
        visit_f64(f64),
        visit_str(&str)
    );

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self, A::Error> {
        while items.next_element::<Self>()?.is_some() {}
        Ok(self)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self, A::Error> {
        let mut keys = BTreeSet::new();
        while let Some((key, Self)) = entries.next_entry::<String, Self>()? {
            if let Some(key) = keys.replace(key) {
                return Err(de::Error::custom(format!("duplicate key `{key}`")));
            }
        }
        Ok(self)
    }
}
