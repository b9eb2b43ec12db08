//! The instructions that the kernels need from a vector unit.

use super::lanes::{BinaryTables, Tables};

/// A vector unit. A value of the type is the proof that the machine has it.
pub(super) trait Simd: Copy {
    type V: Copy;
    const BYTES: usize;

    /// Reads `min(len, BYTES)` bytes and pads with zeros.
    ///
    /// # Safety
    /// That many bytes at `ptr` must be readable.
    unsafe fn load(self, ptr: *const u8, len: usize) -> Self::V;
    /// Writes `min(len, BYTES)` bytes.
    ///
    /// # Safety
    /// That many bytes at `ptr` must be writable.
    unsafe fn store(self, ptr: *mut u8, len: usize, v: Self::V);

    fn splat16(self, x: u16) -> Self::V;
    fn splat64(self, x: u64) -> Self::V;
    fn xor(self, a: Self::V, b: Self::V) -> Self::V;
    fn and(self, a: Self::V, b: Self::V) -> Self::V;
    fn add16(self, a: Self::V, b: Self::V) -> Self::V;
    fn sub16(self, a: Self::V, b: Self::V) -> Self::V;
    fn min16(self, a: Self::V, b: Self::V) -> Self::V;
    fn mul16(self, a: Self::V, b: Self::V) -> Self::V;
    fn mul16_high(self, a: Self::V, b: Self::V) -> Self::V;
    fn shl16(self, a: Self::V, bits: i32) -> Self::V;
    fn shr16(self, a: Self::V, bits: i32) -> Self::V;
    /// In each 16-bit lane, the sum of the two products of bytes, which are all below 128.
    fn dot8(self, a: Self::V, b: Self::V) -> Self::V;
    fn add64(self, a: Self::V, b: Self::V) -> Self::V;
    fn sub32(self, a: Self::V, b: Self::V) -> Self::V;
    fn min32(self, a: Self::V, b: Self::V) -> Self::V;
    /// In each 64-bit lane, the product of the low halves.
    fn mul32(self, a: Self::V, b: Self::V) -> Self::V;
    fn high32(self, a: Self::V) -> Self::V;
    fn shr64(self, a: Self::V, bits: i32) -> Self::V;
    /// The low bytes and the high bytes of the 16-bit lanes, in an order that `zip` undoes.
    fn unzip(self, pair: [Self::V; 2]) -> [Self::V; 2];
    fn zip(self, planes: [Self::V; 2]) -> [Self::V; 2];
}

/// A way to apply a GF(2)-linear map to every byte of a vector.
pub(super) trait ByteMap<S: Simd>: Copy {
    /// The map in memory.
    type Stored: Copy;
    /// The map in registers.
    type Loaded: Copy;

    fn tables(self, field: &BinaryTables) -> &Tables<Self::Stored>;
    fn load(self, map: &Self::Stored) -> Self::Loaded;
    fn sum(self, f: Self::Loaded, g: Self::Loaded) -> Self::Loaded;
    fn apply(self, map: Self::Loaded, bytes: S::V) -> S::V;
}

/// A vector unit with a 16-entry table look-up.
pub(super) trait Shuffle: Simd {
    fn table(self, entries: &[u8; 16]) -> Self::V;
    fn look_up(self, table: Self::V, indices: Self::V) -> Self::V;
}

/// Applies a linear map as one look-up per nibble.
#[derive(Clone, Copy)]
pub(super) struct Nibbles<S>(pub(super) S);

impl<S: Shuffle> ByteMap<S> for Nibbles<S> {
    type Stored = [[u8; 16]; 2];
    type Loaded = [S::V; 2];

    #[inline(always)]
    fn tables(self, field: &BinaryTables) -> &Tables<Self::Stored> {
        field.nibbles()
    }

    #[inline(always)]
    fn load(self, map: &Self::Stored) -> Self::Loaded {
        [self.0.table(&map[0]), self.0.table(&map[1])]
    }

    #[inline(always)]
    fn sum(self, f: Self::Loaded, g: Self::Loaded) -> Self::Loaded {
        [self.0.xor(f[0], g[0]), self.0.xor(f[1], g[1])]
    }

    #[inline(always)]
    fn apply(self, map: Self::Loaded, bytes: S::V) -> S::V {
        let s = self.0;
        let mask = s.splat16(0x0f0f);
        let (low, high) = (s.and(bytes, mask), s.and(s.shr16(bytes, 4), mask));
        s.xor(s.look_up(map[0], low), s.look_up(map[1], high))
    }
}

/// Defines trait methods whose bodies are intrinsics that touch no memory.
macro_rules! intrinsics {
    ($($name:ident($($arg:ident: $type:ty),*) -> $out:ty = $body:expr;)*) => {$(
        #[inline(always)]
        #[allow(unused_unsafe)]
        fn $name(self, $($arg: $type),*) -> $out {
            // SAFETY: `self` exists only where the machine has these instructions.
            unsafe { $body }
        }
    )*};
}
pub(super) use intrinsics;

/// Defines `load` and `store` for a unit without byte masks: a short vector goes through a buffer.
macro_rules! buffered_memory {
    () => {
        #[inline(always)]
        unsafe fn load(self, ptr: *const u8, len: usize) -> Self::V {
            let mut buffer = [0u8; Self::BYTES];
            // SAFETY: the caller vouches for `min(len, BYTES)` bytes, and any bits are a vector.
            unsafe {
                if len >= Self::BYTES {
                    return ptr.cast::<Self::V>().read_unaligned();
                }
                // A fixed length needs neither a call nor memory.
                if len == 16 {
                    let mut half = [0u8; Self::BYTES];
                    std::ptr::copy_nonoverlapping(ptr, half.as_mut_ptr(), 16);
                    return half.as_ptr().cast::<Self::V>().read_unaligned();
                }
                std::ptr::copy_nonoverlapping(ptr, buffer.as_mut_ptr(), len);
                buffer.as_ptr().cast::<Self::V>().read_unaligned()
            }
        }

        #[inline(always)]
        unsafe fn store(self, ptr: *mut u8, len: usize, v: Self::V) {
            // SAFETY: the caller vouches for `min(len, BYTES)` bytes.
            unsafe {
                if len >= Self::BYTES {
                    ptr.cast::<Self::V>().write_unaligned(v);
                } else if len == 16 {
                    std::ptr::copy_nonoverlapping((&raw const v).cast::<u8>(), ptr, 16);
                } else {
                    std::ptr::copy_nonoverlapping((&raw const v).cast::<u8>(), ptr, len);
                }
            }
        }
    };
}
pub(super) use buffered_memory;
