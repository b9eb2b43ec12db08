//! Shard format 1, in which every line is JSON:
//!
//! ```text
//! {"fftower_shard":1,"index":1,"count":2,"units":80,"json":false,"job":{…}}
//! {"unit":0,"result":2,"check":"37aefbf99ced99f5"}
//! …
//! {"end":"28fcc12c7fae8f60"}
//! ```
//!
//! The last line holds the checksum of all the others. A checkpoint has no such line, so each unit
//! carries a checksum of its own too. This module does not look inside a result.

use super::job::Job;
use super::{Error, Result};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use std::collections::BTreeMap;
use std::fmt;

const FORMAT: u64 = 1;
const MOST_PARTS: u64 = 1 << 20;
pub(super) const MAX_BYTES: u64 = 1 << 28;

/// The result of each unit, as the JSON text that is stored. Integers of any size stay exact in it.
pub(super) type Records = BTreeMap<u64, Box<RawValue>>;

/// Part I of N of some work, counted from 1. It takes every N-th unit, so the parts are equally
/// hard.
///
/// ```
/// use fftower::batch::Part;
///
/// let part: Part = "2/3".parse()?;
/// assert_eq!(part, Part::new(2, 3)?);
/// assert!(Part::new(0, 3).is_err());
/// # Ok::<(), fftower::batch::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Part {
    index: u64,
    count: u64,
}

impl Part {
    /// All of the work.
    pub const WHOLE: Self = Self { index: 1, count: 1 };

    /// Part `index` of `count`, where 1 ≤ `index` ≤ `count` ≤ 2^20.
    pub fn new(index: u64, count: u64) -> Result<Self> {
        if (1..=count).contains(&index) && count <= MOST_PARTS {
            Ok(Self { index, count })
        } else {
            Err(Error::NoSuchPart)
        }
    }

    /// The I of I/N.
    pub fn index(self) -> u64 {
        self.index
    }

    /// The N of I/N.
    pub fn count(self) -> u64 {
        self.count
    }
}

impl std::str::FromStr for Part {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (index, count) = text.split_once('/').ok_or(Error::NoSuchPart)?;
        match (index.parse(), count.parse()) {
            (Ok(index), Ok(count)) => Self::new(index, count),
            _ => Err(Error::NoSuchPart),
        }
    }
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

/// The first line.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Header {
    fftower_shard: u64,
    index: u64,
    count: u64,
    /// The number of units in all parts together.
    units: u64,
    /// Whether the run asked for JSON, as the merged report then is.
    pub(super) json: bool,
    pub(super) job: Job,
}

impl Header {
    pub(super) fn new(job: Job, units: u64, part: Part) -> Self {
        Self {
            fftower_shard: FORMAT,
            index: part.index,
            count: part.count,
            units,
            json: false,
            job,
        }
    }

    fn parse(name: &str, line: &str) -> Result<Self> {
        /// All that the header of a later format is sure to have.
        #[derive(Deserialize)]
        struct Version {
            fftower_shard: u64,
        }

        let not_a_shard = || Error::NotAShard(name.to_owned());

        let version: Version = serde_json::from_str(line).map_err(|_| not_a_shard())?;
        if version.fftower_shard != FORMAT {
            return Err(Error::Format {
                name: name.to_owned(),
                found: version.fftower_shard,
            });
        }

        let header: Self = serde_json::from_str(line).map_err(|_| not_a_shard())?;
        Part::new(header.index, header.count).map_err(|_| not_a_shard())?;
        Ok(header)
    }

    pub(super) fn part(&self) -> Part {
        Part {
            index: self.index,
            count: self.count,
        }
    }

    /// The units of this part, in order.
    pub(super) fn own_units(&self) -> impl Iterator<Item = u64> + use<> {
        (self.index - 1..self.units).step_by(self.count as usize)
    }

    /// Whether both are parts of the same work, cut in the same way.
    pub(super) fn is_of_same_run(&self, other: &Self) -> bool {
        self.job == other.job && self.units == other.units && self.count == other.count
    }
}

/// The line of one unit.
#[derive(Serialize, Deserialize)]
struct Record<'a> {
    unit: u64,
    #[serde(borrow)]
    result: &'a RawValue,
    check: String,
}

/// The last line of a finished shard.
#[derive(Serialize, Deserialize)]
struct End {
    end: String,
}

pub(super) fn record_line(unit: u64, result: &RawValue) -> String {
    let check = checksum([format!("{unit} {result}")]);
    to_json(&Record {
        unit,
        result,
        check,
    })
}

/// The lines of a checkpoint.
pub(super) fn checkpoint_lines(header: &Header, records: &Records) -> Vec<String> {
    let mut lines = vec![to_json(header)];
    for (&unit, result) in records {
        lines.push(record_line(unit, result));
    }
    lines
}

/// The lines of a finished shard.
pub(super) fn shard_lines(header: &Header, records: &Records) -> Vec<String> {
    let mut lines = checkpoint_lines(header, records);
    let end = checksum(&lines);
    lines.push(to_json(&End { end }));
    lines
}

/// What a shard or a checkpoint holds.
pub(super) struct Journal {
    pub(super) header: Header,
    /// The units whose lines are whole.
    pub(super) records: Records,
    pub(super) ending: Ending,
}

/// What the last line says about the others.
pub(super) enum Ending {
    Missing,
    Wrong,
    Right,
}

impl Journal {
    /// Reads a text in any encoding that a shell may have given it. Errors call it `name`.
    pub(super) fn parse(name: &str, content: &[u8]) -> Result<Self> {
        if content.len() as u64 > MAX_BYTES {
            return Err(Error::TooLarge(name.to_owned()));
        }
        let text = crate::lang::decode_text(content);
        let lines: Vec<&str> = text
            .lines()
            .filter(|line| !line.trim().is_empty())
            .collect();

        let header = Header::parse(name, lines.first().unwrap_or(&""))?;

        let mut records = Records::new();
        for line in &lines[1..] {
            if let Some(record) = whole_record(line) {
                records.insert(record.unit, record.result.to_owned());
            }
        }

        Ok(Self {
            header,
            records,
            ending: ending(&lines),
        })
    }
}

/// The record on a line, unless the line has been cut off or changed.
fn whole_record(line: &str) -> Option<Record<'_>> {
    let record: Record = serde_json::from_str(line).ok()?;
    (record_line(record.unit, record.result) == line).then_some(record)
}

fn ending(lines: &[&str]) -> Ending {
    let Some((last, others)) = lines.split_last() else {
        return Ending::Missing;
    };
    match serde_json::from_str::<End>(last) {
        Ok(End { end }) if end == checksum(others) => Ending::Right,
        Ok(_) => Ending::Wrong,
        Err(_) => Ending::Missing,
    }
}

/// The 64-bit FNV-1a hash of some lines, each with its line end. It finds accidents, not forgeries.
pub(super) fn checksum(lines: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x100_0000_01b3;

    let mut hash = OFFSET_BASIS;
    for line in lines {
        for byte in line.as_ref().bytes().chain([b'\n']) {
            hash = (hash ^ u64::from(byte)).wrapping_mul(PRIME);
        }
    }
    format!("{hash:016x}")
}

pub(super) fn to_json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("every key is a string")
}

pub(super) fn to_raw_json(value: &impl Serialize) -> Box<RawValue> {
    serde_json::value::to_raw_value(value).expect("every key is a string")
}

#[cfg(test)]
mod tests {
    use super::*;

    const STORED: &str = r#"{"unit":0,"result":2,"check":"37aefbf99ced99f5"}"#;

    #[test]
    fn a_unit_has_the_line_of_format_1() {
        assert_eq!(record_line(0, &to_raw_json(&2)), STORED);
    }

    #[test]
    fn a_line_counts_only_if_it_is_whole() {
        assert_eq!(whole_record(STORED).unwrap().result.get(), "2");
        assert!(whole_record(&STORED.replace(":2", ":3")).is_none());
        assert!(whole_record(&STORED[..STORED.len() - 1]).is_none());
    }
}
