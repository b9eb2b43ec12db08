//! Searches, simulations and reports through the library, with no command in between.

use crate::{fftower, read, tower};
use fftower::batch::{
    Error, Input, Part, Ranking, Report, Search, SearchOptions, Shard, Simulation,
    SimulationOptions, SkipReason, merge,
};
use fftower::towers::{Budget, Limit};

const ELLIPTIC: &str = "examples/elliptic.tower";

fn numbers() -> Input {
    Input::from_text("param n = 0").unwrap()
}

#[test]
fn shards_from_a_text_merge_with_those_of_the_command() {
    let input = Input::from_text(&read(ELLIPTIC)).unwrap();
    let options = SimulationOptions::default().with_trials(20).with_seed(3);
    let simulation = Simulation::new(&input, &options).unwrap();

    let first = simulation.task(Part::new(1, 2).unwrap());
    let first = first.run(|_, _| {}).unwrap();
    let flags = ["--trials", "20", "--seed", "3", "--shard", "2/2"];
    let second = fftower(&[&["simulate", ELLIPTIC], &flags[..]].concat(), "").ok();
    let second = Shard::parse("second", second).unwrap();

    let whole = simulation.run(|_, _| {}).unwrap();
    assert_eq!(merge([first, second]).unwrap(), Report::Simulation(whole));
}

#[test]
fn progress_counts_every_unit_once() {
    let options = SearchOptions::default().varying("n", "1..5");
    let search = Search::new(&numbers(), &options).unwrap();

    let mut calls = Vec::new();
    search.run(|done, whole| calls.push((done, whole))).unwrap();
    assert_eq!(calls, [0, 1, 2, 3, 4, 5].map(|done| (done, 5)));
}

#[test]
fn an_interrupt_stops_a_search() {
    let budget = Budget::default();
    let input = numbers().with_budget(budget.clone());
    let search = Search::new(&input, &SearchOptions::default().varying("n", "1..10^9")).unwrap();

    let error = search.run(|_, _| budget.interrupt(true)).unwrap_err();
    assert_eq!(error.to_string(), "interrupted");
}

#[test]
fn the_error_is_that_of_the_first_choice_that_fails() {
    let options = SearchOptions::default()
        .varying("n", "0..400")
        .with_ranking(Ranking::Maximize("[1, 2, 3][n]".into()));

    let search = Search::new(&numbers(), &options).unwrap();
    let error = search.run(|_, _| {}).unwrap_err();
    assert!(error.to_string().contains("no entry 3"), "{error}");
}

#[test]
fn a_limit_is_a_typed_reason() {
    let text = "field K = GF(3)\nparam n = 2\ncurve F = K(x, y) where y^n = x";
    let budget = Budget::default().with_limit(Limit::StepDegree, 4);
    let input = Input::from_text(text).unwrap().with_budget(budget);

    let search = Search::new(&input, &SearchOptions::default().varying("n", "4..5")).unwrap();
    let report = search.run(|_, _| {}).unwrap();
    assert_eq!(
        report.skipped[0].reason,
        SkipReason::PastLimit(Limit::StepDegree)
    );
    assert!(!report.is_complete());
}

#[test]
fn an_empty_range_gives_an_empty_report() {
    let search = Search::new(&numbers(), &SearchOptions::default().varying("n", "[]")).unwrap();
    let report = search.run(|_, _| {}).unwrap();
    assert_eq!(report.summary(), "tried 0, matched 0");
}

#[test]
fn options_that_the_command_cannot_spell_are_typed_errors() {
    let input = Input::from_file(ELLIPTIC).unwrap();
    let refusal = |options: SimulationOptions| Simulation::new(&input, &options).unwrap_err();
    let default = SimulationOptions::default;
    let falling = std::ops::RangeInclusive::new(3, 2);

    assert!(matches!(
        refusal(default().with_trials(0)),
        Error::Trials(0)
    ));
    assert!(matches!(
        refusal(default().with_errors(falling)),
        Error::NothingToSimulate
    ));
    assert!(matches!(
        refusal(default().with_errors(0..=usize::MAX)),
        Error::TooManyErrors { length: 8, .. }
    ));
    assert!(matches!(merge([]), Err(Error::NothingToMerge)));
    assert!(matches!(
        Shard::from_file("missing"),
        Err(Error::Read { .. })
    ));
}

#[test]
fn the_report_in_json_keeps_its_keys_in_order() {
    let tower = tower(
        "field K = GF(3)
         curve F = K(x, y) where y^2 = x
         code C = evaluation(-infinity(F))",
    );
    let code = tower.code(None).unwrap();
    let report = fftower::report::Report::new(code.curve(), Some(&code));

    let mut json = Vec::new();
    report.write_json(&mut json).unwrap();
    assert_eq!(
        String::from_utf8(json).unwrap(),
        REPORT.replace('\n', "") + "\n"
    );
}

const REPORT: &str = r#"
{"field":{"order":3,"modulus":"a + 1","conway":true},
"curve":{"variables":["x","y"],"degree":2,"steps":[{"equation":"y^2 + 2*x","galois":"Kummer, group C2"}]},
"genus":0,
"ramification":[{"prime":"x","places":[{"e":2,"f":1,"d":1}]},
{"prime":"1/x","places":[{"e":2,"f":1,"d":1}]}],
"places":{"rational":4,"serre_bound":4},
"zeta":{"method":"counting","field":3,"plan":"it is 1, since the genus is 0"},
"code":{"construction":"evaluation","length":3,"dimension":0,"designed_distance":4,"basis":"standard"},
"bounds":{"rate":0.0,"relative_distance":1.0,"singleton":0.0,
"gilbert_varshamov":0.0,"tsfasman_vladut_zink":null,"beats_gv":false}}
"#;

#[test]
fn a_part_past_a_limit_leaves_the_rest_of_the_report() {
    let file = "field K = GF(101)\ncurve F = K(x, y) where y^2 = x^3 + x";
    let limits = ["--limit", "points=10", "--limit", "operations=10"];
    let outcome = fftower(&[&["info", "-", "--json"], &limits[..]].concat(), file);

    outcome.fails(2, "a part of the report could not be computed");
    assert!(outcome.out.contains(r#""genus":1,"#), "{outcome:?}");
    assert!(
        outcome.out.contains(r#""places":{"not_computed":"#),
        "{outcome:?}"
    );
}

/// Cargo would turn on any feature of ours for a user's own `serde_json` too.
#[test]
fn serde_json_keeps_its_default_behaviour() {
    let value: serde_json::Value = serde_json::from_str(r#"{"b": 1.50, "a": 0}"#).unwrap();
    assert_eq!(value.to_string(), r#"{"a":0,"b":1.5}"#);
}
