//! A linear map on the rows of a block, applied to all its columns at once.

use fftower_algebra::{Elem, Field, Gf, Matrix, Multipoint, Transform, Word};

/// What happens to the rows of a block. The results go to its first rows.
pub(crate) enum BlockMap<W: Word> {
    /// A program of row operations, such as an FFT.
    Transform {
        /// Row i of its input is row `before[i]` of the block. An empty list moves nothing.
        before: Vec<usize>,
        transform: Transform<Gf<W>>,
        /// Row i of the result is row `after[i]` of its output. An empty list moves nothing.
        after: Vec<usize>,
    },
    /// The product with a matrix.
    Dense(Matrix<Gf<W>>),
    /// From the coefficients of polynomials to their values.
    Evaluate(Multipoint<Gf<W>>),
    /// From values to the polynomials of least degree that have them, filled up with zeros.
    Interpolate(Multipoint<Gf<W>>),
}

impl<W: Word> BlockMap<W> {
    /// A transform that needs no row to be moved.
    pub(crate) fn transform(transform: Transform<Gf<W>>) -> Self {
        Self::Transform {
            before: Vec::new(),
            transform,
            after: Vec::new(),
        }
    }

    /// The map that undoes this one. A transform or a matrix must have as many results as rows.
    pub(crate) fn inverse(&self) -> Option<Self> {
        match self {
            Self::Transform {
                before,
                transform,
                after,
            } => Some(Self::Transform {
                before: inverse_permutation(after),
                transform: transform.inverse()?,
                after: inverse_permutation(before),
            }),
            Self::Dense(matrix) => matrix.inverse().map(Self::Dense),
            Self::Evaluate(points) => Some(Self::Interpolate(points.clone())),
            Self::Interpolate(points) => Some(Self::Evaluate(points.clone())),
        }
    }

    /// Applies the map in place to a block whose rows have `width` entries.
    pub(crate) fn apply(&self, k: &Gf<W>, block: &mut [Elem<W>], width: usize) {
        let first_rows =
            |count: usize| Matrix::new(k, count, width, block[..count * width].to_vec());

        let result = match self {
            Self::Transform {
                before,
                transform,
                after,
            } => {
                move_rows(block, width, before);
                transform.apply(block, width);
                move_rows(block, width, after);
                return;
            }
            Self::Dense(matrix) => matrix * &first_rows(matrix.columns()),
            Self::Evaluate(points) => points.evaluate(&first_rows(block.len() / width)),
            Self::Interpolate(points) => points.interpolate(&first_rows(points.points().len())),
        };

        let (head, tail) = block.split_at_mut(result.entries().len());
        head.copy_from_slice(result.entries());
        tail.fill(k.zero());
    }
}

/// Replaces row i by row `sources[i]`.
fn move_rows<E: Copy>(block: &mut [E], width: usize, sources: &[usize]) {
    if sources.is_empty() {
        return;
    }

    let old = block.to_vec();
    for (row, &source) in block.chunks_mut(width).zip(sources) {
        row.copy_from_slice(&old[source * width..][..width]);
    }
}

pub(super) fn inverse_permutation(permutation: &[usize]) -> Vec<usize> {
    let mut inverse = vec![0; permutation.len()];
    for (i, &image) in permutation.iter().enumerate() {
        inverse[image] = i;
    }
    inverse
}
