//! Arithmetic on single elements in their stored form, and the tables that every handle of a field
//! shares.
//!
//! Each field gets the quickest method that fits it, from the top of these lists down.
//!
//! | Sum | Product |
//! | --- | --- |
//! | exclusive or, in characteristic 2 | [`Logarithms`], in a small field |
//! | one comparison, in a prime field | one division by a reciprocal, in a prime field |
//! | a few logical operations, with the [`TernaryTables`] | the [`QuotientRing`] |
//! | [`PackedAddition`], where each digit has a bit to spare | |
//! | Zech [`Logarithms`], in a small field | |
//! | the [`QuotientRing`] | |

use super::logarithms::Logarithms;
use super::ring::QuotientRing;
use super::{Gf, lazy};
use crate::element::{Elem, Word};
use crate::kernel::{
    BinaryModulus, BinaryTables, DigitTables, Family, PackedTables, PrimeConstants, TernaryTables,
};
use std::sync::OnceLock;

/// A prime field of this order or more multiplies and reduces, and needs no tables.
const PRIME_TABLE_LIMIT: u64 = 256;

#[derive(Debug)]
pub(super) struct Arithmetic {
    ring: QuotientRing,
    /// The bits of one digit, where stored forms differ from symbols.
    packing: Option<usize>,
    addition: Addition,
    logarithms: Option<Logarithms>,
    family: Option<Family>,
    /// For an extension field of small characteristic that is in no family.
    digit_tables: Option<DigitTables>,
    prime_field: OnceLock<Gf>,
    primitive_symbol: OnceLock<u64>,
}

#[derive(Clone, Copy, Debug)]
enum Addition {
    Xor,
    Prime,
    Ternary,
    Packed(PackedAddition),
    /// Zech logarithms if there are tables, and otherwise digit by digit.
    General,
}

/// Building the tables.
impl Arithmetic {
    /// `ring` must be a field.
    pub(super) fn new(ring: QuotientRing) -> Self {
        let p = ring.characteristic();
        let degree = ring.degree();
        let packing = if TernaryTables::has(p, degree) {
            Some(TernaryTables::DIGIT_BITS)
        } else {
            PackedTables::digit_bits(p, degree).filter(|_| degree > 1)
        };

        let has_logarithms = match degree {
            1 => p < PRIME_TABLE_LIMIT,
            _ => ring.order() <= Logarithms::MAX_ORDER,
        };

        // Each table is built with the arithmetic that exists so far.
        let mut field = Self {
            ring,
            packing,
            addition: Addition::choose(p, degree, packing),
            logarithms: None,
            family: None,
            digit_tables: None,
            prime_field: OnceLock::new(),
            primitive_symbol: OnceLock::new(),
        };
        if has_logarithms {
            field.logarithms = Some(field.tabulate_logarithms());
        }
        field.family = field.find_family();
        if field.family.is_none() && p < DigitTables::LIMIT {
            field.digit_tables = Some(DigitTables::new(p, field.ring.modulus()));
        }
        field
    }

    fn tabulate_logarithms(&self) -> Logarithms {
        let primitive = self.primitive_symbol();
        let mut symbols = Vec::with_capacity(self.ring.order() as usize);
        let mut symbol = 1;
        for _ in 1..self.ring.order() {
            symbols.push(symbol);
            symbol = self.ring.mul(symbol, primitive);
        }

        let units: Vec<u32> = symbols
            .iter()
            .map(|&x| self.stored_form(x) as u32)
            .collect();
        let mut logarithms = Logarithms::new(&units);
        if matches!(self.addition, Addition::General) {
            let successors = symbols.iter().map(|&x| self.stored_form(self.plus_one(x)));
            logarithms.tabulate_sums(successors);
        }
        logarithms
    }

    /// Adds 1 to the lowest digit of a symbol, with no carry.
    fn plus_one(&self, symbol: u64) -> u64 {
        let p = self.ring.characteristic();
        if symbol % p == p - 1 {
            symbol + 1 - p
        } else {
            symbol + 1
        }
    }

    fn find_family(&self) -> Option<Family> {
        let p = self.ring.characteristic();
        let degree = self.ring.degree();

        if p == 2 && degree <= BinaryTables::MAX_DEGREE {
            let tables = BinaryTables::new(self.ring.modulus_symbol());
            Some(Family::Binary(tables))
        } else if p == 2 {
            Some(Family::Carryless(BinaryModulus::new(
                self.ring.modulus_symbol(),
            )))
        } else if TernaryTables::has(p, degree) {
            let tables = TernaryTables::new(degree, &self.stored_forms(), |a, b| self.mul(a, b));
            Some(Family::Ternary(tables))
        } else if PackedTables::digit_bits(p, degree).is_some() {
            Some(Family::Packed(self.packed_tables()))
        } else if degree == 1 && p < PrimeConstants::LIMIT {
            Some(Family::Prime(PrimeConstants::new(p)))
        } else {
            None
        }
    }

    /// The whole field, in rising order.
    fn stored_forms(&self) -> Vec<u64> {
        let symbols = 0..self.ring.order();
        symbols.map(|symbol| self.stored_form(symbol)).collect()
    }

    fn packed_tables(&self) -> PackedTables {
        let elements = self.stored_forms();
        let generator = self.stored_form(self.ring.generator());

        let p = self.ring.characteristic();
        PackedTables::new(p, self.ring.degree(), &elements, |x| self.mul(x, generator))
    }
}

/// What describes the field, and its stored forms.
impl Arithmetic {
    #[inline]
    pub(super) fn ring(&self) -> &QuotientRing {
        &self.ring
    }

    /// The family of vector kernels that the field belongs to, if any.
    #[inline]
    pub(super) fn family(&self) -> Option<&Family> {
        self.family.as_ref()
    }

    #[inline]
    pub(super) fn digit_tables(&self) -> Option<&DigitTables> {
        self.digit_tables.as_ref()
    }

    pub(super) fn prime_field(&self) -> &Gf {
        let build = || Gf::new(self.ring.characteristic()).expect("the characteristic is a prime");
        self.prime_field.get_or_init(build)
    }

    #[inline]
    pub(super) fn has_logarithms(&self) -> bool {
        self.logarithms.is_some()
    }

    pub(super) fn primitive_symbol(&self) -> u64 {
        *self
            .primitive_symbol
            .get_or_init(|| self.ring.least_primitive_element())
    }

    /// The bits of one digit in a stored form, if each digit has bits of its own.
    #[inline]
    pub(super) fn digit_bits(&self) -> Option<usize> {
        if self.ring.degree() == 1 {
            Some(u64::BITS as usize)
        } else if self.ring.characteristic() == 2 {
            Some(1)
        } else {
            self.packing
        }
    }

    #[inline]
    pub(super) fn stored_form(&self, symbol: u64) -> u64 {
        let Some(bits) = self.packing else {
            return symbol;
        };

        let mut stored = 0;
        for (i, digit) in self.ring.digits(symbol).enumerate() {
            stored |= digit << (bits * i);
        }
        stored
    }

    /// Whether each element is stored as its symbol.
    pub(super) fn stores_symbols(&self) -> bool {
        self.packing.is_none()
    }

    #[inline]
    pub(super) fn symbol(&self, stored: u64) -> u64 {
        let Some(bits) = self.packing else {
            return stored;
        };

        let mask = (1 << bits) - 1;
        let digits = (0..self.ring.degree()).map(|i| (stored >> (bits * i)) & mask);
        self.ring.symbol(digits)
    }
}

/// The operations. A field without logarithms stores its symbols, so the ring can take them.
impl Arithmetic {
    #[inline]
    pub(super) fn add(&self, a: u64, b: u64) -> u64 {
        match self.addition {
            Addition::Xor => a ^ b,
            Addition::Prime => self.ring.add_digits(a, b),
            Addition::Ternary => TernaryTables::add(a, b),
            Addition::Packed(packed) => packed.add(a, b, self.ring.characteristic()),
            Addition::General => match &self.logarithms {
                Some(logarithms) => logarithms.add(a, b),
                None => self.ring.add(a, b),
            },
        }
    }

    #[inline]
    pub(super) fn neg(&self, a: u64) -> u64 {
        match self.addition {
            Addition::Xor => a,
            Addition::Prime => self.ring.neg_digit(a),
            Addition::Ternary => TernaryTables::add(a, a),
            Addition::Packed(_) | Addition::General => match &self.logarithms {
                Some(logarithms) => logarithms.mul(a, self.ring.characteristic() - 1),
                None => self.ring.neg(a),
            },
        }
    }

    #[inline]
    pub(super) fn mul(&self, a: u64, b: u64) -> u64 {
        match &self.logarithms {
            Some(logarithms) => logarithms.mul(a, b),
            // The ring would do the same, but after a call.
            None if matches!(self.addition, Addition::Prime) => self.ring.mul_digits(a, b),
            None => self.ring.mul(a, b),
        }
    }

    /// The inverse of an element that is not 0.
    #[inline]
    pub(super) fn inv(&self, a: u64) -> u64 {
        match &self.logarithms {
            Some(logarithms) => logarithms.inv(a),
            None => self.ring.inv(a),
        }
    }

    #[inline]
    pub(super) fn pow(&self, a: u64, n: u64) -> u64 {
        match &self.logarithms {
            _ if a == 0 => u64::from(n == 0),
            Some(logarithms) => logarithms.pow(a, n),
            None => self.ring.pow(a, n),
        }
    }
}

/// Slices, element by element. The method is chosen once, outside the loop.
impl Arithmetic {
    /// `dst += factor · src`.
    pub(super) fn add_multiple<W: Word>(
        &self,
        dst: &mut [Elem<W>],
        factor: Elem<W>,
        src: &[Elem<W>],
    ) {
        let c = factor.bits();
        let ring = &self.ring;
        let p = ring.characteristic();

        let Some(logs) = self.logarithms else {
            return match self.addition {
                Addition::Prime => lazy::add_multiple(ring, dst, c, src),
                Addition::Xor | Addition::Ternary | Addition::Packed(_) | Addition::General => {
                    update(dst, src, |a, b| self.add(a, ring.mul(c, b)));
                }
            };
        };
        match self.addition {
            Addition::Xor => update(dst, src, |a, b| a ^ logs.mul(c, b)),
            Addition::Prime => update(dst, src, |a, b| ring.add_digits(a, logs.mul(c, b))),
            Addition::Ternary => update(dst, src, |a, b| TernaryTables::add(a, logs.mul(c, b))),
            Addition::Packed(packed) => update(dst, src, |a, b| packed.add(a, logs.mul(c, b), p)),
            Addition::General => update(dst, src, |a, b| logs.add(a, logs.mul(c, b))),
        }
    }

    /// Multiplies each entry of `dst` by the entry of `src` beside it.
    pub(super) fn mul_slice<W: Word>(&self, dst: &mut [Elem<W>], src: &[Elem<W>]) {
        match self.logarithms {
            Some(logarithms) => update(dst, src, |a, b| logarithms.mul(a, b)),
            None => update(dst, src, |a, b| self.mul(a, b)),
        }
    }

    /// The sum of the products of corresponding entries.
    pub(super) fn dot<W: Word>(&self, a: &[Elem<W>], b: &[Elem<W>]) -> Elem<W> {
        let pairs = a.iter().zip(b).map(|(x, y)| (x.bits(), y.bits()));
        Elem::new(match (self.addition, self.logarithms) {
            (Addition::Prime, _) => return lazy::dot(&self.ring, a, b),
            (Addition::Xor, Some(logs)) => pairs.fold(0, |sum, (x, y)| sum ^ logs.mul(x, y)),
            _ => pairs.fold(0, |sum, (x, y)| self.add(sum, self.mul(x, y))),
        })
    }
}

/// Replaces each entry a of `dst` by `operation(a, b)`, where b is the entry of `src` beside it.
#[inline]
pub(super) fn update<W: Word>(
    dst: &mut [Elem<W>],
    src: &[Elem<W>],
    operation: impl Fn(u64, u64) -> u64,
) {
    for (a, b) in dst[..src.len()].iter_mut().zip(src) {
        *a = Elem::new(operation(a.bits(), b.bits()));
    }
}

impl Addition {
    fn choose(p: u64, degree: usize, packing: Option<usize>) -> Self {
        if p == 2 {
            return Self::Xor;
        }
        if degree == 1 {
            return Self::Prime;
        }
        if TernaryTables::has(p, degree) {
            return Self::Ternary;
        }
        match packing.and_then(|bits| PackedAddition::new(p, degree, bits)) {
            Some(packed) => Self::Packed(packed),
            None => Self::General,
        }
    }
}

/// Adds all the packed digits of two elements at once, with one addition of words.
///
/// The top bit of each digit is spare, so no carry leaves a digit. Adding 2^top - p to a digit of
/// the sum sets that bit exactly if the digit has reached p, and p is subtracted from those.
#[derive(Clone, Copy, Debug)]
struct PackedAddition {
    /// The position of the top bit within a digit.
    top: usize,
    /// 2^top in each digit.
    top_bits: u64,
    /// 2^top - p in each digit.
    bias: u64,
}

impl PackedAddition {
    /// The method, if a digit of `bits` bits has one to spare.
    fn new(p: u64, degree: usize, bits: usize) -> Option<Self> {
        let top = bits - 1;
        let bias = (1u64 << top).checked_sub(p)?;
        let ones: u64 = (0..degree).map(|i| 1 << (bits * i)).sum();
        Some(Self {
            top,
            top_bits: ones << top,
            bias: ones * bias,
        })
    }

    #[inline]
    fn add(self, a: u64, b: u64, p: u64) -> u64 {
        let sum = a.wrapping_add(b);
        let too_large = (sum.wrapping_add(self.bias) & self.top_bits) >> self.top;
        sum.wrapping_sub(too_large * p)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn packed_addition_in_gf49() {
        // (3a + 5) + (2a + 6) = 5a + 4.
        let addition = PackedAddition::new(7, 2, 8).unwrap();
        assert_eq!(addition.add(0x0305, 0x0206, 7), 0x0504);
    }

    #[test]
    fn the_quick_methods_agree_with_the_definition() {
        for (p, degree) in [
            (2, 4),
            (13, 1),
            (7, 2),
            (17, 3),
            (5, 5),
            (3, 3),
            (3, 8),
            (5, 6),
        ] {
            let ring = QuotientRing::new(p, super::super::conway::default_modulus(p, degree));
            let field = Arithmetic::new(ring.clone());

            for a in 0..ring.order() {
                let b = (a * a + 1) % ring.order();
                let [x, y] = [a, b].map(|symbol| field.stored_form(symbol));
                assert_eq!(field.symbol(field.add(x, y)), ring.add(a, b));
                assert_eq!(field.symbol(field.mul(x, y)), ring.mul(a, b));
                assert_eq!(field.symbol(field.neg(x)), ring.neg(a));
            }
        }
    }
}
