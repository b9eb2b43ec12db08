//! Proving and verifying, beside computing the same values.

use crate::call::Call;
use crate::measure::{print_row, show};

/// Each is a file and what to prove about it.
const CLAIMS: [&str; 14] = [
    "hermitian.tower genus(F)",
    "hermitian.tower dimension(C)",
    "klein.tower count_places(F,2)",
    "klein.tower lpolynomial(F)",
    "suzuki.tower gaps(infinity(F))",
    "garcia-stichtenoth.tower basis(G)",
    "../benches/tower.tower genus(F[n]) --set n=6",
    "ree.tower genus(F)",
    "../benches/workloads/plane-degree-12.tower genus(F)",
    "../benches/workloads/elliptic-65537.tower count_places(F)",
    "hermitian.tower designed_distance(C) --set q=64 --set m=100000",
    "hermitian.tower dimension(C) order_bound(C) --set q=64 --set m=262500",
    "beyond-gv.tower length(C) dimension(C) designed_distance(C) beats_gv(C)",
    "ree.tower semigroup(infinity(F))",
];

pub(crate) fn all() {
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/certificate.json");

    for claim in CLAIMS {
        let eval = Call::new(&format!("eval {claim}")).seconds();
        let prove = Call::new(&format!("prove {claim} -o {path}")).seconds();
        let bytes = std::fs::metadata(path).unwrap().len();
        let verify = Call::new(&format!("verify {path}")).seconds();

        let cells = [
            format!("{bytes} bytes"),
            format!("eval {}", show(eval)),
            format!("prove {}, {:.1}x eval", show(prove), prove / eval),
            format!("verify {}, {:.2}x prove", show(verify), verify / prove),
        ];
        print_row(claim, &cells);
    }
}
