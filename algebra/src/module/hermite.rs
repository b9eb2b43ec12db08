//! The Hermite form: upper triangular, with each row's first entry monic and of higher degree
//! than the entries above it.
//!
//! This is Gaussian elimination with Euclid's algorithm in the place of division. Nothing limits
//! the degrees on the way, so it suits small matrices. It shares no code with the solvers, and two
//! matrices span one module exactly if their Hermite forms are equal, so it is what checks them.

use super::PolyMatrix;
use crate::field::Field;
use crate::poly::Poly;

impl<F: Field> PolyMatrix<F> {
    /// The basis of the row space in Hermite form.
    #[must_use]
    pub fn hermite(&self) -> Self {
        let mut rows: Vec<Vec<Poly<F>>> = (0..self.rows()).map(|i| self.row(i)).collect();

        let mut rank = 0;
        for column in 0..self.columns() {
            let (finished, open) = rows.split_at_mut(rank);
            euclid_down_column(open, column);

            if let Some(pivot_row) = open.first()
                && !pivot_row[column].is_zero()
            {
                reduce_rows(finished, pivot_row, column);
                rank += 1;
            }
        }
        Self::from_entries(self.field(), rank, self.columns(), &rows[..rank].concat())
    }

    /// Whether this is in Hermite form.
    pub fn is_hermite(&self) -> bool {
        let mut first_columns = Vec::with_capacity(self.rows());
        for i in 0..self.rows() {
            match self.row(i).iter().position(|entry| !entry.is_zero()) {
                Some(column) => first_columns.push(column),
                None => return false,
            }
        }
        self.is_normalised(&first_columns)
    }
}

/// Leaves the monic gcd of a column in the first row, and zeros below it.
fn euclid_down_column<F: Field>(rows: &mut [Vec<Poly<F>>], column: usize) {
    while let Some(least) = row_of_least_degree(rows, column) {
        rows.swap(0, least);
        let (first, others) = rows.split_first_mut().expect("a row was found");
        make_monic(first, column);

        reduce_rows(others, first, column);
        if others.iter().all(|row| row[column].is_zero()) {
            return;
        }
    }
}

/// Among the rows that are not 0 in the column.
fn row_of_least_degree<F: Field>(rows: &[Vec<Poly<F>>], column: usize) -> Option<usize> {
    let nonzero = (0..rows.len()).filter(|&i| !rows[i][column].is_zero());
    nonzero.min_by_key(|&i| rows[i][column].degree())
}

fn make_monic<F: Field>(row: &mut [Poly<F>], column: usize) {
    let field = row[column].field();
    let scale = field.div(&field.one(), &row[column].lead());

    for entry in row {
        *entry = entry.scaled(&scale);
    }
}

/// Subtracts from each row the multiple of `pivot_row` that leaves a remainder in the column.
fn reduce_rows<F: Field>(rows: &mut [Vec<Poly<F>>], pivot_row: &[Poly<F>], column: usize) {
    for row in rows {
        let quotient = &row[column] / &pivot_row[column];
        for (entry, pivot_entry) in row.iter_mut().zip(pivot_row) {
            *entry = &*entry - &(&quotient * pivot_entry);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{gf, poly_matrix};

    #[test]
    fn a_column_becomes_its_gcd() {
        // The rows (x, 1) and (x + 1, 1) differ by (1, 0), so they span everything.
        let k = gf(7);
        let matrix = poly_matrix(&k, &[&[&[0, 1], &[1]], &[&[1, 1], &[1]]]);

        assert!(!matrix.is_hermite());
        assert_eq!(
            matrix.hermite(),
            poly_matrix(&k, &[&[&[1], &[]], &[&[], &[1]]])
        );
    }
}
