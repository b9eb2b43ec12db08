//! GF(3^m) for m up to 8, with two bits for each digit in a 16-bit lane.
//!
//! A nibble holds two digits, and multiplication by a constant is linear. So c·x is the sum of one
//! table entry for each nibble of x, which a shuffle looks up for a whole register.
//!
//! The sums are *bit-sliced*: one byte says which of the eight digits are not 0, and another which
//! of them are 2. Six logical operations then add all the digits at once, and nothing overflows. A
//! product costs m shuffles and 3m logical operations for two registers of elements.

use super::{Lanes, two_registers};
use crate::element::table_entry;
use crate::kernel::simd::{Register, Shuffle};

/// The low bit of each digit.
const LOW_BITS: u16 = 0x5555;

/// The digits of some elements, as two sets of bits.
///
/// The digits of an element's low byte have the even bits of a byte, and the others the odd bits.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::kernel) struct Sliced<T> {
    is_nonzero: T,
    is_two: T,
}

/// The products of one constant with all the values of one nibble.
type NibbleProducts = Sliced<[u8; 16]>;

/// The tables of GF(3^m).
#[derive(Debug)]
pub(crate) struct TernaryTables {
    nibbles: usize,
    /// The symbol of each stored form, and `u16::MAX` for the bits that are none.
    symbols: Vec<u16>,
    /// For each constant in the order of the symbols, an entry for each nibble.
    products: Vec<NibbleProducts>,
}

impl TernaryTables {
    /// The bits of one digit.
    pub(crate) const DIGIT_BITS: usize = 2;

    /// Whether GF(p^degree) is in this family. GF(3) and GF(9) are quicker as packed digits.
    pub(crate) fn has(p: u64, degree: usize) -> bool {
        p == 3 && (3..=8).contains(&degree)
    }

    /// `elements` lists the whole field in rising order, and `mul` multiplies. Both have the
    /// elements in their stored form.
    pub(crate) fn new(degree: usize, elements: &[u64], mul: impl Fn(u64, u64) -> u64) -> Self {
        let nibbles = degree.div_ceil(2);
        let greatest = *elements.last().expect("a field has elements");

        let mut symbols = vec![u16::MAX; greatest as usize + 1];
        let mut products = vec![NibbleProducts::default(); elements.len() * nibbles];
        for (symbol, &constant) in elements.iter().enumerate() {
            symbols[constant as usize] = symbol as u16;

            for (i, table) in products[symbol * nibbles..][..nibbles]
                .iter_mut()
                .enumerate()
            {
                // The first nine elements are the values of a nibble.
                for &value in elements[..9].iter().filter(|&&x| x << (4 * i) <= greatest) {
                    let product = slice(mul(constant, value << (4 * i)) as u16);
                    table.is_nonzero[value as usize] = product.is_nonzero;
                    table.is_two[value as usize] = product.is_two;
                }
            }
        }

        Self {
            nibbles,
            symbols,
            products,
        }
    }

    #[inline]
    pub(crate) fn nibbles(&self) -> usize {
        self.nibbles
    }

    /// The sum of two stored elements.
    #[inline]
    pub(crate) fn add(a: u64, b: u64) -> u64 {
        // Two digits reach 3 if one of them is 2 and the other is not 0.
        let a_is_two = a >> 1;
        let b_is_two = b >> 1;
        let carries = (a_is_two & (b | b_is_two)) | (b_is_two & a);
        a.wrapping_add(b)
            .wrapping_sub(3 * (carries & u64::from(LOW_BITS)))
    }
}

fn slice(stored: u16) -> Sliced<u8> {
    let fold = |bits: u16| (bits | bits >> 7) as u8;
    let is_two = (stored >> 1) & LOW_BITS;
    Sliced {
        is_nonzero: fold(stored & LOW_BITS | is_two),
        is_two: fold(is_two),
    }
}

/// GF(3^m) in 16-bit lanes, of which `N` nibbles are in use.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct Ternary<'a, S, const N: usize> {
    simd: S,
    symbols: &'a [u16],
    products: &'a [[NibbleProducts; N]],
}

impl<'a, S: Shuffle, const N: usize> Ternary<'a, S, N> {
    #[inline(always)]
    pub(in crate::kernel) fn new(simd: S, tables: &'a TernaryTables) -> Self {
        Self {
            simd,
            symbols: &tables.symbols,
            products: tables.products.as_chunks().0,
        }
    }

    /// Addition in GF(3) on each bit. The nine cases prove it.
    #[inline(always)]
    fn add(self, a: Sliced<S::Register>, b: Sliced<S::Register>) -> Sliced<S::Register> {
        let simd = self.simd;
        let s = simd.xor(a.is_nonzero, b.is_two);
        let t = simd.xor(a.is_two, b.is_nonzero);
        Sliced {
            is_nonzero: simd.or(simd.xor(s, a.is_two), simd.xor(t, b.is_two)),
            is_two: simd.and(s, t),
        }
    }

    /// Exchanges the odd bits of the first register with the even bits of the second.
    ///
    /// This turns the low and high bytes of elements into their digits 1 and their digits 2, and
    /// back.
    #[inline(always)]
    fn exchange_bits(self, [first, second]: [S::Register; 2]) -> [S::Register; 2] {
        let simd = self.simd;
        let differences = simd.xor(simd.shr16(first, 1), second);
        let changes = simd.and(differences, simd.splat16(LOW_BITS));
        [
            simd.xor(first, simd.shl16(changes, 1)),
            simd.xor(second, changes),
        ]
    }
}

impl<'a, S: Shuffle, const N: usize> Lanes for Ternary<'a, S, N> {
    /// One register for each nibble, with a byte for each element.
    type Operand = [S::Register; N];
    type Factor = [Sliced<S::Register>; N];
    type Sum = Sliced<S::Register>;

    const LANE_BYTES: usize = 2;
    const IS_BINARY: bool = false;
    const HAS_SMALL_SUMS: bool = false;

    two_registers!(S);

    #[inline(always)]
    fn factor(self, constant: u64) -> Self::Factor {
        let symbol = *table_entry(self.symbols, constant);
        let products = table_entry(self.products, symbol.into());

        let mut tables = [self.zero(); N];
        for i in 0..N {
            tables[i].is_nonzero = self.simd.table(&products[i].is_nonzero);
            tables[i].is_two = self.simd.table(&products[i].is_two);
        }
        tables
    }

    #[inline(always)]
    fn operand(self, vector: Self::Vector) -> Self::Operand {
        let simd = self.simd;
        let bytes = simd.unzip(vector);

        let mut nibbles = [simd.zero(); N];
        for i in 0..N {
            let shifted = simd.shr16(bytes[i / 2], 4 * (i % 2) as i32);
            nibbles[i] = simd.and(shifted, simd.splat16(0x0f0f));
        }
        nibbles
    }

    #[inline(always)]
    fn zero(self) -> Self::Sum {
        Sliced {
            is_nonzero: self.simd.zero(),
            is_two: self.simd.zero(),
        }
    }

    #[inline(always)]
    fn mul_add(self, sum: Self::Sum, tables: Self::Factor, nibbles: Self::Operand) -> Self::Sum {
        // The sum is added last, so that the next term waits for only one addition.
        let mut product = self.zero();
        for i in 0..N {
            let part = Sliced {
                is_nonzero: self.simd.look_up(tables[i].is_nonzero, nibbles[i]),
                is_two: self.simd.look_up(tables[i].is_two, nibbles[i]),
            };
            product = if i == 0 {
                part
            } else {
                self.add(product, part)
            };
        }
        self.add(sum, product)
    }

    #[inline(always)]
    fn finish(self, sum: Self::Sum, addend: Self::Vector) -> Self::Vector {
        let simd = self.simd;
        let [is_one, is_two] = self.exchange_bits(simd.unzip(addend));
        let is_nonzero = simd.xor(is_one, is_two);

        let total = self.add(sum, Sliced { is_nonzero, is_two });
        let is_one = simd.xor(total.is_nonzero, total.is_two);
        simd.zip(self.exchange_bits([is_one, total.is_two]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_pair_of_digits_is_added_modulo_3() {
        for (a, b) in itertools::iproduct!(0..3, 0..3) {
            let everywhere = u64::from(LOW_BITS);
            let sum = TernaryTables::add(a * everywhere, b * everywhere);
            assert_eq!(sum, (a + b) % 3 * everywhere);
        }
    }

    #[test]
    fn the_high_byte_takes_the_odd_bits() {
        // 2a⁴ + a + 2.
        let sliced = slice(0x0206);
        assert_eq!(sliced.is_nonzero, 0b111);
        assert_eq!(sliced.is_two, 0b011);
    }
}
