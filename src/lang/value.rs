//! Values, as text and as JSON.

use super::error::{Error, Result, invalid};
use crate::codes::{Code, Symbols};
use fftower_algebra::{Elem, Field, Gf, MPoly, MonomialOrder};
use fftower_towers::{
    Budget, Curve, Divisor, Expansion, Function, Galois, Limit, Place, Points, Residue,
    ResidueField,
};
use itertools::Itertools;
use malachite::{Integer, Natural, Rational};
use serde_json::{Value as Json, json};
use std::sync::Arc;

/// Functions on curves up to this degree print in normal form.
const NORMAL_FORM_UP_TO: usize = 32;
const MAX_DEPTH: usize = 100;

/// The value of an expression.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Value {
    /// An exact number.
    Number(Rational),
    /// A truth value.
    Boolean(bool),
    /// A quotation.
    Text(Arc<str>),
    /// The integers from the first to the second.
    Range(Integer, Integer),
    /// A list.
    List(List),
    /// Values with names, such as the e, f and d of a place.
    Record(Vec<(&'static str, Value)>),
    /// A finite field.
    Field(Gf),
    /// An element of it.
    Element(Gf, Elem),
    /// An element of a residue field that is not in the constant field.
    Residue(ResidueField, Residue),
    /// A curve.
    Curve(Curve),
    /// A function.
    Function(Function),
    /// A place.
    Place(Place),
    /// A set of rational places.
    Points(Points),
    /// A divisor.
    Divisor(Divisor),
    /// A Laurent series.
    Series(Expansion),
    /// The kind and the group of a step.
    Galois(Galois),
    /// A code.
    Code(Code),
    /// A message or a word.
    Word(Symbols),
}

/// A list of values. It knows its whole size, so that sharing cannot hide a huge one.
#[derive(Clone, Debug)]
pub struct List {
    items: Arc<[Value]>,
    size: usize,
    depth: usize,
}

impl std::ops::Deref for List {
    type Target = [Value];

    fn deref(&self) -> &[Value] {
        &self.items
    }
}

impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let items: Arc<[Self]> = items.into_iter().map(Into::into).collect();
        let lists = || {
            items.iter().filter_map(|item| {
                if let Self::List(list) = item {
                    Some(list)
                } else {
                    None
                }
            })
        };
        let (size, depth) = (
            lists().fold(items.len(), |size, list| size.saturating_add(list.size)),
            lists().map(|list| list.depth).max(),
        );
        Self::List(List {
            items,
            size,
            depth: depth.unwrap_or(0) + 1,
        })
    }
}

macro_rules! conversions {
    ($($variant:ident: $($source:ty),*;)*) => {$($(
        impl From<$source> for Value {
            fn from(value: $source) -> Self {
                Self::$variant(value.into())
            }
        }
    )*)*};
}

conversions! {
    Number: i64, u64, usize, Integer, Natural, Rational;
    Boolean: bool;
    Text: String;
    Curve: Curve;
    Function: Function;
    Place: Place;
    Points: Points;
    Divisor: Divisor;
    Code: Code;
    Word: Symbols;
}

impl Value {
    /// The value as `print` shows it.
    pub fn to_text(&self) -> std::result::Result<String, Error> {
        Ok(self.text()?)
    }

    /// The value as `--json` shows it. An element of the prime field is a number; what has no
    /// form in JSON is its text.
    pub fn to_json(&self) -> std::result::Result<Json, Error> {
        Ok(self.json()?)
    }

    /// The number of members of a list, a range, a field, a word or a set of places.
    pub fn count(&self) -> Option<Natural> {
        Some(match self {
            Self::Range(first, last) => {
                Natural::try_from(last - first + Integer::from(1)).unwrap_or_default()
            }
            Self::List(list) => list.len().into(),
            Self::Field(k) => k.order().into(),
            Self::Points(points) => points.len().into(),
            Self::Word(word) => word.len().into(),
            _ => return None,
        })
    }

    /// The member at an index below [`Self::count`].
    pub fn member(&self, index: u64) -> std::result::Result<Self, Error> {
        Ok(self.get(index)?)
    }

    pub(super) fn get(&self, index: u64) -> Result<Self> {
        let found = match self {
            _ if self.count().is_some_and(|count| count <= index) => None,
            Self::Range(first, _) => Some((first + Integer::from(index)).into()),
            Self::List(list) => list.get(index as usize).cloned(),
            Self::Field(k) => k.element(index).map(|element| Self::Element(*k, element)),
            Self::Points(points) => Some(points.place(index as usize)?.into()),
            Self::Word(word) => word.get(index as usize).map(Into::into),
            _ => return self.mismatch("a list"),
        };
        found.map_or_else(
            || {
                invalid(format!(
                    "there is no entry {index}: the list has {}, counted from 0",
                    self.count().unwrap_or_default()
                ))
            },
            Ok,
        )
    }

    /// The members, if they are within the limit on steps.
    pub(super) fn members(&self, budget: &Budget) -> Result<Vec<Self>> {
        let Some(count) = self.count() else {
            return self.mismatch("a list, a range or a field");
        };
        budget.check(Limit::Steps, count.clone())?;
        (0..u64::try_from(&count).unwrap_or(0))
            .map(|index| self.get(index))
            .collect()
    }

    /// A list that the user has written.
    pub(super) fn checked_list(items: Vec<Self>, budget: &Budget) -> Result<Self> {
        let value: Self = items.into_iter().collect();
        match &value {
            Self::List(list) if list.depth > MAX_DEPTH => invalid(format!(
                "lists are nested more than {MAX_DEPTH} deep, which is the limit"
            )),
            Self::List(list) => Ok(budget
                .check(Limit::Steps, list.size)
                .map(|()| value.clone())?),
            _ => Ok(value),
        }
    }

    /// An element of a residue field, as a constant if it is one.
    pub(super) fn residue(field: &ResidueField, value: Residue) -> Self {
        value.in_base().map_or_else(
            || Self::Residue(field.clone(), value.clone()),
            |&constant| Self::Element(*field.base(), constant),
        )
    }

    pub(super) fn polynomials(
        polynomials: &[MPoly<Gf>],
        names: &[String],
        order: &MonomialOrder,
    ) -> Self {
        polynomials
            .iter()
            .map(|polynomial| polynomial.format(names, order))
            .collect()
    }

    pub(super) fn kind(&self) -> &'static str {
        match self {
            Self::Number(n) if *n.denominator_ref() == 1u32 => "an integer",
            Self::Number(_) => "a fraction",
            Self::Boolean(_) => "a truth value",
            Self::Text(_) => "a text",
            Self::Range(..) => "a range",
            Self::List(_) => "a list",
            Self::Record(_) => "a record",
            Self::Field(_) => "a field",
            Self::Element(..) => "a field element",
            Self::Residue(..) => "an element of a residue field",
            Self::Curve(_) => "a curve",
            Self::Function(_) => "a function",
            Self::Place(_) => "a place",
            Self::Points(_) => "a set of places",
            Self::Divisor(_) => "a divisor",
            Self::Series(_) => "a series",
            Self::Galois(_) => "a Galois group",
            Self::Code(_) => "a code",
            Self::Word(_) => "a word",
        }
    }

    pub(super) fn mismatch<T>(&self, expected: &str) -> Result<T> {
        invalid(format!("expected {expected}, found {}", self.kind()))
    }

    pub(super) fn integer(&self) -> Result<Integer> {
        match self {
            Self::Number(n) => Integer::try_from(n).or_else(|_| self.mismatch("an integer")),
            _ => self.mismatch("an integer"),
        }
    }

    /// An integer that fits the type.
    pub(super) fn small<T: for<'a> TryFrom<&'a Integer>>(&self) -> Result<T> {
        let n = self.integer()?;
        T::try_from(&n).or_else(|_| {
            invalid(format!(
                "this integer is too {} here",
                if n < 0 { "small" } else { "large" }
            ))
        })
    }

    pub(super) fn boolean(&self) -> Result<bool> {
        if let Self::Boolean(value) = self {
            Ok(*value)
        } else {
            self.mismatch("true or false")
        }
    }

    pub(super) fn text(&self) -> Result<String> {
        let list = |items: Result<Vec<String>>| Ok(format!("[{}]", items?.join(", ")));
        Ok(match self {
            Self::Number(n) => n.to_string(),
            Self::Boolean(value) => value.to_string(),
            Self::Text(text) => text
                .chars()
                .map(|c| {
                    if c.is_control() && c != '\t' {
                        '\u{fffd}'
                    } else {
                        c
                    }
                })
                .collect(),
            Self::Range(first, last) => format!("{first}..{last}"),
            Self::List(items) => return list(items.iter().map(Self::text).collect()),
            Self::Record(fields) => format!(
                "({})",
                fields
                    .iter()
                    .map(|(name, value)| Ok(format!("{name} = {}", value.text()?)))
                    .collect::<Result<Vec<_>>>()?
                    .join(", ")
            ),
            Self::Field(k) => k.to_string(),
            Self::Element(k, element) => k.format(element),
            Self::Residue(field, value) => with_moduli(field, field.format(value)),
            Self::Curve(curve) => {
                let equations = curve
                    .equations()
                    .iter()
                    .map(|equation| format!("{} = 0", curve.format(equation)))
                    .join(", ");
                if equations.is_empty() {
                    curve.to_string()
                } else {
                    format!("{curve} where {equations}")
                }
            }
            // A form too large to reduce is still the same function.
            Self::Function(f) if f.curve().degree() <= NORMAL_FORM_UP_TO => {
                f.normal_form().unwrap_or_else(|_| f.clone()).to_string()
            }
            Self::Function(f) => f.to_string(),
            Self::Place(place) => place.describe()?,
            Self::Points(points) => {
                return list(
                    points
                        .places()?
                        .iter()
                        .map(|place| Ok(place.describe()?))
                        .collect(),
                );
            }
            Self::Divisor(divisor) => divisor.describe()?,
            Self::Series(series) => with_moduli(series.field(), series.format("t")),
            Self::Galois(galois) => galois.to_string(),
            Self::Code(code) => code.to_string(),
            Self::Word(word) => word.to_string(),
        })
    }

    fn json(&self) -> Result<Json> {
        Ok(match self {
            Self::Number(n) if *n.denominator_ref() == 1u32 => {
                Json::Number(n.to_string().parse().expect("an integer is a JSON number"))
            }
            Self::Boolean(value) => json!(value),
            Self::Element(k, element) if k.symbol(*element) < k.characteristic() => {
                json!(k.symbol(*element))
            }
            Self::Range(..) | Self::Points(_) => self
                .members(&Budget::default())?
                .iter()
                .map(Self::json)
                .collect::<Result<_>>()?,
            Self::List(items) => items.iter().map(Self::json).collect::<Result<_>>()?,
            Self::Record(fields) => Json::Object(
                fields
                    .iter()
                    .map(|(name, value)| Ok(((*name).to_owned(), value.json()?)))
                    .collect::<Result<_>>()?,
            ),
            Self::Galois(galois) => json!({
                "kind": galois.kind().to_string(),
                "galois": galois.is_galois(),
                "group": galois.group(),
                "prime_degrees": galois.prime_degrees(),
                "description": galois.to_string(),
            }),
            Self::Code(code) => {
                json!({"length": code.length(), "dimension": code.dimension(), "designed_distance": code.designed_distance()})
            }
            Self::Word(word) => word.iter().collect(),
            _ => json!(self.text()?),
        })
    }
}

/// Text that speaks of the roots z1, z2, … of a residue field, followed by their equations.
fn with_moduli(field: &ResidueField, text: String) -> String {
    let equations = field
        .moduli()
        .iter()
        .zip(1..)
        .map(|(modulus, i)| format!("{} = 0", modulus.format(&format!("z{i}"))))
        .join(", ");
    if equations.is_empty() {
        text
    } else {
        format!("{text} where {equations}")
    }
}
