//! No input may make a parser panic, nor what runs after it. `run` starts this under libFuzzer.
#![no_main]

use fftower::algebra::Gf;
use fftower::checker::Dossier;
use fftower::lang::{Interpreter, Program};
use fftower::towers::{Budget, Limit};
use fftower::words::{self, Reader};
use std::sync::LazyLock;

static TARGET: LazyLock<String> = LazyLock::new(|| std::env::var("TARGET").unwrap_or_default());

libfuzzer_sys::fuzz_target!(|data: &[u8]| match TARGET.as_str() {
    "tower" => tower(data),
    "word" => word(data),
    _ => certificate(data),
});

fn tower(data: &[u8]) {
    // Low limits keep each run short.
    let mut budget = Budget::default();
    for &limit in Limit::ALL.iter() {
        budget = budget.with_limit(limit, limit.default_value().isqrt().clamp(16, 1 << 11));
    }
    let mut interpreter = Interpreter::new(budget.with_limit(Limit::Degree, 32));

    let result = match Program::parse("fuzz", data) {
        Ok(program) => interpreter.run(&program, |_| Ok(())),
        Err(error) => Err(error),
    };
    if let Err(error) = result {
        assert!(!error.to_string().is_empty());
    }
}

/// Every word that is read has the right length, and is read again from its plain form.
fn word(data: &[u8]) {
    const LENGTH: usize = 5;

    for order in [2, 9, 256, 1 << 18, (1 << 61) - 1] {
        let field = Gf::new(order).unwrap();
        for word in Reader::new(data, &field, LENGTH).unwrap().flatten() {
            let again = words::parse(&word.symbols.to_string(), &field, LENGTH).unwrap();
            assert_eq!(again.symbols, word.symbols);
        }
    }
}

fn certificate(data: &[u8]) {
    if let Ok(certificate) = Dossier::from_json(&String::from_utf8_lossy(data)) {
        drop(certificate.verify());
    }
}
