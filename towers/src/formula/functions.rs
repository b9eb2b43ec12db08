//! `+`, `-`, `*` and `/` on functions, with integers and field elements as constants.

use super::Formula;
use crate::{Curve, Error, Function, Result};
use fftower_algebra::{Elem, Field};
use std::borrow::Cow;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// What can be combined with a function: a function, a [`Formula`] for one, or a constant.
///
/// An integer stands for its image in the prime field.
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::Curve;
///
/// let k = Gf::new(9)?;
/// let x = &Curve::rational(k, "x").x();
/// let a = k.element(3).unwrap();
/// assert_eq!((a * x + 4).result()?.to_string(), "a*x + 1");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait FunctionOperand {
    /// The operand as a function. A constant becomes one on `curve`, the other operand's curve.
    fn to_function(&self, curve: &Curve) -> Result<Cow<'_, Function>>;
}

impl FunctionOperand for Function {
    fn to_function(&self, _: &Curve) -> Result<Cow<'_, Function>> {
        Ok(Cow::Borrowed(self))
    }
}

impl FunctionOperand for Formula<Function> {
    fn to_function(&self, _: &Curve) -> Result<Cow<'_, Function>> {
        self.value().map(Cow::Borrowed)
    }
}

impl FunctionOperand for i64 {
    fn to_function(&self, curve: &Curve) -> Result<Cow<'_, Function>> {
        let value = curve.field().integer(*self);
        Ok(Cow::Owned(Function::constant(curve, value)))
    }
}

impl FunctionOperand for Elem {
    fn to_function(&self, curve: &Curve) -> Result<Cow<'_, Function>> {
        // An element does not name its field, so only one that is out of range can be caught.
        let k = curve.field();
        if k.element(k.symbol(*self)) != Some(*self) {
            let reason = format!("the constant is no element of {k}");
            return Err(Error::Unsupported(reason));
        }
        Ok(Cow::Owned(Function::constant(curve, *self)))
    }
}

impl<T: FunctionOperand> FunctionOperand for &T {
    fn to_function(&self, curve: &Curve) -> Result<Cow<'_, Function>> {
        T::to_function(self, curve)
    }
}

/// An operand that is no constant, and so brings the curve on which the operation takes place.
trait OnCurve {
    fn function(&self) -> Result<&Function>;
}

impl OnCurve for Function {
    fn function(&self) -> Result<&Function> {
        Ok(self)
    }
}

impl OnCurve for Formula<Function> {
    fn function(&self) -> Result<&Function> {
        self.value()
    }
}

/// One of the four methods of [`Function`] that the operators stand for.
type Operation = fn(&Function, &Function) -> Result<Function>;

fn function_first(
    operation: Operation,
    left: Result<&Function>,
    right: &dyn FunctionOperand,
) -> Result<Function> {
    let left = left?;
    let right = right.to_function(left.curve())?;
    operation(left, &right)
}

fn constant_first(
    operation: Operation,
    left: &dyn FunctionOperand,
    right: Result<&Function>,
) -> Result<Function> {
    let right = right?;
    let left = left.to_function(right.curve())?;
    operation(&left, right)
}

/// Implements an operator with a function on the left, and any operand on the right.
macro_rules! with_function_first {
    ($Trait:ident, $method:ident, [$($Left:ty),*]) => {$(
        impl<R: FunctionOperand> $Trait<R> for $Left {
            type Output = Formula<Function>;

            fn $method(self, right: R) -> Formula<Function> {
                Formula(function_first(Function::$method, self.function(), &right))
            }
        }
    )*};
}

/// Implements an operator with a constant on the left. The type of a constant belongs to another
/// crate, so the types on the right have to be listed.
macro_rules! with_constant_first {
    ($Trait:ident, $method:ident, $Constant:ty, [$($Right:ty),*]) => {$(
        impl $Trait<$Right> for $Constant {
            type Output = Formula<Function>;

            fn $method(self, right: $Right) -> Formula<Function> {
                Formula(constant_first(Function::$method, &self, right.function()))
            }
        }
    )*};
}

/// Implements an operator for every pair of operands. An owned `Function` must never stand on the
/// left: see the top of [`super`].
macro_rules! operator {
    ($Trait:ident, $method:ident) => {
        with_function_first!($Trait, $method, [&Function, Formula<Function>, &Formula<Function>]);
        with_constant_first!($Trait, $method, i64, [Function, &Function]);
        with_constant_first!($Trait, $method, i64, [Formula<Function>, &Formula<Function>]);
        with_constant_first!($Trait, $method, Elem, [Function, &Function]);
        with_constant_first!($Trait, $method, Elem, [Formula<Function>, &Formula<Function>]);
    };
}

operator!(Add, add);
operator!(Sub, sub);
operator!(Mul, mul);
operator!(Div, div);

impl Neg for &Function {
    type Output = Formula<Function>;

    fn neg(self) -> Formula<Function> {
        Formula(Ok(Function::neg(self)))
    }
}

impl Neg for &Formula<Function> {
    type Output = Formula<Function>;

    fn neg(self) -> Formula<Function> {
        Formula(self.value().map(Function::neg))
    }
}

impl Neg for Formula<Function> {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

impl Function {
    /// [`Self::pow`] as a [`Formula`], for use among operators.
    pub fn power(&self, exponent: i64) -> Formula<Self> {
        Formula(self.pow(exponent))
    }
}

impl Formula<Function> {
    /// A power, with any sign.
    pub fn power(&self, exponent: i64) -> Self {
        Self(self.value().and_then(|base| base.pow(exponent)))
    }
}

impl From<Function> for Formula<Function> {
    fn from(function: Function) -> Self {
        Self(Ok(function))
    }
}
