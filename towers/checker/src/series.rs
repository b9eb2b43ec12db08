//! Laurent series over a residue field, with arithmetic that pays for itself.
//!
//! A series knows its own precision, so one that is zero so far is never taken for zero.

use crate::budget::{Amount, Budget};
use crate::error::Result;
use crate::polynomial::Polynomial;
use crate::prices::{ALLOCATION, Prices};
use fftower_algebra::integer::gcd;
use fftower_algebra::{Elem, Extension, ExtensionElem, Field, Gf, Monomial, Series};
use std::collections::BTreeMap;

/// Shorter series are multiplied with all their zeros, whatever their [`Series::stride`].
const SHORTEST_THINNED: Amount = 32;

pub(crate) type ResidueField = Extension<Gf>;
pub(crate) type Residue = ExtensionElem<Elem>;
pub(crate) type Expansion = Series<ResidueField>;

/// The series over one field, with results cut to `terms` terms from the leading one.
#[derive(Clone)]
pub(crate) struct SeriesRing<'a> {
    pub(crate) field: ResidueField,
    pub(crate) terms: usize,
    pub(crate) prices: Prices,
    pub(crate) budget: &'a Budget,
}

impl SeriesRing<'_> {
    /// The same ring with another number of terms.
    pub(crate) fn with_terms(&self, terms: usize) -> Self {
        Self {
            terms,
            ..self.clone()
        }
    }

    /// The same ring with no more than this number of terms.
    pub(crate) fn with_at_most(&self, terms: usize) -> Self {
        self.with_terms(terms.min(self.terms))
    }

    /// What the price of an operation on a series depends on, as far as the operation reads it.
    fn size(&self, f: &Expansion) -> Size {
        let read = &f.coefficients()[..f.coefficients().len().min(self.terms)];
        let coordinates = read.iter().map(|c| c.coordinates().len()).max();
        Size {
            length: read.len() as Amount,
            coordinates: coordinates.unwrap_or(1),
        }
    }

    fn pay_for_pass(&self, size: Size) -> Result<()> {
        let prices = self.prices.for_coordinates(size.coordinates);
        self.budget
            .spend(2 * ALLOCATION + size.length * prices.sum())?;
        self.budget.borrow(size.length * prices.element_bytes())
    }

    /// For two series in t^stride, the arithmetic is that many times shorter.
    fn pay_for_product(&self, left: Size, right: Size, stride: usize) -> Result<()> {
        let prices = self
            .prices
            .for_coordinates(left.coordinates.max(right.coordinates));
        let total = left.length + right.length;

        let is_thinned = left.length.min(right.length) >= SHORTEST_THINNED;
        let stride = if is_thinned { stride.max(1) } else { 1 } as Amount;
        let product =
            prices.convolution(left.length.div_ceil(stride), right.length.div_ceil(stride));

        self.budget.spend(ALLOCATION + 4 * total + product)?;
        self.budget.borrow(total * prices.product_bytes())
    }

    /// Pays for the memory of a series that stays in use.
    pub(crate) fn keep(&self, f: &Expansion) -> Result<()> {
        let coordinates: usize = f
            .coefficients()
            .iter()
            .map(|c| c.coordinates().len() - 1)
            .sum();

        // A product has room for twice the terms that it keeps.
        self.budget
            .keep(160 + 32 * length(f) + 24 * coordinates as Amount)
    }

    /// Pays for the memory of this many series, each of which may grow to all its terms.
    pub(crate) fn keep_room_for(&self, count: usize) -> Result<()> {
        let each = 64 + self.terms as Amount * self.prices.element_bytes();
        self.budget.spend(count as Amount * ALLOCATION)?;
        self.budget.keep(count as Amount * each)
    }

    /// A copy of at most `terms` terms.
    pub(crate) fn copy(&self, f: &Expansion) -> Result<Expansion> {
        self.pay_for_pass(self.size(f))?;
        Ok(match f.valuation() {
            Some(v) if f.coefficients().len() > self.terms => f.truncated(v + self.terms as i64),
            _ => f.clone(),
        })
    }

    pub(crate) fn sum(&self, f: &Expansion, g: &Expansion) -> Result<Expansion> {
        self.pay_for_pass(Size {
            length: span(f, g).min(self.terms as Amount),
            coordinates: self.size(f).coordinates.max(self.size(g).coordinates),
        })?;
        Ok(f.sum(g, self.terms))
    }

    /// n·f, for an integer n below p.
    pub(crate) fn multiple(&self, f: Expansion, n: u64) -> Result<Expansion> {
        if n == 1 {
            return Ok(f);
        }
        self.pay_for_pass(self.size(&f).with_length(2 * length(&f)))?;
        Ok(f.scaled(&self.field.integer(n as i64)))
    }

    /// f - c, with every term that is known.
    pub(crate) fn minus_constant(&self, f: Expansion, c: Residue) -> Result<Expansion> {
        if self.field.is_zero(&c) {
            return Ok(f);
        }
        let constant = Series::monomial(&self.field, c, 0);
        self.pay_for_pass(self.size(&f).with_length(span(&f, &constant)))?;
        Ok(&f - &constant)
    }

    pub(crate) fn product(&self, f: &Expansion, g: &Expansion) -> Result<Expansion> {
        let stride = gcd(f.stride() as u64, g.stride() as u64) as usize;
        self.pay_for_product(self.size(f), self.size(g), stride)?;
        Ok(f.product(g, self.terms))
    }

    /// The inverse, unless the series is zero so far.
    pub(crate) fn inverse(&self, f: &Expansion) -> Result<Option<Expansion>> {
        let size = self.size(f);
        self.budget
            .spend(self.prices.for_coordinates(size.coordinates).inverse())?;
        self.pay_for_pass(size.with_length(length(f)))?;

        // All the steps of Newton's iteration cost about as much as one product of twice the size.
        if length(f) > 1 {
            let known = f.precision() - f.valuation_bound();
            let terms = (known as Amount).min(self.terms as Amount);
            let result = size.with_length(2 * terms);
            self.pay_for_product(result, size.with_length(2 * size.length), f.stride())?;
        }
        Ok(f.inverse(self.terms))
    }

    pub(crate) fn power(&self, f: &Expansion, exponent: u64) -> Result<Expansion> {
        self.pay_for_power(self.size(f), f.stride(), exponent, self.terms as Amount)?;
        Ok(f.pow(exponent, self.terms))
    }

    /// This follows [`Series::pow`], which goes through the digits of the exponent in base p.
    fn pay_for_power(&self, base: Size, stride: usize, exponent: u64, terms: Amount) -> Result<()> {
        let p = self.field.characteristic();
        let size_of = |n: u64| {
            let length = base.length.saturating_sub(1) * Amount::from(n) + 1;
            base.with_length(length.min(terms))
        };

        // The last digit, by repeated squaring.
        let digit = exponent % p;
        self.pay_for_pass(base)?;
        for shift in 0..digit.max(1).ilog2() {
            let half = size_of(digit >> (shift + 1));
            self.pay_for_product(half, half, stride)?;
            if (digit >> shift) & 1 == 1 {
                self.pay_for_product(size_of(digit >> shift), size_of(1), stride)?;
            }
        }
        if exponent < p {
            return Ok(());
        }

        // The other digits, and then the p-th power of that, which is taken term by term.
        let root_terms = terms.div_ceil(p.into());
        self.pay_for_power(base, stride, exponent / p, root_terms)?;

        let product = self.prices.for_coordinates(base.coordinates).product();
        let coefficients = size_of(exponent / p).length.min(root_terms);
        let nonzero = coefficients.div_ceil(stride.max(1) as Amount);
        self.budget
            .spend(nonzero * Amount::from(p.ilog2()) * product)?;
        self.pay_for_product(size_of(exponent), size_of(digit), stride)
    }
}

/// What the price of an operation depends on.
#[derive(Clone, Copy)]
struct Size {
    /// The number of coefficients.
    length: Amount,
    /// The most coordinates over K that one of them has.
    coordinates: usize,
}

impl Size {
    fn with_length(self, length: Amount) -> Self {
        Self { length, ..self }
    }
}

fn length(f: &Expansion) -> Amount {
    f.coefficients().len() as Amount
}

/// The number of exponents from the first to the last that a sum of two series can have.
fn span(f: &Expansion, g: &Expansion) -> Amount {
    let start = f.valuation_bound().min(g.valuation_bound());
    let end = |h: &Expansion| match h.valuation() {
        Some(valuation) => valuation + h.coefficients().len() as i64,
        None => start,
    };
    (end(f).max(end(g)) - start) as Amount
}

/// A series for each variable, and the powers of them that have been needed so far.
pub(crate) struct Point<'a> {
    ring: SeriesRing<'a>,
    powers: BTreeMap<(usize, u32), Expansion>,
}

impl<'a> Point<'a> {
    pub(crate) fn new(ring: &SeriesRing<'a>, variables: &[Expansion]) -> Result<Self> {
        let mut powers = BTreeMap::new();
        for (variable, series) in variables.iter().enumerate() {
            ring.keep(series)?;
            powers.insert((variable, 1), ring.copy(series)?);
        }

        let ring = ring.clone();
        Ok(Self { ring, powers })
    }

    /// A positive power of a variable.
    pub(crate) fn power(&mut self, variable: usize, exponent: u32) -> Result<&Expansion> {
        if !self.powers.contains_key(&(variable, exponent)) {
            let power = self.new_power(variable, exponent)?;
            self.ring.keep(&power)?;
            self.powers.insert((variable, exponent), power);
        }
        Ok(&self.powers[&(variable, exponent)])
    }

    fn new_power(&self, variable: usize, exponent: u32) -> Result<Expansion> {
        let base = &self.powers[&(variable, 1)];

        // A p-th power is known to more terms than a product would show.
        let is_frobenius = u64::from(exponent).is_multiple_of(self.ring.field.characteristic());
        match self.powers.get(&(variable, exponent - 1)) {
            Some(previous) if !is_frobenius => self.ring.product(previous, base),
            _ => self.ring.power(base, exponent.into()),
        }
    }

    pub(crate) fn evaluate(&mut self, polynomial: &Polynomial) -> Result<Expansion> {
        let variables = polynomial.variable_count();
        let steps = (polynomial.terms().len() * (variables + 1)) as Amount;
        self.ring.budget.spend(ALLOCATION * (1 + steps))?;

        self.evaluate_terms(polynomial.terms(), variables)
    }

    /// Sorted terms with equal powers of the last variable stand together, and share that factor.
    fn evaluate_terms(
        &mut self,
        terms: &[(Monomial, Elem)],
        variables: usize,
    ) -> Result<Expansion> {
        let ring = self.ring.clone();
        let Some(last) = variables.checked_sub(1) else {
            let constant = terms.iter().map(|(_, c)| Residue::from(*c));
            return Ok(Series::exact(&ring.field, 0, constant.collect()));
        };

        let mut sum = Series::zero(&ring.field);
        for group in terms.chunk_by(|a, b| a.0.exponent(last) == b.0.exponent(last)) {
            let coefficient = self.evaluate_terms(group, last)?;
            sum = match group[0].0.exponent(last) {
                0 => coefficient,
                exponent => {
                    let term = ring.product(&coefficient, self.power(last, exponent)?)?;
                    ring.sum(&sum, &term)?
                }
            };
        }
        Ok(sum)
    }
}
