//! Fields. A field is an object and its elements are plain data, so that a modulus can be chosen
//! at run time and fields can nest.
//!
//! | Module | Holds |
//! | --- | --- |
//! | this one | the traits [`Field`] and [`FiniteField`] |
//! | [`slices`] | the slice operations for any field, element by element |
//! | [`convolution`] | the schoolbook and Karatsuba products for any field |
//! | [`gf`] | GF(q), with its tables, its kernels and its faster products |
//! | [`rationals`] | ℚ |

mod convolution;
mod gf;
mod rationals;
mod slices;

pub use gf::{DistanceTable, Gf, Histogram, Probe, WordTable};
pub use rationals::Rationals;

use crate::element::{RowOp, Shape, Transposition};
use crate::power::power;
use crate::{Rng, integer};
use malachite::Natural;
use malachite::base::num::arithmetic::traits::Pow;
use std::fmt::Debug;

/// A field, with the slice operations that algorithms spend their time in.
///
/// A new field needs only the first nine methods, since the slice operations have
/// element-by-element defaults. They panic if a slice is too short.
///
/// ```
/// use fftower_algebra::{Field, Gf, Rationals};
///
/// fn half_of_three<F: Field>(k: &F) -> String {
///     k.format(&k.div(&k.integer(3), &k.integer(2)))
/// }
///
/// assert_eq!(half_of_three(&Rationals), "3/2");
/// assert_eq!(half_of_three(&Gf::new(7)?), "5");
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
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

    /// a^n, with 0^0 = 1.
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
        let mut multiple = vec![self.zero(); src.len()];
        self.add_multiple(&mut multiple, factor, src);
        multiple
    }

    /// The sum of the products of corresponding entries, over the shorter length.
    fn dot(&self, a: &[Self::Elem], b: &[Self::Elem]) -> Self::Elem {
        let mut sum = self.zero();
        for (x, y) in a.iter().zip(b) {
            sum = self.add(&sum, &self.mul(x, y));
        }
        sum
    }

    /// `dst += left · right`, for matrices stored by rows.
    ///
    /// # Panics
    /// If a slice does not hold its matrix.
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
    ///
    /// # Panics
    /// At the first operation that reaches past the last whole row.
    fn apply_row_ops(&self, data: &mut [Self::Elem], width: usize, ops: &[RowOp<Self::Elem>]) {
        slices::apply_row_ops(self, data, width, ops);
    }

    /// Sets `dst[j · strides[0] + i] = src[i · strides[1] + j]` for a block of `size` = (rows,
    /// columns).
    ///
    /// # Panics
    /// If one of those indices lies outside its slice.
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
        convolution::for_any_field(self, a, b)
    }

    /// A primitive root of unity of this order, if one is at hand.
    fn root_of_unity(&self, order: u64) -> Option<Self::Elem> {
        (order == 1).then(|| self.one())
    }

    /// `count` distinct elements to evaluate at, if they are at hand. In characteristic 2, the
    /// first 2^k of them form an additive group for every k.
    fn sample_points(&self, count: usize) -> Option<Vec<Self::Elem>> {
        let p = self.characteristic();
        if p != 0 && count as u64 > p {
            return None;
        }
        Some((0..count as i64).map(|n| self.integer(n)).collect())
    }
}

/// A field with finitely many elements.
///
/// ```
/// use fftower_algebra::{Field, FiniteField, Gf, Rng};
///
/// let k = Gf::new(27)?;
/// assert_eq!(k.absolute_degree(), 3);
/// assert_eq!(k.cardinality(), 27u32);
///
/// let x = k.random(&mut Rng::new(1));
/// assert_eq!(k.pow(&x, 27), x);
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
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

/// The pairs (k, C(n, k)) for k below `bound`, without those that are 0 in the field.
pub(crate) fn binomial_row<F: Field>(field: &F, n: usize, bound: usize) -> Vec<(usize, F::Elem)> {
    let mut row = Vec::new();

    let p = field.characteristic();
    if p > 0 {
        for (k, binomial) in integer::binomials(n as i64, bound, p) {
            row.push((k, field.integer(binomial as i64)));
        }
        return row;
    }

    // In characteristic 0 we can divide: C(n, k + 1) = C(n, k) · (n - k) / (k + 1).
    let mut binomial = field.one();
    for k in 0..bound.min(n + 1) {
        let numerator = field.mul(&binomial, &field.integer((n - k) as i64));
        row.push((k, binomial));
        binomial = field.div(&numerator, &field.integer(k as i64 + 1));
    }
    row
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_of_pascals_triangle() {
        let row = [(0, 1), (1, 4), (2, 6), (3, 4), (4, 1)].map(|(k, c)| (k, Rationals.integer(c)));
        assert_eq!(binomial_row(&Rationals, 4, 10), row);
        assert_eq!(binomial_row(&Rationals, 4, 2), row[..2]);

        let k = Gf::new(2).unwrap();
        assert_eq!(binomial_row(&k, 4, 10), [(0, k.one()), (4, k.one())]);
    }
}
