//! No change to a certificate of format 2 makes the checker derive a false value.
//!
//! A checker that derives another value than the claimed one says so. A forger would then claim
//! that value. So after each change, the checker must find the true value or none.

use crate::certificates::prove;
use crate::dossiers::{UNSPLIT, certify, elliptic_code, plane_curve, shifted_code};
use crate::{read, tower};
use fftower::checker::{Dossier, Error, Step};
use fftower::lang::Interpreter;
use serde_json::{Value, json};

const HERMITIAN: &str = "field K = GF(9)
    curve F = K(x, y) where y^3 + y = x^4
    let P = infinity(F)
    let O = place(F, x = 0, y = 0)
    code C = evaluation(26*P)
    code D = differential(4*P + O)
    code E = evaluation(25*P - O, places = [Q for Q in places(F) if Q != P and Q != O])";

const NODAL: &str = "field K = GF(7)\ncurve F = K(x, y) where (x + 1)*y^2 = x^2*(x^4 + x + 3)";

const TOWER: &str = "field K = GF(5)
    curve E = K(x, y) where y^2 = x^3 + x + 1
    curve F = E(z) where z^2 = y + x^2";

/// One certificate of format 2 for each kind of claim, and for each kind of witness.
fn honest_certificates() -> Vec<Dossier> {
    let plane = plane_curve(5, 4, 2);
    let shifted = shifted_code(3, 2, 2, 5);
    let one_block = shifted_code(4, 1, 2, 5);

    let claims = [
        (&*plane, "genus(F)"),
        (&plane, "integral_basis(F)"),
        (&plane, "count_places(F, 2)"),
        (TOWER, "genus(F)"),
        (TOWER, "count_points(F, 2)"),
        (NODAL, "lpolynomial(F)"),
        (NODAL, "count_places(F)"),
        (NODAL, "splitting(F, x)"),
        (NODAL, "integral_basis(F)"),
        (UNSPLIT, "genus(F)"),
        (HERMITIAN, "is_maximal(F)"),
        (HERMITIAN, "valuation(y - x^4, O)"),
        (HERMITIAN, "is_principal(4*O - 4*P)"),
        (HERMITIAN, "is_principal(3*O - 3*P)"),
        (HERMITIAN, "dim(3*P + O)"),
        (HERMITIAN, "basis(4*O)"),
        (HERMITIAN, "gaps(O)"),
        (HERMITIAN, "semigroup(P)"),
        (HERMITIAN, "length(D)"),
        (HERMITIAN, "dimension(evaluation(28*P))"),
        (HERMITIAN, "designed_distance(C)"),
        (HERMITIAN, "beats_gv(D)"),
        (HERMITIAN, "order_bound(C)"),
        (HERMITIAN, "order_bound(D)"),
        (HERMITIAN, "order_bound(E)"),
        (&one_block, "length(C)"),
        (&one_block, "dimension(C)"),
        (&shifted, "designed_distance(C)"),
    ];
    let codes = [
        "evaluation(3*infinity(F))",
        "evaluation(7*infinity(F))",
        "differential(4*infinity(F))",
    ];

    let others = claims.map(|(file, query)| alone_in_format_2(file, query));
    let distances =
        codes.map(|code| alone_in_format_2(&elliptic_code(code), "minimum_distance(C)"));
    others.into_iter().chain(distances).collect()
}

/// A claim that is given twice gets format 2. The second is dropped again.
fn alone_in_format_2(file: &str, query: &str) -> Dossier {
    let mut dossier = certify(&mut tower(file), &[query, query]);
    dossier.claims.truncate(1);
    dossier.witness.parts.truncate(1);

    assert_eq!(dossier.verify().err(), None, "{query}");
    dossier
}

/// The value that the checker derives, whatever is claimed.
fn derived_value(dossier: &Dossier) -> Option<Value> {
    match dossier.verify() {
        Ok(_) => Some(dossier.claims[0].value.clone()),
        Err(Error::Rejected { reason, .. }) => {
            let value = reason
                .strip_prefix("the witness gives ")?
                .split(" for ")
                .next()?;
            Some(serde_json::from_str(value).unwrap())
        }
        Err(_) => None,
    }
}

/// Every value that differs in one spot: a number is moved, or an item or a key is left out. Of a
/// long list of numbers only the ends are changed.
fn mutants(value: &Value) -> Vec<Value> {
    let mut all = Vec::new();
    match value {
        Value::Bool(truth) => all.push(json!(!truth)),
        Value::Number(n) => all.extend([1, -1].map(|step| json!(n.as_i64().unwrap() + step))),
        Value::String(text) => {
            all.extend([json!(format!("x*({text})")), json!(format!("({text})/x"))])
        }
        Value::Array(items) => {
            let is_inner = |i: usize| items[i].is_number() && i > 2 && i + 1 < items.len();
            for index in (0..items.len()).filter(|&i| !is_inner(i)) {
                let (before, after) = (&items[..index], &items[index + 1..]);
                all.push([before, after].concat().into());
                for mutant in mutants(&items[index]) {
                    all.push([before, &[mutant], after].concat().into());
                }
            }
        }
        Value::Object(entries) => {
            for (key, item) in entries {
                let mut changed = entries.clone();
                changed.remove(key);
                all.push(changed.clone().into());
                for mutant in mutants(item) {
                    changed.insert(key.clone(), mutant);
                    all.push(changed.clone().into());
                }
            }
        }
        Value::Null => {}
    }
    all
}

#[test]
fn a_changed_value_is_never_accepted() {
    for mut dossier in honest_certificates() {
        let honest = dossier.claims[0].value.clone();
        for value in mutants(&honest) {
            dossier.claims[0].value = value;
            assert!(dossier.verify().is_err(), "{:?}", dossier.claims[0]);
        }
    }
}

#[test]
fn a_changed_witness_never_gives_another_value() {
    for mut dossier in honest_certificates() {
        let claim = dossier.claims[0].clone();

        // `P[i]` would be another place once one is left out.
        assert!(!dossier.to_json().contains("P["), "{}", claim.query);

        let mut rejected = 0;
        for witness in mutants(&json!(dossier.witness)) {
            let Ok(changed) = serde_json::from_value(witness.clone()) else {
                continue;
            };
            dossier.witness = changed;
            match derived_value(&dossier) {
                Some(value) => assert_eq!(value, claim.value, "{}: {witness}", claim.query),
                None => rejected += 1,
            }
        }
        assert!(rejected > 5, "{}", claim.query);
    }
}

/// A witness often fits a curve whose equation differs in terms that are small at the listed
/// places.
#[test]
fn a_witness_for_another_curve_gives_that_curves_value_or_none() {
    let file = |f: &str| format!("field K = GF(7)\ncurve F = K(x, y) where {f} = 0");
    let mut accepted = 0;

    for query in [
        "genus(F)",
        "count_places(F)",
        "count_points(F, 2)",
        "lpolynomial(F)",
    ] {
        for equation in ["y^2 - x^5 - x - 3", "y^3 + x*y - x^4 - 2"] {
            let mut dossier = alone_in_format_2(&file(equation), query);

            for (b, c) in itertools::iproduct!(0..7, 0..7) {
                let other = format!("{equation} + {b}*x + {c}");
                dossier.tower.equations[0].clone_from(&other);

                if let Some(value) = derived_value(&dossier) {
                    let mut engine = Interpreter::from_text(&file(&other)).unwrap();
                    assert_eq!(value, engine.eval(query).unwrap().to_json().unwrap());
                    accepted += 1;
                }
            }
        }
    }
    assert!(accepted > 30);
}

#[track_caller]
fn check_forgery(file: &str, query: &str, expected: Step, forge: impl Fn(&mut Dossier)) {
    let mut dossier = alone_in_format_2(file, query);
    forge(&mut dossier);

    let verdict = dossier.verify().map(drop);
    assert!(
        matches!(verdict, Err(Error::Rejected { step, .. }) if step == expected),
        "{verdict:?}"
    );
}

fn remove_fibre(dossier: &mut Dossier, prime: &str) {
    dossier.witness.fibres.retain(|fibre| fibre.prime != prime);
}

#[test]
fn a_node_cannot_pass_for_branch_points() {
    let node = || serde_json::from_value(json!({"modulus": [0, 1], "coordinates": [[]]})).unwrap();
    let square = json!({"modulus": [0, 0, 1], "coordinates": [[]]});

    // Once, it does not use up the zeros of the derivative. Twice, it would.
    for forged in [
        vec![node()],
        vec![node(), node()],
        vec![serde_json::from_value(square).unwrap()],
    ] {
        check_forgery(NODAL, "genus(F)", Step::Ramification, |dossier| {
            remove_fibre(dossier, "x");
            dossier.witness.branch_points.extend(forged.clone());
        });
    }
}

#[test]
fn a_listed_prime_cannot_stand_in_for_a_node() {
    // The branch points over x - 1 and x - 2 have the degree that the node over x lacks.
    let file = "field K = GF(7)\ncurve F = K(x, y) where y^2 = x^2*(x - 1)*(x - 2)*(x - 3)";
    check_forgery(file, "count_places(F)", Step::Ramification, |dossier| {
        remove_fibre(dossier, "x");
        dossier.claims[0].query = "genus(F)".into();
        let points = json!([{"modulus": [2, 4, 1], "coordinates": [[]]}]);
        dossier.witness.branch_points = serde_json::from_value(points).unwrap();
    });
}

#[test]
fn points_are_not_counted_at_a_node_or_a_pole() {
    for prime in ["x", "x + 1", "1/x"] {
        check_forgery(NODAL, "count_places(F)", Step::Completeness, |dossier| {
            remove_fibre(dossier, prime);
        });
    }
}

#[test]
fn a_shifted_code_needs_its_tower_and_its_functions() {
    let file = shifted_code(4, 2, 2, 5);
    let functions = |list: &[&str]| json!([{"generators": {"level 1": list}}]);

    for (list, step) in [
        (&["x[0]"][..], Step::Spanning),
        (&["x[0]", "x[1]"], Step::Membership),
        (&["x[0]", "(x[0]^3 + 1)^4*x[2]"], Step::Membership),
    ] {
        check_forgery(&file, "length(C)", step, |dossier| {
            dossier.witness.parts = serde_json::from_value(functions(list)).unwrap();
        });
    }

    check_forgery(TOWER, "genus(F)", Step::Value, |dossier| {
        dossier.claims[0].query = "length(shifted(F, k = 2, dimension = 1))".into();
    });
}

#[test]
fn format_1_has_none_of_the_new_rules() {
    let mut certificate = prove(&read("examples/hermitian.tower"), "gaps(infinity(F))");
    certificate.claim.query = "semigroup(infinity(F))".into();
    certificate.claim.value = json!([4, 5]);

    let mut dossier = Dossier::from(certificate);
    assert!(matches!(dossier.verify(), Err(Error::Malformed(_))));
    dossier.format = 2;
    assert!(dossier.verify().is_ok());

    for (file, query) in [(TOWER, "genus(F)"), (NODAL, "count_places(F, 1)")] {
        let mut dossier = alone_in_format_2(file, query);
        dossier.format = 1;
        assert!(dossier.verify().is_err());
    }
}

#[test]
fn one_false_claim_spoils_the_certificate() {
    let mut dossier = certify(&mut tower(HERMITIAN), &["genus(F)", "length(C)", "gaps(P)"]);
    dossier.claims[1].value = json!(28);

    let reason = dossier.verify().unwrap_err().to_string();
    assert!(
        reason.ends_with("the witness gives 27 for length(C)"),
        "{reason}"
    );
}
