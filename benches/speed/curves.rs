//! Invariants and certificates of curves of growing size.

use crate::measure::{Call, show};

const TOWER: &str = "../benches/tower.tower";

pub(crate) fn invariants() {
    for (q, n) in [(2u32, 4), (2, 5), (2, 6), (2, 7), (2, 8), (3, 4), (4, 3)] {
        let time = |query: &str| {
            show(Call::new(&format!("eval {TOWER} {query} --set q={q} --set n={n}")).seconds())
        };
        let space = if q.pow(n) <= 81 {
            time("dim(genus(F[n])*infinity(F[n]))")
        } else {
            "not run".into()
        };
        let (genus, places) = (time("genus(F[n])"), time("count_places(F[n],1)"));
        println!(
            "q = {q}, degree {} | genus {genus} | rational places {places} | dim(gP) {space}",
            q.pow(n)
        );
    }
}

pub(crate) fn certificates() {
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/certificate.json");
    for claim in [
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
    ] {
        let prove = Call::new(&format!("prove {claim} -o {path}")).seconds();
        let (bytes, verify) = (
            std::fs::metadata(path).unwrap().len(),
            Call::new(&format!("verify {path}")).seconds(),
        );
        println!(
            "{claim} | {bytes} bytes | prove {} | verify {}",
            show(prove),
            show(verify)
        );
    }
}
