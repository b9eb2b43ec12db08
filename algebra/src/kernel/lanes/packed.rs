//! Small fields of odd characteristic, with all the digits of an element in one 16-bit lane.
//!
//! An element of GF(p^m) has m digits in base p, and each gets ⌊16/m⌋ bits of its own. In GF(49),
//! 3a + 5 is stored as 0x0305.
//!
//! Multiplication by a constant is an m × m matrix over GF(p) on the digits. A sum of products
//! keeps each of its digits in a register of its own, as a plain 16-bit integer, and reduces modulo
//! p only at the end or before it would overflow. A product costs m² multiplications of registers,
//! or two in all for m = 2.

use super::{Lanes, one_register};
use crate::element::table_entry;
use crate::kernel::simd::{Register, Simd};

/// The tables of a field whose digits fit 16 bits.
#[derive(Debug)]
pub(crate) struct PackedTables {
    p: u16,
    degree: usize,
    /// ⌊2^16 / p⌋.
    reciprocal: u16,
    capacity: usize,
    /// For each stored constant, the m rows of its matrix. A row is packed as an element is.
    rows: Vec<u16>,
}

impl PackedTables {
    /// The bits of one digit, if GF(p^degree) is in this family.
    pub(crate) fn digit_bits(p: u64, degree: usize) -> Option<usize> {
        let bound = match degree {
            // The product of two digits must fit a lane.
            1 => 256,
            // `Simd::dot8` takes bytes below 128.
            2 => 128,
            3..=5 => 1 << (16 / degree),
            _ => return None,
        };
        (2 < p && p < bound).then_some(16 / degree)
    }

    /// `elements` lists the whole field in rising order, and `times_generator` multiplies by a.
    /// Both have the elements in their stored form.
    pub(crate) fn new(
        p: u64,
        degree: usize,
        elements: &[u64],
        times_generator: impl Fn(u64) -> u64,
    ) -> Self {
        let bits = 16 / degree;
        let mask = (1 << bits) - 1;

        // Column j of the matrix of c holds the digits of c·a^j.
        let greatest = *elements.last().expect("a field has elements") as usize;
        let mut rows = vec![0; (greatest + 1) * degree];
        for &constant in elements {
            let matrix = &mut rows[constant as usize * degree..][..degree];
            let mut column = constant;
            for j in 0..degree {
                for (i, row) in matrix.iter_mut().enumerate() {
                    let digit = (column >> (bits * i)) & mask;
                    *row |= (digit << (bits * j)) as u16;
                }
                column = times_generator(column);
            }
        }

        // Beside its products, a digit of a sum holds what `shrink` left, and the final addend.
        let room = u64::from(u16::MAX) - 2 * (p - 1);
        let greatest_product = degree as u64 * (p - 1) * (p - 1);
        Self {
            p: p as u16,
            degree,
            reciprocal: ((1 << 16) / p) as u16,
            capacity: (room / greatest_product) as usize,
            rows,
        }
    }

    #[inline]
    pub(crate) fn degree(&self) -> usize {
        self.degree
    }
}

/// GF(p^M) in 16-bit lanes.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct Packed<'a, S: Simd, const M: usize> {
    simd: S,
    p: S::Register,
    reciprocal: S::Register,
    capacity: usize,
    matrices: &'a [[u16; M]],
}

impl<'a, S: Simd, const M: usize> Packed<'a, S, M> {
    const DIGIT_BITS: i32 = 16 / M as i32;
    const DIGIT_MASK: u16 = u16::MAX >> (16 - Self::DIGIT_BITS);

    #[inline(always)]
    pub(in crate::kernel) fn new(simd: S, tables: &'a PackedTables) -> Self {
        Self {
            simd,
            p: simd.splat16(tables.p),
            reciprocal: simd.splat16(tables.reciprocal),
            capacity: tables.capacity,
            matrices: tables.rows.as_chunks().0,
        }
    }

    /// The i-th digit of each lane.
    #[inline(always)]
    fn digit(self, packed: S::Register, i: usize) -> S::Register {
        let shifted = self.simd.shr16(packed, Self::DIGIT_BITS * i as i32);
        self.simd.and(shifted, self.simd.splat16(Self::DIGIT_MASK))
    }

    /// `sum` plus the inner product of the digits of a matrix's row with those of each element.
    #[inline(always)]
    fn add_dot(self, mut sum: S::Register, row: S::Register, elements: S::Register) -> S::Register {
        let simd = self.simd;
        if const { M == 2 } {
            // The digits are bytes, for which one instruction does it all.
            return simd.add16(sum, simd.dot8(elements, row));
        }

        for j in 0..M {
            let product = simd.mul16(self.digit(elements, j), self.digit(row, j));
            sum = simd.add16(sum, product);
        }
        sum
    }

    /// Each lane modulo p, by Barrett's method.
    #[inline(always)]
    fn reduce(self, lanes: S::Register) -> S::Register {
        let simd = self.simd;

        // The quotient ⌊x · ⌊2^16 / p⌋ / 2^16⌋ is at most one too small, so the rest is below 2p.
        let quotient = simd.mul16_high(lanes, self.reciprocal);
        let rest = simd.sub16(lanes, simd.mul16(quotient, self.p));

        // If the rest is below p already, rest - p wraps around and is the greater one.
        simd.min16(rest, simd.sub16(rest, self.p))
    }
}

impl<S: Simd, const M: usize> Lanes for Packed<'_, S, M> {
    /// The rows of the matrix, each in every lane.
    type Factor = [S::Register; M];
    /// One register for each digit.
    type Sum = [S::Register; M];

    const LANE_BYTES: usize = 2;
    const IS_BINARY: bool = false;
    const HAS_SMALL_SUMS: bool = false;

    one_register!(S);

    #[inline(always)]
    fn factor(self, constant: u64) -> Self::Factor {
        let matrix = table_entry(self.matrices, constant);
        let mut rows = [self.simd.zero(); M];
        for i in 0..M {
            rows[i] = self.simd.splat16(matrix[i]);
        }
        rows
    }

    #[inline(always)]
    fn zero(self) -> Self::Sum {
        [self.simd.zero(); M]
    }

    #[inline(always)]
    fn mul_add(self, mut sum: Self::Sum, rows: Self::Factor, operand: S::Register) -> Self::Sum {
        for i in 0..M {
            sum[i] = self.add_dot(sum[i], rows[i], operand);
        }
        sum
    }

    #[inline(always)]
    fn finish(self, sum: Self::Sum, addend: S::Register) -> S::Register {
        let simd = self.simd;
        let mut packed = simd.zero();
        for i in 0..M {
            let digit = self.reduce(simd.add16(sum[i], self.digit(addend, i)));
            packed = simd.xor(packed, simd.shl16(digit, Self::DIGIT_BITS * i as i32));
        }
        packed
    }

    #[inline(always)]
    fn capacity(self) -> usize {
        self.capacity
    }

    #[inline(always)]
    fn shrink(self, mut sum: Self::Sum) -> Self::Sum {
        for i in 0..M {
            sum[i] = self.reduce(sum[i]);
        }
        sum
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_matrix_of_a_constant_of_gf9() {
        // With a² = -1, multiplication by a takes x + y·a to -y + x·a.
        let stored = |x: u64, y: u64| x | (y << 8);
        let elements: Vec<_> = (0..9)
            .map(|symbol| stored(symbol % 3, symbol / 3))
            .collect();
        let tables = PackedTables::new(3, 2, &elements, |c| stored((3 - (c >> 8)) % 3, c & 0xff));

        // (2 + a)(x + y·a) = (2x + 2y) + (x + 2y)·a.
        let matrix = tables.rows.as_chunks().0[stored(2, 1) as usize];
        assert_eq!(matrix, [stored(2, 2) as u16, stored(1, 2) as u16]);
    }
}
