//! A code goes with its own curve, in `export` and in `info`.

use crate::{Outcome, fftower};

const CODE_ON_H: &str = "field K = GF(4)
curve L = K(x)
curve H = L(y) where y^2 + y = x^3
code C = evaluation(3*infinity(H))
";

const BRANCH: &str = "curve B = L(z) where z^2 + z = x^5\n";

fn export(file: &str, flags: &[&str]) -> Outcome {
    fftower(&[&["export", "-", "--to", "sage"], flags].concat(), file)
}

fn info(file: &str, flags: &[&str]) -> Outcome {
    fftower(&[&["info", "-"], flags].concat(), file)
}

#[test]
fn a_later_branch_does_not_change_the_export_of_a_code() {
    let alone = export(CODE_ON_H, &[]).ok();
    assert!(alone.contains("generator_matrix"));

    let both = format!("{CODE_ON_H}{BRANCH}");
    for flags in [
        &[][..],
        &["--code", "C"],
        &["--curve", "H"],
        &["--curve", "H", "--code", "C"],
    ] {
        assert_eq!(export(&both, flags).ok(), alone, "{flags:?}");
    }
}

#[test]
fn a_named_curve_comes_without_the_code_of_another() {
    let both = format!("{CODE_ON_H}{BRANCH}");

    let script = export(&both, &["--curve", "B"]).ok();
    assert!(
        script.contains("x**5") && !script.contains("generator_matrix"),
        "{script}"
    );

    let report = info(&both, &["--curve", "B"]).ok();
    assert!(
        report.contains("x^5") && !report.contains("evaluation code"),
        "{report}"
    );
}

#[test]
fn a_curve_and_a_code_that_disagree_are_refused() {
    let both = format!("{CODE_ON_H}{BRANCH}");
    let flags = ["--curve", "B", "--code", "C"];

    export(&both, &flags).fails(2, "the code C lies on H, not on B");
    info(&both, &flags).fails(2, "the code C lies on H, not on B");
}

#[test]
fn the_report_says_where_a_code_lies() {
    let both = format!("{CODE_ON_H}{BRANCH}");
    assert!(
        info(&both, &[])
            .ok()
            .contains("standard basis, on K(x, y)\n")
    );
    assert!(
        info(&both, &["--json"])
            .ok()
            .contains(r#""other_curve":"K(x, y)""#)
    );

    let same_variables = both.replace('z', "y");
    let report = info(&same_variables, &[]).ok();
    assert!(
        report.contains(", on K(x, y) where y^2 + y + x^3 = 0\n"),
        "{report}"
    );
}

#[test]
fn an_error_in_the_code_is_reported() {
    let faulty = format!("{CODE_ON_H}code D = evaluation(infinity(H), places = [infinity(H)])");
    for flags in [&[][..], &["--curve", "H"]] {
        export(&faulty, flags).fails(2, "in the support of the divisor");
        info(&faulty, flags).fails(2, "in the support of the divisor");
    }
}
