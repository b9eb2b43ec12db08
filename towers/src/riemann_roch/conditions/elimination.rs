//! The linear algebra of one window.
//!
//! Let the prime have the degree r. The *multiples* x^d·(row j) with d < r span all that the rows
//! can reach in the window. Go through them from the lightest up, and keep those whose windows are
//! independent of the earlier ones. For each row, the first multiple that is not kept, less a
//! combination of lighter ones, has the window 0. If all r are kept, π times the row has it.
//!
//! These new rows have their leading terms where the old ones had, so they are a reduced basis
//! again. At a rational prime this is one step of Kötter's algorithm.

use fftower_algebra::{Elem, Field, Gf, Matrix, Poly, Word};

/// x^power times a row.
#[derive(Clone, Copy)]
struct Multiple {
    row: usize,
    power: usize,
}

/// How to make the window of each row 0.
pub(super) struct Elimination<W: Word> {
    /// For each row, where its kept multiples 1, x, x², … stand among all the kept ones.
    pub(super) kept: Vec<Vec<usize>>,
    /// The number of kept multiples.
    pub(super) rank: usize,
    /// For each row that has a first multiple not kept: its window in terms of the kept ones.
    pub(super) coordinates: Matrix<Gf<W>>,
}

impl<W: Word> Elimination<W> {
    pub(super) fn new(
        windows: Matrix<Gf<W>>,
        modulus: &Poly<Gf<W>>,
        weights: &[i64],
        weight_of_x: usize,
    ) -> Self {
        let k = *windows.field();
        let n = windows.rows();
        let r = modulus.len() - 1;

        let mut multiples = Vec::with_capacity(n * r);
        for power in 0..r {
            multiples.extend((0..n).map(|row| Multiple { row, power }));
        }
        multiples.sort_by_key(|m| (weights[m.row] + (m.power * weight_of_x) as i64, m.row));

        // In the echelon form of the transpose, the independent rows are the pivot columns. Every
        // other column holds its coordinates in those before it.
        let by_power = with_multiples(windows, modulus);
        let sorted = by_power.select_rows(multiples.iter().map(|m| m.power * n + m.row));
        let echelon = sorted.transposed().echelon();
        let mut pivots = echelon.pivots().to_vec();
        pivots.sort_unstable();

        let mut kept = vec![Vec::new(); n];
        for (position, &pivot) in pivots.iter().enumerate() {
            kept[multiples[pivot].row].push(position);
        }

        let all_coordinates = echelon.matrix().transposed();
        let mut coordinates = Matrix::zero(&k, n, pivots.len());
        for (index, multiple) in multiples.iter().enumerate() {
            if multiple.power == kept[multiple.row].len() {
                let row = coordinates.row_mut(multiple.row);
                row.copy_from_slice(all_coordinates.row(index));
            }
        }

        Self {
            kept,
            rank: pivots.len(),
            coordinates,
        }
    }
}

/// The windows, with their multiples by α, α², …, α^(r-1) below them.
fn with_multiples<W: Word>(mut windows: Matrix<Gf<W>>, modulus: &Poly<Gf<W>>) -> Matrix<Gf<W>> {
    let r = modulus.len() - 1;
    let mut multiple = vec![Elem::default(); windows.columns()];

    for previous in 0..windows.rows() * (r - 1) {
        times_root(modulus, windows.row(previous), &mut multiple);
        windows.push_row(&multiple);
    }
    windows
}

/// Sets `new` to α times `old`, for a root α of the modulus. Each r coordinates in a row are an
/// element of K(α).
pub(super) fn times_root<W: Word>(modulus: &Poly<Gf<W>>, old: &[Elem<W>], new: &mut [Elem<W>]) {
    let k = modulus.field();
    let r = modulus.len() - 1;
    let lower_terms = &modulus.coefficients()[..r];

    if r == 1 {
        new.fill(k.zero());
        k.add_multiple(new, &k.neg(&lower_terms[0]), old);
        return;
    }

    for (old, new) in old.chunks(r).zip(new.chunks_mut(r)) {
        new[0] = k.zero();
        new[1..].copy_from_slice(&old[..r - 1]);
        k.add_multiple(new, &k.neg(&old[r - 1]), lower_terms);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_light_row_gives_both_its_multiples_at_a_prime_of_degree_2() {
        // Modulo x² + 1, the second row is 2 + x times the first.
        let k = Gf::new(3).unwrap();
        let elements = |integers: &[i64]| integers.iter().map(|&n| k.integer(n)).collect();
        let modulus = Poly::new(&k, elements(&[1, 0, 1]));
        let windows = Matrix::new(&k, 2, 2, elements(&[1, 0, 2, 1]));

        let elimination = Elimination::new(windows, &modulus, &[0, 5], 1);
        assert_eq!(elimination.kept, [vec![0, 1], vec![]]);
        assert_eq!(elimination.coordinates.row(1), [k.integer(2), k.one()]);
    }
}
