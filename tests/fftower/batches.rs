//! `search`, `simulate` and `merge`, with their shards and checkpoints.

use crate::{Outcome, Scratch, fftower, read};
use std::path::Path;

const SIMULATE: &str =
    "simulate examples/hermitian.tower --decoder power -l 2 --errors 27..28 --trials 30";

const SEARCH: &str = "search examples/search-elliptic.tower --vary q=[3,5,7] --vary b=K \
                      --vary c=0..q-1 --where genus(F)==1 --maximize count_places(F)";

/// Runs a line whose arguments hold no spaces, followed by some that may.
fn run(line: &str, more: &[&str], input: &str) -> Outcome {
    let mut arguments: Vec<&str> = line.split_whitespace().collect();
    arguments.extend(more);
    fftower(&arguments, input)
}

fn shard(line: &str, part: &str) -> String {
    run(line, &["--shard", part], "").ok()
}

fn merge(shards: &[&str]) -> Outcome {
    let scratch = Scratch::new();
    let mut paths = Vec::new();
    for (index, text) in shards.iter().enumerate() {
        paths.push(scratch.file(&format!("{index}.part"), text));
    }

    let paths: Vec<&str> = paths.iter().map(String::as_str).collect();
    run("merge", &paths, "")
}

#[test]
fn searches_find_the_known_maxima() {
    let best = |line: &str| {
        let ranking = ["--maximize", "count_places(F, 1)", "--top", "1", "--json"];
        run(line, &ranking, "").ok()
    };

    let elliptic =
        best("search examples/search-elliptic.tower --vary b=K --vary c=K --where genus(F)==1");
    assert_eq!(elliptic, "{\"params\":{\"b\":0,\"c\":3},\"value\":13}\n");

    let genus_2 = best(
        "search examples/search-genus-2.tower --vary b=K --vary c=K --vary d=K --vary e=K \
         --where genus(F)==2",
    );
    assert!(genus_2.ends_with("\"value\":10}\n"));
}

const KUMMER: &str = "field K = GF(3)
param n = 2
param c = 1
curve F = K(x, y) where y^n = c*x^2";

#[test]
fn equations_that_define_no_curve_are_counted_by_reason() {
    let ranges = ["--vary", "n in 2..4", "--vary", "c in [1, 2]"];
    assert_eq!(
        run("search -", &ranges, KUMMER).err,
        "tried 6, matched 2; skipped 2: extends the constant field; skipped 2: reducible\n"
    );
}

#[test]
fn faulty_options_of_a_search_are_named() {
    for (flags, message) in [
        ("--vary m=2..4", "no `param m`"),
        ("--vary n=1..10^15", "--sample"),
        ("--vary n=1..10^30", "fewer than 2^64 integers"),
        ("--vary n=2..3 --set n=5", "both set and varied"),
        ("--vary n=2..3 --vary n=5..6", "varied twice"),
        ("--vary c=1..n --vary n=5..6", "vary that one first"),
        ("--vary n=5..5 --where genus(F)", "true or false"),
        ("--vary n=5..5 --maximize F", "by a number"),
    ] {
        run(&format!("search - {flags}"), &[], KUMMER).fails(2, message);
    }
}

#[test]
fn a_sample_depends_on_its_seed_alone() {
    let line = "search - --vary c=1..10^15 --set n=5 --sample 20 --seed";
    let sample = |seed: &str| run(line, &[seed], KUMMER).ok();

    assert_eq!(sample("1"), sample("1"));
    assert_ne!(sample("1"), sample("2"));
}

#[test]
fn large_integers_and_the_order_of_parameters_survive_a_shard() {
    let line = "search - --vary n=[10^30,10^30+1] --vary m=[1,3] --maximize n/m --top 3 --json";
    let shard = run(line, &["--shard", "1/1"], "param n = 0\nparam m = 0").ok();

    let expected = r#"{"params":{"n":1000000000000000000000000000001,"m":1},"value":1000000000000000000000000000001}
{"params":{"n":1000000000000000000000000000000,"m":1},"value":1000000000000000000000000000000}
{"params":{"n":1000000000000000000000000000001,"m":3},"value":"1000000000000000000000000000001/3"}
"#;
    assert_eq!(merge(&[&shard]).ok(), expected);
}

/// Three shards of `line` merge to its single run. `other_flags` make another run of it.
fn check_merging(line: &str, other_flags: &str) {
    let shards = ["1/3", "2/3", "3/3"].map(|part| shard(line, part));
    let [first, second, third] = shards.each_ref().map(String::as_str);

    let single = run(line, &[], "");
    assert_eq!(single.status, 0, "{single:?}");
    assert_eq!(merge(&[third, first, second]), single);

    merge(&[first, third]).fails(2, "shard 2/3 is missing");
    merge(&[first, second, third, second]).fails(2, "given twice");

    let cut_off = &third[..third.len() - 30];
    let damaged = third.replacen("\"unit\":2,", "\"unit\":5,", 1);
    let later_format = third.replacen("\"fftower_shard\":1", "\"fftower_shard\":2", 1);
    let of_four = shard(line, "3/4");
    let of_other_run = shard(&format!("{line} {other_flags}"), "3/3");
    for (faulty, message) in [
        (cut_off, "cut off"),
        (&damaged, "damaged"),
        (&later_format, "has shard format 2"),
        (&of_four, "another run"),
        (&of_other_run, "another run"),
    ] {
        merge(&[first, second, faulty]).fails(2, message);
    }
}

#[test]
fn shards_of_a_simulation_merge_and_faulty_ones_are_refused() {
    check_merging(SIMULATE, "--set m=14");
}

#[test]
fn shards_that_asked_for_json_merge_to_json() {
    check_merging(&format!("{SIMULATE} --json"), "--set m=14");
}

#[test]
fn shards_of_a_search_merge_and_faulty_ones_are_refused() {
    check_merging(SEARCH, "--top 3");
}

#[test]
fn an_interrupted_run_resumes_from_its_checkpoint() {
    let scratch = Scratch::new();
    let output = scratch.path("out.txt");
    let plot = scratch.path("plot.svg");

    // A checkpoint is a shard without its end; this one is cut in the middle of a line.
    let whole = shard(SIMULATE, "1/1");
    let checkpoint = scratch.file("out.txt.partial", &whole[..whole.len() / 2]);

    let other_run = run(SIMULATE, &["--seed", "2", "-o", &output], "");
    other_run.fails(2, "checkpoint of another run");

    let resumed = run(SIMULATE, &["-o", &output, "--plot", &plot], "");
    assert!(resumed.err.starts_with("resuming: "), "{resumed:?}");
    resumed.ok();

    assert_eq!(read(&output), run(SIMULATE, &[], "").ok());
    assert!(!Path::new(&checkpoint).exists());
    assert!(read(&plot).contains("expected radius: 27"));
}

#[test]
fn a_raised_limit_reaches_the_curves_that_a_checkpoint_has_skipped() {
    let scratch = Scratch::new();
    let output = scratch.path("out.txt");
    let line = "search - --vary n=[5,7] -o";

    let limited = run(line, &[&output, "--limit", "step=5"], KUMMER);
    limited.fails(2, "skipped 1: past the limit `step`");
    assert_eq!(read(&output), "n = 5\n");

    let raised = run(line, &[&output], KUMMER);
    assert_eq!(
        raised.err,
        "resuming: 1 of 2 units are done\ntried 2, matched 2\n"
    );
    assert_eq!(read(&output), "n = 5\nn = 7\n");
}

#[test]
fn a_search_that_fails_at_once_leaves_no_checkpoint_in_the_way() {
    let scratch = Scratch::new();
    let output = scratch.path("out.txt");
    let line = "search - --vary n=[5,7] -o";

    run(line, &[&output, "--where", "genuss(F) > 0"], KUMMER).fails(2, "genuss");
    run(line, &[&output, "--where", "genus(F) > 0"], KUMMER).ok();
}

/// Files written in format 1 must open in every later version.
#[test]
fn stored_shards_still_merge() {
    let merged = |kind: &str| {
        let stem = format!("tests/data/format-1/{kind}");
        run(&format!("merge {stem}-1.jsonl {stem}-2.jsonl"), &[], "").ok()
    };
    insta::assert_snapshot!(merged("simulate") + &merged("search"));
}

/// So a stored shard can still be completed by new ones.
#[test]
fn stored_shards_are_written_again_byte_for_byte() {
    let simulate = "simulate examples/hermitian.tower --errors 24..25 --trials 100 --shard 1/2";
    let stored = read("tests/data/format-1/simulate-1.jsonl");
    assert_eq!(run(simulate, &[], "").ok(), stored);

    let search = "search examples/search-elliptic.tower --vary b=K --vary c=K \
                  --maximize count_places(F) --top 3 --shard 2/2 --where";
    let stored = read("tests/data/format-1/search-2.jsonl");
    assert_eq!(run(search, &["genus(F) == 1"], "").ok(), stored);
}
