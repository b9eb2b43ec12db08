//! Sparse polynomials in several variables, as sorted lists of terms.
//!
//! The stored order is always the lexicographic one. A function that needs another order, such as
//! [`MPoly::leading_term`], takes it as an argument.

mod monomial;

pub(crate) use monomial::MonomialKey;
pub use monomial::{Monomial, MonomialOrder};

use super::Poly;
use crate::field::Field;
use crate::format;
use crate::power::power;
use std::collections::HashMap;
use std::ops::{Add, Mul, Neg, Sub};

/// A polynomial over `F` in variables numbered from 0. The operators take references.
///
/// ```
/// use fftower_algebra::{Gf, MPoly, MonomialOrder};
///
/// let k = Gf::new(3)?;
/// let x = MPoly::variable(&k, 0);
/// let y = MPoly::variable(&k, 1);
/// let cube = (&x + &y).pow(3);
/// assert_eq!(cube.format(&["x", "y"], &MonomialOrder::Lexicographic), "y^3 + x^3");
/// assert!(cube.derivative(0).is_zero());
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct MPoly<F: Field> {
    field: F,
    /// In rising lexicographic order, with no zeros.
    terms: Vec<(Monomial, F::Elem)>,
}

impl<F: Field> MPoly<F> {
    /// The sum of the terms.
    pub fn new(field: &F, terms: impl IntoIterator<Item = (Monomial, F::Elem)>) -> Self {
        Self::from_terms(field, terms.into_iter().collect())
    }

    /// The body of [`Self::new`], which is thus compiled once for all kinds of iterator.
    fn from_terms(field: &F, mut terms: Vec<(Monomial, F::Elem)>) -> Self {
        terms.sort_by(|(a, _), (b, _)| a.cmp(b));

        // Like terms stand together. The first of them takes in the others.
        terms.dedup_by(|(monomial, c), (first_monomial, sum)| {
            let is_like = monomial == first_monomial;
            if is_like {
                *sum = field.add(sum, c);
            }
            is_like
        });
        terms.retain(|(_, c)| !field.is_zero(c));

        Self {
            field: field.clone(),
            terms,
        }
    }

    /// A constant.
    pub fn constant(field: &F, c: F::Elem) -> Self {
        Self::from_terms(field, vec![(Monomial::default(), c)])
    }

    /// A monomial with coefficient 1.
    pub fn monomial(field: &F, monomial: Monomial) -> Self {
        Self::from_terms(field, vec![(monomial, field.one())])
    }

    /// A variable.
    pub fn variable(field: &F, variable: usize) -> Self {
        Self::monomial(field, Monomial::power(variable, 1))
    }

    /// A polynomial in one variable.
    pub fn from_poly(poly: &Poly<F>, variable: usize) -> Self {
        let field = poly.field();

        let mut terms = Vec::new();
        for (exponent, c) in (0..).zip(poly.coefficients()) {
            if !field.is_zero(c) {
                terms.push((Monomial::power(variable, exponent), c.clone()));
            }
        }
        Self::from_terms(field, terms)
    }

    /// This as a polynomial in one variable, if no other occurs.
    pub fn to_poly(&self, variable: usize) -> Option<Poly<F>> {
        if self.variables().iter().any(|&other| other != variable) {
            return None;
        }

        let mut coefficients = vec![self.field.zero(); self.degree_in(variable) as usize + 1];
        for (monomial, c) in &self.terms {
            coefficients[monomial.exponent(variable) as usize] = c.clone();
        }
        Some(Poly::new(&self.field, coefficients))
    }

    /// The value, if this is constant.
    pub fn to_constant(&self) -> Option<F::Elem> {
        match &self.terms[..] {
            [] => Some(self.field.zero()),
            [(monomial, c)] if monomial.exponents().is_empty() => Some(c.clone()),
            _ => None,
        }
    }

    /// The field of the coefficients.
    pub fn field(&self) -> &F {
        &self.field
    }

    /// The terms, in rising lexicographic order.
    pub fn terms(&self) -> &[(Monomial, F::Elem)] {
        &self.terms
    }

    /// The greatest term, unless this is 0.
    pub fn leading_term(&self, order: &MonomialOrder) -> Option<&(Monomial, F::Elem)> {
        let terms = self.terms.iter();
        terms.max_by_key(|(monomial, _)| order.key(monomial))
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// One more than the last variable that occurs.
    pub fn variable_count(&self) -> usize {
        match self.terms.last() {
            Some((greatest, _)) => greatest.exponents().len(),
            None => 0,
        }
    }

    /// The variables that occur, in rising order.
    pub fn variables(&self) -> Vec<usize> {
        let mut variables = Vec::new();
        for variable in 0..self.variable_count() {
            if self.monomials().any(|m| m.exponent(variable) > 0) {
                variables.push(variable);
            }
        }
        variables
    }

    /// The highest exponent of a variable.
    pub fn degree_in(&self, variable: usize) -> u32 {
        let mut degree = 0;
        for monomial in self.monomials() {
            degree = degree.max(monomial.exponent(variable));
        }
        degree
    }

    /// The greatest monomial that divides every term.
    pub fn monomial_content(&self) -> Monomial {
        let mut monomials = self.monomials();

        let mut content = monomials.next().cloned().unwrap_or_default();
        for monomial in monomials {
            content = content.gcd(monomial);
        }
        content
    }

    /// The coefficients of 1, v, v², … up to the degree in the variable v.
    pub fn coefficients_in(&self, variable: usize) -> Vec<Self> {
        let zero = Self::from_terms(&self.field, Vec::new());
        let mut coefficients = vec![zero; self.degree_in(variable) as usize + 1];

        // Terms with one power of v keep their order when it is removed.
        for (monomial, c) in &self.terms {
            let exponent = monomial.exponent(variable) as usize;
            let term = (monomial.with_exponent(variable, 0), c.clone());
            coefficients[exponent].terms.push(term);
        }
        coefficients
    }

    /// The sum of the images of the terms.
    #[must_use]
    pub fn map_terms(&self, image: impl Fn(&Monomial, &F::Elem) -> (Monomial, F::Elem)) -> Self {
        let mut terms = Vec::with_capacity(self.terms.len());
        for (monomial, c) in &self.terms {
            terms.push(image(monomial, c));
        }
        Self::from_terms(&self.field, terms)
    }

    /// c times this.
    #[must_use]
    pub fn scaled(&self, c: &F::Elem) -> Self {
        self.map_terms(|monomial, a| (monomial.clone(), self.field.mul(a, c)))
    }

    /// The n-th power.
    #[must_use]
    pub fn pow(&self, n: u64) -> Self {
        let field = &self.field;
        let p = field.characteristic();
        if p == 0 || n < p {
            let power = power(self, n, |a, b| a * b);
            return power.unwrap_or_else(|| Self::constant(field, field.one()));
        }

        // f^n = (f^(n div p))^p · f^(n mod p), and a p-th power is taken term by term.
        let root = self.pow(n / p);
        let pth_power = root.map_terms(|monomial, c| (monomial.pow(p), field.pow(c, p)));
        &pth_power * &self.pow(n % p)
    }

    /// The partial derivative.
    #[must_use]
    pub fn derivative(&self, variable: usize) -> Self {
        let field = &self.field;

        let mut terms = Vec::with_capacity(self.terms.len());
        for (monomial, c) in &self.terms {
            let exponent = monomial.exponent(variable);
            if exponent > 0 {
                let lowered = monomial.with_exponent(variable, exponent - 1);
                terms.push((lowered, field.mul(c, &field.integer(exponent.into()))));
            }
        }
        Self::from_terms(field, terms)
    }

    /// The value at a point, which has a coordinate for each variable up to the last that occurs.
    pub fn evaluate(&self, point: &[F::Elem]) -> F::Elem {
        let field = &self.field;

        let mut sum = field.zero();
        for (monomial, c) in &self.terms {
            let mut term = c.clone();
            for (variable, &exponent) in monomial.exponents().iter().enumerate() {
                if exponent > 0 {
                    term = field.mul(&term, &field.pow(&point[variable], exponent.into()));
                }
            }
            sum = field.add(&sum, &term);
        }
        sum
    }

    /// The polynomial as an expression, greatest term first.
    pub fn format(&self, names: &[impl AsRef<str>], order: &MonomialOrder) -> String {
        let monomials: Vec<&Monomial> = self.monomials().collect();

        let mut terms = Vec::with_capacity(self.terms.len());
        for &i in order.rising_indices(&monomials).iter().rev() {
            let (monomial, c) = &self.terms[i];
            terms.push(format::term(&self.field.format(c), &monomial.format(names)));
        }
        format::sum(terms)
    }

    fn monomials(&self) -> impl Iterator<Item = &Monomial> {
        self.terms.iter().map(|(monomial, _)| monomial)
    }
}

impl<F: Field> PartialEq for MPoly<F> {
    fn eq(&self, other: &Self) -> bool {
        self.terms == other.terms
    }
}

impl<F: Field> Add for &MPoly<F> {
    type Output = MPoly<F>;

    fn add(self, other: Self) -> MPoly<F> {
        let terms = [&self.terms[..], &other.terms[..]].concat();
        MPoly::from_terms(&self.field, terms)
    }
}

impl<F: Field> Neg for &MPoly<F> {
    type Output = MPoly<F>;

    fn neg(self) -> MPoly<F> {
        self.scaled(&self.field.integer(-1))
    }
}

impl<F: Field> Sub for &MPoly<F> {
    type Output = MPoly<F>;

    fn sub(self, other: Self) -> MPoly<F> {
        self + &-other
    }
}

impl<F: Field> Mul for &MPoly<F> {
    type Output = MPoly<F>;

    fn mul(self, other: Self) -> MPoly<F> {
        let field = &self.field;

        // Like terms are added as they arise, so memory follows the size of the result.
        let mut sums = HashMap::new();
        for (left, a) in &self.terms {
            for (right, b) in &other.terms {
                let monomial = left.times(right);
                let sum = sums.entry(monomial).or_insert_with(|| field.zero());
                *sum = field.add(sum, &field.mul(a, b));
            }
        }
        MPoly::new(field, sums)
    }
}
