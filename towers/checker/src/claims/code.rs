//! `length(C)`, `dimension(C)`, `designed_distance(C)` and `beats_gv(C)`, for any kind of code.

use super::goppa::Goppa;
use super::shifted::Shifted;
use super::{Answer, Finding, Question, varshamov};
use crate::curve::Curve;
use crate::dossier::{Format, Part};
use crate::error::Result;
use crate::statement::{Subject, Wording};

enum Code {
    Goppa(Goppa),
    Shifted(Shifted),
}

impl Code {
    fn check(curve: &Curve, question: &Question) -> Result<Self> {
        let argument = question.only_argument()?;
        if curve.format == Format::Two
            && let Some(query) = curve.tower.read_shifted(argument)?
        {
            return Shifted::check(curve, query, question.part).map(Self::Shifted);
        }
        Goppa::check(curve, curve.tower.read_code(argument)?).map(Self::Goppa)
    }

    fn length(&self, curve: &Curve) -> i64 {
        match self {
            Self::Goppa(code) => code.length(curve),
            Self::Shifted(code) => code.length,
        }
    }

    fn dimension(&self, curve: &Curve, part: &Part) -> Result<i64> {
        match self {
            Self::Goppa(code) => code.dimension(curve, part),
            Self::Shifted(code) => code.dimension(),
        }
    }

    fn designed_distance(&self, curve: &Curve) -> Result<i64> {
        match self {
            Self::Goppa(code) => code.designed_distance(curve),
            Self::Shifted(code) => Ok(code.designed_distance()),
        }
    }

    fn subject(&self, question: &Question, wording: &mut Wording) -> Subject {
        match self {
            Self::Goppa(code) => wording.code_subject(question.name_of(0), code),
            Self::Shifted(code) => wording.shifted_subject(question.name_of(0), code),
        }
    }
}

/// The finding that a parameter of a code has a value.
pub(super) fn parameter(code: Subject, parameter: &str, value: i64) -> Finding {
    Finding {
        statement: format!("The code `{}` has {parameter} {value}.", code.introduced),
        arguments: code.short,
        value: Answer::Integer(value),
    }
}

pub(super) fn length(curve: &Curve, question: &Question, wording: &mut Wording) -> Result<Finding> {
    let code = Code::check(curve, question)?;
    let length = code.length(curve);
    Ok(parameter(code.subject(question, wording), "length", length))
}

pub(super) fn dimension(
    curve: &Curve,
    question: &Question,
    wording: &mut Wording,
) -> Result<Finding> {
    let code = Code::check(curve, question)?;
    let dimension = code.dimension(curve, question.part)?;
    Ok(parameter(
        code.subject(question, wording),
        "dimension",
        dimension,
    ))
}

pub(super) fn designed_distance(
    curve: &Curve,
    question: &Question,
    wording: &mut Wording,
) -> Result<Finding> {
    let code = Code::check(curve, question)?;
    let distance = code.designed_distance(curve)?;
    Ok(parameter(
        code.subject(question, wording),
        "designed distance",
        distance,
    ))
}

pub(super) fn beats_gv(
    curve: &Curve,
    question: &Question,
    wording: &mut Wording,
) -> Result<Finding> {
    let code = Code::check(curve, question)?;
    let n = code.length(curve);
    let k = code.dimension(curve, question.part)?;
    let d = code.designed_distance(curve)?;
    let holds = k > 0 && d > 1 && !varshamov::promises(&curve.tower, n as u64, k as u64, d as u64)?;

    let code = code.subject(question, wording);
    let verdict = if holds {
        "beats the Gilbert-Varshamov bound: the inequality of Varshamov promises no code with these \
         parameters"
    } else {
        "does not beat the Gilbert-Varshamov bound with these parameters"
    };
    Ok(Finding {
        statement: format!(
            "The code `{}`, of length {n}, dimension {k} and designed distance {d}, {verdict}.",
            code.introduced
        ),
        arguments: code.short,
        value: Answer::Truth(holds),
    })
}
