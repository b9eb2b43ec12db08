//! The arguments of the slice operations, and their element-by-element forms.

use super::Field;

/// The sizes in a product of a `rows` × `inner` and an `inner` × `columns` matrix.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub(crate) rows: usize,
    pub(crate) inner: usize,
    pub(crate) columns: usize,
    pub(crate) strides: [usize; 3],
}

impl Shape {
    /// Three matrices with no gaps between their rows.
    pub fn new(rows: usize, inner: usize, columns: usize) -> Self {
        Self {
            rows,
            inner,
            columns,
            strides: [columns, inner, columns],
        }
    }

    /// Sets the distance between rows in the result, the left factor and the right factor.
    #[must_use]
    pub fn with_strides(self, strides: [usize; 3]) -> Self {
        Self { strides, ..self }
    }

    /// Whether slices of these lengths hold the three matrices.
    #[inline]
    pub(crate) fn fits(&self, dst: usize, left: usize, right: usize) -> bool {
        let holds = |len: usize, rows: usize, columns: usize, stride: usize| {
            (rows - 1).saturating_mul(stride).saturating_add(columns) <= len
        };
        !self.is_empty()
            && holds(dst, self.rows, self.columns, self.strides[0])
            && holds(left, self.rows, self.inner, self.strides[1])
            && holds(right, self.inner, self.columns, self.strides[2])
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.rows == 0 || self.inner == 0 || self.columns == 0
    }
}

/// What a [`RowOp`] does to its target rows a and its source rows b, with the factor c.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[repr(u32)]
pub enum RowOpKind {
    /// a += c·b.
    AddMultiple,
    /// a += c·b, then b += a.
    Butterfly,
    /// b -= a, then a += c·b.
    InverseButterfly,
    /// a *= c, for c not 0. There are no source rows.
    Scale,
}

/// An invertible operation on two disjoint runs of rows.
#[derive(Clone, Debug)]
#[repr(C)]
pub struct RowOp<E> {
    pub(crate) kind: RowOpKind,
    pub(crate) target: u32,
    pub(crate) source: u32,
    pub(crate) rows: u32,
    pub(crate) factor: E,
}

impl<E> RowOp<E> {
    /// An operation on the `rows` rows that start at `target`, and those that start at `source`.
    ///
    /// # Panics
    /// If the runs overlap, or reach row 2^32.
    pub fn new(kind: RowOpKind, target: usize, source: usize, rows: usize, factor: E) -> Self {
        assert!(kind == RowOpKind::Scale || target.abs_diff(source) >= rows);
        assert!(u32::try_from(target.max(source) + rows).is_ok());
        Self {
            kind,
            target: target as u32,
            source: source as u32,
            rows: rows as u32,
            factor,
        }
    }

    pub(crate) fn inverse<F: Field<Elem = E>>(&self, field: &F) -> Self {
        let kind = match self.kind {
            RowOpKind::AddMultiple => RowOpKind::AddMultiple,
            RowOpKind::Butterfly => RowOpKind::InverseButterfly,
            RowOpKind::InverseButterfly => RowOpKind::Butterfly,
            RowOpKind::Scale => {
                return Self {
                    factor: field.div(&field.one(), &self.factor),
                    ..*self
                };
            }
        };
        Self {
            kind,
            factor: field.neg(&self.factor),
            ..*self
        }
    }
}

pub(super) fn add_multiple<F: Field>(
    field: &F,
    dst: &mut [F::Elem],
    factor: &F::Elem,
    src: &[F::Elem],
) {
    if field.is_zero(factor) {
        return;
    }
    for (d, s) in dst[..src.len()].iter_mut().zip(src) {
        *d = field.add(d, &field.mul(factor, s));
    }
}

/// Montgomery's trick: one inversion, and three products for each element.
pub(super) fn invert_together<F: Field>(field: &F, elements: &mut [F::Elem]) {
    let mut units: Vec<_> = elements.iter_mut().filter(|x| !field.is_zero(x)).collect();
    let mut products = vec![field.one()];
    units
        .iter()
        .enumerate()
        .for_each(|(i, x)| products.push(field.mul(&products[i], x)));
    let mut inverse = field.div(&field.one(), &products[units.len()]);
    for (x, before) in units.iter_mut().zip(&products).rev() {
        (**x, inverse) = (field.mul(&inverse, before), field.mul(&inverse, x));
    }
}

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
    let Shape {
        rows,
        inner,
        columns,
        strides,
    } = shape;
    for i in 0..rows {
        for (k, factor) in left[i * strides[1]..][..inner].iter().enumerate() {
            field.add_multiple(
                &mut dst[i * strides[0]..],
                factor,
                &right[k * strides[2]..][..columns],
            );
        }
    }
}

pub(super) fn apply_row_ops<F: Field>(
    field: &F,
    data: &mut [F::Elem],
    width: usize,
    ops: &[RowOp<F::Elem>],
) {
    for op in ops {
        let run = |start: u32| start as usize * width..(start + op.rows) as usize * width;
        if op.kind == RowOpKind::Scale {
            let scaled = field.scaled(&op.factor, &data[run(op.target)]);
            data[run(op.target)].clone_from_slice(&scaled);
            continue;
        }
        let [a, b] = data
            .get_disjoint_mut([run(op.target), run(op.source)])
            .expect("rows within the matrix");
        if op.kind == RowOpKind::InverseButterfly {
            field.sub_slice(b, a);
        }
        field.add_multiple(a, &op.factor, b);
        if op.kind == RowOpKind::Butterfly {
            field.add_slice(b, a);
        }
    }
}
