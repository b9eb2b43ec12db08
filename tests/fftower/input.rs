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
    for form in forms {
        assert_eq!(
            fftower(&["run", "-"], &form).ok(),
            "GF(16)(x, y) where y^4 + y + x^5 = 0 6\n",
            "{}",
            String::from_utf8_lossy(&form)
        );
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
    let looped = "field K = GF(4)\ncurve F_0 = K(x_0)\nfor i in 1..2 { curve F_i = F_{i-1}(x_i) where x_i^2 + x_i = x_{i-1}^3 }\nprint genus(F_2)";
    assert_eq!(lang::run(looped).unwrap(), "6\n");
}

#[test]
fn an_error_names_the_cause_and_points_at_the_place() {
    let head = "field K = GF(5)\ncurve F0 = K(x)\n";
    let cases = [
        (
            "curve F = F0(y) where y^2 = xy + 1",
            "for a product write `x*y`",
            29,
        ),
        (
            "curve F = F0(y) where y^2 = 1/2x",
            "write 1/(2*x) or (1/2)*x",
            31,
        ),
        (
            "curve F = F0(y) where y^2 = x3 + 1",
            "for a power write `x^3`",
            29,
        ),
        ("curve F = F0(y) where y^2 = x^2", "reducible", 23),
        ("curve F = F0(y) where y^5 = x", "inseparable", 23),
        (
            "curve F = F0(y) where y^2 = 2",
            "extends the constant field",
            23,
        ),
        ("curve F = F0(y) where x = 1", "does not involve `y`", 23),
        (
            "curve F = F0(y) where y^2 = (x + 1\nprint 1",
            "expected `,` or `)`, found the end of the line",
            34,
        ),
        (
            "curve F = F0(x) where x = 1",
            "already has a variable `x`",
            14,
        ),
        ("print genuss(F0)", "did you mean `genus`?", 7),
        ("pritn 1", "did you mean `print`?", 1),
        ("print 1.5", "no decimal point", 7),
        ("print genus(x)", "expected a curve, found a function", 13),
        (
            "print infinity(F0) + 1",
            "does not apply to a place and an integer",
            7,
        ),
        ("field L = GF(12)", "12 is not a prime power", 14),
        ("field L = GF(4, w, w^2 + 1)", "reducible", 20),
        (
            "code C = evaluation(infinity(F0), place = 1)",
            "did you mean `places`?",
            35,
        ),
        (
            "code C = evaluation(infinity(F0), places = places(F0))",
            "in the support of the divisor",
            10,
        ),
        (
            "code C = evaluation(infinity(F0), information = [0, 0])",
            "position 0 twice",
            10,
        ),
    ];
    for (line, message, column) in cases {
        let error = lang::run(&format!("{head}{line}")).unwrap_err();
        assert!(
            error.message().contains(message) && error.position() == Some((3, column)),
            "{error}"
        );
    }
    let outcome = fftower(&["run", "-"], "field K = GF(16)\n\tprint 1 +* 2");
    assert_eq!(
        (outcome.status, outcome.err.as_str()),
        (
            2,
            "error: expected a value, found `*`\n --> -:2:11\n2 |  print 1 +* 2\n  |           ^\n"
        )
    );
    fftower(&["run", "-"], "# nothing\n").fails(2, "no statement");
    let error = Program::parse("file", b"print x\xb2").unwrap_err();
    assert!(error.message().contains("save the file as UTF-8"));
    let several = Interpreter::from_text(
        "field K = GF(7)\ncurve F = K(x, y) where y^2 = x^6 + 1\nlet P = infinity(F)",
    )
    .unwrap_err();
    assert!(
        several
            .message()
            .starts_with("2 places fit, not one: place(x = infinity, y = infinity; 1 of 2), ")
    );
}

#[test]
fn the_language_computes_what_it_should() {
    let head = "param a = 2\nfield K = GF(9, w, w^2 + 1)\ncurve L = K(x)\ncurve A = L(y) where y^2 = x\ncurve B = L(y) where y^2 = x + 1\n";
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
        assert_eq!(
            lang::run(&format!("{head}print {values}"))
                .unwrap()
                .trim_end(),
            expected
        );
    }
    fftower(&["eval", "-", "a", "--set", "b=1"], head).fails(2, "no `param b`");
    assert_eq!(
        fftower(
            &[
                "eval",
                "-",
                "--json",
                "--set",
                "a=3^50",
                "a",
                "splitting(A, x)",
                "w"
            ],
            head
        )
        .ok(),
        "717897987691852588770249\n[{\"e\":2,\"f\":1,\"d\":1}]\n\"w\"\n"
    );
    assert!(
        fftower(&["eval", "-", "1"], "field K = GF(2^62)\ncurve F = K(x)")
            .err
            .contains("the modulus of GF(4611686018427387904) is a^62")
    );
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
    assert_eq!(
        encode(&utf16("\u{feff}0 1 2 3 1\r\n", u16::to_le_bytes)).ok(),
        expected
    );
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
        encode(word.as_bytes()).fails(2, message);
    }
    let scratch = Scratch::new();
    let file = scratch.file(
        "odd.tower",
        "field K = GF(9)\ncurve F = K(x)\ncode C = evaluation(2*infinity(F))",
    );
    assert_eq!(
        fftower(&["encode", &file], "(2*a + 1, 2, a)").ok(),
        fftower(&["encode", &file], "[ Z(3^2)^3, Z(3), Z(9) ]").ok()
    );
}
