//! Words as other systems print them.

use crate::{Scratch, command, fftower, read};
use fftower::algebra::Gf;
use fftower::words::{self, ErrorKind, Reader, Warning};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use std::io::{self, BufRead, BufReader, Read, Write};

fn gf(order: u64) -> Gf {
    Gf::new(order).unwrap()
}

/// Every word of the input, as plain symbols.
fn read_all(input: impl Read, field: &Gf, length: usize) -> words::Result<Vec<String>> {
    let mut plain = Vec::new();
    for word in Reader::new(input, field, length)? {
        plain.push(word?.symbols.to_string());
    }
    Ok(plain)
}

#[track_caller]
fn assert_reads(text: &str, field: &Gf, expected: &[&str]) {
    let length = expected[0].split(' ').count();
    match read_all(text.as_bytes(), field, length) {
        Ok(found) => assert_eq!(found, expected, "{text}"),
        Err(error) => panic!("{error}\n{text}"),
    }
}

#[track_caller]
fn assert_refuses(text: &str, field: &Gf, length: usize, message: &str) {
    let error = read_all(text.as_bytes(), field, length).expect_err(text);
    assert!(error.to_string().contains(message), "{error}\n{text}");
}

/// One form of output of another system, with the symbols that this system computed for it.
struct Case {
    field: Gf,
    text: String,
    words: Vec<String>,
}

/// The cases in a file of `tests/data/words`. The script beside it says how it was made.
fn cases(system: &str) -> Vec<Case> {
    let mut cases: Vec<Case> = Vec::new();
    for line in read(&format!("tests/data/words/{system}.txt")).lines() {
        if let Some(heading) = line.strip_prefix("## ") {
            let (order, _) = heading.split_once(' ').unwrap();
            cases.push(Case {
                field: gf(order.parse().unwrap()),
                text: String::new(),
                words: Vec::new(),
            });
        }

        let case = cases.last_mut().unwrap();
        match line.strip_prefix("#= ") {
            Some(word) => case.words.push(word.to_owned()),
            None => case.text += &format!("{line}\n"),
        }
    }
    assert!(cases.len() >= 30, "{system}");
    cases
}

/// Gives its bytes one at a time, as a slow pipe might.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(1);
        self.0.read(&mut buffer[..length])
    }
}

#[test]
fn what_gap_singular_and_sagemath_print_gives_their_symbols() {
    for system in ["gap", "singular", "sagemath"] {
        for case in cases(system) {
            let words: Vec<&str> = case.words.iter().map(String::as_str).collect();
            assert_reads(&case.text, &case.field, &words);

            // Twice in one file, from Windows, through a slow pipe.
            let text = case.text.replace('\n', "\r\n").repeat(2);
            let length = words[0].split(' ').count();
            let found = read_all(Trickle(text.as_bytes()), &case.field, length);
            assert_eq!(found.unwrap(), words.repeat(2), "{text}");
        }
    }
}

#[test]
fn what_they_print_is_refused_for_a_longer_or_shorter_word() {
    for system in ["gap", "singular", "sagemath"] {
        for case in cases(system) {
            // A sum of unit vectors does not show its length.
            if case.text.contains("gen(") {
                continue;
            }

            let length = case.words[0].split(' ').count();
            for wrong in [length - 1, length + 1, length * case.words.len().max(2)] {
                let mut reader = Reader::new(case.text.as_bytes(), &case.field, wrong).unwrap();
                let is_silent = reader.all(|word| word.is_ok_and(|word| word.warning.is_none()));
                assert!(!is_silent, "as words of length {wrong}:\n{}", case.text);
            }
        }
    }
}

#[test]
fn a_backslash_may_cut_a_line_anywhere() {
    let text = "[ [ ZmodpZObj(12,257), Z(257,2)^2 ], [ Z(257)^0, 0*Z(257) ] ]";
    let field = gf(257 * 257);
    let expected = read_all(text.as_bytes(), &field, 2).unwrap();
    assert_eq!(expected[1], "1 0");

    for cut in 1..text.len() {
        let (left, right) = text.split_at(cut);
        let found = read_all(format!("{left}\\\n{right}").as_bytes(), &field, 2);
        assert_eq!(found.unwrap(), expected, "{left}");
    }
}

/// These follow Magma's notation, and are not the output of a run.
#[test]
fn magma_prints_vectors_sequences_and_matrices() {
    let forms = [
        "(    0   K.1 K.1^2)\n(    1     2 $.1^3)",
        "[    0     a   a^2]\n[    1     2   a^3]",
        "[\n    (  0   a a^2),\n    (  1   2 a^3)\n]",
        "[\n    [ 0, a, a^2 ],\n    [ 1, 2,\n    a^3 ]\n]",
        "{@\n    (0 a a^2),\n    (1 2 a^3)\n@}",
        "[* (0 a a^2), (1 2 a^3) *]",
        "[\n    [0 a a + 1],\n\n    [1 2 2*a +\n        1]\n]",
    ];
    for form in forms {
        assert_reads(form, &gf(9), &["0 3 4", "1 2 7"]);
    }
}

#[test]
fn signs_and_short_products_are_symbols() {
    assert_reads("-1 (a-1) 2a+1 a2 -a", &gf(9), &["2 5 7 4 6"]);
    assert_reads("a - 1, -a + 1, 1-a", &gf(9), &["5 7 7"]);
    assert_reads("[ 1 -1  0]\n[-3 -2 -1]", &gf(7), &["1 6 0", "4 5 6"]);
}

#[test]
fn the_rows_of_a_list_are_words() {
    let field = gf(5);
    let two_lines = "[[0 1 2]\n [0 1 2]]";
    assert_reads(two_lines, &field, &["0 1 2", "0 1 2"]);
    assert_refuses(
        two_lines,
        &field,
        6,
        "line 1, position 3: expected 6 symbols, found 3",
    );

    assert_reads("[[0,1],[2,3],[4,0]]", &field, &["0 1", "2 3", "4 0"]);
    assert_reads("[[[0,1],[2,3]],[[4,0]]];;", &field, &["0 1", "2 3", "4 0"]);
    assert_reads("(0 1), (2 3)", &field, &["0 1", "2 3"]);
    assert_reads("[[1],[2]]", &field, &["1", "2"]);

    let refusals = [
        (
            "[[0 1],\n [2 3 4]]",
            "line 2, position 2: expected 2 symbols",
        ),
        ("[[0 1],\n [2 7]]", "line 2, position 1: 7 is no symbol"),
        ("[[0 1], 4, [2 3]]", "`4,` stands between the words"),
        ("[[0 1],, [2 3]]", "a word is missing"),
        ("[[0 1],\n [2 3]", "line 2: a `]` is missing"),
        ("[[0 1],\n [2 3", "line 2, position 2: a `]` is missing"),
        ("[[0 1], [2 3])", "`)` closes no bracket"),
        ("[é [0 1]]", "cannot read `é`"),
        ("0,1,2,3", "give each its own line or brackets"),
    ];
    for (text, message) in refusals {
        assert_refuses(text, &field, 2, message);
    }
}

#[test]
fn brackets_inside_one_word_only_group_it() {
    let forms = [
        "[0] [1 2 3]",
        "[[0 1 2 3]]",
        "[[0], [1], [2], [3]]",
        "[[0]\n [1]\n [2]\n [3]]",
        "[[0 1 2]\n [3]]",
        "(0, (1, 2), 3)",
    ];
    for form in forms {
        let word = words::parse(form, &gf(5), 4).unwrap();
        assert_eq!(word.symbols.to_string(), "0 1 2 3");
        assert_eq!(word.warning, None, "{form}");
    }
}

#[test]
fn an_older_reading_is_kept_with_a_warning() {
    let scratch = Scratch::new();
    let tower = "field K = GF(5)\ncurve F = K(x)\ncode C = evaluation(3*infinity(F))";
    let file = scratch.file("line.tower", tower);

    let outcome = fftower(&["encode", &file], "[[0, 1], [2, 3]]\n[[0, 1], [2, 3]]");
    let warning = "warning: line 1: these 2 rows of 2 symbols are read as one word";
    assert!(outcome.err.starts_with(warning), "{}", outcome.err);
    assert_eq!(outcome.err.lines().count(), 1);
    assert_eq!(
        outcome.ok(),
        fftower(&["encode", &file], "0 1 2 3\n0 1 2 3").ok()
    );

    let halves = words::parse("[0 1] [2 3]", &gf(5), 4).unwrap();
    assert_eq!(halves.symbols.to_string(), "0 1 2 3");
    assert!(matches!(halves.warning, Some(Warning::JoinedRows { .. })));

    let word = words::parse("z4 1", &gf(16).named("z"), 2).unwrap();
    assert_eq!(word.symbols.to_string(), "2 1");
    assert_eq!(word.warning, Some(Warning::GeneratorNotPower { degree: 4 }));
}

#[test]
fn text_with_two_readings_is_refused() {
    let minus = "this minus could be a sign or a subtraction";
    assert_refuses(
        "0 1 - 1",
        &gf(7),
        2,
        &format!("line 1, position 1: {minus}"),
    );
    assert_refuses("0 a -1", &gf(9), 2, &format!("position 2: {minus}"));
    assert_refuses("0, a -1", &gf(9), 3, &format!("position 2: {minus}"));
    assert_refuses("0 -1", &gf(4), 2, "cannot read `-1`");
    assert_refuses("0 2.0", &gf(4), 2, "cannot read `2.0`");

    let multiple = "position 1: among field elements, 5 could be a symbol or a multiple of 1";
    assert_refuses("-1 5", &gf(9), 2, multiple);
    assert_refuses(". 5", &gf(9), 2, multiple);
    assert_refuses("0 -5", &gf(9), 2, "a coefficient must be below 3");

    let power = "could be the power";
    assert_refuses("z3,z4", &gf(16).named("z"), 2, power);
    assert_refuses("(z2, z2 + 1)", &gf(1 << 18), 2, power);
    assert_refuses(
        "[ z, z+z3 ]",
        &gf(1 << 34),
        2,
        "or its subfield of order 131072",
    );
}

#[test]
fn a_notation_that_assumes_the_conway_polynomial_needs_it() {
    let field = Gf::with_modulus(9, &[1, 0, 1]).unwrap();
    for text in [
        "Z(9) 1",
        "Z(3,2) 1",
        "K.1 1",
        "z2 1",
        "a7,1",
        "z = Z(9)\nz^1 .",
    ] {
        assert_refuses(text, &field, 2, "assumes the Conway polynomial");
    }
    assert_reads("Z(3) (a-1) ZmodpZObj(1,3)", &field, &["2 5 1"]);
}

#[test]
fn output_of_another_field_or_without_entries_is_refused() {
    let refusals = [
        (
            "[ ZmodpZObj( 1, 11 ), 0 ]",
            "ZmodpZObj( 1, 11 ) does not lie in GF(7)",
        ),
        ("z = Z(49)\n z^1 .", "line 1: Z(49) does not lie in GF(7)"),
        (
            "[ [ 1, 2 ] ]\nmodulo 11",
            "line 2: a matrix modulo 11 does not lie",
        ),
        ("gen(3)-gen(1)", "gen(3) lies outside a word of 2 symbols"),
        ("I[1]=1\nI[3]=1", "line 2, position 1: expected entry 2"),
        ("1,M[1,2],", "position 1: Singular has left out the entries"),
        ("<a GF2 vector of length 2>", "GAP has left out the entries"),
        (
            "30 x 2 dense matrix over Finite Field of size 7",
            "SageMath has left out",
        ),
    ];
    for (text, message) in refusals {
        assert_refuses(text, &gf(7), 2, message);
    }
}

/// Repeats its bytes without end.
struct Endless<'a>(std::iter::Cycle<std::slice::Iter<'a, u8>>);

impl Read for Endless<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        buffer.fill_with(|| *self.0.next().unwrap());
        Ok(buffer.len())
    }
}

fn endless(start: &'static str, repeated: &'static str) -> Reader<'static> {
    let rest = Endless(repeated.as_bytes().iter().cycle());
    Reader::new(start.as_bytes().chain(rest), &gf(5), 3).unwrap()
}

#[test]
fn endless_input_takes_bounded_memory() {
    // A list on one line is read far past the limit on the text of one word.
    let mut list = endless("[", "[0, 1,                                         2], ");
    while list.bytes_read() < 1 << 22 {
        assert!(!list.batch(1000).unwrap().is_empty());
    }

    for (start, repeated) in [("", "1 "), ("[", "1         \n"), ("#", " ")] {
        let error = endless(start, repeated).batch(1).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::TooLong), "{error}");
    }

    let error = endless("[", "[0,          1],\n").batch(1).unwrap_err();
    assert!(matches!(
        error.kind(),
        ErrorKind::RowLength { found: 2, .. }
    ));
}

#[test]
fn a_row_is_answered_before_its_list_ends() {
    let arguments = ["encode", "examples/elliptic.tower"];
    let mut child = command().args(arguments).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();

    input.write_all(b"[ [ 1, 0, 0, 0, 0 ],\n").unwrap();
    assert_eq!(answers.next().unwrap().unwrap(), "1 0 0 2 0 0 3 0");

    input.write_all(b"  [ 0, 0, 0, 0, 0 ] ]\n").unwrap();
    assert_eq!(answers.next().unwrap().unwrap(), "0 0 0 0 0 0 0 0");

    drop(input);
    assert!(child.wait().unwrap().success());
}

/// Parts of every notation, to be put together in any order.
const FRAGMENTS: &str = "0~1~2~a~z~z2~Z(9)~gen(1)~gen(~?~.~-~+~*~^~ ~  ~,~;~\n~\r~\\\n~[~]~(~)~{~>~\
    [[~]]~[0 1]~(1,2)~[1]:\n~[2]:\n~I[1]=~I[2]=~z = Z(3)\n~NewVector(~#~é~\"";

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_gives_whole_words_or_an_error_with_its_line(
        fragments in vec(select(FRAGMENTS.split('~').collect::<Vec<_>>()), 0..16),
        length in 1..4usize,
    ) {
        let text = fragments.concat();
        for word in Reader::new(text.as_bytes(), &gf(9), length).unwrap() {
            match word {
                Ok(word) => prop_assert_eq!(word.symbols.len(), length),
                Err(error) => prop_assert!(error.line() > Some(0), "{}", error),
            }
        }
    }
}
