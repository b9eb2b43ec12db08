//! Text with two readings keeps its result, and gets a warning that spells out both.

use crate::tower;
use fftower::lang::{Interpreter, Program, WarningKind};

const HEAD: &str = "param q = 3
field K = GF(9)
field L = GF(81)
curve F = K(x, y) where y^3 + y = x^4
let f = x^2 + 1
let P = place(F, x = 0, y = 0)
let x_i = 7
";

const REED_SOLOMON: &str = "field K = GF(11)
curve F = K(t)
let listed = [place(F, t = v) for v in [2, 8, 5, 10, 7]]
";

/// What an entry at the prompt prints, and the interpreter after it.
fn enter(head: &str, entry: &str) -> (String, Interpreter) {
    let mut interpreter = tower(head);
    assert_eq!(interpreter.take_warnings(), []);

    let mut printed = Vec::new();
    let program = Program::parse_entry("input", entry).unwrap();
    let outcome = interpreter.run(&program, |values| {
        printed.extend(values.iter().map(|value| value.to_text().unwrap()));
        Ok(())
    });
    outcome.unwrap_or_else(|error| panic!("{error}"));
    (printed.join(" "), interpreter)
}

#[test]
fn each_second_reading_is_named_and_the_result_stays() {
    use WarningKind::*;
    let cases = [
        ("f(2)", "2*x^2 + 2", ProductOrValue, ["`f*(2)`", "`f(P)`"]),
        ("x(2)", "2*x", ProductOrValue, ["`x*(2)`", "`x(P)`"]),
        (
            "[f, y][0]; basis(3*infinity(F))[1](x)",
            "x^2 + 1 x^2",
            ProductOrValue,
            ["*(x)`", "(P)`"],
        ),
        ("x^2q", "0", FactorOrExponent, ["`*q`", "`x^(2*q)`"]),
        (
            "curve G = L(F); genus(G)",
            "0",
            VariableOrCurve,
            ["`extend_constants(F, r)`", "a new name"],
        ),
        (
            "place(F, x = 3, y = 0)",
            "place(x = 0, y = 0)",
            MultipleOrSymbol,
            ["`0`", "`element(K, 3)`"],
        ),
        (
            "element(K, 4) == 4",
            "false",
            MultipleOrSymbol,
            ["`1`", "`element(K, 4)`"],
        ),
        (
            "length(encode(evaluation(3*infinity(F)), [y(P), 4]))",
            "27",
            MultipleOrSymbol,
            ["`1`", "`element(K, 4)`"],
        ),
        (
            "for i in [1] { let x[i] = 5; print x_i }",
            "5",
            SubscriptOrName,
            ["`x[i]`", "`x_i`"],
        ),
        (
            "norm(x + 1)",
            "x + 1",
            WhichExtension,
            ["write `x + 1`", "`norm(lift(F, x + 1))`"],
        ),
        (
            "q = 4",
            "false",
            ComparisonOrDeclaration,
            ["`q == …`", "`let q = …`"],
        ),
    ];

    for (entry, result, kind, spellings) in cases {
        let (printed, mut interpreter) = enter(HEAD, entry);
        let warnings = interpreter.take_warnings();

        assert_eq!(printed, result, "{entry}");
        assert_eq!(warnings.len(), 1, "{entry}: {warnings:?}");
        assert_eq!(warnings[0].kind(), kind, "{entry}");
        for spelling in spellings {
            assert!(warnings[0].message().contains(spelling), "{}", warnings[0]);
        }
    }
}

#[test]
fn ordinary_notation_gets_no_warning() {
    let entry = "x(x + 1), q(q - 1), 2(P), q(P), x^2y, x^{2}q, x^2 q, f*(2), f(P), \
                 place(F, x = 0, y = element(K, 0)), norm(lift(F, x + 1)), norm(y)";
    let (_, mut interpreter) = enter(HEAD, &format!("print {entry}"));
    assert_eq!(interpreter.take_warnings(), []);
}

#[test]
fn a_warning_points_at_its_line_once() {
    let (_, mut interpreter) = enter(HEAD, "for i in 1..50 {\n  let g = f(i)\n}");
    let warnings = interpreter.take_warnings();

    assert_eq!(warnings.len(), 1);
    assert!(
        warnings[0]
            .to_string()
            .ends_with("\n --> input:2:11\n2 |   let g = f(i)\n  |           ^^^^"),
        "{}",
        warnings[0]
    );
    assert_eq!(interpreter.take_warnings(), []);
}

#[test]
fn a_list_of_places_is_sorted_with_a_warning_unless_its_order_is_stated() {
    let encode = |options: &str| {
        let entry = format!("encode(evaluation(2*infinity(F), {options}), [2, 1, 3])");
        let (codeword, mut interpreter) = enter(REED_SOLOMON, &entry);
        (codeword, interpreter.take_warnings())
    };
    let sorted = "5 5 2 4 4".to_owned();

    assert_eq!(
        encode("places = listed, order = given"),
        ("5 4 5 4 2".to_owned(), vec![])
    );
    assert_eq!(
        encode("places = listed, order = sorted"),
        (sorted.clone(), vec![])
    );
    assert_eq!(encode("places = sum(listed)"), (sorted.clone(), vec![]));
    assert_eq!(
        encode("places = support(sum(listed))"),
        (sorted.clone(), vec![])
    );

    let (codeword, warnings) = encode("places = listed");
    assert_eq!(codeword, sorted);
    assert_eq!(warnings[0].kind(), WarningKind::PlacesSorted);
    assert!(warnings[0].message().contains("`order = given`"));
    assert!(warnings[0].message().contains("`order = sorted`"));
}

#[test]
fn an_order_cannot_be_given_without_a_list() {
    let cases = [
        ("order = given", "needs a list"),
        (
            "places = sum(listed), order = given",
            "a sum of places has no order",
        ),
        (
            "places = listed, order = mine",
            "`order` is one of: given, sorted",
        ),
    ];
    for (options, message) in cases {
        let code = tower(REED_SOLOMON).eval(&format!("evaluation(infinity(F), {options})"));
        assert!(code.unwrap_err().message().contains(message), "{options}");
    }
}
