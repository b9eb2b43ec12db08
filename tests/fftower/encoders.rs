use crate::code;
use fftower::algebra::{Field, Gf, GroebnerBasis, Matrix, Rng};
use fftower::codes::*;
use itertools::Itertools;

/// The field, the equations, and the fast methods that must apply.
const FAMILIES: [(u64, &[&str], bool); 17] = [
    (64, &[], true),
    (13, &[], true),
    (81, &[], true),
    (16, &["y^4 + y = x^5"], true),
    (25, &["y^5 + y = x^6"], true),
    (16, &["y^5 = x^4 + x"], true),
    (49, &["y^8 = x^7 + x"], true),
    (27, &["y^9 + y^3 + y = x^13"], true),
    (9, &["(y^3 - y)^2 = x^5 + 1"], true),
    (16, &["(y^4 + y + a^5)^3 = x^5 + 1"], true),
    (101, &["y^2 = x^3 + x + 1"], true),
    (7, &["y^2 + y + 1 + 3*y^4 + y^5 = x^3"], true),
    (8, &["y^3 + x*y + a*y = x^5 + x^2 + 1"], false),
    (16, &["y^2 + x*y = x^3 + a"], false),
    (9, &["y^3 + y = x^4", "z^3 + z = y^4"], true),
    (9, &["y^4 = x^3 + x", "z^4 = y^3 + y"], true),
    (
        4,
        &["y^2 + y = x^3", "z^2 + z = y^3", "w^2 + w = z^3"],
        true,
    ),
];

pub(crate) fn matrix(k: &Gf, columns: usize, rows: &[Symbols]) -> Matrix<Gf> {
    Matrix::from_rows(
        k,
        columns,
        rows.iter().map(|row| {
            row.iter()
                .map(|symbol| k.element(symbol).unwrap())
                .collect_vec()
        }),
    )
}

/// Returns the methods that applied.
pub(crate) fn check_agreement(code: &Code, rng: &mut Rng) -> Vec<EncoderKind> {
    let (k, reports) = (code.field(), code.encoders().unwrap());
    let generator = matrix(k, code.length(), &code.generator_matrix().unwrap());
    assert_eq!(
        (generator.rank(), generator.rows()),
        (code.dimension(), code.dimension()),
        "{code} on {:?}",
        code.curve()
    );
    let message = Symbols::random(k, code.dimension(), rng);
    let expected = Symbols::new(
        k,
        generator
            .combine(matrix(k, code.dimension(), std::slice::from_ref(&message)).entries())
            .into_iter()
            .map(|c| k.symbol(c)),
    )
    .unwrap();
    let kinds = reports
        .iter()
        .filter(|report| report.applies)
        .map(|report| report.kind)
        .collect_vec();
    for &kind in &kinds {
        let (encoder, context) = (
            code.encoder(kind).unwrap(),
            format!(
                "{kind}, {code}, {:?}, {:?}",
                code.message_basis(),
                code.curve()
            ),
        );
        assert_eq!(encoder.encode(&message).unwrap(), expected, "{context}");
        assert_eq!(encoder.unencode(&expected).unwrap(), message, "{context}");
        if code.designed_distance() > 1 {
            assert_eq!(
                encoder.unencode(&expected.with_errors(1, rng)),
                Err(Error::NotInCode),
                "{context}"
            );
        }
    }
    kinds
}

#[test]
fn all_encoders_agree_and_unencoding_inverts_them() {
    let mut rng = Rng::new(1);
    for (order, equations, has_fft) in FAMILIES {
        let whole = code(order, equations, "evaluation(infinity(F))");
        let (infinity, genus) = (
            whole.declared_divisor().unwrap(),
            whole.curve().genus().unwrap() as usize,
        );
        for round in 0..6 {
            let dropped = rng.choose([0, 1, whole.length() / 3][round % 3], whole.length());
            let places = whole
                .points()
                .filter(|position| !dropped.contains(&position));
            let n = places.len();
            let bases = [
                MessageBasis::Standard,
                MessageBasis::Systematic(None),
                MessageBasis::Fft,
            ];
            for (m, basis) in [1 + rng.below(n as u64) as usize, n - 1, n + genus]
                .into_iter()
                .cartesian_product(bases)
            {
                let is_fft = basis == MessageBasis::Fft;
                let options = CodeOptions::default()
                    .with_places(places.clone())
                    .with_basis(basis);
                match Code::evaluation(&infinity.times(m as i64).unwrap(), options) {
                    Ok(code) => {
                        let kinds = check_agreement(&code, &mut rng);
                        assert!(
                            kinds.contains(&EncoderKind::Bivariate)
                                && (m >= n || kinds.contains(&EncoderKind::Fft) == has_fft),
                            "{equations:?}"
                        );
                    }
                    Err(error) => assert!(is_fft && !has_fft, "{equations:?}: {error}"),
                }
            }
        }
    }
}

#[test]
fn the_standard_basis_is_the_monomials_in_rising_pole_order() {
    let code = code(9, &["y^3 + y = x^4"], "evaluation(8*infinity(F))");
    let k = code.field();
    let rows = [(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2)].map(|(i, j)| {
        let values = code.points().iter().map(|point| {
            k.mul(
                &k.pow(&point[0].value().unwrap(), i),
                &k.pow(&point[1].value().unwrap(), j),
            )
        });
        Symbols::new(k, values.map(|value| k.symbol(value))).unwrap()
    });
    assert_eq!(code.generator_matrix().unwrap(), rows);
    assert!(code.points().iter().is_sorted());
}

const GENERAL: [(u64, &[&str], &str); 7] = [
    (8, &["x^3*y + y^3 + x = 0"], "7*place(F, x = 0, y = 0)"),
    (8, &["x^3*y + y^3 + x = 0"], "4*places(F, 2)[0]"),
    (
        8,
        &["x^3*y + y^3 + x = 0"],
        "3*poles(F, x) + 2*zeros(F, x) - places(F, 2)[1]",
    ),
    (8, &["y^8 + y = x^2*(x^8 + x)"], "33*infinity(F)"),
    (
        4,
        &["y^2 + y = x^2/(x + 1)", "z^2 + z = y^2/(y + 1)"],
        "15*infinity(F)",
    ),
    (13, &["y^6 = x^2*(x - 1)^3*(x - 2)"], "5*zeros(F, x - 2)"),
    (16, &["y^4 + y = x^5"], "20*infinity(F)"),
];

#[test]
fn codes_on_any_divisor_encode_and_have_the_differential_code_as_their_dual() {
    let mut rng = Rng::new(2);
    for ((order, equations, divisor), basis) in GENERAL
        .into_iter()
        .cartesian_product(["standard", "systematic"])
    {
        let [code, dual] = ["evaluation", "differential"].map(|kind| {
            code(
                order,
                equations,
                &format!("{kind}({divisor}, basis = {basis})"),
            )
        });
        let (k, n) = (code.field(), code.length());
        let [generator, other, parity] = [
            code.generator_matrix(),
            dual.generator_matrix(),
            code.parity_check_matrix(),
        ]
        .map(|rows| matrix(k, n, &rows.unwrap()));
        assert_eq!(code.dimension() + dual.dimension(), n, "{divisor}");
        assert_eq!(
            &generator * &other.transposed(),
            Matrix::zero(k, code.dimension(), dual.dimension()),
            "{divisor}"
        );
        assert_eq!(parity.echelon().matrix(), other.echelon().matrix());
        check_agreement(&code, &mut rng);
        match dual.dimension() {
            0 => assert!(matches!(
                dual.encoder(EncoderKind::Auto),
                Err(Error::NoMessages)
            )),
            _ => drop(check_agreement(&dual, &mut rng)),
        }
    }
}

#[test]
fn the_information_set_may_change_with_every_word() {
    let mut rng = Rng::new(3);
    for (order, equations, divisor) in [
        (16, &["y^2 + y = x^3"][..], "6*infinity(F)"),
        (9, &["y^3 + y = x^4"], "12*infinity(F)"),
        GENERAL[0],
        GENERAL[2],
    ] {
        let code = code(order, equations, &format!("evaluation({divisor})"));
        let (k, encoder, mut mended) = (code.field(), SystematicEncoder::new(&code).unwrap(), 0);
        let generator = matrix(k, code.length(), &code.generator_matrix().unwrap());
        for _ in 0..60 {
            let mut information = rng.choose(code.dimension(), code.length());
            let rank = |information: &[usize]| {
                generator.select_columns(information.iter().copied()).rank()
            };
            while let Err(Error::Dependent {
                redundant,
                replacement,
            }) = encoder.matrix(&information)
            {
                let before = rank(&information);
                *information
                    .iter_mut()
                    .find(|position| **position == redundant)
                    .unwrap() = replacement;
                assert_eq!(rank(&information), before + 1);
                mended += 1;
            }
            let (rows, message) = (
                encoder.matrix(&information).unwrap(),
                Symbols::random(k, code.dimension(), &mut rng),
            );
            assert_eq!(
                Some(matrix(k, code.length(), &rows)),
                generator
                    .select_columns(information.iter().copied())
                    .solve(&generator)
            );
            let word = encoder.encode(&information, &message).unwrap();
            assert!(
                information
                    .iter()
                    .map(|&i| word.get(i).unwrap())
                    .eq(message.iter())
                    && code
                        .encoder(EncoderKind::Auto)
                        .unwrap()
                        .unencode(&word)
                        .is_ok()
            );
            let function = &encoder.polynomials(&information).unwrap()[1];
            assert!(
                code.points()
                    .places()
                    .unwrap()
                    .iter()
                    .map(|place| k.symbol(*place.value(function).unwrap().in_base().unwrap()))
                    .eq(rows[1].iter())
            );
        }
        assert!(mended > 0, "no dependent set came up for {equations:?}");
    }
}

#[test]
fn the_ideal_of_the_points_is_the_one_that_buchberger_and_moeller_find() {
    for (order, equations, _) in FAMILIES {
        let code = code(
            order,
            equations,
            "evaluation(infinity(F), places = [P for P in places(F) if P != infinity(F) and P != places(F)[1]])",
        );
        let (ideal, points) = (
            code.ideal().unwrap(),
            code.points()
                .iter()
                .map(|point| point.iter().map(|c| c.value().unwrap()).collect_vec())
                .collect_vec(),
        );
        assert_eq!(
            ideal.polynomials(),
            GroebnerBasis::vanishing_ideal(
                code.field(),
                equations.len() + 1,
                &points,
                ideal.order().clone()
            )
            .polynomials()
        );
    }
}

#[test]
fn long_words_cross_the_tiles_and_the_threads() {
    let mut rng = Rng::new(4);
    for (order, equation, m) in [
        (4096, "y^64 + y = x^65", 131_072),
        (361, "y^19 + y = x^20", 3000),
        (961, "y^32 = x^31 + x", 29_000),
    ] {
        let code = code(order, &[equation], &format!("evaluation({m}*infinity(F))"));
        let message = Symbols::random(code.field(), code.dimension(), &mut rng);
        let [fft, bivariate] =
            [EncoderKind::Fft, EncoderKind::Bivariate].map(|kind| code.encoder(kind).unwrap());
        let word = fft.encode(&message).unwrap();
        assert!(
            word == bivariate.encode(&message).unwrap() && fft.unencode(&word).unwrap() == message,
            "{equation}"
        );
        assert_ne!(
            code.encoder(EncoderKind::Auto).unwrap().kind(),
            EncoderKind::Matrix
        );
    }
}
