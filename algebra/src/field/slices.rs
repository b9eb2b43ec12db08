//! The slice operations, element by element.
//!
//! These are the defaults of [`Field`], the portable path of [`Gf`](super::Gf), and the naive
//! versions that every vector kernel is tested against.

use super::Field;
use crate::element::{RowOp, RowOpKind, RowStarts, Shape, Transposition};

/// `dst += factor · src`.
pub(super) fn add_multiple<F: Field>(
    field: &F,
    dst: &mut [F::Elem],
    factor: &F::Elem,
    src: &[F::Elem],
) {
    if field.is_zero(factor) {
        return;
    }
    for (sum, entry) in dst[..src.len()].iter_mut().zip(src) {
        *sum = field.add(sum, &field.mul(factor, entry));
    }
}

/// `dst += src`.
pub(super) fn add<F: Field>(field: &F, dst: &mut [F::Elem], src: &[F::Elem]) {
    for (sum, entry) in dst[..src.len()].iter_mut().zip(src) {
        *sum = field.add(sum, entry);
    }
}

/// `dst -= src`.
pub(super) fn sub<F: Field>(field: &F, dst: &mut [F::Elem], src: &[F::Elem]) {
    for (difference, entry) in dst[..src.len()].iter_mut().zip(src) {
        *difference = field.sub(difference, entry);
    }
}

/// Multiplies each entry of `dst` by the entry of `src` beside it.
pub(super) fn mul<F: Field>(field: &F, dst: &mut [F::Elem], src: &[F::Elem]) {
    for (product, entry) in dst[..src.len()].iter_mut().zip(src) {
        *product = field.mul(product, entry);
    }
}

/// Inverts the entries that are not 0 by Montgomery's trick, with one inversion in all and three
/// products for each entry: 1/x_i = (x_0 ⋯ x_(i-1)) / (x_0 ⋯ x_i).
pub(super) fn invert_together<F: Field>(field: &F, elements: &mut [F::Elem]) {
    let units: Vec<_> = elements.iter_mut().filter(|x| !field.is_zero(x)).collect();

    let mut products_before = Vec::with_capacity(units.len());
    let mut product = field.one();
    for unit in &units {
        let next = field.mul(&product, unit);
        products_before.push(std::mem::replace(&mut product, next));
    }

    // On the way back, `inverse` is 1 / (x_0 ⋯ x_i).
    let mut inverse = field.div(&field.one(), &product);
    for (unit, product_before) in units.into_iter().zip(&products_before).rev() {
        let inverse_of_unit = field.mul(&inverse, product_before);
        inverse = field.mul(&inverse, unit);
        *unit = inverse_of_unit;
    }
}

/// `dst += left · right`: each row of the result is a combination of the rows of `right`.
pub(super) fn add_product<F: Field>(
    field: &F,
    dst: &mut [F::Elem],
    left: &[F::Elem],
    right: &[F::Elem],
    shape: Shape,
) {
    if shape.is_empty() {
        return;
    }
    shape.assert_fits(dst, left, right);

    for i in 0..shape.rows {
        let dst_row = &mut dst[i * shape.dst_stride..];
        let left_row = &left[i * shape.left_stride..][..shape.inner];
        for (k, factor) in left_row.iter().enumerate() {
            let right_row = &right[k * shape.right_stride..][..shape.columns];
            field.add_multiple(dst_row, factor, right_row);
        }
    }
}

/// Writes the transpose of `src` into `dst`.
pub(super) fn transpose<E: Clone>(dst: &mut [E], src: &[E], shape: Transposition) {
    if shape.is_empty() {
        return;
    }
    shape.assert_fits(dst, src);

    for i in 0..shape.rows {
        for j in 0..shape.columns {
            dst[shape.dst.start(j) + i] = src[shape.src.start(i) + j].clone();
        }
    }
}

/// Applies `ops` in order to a matrix whose rows have `width` entries.
pub(super) fn apply_row_ops<F: Field>(
    field: &F,
    data: &mut [F::Elem],
    width: usize,
    ops: &[RowOp<F::Elem>],
) {
    let height = RowOp::height(data, width);
    for op in ops {
        op.assert_within(height);
        match op.kind {
            RowOpKind::AddMultiple => {
                let [target, source] = op.runs(data, width);
                field.add_multiple(target, &op.factor, source);
            }
            RowOpKind::Butterfly => {
                let [target, source] = op.runs(data, width);
                field.add_multiple(target, &op.factor, source);
                field.add_slice(source, target);
            }
            RowOpKind::InverseButterfly => {
                let [target, source] = op.runs(data, width);
                field.sub_slice(source, target);
                field.add_multiple(target, &op.factor, source);
            }
            RowOpKind::Scale => {
                let target = &mut data[op.target_entries(width)];
                target.clone_from_slice(&field.scaled(&op.factor, target));
            }
        }
    }
}

impl<E> RowOp<E> {
    /// The operation that undoes this one.
    pub(crate) fn inverse<F: Field<Elem = E>>(&self, field: &F) -> Self {
        let kind = match self.kind {
            RowOpKind::AddMultiple => RowOpKind::AddMultiple,
            RowOpKind::Butterfly => RowOpKind::InverseButterfly,
            RowOpKind::InverseButterfly => RowOpKind::Butterfly,
            RowOpKind::Scale => RowOpKind::Scale,
        };
        let factor = if kind == RowOpKind::Scale {
            field.div(&field.one(), &self.factor)
        } else {
            field.neg(&self.factor)
        };
        Self {
            kind,
            factor,
            ..*self
        }
    }

    /// The target rows and the source rows.
    #[inline]
    fn runs<'a>(&self, data: &'a mut [E], width: usize) -> [&'a mut [E]; 2] {
        data.get_disjoint_mut([self.target_entries(width), self.source_entries(width)])
            .expect("the runs are disjoint and lie within the matrix")
    }
}
