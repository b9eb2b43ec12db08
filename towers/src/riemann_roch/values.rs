//! The values of a basis at rational places: the generator matrix of an evaluation code.
//!
//! Only the generators f_j are evaluated. The row of x^n·f_j is then the row of x^(n-1)·f_j times
//! the values of x, at one product for each entry.

use super::Basis;
use crate::{Coordinate, Curve, Divisor, Error, Place, Points, Result};
use fftower_algebra::{Elem, Field, Gf, Matrix, Word};
use itertools::Itertools;

impl Basis {
    /// The values at the points, one row per function. At a place of G, a value is the coefficient
    /// of the highest pole that G allows.
    pub fn values(&self, points: &Points) -> Result<Matrix<Gf>> {
        self.values_as(points, self.divisor.curve().field())
    }

    /// [`Self::values`], in a narrower word.
    pub fn values_as<W: Word>(&self, points: &Points, field: &Gf<W>) -> Result<Matrix<Gf<W>>> {
        check_places_on(points.curve(), &self.divisor)?;
        let budget = self.divisor.curve().budget();
        budget.check_matrix(self.len().max(self.counts.len()), points.len())?;
        if points.is_empty() {
            return Ok(Matrix::zero(field, self.len(), 0));
        }

        let x_at = |point: Vec<Coordinate>| point[0].value().map(Elem::cast::<W>);
        let xs: Vec<Option<Elem<W>>> = points.iter().map(x_at).collect();
        let used: Vec<usize> = self.counts.iter().positions(|&count| count > 0).collect();
        let mut next_rows = self
            .values_of_some_generators(&used, points)?
            .map(field, |c| c.cast());

        let mut values = Matrix::zero(field, 0, points.len());
        for member in self.members() {
            let row = next_rows.row_mut(used.partition_point(|&j| j < member.generator));
            values.push_row(row);
            for (value, x) in row.iter_mut().zip(&xs) {
                *value = field.mul(value, &x.unwrap_or_default());
            }
        }

        // Where x has a pole, it has no value to multiply by.
        for position in xs.iter().positions(Option::is_none) {
            for (i, value) in self.values_by_series(points, position)?.iter().enumerate() {
                values[(i, position)] = value.cast();
            }
        }
        Ok(values)
    }

    /// The values of the generators f_j, one row per point. At a pole of x, where only the highest
    /// multiple x^n·f_j in the basis can have a value other than 0, it is the value of that.
    pub fn generator_values<W: Word>(
        &self,
        points: &Points,
        field: &Gf<W>,
    ) -> Result<Matrix<Gf<W>>> {
        check_places_on(points.curve(), &self.divisor)?;
        let budget = self.divisor.curve().budget();
        budget.check_matrix(self.counts.len(), points.len())?;

        // The poles of x come last.
        let poles = points.fibres().pop().filter(|(x, _)| x.value().is_none());
        let poles = poles.map_or(points.len()..points.len(), |(_, positions)| positions);

        let finite = points.filter(|position| position < poles.start);
        let values = self.generators.values(&finite, &self.divisor)?;
        let mut values = values.map(field, |c| c.cast());
        for position in poles {
            let highest = self.highest_members_at(&points.place(position)?)?;
            values.push_row(&Elem::cast_all(&highest));
        }
        Ok(values)
    }

    /// The value of the highest member of each generator at a pole of x; 0 if it has no member.
    fn highest_members_at(&self, pole: &Place) -> Result<Vec<Elem>> {
        let k = pole.curve().field();
        let x = pole.branch().variable(0, 1)?;
        let lead_of_x = x.coefficients()[0].coordinates()[0];

        // The term of f_j that x^n moves to the highest pole that G allows.
        let highest_pole = -self.divisor.multiplicity(pole);
        let exponent = |count: usize| highest_pole + (count as i64 - 1) * pole.branch().pole_of_x();
        let precisions = self.counts.iter().map(|&count| exponent(count) + 1);
        let series = self.generators.expand(pole, precisions.collect())?;

        let mut values = vec![k.zero(); self.counts.len()];
        for (j, &count) in self.counts.iter().enumerate() {
            if count > 0 {
                let term = series[j].coefficients_from(exponent(count), 1);
                let term = term.expect("the precision that was asked for")[0].coordinates()[0];
                values[j] = k.mul(&term, &k.pow(&lead_of_x, count as u64 - 1));
            }
        }
        Ok(values)
    }

    /// One row for each of the listed generators.
    fn values_of_some_generators(&self, indices: &[usize], points: &Points) -> Result<Matrix<Gf>> {
        let generators = self.select_generators(indices);
        Ok(generators.values(points, &self.divisor)?.transposed())
    }

    /// The values of all the functions at one of the points.
    fn values_by_series(&self, points: &Points, position: usize) -> Result<Vec<Elem>> {
        let place = points.place(position)?;
        let highest_pole = -self.divisor.multiplicity(&place);
        let rows = self.series_coefficients(&place, highest_pole, 1)?;
        Ok(rows.iter().map(|row| row[0].coordinates()[0]).collect())
    }
}

/// Fails unless the functions of L(G) have values at the places of `curve`.
pub(super) fn check_places_on(curve: &Curve, divisor: &Divisor) -> Result<()> {
    if !curve.extends(divisor.curve()) {
        return Err(Error::DifferentCurves("the places and the divisor"));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::{elliptic, line};

    #[test]
    fn the_column_at_infinity_holds_the_leading_coefficients() -> Result<()> {
        let line = line(3);
        let basis = (2 * line.infinity()?).result()?.basis()?;
        let values = basis.values(&line.rational_places()?)?;

        // 1, x and x² at 0, 1, 2 and infinity.
        let expected = [[1, 1, 1, 0], [0, 1, 2, 0], [0, 1, 1, 1]];
        let rows = expected.map(|row| row.map(|c| line.field().integer(c)));
        assert_eq!(values.entries(), rows.as_flattened());
        Ok(())
    }

    #[test]
    fn points_of_another_curve_are_refused() -> Result<()> {
        let basis = (3 * elliptic().infinity()?).result()?.basis()?;
        let values = basis.values(&line(5).rational_places()?);
        assert!(matches!(values, Err(Error::DifferentCurves(_))));
        Ok(())
    }
}
