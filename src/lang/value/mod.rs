//! The values of the language.

mod convert;
mod json;
mod list;
mod text;

pub use list::List;

use super::UserFunction;
use crate::codes::{Code, Symbols};
use fftower_algebra::{Elem, Gf};
use fftower_towers::{
    Automorphism, AutomorphismGroup, Curve, Divisor, Expansion, Function, Galois, Place, Points,
    Residue, ResidueField,
};
use malachite::{Integer, Natural, Rational};
use std::sync::Arc;

/// The value of an expression.
///
/// ```
/// use fftower::lang::{Interpreter, Value};
///
/// let mut tower = Interpreter::from_text("field K = GF(5)\ncurve F = K(x)")?;
/// let Value::Divisor(divisor) = tower.eval("zeros(F, x^2 + 2)")? else {
///     panic!("zeros are a divisor");
/// };
/// assert_eq!(divisor.degree(), 2);
/// # Ok::<(), fftower::lang::Error>(())
/// ```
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
    /// An automorphism of a curve.
    Automorphism(Automorphism),
    /// A group of automorphisms.
    Group(AutomorphismGroup),
    /// A code.
    Code(Code),
    /// A message or a word.
    Word(Symbols),
    /// A function that a `let` line has defined.
    UserFunction(UserFunction),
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
    Automorphism: Automorphism;
    Group: AutomorphismGroup;
    Code: Code;
    Word: Symbols;
}

impl Value {
    /// An element of a residue field. Inside the interpreter it keeps that field even if it lies
    /// in K, since its trace and its norm depend on the field.
    pub(super) fn residue(field: &ResidueField, value: Residue) -> Self {
        Self::Residue(field.clone(), value)
    }

    /// The value as it leaves the interpreter: a residue that lies in K is an element of K.
    pub(super) fn simplified(self) -> Self {
        if let Some((k, constant)) = self.constant() {
            return Self::Element(k, constant);
        }
        match self {
            Self::List(list) if list.holds_residues() => {
                list.iter().cloned().map(Self::simplified).collect()
            }
            other => other,
        }
    }

    /// What a message calls a value of this sort.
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
            Self::Residue(..) if !self.is_constant() => "an element of a residue field",
            Self::Element(..) | Self::Residue(..) => "a field element",
            Self::Curve(_) => "a curve",
            Self::Function(_) => "a function",
            Self::Place(_) => "a place",
            Self::Points(_) => "a set of places",
            Self::Divisor(_) => "a divisor",
            Self::Series(_) => "a series",
            Self::Galois(_) => "a Galois group",
            Self::Automorphism(_) => "an automorphism",
            Self::Group(_) => "a group",
            Self::Code(_) => "a code",
            Self::Word(_) => "a word",
            Self::UserFunction(_) => "a function that needs its arguments",
        }
    }
}
