//! The functions of a weighted module that vanish at a set of points.
//!
//! They are a submodule of full rank. A function vanishes on a whole fibre z = α exactly if z - α
//! divides it, so whole fibres only contribute a common factor. Each other point is one linear
//! condition on the values of the function's coordinates at α, which makes an interpolation
//! problem.

use super::module::Fibre;
use crate::codes::error::Result;
use fftower_algebra::{
    Elem, Gf, Interpolation, Matrix, Poly, PolyMatrix, ProductTree, Solver, Weights, Word,
};
use fftower_towers::{Points, WeightedModule};

/// The points at which the functions must vanish, collected fibre by fibre.
pub(crate) struct Zeros<W: Word> {
    field: Gf<W>,
    pole_orders: Vec<i64>,
    whole_fibres: Vec<Elem<W>>,
    other_points: Interpolation<Gf<W>>,
}

impl<W: Word> Zeros<W> {
    /// No points yet, in a module whose generators have these pole orders.
    pub(crate) fn new(k: &Gf<W>, pole_orders: &[i64]) -> Self {
        Self {
            field: *k,
            pole_orders: pole_orders.to_vec(),
            whole_fibres: Vec::new(),
            other_points: Interpolation::new(k, pole_orders.len()),
        }
    }

    pub(crate) fn add_whole_fibre(&mut self, z: Elem<W>) {
        self.whole_fibres.push(z);
    }

    /// Adds a part of a fibre. The matrix has the values of the generators, a column for each
    /// point.
    pub(crate) fn add_points(&mut self, z: Elem<W>, values: Matrix<Gf<W>>) {
        self.other_points.require(z, 1, constant_matrix(values));
    }

    pub(crate) fn solve(self) -> Vanishing<W> {
        let weights = pole_order_weights(&self.pole_orders);
        Vanishing {
            field: self.field,
            orders_of_generators: self.pole_orders,
            whole_fibres: self.whole_fibres,
            cofactors: self.other_points.basis(&weights, Solver::Auto),
        }
    }
}

/// The submodule of the functions that vanish at the points.
pub(crate) struct Vanishing<W: Word> {
    field: Gf<W>,
    orders_of_generators: Vec<i64>,
    whole_fibres: Vec<Elem<W>>,
    /// The basis, without the factor that the whole fibres contribute.
    cofactors: PolyMatrix<Gf<W>>,
}

impl<W: Word> Vanishing<W> {
    /// A basis in weak Popov form, with its pivots on the diagonal. It is a Gröbner basis for the
    /// order by pole orders.
    pub(crate) fn basis(&self) -> PolyMatrix<Gf<W>> {
        let rank = self.cofactors.rows();
        let common_factor = self.common_factor();
        PolyMatrix::from_fn(&self.field, rank, rank, |i, j| {
            &self.cofactors.entry(i, j) * &common_factor
        })
    }

    /// The same module, whose basis is the reduced Gröbner basis.
    pub(crate) fn in_popov_form(self) -> Self {
        let weights = pole_order_weights(&self.orders_of_generators);
        Self {
            cofactors: self.cofactors.popov(&weights, Solver::Auto),
            ..self
        }
    }

    /// The product of z - α over the whole fibres.
    pub(crate) fn common_factor(&self) -> Poly<Gf<W>> {
        let tree = ProductTree::new(&self.field, &self.whole_fibres);
        tree.product().clone()
    }

    /// The basis without that factor.
    pub(crate) fn into_cofactors(self) -> PolyMatrix<Gf<W>> {
        self.cofactors
    }

    /// The pole order of each row of the basis.
    pub(crate) fn pole_orders(&self) -> Vec<i64> {
        let rank = self.orders_of_generators.len();
        let rows = self.orders_of_generators.iter().zip(self.footprint());
        rows.map(|(order, powers)| order + (rank * powers) as i64)
            .collect()
    }

    /// For each generator y, how many of y, z·y, … lead no function of the submodule.
    pub(crate) fn footprint(&self) -> Vec<usize> {
        let mut counts = Vec::new();
        for j in 0..self.cofactors.rows() {
            let pivot_degree = self
                .cofactors
                .entry(j, j)
                .degree()
                .expect("a pivot is not 0");
            counts.push(self.whole_fibres.len() + pivot_degree);
        }
        counts
    }
}

/// The functions of a module that vanish at all the points, which lie in these fibres.
pub(crate) fn at_points(
    module: &WeightedModule,
    points: &Points,
    fibres: &[Fibre],
) -> Result<Vanishing<u64>> {
    let curve = points.curve();
    let rank = module.orders().len();
    let mut zeros = Zeros::new(curve.field(), module.orders());

    let mut partial_fibres = Vec::new();
    for fibre in fibres {
        if fibre.size() == rank {
            zeros.add_whole_fibre(fibre.z);
        } else {
            partial_fibres.push(fibre);
        }
    }

    // Values are needed at the points of the partial fibres only, which are usually few.
    let mut needed: Vec<usize> = partial_fibres
        .iter()
        .flat_map(|fibre| fibre.points())
        .collect();
    needed.sort_unstable();
    curve
        .budget()
        .check_matrix(rank, 2 * (rank + needed.len()))?;
    if needed.is_empty() {
        return Ok(zeros.solve());
    }

    let values = module.values(&points.filter(|point| needed.binary_search(&point).is_ok()))?;
    for fibre in partial_fibres {
        let rows = fibre
            .points()
            .map(|point| needed.partition_point(|&other| other < point));
        zeros.add_points(fibre.z, values.select_rows(rows).transposed());
    }
    Ok(zeros.solve())
}

/// The weights under which the weighted degree of a function's coordinates is its pole order.
pub(crate) fn pole_order_weights(of_generators: &[i64]) -> Weights {
    Weights::new(of_generators.len(), of_generators.to_vec())
}

/// A matrix over K, as a matrix of constant polynomials.
pub(crate) fn constant_matrix<W: Word>(matrix: Matrix<Gf<W>>) -> PolyMatrix<Gf<W>> {
    let k = *matrix.field();
    PolyMatrix::new(&k, matrix.rows(), matrix.columns(), matrix.into_entries())
}

#[cfg(test)]
mod tests {
    use super::at_points;
    use crate::codes::definition::basis::MessageBasis;
    use crate::codes::definition::examples::hermitian;
    use crate::codes::definition::module::Fibre;

    #[test]
    fn three_points_leave_a_footprint_of_three_monomials() {
        // On y² + y = x³, the fibre x = 0 and one point over x = 1 leave 1, x and y.
        let code = hermitian(2, 3, MessageBasis::Standard);
        let module = &code.module().unwrap().functions;
        let points = code.points().filter(|index| index < 3);

        let fibres = Fibre::all(module, &points).unwrap();
        assert_eq!(
            at_points(module, &points, &fibres).unwrap().footprint(),
            [2, 1]
        );
    }
}
