//! Vector kernels: the few slice operations that all speed rests on.
//!
//! `simd` names the instructions, `lanes` builds each family of fields from them, and `tasks`
//! holds the loops. A field with no family here uses the element-by-element defaults of
//! [`Field`](crate::Field), which are also the portable path.
#![allow(unsafe_code)]
// Machines with no vector path compile the shared code and never reach it.
#![cfg_attr(
    not(any(target_arch = "x86_64", target_arch = "aarch64")),
    allow(dead_code, unused_variables)
)]

mod isa;
mod lanes;
#[cfg(target_arch = "aarch64")]
mod neon;
pub(crate) mod ntt;
mod simd;
mod tasks;
mod transpose;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use isa::Isa;
pub(crate) use isa::with_isa;
pub(crate) use lanes::{BinaryTables, PackedTables};
pub(crate) use transpose::transpose;

use crate::element::{Elem, RowOp, Shape, Word};
use lanes::{Binary8, Binary16, Packed, Prime};
use simd::{ByteMap, Simd};
use tasks::{AddMultiple, Product, Program, Task};

/// A family of fields with vector arithmetic, and the tables of one member.
#[derive(Debug)]
pub(crate) enum Kernel {
    /// GF(2^m) for m up to 16.
    Binary(BinaryTables),
    /// Odd characteristic, with the digits of an element packed into 16 bits.
    Packed(PackedTables),
    /// A prime below 2^31, in 64 bits.
    Prime(Prime),
}

impl Kernel {
    /// The kernel for GF(p), p < 2^31.
    pub(crate) fn prime(p: u64) -> Self {
        Self::Prime(Prime::new(p))
    }

    /// The size of one lane. Wider words work too: their upper lanes hold zero and stay zero.
    #[inline]
    pub(crate) fn lane_bytes(&self) -> usize {
        match self {
            Self::Binary(tables) => tables.degree().div_ceil(8),
            Self::Packed(_) => 2,
            Self::Prime(_) => 8,
        }
    }

    #[inline]
    pub(crate) fn add_multiple<W: Word>(
        &self,
        isa: Isa,
        dst: &mut [Elem<W>],
        factor: Elem<W>,
        src: &[Elem<W>],
    ) {
        self.check_width::<W>()
            .run_add_multiple(isa, AddMultiple::new(dst, factor, src));
    }

    #[inline]
    pub(crate) fn add_product<W: Word>(
        &self,
        isa: Isa,
        dst: &mut [Elem<W>],
        left: &[Elem<W>],
        right: &[Elem<W>],
        shape: Shape,
    ) {
        self.check_width::<W>()
            .run_product(isa, Product::new(dst, left, right, shape));
    }

    #[inline]
    pub(crate) fn run<W: Word>(
        &self,
        isa: Isa,
        data: &mut [Elem<W>],
        width: usize,
        ops: &[RowOp<Elem<W>>],
    ) {
        self.check_width::<W>()
            .run_program(isa, Program::new(data, width, ops));
    }

    #[inline]
    fn check_width<W: Word>(&self) -> &Self {
        assert!(size_of::<W>() >= self.lane_bytes());
        self
    }

    // These three are not generic, so the kernels are compiled here and not in every user's crate.
    #[inline(never)]
    fn run_add_multiple(&self, isa: Isa, task: AddMultiple) {
        self.dispatch(isa, task);
    }

    #[inline(never)]
    fn run_product(&self, isa: Isa, task: Product) {
        self.dispatch(isa, task);
    }

    #[inline(never)]
    fn run_program(&self, isa: Isa, task: Program) {
        self.dispatch(isa, task);
    }

    #[inline(always)]
    fn dispatch<T: Task>(&self, isa: Isa, task: T) {
        #[cfg(target_arch = "x86_64")]
        x86::dispatch(isa, self, task);
        #[cfg(target_arch = "aarch64")]
        neon::dispatch(isa, self, task);
    }

    /// Runs `task` on this field's lanes; inlined into one function per instruction set.
    #[inline(always)]
    fn select<S: Simd, M: ByteMap<S>, T: Task>(&self, simd: S, map: M, task: T) {
        match self {
            Self::Binary(tables) if tables.degree() <= 8 => {
                task.run(Binary8::new(simd, map, tables))
            }
            Self::Binary(tables) => task.run(Binary16::new(simd, map, tables)),
            Self::Packed(tables) => match tables.degree() {
                1 => task.run(Packed::<S, 1>::new(simd, tables)),
                2 => task.run(Packed::<S, 2>::new(simd, tables)),
                3 => task.run(Packed::<S, 3>::new(simd, tables)),
                4 => task.run(Packed::<S, 4>::new(simd, tables)),
                _ => task.run(Packed::<S, 5>::new(simd, tables)),
            },
            Self::Prime(prime) => task.run(prime.lanes(simd)),
        }
    }
}
