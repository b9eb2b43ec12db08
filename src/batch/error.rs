//! Why a search, a simulation or a merge was refused.

use crate::{codes, lang};

/// The result of a search, a simulation or a merge.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a search, a simulation or a merge was refused.
///
/// ```
/// use fftower::batch::{Error, Shard};
///
/// let error = Shard::parse("notes.txt", "some notes").unwrap_err();
/// assert!(matches!(error, Error::NotAShard(name) if name == "notes.txt"));
/// ```
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The tower file or an expression is at fault.
    #[error(transparent)]
    Language(#[from] lang::Error),
    /// The decoder could not be had, or could not answer.
    #[error(transparent)]
    Code(#[from] codes::Error),
    /// The budget refused the work, or has been interrupted.
    #[error(transparent)]
    Budget(#[from] fftower_towers::Error),

    /// A parameter has both a setting and a range.
    #[error("`{0}` is both set and varied")]
    SetAndVaried(String),
    /// A parameter has two ranges.
    #[error("`{0}` is varied twice")]
    VariedTwice(String),
    /// A range uses a parameter that is varied after it.
    #[error("the range of `{name}` may depend on `{later}`, so vary that one first")]
    VariedTooLate {
        /// The parameter of the range.
        name: String,
        /// The parameter that it uses.
        later: String,
    },
    /// The values of a parameter cannot be numbered.
    #[error("the values of `{0}` must be a list, a field or a range of fewer than 2^64 integers")]
    NotARange(String),
    /// The search has more choices than its budget allows.
    #[error("{0}, and --sample N tries N of them")]
    TooManyChoices(fftower_towers::Error),
    /// A condition gave no truth value.
    #[error("--where must be true or false")]
    ConditionIsNoBoolean,
    /// The ranking gave no number.
    #[error("the ranking must be by a number")]
    RankingIsNoNumber,

    /// A simulation asks for more errors than a word has symbols.
    #[error("a word of length {length} cannot have {errors} errors")]
    TooManyErrors {
        /// The length of the code.
        length: usize,
        /// What was asked for.
        errors: usize,
    },
    /// Every range of errors is empty.
    #[error("the ranges hold no number of errors to simulate")]
    NothingToSimulate,
    /// A simulation on the Gaussian channel has no decoder or no ratio.
    #[error("a simulation needs a decoder and a value of Eb/N0")]
    NoCurveToSimulate,
    /// The number of trials is out of range.
    #[error("the number of trials must be between 1 and 2^40, not {0}")]
    Trials(u64),

    /// There is no such part.
    #[error("expected I/N with 1 <= I <= N <= 2^20")]
    NoSuchPart,
    /// A file could not be read.
    #[error("{name}: {source}")]
    Read {
        /// The file.
        name: String,
        /// What the system said.
        source: std::io::Error,
    },
    /// A finished unit could not be added to the checkpoint.
    #[error("the checkpoint could not be written: {0}")]
    Checkpoint(#[source] std::io::Error),
    /// The text is longer than [`Shard::MAX_BYTES`](super::Shard::MAX_BYTES).
    #[error("{0} is larger than 256 MiB, the limit for a shard")]
    TooLarge(String),
    /// The text does not start with a header.
    #[error("{0} is no shard, or is cut off in its first line")]
    NotAShard(String),
    /// The shard comes from a later version.
    #[error("{name} has shard format {found}, and this version reads format 1")]
    Format {
        /// The shard.
        name: String,
        /// Its format.
        found: u64,
    },
    /// The shard has no last line.
    #[error("{0} is cut off: its last line is missing")]
    CutOff(String),
    /// The shard has changed since it was written.
    #[error("{0} is damaged: its lines do not match their checksum")]
    Damaged(String),
    /// A unit has the right checksum, and yet no result that this version writes.
    #[error("the result of unit {0} is damaged, or comes from a later version")]
    UnreadableUnit(u64),
    /// The checkpoint was kept for other work.
    #[error("{0} is the checkpoint of another run; remove it to start this one")]
    OtherCheckpoint(String),

    /// Two shards come from different runs.
    #[error(
        "{name} belongs to another run than {first}: the file, the options or the number of \
         shards differ"
    )]
    OtherRun {
        /// The shard that differs.
        name: String,
        /// The first shard.
        first: String,
    },
    /// Two shards hold the same part.
    #[error("shard {index}/{count} is given twice: {first} and {second}")]
    PartTwice {
        /// The part, from 1.
        index: u64,
        /// The number of parts.
        count: u64,
        /// One shard.
        first: String,
        /// The other.
        second: String,
    },
    /// No shard holds this part.
    #[error("shard {index}/{count} is missing")]
    PartMissing {
        /// The part, from 1.
        index: u64,
        /// The number of parts.
        count: u64,
    },
    /// There is no shard at all.
    #[error("there is nothing to merge")]
    NothingToMerge,
}
