//! Multiplication by a constant of GF(2^m), as linear maps on bytes.
//!
//! The bits of an element are its coordinates over GF(2), and x ↦ c·x is linear in them. For m ≤ 8
//! it is one linear map from bytes to bytes. For m ≤ 16 it is a 2 × 2 block matrix of such maps.
//! There are two ways to apply one to every byte of a register.
//!
//! - *Shuffles.* f(x) = f(low nibble of x) + f(high nibble of x). A nibble has 16 values, and a
//!   shuffle instruction looks up all the bytes of a register in a table of that size.
//! - *Bit matrices.* GFNI multiplies every byte by any 8 × 8 matrix over GF(2) in one instruction.
//!   Its own field multiplication is of no use, since that knows only one modulus.

use crate::kernel::simd::{BitMatrixProduct, Features, Register, Shuffle, Simd};
use std::sync::OnceLock;

/// A way to apply a GF(2)-linear map to every byte of a register.
pub(in crate::kernel) trait ByteMap: Copy {
    type Simd: Shuffle;
    /// A map in memory.
    type Stored: Copy;
    /// A map in registers.
    type Loaded: Copy;

    fn simd(self) -> Self::Simd;
    /// [`Features::enable`] for the instructions that this way needs.
    fn enable(self, work: impl FnOnce());
    /// The maps of a field's constants, in the form that this way needs.
    fn tables(self, field: &BinaryTables) -> &ConstantMaps<Self::Stored>;

    fn load(self, map: &Self::Stored) -> Self::Loaded;
    /// The map f + g.
    fn sum(self, f: Self::Loaded, g: Self::Loaded) -> Self::Loaded;
    fn apply(self, map: Self::Loaded, bytes: Register<Self::Simd>) -> Register<Self::Simd>;
}

/// A linear map on bytes, by the images of the eight bits.
type BitImages = [u8; 8];

/// Applies a map by one look-up for each nibble.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct ByShuffles<S>(pub(in crate::kernel) S);

/// The images of the 16 low nibbles, and of the 16 high ones.
type NibbleTables = [[u8; 16]; 2];

fn nibble_tables(images: BitImages) -> NibbleTables {
    let mut tables = [[0; 16]; 2];
    for (table, images) in tables.iter_mut().zip(images.chunks(4)) {
        for nibble in 1..16usize {
            let lowest_bit = nibble.trailing_zeros();
            table[nibble] = table[nibble ^ (1 << lowest_bit)] ^ images[lowest_bit as usize];
        }
    }
    tables
}

impl<S: Shuffle> ByteMap for ByShuffles<S> {
    type Simd = S;
    type Stored = NibbleTables;
    type Loaded = [S::Register; 2];

    #[inline(always)]
    fn simd(self) -> S {
        self.0
    }

    #[inline(always)]
    fn enable(self, work: impl FnOnce()) {
        Features::enable(self.0, work);
    }

    #[inline(always)]
    fn tables(self, field: &BinaryTables) -> &ConstantMaps<NibbleTables> {
        field.nibble_tables()
    }

    #[inline(always)]
    fn load(self, [low, high]: &NibbleTables) -> Self::Loaded {
        [self.0.table(low), self.0.table(high)]
    }

    #[inline(always)]
    fn sum(self, f: Self::Loaded, g: Self::Loaded) -> Self::Loaded {
        [self.0.xor(f[0], g[0]), self.0.xor(f[1], g[1])]
    }

    #[inline(always)]
    fn apply(self, map: Self::Loaded, bytes: S::Register) -> S::Register {
        let simd = self.0;
        let mask = simd.splat16(0x0f0f);
        let low_nibbles = simd.and(bytes, mask);
        let high_nibbles = simd.and(simd.shr16(bytes, 4), mask);

        let from_low = simd.look_up(map[0], low_nibbles);
        let from_high = simd.look_up(map[1], high_nibbles);
        simd.xor(from_low, from_high)
    }
}

/// Applies a map as an 8 × 8 matrix of bits.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct ByBitMatrices<G>(pub(in crate::kernel) G);

/// The matrix as GFNI reads it: byte 7 - i is the row that gives bit i of the result.
fn bit_matrix(images: BitImages) -> u64 {
    let mut matrix = 0;
    for (column, image) in images.into_iter().enumerate() {
        for row in 0..8 {
            let bit = u64::from((image >> row) & 1);
            matrix |= bit << (8 * (7 - row) + column);
        }
    }
    matrix
}

impl<G: BitMatrixProduct> ByteMap for ByBitMatrices<G> {
    type Simd = G::Simd;
    type Stored = u64;
    type Loaded = Register<G::Simd>;

    #[inline(always)]
    fn simd(self) -> G::Simd {
        self.0.simd()
    }

    #[inline(always)]
    fn enable(self, work: impl FnOnce()) {
        Features::enable(self.0, work);
    }

    #[inline(always)]
    fn tables(self, field: &BinaryTables) -> &ConstantMaps<u64> {
        field.bit_matrices()
    }

    #[inline(always)]
    fn load(self, matrix: &u64) -> Self::Loaded {
        self.simd().splat64(*matrix)
    }

    #[inline(always)]
    fn sum(self, f: Self::Loaded, g: Self::Loaded) -> Self::Loaded {
        self.simd().xor(f, g)
    }

    #[inline(always)]
    fn apply(self, matrix: Self::Loaded, bytes: Register<G::Simd>) -> Register<G::Simd> {
        self.0.multiply(matrix, bytes)
    }
}

/// A linear map on 16 bits, as the four maps between its low and high bytes.
#[derive(Clone, Copy, Debug)]
pub(in crate::kernel) struct BlockMatrix<T> {
    pub(super) low_to_low: T,
    pub(super) high_to_low: T,
    pub(super) low_to_high: T,
    pub(super) high_to_high: T,
}

/// A constant is split after this many bits. The product c·x is linear in c too, so two short
/// tables, whose entries are added, serve for one of 2^16 entries.
pub(super) const LOW_BITS: usize = 10;

/// Multiplication by each constant of a field.
#[derive(Debug)]
pub(in crate::kernel) struct ConstantMaps<T> {
    /// For the constants below 2^`LOW_BITS`.
    pub(super) low: Vec<BlockMatrix<T>>,
    /// For the multiples of 2^`LOW_BITS`.
    pub(super) high: Vec<BlockMatrix<T>>,
}

/// The tables of GF(2^m), m ≤ 16. Each form is built when a kernel first asks for it.
#[derive(Debug)]
pub(crate) struct BinaryTables {
    degree: usize,
    /// The bits are the coefficients.
    modulus: u64,
    nibble_tables: OnceLock<ConstantMaps<NibbleTables>>,
    bit_matrices: OnceLock<ConstantMaps<u64>>,
}

impl BinaryTables {
    /// The largest m.
    pub(crate) const MAX_DEGREE: usize = 16;

    /// The bits of `modulus` are its coefficients.
    pub(crate) fn new(modulus: u64) -> Self {
        Self {
            degree: modulus.ilog2() as usize,
            modulus,
            nibble_tables: OnceLock::new(),
            bit_matrices: OnceLock::new(),
        }
    }

    #[inline]
    pub(crate) fn fits_a_byte(&self) -> bool {
        self.degree <= 8
    }

    #[inline]
    fn nibble_tables(&self) -> &ConstantMaps<NibbleTables> {
        self.nibble_tables
            .get_or_init(|| self.tabulate(nibble_tables))
    }

    #[inline]
    fn bit_matrices(&self) -> &ConstantMaps<u64> {
        self.bit_matrices.get_or_init(|| self.tabulate(bit_matrix))
    }

    fn tabulate<T>(&self, encode: fn(BitImages) -> T) -> ConstantMaps<T> {
        let low_bits = self.degree.min(LOW_BITS);
        let high_bits = self.degree - low_bits;

        let low = (0..1 << low_bits).map(|c| self.multiplication_by(c, encode));
        let high = (0..1 << high_bits).map(|c| self.multiplication_by(c << LOW_BITS, encode));
        ConstantMaps {
            low: low.collect(),
            high: high.collect(),
        }
    }

    fn multiplication_by<T>(&self, constant: u64, encode: fn(BitImages) -> T) -> BlockMatrix<T> {
        // Bit j stands for a^j, so its image is c·a^j.
        let mut low_bytes = [[0; 8]; 2];
        let mut high_bytes = [[0; 8]; 2];
        let mut image = constant;
        for j in 0..16 {
            low_bytes[j / 8][j % 8] = image as u8;
            high_bytes[j / 8][j % 8] = (image >> 8) as u8;
            image = self.times_generator(image);
        }

        BlockMatrix {
            low_to_low: encode(low_bytes[0]),
            high_to_low: encode(low_bytes[1]),
            low_to_high: encode(high_bytes[0]),
            high_to_high: encode(high_bytes[1]),
        }
    }

    fn times_generator(&self, element: u64) -> u64 {
        let shifted = element << 1;
        let carry = shifted >> self.degree;
        shifted ^ (carry * self.modulus)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const IDENTITY: BitImages = [1, 2, 4, 8, 16, 32, 64, 128];

    #[test]
    fn the_identity_in_both_forms() {
        assert_eq!(bit_matrix(IDENTITY), 0x0102_0408_1020_4080);

        let [low, high] = nibble_tables(IDENTITY);
        assert_eq!(low[0xb] ^ high[0x7], 0x7b);
    }

    #[test]
    fn multiplication_by_the_generator_of_gf16() {
        // With a⁴ = a + 1, the bits 1, a, a², a³ go to a, a², a³, a + 1.
        let map = BinaryTables::new(0b10011).multiplication_by(0b10, |images| images);
        assert_eq!(map.low_to_low[..4], [0b0010, 0b0100, 0b1000, 0b0011]);
        assert_eq!(map.low_to_high, [0; 8]);
    }
}
