//! The integers modulo p^M, in a fixed number of words.
//!
//! For odd p, the number a is stored as a·R with R = 2^(64·(WORDS + 1)), and a sum of products is
//! reduced by Montgomery's method: multiples of the modulus clear its low words, which divides it
//! by R. The extra word of R lets a sum have any number of terms. For p = 2, a mask reduces it.

use super::{LEAST_SHARED_SIZE, Ring, SquareMatrix, kernel_residues};
use fftower_algebra::{Elem, Gf, Residues, Shape};
use malachite::Natural;
use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::basic::traits::One;
use rayon::prelude::*;

const MOST_WORDS: usize = 4;

/// A number below the modulus, from its lowest word up.
pub(super) type Number<const WORDS: usize> = [u64; WORDS];

/// A sum of products, with no carries between the pairs of words.
#[derive(Clone, Copy)]
pub(super) struct Sum<const WORDS: usize>([[Column; WORDS]; 2]);

/// The sum of the products of those words whose positions add up to the same.
#[derive(Clone, Copy, Default)]
struct Column {
    low: u128,
    overflows: u64,
}

impl<const WORDS: usize> Sum<WORDS> {
    #[inline]
    pub(super) fn zero() -> Self {
        Self([[Column::default(); WORDS]; 2])
    }

    #[inline]
    pub(super) fn add_product(&mut self, a: &Number<WORDS>, b: &Number<WORDS>) {
        let columns = self.0.as_flattened_mut();
        for (i, &x) in a.iter().enumerate() {
            for (j, &y) in b.iter().enumerate() {
                let column = &mut columns[i + j];
                let (low, overflow) = column.low.overflowing_add(u128::from(x) * u128::from(y));
                column.low = low;
                column.overflows += u64::from(overflow);
            }
        }
    }

    /// Its words, with room to spare.
    #[inline]
    fn carried(&self) -> [u64; 2 * MOST_WORDS + 2] {
        let mut words = [0; _];
        let mut carry = 0u128;
        for (word, column) in words.iter_mut().zip(self.0.as_flattened()) {
            let (low, overflow) = column.low.overflowing_add(carry);
            *word = low as u64;
            carry = low >> 64 | u128::from(column.overflows + u64::from(overflow)) << 64;
        }
        words[2 * WORDS] = carry as u64;
        words
    }
}

#[derive(Clone)]
pub(super) struct Integers<const WORDS: usize> {
    prime_field: Gf,
    digits: usize,
    /// p^M, whose highest bit is 0.
    modulus: Number<WORDS>,
    /// -1/p^M modulo 2^64, or 0 for p = 2.
    negative_inverse: u64,
    /// R² modulo p^M. A product with it brings a number into its stored form.
    square_of_radix: Number<WORDS>,
}

impl<const WORDS: usize> Integers<WORDS> {
    pub(super) fn new(prime_field: Gf, digits: usize) -> Self {
        let p = prime_field.order();
        let modulus = Natural::from(p).pow(digits as u64);
        let words = |n: &Natural| std::array::from_fn(|i| n.limbs().nth(i).unwrap_or(0));

        let mut ring = Self {
            prime_field,
            digits,
            modulus: words(&modulus),
            negative_inverse: 0,
            square_of_radix: one_word(1),
        };
        if p != 2 {
            ring.negative_inverse = inverse_modulo_word(ring.modulus[0]).wrapping_neg();
            ring.square_of_radix = words(&((Natural::ONE << (128 * (WORDS + 1))) % modulus));
        }
        ring
    }

    /// The stored form of a sum of products of stored forms.
    #[inline]
    pub(super) fn reduce(&self, sum: &Sum<WORDS>) -> Number<WORDS> {
        let mut words = sum.carried();
        if self.negative_inverse == 0 {
            let (mask, _) = difference(&self.modulus, &one_word(1));
            return std::array::from_fn(|i| words[i] & mask[i]);
        }

        let mut overflow = false;
        for i in 0..=WORDS {
            let multiplier = words[i].wrapping_mul(self.negative_inverse);
            let mut carry = 0;
            for (word, &m) in words[i..].iter_mut().zip(&self.modulus) {
                (*word, carry) = multiplier.carrying_mul_add(m, *word, carry);
            }
            (words[i + WORDS], overflow) = words[i + WORDS].carrying_add(carry, overflow);
        }
        self.reduce_once(std::array::from_fn(|i| words[WORDS + 1 + i]))
    }

    /// The remainder of a number below twice the modulus.
    #[inline]
    fn reduce_once(&self, a: Number<WORDS>) -> Number<WORDS> {
        let (less, borrow) = difference(&a, &self.modulus);
        std::hint::select_unpredictable(borrow, a, less)
    }

    /// The stored forms of the entries, modulo the smaller power of p that the kernels work in.
    pub(super) fn narrow<'a>(
        residues: &Residues,
        entries: impl Iterator<Item = &'a Number<WORDS>>,
    ) -> Vec<Elem> {
        let modulus = u128::from(residues.modulus());
        let narrowed = entries.map(|entry| {
            let words = entry.iter().rev();
            let rest = words.fold(0, |rest, &word| (rest << 64 | u128::from(word)) % modulus);
            residues.element(rest as u64)
        });
        narrowed.collect()
    }

    /// An entry of a product of narrowed matrices, which holds the factor R twice.
    pub(super) fn widen(&self, residues: &Residues, entry: Elem) -> Number<WORDS> {
        self.mul(&one_word(residues.value(entry)), &one_word(1))
    }
}

/// `dst += left · right` for square matrices, with the rows shared among the threads.
pub(super) fn add_product(residues: &Residues, dst: &mut [Elem], left: &[Elem], right: &[Elem]) {
    let size = dst.len().isqrt();
    if size < LEAST_SHARED_SIZE {
        return residues.add_product(dst, left, right, Shape::new(size, size, size));
    }

    let block = LEAST_SHARED_SIZE * size;
    let blocks = dst.par_chunks_mut(block).zip(left.par_chunks(block));
    blocks.for_each(|(dst, left)| {
        residues.add_product(dst, left, right, Shape::new(dst.len() / size, size, size));
    });
}

#[inline]
fn one_word<const WORDS: usize>(word: u64) -> Number<WORDS> {
    std::array::from_fn(|i| if i == 0 { word } else { 0 })
}

#[inline]
fn wrapping_sum<const WORDS: usize>(a: &Number<WORDS>, b: &Number<WORDS>) -> Number<WORDS> {
    let mut sum = [0; WORDS];
    let mut carry = false;
    for i in 0..WORDS {
        (sum[i], carry) = a[i].carrying_add(b[i], carry);
    }
    sum
}

/// a - b, and whether that wraps around.
#[inline]
fn difference<const WORDS: usize>(a: &Number<WORDS>, b: &Number<WORDS>) -> (Number<WORDS>, bool) {
    let mut difference = [0; WORDS];
    let mut borrow = false;
    for i in 0..WORDS {
        (difference[i], borrow) = a[i].borrowing_sub(b[i], borrow);
    }
    (difference, borrow)
}

/// The inverse of an odd number modulo 2^64. Newton's iteration doubles the right bits.
pub(in crate::zeta) fn inverse_modulo_word(odd: u64) -> u64 {
    (0..6).fold(1u64, |x, _| {
        x.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(x)))
    })
}

impl<const WORDS: usize> Ring for Integers<WORDS> {
    type Elem = Number<WORDS>;

    fn residue_field(&self) -> &Gf {
        &self.prime_field
    }

    fn digits(&self) -> usize {
        self.digits
    }

    #[inline]
    fn zero(&self) -> Self::Elem {
        [0; WORDS]
    }

    #[inline]
    fn natural(&self, n: u64) -> Self::Elem {
        self.mul(&one_word(n), &self.square_of_radix)
    }

    fn lift(&self, c: Elem) -> Self::Elem {
        self.natural(self.prime_field.symbol(c))
    }

    fn to_natural(&self, a: &Self::Elem) -> Natural {
        Natural::from_limbs_asc(&self.mul(a, &one_word(1)))
    }

    #[inline]
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.reduce_once(wrapping_sum(a, b))
    }

    #[inline]
    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        let (difference, borrow) = difference(a, b);
        std::hint::select_unpredictable(
            borrow,
            wrapping_sum(&difference, &self.modulus),
            difference,
        )
    }

    #[inline]
    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Self::Elem, &'a Self::Elem)>) -> Self::Elem {
        let mut sum = Sum::zero();
        for (a, b) in pairs {
            sum.add_product(a, b);
        }
        self.reduce(&sum)
    }

    /// R is a unit, so the stored form is divided like the number itself.
    fn divide_by_p(&self, a: &Self::Elem) -> Self::Elem {
        let p = u128::from(self.prime_field.order());
        let mut quotient = *a;
        let mut rest = 0;
        for word in quotient.iter_mut().rev() {
            let dividend = rest << 64 | u128::from(*word);
            *word = (dividend / p) as u64;
            rest = dividend % p;
        }
        debug_assert_eq!(rest, 0, "the bounds on the denominators are proved");
        quotient
    }

    fn conjugate(&self, a: &Self::Elem) -> Self::Elem {
        *a
    }

    fn product_on_kernels(
        &self,
        left: &SquareMatrix<Self>,
        right: &SquareMatrix<Self>,
        digits: usize,
    ) -> Option<Vec<Self::Elem>> {
        let residues = kernel_residues(self.prime_field.order(), digits)?;
        let [left, right] = [left, right].map(|m| Self::narrow(&residues, m.entries.iter()));

        let mut product = vec![Elem::default(); left.len()];
        add_product(&residues, &mut product, &left, &right);
        Some(product.iter().map(|&c| self.widen(&residues, c)).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::iter::repeat_n;

    fn check_greatest_terms<const WORDS: usize>(p: u64, digits: usize) {
        let ring = Integers::<WORDS>::new(Gf::new(p).unwrap(), digits);
        let (greatest, _) = difference(&ring.modulus, &one_word(1));
        let sum = ring.dot(repeat_n((&greatest, &greatest), 1000));

        let modulus = Natural::from_limbs_asc(&ring.modulus);
        let expected = ring.to_natural(&greatest).pow(2) * Natural::from(1000u32) % modulus;
        assert_eq!(ring.to_natural(&sum), expected);
    }

    #[test]
    fn a_long_sum_of_the_greatest_terms_does_not_overflow() {
        check_greatest_terms::<1>((1 << 63) - 25, 1);
        check_greatest_terms::<1>(2, 62);
        check_greatest_terms::<2>(3, 80);
        check_greatest_terms::<4>(3, 160);
        check_greatest_terms::<4>(2, 254);
    }
}
