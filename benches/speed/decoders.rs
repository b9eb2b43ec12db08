//! Decoders on each instruction set, and their growth.

use crate::measure::{Call, exponent, paths, show};
use fftower::algebra::Isa;

pub(crate) fn kernels() {
    for decoder in [
        "power -l 1 --errors 143",
        "power -l 2 --errors 173",
        "gs -s 1 -l 2 --errors 173",
        "gs -s 2 -l 4 --errors 185",
    ] {
        let call = Call::new(&format!(
            "bench hermitian.tower --set q=7 --set m=55 --op decode --decoder {decoder}"
        ));
        let portable = call.on(Isa::Portable).bench();
        let cells = paths().into_iter().map(|isa| {
            let time = call.on(isa).bench().seconds;
            format!("{isa} {}, {:.1}x", show(time), portable.seconds / time)
        });
        let cells = cells.collect::<Vec<_>>().join(" | ");
        println!(
            "{decoder} | {:.0}% decoded | portable {} | {cells}",
            100.0 * portable.success,
            show(portable.seconds)
        );
    }
}

pub(crate) fn growth() {
    for (decoder, rate, solver) in [
        ("power -l 1", 2, "auto"),
        ("power -l 1", 2, "order-basis"),
        ("power -l 1", 2, "mulders-storjohann"),
        ("gs -s 1 -l 2", 8, "auto"),
    ] {
        let [small, large] = [16, 32].map(|q| {
            let code = format!("hermitian.tower --set q={q} --set m=q^3/{rate}+q*(q-1)/2-1");
            Call::new(&format!(
                "bench {code} --op decode --decoder {decoder} --solver {solver} --trials 3"
            ))
            .bench()
        });
        assert_eq!([small.success, large.success], [1.0; 2]);
        let times = format!(
            "4096: {} | 32768: {}, {:.0} MiB",
            show(small.seconds),
            show(large.seconds),
            large.mebibytes
        );
        let growth = exponent((4096.0, small.seconds), (32768.0, large.seconds));
        println!("{decoder}, rate 1/{rate}, {solver} | {times} | exponent {growth:.2}");
    }
}
