//! A prime field in Montgomery's form, in which a is stored as a·2^64.
//!
//! A product subtracts the multiple of p that has the same low word, and keeps the high word. That
//! takes three multiplications and no branch, where [`Gf`] first asks what kind of field it is.

use crate::zeta::p_adic::inverse_modulo_word;
use fftower_algebra::{Field, FiniteField, Gf};

#[derive(Clone, Copy, Debug)]
pub(super) struct Montgomery {
    k: Gf,
    p: u64,
    /// 1/p modulo 2^64.
    inverse: u64,
    /// 2^128 modulo p. A product with it brings a number into its stored form.
    square_of_radix: u64,
}

impl Montgomery {
    /// `None` unless the order of the field is an odd prime.
    pub(super) fn new(k: &Gf) -> Option<Self> {
        let p = k.order();
        (k.absolute_degree() == 1 && p != 2).then(|| Self {
            k: *k,
            p,
            inverse: inverse_modulo_word(p),
            square_of_radix: (u128::MAX % u128::from(p)) as u64 + 1,
        })
    }

    fn value(&self, a: u64) -> u64 {
        self.mul(&a, &1)
    }
}

impl Field for Montgomery {
    type Elem = u64;

    #[inline]
    fn characteristic(&self) -> u64 {
        self.p
    }

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    fn one(&self) -> u64 {
        self.integer(1)
    }

    fn integer(&self, n: i64) -> u64 {
        self.mul(&(n.rem_euclid(self.p as i64) as u64), &self.square_of_radix)
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        let sum = a + b;
        sum.min(sum.wrapping_sub(self.p))
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        let difference = a.wrapping_sub(*b);
        difference.min(difference.wrapping_add(self.p))
    }

    #[inline]
    fn neg(&self, a: &u64) -> u64 {
        self.sub(&0, a)
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        let (low, high) = a.carrying_mul(*b, 0);
        let (_, multiple) = low.wrapping_mul(self.inverse).carrying_mul(self.p, 0);
        self.sub(&high, &multiple)
    }

    fn inv(&self, a: &u64) -> Option<u64> {
        let inverse = self.k.inv(&self.k.integer(self.value(*a) as i64))?;
        Some(self.integer(self.k.symbol(inverse) as i64))
    }

    fn format(&self, a: &u64) -> String {
        self.value(*a).to_string()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_greatest_prime_computes_like_the_integers() {
        let k = Montgomery::new(&Gf::new((1 << 63) - 25).unwrap()).unwrap();
        let [a, b] = [-6, -7].map(|n| k.integer(n));

        assert_eq!(k.format(&k.mul(&a, &b)), "42");
        assert_eq!(k.add(&a, &b), k.integer(-13));
        assert_eq!(k.div(&k.integer(42), &b), a);
    }
}
