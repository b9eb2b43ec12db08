//! No input may make a parser panic, nor what runs after it. `run` starts this under libFuzzer.
#![no_main]

#[path = "../../src/cli/words/line.rs"]
mod line;

use fftower::algebra::Gf;
use fftower::checker::Certificate;
use fftower::lang::{Interpreter, Program};
use fftower::towers::{Budget, Limit};
use std::sync::LazyLock;

static TARGET: LazyLock<String> = LazyLock::new(|| std::env::var("TARGET").unwrap_or_default());

libfuzzer_sys::fuzz_target!(|data: &[u8]| match TARGET.as_str() {
    "tower" => tower(data),
    "word" => word(data),
    _ => certificate(data),
});

fn tower(data: &[u8]) {
    // Low limits keep each run short.
    let budget = Limit::ALL.iter().fold(Budget::default(), |budget, &limit| {
        budget.with_limit(limit, limit.default_value().isqrt().clamp(16, 1 << 11))
    });
    let mut interpreter = Interpreter::new(budget.with_limit(Limit::Degree, 32));
    if let Err(error) =
        Program::parse("fuzz", data).and_then(|program| interpreter.run(&program, |_| Ok(())))
    {
        assert!(!error.to_string().is_empty());
    }
}

fn word(data: &[u8]) {
    for field in [2, 9, 256, (1 << 61) - 1].map(|order| Gf::new(order).unwrap()) {
        if let Ok(word) = line::parse(data, &field, 5) {
            assert_eq!(
                line::parse(word.symbols.to_string().as_bytes(), &field, 5)
                    .unwrap()
                    .symbols,
                word.symbols
            );
        }
    }
}

fn certificate(data: &[u8]) {
    if let Ok(certificate) = Certificate::from_json(&String::from_utf8_lossy(data)) {
        drop(certificate.verify());
    }
}
