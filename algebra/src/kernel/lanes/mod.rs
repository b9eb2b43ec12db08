//! Each family of fields, as arithmetic on vectors of elements.
//!
//! The tasks need only one thing from a field: sums Σ cᵢ·vᵢ, where each cᵢ is one constant and each
//! vᵢ is a vector of elements. Since multiplication by a constant is linear over GF(p), every
//! family turns it into a small matrix, or a plain integer product, and reduces a whole sum only
//! once.
//!
//! | Family | Lane | A product is | Module |
//! | --- | --- | --- | --- |
//! | GF(2^m), m ≤ 16 | 8 or 16 bits | a GF(2)-linear map on bytes | [`binary`], [`byte_map`] |
//! | GF(2^m), m > 16 | 64 bits | a carry-less product | [`carryless`] |
//! | GF(3^m), 3 ≤ m ≤ 8 | 16 bits | a look-up for each two digits | [`ternary`] |
//! | GF(p^m), p odd and small | 16 bits | an m × m matrix on packed digits | [`packed`] |
//! | GF(p), p < 2^31 | 64 bits | an integer product | [`prime`] |

mod binary;
mod byte_map;
mod carryless;
mod packed;
mod prime;
mod ternary;

pub(super) use binary::{Binary8, Binary16};
pub(crate) use byte_map::BinaryTables;
#[cfg(target_arch = "x86_64")]
pub(super) use byte_map::ByBitMatrices;
pub(super) use byte_map::{ByShuffles, ByteMap};
pub(super) use carryless::Carryless;
pub(super) use packed::Packed;
pub(crate) use packed::PackedTables;
pub(super) use prime::Prime;
pub(crate) use prime::PrimeConstants;
pub(super) use ternary::Ternary;
pub(crate) use ternary::TernaryTables;

/// No task puts more products than this into one sum.
pub(super) const MOST_TERMS: usize = 256;

/// Sums of products `constant · vector`, with the reduction put off for as long as is safe.
///
/// A sum starts at [`Self::zero`], grows by [`Self::mul_add`], and ends in [`Self::finish`].
pub(super) trait Lanes: Copy {
    /// Elements as they lie in memory: one register, or two.
    type Vector: Copy;
    /// A vector, taken apart for multiplication.
    type Operand: Copy;
    /// A constant, prepared for multiplication.
    type Factor: Copy;
    /// A sum of products, not yet reduced.
    type Sum: Copy;

    /// The size of a `Vector`.
    const BYTES: usize;
    /// The size of one element: 1, 2 or 8.
    const LANE_BYTES: usize;
    /// Whether the characteristic is 2. Addition is then exclusive or, and no sum overflows.
    const IS_BINARY: bool;
    /// Whether eight sums and their factors fit the registers. If not, a matrix product keeps four.
    const HAS_SMALL_SUMS: bool;

    /// # Safety
    /// `min(len, BYTES)` bytes at `ptr` must be readable.
    unsafe fn load(self, ptr: *const u8, len: usize) -> Self::Vector;

    /// # Safety
    /// `min(len, BYTES)` bytes at `ptr` must be writable.
    unsafe fn store(self, ptr: *mut u8, len: usize, value: Self::Vector);

    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// Prepares the element that is stored as `constant`.
    fn factor(self, constant: u64) -> Self::Factor;

    fn operand(self, vector: Self::Vector) -> Self::Operand;

    fn zero(self) -> Self::Sum;

    /// `sum + factor · operand`.
    fn mul_add(self, sum: Self::Sum, factor: Self::Factor, operand: Self::Operand) -> Self::Sum;

    /// `sum + addend`, reduced.
    fn finish(self, sum: Self::Sum, addend: Self::Vector) -> Self::Vector;

    /// How many products a sum can take without overflow, from zero or after [`Self::shrink`].
    #[inline(always)]
    fn capacity(self) -> usize {
        usize::MAX
    }

    /// A sum of the same value in the field, with its whole capacity left.
    #[inline(always)]
    fn shrink(self, sum: Self::Sum) -> Self::Sum {
        sum
    }

    /// `addend + factor · vector`: a whole sum of one product.
    #[inline(always)]
    fn add_multiple(
        self,
        addend: Self::Vector,
        factor: Self::Factor,
        vector: Self::Vector,
    ) -> Self::Vector {
        let product = self.mul_add(self.zero(), factor, self.operand(vector));
        self.finish(product, addend)
    }
}

/// Defines the memory side of [`Lanes`] for a family whose `Vector` is one register of `self.simd`.
macro_rules! one_register {
    ($simd:ty) => {
        type Vector = Register<$simd>;
        type Operand = Register<$simd>;
        const BYTES: usize = <$simd>::BYTES;

        #[inline(always)]
        unsafe fn load(self, ptr: *const u8, len: usize) -> Self::Vector {
            // SAFETY: the caller's promise is the one that the unit needs.
            unsafe { self.simd.load(ptr, len) }
        }

        #[inline(always)]
        unsafe fn store(self, ptr: *mut u8, len: usize, value: Self::Vector) {
            // SAFETY: the caller's promise is the one that the unit needs.
            unsafe { self.simd.store(ptr, len, value) }
        }

        #[inline(always)]
        fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
            self.simd.xor(a, b)
        }

        #[inline(always)]
        fn operand(self, vector: Self::Vector) -> Self::Operand {
            vector
        }
    };
}
use one_register;

/// Defines the memory side of [`Lanes`] for a family whose `Vector` is two registers.
macro_rules! two_registers {
    ($simd:ty) => {
        type Vector = [Register<$simd>; 2];
        const BYTES: usize = 2 * <$simd>::BYTES;

        #[inline(always)]
        unsafe fn load(self, ptr: *const u8, len: usize) -> Self::Vector {
            let half = <$simd>::BYTES;
            // SAFETY: the two reads share out the bytes that the caller vouches for.
            unsafe {
                let second = if len > half {
                    self.simd.load(ptr.add(half), len - half)
                } else {
                    self.simd.zero()
                };
                [self.simd.load(ptr, len), second]
            }
        }

        #[inline(always)]
        unsafe fn store(self, ptr: *mut u8, len: usize, [first, second]: Self::Vector) {
            let half = <$simd>::BYTES;
            // SAFETY: the two writes share out the bytes that the caller vouches for.
            unsafe {
                self.simd.store(ptr, len, first);
                if len > half {
                    self.simd.store(ptr.add(half), len - half, second);
                }
            }
        }

        #[inline(always)]
        fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
            [self.simd.xor(a[0], b[0]), self.simd.xor(a[1], b[1])]
        }
    };
}
use two_registers;
