//! Each family of fields, as arithmetic on vectors of elements.
//!
//! Nothing here uses a closure: one that is not inlined loses the instruction set.

use super::simd::{ByteMap, Simd};
use crate::element::table_entry;
use std::sync::OnceLock;

/// No sum has more products than this.
pub(super) const MOST_TERMS: usize = 256;

/// Sums of products `constant · vector`, with the reduction put off for as long as is safe.
pub(super) trait Lanes: Copy {
    /// Elements as they lie in memory: one register, or two.
    type Vector: Copy;
    /// Elements taken apart for multiplication.
    type Operand: Copy;
    type Factor: Copy;
    type Sum: Copy;
    /// The size of a `Vector`.
    const BYTES: usize;
    /// The size of one element.
    const LANE: usize;
    /// Whether addition is exclusive or.
    const BINARY: bool;

    /// # Safety
    /// As for [`Simd::load`].
    unsafe fn load(self, ptr: *const u8, len: usize) -> Self::Vector;
    /// # Safety
    /// As for [`Simd::store`].
    unsafe fn store(self, ptr: *mut u8, len: usize, v: Self::Vector);
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn factor(self, constant: u64) -> Self::Factor;
    fn operand(self, v: Self::Vector) -> Self::Operand;
    fn zero(self) -> Self::Sum;
    fn mul_add(self, sum: Self::Sum, factor: Self::Factor, operand: Self::Operand) -> Self::Sum;
    /// `sum + addend`, reduced.
    fn finish(self, sum: Self::Sum, addend: Self::Vector) -> Self::Vector;

    /// How many products a sum takes, from zero or after `fold`.
    #[inline(always)]
    fn batch(self) -> usize {
        usize::MAX
    }

    /// An equal sum with room for another batch.
    #[inline(always)]
    fn fold(self, sum: Self::Sum) -> Self::Sum {
        sum
    }
}

/// The memory side of a family whose `Vector` is one register.
macro_rules! one_register {
    () => {
        type Vector = S::V;
        const BYTES: usize = S::BYTES;

        #[inline(always)]
        unsafe fn load(self, ptr: *const u8, len: usize) -> S::V {
            // SAFETY: the caller's promise is the one that the unit needs.
            unsafe { self.simd.load(ptr, len) }
        }

        #[inline(always)]
        unsafe fn store(self, ptr: *mut u8, len: usize, v: S::V) {
            // SAFETY: the caller's promise is the one that the unit needs.
            unsafe { self.simd.store(ptr, len, v) }
        }

        #[inline(always)]
        fn xor(self, a: S::V, b: S::V) -> S::V {
            self.simd.xor(a, b)
        }
    };
}

/// Multiplication is linear in the constant, so two short tables serve for one long one.
const LOW_BITS: usize = 10;

/// For each constant, its maps low → low, high → low, low → high and high → high between bytes.
#[derive(Debug)]
pub(super) struct Tables<T> {
    low: Vec<[T; 4]>,
    high: Vec<[T; 4]>,
}

/// Multiplication by the constants of GF(2^m), m ≤ 16.
#[derive(Debug)]
pub(crate) struct BinaryTables {
    degree: usize,
    modulus: u64,
    #[cfg(target_arch = "x86_64")]
    bit_matrices: OnceLock<Tables<u64>>,
    nibbles: OnceLock<Tables<[[u8; 16]; 2]>>,
}

impl BinaryTables {
    /// The bits of `modulus` are its coefficients.
    pub(crate) fn new(modulus: u64) -> Self {
        Self {
            degree: modulus.ilog2() as usize,
            modulus,
            #[cfg(target_arch = "x86_64")]
            bit_matrices: OnceLock::new(),
            nibbles: OnceLock::new(),
        }
    }

    #[inline]
    pub(super) fn degree(&self) -> usize {
        self.degree
    }

    #[cfg(target_arch = "x86_64")]
    #[inline]
    pub(super) fn bit_matrices(&self) -> &Tables<u64> {
        // GFNI keeps the row of output bit i in byte 7 - i.
        let matrix = |images: [u8; 8]| {
            let bit = |i: usize, j: usize| u64::from(images[j] >> i & 1) << (8 * (7 - i) + j);
            (0..64).map(|k| bit(k / 8, k % 8)).sum()
        };
        self.bit_matrices.get_or_init(|| self.tabulate(matrix))
    }

    #[inline]
    pub(super) fn nibbles(&self) -> &Tables<[[u8; 16]; 2]> {
        let table = |images: &[u8]| {
            std::array::from_fn(|n| (0..4).fold(0, |sum, j| sum ^ (images[j] * (n >> j & 1) as u8)))
        };
        self.nibbles
            .get_or_init(|| self.tabulate(|images| [table(&images[..4]), table(&images[4..])]))
    }

    /// `encode` receives the images of the eight bits of a byte.
    fn tabulate<T>(&self, encode: impl Fn([u8; 8]) -> T) -> Tables<T> {
        let maps = |constant: u64| {
            let mut images = [constant; 16];
            for j in 1..16 {
                let doubled = images[j - 1] << 1;
                images[j] = doubled ^ ((doubled >> self.degree) * self.modulus);
            }
            std::array::from_fn(|k| {
                encode(std::array::from_fn(|j| {
                    (images[k % 2 * 8 + j] >> (k / 2 * 8)) as u8
                }))
            })
        };
        Tables {
            low: (0..1 << self.degree.min(LOW_BITS)).map(maps).collect(),
            high: (0..1 << self.degree.saturating_sub(LOW_BITS))
                .map(|c| maps(c << LOW_BITS))
                .collect(),
        }
    }
}

/// GF(2^m) in `BITS`-bit lanes.
#[derive(Clone, Copy)]
pub(super) struct Binary<'a, S: Simd, M: ByteMap<S>, const BITS: usize> {
    simd: S,
    map: M,
    low: &'a [[M::Stored; 4]],
    high: &'a [[M::Stored; 4]],
}
pub(super) type Binary8<'a, S, M> = Binary<'a, S, M, 8>;
pub(super) type Binary16<'a, S, M> = Binary<'a, S, M, 16>;

impl<'a, S: Simd, M: ByteMap<S>, const BITS: usize> Binary<'a, S, M, BITS> {
    #[inline(always)]
    pub(super) fn new(simd: S, map: M, field: &'a BinaryTables) -> Self {
        let Tables { low, high } = map.tables(field);
        Self {
            simd,
            map,
            low,
            high,
        }
    }
}

impl<S: Simd, M: ByteMap<S>> Lanes for Binary8<'_, S, M> {
    type Operand = S::V;
    type Factor = M::Loaded;
    type Sum = S::V;
    const LANE: usize = 1;
    const BINARY: bool = true;

    one_register!();

    #[inline(always)]
    fn factor(self, constant: u64) -> M::Loaded {
        self.map.load(&table_entry(self.low, constant)[0])
    }

    #[inline(always)]
    fn operand(self, v: S::V) -> S::V {
        v
    }

    #[inline(always)]
    fn zero(self) -> S::V {
        self.simd.splat64(0)
    }

    #[inline(always)]
    fn mul_add(self, sum: S::V, factor: M::Loaded, operand: S::V) -> S::V {
        self.simd.xor(sum, self.map.apply(factor, operand))
    }

    #[inline(always)]
    fn finish(self, sum: S::V, addend: S::V) -> S::V {
        self.simd.xor(sum, addend)
    }
}

impl<S: Simd, M: ByteMap<S>> Lanes for Binary16<'_, S, M> {
    type Vector = [S::V; 2];
    type Operand = [S::V; 2];
    type Factor = [M::Loaded; 4];
    type Sum = [S::V; 2];
    const BYTES: usize = 2 * S::BYTES;
    const LANE: usize = 2;
    const BINARY: bool = true;

    #[inline(always)]
    unsafe fn load(self, ptr: *const u8, len: usize) -> Self::Vector {
        let s = self.simd;
        // SAFETY: the two reads share out the bytes that the caller vouches for.
        unsafe {
            let second = if len > S::BYTES {
                s.load(ptr.add(S::BYTES), len - S::BYTES)
            } else {
                s.splat64(0)
            };
            [s.load(ptr, len), second]
        }
    }

    #[inline(always)]
    unsafe fn store(self, ptr: *mut u8, len: usize, v: Self::Vector) {
        // SAFETY: the two writes share out the bytes that the caller vouches for.
        unsafe {
            self.simd.store(ptr, len, v[0]);
            if len > S::BYTES {
                self.simd.store(ptr.add(S::BYTES), len - S::BYTES, v[1]);
            }
        }
    }

    #[inline(always)]
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        [self.simd.xor(a[0], b[0]), self.simd.xor(a[1], b[1])]
    }

    #[inline(always)]
    fn factor(self, constant: u64) -> Self::Factor {
        let (m, constant) = (self.map, constant);
        let low = table_entry(self.low, constant % (1 << LOW_BITS));
        let mut maps = [
            m.load(&low[0]),
            m.load(&low[1]),
            m.load(&low[2]),
            m.load(&low[3]),
        ];
        if self.high.len() > 1 {
            let high = table_entry(self.high, constant >> LOW_BITS);
            for k in 0..4 {
                maps[k] = m.sum(maps[k], m.load(&high[k]));
            }
        }
        maps
    }

    #[inline(always)]
    fn operand(self, v: Self::Vector) -> Self::Operand {
        self.simd.unzip(v)
    }

    #[inline(always)]
    fn zero(self) -> Self::Sum {
        [self.simd.splat64(0); 2]
    }

    #[inline(always)]
    fn mul_add(self, sum: Self::Sum, f: Self::Factor, [low, high]: Self::Operand) -> Self::Sum {
        let m = self.map;
        let from_low = [m.apply(f[0], low), m.apply(f[2], low)];
        self.xor(
            self.xor(sum, from_low),
            [m.apply(f[1], high), m.apply(f[3], high)],
        )
    }

    #[inline(always)]
    fn finish(self, sum: Self::Sum, addend: Self::Vector) -> Self::Vector {
        self.xor(self.simd.zip(sum), addend)
    }
}

/// Multiplication by the constants of GF(p^m), p odd, with 16 / m bits for each digit.
#[derive(Debug)]
pub(crate) struct PackedTables {
    p: u16,
    degree: usize,
    reciprocal: u16,
    batch: usize,
    /// For each constant, the matrix over GF(p) of multiplication by it, one packed row per digit.
    rows: Vec<u16>,
}

impl PackedTables {
    /// The bits per digit, if GF(p^m) has this form.
    pub(crate) fn digit_bits(p: u64, degree: usize) -> Option<usize> {
        let limit = *[256, 128, 32, 16, 8].get(degree - 1)?;
        (p > 2 && p < limit).then_some(16 / degree)
    }

    /// `multiples` lists each packed constant c with the digits of c, ca, …, ca^(m-1).
    pub(crate) fn new(
        p: u64,
        degree: usize,
        multiples: impl Iterator<Item = (u64, Vec<Vec<u64>>)>,
    ) -> Self {
        let mut rows = Vec::new();
        for (constant, images) in multiples {
            rows.resize(rows.len().max((constant as usize + 1) * degree), 0);
            for i in 0..degree {
                let row: u64 = images
                    .iter()
                    .enumerate()
                    .map(|(j, image)| image[i] << (16 / degree * j))
                    .sum();
                rows[constant as usize * degree + i] = row as u16;
            }
        }
        // A sum holds a folded rest, a batch of products and the addend.
        let batch = (65535 - 2 * (p - 1)) / (degree as u64 * (p - 1) * (p - 1));
        Self {
            p: p as u16,
            degree,
            reciprocal: (65536 / p) as u16,
            batch: batch as usize,
            rows,
        }
    }

    #[inline]
    pub(super) fn degree(&self) -> usize {
        self.degree
    }
}

/// GF(p^M) in 16-bit lanes.
#[derive(Clone, Copy)]
pub(super) struct Packed<'a, S: Simd, const M: usize> {
    simd: S,
    p: S::V,
    reciprocal: S::V,
    batch: usize,
    rows: &'a [[u16; M]],
}

impl<'a, S: Simd, const M: usize> Packed<'a, S, M> {
    const BITS: i32 = 16 / M as i32;

    #[inline(always)]
    pub(super) fn new(simd: S, tables: &'a PackedTables) -> Self {
        let (p, reciprocal) = (simd.splat16(tables.p), simd.splat16(tables.reciprocal));
        Self {
            simd,
            p,
            reciprocal,
            batch: tables.batch,
            rows: tables.rows.as_chunks().0,
        }
    }

    #[inline(always)]
    fn digit(self, v: S::V, i: usize) -> S::V {
        let s = self.simd;
        s.and(
            s.shr16(v, Self::BITS * i as i32),
            s.splat16(u16::MAX >> (16 - Self::BITS)),
        )
    }

    /// Barrett's quotient is at most one too small.
    #[inline(always)]
    fn reduce(self, v: S::V) -> S::V {
        let s = self.simd;
        let rest = s.sub16(v, s.mul16(s.mul16_high(v, self.reciprocal), self.p));
        s.min16(rest, s.sub16(rest, self.p))
    }
}

impl<S: Simd, const M: usize> Lanes for Packed<'_, S, M> {
    type Operand = S::V;
    type Factor = [S::V; M];
    type Sum = [S::V; M];
    const LANE: usize = 2;
    const BINARY: bool = false;

    one_register!();

    #[inline(always)]
    fn factor(self, constant: u64) -> Self::Factor {
        let mut factor = self.zero();
        for (vector, &row) in factor.iter_mut().zip(table_entry(self.rows, constant)) {
            *vector = self.simd.splat16(row);
        }
        factor
    }

    #[inline(always)]
    fn operand(self, v: S::V) -> S::V {
        v
    }

    #[inline(always)]
    fn zero(self) -> Self::Sum {
        [self.simd.splat64(0); M]
    }

    #[inline(always)]
    fn mul_add(self, mut sum: Self::Sum, factor: Self::Factor, operand: S::V) -> Self::Sum {
        let s = self.simd;
        for i in 0..M {
            if M == 2 {
                sum[i] = s.add16(sum[i], s.dot8(operand, factor[i]));
                continue;
            }
            for j in 0..M {
                sum[i] = s.add16(
                    sum[i],
                    s.mul16(self.digit(operand, j), self.digit(factor[i], j)),
                );
            }
        }
        sum
    }

    #[inline(always)]
    fn finish(self, sum: Self::Sum, addend: S::V) -> S::V {
        let s = self.simd;
        let mut packed = s.splat64(0);
        for (i, &part) in sum.iter().enumerate() {
            let digit = self.reduce(s.add16(part, self.digit(addend, i)));
            packed = s.xor(packed, s.shl16(digit, Self::BITS * i as i32));
        }
        packed
    }

    #[inline(always)]
    fn batch(self) -> usize {
        self.batch
    }

    #[inline(always)]
    fn fold(self, mut sum: Self::Sum) -> Self::Sum {
        for part in &mut sum {
            *part = self.reduce(*part);
        }
        sum
    }
}

/// The constants for reduction modulo a prime below 2^31.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prime {
    p: u64,
    /// 2^32 mod p.
    wrap: u64,
    /// Shoup's quotients for multiplication by `wrap` and by 1.
    quotients: [u64; 2],
    batch: usize,
    /// For p < 2^20: a shift s with 2^(s+1) ≤ p, and 2^(32+s) / p.
    barrett: Option<(i32, u64)>,
}

impl Prime {
    pub(super) fn new(p: u64) -> Self {
        let wrap = (1 << 32) % p;
        let folded = u64::from(u32::MAX) * (wrap + 1) + p;
        let batch = ((u64::MAX - folded) / ((p - 1) * (p - 1))) as usize;
        let shift = p.ilog2() as i32 - 1;
        let barrett = (p < 1 << 20).then(|| (shift, (1 << (32 + shift)) / p));
        Self {
            p,
            wrap,
            quotients: [(wrap << 32) / p, (1 << 32) / p],
            batch,
            barrett,
        }
    }

    #[inline(always)]
    pub(super) fn lanes<S: Simd>(self, simd: S) -> PrimeLanes<S> {
        PrimeLanes { simd, prime: self }
    }
}

/// GF(p) in 64-bit lanes.
#[derive(Clone, Copy)]
pub(super) struct PrimeLanes<S> {
    simd: S,
    prime: Prime,
}

impl<S: Simd> PrimeLanes<S> {
    /// From [0, 2p) to [0, p), in the low halves.
    #[inline(always)]
    fn correct(self, v: S::V) -> S::V {
        self.simd
            .min32(v, self.simd.sub32(v, self.simd.splat64(self.prime.p)))
    }

    /// Reduces `product`, which is `v` times the constant that `quotient` belongs to.
    #[inline(always)]
    fn shoup(self, v: S::V, product: S::V, quotient: u64) -> S::V {
        let s = self.simd;
        let estimate = s.high32(s.mul32(v, s.splat64(quotient)));
        self.correct(s.sub32(product, s.mul32(estimate, s.splat64(self.prime.p))))
    }
}

impl<S: Simd> Lanes for PrimeLanes<S> {
    type Operand = S::V;
    type Factor = S::V;
    type Sum = S::V;
    const LANE: usize = 8;
    const BINARY: bool = false;

    one_register!();

    #[inline(always)]
    fn factor(self, constant: u64) -> S::V {
        self.simd.splat64(constant)
    }

    #[inline(always)]
    fn operand(self, v: S::V) -> S::V {
        v
    }

    #[inline(always)]
    fn zero(self) -> S::V {
        self.simd.splat64(0)
    }

    #[inline(always)]
    fn mul_add(self, sum: S::V, factor: S::V, operand: S::V) -> S::V {
        self.simd.add64(sum, self.simd.mul32(factor, operand))
    }

    #[inline(always)]
    fn finish(self, sum: S::V, addend: S::V) -> S::V {
        let (s, prime) = (self.simd, self.prime);
        let sum = s.add64(sum, addend);
        if let Some((shift, reciprocal)) = prime.barrett {
            // A sum of `MOST_TERMS` products is below 2^(31+s), so the quotient is short by at most 1.
            let quotient = s.high32(s.mul32(s.shr64(sum, shift), s.splat64(reciprocal)));
            return s.and(
                self.correct(s.sub32(sum, s.mul32(quotient, s.splat64(prime.p)))),
                s.splat64(u32::MAX.into()),
            );
        }
        let high = s.high32(sum);
        let from_high = self.shoup(
            high,
            s.mul32(high, s.splat64(prime.wrap)),
            prime.quotients[0],
        );
        let from_low = self.shoup(sum, sum, prime.quotients[1]);
        s.and(
            self.correct(s.add64(from_high, from_low)),
            s.splat64(u32::MAX.into()),
        )
    }

    #[inline(always)]
    fn batch(self) -> usize {
        self.prime.batch
    }

    #[inline(always)]
    fn fold(self, sum: S::V) -> S::V {
        let s = self.simd;
        s.add64(
            s.mul32(s.high32(sum), s.splat64(self.prime.wrap)),
            s.and(sum, s.splat64(u32::MAX.into())),
        )
    }
}
