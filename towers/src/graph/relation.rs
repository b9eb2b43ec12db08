//! Polynomial relations between functions, found as linear relations between series.
//!
//! A combination of given monomials in the functions has poles of a bounded degree. So it is 0 if
//! it vanishes at one place to a higher order than that degree allows, and a relation between that
//! many terms of the series is a relation between the functions.

use crate::{Curve, Error, Function, Place, Prime, Residue, Result};
use fftower_algebra::{Field, Gf, MPoly, Matrix, Monomial};

/// How many primes are searched for a place of small degree. No result depends on the place.
const CANDIDATE_PRIMES: usize = 8;

pub(super) struct RelationFinder<'a> {
    /// Variable i of a monomial stands for function i.
    functions: &'a [Function],
    /// The degree of each function's pole divisor.
    pole_degrees: Vec<u64>,
    place: Place,
}

impl<'a> RelationFinder<'a> {
    pub(super) fn new(curve: &Curve, functions: &'a [Function]) -> Result<Self> {
        let mut pole_degrees = Vec::new();
        for function in functions {
            pole_degrees.push(function.poles()?.degree() as u64);
        }

        let mut candidates = Vec::new();
        for prime in Prime::all(curve.field()).take(CANDIDATE_PRIMES) {
            candidates.push(curve.first_place(&prime)?);
        }
        let place = candidates.into_iter().min_by_key(Place::degree);

        Ok(Self {
            functions,
            pole_degrees,
            place: place.ok_or(Error::NoPlace)?,
        })
    }

    /// The relation between the values of the monomials that ends with the earliest one.
    pub(super) fn first_relation(&self, monomials: &[Monomial]) -> Result<Option<MPoly<Gf>>> {
        let k = self.place.curve().field();
        let budget = self.place.curve().budget();
        let degree = self.place.degree();

        let lcm = monomials
            .iter()
            .fold(Monomial::default(), |lcm, m| lcm.lcm(m));
        let greatest_order = lcm.weight(&self.pole_degrees) as usize / degree;
        budget.check_matrix(monomials.len(), 2 * greatest_order * degree)?;

        let attempt = |terms| self.series_up_to(greatest_order, monomials, terms);
        let series = budget.with_terms(greatest_order + 1, attempt)?;

        // One column for each monomial, and one row for each coordinate over K of each term.
        let entry = |row: usize, column: usize| {
            let coordinates = series[column][row / degree].coordinates();
            coordinates.get(row % degree).copied().unwrap_or(k.zero())
        };
        let relations = Matrix::from_fn(k, series[0].len() * degree, series.len(), entry).kernel();

        let Some(coefficients) = relations.iter_rows().next() else {
            return Ok(None);
        };
        let terms = monomials.iter().cloned().zip(coefficients.iter().copied());
        Ok(Some(MPoly::new(k, terms)))
    }

    /// The coefficients of each monomial, from the highest pole among them up to t^`order`, if
    /// `terms` terms of the functions give them all.
    fn series_up_to(
        &self,
        order: usize,
        monomials: &[Monomial],
        terms: usize,
    ) -> Result<Option<Vec<Vec<Residue>>>> {
        let k = self.place.curve().field();
        let mut point = self.place.expand_all(self.functions, terms)?;

        let mut values = Vec::new();
        let mut from = 0;
        for monomial in monomials {
            let value = point.evaluate(&MPoly::monomial(k, monomial.clone()));
            from = value.valuation_bound().min(from);
            values.push(value);
        }

        let count = from.unsigned_abs() as usize + order + 1;
        Ok(values
            .iter()
            .map(|value| value.window(from, count))
            .collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::line;

    #[test]
    fn a_square_and_a_cube_lie_on_a_cusp() -> Result<()> {
        let line = line(5);
        let functions = [line.x().pow(2)?, line.x().pow(3)?];
        let finder = RelationFinder::new(&line, &functions)?;
        let exponents = [[0, 0], [1, 0], [0, 1], [2, 0], [1, 1], [3, 0], [0, 2]];
        let monomials = exponents.map(|e| Monomial::new(e.to_vec()));

        assert_eq!(finder.first_relation(&monomials[..6])?, None);
        let relation = finder.first_relation(&monomials)?.unwrap();
        let order = fftower_algebra::MonomialOrder::Lexicographic;
        assert_eq!(relation.format(&["u", "v"], &order), "v^2 + 4*u^3");
        Ok(())
    }
}
