//! Riemann–Roch spaces and semigroups, as whole processes.
//!
//! If `FFTOWER_BENCH_OTHER` names another build of the command, the smaller workloads are run on
//! that too.

use crate::call::{Call, OTHER_BUILD, TOWER};
use crate::measure::{print_row, show};
use fftower::algebra::Rng;

pub(crate) fn all() {
    levels_of_a_tower();
    finite_places();
    growing_multiples();
    canonical_spaces();

    row(
        "Ree semigroup",
        &Call::new("eval ree.tower semigroup(infinity(F))"),
        false,
    );
    let suzuki = |query: &str| Call::new(&format!("eval suzuki.tower --set r=4 {query}"));
    row("ideal, Suzuki over GF(32)", &suzuki("ideal(C)"), true);
    row(
        "presentation, the same",
        &suzuki("presentation(infinity(F))"),
        true,
    );
}

/// Prints the time of a call, and of the other build if `is_small`. Returns ours.
fn row(name: &str, call: &Call, is_small: bool) -> f64 {
    let seconds = call.seconds();

    let mut cells = vec![show(seconds)];
    if is_small && let Ok(other) = std::env::var(OTHER_BUILD) {
        let theirs = call.of_build(&other).seconds();
        cells.push(format!(
            "other build {}, {:.1}x",
            show(theirs),
            theirs / seconds
        ));
    }
    print_row(name, &cells);
    seconds
}

fn print_growth(name: &str, times: &[f64]) {
    let factor = |pair: &[f64]| format!("{:.1}x", pair[1] / pair[0]);
    print_row(name, &times.windows(2).map(factor).collect::<Vec<_>>());
}

fn levels_of_a_tower() {
    let mut times = Vec::new();
    for n in 6..=10 {
        let call = Call::new(&format!(
            "eval {TOWER} semigroup(infinity(F[n])) --set n={n}"
        ));
        let name = format!(
            "semigroup, Garcia–Stichtenoth over GF(4), degree {}",
            1 << n
        );
        times.push(row(&name, &call, n <= 7));
    }
    print_growth("each level over the one below", &times);
}

fn finite_places() {
    for r in [4, 8] {
        let mut times = Vec::new();
        for place in ["infinity(F)", "place(F,x=0,y=0)"] {
            let call = Call::new(&format!("eval suzuki.tower --set r={r} semigroup({place})"));
            let name = format!("semigroup, Suzuki over GF({}), at {place}", 2 * r * r);
            times.push(row(&name, &call, r == 4));
        }
        print_growth("the finite place over infinity", &times);
    }
}

/// The code of G = m·P at a finite place of an elliptic curve, up to its first codeword.
fn growing_multiples() {
    let file = tower_file(
        "elliptic",
        "param m = 1
         field K = GF(2003)
         curve F = K(x, y) where y^2 = x^3 + x + 3
         code C = evaluation(m*places(F, 1)[0])",
    );

    let mut times = Vec::new();
    for m in [125, 250, 500, 1000] {
        let call = Call::new(&format!(
            "eval {file} encode(C,random_message(C,seed=1)) --set m={m}"
        ));
        times.push(row(
            &format!("a word of an elliptic code, m = {m}"),
            &call,
            m <= 500,
        ));
    }
    print_growth("each m over half of it", &times);
}

/// L(K) on random smooth plane curves.
fn canonical_spaces() {
    for degree in [8, 12, 20] {
        let mut rng = Rng::new(1);
        let mut equation = format!("y^{degree} + x^{degree}");
        for i in 0..degree {
            for j in 0..degree - i {
                equation += &format!(" + {}*x^{i}*y^{j}", rng.below(101));
            }
        }

        let text = format!("field K = GF(101)\ncurve F = K(x, y) where {equation}");
        let call = Call::new(&format!(
            "eval {} basis(canonical(F))",
            tower_file("plane", &text)
        ));
        row(
            &format!("a basis of L(K), plane curve of degree {degree}"),
            &call,
            degree == 8,
        );
    }
}

pub(crate) fn tower_file(name: &str, text: &str) -> String {
    let path = format!("{}/{name}.tower", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, text).unwrap();
    path
}
