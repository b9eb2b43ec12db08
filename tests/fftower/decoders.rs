//! The decoders against a search through all the codewords, and at their full radii.

use crate::code;
use fftower::algebra::{Rng, Solver};
use fftower::codes::DecoderKind::{GuruswamiSudan, Power, Unique};
use fftower::codes::{
    Batch, Code, Decoder, DecoderKind, DecoderOptions, EncoderKind, Error, Symbols,
};
use itertools::Itertools;

/// A code in the tower language.
#[derive(Clone, Copy, Debug)]
struct Example {
    order: u64,
    equations: &'static [&'static str],
    declaration: &'static str,
}

const fn example(
    order: u64,
    equations: &'static [&'static str],
    declaration: &'static str,
) -> Example {
    Example {
        order,
        equations,
        declaration,
    }
}

impl Example {
    fn code(&self) -> Code {
        code(self.order, self.equations, self.declaration)
    }
}

const HERMITIAN_9: &[&str] = &["y^3 + y = x^4"];
const HERMITIAN_16: &[&str] = &["y^4 + y = x^5"];
const KLEIN: &[&str] = &["x^3*y + y^3 + x = 0"];
const SUZUKI: &[&str] = &["y^8 + y = x^2*(x^8 + x)"];
const GIULIETTI_KORCHMAROS: &[&str] = &["y^3 = x^2 + x", "z^3 = y^4 + y"];

// Towers of Garcia and Stichtenoth.
const WILD_TOWER: [&str; 4] = [
    "y^2 + y = x^2/(x + 1)",
    "z^2 + z = y^2/(y + 1)",
    "w^2 + w = z^2/(z + 1)",
    "v^2 + v = w^2/(w + 1)",
];
const WILD_TOWER_16: &[&str] = &["y^4 + y = x^4/(x^3 + 1)", "z^4 + z = y^4/(y^3 + 1)"];
const TAME_TOWER: &[&str] = &[
    "y^2 = (x^2 + 1)/(2*x)",
    "z^2 = (y^2 + 1)/(2*y)",
    "w^2 = (z^2 + 1)/(2*z)",
];

const SMALL_HERMITIAN: Example = example(9, HERMITIAN_9, "evaluation(4*infinity(F))");
const HERMITIAN_64_10: Example = example(16, HERMITIAN_16, "evaluation(15*infinity(F))");
const PICARD: Example = example(49, &["y^3 = x^4 + x + 1"], "evaluation(8*infinity(F))");
const KLEIN_ON_ALL_PLACES: Example = example(8, KLEIN, "evaluation(3*places(F, 2)[0])");
const KLEIN_ON_MANY_POINTS: Example = example(
    8,
    KLEIN,
    "evaluation(2*place(F, x = 0, y = 0) + poles(F, x) + places(F, 2)[0])",
);

/// Codes with at most a few thousand words.
const TINY: [Example; 13] = [
    example(11, &[], "evaluation(2*infinity(F))"),
    example(4, &["y^2 + y = x^3"], "evaluation(3*infinity(F))"),
    SMALL_HERMITIAN,
    example(9, HERMITIAN_9, "differential(26*infinity(F))"),
    example(8, &["y^4 + y^2 + y = x^7"], "evaluation(8*infinity(F))"),
    example(13, &["y^2 = x^3 + x"], "evaluation(3*infinity(F))"),
    example(8, KLEIN, "evaluation(5*place(F, x = 0, y = 0))"),
    example(8, KLEIN, "differential(7*poles(F, x))"),
    example(
        4,
        &["y^2 + y = x^3", "z^2 + z = y^3"],
        "evaluation(9*infinity(F))",
    ),
    // Every rational place is a place of these two codes.
    KLEIN_ON_ALL_PLACES,
    example(7, &["y^2 = x^6 + 3*x + 1"], "evaluation(2*places(F, 2)[0])"),
    // The order bound is above the designed distance, which for the second is not positive.
    example(
        4,
        &[WILD_TOWER[0], WILD_TOWER[1]],
        "evaluation(7*infinity(F))",
    ),
    example(
        2,
        &["y^2 + y = x^3 + x", "z^2 + z = x*y"],
        "evaluation(8*infinity(F))",
    ),
];

const LARGER: [Example; 13] = [
    example(
        8,
        &["y^3 + x*y + a*y = x^5 + x^2 + 1"],
        "evaluation(3*infinity(F))",
    ),
    PICARD,
    KLEIN_ON_MANY_POINTS,
    example(8, SUZUKI, "evaluation(16*infinity(F))"),
    example(
        8,
        SUZUKI,
        "evaluation(20*infinity(F) + 7*place(F, x = 0, y = 0))",
    ),
    example(64, GIULIETTI_KORCHMAROS, "evaluation(30*infinity(F))"),
    example(
        64,
        GIULIETTI_KORCHMAROS,
        "differential(150*infinity(F) + zeros(F, x))",
    ),
    example(4, &WILD_TOWER, "evaluation(20*infinity(F))"),
    example(
        4,
        &WILD_TOWER,
        "evaluation(16*infinity(F) + places_over(F, x^2 + x + a)[0])",
    ),
    example(
        16,
        WILD_TOWER_16,
        "evaluation(60*infinity(F), places = split(F) - places_over(F, x))",
    ),
    example(
        9,
        TAME_TOWER,
        "evaluation(10*infinity(F) + 4*support(zeros(F, x))[0])",
    ),
    example(16, HERMITIAN_16, "evaluation(58*infinity(F))"),
    example(
        16,
        HERMITIAN_16,
        "evaluation(25*place(F, x = 1, y = a), basis = systematic)",
    ),
];

fn decoder(code: &Code, kind: DecoderKind, s: usize, l: usize) -> Decoder {
    code.decoder(&DecoderOptions::new(kind).with_parameters(s, l))
        .unwrap()
}

fn unique_decoder(code: &Code) -> Decoder {
    code.decoder(&DecoderOptions::new(Unique)).unwrap()
}

fn distance(a: &Symbols, b: &Symbols) -> usize {
    a.iter().zip(b.iter()).filter(|(a, b)| a != b).count()
}

/// `word`, with the symbols of `other` at the listed positions.
fn blend(code: &Code, word: &Symbols, other: &Symbols, positions: &[usize]) -> Symbols {
    let mut symbols = word.iter().collect_vec();
    for &position in positions {
        symbols[position] = other.get(position).unwrap();
    }
    Symbols::new(code.field(), symbols).unwrap()
}

/// `word`, with an error at each of the listed positions.
pub(crate) fn damage(code: &Code, word: &Symbols, positions: &[usize], rng: &mut Rng) -> Symbols {
    blend(code, word, &word.with_errors(word.len(), rng), positions)
}

/// All the words of a tiny code.
struct Codebook {
    code: Code,
    /// In the order of their symbols, so that 0 is first.
    messages: Vec<Symbols>,
    codewords: Vec<Symbols>,
    /// A codeword of least weight.
    lightest: Symbols,
}

impl Codebook {
    fn new(code: Code) -> Self {
        let k = code.field();
        let encoder = code.encoder(EncoderKind::Matrix).unwrap();

        let symbols = (0..code.dimension())
            .map(|_| 0..k.order())
            .multi_cartesian_product();
        let messages = symbols
            .map(|symbols| Symbols::new(k, symbols).unwrap())
            .collect_vec();
        let codewords = messages
            .iter()
            .map(|message| encoder.encode(message).unwrap())
            .collect_vec();

        let lightest = codewords[1..]
            .iter()
            .min_by_key(|word| distance(word, &codewords[0]));
        let lightest = lightest.unwrap().clone();
        Self {
            code,
            messages,
            codewords,
            lightest,
        }
    }

    fn minimum_distance(&self) -> i64 {
        distance(&self.lightest, &self.codewords[0]) as i64
    }

    /// Words with this many errors, in the patterns that are hard for a decoder.
    fn hard_words(&self, errors: usize, rng: &mut Rng) -> [Symbols; 3] {
        let code = &self.code;
        let sent = &self.codewords[rng.below(self.codewords.len() as u64) as usize];
        let scattered = sent.with_errors(errors, rng);

        let support = self.support_of_lightest();
        let part = rng
            .choose(errors, support.len())
            .iter()
            .map(|&i| support[i])
            .collect_vec();
        let towards_a_neighbour = blend(code, &self.codewords[0], &self.lightest, &part);

        // Consecutive positions make whole fibres.
        let start = rng.below(code.length() as u64) as usize;
        let burst = (start..start + errors)
            .map(|i| i % code.length())
            .collect_vec();
        [
            scattered,
            towards_a_neighbour,
            damage(code, sent, &burst, rng),
        ]
    }

    /// A word halfway between two closest codewords.
    fn halfway(&self) -> Symbols {
        let support = self.support_of_lightest();
        blend(
            &self.code,
            &self.codewords[0],
            &self.lightest,
            &support[..support.len() / 2],
        )
    }

    fn support_of_lightest(&self) -> Vec<usize> {
        self.lightest
            .iter()
            .positions(|symbol| symbol != 0)
            .collect()
    }

    /// Checks that the decoder finds exactly the messages within the radius, for many words.
    fn check_decoder(&self, decoder: &Decoder, radius: i64, rng: &mut Rng) {
        self.check_list(decoder, radius, &self.halfway());
        for _ in 0..10 {
            for word in self.hard_words(radius.max(0) as usize, rng) {
                self.check_list(decoder, radius, &word);
            }
        }
    }

    fn check_list(&self, decoder: &Decoder, radius: i64, word: &Symbols) {
        let found = decoder.decode(word, &[]).unwrap();
        assert!(found.is_sorted_by_key(|candidate| candidate.distance));

        let mut listed = Vec::new();
        for candidate in &found {
            let number = self
                .messages
                .iter()
                .position(|message| *message == candidate.message);
            let number = number.unwrap();
            assert_eq!(distance(&self.codewords[number], word), candidate.distance);
            if candidate.distance as i64 <= radius {
                listed.push(number);
            }
        }
        listed.sort_unstable();

        let near = self
            .codewords
            .iter()
            .positions(|codeword| distance(codeword, word) as i64 <= radius);
        let curve = self.code.curve();
        assert_eq!(
            listed,
            near.collect_vec(),
            "{:?} on {curve:?}: {word}",
            decoder.plan()
        );
    }
}

#[test]
fn on_tiny_codes_each_list_is_complete_within_its_radius() {
    let mut rng = Rng::new(1);
    for example in TINY {
        let book = Codebook::new(example.code());
        let code = &book.code;

        let order_bound = code.order_bound().unwrap();
        assert!(code.designed_distance() <= order_bound, "{example:?}");
        assert!(order_bound <= book.minimum_distance(), "{example:?}");

        for [s, l] in [[1, 1], [1, 2], [2, 3], [3, 4], [2, 1]] {
            let list_decoder = decoder(code, GuruswamiSudan, s, l);
            book.check_decoder(&list_decoder, list_decoder.plan().radius, &mut rng);
        }

        let unique = unique_decoder(code);
        book.check_decoder(&unique, unique.plan().radius, &mut rng);

        // Power decoding is sure only as far as the key equation is.
        let genus = code.curve().genus().unwrap() as i64;
        let sure = (code.designed_distance() - 1 - genus).div_euclid(2);
        book.check_decoder(&decoder(code, Power, 1, 1), sure, &mut rng);
    }
}

/// Decodes a word with scattered errors, and one with consecutive errors. Those make the key
/// equation fail, so that the votes are needed.
fn check_round_trips(decoder: &Decoder, errors: usize, erasures: usize, rng: &mut Rng) {
    let code = decoder.code();
    let scattered = rng.choose(errors + erasures, code.length());
    let consecutive = (0..errors + erasures).collect_vec();

    for positions in [scattered, consecutive] {
        let message = Symbols::random(code.field(), code.dimension(), rng);
        let sent = decoder.encoder().encode(&message).unwrap();
        let received = damage(code, &sent, &positions, rng);

        let found = decoder.decode(&received, &positions[errors..]).unwrap();
        let sent_again = found.iter().find(|candidate| candidate.message == message);
        assert_eq!(
            sent_again.map(|candidate| candidate.distance),
            Some(errors),
            "{:?} on {code} over {:?}, with {erasures} erasures",
            decoder.plan(),
            code.curve()
        );
    }
}

fn check_unique_decoder(code: &Code, rng: &mut Rng) {
    let decoder = unique_decoder(code);
    let order_bound = code.order_bound().unwrap() as usize;

    for _ in 0..2 {
        check_round_trips(&decoder, decoder.plan().radius as usize, 0, rng);

        let erasures = rng.below(order_bound as u64) as usize;
        check_round_trips(&decoder, (order_bound - 1 - erasures) / 2, erasures, rng);
    }
}

#[test]
fn round_trips_at_the_full_radius_with_and_without_erasures() {
    let mut rng = Rng::new(2);
    for example in LARGER {
        let code = example.code();
        check_unique_decoder(&code, &mut rng);

        for [s, l] in [[1, 2], [2, 3]] {
            let list_decoder = decoder(&code, GuruswamiSudan, s, l);
            if let Ok(radius) = usize::try_from(list_decoder.plan().radius) {
                check_round_trips(&list_decoder, radius, 0, &mut rng);
            }
        }
    }
}

#[test]
fn a_long_message_is_recovered_by_a_second_interpolation() {
    let code = code(2048, &[], "evaluation(1100*infinity(F))");
    let mut rng = Rng::new(4);
    check_unique_decoder(&code, &mut rng);

    let power = decoder(&code, Power, 1, 1);
    check_round_trips(&power, power.plan().radius as usize, 0, &mut rng);
}

/// The decoder tries a few syndromes first. These counts end its attempts one after another.
#[test]
fn any_number_of_errors_is_found_on_a_long_code() {
    let mut rng = Rng::new(5);
    for code in [
        code(64, &["y^8 + y = x^9"], "evaluation(100*infinity(F))"),
        code(
            401,
            &["y^2 = x^3 + x + 3"],
            "evaluation(20*places(F, 1)[1])",
        ),
    ] {
        let decoder = unique_decoder(&code);
        for errors in [0, 1, 5, 30, 150] {
            check_round_trips(&decoder, errors, errors % 4, &mut rng);
        }
    }
}

/// Half of a light codeword hides the locator for longest, so these words need the most votes.
#[test]
fn errors_that_lead_towards_another_codeword_are_voted_out() {
    let mut rng = Rng::new(6);
    for example in LARGER {
        let code = example.code();
        let decoder = unique_decoder(&code);
        let radius = decoder.plan().radius as usize;
        let zero = Symbols::zero(code.field(), code.length());

        let rows = code.generator().unwrap().echelon().matrix();
        for row in rng.choose(4, rows.rows()) {
            let symbols = rows.row(row).iter().map(|&c| code.field().symbol(c));
            let light = Symbols::new(code.field(), symbols).unwrap();
            let support = light.iter().positions(|symbol| symbol != 0).collect_vec();

            let word = blend(&code, &zero, &light, &support[..radius]);
            let found = decoder.decode(&word, &[]).unwrap();
            assert_eq!(found[0].distance, radius, "{example:?}");
            assert!(
                found[0].message.iter().all(|symbol| symbol == 0),
                "{example:?}"
            );
        }
    }
}

#[test]
fn a_batch_and_a_remembered_pattern_give_what_a_fresh_decoder_gives() {
    let mut rng = Rng::new(7);
    for example in [HERMITIAN_64_10, KLEIN_ON_ALL_PLACES, KLEIN_ON_MANY_POINTS] {
        let code = example.code();
        let decoder = unique_decoder(&code);

        let mut words = Batch::new(code.field(), code.length());
        for errors in [0, 1, 0, 2, code.length() / 2, 3] {
            words.push(&decoder.trial(1, errors, 0).unwrap().1).unwrap();
        }

        let patterns = [0, 2, 3, 4].map(|count| rng.choose(count, code.length()));
        for erasures in patterns.iter().chain(&patterns) {
            let fresh = |word| unique_decoder(&code).decode(&word, erasures).unwrap();
            let expected = words.iter().map(fresh).collect_vec();
            assert_eq!(decoder.decode_batch(&words, erasures).unwrap(), expected);
        }
    }
}

#[test]
fn a_long_list_is_found_in_series_at_a_place_of_the_code() {
    let mut rng = Rng::new(8);
    for code in [
        code(2003, &[], "evaluation(200*infinity(F))"),
        code(
            2003,
            &["y^2 = x^3 + x + 3"],
            "evaluation(150*places(F, 1)[1])",
        ),
    ] {
        let list_decoder = decoder(&code, GuruswamiSudan, 1, 2);
        check_round_trips(
            &list_decoder,
            list_decoder.plan().radius as usize,
            0,
            &mut rng,
        );
    }
}

#[test]
fn power_decoding_reaches_its_expected_radius_with_multiplicities_and_at_very_low_rates() {
    // With m = 5 and four powers the radius is 40; beyond n - m - g errors the product Λf is lost.
    let low_rate = code(16, HERMITIAN_16, "evaluation(5*infinity(F))");
    let places = "places(F) - infinity(F) - [places(F)[i] for i in 0..39]";
    let punctured = code(
        16,
        HERMITIAN_16,
        &format!("evaluation(4*infinity(F), places = {places})"),
    );
    let two_point = code(
        8,
        KLEIN,
        "evaluation(3*place(F, x = 0, y = 0) + poles(F, x))",
    );

    for decoder in [
        decoder(&HERMITIAN_64_10.code(), Power, 2, 4),
        decoder(&low_rate, Power, 1, 4),
        decoder(&punctured, Power, 1, 2),
        decoder(&two_point, Power, 2, 3),
    ] {
        let plan = decoder.plan();
        let tally = decoder.simulate(1, plan.radius as usize, 0..100).unwrap();
        assert!(
            tally.successes >= 80,
            "{tally:?} for {plan:?} on {}",
            decoder.code()
        );
    }
}

#[test]
fn erasures_widen_what_the_list_decoders_reach() {
    let code = HERMITIAN_64_10.code();
    let mut rng = Rng::new(3);

    for decoder in [
        decoder(&code, Power, 1, 2),
        decoder(&code, GuruswamiSudan, 2, 3),
    ] {
        let (message, sent) = decoder.trial(1, 0, 0).unwrap();
        let positions = rng.choose(38, code.length());
        let received = damage(&code, &sent, &positions, &mut rng);

        let with_erasures = decoder.decode(&received, &positions[8..]).unwrap();
        assert_eq!(with_erasures[0].message, message);

        let without = decoder.decode(&received, &[]).unwrap();
        assert!(without.iter().all(|candidate| candidate.message != message));
    }
}

#[test]
fn the_solver_never_changes_the_answer() {
    let solvers = [
        Solver::MuldersStorjohann,
        Solver::Alekhnovich,
        Solver::DemandDriven,
        Solver::OrderBasis,
    ];
    let methods = [
        DecoderOptions::new(Unique),
        DecoderOptions::new(Power).with_parameters(2, 3),
        DecoderOptions::new(GuruswamiSudan).with_parameters(2, 3),
    ];

    for example in [
        SMALL_HERMITIAN,
        KLEIN_ON_ALL_PLACES,
        PICARD,
        KLEIN_ON_MANY_POINTS,
    ] {
        let code = example.code();
        for options in &methods {
            let with_solver = |solver| code.decoder(&options.clone().with_solver(solver)).unwrap();
            let decoders = solvers.map(with_solver);
            let radius = decoders[0].plan().radius.max(0) as usize;

            // Beyond the radius, the answer is not fixed by the theory alone.
            for index in 0..8 {
                let (_, word) = decoders[0]
                    .trial(1, radius + index % 4, index as u64)
                    .unwrap();
                let mut answers = decoders
                    .iter()
                    .map(|decoder| decoder.decode(&word, &[]).unwrap());
                assert!(answers.all_equal(), "{} on {example:?}", options.kind);
            }
        }
    }
}

#[test]
fn a_radius_picks_the_cheapest_parameters_or_names_the_largest() {
    let code = HERMITIAN_64_10.code();
    let plan = |radius| {
        let plan = code.decoder_plan(&DecoderOptions::default().with_radius(radius))?;
        Ok((plan.kind, plan.multiplicity, plan.list_size))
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

#[test]
fn each_decoder_that_applies_describes_itself() {
    let plans = code(5, &[], "evaluation(2*infinity(F))")
        .decoders()
        .unwrap();
    let lines = plans.iter().map(|plan| plan.description()).collect_vec();

    assert_eq!(
        lines[..3],
        [
            "unique (the default): 1 error, below half the order bound",
            "gs -s 1 -l 1: 1 error guaranteed, as a list; --radius reaches further",
            "power -s 1 -l 1: 1 error expected, from the powered key equations",
        ]
    );
    assert!(plans.iter().all(|plan| plan.kind != DecoderKind::Wiedemann));
}

#[test]
fn slices_of_any_word_give_what_single_words_give() {
    // The last two store their elements as packed digits.
    for order in [16, 256, 49, 243] {
        let text =
            format!("field K = GF({order})\ncurve F = K(x)\ncode C = evaluation(3*infinity(F))");
        let code = crate::tower(&text).code(None).unwrap();
        let decoder = code.decoder(&DecoderOptions::default()).unwrap();
        let mut rng = Rng::new(order);

        let messages: Vec<Symbols> = (0..150)
            .map(|_| Symbols::random(code.field(), 4, &mut rng))
            .collect();
        let bytes: Vec<u8> = messages
            .iter()
            .flat_map(Symbols::iter)
            .map(|s| s as u8)
            .collect();
        let mut words = decoder.encoder().encode_slice(&bytes).unwrap();
        for (message, word) in messages.iter().zip(words.chunks(code.length())) {
            let word = Symbols::from_slice(code.field(), word).unwrap();
            assert_eq!(decoder.encoder().encode(message).unwrap(), word);
        }

        words[code.length()] = u8::from(words[code.length()] == 0);
        let unencoded = decoder.encoder().unencode_slice(&words).unwrap();
        assert_eq!(unencoded.distances[..3], [Some(0), None, Some(0)]);
        assert_eq!(unencoded.messages[4..8], [0; 4]);

        let wide: Vec<u64> = words.iter().map(|&symbol| symbol.into()).collect();
        let decoded = decoder.decode_slice(&wide, &[]).unwrap();
        assert_eq!(decoded.distances[..3], [Some(0), Some(1), Some(0)]);
        assert!(decoded.messages.iter().map(|&s| s as u8).eq(bytes));

        assert!(decoder.encoder().encode_slice(&[0, 0, 0, order]).is_err());
        assert!(decoder.decode_slice(&wide[1..], &[]).is_err());
    }
}
