//! What `verify` prints is what it has checked, and can be read in one way only.

use crate::certificates::prove;
use crate::{fftower, read};
use fftower::checker::{Certificate, Error, Theorem};
use itertools::Itertools;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};
use std::sync::LazyLock;

/// A certificate about the line over GF(5), with the one place at infinity as its witness.
fn on_the_line(query: &str, value: i64) -> Value {
    json!({
        "format": 1,
        "tower": {"order": 5, "generator": "a", "modulus": [3, 1], "curve": "F",
                  "variables": ["x"], "equations": []},
        "claim": {"query": query, "value": value},
        "witness": {"fibres": [
            {"prime": "1/x", "places": [{"e": 1, "f": 1, "series": [{"start": -1, "terms": [1]}]}]}
        ]},
    })
}

fn verify(certificate: &Value) -> Result<Theorem, Error> {
    Certificate::from_json(&certificate.to_string())?.verify()
}

/// The theorem as text, as JSON and as LaTeX.
fn printed(theorem: &Theorem) -> [String; 3] {
    let latex = theorem.to_latex();
    let (proposition, _table) = latex.split_once("\\end{proposition}").unwrap();
    [
        theorem.to_string(),
        theorem.to_json(),
        proposition.to_owned(),
    ]
}

#[test]
fn a_definition_is_shown_wherever_it_is_used() {
    let mut certificate = on_the_line("dim( (P[0]) )", 51);
    certificate["tower"]["definitions"] = json!({"P[0]": "50*P[0]", "unused": "P[7]"});

    assert_eq!(
        verify(&certificate).unwrap().to_string(),
        "Let K = GF(5), and let F = K(x).\n\
         Then F is a function field with the full constant field K.\n\
         Let Q[0] be the place of F with a uniformiser t in which x = t^-1.\n\
         The Riemann-Roch space of P[0] = 50*Q[0] has dimension 51.\n"
    );
}

#[test]
fn a_users_place_is_not_mistaken_for_one_of_the_witness() {
    let stored = Certificate::from_json(&read("tests/data/format-1/named-place.json")).unwrap();
    let theorem = stored.verify().unwrap();

    assert_eq!(
        theorem.statement,
        "The Weierstrass gaps at `P[0] = place(F, x = 0, y = 1)` are [1, 2]."
    );
    assert_eq!(theorem.definitions, [] as [&str; 0]);
    assert_eq!(theorem.places[0].name, "Q[0]");
    assert_eq!(theorem.to_latex().matches("P_{0}").count(), 1);
}

#[test]
fn a_query_is_printed_as_it_was_parsed() {
    let theorem = verify(&on_the_line(
        "dim(2 *( poles(F,(x ^ 3) - (1 - x)/2/3 ) ))",
        7,
    ))
    .unwrap();
    let [text, json, latex] = printed(&theorem);

    assert!(
        text.contains("of 2*poles(F, x^3 - (1 - x)/2/3) has"),
        "{text}"
    );
    assert!(
        json.contains(r#""query":"dim(2*poles(F, x^3 - (1 - x)/2/3))""#),
        "{json}"
    );
    assert!(latex.contains("x^{3} - (1 - x)/2/3"), "{latex}");
}

#[test]
fn the_generator_of_a_prime_field_is_stated_if_it_is_used() {
    let theorem = verify(&on_the_line("dim(poles(F, (a - 2)*x + 1))", 1)).unwrap();
    let [text, json, latex] = printed(&theorem);

    assert!(text.starts_with("Let K = GF(5) with a = 2, "), "{text}");
    assert!(json.contains(r#""generator":"a = 2""#), "{json}");
    assert!(latex.contains("\\mathbb{F}_{5}$ with $a = 2$"), "{latex}");
}

#[test]
fn names_that_look_alike_are_told_apart_and_invisible_ones_are_refused() {
    let with_generator = |name: &str| {
        let mut certificate = on_the_line(&format!("dim(poles(F, {name}))"), 1);
        certificate["tower"]["generator"] = json!(name);
        verify(&certificate)
    };

    // A Cyrillic letter that looks like x.
    let theorem = with_generator("\u{445}").unwrap();
    assert!(theorem.to_string().is_ascii());
    assert!(theorem.statement.contains("poles(F, u0445)"));

    let refusal = with_generator("x\u{3164}").unwrap_err();
    assert!(
        refusal.to_string().contains("invisible letter"),
        "{refusal}"
    );

    let file = "field K = GF(3)\ncurve F = K(y1, y[1]) where y[1]^2 = y1";
    let latex = prove(file, "genus(F)").verify().unwrap().to_latex();
    assert!(
        latex.contains("y_{1}^{2} + 2\\,\\textup{y1} = 0"),
        "{latex}"
    );
}

#[test]
fn the_letters_of_the_statement_give_way_to_the_users() {
    let file = "field k = GF(5)\ncurve K = k(t, y) where y^2 = t^3 + t";
    let theorem = prove(file, "genus(K)").verify().unwrap();

    assert!(
        theorem
            .to_string()
            .starts_with("Let k = GF(5), and let K = k(t, y), where")
    );
    assert_eq!(theorem.places[0].series[0], "s^2");
    assert!(theorem.to_latex().contains("a uniformiser $s$"));
}

#[test]
fn a_series_that_is_zero_so_far_is_not_printed_as_zero() {
    let mut certificate = on_the_line("splitting(F, x)", 0);
    certificate["claim"]["value"] = json!([{"e": 1, "f": 1, "d": 0}]);
    certificate["tower"]["variables"] = json!(["x", "u", "v", "w", "y"]);
    certificate["tower"]["equations"] = json!([
        "u - x^1000000",
        "v - u^1000000",
        "w - v^1000000",
        "y - w^1000000"
    ]);

    let mut series = vec![json!({"start": 0, "terms": []}); 5];
    series[0] = json!({"start": 1, "terms": [1]});
    certificate["witness"]["fibres"] =
        json!([{"prime": "x", "places": [{"e": 1, "f": 1, "series": series}]}]);

    let theorem = verify(&certificate).unwrap();
    let series = &theorem.places[0].series;
    assert!(
        series[1..].iter().all(|text| text.starts_with("O(t^")),
        "{series:?}"
    );
}

#[test]
fn a_key_that_stands_twice_is_refused() {
    let text = on_the_line("dim(G)", 2).to_string();
    let twice = r#""definitions": {"G": "9*P[0]", "G": "P[0]"}, "curve""#;

    let outcome = fftower(&["verify", "-"], text.replace(r#""curve""#, twice));
    outcome.fails(2, "duplicate key `G`");
}

#[test]
fn a_place_of_higher_degree_comes_with_its_residue_field() {
    let file = "field K = GF(3)\ncurve F = K(z1)\nlet G = places(F, 2)[0]";
    let theorem = prove(file, "dim(G)").verify().unwrap();

    assert_eq!(
        theorem.definitions,
        [
            "Let `P[1]` be the place of `F` with the residue field `K(r1)`, where `r1^2 + 1 = 0`, and \
          a uniformiser `t` in which `z1 = r1 + t`."
        ]
    );
}

/// Over x = 0 this curve has two places, at which y agrees up to x^4. Its genus is 0.
static TWINS: LazyLock<Certificate> = LazyLock::new(|| {
    let file = "field K = GF(7)
                curve F = K(x, y) where (y - 1 - x - x^2 - x^3)^2 = x^8*(x + 1)";
    prove(file, "genus(F)")
});

/// Names that clash with each other, or with those that a statement needs.
const NAMES: [&str; 16] = [
    "x", "\u{445}", "χ", "y1", "y[1]", "v", "ν", "K", "t", "O", "z1", "P[0]", "Q[1]", "P1",
    "poles", "a",
];

/// A way to write a claim about the dimension of a divisor on [`TWINS`].
#[derive(Clone, Debug)]
struct Writing {
    /// For x, y, the generator, the curve and the divisor.
    names: Vec<&'static str>,
    /// The value of the generator.
    generator: u64,
    /// Whether the two places over x = 0 have changed places in the witness.
    is_swapped: bool,
    is_defined: bool,
    terms: Vec<(u64, Term)>,
}

#[derive(Clone, Copy, Debug)]
enum Term {
    /// One of the four places of the witness: the twins, the zero of x + 1, and infinity.
    Listed(usize),
    /// The poles of (a - 1)·x^n + 1.
    Poles(u64),
}

impl Writing {
    /// The divisor, by its multiplicities at the places of [`TWINS`].
    fn meaning(&self) -> [u64; 4] {
        let mut multiplicities = [0; 4];
        for &(factor, term) in &self.terms {
            match term {
                Term::Listed(twin @ 0..2) if self.is_swapped => multiplicities[1 - twin] += factor,
                Term::Listed(index) => multiplicities[index] += factor,
                Term::Poles(_) if self.generator == 1 => {}
                Term::Poles(n) => multiplicities[3] += factor * 2 * n,
            }
        }
        multiplicities
    }

    fn certificate(&self) -> Certificate {
        let [x, y, a, curve, subject] = self.names[..] else {
            panic!("there are five names");
        };
        let rename = |text: &str| -> String {
            let letter = |c: char| match c {
                'x' => x.to_owned(),
                'y' => y.to_owned(),
                _ => c.to_string(),
            };
            text.chars().map(letter).collect()
        };

        let mut certificate = TWINS.clone();
        let tower = &mut certificate.tower;
        tower.variables = vec![x.into(), y.into()];
        tower.generator = a.into();
        tower.modulus = vec![7 - self.generator, 1];
        tower.curve = curve.into();
        tower.equations[0] = rename(&tower.equations[0]);

        let term = |&(factor, term): &(u64, Term)| match term {
            Term::Listed(index) => format!("{factor} * P[{index}]"),
            Term::Poles(n) => format!("{factor} * poles({curve}, ({a} - 1)*{x} ^ {n} + 1)"),
        };
        let mut divisor = self.terms.iter().map(term).join(" + ");
        if self.is_defined {
            tower.definitions.insert(subject.into(), divisor);
            divisor = format!("({subject})");
        }
        certificate.claim.query = format!("dim({divisor})");
        certificate.claim.value = json!(self.meaning().iter().sum::<u64>() + 1);

        for fibre in &mut certificate.witness.fibres {
            fibre.prime = rename(&fibre.prime);
        }
        if self.is_swapped {
            certificate.witness.fibres[0].places.reverse();
        }
        certificate
    }
}

fn writings() -> impl Strategy<Value = Writing> {
    let names = proptest::sample::subsequence(&NAMES[..], 5).prop_shuffle();
    let term = prop_oneof![
        (0..4usize).prop_map(Term::Listed),
        (1..3u64).prop_map(Term::Poles)
    ];
    let terms = proptest::collection::vec((1..3u64, term), 1..3);

    (names, 1..3u64, any::<bool>(), any::<bool>(), terms).prop_map(
        |(names, generator, is_swapped, is_defined, terms)| Writing {
            names,
            generator,
            is_swapped,
            is_defined,
            terms,
        },
    )
}

/// Writings that differ from one in a single respect, and so might be printed the same.
fn neighbours(writing: &Writing) -> Vec<Writing> {
    let mut neighbours = vec![writing.clone(); 4];
    neighbours[0].is_swapped ^= true;
    neighbours[1].generator = 3 - writing.generator;
    neighbours[2].names.swap(0, 2);
    neighbours[3].terms[0].1 = match writing.terms[0].1 {
        Term::Listed(index) => Term::Listed(index ^ 1),
        Term::Poles(n) => Term::Poles(3 - n),
    };
    neighbours
}

/// The words without the claimed dimension, which would often give a difference away by itself.
fn without_value(theorem: &Theorem, dimension: &Value) -> [String; 3] {
    printed(theorem).map(|form| {
        form.replace(&format!("dimension {dimension}."), "")
            .replace(&format!("\"value\":{dimension}"), "")
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn two_meanings_never_get_one_statement(writing in writings()) {
        let print = |writing: &Writing| {
            let certificate = writing.certificate();
            without_value(&certificate.verify().unwrap(), &certificate.claim.value)
        };
        let forms = print(&writing);

        for other in neighbours(&writing) {
            if other.meaning() != writing.meaning() {
                for (form, other_form) in forms.iter().zip(print(&other)) {
                    prop_assert_ne!(form, &other_form);
                }
            }
        }
    }

    #[test]
    fn two_things_never_get_one_name(writing in writings()) {
        let theorem = writing.certificate().verify().unwrap();

        let mut names = theorem.variables.clone();
        names.push(theorem.curve.clone());
        names.push(theorem.field.name().to_owned());
        names.extend(theorem.places.iter().map(|place| place.name.clone()));

        let text = theorem.to_string();
        let word_after = |words: &str| {
            let (_, rest) = text.split_once(words)?;
            Some(rest.split(' ').next()?.to_owned())
        };
        names.extend(word_after("Let "));
        names.extend(word_after("uniformiser "));
        names.extend(word_after("space of ").filter(|_| writing.is_defined));

        let look = |name: &String| name.replace(['\u{445}', 'χ'], "x").replace('ν', "v");
        prop_assert!(names.iter().map(look).all_unique(), "{}", text);
    }
}
