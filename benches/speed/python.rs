//! A batch from the Python package, against the same batch from Rust.

use crate::measure::{least_seconds, print_row, show};
use crate::peers::python;
use fftower::algebra::Rng;
use fftower::codes::{Batch, Code, DecoderOptions, EncoderOptions, Symbols};
use fftower::lang::Interpreter;

/// The sides take turns so many times, and each keeps its best, since the machine's speed drifts.
const ROUNDS: usize = 8;

/// The keys of the peer's report, in the order of [`rust_seconds`].
const WORKS: [&str; 5] = [
    "encode",
    "encode int64",
    "unencode",
    "decode clean",
    "decode",
];

struct Case {
    /// From the root of the repository.
    file: &'static str,
    words: usize,
    errors: usize,
}

#[rustfmt::skip]
const CASES: [Case; 4] = [
    Case { file: "benches/workloads/reed-solomon-255.tower", words: 4096, errors: 16 },
    Case { file: "examples/hermitian.tower", words: 4096, errors: 20 },
    Case { file: "examples/klein.tower", words: 4096, errors: 2 },
    Case { file: "benches/workloads/giulietti-korchmaros-729.tower", words: 64, errors: 10 },
];

pub(crate) fn batches() {
    for case in CASES {
        let path = format!("{}/{}", env!("CARGO_MANIFEST_DIR"), case.file);
        let text = std::fs::read_to_string(path).unwrap();
        let code = Interpreter::from_text(&text).unwrap().code(None).unwrap();
        let arguments = format!(
            "package_peer.py ../../{} {} {}",
            case.file, case.words, case.errors
        );

        let mut from_rust = [f64::INFINITY; WORKS.len()];
        let mut from_python = from_rust;
        for _ in 0..ROUNDS {
            let report = python(&arguments);
            for (index, time) in rust_seconds(&code, &case).into_iter().enumerate() {
                let theirs = report[WORKS[index]].as_f64().unwrap_or(f64::INFINITY);
                from_rust[index] = from_rust[index].min(time);
                from_python[index] = from_python[index].min(theirs);
            }
        }

        let cells = std::array::from_fn::<_, 5, _>(|index| {
            let work = WORKS[index];
            let ratio = from_python[index] / from_rust[index];
            if ratio.is_finite() {
                format!(
                    "{work}: Rust {}, Python {ratio:.2} times that",
                    show(from_rust[index])
                )
            } else {
                format!("{work}: the package is not installed")
            }
        });
        print_row(&format!("{} words of the {code}", case.words), &cells);
    }
}

fn rust_seconds(code: &Code, case: &Case) -> [f64; WORKS.len()] {
    let encoder = code
        .encoder_with(&EncoderOptions::default().only_encoding())
        .unwrap();
    let decoder = code.decoder(&DecoderOptions::default()).unwrap();

    let mut rng = Rng::new(1);
    let symbols = Symbols::random(code.field(), case.words * code.dimension(), &mut rng);
    let messages = Batch::from_symbols(symbols, code.dimension()).unwrap();
    let words = encoder.encode_batch(&messages).unwrap();

    let mut damaged = Batch::new(code.field(), code.length());
    for word in words.iter() {
        damaged
            .push(&word.with_errors(case.errors, &mut rng))
            .unwrap();
    }

    let wide: Vec<u64> = messages.symbols().iter().collect();
    [
        least_seconds(|| encoder.encode_batch(&messages).unwrap()),
        least_seconds(|| encoder.encode_slice(&wide).unwrap()),
        least_seconds(|| decoder.encoder().unencode_batch(&words).unwrap()),
        least_seconds(|| decoder.decode_batch(&words, &[]).unwrap()),
        least_seconds(|| decoder.decode_batch(&damaged, &[]).unwrap()),
    ]
}
