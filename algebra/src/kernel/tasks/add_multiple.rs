//! Adding a multiple of one slice to another.

use super::{Task, for_each_vector};
use crate::element::{Elem, Word};
use crate::kernel::lanes::Lanes;
use std::marker::PhantomData;

/// `dst += constant · src`.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct AddMultiple<'a> {
    dst: *mut u8,
    constant: u64,
    src: *const u8,
    bytes: usize,
    borrow: PhantomData<&'a mut [u8]>,
}

impl<'a> AddMultiple<'a> {
    /// Panics if `dst` is shorter than `src`.
    #[inline]
    pub(in crate::kernel) fn new<W: Word>(
        dst: &'a mut [Elem<W>],
        constant: Elem<W>,
        src: &'a [Elem<W>],
    ) -> Self {
        Self {
            dst: dst[..src.len()].as_mut_ptr().cast(),
            constant: constant.bits(),
            src: src.as_ptr().cast(),
            bytes: size_of_val(src),
            borrow: PhantomData,
        }
    }
}

impl Task for AddMultiple<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let factor = lanes.factor(self.constant);
        for_each_vector::<L>(
            self.dst,
            self.bytes,
            #[inline(always)]
            |offset, size| {
                // SAFETY: the piece lies within `bytes`, the size of both borrowed slices.
                unsafe {
                    let dst = self.dst.add(offset);
                    let addend = lanes.load(dst, size);
                    let vector = lanes.load(self.src.add(offset), size);
                    lanes.store(dst, size, lanes.add_multiple(addend, factor, vector));
                }
            },
        );
    }
}
