//! Which place of a code stands in which column of its module's [fibres](super::fibres).

use super::fibres::Fibres;
use super::module::{CodeModule, Fibre};
use super::order::Index;
use crate::codes::error::Result;
use fftower_algebra::{Elem, Gf, Matrix, Word};
use fftower_towers::{Points, WeightedModule};

/// The places of a code other than P, fibre after fibre.
pub(crate) struct Columns {
    /// For each column, its number in [`CodeModule::points`].
    pub(crate) points: Vec<usize>,
    /// For each column, its index in the code.
    pub(crate) indices: Vec<Index>,
    column_of_index: Vec<usize>,
    z: Vec<Elem>,
    sizes: Vec<usize>,
}

impl Columns {
    pub(crate) fn new(module: &CodeModule) -> Self {
        let points: Vec<usize> = module.fibres.iter().flat_map(Fibre::points).collect();
        let to_index = |&point: &usize| module.index_of_point(point);
        let indices: Vec<Index> = points.iter().map(to_index).collect();

        let mut column_of_index = vec![0; points.len() + 1];
        for (column, index) in indices.iter().enumerate() {
            column_of_index[index.0] = column;
        }

        Self {
            points,
            indices,
            column_of_index,
            z: module.fibres.iter().map(|fibre| fibre.z).collect(),
            sizes: module.fibres.iter().map(Fibre::size).collect(),
        }
    }

    /// The column of a place other than P.
    pub(crate) fn of(&self, index: Index) -> usize {
        self.column_of_index[index.0]
    }

    pub(crate) fn fibres<W: Word>(&self, k: &Gf<W>) -> Fibres<W> {
        Fibres::new(k, Elem::cast_all(&self.z), &self.sizes)
    }

    /// The values of the generators of a module, one row for each. The points must be
    /// [`CodeModule::points`].
    pub(crate) fn values_of_generators<W: Word>(
        &self,
        k: &Gf<W>,
        module: &WeightedModule,
        points: &Points,
    ) -> Result<Matrix<Gf<W>>> {
        let mut by_column = Matrix::zero(k, 0, module.orders().len());
        if !points.is_empty() {
            let by_point = module.values(points)?;
            for &point in &self.points {
                by_column.push_row(&Elem::cast_all(by_point.row(point)));
            }
        }
        Ok(by_column.transposed())
    }
}
