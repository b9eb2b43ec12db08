//! Work that is too large is refused, with the name of its limit.

use crate::{Scratch, fftower};

const HEAD: &str = "field K = GF(101)\ncurve L = K(x)\n";

#[track_caller]
fn assert_refused(text: &str, message: &str) {
    fftower(&["run", "-"], format!("{HEAD}{text}")).fails(2, message);
}

#[test]
fn a_file_cannot_be_too_long_or_too_deep() {
    assert_refused(&"#".repeat(5 << 20), "--limit file=");

    let depth = 100_000;
    let brackets = format!("{}1{}", "(".repeat(depth), ")".repeat(depth));
    let signs = format!("{}1", "-".repeat(depth));
    let exponents = format!("2{}", "^2".repeat(depth));
    for expression in [brackets, signs, exponents] {
        assert_refused(&format!("print {expression}"), "nested more than");
    }
}

#[test]
fn numbers_lists_and_loops_are_bounded() {
    assert_refused("print x^(10^15)", "--limit exponent=");
    assert_refused("print 9^9^9^9", "--limit bits=");
    assert_refused("let n = 3\nfor i in 1..60 { let n = n*n }", "--limit bits=");

    assert_refused("for i in 1..10^15 { }", "--limit steps=");
    assert_refused(
        "for i in 1..1000 { for j in 1..2^22 - 999 { } }",
        "--limit steps=",
    );
    assert_refused(
        "let v = [1]\nfor i in 1..60 { let v = [v, v] }",
        "--limit steps=",
    );
}

#[test]
fn fields_and_towers_are_bounded() {
    assert_refused("field K = GF(2^64)", "below 2^63");
    assert_refused("curve F = L(y) where y^100000 = x", "--limit step=");

    // In the second tower, the places over x = 0 double their degree at each level.
    for equation in ["x[i]^10 = x[i-1]", "x[i]^2 = x[i-1] + 1"] {
        let step = format!("curve F[i] = F[i-1](x[i]) where {equation}");
        let tower = format!("curve F[0] = K(x[0])\nfor i in 1..99 {{ {step} }}");
        assert_refused(&tower, "--limit degree=");
    }
}

#[test]
fn questions_about_a_curve_are_bounded() {
    let on_curve =
        |f: &str, question: &str| format!("curve F = L(y) where y^2 = {f}\nprint {question}");
    assert_refused(
        &on_curve("x^4001 + x + 1", "lpolynomial(F)"),
        "about 10^4008",
    );
    assert_refused(&on_curve("x^241 + x + 1", "lpolynomial(F)"), "--limit ");
    assert_refused(
        &on_curve("x^1000001 + 1", "genus(F)"),
        "--limit discriminant=",
    );

    assert_refused("print places(L, 9)", "--limit places=");
    assert_refused("print count_places(L, 10^12)", "--limit bits=");
    assert_refused(
        "print expand(1/(1 - x), infinity(L), 10^12)",
        "--limit terms=",
    );
    assert_refused("print basis(10^9*infinity(L))", "--limit steps=");
    assert_refused("print 10^30*infinity(L)", "must stay below 2^62");
    for query in [
        "basis(G)",
        "length(evaluation(G))",
        "length(differential(G))",
    ] {
        let file = format!("let G = 2^61*infinity(L)\nprint {query}");
        assert_refused(&file, "below 2^40 where its functions are needed");
    }
}

#[test]
fn codes_are_bounded() {
    let long = "field K = GF(2^31 - 1)\ncurve L = K(x)\ncode C = evaluation(infinity(L))";
    assert_refused(long, "--limit points=");

    let file = "examples/hermitian.tower";
    let large = ["matrix", file, "--set", "q=32", "--set", "m=20000"];
    fftower(&large, "").fails(2, "--limit matrix=");
}

#[test]
fn a_flag_moves_a_limit() {
    let text = "let f(n) = 0 if n == 0 else 1 + f(n - 1)\nprint f(5000)";
    fftower(&["run", "-"], text).fails(2, "--limit recursion=");

    let raised = fftower(&["run", "-", "--limit", "recursion=10^4"], text);
    assert_eq!(raised.ok(), "5000\n");

    let lowered = ["points", "examples/hermitian.tower", "--limit", "length=10"];
    fftower(&lowered, "").fails(2, "the length of a code");
}

/// Work that no limit on a size refuses, and that would take hours.
const ENDLESS: &str =
    "for i in 1..500 { for j in 1..500 { let n = (3^100000 + i)*(5^100000 + j) } }";

#[test]
fn the_limit_on_the_time_ends_any_work_and_leaves_no_file() {
    let scratch = Scratch::new();
    let output = scratch.path("out");
    let arguments = ["run", "-", "--limit", "seconds=1", "-o", &output];

    fftower(&arguments, ENDLESS).fails(2, "--limit seconds=");
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 0);
}

#[test]
fn at_the_prompt_it_ends_one_entry() {
    let entries = format!("{ENDLESS}\n6*7\n");
    let outcome = fftower(&["repl", "--limit", "seconds=1"], entries);

    assert!(outcome.err.contains("--limit seconds="), "{outcome:?}");
    assert!(outcome.ok().contains("42"));
}
