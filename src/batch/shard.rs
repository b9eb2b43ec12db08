//! The finished results of one part.

use super::input::read_at_most;
use super::journal::{self, Ending, Header, Journal, Part, Records};
use super::{Error, Result};
use std::fmt;
use std::path::Path;

/// The results of one [`Part`] of a search or a simulation. It prints as the text that
/// `fftower merge` and [`Shard::parse`] read, in this version and in every later one.
///
/// ```
/// use fftower::batch::{Input, Part, Search, SearchOptions, Shard};
///
/// let input = Input::from_text("param n = 0")?;
/// let search = Search::new(&input, &SearchOptions::default().varying("n", "1..9"))?;
/// let text = search.task(Part::new(2, 3)?).run(|_, _| {})?.to_string();
///
/// assert_eq!(Shard::parse("second", &text)?.part().index(), 2);
/// assert!(Shard::parse("cut off", &text[..text.len() - 9]).is_err());
/// # Ok::<(), fftower::batch::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Shard {
    /// What errors call it.
    pub(super) name: String,
    pub(super) header: Header,
    /// One for each unit of the part.
    pub(super) records: Records,
}

impl Shard {
    /// The size of the longest text that is read as a shard or a checkpoint.
    pub const MAX_BYTES: u64 = journal::MAX_BYTES;

    /// Reads a shard, and refuses one that is cut off or damaged. Errors call it `name`.
    pub fn parse(name: &str, content: impl AsRef<[u8]>) -> Result<Self> {
        let journal = Journal::parse(name, content.as_ref())?;
        let name = name.to_owned();

        let units = journal.records.keys().copied();
        let has_its_units = units.eq(journal.header.own_units());
        match journal.ending {
            Ending::Missing => Err(Error::CutOff(name)),
            Ending::Right if has_its_units => Ok(Self {
                name,
                header: journal.header,
                records: journal.records,
            }),
            Ending::Right | Ending::Wrong => Err(Error::Damaged(name)),
        }
    }

    /// [`Self::parse`] for a file.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let content = read_at_most(path, Self::MAX_BYTES + 1)?;
        Self::parse(&path.display().to_string(), content)
    }

    /// Which part of the work it holds.
    pub fn part(&self) -> Part {
        self.header.part()
    }

    /// Whether its run asked for the report in JSON.
    pub fn asks_for_json(&self) -> bool {
        self.header.json
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for line in journal::shard_lines(&self.header, &self.records) {
            writeln!(f, "{line}")?;
        }
        Ok(())
    }
}
