//! Encoders against the plain methods, and their growth.

use crate::call::Call;
use crate::measure::{Sample, print_row, seconds, show};
use fftower::algebra::Matrix;
use fftower::codes::SystematicEncoder;
use fftower::lang::Interpreter;

const ELLIPTIC_CODE: &str = "\
field K = GF(4096)
curve F = K(x, y) where y^2 + x*y = x^3 + 1
code C = evaluation(2048*infinity(F))";

const ROUNDS: usize = 5;

/// The Hermitian code of length q³ and rate ½.
fn hermitian(q: u32, basis: &str) -> Call {
    let code = format!("hermitian.tower --set q={q} --set m=q^3//2+q*(q-1)/2-1");
    Call::new(&format!("bench {code} --set messages=\"{basis}\""))
}

pub(crate) fn against_baselines() {
    fft_against_the_matrix("fft");
    fft_against_the_matrix("standard");
    kotter_against_gauss();
}

fn fft_against_the_matrix(basis: &str) {
    let code = hermitian(16, basis);
    let time = |encoder: &str| code.and(&format!("--encoder {encoder}")).bench().seconds;

    // The encoders take turns, so that a slow moment of the machine does not fall on one alone.
    let rounds = [(); ROUNDS].map(|()| ["matrix", "fft", "bivariate"].map(time));
    let [matrix, fft, bivariate] = [0, 1, 2].map(|encoder| {
        let mut times = rounds.map(|round| round[encoder]);
        times.sort_by(f64::total_cmp);
        times[ROUNDS / 2]
    });

    let cells = [
        format!("matrix {}", show(matrix)),
        format!("bivariate {}", show(bivariate)),
        format!("fft {}, {:.0}x", show(fft), matrix / fft),
    ];
    print_row(&format!("Hermitian, length 4096, basis {basis}"), &cells);
}

/// Both find the systematic matrix for the first information set.
fn kotter_against_gauss() {
    let interpreter = Interpreter::from_text(ELLIPTIC_CODE).unwrap();
    let code = interpreter.code(None).unwrap();

    // Gaussian elimination gets the narrowest word too.
    let k = code.field().cast::<u16>().unwrap();
    let rows = code.generator_matrix().unwrap();
    let generator = Matrix::from_fn(&k, rows.len(), code.length(), |i, j| {
        k.element(rows[i].get(j).unwrap()).unwrap()
    });
    let mut information = generator.echelon().pivots().to_vec();
    information.sort();

    let gauss = seconds(|| generator.echelon());
    let kotter = seconds(|| {
        let encoder = SystematicEncoder::new(&code).unwrap();
        encoder.matrix(&information).unwrap()
    });

    let cells = [
        format!("Gauss {}", show(gauss)),
        format!("kotter {}, {:.1}x", show(kotter), gauss / kotter),
    ];
    print_row(&format!("systematic matrix of {code}"), &cells);
}

pub(crate) fn growth() {
    for q in [16, 32, 64, 128, 256, 9, 27, 81] {
        print_hermitian_row(q, "fft");
    }
    print_hermitian_row(256, "standard");

    let tower = Call::new("bench hermitian-tower.tower --set q=16 --set m=32768");
    print_scaled_row("Hermitian tower, q = 16", 65536, &tower);

    for q in [11u32, 31, 71] {
        let code = format!("hermitian-tower-kummer.tower --set q={q} --set n=2 --set m=q^3//2");
        let call = Call::new(&format!("bench {code}"));
        print_scaled_row(&format!("Kummer form, q = {q}"), q.pow(3), &call);
    }

    shifted_code_beyond_the_bound();
    growth_of_shifted_codes();
}

fn print_hermitian_row(q: u32, basis: &str) {
    let name = format!("Hermitian, q = {q}, basis {basis}");
    print_scaled_row(&name, q.pow(3), &hermitian(q, basis));
}

/// The time per N log₂ N of an encoding and an unencoding, with set-up and peak memory.
fn print_scaled_row(name: &str, length: u32, code: &Call) {
    let encode = code.and("--op encode").bench();
    let unencode = code.and("--op unencode").bench();
    assert_eq!(unencode.success, 1.0);

    let n = f64::from(length);
    let scaled = |time: f64| format!("{}, {:.3} ns", show(time), 1e9 * time / (n * n.log2()));

    let cells = [
        length.to_string(),
        format!("encode {}", scaled(encode.seconds)),
        format!("unencode {}", scaled(unencode.seconds)),
        format!("set-up {}", show(encode.setup_seconds)),
        format!("{:.0} MiB", encode.mebibytes.max(unencode.mebibytes)),
    ];
    print_row(name, &cells);
}

fn shifted_code_beyond_the_bound() {
    let report = Call::new("bench beyond-gv.tower").bench();

    let cells = [
        format!("set-up {}", show(report.setup_seconds)),
        show(report.seconds),
        format!("{:.0} MiB", report.mebibytes),
    ];
    print_row("blocks over GF(361)", &cells);
}

fn growth_of_shifted_codes() {
    let mut previous = None;

    for n in [2, 4, 6, 8] {
        let length = 2 * 3u32.pow(n + 1);
        let code = format!("beyond-gv.tower --set q=3 --set n={n} --set dimension=q^(n+1)");
        let sample = Sample {
            size: length.into(),
            seconds: Call::new(&format!("bench {code}")).bench().seconds,
        };

        let mut cells = vec![length.to_string(), show(sample.seconds)];
        if let Some(previous) = previous {
            cells.push(format!("exponent {:.2}", sample.exponent_since(previous)));
        }
        print_row(&format!("blocks, q = 3, n = {n}"), &cells);
        previous = Some(sample);
    }
}
