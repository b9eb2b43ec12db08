//! Certificates of format 2: several claims, the new ones, and small witnesses.

use crate::{Scratch, fftower, read, reference_curves, tower};
use fftower::algebra::{Field, FiniteField, Gf, Rng};
use fftower::checker::{Certificate, Dossier, Error};
use fftower::lang::{Expression, Interpreter};
use fftower::towers::{Claim, CodeProperty, Wording};
use itertools::{Itertools, iproduct};
use serde_json::{Value, json};

/// No splitting shows that this is a field, so its witness needs a basis of L(0).
pub(crate) const UNSPLIT: &str = "field K = GF(7)
    curve E = K(x, y) where y^2 = x^2 + 1
    curve F = E(z) where z^2 = x^2 + 2";

fn expressions(queries: &[&str]) -> Vec<Expression> {
    let parse = |query: &&str| Expression::parse("query", query).unwrap();
    queries.iter().map(parse).collect()
}

/// The certificate for some queries, after a trip through its JSON.
#[track_caller]
pub(crate) fn certify(tower: &mut Interpreter, queries: &[&str]) -> Dossier {
    match tower.certify(&expressions(queries)) {
        Ok(dossier) => Dossier::from_json(&dossier.to_json()).unwrap(),
        Err(error) => panic!("{queries:?}: {error}"),
    }
}

/// The checker accepts the certificate, it claims what the engine computes, and it fits the file.
#[track_caller]
fn check_certified(file: &str, queries: &[&str]) -> Dossier {
    let mut tower = tower(file);
    let dossier = certify(&mut tower, queries);
    let theorem = dossier.verify().unwrap_or_else(|e| panic!("{file}: {e}"));

    assert_eq!(dossier.claims.len(), queries.len());
    for (claim, query) in dossier.claims.iter().zip(queries) {
        let computed = tower.eval(query).unwrap().to_json().unwrap();
        assert_eq!(claim.value, computed, "{file}: {query}");
    }
    assert_eq!(tower.misfit(&dossier, &theorem, None).unwrap(), None);
    dossier
}

#[track_caller]
fn check_refused(file: &str, queries: &[&str], reason: &str) {
    let error = tower(file).certify(&expressions(queries)).unwrap_err();
    assert!(error.message().contains(reason), "{error}");
}

/// A plane curve with random coefficients.
pub(crate) fn plane_curve(order: u64, degree: u32, seed: u64) -> String {
    let k = Gf::new(order).unwrap();
    let mut rng = Rng::new(seed);

    let exponents = iproduct!(0..=degree, 0..degree).filter(|(i, j)| i + j <= degree);
    let term = |(i, j)| {
        let c = k.format(&k.random(&mut rng));
        format!("({c})*x^{i}*y^{j}")
    };
    let terms = exponents.map(term).join(" + ");
    format!("field K = GF({order})\ncurve F = K(x, y) where y^{degree} + {terms} = 0\n")
}

#[test]
fn all_claims_about_a_small_reference_curve_share_one_certificate() {
    let provable = ["splitting(", "genus(", "count_places(", "dim(", "gaps("];

    for curve in reference_curves().iter().filter(|c| c["large"] != true) {
        let answers = curve["answers"].as_object().unwrap();
        let mut queries: Vec<&str> = answers.keys().map(String::as_str).collect();
        queries.retain(|query| provable.iter().any(|head| query.starts_with(head)));
        queries.extend(["is_maximal(F)", "integral_basis(F)"]);

        let dossier = check_certified(curve["tower"].as_str().unwrap(), &queries);
        for (claim, query) in dossier.claims.iter().zip(queries) {
            assert_eq!(claim.query, query, "{}", curve["name"]);
            assert!(answers.get(query).is_none_or(|known| *known == claim.value));
        }
    }
}

#[test]
fn random_plane_curves_need_few_places() {
    let queries = ["genus(F)", "lpolynomial(F)", "count_places(F, 2)"];
    let mut branch_points = 0;

    for (order, seed) in iproduct!([2, 3, 4, 5, 7, 9], 0..4) {
        let file = plane_curve(order, 4, seed);
        if Interpreter::from_text(&file).is_ok() {
            let dossier = check_certified(&file, &queries);
            branch_points += dossier.witness.branch_points.len();
        }
    }
    assert!(branch_points > 10);
}

#[test]
fn every_step_of_a_tower_can_have_branch_points() {
    let dossier = check_certified(
        "field K = GF(7)
         curve F[0] = K(x[0])
         for i in 1..3 { curve F[i] = F[i-1](x[i]) where x[i]^2 = x[i-1]^3 + x[i-1] + 3 }",
        &["genus(F[3])", "count_points(F[3], 2)"],
    );
    let points = &dossier.witness.branch_points;
    assert!(points.iter().any(|points| points.coordinates.len() == 3));

    let dossier = check_certified(UNSPLIT, &["count_places(F)", "valuation(y, places(F)[0])"]);
    assert_eq!(dossier.witness.constants.len(), 4);
}

#[test]
fn functions_and_divisors_are_certified() {
    let file = read("examples/klein.tower")
        + "let f = (x^2 + y)/(y + 1)^3
           let Q = places(F, 2)[1]
           let A = divisor(F, f)
           let B = places(F)[0] - places(F)[5]";
    let dossier = check_certified(
        &file,
        &[
            "valuation(f, P)",
            "valuation(x^40*y, P)",
            "valuation(f, Q)",
            "is_principal(A)",
            "is_principal(B)",
            "is_principal(Q)",
            "semigroup(P)",
            "semigroup(places(F)[22])",
            "basis(3*Q)",
        ],
    );
    assert_eq!(dossier.claims[0].query, "valuation(f, P)");

    let line = "field K = GF(5)\ncurve F = K(x)";
    let queries = ["semigroup(infinity(F))", "lpolynomial(F)", "is_maximal(F)"];
    check_certified(line, &queries);
}

const PARAMETERS: [&str; 5] = [
    "length(C)",
    "dimension(C)",
    "designed_distance(C)",
    "order_bound(C)",
    "beats_gv(C)",
];

#[test]
fn the_parameters_of_codes_are_certified() {
    let hermitian = "field K = GF(9)\ncurve F = K(x, y) where y^3 + y = x^4\nlet P = infinity(F)";
    let klein = read("examples/klein.tower");
    let singular =
        "field K = GF(7)\ncurve F = K(x, y) where y^2 = x^2*(x^5 + 3)\nlet P = infinity(F)";

    let settings = [
        (hermitian, "m*P"),
        (hermitian, "m*P - 2*places(F)[4], places = places(F)[6..25]"),
        (hermitian, "m*P - places(F, 3)[0], places = split(F)"),
        (hermitian, "m*places(F)[1] + places(F)[2]"),
        (&klein, "m*P"),
        (singular, "m*P"),
    ];
    for ((curve, arguments), m) in iproduct!(settings, [-1, 2, 4, 7, 21, 26, 29, 40]) {
        for construction in ["evaluation", "differential"] {
            let file = format!("{curve}\nlet m = {m}\ncode C = {construction}({arguments})");
            check_certified(&file, &PARAMETERS);
        }
    }
}

/// The file of a code on y² + y = x³ over GF(4).
pub(crate) fn elliptic_code(declaration: &str) -> String {
    format!("field K = GF(4)\ncurve F = K(x, y) where y^2 + y = x^3\ncode C = {declaration}")
}

#[test]
fn a_minimum_distance_is_certified_where_it_meets_a_bound() {
    // The dual of the code for m is that for 8 - m. At m = 1 and 7 Goppa's bound is 1 too low.
    for (m, distance) in [(1, 8), (2, 6), (3, 5), (4, 4), (5, 3), (6, 2), (7, 2)] {
        let dual = 8 - m;
        for code in [
            format!("evaluation({m}*infinity(F))"),
            format!("differential({dual}*infinity(F))"),
        ] {
            let dossier = check_certified(&elliptic_code(&code), &["minimum_distance(C)"]);
            assert_eq!(dossier.claims[0].value, distance, "{code}");
        }
    }

    let reed_solomon = "field K = GF(64)\ncurve F = K(x)\ncode C = evaluation(30*infinity(F))";
    check_certified(reed_solomon, &["minimum_distance(C)"]);

    // A word that is not a lightest one gets no certificate.
    let code = crate::code(4, &["y^2 + y = x^3"], "evaluation(3*infinity(F))");
    let heavy = CodeProperty::MinimumDistance(code.points().places().unwrap());
    let claim = Claim::OfCode(code.description().unwrap(), heavy);
    let refusal = code
        .curve()
        .certify(&[(claim, Wording::default())])
        .unwrap_err();
    assert!(
        refusal.to_string().contains("no bound reaches"),
        "{refusal}"
    );
}

#[test]
fn a_derived_code_is_certified_as_what_it_is() {
    for derived in [
        "dual(C)",
        "puncture(C, [0, 3])",
        "shorten(C, [1])",
        "dual(puncture(C, [2]))",
    ] {
        let file = elliptic_code("evaluation(4*infinity(F))") + "\ncode D = " + derived;
        let mut tower = tower(&file);
        let Ok(dossier) = tower.certify(&expressions(&["dimension(D)", "length(D)"])) else {
            continue;
        };

        // The certificate's definition, read as a declaration, gives the same words.
        assert_eq!(dossier.verify().err(), None);
        let same = format!("D == {}", dossier.tower.definitions["D"]);
        assert_eq!(
            tower.eval(&same).unwrap().to_json().unwrap(),
            true,
            "{derived}"
        );
    }
}

#[test]
fn shifted_codes_are_certified() {
    let queries = ["length(C)", "dimension(C)", "designed_distance(C)"];
    for (q, n, k) in [(4, 2, 2), (5, 1, 2), (4, 3, 2)] {
        check_certified(&shifted_code(q, n, k, 3), &queries);
    }

    check_certified(&shifted_code(4, 3, 3, 3), &["designed_distance(C)"]);
}

pub(crate) fn shifted_code(q: u32, n: u32, k: u32, dimension: u32) -> String {
    format!(
        "field K = GF({q}^2)
         curve F[0] = K(x[0])
         for i in 1..{n} {{
           curve F[i] = F[i-1](x[i]) where x[i]^{q} + x[i] = x[i-1]^{q} / (x[i-1]^({q}-1) + 1)
         }}
         code C = shifted(F[{n}], k = {k}, dimension = {dimension})\n"
    )
}

#[test]
fn a_claim_that_cannot_be_certified_is_refused_with_the_reason() {
    let shifted = shifted_code(4, 2, 2, 9);
    check_refused(&shifted, &["length(systematic_subcode(C))"], "only a part");
    check_refused(&shifted, &["order_bound(C)"], "its designed distance");
    check_refused(&shifted, &["genus(F[1])", "genus(F[2])"], "one curve");
    check_refused(&shifted, &["lpolynomial(F[2])"], "count the points over");
    check_refused(&shifted, &["length([1, 2])"], "expected a code");

    let crowded = shifted_code(4, 2, 2, 150);
    check_refused(&crowded, &["dimension(C)"], "positive designed distance");

    let klein = read("examples/klein.tower");
    let two_points = "order_bound(evaluation(3*P + places(F)[3]))";
    check_refused(&klein, &[two_points], "multiple of one rational place");
    check_refused(&klein, &["valuation(3*P, P)"], "of a function");

    let code = elliptic_code("evaluation(3*infinity(F))");
    let scaled = "length(evaluation(3*infinity(F), multipliers = [2, 1, 1, 1, 1, 1, 1, 1]))";
    check_refused(&code, &[scaled], "has multipliers");
    check_refused(
        &code,
        &[&scaled.replace("evaluation", "differential")],
        "has multipliers",
    );
    check_refused(&code, &["length(subfield_subcode(C, 2))"], "has none");

    let large = "field K = GF(2^31 - 1)\ncurve F = K(x, y) where y^2 = x^3 + x + 1";
    check_refused(large, &["count_places(F)"], "`--limit work=N`");
}

#[test]
fn format_1_is_kept_while_its_witness_is_small() {
    let elliptic = |q| format!("field K = GF({q})\ncurve F = K(x, y) where y^2 = x^3 + x + 1");
    let hermitian = read("examples/hermitian.tower");

    for (file, query, format) in [
        (&hermitian, "dimension(C)", 1),
        (&hermitian, "gaps(infinity(F))", 1),
        (&hermitian, "length(C)", 2),
        (&elliptic(101), "count_places(F)", 1),
        (&elliptic(65537), "count_places(F)", 2),
        (&elliptic(65537), "genus(F)", 1),
        (&plane_curve(101, 4, 1), "genus(F)", 1),
        (&plane_curve(101, 12, 1), "genus(F)", 2),
    ] {
        let text = check_certified(file, &[query]).to_json();
        assert!(text.len() < 10_000 || format == 1, "{query}");

        let as_format_1 = Certificate::from_json(&text).map(|c| c.verify().is_ok());
        let expected = if format == 1 {
            Ok(true)
        } else {
            Err(Error::Version(2))
        };
        assert_eq!(as_format_1, expected, "{query}");
    }
}

#[test]
fn the_command_takes_several_claims() {
    let file = "examples/hermitian.tower";
    let text = fftower(
        &[
            "prove",
            file,
            "length(C)",
            "order_bound(C)",
            "is_maximal(F)",
        ],
        "",
    )
    .ok();

    let stored: Value = serde_json::from_str(&text).unwrap();
    assert_eq!(
        stored["claims"][0],
        json!({"query": "length(C)", "value": 64})
    );
    assert_eq!(stored.get("claim"), None);

    let forms = [
        &["verify", "-"][..],
        &["verify", "-", "--json"],
        &["verify", "-", "--latex"],
    ];
    insta::assert_snapshot!(forms.map(|form| fftower(form, &text).ok()).concat());
}

#[test]
fn the_assertions_of_a_file_are_certified_or_named() {
    let file = "field K = GF(9)
                curve L = K(x)
                curve F = L(y) where y^3 + y = x^4
                let twice(n) = 2*n
                assert genus(F) == 3 and class_number(F) == 4^6
                assert length(gaps(infinity(F))) == genus(F)
                assert genus(L) == 0 and count_points(F)^2 == serre_bound(F)^2
                assert twice(genus(F)) == 6
                assert count_places(F, 15) > 0
                for m in 1..2 {
                  let G = 3*m*infinity(F)
                  assert not is_principal(G)
                }";
    let scratch = Scratch::new();
    let path = scratch.file("f.tower", file);
    let outcome = fftower(&["prove", &path], "");

    let lines = outcome.err.split("f.tower:").skip(1);
    let lines = lines.map(|rest| rest.split(':').next().unwrap());
    assert_eq!(lines.collect_vec(), ["5", "7", "8", "9"], "{}", outcome.err);

    let text = outcome.ok();
    let claims = Dossier::from_json(&text).unwrap().claims;
    assert_eq!(
        claims.iter().map(|claim| &claim.query).collect_vec(),
        [
            "genus(F)",
            "gaps(infinity(F))",
            "count_points(F)",
            "is_principal(3*infinity(F))",
            "is_principal(G)"
        ]
    );
    fftower(&["verify", "-", "--against", &path], &text).ok();

    assert!(
        fftower(&["prove", &path, "--curve", "L"], "")
            .ok()
            .contains("genus(L)")
    );
    fftower(&["prove", "-"], file.replace("== 3", "== 4")).fails(1, "assertion failed");
    fftower(&["prove", "-"], "assert 1 < 2").fails(2, "no `assert` that can be certified");
}

#[test]
fn a_certificate_is_compared_with_a_file() {
    let file = "field K = GF(9)
                curve F = K(x, y) where y^3 + y = x^4
                param i = 0
                let Q = 2*places(F, 3)[i]
                let f = x/y
                code C = evaluation(5*infinity(F), places = places(F)[0..9])\n";
    let queries = ["dim(Q)", "length(C)", "valuation(f, infinity(F))"];
    let mut dossier = certify(&mut tower(file), &queries);

    let scratch = Scratch::new();
    let verify = |dossier: &Dossier, file: &str, flags: &[&str]| {
        let path = scratch.file("f.tower", file);
        let arguments = [&["verify", "-", "--against", &path], flags].concat();
        fftower(&arguments, dossier.to_json())
    };

    for (old, new) in [
        ("x/y", "x^3/(x^2*y)"),
        ("y^3 + y = x^4", "a*x^4 = a*y^3 + a*y"),
    ] {
        verify(&dossier, &file.replace(old, new), &[]).ok();
    }
    let renamed = file.replace("(F", "(H").replace("curve F", "curve H");
    verify(&dossier, &renamed, &[]).ok();

    for (old, new, reason) in [
        ("GF(9)", "GF(81)", "its field is GF(9)"),
        ("= x^4", "= x^4 + 1", "another equation for y"),
        ("y", "z", "its variables"),
        ("x/y", "y/x", "its `f` is not"),
        ("let f", "let g", "`f`, which the file lacks"),
        ("5*", "6*", "its `C` is not"),
        ("[0..9]", "[1..10]", "its `C` is not"),
        ("evaluation", "differential", "its `C` is not"),
        (
            "param i",
            "curve E = F\ncurve F = K(t)\nparam i",
            "its variables",
        ),
    ] {
        verify(&dossier, &file.replace(old, new), &[]).fails(1, reason);
    }
    verify(&dossier, file, &["--set", "i=1"]).fails(1, "its `Q` is not");

    // With two places swapped the certificate is still valid, but its Q is the other one.
    let mut fibres = dossier.witness.fibres.iter_mut();
    let fibre = fibres.find(|fibre| fibre.prime.starts_with("x^3")).unwrap();
    fibre.places.swap(0, 1);
    verify(&dossier, file, &[]).fails(1, "its `Q` is not");
    verify(&dossier, file, &["--set", "i=1"]).ok();
}

fn check_stored(name: &str) {
    let text = read(&format!("tests/data/format-2/{name}.json"));
    let dossier = Dossier::from_json(&text).unwrap();

    assert_eq!(dossier.verify().err(), None, "{name}");
    assert_eq!(dossier.to_json(), text, "{name}");
}

/// Files written in format 2 must verify in every later version, within the default limits.
#[test]
fn stored_certificates_of_format_2_still_verify() {
    for name in [
        "beyond-gv",
        "codes",
        "constants",
        "distance",
        "elliptic-65537",
        "klein",
        "plane-genus",
    ] {
        check_stored(name);
    }
}

#[test]
#[ignore = "slow unoptimised"]
fn the_stored_semigroup_of_the_ree_curve_verifies() {
    check_stored("ree-semigroup");
}
