//! Invariants of curves of growing size.

use crate::call::{Call, TOWER};
use crate::measure::{print_row, show};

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
