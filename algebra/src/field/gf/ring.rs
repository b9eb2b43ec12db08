//! Arithmetic in GF(p)\[a\] / (modulus) from the definition, on symbols and with no tables.
//!
//! The modulus need not be irreducible, so this also serves to test whether it is. For degree m, a
//! product costs about 2m² products of digits, or three carry-less products in characteristic 2.

use super::reciprocal::Reciprocal;
use crate::integer::{inv_mod, prime_divisors};
use crate::kernel::BinaryModulus;
use crate::power::power;
use std::hint::select_unpredictable;

/// An order below 2^63 has at most this many digits in odd characteristic.
const MAX_DIGITS: usize = 40;

/// Up to this degree, clearing room for [`MAX_DIGITS`] would be much of a product's time.
const FEW_DIGITS: usize = 6;

/// GF(p)\[a\] / (modulus), with fewer than 2^63 elements.
#[derive(Clone, Debug)]
pub(super) struct QuotientRing {
    p: u64,
    order: u64,
    /// Monic, from the constant term up.
    modulus: Vec<u64>,
    /// The integer whose base-p digits are the coefficients of the modulus.
    modulus_symbol: u64,
    by_p: Reciprocal,
    /// In characteristic 2.
    binary_modulus: Option<BinaryModulus>,
}

impl QuotientRing {
    /// `modulus` must be monic, with coefficients below p, from the constant term up.
    pub(super) fn new(p: u64, modulus: Vec<u64>) -> Self {
        let degree = modulus.len() - 1;
        let modulus_symbol = from_digits(p, modulus.iter().copied());
        Self {
            p,
            order: p.pow(degree as u32),
            modulus_symbol,
            modulus,
            by_p: Reciprocal::of(p),
            binary_modulus: (p == 2).then(|| BinaryModulus::new(modulus_symbol)),
        }
    }

    #[inline]
    pub(super) fn characteristic(&self) -> u64 {
        self.p
    }

    #[inline]
    pub(super) fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    #[inline]
    pub(super) fn order(&self) -> u64 {
        self.order
    }

    #[inline]
    pub(super) fn modulus(&self) -> &[u64] {
        &self.modulus
    }

    pub(super) fn modulus_symbol(&self) -> u64 {
        self.modulus_symbol
    }

    /// The symbol of a.
    pub(super) fn generator(&self) -> u64 {
        if self.degree() == 1 {
            (self.p - self.modulus[0]) % self.p
        } else {
            self.p
        }
    }

    /// The coefficients of 1, a, …, a^(m-1).
    #[inline]
    pub(super) fn digits(&self, symbol: u64) -> impl Iterator<Item = u64> {
        let mut rest = symbol;
        (0..self.degree()).map(move |_| {
            let division = self.by_p.divide(rest.into());
            rest = division.quotient;
            division.remainder
        })
    }

    /// The element with these coefficients of 1, a, a², ….
    #[inline]
    pub(super) fn symbol(&self, digits: impl Iterator<Item = u64>) -> u64 {
        from_digits(self.p, digits)
    }

    /// n modulo p, for n < 2^64·p.
    #[inline]
    pub(super) fn reduce(&self, n: u128) -> u64 {
        self.by_p.divide(n).remainder
    }

    /// ⌊n / p⌋, for n < 2^64·p.
    #[inline]
    pub(super) fn quotient(&self, n: u128) -> u64 {
        self.by_p.divide(n).quotient
    }

    /// The sum in GF(p).
    #[inline]
    pub(super) fn add_digits(&self, a: u64, b: u64) -> u64 {
        let sum = a.wrapping_add(b);
        select_unpredictable(sum < self.p, sum, sum.wrapping_sub(self.p))
    }

    /// The negative in GF(p).
    #[inline]
    pub(super) fn neg_digit(&self, a: u64) -> u64 {
        if a == 0 { 0 } else { self.p.wrapping_sub(a) }
    }

    /// The product in GF(p).
    #[inline]
    pub(super) fn mul_digits(&self, a: u64, b: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b))
    }

    pub(super) fn add(&self, a: u64, b: u64) -> u64 {
        if self.p == 2 {
            return a ^ b;
        }
        let pairs = self.digits(a).zip(self.digits(b));
        self.symbol(pairs.map(|(a, b)| self.add_digits(a, b)))
    }

    pub(super) fn neg(&self, a: u64) -> u64 {
        self.symbol(self.digits(a).map(|digit| self.neg_digit(digit)))
    }

    pub(super) fn mul(&self, a: u64, b: u64) -> u64 {
        if self.degree() == 1 {
            self.mul_digits(a, b)
        } else if let Some(modulus) = &self.binary_modulus {
            modulus
                .mul(a, b)
                .unwrap_or_else(|| self.mul_by_shifts(a, b))
        } else if self.degree() <= FEW_DIGITS {
            self.mul_by_schoolbook::<FEW_DIGITS>(a, b)
        } else {
            self.mul_by_schoolbook::<MAX_DIGITS>(a, b)
        }
    }

    /// Horner's rule on the bits of b, in characteristic 2.
    #[inline]
    fn mul_by_shifts(&self, a: u64, b: u64) -> u64 {
        let top_bit = self.degree() - 1;
        let mut product = 0u64;
        for i in (0..u64::BITS - b.leading_zeros()).rev() {
            let carry = product >> top_bit;
            let shifted = (product << 1) ^ carry.wrapping_mul(self.modulus_symbol);
            product = shifted ^ (a * ((b >> i) & 1));
        }
        product
    }

    /// The product of the digit polynomials over ℤ, and then its remainder.
    ///
    /// At most 2m products of two digits meet in a column, and 2m·p² is below 2^65. So a column is
    /// reduced modulo p only when it is read. The degree must be at most `M`.
    #[inline(never)]
    fn mul_by_schoolbook<const M: usize>(&self, a: u64, b: u64) -> u64 {
        let m = self.degree();
        let mut a_digits = [0; M];
        for (slot, digit) in a_digits.iter_mut().zip(self.digits(a)) {
            *slot = digit;
        }

        let mut columns = [[0; M]; 2];
        let columns = columns.as_flattened_mut();
        for (j, b_digit) in self.digits(b).enumerate() {
            if b_digit != 0 {
                add_multiple(&mut columns[j..], b_digit, &a_digits[..m]);
            }
        }

        // Long division: a multiple of the modulus cancels each term from the top down.
        for top in (m..2 * m - 1).rev() {
            let lead = self.reduce(columns[top]);
            if lead != 0 {
                add_multiple(&mut columns[top - m..top], self.p - lead, &self.modulus);
            }
        }
        self.symbol(columns[..m].iter().map(|&column| self.reduce(column)))
    }

    pub(super) fn pow(&self, a: u64, n: u64) -> u64 {
        power(&a, n, |&x, &y| self.mul(x, y)).unwrap_or(1)
    }

    /// The inverse of an element that is not 0, if the ring is a field.
    pub(super) fn inv(&self, a: u64) -> u64 {
        if self.degree() == 1 {
            inv_mod(a, self.p)
        } else if self.p == 2 {
            self.inv_by_shifts(a)
        } else {
            self.pow(a, self.order - 2)
        }
    }

    /// Euclid's algorithm in characteristic 2, one term of a quotient at a time.
    fn inv_by_shifts(&self, a: u64) -> u64 {
        // Each rest is its cofactor times a, modulo the modulus.
        let mut rests = [a, self.modulus_symbol];
        let mut cofactors = [1u64, 0];
        while rests[0] > 1 {
            if rests[0] < rests[1] {
                rests.swap(0, 1);
                cofactors.swap(0, 1);
            }
            let shift = rests[1].leading_zeros() - rests[0].leading_zeros();
            rests[0] ^= rests[1] << shift;
            cofactors[0] ^= cofactors[1] << shift;
        }
        cofactors[0]
    }

    /// Whether the modulus is irreducible, by Rabin's test.
    pub(super) fn is_field(&self) -> bool {
        // a^q = a says that the ring is a product of fields whose degrees divide m.
        let a = self.generator();
        if self.pow(a, self.order) != a {
            return false;
        }

        // In a factor of lower degree, a^(p^(m/r)) - a is 0 for some prime r, and so it is no unit.
        // The units of such a product are the elements whose (q - 1)-th power is 1.
        let m = self.degree() as u64;
        prime_divisors(m).into_iter().all(|r| {
            let conjugate = self.pow(a, self.p.pow((m / r) as u32));
            let difference = self.add(conjugate, self.neg(a));
            self.pow(difference, self.order - 1) == 1
        })
    }

    /// Whether `a` has order q - 1, given the primes that divide q - 1. If it has, the ring has
    /// q - 1 units, and is a field.
    pub(super) fn is_primitive(&self, a: u64, primes: &[u64]) -> bool {
        let units = self.order - 1;
        self.pow(a, units) == 1 && primes.iter().all(|r| self.pow(a, units / r) != 1)
    }

    /// The primitive element that has the least symbol, if the ring is a field.
    pub(super) fn least_primitive_element(&self) -> u64 {
        let primes = prime_divisors(self.order - 1);

        // The symbols below p are the prime field, which generates no larger one.
        let first = if self.degree() == 1 { 1 } else { self.p };
        (first..self.order)
            .find(|&a| self.is_primitive(a, &primes))
            .expect("the units of a field are cyclic")
    }
}

/// The integer with these digits in base p, the least significant first.
#[inline]
fn from_digits(p: u64, digits: impl Iterator<Item = u64>) -> u64 {
    let mut number = 0;
    let mut place = 1u64;
    for digit in digits {
        number += digit * place;
        // The place after the last digit is not used, and may be too large.
        place = place.wrapping_mul(p);
    }
    number
}

/// `columns += factor · digits` over ℤ, as far as both reach.
#[inline]
fn add_multiple(columns: &mut [u128], factor: u64, digits: &[u64]) {
    for (column, digit) in columns.iter_mut().zip(digits) {
        *column += u128::from(factor * digit);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_gaussian_integers_modulo_7() {
        let ring = QuotientRing::new(7, vec![1, 0, 1]);
        let element = |x: u64, y: u64| x + 7 * y;

        // (1 + 2i)(3 + 4i) = -5 + 10i.
        assert_eq!(ring.mul(element(1, 2), element(3, 4)), element(2, 3));
        assert_eq!(ring.add(element(5, 2), element(3, 4)), element(1, 6));
        assert_eq!(ring.inv(element(0, 1)), element(0, 6));
    }

    #[test]
    fn carryless_products_and_inverses_agree_with_shifts() {
        let mut rng = crate::Rng::new(1);
        for degree in [2, 17, 32, 33, 62] {
            let ring = QuotientRing::new(2, super::super::conway::default_modulus(2, degree));
            for _ in 0..100 {
                let [a, b] = [(); 2].map(|()| 1 + rng.below(ring.order() - 1));
                assert_eq!(ring.mul(a, b), ring.mul_by_shifts(a, b));
                assert_eq!(ring.inv(a), ring.pow(a, ring.order() - 2));
            }
        }
    }

    #[test]
    fn rabins_test_finds_as_many_irreducible_polynomials_as_gauss_counts() {
        let count = |p: u64, degree: u32| {
            let monic = |symbol: u64| (0..=degree).map(|i| symbol / p.pow(i) % p).collect();
            let symbols = p.pow(degree)..2 * p.pow(degree);
            symbols
                .filter(|&symbol| QuotientRing::new(p, monic(symbol)).is_field())
                .count()
        };

        assert_eq!(count(5, 1), 5);
        assert_eq!(count(3, 4), (81 - 9) / 4);
        assert_eq!(count(2, 6), (64 - 8 - 4 + 2) / 6);
    }
}
