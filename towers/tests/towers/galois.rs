//! The kinds and groups of steps.

use crate::line;
use fftower_towers::{Formula, Function};

/// An equation in x and y.
type Equation = fn(&Function, &Function) -> Formula<Function>;

#[track_caller]
fn check(order: u64, equation: Equation, text: &str, prime_degrees: &[u64]) {
    let line = line(order);
    let curve = line.adjoin("y", |y| equation(&line.x(), y)).unwrap();
    let galois = curve.galois().unwrap().unwrap();

    assert_eq!(galois.to_string(), text);
    assert_eq!(galois.prime_degrees(), prime_degrees);
}

#[test]
fn separated_steps_are_classified_and_refined() {
    let hermitian: Equation = |x, y| y.power(4) + y + x.power(5);
    check(16, hermitian, "Artin-Schreier, group C2^2", &[2, 2]);

    let sextic: Equation = |x, y| y.power(6) + x + x.power(2);
    check(13, sextic, "Kummer, group C6", &[3, 2]);

    let mixed: Equation = |x, y| (y.power(3) - y).power(2) + x.power(5);
    check(9, mixed, "mixed affine, group C3 : C2", &[3, 2]);
}

#[test]
fn a_change_of_variable_can_show_the_group() {
    let scaled: Equation = |x, y| y.power(4) + x.power(3) * y + x;
    check(4, scaled, "Artin-Schreier, group C2^2", &[2, 2]);

    let quadratic: Equation = |x, y| y.power(2) + x * y + x.power(3) + 1;
    check(5, quadratic, "Kummer, group C2", &[2]);
}

#[test]
fn a_step_that_is_not_galois_comes_with_the_reason() {
    let reason = "general, not Galois: GF(5) lacks the roots of unity of order 3";
    check(5, |x, y| y.power(3) + x, reason, &[]);

    let reason = "general, not Galois: the places above one zero of 1/x differ in e or f";
    check(8, |x, y| y.power(3) + x.power(3) * y + x, reason, &[]);
}
