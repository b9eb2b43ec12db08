//! Matrix products over GF(p^m), for an odd p below 128 and any degree m.
//!
//! The elements are stored as their symbols. Multiplication by a constant is an m × m matrix on the
//! digits, so a product over GF(p^m) is a product over GF(p) with m times as many rows and terms.
//! One instruction takes two of its terms, so a product of elements costs m²/2 multiplications of
//! 16-bit lanes.
//!
//! The digits of an element do not fit the registers, so this is no family of
//! [`lanes`](super::lanes). It works through buffers, in three steps.
//!
//! | Module | Step |
//! | --- | --- |
//! | [`planes`], [`divisor`] | takes symbols apart into pairs of digits, and joins them again |
//! | [`matrices`] | gives the matrix of each entry of the left factor |
//! | [`product`] | multiplies |

mod divisor;
mod matrices;
mod planes;
mod product;

use super::Machine;
use super::machine::VectorUnit;
use super::simd::Simd;
use crate::element::{Elem, Shape, Width, Word};
use divisor::{LongDivisor, ShortDivisor};
use matrices::Matrices;
use product::{Buffers, Product};
use std::cell::RefCell;
use std::sync::OnceLock;

/// A sum of products of digits stays below this, where every [`ShortDivisor`] is exact.
const SUM_LIMIT: u64 = 1 << 15;

/// The tables of one field.
#[derive(Debug)]
pub(crate) struct DigitTables {
    layout: Layout,
    modulus: Vec<u64>,
    /// Built when a product first asks for them.
    matrices: OnceLock<Matrices>,
}

/// How a symbol is cut: into *windows* that fit 16 bits, and those into pairs of digits.
#[derive(Clone, Copy, Debug)]
struct Layout {
    p: ShortDivisor,
    p_squared: ShortDivisor,
    pairs: usize,
    windows: usize,
    pairs_per_window: usize,
    /// The number of values of a whole window.
    window: LongDivisor,
    /// So many windows must be cut off before the rest is below [`LongDivisor::SHORT_LIMIT`].
    long_rests: usize,
    /// How many products of pairs a sum can take on top of one digit.
    capacity: usize,
}

impl DigitTables {
    /// The characteristic must be below this, since [`Simd::dot8`] takes no greater bytes.
    pub(crate) const LIMIT: u64 = 128;

    /// `modulus` is monic, from the constant term up.
    pub(crate) fn new(p: u64, modulus: &[u64]) -> Self {
        let degree = modulus.len() - 1;
        let pairs = degree.div_ceil(2);
        let p_squared = ShortDivisor::new((p * p) as u16);

        let values = |pairs: usize| p.pow(degree.min(2 * pairs) as u32);
        let pairs_per_window = (1..=pairs)
            .take_while(|&count| p_squared.is_exact_below(values(count)))
            .count();

        let window = values(pairs_per_window);
        let rests = std::iter::successors(Some(values(pairs)), |rest| Some(rest / window));
        let long_rests = rests
            .take_while(|&rest| rest > LongDivisor::SHORT_LIMIT)
            .count();

        let layout = Layout {
            p: ShortDivisor::new(p as u16),
            p_squared,
            pairs,
            windows: pairs.div_ceil(pairs_per_window),
            pairs_per_window,
            window: LongDivisor::new(window),
            long_rests,
            capacity: ((SUM_LIMIT - p) / (2 * (p - 1) * (p - 1))) as usize,
        };
        Self {
            layout,
            modulus: modulus.to_vec(),
            matrices: OnceLock::new(),
        }
    }

    #[inline]
    pub(crate) fn width(&self) -> Width {
        match self.layout.windows {
            1 => Width::Short,
            _ => Width::Long,
        }
    }

    /// `dst += left · right`.
    ///
    /// # Panics
    /// If the machine has no vector unit, the shape is empty, or the slices do not hold it.
    pub(crate) fn add_product<W: Word>(
        &self,
        machine: Machine,
        dst: &mut [Elem<W>],
        left: &[Elem<W>],
        right: &[Elem<W>],
        shape: Shape,
    ) {
        thread_local!(static BUFFERS: RefCell<Buffers> = RefCell::default());

        shape.assert_fits(dst, left, right);
        let p = self.layout.p.value.into();
        let product = Product {
            layout: self.layout,
            matrices: self
                .matrices
                .get_or_init(|| Matrices::new(p, &self.modulus)),
            dst,
            left,
            right,
            shape,
        };

        let unit = machine.vector_unit().expect("the caller has checked");
        BUFFERS.with_borrow_mut(|buffers| match unit {
            #[cfg(target_arch = "aarch64")]
            VectorUnit::Neon(simd) => run(simd, product, buffers),
            #[cfg(target_arch = "x86_64")]
            VectorUnit::Avx2(simd) => run(simd, product, buffers),
            #[cfg(target_arch = "x86_64")]
            VectorUnit::Avx2Gfni(gfni) => run(gfni.simd, product, buffers),
            #[cfg(target_arch = "x86_64")]
            VectorUnit::Avx512Gfni(gfni) => run(gfni.simd, product, buffers),
        });
    }
}

fn run<S: Simd, W: Word>(simd: S, product: Product<W>, buffers: &mut Buffers) {
    simd.enable(
        #[inline(always)]
        || product.run(simd, buffers),
    );
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_field_of_16_bits_has_one_window() {
        let windows = |p, degree: usize| DigitTables::new(p, &vec![1; degree + 1]).layout.windows;
        assert_eq!([windows(3, 10), windows(5, 6), windows(37, 3)], [1, 1, 1]);
        assert_eq!([windows(3, 11), windows(7, 6), windows(127, 9)], [2, 2, 5]);
    }
}
