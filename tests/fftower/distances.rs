//! Minimum distances and weight distributions, against plain enumeration and theorems.

use crate::derived::{all_words, code_of, random_code};
use crate::{Scratch, command, fftower, finish, read, tower};
use fftower::algebra::{Natural, Rng};
use fftower::batch::{DistanceSearch, Input, Part, Question};
use fftower::codes::{Code, DistanceBounds, EncoderKind};
use itertools::{Itertools, iproduct};

fn weight(word: impl IntoIterator<Item = u64>) -> usize {
    word.into_iter().filter(|&symbol| symbol != 0).count()
}

fn weights_by_enumeration(code: &Code) -> Vec<Natural> {
    let counts = all_words(code).into_iter().map(weight).counts();
    let count = |w| Natural::from(counts.get(&w).copied().unwrap_or(0));
    (0..=code.length()).map(count).collect()
}

#[track_caller]
fn assert_distance(code: &Code, distance: usize) {
    assert_eq!(code.minimum_distance(), Ok(distance), "{code}");

    let word = code.minimum_word().unwrap();
    assert_eq!(weight(word.iter()), distance, "{code}");
    assert!(
        code.encoder(EncoderKind::Auto)
            .unwrap()
            .unencode(&word)
            .is_ok()
    );

    for effort in [0, 300_000] {
        let DistanceBounds { lower, upper } = code.distance_bounds(effort).unwrap();
        assert!(lower <= distance && distance <= upper, "{code}");
    }
}

fn least_weight(weights: &[Natural]) -> usize {
    (1..weights.len()).find(|&w| weights[w] != 0u32).unwrap()
}

/// A file with a random code.
fn random_file(order: u64, length: usize, rows: usize) -> String {
    let code = random_code(order, length, rows, &mut Rng::new(7));
    let rows = code.generator_matrix().unwrap();
    format!("field K = GF({order})\ncode C = linear_code(K, {rows:?})")
}

#[test]
fn tiny_codes_agree_with_plain_enumeration() {
    let mut rng = Rng::new(1);
    let shapes = [
        (2, 9),
        (3, 6),
        (4, 4),
        (5, 4),
        (8, 3),
        (9, 3),
        (27, 2),
        (257, 1),
    ];
    for ((order, most_rows), length) in iproduct!(shapes, [1, 4, 7, 12, 70]) {
        let code = random_code(
            order,
            length,
            most_rows - rng.below(2) as usize % most_rows,
            &mut rng,
        );
        let weights = weights_by_enumeration(&code);

        // Above rate one half, this goes through MacWilliams's identities.
        assert_eq!(code.weight_distribution().unwrap(), weights, "{code}");
        if code.dimension() > 0 {
            assert_distance(&code, least_weight(&weights));
        }
    }
}

#[test]
fn the_search_agrees_with_the_count_of_weights() {
    let mut rng = Rng::new(2);
    let shapes = [
        (2, 44, 20),
        (2, 50, 31),
        (2, 90, 19),
        (3, 30, 13),
        (4, 25, 10),
        (7, 17, 9),
    ];
    for (order, length, rows) in shapes {
        let code = random_code(order, length, rows, &mut rng);
        assert_distance(&code, least_weight(&code.weight_distribution().unwrap()));
    }
}

#[test]
fn codes_on_curves_have_their_known_answers() {
    for line in read("tests/data/codes.jsonl").lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        for (query, expected) in case["answers"].as_object().unwrap() {
            let arguments = ["eval", "-", "--json", query];
            let printed = fftower(&arguments, case["tower"].as_str().unwrap()).ok();
            let found: serde_json::Value = serde_json::from_str(&printed).unwrap();
            assert_eq!(found, *expected, "{query} in {}", case["name"]);
        }
    }
}

#[test]
fn the_geometry_settles_codes_that_no_search_could() {
    let mut hermitian = tower("field K = GF(25)\ncurve F = K(x, y) where y^5 + y = x^6");
    for m in [41, 62, 79] {
        let code = code_of(&mut hermitian, &format!("evaluation({m}*infinity(F))"));
        assert_eq!(code.minimum_distance(), Ok(125 - m));
    }

    let mut line = tower("field K = GF(8)\ncurve F = K(x)");
    let mds = code_of(&mut line, "evaluation(3*infinity(F))");
    assert_eq!(
        mds.weight_distribution().unwrap(),
        weights_by_enumeration(&mds)
    );
}

#[test]
fn a_quantum_distance_leaves_out_the_stabiliser() {
    // Shor's code has stabilisers of weight 2, and the distance 3.
    let mut tower = tower(
        "field K = GF(2)
         code Z = linear_code(K, [[1 if j in [i, i + 1] else 0 for j in 0..8] for i in [0, 1, 3, 4, 6, 7]])
         code X = linear_code(K, [[1 if j in i..i + 5 else 0 for j in 0..8] for i in [0, 3]])
         field L = GF(4)
         code P = linear_code(L, [[1, 2, 2, 1, 0], [0, 1, 2, 2, 1]])",
    );
    let mut text = |expression| tower.eval(expression).unwrap().to_text().unwrap();

    assert_eq!(text("minimum_distance(dual(X))"), "2");
    assert_eq!(text("quantum_parameters(Z, dual(X))"), "[9, 1, 3]");
    assert_eq!(text("quantum_parameters(P)"), "[5, 1, 3]");
    assert!(tower.eval("quantum_parameters(dual(X), Z)").is_err());
}

#[test]
fn work_past_the_limit_is_refused_with_its_bounds() {
    let file = random_file(2, 90, 36);
    let limited = |query| fftower(&["eval", "-", "--limit", "comparisons=1000", query], &file);

    limited("minimum_distance(C)").fails(2, "the minimum distance is between");
    limited("weight_distribution(C)").fails(2, "--limit comparisons=N");
    limited("minimum_distance(shorten(C, 0..60))").fails(2, "dimension 0");
}

#[test]
fn shards_threads_and_kernels_give_one_answer() {
    let scratch = Scratch::new();
    for (file, flags) in [
        (random_file(2, 96, 38), ""),
        (random_file(2, 60, 27), " --weights"),
    ] {
        let path = scratch.file("code.tower", file);
        let run = |more: &str| {
            let line = format!("distance {path} --json{flags}{more}");
            fftower(&line.split(' ').collect_vec(), "").ok()
        };
        let whole = run(" --threads 3");

        let parts = ["1/2", "2/2"].map(|part| run(&format!(" --shard {part}")));
        assert!(parts[1].contains(r#"{"unit":1,"#));
        let paths = [0, 1].map(|i| scratch.file(&format!("part-{i}"), &parts[i]));
        assert_eq!(fftower(&["merge", &paths[0], &paths[1]], "").ok(), whole);

        let line = format!("distance {path} --json{flags} --threads 1");
        let mut portable = command();
        portable
            .env("FFTOWER_KERNEL", "portable")
            .args(line.split(' '));
        assert_eq!(finish(&mut portable, "").ok(), whole);
    }
}

#[test]
fn a_search_resumes_from_its_checkpoint() {
    let input = Input::from_text(&random_file(2, 96, 38)).unwrap();
    let new_search = || DistanceSearch::new(&input, Question::Distance, 1).unwrap();

    let first = new_search();
    let before = first.bounds().unwrap();
    let task = first.task(Part::WHOLE);
    let mut checkpoint = Vec::new();
    task.write_checkpoint(&mut checkpoint).unwrap();
    let shard = task
        .run_with_checkpoint(&mut checkpoint, |_, _| {})
        .unwrap();

    let second = new_search();
    let mut task = second.task(Part::WHOLE);
    task.resume("checkpoint", &checkpoint[..checkpoint.len() - 5])
        .unwrap();
    assert_eq!(task.units_done() + 1, task.units());
    assert_eq!(task.run(|_, _| {}).unwrap().to_string(), shard.to_string());

    let after = second.bounds().unwrap();
    assert!(before.lower < before.upper && after.lower == after.upper);
}
