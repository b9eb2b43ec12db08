//! Arithmetic in GF(p)[a] / (modulus) with no tables, on symbols.
//!
//! The symbol of an element is the integer whose base-p digits are its coefficients.

use super::integer::{inv_mod, prime_factors};

/// Division by a fixed word through its reciprocal (Möller and Granlund).
#[derive(Clone, Copy, Debug)]
pub(super) struct Divisor {
    shift: u32,
    normalised: u64,
    reciprocal: u64,
}

impl Divisor {
    fn new(d: u64) -> Self {
        let (shift, normalised) = (d.leading_zeros(), d << d.leading_zeros());
        Self {
            shift,
            normalised,
            reciprocal: (u128::MAX / u128::from(normalised)) as u64,
        }
    }

    /// The quotient, which must fit a word, and the remainder.
    #[inline]
    pub(super) fn div_rem(self, n: u128) -> (u64, u64) {
        let n = n << self.shift;
        let estimate = (u128::from(self.reciprocal) * (n >> 64)).wrapping_add(n);
        let mut quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let mut rest = (n as u64).wrapping_sub(quotient.wrapping_mul(self.normalised));
        if rest > estimate as u64 {
            (quotient, rest) = (quotient.wrapping_sub(1), rest.wrapping_add(self.normalised));
        }
        if rest >= self.normalised {
            (quotient, rest) = (quotient + 1, rest - self.normalised);
        }
        (quotient, rest >> self.shift)
    }
}

/// An order below 2^63 has at most this many digits in odd characteristic.
const MAX_DIGITS: usize = 40;

#[derive(Clone, Debug)]
pub(super) struct Direct {
    pub(super) p: u64,
    pub(super) order: u64,
    /// Monic, from the constant term up.
    pub(super) modulus: Vec<u64>,
    /// The symbol of the modulus without its leading term.
    pub(super) tail: u64,
    pub(super) by_p: Divisor,
}

impl Direct {
    pub(super) fn new(p: u64, modulus: Vec<u64>) -> Self {
        let degree = modulus.len() - 1;
        let tail = modulus[..degree]
            .iter()
            .rev()
            .fold(0, |symbol, digit| symbol * p + digit);
        Self {
            p,
            order: p.pow(degree as u32),
            modulus,
            tail,
            by_p: Divisor::new(p),
        }
    }

    #[inline]
    pub(super) fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    /// The class of a.
    pub(super) fn generator(&self) -> u64 {
        if self.degree() == 1 {
            (self.p - self.modulus[0]) % self.p
        } else {
            self.p
        }
    }

    #[inline]
    pub(super) fn digits(&self, mut symbol: u64) -> impl Iterator<Item = u64> {
        (0..self.degree()).map(move |_| {
            let digit;
            (symbol, digit) = self.by_p.div_rem(symbol.into());
            digit
        })
    }

    #[inline]
    pub(super) fn symbol(&self, digits: impl Iterator<Item = u64>) -> u64 {
        digits
            .fold((0, 1u64), |(symbol, place), digit| {
                (symbol + digit * place, place.wrapping_mul(self.p))
            })
            .0
    }

    #[inline]
    fn reduce(&self, n: u128) -> u64 {
        self.by_p.div_rem(n).1
    }

    pub(super) fn add(&self, a: u64, b: u64) -> u64 {
        if self.p == 2 {
            return a ^ b;
        }
        self.symbol(
            self.digits(a)
                .zip(self.digits(b))
                .map(|(a, b)| (a + b).min((a + b).wrapping_sub(self.p))),
        )
    }

    pub(super) fn neg(&self, a: u64) -> u64 {
        self.symbol(
            self.digits(a)
                .map(|digit| if digit == 0 { 0 } else { self.p - digit }),
        )
    }

    pub(super) fn mul(&self, a: u64, b: u64) -> u64 {
        let m = self.degree();
        if m == 1 {
            return self.reduce(u128::from(a) * u128::from(b));
        }
        if self.p == 2 {
            return (0..u64::BITS - b.leading_zeros()).rev().fold(0, |sum, i| {
                let doubled = (sum << 1) ^ ((sum >> (m - 1)) * (self.order | self.tail));
                doubled ^ (a * (b >> i & 1))
            });
        }
        // At most 2m products of two digits meet in a column, and 2mp² is below 2^65.
        let (mut left, mut columns) = ([0; MAX_DIGITS], [0u128; 2 * MAX_DIGITS]);
        left.iter_mut()
            .zip(self.digits(a))
            .for_each(|(slot, digit)| *slot = digit);
        for (j, b) in self.digits(b).enumerate().filter(|&(_, b)| b != 0) {
            columns[j..]
                .iter_mut()
                .zip(&left[..m])
                .for_each(|(sum, a)| *sum += u128::from(a * b));
        }
        for top in (m..2 * m - 1).rev() {
            let lead = self.reduce(columns[top]);
            if lead != 0 {
                let lower = columns[top - m..top].iter_mut().zip(&self.modulus);
                lower.for_each(|(sum, c)| *sum += u128::from((self.p - lead) * c));
            }
        }
        self.symbol(columns[..m].iter().map(|&sum| self.reduce(sum)))
    }

    pub(super) fn pow(&self, a: u64, n: u64) -> u64 {
        super::power(&a, n, |&x, &y| self.mul(x, y)).unwrap_or(1)
    }

    /// The inverse of a nonzero element of a field.
    pub(super) fn inv(&self, a: u64) -> u64 {
        if self.degree() == 1 {
            inv_mod(a, self.p)
        } else {
            self.pow(a, self.order - 2)
        }
    }

    /// Whether `a` has order q - 1, which also proves that the modulus is irreducible.
    pub(super) fn is_primitive(&self, a: u64, factors: &[u64]) -> bool {
        self.pow(a, self.order - 1) == 1
            && factors
                .iter()
                .all(|r| self.pow(a, (self.order - 1) / r) != 1)
    }

    /// The primitive element of a field that has the least symbol.
    pub(super) fn primitive_element(&self) -> u64 {
        let (factors, first) = (
            prime_factors(self.order - 1),
            if self.degree() == 1 { 1 } else { self.p },
        );
        (first..self.order)
            .find(|&a| self.is_primitive(a, &factors))
            .expect("the units of a field are cyclic")
    }
}
