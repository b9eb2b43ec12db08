//! The matrix A_s of the trace formula, whose entry at (u, v) is the coefficient of H = f^((p-1)·s)
//! at p·v - u.
//!
//! If v lies on a face of s·Δ and that entry is not 0, then u lies on the face too. So the matrix
//! is block triangular, and the blocks of the faces have all its traces.
//!
//! For a large p, few coefficients of H are entries. They are picked out as a recurrence in one
//! variable runs past them, so H is never held.

use super::plane_model::{PlaneModel, exponents};
use super::polygon::Point;
use crate::zeta::p_adic::{Ring, SquareMatrix, Term, power_coefficients};
use crate::{Budget, Result};
use fftower_algebra::Field;
use itertools::Itertools;

/// Kronecker's substitution y = x^width, which keeps the terms of f^((p-1)·s) apart.
pub(super) struct Substitution {
    power: u64,
    width: u64,
    /// More than the degree of that power.
    pub(super) terms: u64,
}

impl Substitution {
    /// `None` if the degrees come near the size of a word.
    pub(super) fn new(model: &PlaneModel, p: u64, s: usize) -> Option<Self> {
        let corner = model.polygon.corner();
        let power = (p - 1).checked_mul(s as u64)?;
        let width = power.checked_mul(corner.x as u64)?.checked_add(1)?;
        let height = power.checked_mul(corner.y as u64)?.checked_add(1)?;
        let terms = width.checked_mul(height).filter(|&terms| terms < 1 << 60)?;
        Some(Self {
            power,
            width,
            terms,
        })
    }

    /// The exponent of a monomial's image.
    fn exponent(&self, monomial: Point) -> u64 {
        monomial.x as u64 + monomial.y as u64 * self.width
    }
}

/// Fails if the coefficients that [`diagonal_blocks`] picks out are too many to hold. A thin
/// polygon has far more of them than entries.
pub(super) fn check_grid(model: &PlaneModel, p: u64, s: usize, budget: &Budget) -> Result<()> {
    let corner = model.polygon.corner();
    let [rows, columns] = [corner.y, corner.x].map(|extent| Axis::new(p, s as i64 * extent).len());
    budget.check_matrix(rows, columns)
}

/// The diagonal blocks of A_s.
pub(super) fn diagonal_blocks<R: Ring>(
    ring: &R,
    model: &PlaneModel,
    s: usize,
    budget: &Budget,
) -> Result<Vec<SquareMatrix<R>>> {
    let p = ring.residue_field().characteristic();
    let substitution = Substitution::new(model, p, s).expect("it exists for the greatest s");
    let corner = model.polygon.corner();
    let columns = Axis::new(p, s as i64 * corner.x);
    let rows = Axis::new(p, s as i64 * corner.y);

    let terms = model.equation.terms().iter().map(|(monomial, c)| Term {
        exponent: substitution.exponent(exponents(monomial)),
        coefficient: ring.lift(*c),
    });
    let f = terms.sorted_by_key(|term| term.exponent).collect_vec();

    // The wanted exponents rise in the order of the grid.
    let grid = rows
        .exponents()
        .cartesian_product(columns.exponents().collect_vec());
    let points = grid.map(|(y, x)| Point { x, y }).enumerate();
    let possible = points.filter(|(_, point)| point.x < substitution.width as i64);
    let mut wanted = possible
        .map(|(i, point)| (i, substitution.exponent(point)))
        .peekable();

    let mut coefficients = vec![ring.zero(); rows.len() * columns.len()];
    power_coefficients(ring, &f, substitution.power, budget, &mut |first, part| {
        let end = first + part.len() as u64;
        while let Some((index, exponent)) = wanted.next_if(|&(_, exponent)| exponent < end) {
            if let Some(offset) = exponent.checked_sub(first) {
                coefficients[index] = part[offset as usize].clone();
            }
        }
    })?;

    let entry = |(u, v): (&Point, &Point)| match (rows.index(v.y, u.y), columns.index(v.x, u.x)) {
        (Some(row), Some(column)) => coefficients[row * columns.len() + column].clone(),
        _ => ring.zero(),
    };
    let blocks = model.polygon.faces(s).into_iter().map(|face| SquareMatrix {
        size: face.len(),
        entries: face.iter().cartesian_product(&face).map(entry).collect(),
    });
    Ok(blocks.collect())
}

/// The numbers p·v - u ≥ 0 for u and v from 0 to `extent`, numbered in rising order.
struct Axis {
    p: i64,
    extent: i64,
    /// How many of them lie above one multiple of p, up to the next.
    run: i64,
}

impl Axis {
    fn new(p: u64, extent: i64) -> Self {
        let p = p as i64;
        let run = p.min(extent + 1);
        Self { p, extent, run }
    }

    fn len(&self) -> usize {
        (self.run * self.extent + 1) as usize
    }

    /// The position of p·v - u, unless that is negative.
    fn index(&self, v: i64, u: i64) -> Option<usize> {
        usize::try_from(self.run * v - u).ok()
    }

    fn exponents(&self) -> impl Iterator<Item = i64> {
        (0..self.len() as i64).map(|index| {
            let v = (index + self.run - 1) / self.run;
            self.p * v - (self.run * v - index)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_axis_skips_the_gaps_of_a_large_prime() {
        let sparse = Axis::new(7, 2);
        assert_eq!(sparse.exponents().collect_vec(), [0, 5, 6, 7, 12, 13, 14]);
        assert_eq!([sparse.index(2, 1), sparse.index(0, 1)], [Some(5), None]);

        let dense = Axis::new(2, 2);
        assert_eq!(dense.exponents().collect_vec(), [0, 1, 2, 3, 4]);
        assert_eq!(dense.index(2, 1), Some(3));
    }
}
