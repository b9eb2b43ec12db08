//! Scripts and LaTeX at sizes and with names that the other systems find hard.

use crate::{fftower, read, tower};
use fftower::export::{Error, Export, System};
use itertools::Itertools;

const SCRIPTS: [System; 3] = [System::Sage, System::Magma, System::Singular];

/// The export of the last code of a tower file, or else of its last curve.
fn try_export(text: &str, system: System) -> Result<String, Error> {
    let tower = tower(text);
    match tower.code(None) {
        Ok(code) => Export::of_code(&code).to_text(system),
        Err(_) => Export::of_curve(&tower.curve(None).unwrap()).to_text(system),
    }
}

fn export(text: &str, system: System) -> String {
    try_export(text, system).unwrap()
}

fn longest_line(text: &str) -> usize {
    text.lines().map(str::len).max().unwrap()
}

/// A curve whose equation has 1002 terms.
fn long_equation() -> String {
    let terms = (0..=1000).map(|n| format!("x^{n}")).join(" + ");
    format!("field K = GF(101)\ncurve F = K(x, y) where y^3 = {terms}")
}

#[test]
fn a_long_equation_is_data_in_sagemath_and_has_short_lines_everywhere() {
    let sage = export(&long_equation(), System::Sage);
    assert!(sage.contains("  (1000, 0): K(100),\n"));
    assert_eq!(sage.matches("): K(").count(), 1002);
    assert!(sage.contains("in_tower(equations[0], x, y)") && !sage.contains("x**"));

    for system in [System::Magma, System::Singular, System::Latex] {
        let text = export(&long_equation(), system);
        assert_eq!(text.matches('+').count(), 1001);
        assert!(longest_line(&text) < 300, "{system:?}");
    }
}

#[test]
fn sagemath_is_not_asked_to_factor_in_a_large_characteristic() {
    let curve = |p: u64| format!("field K = GF({p})\ncurve F = K(x, y) where y^2 = x^3 + 1");

    let large = export(&curve(536_870_923), System::Sage);
    assert!(large.contains("F = FunctionField_global(") && !large.contains("F = F.extension("));
    assert!(export(&curve(536_870_909), System::Sage).contains("F = F.extension("));
}

#[test]
fn a_ring_has_room_for_large_exponents() {
    let text = "field K = GF(7)\ncurve F = K(x, y) where y^2 = x^40001 + 1";
    assert!(export(text, System::Singular).contains("ring R = 7, (x, y), (dp, L(80003));"));
    assert!(export(text, System::Sage).contains("implementation='generic'"));
}

#[test]
fn what_singular_cannot_hold_is_refused_with_the_reason() {
    let line = |order: &str| format!("field K = GF({order})\ncurve F = K(x)");
    let singular = |order: &str| try_export(&line(order), System::Singular);

    assert!(singular("2^31 - 1").is_ok());
    assert!(matches!(
        singular("2^61 - 1"),
        Err(Error::SingularCharacteristic)
    ));
    assert!(matches!(
        singular("(2^31 - 1)^2"),
        Err(Error::SingularExtension)
    ));

    let outcome = fftower(&["export", "-", "--to", "singular"], line("(2^31 - 1)^2"));
    outcome.fails(2, "characteristic above 2^29");
    assert_eq!(outcome.out, "");
}

#[test]
fn a_harmless_name_stays() {
    let text = "field K = GF(4, omega)\ncurve F = K(long_name, wz) where wz^3 = long_name + omega";
    for system in SCRIPTS {
        let script = export(text, system);
        assert!(script.contains("3 + long_name + omega"), "{script}");
        assert!(
            script.contains("wz") && !script.contains("is called"),
            "{script}"
        );
    }
}

#[test]
fn a_name_is_replaced_only_where_it_is_taken_and_a_comment_says_so() {
    let text = "field K = GF(5)\ncurve F = K(std, R) where R^2 = std";

    let singular = export(text, System::Singular);
    assert!(singular.contains("// `std` is reserved, and is called v_0 here."));
    assert!(singular.contains("ring R = 5, (v_0, v_1), dp;"));

    let sage = export(text, System::Sage);
    assert!(sage.contains("# `R` names something else in this script, and is called v_1 here."));
    assert!(sage.contains("std, v_1, = R.gens()"));
}

#[test]
fn a_large_matrix_keeps_every_entry() {
    let text = "field K = GF(1031)\ncurve F = K(x)\ncode C = evaluation(4*infinity(F))";
    let matrix = fftower(&["matrix", "-"], text).ok();
    assert!(export(text, System::Sage).contains(&format!("read_rows('''\n{matrix}''')")));

    let singular = export(text, System::Singular);
    let mut entries = Vec::new();
    for assignment in singular.split("\ngenerator_matrix[").skip(1) {
        let (_, list) = assignment.split_once('=').unwrap();
        entries.extend(
            list.split([',', ';'])
                .map(str::trim)
                .filter(|entry| !entry.is_empty()),
        );
    }
    assert_eq!(entries, matrix.split_whitespace().collect_vec());
    assert!(singular.contains("generator_matrix[5, 1025..1031] ="));
}

#[test]
fn a_code_comes_with_its_own_curve() {
    let text = "field K = GF(4)
        curve L = K(x)
        curve H = L(y) where y^2 + y = x^3
        code C = evaluation(3*infinity(H))
        curve B = L(z) where z^3 = x";
    assert!(export(text, System::Singular).contains("ideal equations = y^2 + y + x^3;"));

    let script = fftower(&["export", "-", "--to", "singular"], text).ok();
    assert_eq!(
        script.contains("generator_matrix"),
        script.contains("y^2 + y + x^3")
    );
}

#[test]
fn points_come_in_the_order_of_the_positions() {
    let text = "field K = GF(11)
        curve F = K(t)
        let D = [place(F, t = v) for v in [2, 8, 5]]
        code C = evaluation(infinity(F), places = D, order = given)";
    assert_eq!(fftower(&["points", "-"], text).ok(), "2\n8\n5\n");

    let script = export(text, System::Sage);
    assert!(
        script.contains("(K(2),),\n  (K(8),),\n  (K(5),)\n"),
        "{script}"
    );
    assert!(script.contains("[2, 8, 5]"), "{script}");
}

#[test]
fn a_wide_matrix_is_set_in_blocks_that_fit_the_line() {
    let hermitian = read("examples/hermitian.tower");
    let latex = export(&hermitian, System::Latex);
    assert!(latex.contains("Rows 0 to 9, columns 0 to 15:"), "{latex}");

    let mut rows = vec![Vec::new(); 10];
    let lines = latex.lines().filter(|line| line.contains(" & "));
    for (index, line) in lines.enumerate() {
        let entries = line
            .trim_end_matches('\\')
            .split('&')
            .map(str::trim)
            .collect_vec();
        // A digit is 5 points wide, columns are 10 apart, and the line has 345.
        let width: usize = entries.iter().map(|entry| 5 * entry.len() + 10).sum();
        assert!(width <= 320, "{line}");
        rows[index % 10].extend(entries);
    }

    let matrix = fftower(&["matrix", "-"], hermitian).ok();
    let rows = rows.iter().map(|row| row.join(" ")).collect_vec();
    assert_eq!(rows, matrix.lines().collect_vec());
}

#[test]
fn a_name_in_latex_means_one_thing() {
    let latex = |text: &str| fftower(&["export", "-", "--to", "latex"], text).ok();

    let curve_k = latex("field k = GF(5)\ncurve K = k(t, y) where y^2 = t^3 + t");
    assert!(curve_k.contains("Let $K = \\mathbb{F}_{5}(t,"), "{curve_k}");

    let variable_k = latex("field k = GF(4)\ncurve E = k(K)");
    assert!(
        variable_k.contains("$E = \\mathbb{F}_{4}(K)$"),
        "{variable_k}"
    );

    let variable_f = export("field K = GF(5)\ncurve E = K(F)", System::Latex);
    assert!(
        variable_f.contains("the function field be $K(F)$"),
        "{variable_f}"
    );

    let look_alike = latex("field K = GF(5)\ncurve E = K(x1, x[1]) where x[1]^2 = x1");
    assert!(
        look_alike.contains("x_{1}^{2} + 4\\,\\textup{x1}"),
        "{look_alike}"
    );
}
