//! Many short words: the Reed–Solomon code [255, 223], against libfec and ISA-L.

use crate::call::Call;
use crate::measure::{Comparison, print_row, seconds};
use crate::peers::{field_on, run};
use fftower::algebra::{Isa, Rng};
use fftower::codes::{
    Batch, Code, CodeOptions, DecoderOptions, EncoderKind, MessageBasis, Symbols,
};
use fftower::towers::{Curve, Divisor};
use std::fmt::Write;

/// Where the peer is compiled to, and where the stream is written.
const PEER: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/fec_peer");
const MESSAGES: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/messages.txt");

const LENGTH: usize = 255;
const DIMENSION: usize = 223;
const WORDS: usize = 4096;
const WORDS_IN_THE_STREAM: usize = 100_000;

/// What happens to each word.
#[derive(Clone, Copy)]
enum Damage {
    Errors(usize),
    /// At other positions in each word, as for the peer.
    Erasures(usize),
}

pub(crate) fn all() {
    run("cc", &format!("-O2 fec_peer.c -o {PEER} -lfec -lisal"));
    let peer = run(PEER, "");

    for (work, key, damage, target) in [
        ("16 errors, libfec", "errors", Damage::Errors(16), 2.0),
        ("32 erasures, libfec", "erasures", Damage::Erasures(32), 2.0),
        ("no error, libfec", "clean", Damage::Errors(0), 4.0),
    ] {
        let comparison = Comparison {
            work,
            peer_seconds: peer[key].as_f64(),
            target,
        };
        comparison.print(|isa| decoding(isa, damage));
    }

    let batch = Comparison {
        work: "encoding a word in a batch of 4096, ISA-L",
        peer_seconds: peer["batch_encode"].as_f64(),
        target: 0.5,
    };
    batch.print(encoding);

    stream();
}

fn code(isa: Isa) -> Code {
    let line = Curve::rational(field_on(isa, 256), "x");
    let divisor = Divisor::from(line.infinity().unwrap()).times(DIMENSION as i64 - 1);

    let units = line
        .split_places()
        .unwrap()
        .filter(|x| (1..=LENGTH).contains(&x));
    let options = CodeOptions::default()
        .with_places(units)
        .with_basis(MessageBasis::Systematic(None));
    Code::evaluation(&divisor.unwrap(), options).unwrap()
}

fn messages(code: &Code, count: usize) -> Batch {
    let symbols = Symbols::random(code.field(), count * DIMENSION, &mut Rng::new(1));
    Batch::from_symbols(symbols, DIMENSION).unwrap()
}

/// The time of one word, each by its own call.
fn decoding(isa: Isa, damage: Damage) -> f64 {
    let code = code(isa);
    let decoder = code.decoder(&DecoderOptions::default()).unwrap();
    let messages = messages(&code, WORDS);
    let mut rng = Rng::new(2);

    let mut received = Vec::new();
    for word in decoder.encoder().encode_batch(&messages).unwrap().iter() {
        received.push(match damage {
            Damage::Errors(count) => (word.with_errors(count, &mut rng), Vec::new()),
            Damage::Erasures(count) => {
                let positions = rng.choose(count, LENGTH);
                (erased(&code, &word, &positions), positions)
            }
        });
    }

    let decode = |(word, erasures): &(Symbols, Vec<usize>)| decoder.decode(word, erasures).unwrap();
    for (word, message) in received.iter().zip(messages.iter()) {
        assert_eq!(decode(word)[0].message, message);
    }
    seconds(|| {
        received
            .iter()
            .map(|word| decode(word).len())
            .sum::<usize>()
    }) / WORDS as f64
}

fn erased(code: &Code, word: &Symbols, positions: &[usize]) -> Symbols {
    let mut symbols: Vec<u64> = word.iter().collect();
    for &position in positions {
        symbols[position] = 0;
    }
    Symbols::new(code.field(), symbols).unwrap()
}

/// The time of one word. Like the peer, it writes to the same memory in every round.
fn encoding(isa: Isa) -> f64 {
    let code = code(isa);
    let encoder = code.encoder(EncoderKind::Auto).unwrap();
    let messages = messages(&code, WORDS);

    let mut words = encoder.encode_batch(&messages).unwrap();
    seconds(|| encoder.encode_batch_into(&messages, &mut words).unwrap()) / WORDS as f64
}

/// The whole command, with its parsing and printing.
fn stream() {
    let mut text = String::new();
    for message in messages(&code(Isa::selected().unwrap()), WORDS_IN_THE_STREAM).iter() {
        writeln!(text, "{message}").unwrap();
    }
    std::fs::write(MESSAGES, text).unwrap();

    let call =
        Call::new("encode ../benches/workloads/reed-solomon-255.tower -i").and_path(MESSAGES);
    let cells = call.beside_other_build(|call| call.seconds_unread() / WORDS_IN_THE_STREAM as f64);
    print_row(
        "a word of a stream of 100,000, the command `encode`",
        &cells,
    );
}
