//! Evaluation of polynomials in several variables at series.
//!
//! Many polynomials are evaluated at one place of a curve, and they share their powers of the
//! variables. So a point keeps every power that it has computed.

use super::Series;
use crate::field::Field;
use crate::poly::{MPoly, Monomial};

/// A series for each variable, and the powers of them computed so far.
///
/// ```
/// use fftower_algebra::{Field, Gf, MPoly, Series, SeriesPoint};
///
/// // The cusp y² = x³ is traced by (t², t³).
/// let k = Gf::new(7)?;
/// let t_to = |exponent| Series::monomial(&k, k.one(), exponent);
/// let mut point = SeriesPoint::new(&k, 10, [(0, t_to(2)), (1, t_to(3))]);
///
/// let x = MPoly::variable(&k, 0);
/// let y = MPoly::variable(&k, 1);
/// assert!(point.evaluate(&(&y.pow(2) - &x.pow(3))).is_exact_zero());
/// assert_eq!(point.evaluate(&(&x * &y)).valuation(), Some(5));
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SeriesPoint<F: Field> {
    field: F,
    terms: usize,
    variables: Vec<usize>,
    /// One for each of `variables`.
    coordinates: Vec<Powers<F>>,
}

impl<F: Field> SeriesPoint<F> {
    /// A point with the given (variable, series) pairs. Results have at most `terms` terms.
    pub fn new(
        field: &F,
        terms: usize,
        coordinates: impl IntoIterator<Item = (usize, Series<F>)>,
    ) -> Self {
        let mut point = Self {
            field: field.clone(),
            terms,
            variables: Vec::new(),
            coordinates: Vec::new(),
        };

        for (variable, series) in coordinates {
            point.variables.push(variable);
            point.coordinates.push(Powers::new(series.over(field)));
        }
        point
    }

    /// A positive power of a variable.
    ///
    /// # Panics
    /// If the point has no series for the variable.
    pub fn power(&mut self, variable: usize, exponent: u32) -> &Series<F> {
        let index = self.variables.iter().rposition(|&other| other == variable);
        let index = index.expect("the point has a series for the variable");
        self.coordinates[index].get(exponent, self.terms)
    }

    /// The value of a polynomial over a subfield.
    pub fn evaluate<G: Field>(&mut self, polynomial: &MPoly<G>) -> Series<F>
    where
        F::Elem: From<G::Elem>,
    {
        self.evaluate_terms::<G>(polynomial.terms(), polynomial.variable_count())
    }

    pub(super) fn field(&self) -> &F {
        &self.field
    }

    /// The sum of terms that differ only in their first `variables` variables, without the others.
    fn evaluate_terms<G: Field>(
        &mut self,
        terms: &[(Monomial, G::Elem)],
        variables: usize,
    ) -> Series<F>
    where
        F::Elem: From<G::Elem>,
    {
        let Some(last) = variables.checked_sub(1) else {
            return match terms.first() {
                Some((_, c)) => Series::monomial(&self.field, c.clone().into(), 0),
                None => Series::zero(&self.field),
            };
        };
        let limit = self.terms;

        // The terms are sorted by their last variable first, so equal powers of it stand together.
        let mut sum = Series::zero(&self.field);
        for group in terms.chunk_by(|(a, _), (b, _)| a.exponent(last) == b.exponent(last)) {
            let (monomial, _) = &group[0];
            let coefficient = self.evaluate_terms::<G>(group, last);

            sum = match monomial.exponent(last) {
                // This can only be the first group.
                0 => coefficient,
                exponent => {
                    let summand = coefficient.product(self.power(last, exponent), limit);
                    sum.sum(&summand, limit)
                }
            };
        }
        sum
    }
}

/// A series, and those of its other powers that have been asked for.
#[derive(Clone, Debug)]
pub(super) struct Powers<F: Field> {
    base: Series<F>,
    /// In rising order.
    exponents: Vec<u32>,
    /// One for each of `exponents`.
    powers: Vec<Series<F>>,
}

impl<F: Field> Powers<F> {
    pub(super) fn new(base: Series<F>) -> Self {
        Self {
            base,
            exponents: Vec::new(),
            powers: Vec::new(),
        }
    }

    /// A power, to at most `terms` terms unless it is the first.
    pub(super) fn get(&mut self, exponent: u32, terms: usize) -> &Series<F> {
        if exponent == 1 {
            return &self.base;
        }

        let index = self.exponents.partition_point(|&known| known < exponent);
        if self.exponents.get(index) != Some(&exponent) {
            let power = self.compute(exponent, terms);
            self.exponents.insert(index, exponent);
            self.powers.insert(index, power);
        }
        &self.powers[index]
    }

    fn compute(&self, exponent: u32, terms: usize) -> Series<F> {
        // A p-th power needs no product, and has more precision than a product could vouch for.
        let p = self.base.field.characteristic();
        if !u64::from(exponent).is_multiple_of(p)
            && let Some(previous) = self.known(exponent - 1)
        {
            previous.product(&self.base, terms)
        } else {
            self.base.pow(exponent.into(), terms)
        }
    }

    fn known(&self, exponent: u32) -> Option<&Series<F>> {
        if exponent == 1 {
            return Some(&self.base);
        }

        let index = self.exponents.binary_search(&exponent).ok()?;
        Some(&self.powers[index])
    }
}
