//! Codes whose positions keep the order in which their places were listed.

use crate::code;
use crate::encoders::{check_agreement, matrix};
use crate::shifted::shifted;
use fftower::algebra::{Gf, Matrix, Rng};
use fftower::codes::{
    Code, CodeOptions, Construction, DecoderKind, DecoderOptions, EncoderKind, Error, MessageBasis,
    Result, Symbols, SystematicEncoder,
};
use fftower::towers::Place;
use itertools::Itertools;

/// A sorted code, and a shuffle of its places.
struct Shuffle {
    sorted: Code,
    /// For each position of the shuffled code, that of the same place in the sorted one.
    origins: Vec<usize>,
}

impl Shuffle {
    fn new(sorted: Code, rng: &mut Rng) -> Self {
        let mut origins = (0..sorted.length()).collect_vec();
        for last in (1..origins.len()).rev() {
            origins.swap(last, rng.below(last as u64 + 1) as usize);
        }
        Self { sorted, origins }
    }

    fn places(&self) -> Vec<Place> {
        let places = self.origins.iter().map(|&at| self.sorted.place(at));
        places.try_collect().unwrap()
    }

    fn shuffled(&self, basis: MessageBasis) -> Result<Code> {
        let options = CodeOptions::default().with_basis(basis);
        self.declare(options.with_ordered_places(self.sorted.curve(), self.places())?)
    }

    /// The declaration of the sorted code, with other options.
    fn declare(&self, options: CodeOptions) -> Result<Code> {
        let sorted = &self.sorted;
        match sorted.construction_kind() {
            Construction::Evaluation => Code::evaluation(sorted.declared_divisor()?, options),
            Construction::Differential => Code::differential(sorted.declared_divisor()?, options),
            _ => Code::shifted(sorted.curve(), 2, sorted.dimension(), options),
        }
    }

    /// The generator matrix of a sorted code on these places, with its columns shuffled.
    fn permuted_generator(&self, sorted: &Code) -> Matrix<Gf> {
        generator(sorted).select_columns(self.origins.iter().copied())
    }
}

/// The generator matrix, which must be the same as a matrix and as words.
fn generator(code: &Code) -> Matrix<Gf> {
    let generator = code.generator().unwrap();
    let rows = code.generator_matrix().unwrap();
    assert_eq!(matrix(code.field(), code.length(), &rows), generator);
    generator
}

/// A shuffled code of every family, and of every case that an encoder or a decoder treats apart.
fn shuffles() -> Vec<Shuffle> {
    let hermitian = ["y^3 + y = x^4"];
    let klein = ["x^3*y + y^3 + x = 0"];
    let codes = [
        code(13, &[], "evaluation(4*infinity(F))"),
        code(9, &hermitian, "evaluation(8*infinity(F))"),
        code(9, &hermitian, "differential(22*infinity(F))"),
        // Some functions vanish at every place.
        code(9, &hermitian, "evaluation(28*infinity(F))"),
        // The fast encoders exchange the variables.
        code(16, &["y^5 = x^4 + x"], "evaluation(14*infinity(F))"),
        // Every rational place is a place of the code.
        code(8, &klein, "evaluation(3*places(F, 2)[0])"),
        code(8, &klein, "differential(7*poles(F, x))"),
        shifted(4, 1, 2, 5),
        shifted(3, 2, 2, 12),
    ];

    let mut rng = Rng::new(1);
    codes.map(|sorted| Shuffle::new(sorted, &mut rng)).into()
}

#[test]
fn a_reed_solomon_code_keeps_the_order_of_its_list() {
    let shuffle = Shuffle {
        sorted: code(11, &[], "evaluation(2*infinity(F))"),
        origins: vec![2, 8, 5, 10, 7],
    };
    let message = Symbols::new(shuffle.sorted.field(), [2, 1, 3]).unwrap();
    let encode = |code: &Code| {
        let encoder = code.encoder(EncoderKind::Auto).unwrap();
        encoder.encode(&message).unwrap().to_string()
    };

    let given = shuffle.shuffled(MessageBasis::Standard).unwrap();
    assert_eq!(encode(&given), "5 4 5 4 2");

    let options = CodeOptions::default().with_ordered_places(given.curve(), shuffle.places());
    let undone = options.unwrap().with_places(given.points().clone());
    assert_eq!(encode(&shuffle.declare(undone).unwrap()), "5 5 2 4 4");
}

#[test]
fn places_and_coordinates_follow_the_positions() {
    for shuffle in shuffles() {
        let given = shuffle.shuffled(MessageBasis::Standard).unwrap();
        let listed = shuffle.places();

        assert!(given.points().iter().is_sorted());
        assert_eq!(given.coordinates().count(), listed.len());
        for (position, coordinates) in given.coordinates().enumerate() {
            assert_eq!(given.place(position).unwrap(), listed[position]);
            assert_eq!(coordinates, listed[position].coordinates().unwrap());
        }
        assert!(given.place(listed.len()).is_err());
    }
}

#[test]
fn a_place_cannot_be_listed_twice() {
    let line = code(11, &[], "evaluation(2*infinity(F))");
    let place = line.place(3).unwrap();

    let options = CodeOptions::default().with_ordered_places(line.curve(), vec![place; 2]);
    assert!(matches!(
        options,
        Err(Error::Curve(fftower::towers::Error::RepeatedPlace(_)))
    ));
}

#[test]
fn every_encoder_gives_the_permuted_codewords() {
    let mut rng = Rng::new(2);
    let mut tested = vec![EncoderKind::Auto];
    for shuffle in shuffles() {
        for basis in [MessageBasis::Standard, MessageBasis::Fft] {
            let Ok(sorted) = shuffle.declare(CodeOptions::default().with_basis(basis.clone()))
            else {
                assert_eq!(basis, MessageBasis::Fft);
                continue;
            };
            let given = shuffle.shuffled(basis).unwrap();
            let expected = shuffle.permuted_generator(&sorted);

            assert_eq!(generator(&given), expected, "{given}");
            let checks = given.parity_check_matrix().unwrap();
            assert_eq!(
                matrix(given.field(), given.length(), &checks),
                expected.kernel()
            );
            tested.extend(check_agreement(&given, &mut rng));
        }

        let echelon = shuffle.permuted_generator(&shuffle.sorted).echelon();
        let first = echelon.pivots().iter().copied().sorted().collect_vec();
        let reversed = first.iter().rev().copied().collect_vec();
        for (listed, information) in [(None, first), (Some(reversed.clone()), reversed)] {
            let given = shuffle.shuffled(MessageBasis::Systematic(listed)).unwrap();
            let square = echelon.matrix().select_columns(information.iter().copied());

            assert_eq!(given.information_set().unwrap(), Some(information));
            assert_eq!(Some(generator(&given)), square.solve(&echelon.matrix()));
            tested.extend(check_agreement(&given, &mut rng));
        }
    }
    assert!(EncoderKind::ALL.iter().all(|kind| tested.contains(kind)));
}

#[test]
fn every_decoder_reads_words_and_erasures_by_position() {
    let mut tested = Vec::new();
    for shuffle in shuffles() {
        let given = shuffle.shuffled(MessageBasis::Standard).unwrap();
        for &kind in DecoderKind::ALL {
            let options = DecoderOptions::new(kind);
            let Ok(reference) = shuffle.sorted.decoder(&options) else {
                continue;
            };
            let decoder = given.decoder(&options).unwrap();
            let errors = decoder.plan().radius.max(0) as usize;

            let (_, word) = reference.trial(1, errors, 0).unwrap();
            let symbols = shuffle.origins.iter().map(|&at| word.get(at).unwrap());
            let permuted = Symbols::new(given.field(), symbols).unwrap();
            for erasures in [&[][..], &[0, 3]] {
                let origins = erasures.iter().map(|&at| shuffle.origins[at]).collect_vec();
                let expected = reference.decode(&word, &origins);
                assert_eq!(
                    decoder.decode(&permuted, erasures),
                    expected,
                    "{kind} on {given}"
                );
            }

            if kind != DecoderKind::Power && decoder.plan().radius >= 0 {
                assert_eq!(decoder.simulate(1, errors, 0..2).unwrap().successes, 2);
            }
            tested.push(kind);
        }
    }
    assert!(DecoderKind::ALL.iter().all(|kind| tested.contains(kind)));
}

#[test]
fn changing_information_sets_and_their_errors_count_by_position() {
    let mut rng = Rng::new(3);
    let shuffle = Shuffle::new(
        code(9, &["y^3 + y = x^4"], "evaluation(8*infinity(F))"),
        &mut rng,
    );
    let given = shuffle.shuffled(MessageBasis::Standard).unwrap();
    let generator = shuffle.permuted_generator(&shuffle.sorted);
    let rank = |positions: &[usize]| generator.select_columns(positions.iter().copied()).rank();
    let encoder = SystematicEncoder::new(&given).unwrap();
    let k = given.field();

    let mut dependent_sets = 0;
    for _ in 0..40 {
        let information = rng.choose(given.dimension(), given.length());
        let square = generator.select_columns(information.iter().copied());

        let Some(inverse) = square.inverse() else {
            let free = (1..).find(|&len| rank(&information[..len]) < len).unwrap() - 1;
            let adds_rank = |&at: &usize| rank(&[&information[..], &[at]].concat()) > square.rank();
            let expected = Error::Dependent {
                redundant: information[free],
                replacement: (0..given.length()).find(adds_rank).unwrap(),
            };
            assert_eq!(encoder.matrix(&information), Err(expected.clone()));
            let declared = shuffle.shuffled(MessageBasis::Systematic(Some(information)));
            assert_eq!(declared.unwrap_err(), expected);
            dependent_sets += 1;
            continue;
        };

        let rows = encoder.matrix(&information).unwrap();
        assert_eq!(matrix(k, given.length(), &rows), &inverse * &generator);

        let unit = Symbols::new(k, [0, 1, 0, 0, 0, 0]).unwrap();
        assert_eq!(encoder.encode(&information, &unit).unwrap(), rows[1]);

        let function = &encoder.polynomials(&information).unwrap()[1];
        let value = given
            .place(information[1])
            .unwrap()
            .value(function)
            .unwrap();
        assert_eq!(k.symbol(*value.in_base().unwrap()), 1);
    }
    assert!(dependent_sets > 0);
}

#[test]
fn the_systematic_subcode_keeps_the_order() {
    let mut rng = Rng::new(4);
    let shuffle = Shuffle::new(shifted(3, 2, 2, 12), &mut rng);
    let sorted = shuffle.sorted.systematic_subcode().unwrap();
    let given = shuffle.shuffled(MessageBasis::Standard).unwrap();
    let subcode = given.systematic_subcode().unwrap();

    assert_eq!(generator(&subcode), shuffle.permuted_generator(&sorted));
    let information = subcode.information_set().unwrap().unwrap();
    assert_eq!(
        generator(&subcode).select_columns(information),
        Matrix::identity(subcode.field(), subcode.dimension())
    );
    check_agreement(&subcode, &mut rng);
}

#[test]
fn every_method_is_found_by_its_name() {
    let encoders = EncoderKind::ALL.iter().map(|kind| kind.name()).join(" ");
    assert!(encoders.starts_with("auto matrix bivariate fft kotter blocks"));
    for &kind in EncoderKind::ALL {
        assert_eq!(kind.name().parse(), Ok(kind));
    }

    let decoders = DecoderKind::ALL.iter().map(|kind| kind.name()).join(" ");
    assert!(decoders.starts_with("auto unique gs power wiedemann"));
    for &kind in DecoderKind::ALL {
        assert_eq!(kind.name().parse(), Ok(kind));
    }

    let error = "fast".parse::<EncoderKind>().unwrap_err().to_string();
    assert!(error.starts_with("there is no encoder `fast`; the choices are auto, matrix"));
}
