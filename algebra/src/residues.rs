//! Products of matrices modulo a number that need not be prime, on the kernels of the prime fields.
//! Those kernels never divide, so they serve any modulus of their size.

use crate::element::{Elem, Shape};
use crate::kernel::{Family, Isa, Kernel, Machine, PrimeConstants};
use std::fmt;

/// The integers modulo a number from 2 to 2^31 - 1, for products of matrices.
///
/// ```
/// use fftower_algebra::{Residues, Shape};
///
/// let ring = Residues::new(1000).unwrap();
/// let row = [30, 40].map(|n| ring.element(n));
/// let mut square = [ring.element(0)];
/// ring.add_product(&mut square, &row, &row, Shape::new(1, 2, 1));
/// assert_eq!(ring.value(square[0]), 500);
/// ```
pub struct Residues {
    modulus: u64,
    family: Family,
    machine: Machine,
}

impl Residues {
    /// The ring, if the modulus is in range and [`Isa::selected`] has an answer.
    pub fn new(modulus: u64) -> Option<Self> {
        if !(2..1 << 31).contains(&modulus) {
            return None;
        }
        Some(Self {
            modulus,
            family: Family::Prime(PrimeConstants::new(modulus)),
            machine: Isa::selected().and_then(Isa::machine).ok()?,
        })
    }

    /// The modulus.
    pub fn modulus(&self) -> u64 {
        self.modulus
    }

    /// The class of a number.
    #[inline]
    pub fn element(&self, n: u64) -> Elem {
        Elem::new(if n < self.modulus {
            n
        } else {
            n % self.modulus
        })
    }

    /// The number below the modulus in a class.
    #[inline]
    pub fn value(&self, element: Elem) -> u64 {
        element.bits()
    }

    /// `dst += left · right`, for matrices stored by rows.
    ///
    /// # Panics
    /// If a slice does not hold its matrix.
    pub fn add_product(&self, dst: &mut [Elem], left: &[Elem], right: &[Elem], shape: Shape) {
        match Kernel::new(&self.family, self.machine) {
            _ if shape.is_empty() => {}
            Some(kernel) => kernel.add_product(dst, left, right, shape),
            None => self.add_product_by_rows(dst, left, right, shape),
        }
    }

    fn add_product_by_rows(&self, dst: &mut [Elem], left: &[Elem], right: &[Elem], shape: Shape) {
        for i in 0..shape.rows {
            let row = &mut dst[i * shape.dst_stride..][..shape.columns];
            let mut sums: Vec<u128> = row.iter().map(|c| c.bits().into()).collect();

            for (k, factor) in left[i * shape.left_stride..][..shape.inner]
                .iter()
                .enumerate()
            {
                let terms = &right[k * shape.right_stride..][..shape.columns];
                for (sum, term) in sums.iter_mut().zip(terms) {
                    *sum += u128::from(factor.bits().wrapping_mul(term.bits()));
                }
            }

            for (entry, sum) in row.iter_mut().zip(sums) {
                *entry = Elem::new((sum % u128::from(self.modulus)) as u64);
            }
        }
    }
}

impl fmt::Debug for Residues {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Z/{}", self.modulus)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Rng;

    #[test]
    fn the_kernels_serve_even_and_composite_moduli() {
        let mut rng = Rng::new(1);
        let shape = Shape::new(5, 700, 19);

        for modulus in [
            2,
            3,
            4,
            9,
            1 << 19,
            1 << 20,
            7u64.pow(9),
            1 << 30,
            (1 << 31) - 2,
        ] {
            let ring = Residues::new(modulus).unwrap();

            // Half the entries are the greatest, which tests the bounds on the sums.
            let mut entries = |len: usize| -> Vec<_> {
                let numbers = (0..len).map(|_| rng.below(2 * modulus).min(modulus - 1));
                numbers.map(|n| ring.element(n)).collect()
            };
            let [mut product, left, right] = [5 * 19, 5 * 700, 700 * 19].map(&mut entries);

            let mut expected = product.clone();
            ring.add_product_by_rows(&mut expected, &left, &right, shape);
            ring.add_product(&mut product, &left, &right, shape);
            assert_eq!(product, expected, "{ring:?}");
        }
    }
}
