//! Vector kernels: the few slice operations that all speed rests on.
//!
//! A kernel is put together from three parts, so that each part is written once.
//!
//! | Part | Module | Says |
//! | --- | --- | --- |
//! | an instruction set | [`simd`], `x86`, `neon` | how to add, multiply and shuffle the lanes of a register |
//! | a family of fields | [`lanes`] | how to multiply a register full of elements by a constant |
//! | a task | [`tasks`] | in which order to walk through the slices |
//!
//! [`Kernel`] picks the combination at run time. The larger fields of small odd characteristic have
//! a matrix product of their own, in [`digits`]. Other fields, and every field on a machine with no
//! vector unit, work element by element instead.
//!
//! [`ntt`] and [`crt`] are plain integer loops, which the compiler vectorises by itself.
//! [`hamming`] and [`sliced`] compare words over any field, with the instructions of
//! [`bit_counts`].
//!
//! This is the only part of the project that uses `unsafe`, and it does so for two things.
//!
//! - *Instructions that a machine may lack.* Each instruction set has a type whose values exist
//!   only after the machine has been asked; see [`simd::Features`].
//! - *Raw pointers into slices.* A task checks its sizes against its slices before it reads or
//!   writes. No address depends on the value of an element, except in tables, where every index
//!   is checked.
#![allow(unsafe_code)]
// A loop over a few registers is compiled for each family and unit, and an index compiles quickest.
#![allow(clippy::needless_range_loop)]
// Other machines compile all the shared code, and reach only a part of it.
#![cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
#![cfg_attr(
    not(any(target_arch = "x86_64", target_arch = "aarch64")),
    allow(unused, unreachable_code)
)]

mod bit_counts;
mod carryless;
pub(crate) mod crt;
mod digits;
mod hamming;
mod isa;
mod lanes;
mod machine;
mod modular;
#[cfg(target_arch = "aarch64")]
mod neon;
pub(crate) mod ntt;
mod simd;
mod sliced;
mod tasks;
mod transpose;
mod view;
#[cfg(target_arch = "x86_64")]
mod x86;

pub(crate) use carryless::BinaryModulus;
pub(crate) use digits::DigitTables;
pub(crate) use hamming::Planes;
pub use isa::Isa;
pub(crate) use lanes::{BinaryTables, PackedTables, PrimeConstants, TernaryTables};
pub(crate) use machine::Machine;
pub(crate) use sliced::{Slices, Tally};
pub(crate) use transpose::transpose;
pub(crate) use view::as_elements;

use crate::element::{Elem, RowOp, Shape, Width, Word};
use lanes::{Binary8, Binary16, ByteMap, Carryless, Packed, Prime, Ternary};
use machine::{VectorUnit, with_byte_map};
use simd::{Shuffle, Simd};
use tasks::{AddMultiple, Product, RowOps, Task};

/// A family of fields with vector arithmetic, and the tables of one member.
#[derive(Debug)]
pub(crate) enum Family {
    /// GF(2^m) for m up to 16.
    Binary(BinaryTables),
    /// GF(2^m) for a greater m, in 64 bits.
    Carryless(BinaryModulus),
    /// GF(3^m) with two bits for each digit, in 16 bits.
    Ternary(TernaryTables),
    /// Odd characteristic, with the digits of an element packed into 16 bits.
    Packed(PackedTables),
    /// A prime field of order below 2^31, in 64 bits.
    Prime(PrimeConstants),
}

impl Family {
    /// The size of one lane. Wider words work too: their upper lanes hold zero and stay zero.
    #[inline]
    pub(crate) fn width(&self) -> Width {
        match self {
            Self::Binary(tables) if tables.fits_a_byte() => Width::Byte,
            Self::Binary(_) | Self::Ternary(_) | Self::Packed(_) => Width::Short,
            Self::Carryless(_) | Self::Prime(_) => Width::Long,
        }
    }
}

/// The slice operations of one field on one vector unit.
///
/// The generic methods only turn slices into tasks on bytes. The functions that they call are not
/// generic, so the loops are compiled here, once, for all words and all dependent crates.
#[derive(Clone, Copy)]
pub(crate) struct Kernel<'a> {
    family: &'a Family,
    unit: VectorUnit,
}

impl<'a> Kernel<'a> {
    /// The kernel of a field, if `machine` has a vector unit.
    #[inline]
    pub(crate) fn new(family: &'a Family, machine: Machine) -> Option<Self> {
        let unit = machine.vector_unit()?;
        Some(Self { family, unit })
    }

    #[inline]
    pub(crate) fn family(self) -> &'a Family {
        self.family
    }

    /// `dst += factor · src`.
    #[inline]
    pub(crate) fn add_multiple<W: Word>(
        self,
        dst: &mut [Elem<W>],
        factor: Elem<W>,
        src: &[Elem<W>],
    ) {
        self.run_add_multiple(&AddMultiple::new(dst, factor, src));
    }

    /// `dst += left · right`, for a shape that is not empty.
    #[inline]
    pub(crate) fn add_product<W: Word>(
        self,
        dst: &mut [Elem<W>],
        left: &[Elem<W>],
        right: &[Elem<W>],
        shape: Shape,
    ) {
        self.run_product(&Product::new(dst, left, right, shape));
    }

    /// Whether [`Self::apply_row_ops`] may be called.
    #[inline]
    pub(crate) fn has_row_ops(self) -> bool {
        matches!(self.family, Family::Binary(_) | Family::Carryless(_))
    }

    /// Applies `ops` in order to a matrix whose rows have `width` entries.
    #[inline]
    pub(crate) fn apply_row_ops<W: Word>(
        self,
        data: &mut [Elem<W>],
        width: usize,
        ops: &[RowOp<Elem<W>>],
    ) {
        self.run_row_ops(&RowOps::new(data, width, ops));
    }

    #[inline(never)]
    fn run_add_multiple(self, task: &AddMultiple) {
        with_byte_map!(self.unit, |map| run(map, self.family, task));
    }

    #[inline(never)]
    fn run_product(self, task: &Product) {
        with_byte_map!(self.unit, |map| run(map, self.family, task));
    }

    #[inline(never)]
    fn run_row_ops(self, task: &RowOps) {
        with_byte_map!(self.unit, |map| match self.family {
            Family::Binary(tables) => run_binary(map, tables, task),
            Family::Carryless(modulus) => run_carryless(map.simd(), modulus, task),
            Family::Ternary(_) | Family::Packed(_) | Family::Prime(_) => {
                unreachable!("only characteristic 2 has a kernel for row operations")
            }
        });
    }
}

/// Only the small binary fields depend on `M`, so AVX2 with and without GFNI share the other
/// families.
#[inline]
fn run<M: ByteMap>(map: M, family: &Family, task: &impl Task) {
    match family {
        Family::Binary(tables) => run_binary(map, tables, task),
        Family::Carryless(modulus) => run_carryless(map.simd(), modulus, task),
        Family::Ternary(tables) => match tables.nibbles() {
            2 => run_ternary::<_, 2>(map.simd(), tables, task),
            3 => run_ternary::<_, 3>(map.simd(), tables, task),
            4 => run_ternary::<_, 4>(map.simd(), tables, task),
            _ => unreachable!("the degree is from 3 to 8"),
        },
        Family::Packed(tables) => match tables.degree() {
            1 => run_packed::<_, 1>(map.simd(), tables, task),
            2 => run_packed::<_, 2>(map.simd(), tables, task),
            3 => run_packed::<_, 3>(map.simd(), tables, task),
            4 => run_packed::<_, 4>(map.simd(), tables, task),
            5 => run_packed::<_, 5>(map.simd(), tables, task),
            _ => unreachable!("no more than five odd digits fit 16 bits"),
        },
        Family::Prime(constants) => run_prime(map.simd(), constants, task),
    }
}

#[inline]
fn run_binary<M: ByteMap>(map: M, tables: &BinaryTables, task: &impl Task) {
    if tables.fits_a_byte() {
        map.enable(
            #[inline(always)]
            || task.run(Binary8::new(map, tables)),
        );
    } else {
        map.enable(
            #[inline(always)]
            || task.run(Binary16::new(map, tables)),
        );
    }
}

#[inline]
fn run_carryless<S: Simd>(simd: S, modulus: &BinaryModulus, task: &impl Task) {
    simd.enable(
        #[inline(always)]
        || task.run(Carryless::new(simd, *modulus)),
    );
}

#[inline]
fn run_ternary<S: Shuffle, const N: usize>(simd: S, tables: &TernaryTables, task: &impl Task) {
    simd.enable(
        #[inline(always)]
        || task.run(Ternary::<S, N>::new(simd, tables)),
    );
}

#[inline]
fn run_packed<S: Simd, const M: usize>(simd: S, tables: &PackedTables, task: &impl Task) {
    simd.enable(
        #[inline(always)]
        || task.run(Packed::<S, M>::new(simd, tables)),
    );
}

#[inline]
fn run_prime<S: Simd>(simd: S, constants: &PrimeConstants, task: &impl Task) {
    simd.enable(
        #[inline(always)]
        || task.run(Prime::new(simd, *constants)),
    );
}
