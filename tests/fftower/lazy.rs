//! Declarations that are built when they are used.

use crate::{read, tower};
use fftower::lang::{Interpreter, LazyInterpreter, Program};
use fftower::towers::Budget;

fn lazy(text: &str) -> LazyInterpreter {
    let mut interpreter = LazyInterpreter::default();
    interpreter
        .load(&Program::parse("file", text).unwrap())
        .unwrap();
    interpreter
}

fn answer(interpreter: &mut LazyInterpreter, expression: &str) -> String {
    let value = interpreter.eval(expression);
    value
        .unwrap_or_else(|error| panic!("{error}"))
        .to_text()
        .unwrap()
}

#[test]
fn every_name_of_every_example_has_the_value_that_it_has_when_built_at_once() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap();
    for file in folder.map(|file| file.unwrap().file_name().into_string().unwrap()) {
        if !file.ends_with(".tower") {
            continue;
        }
        let text = read(&format!("examples/{file}"));
        let mut eager = tower(&text);
        let mut lazy = lazy(&text);

        // The last names of the alphabet are variables, which get their curves built out of order.
        let names: Vec<String> = eager.names().map(str::to_owned).collect();
        for name in names.iter().rev() {
            let expected = eager.eval(name).unwrap().to_text().unwrap();
            assert_eq!(answer(&mut lazy, name), expected, "{name} in {file}");
        }
    }
}

#[test]
fn an_unused_declaration_is_not_built_and_a_used_one_fails_at_its_line() {
    let text = "field K = GF(5)
curve L = K(x)
curve E = L(y) where y^2 = x^3 + x
curve B = L(z) where z^2 = x^2
let huge = 9^9^9^9
code C = evaluation(infinity(B))";
    assert!(Interpreter::from_text(text).is_err());

    let mut lazy = lazy(text);
    assert_eq!(answer(&mut lazy, "genus(E)"), "1");
    assert!(lazy.has_code() && lazy.field().is_some());

    for _ in 0..2 {
        let error = lazy.eval("dimension(C)").unwrap_err();
        assert!(error.message().contains("reducible"));
        assert!(error.to_string().contains("--> file:4:22"), "{error}");
    }
    assert_eq!(lazy.eval("huge").unwrap_err().position().unwrap().0, 5);
    assert!(lazy.build_curves().is_err());
}

#[test]
fn a_declaration_sees_the_names_of_its_own_line() {
    let mut lazy = lazy(
        "field K = GF(7)
         curve F = K(x)
         let n = 2
         for i in 1..2 { let D[i] = degree(n*i*infinity(F)) }
         curve F = F(y) where y^n = x^3 + 1
         let n = genus(F) + 4
         let f = x^n
         let x = 3",
    );
    assert_eq!(
        answer(&mut lazy, "[f, D[2], D[1], n, x]"),
        "[x^5, 4, 2, 5, 3]"
    );
}

#[test]
fn functions_meet_in_a_compositum_that_nothing_has_named() {
    let text = "field K = GF(5)
curve L = K(x)
curve A = L(y) where y^2 = x
curve B = L(z) where z^3 = x + 1
curve M = compositum(A, B)
curve N = compositum(B, A)";
    let expected = tower(text).eval("(y + z)^2").unwrap().to_text().unwrap();

    let mut lazy = lazy(text);
    assert_eq!(answer(&mut lazy, "degree(N)"), "6");
    assert_eq!(answer(&mut lazy, "(y + z)^2"), expected);
}

#[test]
fn a_long_chain_of_declarations_needs_no_deep_stack() {
    let mut lazy = lazy(
        "field K = GF(2)
         curve F = K(x)
         let D = infinity(F)
         for i in 1..20000 { let D = D + infinity(F) }",
    );
    assert_eq!(answer(&mut lazy, "degree(D)"), "20001");
}

#[test]
fn an_interrupted_declaration_is_built_on_the_next_use() {
    let budget = Budget::default();
    let mut lazy = LazyInterpreter::from(Interpreter::new(budget.clone()));
    let text = "field K = GF(5)\ncurve E = K(x, y) where y^2 = x^3 + x";
    lazy.load(&Program::parse("file", text).unwrap()).unwrap();

    budget.interrupt(true);
    assert_eq!(lazy.eval("E").unwrap_err().message(), "interrupted");
    budget.interrupt(false);
    assert_eq!(answer(&mut lazy, "genus(E)"), "1");
}

#[test]
fn a_code_on_another_curve_is_not_built_to_learn_that() {
    let mut lazy = lazy(
        "field K = GF(5)
         curve L = K(x)
         curve E = L(y) where y^2 = x^3 + x
         code C = evaluation(2*infinity(E), information = [0, 0])",
    );

    let line = lazy.curve(Some("L")).unwrap();
    assert!(lazy.last_code_on(&line).unwrap().is_none());

    let curve = lazy.curve(Some("E")).unwrap();
    let error = lazy.last_code_on(&curve).unwrap_err();
    assert!(error.message().contains("position 0 twice"));
}
