//! Small certificates that would take much work or memory get a refusal that names the limit.

use crate::certificates::prove;
use crate::{fftower, read};
use fftower::checker::{Certificate, Dossier, Error, Limits, Resource};
use serde_json::{Value, json};

/// A hundredth of the default limits keeps the tests quick.
fn small_limits() -> Limits {
    Limits::default()
        .with_work(Limits::WORK / 100)
        .with_memory(Limits::MEMORY / 100)
}

fn series(start: i64, terms: &[u64], zeros: usize) -> Value {
    json!({"start": start, "terms": ([terms, &vec![0; zeros]].concat())})
}

/// A certificate over GF(5) in the variables x, y, w, whose one fibre has these places.
fn certificate(equations: &[&str], prime: &str, places: Vec<Value>) -> Certificate {
    let variables = &["x", "y", "w"][..=equations.len()];
    let text = json!({
        "format": 1,
        "tower": {"order": 5, "generator": "a", "modulus": [3, 1], "curve": "F",
                  "variables": variables, "equations": equations},
        "claim": {"query": "genus(F)", "value": 0},
        "witness": {"fibres": [{"prime": prime, "places": places}]},
    });
    Certificate::from_json(&text.to_string()).unwrap()
}

fn place(series: Vec<Value>) -> Value {
    json!({"e": 1, "f": 1, "series": series})
}

fn claiming(mut certificate: Certificate, query: &str, value: Value) -> Certificate {
    certificate.claim.query = query.to_owned();
    certificate.claim.value = value;
    certificate
}

#[test]
fn every_kind_of_work_is_paid_for() {
    let padded_x = series(0, &[1, 1], 3000);
    let at_infinity = || vec![place(vec![series(-1, &[1, 1], 2000)])];
    let twin = place(vec![
        series(1, &[1], 0),
        series(900_000, &[1], 0),
        series(0, &[1], 0),
    ]);
    let big_residue_field = json!({
        "e": 1, "f": 1, "residue": [([vec![2, 1], vec![0; 1500], vec![1]].concat())],
        "series": [series(0, &[], 0)],
    });

    let high_powers: Vec<String> = (1..500).map(|n| format!("x^{}", 1999 * n)).collect();

    let cases = [
        (
            "products",
            certificate(&["(1 + x)^624*(1 + y)^624"], "x", vec![]),
        ),
        (
            "sums of fractions",
            certificate(&[&["1/(1 + x + y)"; 400].join(" + ")], "x", vec![]),
        ),
        ("a prime", certificate(&[], "x^2000 + x + 2", vec![])),
        (
            "a residue field",
            certificate(&[], "x", vec![big_residue_field]),
        ),
        (
            "powers of a series",
            certificate(
                &["y - (1 + x^7)^624"],
                "x - 1",
                vec![place(vec![padded_x.clone(), padded_x.clone()])],
            ),
        ),
        (
            "Taylor coefficients",
            certificate(
                &["(y + 1)^624 - x"],
                "x - 1",
                vec![place(vec![padded_x.clone(), padded_x])],
            ),
        ),
        (
            "blow-ups",
            certificate(&["y - x^900000", "w^2 - 1"], "x", vec![twin.clone(), twin]),
        ),
        (
            "many functions",
            claiming(
                certificate(&[], "1/x", at_infinity()),
                "basis(1000000*P[0])",
                json!(high_powers),
            ),
        ),
    ];

    for (kind, certificate) in cases {
        let verdict = certificate.verify_within(small_limits()).map(drop);
        assert!(
            matches!(verdict, Err(Error::Limit { .. })),
            "{kind}: {verdict:?}"
        );
    }
}

#[test]
fn the_rules_of_format_2_are_paid_for() {
    let at_infinity = vec![place(vec![series(-1, &[1], 0), series(0, &[1], 0)])];
    let honest = certificate(&["y - 1"], "1/x", at_infinity);

    let with_claims = |query: &str, value: Value, count: usize| {
        let mut dossier = Dossier::from(claiming(honest.clone(), query, value));
        dossier.format = 2;
        dossier.claims = vec![dossier.claims[0].clone(); count];
        dossier
    };

    let long_definition = ["P[0]"; 1000].join(" + ");
    let mut repeated = with_claims("dim(G)", json!(1001), 300);
    repeated.tower.definitions = [("G".to_owned(), long_definition)].into();

    let cases = [
        ("a count", with_claims("count_points(F, 12)", json!(0), 1)),
        ("a definition in many claims", repeated),
    ];
    for (kind, dossier) in cases {
        let verdict = dossier.verify_within(small_limits()).map(drop);
        assert!(
            matches!(verdict, Err(Error::Limit { .. })),
            "{kind}: {verdict:?}"
        );
    }
}

#[test]
fn the_limit_on_memory_stops_a_table_of_powers() {
    let padded_x = series(0, &[1, 1], 4000);
    let places = vec![place(vec![padded_x, series(0, &[1], 0)])];
    let certificate = certificate(&["y - (1 + x)^624*(1 + x^625)^24"], "x - 1", places);

    let verdict = certificate
        .verify_within(small_limits().with_work(u64::MAX))
        .map(drop);
    let resource = Resource::Memory;
    let allowed = Limits::MEMORY / 100;
    assert_eq!(verdict, Err(Error::Limit { resource, allowed }));
}

#[test]
fn a_flag_moves_each_limit() {
    let honest = prove(&read("examples/suzuki.tower"), "gaps(infinity(F))").to_json();
    let verify = |limit: &str| fftower(&["verify", "-", "--limit", limit], &honest);

    verify("work=1000").fails(2, "`--limit work=N` raises it");
    verify("memory=1000").fails(2, "`--limit memory=N` raises it");
    assert!(verify("work=10^12").ok().starts_with("Verified."));
}
