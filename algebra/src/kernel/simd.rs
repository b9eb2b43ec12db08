//! The instructions that the kernels need from a vector unit.
//!
//! A register is a row of *lanes* of 8, 16, 32 or 64 bits, and an instruction does the same to each
//! lane. The number in a method's name is the size of its lanes. All arithmetic is unsigned and
//! wraps around.

/// Features of a processor. A value of the type is the proof that this machine has them.
pub(super) trait Features: Copy {
    /// Asks the processor. This is the only way to a value.
    fn detect() -> Option<Self>;

    /// Runs `work` within a function that is compiled for these features.
    ///
    /// Only code that is inlined into that function gets the instructions. So `work` and all that
    /// it calls are marked `#[inline(always)]`; without that, it would be right but slow.
    fn enable<T>(self, work: impl FnOnce() -> T) -> T;
}

/// A vector unit.
pub(super) trait Simd: Features {
    type Register: Copy;
    /// The size of a register.
    const BYTES: usize;

    /// Reads `min(len, BYTES)` bytes, and pads them with zeros.
    ///
    /// # Safety
    /// That many bytes at `ptr` must be readable.
    unsafe fn load(self, ptr: *const u8, len: usize) -> Self::Register;

    /// Writes the first `min(len, BYTES)` bytes of `value`.
    ///
    /// # Safety
    /// That many bytes at `ptr` must be writable.
    unsafe fn store(self, ptr: *mut u8, len: usize, value: Self::Register);

    fn xor(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn and(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn or(self, a: Self::Register, b: Self::Register) -> Self::Register;

    /// `value` in every lane.
    fn splat16(self, value: u16) -> Self::Register;
    fn add16(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn sub16(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn min16(self, a: Self::Register, b: Self::Register) -> Self::Register;
    /// The low half of each product.
    fn mul16(self, a: Self::Register, b: Self::Register) -> Self::Register;
    /// The high half of each product.
    fn mul16_high(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn shl16(self, a: Self::Register, bits: i32) -> Self::Register;
    fn shr16(self, a: Self::Register, bits: i32) -> Self::Register;
    /// In each 16-bit lane, the sum of the two products of bytes, which are all below 128.
    fn dot8(self, a: Self::Register, b: Self::Register) -> Self::Register;

    /// `value` in every lane.
    fn splat32(self, value: u32) -> Self::Register;
    fn sub32(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn min32(self, a: Self::Register, b: Self::Register) -> Self::Register;

    /// `value` in every lane.
    fn splat64(self, value: u64) -> Self::Register;
    fn add64(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn shr64(self, a: Self::Register, bits: i32) -> Self::Register;
    /// In each 64-bit lane, the whole product of the low halves.
    fn mul32(self, a: Self::Register, b: Self::Register) -> Self::Register;
    /// In each 64-bit lane, the high half moved down.
    fn high32(self, a: Self::Register) -> Self::Register;
    /// The products of the 64-bit lanes as polynomials over GF(2), in 128 bits each: those of the
    /// even lanes, and those of the odd ones.
    fn carryless64(self, a: Self::Register, b: Self::Register) -> [Self::Register; 2];
    /// The low words and the high words of such products, each back in its lane.
    fn unzip64(self, products: [Self::Register; 2]) -> [Self::Register; 2];

    /// The low bytes and the high bytes of the 16-bit lanes, in an order that `zip` undoes.
    fn unzip(self, pair: [Self::Register; 2]) -> [Self::Register; 2];
    fn zip(self, bytes: [Self::Register; 2]) -> [Self::Register; 2];

    #[inline(always)]
    fn zero(self) -> Self::Register {
        self.splat64(0)
    }

    /// The register at the start of `lanes`. Panics if they are too few.
    #[inline(always)]
    fn read16(self, lanes: &[u16]) -> Self::Register {
        let lanes = &lanes[..Self::BYTES / 2];
        // SAFETY: the slice has `BYTES` bytes.
        unsafe { self.load(lanes.as_ptr().cast(), Self::BYTES) }
    }

    /// Writes a register to the start of `lanes`. Panics if they are too few.
    #[inline(always)]
    fn write16(self, lanes: &mut [u16], value: Self::Register) {
        let lanes = &mut lanes[..Self::BYTES / 2];
        // SAFETY: the slice has `BYTES` bytes, and any bits are valid in it.
        unsafe { self.store(lanes.as_mut_ptr().cast(), Self::BYTES, value) }
    }
}

/// A vector unit that can look each byte up in a table of 16 entries.
pub(super) trait Shuffle: Simd {
    fn table(self, entries: &[u8; 16]) -> Self::Register;
    /// The entry for each byte of `indices`, which are all below 16.
    fn look_up(self, table: Self::Register, indices: Self::Register) -> Self::Register;
}

/// A vector unit that can multiply each byte by an 8 × 8 matrix over GF(2).
pub(super) trait BitMatrixProduct: Features {
    type Simd: Shuffle;

    fn simd(self) -> Self::Simd;
    /// Multiplies the bytes of each 64-bit lane by the matrix in that lane of `matrix`.
    fn multiply(
        self,
        matrix: Register<Self::Simd>,
        bytes: Register<Self::Simd>,
    ) -> Register<Self::Simd>;
}

pub(super) type Register<S> = <S as Simd>::Register;

/// Implements [`Features`], with one list for what is detected and what is enabled.
macro_rules! features {
    ($type:ty = $proof:expr, if $is_detected:ident!($($feature:tt),+)) => {
        impl $crate::kernel::simd::Features for $type {
            fn detect() -> Option<Self> {
                let is_present = $(std::arch::$is_detected!($feature))&&+;
                is_present.then_some($proof)
            }

            #[inline(always)]
            fn enable<T>(self, work: impl FnOnce() -> T) -> T {
                $(#[target_feature(enable = $feature)])+
                fn enabled<T>(work: impl FnOnce() -> T) -> T {
                    work()
                }

                // SAFETY: `self` comes from `detect`, which has found these same features.
                unsafe { enabled(work) }
            }
        }
    };
}
pub(super) use features;

/// Defines methods whose bodies are intrinsics that touch no memory.
macro_rules! intrinsics {
    ($($name:ident($($arg:ident: $type:ty),*) -> $out:ty = $body:expr;)*) => {$(
        #[inline(always)]
        #[allow(unused_unsafe)]
        fn $name(self, $($arg: $type),*) -> $out {
            // SAFETY: `self` proves that the machine has these instructions. A body transmutes only
            // bytes to a register of the same size, for which all bits are valid.
            unsafe { $body }
        }
    )*};
}
pub(super) use intrinsics;

/// Defines `load` and `store` for a unit without byte masks: a short vector goes through a buffer.
///
/// A copy of a fixed length needs neither a call nor memory, so the commonest short length, 16,
/// has a branch of its own.
macro_rules! buffered_memory {
    () => {
        #[inline(always)]
        unsafe fn load(self, ptr: *const u8, len: usize) -> Self::Register {
            // SAFETY: each branch reads `min(len, BYTES)` bytes, for which the caller vouches, into
            // a place of `BYTES` bytes. Any bits are a valid register.
            unsafe {
                if len >= Self::BYTES {
                    ptr.cast::<Self::Register>().read_unaligned()
                } else if len == 16 {
                    let mut half = [0u8; Self::BYTES];
                    ptr.copy_to_nonoverlapping(half.as_mut_ptr(), 16);
                    half.as_ptr().cast::<Self::Register>().read_unaligned()
                } else {
                    let mut buffer = [0u8; Self::BYTES];
                    ptr.copy_to_nonoverlapping(buffer.as_mut_ptr(), len);
                    buffer.as_ptr().cast::<Self::Register>().read_unaligned()
                }
            }
        }

        #[inline(always)]
        unsafe fn store(self, ptr: *mut u8, len: usize, value: Self::Register) {
            // SAFETY: each branch writes `min(len, BYTES)` bytes, for which the caller vouches.
            unsafe {
                if len >= Self::BYTES {
                    ptr.cast::<Self::Register>().write_unaligned(value);
                } else if len == 16 {
                    ptr.copy_from_nonoverlapping((&raw const value).cast(), 16);
                } else {
                    ptr.copy_from_nonoverlapping((&raw const value).cast(), len);
                }
            }
        }
    };
}
pub(super) use buffered_memory;
