//! A function at a place: its series, and the valuation, value and residue that the series shows.
//!
//! Each question is tried with a few terms of the variables, and again with twice as many until
//! cancellation leaves enough of them.

use super::Place;
use crate::local::{Expansion, Residue, ResidueField};
use crate::{Error, Function, Limit, Result};
use fftower_algebra::{Series, SeriesPoint};

impl Place {
    /// The valuation of a function that is not 0.
    pub fn valuation(&self, f: &Function) -> Result<i64> {
        if f.on(&self.curve)?.is_zero()? {
            return Err(Error::ZeroFunction("finite valuation"));
        }
        self.order_of(f)
    }

    /// The first `terms` terms of the series of a function, counted from the leading one.
    pub fn expand(&self, f: &Function, terms: usize) -> Result<Expansion> {
        let budget = self.curve.budget();
        budget.check(Limit::Terms, terms)?;
        if f.on(&self.curve)?.is_zero()? {
            return Ok(Series::zero(self.residue_field()));
        }

        let precision = self.order_of(f)? + terms as i64;
        budget.with_terms(terms, |working_terms| {
            let series = self.try_series(f, working_terms)?;
            let long_enough = series.filter(|series| series.precision() >= precision);
            Ok(long_enough.map(|series| series.truncated(precision)))
        })
    }

    /// The value of a function that has no pole here.
    pub fn value(&self, f: &Function) -> Result<Residue> {
        self.value_or_pole(&f.on(&self.curve)?)?.ok_or(Error::Pole)
    }

    /// The residue of f dx, in the residue field. Its trace to K is what the residue theorem sums.
    pub fn residue(&self, f: &Function) -> Result<Residue> {
        let f = f.on(&self.curve)?;
        self.curve.budget().with_terms(2, |terms| {
            let dx = self.branch.variable(0, terms)?.derivative();
            let series = self.try_series(&f, terms)?;
            Ok(series.and_then(|series| series.product(&dx, terms).coefficient(-1)))
        })
    }

    /// The series of several functions, to evaluate polynomials in them. Function i is variable i.
    pub(crate) fn expand_all(
        &self,
        functions: &[Function],
        terms: usize,
    ) -> Result<SeriesPoint<ResidueField>> {
        let mut coordinates = Vec::new();
        for (i, f) in functions.iter().enumerate() {
            coordinates.push((i, self.expand(f, terms)?));
        }
        Ok(SeriesPoint::new(self.residue_field(), terms, coordinates))
    }

    /// The valuation of a function that is known not to be 0.
    pub(crate) fn order_of(&self, f: &Function) -> Result<i64> {
        Ok(self.branch.valuation(f.numerator())? - self.branch.valuation(f.denominator())?)
    }

    /// The value of a function, or `None` at a pole.
    pub(crate) fn value_or_pole(&self, f: &Function) -> Result<Option<Residue>> {
        let has_pole = |series: &Expansion| series.valuation().is_some_and(|v| v < 0);
        let series = self.curve.budget().with_terms(1, |terms| {
            let series = self.try_series(f, terms)?;
            Ok(series.filter(|series| has_pole(series) || series.precision() > 0))
        })?;

        if has_pole(&series) {
            return Ok(None);
        }
        Ok(series.coefficient(0))
    }

    /// The series from `terms` terms of each variable, unless the denominator is zero so far.
    fn try_series(&self, f: &Function, terms: usize) -> Result<Option<Expansion>> {
        let numerator = self.branch.evaluate(f.numerator(), terms)?;
        let denominator = self.branch.evaluate(f.denominator(), terms)?;
        Ok(numerator.quotient(&denominator, terms))
    }
}
