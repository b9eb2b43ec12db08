//! Polynomials in one variable.

mod division;
mod factor;
mod gcd;
mod multivariate;
mod rational;
mod tree;

pub use multivariate::{MPoly, Monomial, MonomialOrder};
pub use rational::{RationalFunction, RationalFunctions};
pub use tree::ProductTree;

use crate::field::power;
use crate::{Field, format};
use std::ops::{Add, Mul, Neg, Sub};

/// A polynomial over `F`. The operators take references.
///
/// ```
/// use fftower_algebra::{Gf, Poly};
///
/// let k = Gf::new(5)?;
/// let f = &Poly::x(&k).pow(4) - &Poly::one(&k);
/// assert_eq!(f.format("x"), "x^4 + 4");
/// assert_eq!(f.roots().len(), 4);
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Poly<F: Field> {
    field: F,
    coefficients: Vec<F::Elem>,
}

impl<F: Field> Poly<F> {
    /// The polynomial with these coefficients, from the constant term up.
    pub fn new(field: &F, mut coefficients: Vec<F::Elem>) -> Self {
        coefficients.truncate(significant(field, &coefficients));
        Self {
            field: field.clone(),
            coefficients,
        }
    }

    /// 0.
    pub fn zero(field: &F) -> Self {
        Self::new(field, Vec::new())
    }

    /// 1.
    pub fn one(field: &F) -> Self {
        Self::new(field, vec![field.one()])
    }

    /// The variable.
    pub fn x(field: &F) -> Self {
        Self::monomial(field, field.one(), 1)
    }

    /// c · x^degree.
    pub fn monomial(field: &F, c: F::Elem, degree: usize) -> Self {
        Self::new(field, vec![c]).shifted(degree)
    }

    /// x - root.
    pub fn linear(field: &F, root: &F::Elem) -> Self {
        Self::new(field, vec![field.neg(root), field.one()])
    }

    /// The field of the coefficients.
    pub fn field(&self) -> &F {
        &self.field
    }

    /// The coefficients from the constant term up to the leading one.
    pub fn coefficients(&self) -> &[F::Elem] {
        &self.coefficients
    }

    /// [`Self::coefficients`], by value.
    pub fn into_coefficients(self) -> Vec<F::Elem> {
        self.coefficients
    }

    /// The coefficient of x^i.
    pub fn coefficient(&self, i: usize) -> F::Elem {
        self.coefficients
            .get(i)
            .cloned()
            .unwrap_or_else(|| self.field.zero())
    }

    /// The leading coefficient, or 0.
    pub fn lead(&self) -> F::Elem {
        self.coefficient(self.len().saturating_sub(1))
    }

    /// The degree, unless this is 0.
    pub fn degree(&self) -> Option<usize> {
        self.len().checked_sub(1)
    }

    /// The number of coefficients: one more than the degree, and 0 for 0.
    #[expect(clippy::len_without_is_empty, reason = "the textbook says `is_zero`")]
    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// Whether this is 1.
    pub fn is_one(&self) -> bool {
        self.len() == 1 && self.coefficients[0] == self.field.one()
    }

    /// c times this.
    #[must_use]
    pub fn scaled(&self, c: &F::Elem) -> Self {
        self.with(self.field.scaled(c, &self.coefficients))
    }

    /// This divided by its leading coefficient; 0 stays 0.
    #[must_use]
    pub fn monic(&self) -> Self {
        self.field
            .inv(&self.lead())
            .map_or_else(|| self.clone(), |inverse| self.scaled(&inverse))
    }

    /// x^n times this.
    #[must_use]
    pub fn shifted(&self, n: usize) -> Self {
        let mut coefficients = vec![self.field.zero(); n];
        coefficients.extend_from_slice(&self.coefficients);
        self.with(coefficients)
    }

    /// The remainder modulo x^n.
    #[must_use]
    pub fn truncated(&self, n: usize) -> Self {
        self.with(self.coefficients[..n.min(self.len())].to_vec())
    }

    /// The quotient by x^n.
    #[must_use]
    pub fn unshifted(&self, n: usize) -> Self {
        self.with(self.coefficients[n.min(self.len())..].to_vec())
    }

    /// The first `len` coefficients in reverse order: x^(len-1) · f(1/x).
    #[must_use]
    pub fn reversed(&self, len: usize) -> Self {
        self.with((0..len).rev().map(|i| self.coefficient(i)).collect())
    }

    /// The n-th power.
    #[must_use]
    pub fn pow(&self, n: u64) -> Self {
        power(self, n, |a, b| a * b).unwrap_or_else(|| Self::one(&self.field))
    }

    /// The formal derivative.
    #[must_use]
    pub fn derivative(&self) -> Self {
        let k = &self.field;
        self.with(
            self.coefficients
                .iter()
                .zip(0..)
                .skip(1)
                .map(|(c, i)| k.mul(c, &k.integer(i)))
                .collect(),
        )
    }

    /// The value at a point.
    pub fn evaluate(&self, point: &F::Elem) -> F::Elem {
        let k = &self.field;
        self.coefficients
            .iter()
            .rev()
            .fold(k.zero(), |sum, c| k.add(&k.mul(&sum, point), c))
    }

    /// f(inner).
    #[must_use]
    pub fn compose(&self, inner: &Self) -> Self {
        let mut parts: Vec<Self> = self
            .coefficients
            .iter()
            .map(|c| self.with(vec![c.clone()]))
            .collect();
        let mut power = inner.clone();
        while parts.len() > 1 {
            let join = |pair: &[Self]| {
                pair.get(1)
                    .map_or_else(|| pair[0].clone(), |high| &pair[0] + &(high * &power))
            };
            parts = parts.chunks(2).map(join).collect();
            if parts.len() > 1 {
                power = &power * &power;
            }
        }
        parts.pop().unwrap_or_else(|| self.clone())
    }

    /// The polynomial over `field` whose coefficients are the images of these.
    pub fn map<G: Field>(&self, field: &G, image: impl Fn(&F::Elem) -> G::Elem) -> Poly<G> {
        Poly::new(field, self.coefficients.iter().map(image).collect())
    }

    /// The polynomial as an expression in the variable `name`.
    pub fn format(&self, name: &str) -> String {
        format::polynomial(&self.field, &self.coefficients, name)
    }

    fn with(&self, coefficients: Vec<F::Elem>) -> Self {
        Self::new(&self.field, coefficients)
    }

    pub(crate) fn padded(&self, len: usize) -> Vec<F::Elem> {
        let mut coefficients = self.coefficients.clone();
        coefficients.resize(len.max(self.len()), self.field.zero());
        coefficients
    }
}

/// The length without the zeros at the end.
#[inline]
pub(crate) fn significant<F: Field>(field: &F, entries: &[F::Elem]) -> usize {
    entries
        .iter()
        .rposition(|c| !field.is_zero(c))
        .map_or(0, |last| last + 1)
}

impl<F: Field> PartialEq for Poly<F> {
    fn eq(&self, other: &Self) -> bool {
        self.coefficients == other.coefficients
    }
}

impl<F: Field> Eq for Poly<F> {}

/// By degree, then by the coefficients from the leading one down.
impl<F: Field<Elem: Ord>> Ord for Poly<F> {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.len().cmp(&other.len()).then_with(|| {
            self.coefficients
                .iter()
                .rev()
                .cmp(other.coefficients.iter().rev())
        })
    }
}

impl<F: Field<Elem: Ord>> PartialOrd for Poly<F> {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl<F: Field> Add for &Poly<F> {
    type Output = Poly<F>;

    fn add(self, other: Self) -> Poly<F> {
        let mut sum = self.padded(other.len());
        self.field.add_slice(&mut sum, &other.coefficients);
        self.with(sum)
    }
}

impl<F: Field> Sub for &Poly<F> {
    type Output = Poly<F>;

    fn sub(self, other: Self) -> Poly<F> {
        let mut difference = self.padded(other.len());
        self.field.sub_slice(&mut difference, &other.coefficients);
        self.with(difference)
    }
}

impl<F: Field> Neg for &Poly<F> {
    type Output = Poly<F>;

    fn neg(self) -> Poly<F> {
        self.map(&self.field, |c| self.field.neg(c))
    }
}

impl<F: Field> Mul for &Poly<F> {
    type Output = Poly<F>;

    fn mul(self, other: Self) -> Poly<F> {
        self.with(self.field.convolve(&self.coefficients, &other.coefficients))
    }
}
