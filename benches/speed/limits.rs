//! Ratios to what the machine can do at best.

use crate::algebra::random_pair;
use crate::call::Call;
use crate::measure::{Comparison, print_row, seconds, show};
use crate::peers::field_on;
use fftower::algebra::Field;
use reed_solomon_simd::ReedSolomonEncoder;
use std::hint::black_box;

pub(crate) fn all() {
    long_word();
    multiple_of_a_slice();

    let simulate = "hermitian.tower --decoder gs -s 2 -l 4 --errors 30 --trials 2000";
    second_thread("simulate", simulate);

    let curves = "search-elliptic.tower --set q=49 --vary b~in~K --vary c~in~K";
    second_thread("search", &format!("{curves} --maximize count_places(F)"));
}

/// Both sides turn 16 MiB into a word of 32 MiB, by an additive FFT over GF(2^16).
fn long_word() {
    const SHARDS: usize = 32768;
    const SHARD_BYTES: usize = 512;

    let shards = vec![[0x5a; SHARD_BYTES]; SHARDS];
    let mut encoder = ReedSolomonEncoder::new(SHARDS, SHARDS, SHARD_BYTES).unwrap();
    let theirs = seconds(|| {
        for shard in &shards {
            encoder.add_original_shard(shard).unwrap();
        }
        encoder.encode().unwrap().recovery_iter().count()
    });

    let code = "hermitian.tower --set q=256 --set m=q^3/2+q*(q-1)/2-1";
    let call = Call::new(&format!("bench {code} --set messages=\"fft\""));
    let comparison = Comparison {
        work: "encoding 32 MiB, reed-solomon-simd",
        peer_seconds: Some(theirs),
        target: 1.0 / 1.3,
    };
    comparison.print(|isa| call.on(isa).bench().seconds);
}

/// A plain XOR of two slices moves as much memory, and multiplies nothing.
fn multiple_of_a_slice() {
    const BYTES: usize = 8192;
    const REPEATS: usize = 1000;

    let mut target = vec![1u8; BYTES];
    let source = vec![2u8; BYTES];
    let theirs = seconds(|| {
        for _ in 0..REPEATS {
            xor(black_box(&mut target), black_box(&source));
        }
    });

    let comparison = Comparison {
        work: "1000 multiples of 8 KiB over GF(256), a plain XOR loop",
        peer_seconds: Some(theirs),
        target: 1.0 / 1.5,
    };
    comparison.print(|isa| {
        let k = field_on(isa, 256).cast::<u8>().unwrap();
        let [mut target, source] = random_pair(&k, BYTES);
        seconds(|| {
            for _ in 0..REPEATS {
                k.add_multiple(black_box(&mut target), &k.generator(), black_box(&source));
            }
        })
    });
}

fn xor(target: &mut [u8], source: &[u8]) {
    for (a, b) in target.iter_mut().zip(source) {
        *a ^= b;
    }
}

fn second_thread(command: &str, arguments: &str) {
    let call = Call::new(command).and(arguments);
    let one = call.with_threads(1).seconds();
    let two = call.with_threads(2).seconds();

    let cells = [
        show(one),
        format!("{}, {:.2}x", show(two), one / two),
        "target 1.70x".to_owned(),
    ];
    print_row(&format!("{command} on one thread and on two"), &cells);
}
