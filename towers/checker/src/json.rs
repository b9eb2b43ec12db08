//! Reading and writing a certificate as JSON.

use crate::Error;
use crate::format::{Certificate, Splitting};
use serde::de::{self, Deserializer, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Serialize, Serializer};
use std::collections::BTreeSet;
use std::{fmt, io};

/// A message of the JSON reader may quote the text, so it is cut here.
const LONGEST_MESSAGE: usize = 300;

impl Certificate {
    /// Reads a certificate, without checking it.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        #[derive(Deserialize)]
        struct Header {
            format: u64,
        }

        if text.len() > Self::MAX_BYTES {
            let reason = format!("it is larger than {} bytes", Self::MAX_BYTES);
            return Err(Error::Malformed(reason));
        }

        // The version comes first, since a later format may have other keys.
        let header: Header = read(text)?;
        if header.format != Self::FORMAT {
            return Err(Error::Version(header.format));
        }

        read::<UniqueKeys>(text)?;
        read(text)
    }

    /// The certificate as JSON, with a line for each key, each fibre and each function of a basis.
    pub fn to_json(&self) -> String {
        let witness = compact(&self.witness)
            .replace("{\"prime\":", "\n    {\"prime\":")
            .replace("{\"function\":", "\n    {\"function\":");

        format!(
            "{{\n  \"format\": {},\n  \"tower\": {},\n  \"claim\": {},\n  \"witness\": {witness}\n}}\n",
            self.format,
            compact(&self.tower),
            compact(&self.claim)
        )
    }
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
