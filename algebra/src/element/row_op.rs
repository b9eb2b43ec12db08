//! Elementary operations on the rows of a matrix. A fast Fourier transform is a list of them.

use std::ops::Range;

/// What a [`RowOp`] does to its target rows a and its source rows b, with the factor c.
///
/// ```
/// use fftower_algebra::{Field, Gf, RowOp, RowOpKind};
///
/// // A butterfly turns the coefficients of 1 + 2x into its values at 3 and at 4.
/// let k = Gf::new(101)?;
/// let mut column = [k.integer(1), k.integer(2)];
/// let butterfly = RowOp::new(RowOpKind::Butterfly, 0, 1, 1, k.integer(3));
/// k.apply_row_ops(&mut column, 1, &[butterfly]);
/// assert_eq!(column, [k.integer(7), k.integer(9)]);
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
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

/// An invertible operation on two disjoint runs of rows, for
/// [`Field::apply_row_ops`](crate::Field::apply_row_ops).
///
/// ```
/// use fftower_algebra::{Field, Gf, RowOp, RowOpKind};
///
/// // Add 10 times row 0 to row 1.
/// let k = Gf::new(101)?;
/// let mut matrix = [1, 2, 3, 4].map(|n| k.integer(n));
/// let op = RowOp::new(RowOpKind::AddMultiple, 1, 0, 1, k.integer(10));
/// k.apply_row_ops(&mut matrix, 2, &[op]);
/// assert_eq!(matrix, [1, 2, 13, 24].map(|n| k.integer(n)));
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
// The kernels read operations on every word through one pointer type, so the layout is fixed, with
// the factor last.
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
    /// [`RowOpKind::Scale`] ignores `source`.
    ///
    /// # Panics
    /// If the runs overlap, or reach row 2^32.
    pub fn new(kind: RowOpKind, target: usize, source: usize, rows: usize, factor: E) -> Self {
        let has_source = kind != RowOpKind::Scale;
        let source = if has_source { source } else { target };
        assert!(
            !has_source || target.abs_diff(source) >= rows,
            "the runs of a row operation overlap"
        );

        let end = target.max(source).checked_add(rows);
        assert!(
            end.is_some_and(|end| u32::try_from(end).is_ok()),
            "a row operation reaches row 2^32"
        );

        Self {
            kind,
            target: target as u32,
            source: source as u32,
            rows: rows as u32,
            factor,
        }
    }

    /// Panics unless both runs lie within a matrix of `height` rows.
    #[inline(always)]
    pub(crate) fn assert_within(&self, height: usize) {
        let end = u64::from(self.target.max(self.source)) + u64::from(self.rows);
        assert!(
            end <= height as u64,
            "a row operation reaches past the matrix"
        );
    }

    /// The entries of the target rows, in a matrix that has passed [`Self::assert_within`].
    #[inline]
    pub(crate) fn target_entries(&self, width: usize) -> Range<usize> {
        self.entries_from(self.target, width)
    }

    /// The entries of the source rows, in a matrix that has passed [`Self::assert_within`].
    #[inline]
    pub(crate) fn source_entries(&self, width: usize) -> Range<usize> {
        self.entries_from(self.source, width)
    }

    #[inline]
    fn entries_from(&self, first_row: u32, width: usize) -> Range<usize> {
        let start = first_row as usize * width;
        start..start + self.rows as usize * width
    }

    /// The number of whole rows of `width` entries in `data`. Any number of empty rows fit.
    #[inline]
    pub(crate) fn height(data: &[E], width: usize) -> usize {
        data.len().checked_div(width).unwrap_or(usize::MAX)
    }
}

/// Where a butterfly of a radix-2 transform acts: on `half` rows, and on as many after them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ButterflyNode {
    pub(crate) first_row: usize,
    pub(crate) half: usize,
}

impl ButterflyNode {
    /// The butterflies of a transform on 2^`levels` rows, each before those on its halves.
    ///
    /// They come as trees of four levels or two, which the kernels run in one pass. A tree is
    /// listed level by level, and the trees depth first, so that a piece is finished while it is in
    /// the cache.
    pub(crate) fn all(first_row: usize, levels: usize) -> Vec<Self> {
        let mut nodes = Vec::with_capacity(1 << levels);
        Self::push_all(&mut nodes, first_row, levels);
        nodes
    }

    fn push_all(nodes: &mut Vec<Self>, first_row: usize, levels: usize) {
        // The levels that are left over go to the top, where the runs are long.
        let top_levels = match levels % 4 {
            _ if levels == 0 => return,
            0 => 4,
            2 => 2,
            _ => 1,
        };
        for number in 1..1 << top_levels {
            nodes.push(Self::in_tree(first_row, 1 << levels, number));
        }

        let lower_levels = levels - top_levels;
        for run in 0..1 << top_levels {
            Self::push_all(nodes, first_row + (run << lower_levels), lower_levels);
        }
    }

    /// A node of the tree on these rows. The root has the number 1, and the children of j have 2j
    /// and 2j + 1.
    fn in_tree(first_row: usize, rows: usize, number: usize) -> Self {
        let depth = number.ilog2();
        let size = rows >> depth;
        Self {
            first_row: first_row + (number - (1 << depth)) * size,
            half: size / 2,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn three_levels_are_one_butterfly_and_two_trees() {
        let nodes = ButterflyNode::all(0, 3);
        let expected = [(0, 4), (0, 2), (0, 1), (2, 1), (4, 2), (4, 1), (6, 1)];
        assert_eq!(
            nodes,
            expected.map(|(first_row, half)| ButterflyNode { first_row, half })
        );
    }
}
