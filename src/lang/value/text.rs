//! Values as `print` shows them.

use super::Value;
use crate::lang::error::{Error, Result};
use fftower_algebra::{Field, Gf, MPoly, MonomialOrder};
use fftower_towers::{Curve, Function, Place, ResidueField};

/// Functions on curves up to this degree print in normal form.
const NORMAL_FORM_UP_TO: usize = 32;

impl Value {
    /// The value as `print` shows it.
    pub fn to_text(&self) -> std::result::Result<String, Error> {
        Ok(self.text()?)
    }

    pub(in crate::lang) fn text(&self) -> Result<String> {
        Ok(match self {
            Self::Number(n) => n.to_string(),
            Self::Boolean(truth) => truth.to_string(),
            Self::Text(text) => printable(text),
            Self::Range(first, last) => format!("{first}..{last}"),
            Self::List(items) => in_brackets(items, Self::text)?,
            Self::Record(fields) => record_text(fields)?,
            Self::Field(k) => k.to_string(),
            Self::Element(k, element) => k.format(element),
            Self::Residue(field, residue) => match residue.in_base() {
                Some(constant) => field.base().format(constant),
                None => with_moduli(field, field.format(residue)),
            },
            Self::Curve(curve) => curve_text(curve),
            Self::Function(f) => function_text(f),
            Self::Place(place) => place_text(place)?,
            Self::Points(points) => in_brackets(&points.places()?, place_text)?,
            Self::Divisor(divisor) => divisor.describe()?,
            Self::Series(series) => with_moduli(series.field(), series.format("t")),
            Self::Galois(galois) => galois.to_string(),
            Self::Automorphism(map) => map.to_string(),
            Self::Group(group) => group.to_string(),
            Self::Code(code) => code.to_string(),
            Self::Word(word) => word.to_string(),
            Self::UserFunction(function) => function.to_string(),
        })
    }

    /// A list of polynomials, each as its text.
    pub(in crate::lang) fn polynomials(
        polynomials: &[MPoly<Gf>],
        names: &[String],
        order: &MonomialOrder,
    ) -> Self {
        polynomials
            .iter()
            .map(|polynomial| polynomial.format(names, order))
            .collect()
    }
}

/// A control character in a file must not drive the terminal.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\t', "\u{fffd}")
}

fn in_brackets<T>(items: &[T], text: fn(&T) -> Result<String>) -> Result<String> {
    let texts: Vec<String> = items.iter().map(text).collect::<Result<_>>()?;
    Ok(format!("[{}]", texts.join(", ")))
}

fn record_text(fields: &[(&str, Value)]) -> Result<String> {
    let mut parts = Vec::new();
    for (name, value) in fields {
        parts.push(format!("{name} = {}", value.text()?));
    }
    Ok(format!("({})", parts.join(", ")))
}

fn place_text(place: &Place) -> Result<String> {
    Ok(place.describe()?)
}

fn function_text(f: &Function) -> String {
    if f.curve().degree() <= NORMAL_FORM_UP_TO
        // A form too large to reduce is still the same function.
        && let Ok(normal_form) = f.normal_form()
    {
        return normal_form.to_string();
    }
    f.to_string()
}

fn curve_text(curve: &Curve) -> String {
    let equations = curve.equations();
    let polynomials = equations.iter().map(|equation| curve.format(equation));
    where_zero(curve.to_string(), polynomials.collect())
}

/// Text that speaks of the roots z1, z2, … of a residue field, followed by their equations.
fn with_moduli(field: &ResidueField, text: String) -> String {
    let mut polynomials = Vec::new();
    for (modulus, index) in field.moduli().iter().zip(1..) {
        polynomials.push(modulus.format(&format!("z{index}")));
    }
    where_zero(text, polynomials)
}

fn where_zero(text: String, polynomials: Vec<String>) -> String {
    if polynomials.is_empty() {
        return text;
    }
    format!("{text} where {} = 0", polynomials.join(" = 0, "))
}
