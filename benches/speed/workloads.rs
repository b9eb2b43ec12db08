//! Codes that no paper chose, from `benches/workloads`; and how well the planner does on them.

use crate::call::{Call, Report};
use crate::measure::{print_row, show};

const CODES: [&str; 9] = [
    "elliptic-finite-place",
    "garcia-stichtenoth-16",
    "garcia-stichtenoth-64",
    "generic-degree-16",
    "giulietti-korchmaros-729",
    "reed-solomon-255",
    "reed-solomon-16411",
    "reed-solomon-131101",
    "suzuki-128",
];

fn bench(code: &str) -> Call {
    Call::new(&format!("bench ../benches/workloads/{code}.tower"))
}

fn with_setup(work: &str, report: &Report) -> String {
    assert_eq!(report.success, 1.0);
    let word = show(report.seconds);
    let setup = show(report.setup_seconds);
    format!("{work} {word} after {setup}, {:.0} MiB", report.mebibytes)
}

pub(crate) fn all() {
    for code in CODES {
        // The slowest are timed on fewer words.
        let call = bench(code);
        let trials = if code.ends_with("255") {
            ""
        } else {
            "--trials 3"
        };

        let encode = call.bench();
        let cells = [
            with_setup(&encode.method, &encode),
            with_setup("unencode", &call.and("--op unencode").bench()),
            with_setup("decode", &call.and("--op decode").and(trials).bench()),
        ];
        print_row(code, &cells);
    }

    let decode = bench("giulietti-korchmaros-729").and("--op decode --trials 3");
    let cells = decode.beside_other_build(|call| call.bench().seconds);
    print_row("decoding the Giulietti-Korchmaros code", &cells);

    let list = bench("reed-solomon-131101").and("--op decode --decoder gs -s 1 -l 2 --trials 1");
    print_row("reed-solomon-131101", &[with_setup("gs", &list.bench())]);
}

/// Every encoder that applies, for as many words as the planner expects.
pub(crate) fn planner() {
    const WORDS: f64 = 1000.0;
    let hermitian =
        |q: u32| Call::new(&format!("bench hermitian.tower --set q={q} --set m=q^3//2"));

    for (name, call, encoders) in [
        (
            "Hermitian, q = 4",
            hermitian(4),
            "fft bivariate module matrix",
        ),
        (
            "Hermitian, q = 9",
            hermitian(9),
            "fft bivariate module matrix",
        ),
        (
            "Hermitian, q = 16",
            hermitian(16),
            "fft bivariate module matrix",
        ),
        (CODES[0], bench(CODES[0]), "module matrix"),
        (CODES[1], bench(CODES[1]), "module matrix"),
        (CODES[3], bench(CODES[3]), "module matrix"),
        (CODES[4], bench(CODES[4]), "fft bivariate module"),
        (CODES[5], bench(CODES[5]), "fft module kotter matrix"),
        (CODES[6], bench(CODES[6]), "bivariate module"),
    ] {
        let unencode = call.and("--op unencode --trials 5");

        let mut cells = vec![format!("takes {}", unencode.bench().method)];
        for encoder in encoders.split(' ') {
            let report = unencode.and(&format!("--encoder {encoder}")).bench();
            let total = report.setup_seconds + WORDS * report.seconds;
            cells.push(format!("{encoder} {}", show(total)));
        }
        print_row(&format!("{name}, 1000 words both ways"), &cells);
    }
}

/// How the time of `unique` follows the errors and the redundancy, and where order bases take over.
pub(crate) fn syndromes() {
    let hermitian = |q: u32, m: &str| {
        let code = format!("hermitian.tower --set q={q} --set m={m}");
        Call::new(&format!("bench {code} --op decode --trials 5"))
    };

    for m in ["q^3//2", "q^3*7//8", "q^3*31//32"] {
        let code = hermitian(32, m);
        let mut cells = vec![format!("the radius {}", show(code.bench().seconds))];
        for errors in [100, 10, 0] {
            let report = code.and(&format!("--errors {errors}")).bench();
            cells.push(format!("{errors} errors {}", show(report.seconds)));
        }
        print_row(&format!("Hermitian, length 32768, m = {m}"), &cells);
    }

    for (q, m) in [
        (8, "256"),
        (16, "2048"),
        (16, "512"),
        (32, "28672"),
        (32, "24576"),
    ] {
        let time = |solver: &str| {
            let report = hermitian(q, m).and(&format!("--solver {solver}")).bench();
            format!("{solver} {}", show(report.seconds))
        };
        let name = format!("Hermitian, q = {q}, m = {m}");
        print_row(&name, &[time("auto"), time("order-basis")]);
    }
}
