//! The command `bench`: the median time for one word, without parsing and printing.

use super::arguments::{Bench, Format, Global, Operation};
use super::failure::Result;
use super::{load, output, progress};
use crate::algebra::Rng;
use crate::codes::{Code, Decoder, Encoder, EncoderOptions, Symbols};
use serde::Serialize;
use std::io::{self, Write};
use std::time::{Duration, Instant};

/// Without `--trials`, words are timed until there are this many and they have taken this long.
const LEAST_WORDS: u32 = 5;
const LEAST_TIME: Duration = Duration::from_millis(333);

pub(super) fn run(options: &Bench, global: &Global) -> Result<()> {
    let file = &options.file;
    let program = load::parse(&file.path, global)?;

    let start = Instant::now();
    let mut tower = file.options.load(&program, global.budget())?;
    let code = tower.code(file.options.code.as_deref())?;
    let benchmark = Benchmark::prepare(code, options)?;
    let preparation = start.elapsed();
    tower.print_warnings();

    let measurement = benchmark.measure(options.trials, preparation)?;
    output::write(global, |out| {
        Ok(match global.format() {
            Format::Text => benchmark.write_text(&measurement, out),
            Format::Json => benchmark.write_json(&measurement, out),
        }?)
    })
}

/// An operation that is ready to be timed on random words.
struct Benchmark {
    code: Code,
    method: Method,
    /// The number of errors in a word to decode.
    errors: usize,
    seed: u64,
}

enum Method {
    Encode(Encoder),
    Unencode(Encoder),
    Decode(Box<Decoder>),
}

/// The outcome for one word.
struct Trial {
    time: Duration,
    is_right: bool,
}

struct Measurement {
    median: Duration,
    /// From the parsed file to the state in which a word takes its usual time.
    setup: Duration,
    words: usize,
    successes: usize,
}

impl Benchmark {
    fn prepare(code: Code, options: &Bench) -> Result<Self> {
        let method = match options.op {
            Operation::Encode => Method::Encode(code.encoder(options.encoder)?),
            Operation::Unencode => Method::Unencode(code.encoder(options.encoder)?),
            Operation::Decode => {
                let encoder = EncoderOptions::new(options.encoder);
                let decoding = options.decoder.options()?.with_encoder(encoder);
                Method::Decode(code.decoder(&decoding)?.into())
            }
        };
        let radius = match &method {
            Method::Encode(_) | Method::Unencode(_) => 0,
            Method::Decode(decoder) => decoder.plan().radius.max(0) as usize,
        };

        Ok(Self {
            code,
            method,
            errors: options.errors.unwrap_or(radius),
            seed: options.seed,
        })
    }

    fn measure(&self, wanted: Option<u32>, preparation: Duration) -> Result<Measurement> {
        // The first word builds the tables that wait for their first use, so its excess is set-up.
        let mut word = Symbols::zero(self.code.field(), 0);
        let first = self.trial(0, &mut word)?;
        let mut trials = self.later_trials(wanted, &mut word)?;

        trials.sort_by_key(|trial| trial.time);
        let median = trials[trials.len() / 2].time;
        Ok(Measurement {
            median,
            setup: preparation + first.time.saturating_sub(median),
            words: trials.len(),
            successes: trials.iter().filter(|trial| trial.is_right).count(),
        })
    }

    /// Times one word or more.
    fn later_trials(&self, wanted: Option<u32>, word: &mut Symbols) -> Result<Vec<Trial>> {
        let least_words = u64::from(wanted.unwrap_or(LEAST_WORDS));
        let least_time = if wanted.is_some() {
            Duration::ZERO
        } else {
            LEAST_TIME
        };

        let start = Instant::now();
        let mut trials = Vec::new();
        for index in 1.. {
            trials.push(self.trial(index, word)?);
            progress::report("timing", index, least_words);
            if index >= least_words && start.elapsed() >= least_time {
                break;
            }
        }
        Ok(trials)
    }

    /// Makes the word with this index, and times the operation on it. All codewords share the
    /// memory of `word`, as they do in a stream.
    fn trial(&self, index: u64, word: &mut Symbols) -> Result<Trial> {
        match &self.method {
            Method::Encode(encoder) => {
                let message = self.message(index);
                let (time, outcome) = timed(|| encoder.encode_into(&message, word));
                outcome?;

                let is_right = word.len() == self.code.length();
                Ok(Trial { time, is_right })
            }
            Method::Unencode(encoder) => {
                let message = self.message(index);
                encoder.encode_into(&message, word)?;
                let (time, found) = timed(|| encoder.unencode(word));

                let is_right = found? == message;
                Ok(Trial { time, is_right })
            }
            Method::Decode(decoder) => {
                let (message, word) = decoder.trial(self.seed, self.errors, index)?;
                let (time, candidates) = timed(|| decoder.decode(&word, &[]));

                let is_right = candidates?.iter().any(|found| found.message == message);
                Ok(Trial { time, is_right })
            }
        }
    }

    fn message(&self, index: u64) -> Symbols {
        let mut rng = Rng::new(self.seed).fork(index);
        Symbols::random(self.code.field(), self.code.dimension(), &mut rng)
    }

    fn method_name(&self) -> &'static str {
        match &self.method {
            Method::Encode(encoder) | Method::Unencode(encoder) => encoder.kind().name(),
            Method::Decode(decoder) => decoder.plan().kind.name(),
        }
    }

    fn write_text(&self, measured: &Measurement, out: &mut dyn Write) -> io::Result<()> {
        write!(
            out,
            "{} on {}: ",
            self.method_name(),
            self.code.field().isa()
        )?;
        write!(
            out,
            "{:.2?} a word, the median of {}",
            measured.median, measured.words
        )?;
        if let Method::Decode(_) = self.method {
            write!(
                out,
                "; {} decoded at {} errors",
                measured.successes, self.errors
            )?;
        }
        writeln!(out, "; set-up {:.2?}", measured.setup)
    }

    fn write_json(&self, measured: &Measurement, out: &mut dyn Write) -> io::Result<()> {
        #[derive(Serialize)]
        struct Json {
            seconds: f64,
            setup_seconds: f64,
            method: &'static str,
            kernel: String,
            words: usize,
            errors: usize,
            successes: usize,
        }

        let json = Json {
            seconds: measured.median.as_secs_f64(),
            setup_seconds: measured.setup.as_secs_f64(),
            method: self.method_name(),
            kernel: self.code.field().isa().to_string(),
            words: measured.words,
            errors: self.errors,
            successes: measured.successes,
        };
        output::json_line(out, &json)
    }
}

fn timed<T>(work: impl FnOnce() -> T) -> (Duration, T) {
    let start = Instant::now();
    let result = std::hint::black_box(work());
    (start.elapsed(), result)
}
