//! Functions of the user's own, conditional expressions, comprehensions, slices, and the prompt's
//! own words.

use crate::certificates::prove;
use crate::{Scratch, fftower, tower};
use fftower::lang::{self, ErrorKind, Interpreter, LazyInterpreter, Program};
use fftower::towers::{Budget, Error, Limit};
use itertools::Itertools;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Each expression has its value, whether the declarations are built at once or when used.
#[track_caller]
pub(crate) fn check(file: &str, cases: &[(&str, &str)]) {
    let mut eager = tower(file);
    let mut lazy = LazyInterpreter::default();
    lazy.load(&Program::parse("file", file).unwrap()).unwrap();

    for (expression, expected) in cases {
        for value in [eager.eval(expression), lazy.eval(expression)] {
            let value = value.unwrap_or_else(|error| panic!("{error}"));
            assert_eq!(value.to_text().unwrap(), *expected, "{expression}");
        }
    }
}

#[test]
fn a_function_is_called_wherever_a_builtin_can_be() {
    check(
        "field K = GF(7)
         let square(n) = n^2
         let cubic(t, c) = t^3 + c
         let seven() = 7
         let twice(f, n) = f(f(n))
         let size(list) = length(list)
         curve L = K(x)
         curve F = L(y) where square(y) = cubic(x, 1)
         let larger(E) = extend_constants(E, 2)
         let over(r) = extend_constants(F, r)
         curve G = larger(F)
         curve H = over(2)",
        &[
            ("[square(3), -square(3)^2, 1/square(2)]", "[9, -81, 1/4]"),
            ("[2^square(3), 2square(3), seven()]", "[512, 18, 7]"),
            ("[twice(square, 3), size((1, 2))]", "[81, 2]"),
            ("[count_places(E) for E in [F, G, H]]", "[12, 48, 48]"),
            ("cubic", "cubic(t, c)"),
        ],
    );
}

#[test]
fn a_function_sees_the_names_of_its_own_line() {
    check(
        "let c = sum(1..3)
         let shift(n) = n + c
         let c = 100
         let late = shift(c)
         let outer(c) = shift(c)
         for i in 1..2 { let times[i](m, n) = i*m*n }",
        &[
            ("[shift(1), late, outer(2)]", "[7, 106, 8]"),
            ("[shift(0) for c in 1..2]", "[6, 6]"),
            ("[times[1](3, 5), times_2(3, 5)]", "[15, 30]"),
        ],
    );
}

#[test]
fn arguments_may_lie_on_curves_that_come_after_the_function() {
    check(
        "let add(f, g) = f + g
         let join(A, B) = compositum(A, B)
         field K = GF(5)
         curve L = K(x)
         curve A = L(y) where y^2 = x
         curve B = L(z) where z^3 = x + 1
         curve M = join(A, B)",
        &[("degree(add(y, z))", "3")],
    );
}

#[test]
fn recursion_ends_at_its_limit_and_not_at_the_end_of_the_stack() {
    let heavy = format!("{}f(n + 1){}", "sum([".repeat(40), "])".repeat(40));
    for body in ["f(n + 1)", "sort([n], key = f)", &heavy] {
        let budget = Budget::default().with_limit(Limit::Recursion, 300);
        let program = Program::parse("file", format!("let f(n) = {body}\nlet m = f(0)")).unwrap();

        let error = Interpreter::new(budget).load(&program).unwrap_err();
        let ErrorKind::Curve(Error::Limit { limit, .. }) = error.kind() else {
            panic!("{error}");
        };
        assert_eq!(*limit, Limit::Recursion);
    }

    check(
        "let f(n) = 1 if n == 0
                    else n*f(n - 1)",
        &[("f(1000) == factorial(1000)", "true")],
    );
}

#[test]
fn a_search_can_recurse_deeply_and_range_over_a_functions_value() {
    let file = "let depth(n) = 0 if n == 0 else 1 + depth(n - 1)
                param q = 2
                field K = GF(q)
                curve F = K(x, y) where y^2 + y = x^3
                let count(n) = count_places(F) if n == 0 else count(n - 1)";
    let search = ["search", "-", "--vary", "q=2..depth(5)"];
    let goal = ["--maximize", "count(200)", "--top", "1", "--json"];

    let best = fftower(&[&search[..], &goal].concat(), file).ok();
    assert!(best.ends_with("\"value\":9}\n"), "{best}");
}

#[test]
fn mistakes_are_named() {
    for (text, message) in [
        ("let genus(n) = n", "function of the language"),
        ("let f(n, n) = n", "listed twice"),
        ("let f(n) = n\nprint f(1, 2)", "write f(n)"),
        ("let f(m, n) = n\nprint f(1, n = 2)", "by position"),
        ("let f(n) = m\nlet m = 1\nprint f(1)", "unknown name `m`"),
        ("print 1 if true", "expected `else`"),
        ("print [1, 2][-3]", "no entry -3"),
        ("let n = 2\nprint 1/2^n(3)", "ambiguous"),
        ("print sort([1, true])", "no order"),
        ("print factor(0)", "no factorisation"),
        ("print binomial(10^9, 10^8)", "--limit bits="),
        (
            "field K = GF(5)\ncurve F = K(x)\nprint roots(1/x)",
            "polynomial in x",
        ),
    ] {
        let error = lang::run(text).unwrap_err();
        assert!(error.message().contains(message), "{error}");
    }
}

#[test]
fn an_if_on_a_new_line_is_a_statement_unless_else_follows_its_condition() {
    let text = "let n = 1
                if n = 1 { print 2 } else { print 1/0 }
                let m = 1/0
                  if n > 1 else 3
                print m, n not in 2..3";
    assert_eq!(lang::run(text).unwrap(), "2\n3 true\n");
}

#[test]
fn old_names_keep_their_meaning() {
    check(
        "field K = GF(7)
         curve F = K(x)
         let sort = 2
         let time = 3
         let roots(n) = n + 1",
        &[
            ("[sort(x + 1), time(2), roots(1)]", "[2*x + 2, 6, 2]"),
            ("x^time(x + 1)^2", "x^5 + 2*x^4 + x^3"),
        ],
    );
}

#[test]
fn lists_are_indexed_sliced_and_sorted() {
    check(
        "field K = GF(5)
         curve F = K(x, y) where y^2 = x^3 + x^2
         let L = [10, 11, 12, 13]
         let M[1] = [L, [7]]
         let last(pair) = pair[-1]
         let P = places(F) + places(F, 2)",
        &[
            ("[L[-1], L[1..2], L[2..-1]]", "[13, [11, 12], [12, 13]]"),
            (
                "[L[2..9], L[2..1], (5..10^30)[1..2]]",
                "[[12, 13], [], 6..7]",
            ),
            ("[M[1][-1], M[1][-2][0..1]]", "[[7], [10, 11]]"),
            ("sort([[2], [1, 5], [1]])", "[[1], [1, 5], [2]]"),
            (
                "sort([[3, 1], [1, 1], [2, 0]], key = last)",
                "[[2, 0], [3, 1], [1, 1]]",
            ),
            ("sort(reverse(places(F))) == places(F)", "true"),
            ("unique(P + reverse(P)) == P", "true"),
            ("unique([y^2, x, x^3 + x^2])", "[x^3 + x^2, x]"),
            (
                "[[i, j] for i in 1..3 if i != 2 for j in 1..i if j > 1 if j < 3]",
                "[[3, 2]]",
            ),
        ],
    );
}

#[test]
fn a_double_loop_of_600_by_600_is_within_the_limits() {
    let text = "let n = 0
                for i in 1..600 { for j in 1..600 { let n = n + j } }
                print n, length([[i, j] for i in 1..600 for j in 1..600])";
    assert_eq!(lang::run(text).unwrap(), "108180000 360000\n");
}

#[test]
fn a_certificate_spells_out_what_a_users_function_has_made() {
    let file = "field K = GF(5)
                curve F = K(x, y) where y^2 = x^3 + 1
                let a(n) = 5";
    let certificate = prove(file, "dim(a(1)*infinity(F))");
    assert_eq!(certificate.claim.query, "dim(5*infinity(F))");
}

#[test]
fn the_prompt_remembers_times_and_loads() {
    let scratch = Scratch::new();
    let file = scratch.file("a.tower", "let square(n) = n^2\nlet load = 3\nprint 0");
    let entries =
        format!("load missing\nload {file}\ntime square(3)\n_ + 1\n[_, 2*_]\n_[1]\nload (2)\n");

    let outcome = fftower(&["repl"], entries);
    assert!(outcome.err.contains("error: missing"), "{outcome:?}");
    assert!(outcome.err.contains("time: "), "{outcome:?}");
    assert_eq!(outcome.ok(), "9\n10\n[10, 20]\n20\n6\n");
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 32,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn sorting_and_sifting_agree_with_rusts(list in prop::collection::vec(-5..5i64, 0..12)) {
        let sorted = format!("{:?}", list.iter().sorted().collect_vec());
        let unique = format!("{:?}", list.iter().unique().collect_vec());
        check(&format!("let L = {list:?}"), &[("sort(L)", &sorted), ("unique(L)", &unique)]);
    }

    #[test]
    fn factors_multiply_back(n in 1..10u64.pow(12), c in prop::collection::vec(0..9u64, 5)) {
        let file = format!(
            "field K = GF(9)
             curve F = K(x)
             let c = {c:?}
             let f = x^5 + sum([element(K, c[i])*x^i for i in 0..4])
             let is_right(n) = product([p[0]^p[1] for p in factor(n) if is_prime(p[0])]) == n
             let at(t) = sum([coefficients(f)[i]*t^i for i in 0..5])"
        );
        check(&file, &[
            (&format!("is_right({n}) and is_right(f)"), "true"),
            ("roots(f) == [t for t in K if at(t) == 0]", "true"),
        ]);
    }
}
