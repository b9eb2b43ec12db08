//! Operators on functions, places and divisors.
//!
//! Two constraints shape them. Arithmetic can fail, and `Result + Result` cannot be defined outside
//! the standard library, so an operator returns a [`Formula`]. And a method call tries its receiver
//! by value first, so `impl Add for Function` would take `f.add(&g)` away from [`Function::add`];
//! the operators are therefore defined on references, where the inherent method comes first.
//!
//! [`Function::add`]: crate::Function::add

mod divisors;
mod functions;

pub use divisors::DivisorOperand;
pub use functions::FunctionOperand;

use crate::Result;

/// What an operator returns: a function, a divisor or a class, or else the first error on the way
/// to it.
///
/// A formula is an operand in turn, so an expression of any length needs a single `?`, after
/// [`Self::result`]. Each operation is carried out at once.
///
/// | Left | Operators | Right |
/// | --- | --- | --- |
/// | `&Function`, or a formula for one | `+`, `-`, `*`, `/` | any [`FunctionOperand`] |
/// | `i64`, `Elem` | `+`, `-`, `*`, `/` | a function, or a formula for one |
/// | `&Place`, `&Divisor`, or a formula for a divisor | `+`, `-` | any [`DivisorOperand`] |
/// | the same | `*` | `i64` |
/// | `i64` | `*` | a place, a divisor, or a formula for one |
/// | `&DivisorClass`, or a formula for one | `+`, `-` | the same |
/// | `i64` | `*` | the same |
///
/// Unary minus applies to references and formulas. Powers are [`Function::power`] and
/// [`Formula::power`], because Rust's `^` binds more weakly than `+`.
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::{Curve, Error};
///
/// let line = Curve::rational(Gf::new(16)?, "x");
/// let x = &line.x();
/// let curve = line.adjoin("y", |y| y.power(4) + y - x.power(5))?;
///
/// let p = &curve.infinity()?;
/// let q = &curve.places(1)?[0];
/// let divisor = (3 * p - q).result()?;
/// assert_eq!(divisor.degree(), 2);
///
/// // 2x is 0 in characteristic 2. The error passes through the rest of the formula.
/// let failure = (1 / (2 * x) + x).result();
/// assert_eq!(failure.unwrap_err(), Error::DivisionByZero);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// [`Function::power`]: crate::Function::power
#[derive(Clone, Debug)]
#[must_use = "a formula may hold an error, which `result` returns"]
pub struct Formula<T>(Result<T>);

impl<T> Formula<T> {
    /// The value, or the first error.
    pub fn result(self) -> Result<T> {
        self.0
    }

    /// The value by reference, or a copy of the error.
    pub(crate) fn value(&self) -> Result<&T> {
        self.0.as_ref().map_err(Clone::clone)
    }
}

impl<T> From<Result<T>> for Formula<T> {
    fn from(result: Result<T>) -> Self {
        Self(result)
    }
}

impl<T> From<Formula<T>> for Result<T> {
    fn from(formula: Formula<T>) -> Self {
        formula.0
    }
}
