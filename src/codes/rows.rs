//! Matrices whose rows are words, in the narrowest machine word of their field.
//!
//! This is all the linear algebra that derived codes need. It hides the choice of the word, so the
//! constructions above it are not generic.

use super::symbols::{Stored, Symbols};
use super::width::{ByWidth, cast_matrix, for_width, in_width};
use fftower_algebra::{Echelon, Elem, Field, Gf, Matrix, Word};

/// Some words of one length.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Rows(ByWidth<Matrix<Gf<u8>>, Matrix<Gf<u16>>, Matrix<Gf>>);

/// Evaluates an expression in the matrix of some [`Rows`], and wraps the matrix that it gives.
macro_rules! map_matrix {
    ($rows:expr, |$matrix:ident| $body:expr) => {
        Rows(match &$rows.0 {
            ByWidth::Byte($matrix) => ByWidth::Byte($body),
            ByWidth::Short($matrix) => ByWidth::Short($body),
            ByWidth::Long($matrix) => ByWidth::Long($body),
        })
    };
}

/// A basis that is the identity on an information set.
pub(crate) struct Systematic {
    pub(crate) rows: Rows,
    /// The position of the 1 in each row.
    pub(crate) information: Vec<usize>,
}

impl Systematic {
    /// The positions outside the information set, in rising order.
    pub(crate) fn other_positions(&self) -> Vec<usize> {
        let mut is_other = vec![true; self.rows.length()];
        for &position in &self.information {
            is_other[position] = false;
        }
        (0..is_other.len()).filter(|&at| is_other[at]).collect()
    }
}

impl Rows {
    pub(crate) fn of<W: Word>(matrix: &Matrix<Gf<W>>) -> Self {
        let field = matrix.field().widened();
        Self(for_width!(&field, |k| cast_matrix(&k, matrix)))
    }

    /// The words, which must all have this length and this field.
    pub(crate) fn of_words(field: &Gf, length: usize, words: &[Symbols]) -> super::Result<Self> {
        Ok(Self(for_width!(field, |k| matrix_of(&k, length, words)?)))
    }

    pub(crate) fn field(&self) -> Gf {
        in_width!(&self.0, |matrix| matrix.field().widened())
    }

    /// The number of words.
    pub(crate) fn count(&self) -> usize {
        in_width!(&self.0, |matrix| matrix.rows())
    }

    /// The length of a word.
    pub(crate) fn length(&self) -> usize {
        in_width!(&self.0, |matrix| matrix.columns())
    }

    pub(crate) fn row(&self, i: usize) -> Vec<Elem> {
        in_width!(&self.0, |matrix| Elem::cast_all(matrix.row(i)))
    }

    pub(crate) fn matrix<W: Word>(&self, k: &Gf<W>) -> Matrix<Gf<W>> {
        in_width!(&self.0, |matrix| cast_matrix(k, matrix))
    }

    pub(crate) fn words(&self) -> Vec<Symbols> {
        in_width!(&self.0, |matrix| Symbols::rows_of(matrix))
    }

    pub(crate) fn is_zero(&self) -> bool {
        in_width!(&self.0, |matrix| matrix
            .entries()
            .iter()
            .all(|entry| matrix.field().is_zero(entry)))
    }

    /// The rows with each entry raised to a power.
    pub(crate) fn powers(&self, exponent: u64) -> Self {
        map_matrix!(self, |matrix| {
            let k = matrix.field();
            matrix.map(k, |entry| k.pow(entry, exponent))
        })
    }

    pub(crate) fn select_columns(&self, columns: &[usize]) -> Self {
        map_matrix!(self, |matrix| matrix.select_columns(columns.to_vec()))
    }

    fn select_rows(&self, rows: Vec<usize>) -> Self {
        map_matrix!(self, |matrix| matrix.select_rows(rows))
    }

    /// The rows that do not depend on those before them.
    pub(crate) fn independent(&self) -> Self {
        self.select_rows(in_width!(&self.0, |matrix| {
            Echelon::new(matrix.field(), matrix.columns()).extend(matrix)
        }))
    }

    /// The reduced echelon basis of the span.
    pub(crate) fn echelon(&self) -> Self {
        map_matrix!(self, |matrix| matrix.echelon().matrix())
    }

    /// The first position at which each row is not 0.
    pub(crate) fn pivots(&self) -> Vec<usize> {
        in_width!(&self.0, |matrix| {
            let is_nonzero = |entry: &Elem<_>| !matrix.field().is_zero(entry);
            let rows = matrix.iter_rows();
            rows.filter_map(|row| row.iter().position(is_nonzero))
                .collect()
        })
    }

    /// The basis that is systematic on the first independent positions of `order`, which lists
    /// every position once.
    pub(crate) fn systematic_in_order(&self, order: &[usize]) -> Systematic {
        let echelon = self.select_columns(order).echelon();

        let mut column_of = vec![0; order.len()];
        for (column, &position) in order.iter().enumerate() {
            column_of[position] = column;
        }
        Systematic {
            rows: echelon.select_columns(&column_of),
            information: echelon.pivots().iter().map(|&pivot| order[pivot]).collect(),
        }
    }

    /// A basis of the words that are orthogonal to every row, which is the identity outside the
    /// first independent positions.
    pub(crate) fn parity_checks(&self) -> Self {
        map_matrix!(self, |matrix| matrix.kernel())
    }

    /// The reduced echelon basis of the words that are orthogonal to every row.
    pub(crate) fn kernel(&self) -> Self {
        // Elimination from the right leaves the first independent positions of the kernel free.
        let backwards: Vec<usize> = (0..self.length()).rev().collect();
        let kernel = self.select_columns(&backwards).parity_checks();

        let upwards = (0..kernel.count()).rev().collect();
        kernel.select_columns(&backwards).select_rows(upwards)
    }

    /// The reduced echelon basis of the words of the span that start with `zeros` zeros, without
    /// those positions.
    pub(crate) fn after_zeros(&self, zeros: usize) -> Self {
        let echelon = self.echelon();
        let first = echelon.pivots().partition_point(|&pivot| pivot < zeros);

        let rest: Vec<usize> = (zeros..self.length()).collect();
        let rows = echelon.select_rows((first..echelon.count()).collect());
        rows.select_columns(&rest)
    }

    /// The matrix product.
    pub(crate) fn times(&self, right: &Self) -> Self {
        map_matrix!(self, |matrix| matrix * &right.matrix(matrix.field()))
    }

    /// The inner product of each row with each row of `other`.
    pub(crate) fn inner_products(&self, other: &Self) -> Self {
        self.times(&map_matrix!(other, |matrix| matrix.transposed()))
    }

    /// The reduced echelon basis of the products of a row with a row of `other`, position by
    /// position. It is known to have at most `most` rows. `proceed` may stop the work.
    pub(crate) fn span_of_products(
        &self,
        other: &Self,
        most: usize,
        proceed: &dyn Fn() -> super::Result<()>,
    ) -> super::Result<Self> {
        Ok(map_matrix!(self, |matrix| {
            let k = matrix.field();
            let other = other.matrix(k);

            let mut span = Echelon::new(k, matrix.columns());
            for row in matrix.iter_rows() {
                if span.pivots().len() == most {
                    break;
                }
                proceed()?;

                let mut products = other.clone();
                for i in 0..products.rows() {
                    k.mul_slice(products.row_mut(i), row);
                }
                span.extend(&products);
            }
            span.matrix()
        }))
    }
}

fn matrix_of<W: Stored>(
    k: &Gf<W>,
    length: usize,
    words: &[Symbols],
) -> super::Result<Matrix<Gf<W>>> {
    let mut matrix = Matrix::zero(k, 0, length);
    for word in words {
        matrix.push_row(word.elements(k, length)?);
    }
    Ok(matrix)
}

#[cfg(test)]
mod tests {
    use super::{Gf, Rows, Symbols};

    fn rows<const N: usize>(entries: &[[u64; N]]) -> Rows {
        let k = Gf::new(3).unwrap();
        let words = entries.iter().map(|&row| Symbols::new(&k, row).unwrap());
        Rows::of_words(&k, N, &words.collect::<Vec<_>>()).unwrap()
    }

    #[test]
    fn the_kernel_comes_in_reduced_echelon_form() {
        let kernel = rows(&[[1, 1, 1]]).kernel();
        assert_eq!(kernel, rows(&[[1, 0, 2], [0, 1, 2]]));
        assert_eq!(kernel.after_zeros(1), rows(&[[1, 2]]));

        let from_the_back = kernel.systematic_in_order(&[2, 1, 0]);
        assert_eq!(from_the_back.information, [2, 1]);
        assert_eq!(from_the_back.rows, rows(&[[2, 0, 1], [2, 1, 0]]));
    }
}
