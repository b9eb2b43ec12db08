//! Polynomial relations between invariants, found as linear relations between series.
//!
//! A combination of given monomials in the invariants has poles of a bounded degree. So it is 0 if
//! it vanishes along one orbit to a higher order than that degree allows, and a relation between
//! that many terms of the series is a relation between the functions.

use super::invariants::{Invariant, Invariants};
use crate::riemann_roch::{echelon, in_narrowest_word};
use crate::{Expansion, Result};
use fftower_algebra::{Elem, Gf, MPoly, Matrix, Monomial, SeriesPoint, Word};

pub(super) struct RelationFinder<'a> {
    invariants: &'a Invariants<'a>,
    /// Variable i of a monomial stands for invariant i.
    variables: &'a [Invariant],
    /// The degree of the pole divisor of each.
    pole_degrees: Vec<u64>,
}

impl<'a> RelationFinder<'a> {
    pub(super) fn new(invariants: &'a Invariants, variables: &'a [Invariant]) -> Result<Self> {
        let mut pole_degrees = Vec::new();
        for variable in variables {
            pole_degrees.push(invariants.poles(variable)? as u64);
        }
        Ok(Self {
            invariants,
            variables,
            pole_degrees,
        })
    }

    /// The relation between the values of the monomials that ends with the earliest one.
    pub(super) fn first_relation(&self, monomials: &[Monomial]) -> Result<Option<MPoly<Gf>>> {
        let curve = self.invariants.curve();
        let budget = curve.budget();

        // The terms are counted from the highest pole among the monomials.
        let lcm = monomials
            .iter()
            .fold(Monomial::default(), |lcm, m| lcm.lcm(m));
        let terms = self
            .invariants
            .greatest_order(lcm.weight(&self.pole_degrees) as usize)
            + 1;
        budget.check_matrix(monomials.len(), terms * self.invariants.place.degree())?;

        let relation = in_narrowest_word!(curve.field(), |k| {
            let rows = budget.with_terms(terms, |precision| {
                Ok(self.first_terms(k, &self.series(monomials, precision)?, terms))
            })?;
            let kernel = echelon(&rows.transposed(), budget)?.matrix().kernel();
            kernel.iter_rows().next().map(Elem::cast_all)
        });

        let with_monomials = |coefficients: Vec<Elem>| monomials.iter().cloned().zip(coefficients);
        Ok(relation.map(|coefficients| MPoly::new(curve.field(), with_monomials(coefficients))))
    }

    /// The series of the monomials, from those of the invariants up to t^precision.
    fn series(&self, monomials: &[Monomial], precision: usize) -> Result<Vec<Expansion>> {
        let curve = self.invariants.curve();

        let mut coordinates = Vec::new();
        for (i, variable) in self.variables.iter().enumerate() {
            coordinates.push((i, self.invariants.series(variable, precision)?));
        }
        let mut point = SeriesPoint::new(
            self.invariants.place.residue_field(),
            precision,
            coordinates,
        );

        let mut values = Vec::new();
        for monomial in monomials {
            curve.budget().proceed()?;
            values.push(point.evaluate(&MPoly::monomial(curve.field(), monomial.clone())));
        }
        Ok(values)
    }

    /// One row for each series, and one column for each coordinate over K of each term; unless a
    /// series is too short.
    fn first_terms<W: Word>(
        &self,
        k: &Gf<W>,
        series: &[Expansion],
        terms: usize,
    ) -> Option<Matrix<Gf<W>>> {
        let degree = self.invariants.place.degree();
        let from = series.iter().map(Expansion::valuation_bound).min()?;

        let mut rows = Matrix::zero(k, series.len(), terms * degree);
        for (i, value) in series.iter().enumerate() {
            let slots = rows.row_mut(i).chunks_mut(degree);
            for (slot, term) in slots.zip(value.coefficients_from(from, terms)?) {
                for (entry, coordinate) in slot.iter_mut().zip(term.coordinates()) {
                    *entry = coordinate.cast();
                }
            }
        }
        Some(rows)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::AutomorphismGroup;
    use crate::examples::line;

    #[test]
    fn a_square_and_a_cube_lie_on_a_cusp() -> Result<()> {
        let group = AutomorphismGroup::generated_by(&line(5), &[])?;
        let invariants = Invariants::new(&group)?;
        let powers = [2, 3].map(|n| Invariant::Trace(Monomial::power(0, n)));
        let finder = RelationFinder::new(&invariants, &powers)?;

        let exponents = [[0, 0], [1, 0], [0, 1], [2, 0], [1, 1], [3, 0], [0, 2]];
        let monomials = exponents.map(|e| Monomial::new(e.to_vec()));
        assert_eq!(finder.first_relation(&monomials[..6])?, None);

        let relation = finder.first_relation(&monomials)?.unwrap();
        let order = fftower_algebra::MonomialOrder::Lexicographic;
        assert_eq!(relation.format(&["u", "v"], &order), "v^2 + 4*u^3");
        Ok(())
    }
}
