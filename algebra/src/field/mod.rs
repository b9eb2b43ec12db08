//! Fields. A field is an object and its elements are plain data, so that a modulus can be chosen
//! at run time and fields can nest.

mod arithmetic;
mod convolution;
mod conway;
mod direct;
mod gf;
#[cfg(feature = "gmp")]
mod kronecker;
mod rationals;
mod slices;

pub use gf::Gf;
pub use rationals::Rationals;

use crate::element::{Elem, RowOp, Shape, Transposition, Width, Word};
use crate::power::power;
use crate::{Rng, integer};
use malachite::Natural;
use malachite::base::num::arithmetic::traits::Pow;
use std::fmt::Debug;

/// A field, with the slice operations that algorithms spend their time in.
///
/// The slice operations have element-by-element defaults. They panic if a slice is too short.
pub trait Field: Clone + Debug + Send + Sync + 'static {
    /// An element. Equal elements have equal data.
    type Elem: Clone + Debug + Eq + Send + Sync;

    /// The characteristic, or 0.
    fn characteristic(&self) -> u64;
    /// 0.
    fn zero(&self) -> Self::Elem;
    /// 1.
    fn one(&self) -> Self::Elem;
    /// The image of an integer.
    fn integer(&self, n: i64) -> Self::Elem;
    /// a + b.
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    /// -a.
    fn neg(&self, a: &Self::Elem) -> Self::Elem;
    /// a · b.
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    /// 1 / a, unless a is 0.
    fn inv(&self, a: &Self::Elem) -> Option<Self::Elem>;
    /// The element as an expression.
    fn format(&self, a: &Self::Elem) -> String;

    /// Whether a is 0.
    #[inline]
    fn is_zero(&self, a: &Self::Elem) -> bool {
        *a == self.zero()
    }

    /// a - b.
    #[inline]
    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.add(a, &self.neg(b))
    }

    /// a / b.
    ///
    /// # Panics
    /// If b is 0; [`Self::inv`] asks first.
    #[inline]
    fn div(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.mul(a, &self.inv(b).expect("division by zero"))
    }

    /// a^n.
    fn pow(&self, a: &Self::Elem, n: u64) -> Self::Elem {
        power(a, n, |x, y| self.mul(x, y)).unwrap_or_else(|| self.one())
    }

    /// `dst += factor · src`, over the length of `src`.
    fn add_multiple(&self, dst: &mut [Self::Elem], factor: &Self::Elem, src: &[Self::Elem]) {
        slices::add_multiple(self, dst, factor, src);
    }

    /// `dst += src`, over the length of `src`.
    fn add_slice(&self, dst: &mut [Self::Elem], src: &[Self::Elem]) {
        slices::add(self, dst, src);
    }

    /// `dst -= src`, over the length of `src`.
    fn sub_slice(&self, dst: &mut [Self::Elem], src: &[Self::Elem]) {
        slices::sub(self, dst, src);
    }

    /// Multiplies each entry of `dst` by the entry of `src` beside it, over the length of `src`.
    fn mul_slice(&self, dst: &mut [Self::Elem], src: &[Self::Elem]) {
        slices::mul(self, dst, src);
    }

    /// Inverts each entry that is not 0.
    fn invert_slice(&self, elements: &mut [Self::Elem]) {
        slices::invert_together(self, elements);
    }

    /// `factor · src`.
    fn scaled(&self, factor: &Self::Elem, src: &[Self::Elem]) -> Vec<Self::Elem> {
        let mut out = vec![self.zero(); src.len()];
        self.add_multiple(&mut out, factor, src);
        out
    }

    /// The sum of the products of corresponding entries, over the shorter length.
    fn dot(&self, a: &[Self::Elem], b: &[Self::Elem]) -> Self::Elem {
        a.iter()
            .zip(b)
            .fold(self.zero(), |sum, (a, b)| self.add(&sum, &self.mul(a, b)))
    }

    /// `dst += left · right`, for matrices stored by rows.
    fn add_product(
        &self,
        dst: &mut [Self::Elem],
        left: &[Self::Elem],
        right: &[Self::Elem],
        shape: Shape,
    ) {
        slices::add_product(self, dst, left, right, shape);
    }

    /// Applies `ops` in order to a matrix whose rows have `width` entries.
    fn apply_row_ops(&self, data: &mut [Self::Elem], width: usize, ops: &[RowOp<Self::Elem>]) {
        slices::apply_row_ops(self, data, width, ops);
    }

    /// Sets `dst[j · strides[0] + i] = src[i · strides[1] + j]` for a block of `size` = (rows, columns).
    fn transpose(
        &self,
        dst: &mut [Self::Elem],
        src: &[Self::Elem],
        size: (usize, usize),
        strides: [usize; 2],
    ) {
        slices::transpose(dst, src, Transposition::new(size, strides));
    }

    /// The coefficients of the product of two polynomials; none if a factor has none.
    fn convolve(&self, a: &[Self::Elem], b: &[Self::Elem]) -> Vec<Self::Elem> {
        convolution::karatsuba(self, a, b, 12, &|a, b| convolution::schoolbook(self, a, b))
    }

    /// A primitive root of unity of this order, if one is at hand.
    fn root_of_unity(&self, order: u64) -> Option<Self::Elem> {
        (order == 1).then(|| self.one())
    }

    /// `count` distinct elements to evaluate at, if they are at hand. In characteristic 2, the
    /// first 2^k of them form an additive group for every k.
    fn sample_points(&self, count: usize) -> Option<Vec<Self::Elem>> {
        let enough = self.characteristic() == 0 || count as u64 <= self.characteristic();
        enough.then(|| (0..count as i64).map(|i| self.integer(i)).collect())
    }
}

/// A field with finitely many elements.
pub trait FiniteField: Field<Elem: Ord> {
    /// The degree over the prime field.
    fn absolute_degree(&self) -> usize;
    /// A uniform element.
    fn random(&self, rng: &mut Rng) -> Self::Elem;

    /// The number of elements.
    fn cardinality(&self) -> Natural {
        Natural::from(self.characteristic()).pow(self.absolute_degree() as u64)
    }

    /// `count` uniform elements.
    fn random_vector(&self, count: usize, rng: &mut Rng) -> Vec<Self::Elem> {
        (0..count).map(|_| self.random(rng)).collect()
    }
}

/// The pairs (j, C(n, j)) for j below `bound`, without the zeros.
pub(crate) fn binomial_row<F: Field>(field: &F, n: usize, bound: usize) -> Vec<(usize, F::Elem)> {
    if field.characteristic() > 0 {
        let row = integer::binomials(n as i64, bound, field.characteristic());
        return row
            .into_iter()
            .map(|(j, c)| (j, field.integer(c as i64)))
            .collect();
    }
    let next = |(j, c): &(usize, F::Elem)| {
        (*j < n).then(|| {
            (
                j + 1,
                field.div(
                    &field.mul(c, &field.integer((n - j) as i64)),
                    &field.integer(*j as i64 + 1),
                ),
            )
        })
    };
    std::iter::successors(Some((0, field.one())), next)
        .take(bound)
        .collect()
}
