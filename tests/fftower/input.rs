//! Files, equations and words as people save and paste them.

use crate::{Scratch, fftower};
use fftower::lang::{self, Interpreter, Program};

const CLEAN: &str = "# Hermitian\nparam q = 4\nfield K = GF(q^2)\ncurve F0 = K(x)\ncurve F = F0(y) where y^q + y = x^(q+1)\nprint F, genus(F)\n";

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn a_file_gives_the_same_result_however_it_is_saved() {
    let marked = format!("\u{feff}{}", CLEAN.replace('\n', "\r\n"));
    let forms = [
        CLEAN.replace('\n', "\r\n").into_bytes(),
        CLEAN.replace('\n', "\r").into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        marked.into_bytes(),
        [b"# R\xfcck \x96 caf\xe9\n", CLEAN.as_bytes()].concat(),
        CLEAN.replace(' ', "\t").into_bytes(),
        CLEAN.replace(' ', "\u{a0}").into_bytes(),
        CLEAN.replace('\n', ";\n").into_bytes(),
        CLEAN.trim_end().into(),
        CLEAN
            .replace(
                "where y^q + y = x^(q+1)",
                "\n  where y^q +\n y  # more\n = x^(\nq\n+ 1) \\\n + 0",
            )
            .into_bytes(),
    ];

    let expected = "GF(16)(x, y) where y^4 + y + x^5 = 0 6\n";
    for form in forms {
        let printed = fftower(&["run", "-"], &form).ok();
        assert_eq!(printed, expected, "{}", String::from_utf8_lossy(&form));
    }
}

#[test]
fn an_equation_gives_the_same_curve_however_it_is_spelled() {
    let curve = |variables: &str, equation: &str| {
        lang::run(&format!(
            "param q = 3\nfield K = GF(7)\ncurve F = K({variables}) where {equation}\nprint F"
        ))
        .unwrap()
    };
    let spellings = [
        "y**2 == x**4 - 2*x*y + 3",
        "y^2 = x^{q+1} - 2x y + 3",
        "y² = x⁴ − 2·x×y + 3",
        "y^2 + 2x*y = x(x^3) + 3",
        "y(y + 2x) = (x^2)(x^2) + 3",
        "$y^{2} = x^{4} - 2 \\cdot x y + \\frac{6}{2}$",
        "𝑦² = 𝑥⁵𝑥⁻¹ – 2𝑥 𝑦 + 3",
        "y^2 - x^4 + 2*x*y - 3",
    ];
    for spelling in spellings {
        assert_eq!(
            curve("x, y", spelling),
            "GF(7)(x, y) where y^2 + 2*x*y + 6*x^4 + 4 = 0\n",
            "{spelling}"
        );
    }

    for spelling in [
        "x_2^2 = x_1^3",
        "x₂² = x₁³",
        "x_{1+1}^2 = x[1]^3",
        "x_2^2 = x1^3",
    ] {
        assert_eq!(
            curve("x_1, x[2]", spelling),
            "GF(7)(x[1], x[2]) where x[2]^2 + 6*x[1]^3 = 0\n"
        );
    }

    assert_eq!(
        curve("ξ, η", "\\eta^2 = ξ^3"),
        "GF(7)(ξ, η) where η^2 + 6*ξ^3 = 0\n"
    );

    let looped = "field K = GF(4)
        curve F_0 = K(x_0)
        for i in 1..2 { curve F_i = F_{i-1}(x_i) where x_i^2 + x_i = x_{i-1}^3 }
        print genus(F_2)";
    assert_eq!(lang::run(looped).unwrap(), "6\n");
}

/// Asserts the error of a line that follows a field K and a line F0, and the column it points at.
#[track_caller]
fn assert_error(line: &str, message: &str, column: usize) {
    let text = format!("field K = GF(5)\ncurve F0 = K(x)\n{line}");
    let error = lang::run(&text).unwrap_err();

    assert!(error.message().contains(message), "{error}");
    assert_eq!(error.position(), Some((3, column)), "{error}");
}

#[test]
fn an_error_in_an_equation_names_the_cause_and_points_at_the_place() {
    let cases = [
        ("y^2 = xy + 1", "for a product write `x*y`", 29),
        ("y^2 = 1/2x", "write 1/(2*x) or (1/2)*x", 31),
        ("y^2 = x3 + 1", "for a power write `x^3`", 29),
        ("y^2 = x^2", "reducible", 23),
        ("y^5 = x", "inseparable", 23),
        ("y^2 = 2", "extends the constant field", 23),
        ("x = 1", "does not involve `y`", 23),
    ];
    for (equation, message, column) in cases {
        assert_error(
            &format!("curve F = F0(y) where {equation}"),
            message,
            column,
        );
    }

    let unclosed = "curve F = F0(y) where y^2 = (x + 1\nprint 1";
    assert_error(
        unclosed,
        "expected `,` or `)`, found the end of the line",
        34,
    );
    assert_error(
        "curve F = F0(x) where x = 1",
        "already has a variable `x`",
        14,
    );
}

#[test]
fn so_does_an_error_in_another_line() {
    assert_error("print genuss(F0)", "did you mean `genus`?", 7);
    assert_error("pritn 1", "did you mean `print`?", 1);
    assert_error("print 1.5", "no decimal point", 7);
    assert_error("print genus(x)", "expected a curve, found a function", 13);
    assert_error("print infinity(F0) + 1", "a place and an integer", 7);
    assert_error("field L = GF(12)", "12 is not a prime power", 14);
    assert_error("field L = GF(4, w, w^2 + 1)", "reducible", 20);

    let code = |option: &str| format!("code C = evaluation(infinity(F0), {option})");
    assert_error(&code("place = 1"), "did you mean `places`?", 35);
    assert_error(
        &code("places = places(F0)"),
        "in the support of the divisor",
        10,
    );
    assert_error(&code("information = [0, 0]"), "position 0 twice", 10);
}

#[test]
fn the_command_shows_the_line_of_an_error() {
    let outcome = fftower(&["run", "-"], "field K = GF(16)\n\tprint 1 +* 2");
    assert_eq!(outcome.status, 2);

    let lines: Vec<&str> = outcome.err.lines().collect();
    let expected = [
        "error: expected a value, found `*`",
        " --> -:2:11",
        "2 |  print 1 +* 2",
        "  |           ^",
    ];
    assert_eq!(lines, expected);
}

#[test]
fn a_file_that_is_empty_or_not_text_is_refused() {
    fftower(&["run", "-"], "# nothing\n").fails(2, "no statement");

    let error = Program::parse("file", b"print x\xb2").unwrap_err();
    assert!(error.message().contains("save the file as UTF-8"));
}

#[test]
fn an_ambiguous_place_is_refused_with_the_candidates() {
    let text = "field K = GF(7)\ncurve F = K(x, y) where y^2 = x^6 + 1\nlet P = infinity(F)";
    let error = Interpreter::from_text(text).unwrap_err();

    let start = "2 places fit, not one: place(x = infinity, y = infinity; 1 of 2), ";
    assert!(error.message().starts_with(start));
}

/// Two curves whose variables have the same names.
const TWO_CURVES: &str = "param a = 2
field K = GF(9, w, w^2 + 1)
curve L = K(x)
curve A = L(y) where y^2 = x
curve B = L(y) where y^2 = x + 1
";

#[test]
fn the_language_computes_what_it_should() {
    let cases = [
        (
            "2^100 // 3^60, -7 mod 3, 7/2, (-1)^(10^30), 1 < 2 < 2",
            "29 2 7/2 1 false",
        ),
        (
            "w^2, w^(4*10^30 + 1), (w + a)/2, symbol(w), [c for c in K if c^2 == -1]",
            "2 w 2*w + 1 3 [w, 2*w]",
        ),
        (
            "zeros(A, y), zeros(B, y)",
            "place(x = 0, y = 0) place(x = 2, y = 0)",
        ),
        (
            "y^3, 1/y, derivative(y), norm(y + 1), trace(y + x)",
            "x*y + y y/(x + 1) 2*y/(x + 1) 2*x 2*x",
        ),
        (
            "expand(y, place(B, x = 0, y = 1), 3), residue(1/x, place(L, x = 0))",
            "1 + 2*t + t^2 + O(t^3) 1",
        ),
        (
            "value(y, places_over(A, x - w - 1)[0])",
            "z1 where z1^2 + 2*w + 2 = 0",
        ),
        (
            "is_principal(2*infinity(A) - zeros(A, x)), zeros(A, x) >= 0, degree(canonical(B))",
            "true true -2",
        ),
    ];
    for (values, expected) in cases {
        let printed = lang::run(&format!("{TWO_CURVES}print {values}")).unwrap();
        assert_eq!(printed.trim_end(), expected);
    }
}

#[test]
fn eval_sets_parameters_and_prints_json() {
    let unknown = fftower(&["eval", "-", "a", "--set", "b=1"], TWO_CURVES);
    unknown.fails(2, "no `param b`");

    let mut arguments = vec!["eval", "-", "--json", "--set", "a=3^50"];
    arguments.extend(["a", "splitting(A, x)", "w"]);
    let expected = "717897987691852588770249\n[{\"e\":2,\"f\":1,\"d\":1}]\n\"w\"\n";
    assert_eq!(fftower(&arguments, TWO_CURVES).ok(), expected);
}

#[test]
fn a_default_modulus_beyond_conways_is_named() {
    let outcome = fftower(&["eval", "-", "1"], "field K = GF(2^62)\ncurve F = K(x)");
    outcome.fails(0, "the modulus of GF(4611686018427387904) is a^62");
}

#[test]
fn a_word_is_the_same_however_it_is_pasted() {
    let encode = |word: &[u8]| fftower(&["encode", "examples/elliptic.tower"], word);
    let expected = encode(b"0 1 2 3 1\n").ok();
    let forms = [
        "0,1,2,3,1\n,,,,",
        "0; 1; 2; 3; 1;",
        "[0, 1, 2, 3, 1]",
        "0\t1\u{a0}2  3 1\r\n",
        "\u{feff}\"0\",\"1\",\"2\",\"3\",\"1\"\r",
        "(0, 1, a, a + 1, 1)",
        "(0, 1, z2, z2 + 1, 1)",
        "(  0   1   a a^2   1)",
        "(0 1 K.1 $.1^2 1)",
        "[ 0*Z(2), Z(2)^0, Z(2^2),\n  Z(2^2)^2, Z(2)^0 ];;",
        "\n# a comment\n\n0 1 2 3 1 # another\n\n",
    ];
    for form in forms {
        assert_eq!(encode(form.as_bytes()).ok(), expected, "{form}");
    }

    let wide = utf16("\u{feff}0 1 2 3 1\r\n", u16::to_le_bytes);
    assert_eq!(encode(&wide).ok(), expected);
}

#[test]
fn a_bad_word_is_refused_with_its_line_and_position() {
    let refusals = [
        ("\n0 1 4 3 1", "line 2, position 2: 4 is no symbol of GF(4)"),
        ("0 1 2 3", "line 1, position 4: expected 5 symbols, found 4"),
        ("0 1 2 3 1 1", "expected 5 symbols, found 6"),
        ("0 1 -1 3 1", "position 2: cannot read `-1`"),
        (
            "#DIV/0!,1,2,3,1",
            "line 1: #DIV/0! is a spreadsheet's error",
        ),
        ("0,1,,3,1", "position 2: a symbol is missing"),
        ("0 1 2.0 3 1", "position 2: cannot read"),
        ("0 1 a 3 1", "position 3: among field elements"),
        ("0 1 2*a a 1", "a coefficient must be below 2"),
        ("0 1 Z(8) 1 1", "Z(8) does not lie in GF(4)"),
        ("0 1 ? 3 1", "position 2: only `decode` takes erasures"),
        ("(0 1 2 3 1", "a `)` is missing"),
        (
            "0 1 99999999999999999999999 3 1",
            "position 2: an integer of 23 digits",
        ),
    ];
    for (word, message) in refusals {
        fftower(&["encode", "examples/elliptic.tower"], word).fails(2, message);
    }
}

#[test]
fn sagemath_and_gap_agree_in_odd_characteristic() {
    let scratch = Scratch::new();
    let text = "field K = GF(9)\ncurve F = K(x)\ncode C = evaluation(2*infinity(F))";
    let file = scratch.file("odd.tower", text);

    let from_sagemath = fftower(&["encode", &file], "(2*a + 1, 2, a)");
    let from_gap = fftower(&["encode", &file], "[ Z(3^2)^3, Z(3), Z(9) ]");
    assert_eq!(from_sagemath.ok(), from_gap.ok());
}
