//! Power and Laurent series with tracked precision.
//!
//! A series is its known terms plus O(t^precision). Every operation returns a precision that it
//! can vouch for, so a series that is *zero so far*, with no known term, is never taken for zero.
//! Operations whose exact result may be long take `terms`, the most terms to compute, counted from
//! the leading one. So `precision` is always an exponent, and `terms` always a count.
//!
//! | File | Computes |
//! | --- | --- |
//! | `arithmetic` | sums, products, quotients and powers, with their precisions |
//! | `compose` | the substitution of one series into another |
//! | `point` | values of polynomials in several variables at series |
//! | `polynomial` | Taylor shifts of polynomials over series, and Hensel's lemma |
//! | `roots` | all roots of such a polynomial, to a given order |

mod arithmetic;
mod compose;
mod graeffe;
mod point;
mod polynomial;
mod roots;
mod stride;

pub use point::SeriesPoint;
pub use polynomial::{Isolation, SeriesPoly};

use crate::field::Field;
use crate::format;
use crate::poly::{first_nonzero, trim_zeros};

/// The precision of an exact series. Anything above half of it counts as exact, so that sums of
/// precisions and exponents need no special cases.
const EXACT: i64 = i64::MAX / 4;

/// A Laurent series in t over `F`. The operators take references.
///
/// ```
/// use fftower_algebra::{Field, Rationals, Series};
///
/// let f = Series::exact(&Rationals, 1, vec![Rationals.one(), Rationals.integer(-1)]);
/// assert_eq!(f.inverse(3).unwrap().format("t"), "t^-1 + 1 + t + O(t^2)");
/// ```
#[derive(Clone, Debug)]
pub struct Series<F: Field> {
    field: F,
    /// The exponent of the first coefficient, or the precision if there is none.
    start: i64,
    /// Neither end is 0.
    coefficients: Vec<F::Elem>,
    precision: i64,
}

impl<F: Field> Series<F> {
    /// The sum of `coefficients[i]` · t^(start + i), plus O(t^precision).
    pub fn new(field: &F, start: i64, mut coefficients: Vec<F::Elem>, precision: i64) -> Self {
        let is_exact = precision > EXACT / 2;
        let precision = if is_exact { EXACT } else { precision };

        coefficients.truncate(terms_between(start, precision));
        trim_zeros(field, &mut coefficients);

        let start = match first_nonzero(field, &coefficients) {
            Some(zeros) => {
                coefficients.drain(..zeros);
                start + zeros as i64
            }
            None => precision,
        };

        Self {
            field: field.clone(),
            start,
            coefficients,
            precision,
        }
    }

    /// The Laurent polynomial with these coefficients.
    pub fn exact(field: &F, start: i64, coefficients: Vec<F::Elem>) -> Self {
        Self::new(field, start, coefficients, EXACT)
    }

    /// Exactly c · t^exponent.
    pub fn monomial(field: &F, c: F::Elem, exponent: i64) -> Self {
        Self::exact(field, exponent, vec![c])
    }

    /// Exactly 0.
    pub fn zero(field: &F) -> Self {
        Self::exact(field, 0, Vec::new())
    }

    /// Exactly 1.
    pub fn one(field: &F) -> Self {
        Self::monomial(field, field.one(), 0)
    }

    /// The field of the coefficients.
    pub fn field(&self) -> &F {
        &self.field
    }

    /// The exponent of the leading term, unless the series is zero so far.
    pub fn valuation(&self) -> Option<i64> {
        (!self.coefficients.is_empty()).then_some(self.start)
    }

    /// A lower bound on the valuation: the valuation if it is known, and else the precision.
    pub fn valuation_bound(&self) -> i64 {
        self.start
    }

    /// The first exponent whose coefficient is unknown. It exceeds 2^60 for an exact series.
    pub fn precision(&self) -> i64 {
        self.precision
    }

    /// Whether every coefficient is known.
    pub fn is_exact(&self) -> bool {
        self.precision == EXACT
    }

    /// Whether this is known to be 0.
    pub fn is_exact_zero(&self) -> bool {
        self.start == EXACT
    }

    /// The coefficients from the leading term to the last known one that is not 0.
    pub fn coefficients(&self) -> &[F::Elem] {
        &self.coefficients
    }

    /// The coefficient of t^exponent, if it is known.
    pub fn coefficient(&self, exponent: i64) -> Option<F::Elem> {
        if exponent >= self.precision {
            return None;
        }

        if let Ok(index) = usize::try_from(exponent - self.start)
            && let Some(stored) = self.coefficients.get(index)
        {
            Some(stored.clone())
        } else {
            Some(self.field.zero())
        }
    }

    /// `count` coefficients from t^from on, if they are known.
    pub fn coefficients_from(&self, from: i64, count: usize) -> Option<Vec<F::Elem>> {
        if count > terms_between(from, self.precision) {
            return None;
        }

        let mut coefficients = Vec::with_capacity(count);
        for exponent in from..from + count as i64 {
            coefficients.push(self.coefficient(exponent)?);
        }
        Some(coefficients)
    }

    /// Another name for [`Self::coefficients_from`].
    pub fn window(&self, from: i64, count: usize) -> Option<Vec<F::Elem>> {
        self.coefficients_from(from, count)
    }

    /// This plus O(t^precision).
    #[must_use]
    pub fn truncated(&self, precision: i64) -> Self {
        let kept = self.first_coefficients(terms_between(self.start, precision));
        let precision = precision.min(self.precision);
        Self::new(&self.field, self.start, kept.to_vec(), precision)
    }

    /// At most `terms` terms of this. An exact series that is no longer stays exact.
    #[must_use]
    pub fn limited(self, terms: usize) -> Self {
        if self.coefficients.len() <= terms {
            return self;
        }

        let precision = self.start + terms as i64;
        Self::new(&self.field, self.start, self.coefficients, precision)
    }

    /// The known terms, as an exact Laurent polynomial.
    #[must_use]
    pub fn known_part(&self) -> Self {
        Self::exact(&self.field, self.start, self.coefficients.clone())
    }

    /// The same series over an extension that shares the elements of this field.
    #[must_use]
    pub fn over(self, field: &F) -> Self {
        Self {
            field: field.clone(),
            ..self
        }
    }

    /// The series as an expression in the variable `name`.
    pub fn format(&self, name: &str) -> String {
        let mut terms = Vec::new();
        for (exponent, c) in (self.start..).zip(&self.coefficients) {
            if !self.field.is_zero(c) {
                let monomial = format::power(name, exponent);
                terms.push(format::term(&self.field.format(c), &monomial));
            }
        }

        if !self.is_exact() {
            let first_unknown = format::term("1", &format::power(name, self.precision));
            terms.push(format!("O({first_unknown})"));
        }
        format::sum(terms)
    }

    /// The first `count` stored coefficients, or all if there are fewer.
    fn first_coefficients(&self, count: usize) -> &[F::Elem] {
        &self.coefficients[..count.min(self.coefficients.len())]
    }
}

/// The number of exponents in `from..to`.
#[inline]
fn terms_between(from: i64, to: i64) -> usize {
    usize::try_from(to - from).unwrap_or(0)
}

/// Equal known terms and equal precision.
impl<F: Field> PartialEq for Series<F> {
    fn eq(&self, other: &Self) -> bool {
        self.start == other.start
            && self.precision == other.precision
            && self.coefficients == other.coefficients
    }
}
