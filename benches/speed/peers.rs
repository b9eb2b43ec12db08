//! Ratios to other systems, and to what the machine can do at best.

use crate::algebra::{key_equation, product_seconds, random_matrix};
use crate::measure::{Call, paths, seconds, show};
use fftower::algebra::{Field, FiniteField, Gf, Isa, Rng, Solver, Weights};
use std::hint::black_box;
use std::process::Command;

const PEERS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers");
const NTL: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/ntl_peer");

/// What a peer prints, or `None` where it is not installed.
fn peer(program: &str, arguments: &str) -> Option<serde_json::Value> {
    let output = Command::new(program)
        .current_dir(PEERS)
        .args(arguments.split(' '))
        .output()
        .ok()?;
    serde_json::from_slice(&output.stdout).ok()
}

fn python(arguments: &str) -> Option<serde_json::Value> {
    peer(
        &std::env::var("FFTOWER_PEER_PYTHON").unwrap_or_else(|_| "python3".into()),
        arguments,
    )
}

fn figure(report: &Option<serde_json::Value>, key: &str) -> Option<f64> {
    report.as_ref()?[key].as_f64()
}

/// Prints how many times as fast as the peer each instruction set is.
fn row(work: &str, target: f64, theirs: Option<f64>, mut ours: impl FnMut(Isa) -> f64) {
    let cells = paths().into_iter().map(|isa| {
        let time = ours(isa);
        format!(
            "{isa} {}{}",
            show(time),
            theirs.map_or(String::new(), |theirs| format!(", {:.2}x", theirs / time))
        )
    });
    let theirs = theirs.map_or("not installed".into(), show);
    println!(
        "{work} | peer {theirs} | {} | target {target:.2}x",
        cells.collect::<Vec<_>>().join(" | ")
    );
}

pub(crate) fn all() {
    let singular = figure(&python("singular_peer.py tower 2 4"), "seconds");
    for (level, target) in [(4, 30.0), (8, 0.1)] {
        let call = Call::new(&format!(
            "eval ../benches/tower.tower genus(F[n]) --set n={level}"
        ));
        row(
            &format!("genus at level {level}, Singular at level 4"),
            target,
            singular,
            |isa| call.on(isa).seconds(),
        );
    }
    let singular = figure(&python("singular_peer.py hermitian 7 1 55"), "seconds");
    let call = Call::new("matrix hermitian.tower --set q=7 --set m=55");
    row(
        "the [343, 35] generator matrix, Singular",
        500.0,
        singular,
        |isa| call.on(isa).seconds(),
    );

    let (sage, call) = (
        python("sage_peer.py hermitian 4 15"),
        Call::new("bench hermitian.tower --op decode --errors 24"),
    );
    row(
        "decoding [64, 10], SageMath",
        200.0,
        figure(&sage, "decode_s"),
        |isa| call.on(isa).bench().seconds,
    );
    row(
        "its set-up, SageMath",
        1000.0,
        figure(&sage, "decoder_setup_s"),
        |isa| call.on(isa).bench().setup,
    );

    let sage = figure(&python("sage_peer.py popov 49 14 49"), "weak_popov_s");
    row("weak Popov form, SageMath", 1000.0, sage, |isa| {
        let basis = key_equation(
            &Gf::new(49)
                .unwrap()
                .with_isa(isa)
                .unwrap()
                .cast::<u16>()
                .unwrap(),
            14,
            49,
        );
        seconds(|| basis.weak_popov(&Weights::shift(vec![0; 14]), Solver::Auto))
    });
    let sage = figure(
        &python("sage_peer.py orderbasis 65537 16 8 256"),
        "order_basis_s",
    );
    row("order basis, SageMath", 100.0, sage, |isa| {
        let series = random_matrix(&Gf::new(65537).unwrap().with_isa(isa).unwrap(), 16, 8, 256);
        seconds(|| series.order_basis(256, &Weights::shift(vec![0; 16])))
    });

    peer(
        "g++",
        &format!("-O2 -march=native ntl_peer.cpp -o {NTL} -lntl -lgmp"),
    );
    for (p, m) in [
        (2u64, 8),
        (2, 16),
        (7, 2),
        (19, 2),
        (65537, 1),
        (2_147_483_647, 1),
    ] {
        let times = [
            peer(NTL, &format!("{p} {m} 4096")),
            python(&format!("flint_peer.py {p} {m} 4096")),
        ];
        let faster = times
            .iter()
            .map(|time| time.as_ref()?.as_f64())
            .collect::<Option<Vec<_>>>();
        let faster = faster.map(|times| times[0].min(times[1]));
        row(
            &format!("product over GF({p}^{m}), NTL or FLINT"),
            if m > 1 { 5.0 } else { 2.0 },
            faster,
            |isa| product_seconds(&Gf::new(p.pow(m)).unwrap().with_isa(isa).unwrap(), 4096),
        );
    }
}

pub(crate) fn limits() {
    let shards = vec![[0x5a; 512]; 32768];
    let mut encoder = reed_solomon_simd::ReedSolomonEncoder::new(32768, 32768, 512).unwrap();
    let theirs = seconds(|| {
        shards
            .iter()
            .for_each(|shard| encoder.add_original_shard(shard).unwrap());
        encoder.encode().unwrap().recovery_iter().count()
    });
    let call = Call::new(
        "bench hermitian.tower --set q=256 --set m=q^3/2+q*(q-1)/2-1 --set messages=\"fft\"",
    );
    row(
        "encoding 32 MiB, reed-solomon-simd",
        0.5,
        Some(theirs),
        |isa| call.on(isa).bench().seconds,
    );

    let (mut a, b) = (vec![1u8; 8192], vec![2u8; 8192]);
    let xor = |a: &mut [u8], b: &[u8]| a.iter_mut().zip(b).for_each(|(a, b)| *a ^= b);
    let theirs = seconds(|| (0..1000).for_each(|_| xor(black_box(&mut a), black_box(&b))));
    row(
        "1000 multiples of 8 KiB over GF(256), a plain XOR loop",
        1.0 / 1.5,
        Some(theirs),
        |isa| {
            let k = Gf::new(256)
                .unwrap()
                .with_isa(isa)
                .unwrap()
                .cast::<u8>()
                .unwrap();
            let [mut a, b] = [1, 2].map(|seed| k.random_vector(8192, &mut Rng::new(seed)));
            seconds(|| {
                (0..1000)
                    .for_each(|_| k.add_multiple(black_box(&mut a), &k.generator(), black_box(&b)))
            })
        },
    );

    let search = "search search-elliptic.tower --set q=49 --vary b~in~K --vary c~in~K --maximize count_places(F)";
    for line in [
        "simulate hermitian.tower --decoder gs -s 2 -l 4 --errors 30 --trials 2000",
        search,
    ] {
        let call = Call::new(line);
        let work = format!(
            "{} on one thread and on two",
            line.split(' ').next().unwrap()
        );
        let [one, two] = [1, 2].map(|threads| call.with_threads(threads).seconds());
        println!(
            "{work} | {} | {}, {:.2}x | target 1.70x",
            show(one),
            show(two),
            one / two
        );
    }
}
