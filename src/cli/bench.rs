//! The command `bench`.

use super::arguments::{Bench, Global, Operation};
use super::failure::{Result, bad};
use super::{load, output, progress};
use fftower::algebra::Rng;
use fftower::codes::{self, Symbols};
use serde_json::json;
use std::time::{Duration, Instant};

const LEAST_WORDS: u32 = 5;
const LEAST_TIME: Duration = Duration::from_millis(333);

pub(super) fn run(options: &Bench, global: &Global) -> Result<()> {
    let program = load::parse(&options.file.path, global)?;
    let start = Instant::now();
    let code = options
        .file
        .options
        .load(&program, global.budget())?
        .code(options.file.options.code.as_deref())?;
    let decoder = (options.op == Operation::Decode)
        .then(|| code.decoder(&options.decoder.options()))
        .transpose()?;
    let encoder = decoder.as_ref().map_or_else(
        || code.encoder(options.encoder.into()),
        |decoder| Ok(decoder.encoder().clone()),
    )?;
    let setup = start.elapsed();
    let errors = options
        .errors
        .or(decoder
            .as_ref()
            .map(|decoder| decoder.plan().radius.max(0) as usize))
        .unwrap_or(0);

    // Each returns the time for one fresh word, and whether the result was right.
    let time = |index: u32| -> codes::Result<(Duration, bool)> {
        if let Some(decoder) = &decoder {
            let (message, word) = decoder.trial(options.seed, errors, index.into())?;
            let (elapsed, candidates) = timed(|| decoder.decode(&word, &[]));
            return Ok((
                elapsed,
                candidates?
                    .iter()
                    .any(|candidate| candidate.message == message),
            ));
        }
        let message = Symbols::random(
            code.field(),
            code.dimension(),
            &mut Rng::new(options.seed).fork(index.into()),
        );
        let (elapsed, word) = timed(|| encoder.encode(&message));
        if options.op == Operation::Encode {
            return Ok((elapsed, word?.len() == code.length()));
        }
        let word = word?;
        let (elapsed, found) = timed(|| encoder.unencode(&word));
        Ok((elapsed, found? == message))
    };
    // The first word builds the tables that wait for their first use.
    let (first, begin) = (time(0)?.0, Instant::now());
    let (mut times, mut successes) = (Vec::new(), 0);
    for index in (1..).take_while(|&index| {
        options.trials.map_or(
            index <= LEAST_WORDS || begin.elapsed() < LEAST_TIME,
            |trials| index <= trials,
        )
    }) {
        let (elapsed, is_right) = time(index)?;
        times.push(elapsed);
        successes += usize::from(is_right);
        progress::report(
            "timing",
            index.into(),
            options.trials.unwrap_or(LEAST_WORDS).into(),
        );
    }
    times.sort();
    let Some(&median) = times.get(times.len() / 2) else {
        return bad("no word was timed");
    };
    let (seconds, setup) = (
        median.as_secs_f64(),
        (setup + first.saturating_sub(median)).as_secs_f64(),
    );
    let method = decoder.as_ref().map_or_else(
        || encoder.kind().to_string(),
        |decoder| decoder.plan().kind.to_string(),
    );
    let (kernel, words) = (code.field().isa().to_string(), times.len());
    output::write(global, |out| {
        if global.json {
            let report = json!({"seconds": seconds, "setup_seconds": setup, "method": method, "kernel": kernel, "words": words, "errors": errors, "successes": successes});
            return Ok(writeln!(out, "{report}")?);
        }
        let outcome = decoder.as_ref().map_or_else(String::new, |_| {
            format!("; {successes} decoded at {errors} errors")
        });
        Ok(writeln!(
            out,
            "{method} on {kernel}: {median:.2?} a word, the median of {words}{outcome}; set-up {:.2?}",
            Duration::from_secs_f64(setup)
        )?)
    })
}

fn timed<T>(work: impl FnOnce() -> T) -> (Duration, T) {
    let start = Instant::now();
    let result = std::hint::black_box(work());
    (start.elapsed(), result)
}
