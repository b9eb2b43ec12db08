//! Polynomials over GF(p^m) as polynomials over the integers.
//!
//! Write each coefficient by its digits. A polynomial in x is then Σ fᵢ(x)·a^i, where the *plane*
//! fᵢ lists the i-th digit of every coefficient. The fast methods multiply two of these in
//! ℤ\[x, a\], which gives 2m - 1 planes. Those are reduced modulo p, and then a is put back as the
//! generator.

use super::Gf;
use crate::element::{Elem, Word};
use crate::field::{Field, FiniteField};

impl<W: Word> Gf<W> {
    /// Writes the i-th digit of each coefficient to `plane`, through `convert`.
    #[inline]
    pub(super) fn write_plane<T>(
        &self,
        coefficients: &[Elem<W>],
        i: usize,
        plane: &mut [T],
        convert: impl Fn(u64) -> T,
    ) {
        if let Some(bits) = self.arithmetic.digit_bits() {
            let shift = bits * i;
            let mask = u64::MAX >> (64 - bits);
            for (digit, coefficient) in plane.iter_mut().zip(coefficients) {
                *digit = convert((coefficient.bits() >> shift) & mask);
            }
        } else {
            let p = self.characteristic();
            let place = p.pow(i as u32);
            for (digit, coefficient) in plane.iter_mut().zip(coefficients) {
                *digit = convert(coefficient.bits() / place % p);
            }
        }
    }

    /// Σ plane(i)·a^i over the 2m - 1 planes of a product. Their entries lie in the prime field.
    pub(super) fn join_planes(&self, mut plane: impl FnMut(usize) -> Vec<Elem<W>>) -> Vec<Elem<W>> {
        let mut sum = Vec::new();
        let mut power = self.one();
        for i in 0..2 * self.absolute_degree() - 1 {
            let digits = plane(i);
            if i == 0 {
                sum = digits;
            } else {
                power = self.mul(&power, &self.generator());
                self.add_multiple(&mut sum, &power, &digits);
            }
        }
        sum
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn planes_of_a_polynomial_over_gf49() {
        let k = Gf::with_modulus(49, &[1, 0, 1]).unwrap();
        let element = |x: u64, y: u64| k.element(x + 7 * y).unwrap();

        let mut plane = [0; 2];
        k.write_plane(&[element(1, 2), element(3, 4)], 1, &mut plane, |digit| {
            digit
        });
        assert_eq!(plane, [2, 4]);

        // With a² = -1, 5 + 6a + 2a² is 3 + 6a.
        let joined = k.join_planes(|i| vec![k.integer([5, 6, 2][i])]);
        assert_eq!(joined, [element(3, 6)]);
    }
}
