//! Products of polynomial matrices whose left factor has few terms.
//!
//! On a curve with many automorphisms, most coefficients of a reduced basis are 0. Each term that
//! is left then costs one pass over a row of the right factor.

use fftower_algebra::{Field, Gf, PolyMatrix, Word};
use itertools::iproduct;

/// Shorter rows gain nothing from passes of their own.
const FEWEST_COLUMNS: usize = 128;

/// A pass is taken to cost this many times as much, for each entry, as a dense product. It is a
/// cautious estimate. The semigroup of the Ree curve, in the group `certificates`, goes this way.
const COST_OF_A_PASS: usize = 8;

/// `left`·`right`, term by term if that is cheaper.
pub(super) fn product<W: Word>(
    left: &PolyMatrix<Gf<W>>,
    right: &PolyMatrix<Gf<W>>,
) -> PolyMatrix<Gf<W>> {
    if right.columns() < FEWEST_COLUMNS {
        return left * right;
    }

    let k = left.field();
    let rows = iproduct!(0..left.rows(), 0..left.terms());
    let coefficients = rows.flat_map(|(i, power)| left.row_coefficients(i, power));
    let passes = coefficients.filter(|c| !k.is_zero(c)).count() * right.terms();

    let dense = left.rows() * left.columns() * (left.terms() + right.terms());
    if passes * COST_OF_A_PASS < dense {
        term_by_term(left, right)
    } else {
        left * right
    }
}

fn term_by_term<W: Word>(left: &PolyMatrix<Gf<W>>, right: &PolyMatrix<Gf<W>>) -> PolyMatrix<Gf<W>> {
    let k = left.field();
    let rows = left.rows();
    let columns = right.columns();
    let mut data = vec![k.zero(); (left.terms() + right.terms()) * rows * columns];

    for (i, power) in iproduct!(0..rows, 0..left.terms()) {
        let entries = left.row_coefficients(i, power).iter().enumerate();
        for (j, factor) in entries.filter(|(_, c)| !k.is_zero(c)) {
            for other in 0..right.terms() {
                let target = &mut data[((power + other) * rows + i) * columns..][..columns];
                k.add_multiple(target, factor, right.row_coefficients(j, other));
            }
        }
    }
    PolyMatrix::new(k, rows, columns, data)
}

#[cfg(test)]
mod tests {
    use super::term_by_term;
    use fftower_algebra::{FiniteField, Gf, PolyMatrix, Rng};

    #[test]
    fn the_product_is_the_dense_one() {
        let k = Gf::new(3).unwrap();
        let mut rng = Rng::new(1);
        let left = PolyMatrix::new(&k, 2, 3, k.random_vector(2 * 3 * 4, &mut rng));
        let right = PolyMatrix::new(&k, 3, 5, k.random_vector(3 * 5 * 2, &mut rng));

        assert!(term_by_term(&left, &right) == &left * &right);
    }
}
