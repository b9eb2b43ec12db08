//! The Hermite form: upper triangular, with each row's first entry monic and of higher degree
//! than the entries above it.

use super::PolyMatrix;
use crate::{Field, Poly};

impl<F: Field> PolyMatrix<F> {
    /// The basis of the row space in Hermite form.
    #[must_use]
    pub fn hermite(&self) -> Self {
        let mut rows: Vec<Vec<Poly<F>>> = (0..self.rows).map(|i| self.row(i)).collect();
        let mut rank = 0;
        for j in 0..self.columns {
            // Euclid's algorithm down the column; its last pass also reduces the rows above.
            while let Some(least) = (rank..rows.len())
                .filter(|&i| !rows[i][j].is_zero())
                .min_by_key(|&i| rows[i][j].len())
            {
                rows.swap(rank, least);
                let scale = self.field.div(&self.field.one(), &rows[rank][j].lead());
                let pivot: Vec<_> = rows[rank]
                    .iter()
                    .map(|entry| entry.scaled(&scale))
                    .collect();
                let is_last = rows[rank + 1..].iter().all(|row| row[j].is_zero());
                for row in &mut rows[if is_last { 0 } else { rank }..] {
                    let quotient = &row[j] / &pivot[j];
                    row.iter_mut()
                        .zip(&pivot)
                        .for_each(|(entry, other)| *entry = &*entry - &(&quotient * other));
                }
                rows[rank] = pivot;
                rank += usize::from(is_last);
            }
        }
        Self::from_fn(&self.field, rank, self.columns, |i, j| rows[i][j].clone())
    }

    /// Whether this is in Hermite form.
    pub fn is_hermite(&self) -> bool {
        let columns: Option<Vec<_>> = (0..self.rows)
            .map(|i| self.row(i).iter().position(|entry| !entry.is_zero()))
            .collect();
        columns.is_some_and(|columns| self.is_normalised(&columns))
    }
}
