//! The values of a module's functions at the places of a code, fibre after fibre.
//!
//! A function Σ f_j(z)·y_j is evaluated in two steps: each f_j at every value of z, by multipoint
//! evaluation; and then one small matrix product in each fibre, with the values of the y_j.

use super::module::CodeModule;
use super::order::Index;
use crate::codes::error::Result;
use crate::codes::width::cast_matrix;
use fftower_algebra::{Elem, Field, Gf, Matrix, Multipoint, Poly, PolyMatrix, Shape, Word};
use fftower_towers::{Points, WeightedModule};
use std::ops::Range;

/// The places of a code other than P, numbered fibre after fibre. That number is a place's
/// *column*, since it is its column in every table of values.
pub(crate) struct Columns {
    /// The columns of each fibre.
    pub(crate) of_fibre: Vec<Range<usize>>,
    /// For each column, its number in [`CodeModule::points`].
    pub(crate) points: Vec<usize>,
    /// For each column, its index in the code.
    pub(crate) indices: Vec<Index>,
    fibre_of_column: Vec<usize>,
    column_of_index: Vec<usize>,
}

impl Columns {
    fn new(module: &CodeModule) -> Self {
        let mut columns = Self {
            of_fibre: Vec::new(),
            points: Vec::new(),
            indices: Vec::new(),
            fibre_of_column: Vec::new(),
            column_of_index: vec![0; module.points.len() + 1],
        };

        for (number, fibre) in module.fibres.iter().enumerate() {
            let start = columns.count();
            for point in fibre.points() {
                let index = module.index_of_point(point);
                columns.column_of_index[index.0] = columns.count();
                columns.points.push(point);
                columns.indices.push(index);
                columns.fibre_of_column.push(number);
            }
            columns.of_fibre.push(start..columns.count());
        }
        columns
    }

    pub(crate) fn count(&self) -> usize {
        self.points.len()
    }

    /// The column of a place other than P.
    pub(crate) fn of(&self, index: Index) -> usize {
        self.column_of_index[index.0]
    }

    /// The number of the fibre that a column lies in.
    pub(crate) fn fibre(&self, column: usize) -> usize {
        self.fibre_of_column[column]
    }
}

/// The columns, with the value of z on each fibre.
pub(crate) struct Fibres<W: Word> {
    field: Gf<W>,
    pub(crate) columns: Columns,
    pub(crate) z: Multipoint<Gf<W>>,
}

impl<W: Word> Fibres<W> {
    pub(crate) fn new(k: &Gf<W>, module: &CodeModule) -> Self {
        let z = module.fibres.iter().map(|fibre| fibre.z.cast()).collect();
        Self {
            field: *k,
            columns: Columns::new(module),
            z: Multipoint::new(k, z),
        }
    }

    /// The value of z at a column.
    pub(crate) fn z_at(&self, column: usize) -> Elem<W> {
        self.z.points()[self.columns.fibre(column)]
    }

    /// The values of z - α, by column.
    pub(crate) fn z_minus(&self, alpha: Elem<W>) -> Vec<Elem<W>> {
        let difference = |column| self.field.sub(&self.z_at(column), &alpha);
        (0..self.columns.count()).map(difference).collect()
    }

    /// The values of the generators of a module, one row for each. The points must be
    /// [`CodeModule::points`].
    pub(crate) fn values_of_generators(
        &self,
        module: &WeightedModule,
        points: &Points,
    ) -> Result<Matrix<Gf<W>>> {
        if points.is_empty() {
            return Ok(Matrix::zero(&self.field, module.orders().len(), 0));
        }

        let by_point = cast_matrix(&self.field, &module.values(points)?);
        let by_column = by_point.select_rows(self.columns.points.iter().copied());
        Ok(by_column.transposed())
    }

    /// The values of the functions in the rows of `functions`, from those of the generators.
    pub(crate) fn evaluate_rows(
        &self,
        functions: &PolyMatrix<Gf<W>>,
        generators: &Matrix<Gf<W>>,
    ) -> Matrix<Gf<W>> {
        let rank = generators.rows();
        let n = generators.columns();
        let at_each_z = self.z.evaluate(&functions.coefficients());

        let mut values = Matrix::zero(&self.field, functions.rows(), n);
        for (coefficients, fibre) in at_each_z.iter_rows().zip(&self.columns.of_fibre) {
            let shape = Shape::new(functions.rows(), rank, fibre.len()).with_strides([n, rank, n]);
            let target = &mut values.entries_mut()[fibre.start..];
            self.field.add_product(
                target,
                coefficients,
                &generators.entries()[fibre.start..],
                shape,
            );
        }
        values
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
}
