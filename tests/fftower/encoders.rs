//! Every encoder against the generator matrix, and that matrix against its definition.

use crate::code;
use fftower::algebra::{Elem, Field, Gf, GroebnerBasis, Matrix, Rng};
use fftower::codes::{
    Batch, Code, CodeOptions, Encoder, EncoderKind, Error, MessageBasis, Symbols, SystematicEncoder,
};
use fftower::towers::Coordinate;
use itertools::Itertools;
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};

/// A curve on which monomials span L(m·∞).
struct Family {
    order: u64,
    equations: &'static [&'static str],
    /// Whether its steps are Galois with affine conjugates, in some order of the variables.
    has_fft: bool,
}

const fn galois(order: u64, equations: &'static [&'static str]) -> Family {
    Family {
        order,
        equations,
        has_fft: true,
    }
}

const fn not_galois(order: u64, equations: &'static [&'static str]) -> Family {
    Family {
        order,
        equations,
        has_fft: false,
    }
}

const FAMILIES: [Family; 17] = [
    // Lines.
    galois(64, &[]),
    galois(13, &[]),
    galois(81, &[]),
    // Artin–Schreier, Kummer and mixed steps.
    galois(16, &["y^4 + y = x^5"]),
    galois(25, &["y^5 + y = x^6"]),
    galois(16, &["y^5 = x^4 + x"]),
    galois(49, &["y^8 = x^7 + x"]),
    galois(27, &["y^9 + y^3 + y = x^13"]),
    galois(9, &["(y^3 - y)^2 = x^5 + 1"]),
    galois(16, &["(y^4 + y + a^5)^3 = x^5 + 1"]),
    galois(101, &["y^2 = x^3 + x + 1"]),
    // This one is Galois over K(y) only.
    galois(7, &["y^2 + y + 1 + 3*y^4 + y^5 = x^3"]),
    not_galois(8, &["y^3 + x*y + a*y = x^5 + x^2 + 1"]),
    not_galois(16, &["y^2 + x*y = x^3 + a"]),
    // Towers.
    galois(9, &["y^3 + y = x^4", "z^3 + z = y^4"]),
    galois(9, &["y^4 = x^3 + x", "z^4 = y^3 + y"]),
    galois(4, &["y^2 + y = x^3", "z^2 + z = y^3", "w^2 + w = z^3"]),
];

/// A curve with a divisor, in the tower language.
#[derive(Clone, Copy)]
struct Example {
    order: u64,
    equations: &'static [&'static str],
    divisor: &'static str,
}

impl Example {
    const fn new(order: u64, equations: &'static [&'static str], divisor: &'static str) -> Self {
        Self {
            order,
            equations,
            divisor,
        }
    }

    fn code(&self, construction: &str, basis: &str) -> Code {
        let declaration = format!("{construction}({}, basis = {basis})", self.divisor);
        code(self.order, self.equations, &declaration)
    }
}

const KLEIN: &[&str] = &["x^3*y + y^3 + x = 0"];
const SUZUKI: &[&str] = &["y^8 + y = x^2*(x^8 + x)"];
const GARCIA_STICHTENOTH: &[&str] = &["y^2 + y = x^2/(x + 1)", "z^2 + z = y^2/(y + 1)"];

const KLEIN_ONE_POINT: Example = Example::new(8, KLEIN, "7*place(F, x = 0, y = 0)");
const KLEIN_MANY_POINTS: Example =
    Example::new(8, KLEIN, "3*poles(F, x) + 2*zeros(F, x) - places(F, 2)[1]");

/// Divisors of all kinds, mostly on curves where no fast encoder applies.
const GENERAL: [Example; 7] = [
    KLEIN_ONE_POINT,
    Example::new(8, KLEIN, "4*places(F, 2)[0]"),
    KLEIN_MANY_POINTS,
    Example::new(8, SUZUKI, "33*infinity(F)"),
    Example::new(4, GARCIA_STICHTENOTH, "15*infinity(F)"),
    Example::new(13, &["y^6 = x^2*(x - 1)^3*(x - 2)"], "5*zeros(F, x - 2)"),
    Example::new(16, &["y^4 + y = x^5"], "20*infinity(F)"),
];

fn elements(k: &Gf, word: &Symbols) -> Vec<Elem> {
    word.iter()
        .map(|symbol| k.element(symbol).unwrap())
        .collect()
}

fn word(k: &Gf, elements: impl IntoIterator<Item = Elem>) -> Symbols {
    Symbols::new(k, elements.into_iter().map(|element| k.symbol(element))).unwrap()
}

fn finite(point: &[Coordinate]) -> Vec<Elem> {
    point
        .iter()
        .map(|coordinate| coordinate.value().unwrap())
        .collect()
}

/// The matrix with these words as its rows.
pub(crate) fn matrix(k: &Gf, columns: usize, rows: &[Symbols]) -> Matrix<Gf> {
    Matrix::from_rows(k, columns, rows.iter().map(|row| elements(k, row)))
}

/// Checks each encoder that applies against the generator matrix, and returns them all.
pub(crate) fn check_agreement(code: &Code, rng: &mut Rng) -> Vec<EncoderKind> {
    let k = code.field();
    let context = format!("{code}, {:?}, {:?}", code.message_basis(), code.curve());

    let generator = code.generator().unwrap();
    assert_eq!(generator.rows(), code.dimension(), "{context}");
    assert_eq!(generator.rank(), code.dimension(), "{context}");

    let message = Symbols::random(k, code.dimension(), rng);
    let codeword = word(k, generator.combine(&elements(k, &message)));

    let mut kinds = Vec::new();
    for report in code.encoders().unwrap() {
        if !report.applies {
            continue;
        }

        let kind = report.kind;
        let encoder = code.encoder(kind).unwrap();
        assert_eq!(
            encoder.encode(&message).unwrap(),
            codeword,
            "{kind}, {context}"
        );
        assert_eq!(
            encoder.unencode(&codeword).unwrap(),
            message,
            "{kind}, {context}"
        );

        if code.designed_distance() > 1 {
            let damaged = codeword.with_errors(1, rng);
            assert_eq!(
                encoder.unencode(&damaged),
                Err(Error::NotInCode),
                "{kind}, {context}"
            );
        }
        check_batches(code, &encoder, rng);
        kinds.push(kind);
    }
    kinds
}

/// A batch gives what its words give one by one, also into memory that held something else.
fn check_batches(code: &Code, encoder: &Encoder, rng: &mut Rng) {
    let k = code.field();
    let symbols = Symbols::random(k, 3 * code.dimension(), rng);
    let messages = Batch::from_symbols(symbols, code.dimension()).unwrap();

    let mut words = messages.clone();
    encoder.encode_batch_into(&messages, &mut words).unwrap();

    let mut word = Symbols::random(k, 2 * code.length(), rng);
    for (message, expected) in messages.iter().zip(words.iter()) {
        encoder.encode_into(&message, &mut word).unwrap();
        assert_eq!(word, expected, "{}, {code}", encoder.kind());
    }

    let mut expected: Vec<_> = messages.iter().map(Some).collect();
    if code.designed_distance() > 1 {
        words.push(&word.with_errors(1, rng)).unwrap();
        expected.push(None);
    }
    assert_eq!(encoder.unencode_batch(&words).unwrap(), expected);
}

impl Family {
    /// The code of L(∞) on all the affine places.
    fn whole(&self) -> Code {
        code(self.order, self.equations, "evaluation(infinity(F))")
    }

    /// Checks the code of L(m·∞) without the places at some positions, in every basis.
    fn check(&self, whole: &Code, dropped: &[usize], m: usize) {
        let places = whole
            .points()
            .filter(|position| !dropped.contains(&position));
        let divisor = whole.declared_divisor().unwrap().times(m as i64).unwrap();
        let context = format!("{:?} with m = {m}, without {dropped:?}", self.equations);

        for basis in [
            MessageBasis::Standard,
            MessageBasis::Systematic(None),
            MessageBasis::Fft,
        ] {
            let may_be_refused = basis == MessageBasis::Fft && !self.has_fft;
            let options = CodeOptions::default()
                .with_places(places.clone())
                .with_basis(basis);
            let code = match Code::evaluation(&divisor, options) {
                Ok(code) => code,
                Err(error) => {
                    assert!(may_be_refused, "{context}: {error}");
                    continue;
                }
            };

            let kinds = check_agreement(&code, &mut Rng::new(m as u64));
            assert!(kinds.contains(&EncoderKind::Bivariate), "{context}");

            // From degree n on, the variables cannot be exchanged, which some families need.
            if m < places.len() {
                assert_eq!(kinds.contains(&EncoderKind::Fft), self.has_fft, "{context}");
            }
        }
    }
}

#[test]
fn all_encoders_agree_and_unencoding_inverts_them() {
    let config = ProptestConfig {
        cases: 3,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    };

    for family in FAMILIES {
        let whole = family.whole();
        let n = whole.length();
        let positions = (0..n).collect_vec();
        let dropped = proptest::sample::subsequence(positions, 0..=n / 3);

        let outcome = TestRunner::new(config.clone()).run(&(dropped, 1..=n), |(dropped, m)| {
            family.check(&whole, &dropped, m);
            Ok(())
        });
        outcome.unwrap();
    }
}

#[test]
fn they_agree_on_whole_and_broken_fibres_up_to_and_beyond_the_length() {
    let mut rng = Rng::new(1);
    for family in FAMILIES {
        let whole = family.whole();
        let genus = whole.curve().genus().unwrap() as usize;
        family.check(&whole, &[], whole.length() / 2);

        for count in [0, 1, whole.length() / 3] {
            let dropped = rng.choose(count, whole.length());
            let n = whole.length() - count;
            family.check(&whole, &dropped, n - 1);
            family.check(&whole, &dropped, n + genus);
        }
    }
}

#[test]
fn the_standard_basis_is_the_monomials_in_rising_pole_order() {
    let code = code(9, &["y^3 + y = x^4"], "evaluation(8*infinity(F))");
    let k = code.field();
    let points = code.coordinates().map(|point| finite(&point)).collect_vec();

    let mut rows = Vec::new();
    for [i, j] in [[0, 0], [1, 0], [0, 1], [2, 0], [1, 1], [0, 2]] {
        let monomial = |point: &Vec<Elem>| k.mul(&k.pow(&point[0], i), &k.pow(&point[1], j));
        rows.push(word(k, points.iter().map(monomial)));
    }

    assert_eq!(code.generator_matrix().unwrap(), rows);
    assert!(points.is_sorted());
}

#[test]
fn codes_on_any_divisor_encode_and_have_the_differential_code_as_their_dual() {
    let mut rng = Rng::new(2);
    for example in GENERAL {
        for basis in ["standard", "systematic"] {
            let code = example.code("evaluation", basis);
            let dual = example.code("differential", basis);
            check_duality(&code, &dual, example.divisor);

            check_agreement(&code, &mut rng);
            if dual.dimension() > 0 {
                check_agreement(&dual, &mut rng);
            } else {
                assert_eq!(
                    dual.encoder(EncoderKind::Auto).err(),
                    Some(Error::NoMessages)
                );
            }
        }
    }
}

fn check_duality(code: &Code, dual: &Code, context: &str) {
    let k = code.field();
    assert_eq!(
        code.dimension() + dual.dimension(),
        code.length(),
        "{context}"
    );

    let dual_generator = dual.generator().unwrap();
    let products = &code.generator().unwrap() * &dual_generator.transposed();
    assert_eq!(
        products,
        Matrix::zero(k, code.dimension(), dual.dimension()),
        "{context}"
    );

    let checks = code.parity_check().unwrap();
    assert_eq!(
        checks.echelon().matrix(),
        dual_generator.echelon().matrix(),
        "{context}"
    );
    assert_eq!(
        matrix(k, code.length(), &code.parity_check_matrix().unwrap()),
        checks
    );
}

#[test]
fn a_differential_code_can_be_a_one_point_code_at_another_place_than_its_own() {
    // (ω) + D - G is a multiple of infinity here, although G lies on Q.
    let q = "place(F, x = 0, y = 0)";
    let declaration = format!("differential(-1*{q}, places = places(F) - infinity(F) - {q})");
    let code = code(9, &["y^3 + y = x^4"], &declaration);

    assert_eq!(code.dimension(), 26);
    assert!(check_agreement(&code, &mut Rng::new(5)).contains(&EncoderKind::Fft));
}

#[test]
fn the_information_set_may_change_with_every_word() {
    let elliptic = Example::new(16, &["y^2 + y = x^3"], "6*infinity(F)");
    let hermitian = Example::new(9, &["y^3 + y = x^4"], "12*infinity(F)");

    let mut rng = Rng::new(3);
    for example in [elliptic, hermitian, KLEIN_ONE_POINT, KLEIN_MANY_POINTS] {
        let code = example.code("evaluation", "standard");
        let sets = ChangingSets::new(&code);

        let mut replacements = 0;
        for _ in 0..30 {
            let mut information = rng.choose(code.dimension(), code.length());
            replacements += sets.mend(&mut information);
            sets.check(&information, &mut rng);
        }
        assert!(
            replacements > 0,
            "no dependent set came up for {:?}",
            example.equations
        );
    }
}

/// A systematic encoder, with what it is checked against.
struct ChangingSets<'a> {
    code: &'a Code,
    encoder: SystematicEncoder,
    generator: Matrix<Gf>,
    places: Vec<fftower::towers::Place>,
}

impl<'a> ChangingSets<'a> {
    fn new(code: &'a Code) -> Self {
        Self {
            code,
            encoder: SystematicEncoder::new(code).unwrap(),
            generator: code.generator().unwrap(),
            places: code.points().places().unwrap(),
        }
    }

    fn columns(&self, positions: &[usize]) -> Matrix<Gf> {
        self.generator.select_columns(positions.iter().copied())
    }

    /// Follows the advice of the errors until the set is independent, and counts the steps.
    fn mend(&self, information: &mut [usize]) -> usize {
        let mut steps = 0;
        while let Err(Error::Dependent {
            redundant,
            replacement,
        }) = self.encoder.matrix(information)
        {
            let rank = self.columns(information).rank();
            let slot = information.iter().position(|&at| at == redundant).unwrap();
            information[slot] = replacement;

            assert_eq!(self.columns(information).rank(), rank + 1);
            steps += 1;
        }
        steps
    }

    fn check(&self, information: &[usize], rng: &mut Rng) {
        let k = self.code.field();

        let rows = self.encoder.matrix(information).unwrap();
        let by_elimination = self.columns(information).solve(&self.generator).unwrap();
        assert_eq!(matrix(k, self.code.length(), &rows), by_elimination);

        let message = Symbols::random(k, self.code.dimension(), rng);
        let codeword = self.encoder.encode(information, &message).unwrap();
        let held = information.iter().map(|&at| codeword.get(at).unwrap());
        assert!(held.eq(message.iter()));
        assert_eq!(
            codeword,
            word(k, by_elimination.combine(&elements(k, &message)))
        );

        let function = &self.encoder.polynomials(information).unwrap()[1];
        let values = self
            .places
            .iter()
            .map(|place| place.value(function).unwrap());
        assert_eq!(
            word(k, values.map(|value| *value.in_base().unwrap())),
            rows[1]
        );
    }
}

#[test]
fn the_ideal_of_the_points_is_the_one_that_buchberger_and_moeller_find() {
    let declaration = "evaluation(infinity(F), places = places(F) - infinity(F) - places(F)[1])";
    for family in FAMILIES {
        let code = code(family.order, family.equations, declaration);
        let points = code.coordinates().map(|point| finite(&point)).collect_vec();
        let variables = family.equations.len() + 1;

        let ideal = code.ideal().unwrap();
        let expected =
            GroebnerBasis::vanishing_ideal(code.field(), variables, &points, ideal.order().clone());
        assert_eq!(ideal.polynomials(), expected.polynomials());
    }
}

#[test]
fn long_words_cross_the_tiles_and_the_threads() {
    let examples = [
        Example::new(4096, &["y^64 + y = x^65"], "131072*infinity(F)"),
        Example::new(361, &["y^19 + y = x^20"], "3000*infinity(F)"),
        Example::new(961, &["y^32 = x^31 + x"], "29000*infinity(F)"),
    ];

    let mut rng = Rng::new(4);
    for example in examples {
        let code = example.code("evaluation", "standard");
        let fft = code.encoder(EncoderKind::Fft).unwrap();
        let bivariate = code.encoder(EncoderKind::Bivariate).unwrap();

        // A failure of `assert_eq` would print the long words.
        let message = Symbols::random(code.field(), code.dimension(), &mut rng);
        let codeword = fft.encode(&message).unwrap();
        assert!(bivariate.encode(&message).unwrap() == codeword, "{code}");
        assert!(fft.unencode(&codeword).unwrap() == message, "{code}");

        assert_ne!(
            code.encoder(EncoderKind::Auto).unwrap().kind(),
            EncoderKind::Matrix
        );
    }
}
