//! A matrix product that skips the zeros of its left factor, if those are most of it.
//!
//! A curve with an automorphism of order m that scales the variables has series in powers of t^m.
//! Only one entry in m of the matrices that come from those series is not 0.

use super::Gf;
use crate::element::{Elem, Shape, Word};
use crate::field::Field;

/// Adding a multiple of one row costs about this many times its share of a blocked product.
const SPARSE_BELOW_ONE_IN: usize = 6;

/// Shorter rows do not pay for counting the zeros.
const SPARSE_FROM_COLUMNS: usize = 128;

/// So many rows of the right factor stay in the cache while every row of the left one uses them.
const TERMS_IN_A_BLOCK: usize = 64;

impl<W: Word> Gf<W> {
    /// [`Field::add_product`], for a left factor that may well be sparse. The result is the same.
    pub fn add_sparse_product(
        &self,
        dst: &mut [Elem<W>],
        left: &[Elem<W>],
        right: &[Elem<W>],
        shape: Shape,
    ) {
        if shape.columns < SPARSE_FROM_COLUMNS || shape.is_empty() {
            return self.add_product(dst, left, right, shape);
        }
        shape.assert_fits(dst, left, right);
        if !is_sparse(self, left, shape) {
            return self.add_product(dst, left, right, shape);
        }

        for first in (0..shape.inner).step_by(TERMS_IN_A_BLOCK) {
            let terms = first..shape.inner.min(first + TERMS_IN_A_BLOCK);
            for i in 0..shape.rows {
                let sum = &mut dst[i * shape.dst_stride..];
                let factors = &left[i * shape.left_stride..][terms.clone()];

                for (term, factor) in terms.clone().zip(factors) {
                    if !self.is_zero(factor) {
                        self.add_multiple(
                            sum,
                            factor,
                            &right[term * shape.right_stride..][..shape.columns],
                        );
                    }
                }
            }
        }
    }
}

fn is_sparse<W: Word>(k: &Gf<W>, left: &[Elem<W>], shape: Shape) -> bool {
    let mut nonzero = 0;
    for i in 0..shape.rows {
        let row = &left[i * shape.left_stride..][..shape.inner];
        nonzero += row.iter().filter(|c| !k.is_zero(c)).count();
    }
    nonzero * SPARSE_BELOW_ONE_IN < shape.rows * shape.inner
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{FiniteField, Rng};

    #[test]
    fn skipping_zeros_changes_nothing() {
        let k = Gf::new(27).unwrap();
        let mut rng = Rng::new(1);
        let shape = Shape::new(3, 100, 130).with_strides([140, 101, 131]);

        let mut left = vec![k.zero(); 3 * 101];
        left.iter_mut()
            .step_by(13)
            .for_each(|c| *c = k.random(&mut rng));
        assert!(is_sparse(&k, &left, shape));

        let right = k.random_vector(100 * 131, &mut rng);
        let mut sum = k.random_vector(3 * 140, &mut rng);
        let mut expected = sum.clone();
        k.add_sparse_product(&mut sum, &left, &right, shape);
        k.add_product(&mut expected, &left, &right, shape);
        assert_eq!(sum, expected);
    }
}
