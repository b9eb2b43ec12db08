//! Slice operations in a prime field with no vector kernel, that avoid most divisions.
//!
//! A sum of products is kept in 128 bits, and divided by p once. A multiple of a slice needs no
//! division at all, by Shoup's method. Vector units have no product of 64 bits, so these are plain
//! loops.

use super::arithmetic::update;
use super::ring::QuotientRing;
use crate::element::{Elem, Shape, Word};

/// So many sums fit the registers.
const COLUMNS_IN_A_TILE: usize = 4;

/// So many rows of the right factor stay in the cache while every row of the left one uses them.
const TERMS_IN_A_BLOCK: usize = 128;

/// `dst += factor · src`.
///
/// With c' = ⌊c·2^64 / p⌋, the high word of x·c' is the quotient of x·c by p, or one less.
pub(super) fn add_multiple<W: Word>(
    ring: &QuotientRing,
    dst: &mut [Elem<W>],
    factor: u64,
    src: &[Elem<W>],
) {
    let p = ring.characteristic();
    let scaled = ring.quotient(u128::from(factor) << 64);

    update(dst, src, |addend, x| {
        let quotient = ((u128::from(x) * u128::from(scaled)) >> 64) as u64;
        let rest = x
            .wrapping_mul(factor)
            .wrapping_sub(quotient.wrapping_mul(p));
        reduce_once(reduce_once(rest, p).wrapping_add(addend), p)
    });
}

/// The sum of the products of corresponding entries.
pub(super) fn dot<W: Word>(ring: &QuotientRing, a: &[Elem<W>], b: &[Elem<W>]) -> Elem<W> {
    let len = a.len().min(b.len());
    let mut sum = [Elem::new(0)];
    add_tile(ring, &mut sum, &a[..len], b, 1);
    sum[0]
}

/// `dst += left · right`, for a shape that is not empty.
pub(super) fn add_product<W: Word>(
    ring: &QuotientRing,
    dst: &mut [Elem<W>],
    left: &[Elem<W>],
    right: &[Elem<W>],
    shape: Shape,
) {
    shape.assert_fits(dst, left, right);
    let stride = shape.right_stride;

    for first in (0..shape.inner).step_by(TERMS_IN_A_BLOCK) {
        let terms = first..shape.inner.min(first + TERMS_IN_A_BLOCK);
        let block = &right[first * stride..];

        for i in 0..shape.rows {
            let factors = &left[i * shape.left_stride..][terms.clone()];
            let row = &mut dst[i * shape.dst_stride..][..shape.columns];
            let (tiles, rest) = row.as_chunks_mut::<COLUMNS_IN_A_TILE>();

            let mut column = 0;
            for tile in tiles {
                add_tile(ring, tile, factors, &block[column..], stride);
                column += COLUMNS_IN_A_TILE;
            }
            for tile in rest.as_chunks_mut::<1>().0 {
                add_tile(ring, tile, factors, &block[column..], stride);
                column += 1;
            }
        }
    }
}

/// Adds to `tile` the combination with these factors of the rows of `right`.
#[inline]
fn add_tile<W: Word, const C: usize>(
    ring: &QuotientRing,
    tile: &mut [Elem<W>; C],
    factors: &[Elem<W>],
    right: &[Elem<W>],
    stride: usize,
) {
    // So many products add less than p to the high word, which one comparison takes off again.
    let p = ring.characteristic();
    let run_len = 1 << p.leading_zeros().min(u32::BITS - 1);

    let mut sums = tile.map(|entry| u128::from(entry.bits()));
    let mut position = 0usize;
    for run in factors.chunks(run_len) {
        for factor in run {
            for (sum, entry) in sums.iter_mut().zip(&right[position..][..C]) {
                *sum = sum.wrapping_add(u128::from(factor.bits()) * u128::from(entry.bits()));
            }
            position = position.wrapping_add(stride);
        }
        for sum in &mut sums {
            let high = reduce_once((*sum >> 64) as u64, p);
            *sum = u128::from(high) << 64 | u128::from(*sum as u64);
        }
    }
    *tile = sums.map(|sum| Elem::new(ring.reduce(sum)));
}

/// From [0, 2p) to [0, p). Below p, the difference wraps around and is the greater one.
#[inline]
fn reduce_once(x: u64, p: u64) -> u64 {
    x.min(x.wrapping_sub(p))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_sum_of_the_greatest_products_does_not_overflow() {
        for p in [(1 << 63) - 25, (1 << 62) + 135, (1 << 61) - 1, 65537] {
            let ring = QuotientRing::new(p, vec![0, 1]);
            let minus_ones = [Elem::<u64>::new(p - 1); 1000];
            assert_eq!(dot(&ring, &minus_ones, &minus_ones).bits(), 1000);
        }
    }
}
