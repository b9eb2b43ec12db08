//! What can be typed. The comments on commands and flags are their `--help`.

use super::failure::{Result, bad};
use super::flag_values::{self, Assignment, LimitChange, Ratios};
use crate::algebra::Solver;
use crate::batch::Part;
use crate::codes::{DecoderKind, DecoderOptions, EncoderKind};
use clap::{Args, Parser, Subcommand, ValueEnum};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

/// In place of a file, this name means standard input or standard output.
pub(super) const STANDARD_STREAM: &str = "-";

pub(super) fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == STANDARD_STREAM
}

/// Towers of function fields over finite fields: places, genus, Riemann-Roch spaces, certificates
/// and codes.
#[derive(Debug, Parser)]
#[command(
    name = "fftower",
    version,
    after_help = "Exit status: 0 done, 1 the answer is no, 2 bad input or a limit."
)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Command,
    #[command(flatten)]
    pub(super) global: Global,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "General options")]
pub(super) struct Global {
    /// Print JSON
    #[arg(long, global = true)]
    pub(super) json: bool,
    /// Write the results to a file, whole or not at all
    #[arg(short, long, global = true, value_name = "PATH")]
    pub(super) output: Option<PathBuf>,
    /// The number of threads [default: one per core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub(super) threads: Option<u16>,
    /// Change a limit, such as points=10^9; an error that meets a limit names it
    #[arg(long = "limit", global = true, value_name = "NAME=N", value_parser = flag_values::limit)]
    pub(super) limits: Vec<LimitChange>,
    /// Name the vector kernel and the number of threads, on standard error
    #[arg(short, long, global = true)]
    pub(super) verbose: bool,
}

/// How results are printed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Format {
    Text,
    Json,
}

impl Global {
    pub(super) fn format(&self) -> Format {
        if self.json {
            Format::Json
        } else {
            Format::Text
        }
    }

    /// Where the results go.
    pub(super) fn output_path(&self) -> &Path {
        self.output.as_deref().unwrap_or(Path::new(STANDARD_STREAM))
    }
}

#[derive(Debug, Args)]
pub(super) struct File {
    /// The tower file, or - for standard input
    #[arg(value_name = "FILE")]
    pub(super) path: PathBuf,
    #[command(flatten)]
    pub(super) options: FileOptions,
}

#[derive(Debug, Args)]
pub(super) struct FileOptions {
    /// Override a `param`
    #[arg(long = "set", value_name = "NAME=VALUE", value_parser = flag_values::setting)]
    pub(super) settings: Vec<Assignment>,
    /// The code to use [default: the last one declared]
    #[arg(long, value_name = "NAME")]
    pub(super) code: Option<String>,
    /// The curve to use [default: the last one declared]
    #[arg(long, value_name = "NAME")]
    pub(super) curve: Option<String>,
}

#[derive(Debug, Args)]
pub(super) struct Verify {
    /// The certificate, or - for standard input
    #[arg(value_name = "CERT")]
    pub(super) certificate: PathBuf,
    /// Print a proposition with the witness's table
    #[arg(long)]
    pub(super) latex: bool,
    /// Also check that it speaks of the tower and the objects of this tower file
    #[arg(long, value_name = "FILE")]
    pub(super) against: Option<PathBuf>,
    /// Override a `param` of that file
    #[arg(long = "set", value_name = "NAME=VALUE", value_parser = flag_values::setting, requires = "against")]
    settings: Vec<Assignment>,
    /// The curve of that file [default: the one with the certificate's name]
    #[arg(long, value_name = "NAME", requires = "against")]
    pub(super) curve: Option<String>,
}

impl Verify {
    /// The options for the file of `--against`.
    pub(super) fn file_options(&self) -> FileOptions {
        FileOptions {
            settings: self.settings.clone(),
            code: None,
            curve: self.curve.clone(),
        }
    }
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// Run the file's `print` and `assert` lines
    Run {
        #[command(flatten)]
        file: File,
    },
    /// Report on the curve, the code, and its encoders and decoders
    Info {
        #[command(flatten)]
        file: File,
    },
    /// Print the value of each expression
    Eval {
        #[command(flatten)]
        file: File,
        /// One that starts with a minus sign goes after --
        #[arg(required = true, value_name = "EXPR", allow_negative_numbers = true)]
        expressions: Vec<String>,
    },
    /// Print the code's places as coordinates
    Points {
        #[command(flatten)]
        file: File,
    },
    /// Print the code's generator matrix
    Matrix {
        #[command(flatten)]
        file: File,
        /// Print a parity-check matrix instead
        #[arg(long)]
        parity: bool,
    },
    /// Turn messages into codewords
    Encode(Coding),
    /// Turn codewords into messages
    Unencode(Coding),
    /// Find the messages of the codewords near each word
    Decode {
        #[command(flatten)]
        coding: Coding,
        #[command(flatten)]
        decoder: Decoding,
        /// A file with a line for each word: how sure each symbol is, or each bit. It implies osd
        #[arg(long, value_name = "PATH")]
        reliabilities: Option<PathBuf>,
    },
    /// Measure how often a decoder finds the message
    Simulate(Simulate),
    /// Find the minimum distance of the code, or its weight distribution
    Distance(Distance),
    /// Time an encoder or a decoder
    Bench(Bench),
    /// Write one certificate for the values of some expressions, or for the file's `assert` lines
    Prove {
        #[command(flatten)]
        file: File,
        /// Calls such as genus(F), count_places(F), semigroup(P), dim(G) or dimension(C), all about
        /// one curve [default: those in the file's `assert` lines]
        #[arg(value_name = "EXPR")]
        expressions: Vec<String>,
    },
    /// Check a certificate, and print what it proves
    Verify(Verify),
    /// Vary parameters, and filter and rank the curves
    Search(Search),
    /// Join the shards of a simulation, a search or a distance
    Merge {
        #[arg(required = true, value_name = "PART")]
        parts: Vec<PathBuf>,
        /// Draw a simulation's failure rate
        #[arg(long, value_name = "OUT.svg")]
        plot: Option<PathBuf>,
    },
    /// Draw the graph of extensions, or the splitting of a place
    Draw {
        #[command(flatten)]
        file: File,
        /// Draw the places over the zero of U, which is 1/x or irreducible in x
        #[arg(long, value_name = "U", allow_hyphen_values = true)]
        splitting: Option<String>,
        /// [default: by the ending of the output file, or else svg]
        #[arg(long, value_enum, alias = "to")]
        format: Option<Picture>,
    },
    /// Write the field, the tower and the code for another system
    Export {
        #[command(flatten)]
        file: File,
        #[arg(long, value_enum)]
        to: System,
    },
    /// Open a prompt
    Repl {
        /// A tower file to load first
        file: Option<PathBuf>,
        #[command(flatten)]
        options: FileOptions,
    },
    /// List the example files, or print one
    Examples { name: Option<String> },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Debug, Args)]
pub(super) struct Coding {
    #[command(flatten)]
    pub(super) file: File,
    /// Read the words from a file, not from standard input
    #[arg(short, long, value_name = "PATH")]
    pub(super) input: Option<PathBuf>,
    /// The method of encoding and unencoding; it never changes the result
    #[arg(long, default_value = "auto", value_parser = flag_values::encoder())]
    pub(super) encoder: EncoderKind,
}

#[derive(Debug, Args)]
pub(super) struct Decoding {
    /// The method; auto is unique, unless a larger radius, s, l or an order is asked for
    #[arg(long, default_value = "auto", value_delimiter = ',', value_parser = flag_values::decoder())]
    decoder: Vec<DecoderKind>,
    /// The most symbols of the information set that osd changes [default: 1]
    #[arg(long, value_name = "N", value_delimiter = ',')]
    order: Vec<usize>,
    /// The multiplicity
    #[arg(short = 's', long, value_name = "S")]
    multiplicity: Option<usize>,
    /// The list size, or the highest power
    #[arg(short = 'l', long, value_name = "L")]
    list_size: Option<usize>,
    /// Take the cheapest s and l that reach T errors
    #[arg(long, value_name = "T")]
    radius: Option<usize>,
    /// The algorithm for module minimisation; it never changes the result
    #[arg(long, default_value = "auto", value_parser = flag_values::solver())]
    solver: Solver,
}

impl Decoding {
    /// The one decoder that the flags name.
    pub(super) fn options(&self) -> Result<DecoderOptions> {
        match &self.all_options()[..] {
            [options] => Ok(options.clone()),
            _ => bad("only `simulate --channel awgn` takes several decoders or orders"),
        }
    }

    /// Each decoder, with `osd` once for each order.
    pub(super) fn all_options(&self) -> Vec<DecoderOptions> {
        let mut all = Vec::new();
        for &kind in &self.decoder {
            let mut options = DecoderOptions::new(kind).with_solver(self.solver);
            if self.goes_to(kind, |k| {
                !matches!(k, DecoderKind::Unique | DecoderKind::OrderedStatistics)
            }) {
                options.multiplicity = self.multiplicity;
                options.list_size = self.list_size;
                options.radius = self.radius;
            }

            if self.order.is_empty() || !self.goes_to(kind, |k| k == DecoderKind::OrderedStatistics)
            {
                all.push(options);
            } else {
                all.extend(
                    self.order
                        .iter()
                        .map(|&order| options.clone().with_order(order)),
                );
            }
        }
        all
    }

    /// A flag goes to the decoders that take it. If none does, it goes to all, which may refuse it.
    fn goes_to(&self, kind: DecoderKind, takes_it: fn(DecoderKind) -> bool) -> bool {
        takes_it(kind) || !self.decoder.iter().copied().any(takes_it)
    }
}

#[derive(Debug, Args)]
pub(super) struct Simulate {
    #[command(flatten)]
    pub(super) file: File,
    /// What damages the words [default: awgn with --snr, else errors]
    #[arg(long, value_enum)]
    pub(super) channel: Option<Channel>,
    /// Eb/N0 in dB, as 4, 2..5, 2..5:0.5 or 1,2.5
    #[arg(
        long,
        value_name = "LIST",
        value_delimiter = ',',
        allow_hyphen_values = true,
        conflicts_with = "errors",
        value_parser = flag_values::ratios
    )]
    pub(super) snr: Vec<Ratios>,
    /// The numbers of errors, as 27, 27..30 or 20,25..27 [default: around the radius]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = flag_values::range)]
    pub(super) errors: Vec<RangeInclusive<usize>>,
    /// The number of words for each number of errors, or each Eb/N0
    #[arg(long, default_value_t = 1000, value_parser = clap::value_parser!(u64).range(1..=1 << 40))]
    pub(super) trials: u64,
    #[arg(long, default_value_t = 0)]
    pub(super) seed: u64,
    /// Draw the failure rate against the errors, or against Eb/N0
    #[arg(long, value_name = "OUT.svg", conflicts_with = "shard")]
    pub(super) plot: Option<PathBuf>,
    #[command(flatten)]
    pub(super) decoder: Decoding,
    #[command(flatten)]
    pub(super) sharing: Sharing,
}

#[derive(Debug, Args)]
pub(super) struct Distance {
    #[command(flatten)]
    pub(super) file: File,
    /// Count the codewords of each weight
    #[arg(long)]
    pub(super) weights: bool,
    #[command(flatten)]
    pub(super) sharing: Sharing,
}

#[derive(Debug, Args)]
pub(super) struct Search {
    #[command(flatten)]
    pub(super) file: File,
    /// A `param` and its values: a range, a list or a field
    #[arg(long, required = true, value_name = "NAME in VALUES", value_parser = flag_values::varied)]
    pub(super) vary: Vec<Assignment>,
    /// Keep the curves for which this is true
    #[arg(long = "where", value_name = "EXPR", allow_hyphen_values = true)]
    pub(super) conditions: Vec<String>,
    /// Rank by this number, greatest first
    #[arg(
        long,
        value_name = "EXPR",
        allow_hyphen_values = true,
        conflicts_with = "minimize"
    )]
    pub(super) maximize: Option<String>,
    /// Rank by this number, least first
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    pub(super) minimize: Option<String>,
    /// Print the first N only [default: 10 with a ranking, else all]
    #[arg(long, value_name = "N")]
    pub(super) top: Option<usize>,
    /// Try N random choices, not all
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    pub(super) sample: Option<u64>,
    #[arg(long, default_value_t = 0)]
    pub(super) seed: u64,
    #[command(flatten)]
    pub(super) sharing: Sharing,
}

#[derive(Debug, Args)]
pub(super) struct Sharing {
    /// Do part I of N, from 1, and print it for `merge`
    #[arg(long, value_name = "I/N")]
    pub(super) shard: Option<Part>,
    /// Keep finished work here, and resume from it [default: the output file's name with .partial]
    #[arg(long, value_name = "PATH")]
    pub(super) checkpoint: Option<PathBuf>,
    /// Insist that there is work to resume; without this, a run resumes if it can
    #[arg(long)]
    pub(super) resume: bool,
}

#[derive(Debug, Args)]
pub(super) struct Bench {
    #[command(flatten)]
    pub(super) file: File,
    #[arg(long, value_enum, default_value = "encode")]
    pub(super) op: Operation,
    #[arg(long, default_value = "auto", value_parser = flag_values::encoder())]
    pub(super) encoder: EncoderKind,
    #[command(flatten)]
    pub(super) decoder: Decoding,
    /// The number of errors in a word to decode [default: the radius]
    #[arg(long, value_name = "T")]
    pub(super) errors: Option<usize>,
    /// The number of words [default: at least 5, and enough for a third of a second]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub(super) trials: Option<u32>,
    #[arg(long, default_value_t = 0)]
    pub(super) seed: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub(super) enum Channel {
    /// A fixed number of uniform errors
    Errors,
    /// Bits by BPSK through Gaussian noise, for any number of decoders
    Awgn,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub(super) enum Operation {
    Encode,
    Unencode,
    Decode,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(super) enum Picture {
    Svg,
    Dot,
    Tikz,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub(super) enum System {
    Sage,
    Magma,
    Singular,
    Latex,
}
