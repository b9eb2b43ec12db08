use crate::code;
use fftower::algebra::{Rng, Solver};
use fftower::codes::DecoderKind::{GuruswamiSudan, Power, Unique};
use fftower::codes::*;
use itertools::Itertools;

type Declaration<'a> = (u64, &'a [&'a str], &'a str);

const KLEIN: &[&str] = &["x^3*y + y^3 + x = 0"];
const GS: [&str; 4] = [
    "y^2 + y = x^2/(x + 1)",
    "z^2 + z = y^2/(y + 1)",
    "w^2 + w = z^2/(z + 1)",
    "v^2 + v = w^2/(w + 1)",
];

/// Codes with at most a few thousand words.
const TINY: [Declaration; 13] = [
    (11, &[], "evaluation(2*infinity(F))"),
    (4, &["y^2 + y = x^3"], "evaluation(3*infinity(F))"),
    (9, &["y^3 + y = x^4"], "evaluation(4*infinity(F))"),
    (9, &["y^3 + y = x^4"], "differential(26*infinity(F))"),
    (8, &["y^4 + y^2 + y = x^7"], "evaluation(8*infinity(F))"),
    (13, &["y^2 = x^3 + x"], "evaluation(3*infinity(F))"),
    (8, KLEIN, "evaluation(5*place(F, x = 0, y = 0))"),
    // Every rational place is a place of these two codes.
    (8, KLEIN, "evaluation(3*places(F, 2)[0])"),
    (7, &["y^2 = x^6 + 3*x + 1"], "evaluation(2*places(F, 2)[0])"),
    (8, KLEIN, "differential(7*poles(F, x))"),
    (
        4,
        &["y^2 + y = x^3", "z^2 + z = y^3"],
        "evaluation(9*infinity(F))",
    ),
    // The order bound is above the designed distance, which for the second is not positive.
    (4, &[GS[0], GS[1]], "evaluation(7*infinity(F))"),
    (
        2,
        &["y^2 + y = x^3 + x", "z^2 + z = x*y"],
        "evaluation(8*infinity(F))",
    ),
];

fn distance(a: &Symbols, b: &Symbols, erasures: &[usize]) -> usize {
    a.iter()
        .zip(b.iter())
        .enumerate()
        .filter(|(i, (a, b))| a != b && !erasures.contains(i))
        .count()
}

/// `word`, with the symbols of `other` at the listed positions.
fn blend(code: &Code, word: &Symbols, other: &Symbols, positions: &[usize]) -> Symbols {
    Symbols::new(
        code.field(),
        (0..word.len()).map(|i| {
            if positions.contains(&i) { other } else { word }
                .get(i)
                .unwrap()
        }),
    )
    .unwrap()
}

#[test]
fn on_tiny_codes_each_list_is_complete_within_its_radius() {
    let mut rng = Rng::new(1);
    for (order, equations, declaration) in TINY {
        let code = code(order, equations, declaration);
        let (k, n, encoder) = (
            code.field(),
            code.length(),
            code.encoder(EncoderKind::Matrix).unwrap(),
        );
        let messages = (0..code.dimension())
            .map(|_| 0..order)
            .multi_cartesian_product()
            .map(|symbols| Symbols::new(k, symbols).unwrap());
        let book = messages
            .map(|message| (encoder.encode(&message).unwrap(), message))
            .collect_vec();
        let lightest = book[1..]
            .iter()
            .map(|(word, _)| word)
            .min_by_key(|word| distance(word, &book[0].0, &[]))
            .unwrap();
        let bound = code.order_bound().unwrap();
        assert!(
            code.designed_distance() <= bound
                && bound <= distance(lightest, &book[0].0, &[]) as i64,
            "{declaration}"
        );
        let lists = [(1, 1), (1, 2), (2, 3), (3, 4), (2, 1)]
            .map(|(s, l)| DecoderOptions::new(GuruswamiSudan).with_parameters(s, l));
        for options in lists.into_iter().chain([
            DecoderOptions::new(Unique),
            DecoderOptions::new(Power).with_parameters(1, 1),
        ]) {
            let decoder = code.decoder(&options).unwrap();
            let sure =
                (code.designed_distance() - 1 - code.curve().genus().unwrap() as i64).div_euclid(2);
            let radius = if options.kind == Power {
                sure
            } else {
                decoder.plan().radius
            };
            for round in 0..60 {
                let (sent, errors) = (
                    &book[rng.below(book.len() as u64) as usize].0,
                    radius.max(0) as usize,
                );
                let support = lightest
                    .iter()
                    .positions(|symbol| symbol != 0)
                    .collect_vec();
                let start = rng.below(n as u64) as usize;
                let word = match round % 4 {
                    0 => sent.with_errors(errors, &mut rng),
                    // On the way to the nearest codeword, and halfway between two.
                    1 => blend(
                        &code,
                        &book[0].0,
                        lightest,
                        &rng.choose(errors, support.len())
                            .iter()
                            .map(|&i| support[i])
                            .collect_vec(),
                    ),
                    2 => blend(&code, &book[0].0, lightest, &support[..support.len() / 2]),
                    // Whole fibres are consecutive positions.
                    _ => blend(
                        &code,
                        sent,
                        &sent.with_errors(n, &mut rng),
                        &(start..start + errors).map(|i| i % n).collect_vec(),
                    ),
                };
                let found = decoder.decode(&word, &[]).unwrap();
                assert!(
                    found.iter().all(|c| distance(
                        &encoder.encode(&c.message).unwrap(),
                        &word,
                        &[]
                    ) == c.distance)
                        && found.is_sorted_by_key(|c| c.distance)
                );
                let near = book
                    .iter()
                    .filter(|(codeword, _)| distance(codeword, &word, &[]) as i64 <= radius)
                    .map(|(_, message)| message);
                let listed = found
                    .iter()
                    .filter(|c| c.distance as i64 <= radius)
                    .map(|c| &c.message)
                    .sorted_by_key(|message| message.iter().collect_vec());
                assert_eq!(
                    listed.collect_vec(),
                    near.collect_vec(),
                    "{:?} on {declaration} over {equations:?}: {word}",
                    decoder.plan()
                );
            }
        }
    }
}

const LARGER: [Declaration; 14] = [
    (
        8,
        &["y^3 + x*y + a*y = x^5 + x^2 + 1"],
        "evaluation(3*infinity(F))",
    ),
    (49, &["y^3 = x^4 + x + 1"], "evaluation(8*infinity(F))"),
    (
        8,
        KLEIN,
        "evaluation(2*place(F, x = 0, y = 0) + poles(F, x) + places(F, 2)[0])",
    ),
    (
        8,
        &["y^8 + y = x^2*(x^8 + x)"],
        "evaluation(16*infinity(F))",
    ),
    (
        8,
        &["y^8 + y = x^2*(x^8 + x)"],
        "evaluation(20*infinity(F) + 7*place(F, x = 0, y = 0))",
    ),
    (
        64,
        &["y^3 = x^2 + x", "z^3 = y^4 + y"],
        "evaluation(30*infinity(F))",
    ),
    (
        64,
        &["y^3 = x^2 + x", "z^3 = y^4 + y"],
        "differential(150*infinity(F) + zeros(F, x))",
    ),
    (4, &GS, "evaluation(20*infinity(F))"),
    (
        16,
        &["y^4 + y = x^4/(x^3 + 1)", "z^4 + z = y^4/(y^3 + 1)"],
        "evaluation(60*infinity(F), places = split(F) - places_over(F, x))",
    ),
    (
        4,
        &GS,
        "evaluation(16*infinity(F) + places_over(F, x^2 + x + a)[0])",
    ),
    (
        9,
        &[
            "y^2 = (x^2 + 1)/(2*x)",
            "z^2 = (y^2 + 1)/(2*y)",
            "w^2 = (z^2 + 1)/(2*z)",
        ],
        "evaluation(10*infinity(F) + 4*support(zeros(F, x))[0])",
    ),
    (16, &["y^4 + y = x^5"], "evaluation(58*infinity(F))"),
    (
        16,
        &["y^4 + y = x^5"],
        "evaluation(25*place(F, x = 1, y = a), basis = systematic)",
    ),
    (2048, &[], "evaluation(1100*infinity(F))"),
];

#[test]
fn round_trips_at_the_full_radius_with_and_without_erasures() {
    let mut rng = Rng::new(2);
    for (order, equations, declaration) in LARGER {
        let code = code(order, equations, declaration);
        let bound = code.order_bound().unwrap() as usize;
        let lists = [(1, 2), (2, 3)]
            .map(|(s, l)| DecoderOptions::new(GuruswamiSudan).with_parameters(s, l));
        for options in lists
            .into_iter()
            .filter(|_| order < 2048)
            .chain([DecoderOptions::new(Unique)])
        {
            let decoder = code.decoder(&options).unwrap();
            for index in (0..8).filter(|_| decoder.plan().radius >= 0) {
                let erased = if options.kind == Unique {
                    rng.below(bound as u64) as usize * (index % 2)
                } else {
                    0
                };
                let errors = if erased > 0 {
                    (bound - 1 - erased) / 2
                } else {
                    decoder.plan().radius as usize
                };
                let (message, sent) = decoder.trial(1, 0, index as u64).unwrap();
                // Consecutive errors make the key equation fail, so that the votes are needed.
                let positions = if index < 4 {
                    rng.choose(errors + erased, code.length())
                } else {
                    (0..errors + erased).collect()
                };
                let word = blend(
                    &code,
                    &sent,
                    &sent.with_errors(code.length(), &mut rng),
                    &positions,
                );
                let found = decoder.decode(&word, &positions[errors..]).unwrap();
                assert!(
                    found
                        .iter()
                        .any(|c| (&c.message, c.distance) == (&message, errors)),
                    "{:?} on {declaration}, word {index}",
                    decoder.plan()
                );
            }
        }
    }
}

#[test]
fn power_decoding_reaches_its_expected_radius_with_multiplicities_and_at_very_low_rates() {
    let hermitian = |m: usize| {
        code(
            16,
            &["y^4 + y = x^5"],
            &format!("evaluation({m}*infinity(F))"),
        )
    };
    let two_point = code(
        8,
        KLEIN,
        "evaluation(3*place(F, x = 0, y = 0) + poles(F, x))",
    );
    // With m = 5 and four powers the radius is 40; beyond n - m - g errors the product Λf is lost.
    for (code, s, l) in [
        (hermitian(15), 2, 4),
        (hermitian(5), 1, 4),
        (
            code(
                16,
                &["y^4 + y = x^5"],
                "evaluation(4*infinity(F), places = places(F) - infinity(F) - [places(F)[i] for i in 0..39])",
            ),
            1,
            2,
        ),
        (two_point, 2, 3),
    ] {
        let decoder = code
            .decoder(&DecoderOptions::new(Power).with_parameters(s, l))
            .unwrap();
        let tally = decoder
            .simulate(1, decoder.plan().radius as usize, 0..100)
            .unwrap();
        assert!(
            tally.successes >= 80,
            "{tally:?} for {:?} on {code}",
            decoder.plan()
        );
    }
}

#[test]
fn erasures_widen_what_the_list_decoders_reach() {
    let (code, mut rng) = (
        code(16, &["y^4 + y = x^5"], "evaluation(15*infinity(F))"),
        Rng::new(3),
    );
    for options in [
        DecoderOptions::new(Power).with_parameters(1, 2),
        DecoderOptions::new(GuruswamiSudan).with_parameters(2, 3),
    ] {
        let decoder = code.decoder(&options).unwrap();
        let ((message, sent), positions) = (decoder.trial(1, 0, 0).unwrap(), rng.choose(38, 64));
        let word = blend(&code, &sent, &sent.with_errors(64, &mut rng), &positions);
        assert_eq!(
            decoder.decode(&word, &positions[8..]).unwrap()[0].message,
            message
        );
        assert!(
            decoder
                .decode(&word, &[])
                .unwrap()
                .iter()
                .all(|candidate| candidate.message != message)
        );
    }
}

#[test]
fn the_solver_never_changes_the_answer() {
    for ((order, equations, declaration), kind) in [TINY[2], TINY[7], LARGER[1], LARGER[2]]
        .into_iter()
        .cartesian_product([Unique, Power, GuruswamiSudan])
    {
        let code = code(order, equations, declaration);
        let options = if kind == Unique {
            DecoderOptions::new(kind)
        } else {
            DecoderOptions::new(kind).with_parameters(2, 3)
        };
        let solvers = [
            Solver::MuldersStorjohann,
            Solver::Alekhnovich,
            Solver::DemandDriven,
            Solver::OrderBasis,
        ];
        let decoders =
            solvers.map(|solver| code.decoder(&options.clone().with_solver(solver)).unwrap());
        for index in 0..12 {
            let (_, word) = decoders[0]
                .trial(
                    1,
                    decoders[0].plan().radius.max(0) as usize + index % 4,
                    index as u64,
                )
                .unwrap();
            assert!(
                decoders
                    .iter()
                    .map(|decoder| decoder.decode(&word, &[]).unwrap())
                    .all_equal(),
                "{kind} on {declaration}"
            );
        }
    }
}

#[test]
fn a_radius_picks_the_cheapest_parameters_or_names_the_largest() {
    let code = code(16, &["y^4 + y = x^5"], "evaluation(15*infinity(F))");
    let plan = |radius| {
        code.decoder_plan(&DecoderOptions::default().with_radius(radius))
            .map(|plan| (plan.kind, plan.multiplicity, plan.list_size))
    };
    assert_eq!(plan(24), Ok((Unique, 1, 1)));
    assert_eq!(plan(26), Ok((GuruswamiSudan, 2, 4)));
    // The Johnson radius is 64 - √(64 · 15), just above 33.
    assert_eq!(
        plan(33),
        Err(Error::Radius {
            wanted: 33,
            largest: 32
        })
    );
}
