//! The shifted codes of Narayanan and Weidner, against the definitions in their paper.

use crate::decoders::damage;
use crate::encoders::check_agreement;
use crate::tower;
use fftower::algebra::Rng;
use fftower::codes::{Code, CodeOptions, DecoderKind, DecoderOptions, EncoderKind, Symbols};
use fftower::towers::{Curve, Divisor, Function};
use itertools::Itertools;

/// The level of the tower over GF(order) in which every step has this equation.
fn recursive_tower(order: u64, equation: &str, height: usize) -> Curve {
    let file = format!(
        "field K = GF({order})
         curve F[0] = K(x[0])
         for i in 1..{height} {{ curve F[i] = F[i-1](x[i]) where {equation} }}"
    );
    tower(&file).curve(None).unwrap()
}

/// The code with k factors on level n of the Garcia–Stichtenoth tower over GF(q²).
pub(crate) fn shifted(q: u64, n: usize, k: usize, dimension: usize) -> Code {
    let equation = format!("x[i]^{q} + x[i] = x[i-1]^{q} / (x[i-1]^({q}-1) + 1)");
    let curve = recursive_tower(q * q, &equation, n);
    Code::shifted(&curve, k, dimension, CodeOptions::default()).unwrap()
}

#[test]
fn the_code_over_gf_361_beats_the_bound() {
    let code = shifted(19, 2, 2, 47_700);
    assert_eq!(code.length(), 123_462);
    assert!(code.designed_distance() >= 61_684);
    assert!(code.beats_gilbert_varshamov().unwrap());

    let encoder = code.encoder(EncoderKind::Auto).unwrap();
    assert_eq!(encoder.kind(), EncoderKind::Blocks);

    let message = Symbols::random(code.field(), code.dimension(), &mut Rng::new(1));
    let codeword = encoder.encode(&message).unwrap();
    assert!(encoder.unencode(&codeword) == Ok(message));

    assert!(!shifted(11, 2, 2, 4000).beats_gilbert_varshamov().unwrap());
}

/// f_r as section III-B of the paper defines it, from the engine's own bases.
fn function(curve: &Curve, q: usize, block_height: usize, r: usize) -> Function {
    let variables = curve.variables();
    let mut product = curve.x().pow((r / curve.degree()) as i64).unwrap();

    let mut digits = r;
    for shift in (0..curve.height()).step_by(block_height).rev() {
        let level = curve.levels()[block_height.min(curve.height() - shift)];
        let pole_order = q * level.degree() + digits % level.degree();
        digits /= level.degree();

        let factor = heaviest_function(level, pole_order).substitute(&variables[shift..]);
        product = product.mul(&factor.unwrap()).unwrap();
    }
    product
}

/// The last function of the standard basis of L(m·∞).
fn heaviest_function(curve: &Curve, m: usize) -> Function {
    let divisor = Divisor::from(curve.infinity().unwrap())
        .times(m as i64)
        .unwrap();
    let mut functions = divisor.basis().unwrap().functions().unwrap();
    functions.pop().unwrap()
}

#[test]
fn each_function_has_its_weight_lies_in_its_space_and_is_what_blocks_evaluates() {
    check_definition(2, 4, 2, 24);
    check_definition(3, 2, 2, 20);
    check_definition(2, 3, 3, 11);
    check_definition(3, 3, 2, 30);
    check_definition(2, 5, 3, 40);
    check_definition(4, 2, 2, 20);
}

fn check_definition(q: usize, n: usize, k: usize, dimension: usize) {
    let code = shifted(q as u64, n, k, dimension);
    let field = code.field();
    let infinity = code.curve().infinity().unwrap();

    // Proposition III.2 gives the pole order of f_0, and bounds the degree of its divisor.
    let block_height = n.div_ceil(k);
    let shifts = (0..n).step_by(block_height);
    let least_order: usize = shifts.map(|shift| q * q.pow((n - shift) as u32)).sum();
    let degree_bound = q.pow(n as u32) * (k * q + k - 1);

    let divisor = code.declared_divisor().unwrap();
    assert_eq!(
        divisor.degree(),
        code.length() as i64 - code.designed_distance()
    );
    assert_eq!(
        divisor.multiplicity(&infinity),
        (least_order + dimension - 1) as i64
    );
    assert!(divisor.degree() <= (degree_bound + dimension - 1) as i64);

    let encoder = code.encoder(EncoderKind::Blocks).unwrap();
    let places = code.points().places().unwrap();
    for r in 0..dimension {
        let context = format!("q = {q}, n = {n}, r = {r}");
        let f = function(code.curve(), q, block_height, r);
        assert_eq!(
            infinity.valuation(&f),
            Ok(-((least_order + r) as i64)),
            "{context}"
        );
        assert!(
            divisor.sub(&f.poles().unwrap()).unwrap().is_effective(),
            "{context}"
        );

        let unit = Symbols::new(field, (0..dimension).map(|i| u64::from(i == r))).unwrap();
        let values = places.iter().map(|place| place.value(&f).unwrap());
        let symbols = values.map(|value| field.symbol(*value.in_base().unwrap()));
        assert!(
            symbols.eq(encoder.encode(&unit).unwrap().iter()),
            "{context}"
        );
    }
    check_agreement(&code, &mut Rng::new(2));
}

#[test]
fn the_systematic_subcode_holds_its_message_and_lies_in_the_code() {
    let mut rng = Rng::new(3);
    let code = shifted(4, 2, 2, 40);
    let subcode = code.systematic_subcode().unwrap();
    assert_eq!(subcode.dimension(), 16);

    let message = Symbols::random(code.field(), subcode.dimension(), &mut rng);
    let encoder = subcode.encoder(EncoderKind::Blocks).unwrap();
    let codeword = encoder.encode(&message).unwrap();

    let information = subcode.information_set().unwrap().unwrap();
    let held = information.iter().map(|&at| codeword.get(at).unwrap());
    assert!(held.eq(message.iter()));

    assert!(
        code.encoder(EncoderKind::Auto)
            .unwrap()
            .unencode(&codeword)
            .is_ok()
    );
    check_agreement(&subcode, &mut rng);
}

fn wiedemann(list_size: usize) -> DecoderOptions {
    DecoderOptions::new(DecoderKind::Wiedemann).with_parameters(1, list_size)
}

/// Checks that the decoder promises at least this many errors, and corrects all that it promises.
fn check_radius(code: &Code, options: &DecoderOptions, at_least: i64) {
    let decoder = code.decoder(options).unwrap();
    let plan = decoder.plan();
    assert!(plan.radius >= at_least, "{plan:?}");

    let tally = decoder.simulate(1, plan.radius as usize, 0..2).unwrap();
    assert_eq!(tally.successes, 2, "{plan:?}");
}

#[test]
fn wiedemann_and_the_general_decoders_reach_their_radii() {
    // One block has a small divisor, which leaves room for errors at a short length.
    let one_block = shifted(8, 1, 2, 12);
    check_radius(&one_block, &wiedemann(1), 90);
    check_radius(&one_block, &wiedemann(2), 90);

    check_radius(&shifted(4, 2, 2, 8), &DecoderOptions::default(), 20);
}

#[test]
fn wiedemann_decodes_codes_of_several_blocks() {
    // The tame tower of Garcia and Stichtenoth has steps of degree 2, so its blocks add few poles.
    let tame = |height, factors| {
        let curve = recursive_tower(23 * 23, "x[i]^2 = (x[i-1]^2 + 1) / (2*x[i-1])", height);
        Code::shifted(&curve, factors, 12, CodeOptions::default()).unwrap()
    };
    let sizes_of_blocks = |code: &Code| {
        let mut reports = code.encoders().unwrap().into_iter();
        let blocks = reports
            .find(|report| report.kind == EncoderKind::Blocks)
            .unwrap();
        blocks
            .reason
            .replace("products of square matrices of sizes ", "")
    };

    let unequal = tame(3, 2);
    assert_eq!(sizes_of_blocks(&unequal), "4, 2");
    check_radius(&unequal, &wiedemann(2), 118);

    let three = tame(3, 3);
    assert_eq!(sizes_of_blocks(&three), "2, 2, 2");
    check_radius(&three, &wiedemann(1), 64);
}

#[test]
fn wiedemann_takes_erasures() {
    let code = shifted(8, 1, 2, 12);
    let decoder = code
        .decoder(&DecoderOptions::new(DecoderKind::Wiedemann))
        .unwrap();

    let (message, with_errors) = decoder.trial(1, 30, 0).unwrap();
    let erasures = (0..100).collect_vec();
    let received = damage(&code, &with_errors, &erasures, &mut Rng::new(4));

    assert_eq!(
        decoder.decode(&received, &erasures).unwrap()[0].message,
        message
    );
}

#[test]
#[ignore = "takes about a minute"]
fn wiedemann_corrects_the_988_errors_that_the_paper_guarantees() {
    let code = shifted(11, 2, 2, 200);
    check_radius(&code, &wiedemann(1), 988);
    check_radius(&code, &wiedemann(2), 300);
    check_radius(&code, &DecoderOptions::default(), 5000);
}

#[test]
fn other_towers_are_refused_with_the_reason() {
    let cases = [
        (
            9,
            "x[i]^3 + x[i] = x[i-1]^4",
            "x must not vanish at a place that splits completely at every level",
        ),
        (
            9,
            "x[i]^3 + x[i] = x[i-1]^(i+3)",
            "the equation of `x[2]` is not that of the first step with its variables renamed",
        ),
        (
            9,
            "x[i]^2 = x[i-1]^2 + 1",
            "infinity must be totally ramified, and a pole of every variable",
        ),
        // Every value but 0 splits at every level, and x[1] has a triple pole.
        (
            7,
            "x[i]^2 = x[i-1]^3 + 3",
            "`x[1]` must have a simple pole at infinity on its own level",
        ),
    ];

    for (order, equation, reason) in cases {
        let curve = recursive_tower(order, equation, 2);
        let error = Code::shifted(&curve, 2, 5, CodeOptions::default()).unwrap_err();
        assert_eq!(
            error.to_string(),
            format!("`shifted` does not apply: {reason}")
        );
    }
}
