use crate::{Scratch, command, fftower, finish, read};
use fftower::algebra::Isa;
use std::io::{BufRead, BufReader, Write};

const HERMITIAN: &str = "examples/hermitian.tower";

#[test]
fn each_example_is_built_in_and_prints_its_snapshot() {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap();
    for name in files.filter_map(|file| {
        Some(
            file.unwrap()
                .file_name()
                .to_str()?
                .strip_suffix(".tower")?
                .to_owned(),
        )
    }) {
        let path = format!("examples/{name}.tower");
        assert_eq!(fftower(&["examples", &name], "").ok(), read(&path));
        insta::assert_snapshot!(
            name,
            fftower(&["run", &path], "").ok() + "\n" + &fftower(&["info", &path], "").ok()
        );
    }
}

/// Stored codewords depend on the order of the places and on the basis, so these never change.
#[test]
fn points_and_generator_matrices_are_fixed() {
    let scratch = Scratch::new();
    let klein = read("examples/klein.tower");
    let files = [
        read("examples/garcia-stichtenoth.tower").replace(", places = split(F[n])", ""),
        read("examples/suzuki.tower").replace("m = 30", "m = 13"),
        read(HERMITIAN)
            .replace("q = 4", "q = 3")
            .replace("m = 15", "m = 9")
            .replace("= \"standard\"", "= \"fft\""),
        read(HERMITIAN)
            .replace("m = 15", "m = 12")
            .replace("= \"standard\"", "= \"fft\""),
        read("examples/beyond-gv.tower")
            .replace("q = 19", "q = 3")
            .replace("47700", "11"),
        klein.clone() + "code D = evaluation(poles(F, x) + places(F, 2)[0])",
        klein.clone() + "code D = differential(22*P)",
        klein,
    ];
    let show = |text: &String| {
        ["points", "matrix"]
            .map(|action| fftower(&[action, &scratch.file("code.tower", text), "--json"], "").ok())
    };
    insta::assert_snapshot!(
        files
            .iter()
            .map(show)
            .map(|[points, matrix]| format!("{}\n{matrix}\n", points.replace('\n', "")))
            .collect::<String>()
    );
}

#[test]
fn words_go_through_encode_decode_and_unencode() {
    let message = "1 2 3 4 5 6 7 8 9 10\n";
    let word = fftower(&["encode", HERMITIAN], message).ok();
    assert_eq!(fftower(&["unencode", HERMITIAN], &word).ok(), message);
    let damage = |errors: usize, erasures: usize| {
        let change = |(i, symbol): (usize, &str)| {
            if i < errors {
                (symbol.parse::<u8>().unwrap() ^ (1 + i as u8 % 15)).to_string()
            } else if i < errors + erasures {
                "?".into()
            } else {
                symbol.into()
            }
        };
        word.split_whitespace()
            .enumerate()
            .map(change)
            .collect::<Vec<_>>()
            .join(" ")
            + "\n"
    };
    assert_eq!(
        fftower(&["decode", HERMITIAN], damage(14, 20)).ok(),
        message
    );
    assert_eq!(
        fftower(
            &["decode", HERMITIAN, "--radius", "26", "--json"],
            damage(26, 0)
        )
        .ok(),
        "{\"candidates\":[{\"message\":[1,2,3,4,5,6,7,8,9,10],\"distance\":26}]}\n"
    );
    for (action, verdict) in [
        ("decode", "not decoded: 1 of 2 words, the first on line 1"),
        ("unencode", "not in the code: 1 of 2"),
    ] {
        let outcome = fftower(&[action, HERMITIAN], damage(26, 0) + &word);
        outcome.fails(1, verdict);
        assert_eq!(outcome.out, format!("fail\n{message}"));
    }
    fftower(&["decode", HERMITIAN, "--radius", "40"], "")
        .fails(2, "the largest radius that can be had is 32");
    fftower(&["encode", "examples/klein.tower", "--encoder", "fft"], "")
        .fails(2, "`fft` does not apply: G is not");
    fftower(&["run", "-"], "assert 1 + 1 == 3")
        .fails(1, "the left side is 2, and the right side is 3");
    let report: serde_json::Value = serde_json::from_str(
        &fftower(
            &[
                "bench", HERMITIAN, "--op", "decode", "--trials", "3", "--json",
            ],
            "",
        )
        .ok(),
    )
    .unwrap();
    assert!(
        report["seconds"].is_f64() && report["setup_seconds"].is_f64() && report["successes"] == 3
    );
}

#[test]
fn output_is_the_same_for_every_kernel_and_thread_count() {
    let arguments = [
        "simulate",
        HERMITIAN,
        "--set",
        "q=5",
        "--decoder",
        "gs",
        "-l",
        "2",
        "--errors",
        "66..68",
        "--trials",
        "40",
        "--json",
    ];
    let expected = fftower(&arguments, "").ok();
    for (isa, threads) in Isa::available().iter().zip(["1", "3"].iter().cycle()) {
        assert_eq!(
            finish(
                command()
                    .args(arguments)
                    .args(["--threads", threads])
                    .env(Isa::VARIABLE, isa.to_string()),
                ""
            )
            .ok(),
            expected
        );
    }
    finish(command().args(arguments).env(Isa::VARIABLE, "abacus"), "")
        .fails(2, "no kernel `abacus`");
}

#[test]
fn an_answer_comes_before_the_input_ends_and_a_closed_pipe_is_quiet() {
    let mut child = command()
        .args(["encode", "examples/elliptic.tower"])
        .spawn()
        .unwrap();
    let (mut stdin, mut stdout, mut line) = (
        child.stdin.take().unwrap(),
        BufReader::new(child.stdout.take().unwrap()),
        String::new(),
    );
    stdin.write_all(b"1 0 0 0 0\r\n").unwrap();
    stdout.read_line(&mut line).unwrap();
    assert_eq!(line, "1 0 0 2 0 0 3 0\n");
    drop(stdout);
    stdin.write_all(b"1 0 0 0 0\n").unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{output:?}"
    );
}

#[test]
fn pictures_and_exports_match_their_snapshots() {
    let run = |arguments: &[&str]| fftower(arguments, "").ok();
    insta::assert_snapshot!(
        "draw",
        ["dot", "tikz", "svg"]
            .map(|format| run(&["draw", "examples/quotient.tower", "--format", format]))
            .concat()
    );
    insta::assert_snapshot!(
        "export",
        ["sage", "magma", "singular", "latex"]
            .map(|system| run(&["export", "examples/elliptic.tower", "--to", system]))
            .concat()
    );
    assert_eq!(
        run(&[
            "draw",
            "examples/garcia-stichtenoth.tower",
            "--set",
            "n=4",
            "--splitting",
            "x[0]"
        ]),
        read("docs/splitting.svg")
    );
    assert!(run(&["completions", "bash"]).contains("unencode"));
}

#[test]
fn names_from_a_file_stay_text() {
    let file = "field K = GF(4, quit)\ncurve my_F = K(import, α) where α^2 + α = import^3 + quit*import\ncode C = evaluation(infinity(my_F))";
    for system in ["sage", "magma", "singular"] {
        let script = fftower(&["export", "-", "--to", system], file).ok();
        let script: String = script
            .lines()
            .filter(|line| !line.starts_with(['#', '/']))
            .collect();
        assert!(
            script.is_ascii()
                && !script.contains("quit")
                && !script.contains("import^")
                && !script.contains("import*"),
            "{script}"
        );
    }
    for arguments in [
        ["export", "-", "--to", "latex"],
        ["draw", "-", "--format", "tikz"],
    ] {
        let latex = fftower(&arguments, file).ok();
        assert!(
            latex.is_ascii() && latex.contains("my\\_F") && latex.contains("\\alpha"),
            "{latex}"
        );
    }
    fftower(&["run", "-"], "field K = GF(4, \"a<b\")").fails(2, "expected a name");
}

#[test]
fn the_prompt_keeps_its_state_through_errors() {
    let outcome = fftower(
        &["repl", HERMITIAN],
        "let g = genus(F)\ngenuss(F)\n(1 +\nfor i in 1..2 {\nprint i*g\n}\nlet g = 0; assert false\ng\nhelp gaps\n",
    );
    assert!(
        outcome.err.contains("did you mean `genus`?") && outcome.err.contains("assertion failed"),
        "{outcome:?}"
    );
    assert_eq!(
        outcome.ok(),
        "6\n12\n6\ngaps(P): the Weierstrass gaps at a rational place\n"
    );
}
