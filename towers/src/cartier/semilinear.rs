//! Semilinear maps v ↦ σ(v)·M of row vectors, where σ is an automorphism of the field.

use crate::riemann_roch::echelon;
use crate::{Budget, Result};
use fftower_algebra::{Field, FiniteField, Gf, Matrix, Poly, Word};
use itertools::Itertools;

/// The map v ↦ v^(p^`twist`)·`matrix`, where the power is taken of each entry.
#[derive(Clone)]
pub(super) struct Semilinear<W: Word> {
    matrix: Matrix<Gf<W>>,
    /// Below the degree of the field over GF(p).
    twist: usize,
}

impl<W: Word> Semilinear<W> {
    /// The map that takes p-th roots, and then applies the matrix.
    pub(super) fn of_cartier(k: &Gf<W>, matrix: &Matrix<Gf>) -> Self {
        Self {
            matrix: matrix.map(k, |c| c.cast()),
            twist: k.absolute_degree() - 1,
        }
    }

    pub(super) fn rank(&self, budget: &Budget) -> Result<usize> {
        Ok(echelon(&self.matrix, budget)?.pivots().len())
    }

    /// The rank of all high powers. Neither squaring the map nor restricting it to its image
    /// changes that, and after log g rounds of both it is bijective.
    pub(super) fn stable_rank(mut self, budget: &Budget) -> Result<usize> {
        loop {
            let image = echelon(&self.matrix, budget)?;
            if image.pivots().len() == self.matrix.rows() {
                return Ok(self.matrix.rows());
            }

            // The coordinates of a vector of the image are its entries at the pivots.
            let pivots = image.pivots().iter().copied().sorted();
            let restricted = Self {
                matrix: &self.twisted(&image.matrix()) * &self.matrix.select_columns(pivots),
                twist: self.twist,
            };
            self = restricted.then(&restricted);
        }
    }

    /// The characteristic polynomial of the m-th power, which is linear over GF(p^m).
    pub(super) fn characteristic_polynomial(&self, budget: &Budget) -> Result<Poly<Gf<W>>> {
        let mut power = self.clone();
        for _ in 1..self.matrix.field().absolute_degree() {
            budget.proceed()?;
            power = power.then(self);
        }
        of_hessenberg(&hessenberg_form(power.matrix, budget)?, budget)
    }

    /// This map, followed by another.
    fn then(&self, next: &Self) -> Self {
        Self {
            matrix: &next.twisted(&self.matrix) * &next.matrix,
            twist: (self.twist + next.twist) % self.matrix.field().absolute_degree(),
        }
    }

    /// σ, applied to each entry.
    fn twisted(&self, rows: &Matrix<Gf<W>>) -> Matrix<Gf<W>> {
        let k = rows.field();
        match k.characteristic().pow(self.twist as u32) {
            1 => rows.clone(),
            exponent => rows.map(k, |c| k.pow(c, exponent)),
        }
    }
}

/// A similar matrix that is 0 below its subdiagonal.
fn hessenberg_form<W: Word>(mut m: Matrix<Gf<W>>, budget: &Budget) -> Result<Matrix<Gf<W>>> {
    let k = &m.field().clone();
    let size = m.rows();

    for next in 1..size {
        budget.proceed()?;
        let column = next - 1;
        let Some(pivot) = (next..size).find(|&i| !k.is_zero(&m[(i, column)])) else {
            continue;
        };
        if pivot != next {
            let mut order = (0..size).collect_vec();
            order.swap(next, pivot);
            m = m.select_rows(order.clone()).select_columns(order);
        }

        // Row operations clear the column. The inverse column operations keep the matrix similar.
        let pivot_row = m.row(next).to_vec();
        let mut factors = Vec::new();
        for i in next + 1..size {
            let factor = k.div(&m[(i, column)], &pivot_row[column]);
            k.add_multiple(m.row_mut(i), &k.neg(&factor), &pivot_row);
            factors.push(factor);
        }
        for i in 0..size {
            m[(i, next)] = k.add(&m[(i, next)], &k.dot(&m.row(i)[next + 1..], &factors));
        }
    }
    Ok(m)
}

/// det(t - H). Each leading minor is expanded along its last column, in the smaller ones.
fn of_hessenberg<W: Word>(h: &Matrix<Gf<W>>, budget: &Budget) -> Result<Poly<Gf<W>>> {
    let k = h.field();
    let mut minors = vec![Poly::one(k)];

    for last in 0..h.rows() {
        budget.proceed()?;
        let mut minor = &Poly::linear(k, &h[(last, last)]) * &minors[last];
        let mut subdiagonal = k.one();
        for i in (0..last).rev() {
            subdiagonal = k.mul(&subdiagonal, &h[(i + 1, i)]);
            minor = &minor - &minors[i].scaled(&k.mul(&subdiagonal, &h[(i, last)]));
        }
        minors.push(minor);
    }
    Ok(minors.swap_remove(h.rows()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use fftower_algebra::Rng;

    #[test]
    fn the_twist_decides_whether_a_map_is_nilpotent() -> Result<()> {
        // The square of this matrix over GF(4) is 0, but its twisted square is not.
        let k = &Gf::new(4)?;
        let a = k.generator();
        let matrix = Matrix::new(k, 2, 2, vec![a, k.one(), k.mul(&a, &a), a]);
        let budget = &Budget::default();

        assert_eq!(Semilinear::of_cartier(k, &matrix).stable_rank(budget)?, 1);
        assert_eq!(Semilinear { matrix, twist: 0 }.stable_rank(budget)?, 0);
        Ok(())
    }

    #[test]
    fn the_characteristic_polynomial_has_the_determinants_as_values() -> Result<()> {
        let k = &Gf::new(7)?;
        let mut rng = Rng::new(1);

        for _ in 0..40 {
            // Many zeros make the pivots move.
            let sparse = (0..25).map(|_| k.integer((rng.below(2) * rng.below(7)) as i64));
            let m = Matrix::new(k, 5, 5, sparse.collect());
            let map = Semilinear::of_cartier(k, &m);
            let polynomial = map.characteristic_polynomial(&Budget::default())?;

            for t in k.elements() {
                let diagonal = |i, j| if i == j { t } else { k.zero() };
                let shifted = Matrix::from_fn(k, 5, 5, |i, j| k.sub(&diagonal(i, j), &m[(i, j)]));
                assert_eq!(Some(polynomial.evaluate(&t)), shifted.determinant());
            }
        }
        Ok(())
    }
}
