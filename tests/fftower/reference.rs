//! Values from other systems and from the literature.

use crate::{code, fftower, read, reference_curves, tower};
use fftower::codes::{DecoderKind, DecoderOptions};
use serde_json::Value;

fn assert_answers(curve: &Value) {
    let mut interpreter = tower(curve["tower"].as_str().unwrap());

    for (query, answer) in curve["answers"].as_object().unwrap() {
        let value = interpreter.eval(query).unwrap().to_json().unwrap();
        assert_eq!(value, *answer, "{query} on {}", curve["name"]);
    }
}

#[test]
fn every_reference_answer_comes_out() {
    for curve in reference_curves() {
        assert_answers(&curve);
    }
}

/// Most of these are beyond counting, so they test the other methods at their own sizes.
#[test]
fn every_reference_l_polynomial_comes_out() {
    for line in read("tests/data/zeta.jsonl").lines() {
        assert_answers(&serde_json::from_str(line).unwrap());
    }
}

#[test]
fn every_reference_class_group_comes_out() {
    for line in read("tests/data/jacobians.jsonl").lines() {
        assert_answers(&serde_json::from_str(line).unwrap());
    }
}

/// The words behind each rate of Table IV of Nielsen and Beelen, "Sub-quadratic decoding of
/// one-point Hermitian codes".
const WORDS_OF_THE_PAPER: u64 = 1000;

/// One row of that table.
struct Row {
    decoder: DecoderOptions,
    radius: i64,
    /// The errors at which decoding starts to fail.
    tau: usize,
    /// The percentages of words decoded at τ - 2, τ - 1, τ and τ + 1 errors.
    successes: [f64; 4],
}

fn row(decoder: DecoderOptions, radius: i64, tau: usize, successes: [f64; 4]) -> Row {
    Row {
        decoder,
        radius,
        tau,
        successes,
    }
}

fn gs(s: usize, l: usize) -> DecoderOptions {
    DecoderOptions::new(DecoderKind::GuruswamiSudan).with_parameters(s, l)
}

fn power(l: usize) -> DecoderOptions {
    DecoderOptions::new(DecoderKind::Power).with_parameters(1, l)
}

/// Simulates so many words for each entry of the rows, on the Hermitian code with G = m·∞.
fn assert_rates(q: u64, m: u64, words: u64, rows: &[Row]) {
    let equation = format!("y^{q} + y = x^{}", q + 1);
    let code = code(q * q, &[&equation], &format!("evaluation({m}*infinity(F))"));

    for (index, row) in rows.iter().enumerate() {
        let decoder = code.decoder(&row.decoder).unwrap();
        assert_eq!(decoder.plan().radius, row.radius);

        for (errors, percentage) in (row.tau - 2..).zip(row.successes) {
            let successes = decoder.simulate(1, errors, 0..words).unwrap().successes;
            let ours = successes as f64 / words as f64;
            let is_close = is_same_rate(ours, words, percentage / 100.0);
            assert!(is_close, "q = {q}, row {index}, {errors} errors: {ours}");
        }
    }
}

/// Whether two measured rates lie within 3.5 standard deviations of their difference.
fn is_same_rate(ours: f64, words: u64, theirs: f64) -> bool {
    let [n, m] = [words, WORDS_OF_THE_PAPER].map(|count| count as f64);
    let pooled = (n * ours + m * theirs) / (n + m);

    let variance = pooled * (1.0 - pooled) * (1.0 / n + 1.0 / m);
    (ours - theirs).abs() <= 3.5 * variance.sqrt()
}

fn assert_table_iv(words: u64) {
    let over_gf_16 = [
        row(gs(1, 1), 18, 24, [100.0, 100.0, 100.0, 6.1]),
        row(power(1), 24, 24, [100.0, 100.0, 100.0, 6.2]),
        row(gs(1, 2), 21, 27, [100.0, 100.0, 93.9, 6.5]),
        row(power(2), 27, 27, [100.0, 100.0, 94.9, 6.2]),
        row(gs(2, 4), 26, 29, [100.0, 100.0, 99.3, 6.5]),
    ];
    assert_rates(4, 15, words, &over_gf_16);

    let over_gf_25 = [
        row(gs(1, 2), 53, 63, [100.0, 99.8, 96.4, 4.5]),
        row(power(2), 62, 62, [100.0, 100.0, 100.0, 7.2]),
        row(gs(1, 3), 54, 64, [100.0, 100.0, 96.1, 5.1]),
        row(power(3), 63, 63, [100.0, 100.0, 100.0, 8.5]),
    ];
    assert_rates(5, 20, words, &over_gf_25);
}

#[test]
fn table_iv_of_nielsen_and_beelen() {
    assert_table_iv(250);
}

#[test]
#[ignore = "slow"]
fn table_iv_on_as_many_words_as_the_paper() {
    assert_table_iv(WORDS_OF_THE_PAPER);
}

/// Example 1 of Zhao and Chen, "Systematic encoding of elliptic codes with dynamic information
/// sets".
#[test]
fn the_systematic_elliptic_code_of_zhao_and_chen() {
    let expected = "1 0 0 2 0 0 3 0\n\
                    0 1 0 0 0 3 2 0\n\
                    0 0 1 3 0 3 1 0\n\
                    0 0 0 2 1 2 1 0\n\
                    0 0 0 2 0 3 0 1\n";
    let file = "examples/elliptic.tower";
    assert_eq!(fftower(&["matrix", file], "").ok(), expected);

    let units = "1 0 0 0 0\n0 1 0 0 0\n0 0 1 0 0\n0 0 0 1 0\n0 0 0 0 1\n";
    for encoder in ["kotter", "matrix", "bivariate", "fft"] {
        let encoded = fftower(&["encode", file, "--encoder", encoder], units);
        assert_eq!(encoded.ok(), expected);
    }
}
