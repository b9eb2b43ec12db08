//! Gaussian elimination that keeps the order of the rows.

use crate::{Budget, Result};
use fftower_algebra::{Echelon, Gf, Matrix, Word};

/// Rows are taken this many at a time, so that most of the work is a matrix product.
const ROWS_IN_A_BLOCK: usize = 32;

/// Each row, less the combination of the rows before it that makes it 0 in their pivot columns. If
/// the rows are independent, their first entries that are not 0 then stand in distinct columns.
pub(super) fn reduced_by_earlier_rows<W: Word>(
    matrix: &Matrix<Gf<W>>,
    budget: &Budget,
) -> Result<Matrix<Gf<W>>> {
    let k = matrix.field();
    let mut reduced = Matrix::zero(k, 0, matrix.columns());
    let mut earlier = Echelon::new(k, matrix.columns());

    let work = budget.start("reducing the basis", matrix.rows());
    for start in (0..matrix.rows()).step_by(ROWS_IN_A_BLOCK) {
        work.reach(start)?;
        let mut block = matrix.select_rows(start..matrix.rows().min(start + ROWS_IN_A_BLOCK));
        earlier.reduce(block.entries_mut());

        let mut earlier_in_block = Echelon::new(k, matrix.columns());
        for i in 0..block.rows() {
            earlier_in_block.reduce(block.row_mut(i));
            earlier_in_block.insert(block.row(i));
            reduced.push_row(block.row(i));
        }
        earlier.extend(&block);
    }
    Ok(reduced)
}

/// The row space, with reports of the progress.
pub(crate) fn echelon<W: Word>(matrix: &Matrix<Gf<W>>, budget: &Budget) -> Result<Echelon<Gf<W>>> {
    let mut echelon = Echelon::new(matrix.field(), matrix.columns());
    echelon_extend(&mut echelon, matrix, budget)?;
    Ok(echelon)
}

/// Adds rows to a space, with reports of the progress.
pub(crate) fn echelon_extend<W: Word>(
    echelon: &mut Echelon<Gf<W>>,
    matrix: &Matrix<Gf<W>>,
    budget: &Budget,
) -> Result<()> {
    let work = budget.start("reducing the basis", matrix.rows());
    for start in (0..matrix.rows()).step_by(ROWS_IN_A_BLOCK) {
        work.reach(start)?;
        echelon.extend(&matrix.select_rows(start..matrix.rows().min(start + ROWS_IN_A_BLOCK)));
    }
    Ok(())
}
