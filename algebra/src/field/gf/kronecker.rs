//! Products of polynomials as products of GMP integers, by Kronecker substitution.
//!
//! The factors are lifted to ℤ\[x, a\] as [`planes`](super::planes). Substituting a = 2^w and
//! x = 2^((2m-1)·w) turns each into one long integer, made of *slots* of w bits. If w is so large
//! that no coefficient of the product overflows its slot, the product of the two integers shows the
//! product of the polynomials. In base ten, (2x + 3)(4x + 5) = 8x² + 22x + 15 reads
//! 203 · 405 = 8 22 15.
//!
//! The cost is that of one product of integers with (2m - 1)·w bits for each term.

use super::Gf;
use crate::element::{Elem, Word};
use crate::field::{Field, FiniteField};
use rug::Integer;
use rug::integer::Order;
use std::ops::RangeInclusive;

/// The lengths between slow scalar products and the shortest transform at which GMP wins, in the
/// `kronecker` benchmark.
const WINNING_TERMS: RangeInclusive<usize> = 24..=64;

/// The characteristic from which it does so.
const WINNING_CHARACTERISTIC: u64 = 1 << 19;

const LIMB_BITS: usize = u64::BITS as usize;

impl<W: Word> Gf<W> {
    /// The product of two polynomials by Kronecker substitution: the digits of the coefficients
    /// are laid out in one integer, far enough apart that no carry crosses.
    /// [`Field::convolve`] calls this at the sizes where it wins.
    pub fn kronecker(&self, a: &[Elem<W>], b: &[Elem<W>]) -> Vec<Elem<W>> {
        if a.is_empty() || b.is_empty() {
            return Vec::new();
        }
        let p = self.characteristic();
        let terms = a.len() + b.len() - 1;
        let layout = Layout::new(p, self.absolute_degree(), a.len().min(b.len()));

        let product = self.substitute(a, layout) * self.substitute(b, layout);

        let slots = Slots::from_integer(&product, layout, terms);
        self.join_planes(|plane| {
            let digits = (0..terms).map(|term| slots.read_modulo(term, plane, p));
            digits.map(Elem::new).collect()
        })
    }

    /// Whether [`Self::kronecker`] is the quickest method when the shorter factor has this length.
    /// It never beats a vector kernel.
    pub(super) fn kronecker_wins(&self, short_terms: usize) -> bool {
        self.kernel().is_none()
            && self.characteristic() >= WINNING_CHARACTERISTIC
            && WINNING_TERMS.contains(&short_terms)
    }

    /// The integer that stands for a polynomial.
    fn substitute(&self, coefficients: &[Elem<W>], layout: Layout) -> Integer {
        let mut slots = Slots::zeros(layout, coefficients.len());
        let mut digits = vec![0; coefficients.len()];
        for plane in 0..self.absolute_degree() {
            self.write_plane(coefficients, plane, &mut digits, |digit| digit);
            for (term, &digit) in digits.iter().enumerate() {
                slots.write(term, plane, digit);
            }
        }
        slots.to_integer()
    }
}

/// Where the coefficient of x^term · a^plane lies in an integer.
#[derive(Clone, Copy)]
struct Layout {
    slot_bits: usize,
    slots_per_term: usize,
}

impl Layout {
    fn new(p: u64, degree: usize, short_terms: usize) -> Self {
        // A slot of the product holds a sum of products of two digits.
        let summands = (short_terms * degree) as u64;
        Self {
            slot_bits: 2 * bit_length(p - 1) + bit_length(summands),
            slots_per_term: 2 * degree - 1,
        }
    }

    fn first_bit(self, term: usize, plane: usize) -> usize {
        (term * self.slots_per_term + plane) * self.slot_bits
    }

    /// Enough limbs for `terms` terms, and a spare one, since bits are read from two at a time.
    fn limbs_for(self, terms: usize) -> usize {
        self.first_bit(terms, 0) / LIMB_BITS + 2
    }
}

fn bit_length(n: u64) -> usize {
    (u64::BITS - n.leading_zeros()) as usize
}

/// An integer seen as a row of slots. Its limbs run from the least significant up.
struct Slots {
    layout: Layout,
    limbs: Vec<u64>,
}

impl Slots {
    fn zeros(layout: Layout, terms: usize) -> Self {
        let limbs = vec![0; layout.limbs_for(terms)];
        Self { layout, limbs }
    }

    fn from_integer(integer: &Integer, layout: Layout, terms: usize) -> Self {
        let mut limbs = integer.to_digits(Order::Lsf);
        limbs.resize(layout.limbs_for(terms), 0);
        Self { layout, limbs }
    }

    fn to_integer(&self) -> Integer {
        Integer::from_digits(&self.limbs, Order::Lsf)
    }

    /// Fills a slot that is still 0. The digit may straddle two limbs.
    #[inline]
    fn write(&mut self, term: usize, plane: usize, digit: u64) {
        let first_bit = self.layout.first_bit(term, plane);
        let limb = first_bit / LIMB_BITS;

        let shifted = u128::from(digit) << (first_bit % LIMB_BITS);
        self.limbs[limb] |= shifted as u64;
        self.limbs[limb + 1] |= (shifted >> LIMB_BITS) as u64;
    }

    /// A slot modulo p. It may be wider than a limb, so this is Horner's rule in base 2^64.
    #[inline]
    fn read_modulo(&self, term: usize, plane: usize, p: u64) -> u64 {
        let first_bit = self.layout.first_bit(term, plane);
        let slot_bits = self.layout.slot_bits;

        let mut rest = 0;
        for offset in (0..slot_bits).step_by(LIMB_BITS).rev() {
            let count = LIMB_BITS.min(slot_bits - offset);
            let low = self.read_bits(first_bit + offset, count);
            rest = (two_limbs(low, rest) % u128::from(p)) as u64;
        }
        rest
    }

    /// From 1 to 64 bits.
    #[inline]
    fn read_bits(&self, first_bit: usize, count: usize) -> u64 {
        let limb = first_bit / LIMB_BITS;
        let pair = two_limbs(self.limbs[limb], self.limbs[limb + 1]);
        let mask = u64::MAX >> (LIMB_BITS - count);
        (pair >> (first_bit % LIMB_BITS)) as u64 & mask
    }
}

#[inline]
fn two_limbs(low: u64, high: u64) -> u128 {
    (u128::from(high) << LIMB_BITS) | u128::from(low)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_polynomial_over_gf7_as_an_integer() {
        // A digit has 3 bits, and a sum of two products of digits gets 8.
        let k = Gf::new(7).unwrap();
        let layout = Layout::new(7, 1, 2);
        assert_eq!(k.substitute(&[k.integer(3), k.integer(2)], layout), 0x0203);

        // (3 + 2x)(5 + 4x) = 15 + 22x + 8x².
        let slots = Slots::from_integer(&Integer::from(0x0203 * 0x0405), layout, 3);
        assert_eq!(
            [0, 1, 2].map(|term| slots.read_modulo(term, 0, 100)),
            [15, 22, 8]
        );
    }
}
