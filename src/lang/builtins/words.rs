//! The functions that pass words through a code.

use super::Parameter::{Named, Required};
use super::{Builtin, Call};
use crate::codes::{Code, DecoderKind, DecoderOptions, EncoderOptions, Reliabilities, Symbols};
use crate::lang::error::{At, Result, invalid};
use crate::lang::source::Span;
use crate::lang::syntax::Expr;
use crate::lang::{Value, WarningKind};
use fftower_algebra::{Field, Gf, Rng};
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;

pub(super) const ALL: &[Builtin] = &[
    Builtin::reserved(
        "random_message",
        &[Required("C"), Named("seed")],
        "a uniform message",
        random_message,
    ),
    Builtin::reserved(
        "encode",
        &[Required("C"), Required("message")],
        "the codeword; a word is a list of symbols",
        encode,
    ),
    Builtin::reserved(
        "unencode",
        &[Required("C"), Required("word")],
        "the message of a codeword",
        unencode,
    ),
    Builtin::reserved(
        "add_errors",
        &[Required("word"), Required("t"), Named("seed")],
        "the word with t uniform errors",
        add_errors,
    ),
    Builtin::reserved(
        "decode",
        &[
            Required("C"),
            Required("word"),
            Named("decoder"),
            Named("s"),
            Named("l"),
            Named("radius"),
            Named("order"),
            Named("reliabilities"),
        ],
        "the list of the messages found, closest first",
        decode,
    ),
];

fn random_message(call: &mut Call) -> Result<Value> {
    let code = call.code(0)?;
    let mut rng = seeded(call)?;
    Ok(Symbols::random(code.field(), code.dimension(), &mut rng).into())
}

fn encode(call: &mut Call) -> Result<Value> {
    let code = call.code(0)?;
    let message = word(call, &code)?;
    let encoder = code.encoder_with(&for_one_word().only_encoding())?;
    Ok(encoder.encode(&message)?.into())
}

fn unencode(call: &mut Call) -> Result<Value> {
    let code = call.code(0)?;
    let word = word(call, &code)?;
    Ok(code.encoder_with(&for_one_word())?.unencode(&word)?.into())
}

fn add_errors(call: &mut Call) -> Result<Value> {
    let value = call.value(0)?;
    let Value::Word(word) = &value else {
        return value.mismatch("a word from `encode`");
    };

    let errors = call.count(1)?;
    if errors > word.len() {
        let length = word.len();
        return invalid(format!(
            "a word of length {length} cannot have {errors} errors"
        ));
    }
    Ok(word.with_errors(errors, &mut seeded(call)?).into())
}

fn decode(call: &mut Call) -> Result<Value> {
    let code = call.code(0)?;
    let word = word(call, &code)?;

    let kinds: Vec<_> = DecoderKind::ALL
        .iter()
        .map(|&kind| (kind.name(), kind))
        .collect();
    let mut options = DecoderOptions::new(call.choice("decoder", &kinds)?.unwrap_or_default());
    options.multiplicity = call.option("s", Value::small)?;
    options.list_size = call.option("l", Value::small)?;
    options.radius = call.option("radius", Value::small)?;
    options.order = call.option("order", Value::small)?;
    options.encoder = for_one_word();

    if let Some(list) = call.named("reliabilities") {
        let reliabilities = reliabilities(call, &code, list).at(list.span)?;
        let decoder = code.decoder(&options.for_reliabilities()?)?;
        let found = decoder.decode_soft(&word, &reliabilities)?;
        return Ok([found.message].into_iter().collect());
    }

    let candidates = code.decoder(&options)?.decode(&word, &[])?;
    Ok(candidates.into_iter().map(|found| found.message).collect())
}

fn reliabilities(call: &mut Call, code: &Code, list: &Expr) -> Result<Reliabilities> {
    let mut values = Vec::new();
    for member in call.evaluate(list)?.members(&call.interpreter.budget)? {
        values.push(f64::rounding_from(member.number()?, RoundingMode::Nearest).0);
    }
    Ok(Reliabilities::new(code, values)?)
}

/// Each call prepares its own encoder.
fn for_one_word() -> EncoderOptions {
    EncoderOptions::default().with_words(1)
}

pub(super) fn seeded(call: &mut Call) -> Result<Rng> {
    let seed = call.option("seed", Value::small)?;
    Ok(Rng::new(seed.unwrap_or(0)))
}

/// The second argument: a word, or a list of symbols and field elements.
fn word(call: &mut Call, code: &Code) -> Result<Symbols> {
    let value = call.value(1)?;
    symbols(call, code.field(), value, call.span_of(1))
}

/// A word, or a list of symbols and field elements, which is written at `span`.
pub(super) fn symbols(call: &mut Call, k: &Gf, value: Value, span: Span) -> Result<Symbols> {
    let entries = match value {
        Value::Word(word) => return Ok(word),
        list => list.members(&call.interpreter.budget).at(span)?,
    };

    // Among field elements, an integer looks like a multiple of 1.
    if entries.iter().any(|entry| entry.constant().is_some())
        && let Some(symbol) = entries.iter().find_map(|entry| entry.as_large_symbol(k))
    {
        let message = format!(
            "in a word the integer {symbol} is read as a symbol; write `element(K, {symbol})` for \
             that, or `{}` for the multiple of 1",
            symbol % k.characteristic()
        );
        call.interpreter
            .warn(WarningKind::MultipleOrSymbol, message, span);
    }

    let symbols: Result<Vec<u64>> = entries.iter().map(|entry| symbol(k, entry)).collect();
    Symbols::new(k, symbols.at(span)?).at(span)
}

fn symbol(k: &Gf, entry: &Value) -> Result<u64> {
    match entry.constant() {
        Some((own, element)) if own == *k => Ok(k.symbol(element)),
        _ => entry.small(),
    }
}
