//! Sparse polynomials in several variables.

mod monomial;

pub use monomial::{Monomial, MonomialOrder};

use crate::field::power;
use crate::{Field, Poly, format};
use itertools::Itertools;
use std::collections::HashMap;
use std::ops::{Add, Mul, Neg, Sub};

/// A polynomial over `F` in variables numbered from 0. The operators take references.
#[derive(Clone, Debug)]
pub struct MPoly<F: Field> {
    field: F,
    /// In rising lexicographic order, with no zeros.
    terms: Vec<(Monomial, F::Elem)>,
}

impl<F: Field> MPoly<F> {
    /// The sum of the terms.
    pub fn new(field: &F, terms: impl IntoIterator<Item = (Monomial, F::Elem)>) -> Self {
        let sorted = terms.into_iter().sorted_by(|a, b| a.0.cmp(&b.0));
        let merged = sorted.coalesce(|a, b| {
            if a.0 == b.0 {
                Ok((a.0, field.add(&a.1, &b.1)))
            } else {
                Err((a, b))
            }
        });
        Self {
            field: field.clone(),
            terms: merged.filter(|(_, c)| !field.is_zero(c)).collect(),
        }
    }

    /// A constant.
    pub fn constant(field: &F, c: F::Elem) -> Self {
        Self::new(field, [(Monomial::default(), c)])
    }

    /// A monomial with coefficient 1.
    pub fn monomial(field: &F, monomial: Monomial) -> Self {
        Self::new(field, [(monomial, field.one())])
    }

    /// A variable.
    pub fn variable(field: &F, variable: usize) -> Self {
        Self::monomial(field, Monomial::power(variable, 1))
    }

    /// A polynomial in one variable.
    pub fn from_poly(poly: &Poly<F>, variable: usize) -> Self {
        let terms = poly
            .coefficients()
            .iter()
            .zip(0..)
            .filter(|(c, _)| !poly.field().is_zero(c));
        Self::new(
            poly.field(),
            terms.map(|(c, n)| (Monomial::power(variable, n), c.clone())),
        )
    }

    /// This as a polynomial in one variable, if no other occurs.
    pub fn to_poly(&self, variable: usize) -> Option<Poly<F>> {
        if self.variables().iter().any(|&other| other != variable) {
            return None;
        }
        let mut coefficients = vec![self.field.zero(); self.degree_in(variable) as usize + 1];
        self.terms
            .iter()
            .for_each(|(m, c)| coefficients[m.exponent(variable) as usize] = c.clone());
        Some(Poly::new(&self.field, coefficients))
    }

    /// The value, if this is constant.
    pub fn to_constant(&self) -> Option<F::Elem> {
        (self.variable_count() == 0).then(|| {
            self.terms
                .first()
                .map_or_else(|| self.field.zero(), |(_, c)| c.clone())
        })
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
        self.terms
            .iter()
            .max_by_key(|(monomial, _)| order.key(monomial))
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// One more than the last variable that occurs.
    pub fn variable_count(&self) -> usize {
        self.terms
            .last()
            .map_or(0, |(monomial, _)| monomial.exponents().len())
    }

    /// The variables that occur, in rising order.
    pub fn variables(&self) -> Vec<usize> {
        (0..self.variable_count())
            .filter(|&i| {
                self.terms
                    .iter()
                    .any(|(monomial, _)| monomial.exponent(i) > 0)
            })
            .collect()
    }

    /// The highest exponent of a variable.
    pub fn degree_in(&self, variable: usize) -> u32 {
        self.terms
            .iter()
            .map(|(monomial, _)| monomial.exponent(variable))
            .max()
            .unwrap_or(0)
    }

    /// The greatest monomial that divides every term.
    pub fn monomial_content(&self) -> Monomial {
        self.terms
            .iter()
            .map(|(monomial, _)| monomial.clone())
            .reduce(|a, b| a.gcd(&b))
            .unwrap_or_default()
    }

    /// The coefficients of 1, v, v², … up to the degree in the variable v.
    pub fn coefficients_in(&self, variable: usize) -> Vec<Self> {
        let mut groups = vec![Vec::new(); self.degree_in(variable) as usize + 1];
        for (monomial, c) in &self.terms {
            groups[monomial.exponent(variable) as usize]
                .push((monomial.with_exponent(variable, 0), c.clone()));
        }
        groups
            .into_iter()
            .map(|terms| Self {
                field: self.field.clone(),
                terms,
            })
            .collect()
    }

    /// The sum of the images of the terms.
    #[must_use]
    pub fn map_terms(&self, image: impl Fn(&Monomial, &F::Elem) -> (Monomial, F::Elem)) -> Self {
        Self::new(
            &self.field,
            self.terms.iter().map(|(monomial, c)| image(monomial, c)),
        )
    }

    /// c times this.
    #[must_use]
    pub fn scaled(&self, c: &F::Elem) -> Self {
        self.map_terms(|monomial, a| (monomial.clone(), self.field.mul(a, c)))
    }

    /// The n-th power.
    #[must_use]
    pub fn pow(&self, n: u64) -> Self {
        let (k, p) = (&self.field, self.field.characteristic());
        if p == 0 || n < p {
            return power(self, n, |a, b| a * b).unwrap_or_else(|| Self::constant(k, k.one()));
        }
        let stretch = |&exponent: &u32| {
            u32::try_from(u128::from(exponent) * u128::from(p)).expect("exponents stay below 2^32")
        };
        let frobenius = self.pow(n / p).map_terms(|m, c| {
            (
                Monomial::new(m.exponents().iter().map(stretch).collect()),
                k.pow(c, p),
            )
        });
        &frobenius * &self.pow(n % p)
    }

    /// The partial derivative.
    #[must_use]
    pub fn derivative(&self, variable: usize) -> Self {
        self.map_terms(|monomial, c| {
            let n = monomial.exponent(variable);
            (
                monomial.with_exponent(variable, n.saturating_sub(1)),
                self.field.mul(c, &self.field.integer(n.into())),
            )
        })
    }

    /// The value at a point, which has a coordinate for each variable up to the last that occurs.
    pub fn evaluate(&self, point: &[F::Elem]) -> F::Elem {
        let k = &self.field;
        self.terms.iter().fold(k.zero(), |sum, (monomial, c)| {
            let powers = monomial
                .exponents()
                .iter()
                .enumerate()
                .filter(|&(_, &n)| n > 0);
            k.add(
                &sum,
                &powers.fold(c.clone(), |product, (i, &n)| {
                    k.mul(&product, &k.pow(&point[i], n.into()))
                }),
            )
        })
    }

    /// The polynomial as an expression, greatest term first.
    pub fn format(&self, names: &[impl AsRef<str>], order: &MonomialOrder) -> String {
        let terms = self
            .terms
            .iter()
            .sorted_by_cached_key(|(monomial, _)| order.key(monomial))
            .rev();
        format::sum(
            terms.map(|(monomial, c)| format::term(&self.field.format(c), &monomial.format(names))),
        )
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
        MPoly::new(&self.field, self.terms.iter().chain(&other.terms).cloned())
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
        let (k, mut sums) = (&self.field, HashMap::new());
        for ((m, a), (n, b)) in itertools::iproduct!(&self.terms, &other.terms) {
            let sum = sums.entry(m.times(n)).or_insert_with(|| k.zero());
            *sum = k.add(sum, &k.mul(a, b));
        }
        MPoly::new(k, sums)
    }
}
