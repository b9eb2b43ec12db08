//! Every command prints each warning once, and leaves its results and its status alone.

use crate::{Outcome, Scratch, fftower};

/// The places are not in their sorted order, which is worth a warning.
const UNSORTED: &str = "field K = GF(11)
curve F = K(t)
code C = evaluation(2*infinity(F), places = [place(F, t = v) for v in [2, 8, 5, 10, 7]])";

fn warnings(outcome: &Outcome) -> usize {
    let lines = outcome.err.lines();
    lines.filter(|line| line.starts_with("warning: ")).count()
}

#[test]
fn each_command_that_uses_the_code_warns_once() {
    let scratch = Scratch::new();
    let unsorted = scratch.file("unsorted.tower", UNSORTED);
    let sorted = scratch.file(
        "sorted.tower",
        UNSORTED.replace("8, 5, 10, 7", "5, 7, 8, 10"),
    );

    for (line, input) in [
        ("run", ""),
        ("info", ""),
        ("eval length(C) dimension(C)", ""),
        ("points", ""),
        ("matrix --code C", ""),
        ("encode", "2 1 3"),
        ("unencode", "1 1 1 1 1"),
        ("decode", "1 1 1 1 2"),
        ("simulate --trials 2", ""),
        ("prove dimension(C)", ""),
        ("export --to sage", ""),
        ("repl", "length(C)\ndimension(C)\n"),
    ] {
        let run = |file: &str| {
            let mut arguments: Vec<&str> = line.split(' ').collect();
            arguments.insert(1, file);
            fftower(&arguments, input)
        };

        let outcome = run(&unsorted);
        assert_eq!(warnings(&outcome), 1, "{line}: {outcome:?}");
        assert!(outcome.err.contains("unsorted.tower:3:"), "{outcome:?}");

        let quiet = run(&sorted);
        assert_eq!(warnings(&quiet), 0, "{line}: {quiet:?}");
        assert_eq!(outcome.ok(), quiet.ok(), "{line}");
    }

    let bench = fftower(&["bench", &unsorted, "--trials", "1"], "");
    assert_eq!((bench.status, warnings(&bench)), (0, 1), "{bench:?}");
}

#[test]
fn a_command_that_fails_still_warns_first() {
    let failing_run = format!("{UNSORTED}\nassert false");
    for (arguments, file, status) in [
        (&["run", "-"][..], failing_run.as_str(), 1),
        (&["eval", "-", "length(C)/0"], UNSORTED, 2),
        (&["simulate", "-", "--errors", "9"], UNSORTED, 2),
        (&["prove", "-", "genus(C)"], UNSORTED, 2),
    ] {
        let outcome = fftower(arguments, file);
        assert_eq!(
            (outcome.status, warnings(&outcome)),
            (status, 1),
            "{outcome:?}"
        );
        assert!(outcome.err.starts_with("warning: "), "{outcome:?}");
    }
}

#[test]
fn the_prompt_warns_for_each_entry_even_if_it_fails() {
    let entries = "field K = GF(5)\ncurve F = K(x)\nlet f = x^2 + 1\nf(2)\nprint f(2), 1/0\n1\n";
    assert_eq!(warnings(&fftower(&["repl"], entries)), 2);
}

#[test]
fn a_search_warns_once_on_any_number_of_threads() {
    let file = format!(
        "param b = 0\n{}",
        UNSORTED.replace("2, 8, 5, 10, 7", "3, 4, b")
    );
    let search = |threads: &str, condition: &str| {
        let choices = ["--vary", "b in [5, 6, 2, 1, 0]", "--where", condition];
        fftower(
            &[&["search", "-", "--threads", threads], &choices[..]].concat(),
            &file,
        )
    };

    let alone = search("1", "length(C) == 3");
    assert_eq!((alone.status, warnings(&alone)), (0, 1), "{alone:?}");
    assert_eq!(search("4", "length(C) == 3"), alone);

    // The first choice fails, and it raises no warning.
    let failed = search("4", "length(C)");
    assert_eq!((failed.status, warnings(&failed)), (2, 0), "{failed:?}");
}
