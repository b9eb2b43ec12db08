use crate::{Scratch, fftower};

const SIMULATE: [&str; 12] = [
    "simulate",
    "examples/hermitian.tower",
    "--decoder",
    "power",
    "-l",
    "2",
    "--errors",
    "27..28",
    "--trials",
    "90",
    "--seed",
    "1",
];
const SEARCH: [&str; 12] = [
    "search",
    "examples/search-elliptic.tower",
    "--vary",
    "q in [3, 5, 7]",
    "--vary",
    "b in K",
    "--vary",
    "c in 0..q-1",
    "--where",
    "genus(F) == 1",
    "--maximize",
    "count_places(F)",
];

#[test]
fn searches_find_the_known_maxima() {
    let best = |arguments: &[&str]| {
        fftower(
            &[
                &["search"],
                arguments,
                &["--maximize", "count_places(F, 1)", "--top", "1", "--json"],
            ]
            .concat(),
            "",
        )
    };
    let elliptic = best(&[
        "examples/search-elliptic.tower",
        "--vary",
        "b in K",
        "--vary",
        "c in K",
        "--where",
        "genus(F) == 1",
    ]);
    assert_eq!(
        elliptic.ok(),
        "{\"params\":{\"b\":0,\"c\":3},\"value\":13}\n"
    );
    let genus_2 = best(&[
        "examples/search-genus-2.tower",
        "--vary",
        "b in K",
        "--vary",
        "c in K",
        "--vary",
        "d in K",
        "--vary",
        "e in K",
        "--where",
        "genus(F) == 2",
    ]);
    assert!(genus_2.ok().ends_with("\"value\":10}\n"));
}

#[test]
fn equations_that_define_no_curve_are_counted_by_reason() {
    let file = "field K = GF(3)\nparam n = 2\nparam c = 1\ncurve F = K(x, y) where y^n = c*x^2";
    let outcome = fftower(
        &[
            "search",
            "-",
            "--vary",
            "n in 2..4",
            "--vary",
            "c in [1, 2]",
        ],
        file,
    );
    assert_eq!(
        outcome.err,
        "tried 6, matched 0; skipped 2: extends the constant field; skipped 2: inseparable; skipped 2: reducible\n"
    );
    fftower(&["search", "-", "--vary", "m in 2..4"], file).fails(2, "no `param m`");
    fftower(&["search", "-", "--vary", "n in 1..10^15"], file).fails(2, "--sample");
    let sample = |seed: &str| {
        fftower(
            &[
                "search",
                "-",
                "--vary",
                "c in 1..10^15",
                "--set",
                "n=5",
                "--sample",
                "20",
                "--seed",
                seed,
            ],
            file,
        )
        .ok()
    };
    assert!(sample("1") == sample("1") && sample("1") != sample("2"));
}

#[test]
fn three_merged_shards_equal_the_single_run_and_faulty_ones_are_refused() {
    for arguments in [
        SIMULATE.to_vec(),
        [&SIMULATE[..], &["--json"]].concat(),
        SEARCH.to_vec(),
    ] {
        let (scratch, single) = (Scratch::new(), fftower(&arguments, ""));
        let shard = |part: &str, more: &[&str]| {
            fftower(&[&arguments[..], &["--shard", part], more].concat(), "").ok()
        };
        let texts = ["1/3", "2/3", "3/3"].map(|part| shard(part, &[]));
        let merge = |texts: &[&str]| {
            let paths: Vec<_> = texts
                .iter()
                .enumerate()
                .map(|(i, text)| scratch.file(&format!("{i}.part"), text))
                .collect();
            fftower(
                &["merge"]
                    .into_iter()
                    .chain(paths.iter().map(String::as_str))
                    .collect::<Vec<_>>(),
                "",
            )
        };
        let [a, b, c] = texts.each_ref().map(String::as_str);
        assert!(
            single.status == 0 && merge(&[c, a, b]) == single,
            "{single:?}"
        );
        merge(&[a, c]).fails(2, "shard 2/3 is missing");
        merge(&[a, b, c, b]).fails(2, "given twice");
        merge(&[a, b, &c[..c.len() - 30]]).fails(2, "cut off");
        merge(&[a, b, &c.replacen("\"unit\":2,", "\"unit\":5,", 1)]).fails(2, "damaged");
        merge(&[a, b, &shard("3/4", &[])]).fails(2, "another run");
        let other = if arguments[0] == "search" {
            ["--top", "3"]
        } else {
            ["--set", "m=14"]
        };
        merge(&[a, b, &shard("3/3", &other)]).fails(2, "another run");
    }
}

#[test]
fn an_interrupted_run_resumes_from_its_checkpoint() {
    let (scratch, single) = (Scratch::new(), fftower(&SIMULATE, "").ok());
    // A checkpoint is a shard without its end; this one is cut in the middle of a line.
    let shard = fftower(&[&SIMULATE[..], &["--shard", "1/1"]].concat(), "").ok();
    let (partial, path) = (
        scratch.file("out.txt.partial", &shard[..shard.len() / 2]),
        scratch.path("out.txt"),
    );
    fftower(&[&SIMULATE[..11], &["2", "-o", &path]].concat(), "")
        .fails(2, "checkpoint of another run");
    let outcome = fftower(
        &[
            &SIMULATE[..],
            &["-o", &path, "--plot", &scratch.path("plot.svg")],
        ]
        .concat(),
        "",
    );
    assert!(
        outcome.status == 0 && outcome.err.starts_with("resuming: "),
        "{outcome:?}"
    );
    assert!(
        std::fs::read_to_string(path).unwrap() == single
            && !std::path::Path::new(&partial).exists()
    );
    assert!(
        std::fs::read_to_string(scratch.path("plot.svg"))
            .unwrap()
            .contains("expected radius: 27")
    );
}

/// Files written in format 1 must open in every later version.
#[test]
fn stored_shards_still_merge() {
    let merged = |kind: &str| {
        fftower(
            &[
                "merge",
                &format!("tests/data/format-1/{kind}-1.jsonl"),
                &format!("tests/data/format-1/{kind}-2.jsonl"),
            ],
            "",
        )
        .ok()
    };
    insta::assert_snapshot!(merged("simulate") + &merged("search"));
}
