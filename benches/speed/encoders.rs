//! Encoders against the plain methods, and their growth.

use crate::measure::{Call, exponent, seconds, show};
use fftower::algebra::Matrix;
use fftower::codes::SystematicEncoder;
use fftower::lang::Interpreter;

/// The Hermitian code of rate ½.
fn hermitian(q: u32, basis: &str, more: &str) -> Call {
    Call::new(&format!(
        "bench hermitian.tower --set q={q} --set m=q^3//2+q*(q-1)/2-1 --set messages=\"{basis}\" {more}"
    ))
}

pub(crate) fn against_baselines() {
    for basis in ["fft", "standard"] {
        let [matrix, fft, bivariate] = ["matrix", "fft", "bivariate"].map(|kind| {
            hermitian(16, basis, &format!("--encoder {kind}"))
                .bench()
                .seconds
        });
        let times = format!(
            "matrix {} | bivariate {} | fft {}",
            show(matrix),
            show(bivariate),
            show(fft)
        );
        println!(
            "Hermitian, length 4096, basis {basis} | {times}, {:.0}x",
            matrix / fft
        );
    }

    let text = "field K = GF(4096)\ncurve F = K(x, y) where y^2 + x*y = x^3 + 1\ncode C = evaluation(2048*infinity(F))";
    let code = Interpreter::from_text(text).unwrap().code(None).unwrap();
    let (k, rows) = (
        code.field().cast::<u16>().unwrap(),
        code.generator_matrix().unwrap(),
    );
    let generator = Matrix::from_fn(&k, rows.len(), code.length(), |i, j| {
        k.element(rows[i].get(j).unwrap()).unwrap()
    });
    let mut information = generator.echelon().pivots().to_vec();
    information.sort();
    let gauss = seconds(|| generator.echelon());
    let kotter = seconds(|| {
        SystematicEncoder::new(&code)
            .unwrap()
            .matrix(&information)
            .unwrap()
    });
    println!(
        "systematic matrix of {code} | Gauss {} | kotter {}, {:.1}x",
        show(gauss),
        show(kotter),
        gauss / kotter
    );
}

/// The time per N log₂ N of an encoding and an unencoding, with set-up and peak memory.
fn scaled_row(name: &str, length: f64, call: impl Fn(&str) -> Call) {
    let [encode, unencode] = ["--op encode", "--op unencode"].map(|op| call(op).bench());
    assert_eq!(unencode.success, 1.0);
    let unit = |seconds: f64| {
        format!(
            "{}, {:.3} ns",
            show(seconds),
            1e9 * seconds / (length * length.log2())
        )
    };
    let (setup, peak) = (show(encode.setup), encode.mebibytes.max(unencode.mebibytes));
    println!(
        "{name} | {length} | encode {} | unencode {} | set-up {setup} | {peak:.0} MiB",
        unit(encode.seconds),
        unit(unencode.seconds)
    );
}

pub(crate) fn growth() {
    let half_rate = [16, 32, 64, 128, 256, 9, 27, 81]
        .map(|q| (q, "fft"))
        .into_iter()
        .chain([(256, "standard")]);
    for (q, basis) in half_rate {
        scaled_row(
            &format!("Hermitian, q = {q}, basis {basis}"),
            f64::from(q).powi(3),
            |op| hermitian(q, basis, op),
        );
    }
    scaled_row("Hermitian tower, q = 16", 65536.0, |op| {
        Call::new(&format!(
            "bench hermitian-tower.tower --set q=16 --set m=32768 {op}"
        ))
    });
    for q in [11, 31, 71] {
        scaled_row(
            &format!("Kummer form, q = {q}"),
            f64::from(q).powi(3),
            |op| {
                Call::new(&format!(
                    "bench hermitian-tower-kummer.tower --set q={q} --set n=2 --set m=q^3//2 {op}"
                ))
            },
        );
    }

    let report = Call::new("bench beyond-gv.tower").bench();
    println!(
        "blocks over GF(361) | set-up {} | {} | {:.0} MiB",
        show(report.setup),
        show(report.seconds),
        report.mebibytes
    );
    let mut previous = None;
    for n in [2, 4, 6, 8] {
        let length = 3f64.powi(n + 1) * 2.0;
        let call = Call::new(&format!(
            "bench beyond-gv.tower --set q=3 --set n={n} --set dimension=q^(n+1)"
        ));
        let point = (length, call.bench().seconds);
        let growth = previous.replace(point).map_or(String::new(), |last| {
            format!(" | exponent {:.2}", exponent(last, point))
        });
        println!(
            "blocks, q = 3, n = {n} | {length} | {}{growth}",
            show(point.1)
        );
    }
}
