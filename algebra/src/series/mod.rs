//! Power and Laurent series with tracked precision.
//!
//! A series is its known terms plus O(t^precision). Every operation returns a precision that it
//! can vouch for, so a series that is zero so far is never taken for zero. Operations whose exact
//! result may be long take `terms`, the most terms to compute, counted from the leading one.

mod compose;
mod point;
mod polynomial;

pub use point::SeriesPoint;
pub use polynomial::{Isolation, SeriesPoly};

use crate::field::power;
use crate::poly::trimmed_len;
use crate::{Field, Poly, format};
use std::ops::{Add, Mul, Neg, Sub};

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
        let precision = if precision > EXACT / 2 {
            EXACT
        } else {
            precision
        };
        coefficients.truncate(usize::try_from(precision - start).unwrap_or(0));
        coefficients.truncate(trimmed_len(field, &coefficients));
        let zeros = coefficients.iter().position(|c| !field.is_zero(c));
        coefficients.drain(..zeros.unwrap_or(0));
        Self {
            field: field.clone(),
            start: zeros.map_or(precision, |zeros| start + zeros as i64),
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
        let stored = usize::try_from(exponent - self.start)
            .ok()
            .and_then(|i| self.coefficients.get(i));
        (exponent < self.precision).then(|| stored.cloned().unwrap_or_else(|| self.field.zero()))
    }

    /// `count` coefficients from t^from on, if they are known.
    pub fn window(&self, from: i64, count: usize) -> Option<Vec<F::Elem>> {
        (from..from + count as i64)
            .map(|exponent| self.coefficient(exponent))
            .collect()
    }

    /// This plus O(t^precision).
    #[must_use]
    pub fn truncated(&self, precision: i64) -> Self {
        let kept = usize::try_from(precision - self.start)
            .unwrap_or(0)
            .min(self.coefficients.len());
        Self::new(
            &self.field,
            self.start,
            self.coefficients[..kept].to_vec(),
            precision.min(self.precision),
        )
    }

    /// At most `terms` terms of this. An exact series that is no longer stays exact.
    #[must_use]
    pub fn limited(self, terms: usize) -> Self {
        if self.coefficients.len() <= terms {
            return self;
        }
        Self::new(
            &self.field,
            self.start,
            self.coefficients,
            self.start + terms as i64,
        )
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

    /// t^n times this.
    #[must_use]
    pub fn shifted(&self, n: i64) -> Self {
        Self::new(
            &self.field,
            self.start + n,
            self.coefficients.clone(),
            self.precision + n,
        )
    }

    /// c times this.
    #[must_use]
    pub fn scaled(&self, c: &F::Elem) -> Self {
        let precision = if self.field.is_zero(c) {
            EXACT
        } else {
            self.precision
        };
        Self::new(
            &self.field,
            self.start,
            self.field.scaled(c, &self.coefficients),
            precision,
        )
    }

    /// The product, to at most `terms` terms.
    #[must_use]
    pub fn product(&self, other: &Self, terms: usize) -> Self {
        let start = self.start + other.start;
        let mut precision = (self.start + other.precision).min(other.start + self.precision);
        if self.coefficients.len() + other.coefficients.len() > terms.saturating_add(1) {
            precision = precision.min(start + terms as i64);
        }
        let needed = usize::try_from(precision - start).unwrap_or(0);
        let [a, b] = [self, other]
            .map(|factor| &factor.coefficients[..needed.min(factor.coefficients.len())]);
        Self::new(&self.field, start, self.field.convolve(a, b), precision)
    }

    /// The inverse, to at most `terms` terms, unless this is zero so far.
    pub fn inverse(&self, terms: usize) -> Option<Self> {
        let known = self.precision - self.valuation()?;
        let terms = if self.coefficients.len() == 1 {
            known
        } else {
            known.min(terms as i64)
        };
        let unit = Poly::new(&self.field, self.coefficients.clone());
        let inverse = unit.inverse_series(if unit.len() == 1 { 1 } else { terms as usize })?;
        Some(Self::new(
            &self.field,
            -self.start,
            inverse.into_coefficients(),
            terms - self.start,
        ))
    }

    /// The quotient, to at most `terms` terms, unless the divisor is zero so far.
    pub fn quotient(&self, divisor: &Self, terms: usize) -> Option<Self> {
        Some(self.product(&divisor.inverse(terms)?, terms))
    }

    /// The n-th power, to at most `terms` terms. A p-th power in characteristic p is taken term by
    /// term, which multiplies the precision by p.
    #[must_use]
    pub fn pow(&self, n: u64, terms: usize) -> Self {
        let (k, p) = (&self.field, self.field.characteristic());
        if p == 0 || n < p {
            return power(self, n, |a, b| a.product(b, terms)).unwrap_or_else(|| Self::one(k));
        }
        let root = self.pow(n / p, terms.div_ceil(p as usize));
        let frobenius = root.spread(p as usize, terms, |_, c| k.pow(c, p));
        if n.is_multiple_of(p) {
            frobenius
        } else {
            frobenius.product(&self.pow(n % p, terms), terms)
        }
    }

    /// The derivative by t.
    #[must_use]
    pub fn derivative(&self) -> Self {
        let k = &self.field;
        let coefficients = self
            .coefficients
            .iter()
            .zip(self.start..)
            .map(|(c, n)| k.mul(c, &k.integer(n)));
        Self::new(
            k,
            self.start - 1,
            coefficients.collect(),
            self.precision - 1,
        )
    }

    /// The series as an expression in the variable `name`.
    pub fn format(&self, name: &str) -> String {
        let k = &self.field;
        let terms = self
            .coefficients
            .iter()
            .zip(self.start..)
            .filter(|(c, _)| !k.is_zero(c));
        let rest = (!self.is_exact()).then(|| {
            format!(
                "O({})",
                format::term("1", &format::power(name, self.precision))
            )
        });
        format::sum(
            terms
                .map(|(c, n)| format::term(&k.format(c), &format::power(name, n)))
                .chain(rest),
        )
    }

    /// Sends c·t^n to image(n, c)·t^(n·step).
    fn spread(&self, step: usize, terms: usize, image: impl Fn(i64, &F::Elem) -> F::Elem) -> Self {
        let kept = self.coefficients.len().min(terms.div_ceil(step));
        let precision = if kept < self.coefficients.len() {
            self.start + kept as i64
        } else {
            self.precision
        };
        let mut coefficients = vec![self.field.zero(); (kept * step + 1).saturating_sub(step)];
        for ((slot, c), n) in coefficients
            .iter_mut()
            .step_by(step)
            .zip(&self.coefficients)
            .zip(self.start..)
        {
            *slot = image(n, c);
        }
        let scale = |exponent: i64| exponent.saturating_mul(step as i64).min(EXACT);
        Self::new(
            &self.field,
            scale(self.start),
            coefficients,
            scale(precision),
        )
    }

    /// The sum, to at most `terms` terms from the lower of the two leading ones.
    #[must_use]
    pub fn sum(&self, other: &Self, terms: usize) -> Self {
        let (k, start) = (&self.field, self.start.min(other.start));
        let ends = [self, other].map(|f| {
            f.valuation()
                .map_or(start, |v| v + f.coefficients.len() as i64)
        });
        let mut precision = self.precision.min(other.precision);
        if (ends[0].max(ends[1]) - start) as usize > terms {
            precision = precision.min(start + terms as i64);
        }
        let mut sum = vec![k.zero(); (ends[0].max(ends[1]).min(precision) - start) as usize];
        let (long, short) = if self.coefficients.len() < other.coefficients.len() {
            (other, self)
        } else {
            (self, other)
        };
        if let Some(slots) = sum.get_mut((long.start - start) as usize..) {
            slots
                .iter_mut()
                .zip(&long.coefficients)
                .for_each(|(slot, c)| slot.clone_from(c));
        }
        if let Some(slots) = sum.get_mut((short.start - start) as usize..) {
            k.add_slice(
                slots,
                &short.coefficients[..short.coefficients.len().min(slots.len())],
            );
        }
        Self::new(k, start, sum, precision)
    }
}

/// Equal known terms and equal precision.
impl<F: Field> PartialEq for Series<F> {
    fn eq(&self, other: &Self) -> bool {
        (self.start, self.precision, &self.coefficients)
            == (other.start, other.precision, &other.coefficients)
    }
}

impl<F: Field> Add for &Series<F> {
    type Output = Series<F>;

    fn add(self, other: Self) -> Series<F> {
        self.sum(other, usize::MAX)
    }
}

impl<F: Field> Neg for &Series<F> {
    type Output = Series<F>;

    fn neg(self) -> Series<F> {
        Series {
            field: self.field.clone(),
            coefficients: self
                .coefficients
                .iter()
                .map(|c| self.field.neg(c))
                .collect(),
            ..*self
        }
    }
}

impl<F: Field> Sub for &Series<F> {
    type Output = Series<F>;

    fn sub(self, other: Self) -> Series<F> {
        self + &-other
    }
}

impl<F: Field> Mul for &Series<F> {
    type Output = Series<F>;

    fn mul(self, other: Self) -> Series<F> {
        self.product(other, usize::MAX)
    }
}
