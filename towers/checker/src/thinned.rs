//! A quicker way to the valuation of a long polynomial, at a place with much symmetry.
//!
//! Suppose that each variable is t^v·g(t^s), as far as it is known. Then so is each monomial, and
//! a sum of monomials whose v agree modulo s. Only the series g are computed with, and they are s
//! times shorter. An unknown tail need not be a series in t^s, but the precision of a result
//! depends only on where the tails start.

use crate::budget::Amount;
use crate::error::Result;
use crate::place::Place;
use crate::polynomial::Polynomial;
use crate::prices::ALLOCATION;
use crate::series::{Expansion, Point, SeriesRing};
use fftower_algebra::integer::gcd;
use fftower_algebra::{Monomial, Series};
use std::collections::BTreeMap;

/// A smaller s gains less than the table of products costs.
const LEAST_STRIDE: usize = 4;

pub(crate) struct Thinned<'a> {
    ring: SeriesRing<'a>,
    /// s.
    stride: i64,
    /// The v of each variable.
    valuations: Vec<i64>,
    /// The g of each variable.
    point: Point<'a>,
    /// The g of the monomials without the last variable that have been needed so far.
    products: BTreeMap<Monomial, Expansion>,
}

impl<'a> Thinned<'a> {
    /// `None` if the place has no such symmetry.
    pub(crate) fn new(place: &Place<'a>) -> Result<Option<Self>> {
        let mut stride = 0;
        for variable in &place.variables {
            place
                .ring
                .budget
                .spend(variable.coefficients().len() as Amount)?;
            stride = gcd(stride as u64, variable.stride() as u64) as usize;
        }
        let valuations: Option<Vec<i64>> = place.variables.iter().map(Series::valuation).collect();
        let Some(valuations) = valuations.filter(|_| stride >= LEAST_STRIDE) else {
            return Ok(None);
        };

        let ring = place.ring.with_terms(place.ring.terms.div_ceil(stride));
        let variables: Vec<Expansion> = place.variables.iter().map(|f| thin(f, stride)).collect();
        Ok(Some(Self {
            point: Point::new(&ring, &variables)?,
            ring,
            stride: stride as i64,
            valuations,
            products: BTreeMap::new(),
        }))
    }

    /// The valuation of a polynomial, if this way shows it.
    pub(crate) fn order(&mut self, polynomial: &Polynomial) -> Result<Option<i64>> {
        let ring = self.ring.clone();
        let terms = polynomial.terms();
        let last = self.valuations.len() - 1;
        ring.budget
            .spend(ALLOCATION * (terms.len() * (last + 2)) as Amount)?;

        let weights = terms.iter().map(|(monomial, _)| self.weight(monomial));
        let least = weights.clone().min().unwrap_or(0);
        if weights
            .into_iter()
            .any(|weight| (weight - least) % self.stride != 0)
        {
            return Ok(None);
        }

        let mut sum = Series::zero(&ring.field);
        for group in terms.chunk_by(|a, b| a.0.exponent(last) == b.0.exponent(last)) {
            let mut part = Series::zero(&ring.field);
            for (monomial, c) in group {
                let shift = (self.weight(monomial) - least) / self.stride;
                let factor = Series::monomial(&ring.field, (*c).into(), shift);
                let product = self.product(monomial.with_exponent(last, 0))?;
                part = ring.sum(&part, &ring.product(&factor, product)?)?;
            }

            if let exponent @ 1.. = group[0].0.exponent(last) {
                part = ring.product(&part, self.point.power(last, exponent)?)?;
            }
            sum = ring.sum(&sum, &part)?;
        }
        Ok(sum.valuation().map(|order| least + self.stride * order))
    }

    /// The valuation of a monomial.
    fn weight(&self, monomial: &Monomial) -> i64 {
        let pairs = monomial.exponents().iter().zip(&self.valuations);
        pairs.map(|(&exponent, v)| i64::from(exponent) * v).sum()
    }

    fn product(&mut self, monomial: Monomial) -> Result<&Expansion> {
        if !self.products.contains_key(&monomial) {
            let mut product = Series::one(&self.ring.field);
            for (variable, &exponent) in monomial.exponents().iter().enumerate() {
                if exponent > 0 {
                    product = self
                        .ring
                        .product(&product, self.point.power(variable, exponent)?)?;
                }
            }
            self.ring.keep(&product)?;
            self.products.insert(monomial.clone(), product);
        }
        Ok(&self.products[&monomial])
    }
}

/// The g of t^v·g(t^s). Its precision is rounded down.
fn thin(f: &Expansion, stride: usize) -> Expansion {
    let coefficients = f.coefficients().iter().step_by(stride).cloned().collect();
    let g = Series::exact(f.field(), 0, coefficients);
    if f.is_exact() {
        return g;
    }
    g.truncated((f.precision() - f.valuation_bound()) / stride as i64)
}

#[cfg(test)]
mod tests {
    use super::thin;
    use fftower_algebra::{Extension, Field, Gf, Series};

    #[test]
    fn a_term_just_below_the_precision_is_given_up() {
        let k = Extension::trivial(&Gf::new(5).unwrap());
        let coefficients = [1, 0, 0, 2, 0, 0, 3].map(|c| k.integer(c));
        let f = Series::new(&k, -2, coefficients.to_vec(), 5);

        assert_eq!(thin(&f, 3).format("u"), "1 + 2*u + O(u^2)");
    }
}
