use crate::{Scratch, fftower, read, reference_curves, tower};
use fftower::checker::{Certificate, Error, Step};
use fftower::lang::Expression;
use serde_json::json;

fn prove(text: &str, query: &str) -> Certificate {
    let certificate = tower(text)
        .prove(&Expression::parse("query", query).unwrap())
        .unwrap_or_else(|error| panic!("{error}"));
    Certificate::from_json(&certificate.to_json()).unwrap()
}

#[test]
fn every_claim_about_a_small_reference_curve_is_proved() {
    for curve in reference_curves()
        .iter()
        .filter(|curve| curve["large"] != true)
    {
        let (text, answers) = (
            curve["tower"].as_str().unwrap(),
            curve["answers"].as_object().unwrap(),
        );
        let is_provable = |query: &str| {
            ["splitting(", "genus(", "count_places(", "dim(", "gaps("]
                .iter()
                .any(|head| query.starts_with(head))
        };
        for (query, answer) in answers.iter().filter(|(query, _)| is_provable(query)) {
            let certificate = prove(text, query);
            assert_eq!(
                (&certificate.claim.query, &certificate.claim.value),
                (query, answer),
                "{}",
                curve["name"]
            );
            assert!(certificate.verify().is_ok());
        }
        for query in ["integral_basis(F)", "basis(2*poles(F, x))"] {
            assert_eq!(
                prove(text, query).claim.value,
                tower(text).eval(query).unwrap().to_json().unwrap(),
                "{}",
                curve["name"]
            );
        }
    }
}

#[test]
fn large_curves_and_codes_are_proved() {
    let text = |name: &str| {
        reference_curves()
            .iter()
            .find(|curve| curve["name"] == name)
            .unwrap()["tower"]
            .as_str()
            .unwrap()
            .to_owned()
    };
    let klein = read("examples/klein.tower")
        + "code D = differential(3*places(F, 2)[0] + P)\ncode E = evaluation(25*P)\ncode S = evaluation(P, places = [places(F)[3], places(F)[23]])";
    // No splitting shows that this one is a field, so its witness needs a basis of L(0).
    let biquadratic =
        "field K = GF(7)\ncurve F = K(x, y) where y^4 + (3*x + 5)*y^2 + 1 = 0".to_owned();
    let cases = [
        (text("gs-4-6"), &["genus(F)", "splitting(F, x)", "splitting(F, 1/x)"][..]),
        (text("suzuki-32"), &["gaps(infinity(F))"]),
        (
            read("examples/garcia-stichtenoth.tower"),
            &["dimension(C)", "designed_distance(C)", "dim(G)", "genus(F[n])", "basis(canonical(F[2]))"],
        ),
        (
            klein,
            &[
                "dimension(D)",
                "designed_distance(D)",
                "dimension(E)",
                "dimension(S)",
                "gaps(P)",
                "gaps(places(F)[22])",
                "splitting(F, x^2 + x + 1)",
            ],
        ),
        (biquadratic, &["genus(F)", "splitting(F, x)"]),
        // The checker's product formula confirms the primes that the resultants find.
 ("field K = GF(7)\ncurve F[0] = K(x[0])\nfor i in 1..3 { curve F[i] = F[i-1](x[i]) where x[i]^2 = x[i-1]^3 + x[i-1] + 3 }".to_owned(), &["genus(F[3])"]),
 // Its series at infinity are finite.
        ("field K = GF(4)\ncurve F = K(x, y) where y^2 + y = x^4 + 1".to_owned(), &["genus(F)", "integral_basis(F)"]),
        ("field K = GF(5)\ncurve F = K(x)".to_owned(), &["genus(F)", "count_places(F, 2)", "basis(2*infinity(F))"]),
    ];
    for (text, queries) in cases {
        for query in queries {
            let certificate = prove(&text, query);
            assert!(
                certificate.verify().is_ok()
                    && certificate.claim.value
                        == tower(&text).eval(query).unwrap().to_json().unwrap(),
                "{query}"
            );
        }
    }
}

#[test]
fn forgeries_are_rejected_at_the_step_that_fails() {
    const ELLIPTIC: &str = "field K = GF(13)\ncurve F = K(x, y) where y^2 = x^3 + x";
    const CUSP: &str = "field K = GF(5)\ncurve F = K(x, y) where y^2 = x^5";
    const WILD: &str = "field K = GF(8)\ncurve F = K(x, y) where y^8 + y = x^2*(x^8 + x)";
    fn series(start: i64, terms: &[u64]) -> fftower::checker::Series {
        fftower::checker::Series {
            start,
            terms: terms.to_vec(),
        }
    }
    type Forgery = (&'static str, &'static str, fn(&mut Certificate), Step);
    let forgeries: [Forgery; 21] = [
        (
            ELLIPTIC,
            "genus(F)",
            |c| c.claim.value = json!(2),
            Step::Value,
        ),
        (
            ELLIPTIC,
            "splitting(F, x)",
            |c| c.claim.value[0]["d"] = json!(2),
            Step::Value,
        ),
        (
            ELLIPTIC,
            "dim(2*poles(F, x))",
            |c| c.claim.query = "dim(3*poles(F, x))".into(),
            Step::Value,
        ),
        (
            ELLIPTIC,
            "dim(zeros(F, x))",
            |c| c.claim.query = "dim(zeros(F, x*(x - 2)))".into(),
            Step::Completeness,
        ),
        (
            ELLIPTIC,
            "genus(F)",
            |c| c.tower.equations[0] += " + 1",
            Step::Lifting,
        ),
        (
            ELLIPTIC,
            "genus(F)",
            |c| c.tower.modulus = vec![0, 0],
            Step::Fields,
        ),
        // A dropped place, a doubled one, a dropped prime and a dropped ramified prime.
        (
            ELLIPTIC,
            "splitting(F, x - 2)",
            |c| drop(c.witness.fibres[0].places.pop()),
            Step::Completeness,
        ),
        (
            ELLIPTIC,
            "splitting(F, x - 2)",
            |c| c.witness.fibres[0].places[1] = c.witness.fibres[0].places[0].clone(),
            Step::Distinctness,
        ),
        (
            ELLIPTIC,
            "count_places(F, 1)",
            |c| drop(c.witness.fibres.remove(1)),
            Step::Completeness,
        ),
        (
            ELLIPTIC,
            "genus(F)",
            |c| drop(c.witness.fibres.remove(0)),
            Step::Ramification,
        ),
        (
            WILD,
            "genus(F)",
            |c| c.witness.fibres[0].places[0].series[1].terms.truncate(1),
            Step::Primitivity,
        ),
        // x = 2 + t², y = 6 + t² + …: an unramified place passed off as ramified.
        (
            ELLIPTIC,
            "splitting(F, x - 2)",
            |c| {
                let mut place = c.witness.fibres[0].places[0].clone();
                place.series = place
                    .series
                    .iter()
                    .map(|s| {
                        series(
                            0,
                            &itertools::intersperse(s.terms.iter().copied(), 0).collect::<Vec<_>>(),
                        )
                    })
                    .collect();
                (place.e, c.claim.value) = (2, json!([{"e": 2, "f": 1, "d": 1}]));
                c.witness.fibres[0].places = vec![place];
            },
            Step::Primitivity,
        ),
        // A rational place passed off as one of degree 2, over a larger field than it needs.
        (
            ELLIPTIC,
            "splitting(F, x - 2)",
            |c| {
                let mut place = c.witness.fibres[0].places[0].clone();
                place.series = place
                    .series
                    .iter()
                    .map(|s| series(0, &s.terms.iter().flat_map(|&c| [c, 0]).collect::<Vec<_>>()))
                    .collect();
                (place.f, place.residue) = (2, vec![vec![2, 0, 1]]);
                c.witness.fibres[0].places = vec![place];
            },
            Step::Primitivity,
        ),
        // y² = x² has two true places over x = 2.
        (
            ELLIPTIC,
            "splitting(F, x - 2)",
            |c| {
                (c.tower.equations[0], c.witness.fibres) =
                    ("y^2 - x^2".into(), c.witness.fibres[..1].to_vec());
                c.witness.fibres[0].places[0].series[1] = series(0, &[2, 1]);
                c.witness.fibres[0].places[1].series[1] = series(0, &[11, 12]);
            },
            Step::Irreducibility,
        ),
        (
            ELLIPTIC,
            "basis(3*infinity(F))",
            |c| c.claim.value = json!(["1", "x"]),
            Step::Spanning,
        ),
        (
            ELLIPTIC,
            "basis(3*infinity(F))",
            |c| c.claim.value = json!(["1", "x", "x + 1"]),
            Step::Spanning,
        ),
        (
            ELLIPTIC,
            "basis(3*infinity(F))",
            |c| c.claim.value = json!(["1", "x", "y/(x - 2)"]),
            Step::Membership,
        ),
        (
            CUSP,
            "integral_basis(F)",
            |c| c.claim.value = json!(["1", "y/x"]),
            Step::Spanning,
        ),
        (
            CUSP,
            "integral_basis(F)",
            |c| c.claim.value = json!(["1", "y/x^3"]),
            Step::Membership,
        ),
        (
            WILD,
            "dim(13*infinity(F))",
            |c| c.witness.bases.get_mut("G").unwrap()[1].slack -= 1,
            Step::Spanning,
        ),
        (
            WILD,
            "gaps(infinity(F))",
            |c| drop(c.witness.generators.pop()),
            Step::Spanning,
        ),
    ];
    for (index, (text, query, forge, expected)) in forgeries.into_iter().enumerate() {
        let mut certificate = prove(text, query);
        forge(&mut certificate);
        let verdict = certificate.verify().map(drop);
        assert!(
            matches!(verdict, Err(Error::Rejected { step, .. }) if step == expected),
            "forgery {index}: {verdict:?}"
        );
    }
}

#[test]
fn verify_answers_with_its_status_and_refuses_damaged_files() {
    let (scratch, verify) = (Scratch::new(), |text: &str| fftower(&["verify", "-"], text));
    let path = scratch.path("genus.json");
    fftower(
        &["prove", "examples/hermitian.tower", "genus(F)", "-o", &path],
        "",
    )
    .ok();
    let text = std::fs::read_to_string(&path).unwrap();
    insta::assert_snapshot!(
        "verify",
        verify(&text).ok() + &fftower(&["verify", &path, "--latex"], "").ok()
    );
    verify(&text.replace(r#""value":6"#, r#""value":5"#)).fails(1, "rejected at step `value`");
    verify(&text.replace(r#""format": 1"#, r#""format": 2"#)).fails(2, "has format 2");
    verify(&text.replace("y^4", "y^4000000000000")).fails(2, "too large");
    verify(&text.replace("genus(F)", &"(".repeat(100_000))).fails(2, "nested too deeply");
    verify(&text[..text.len() / 2]).fails(2, "not a readable certificate");
    verify(&"[".repeat(100_000)).fails(2, "not a readable certificate");
    verify(&" ".repeat(Certificate::MAX_BYTES + 1)).fails(2, "larger than the limit");
    fftower(
        &[
            "prove",
            "examples/hermitian.tower",
            "class_number(F)",
            "-o",
            &path,
        ],
        "",
    )
    .fails(2, "can prove one call of");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), text);
}

/// Files written in format 1 must open in every later version.
#[test]
fn stored_certificates_still_verify() {
    for name in ["dimension", "gaps"] {
        assert!(
            Certificate::from_json(&read(&format!("tests/data/format-1/{name}.json")))
                .unwrap()
                .verify()
                .is_ok()
        );
    }
}
