//! The commands, from their arguments to their output.

use crate::{command, fftower, finish, read};
use fftower::algebra::Isa;
use std::io::{BufRead, BufReader, Write};

const HERMITIAN: &str = "examples/hermitian.tower";
const MESSAGE: &str = "1 2 3 4 5 6 7 8 9 10\n";

/// The names of the tower files in `examples/`.
fn example_names() -> Vec<String> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/examples");

    let mut names = Vec::new();
    for entry in std::fs::read_dir(folder).unwrap() {
        let file_name = entry.unwrap().file_name().into_string().unwrap();
        if let Some(name) = file_name.strip_suffix(".tower") {
            names.push(name.to_owned());
        }
    }
    names
}

#[test]
fn each_example_is_built_in_and_prints_its_snapshot() {
    for name in example_names() {
        let path = format!("examples/{name}.tower");
        assert_eq!(fftower(&["examples", &name], "").ok(), read(&path));

        let printed = fftower(&["run", &path], "").ok();
        let report = fftower(&["info", &path], "").ok();
        insta::assert_snapshot!(name, format!("{printed}\n{report}"));
    }
}

#[test]
fn examples_are_listed_and_a_misspelt_one_gets_a_hint() {
    let list = fftower(&["examples", "--json"], "").ok();
    assert_eq!(list.lines().count(), example_names().len());
    assert!(
        list.starts_with(r#"{"name":"roundtrip","summary":"#),
        "{list}"
    );

    fftower(&["examples", "hermitan"], "").fails(2, "the nearest is `hermitian`");
}

/// An example with some of its text replaced.
fn edited(example: &str, edits: &[[&str; 2]]) -> String {
    let mut text = read(&format!("examples/{example}.tower"));
    for [old, new] in edits {
        assert!(text.contains(old), "{example} has no `{old}`");
        text = text.replace(old, new);
    }
    text
}

/// Stored codewords depend on the order of the places and on the basis, so these never change.
#[test]
fn points_and_generator_matrices_are_fixed() {
    let fft_basis = ["= \"standard\"", "= \"fft\""];
    let klein = read("examples/klein.tower");
    let files = [
        edited("garcia-stichtenoth", &[[", places = split(F[n])", ""]]),
        edited("suzuki", &[["m = 30", "m = 13"]]),
        edited(
            "hermitian",
            &[["q = 4", "q = 3"], ["m = 15", "m = 9"], fft_basis],
        ),
        edited("hermitian", &[["m = 15", "m = 12"], fft_basis]),
        edited("beyond-gv", &[["q = 19", "q = 3"], ["47700", "11"]]),
        format!("{klein}code D = evaluation(poles(F, x) + places(F, 2)[0])"),
        format!("{klein}code D = differential(22*P)"),
        klein,
    ];

    let mut shown = String::new();
    for file in files {
        let points = fftower(&["points", "-", "--json"], &file).ok();
        let matrix = fftower(&["matrix", "-", "--json"], &file).ok();
        shown += &format!("{}\n{matrix}\n", points.replace('\n', ""));
    }
    insta::assert_snapshot!(shown);
}

fn codeword() -> String {
    fftower(&["encode", HERMITIAN], MESSAGE).ok()
}

/// A word over GF(16) with errors at its first positions, and erasures at the next.
fn damaged(word: &str, errors: usize, erasures: usize) -> String {
    let mut symbols: Vec<String> = word.split_whitespace().map(str::to_owned).collect();
    for (position, symbol) in symbols[..errors].iter_mut().enumerate() {
        let error = 1 + position % 15;
        *symbol = (symbol.parse::<usize>().unwrap() ^ error).to_string();
    }
    symbols[errors..errors + erasures].fill("?".to_owned());

    symbols.join(" ") + "\n"
}

#[test]
fn words_go_through_encode_decode_and_unencode() {
    let word = codeword();
    assert_eq!(fftower(&["unencode", HERMITIAN], &word).ok(), MESSAGE);

    let decoded = fftower(&["decode", HERMITIAN], damaged(&word, 14, 20));
    assert_eq!(decoded.ok(), MESSAGE);

    let further = ["decode", HERMITIAN, "--radius", "26", "--json"];
    assert_eq!(
        fftower(&further, damaged(&word, 26, 0)).ok(),
        "{\"candidates\":[{\"message\":[1,2,3,4,5,6,7,8,9,10],\"distance\":26}]}\n"
    );
}

#[test]
fn a_word_that_fails_does_not_stop_the_next() {
    let word = codeword();
    let words = damaged(&word, 26, 0) + &word;

    for (action, verdict) in [
        ("decode", "not decoded: 1 of 2 words, the first on line 1"),
        ("unencode", "not in the code: 1 of 2"),
    ] {
        let outcome = fftower(&[action, HERMITIAN], &words);
        outcome.fails(1, verdict);
        assert_eq!(outcome.out, format!("fail\n{MESSAGE}"));
    }
}

#[test]
fn a_method_that_cannot_be_had_is_refused_with_the_reason() {
    let too_far = fftower(&["decode", HERMITIAN, "--radius", "40"], "");
    too_far.fails(2, "the largest radius that can be had is 32");

    let inapplicable = fftower(&["encode", "examples/klein.tower", "--encoder", "fft"], "");
    inapplicable.fails(2, "`fft` does not apply: G is not");

    let unknown = fftower(&["decode", HERMITIAN, "--decoder", "magic"], "");
    unknown.fails(2, "possible values: auto, unique, gs");
}

#[test]
fn a_false_assertion_shows_both_sides() {
    let outcome = fftower(&["run", "-"], "assert 1 + 1 == 3");
    outcome.fails(1, "the left side is 2, and the right side is 3");
}

#[test]
fn bench_times_each_operation_and_checks_its_results() {
    for operation in ["encode", "unencode", "decode"] {
        let arguments = [
            "bench", HERMITIAN, "--op", operation, "--trials", "3", "--json",
        ];
        let line = fftower(&arguments, "").ok();
        assert!(line.starts_with(r#"{"seconds":"#), "{line}");

        let report: serde_json::Value = serde_json::from_str(&line).unwrap();
        assert!(report["seconds"].is_f64());
        assert!(report["setup_seconds"].is_f64());
        assert_eq!(report["successes"], 3);
    }
}

#[test]
fn output_is_the_same_for_every_kernel_and_thread_count() {
    let simulate = |kernel: &str, threads: &str| {
        let mut simulate = command();
        simulate.args(["simulate", HERMITIAN, "--set", "q=5", "--json"]);
        simulate.args(["--decoder", "gs", "-l", "2"]);
        simulate.args(["--errors", "66..68", "--trials", "40"]);
        simulate
            .args(["--threads", threads])
            .env(Isa::VARIABLE, kernel);
        finish(&mut simulate, "")
    };

    let expected = simulate(&Isa::selected().unwrap().to_string(), "2").ok();
    let thread_counts = ["1", "3"].into_iter().cycle();
    for (isa, threads) in Isa::available().iter().zip(thread_counts) {
        assert_eq!(simulate(&isa.to_string(), threads).ok(), expected, "{isa}");
    }

    simulate("abacus", "1").fails(2, "no kernel `abacus`");
}

#[test]
fn an_answer_comes_before_the_input_ends_and_a_closed_pipe_is_quiet() {
    let mut encode = command();
    let mut child = encode
        .args(["encode", "examples/elliptic.tower"])
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let mut stdout = BufReader::new(child.stdout.take().unwrap());

    stdin.write_all(b"1 0 0 0 0\r\n").unwrap();
    let mut line = String::new();
    stdout.read_line(&mut line).unwrap();
    assert_eq!(line, "1 0 0 2 0 0 3 0\n");

    drop(stdout);
    stdin.write_all(b"1 0 0 0 0\n").unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "{output:?}");
    assert!(output.stderr.is_empty(), "{output:?}");
}

#[test]
fn completions_know_the_commands_and_the_encoders() {
    let script = fftower(&["completions", "bash"], "").ok();
    assert!(script.contains("unencode"));
    assert!(script.contains("kotter"));
}

#[test]
fn the_prompt_keeps_its_state_through_errors() {
    let entries = "let g = genus(F)
                   genuss(F)
                   (1 +
                   for i in 1..2 {
                     print i*g
                   }
                   let g = 0; assert false
                   g
                   help gaps\n";
    let outcome = fftower(&["repl", HERMITIAN], entries);

    assert!(outcome.err.contains("did you mean `genus`?"), "{outcome:?}");
    assert!(outcome.err.contains("assertion failed"), "{outcome:?}");
    assert_eq!(
        outcome.ok(),
        "6\n12\n6\ngaps(P): the Weierstrass gaps at a rational place; for a curve, the generic gaps\n"
    );
}

#[test]
fn pictures_and_exports_match_their_snapshots() {
    let draw = |format| fftower(&["draw", "examples/quotient.tower", "--format", format], "").ok();
    insta::assert_snapshot!("draw", ["dot", "tikz", "svg"].map(draw).concat());

    let export = |system| fftower(&["export", "examples/elliptic.tower", "--to", system], "").ok();
    let systems = ["sage", "magma", "singular", "latex"];
    insta::assert_snapshot!("export", systems.map(export).concat());
}

#[test]
fn the_picture_in_the_manual_is_what_draw_gives() {
    let tower = "examples/garcia-stichtenoth.tower";
    let picture = fftower(&["draw", tower, "--set", "n=4", "--splitting", "x[0]"], "");
    assert_eq!(picture.ok(), read("docs/splitting.svg"));
}

/// Its names are commands in other systems, or have a meaning in LaTeX.
const AWKWARD_NAMES: &str = "field K = GF(4, quit)
curve my_F = K(import, α) where α^2 + α = import^3 + quit*import
code C = evaluation(infinity(my_F))";

#[test]
fn names_from_a_file_never_become_commands_of_a_script() {
    for system in ["sage", "magma", "singular"] {
        let script = fftower(&["export", "-", "--to", system], AWKWARD_NAMES).ok();
        let is_code = |line: &&str| !line.starts_with(['#', '/']);
        let code: String = script.lines().filter(is_code).collect();

        assert!(code.is_ascii(), "{code}");
        for command in ["quit", "import^", "import*"] {
            assert!(!code.contains(command), "{code}");
        }
    }
}

#[test]
fn names_from_a_file_stay_text_in_latex() {
    for arguments in [
        ["export", "-", "--to", "latex"],
        ["draw", "-", "--format", "tikz"],
    ] {
        let latex = fftower(&arguments, AWKWARD_NAMES).ok();
        assert!(latex.is_ascii(), "{latex}");
        assert!(
            latex.contains("my\\_F") && latex.contains("\\alpha"),
            "{latex}"
        );
    }
    fftower(&["run", "-"], "field K = GF(4, \"a<b\")").fails(2, "expected a name");
}
