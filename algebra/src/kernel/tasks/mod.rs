//! The loops of the kernels, written once for every family and instruction set.
//!
//! A task's constructor borrows the slices and checks the sizes. Its loop then works on bytes, so
//! that one copy of the code serves every word.

mod add_multiple;
mod butterfly_tree;
mod product;
mod row_ops;

pub(super) use add_multiple::AddMultiple;
pub(super) use product::Product;
pub(super) use row_ops::RowOps;

use super::lanes::Lanes;

/// A slice operation with its arguments.
///
/// `run` takes a copy, whose fields the compiler can keep in registers while memory changes.
pub(super) trait Task: Copy {
    fn run<L: Lanes>(self, lanes: L);
}

const CACHE_LINE_BYTES: usize = 64;

/// From this length on, an extra short piece costs less than stores that straddle cache lines.
const ALIGN_FROM_BYTES: usize = 2048;

/// Cuts `0..len` into pieces of at most one vector, and calls `step(offset, size)` on each.
///
/// A long run starts with a short piece, after which the stores to `dst` are aligned.
#[inline(always)]
fn for_each_vector<L: Lanes>(dst: *const u8, len: usize, step: impl Fn(usize, usize)) {
    let mut offset = 0;
    let mut end = len;
    if len >= ALIGN_FROM_BYTES {
        end = dst.addr().wrapping_neg() % L::BYTES.min(CACHE_LINE_BYTES);
    }

    // One round for the part before the boundary and one for the rest: they share their code.
    loop {
        while offset + L::BYTES <= end {
            step(offset, L::BYTES);
            offset += L::BYTES;
        }
        if offset < end {
            step(offset, end - offset);
        }
        if end == len {
            return;
        }
        offset = end;
        end = len;
    }
}

/// The element in the word at `ptr`.
///
/// # Safety
/// `ptr` must point to a readable, aligned word of at least `L::LANE_BYTES` bytes.
#[inline(always)]
unsafe fn read_element<L: Lanes>(ptr: *const u8) -> u64 {
    // SAFETY: the read covers the start of the word, and needs no more alignment than the word has.
    // All vector units here are little-endian, so that is where the element lies.
    unsafe {
        match L::LANE_BYTES {
            1 => ptr.read().into(),
            2 => ptr.cast::<u16>().read().into(),
            8 => ptr.cast::<u64>().read(),
            _ => unreachable!("a lane is as wide as some word"),
        }
    }
}
