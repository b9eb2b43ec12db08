//! The values of flags, from their text. An error says what was expected; clap adds the flag.

use crate::algebra::Solver;
use crate::codes::{DecoderKind, EncoderKind, Snr};
use crate::towers::Limit;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use itertools::Itertools;
use std::ops::RangeInclusive;

/// The value of `--set` or `--vary`: a `param`, and an expression for it.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Assignment {
    pub(super) name: String,
    pub(super) expression: String,
}

/// The value of `--limit`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct LimitChange {
    pub(super) limit: Limit,
    pub(super) value: u64,
}

/// `NAME=VALUE`.
pub(super) fn setting(text: &str) -> Result<Assignment, String> {
    let (name, expression) = text.split_once('=').ok_or("expected NAME=VALUE")?;
    Ok(Assignment {
        name: name.trim().to_owned(),
        expression: expression.to_owned(),
    })
}

/// `NAME in VALUES`, also with `=` or `∈`.
pub(super) fn varied(text: &str) -> Result<Assignment, String> {
    let halves = text.split_once(" in ").or(text.split_once(['=', '∈']));
    let (name, values) = halves.ok_or("expected NAME in VALUES, such as 'm in 3..9'")?;
    Ok(Assignment {
        name: name.trim().to_owned(),
        expression: values.trim().to_owned(),
    })
}

/// `NAME=N`, where N may be a power.
pub(super) fn limit(text: &str) -> Result<LimitChange, String> {
    let Assignment { name, expression } = setting(text)?;

    let Some(&limit) = Limit::ALL.iter().find(|limit| limit.name() == name) else {
        let names = Limit::ALL.iter().map(|limit| limit.name()).join(", ");
        return Err(format!("the limits are {names}"));
    };
    let value = power(expression.trim());
    let value = value.ok_or("expected a number below 2^64, such as 1000 or 10^9")?;
    Ok(LimitChange { limit, value })
}

/// `1000` or `10^3`.
fn power(text: &str) -> Option<u64> {
    let (base, exponent) = text.split_once('^').unwrap_or((text, "1"));
    base.parse::<u64>()
        .ok()?
        .checked_pow(exponent.parse().ok()?)
}

/// `27` or `27..30`, with both ends.
pub(super) fn range(text: &str) -> Result<RangeInclusive<usize>, String> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    match (first.trim().parse(), last.trim().parse()) {
        (Ok(first), Ok(last)) if first <= last => Ok(first..=last),
        _ => Err("expected a number, or a rising range such as 27..30".to_owned()),
    }
}

/// One item of `--snr`.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Ratios(pub(super) Vec<Snr>);

/// `4`, `2..5` in steps of 1, or `2..5:0.5`, in decibels.
pub(super) fn ratios(text: &str) -> Result<Ratios, String> {
    const EXPECTED: &str = "expected a number, or a rising range such as 2..5 or 2..5:0.5";
    let snr = |text: &str| {
        let decibels = text.trim().parse().map_err(|_| EXPECTED)?;
        Snr::from_decibels(decibels).map_err(|error| error.to_string())
    };

    let (range, step) = text.split_once(':').unwrap_or((text, "1"));
    let (first, last) = range.split_once("..").unwrap_or((range, range));
    let all = snr(first)?.thousandths()..=snr(last)?.thousandths();
    let step = snr(step)?.thousandths();
    if all.is_empty() || step <= 0 {
        return Err(EXPECTED.to_owned());
    }

    let decibels = all.step_by(step as usize).map(|n| f64::from(n) / 1000.0);
    Ok(Ratios(decibels.flat_map(Snr::from_decibels).collect()))
}

/// The name of an encoder, from the library's own list.
pub(super) fn encoder() -> impl TypedValueParser<Value = EncoderKind> {
    let names = EncoderKind::ALL.iter().map(|kind| kind.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse::<EncoderKind>())
}

/// The name of a decoder, from the library's own list.
pub(super) fn decoder() -> impl TypedValueParser<Value = DecoderKind> {
    let names = DecoderKind::ALL.iter().map(|kind| kind.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse::<DecoderKind>())
}

/// The name of an algorithm for module minimisation.
pub(super) fn solver() -> impl TypedValueParser<Value = Solver> {
    const SOLVERS: [(&str, Solver); 5] = [
        ("auto", Solver::Auto),
        ("mulders-storjohann", Solver::MuldersStorjohann),
        ("alekhnovich", Solver::Alekhnovich),
        ("demand-driven", Solver::DemandDriven),
        ("order-basis", Solver::OrderBasis),
    ];

    PossibleValuesParser::new(SOLVERS.map(|(name, _)| name)).map(|given| {
        let found = SOLVERS.iter().find(|(name, _)| *name == given);
        found.expect("clap has checked the name").1
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_limit_is_a_number_or_a_power_that_fits() {
        assert_eq!(limit("points = 10^9").unwrap().value, 1_000_000_000);
        assert_eq!(limit("steps=7").unwrap().limit, Limit::Steps);
        assert!(limit("points=2^64").unwrap_err().contains("below 2^64"));
        assert!(limit("point=1").unwrap_err().contains("the limits are"));
    }

    #[test]
    fn ratios_come_in_steps() {
        let shown = |text| ratios(text).map(|all| all.0.iter().join(" "));
        assert_eq!(shown("-1..1").unwrap(), "-1 0 1");
        assert_eq!(shown("0.1..0.3:0.1").unwrap(), "0.1 0.2 0.3");
        assert!(
            ["5..2", "1..2:0", "nan", ""]
                .into_iter()
                .all(|text| shown(text).is_err())
        );
    }

    #[test]
    fn a_range_rises() {
        assert_eq!(range("27"), Ok(27..=27));
        assert_eq!(range("27 .. 30"), Ok(27..=30));
        assert!(range("30..27").is_err());
    }

    #[test]
    fn a_parameter_is_varied_in_three_spellings() {
        let expected = varied("m in 3..9").unwrap();
        assert_eq!(expected.expression, "3..9");
        assert_eq!(varied("m=3..9").unwrap(), expected);
        assert_eq!(varied("m ∈ 3..9").unwrap(), expected);
    }
}
