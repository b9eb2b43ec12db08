//! Polynomials over a field: [`Poly`] is dense in one variable, and [`MPoly`] is sparse in several.
//!
//! The product of two dense polynomials belongs to the field, as [`Field::convolve`], because the
//! best method depends on the field. The algorithms here reduce their work to that product, and
//! state their costs in M(n), the cost of a product of length n.
//!
//! | File | Computes |
//! | --- | --- |
//! | `division` | quotients and remainders, inverses of power series, powers modulo a polynomial |
//! | `gcd` | Euclid's algorithm and the half-gcd |
//! | `factor` | factors and roots over finite fields |
//! | `tree` | values at many points, and interpolation |
//! | `rational` | the field of rational functions |
//! | `multivariate` | monomials, their orders, and sparse polynomials |

mod division;
mod factor;
mod gcd;
mod multivariate;
mod rational;
mod tree;

pub(crate) use factor::Conjugation;
pub(crate) use multivariate::MonomialKey;
pub use multivariate::{MPoly, Monomial, MonomialOrder};
pub use rational::{RationalFunction, RationalFunctions};
pub use tree::ProductTree;

use crate::field::Field;
use crate::format;
use crate::power::power;
use std::cmp::Ordering;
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
    /// From the constant term up. The last is not 0.
    coefficients: Vec<F::Elem>,
}

impl<F: Field> Poly<F> {
    /// The polynomial with these coefficients, from the constant term up.
    pub fn new(field: &F, mut coefficients: Vec<F::Elem>) -> Self {
        trim_zeros(field, &mut coefficients);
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
        Self::constant(field, field.one())
    }

    /// The constant c.
    pub fn constant(field: &F, c: F::Elem) -> Self {
        Self::new(field, vec![c])
    }

    /// The variable.
    pub fn x(field: &F) -> Self {
        Self::monomial(field, field.one(), 1)
    }

    /// c · x^degree.
    pub fn monomial(field: &F, c: F::Elem, degree: usize) -> Self {
        Self::constant(field, c).shifted(degree)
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
        match self.coefficients.get(i) {
            Some(c) => c.clone(),
            None => self.field.zero(),
        }
    }

    /// The leading coefficient, or 0.
    pub fn lead(&self) -> F::Elem {
        self.coefficient(self.degree().unwrap_or(0))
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

    /// Whether this is an element of the field, such as 0.
    pub fn is_constant(&self) -> bool {
        self.len() <= 1
    }

    /// c times this.
    #[must_use]
    pub fn scaled(&self, c: &F::Elem) -> Self {
        Self::new(&self.field, self.field.scaled(c, &self.coefficients))
    }

    /// This divided by its leading coefficient; 0 stays 0.
    #[must_use]
    pub fn monic(&self) -> Self {
        match self.field.inv(&self.lead()) {
            Some(inverse) => self.scaled(&inverse),
            None => self.clone(),
        }
    }

    /// x^n times this.
    #[must_use]
    pub fn shifted(&self, n: usize) -> Self {
        let mut coefficients = vec![self.field.zero(); n];
        coefficients.extend_from_slice(&self.coefficients);
        Self::new(&self.field, coefficients)
    }

    /// The remainder modulo x^n.
    #[must_use]
    pub fn truncated(&self, n: usize) -> Self {
        let low = &self.coefficients[..n.min(self.len())];
        Self::new(&self.field, low.to_vec())
    }

    /// The quotient by x^n.
    #[must_use]
    pub fn unshifted(&self, n: usize) -> Self {
        let high = &self.coefficients[n.min(self.len())..];
        Self::new(&self.field, high.to_vec())
    }

    /// The first `len` coefficients in reverse order: x^(len-1) · f(1/x).
    #[must_use]
    pub fn reversed(&self, len: usize) -> Self {
        let mut coefficients = Vec::with_capacity(len);
        coefficients.extend_from_slice(&self.coefficients[..len.min(self.len())]);
        coefficients.resize(len, self.field.zero());

        coefficients.reverse();
        Self::new(&self.field, coefficients)
    }

    /// The n-th power.
    #[must_use]
    pub fn pow(&self, n: u64) -> Self {
        power(self, n, |a, b| a * b).unwrap_or_else(|| Self::one(&self.field))
    }

    /// The formal derivative.
    #[must_use]
    pub fn derivative(&self) -> Self {
        let field = &self.field;

        let mut coefficients = Vec::with_capacity(self.len());
        for i in 1..self.len() {
            coefficients.push(field.mul(&self.coefficients[i], &field.integer(i as i64)));
        }
        Self::new(field, coefficients)
    }

    /// The value at a point, by Horner's rule.
    pub fn evaluate(&self, point: &F::Elem) -> F::Elem {
        let field = &self.field;

        let mut value = field.zero();
        for c in self.coefficients.iter().rev() {
            value = field.add(&field.mul(&value, point), c);
        }
        value
    }

    /// f(inner).
    #[must_use]
    pub fn compose(&self, inner: &Self) -> Self {
        // Throughout, f(inner) = Σ digits[i] · base^i.
        let mut base = inner.clone();
        let mut digits = Vec::with_capacity(self.len());
        for c in &self.coefficients {
            digits.push(Self::constant(&self.field, c.clone()));
        }

        // Two digits make one in the square of the base. So the products are balanced, and fast.
        while digits.len() > 1 {
            let mut joined = Vec::with_capacity(digits.len().div_ceil(2));
            for pair in digits.chunks(2) {
                joined.push(match pair {
                    [low, high] => low + &(high * &base),
                    _ => pair[0].clone(),
                });
            }

            digits = joined;
            if digits.len() > 1 {
                base = &base * &base;
            }
        }
        digits.pop().unwrap_or_else(|| Self::zero(&self.field))
    }

    /// The polynomial over `field` whose coefficients are the images of these.
    pub fn map<G: Field>(&self, field: &G, image: impl Fn(&F::Elem) -> G::Elem) -> Poly<G> {
        Poly::new(field, self.coefficients.iter().map(image).collect())
    }

    /// The polynomial as an expression in the variable `name`.
    pub fn format(&self, name: &str) -> String {
        let mut terms = Vec::new();
        for (exponent, c) in self.coefficients.iter().enumerate().rev() {
            if !self.field.is_zero(c) {
                let monomial = format::power(name, exponent as i64);
                terms.push(format::term(&self.field.format(c), &monomial));
            }
        }
        format::sum(terms)
    }

    /// The degree of a polynomial that the caller knows not to be 0.
    pub(crate) fn nonzero_degree(&self) -> usize {
        self.degree().expect("the polynomial is not 0")
    }

    /// The coefficients, followed by zeros where there are fewer than `len`.
    pub(crate) fn padded(&self, len: usize) -> Vec<F::Elem> {
        let mut coefficients = self.coefficients.clone();
        coefficients.resize(len.max(self.len()), self.field.zero());
        coefficients
    }
}

/// The length without the zeros at the end.
#[inline]
pub(crate) fn trimmed_len<F: Field>(field: &F, entries: &[F::Elem]) -> usize {
    match entries.iter().rposition(|c| !field.is_zero(c)) {
        Some(last) => last + 1,
        None => 0,
    }
}

/// Removes the zeros at the end.
#[inline]
pub(crate) fn trim_zeros<F: Field>(field: &F, entries: &mut Vec<F::Elem>) {
    entries.truncate(trimmed_len(field, entries));
}

/// The index of the first entry that is not 0.
#[inline]
pub(crate) fn first_nonzero<F: Field>(field: &F, entries: &[F::Elem]) -> Option<usize> {
    entries.iter().position(|c| !field.is_zero(c))
}

impl<F: Field> PartialEq for Poly<F> {
    fn eq(&self, other: &Self) -> bool {
        self.coefficients == other.coefficients
    }
}

impl<F: Field> Eq for Poly<F> {}

/// By degree, then by the coefficients from the leading one down.
impl<F: Field<Elem: Ord>> Ord for Poly<F> {
    fn cmp(&self, other: &Self) -> Ordering {
        let ours = self.coefficients.iter().rev();
        let theirs = other.coefficients.iter().rev();

        let by_degree = self.degree().cmp(&other.degree());
        by_degree.then_with(|| ours.cmp(theirs))
    }
}

impl<F: Field<Elem: Ord>> PartialOrd for Poly<F> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<F: Field> Add for &Poly<F> {
    type Output = Poly<F>;

    fn add(self, other: Self) -> Poly<F> {
        let mut sum = self.padded(other.len());
        self.field.add_slice(&mut sum, &other.coefficients);
        Poly::new(&self.field, sum)
    }
}

impl<F: Field> Sub for &Poly<F> {
    type Output = Poly<F>;

    fn sub(self, other: Self) -> Poly<F> {
        let mut difference = self.padded(other.len());
        self.field.sub_slice(&mut difference, &other.coefficients);
        Poly::new(&self.field, difference)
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
        let product = self.field.convolve(&self.coefficients, &other.coefficients);
        Poly::new(&self.field, product)
    }
}
