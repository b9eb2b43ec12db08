//! The format of shards and checkpoints: a header line, a line for each unit, and for a finished
//! shard a last line with a checksum. Every line is JSON.

use super::search::SearchJob;
use super::simulate::SimulationJob;
use crate::cli::failure::{Result, bad, in_file};
use crate::cli::{load, output};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

const FORMAT: u64 = 1;
const MAX_BYTES: u64 = 1 << 28;

/// The result of each unit.
pub(super) type Records = BTreeMap<u64, Value>;

/// All that the results depend on, and all that the report needs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Job {
    Simulate(SimulationJob),
    Search(SearchJob),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Header {
    fftower_shard: u64,
    pub(super) index: u64,
    pub(super) count: u64,
    pub(super) units: u64,
    /// Whether the run asked for JSON, as the merged report then is.
    pub(super) json: bool,
    pub(super) job: Job,
}

impl Header {
    pub(super) fn new(job: Job, units: u64, index: u64, count: u64, json: bool) -> Self {
        Self {
            fftower_shard: FORMAT,
            index,
            count,
            units,
            json,
            job,
        }
    }

    pub(super) fn own_units(&self) -> impl Iterator<Item = u64> + use<> {
        (self.index - 1..self.units).step_by(self.count as usize)
    }
}

/// The 64-bit FNV-1a hash of some lines. It finds accidents, not forgeries.
pub(super) fn checksum<'a>(lines: impl IntoIterator<Item = &'a str>) -> String {
    let bytes = lines
        .into_iter()
        .flat_map(|line| line.bytes().chain([b'\n']));
    format!(
        "{:016x}",
        bytes.fold(0xcbf2_9ce4_8422_2325, |hash: u64, byte| (hash
            ^ u64::from(byte))
        .wrapping_mul(0x100_0000_01b3))
    )
}

/// A unit's line carries a checksum of its own, so that a checkpoint can be trusted line by line.
fn record_line(unit: u64, result: &Value) -> String {
    json!({"unit": unit, "result": result, "check": checksum([format!("{unit} {result}").as_str()])}).to_string()
}

fn parse_record(line: &str) -> Option<(u64, Value)> {
    let mut record: Value = serde_json::from_str(line).ok()?;
    let (unit, result) = (record["unit"].as_u64()?, record["result"].take());
    (record_line(unit, &result) == line).then_some((unit, result))
}

pub(super) fn write_shard(out: &mut dyn Write, header: &Header, records: &Records) -> Result<()> {
    let lines: Vec<_> = [serde_json::to_string(header)?]
        .into_iter()
        .chain(
            records
                .iter()
                .map(|(&unit, result)| record_line(unit, result)),
        )
        .collect();
    lines.iter().try_for_each(|line| writeln!(out, "{line}"))?;
    Ok(writeln!(
        out,
        "{}",
        json!({"end": checksum(lines.iter().map(String::as_str))})
    )?)
}

fn read(path: &Path) -> Result<(Header, Vec<String>)> {
    let text = fftower::lang::decode_text(&load::read(path, MAX_BYTES)?);
    let lines: Vec<_> = text
        .lines()
        .filter(|line| !line.trim().is_empty())
        .map(str::to_owned)
        .collect();
    let first = lines.first().map_or("", String::as_str);
    match (
        serde_json::from_str::<Value>(first)
            .ok()
            .and_then(|head| head["fftower_shard"].as_u64()),
        serde_json::from_str::<Header>(first),
    ) {
        (Some(FORMAT), Ok(header))
            if (1..=header.count).contains(&header.index) && header.count <= 1 << 20 =>
        {
            Ok((header, lines))
        }
        (Some(format), _) if format != FORMAT => bad(format!(
            "{} has shard format {format}, and this version reads format {FORMAT}",
            path.display()
        )),
        _ => bad(format!(
            "{} is no shard, or is cut off in its first line",
            path.display()
        )),
    }
}

pub(super) fn read_shard(path: &Path) -> Result<(Header, Records)> {
    let (header, mut lines) = read(path)?;
    let end = lines.pop().and_then(|line| {
        Some(
            serde_json::from_str::<Value>(&line).ok()?["end"]
                .as_str()?
                .to_owned(),
        )
    });
    let Some(end) = end else {
        return bad(format!(
            "{} is cut off: its last line is missing",
            path.display()
        ));
    };
    let records: Records = lines
        .iter()
        .skip(1)
        .filter_map(|line| parse_record(line))
        .collect();
    if end != checksum(lines.iter().map(String::as_str))
        || records.keys().copied().ne(header.own_units())
    {
        return bad(format!(
            "{} is damaged: its lines do not match their checksum",
            path.display()
        ));
    }
    Ok((header, records))
}

/// A file that gets a line for each unit as soon as it is done.
pub(super) struct Checkpoint {
    path: PathBuf,
    file: Mutex<std::fs::File>,
}

impl Checkpoint {
    /// Opens or starts the file, and returns the results that it holds. A line that an interrupt
    /// has cut off is dropped.
    pub(super) fn open(path: &Path, header: &Header) -> Result<(Self, Records)> {
        let mut records = Records::new();
        if std::fs::metadata(path).is_ok_and(|metadata| metadata.len() > 0 || !metadata.is_file()) {
            let (found, lines) = read(path)?;
            if (Header {
                json: header.json,
                ..found
            }) != *header
            {
                return bad(format!(
                    "{} is the checkpoint of another run; remove it to start this one",
                    path.display()
                ));
            }
            records = lines.iter().filter_map(|line| parse_record(line)).collect();
        }
        output::write_to(path, |out| {
            writeln!(out, "{}", serde_json::to_string(header)?)?;
            Ok(records
                .iter()
                .try_for_each(|(&unit, result)| writeln!(out, "{}", record_line(unit, result)))?)
        })?;
        let file = std::fs::OpenOptions::new()
            .append(true)
            .open(path)
            .map_err(in_file(path))?;
        Ok((
            Self {
                path: path.to_owned(),
                file: Mutex::new(file),
            },
            records,
        ))
    }

    pub(super) fn record(&self, unit: u64, result: &Value) -> Result<()> {
        let line = record_line(unit, result) + "\n";
        self.file
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .write_all(line.as_bytes())
            .map_err(in_file(&self.path))
    }
}

/// Stands for a tower file with its options.
pub(super) fn fingerprint(
    program: &fftower::lang::Program,
    options: &crate::cli::arguments::FileOptions,
) -> String {
    let settings: BTreeMap<_, _> = options
        .settings
        .iter()
        .map(|(name, value)| (name, value.trim()))
        .collect();
    checksum([
        program.text(),
        &json!([settings, options.code, options.curve]).to_string(),
    ])
}
