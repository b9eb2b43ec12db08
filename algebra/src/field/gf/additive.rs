//! Long products of polynomials in characteristic 2, by an additive FFT on blocks.
//!
//! Cut the factors into blocks of B terms, which makes them polynomials in X = x^B whose
//! coefficients are short polynomials in x. Evaluate them at X = each of the first N elements of
//! the field, multiply the values as polynomials in x, and interpolate. A block is a row of a
//! matrix, so the transforms are long row operations. For n terms in all, they cost O(n log² N),
//! and the N short products O(n²/N).
//!
//! The transform is that of Lin, Chung and Han, which [`Chain`](crate::Chain) explains for any
//! group. Here the group is always the same, and its few row operations are listed for each
//! product.

use super::Gf;
use crate::element::{ButterflyNode, Elem, RowOp, RowOpKind, Word};
use crate::field::Field;
use std::ops::Range;

/// With fewer points than this, Karatsuba's method needs hardly more products.
pub(super) const FEWEST_POINTS: usize = 16;

/// A block fills whole vectors of this size.
const VECTOR_BYTES: usize = 64;

impl<W: Word> Gf<W> {
    /// The product of two polynomials that are not empty, with blocks of at least about
    /// `least_block` terms. The field must have [`FEWEST_POINTS`] elements.
    pub(super) fn additive_product(
        &self,
        a: &[Elem<W>],
        b: &[Elem<W>],
        least_block: usize,
    ) -> Vec<Elem<W>> {
        let terms = a.len() + b.len() - 1;
        let most_points = (terms / least_block).max(FEWEST_POINTS) as u64;
        let levels = most_points.min(self.order()).ilog2() as usize;
        let points = 1 << levels;

        let unit = VECTOR_BYTES / size_of::<W>();
        let mut block = (terms / points).max(1).next_multiple_of(unit);
        while a.len().div_ceil(block) + b.len().div_ceil(block) - 1 > points {
            block += unit;
        }

        // A row holds a block of each factor, and later their product.
        let width = 2 * block;
        let mut rows = vec![self.zero(); points * width];
        for (factor, start) in [(a, 0), (b, block)] {
            for (row, terms) in rows.chunks_mut(width).zip(factor.chunks(block)) {
                row[start..][..terms.len()].copy_from_slice(terms);
            }
        }

        let subspaces = Subspace::chain(self, levels);
        let blocks = a.len().max(b.len()).div_ceil(block);
        self.apply_row_ops(&mut rows, width, &evaluation(self, &subspaces, blocks));

        for row in rows.chunks_mut(width) {
            let product = self.convolve(&row[..block], &row[block..]);
            row[..width - 1].copy_from_slice(&product);
            row[width - 1] = self.zero();
        }

        let forward = evaluation(self, &subspaces, terms.div_ceil(block).min(points));
        let interpolation: Vec<_> = forward.iter().rev().map(|op| op.inverse(self)).collect();
        self.apply_row_ops(&mut rows, width, &interpolation);

        // Each row overlaps the next by a block.
        let mut product = vec![self.zero(); (points + 1) * block];
        for (i, row) in rows.chunks(width).enumerate() {
            self.add_slice(&mut product[i * block..], row);
        }
        product.truncate(terms);
        product
    }
}

/// The monic polynomial s whose roots are the first 2^i elements. It is additive.
struct Subspace<W> {
    /// Its coefficients of X, X², X⁴, …, without the leading 1.
    coefficients: Vec<Elem<W>>,
    /// Its value at the next element, a^i.
    step: Elem<W>,
    /// The values of s / `step` at 1, a, a², ….
    scaled_values: Vec<Elem<W>>,
}

impl<W: Word> Subspace<W> {
    /// The polynomials for each i below `levels`. The one after s is s·(s + step).
    fn chain(k: &Gf<W>, levels: usize) -> Vec<Self> {
        let mut coefficients = vec![k.one()];
        let mut values: Vec<_> = (0..levels).map(|j| Elem::new(1 << j)).collect();

        let mut chain = Vec::with_capacity(levels);
        for i in 0..levels {
            let step = values[i];
            chain.push(Self {
                coefficients: coefficients[..i].to_vec(),
                step,
                scaled_values: k.scaled(&k.div(&k.one(), &step), &values),
            });

            let mut next = vec![k.zero()];
            next.extend(coefficients.iter().map(|c| k.mul(c, c)));
            k.add_multiple(&mut next, &step, &coefficients);
            coefficients = next;

            for value in &mut values {
                *value = k.mul(value, &k.add(value, &step));
            }
        }
        chain
    }

    /// The value of s / `step` at the element with this symbol.
    fn scaled_value(&self, symbol: usize) -> Elem<W> {
        let mut sum = 0;
        for (j, value) in self.scaled_values.iter().enumerate() {
            sum ^= value.bits() * (symbol >> j & 1) as u64;
        }
        Elem::new(sum)
    }
}

/// From `len` coefficients, followed by zeros, to the values at the first elements in their order.
fn evaluation<W: Word>(k: &Gf<W>, chain: &[Subspace<W>], len: usize) -> Vec<RowOp<Elem<W>>> {
    let mut ops = Vec::new();
    push_divisions(k, &mut ops, chain, 0..len);

    // On the points of a node, s/step is a constant v in the first half and v + 1 in the second.
    for ButterflyNode { first_row, half } in ButterflyNode::all(0, chain.len()) {
        let v = chain[half.ilog2() as usize].scaled_value(first_row);
        ops.push(RowOp::new(
            RowOpKind::Butterfly,
            first_row,
            first_row + half,
            half,
            v,
        ));
    }
    ops
}

/// Writes the polynomial in these rows as f₀ + f₁·s/step for the last s, and so on for f₀ and f₁.
fn push_divisions<W: Word>(
    k: &Gf<W>,
    ops: &mut Vec<RowOp<Elem<W>>>,
    chain: &[Subspace<W>],
    rows: Range<usize>,
) {
    // The first polynomial is X, which divides for free.
    let [_, .., divisor] = chain else {
        return;
    };
    let lower = &chain[..chain.len() - 1];
    let degree = 1 << lower.len();
    let middle = rows.end.min(rows.start + degree);

    // The second term of s has half its degree, so half a quotient is found at a time.
    for source in [middle + degree / 2, middle] {
        let count = rows.end.saturating_sub(source).min(degree / 2);
        for (j, &c) in divisor.coefficients.iter().enumerate() {
            if count > 0 && !k.is_zero(&c) {
                let target = source - degree + (1 << j);
                ops.push(RowOp::new(RowOpKind::AddMultiple, target, source, count, c));
            }
        }
    }

    if middle < rows.end {
        let count = rows.end - middle;
        ops.push(RowOp::new(
            RowOpKind::Scale,
            middle,
            middle,
            count,
            divisor.step,
        ));
        push_divisions(k, ops, lower, middle..rows.end);
    }
    push_divisions(k, ops, lower, rows.start..middle);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::convolution::schoolbook;
    use crate::{FiniteField, Rng};

    #[test]
    fn the_transform_of_a_cube_lists_the_cubes() {
        let k = Gf::new(16).unwrap();
        let mut column = vec![k.zero(); 16];
        column[3] = k.one();

        k.apply_row_ops(&mut column, 1, &evaluation(&k, &Subspace::chain(&k, 4), 4));
        assert!(k.elements().map(|x| k.pow(&x, 3)).eq(column));
    }

    #[test]
    fn products_agree_with_the_schoolbook_method() {
        let mut rng = Rng::new(1);
        for order in [16, 256, 1024, 1 << 40] {
            let k = Gf::new(order).unwrap();
            for (a_len, b_len) in [(1, 1), (64, 65), (64, 72), (100, 900), (1023, 1025)] {
                let a = k.random_vector(a_len, &mut rng);
                let b = k.random_vector(b_len, &mut rng);
                assert_eq!(k.additive_product(&a, &b, 8), schoolbook(&k, &a, &b), "{k}");
            }
        }
    }
}
