//! Distances and weights against GUAVA, Goppa codes, and soft decoding.

use crate::measure::{Comparison, print_row, seconds, show};
use crate::peers::field_on;
use fftower::algebra::Isa;
use fftower::codes::{Code, DecoderOptions, EncoderKind, EncoderOptions, Snr, Symbols};
use fftower::lang::Interpreter;
use itertools::Itertools;
use std::process::{Command, Stdio};

const PEER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers/guava_peer.g");
const FIND_PROGRAM: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers/guava_program.g");
const MATRIX: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/guava_matrix.txt");

const BINARY: &str = include_str!("../workloads/binary-100-40.tower");
const GOPPA: &str = include_str!("../../examples/goppa.tower");

fn code(text: &str) -> Code {
    Interpreter::from_text(text).unwrap().code(None).unwrap()
}

fn on_plane_curve(order: u64, equation: &str, declaration: &str) -> Code {
    code(&format!(
        "field K = GF({order})\ncurve F = K(x, y) where {equation}\ncode C = {declaration}"
    ))
}

/// The code as GUAVA gets it: with nothing but its rows.
fn by_rows(code: &Code, isa: Isa) -> Code {
    let k = field_on(isa, code.field().order());
    let rows = code.generator_matrix().unwrap();
    let rows = rows.iter().map(|row| Symbols::new(&k, row.iter()).unwrap());
    Code::from_rows(&k, &rows.collect_vec()).unwrap()
}

/// The time of GUAVA's `WeightDistribution`, if it is installed. Its answer must be ours.
fn guava_weights(code: &Code, our_answer: &str) -> Option<f64> {
    let rows = code.generator_matrix().unwrap();
    std::fs::write(MATRIX, rows.iter().join("\n") + "\n").unwrap();

    let mut gap = Command::new("gap");
    gap.args(["-q", "-A", "-b", PEER]).stdin(Stdio::null());
    gap.env("MATRIX", MATRIX);
    gap.env("Q", code.field().order().to_string());

    let printed = String::from_utf8(gap.output().ok()?.stdout).ok()?;
    let report: serde_json::Value = serde_json::from_str(printed.lines().last()?).ok()?;
    assert_eq!(report["answer"].to_string(), our_answer);
    report["seconds"].as_f64()
}

/// The time of the program behind GUAVA's `MinimumWeight`, on a binary code. It is run by itself,
/// since the checks that GAP makes before it can take minutes.
fn guava_distance(code: &Code) -> Option<f64> {
    let mut gap = Command::new("gap");
    gap.args(["-q", "-A", "-b", FIND_PROGRAM])
        .stdin(Stdio::null());
    let program = String::from_utf8(gap.output().ok()?.stdout).ok()?;

    let k = code.field();
    let mut input = format!("{} {} 2\n", code.dimension(), code.length());
    for row in code.generator().unwrap().echelon().matrix().iter_rows() {
        input += &(row.iter().map(|&x| k.symbol(x)).join(" ") + "\n");
    }
    std::fs::write(MATRIX, input).unwrap();

    let run = || Command::new(program.trim()).arg(MATRIX).output();
    let printed = String::from_utf8(run().ok()?.stdout).ok()?;
    assert!(printed.contains(&format!(
        "Minimum weight: {}\n",
        code.minimum_distance().unwrap()
    )));
    Some(seconds(run))
}

pub(crate) fn against_guava() {
    let klein = "x^3*y + y^3 + x = 0";
    let cases = [
        on_plane_curve(8, klein, "evaluation(11*place(F, x = 0, y = 0))"),
        on_plane_curve(9, "y^3 + y = x^4", "evaluation(10*infinity(F))"),
        on_plane_curve(16, "y^4 + y = x^5", "evaluation(10*infinity(F))"),
        code(BINARY).shorten(&Vec::from_iter(0..13)).unwrap(),
    ];
    for code in cases {
        let weights = code.weight_distribution().unwrap();
        let answer = format!("[{}]", weights.iter().format(","));
        let comparison = Comparison {
            work: &format!("weights of the {code}, GUAVA"),
            peer_seconds: guava_weights(&code, &answer),
            target: 200.0,
        };
        comparison.print(|isa| {
            let code = by_rows(&code, isa);
            seconds(|| code.weight_distribution().unwrap())
        });
    }

    let binary = code(BINARY);
    let comparison = Comparison {
        work: "distance of a binary [100, 40] code, GUAVA's MinimumWeight",
        peer_seconds: guava_distance(&binary),
        target: 5.0,
    };
    comparison.print(|isa| {
        let code = by_rows(&binary, isa);
        seconds(|| code.minimum_distance().unwrap())
    });

    let hermitian = on_plane_curve(64, "y^8 + y = x^9", "evaluation(283*infinity(F))");
    let time = seconds(|| hermitian.minimum_distance().unwrap());
    print_row(&format!("distance of the {hermitian}"), &[show(time)]);
}

pub(crate) fn goppa() {
    let declarations = GOPPA.split("print C").next().unwrap();
    let goppa = code(declarations);
    let decoder = goppa.decoder(&DecoderOptions::default()).unwrap();
    let (_, word) = decoder.trial(1, 64, 0).unwrap();

    let cells = [
        format!("building {}", show(seconds(|| code(declarations)))),
        format!(
            "64 errors {}",
            show(seconds(|| decoder.decode(&word, &[]).unwrap()))
        ),
    ];
    print_row(&goppa.to_string(), &cells);
}

pub(crate) fn soft_decoding() {
    let elliptic = |order: u64, dimension: u64| {
        let declaration = format!("evaluation({dimension}*infinity(F), basis = systematic)");
        on_plane_curve(order, "y^2 + y = x^3", &declaration)
    };
    let hermitian = "evaluation(440*infinity(F), basis = systematic)";
    let cases = [
        elliptic(64, 60),
        elliptic(256, 180),
        elliptic(1024, 900),
        on_plane_curve(64, "y^8 + y = x^9", hermitian),
    ];

    for code in cases {
        let cells = [EncoderKind::Matrix, EncoderKind::Kotter, EncoderKind::Auto].map(|kind| {
            let options = DecoderOptions::default().with_order(0);
            let decoder = code
                .decoder(&options.with_encoder(EncoderOptions::new(kind)))
                .unwrap();
            let trial = decoder
                .gaussian_trial(1, Snr::from_decibels(6.0).unwrap(), 0)
                .unwrap();
            let time = seconds(|| {
                decoder
                    .decode_soft(&trial.word, &trial.reliabilities)
                    .unwrap()
            });
            format!("{kind} {}", show(time))
        });
        print_row(&format!("osd of order 0, {code}"), &cells);
    }

    let short = on_plane_curve(16, "y^2 + y = x^3 + a^3", "evaluation(18*infinity(F))");
    failures_at_4_decibels(&short, &[None, Some(1), Some(2)], 2000);
    failures_at_4_decibels(&elliptic(64, 60), &[None, Some(1)], 500);
}

/// For `osd` of each order, or for `unique` where there is none.
fn failures_at_4_decibels(code: &Code, orders: &[Option<usize>], trials: u64) {
    let snr = Snr::from_decibels(4.0).unwrap();
    for &order in orders {
        let mut options = DecoderOptions::default();
        options.order = order;
        let decoder = code.decoder(&options).unwrap();

        let run = || decoder.simulate_gaussian(1, snr, 0..trials).unwrap();
        let cells = [
            decoder.plan().description(),
            format!("{} of {trials} fail", trials - run().successes),
            format!("a word {}", show(seconds(run) / trials as f64)),
        ];
        print_row(&format!("{code} at 4 dB"), &cells);
    }
}
