//! A matrix product over GF(p^m) as one over GF(p), by restriction of scalars.
//!
//! An entry of the left factor becomes the m × m matrix of multiplication by it, and each row of
//! the other two matrices becomes m rows of digits. A product of elements then costs m² products on
//! the prime field's kernel. This serves the extension fields whose p is too large for a kernel of
//! their own.

use super::Gf;
use crate::element::{Elem, Shape, Word};
use crate::field::{Field, FiniteField};

/// The sides of the blocks that are converted at a time, which bound the memory.
const TERMS_IN_A_BLOCK: usize = 128;
const COLUMNS_IN_A_BLOCK: usize = 512;

impl<W: Word> Gf<W> {
    /// `dst += left · right`, for a shape that is not empty.
    pub(super) fn add_product_over_prime_field(
        &self,
        dst: &mut [Elem<W>],
        left: &[Elem<W>],
        right: &[Elem<W>],
        shape: Shape,
    ) {
        shape.assert_fits(dst, left, right);

        for term in (0..shape.inner).step_by(TERMS_IN_A_BLOCK) {
            for column in (0..shape.columns).step_by(COLUMNS_IN_A_BLOCK) {
                let block = Shape {
                    inner: TERMS_IN_A_BLOCK.min(shape.inner - term),
                    columns: COLUMNS_IN_A_BLOCK.min(shape.columns - column),
                    ..shape
                };
                let right = &right[term * shape.right_stride + column..];
                self.add_block(&mut dst[column..], &left[term..], right, block);
            }
        }
    }

    fn add_block(&self, dst: &mut [Elem<W>], left: &[Elem<W>], right: &[Elem<W>], shape: Shape) {
        let Shape { inner, columns, .. } = shape;
        let m = self.absolute_degree();
        let prime_field = Gf {
            machine: self.machine,
            ..*self.arithmetic.prime_field()
        };

        // Rows that overlap, as in a product of polynomials, do so in the planes too.
        let stride = shape.right_stride.min(columns);
        let plane_len = (inner - 1) * stride + columns;
        let mut planes = vec![Elem::default(); m * plane_len];
        if stride == shape.right_stride {
            self.write_digits(&right[..plane_len], &mut planes, plane_len);
        } else {
            for term in 0..inner {
                let row = &right[term * shape.right_stride..][..columns];
                self.write_digits(row, &mut planes[term * columns..], plane_len);
            }
        }

        let mut sums = vec![Elem::default(); m * columns];
        let mut factors = vec![Elem::default(); m * inner];
        for i in 0..shape.rows {
            let row = &mut dst[i * shape.dst_stride..][..columns];
            self.write_digits(row, &mut sums, columns);

            // Plane j counts in units of a^j.
            let mut multiples = left[i * shape.left_stride..][..inner].to_vec();
            for (j, plane) in planes.chunks(plane_len).enumerate() {
                if j > 0 {
                    multiples
                        .iter_mut()
                        .for_each(|c| *c = self.times_generator(*c));
                }
                self.write_digits(&multiples, &mut factors, inner);
                let on_digits =
                    Shape::new(m, inner, columns).with_strides([columns, inner, stride]);
                prime_field.add_product(&mut sums, &factors, plane, on_digits);
            }

            for (column, entry) in row.iter_mut().enumerate() {
                let digits = (0..m).map(|j| sums[j * columns + column].bits());
                *entry = Elem::new(self.arithmetic.ring().symbol(digits));
            }
        }
    }

    fn times_generator(&self, element: Elem<W>) -> Elem<W> {
        self.mul(&element, &self.generator())
    }

    /// Writes digit j of element i to `planes[j · stride + i]`.
    fn write_digits(&self, elements: &[Elem<W>], planes: &mut [Elem], stride: usize) {
        for (i, element) in elements.iter().enumerate() {
            for (j, digit) in self.arithmetic.ring().digits(element.bits()).enumerate() {
                planes[j * stride + i] = Elem::new(digit);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_product_of_gaussian_integers_modulo_131() {
        let k = Gf::with_modulus(131 * 131, &[1, 0, 1]).unwrap();
        let element = |x: u64, y: u64| k.element(x + 131 * y).unwrap();

        // 7 + (1 + 2i)(3 + 4i) = 2 + 10i.
        let mut sum = [element(7, 0)];
        let shape = Shape::new(1, 1, 1);
        k.add_product_over_prime_field(&mut sum, &[element(1, 2)], &[element(3, 4)], shape);
        assert_eq!(sum, [element(2, 10)]);
    }
}
