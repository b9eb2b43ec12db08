//! The traces of the powers of the Frobenius map of GF(q), from the matrix A for GF(p).
//!
//! For q = p^a the map has the matrix B = A·σ(A)·…·σ^(a-1)(A), which takes about log a products.
//! The trace of a product takes no product of matrices. So the traces up to B^n need only the baby
//! steps B, …, B^k and the giant steps B^k, B^2k, …, for k about √n.

use super::Ring;
use crate::{Budget, Result};
use fftower_algebra::FiniteField;

/// A square matrix, stored by rows.
pub(in crate::zeta) struct SquareMatrix<R: Ring> {
    pub(in crate::zeta) size: usize,
    pub(in crate::zeta) entries: Vec<R::Elem>,
}

impl<R: Ring> SquareMatrix<R> {
    pub(in crate::zeta) fn zero(ring: &R, size: usize) -> Self {
        let entries = vec![ring.zero(); size * size];
        Self { size, entries }
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = &[R::Elem]> {
        self.entries.chunks(self.size)
    }

    fn column(&self, j: usize) -> impl Iterator<Item = &R::Elem> {
        self.entries[j..].iter().step_by(self.size)
    }

    pub(super) fn transposed(&self) -> Self {
        let entries = (0..self.size).flat_map(|j| self.column(j).cloned());
        self.with_entries(entries.collect())
    }

    fn with_entries(&self, entries: Vec<R::Elem>) -> Self {
        let size = self.size;
        Self { size, entries }
    }
}

/// How the matrices are held.
#[derive(Clone, Copy)]
pub(in crate::zeta) struct Scale {
    /// Each is multiplied by this power of p, which clears the denominators of every product.
    pub(in crate::zeta) exponent: usize,
    /// A product is needed to this many digits, before it is scaled back.
    pub(in crate::zeta) digits: usize,
}

struct Arithmetic<'a, R> {
    ring: &'a R,
    scale: Scale,
    budget: &'a Budget,
}

impl<R: Ring> Arithmetic<'_, R> {
    fn product(&self, left: &SquareMatrix<R>, right: &SquareMatrix<R>) -> Result<SquareMatrix<R>> {
        self.budget.proceed()?;
        let entries = self.ring.matrix_product(left, right, self.scale.digits);
        let entries = entries.into_iter().map(|c| self.scale_back(c));
        Ok(left.with_entries(entries.collect()))
    }

    fn scale_back(&self, c: R::Elem) -> R::Elem {
        self.ring.divide_by_power_of_p(c, self.scale.exponent)
    }

    fn conjugate(&self, matrix: &SquareMatrix<R>, times: usize) -> SquareMatrix<R> {
        let conjugate = |c: &R::Elem| (0..times).fold(c.clone(), |c, _| self.ring.conjugate(&c));
        matrix.with_entries(matrix.entries.iter().map(conjugate).collect())
    }

    /// A·σ(A)·…·σ^(n-1)(A), by doubling.
    fn norm(&self, matrix: &SquareMatrix<R>, n: usize) -> Result<SquareMatrix<R>> {
        if n == 1 {
            return Ok(self.conjugate(matrix, 0));
        }
        if n % 2 == 1 {
            return self.product(matrix, &self.conjugate(&self.norm(matrix, n - 1)?, 1));
        }
        let half = self.norm(matrix, n / 2)?;
        self.product(&half, &self.conjugate(&half, n / 2))
    }

    /// The trace, with no scale.
    fn trace(&self, matrix: &SquareMatrix<R>) -> R::Elem {
        let diagonal = matrix.entries.iter().step_by(matrix.size + 1);
        self.scale_back(diagonal.fold(self.ring.zero(), |sum, c| self.ring.add(&sum, c)))
    }

    /// The trace of left·right with no scale, given the transpose of `left`.
    fn trace_of_product(&self, transpose: &SquareMatrix<R>, right: &SquareMatrix<R>) -> R::Elem {
        let sum = self.ring.dot(transpose.entries.iter().zip(&right.entries));
        self.scale_back(self.scale_back(sum))
    }
}

fn baby_steps(count: usize) -> usize {
    let steps = (1..=count).min_by_key(|&k| k + count.div_ceil(k).max(2));
    steps.expect("a trace is wanted")
}

/// About how many products of matrices [`traces_of_powers`] takes.
pub(in crate::zeta) fn products_for_traces(absolute_degree: usize, count: usize) -> usize {
    let k = baby_steps(count);
    let for_norm = absolute_degree.ilog2() + absolute_degree.count_ones() - 1;
    for_norm as usize + k + count.div_ceil(k).max(2) - 3
}

/// tr B, …, tr B^count.
pub(in crate::zeta) fn traces_of_powers<R: Ring>(
    ring: &R,
    matrix: SquareMatrix<R>,
    scale: Scale,
    count: usize,
    budget: &Budget,
) -> Result<Vec<R::Elem>> {
    let arithmetic = Arithmetic {
        ring,
        scale,
        budget,
    };
    let mut babies = vec![arithmetic.norm(&matrix, ring.residue_field().absolute_degree())?];
    drop(matrix);

    let k = baby_steps(count);
    for i in 1..k {
        babies.push(arithmetic.product(&babies[i - 1], &babies[0])?);
    }
    let mut traces: Vec<_> = babies.iter().map(|power| arithmetic.trace(power)).collect();

    let stride = &babies[k - 1];
    let mut giant = None;
    while traces.len() < count {
        if traces.len() > k {
            giant = Some(arithmetic.product(giant.as_ref().unwrap_or(stride), stride)?);
        }
        let transpose = giant.as_ref().unwrap_or(stride).transposed();
        let wanted = babies.iter().take(count - traces.len());
        traces.extend(wanted.map(|baby| arithmetic.trace_of_product(&transpose, baby)));
    }
    Ok(traces)
}

#[cfg(test)]
mod tests {
    use super::super::integers::Integers;
    use super::*;
    use fftower_algebra::Gf;

    #[test]
    fn the_traces_of_fibonaccis_matrix_are_the_lucas_numbers() -> Result<()> {
        let ring = Integers::<1>::new(Gf::new(7)?, 20);

        // The kernels take 3 digits, but not 20.
        for digits in [3, 20] {
            let entries = [1, 1, 1, 0].map(|n| ring.natural(n)).to_vec();
            let matrix = SquareMatrix { size: 2, entries };
            let scale = Scale {
                exponent: 0,
                digits,
            };

            let traces = traces_of_powers(&ring, matrix, scale, 11, &Budget::default())?;
            let modulus = malachite::Natural::from(343u32);
            let traces: Vec<_> = traces
                .iter()
                .map(|t| ring.to_natural(t) % &modulus)
                .collect();
            assert_eq!(traces, [1u32, 3, 4, 7, 11, 18, 29, 47, 76, 123, 199]);
        }
        Ok(())
    }
}
