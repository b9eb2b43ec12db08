//! From a value to the thing that an operator or a function needs.

use super::Value;
use crate::codes::Code;
use crate::lang::error::{Result, invalid};
use fftower_algebra::{Elem, Field, Gf};
use fftower_towers::{Automorphism, AutomorphismGroup, Curve, Divisor, Error, Function, Place};
use malachite::base::num::arithmetic::traits::Mod;
use malachite::{Integer, Rational};

impl Value {
    /// Fails because something else was expected.
    pub(in crate::lang) fn mismatch<T>(&self, expected: &str) -> Result<T> {
        invalid(format!("expected {expected}, found {}", self.kind()))
    }

    /// Whether this is the number 0.
    pub(in crate::lang) fn is_zero(&self) -> bool {
        matches!(self, Self::Number(n) if *n == 0u32)
    }

    /// Whether this is a number, or lies in a constant field.
    pub(in crate::lang) fn is_constant(&self) -> bool {
        matches!(self, Self::Number(_)) || self.constant().is_some()
    }

    /// Whether this is a number, or lies in a constant field or a residue field.
    pub(in crate::lang) fn is_scalar(&self) -> bool {
        matches!(
            self,
            Self::Number(_) | Self::Element(..) | Self::Residue(..)
        )
    }

    /// Whether this has a negative.
    pub(in crate::lang) fn is_additive(&self) -> bool {
        self.is_scalar() || matches!(self, Self::Function(_) | Self::Place(_) | Self::Divisor(_))
    }

    pub(in crate::lang) fn boolean(&self) -> Result<bool> {
        match self {
            Self::Boolean(truth) => Ok(*truth),
            _ => self.mismatch("true or false"),
        }
    }

    pub(in crate::lang) fn number(&self) -> Result<Rational> {
        match self {
            Self::Number(n) => Ok(n.clone()),
            _ => self.mismatch("a number"),
        }
    }

    pub(in crate::lang) fn integer(&self) -> Result<Integer> {
        match self {
            Self::Number(n) => Integer::try_from(n).or_else(|_| self.mismatch("an integer")),
            _ => self.mismatch("an integer"),
        }
    }

    /// An integer that fits the type.
    pub(in crate::lang) fn small<T: for<'a> TryFrom<&'a Integer>>(&self) -> Result<T> {
        let n = self.integer()?;
        match T::try_from(&n) {
            Ok(small) => Ok(small),
            Err(_) if n < 0 => invalid("this integer is too small here"),
            Err(_) => invalid("this integer is too large here"),
        }
    }

    /// The integer, if it is the symbol of an element of `k` outside the prime field.
    pub(in crate::lang) fn as_large_symbol(&self, k: &Gf) -> Option<u64> {
        let Self::Number(n) = self else { return None };
        let symbol = u64::try_from(n).ok()?;
        (k.characteristic()..k.order())
            .contains(&symbol)
            .then_some(symbol)
    }

    /// The constant field that this lies in, and its element.
    pub(in crate::lang) fn constant(&self) -> Option<(Gf, Elem)> {
        match self {
            Self::Element(k, element) => Some((*k, *element)),
            Self::Residue(field, residue) => Some((*field.base(), *residue.in_base()?)),
            _ => None,
        }
    }

    /// The element of `k` that this is. A number is taken mod p.
    pub(in crate::lang) fn element(&self, k: &Gf) -> Result<Elem> {
        if let Self::Number(n) = self {
            return reduce(k, n);
        }
        match self.constant() {
            Some((own, element)) if own == *k => Ok(element),
            Some((own, _)) => invalid(format!("an element of {own} is no element of {k}")),
            None => self.mismatch("a field element"),
        }
    }

    /// The function that this is. A constant becomes one on `curve`.
    pub(in crate::lang) fn function(&self, curve: &Curve) -> Result<Function> {
        match self {
            Self::Function(f) => Ok(f.clone()),
            _ if self.is_constant() => Ok(Function::constant(curve, self.element(curve.field())?)),
            _ => self.mismatch("a function"),
        }
    }

    pub(in crate::lang) fn curve(&self) -> Result<Curve> {
        match self {
            Self::Curve(curve) => Ok(curve.clone()),
            _ => self.mismatch("a curve"),
        }
    }

    pub(in crate::lang) fn group(&self) -> Result<AutomorphismGroup> {
        match self {
            Self::Group(group) => Ok(group.clone()),
            _ => self.mismatch("a group, such as automorphisms(F)"),
        }
    }

    pub(in crate::lang) fn automorphism(&self) -> Result<Automorphism> {
        match self {
            Self::Automorphism(map) => Ok(map.clone()),
            _ => self.mismatch("a map, such as y -> y + 1 or (x, y) -> (a*x, y)"),
        }
    }

    pub(in crate::lang) fn code(&self) -> Result<Code> {
        match self {
            Self::Code(code) => Ok(code.clone()),
            _ => self.mismatch("a code"),
        }
    }

    /// A divisor, or a place as one.
    pub(in crate::lang) fn as_divisor(&self) -> Option<Divisor> {
        match self {
            Self::Divisor(divisor) => Some(divisor.clone()),
            Self::Place(place) => Some(place.clone().into()),
            _ => None,
        }
    }

    pub(in crate::lang) fn divisor(&self) -> Result<Divisor> {
        match self.as_divisor() {
            Some(divisor) => Ok(divisor),
            None => self.mismatch("a divisor"),
        }
    }

    /// A divisor, where the number 0 stands for the zero divisor of this curve.
    pub(in crate::lang) fn divisor_on(&self, curve: &Curve) -> Result<Divisor> {
        match self {
            Self::Number(n) if *n == 0 => Ok(Divisor::zero(curve)),
            _ => self.divisor(),
        }
    }

    /// A place, or a divisor that is one.
    pub(in crate::lang) fn place(&self) -> Result<Place> {
        let terms = self.as_divisor().map(|divisor| divisor.terms());
        match terms.as_deref() {
            Some([(place, 1)]) => Ok(place.clone()),
            _ => self.mismatch("a place"),
        }
    }
}

/// A fraction mod p.
fn reduce(k: &Gf, n: &Rational) -> Result<Elem> {
    let numerator = Integer::from_sign_and_abs(*n >= 0u32, n.to_numerator());
    let denominator = reduce_integer(k, n.to_denominator().into());
    let inverse = k.inv(&denominator).ok_or(Error::DivisionByZero)?;
    Ok(k.mul(&reduce_integer(k, numerator), &inverse))
}

fn reduce_integer(k: &Gf, n: Integer) -> Elem {
    let remainder = n.mod_op(Integer::from(k.characteristic()));
    k.integer(i64::try_from(&remainder).expect("p is below 2^63"))
}
