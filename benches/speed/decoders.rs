//! Decoders on each instruction set, and their growth.

use crate::call::{Call, Report};
use crate::measure::{Sample, instruction_sets, print_row, show};
use fftower::algebra::Isa;

/// The Hermitian [343, 35] code, on the vector kernels against element-by-element arithmetic.
pub(crate) fn kernels() {
    let decode = Call::new("bench hermitian.tower --set q=7 --set m=55 --op decode");

    for decoder in [
        "power -l 1 --errors 143",
        "power -l 2 --errors 173",
        "gs -s 1 -l 2 --errors 173",
        "gs -s 2 -l 4 --errors 185",
    ] {
        let call = decode.and(&format!("--decoder {decoder}"));
        let portable = call.on(Isa::Portable).bench();

        let mut cells = vec![
            format!("{:.0}% decoded", 100.0 * portable.success),
            format!("portable {}", show(portable.seconds)),
        ];
        for isa in instruction_sets() {
            let time = call.on(isa).bench().seconds;
            let gain = portable.seconds / time;
            cells.push(format!("{isa} {}, {gain:.1}x", show(time)));
        }
        print_row(decoder, &cells);
    }
}

/// Decoding at the full radius, on Hermitian codes of any length.
struct Workload {
    decoder: &'static str,
    inverse_rate: u32,
    solver: &'static str,
}

#[rustfmt::skip]
const WORKLOADS: [Workload; 4] = [
    Workload { decoder: "power -l 1", inverse_rate: 2, solver: "auto" },
    Workload { decoder: "power -l 1", inverse_rate: 2, solver: "order-basis" },
    Workload { decoder: "power -l 1", inverse_rate: 2, solver: "mulders-storjohann" },
    Workload { decoder: "gs -s 1 -l 2", inverse_rate: 8, solver: "auto" },
];

impl Workload {
    fn name(&self) -> String {
        format!(
            "{}, rate 1/{}, {}",
            self.decoder, self.inverse_rate, self.solver
        )
    }

    /// On the code of length q³. Its dimension is m + 1 - g, and g = q(q - 1)/2.
    fn bench(&self, q: u32) -> Report {
        let m = format!("q^3/{}+q*(q-1)/2-1", self.inverse_rate);
        let code = format!("hermitian.tower --set q={q} --set m={m}");
        let method = format!("--decoder {} --solver {}", self.decoder, self.solver);

        let report = Call::new(&format!("bench {code} --op decode {method} --trials 3")).bench();
        assert_eq!(report.success, 1.0);
        report
    }
}

pub(crate) fn growth() {
    for workload in WORKLOADS {
        let short = workload.bench(16);
        let long = workload.bench(32);

        let sample = |size, report: &Report| Sample {
            size,
            seconds: report.seconds,
        };
        let exponent = sample(32768.0, &long).exponent_since(sample(4096.0, &short));

        let cells = [
            format!("4096: {}", show(short.seconds)),
            format!("32768: {}, {:.0} MiB", show(long.seconds), long.mebibytes),
            format!("exponent {exponent:.2}"),
        ];
        print_row(&workload.name(), &cells);
    }
}
