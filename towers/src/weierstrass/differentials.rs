//! The holomorphic n-fold differentials f·(dx)^n, for f in L(n·(dx)), as series at a place.
//!
//! Over the residue field of the place, the series are those at one of its points.

use crate::riemann_roch::{echelon, in_narrowest_word};
use crate::{Basis, Curve, Divisor, Expansion, Place, Residue, ResidueField, Result};
use fftower_algebra::{Field, Matrix, Series};

/// The holomorphic differentials of one weight, on a curve of genus at least 2.
#[derive(Clone)]
pub(crate) struct Differentials {
    /// The number n.
    pub(crate) weight: usize,
    divisor: Divisor,
    basis: Basis,
}

/// Rows in reduced echelon form.
pub(crate) struct Rows {
    pub(crate) matrix: Matrix<ResidueField>,
    /// The first column of each that is not 0. They rise.
    pub(crate) orders: Vec<usize>,
}

impl Differentials {
    pub(crate) fn new(curve: &Curve, weight: usize) -> Result<Self> {
        let divisor = curve.canonical_divisor()?.times(weight as i64)?;
        Ok(Self {
            weight,
            basis: divisor.reduced_basis()?,
            divisor,
        })
    }

    /// Those of the least weight that embed the curve in a projective space.
    pub(crate) fn very_ample(curve: &Curve) -> Result<Self> {
        if curve.genus()? == 2 {
            return Self::new(curve, 3);
        }

        let plain = Self::new(curve, 1)?;
        if plain.look_hyperelliptic()? {
            return Self::new(curve, 2);
        }
        Ok(plain)
    }

    /// On a hyperelliptic curve the differentials are spanned by ω, u·ω, u²·ω, …, where ω and u·ω
    /// are the two that vanish most at a point. This compares only a few terms.
    fn look_hyperelliptic(&self) -> Result<bool> {
        let place = self.curve().small_place()?;
        let field = place.residue_field();
        let compared = self.degree() + 2;
        let terms = 2 * compared;

        let rows = echelon_over(&self.coefficients(&place, terms)?, self.curve())?.matrix;
        let span = rows.select_columns(0..compared).echelon();
        let from_the_top = |i: usize| {
            let row = rows.row(rows.rows() - 1 - i);
            Series::new(field, 0, row.to_vec(), terms as i64)
        };

        let mut multiple = from_the_top(1);
        let u = multiple.quotient(&from_the_top(0), terms);
        let u = u.expect("a differential is not 0");
        for _ in 2..self.dimension() {
            multiple = multiple.product(&u, terms);
            if multiple.valuation_bound() < 0 {
                return Ok(false);
            }

            let row = multiple.coefficients_from(0, compared);
            let mut row = row.expect("it is long enough");
            span.reduce(&mut row);
            if row.iter().any(|c| !field.is_zero(c)) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(crate) fn curve(&self) -> &Curve {
        self.divisor.curve()
    }

    pub(crate) fn dimension(&self) -> usize {
        self.basis.len()
    }

    /// The number of zeros of each, n·(2g - 2).
    pub(crate) fn degree(&self) -> usize {
        self.divisor.degree() as usize
    }

    /// A row for each f of the basis, with its terms from the highest pole that it may have. So a
    /// column stands for an order of vanishing.
    pub(crate) fn coefficients(&self, place: &Place, terms: usize) -> Result<Matrix<ResidueField>> {
        let highest_pole = self.divisor.multiplicity(place);
        let rows = self
            .basis
            .series_coefficients(place, -highest_pole, terms)?;
        Ok(Matrix::from_rows(place.residue_field(), terms, rows))
    }

    /// The unit that turns those rows into the series of f·(dx/dt)^n.
    pub(crate) fn unit(&self, place: &Place, terms: usize) -> Result<Expansion> {
        let order = self.divisor.multiplicity(place) / self.weight as i64;

        let slope = self
            .curve()
            .budget()
            .with_terms(terms + 2, |working_terms| {
                let slope = place.branch().variable(0, working_terms)?.derivative();
                Ok(Some(slope.shifted(-order)).filter(|slope| slope.precision() >= terms as i64))
            })?;
        Ok(slope.pow(self.weight as u64, terms))
    }

    /// The orders to which the differentials vanish at a point of the place, in rising order.
    pub(crate) fn orders(&self, place: &Place) -> Result<Vec<usize>> {
        let dimension = self.dimension();

        // At most places, hardly more terms are needed than there are differentials.
        self.curve().budget().with_terms(dimension + 2, |terms| {
            let rows = self.coefficients(place, terms.min(self.degree() + 1))?;
            let orders = echelon_over(&rows, self.curve())?.orders;
            Ok(Some(orders).filter(|orders| orders.len() == dimension))
        })
    }
}

/// The reduced echelon form over a residue field. Over K itself, it is found on the kernels.
pub(crate) fn echelon_over(rows: &Matrix<ResidueField>, curve: &Curve) -> Result<Rows> {
    let field = rows.field();
    curve.budget().proceed()?;

    let (matrix, mut orders) = if field.degree() == 1 {
        in_narrowest_word!(curve.field(), |k| {
            let space = echelon(&rows.map(k, |c| c.coordinates()[0].cast()), curve.budget())?;
            let matrix = space.matrix().map(field, |c| Residue::from(c.cast()));
            (matrix, space.pivots().to_vec())
        })
    } else {
        let space = rows.echelon();
        (space.matrix(), space.pivots().to_vec())
    };

    orders.sort_unstable();
    Ok(Rows { matrix, orders })
}

#[cfg(test)]
mod tests {
    use super::{Differentials, Result};
    use crate::examples::line;

    #[test]
    fn a_hyperelliptic_curve_needs_quadratic_differentials() -> Result<()> {
        let line = line(11);
        let x = &line.x();
        let hyperelliptic = line.adjoin("y", |y| y.power(2) - x.power(7) - 3)?;
        let quartic = line.adjoin("y", |y| y.power(3) - x.power(4) - x - 1)?;

        let plain = Differentials::new(&hyperelliptic, 1)?;
        assert_eq!(plain.orders(&hyperelliptic.infinity()?)?, [0, 2, 4]);
        assert_eq!(Differentials::very_ample(&hyperelliptic)?.weight, 2);
        assert_eq!(Differentials::very_ample(&quartic)?.weight, 1);
        Ok(())
    }
}
