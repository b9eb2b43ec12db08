//! Series that are really series in t^s.
//!
//! At a place that an automorphism of order s fixes, many functions expand as t^v·g(t^s). The
//! Hermitian, Suzuki and Ree curves are so at infinity. Products and inverses of such series only
//! need g, which is s times shorter.

use super::Series;
use crate::field::Field;
use crate::integer::gcd;
use crate::poly::Poly;

/// For a shorter list, looking for a stride takes about as long as the arithmetic.
const SHORTEST_TO_THIN: usize = 32;

impl<F: Field> Series<F> {
    /// The greatest s for which the known terms are t^v·g(t^s). It is 0 if there is at most one.
    ///
    /// ```
    /// use fftower_algebra::{Field, Rationals, Series};
    ///
    /// let coefficients = [1, 0, 0, 5, 0, 0, 2].map(|n| Rationals.integer(n));
    /// assert_eq!(Series::exact(&Rationals, -2, coefficients.to_vec()).stride(), 3);
    /// ```
    pub fn stride(&self) -> usize {
        stride(&self.field, &self.coefficients, 0)
    }
}

/// The gcd of `start` and of the indices of the coefficients that are not 0.
fn stride<F: Field>(field: &F, coefficients: &[F::Elem], start: usize) -> usize {
    let mut stride = start;
    for (index, coefficient) in coefficients.iter().enumerate() {
        if stride == 1 {
            break;
        }
        if !field.is_zero(coefficient) {
            stride = gcd(index as u64, stride as u64) as usize;
        }
    }
    stride
}

/// The coefficients of g, from those of g(t^stride).
fn thinned<E: Clone>(coefficients: &[E], stride: usize) -> Vec<E> {
    coefficients.iter().step_by(stride).cloned().collect()
}

/// The coefficients of g(t^stride), from those of g.
fn spread<F: Field>(field: &F, coefficients: Vec<F::Elem>, stride: usize) -> Vec<F::Elem> {
    let mut spread = Vec::with_capacity(coefficients.len() * stride);
    for (index, coefficient) in coefficients.into_iter().enumerate() {
        spread.resize(index * stride, field.zero());
        spread.push(coefficient);
    }
    spread
}

/// The coefficients of a product, perhaps without some zeros at the end.
pub(super) fn convolve_by_stride<F: Field>(
    field: &F,
    left: &[F::Elem],
    right: &[F::Elem],
) -> Vec<F::Elem> {
    if left.len().min(right.len()) < SHORTEST_TO_THIN {
        return field.convolve(left, right);
    }

    match stride(field, right, stride(field, left, 0)) {
        0 | 1 => field.convolve(left, right),
        stride => {
            let product = field.convolve(&thinned(left, stride), &thinned(right, stride));
            spread(field, product, stride)
        }
    }
}

/// The first `terms` coefficients of the inverse of a power series, if it is a unit.
pub(super) fn invert_by_stride<F: Field>(
    field: &F,
    unit: &[F::Elem],
    terms: usize,
) -> Option<Vec<F::Elem>> {
    let stride = stride(field, unit, 0).max(1);

    let thin = Poly::new(field, thinned(unit, stride));
    let inverse = thin
        .inverse_series(terms.div_ceil(stride))?
        .into_coefficients();
    if stride == 1 {
        return Some(inverse);
    }
    Some(spread(field, inverse, stride))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{FiniteField, Gf, Rng};

    #[test]
    fn thinning_changes_no_product_and_no_inverse() {
        let k = Gf::new(27).unwrap();
        let mut rng = Rng::new(1);
        let mut unit_in = |stride| {
            let mut coefficients = k.random_vector(20, &mut rng);
            coefficients[0] = k.one();
            spread(&k, coefficients, stride)
        };
        let f = unit_in(6);
        let g = unit_in(4);

        assert_eq!(stride(&k, &g, stride(&k, &f, 0)), 2);
        assert_eq!(convolve_by_stride(&k, &f, &g), k.convolve(&f, &g));

        let inverse = Poly::new(&k, invert_by_stride(&k, &f, 50).unwrap());
        assert_eq!(Some(inverse), Poly::new(&k, f).inverse_series(50));
    }
}
