//! Coordinates for the series at a place, in which multiplying by x is simple.
//!
//! Let α be the value of x at the place, and u = x - α, which has the order e. At infinity u is
//! 1/x. *Digit* a of a power series f consists of the coefficients of 1, t, …, t^(e-1) in f/u^a.
//!
//! - f vanishes modulo t^(a·e) exactly if its first a digits are 0.
//! - Digit a of u·f is digit a - 1 of f. So x = α + u multiplies each digit by α, and adds the one
//!   before it.
//!
//! At an unramified place u is t, and the digits are the coefficients.

use crate::local::{Branch, Expansion};
use crate::riemann_roch::bounds::ceiling;
use crate::riemann_roch::flat;
use crate::{Place, Result};
use fftower_algebra::{Elem, Field, Gf, Matrix, Series, Shape, Word};

/// The first digits of some series at one place.
pub(super) struct Digits<W: Word> {
    pub(super) windows: usize,
    /// The number of coordinates over K of one digit.
    pub(super) width: usize,
    /// One row for each series.
    pub(super) matrix: Matrix<Gf<W>>,
}

impl<W: Word> Digits<W> {
    /// The digits that tell whether a combination of the series is 0 modulo t^precision.
    pub(super) fn new(
        k: &Gf<W>,
        place: &Place,
        list: &[Expansion],
        precision: i64,
    ) -> Result<Self> {
        let is_known = |series: &Expansion| series.precision() >= precision;
        assert!(list.iter().all(is_known), "the series reach the precision");

        // The windows end at the precision, and go back to the first term of any series.
        let e = place.ramification_index();
        let first_term = list.iter().map(Series::valuation_bound).min();
        let windows = ceiling(precision - first_term.unwrap_or(precision), e).max(0) as usize;
        let terms = windows * e;

        let mut digits = Self {
            windows,
            width: e * place.degree(),
            matrix: flat::matrix(k, list, precision - terms as i64, terms),
        };
        if e > 1 && windows > 1 {
            digits.convert_coefficients(place.branch())?;
        }
        Ok(digits)
    }

    pub(super) fn window(&self, row: usize, window: usize) -> &[Elem<W>] {
        &self.matrix.row(row)[window * self.width..][..self.width]
    }

    /// Replaces the coefficients by the digits. With u = t^e·w, digit a is window a of the
    /// coefficients of f/w^a, so it is one matrix product for all the series at once.
    fn convert_coefficients(&mut self, branch: &Branch) -> Result<()> {
        let k = *self.matrix.field();
        let e = branch.ramification_index();
        let terms = self.windows * e;

        let w = branch.prime_uniformiser(terms)?.shifted(-(e as i64));
        if w.coefficients() == [w.field().one()] {
            return Ok(());
        }
        let inverse = w.inverse(terms).expect("w is a unit");

        let coefficients = self.matrix.clone();
        let columns = coefficients.columns();
        let mut power = inverse.clone();
        let work = branch.budget().start("expanding series", self.windows);
        for window in 1..self.windows {
            work.reach(window)?;

            let toeplitz = toeplitz_matrix(&k, &power, e, window);
            let first_column = (window + 1) * self.width - toeplitz.rows();
            let left = &coefficients.entries()[first_column..];
            let shape = Shape::new(coefficients.rows(), toeplitz.rows(), self.width)
                .with_strides([columns, columns, self.width]);

            for i in 0..coefficients.rows() {
                self.matrix.row_mut(i)[window * self.width..][..self.width].fill(k.zero());
            }
            let digit = &mut self.matrix.entries_mut()[window * self.width..];
            k.add_sparse_product(digit, left, toeplitz.entries(), shape);

            power = power.product(&inverse, terms);
        }
        Ok(())
    }
}

/// The matrix over K that takes the coefficients of f, up to the end of a window of e terms, to
/// that window of f·`factor`. It has no rows for the early coefficients that cannot reach the
/// window.
fn toeplitz_matrix<W: Word>(
    k: &Gf<W>,
    factor: &Expansion,
    e: usize,
    window: usize,
) -> Matrix<Gf<W>> {
    let field = factor.field();
    let degree = field.degree();
    let reaching = ((window + 1) * e).min(factor.coefficients().len() + e - 1);

    // The coefficient of f that is r places before the window's last meets the terms from
    // t^(r + 1 - e) on.
    let multiples = flat::basis_multiples(factor, field);
    let padded = flat::matrix(k, &multiples, 1 - e as i64, reaching + e - 1);

    let mut toeplitz = Matrix::zero(k, 0, e * degree);
    for r in (0..reaching).rev() {
        for multiple in padded.iter_rows() {
            toeplitz.push_row(&multiple[r * degree..][..e * degree]);
        }
    }
    toeplitz
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::line;

    #[test]
    fn at_a_wild_place_the_prime_moves_the_digits_on() -> Result<()> {
        let line = line(2);
        let x = &line.x();
        let curve = line.adjoin("y", |y| y.power(2) + y - x.power(3))?;
        let place = curve.infinity()?;

        let u = place.branch().prime_uniformiser(12)?;
        let f = Series::exact(u.field(), 0, vec![u.field().one(); 7]);
        let list = [f.clone(), f.product(&u, 12)];
        let digits = Digits::new(curve.field(), &place, &list, 12)?;

        assert_eq!((digits.windows, digits.width), (6, 2));
        assert_eq!(digits.matrix.row(1)[2..], digits.matrix.row(0)[..10]);
        Ok(())
    }
}
