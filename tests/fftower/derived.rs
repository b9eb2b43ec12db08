//! Codes from rows, from functions and from other codes, against plain enumeration and theorems.

use crate::{fftower, tower};
use fftower::algebra::{Elem, Field, FiniteField, Gf, Rng};
use fftower::codes::{Code, DecoderOptions, EncoderKind, Error, Symbols};
use fftower::lang::{Interpreter, Value};
use itertools::Itertools;
use std::collections::BTreeSet;

const HERMITIAN: &str = "field K = GF(9)
curve F = K(x, y) where y^3 + y = x^4
let O = infinity(F)
let M = [a^i for i in 1..27]
code C = evaluation(10*O)
code S = evaluation(10*O, places = reverse(split(F)), order = given, multipliers = M)
code D = differential(14*O, multipliers = M)
";

pub(crate) fn random_code(order: u64, length: usize, rows: usize, rng: &mut Rng) -> Code {
    let k = Gf::new(order).unwrap();
    let rows = (0..rows).map(|_| Symbols::random(&k, length, rng));
    Code::from_rows(&k, &rows.collect_vec()).unwrap()
}

/// Every codeword, from the definition.
pub(crate) fn all_words(code: &Code) -> BTreeSet<Vec<u64>> {
    let k = code.field();
    let mut words = vec![vec![k.zero(); code.length()]];
    for row in code.generator().unwrap().iter_rows() {
        let pairs = words.iter().cartesian_product(k.elements().collect_vec());
        let sums = pairs.map(|(word, c)| {
            let mut sum = word.clone();
            k.add_multiple(&mut sum, &c, row);
            sum
        });
        words = sums.collect();
    }

    let symbols = |word: Vec<Elem>| word.into_iter().map(|x| k.symbol(x)).collect();
    words.into_iter().map(symbols).collect()
}

#[track_caller]
pub(crate) fn code_of(tower: &mut Interpreter, expression: &str) -> Code {
    match tower.eval(expression) {
        Ok(Value::Code(code)) => code,
        Ok(other) => panic!("{expression} is {other:?}"),
        Err(error) => panic!("{error}"),
    }
}

#[track_caller]
fn assert_all(text: &str, claims: &[&str]) {
    let mut tower = tower(text);
    for claim in claims {
        let value = tower.eval(claim).unwrap_or_else(|error| panic!("{error}"));
        assert!(matches!(value, Value::Boolean(true)), "{claim}");
    }
}

/// The same words, with nothing known of them.
fn by_rows(code: &Code) -> Code {
    Code::from_rows(code.field(), &code.generator_matrix().unwrap()).unwrap()
}

#[test]
fn derived_codes_have_the_words_of_their_definitions() {
    let mut rng = Rng::new(1);
    for (order, length, rows) in [
        (2, 9, 5),
        (3, 6, 3),
        (4, 6, 3),
        (9, 4, 2),
        (4, 5, 4),
        (2, 6, 7),
    ] {
        let code = random_code(order, length, rows, &mut rng);
        let words = all_words(&code);
        let dual = all_words(&code.dual().unwrap());

        assert_eq!(words.len() * dual.len(), order.pow(length as u32) as usize);
        assert_eq!(all_words(&code.hull().unwrap()), &words & &dual);

        let without = |word: &Vec<u64>| [&word[1..2], &word[3..]].concat();
        let punctured = words.iter().map(without).collect();
        assert_eq!(all_words(&code.puncture(&[2, 0]).unwrap()), punctured);

        let zero_there = words.iter().filter(|word| word[0] == 0 && word[2] == 0);
        let shortened = zero_there.map(without).collect();
        assert_eq!(all_words(&code.shorten(&[2, 0]).unwrap()), shortened);
    }
}

#[test]
fn subfield_subcodes_and_trace_codes_obey_delsarte() {
    let mut rng = Rng::new(2);
    for (order, r, length, rows) in [(4, 2, 7, 5), (8, 2, 5, 4), (9, 3, 5, 3), (16, 4, 4, 3)] {
        let code = random_code(order, length, rows, &mut rng);
        let k = code.field();
        let small = Gf::new(r).unwrap();
        let root = k.pow(&k.generator(), (order - 1) / (r - 1));
        let in_subfield = |x: Elem| {
            let Some(exponent) = (0..r - 1).find(|&i| k.pow(&root, i) == x) else {
                return k.is_zero(&x).then_some(0);
            };
            Some(small.symbol(small.pow(&small.generator(), exponent)))
        };
        let trace = |x: Elem| {
            let conjugates = (0..k.absolute_degree() / small.absolute_degree())
                .map(|i| k.pow(&x, r.pow(i as u32)));
            conjugates.fold(k.zero(), |sum, y| k.add(&sum, &y))
        };

        let mut subcode = BTreeSet::new();
        let mut traces = BTreeSet::new();
        for word in all_words(&code) {
            let elements = || word.iter().map(|&symbol| k.element(symbol).unwrap());
            subcode.extend(elements().map(in_subfield).collect::<Option<Vec<_>>>());
            traces.insert(
                elements()
                    .map(|x| in_subfield(trace(x)).unwrap())
                    .collect_vec(),
            );
        }
        assert_eq!(all_words(&code.subfield_subcode(r).unwrap()), subcode);
        assert_eq!(all_words(&code.trace_code(r).unwrap()), traces);

        let left = code.subfield_subcode(r).unwrap().dual().unwrap();
        let right = code.dual().unwrap().trace_code(r).unwrap();
        assert!(left.has_same_words(&right).unwrap());
    }
}

#[test]
fn the_geometry_agrees_with_linear_algebra() {
    let mut tower = tower(HERMITIAN);
    for name in ["C", "S", "D"] {
        let code = code_of(&mut tower, name);
        let derivations: [fn(&Code) -> Code; 6] = [
            |code| code.dual().unwrap(),
            |code| code.hermitian_dual().unwrap(),
            |code| code.hull().unwrap(),
            |code| code.puncture(&[20, 1, 5]).unwrap(),
            |code| code.shorten(&[20, 1, 5]).unwrap(),
            |code| code.schur_product(code).unwrap(),
        ];
        for derive in derivations {
            let derived = derive(&code);
            assert!(
                derived.has_same_words(&derive(&by_rows(&code))).unwrap(),
                "{derived}"
            );
        }
    }
}

#[test]
fn every_encoder_heeds_the_multipliers() {
    let mut tower = tower(HERMITIAN);
    let plain = code_of(&mut tower, "evaluation(10*O, basis = fft)");
    let scaled = code_of(&mut tower, "evaluation(10*O, basis = fft, multipliers = M)");
    let k = plain.field();

    let message = Symbols::random(k, 8, &mut Rng::new(3));
    let word = plain
        .encoder(EncoderKind::Matrix)
        .unwrap()
        .encode(&message)
        .unwrap();
    let products = word
        .iter()
        .zip(1..)
        .map(|(symbol, i)| k.symbol(k.mul(&k.element(symbol).unwrap(), &k.pow(&k.generator(), i))));
    let expected = Symbols::new(k, products).unwrap();

    let reports = scaled.encoders().unwrap();
    assert!(
        reports
            .iter()
            .any(|r| r.applies && r.kind == EncoderKind::Fft)
    );
    for report in reports.iter().filter(|report| report.applies) {
        let encoder = scaled.encoder(report.kind).unwrap();
        assert_eq!(encoder.encode(&message).unwrap(), expected);
        assert_eq!(encoder.unencode(&expected).unwrap(), message);
    }
}

#[test]
fn derived_codes_keep_their_decoders() {
    let mut tower = tower(HERMITIAN);
    let cases = [
        ("S", 8),
        ("dual(D)", 6),
        ("puncture(S, [0, 9])", 7),
        ("shorten(D, [0, 9])", 4),
        ("hermitian_dual(D)", 6),
        ("hull(C)", 8),
        ("schur_product(S, S)", 3),
        ("subfield_subcode(evaluation(12*O), 3)", 7),
        ("subfield_subcode(hermitian_dual(evaluation(19*O)), 3)", 7),
        ("evaluation([1, y, y^2, x, x*y, x*y^2])", 7),
        ("puncture(shorten(hull(C), [3]), [0, 1, 2])", 6),
    ];
    for (expression, radius) in cases {
        let code = code_of(&mut tower, expression);
        let decoder = code.decoder(&DecoderOptions::default()).unwrap();
        assert_eq!(decoder.plan().radius, radius, "{expression}");

        let tally = decoder.simulate(1, radius as usize, 0..8).unwrap();
        assert_eq!(tally.successes, 8, "{expression}");
    }

    // A list decoder of the parent serves too, with the punctured positions as erasures.
    let code = code_of(&mut tower, "puncture(hull(C), [0])");
    let decoder = code
        .decoder(&DecoderOptions::default().with_radius(7))
        .unwrap();
    assert_eq!(decoder.simulate(1, 7, 0..4).unwrap().successes, 4);

    for expression in [
        "trace_code(C, 3)",
        "dual(hull(C))",
        "linear_code(K, [[1, 2, 3]])",
    ] {
        let plan = code_of(&mut tower, expression).decoder_plan(&DecoderOptions::default());
        assert_eq!(plan, Err(Error::NoDecoder));
    }
}

#[test]
fn a_binary_goppa_code_corrects_the_degree_of_its_polynomial() {
    let mut tower = tower("field K = GF(64)\ncurve F = K(x)\nlet O = infinity(F)");
    for divisor in [
        "random_place(F, 5)",
        "zeros(F, x*(x + 1)) + random_place(F, 3)",
    ] {
        let code = code_of(
            &mut tower,
            &format!("subfield_subcode(differential({divisor} - O), 2)"),
        );
        assert_eq!(code.designed_distance(), 11);

        let decoder = code.decoder(&DecoderOptions::default()).unwrap();
        assert_eq!(decoder.simulate(1, 5, 0..20).unwrap().successes, 20);
    }
}

#[test]
fn cartier_codes_obey_couvreurs_theorems() {
    // On the line they are Goppa codes. On the Klein quartic they can be smaller than those.
    let klein = "field K = GF(8)
        curve L = K(x)
        curve F = L(y) where x^3*y + y^3 + x = 0
        let H = zeros(L, x^2 + x + 1) - infinity(L)
        let R = places(F)
        let Q = places(F, 2)[0]
        let N = R[0] + R[1] + R[2]
        let inside(G) = cartier_code(G, 2) <= subfield_subcode(differential(G), 2)
        let lost(G) = dimension(subfield_subcode(differential(G), 2)) - dimension(cartier_code(G, 2))
        let same(G) = cartier_code(Q - G, 2) == cartier_code(2*Q - G, 2)
        let triples = [R[i] + R[i+1] + R[i+2] for i in 0..5]";
    assert_all(
        klein,
        &[
            "cartier_code(H, 2) == subfield_subcode(differential(H), 2)",
            "inside(Q - N) and inside(2*Q) and inside(0*Q)",
            "all([same(G) for G in triples])",
            "same(0*Q) and lost(Q - N) > 0",
            // The residues of df/f are the divisors of even degree whose class is a double.
            "class_group(F) == [14, 14, 14] and dimension(cartier_code(0*Q, 2)) == 24 - 1 - 3",
        ],
    );
}

#[test]
fn the_language_compares_and_refuses() {
    assert_all(
        HERMITIAN,
        &[
            "dual(C) == differential(10*O) and dual(dual(S)) == S and C != S",
            "evaluation(9*O) < C and not C <= evaluation(9*O) and C != puncture(C, 0)",
            "evaluation(basis(10*O)) == C and linear_code(K, generator_matrix(S)) == S",
            "evaluation([1, x], places = split(F)) == evaluation(3*O)",
            "evaluation([1, y/x]) <= evaluation(poles(F, y/x))",
            "schur_product(C, C) == evaluation(20*O)",
            "encode(linear_code(K, [[1, 1], [2, 2], [0, 1]]), [1, 2]) == [1, 0]",
        ],
    );

    let refusals = [
        ("subfield_subcode(C, 2)", "no subfield with 2 elements"),
        ("subfield_subcode(C, 0)", "no subfield with 0 elements"),
        ("puncture(C, [27])", "no position 27"),
        ("shorten(C, 0..26)", "no position would be left"),
        ("linear_code(K, [])", "needs a row"),
        ("linear_code(K, [[1], [1, 2]])", "row 1 has 2 symbols"),
        ("linear_code(K, [[9]])", "no symbol"),
        (
            "evaluation(O, multipliers = [1])",
            "1 multipliers for 27 positions",
        ),
        (
            "evaluation(O, multipliers = [0 for i in 1..27])",
            "position 0 is 0",
        ),
        ("evaluation([1/x], places = split(F))", "in the support"),
        ("hermitian_dual(trace_code(C, 3))", "not a square"),
        ("C == trace_code(C, 3)", "different fields"),
        ("ideal(linear_code(K, [[1]]))", "no places"),
    ];
    let mut tower = tower(HERMITIAN);
    for (expression, message) in refusals {
        let error = tower.eval(expression).unwrap_err();
        assert!(error.message().contains(message), "{error}");
    }
}

#[test]
fn the_commands_take_a_code_with_no_curve() {
    let file = "field K = GF(3)\ncode C = linear_code(K, [[1, 0, 1, 1], [0, 1, 1, 2]])";
    let run = |arguments: &str| fftower(&arguments.split(' ').collect_vec(), file);

    assert_eq!(run("matrix - --parity").ok(), "2 2 1 0\n2 1 0 1\n");
    let report = run("info -").ok();
    assert!(report.contains("no algebraic decoder") && !report.contains("genus"));
    for system in ["sage", "magma", "singular", "latex"] {
        let script = run(&format!("export - --to {system}")).ok();
        assert!(script.contains("linear code") && !script.contains("FunctionField("));
    }

    run("points -").fails(2, "no places");
    run("simulate -").fails(2, "no algebraic decoder");
    run("prove - dimension(C)").fails(2, "this code has none");
}

#[test]
fn a_codeword_is_decoded_however_many_positions_the_parent_has_lost() {
    let mut tower = crate::tower(
        "field K = GF(16)
         curve F = K(x)
         code P = puncture(subfield_subcode(evaluation(12*infinity(F)), 2), [0, 1, 2, 3])
         let m = random_message(P, seed = 1)",
    );
    let is_found = tower.eval("decode(P, encode(P, m)) == [m]").unwrap();
    assert_eq!(is_found.to_text().unwrap(), "true");
}
