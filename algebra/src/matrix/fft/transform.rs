//! A linear map as a list of operations on the rows of a matrix.
//!
//! The list is built once, and then runs on the kernels with no further thought about points or
//! polynomials. Each column of the matrix is one vector, so the wider it is, the faster that goes.

use crate::element::{RowOp, Shape};
use crate::field::Field;
use crate::matrix::Matrix;
use crate::poly::trimmed_len;

/// A linear map, compiled into operations on whole rows so that it acts on many columns at once.
///
/// ```
/// use fftower_algebra::{Chain, Field, Gf};
///
/// // Evaluation at 1 and -1, of the polynomials 1 + 3y and 2 + 4y in the two columns.
/// let k = Gf::new(11)?;
/// let chain = Chain::additive(&k, &[]).with_rotations(k.zero(), k.integer(-1), 2);
/// let (transform, _) = chain.fft(&chain.orbit(&k.one()));
///
/// let coefficients = [1, 2, 3, 4].map(|n| k.integer(n));
/// let mut data = coefficients;
/// transform.apply(&mut data, 2);
/// assert_eq!(data, [4, 6, -2, -2].map(|n| k.integer(n)));
///
/// transform.inverse().unwrap().apply(&mut data, 2);
/// assert_eq!(data, coefficients);
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Transform<F: Field> {
    field: F,
    steps: Vec<Step<F>>,
}

/// One call of a kernel.
#[derive(Clone, Debug)]
enum Step<F: Field> {
    RowOps(Vec<RowOp<F::Elem>>),
    BlockProduct(BlockProduct<F>),
}

impl<F: Field> Transform<F> {
    /// Applies the map in place to a matrix whose rows have `width` entries.
    pub fn apply(&self, data: &mut [F::Elem], width: usize) {
        let mut scratch = Vec::new();
        for step in &self.steps {
            match step {
                Step::RowOps(ops) => self.field.apply_row_ops(data, width, ops),
                Step::BlockProduct(product) => product.apply(data, width, &mut scratch),
            }
        }
    }

    /// Whether the map has no operation at all.
    pub fn is_identity(&self) -> bool {
        self.steps.is_empty()
    }

    /// The inverse map. An FFT has one when the points of its fibre are distinct.
    pub fn inverse(&self) -> Option<Self> {
        let mut inverse = Self::identity(&self.field);
        for step in self.steps.iter().rev() {
            match step {
                Step::RowOps(ops) => {
                    for op in ops.iter().rev() {
                        inverse.push_row_op(op.inverse(&self.field));
                    }
                }
                Step::BlockProduct(product) => {
                    let matrix = product.matrix.inverse()?;
                    inverse.push_block_product(product.first_row, product.block_rows, matrix);
                }
            }
        }
        Some(inverse)
    }

    pub(super) fn identity(field: &F) -> Self {
        Self {
            field: field.clone(),
            steps: Vec::new(),
        }
    }

    pub(super) fn field(&self) -> &F {
        &self.field
    }

    /// Consecutive row operations share one step.
    pub(super) fn push_row_op(&mut self, op: RowOp<F::Elem>) {
        if let Some(Step::RowOps(ops)) = self.steps.last_mut() {
            ops.push(op);
        } else {
            self.steps.push(Step::RowOps(vec![op]));
        }
    }

    pub(super) fn push_block_product(
        &mut self,
        first_row: usize,
        block_rows: usize,
        matrix: Matrix<F>,
    ) {
        self.steps.push(Step::BlockProduct(BlockProduct {
            first_row,
            block_rows,
            matrix,
        }));
    }
}

/// A square matrix that acts on consecutive blocks of rows: block j becomes Σ matrix(j, d)·block d.
#[derive(Clone, Debug)]
struct BlockProduct<F: Field> {
    first_row: usize,
    block_rows: usize,
    matrix: Matrix<F>,
}

impl<F: Field> BlockProduct<F> {
    /// A block is contiguous, so the kernel takes it for one long row.
    fn apply(&self, data: &mut [F::Elem], width: usize, scratch: &mut Vec<F::Elem>) {
        let field = self.matrix.field();
        let count = self.matrix.rows();
        let block_len = self.block_rows * width;
        let blocks = &mut data[self.first_row * width..][..count * block_len];

        // The zero blocks that pad a short polynomial need no products.
        let used = trimmed_len(field, blocks).div_ceil(block_len.max(1));
        let input = &mut blocks[..used * block_len];
        scratch.clear();
        scratch.extend_from_slice(input);
        input.fill(field.zero());

        let shape = Shape::new(count, used, block_len).with_strides([block_len, count, block_len]);
        field.add_product(blocks, self.matrix.entries(), scratch, shape);
    }
}
