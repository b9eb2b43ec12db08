//! Values from other systems and from the literature.

use crate::{code, reference_curves, tower};
use fftower::codes::{DecoderKind, DecoderOptions};

#[test]
fn every_reference_answer_comes_out() {
    for curve in reference_curves() {
        let mut interpreter = tower(curve["tower"].as_str().unwrap());
        for (query, answer) in curve["answers"].as_object().unwrap() {
            assert_eq!(
                interpreter.eval(query).unwrap().to_json().unwrap(),
                *answer,
                "{query} on {}",
                curve["name"]
            );
        }
    }
}

/// Table IV of Nielsen and Beelen, "Sub-quadratic decoding of one-point Hermitian codes".
#[test]
fn table_iv_of_nielsen_and_beelen() {
    use DecoderKind::{GuruswamiSudan, Power};
    let rows = [
        (
            4,
            15,
            GuruswamiSudan,
            1,
            1,
            18,
            24,
            [100.0, 100.0, 100.0, 6.1],
        ),
        (4, 15, Power, 1, 1, 24, 24, [100.0, 100.0, 100.0, 6.2]),
        (
            4,
            15,
            GuruswamiSudan,
            1,
            2,
            21,
            27,
            [100.0, 100.0, 93.9, 6.5],
        ),
        (4, 15, Power, 1, 2, 27, 27, [100.0, 100.0, 94.9, 6.2]),
        (
            4,
            15,
            GuruswamiSudan,
            2,
            4,
            26,
            29,
            [100.0, 100.0, 99.3, 6.5],
        ),
        (
            5,
            20,
            GuruswamiSudan,
            1,
            2,
            53,
            63,
            [100.0, 99.8, 96.4, 4.5],
        ),
        (5, 20, Power, 1, 2, 62, 62, [100.0, 100.0, 100.0, 7.2]),
        (
            5,
            20,
            GuruswamiSudan,
            1,
            3,
            54,
            64,
            [100.0, 100.0, 96.1, 5.1],
        ),
        (5, 20, Power, 1, 3, 63, 63, [100.0, 100.0, 100.0, 8.5]),
    ];
    for (q, m, kind, s, l, radius, tau, percentages) in rows {
        let code = code(
            q * q,
            &[&format!("y^{q} + y = x^{}", q + 1)],
            &format!("evaluation({m}*infinity(F))"),
        );
        let decoder = code
            .decoder(&DecoderOptions::new(kind).with_parameters(s, l))
            .unwrap();
        assert_eq!(decoder.plan().radius, radius);
        for (errors, percentage) in (tau - 2..).zip(percentages) {
            // Both rates come from 1000 words; the margin is 3.5 standard deviations of their difference.
            let (ours, theirs) = (
                decoder.simulate(1, errors, 0..1000).unwrap().successes as f64 / 1000.0,
                percentage / 100.0,
            );
            let pooled = f64::midpoint(ours, theirs);
            assert!(
                (ours - theirs).abs() <= 3.5 * (pooled * (1.0 - pooled) / 500.0).sqrt(),
                "q = {q}, {kind} ({s}, {l}), {errors} errors: {ours}"
            );
        }
    }
}

/// Example 1 of Zhao and Chen, "Systematic encoding of elliptic codes with dynamic information sets".
#[test]
fn the_systematic_elliptic_code_of_zhao_and_chen() {
    let expected = [
        "1 0 0 2 0 0 3 0",
        "0 1 0 0 0 3 2 0",
        "0 0 1 3 0 3 1 0",
        "0 0 0 2 1 2 1 0",
        "0 0 0 2 0 3 0 1",
    ]
    .join("\n")
        + "\n";
    assert_eq!(
        crate::fftower(&["matrix", "examples/elliptic.tower"], "").ok(),
        expected
    );
    let units = "1 0 0 0 0\n0 1 0 0 0\n0 0 1 0 0\n0 0 0 1 0\n0 0 0 0 1\n";
    for encoder in ["kotter", "matrix", "bivariate", "fft"] {
        assert_eq!(
            crate::fftower(
                &["encode", "examples/elliptic.tower", "--encoder", encoder],
                units
            )
            .ok(),
            expected
        );
    }
}
