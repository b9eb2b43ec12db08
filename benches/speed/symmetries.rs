//! Automorphism groups, fixed fields and Weierstrass places, as whole processes.

use crate::call::Call;
use crate::measure::{print_row, show};

const CURVES: &str = "../benches/workloads/symmetries.tower";

#[rustfmt::skip]
const WORK: [(&str, &str, &str); 10] = [
    ("the group of the Klein quartic over GF(8)", "klein.tower", "order(automorphisms(F))"),
    ("of the Hermitian curve over GF(256)", "hermitian.tower --set q=16", "order(automorphisms(F))"),
    ("of the Suzuki curve over GF(32)", CURVES, "order(automorphisms(Suzuki))"),
    ("of a plane quartic over GF(2^61 - 1)", CURVES, "order(automorphisms(Quartic))"),
    ("of a plane quintic over GF(1009)", CURVES, "order(automorphisms(Quintic))"),
    ("the Weierstrass places of that quintic", CURVES, "length(weierstrass_places(Quintic))"),
    ("those of the Suzuki curve over GF(8)", "suzuki.tower", "length(weierstrass_places(F))"),
    ("the Suzuki curve over GF(32) by an involution", CURVES, "genus(Halved)"),
    ("the one over GF(8) by its whole group", "suzuki.tower", "genus(fixed(F,automorphisms(F)))"),
    ("the Hermitian curve over GF(16) by its whole group", "hermitian.tower", "genus(fixed(F,automorphisms(F)))"),
];

pub(crate) fn all() {
    for (name, file, query) in WORK {
        let call = Call::new(&format!("eval {file} {query}"));
        print_row(name, &[show(call.seconds())]);
    }

    let hessian = Call::new("eval ../benches/workloads/hessian.tower genus(E)");
    let cells = hessian.beside_other_build(Call::seconds);
    print_row("a cubic over GF(4) by a group of order 216", &cells);
}
