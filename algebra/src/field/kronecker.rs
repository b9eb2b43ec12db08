//! Products of polynomials as products of GMP integers.

use super::{Elem, Field, FiniteField, Gf, Word};
use rug::{Integer, integer::Order};

impl<W: Word> Gf<W> {
    /// The product of two polynomials by Kronecker substitution: the digits of the coefficients
    /// are laid out in one integer, far enough apart that no carry crosses.
    /// [`Field::convolve`] calls this at the sizes where it wins.
    pub fn kronecker(&self, a: &[Elem<W>], b: &[Elem<W>]) -> Vec<Elem<W>> {
        if a.is_empty() || b.is_empty() {
            return Vec::new();
        }
        let (p, m, len) = (
            self.characteristic(),
            self.absolute_degree(),
            a.len() + b.len() - 1,
        );
        let width = |n: u64| (u64::BITS - n.leading_zeros()) as usize;
        let (bits, slots) = (
            2 * width(p - 1) + width((a.len().min(b.len()) * m) as u64),
            2 * m - 1,
        );
        let pack = |factor: &[Elem<W>]| {
            let (mut limbs, mut digits) = (
                vec![0u64; factor.len() * slots * bits / 64 + 2],
                vec![0; factor.len()],
            );
            for i in 0..m {
                self.digit_plane(factor, i, &mut digits, |digit| digit);
                for (j, &digit) in digits.iter().enumerate() {
                    let at = (j * slots + i) * bits;
                    let wide = u128::from(digit) << (at % 64);
                    limbs[at / 64] |= wide as u64;
                    limbs[at / 64 + 1] |= (wide >> 64) as u64;
                }
            }
            Integer::from_digits(&limbs, Order::Lsf)
        };
        let mut limbs: Vec<u64> = (pack(a) * pack(b)).to_digits(Order::Lsf);
        limbs.resize(len * slots * bits / 64 + 2, 0);
        let read = |at: usize, count: usize| {
            let wide =
                (u128::from(limbs[at / 64 + 1]) << 64 | u128::from(limbs[at / 64])) >> (at % 64);
            wide as u64 & (u64::MAX >> (64 - count))
        };
        let digit = |at: usize| {
            (0..bits).step_by(64).rev().fold(0, |high: u64, low| {
                ((u128::from(high) << 64 | u128::from(read(at + low, (bits - low).min(64))))
                    % u128::from(p)) as u64
            })
        };
        let mut product = vec![self.zero(); len];
        for i in 0..slots {
            let digits: Vec<_> = (0..len)
                .map(|j| Elem::new(digit((j * slots + i) * bits)))
                .collect();
            if m == 1 {
                return digits;
            }
            self.add_multiple(
                &mut product,
                &self.pow(&self.generator(), i as u64),
                &digits,
            );
        }
        product
    }
}
