//! Evaluation of polynomials in several variables at series.

use super::Series;
use crate::{Field, MPoly, Monomial, SeriesPoly};
use std::collections::BTreeMap;

/// A series for each variable, and the powers of them computed so far.
#[derive(Clone, Debug)]
pub struct SeriesPoint<F: Field> {
    field: F,
    terms: usize,
    powers: BTreeMap<(usize, u32), Series<F>>,
}

impl<F: Field> SeriesPoint<F> {
    /// A point with the given (variable, series) pairs. Results have at most `terms` terms.
    pub fn new(
        field: &F,
        terms: usize,
        coordinates: impl IntoIterator<Item = (usize, Series<F>)>,
    ) -> Self {
        let powers = coordinates
            .into_iter()
            .map(|(variable, series)| ((variable, 1), series.over(field)));
        Self {
            field: field.clone(),
            terms,
            powers: powers.collect(),
        }
    }

    /// A positive power of a variable.
    ///
    /// # Panics
    /// If the point has no series for the variable.
    pub fn power(&mut self, variable: usize, exponent: u32) -> &Series<F> {
        if !self.powers.contains_key(&(variable, exponent)) {
            let (base, p) = (&self.powers[&(variable, 1)], self.field.characteristic());
            let power = match self.powers.get(&(variable, exponent - 1)) {
                Some(previous) if !u64::from(exponent).is_multiple_of(p) => {
                    previous.product(base, self.terms)
                }
                _ => base.pow(exponent.into(), self.terms),
            };
            self.powers.insert((variable, exponent), power);
        }
        &self.powers[&(variable, exponent)]
    }

    /// The value of a polynomial over a subfield.
    pub fn evaluate<G: Field>(&mut self, polynomial: &MPoly<G>) -> Series<F>
    where
        F::Elem: From<G::Elem>,
    {
        self.evaluate_terms::<G>(polynomial.terms(), polynomial.variable_count())
    }

    /// The polynomial in one variable that has the values of `coefficients` as its own.
    pub fn specialise<G: Field>(&mut self, coefficients: &[MPoly<G>]) -> SeriesPoly<F>
    where
        F::Elem: From<G::Elem>,
    {
        let values = coefficients.iter().map(|c| self.evaluate(c)).collect();
        SeriesPoly::new(&self.field, values)
    }

    /// The terms are sorted by their last variable first, so equal powers of it stand together.
    fn evaluate_terms<G: Field>(
        &mut self,
        terms: &[(Monomial, G::Elem)],
        variables: usize,
    ) -> Series<F>
    where
        F::Elem: From<G::Elem>,
    {
        let Some(last) = variables.checked_sub(1) else {
            return Series::exact(
                &self.field,
                0,
                terms.iter().map(|(_, c)| c.clone().into()).collect(),
            );
        };
        let (mut sum, limit) = (Series::zero(&self.field), self.terms);
        for group in terms.chunk_by(|a, b| a.0.exponent(last) == b.0.exponent(last)) {
            let inner = self.evaluate_terms::<G>(group, last);
            sum = match group[0].0.exponent(last) {
                0 => inner,
                exponent => sum.sum(&inner.product(self.power(last, exponent), limit), limit),
            };
        }
        sum
    }
}
