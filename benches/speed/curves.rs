//! Invariants and certificates of curves of growing size.

use crate::call::{Call, TOWER};
use crate::measure::{print_row, show};

/// Each is a file and what to prove about it.
const CLAIMS: [&str; 11] = [
    "hermitian.tower genus(F)",
    "hermitian.tower dimension(C)",
    "hermitian.tower designed_distance(C)",
    "klein.tower splitting(F,1/x)",
    "suzuki.tower dim(13*infinity(F))",
    "klein.tower count_places(F,2)",
    "klein.tower integral_basis(F)",
    "suzuki.tower gaps(infinity(F))",
    "garcia-stichtenoth.tower basis(G)",
    "../benches/tower.tower genus(F[n]) --set n=4",
    "../benches/tower.tower genus(F[n]) --set n=6",
];

/// Level n of the Garcia–Stichtenoth tower over GF(q²).
pub(crate) fn invariants() {
    for (q, n) in [(2u32, 4), (2, 5), (2, 6), (2, 7), (2, 8), (3, 4), (4, 3)] {
        let degree = q.pow(n);
        let time = |query: &str| {
            let call = Call::new(&format!("eval {TOWER} {query} --set q={q} --set n={n}"));
            show(call.seconds())
        };

        let space = time("dim(genus(F[n])*infinity(F[n]))");
        let cells = [
            format!("genus {}", time("genus(F[n])")),
            format!("rational places {}", time("count_places(F[n],1)")),
            format!("dim(gP) {space}"),
        ];
        print_row(&format!("q = {q}, degree {degree}"), &cells);
    }
}

pub(crate) fn certificates() {
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/certificate.json");

    for claim in CLAIMS {
        let prove = Call::new(&format!("prove {claim} -o {path}")).seconds();
        let bytes = std::fs::metadata(path).unwrap().len();
        let verify = Call::new(&format!("verify {path}")).seconds();

        let cells = [
            format!("{bytes} bytes"),
            format!("prove {}", show(prove)),
            format!("verify {}", show(verify)),
        ];
        print_row(claim, &cells);
    }
}
