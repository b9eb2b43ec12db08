//! The Cartier operator C on the holomorphic differentials, the p-rank and the a-number.
//!
//! In the uniformiser t of any place, C keeps every p-th coefficient and takes its p-th root:
//!
//! > C(Σ a_i·t^i·dt) = Σ a_(p·i + p - 1)^(1/p)·t^i·dt.
//!
//! It maps holomorphic differentials to holomorphic ones. It is additive, and C(f^p·ω) = f·C(ω), so
//! it is only semilinear over K.
//!
//! - [`matrix`] reads the matrix of C from the series of a basis.
//! - [`semilinear`] has the linear algebra. The *a-number* is the dimension of the kernel of C, and
//!   the *p-rank* is the rank of its high powers.
//!
//! By Manin's congruence, L(t) ≡ det(1 - t·C^m) modulo p, where K has p^m elements.
//!
//! On a tower of degree n, the matrix takes n series of about p·g terms, and g³ operations.

mod matrix;
mod semilinear;

use crate::riemann_roch::{Span, in_narrowest_word};
use crate::{Curve, Limit, Result};
use fftower_algebra::{Field, Gf, Matrix};
use malachite::Integer;
use malachite::base::num::arithmetic::traits::DivisibleBy;
use semilinear::Semilinear;
use std::sync::Arc;

/// The matrix of C in the basis that is the quickest to find, as a curve remembers it.
struct InAnyBasis(Matrix<Gf>);

impl Curve {
    /// The matrix of the Cartier operator C. Let f_0, f_1, … be the standard basis of
    /// L([`Self::canonical_divisor`]). Then row i has the coordinates of C(f_i·dx) in the f_j·dx.
    ///
    /// C is semilinear: the image of Σ c_i·f_i·dx is Σ c_i^(1/p) times row i.
    ///
    /// ```
    /// use fftower_algebra::{Field, Gf};
    /// use fftower_towers::Curve;
    ///
    /// // For y² = f(x) of genus 1, it is the coefficient of x^(p-1) in f^((p-1)/2).
    /// let line = Curve::rational(Gf::new(5)?, "x");
    /// let x = &line.x();
    /// let curve = line.adjoin("y", |y| y.power(2) - x.power(3) - x)?;
    ///
    /// assert_eq!(curve.cartier_matrix()?.entries(), [line.field().integer(2)]);
    /// assert_eq!(curve.p_rank()?, 1);
    /// assert_eq!(curve.a_number()?, 0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn cartier_matrix(&self) -> Result<Matrix<Gf>> {
        matrix::in_basis(self, &self.canonical_divisor()?.basis()?.into())
    }

    /// The p-rank: the Jacobian has p^rank points of order dividing p over the algebraic closure.
    /// It is the rank of the high powers of the Cartier operator.
    ///
    /// Where p is too large for the series, it is the degree of the L-polynomial modulo p.
    pub fn p_rank(&self) -> Result<u64> {
        if self.is_beyond_series() {
            let p = Integer::from(self.field().characteristic());
            let l = self.l_polynomial()?;
            let degree = l.iter().rposition(|c| !c.divisible_by(&p));
            return Ok(degree.expect("L(0) is 1") as u64);
        }

        let matrix = &self.cartier_in_any_basis()?.0;
        let rank = in_narrowest_word!(self.field(), |k| {
            Semilinear::of_cartier(k, matrix).stable_rank(self.budget())?
        });
        Ok(rank as u64)
    }

    /// The a-number: the dimension of the kernel of the Cartier operator.
    pub fn a_number(&self) -> Result<u64> {
        // The operator is nilpotent on a space of dimension g less the p-rank.
        if self.is_beyond_series()
            && let nilpotent @ (0 | 1) = self.genus()? - self.p_rank()?
        {
            return Ok(nilpotent);
        }

        let matrix = &self.cartier_in_any_basis()?.0;
        let rank = in_narrowest_word!(self.field(), |k| {
            Semilinear::of_cartier(k, matrix).rank(self.budget())?
        });
        Ok((matrix.rows() - rank) as u64)
    }

    /// The coefficients of 1, t, …, t^g in the L-polynomial modulo p. The higher ones are 0.
    ///
    /// This counts no points, so it reaches a genus and a field that [`Self::l_polynomial`] may
    /// not.
    pub fn l_polynomial_modulo_p(&self) -> Result<Vec<u64>> {
        let k = self.field();
        let operator = Semilinear::of_cartier(k, &self.cartier_in_any_basis()?.0);
        let characteristic = operator.characteristic_polynomial(self.budget())?;

        let from_the_top = characteristic.coefficients().iter().rev();
        Ok(from_the_top.map(|&c| k.symbol(c)).collect())
    }

    /// Whether a series may not have p terms.
    fn is_beyond_series(&self) -> bool {
        self.field().characteristic() > self.budget().limit(Limit::Terms)
    }

    fn cartier_in_any_basis(&self) -> Result<Arc<InAnyBasis>> {
        self.remember(|| matrix::in_basis(self, &Span::of_differentials(self)?).map(InAnyBasis))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Budget, Error};

    /// y² = x^degree + 1, with series of at most `terms` terms.
    fn curve(p: u64, degree: i64, terms: u64) -> Result<Curve> {
        let budget = Budget::default().with_limit(Limit::Terms, terms);
        let line = Curve::rational_within(Gf::new(p)?, "x", budget);
        line.adjoin("y", |y| y.power(2) - line.x().power(degree) - 1)
    }

    #[test]
    fn a_large_characteristic_is_left_to_the_l_polynomial() -> Result<()> {
        // y² = x³ + 1 is ordinary if 3 divides p - 1, and supersingular if not.
        for terms in [64, 1 << 20] {
            for (p, rank) in [(101, 0), (103, 1)] {
                assert_eq!(curve(p, 3, terms)?.p_rank()?, rank);
                assert_eq!(curve(p, 3, terms)?.a_number()?, 1 - rank);
            }
        }

        // With the p-rank 0 in genus 2, L does not tell the a-number.
        assert_eq!(curve(79, 5, 1 << 20)?.a_number()?, 2);
        assert!(matches!(
            curve(79, 5, 64)?.a_number(),
            Err(Error::Limit { .. })
        ));
        Ok(())
    }
}
