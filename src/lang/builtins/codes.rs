//! The functions on codes and words.

use super::{Builtin, Call, as_place};
use crate::codes::{
    Code, CodeOptions, DecoderKind, DecoderOptions, EncoderKind, MessageBasis, Symbols,
};
use crate::lang::Value;
use crate::lang::error::{Result, invalid};
use fftower_algebra::Rng;
use fftower_towers::{Curve, Points};

pub(super) const ALL: &[Builtin] = &[
    Builtin::new(
        "evaluation(G, places = …, basis = …, information = …)",
        "the code of the values of L(G)",
        |call| {
            let divisor = call.divisor(0)?;
            Ok(Code::evaluation(&divisor, options(call, divisor.curve())?)?.into())
        },
    ),
    Builtin::new(
        "differential(G, places = …, basis = …, information = …)",
        "the dual of that code",
        |call| {
            let divisor = call.divisor(0)?;
            Ok(Code::differential(&divisor, options(call, divisor.curve())?)?.into())
        },
    ),
    Builtin::new(
        "shifted(F, k = …, dimension = …, places = …, basis = …, information = …)",
        "the code of products of k shifted functions, on a recursive tower",
        |call| {
            let (curve, factors) = (
                call.curve(0)?,
                call.option("k", |_, value| value.small())?.unwrap_or(2),
            );
            let Some(dimension) = call.option("dimension", |_, value| value.small())? else {
                return invalid("a shifted code needs `dimension = …`");
            };
            Ok(Code::shifted(&curve, factors, dimension, options(call, &curve)?)?.into())
        },
    ),
    Builtin::new(
        "systematic_subcode(C)",
        "the subcode of a shifted code that is systematic and keeps the fast encoder",
        |call| Ok(call.code(0)?.systematic_subcode()?.into()),
    ),
    Builtin::new(
        "length(X)",
        "the length of a code, or the number of entries of a list",
        |call| {
            call.argument(0, |_, value| match &value {
                Value::Code(code) => Ok(code.length().into()),
                _ => value.count().map_or_else(
                    || value.mismatch("a code or a list"),
                    |count| Ok(count.into()),
                ),
            })
        },
    ),
    Builtin::new("dimension(C)", "the dimension of a code", |call| {
        Ok(call.code(0)?.dimension().into())
    }),
    Builtin::new(
        "designed_distance(C)",
        "Goppa's bound on the minimum distance",
        |call| Ok(call.code(0)?.designed_distance().into()),
    ),
    Builtin::new(
        "order_bound(C)",
        "the order bound on the minimum distance",
        |call| Ok(call.code(0)?.order_bound()?.into()),
    ),
    Builtin::new(
        "gs_radius(C, s, l)",
        "the errors that Guruswami-Sudan is sure to correct; -1 if not even 0",
        |call| {
            Ok(call
                .code(0)?
                .guruswami_sudan_radius(call.count(1)?, call.count(2)?)?
                .into())
        },
    ),
    Builtin::new(
        "power_radius(C, l, s?)",
        "the errors that Power decoding is expected to correct",
        |call| {
            Ok(call
                .code(0)?
                .power_radius(
                    call.optional(2, |_, value| value.small())?.unwrap_or(1),
                    call.count(1)?,
                )?
                .into())
        },
    ),
    Builtin::new(
        "beats_gv(C)",
        "whether the parameters are beyond the Gilbert-Varshamov bound",
        |call| Ok(call.code(0)?.beats_gilbert_varshamov()?.into()),
    ),
    Builtin::new(
        "information_set(C)",
        "the positions at which a systematic code holds its message",
        |call| {
            call.code(0)?.information_set()?.map_or_else(
                || invalid("the code is not systematic"),
                |positions| Ok(positions.into_iter().collect()),
            )
        },
    ),
    Builtin::new(
        "ideal(C)",
        "the reduced Groebner basis of the polynomials that vanish at the code's points",
        |call| {
            let code = call.code(0)?;
            code.ideal().map(|ideal| {
                Ok(Value::polynomials(
                    ideal.polynomials(),
                    code.curve().names(),
                    ideal.order(),
                ))
            })?
        },
    ),
    Builtin::new(
        "random_message(C, seed = …)",
        "a uniform message",
        |call| {
            let code = call.code(0)?;
            Ok(Symbols::random(code.field(), code.dimension(), &mut seeded(call)?).into())
        },
    ),
    Builtin::new(
        "encode(C, message)",
        "the codeword; a word is a list of symbols",
        |call| {
            let code = call.code(0)?;
            Ok(code
                .encoder(EncoderKind::Auto)?
                .encode(&word(call, &code)?)?
                .into())
        },
    ),
    Builtin::new("unencode(C, word)", "the message of a codeword", |call| {
        let code = call.code(0)?;
        Ok(code
            .encoder(EncoderKind::Auto)?
            .unencode(&word(call, &code)?)?
            .into())
    }),
    Builtin::new(
        "add_errors(word, t, seed = …)",
        "the word with t uniform errors",
        |call| match (call.value(0)?, call.count(1)?) {
            (Value::Word(word), errors) if errors <= word.len() => {
                Ok(word.with_errors(errors, &mut seeded(call)?).into())
            }
            (Value::Word(word), errors) => invalid(format!(
                "a word of length {} cannot have {errors} errors",
                word.len()
            )),
            (other, _) => other.mismatch("a word from `encode`"),
        },
    ),
    Builtin::new(
        "decode(C, word, decoder = …, s = …, l = …, radius = …)",
        "the list of the messages found, closest first",
        |call| {
            let code = call.code(0)?;
            let kinds = [
                DecoderKind::Auto,
                DecoderKind::Unique,
                DecoderKind::GuruswamiSudan,
                DecoderKind::Power,
                DecoderKind::Wiedemann,
            ]
            .map(|kind| (kind.to_string(), kind));
            let mut options = DecoderOptions::new(
                call.choice(
                    "decoder",
                    &kinds.each_ref().map(|(name, kind)| (name.as_str(), *kind)),
                )?
                .unwrap_or_default(),
            );
            let [s, l, radius] =
                ["s", "l", "radius"].map(|name| call.option(name, |_, value| value.small()));
            (options.multiplicity, options.list_size, options.radius) = (s?, l?, radius?);
            Ok(code
                .decoder(&options)?
                .decode(&word(call, &code)?, &[])?
                .into_iter()
                .map(|candidate| candidate.message)
                .collect())
        },
    ),
];

fn options(call: &mut Call, curve: &Curve) -> Result<CodeOptions> {
    let information = call.option("information", |call, value| {
        value
            .members(&call.interpreter.budget)?
            .iter()
            .map(Value::small)
            .collect()
    })?;
    let bases = [
        ("standard", MessageBasis::Standard),
        ("fft", MessageBasis::Fft),
        ("systematic", MessageBasis::Systematic(None)),
    ];
    let basis = match (call.choice("basis", &bases)?, information) {
        (Some(MessageBasis::Systematic(_)) | None, Some(information)) => {
            MessageBasis::Systematic(Some(information))
        }
        (_, Some(_)) => return invalid("`information` goes with `basis = systematic`"),
        (basis, None) => basis.unwrap_or_default(),
    };
    let places = call.option("places", |call, value| {
        let listed = match &value {
            Value::Points(points) => return Ok(points.clone()),
            Value::Place(place) => vec![place.clone()],
            Value::Divisor(divisor)
                if divisor
                    .terms()
                    .iter()
                    .all(|(_, multiplicity)| *multiplicity == 1) =>
            {
                divisor.support()?
            }
            Value::Divisor(_) => {
                return invalid("a divisor that lists places must have each of them once");
            }
            _ => value
                .members(&call.interpreter.budget)?
                .iter()
                .map(as_place)
                .collect::<Result<_>>()?,
        };
        Ok(Points::new(curve, listed)?)
    })?;
    let mut options = CodeOptions::default().with_basis(basis);
    options.places = places;
    Ok(options)
}

fn seeded(call: &mut Call) -> Result<Rng> {
    Ok(Rng::new(
        call.option("seed", |_, value| value.small())?.unwrap_or(0),
    ))
}

/// The second argument: a word, or a list of symbols and field elements.
fn word(call: &mut Call, code: &Code) -> Result<Symbols> {
    let symbol = |value: &Value| match value {
        Value::Element(k, element) if k == code.field() => Ok(k.symbol(*element)),
        _ => value.small(),
    };
    call.argument(1, |call, value| match value {
        Value::Word(word) => Ok(word),
        _ => Ok(Symbols::new(
            code.field(),
            value
                .members(&call.interpreter.budget)?
                .iter()
                .map(symbol)
                .collect::<Result<Vec<_>>>()?,
        )?),
    })
}
