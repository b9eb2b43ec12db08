//! No command but `run` builds a declaration that it does not use. Each file here has one that
//! cannot be built, so that building it shows.

use crate::fftower;

const FAULTY_CODE: &str = "field K = GF(4)
param b = 0
curve L = K(x)
curve H = L(y) where y^2 + y = x^3 + b
let faulty = place(H, x = 0)
code C = evaluation(infinity(H), places = [infinity(H)])";

#[test]
fn only_run_builds_everything() {
    assert_eq!(fftower(&["eval", "-", "genus(H)"], FAULTY_CODE).ok(), "1\n");
    assert_eq!(
        fftower(&["eval", "-", "genus(H)", "--curve", "H"], FAULTY_CODE).ok(),
        "1\n"
    );
    fftower(&["draw", "-"], FAULTY_CODE).ok();
    fftower(&["prove", "-", "genus(H)"], FAULTY_CODE).ok();

    fftower(&["eval", "-", "length(C)"], FAULTY_CODE).fails(2, "in the support");
    fftower(&["run", "-"], FAULTY_CODE).fails(2, "2 places fit");
}

#[test]
fn the_genus_of_a_high_level_does_not_wait_for_its_code() {
    let tower = "examples/garcia-stichtenoth.tower";
    let genus = fftower(&["eval", tower, "--set", "n=8", "genus(F[n])"], "");
    assert_eq!(genus.ok(), "465\n");
}

#[test]
fn the_note_on_the_modulus_builds_no_curve() {
    let file = "field K = GF(2^62)\ncurve F = K(x, y) where y^2 = x";
    let outcome = fftower(&["eval", "-", "1"], file);

    assert!(outcome.err.starts_with("note: the modulus"), "{outcome:?}");
    assert_eq!(outcome.ok(), "1\n");
}

#[test]
fn a_search_builds_every_curve_and_nothing_else_unasked() {
    let search = |file: &str, condition: &str| {
        fftower(
            &["search", "-", "--vary", "b in K", "--where", condition],
            file,
        )
        .err
    };
    assert_eq!(search(FAULTY_CODE, "genus(H) == 1"), "tried 4, matched 4\n");
    assert_eq!(
        search(FAULTY_CODE, "length(C) > 0"),
        "tried 4, matched 0; skipped 4: no such code\n"
    );

    let unused_curve = format!("{FAULTY_CODE}\ncurve R = L(w) where w^3 = x^3 + b");
    assert_eq!(
        search(&unused_curve, "genus(H) == 1"),
        "tried 4, matched 3; skipped 1: reducible\n"
    );
}
