//! Ordered statistics and the Gaussian channel.

use crate::derived::{all_words, code_of, random_code};
use crate::{Scratch, command, fftower, finish, read, tower};
use fftower::algebra::{FiniteField, Rng};
use fftower::codes::{
    Code, Decoder, DecoderKind, DecoderOptions, EncoderKind, EncoderOptions, Reliabilities, Snr,
    Symbols,
};
use itertools::Itertools;

/// An elliptic curve with 25 places.
const ELLIPTIC: &str = "field K = GF(16)
curve F = K(x, y) where y^2 + y = x^3 + a^3
code C = evaluation(18*infinity(F))";

fn osd(code: &Code, order: usize) -> Decoder {
    code.decoder(&DecoderOptions::default().with_order(order))
        .unwrap()
}

fn decibels(value: f64) -> Snr {
    Snr::from_decibels(value).unwrap()
}

/// What it costs to turn one word into another, from the definition.
fn price(from: &[u64], to: &[u64], reliabilities: &[f64]) -> f64 {
    let per_symbol = reliabilities.len() / from.len();
    let is_changed = |i: usize| match per_symbol {
        1 => from[i] != to[i],
        bits => (from[i / bits] ^ to[i / bits]) >> (i % bits) & 1 == 1,
    };
    (0..reliabilities.len())
        .filter(|&i| is_changed(i))
        .map(|i| reliabilities[i])
        .sum()
}

#[test]
fn at_full_order_osd_finds_the_likeliest_codeword() {
    let mut rng = Rng::new(1);
    let shapes = [
        (2, 14, 7, 1),
        (4, 8, 4, 2),
        (8, 6, 3, 3),
        (8, 6, 3, 1),
        (3, 9, 5, 1),
        (4, 3, 3, 2),
    ];
    for (order, length, rows, per_symbol) in shapes {
        let code = random_code(order, length, rows, &mut rng);
        let codewords = all_words(&code);
        let decoders = [0, 1, rows].map(|order| osd(&code, order));

        for _ in 0..30 {
            let word = Symbols::random(code.field(), length, &mut rng);
            let values = (0..length * per_symbol).map(|_| rng.below(50) as f64);
            let reliabilities = Reliabilities::new(&code, values.collect()).unwrap();
            let price_of =
                |to: &Vec<u64>| price(&word.iter().collect_vec(), to, reliabilities.values());

            let prices = decoders.each_ref().map(|decoder| {
                let message = decoder.decode_soft(&word, &reliabilities).unwrap().message;
                price_of(&decoder.encoder().encode(&message).unwrap().iter().collect())
            });
            assert!(prices[0] >= prices[1] && prices[1] >= prices[2]);
            assert_eq!(
                Some(prices[2]),
                codewords.iter().map(price_of).reduce(f64::min)
            );
        }
    }
}

#[test]
fn interpolation_and_elimination_give_the_same_answers() {
    let mut tower = tower("field K = GF(16)\ncurve F = K(x, y) where y^4 + y = x^5");
    let code = code_of(
        &mut tower,
        "evaluation(30*infinity(F), places = reverse(split(F)), order = given, basis = systematic)",
    );
    let decoders = [EncoderKind::Kotter, EncoderKind::Matrix].map(|kind| {
        let options = DecoderOptions::default().with_order(1);
        code.decoder(&options.with_encoder(EncoderOptions::new(kind)))
            .unwrap()
    });

    for index in 0..20 {
        let trial = decoders[0].gaussian_trial(1, decibels(2.0), index).unwrap();
        let decode = |decoder: &Decoder| {
            decoder
                .decode_soft(&trial.word, &trial.reliabilities)
                .unwrap()
        };
        assert_eq!(decode(&decoders[0]), decode(&decoders[1]));
    }
}

#[test]
fn hard_decoding_follows_the_binomial_formula() {
    const TRIALS: u64 = 4000;
    let text = "field K = GF(16)\ncurve F = K(x)\ncode C = evaluation(7*infinity(F))";
    let code = tower(text).code(None).unwrap();
    let decoder = code.decoder(&DecoderOptions::default()).unwrap();

    // At rate 1/2, a bit is wrong with the chance Q(√(Eb/N0)), which is Q(1) and Q(1.5) here.
    for (snr, bit_error) in [(0.0, 0.158_655_f64), (3.522, 0.066_807)] {
        let p = 1.0 - (1.0 - bit_error).powi(code.field().absolute_degree() as i32);
        let terms = [1.0, 16.0, 120.0, 560.0, 1820.0].into_iter().zip(0..);
        let expected: f64 = terms
            .map(|(c, e)| c * p.powi(e) * (1.0 - p).powi(16 - e))
            .sum();

        let tally = decoder
            .simulate_gaussian(1, decibels(snr), 0..TRIALS)
            .unwrap();
        let deviation = (expected * (1.0 - expected) / TRIALS as f64).sqrt();
        assert!((tally.successes as f64 / TRIALS as f64 - expected).abs() < 3.5 * deviation);
    }
}

#[test]
fn osd_of_order_one_halves_the_failures_on_an_elliptic_code() {
    // At the lower rate, the information set alone would not do it.
    for dimension in ["18", "9"] {
        let code = tower(&ELLIPTIC.replace("18", dimension))
            .code(None)
            .unwrap();
        let unique = code.decoder(&DecoderOptions::new(DecoderKind::Unique));
        let failures = |decoder: &Decoder| {
            let tally = decoder.simulate_gaussian(1, decibels(4.0), 0..300);
            300 - tally.unwrap().successes
        };

        let hard = failures(&unique.unwrap());
        assert!(hard > 20 && 2 * failures(&osd(&code, 1)) <= hard);
    }
}

#[test]
fn a_simulation_is_the_same_in_shards_and_on_any_kernel() {
    let scratch = Scratch::new();
    let path = scratch.file("elliptic.tower", ELLIPTIC);
    let line = format!(
        "simulate {path} --channel awgn --snr -1..0,2.5 --decoder unique,osd --order 0,1 --trials 20 --json"
    );
    let run = |more: &str| fftower(&format!("{line}{more}").split(' ').collect_vec(), "").ok();

    let whole = run("");
    assert_eq!(whole.lines().count(), 9);
    assert!(whole.starts_with(r#"{"snr":-1,"trials":20,"successes":"#));

    let mut portable = command();
    portable
        .env("FFTOWER_KERNEL", "portable")
        .args(line.split(' '))
        .args(["--threads", "1"]);
    assert_eq!(finish(&mut portable, "").ok(), whole);

    let plot = scratch.path("plot.svg");
    let parts = [1, 2].map(|i| scratch.file(&format!("part-{i}"), run(&format!(" --shard {i}/2"))));
    assert_eq!(
        fftower(&["merge", &parts[0], &parts[1], "--plot", &plot], "").ok(),
        whole
    );
    assert!(
        ["Eb/N0", "unique", "osd --order 1"]
            .iter()
            .all(|text| read(&plot).contains(text))
    );
}

#[test]
fn decode_takes_reliabilities_and_refuses_bad_ones() {
    let scratch = Scratch::new();
    let text = "field K = GF(2)\ncode C = linear_code(K, [[1, 1, 1]])";
    let path = scratch.file("repetition.tower", text);
    let decode = |reliabilities: &str| {
        let file = scratch.file("reliabilities", reliabilities);
        fftower(
            &["decode", &path, "--reliabilities", &file],
            "0 1 0\n0 1 0\n1 ? 0\n",
        )
    };

    assert_eq!(
        decode("0.2 1.5 0.4\n[1, 1, 1]\n\n2 9 1e-3\n").ok(),
        "1\n0\n1\n"
    );
    decode("1 1 1").fails(2, "for only 1 words");
    decode(&"1 1 1\n".repeat(4)).fails(2, "for 4 words, not 3");
    decode("1 1").fails(2, "line 1: expected 3 reliabilities, found 2");
    decode("1 -1 1").fails(2, "at least 0, not -1");
    decode("1 NaN 1").fails(2, "not NaN");
    decode("1 one 1").fails(2, "is no number");

    let call = "decode(C, [0, 1, 0], reliabilities = [1/5, 3/2, 2/5])";
    assert_eq!(fftower(&["eval", &path, call], "").ok(), "[1]\n");

    let simulate = |file: &str, flags: &str| {
        fftower(
            &format!("simulate - {flags}").split(' ').collect_vec(),
            file,
        )
    };
    let ternary = text.replace("GF(2)", "GF(3)");
    simulate(&ternary, "--snr 1 --decoder osd").fails(2, "not of characteristic 2");
    simulate(ELLIPTIC, "--snr 200").fails(2, "between -100 and 100");
    simulate(ELLIPTIC, "--snr 1 --errors 2").fails(2, "--errors");
    simulate(ELLIPTIC, "--decoder unique --order 1").fails(2, "only `osd` takes an order");
    simulate(ELLIPTIC, "--decoder unique,osd").fails(2, "--channel awgn");
}
