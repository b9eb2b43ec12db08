//! Honest certificates are accepted, and forged ones are rejected at the step that fails.

use crate::{Scratch, fftower, read, reference_curves, tower};
use fftower::checker::{Certificate, Error, Place, Series, Step};
use fftower::lang::Expression;
use serde_json::{Value, json};

const ELLIPTIC: &str = "field K = GF(13)\ncurve F = K(x, y) where y^2 = x^3 + x";
const CUSP: &str = "field K = GF(5)\ncurve F = K(x, y) where y^2 = x^5";
const WILD: &str = "field K = GF(8)\ncurve F = K(x, y) where y^8 + y = x^2*(x^8 + x)";

/// The certificate for a query about a tower file, after a trip through its JSON.
pub(crate) fn prove(file: &str, query: &str) -> Certificate {
    let query = Expression::parse("query", query).unwrap();
    let certificate = tower(file)
        .prove(&query)
        .unwrap_or_else(|error| panic!("{error}"));
    Certificate::from_json(&certificate.to_json()).unwrap()
}

/// The checker accepts the certificate, and it claims what the engine computes.
#[track_caller]
fn check_proved(file: &str, queries: &[&str]) {
    for query in queries {
        let certificate = prove(file, query);
        let computed = tower(file).eval(query).unwrap().to_json().unwrap();
        assert_eq!(certificate.claim.value, computed, "{query}");

        let report: Value = serde_json::from_str(&certificate.verify().unwrap().to_json()).unwrap();
        assert_eq!(report["value"], computed, "{query}");
    }
}

fn reference_tower(name: &str) -> String {
    let curves = reference_curves();
    let curve = curves.iter().find(|curve| curve["name"] == name).unwrap();
    curve["tower"].as_str().unwrap().to_owned()
}

#[test]
fn every_claim_about_a_small_reference_curve_is_proved() {
    let provable = ["splitting(", "genus(", "count_places(", "dim(", "gaps("];

    for curve in reference_curves()
        .iter()
        .filter(|curve| curve["large"] != true)
    {
        let file = curve["tower"].as_str().unwrap();

        for (query, answer) in curve["answers"].as_object().unwrap() {
            if provable.iter().any(|head| query.starts_with(head)) {
                let certificate = prove(file, query);
                assert_eq!(&certificate.claim.query, query, "{}", curve["name"]);
                assert_eq!(&certificate.claim.value, answer, "{}", curve["name"]);
                assert!(certificate.verify().is_ok());
            }
        }
        check_proved(file, &["integral_basis(F)", "basis(2*poles(F, x))"]);
    }
}

#[test]
fn large_curves_are_proved() {
    check_proved(
        &reference_tower("gs-4-6"),
        &["genus(F)", "splitting(F, x)", "splitting(F, 1/x)"],
    );
    check_proved(&reference_tower("suzuki-32"), &["gaps(infinity(F))"]);
}

#[test]
fn codes_and_named_objects_are_proved() {
    check_proved(
        &read("examples/garcia-stichtenoth.tower"),
        &[
            "dimension(C)",
            "designed_distance(C)",
            "dim(G)",
            "genus(F[n])",
            "basis(canonical(F[2]))",
        ],
    );

    let codes = "code D = differential(3*places(F, 2)[0] + P)
                 code E = evaluation(25*P)
                 code S = evaluation(P, places = [places(F)[3], places(F)[23]])
                 code R = evaluation(P, places = [places(F)[23], places(F)[3]], order = given)";
    check_proved(
        &(read("examples/klein.tower") + codes),
        &[
            "dimension(D)",
            "designed_distance(D)",
            "dimension(E)",
            "dimension(S)",
            "dimension(R)",
            "gaps(P)",
            "gaps(places(F)[22])",
            "splitting(F, x^2 + x + 1)",
        ],
    );
}

#[test]
fn awkward_curves_are_proved() {
    // No splitting shows that this one is a field, so its witness needs a basis of L(0).
    check_proved(
        "field K = GF(7)\ncurve F = K(x, y) where y^4 + (3*x + 5)*y^2 + 1 = 0",
        &["genus(F)", "splitting(F, x)"],
    );

    // The checker's product formula confirms the primes that the resultants find.
    check_proved(
        "field K = GF(7)
         curve F[0] = K(x[0])
         for i in 1..3 { curve F[i] = F[i-1](x[i]) where x[i]^2 = x[i-1]^3 + x[i-1] + 3 }",
        &["genus(F[3])"],
    );

    // Its series at infinity are finite.
    check_proved(
        "field K = GF(4)\ncurve F = K(x, y) where y^2 + y = x^4 + 1",
        &["genus(F)", "integral_basis(F)"],
    );

    check_proved(
        "field K = GF(5)\ncurve F = K(x)",
        &["genus(F)", "count_places(F, 2)", "basis(2*infinity(F))"],
    );
}

#[track_caller]
fn check_forgery(file: &str, query: &str, expected: Step, forge: fn(&mut Certificate)) {
    let mut certificate = prove(file, query);
    forge(&mut certificate);

    let verdict = certificate.verify().map(drop);
    assert!(
        matches!(verdict, Err(Error::Rejected { step, .. }) if step == expected),
        "{verdict:?}"
    );
}

fn power_series(terms: Vec<u64>) -> Series {
    Series { start: 0, terms }
}

/// The first place of the witness, with a 0 after each symbol of its series, as the only place.
fn interleave_zeros(certificate: &mut Certificate) -> &mut Place {
    let places = &mut certificate.witness.fibres[0].places;
    places.truncate(1);

    for series in &mut places[0].series {
        *series = power_series(series.terms.iter().flat_map(|&c| [c, 0]).collect());
    }
    &mut places[0]
}

#[test]
fn a_changed_claim_or_tower_is_rejected() {
    check_forgery(ELLIPTIC, "genus(F)", Step::Value, |c| {
        c.claim.value = json!(2)
    });
    check_forgery(ELLIPTIC, "splitting(F, x)", Step::Value, |c| {
        c.claim.value[0]["d"] = json!(2)
    });
    check_forgery(ELLIPTIC, "dim(2*poles(F, x))", Step::Value, |c| {
        c.claim.query = "dim(3*poles(F, x))".into();
    });
    check_forgery(ELLIPTIC, "dim(zeros(F, x))", Step::Completeness, |c| {
        c.claim.query = "dim(zeros(F, x*(x - 2)))".into();
    });
    check_forgery(ELLIPTIC, "genus(F)", Step::Lifting, |c| {
        c.tower.equations[0] += " + 1"
    });
    check_forgery(ELLIPTIC, "genus(F)", Step::Fields, |c| {
        c.tower.modulus = vec![0, 0]
    });

    // y² = x² has two true places over x = 2.
    check_forgery(ELLIPTIC, "splitting(F, x - 2)", Step::Irreducibility, |c| {
        c.tower.equations[0] = "y^2 - x^2".into();
        c.witness.fibres.truncate(1);
        c.witness.fibres[0].places[0].series[1] = power_series(vec![2, 1]);
        c.witness.fibres[0].places[1].series[1] = power_series(vec![11, 12]);
    });
}

#[test]
fn a_missing_or_doubled_part_of_the_witness_is_rejected() {
    check_forgery(ELLIPTIC, "splitting(F, x - 2)", Step::Completeness, |c| {
        c.witness.fibres[0].places.pop();
    });
    check_forgery(ELLIPTIC, "splitting(F, x - 2)", Step::Distinctness, |c| {
        c.witness.fibres[0].places[1] = c.witness.fibres[0].places[0].clone();
    });
    check_forgery(ELLIPTIC, "count_places(F, 1)", Step::Completeness, |c| {
        c.witness.fibres.remove(1);
    });
    check_forgery(ELLIPTIC, "genus(F)", Step::Ramification, |c| {
        c.witness.fibres.remove(0);
    });
    check_forgery(WILD, "genus(F)", Step::Primitivity, |c| {
        c.witness.fibres[0].places[0].series[1].terms.truncate(1);
    });
    check_forgery(WILD, "gaps(infinity(F))", Step::Spanning, |c| {
        c.witness.generators.pop();
    });
}

#[test]
fn a_place_cannot_pass_for_a_larger_one() {
    // x = 2 + t², y = 6 + t² + …: an unramified place passed off as ramified.
    check_forgery(ELLIPTIC, "splitting(F, x - 2)", Step::Primitivity, |c| {
        interleave_zeros(c).e = 2;
        c.claim.value = json!([{"e": 2, "f": 1, "d": 1}]);
    });

    // A rational place passed off as one of degree 2, over a larger field than it needs.
    check_forgery(ELLIPTIC, "splitting(F, x - 2)", Step::Primitivity, |c| {
        let place = interleave_zeros(c);
        place.f = 2;
        place.residue = vec![vec![2, 0, 1]];
    });
}

#[test]
fn a_wrong_basis_is_rejected() {
    let query = "basis(3*infinity(F))";
    check_forgery(ELLIPTIC, query, Step::Spanning, |c| {
        c.claim.value = json!(["1", "x"])
    });
    check_forgery(ELLIPTIC, query, Step::Spanning, |c| {
        c.claim.value = json!(["1", "x", "x + 1"])
    });
    check_forgery(ELLIPTIC, query, Step::Membership, |c| {
        c.claim.value = json!(["1", "x", "y/(x - 2)"]);
    });

    let query = "integral_basis(F)";
    check_forgery(CUSP, query, Step::Spanning, |c| {
        c.claim.value = json!(["1", "y/x"])
    });
    check_forgery(CUSP, query, Step::Membership, |c| {
        c.claim.value = json!(["1", "y/x^3"])
    });

    check_forgery(WILD, "dim(13*infinity(F))", Step::Spanning, |c| {
        c.witness.bases.get_mut("G").unwrap()[1].slack -= 1;
    });
}

#[test]
fn verify_answers_with_its_status_and_refuses_damaged_files() {
    let scratch = Scratch::new();
    let path = scratch.path("genus.json");
    fftower(
        &["prove", "examples/hermitian.tower", "genus(F)", "-o", &path],
        "",
    )
    .ok();
    let text = std::fs::read_to_string(&path).unwrap();

    let forms = [
        &["verify", &path][..],
        &["verify", &path, "--json"],
        &["verify", &path, "--latex"],
    ];
    insta::assert_snapshot!(
        "verify",
        forms.map(|arguments| fftower(arguments, "").ok()).concat()
    );

    let verify = |text: &str| fftower(&["verify", "-"], text);
    verify(&text.replace(r#""value":6"#, r#""value":5"#)).fails(1, "rejected at step `value`");
    verify(&text.replace(r#""format": 1"#, r#""format": 3"#)).fails(2, "has format 3");
    verify(&text.replace("y^4", "y^4000000000000")).fails(2, "too large");
    verify(&text.replace("genus(F)", &"(".repeat(100_000))).fails(2, "nested too deeply");
    verify(&text[..text.len() / 2]).fails(2, "not a readable certificate");
    verify(&"[".repeat(100_000)).fails(2, "not a readable certificate");
    verify(&" ".repeat(Certificate::MAX_BYTES + 1)).fails(2, "larger than the limit");

    let unprovable = [
        "prove",
        "examples/hermitian.tower",
        "class_number(F)",
        "-o",
        &path,
    ];
    fftower(&unprovable, "").fails(2, "can prove one call of");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), text);
}

/// Files written in format 1 must verify in every later version, within the default limits. The
/// Ree curve has long series, and the plane curve of degree 15 has large residue fields.
#[test]
fn stored_certificates_still_verify() {
    for name in [
        "dimension",
        "gaps",
        "named-place",
        "ree-genus",
        "plane-genus",
    ] {
        let text = read(&format!("tests/data/format-1/{name}.json"));
        let certificate = Certificate::from_json(&text).unwrap();

        assert_eq!(certificate.verify().err(), None, "{name}");
        assert_eq!(certificate.to_json(), text, "{name}");
    }
}
