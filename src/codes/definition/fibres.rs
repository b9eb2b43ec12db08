//! Evaluation of a module's functions at places that are listed fibre after fibre.
//!
//! A function Σ f_j(z)·y_j is evaluated in two steps: each f_j at every value of z, by multipoint
//! evaluation; and then one small matrix product in each fibre, with the values of the y_j. For a
//! module of rank a, the second step takes a·n products. The transpose of both gives power sums.
//!
//! The number of a place in the list is its *column*, since it is its column in a table of values.

use fftower_algebra::{Elem, Field, Gf, Matrix, Multipoint, Poly, PolyMatrix, Shape, Word};
use std::ops::Range;

/// A product for each fibre pays for its call only if its rows have this many entries.
const SHORTEST_PRODUCT: usize = 4;

/// Some places, with the value of z on each fibre.
pub(crate) struct Fibres<W: Word> {
    field: Gf<W>,
    pub(crate) z: Multipoint<Gf<W>>,
    /// The columns of each fibre.
    pub(crate) columns: Vec<Range<usize>>,
    fibre_of_column: Vec<usize>,
}

impl<W: Word> Fibres<W> {
    /// One fibre for each value of z, with these numbers of places.
    pub(crate) fn new(k: &Gf<W>, z: Vec<Elem<W>>, sizes: &[usize]) -> Self {
        let mut columns = Vec::with_capacity(sizes.len());
        let mut fibre_of_column = Vec::new();
        for (fibre, size) in sizes.iter().enumerate() {
            let start = fibre_of_column.len();
            columns.push(start..start + size);
            fibre_of_column.resize(start + size, fibre);
        }

        Self {
            field: *k,
            z: Multipoint::new(k, z),
            columns,
            fibre_of_column,
        }
    }

    /// The same, prepared for many polynomials with up to this many coefficients.
    pub(crate) fn for_many_calls(self, powers: usize) -> Self {
        Self {
            z: self.z.for_many_calls(powers),
            ..self
        }
    }

    /// The places in some columns, which are listed in rising order.
    pub(crate) fn restricted_to(&self, columns: &[usize]) -> Self {
        let mut z = Vec::new();
        let mut sizes = Vec::new();
        for in_one_fibre in columns.chunk_by(|&a, &b| self.fibre(a) == self.fibre(b)) {
            z.push(self.z_at(in_one_fibre[0]));
            sizes.push(in_one_fibre.len());
        }
        Self::new(&self.field, z, &sizes)
    }

    pub(crate) fn field(&self) -> &Gf<W> {
        &self.field
    }

    /// The number of places.
    pub(crate) fn length(&self) -> usize {
        self.fibre_of_column.len()
    }

    /// The number of the fibre that a column lies in.
    pub(crate) fn fibre(&self, column: usize) -> usize {
        self.fibre_of_column[column]
    }

    /// The value of z at a column.
    pub(crate) fn z_at(&self, column: usize) -> Elem<W> {
        self.z.points()[self.fibre(column)]
    }

    /// The values of z - α, by column.
    pub(crate) fn z_minus(&self, alpha: Elem<W>) -> Vec<Elem<W>> {
        let difference = |column| self.field.sub(&self.z_at(column), &alpha);
        (0..self.length()).map(difference).collect()
    }

    /// The values of z^power·y, from those of y.
    pub(crate) fn times_power_of_z(&self, values: &[Elem<W>], power: usize) -> Vec<Elem<W>> {
        let k = &self.field;

        let mut product = Vec::with_capacity(values.len());
        for (alpha, columns) in self.z.points().iter().zip(&self.columns) {
            product.resize(columns.end, k.pow(alpha, power as u64));
        }
        k.mul_slice(&mut product, values);
        product
    }

    /// The values of the functions in the rows of `functions`. The table has the values of the
    /// generators, one row for each.
    pub(crate) fn evaluate_rows(
        &self,
        functions: &PolyMatrix<Gf<W>>,
        generators: &Matrix<Gf<W>>,
    ) -> Matrix<Gf<W>> {
        let at_each_z = self.z.evaluate(&functions.coefficients());
        self.combine(&at_each_z, generators)
    }

    /// The values of one function.
    pub(crate) fn evaluate(
        &self,
        function: &[Poly<Gf<W>>],
        generators: &Matrix<Gf<W>>,
    ) -> Vec<Elem<W>> {
        let row = PolyMatrix::from_fn(&self.field, 1, function.len(), |_, j| function[j].clone());
        self.evaluate_rows(&row, generators).into_entries()
    }

    /// The second step of evaluation. Row i of `at_each_z` holds the values on fibre i of the f_j
    /// of one function, then those of the next function, and so on.
    pub(crate) fn combine(
        &self,
        at_each_z: &Matrix<Gf<W>>,
        generators: &Matrix<Gf<W>>,
    ) -> Matrix<Gf<W>> {
        let k = &self.field;
        let rank = generators.rows();
        let n = self.length();
        let functions = at_each_z.columns() / rank;

        let mut values = Matrix::zero(k, functions, n);
        if functions * n < SHORTEST_PRODUCT * self.columns.len() {
            for (i, coefficients) in at_each_z.transposed().iter_rows().enumerate() {
                let by_column = self.fibre_of_column.iter();
                let mut terms: Vec<_> = by_column.map(|&fibre| coefficients[fibre]).collect();
                k.mul_slice(&mut terms, generators.row(i % rank));
                k.add_slice(values.row_mut(i / rank), &terms);
            }
            return values;
        }

        for (coefficients, columns) in at_each_z.iter_rows().zip(&self.columns) {
            let shape = Shape::new(functions, rank, columns.len()).with_strides([n, rank, n]);
            let target = &mut values.entries_mut()[columns.start..];
            let own_values = &generators.entries()[columns.start..];
            k.add_product(target, coefficients, own_values, shape);
        }
        values
    }

    /// The sums Σ w(P)·t(P)·z(P)^i over the places P, with one row for each i below `count`.
    ///
    /// Here t(P) is the row of P in the table. `words` holds one or more words w, whose sums stand
    /// side by side.
    pub(crate) fn power_sums(
        &self,
        words: &[Elem<W>],
        table: &Matrix<Gf<W>>,
        count: usize,
    ) -> Matrix<Gf<W>> {
        let sums = if table.columns() < SHORTEST_PRODUCT {
            self.sums_by_entries(words, table)
        } else {
            self.sums_by_products(words, table)
        };
        self.z.power_sums(&sums, count)
    }

    /// Σ w(P)·t(P) within each fibre, with one row for each.
    fn sums_by_products(&self, words: &[Elem<W>], table: &Matrix<Gf<W>>) -> Matrix<Gf<W>> {
        let k = &self.field;
        let n = self.length();
        let width = table.columns();
        let word_count = words.len() / n.max(1);

        let mut sums = Matrix::zero(k, self.columns.len(), word_count * width);
        for (fibre, columns) in self.columns.iter().enumerate() {
            let shape =
                Shape::new(word_count, columns.len(), width).with_strides([width, n, width]);
            let own_rows = &table.entries()[columns.start * width..];
            k.add_product(
                sums.row_mut(fibre),
                &words[columns.start..],
                own_rows,
                shape,
            );
        }
        sums
    }

    /// The same for a narrow table.
    fn sums_by_entries(&self, words: &[Elem<W>], table: &Matrix<Gf<W>>) -> Matrix<Gf<W>> {
        let k = &self.field;
        let table = table.transposed();

        let mut sums = Matrix::zero(k, 0, self.columns.len());
        for word in words.chunks(self.length().max(1)) {
            for factors in table.iter_rows() {
                let mut terms = word.to_vec();
                k.mul_slice(&mut terms, factors);
                sums.push_row(&self.sum_each_fibre(terms));
            }
        }
        sums.transposed()
    }

    fn sum_each_fibre(&self, terms: Vec<Elem<W>>) -> Vec<Elem<W>> {
        let k = &self.field;
        if self.columns.len() == self.length() {
            return terms;
        }

        let mut sums = vec![k.zero(); self.columns.len()];
        for (term, &fibre) in terms.iter().zip(&self.fibre_of_column) {
            sums[fibre] = k.add(&sums[fibre], term);
        }
        sums
    }
}

#[cfg(test)]
mod tests {
    use super::{Fibres, Field, Gf, Matrix, Poly};
    use fftower_algebra::{FiniteField, Rng};

    #[test]
    fn power_sums_are_the_transpose_of_evaluation() {
        let k = Gf::new(31).unwrap();
        let mut rng = Rng::new(1);

        // The first goes entry by entry, and the second by products.
        for (rank, sizes) in [(2, [2, 1, 2]), (6, [6, 4, 5])] {
            let fibres = Fibres::new(&k, k.elements().take(3).collect(), &sizes);
            let n = fibres.length();
            let generators = Matrix::new(&k, rank, n, k.random_vector(rank * n, &mut rng));

            let word = k.random_vector(n, &mut rng);
            let sums = fibres.power_sums(&word, &generators.transposed(), 3);

            let mut monomial = vec![Poly::zero(&k); rank];
            monomial[1] = Poly::x(&k).pow(2);
            let values = fibres.evaluate(&monomial, &generators);
            assert_eq!(values, fibres.times_power_of_z(generators.row(1), 2));
            assert_eq!(sums[(2, 1)], k.dot(&word, &values));
        }
    }
}
