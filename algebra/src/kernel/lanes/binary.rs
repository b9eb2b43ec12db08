//! GF(2^m) in lanes of 8 and of 16 bits.
//!
//! Addition is exclusive or, and multiplication by a constant is a [`ByteMap`], so nothing is ever
//! reduced.

use super::byte_map::{BinaryTables, BlockMatrix, ByteMap, LOW_BITS};
use super::{Lanes, one_register, two_registers};
use crate::element::table_entry;
use crate::kernel::simd::{Register, Simd};

/// GF(2^m) for m ≤ 8: a product is one map on bytes.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct Binary8<'a, M: ByteMap> {
    simd: M::Simd,
    map: M,
    constants: &'a [BlockMatrix<M::Stored>],
}

impl<'a, M: ByteMap> Binary8<'a, M> {
    #[inline(always)]
    pub(in crate::kernel) fn new(map: M, field: &'a BinaryTables) -> Self {
        Self {
            simd: map.simd(),
            map,
            constants: &map.tables(field).low,
        }
    }
}

impl<M: ByteMap> Lanes for Binary8<'_, M> {
    type Factor = M::Loaded;
    type Sum = Register<M::Simd>;

    const LANE_BYTES: usize = 1;
    const IS_BINARY: bool = true;
    const HAS_SMALL_SUMS: bool = true;

    one_register!(M::Simd);

    #[inline(always)]
    fn factor(self, constant: u64) -> M::Loaded {
        let matrix = table_entry(self.constants, constant);
        self.map.load(&matrix.low_to_low)
    }

    #[inline(always)]
    fn zero(self) -> Self::Sum {
        self.simd.zero()
    }

    #[inline(always)]
    fn mul_add(self, sum: Self::Sum, factor: M::Loaded, operand: Self::Operand) -> Self::Sum {
        self.simd.xor(sum, self.map.apply(factor, operand))
    }

    #[inline(always)]
    fn finish(self, sum: Self::Sum, addend: Self::Vector) -> Self::Vector {
        self.simd.xor(sum, addend)
    }
}

/// GF(2^m) for m ≤ 16: a product is four maps on bytes.
///
/// A vector is two registers. As an operand, and in a sum, one of them holds all the low bytes and
/// the other all the high bytes, so that each map works on a full register.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct Binary16<'a, M: ByteMap> {
    simd: M::Simd,
    map: M,
    low_constants: &'a [BlockMatrix<M::Stored>],
    high_constants: &'a [BlockMatrix<M::Stored>],
}

impl<'a, M: ByteMap> Binary16<'a, M> {
    #[inline(always)]
    pub(in crate::kernel) fn new(map: M, field: &'a BinaryTables) -> Self {
        let tables = map.tables(field);
        Self {
            simd: map.simd(),
            map,
            low_constants: &tables.low,
            high_constants: &tables.high,
        }
    }

    #[inline(always)]
    fn load_matrix(self, matrix: &BlockMatrix<M::Stored>) -> BlockMatrix<M::Loaded> {
        BlockMatrix {
            low_to_low: self.map.load(&matrix.low_to_low),
            high_to_low: self.map.load(&matrix.high_to_low),
            low_to_high: self.map.load(&matrix.low_to_high),
            high_to_high: self.map.load(&matrix.high_to_high),
        }
    }
}

impl<M: ByteMap> Lanes for Binary16<'_, M> {
    type Operand = [Register<M::Simd>; 2];
    type Factor = BlockMatrix<M::Loaded>;
    type Sum = [Register<M::Simd>; 2];

    const LANE_BYTES: usize = 2;
    const IS_BINARY: bool = true;
    const HAS_SMALL_SUMS: bool = false;

    two_registers!(M::Simd);

    #[inline(always)]
    fn factor(self, constant: u64) -> Self::Factor {
        let low_part = constant % (1 << LOW_BITS);
        let f = self.load_matrix(table_entry(self.low_constants, low_part));
        if self.high_constants.len() <= 1 {
            return f;
        }

        let high_part = constant >> LOW_BITS;
        let g = self.load_matrix(table_entry(self.high_constants, high_part));
        BlockMatrix {
            low_to_low: self.map.sum(f.low_to_low, g.low_to_low),
            high_to_low: self.map.sum(f.high_to_low, g.high_to_low),
            low_to_high: self.map.sum(f.low_to_high, g.low_to_high),
            high_to_high: self.map.sum(f.high_to_high, g.high_to_high),
        }
    }

    #[inline(always)]
    fn operand(self, vector: Self::Vector) -> Self::Operand {
        self.simd.unzip(vector)
    }

    #[inline(always)]
    fn zero(self) -> Self::Sum {
        [self.simd.zero(); 2]
    }

    #[inline(always)]
    fn mul_add(self, sum: Self::Sum, factor: Self::Factor, operand: Self::Operand) -> Self::Sum {
        let [low, high] = operand;
        let from_low = [
            self.map.apply(factor.low_to_low, low),
            self.map.apply(factor.low_to_high, low),
        ];
        let from_high = [
            self.map.apply(factor.high_to_low, high),
            self.map.apply(factor.high_to_high, high),
        ];
        self.xor(self.xor(sum, from_low), from_high)
    }

    #[inline(always)]
    fn finish(self, sum: Self::Sum, addend: Self::Vector) -> Self::Vector {
        self.xor(self.simd.zip(sum), addend)
    }
}
