use crate::encoders::check_agreement;
use crate::{read, tower};
use fftower::algebra::{Field, Rng};
use fftower::codes::*;
use fftower::towers::Function;
use itertools::Itertools;

fn text(q: u64, n: usize, k: usize, dimension: usize) -> String {
    let parameters = format!("param q = {q}\nparam n = {n}\nparam dimension = {dimension}\nfield");
    let file = read("examples/beyond-gv.tower").replace("k = 2", &format!("k = {k}"));
    parameters + file.split_once("\nfield").unwrap().1
}

pub(crate) fn shifted(q: u64, n: usize, k: usize, dimension: usize) -> Code {
    tower(&text(q, n, k, dimension)).code(None).unwrap()
}

#[test]
fn the_code_over_gf_361_beats_the_bound() {
    let code = shifted(19, 2, 2, 47_700);
    assert!(
        code.length() == 123_462
            && code.designed_distance() >= 61_684
            && code.beats_gilbert_varshamov().unwrap()
    );
    let (encoder, message) = (
        code.encoder(EncoderKind::Auto).unwrap(),
        Symbols::random(code.field(), 47_700, &mut Rng::new(1)),
    );
    assert_eq!(
        (
            encoder.kind(),
            encoder.unencode(&encoder.encode(&message).unwrap())
        ),
        (EncoderKind::Blocks, Ok(message))
    );
    assert!(!shifted(11, 2, 2, 4000).beats_gilbert_varshamov().unwrap());
}

/// f_r as section III-B of the paper defines it, from the engine's own bases.
fn function(code: &Code, q: usize, width: usize, mut r: usize) -> Function {
    let (curve, variables) = (code.curve(), code.curve().variables());
    let mut product = curve.x().pow((r / curve.degree()) as i64).unwrap();
    for shift in (0..curve.height()).step_by(width).rev() {
        let level = curve.levels()[width.min(curve.height() - shift)];
        let weight = q * level.degree() + r % level.degree();
        let basis = fftower::towers::Divisor::from(level.infinity().unwrap())
            .times(weight as i64)
            .unwrap()
            .basis()
            .unwrap();
        product = product
            .mul(
                &basis
                    .functions()
                    .unwrap()
                    .pop()
                    .unwrap()
                    .substitute(&variables[shift..])
                    .unwrap(),
            )
            .unwrap();
        r /= level.degree();
    }
    product
}

#[test]
fn each_function_has_its_weight_lies_in_its_space_and_is_what_blocks_evaluates() {
    for (q, n, k, dimension) in [
        (2usize, 4usize, 2usize, 24usize),
        (3, 2, 2, 20),
        (2, 3, 3, 11),
        (3, 3, 2, 30),
        (2, 5, 3, 40),
        (4, 2, 2, 20),
    ] {
        let code = shifted(q as u64, n, k, dimension);
        let (field, width, infinity) = (
            code.field(),
            n.div_ceil(k),
            code.curve().infinity().unwrap(),
        );
        let least: usize = (0..n)
            .step_by(width)
            .map(|shift| q * q.pow((n - shift) as u32))
            .sum();
        let divisor = code.declared_divisor().unwrap();
        assert_eq!(
            (divisor.degree(), divisor.multiplicity(&infinity)),
            (
                code.length() as i64 - code.designed_distance(),
                (least + dimension - 1) as i64
            )
        );
        assert!(
            divisor.degree() - (dimension as i64 - 1) <= (q.pow(n as u32) * (k * q + k - 1)) as i64
        );
        let (encoder, places) = (
            code.encoder(EncoderKind::Blocks).unwrap(),
            code.points().places().unwrap(),
        );
        for r in 0..dimension {
            let f = function(&code, q, width, r);
            assert_eq!(infinity.valuation(&f), Ok(-((least + r) as i64)));
            assert!(
                divisor.sub(&f.poles().unwrap()).unwrap().is_effective(),
                "q = {q}, n = {n}, r = {r}"
            );
            let word = encoder
                .encode(&Symbols::new(field, (0..dimension).map(|i| (i == r).into())).unwrap())
                .unwrap();
            assert!(
                places
                    .iter()
                    .map(|place| field.symbol(*place.value(&f).unwrap().in_base().unwrap()))
                    .eq(word.iter())
            );
        }
        check_agreement(&code, &mut Rng::new(2));
    }
}

#[test]
fn the_systematic_subcode_holds_its_message_and_lies_in_the_code() {
    let (code, mut rng) = (shifted(4, 2, 2, 40), Rng::new(3));
    let subcode = code.systematic_subcode().unwrap();
    let message = Symbols::random(code.field(), subcode.dimension(), &mut rng);
    let word = subcode
        .encoder(EncoderKind::Blocks)
        .unwrap()
        .encode(&message)
        .unwrap();
    assert!(
        subcode
            .information_set()
            .unwrap()
            .unwrap()
            .iter()
            .map(|&i| word.get(i).unwrap())
            .eq(message.iter())
    );
    assert!(
        subcode.dimension() == 16
            && code
                .encoder(EncoderKind::Auto)
                .unwrap()
                .unencode(&word)
                .is_ok()
    );
    check_agreement(&subcode, &mut rng);
}

fn check_radius(code: &Code, options: &DecoderOptions, at_least: i64) {
    let decoder = code.decoder(options).unwrap();
    assert!(decoder.plan().radius >= at_least, "{:?}", decoder.plan());
    assert_eq!(
        decoder
            .simulate(1, decoder.plan().radius as usize, 0..2)
            .unwrap()
            .successes,
        2,
        "{:?}",
        decoder.plan()
    );
}

#[test]
fn wiedemann_and_the_general_decoders_reach_their_radii() {
    // One block has a small divisor, which leaves room for errors at a short length.
    for list_size in [1, 2] {
        check_radius(
            &shifted(8, 1, 2, 12),
            &DecoderOptions::new(DecoderKind::Wiedemann).with_parameters(1, list_size),
            90,
        );
    }
    check_radius(&shifted(4, 2, 2, 8), &DecoderOptions::default(), 20);
    let (code, erasures) = (shifted(8, 1, 2, 12), (0..100).collect_vec());
    let decoder = code
        .decoder(&DecoderOptions::new(DecoderKind::Wiedemann))
        .unwrap();
    let (message, word) = decoder.trial(1, 30, 0).unwrap();
    let word = Symbols::new(
        code.field(),
        word.iter().enumerate().map(|(i, symbol)| {
            if i < 100 {
                code.field().symbol(code.field().one())
            } else {
                symbol
            }
        }),
    )
    .unwrap();
    assert_eq!(
        decoder.decode(&word, &erasures).unwrap()[0].message,
        message
    );
}

#[test]
#[ignore = "takes about a minute"]
fn wiedemann_corrects_the_988_errors_that_the_paper_guarantees() {
    let code = shifted(11, 2, 2, 200);
    check_radius(
        &code,
        &DecoderOptions::new(DecoderKind::Wiedemann).with_parameters(1, 1),
        988,
    );
    check_radius(
        &code,
        &DecoderOptions::new(DecoderKind::Wiedemann).with_parameters(1, 2),
        300,
    );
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
        let file = format!(
            "field K = GF({order})
             curve F[0] = K(x[0])
             for i in 1..2 {{ curve F[i] = F[i-1](x[i]) where {equation} }}"
        );
        let curve = tower(&file).curve(None).unwrap();

        let error = Code::shifted(&curve, 2, 5, CodeOptions::default()).unwrap_err();
        assert_eq!(
            error.to_string(),
            format!("`shifted` does not apply: {reason}")
        );
    }
}
