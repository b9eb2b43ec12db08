//! A reduced basis of an interpolation module, one order at a time. This is Kötter's algorithm,
//! with all columns of a condition taken at once.
//!
//! We start from the identity, and keep the residual of each condition beside the basis. Suppose
//! that the residual at α vanishes below t^e. Its coefficient of t^e is a constant matrix, the
//! *discrepancy*. One step makes that 0:
//!
//! 1. Go through the rows, lighter ones first. Call a row *independent* if its discrepancy is not a
//!    combination of those before it.
//! 2. From every other row, subtract that combination. It comes from lighter rows, so the leading
//!    term stays.
//! 3. Multiply each independent row by x - α, which moves its discrepancy on to t^(e+1).
//!
//! No leading term changes its column, so the basis stays in weak Popov form.

use super::{Condition, total_order};
use crate::element::Shape;
use crate::field::Field;
use crate::matrix::Matrix;
use crate::module::{PolyMatrix, Weights};
use crate::poly::first_nonzero;

/// A basis in weak Popov form, with the pivots on the diagonal. `weights` becomes the weighted
/// degrees of its rows.
pub(super) fn basis<F: Field>(
    field: &F,
    conditions: &[Condition<F>],
    weights: &mut Weights,
) -> PolyMatrix<F> {
    let mut tableau = Tableau::new(field, weights.columns.len(), conditions);

    for (index, condition) in conditions.iter().enumerate() {
        for orders_left in (0..condition.order).rev() {
            let progress = Progress {
                condition,
                orders_left,
                later_conditions: &conditions[index + 1..],
            };

            let columns = condition.series.columns();
            let elimination = tableau.take_discrepancy(columns, &weights.lightest_first());
            tableau.save(&elimination.independent);
            tableau.cancel(&elimination.relations);

            for (saved_index, &row) in elimination.independent.iter().enumerate() {
                tableau.multiply_row(row, saved_index, &progress);
                weights.columns[row] += weights.step;
            }
            tableau.widen_basis(&elimination.independent);
        }
    }
    tableau.into_basis()
}

/// What a step works on, and what comes after it.
struct Progress<'a, F: Field> {
    /// The condition at α.
    condition: &'a Condition<F>,
    /// How many more steps it needs after this one.
    orders_left: usize,
    later_conditions: &'a [Condition<F>],
}

/// The residuals and the basis side by side, so that one row operation updates them all.
///
/// ```text
///  imposed | residual at α | residuals at later points | basis | room for higher degrees
///          ^ start                         basis_start ^       ^ end
/// ```
///
/// Each part is a flat row: the residuals in powers of their own t, and the basis in powers of x.
/// Only `start..end` is live.
struct Tableau<'a, F: Field> {
    field: &'a F,
    rows: Matrix<F>,
    start: usize,
    basis_start: usize,
    end: usize,
    /// The live parts of the independent rows, as they were at the start of this step.
    saved: Vec<F::Elem>,
}

impl<'a, F: Field> Tableau<'a, F> {
    fn new(field: &'a F, rank: usize, conditions: &[Condition<F>]) -> Self {
        let basis_start: usize = conditions.iter().map(Condition::equations).sum();
        let most_basis_terms = total_order(conditions) + 1;

        let mut rows = Matrix::zero(field, rank, basis_start + most_basis_terms * rank);
        for i in 0..rank {
            let row = rows.row_mut(i);

            // The residuals of the identity are the series themselves.
            let mut offset = 0;
            for condition in conditions {
                copy_flat_row(&condition.series, i, &mut row[offset..]);
                offset += condition.equations();
            }
            row[basis_start + i] = field.one();
        }

        Self {
            field,
            rows,
            start: 0,
            basis_start,
            end: basis_start + rank,
            saved: Vec::new(),
        }
    }

    /// Step 1, on the next `columns` columns. They then leave the live part.
    fn take_discrepancy(&mut self, columns: usize, lightest_first: &[usize]) -> Elimination<F> {
        let mut discrepancy = Matrix::zero(self.field, 0, columns);
        for &i in lightest_first {
            discrepancy.push_row(&self.rows.row(i)[self.start..][..columns]);
        }

        self.start += columns;
        Elimination::new(&discrepancy, lightest_first)
    }

    fn save(&mut self, independent: &[usize]) {
        self.saved.clear();
        for &i in independent {
            let live = &self.rows.row(i)[self.start..self.end];
            self.saved.extend_from_slice(live);
        }
    }

    /// Step 2. Dependent rows that are neighbours are done by one matrix product.
    fn cancel(&mut self, relations: &[Relation<F>]) {
        let field = self.field;
        let width = self.rows.columns();
        let live = self.end - self.start;

        for neighbours in relations.chunk_by(|a, b| a.row + 1 == b.row) {
            // The last of them is the heaviest, and may use the most rows.
            let used = neighbours[neighbours.len() - 1].factors.len();
            let mut factors = Matrix::zero(field, 0, used);
            for relation in neighbours {
                factors.push_row(&relation.factors);
            }

            let target = &mut self.rows.entries_mut()[neighbours[0].row * width + self.start..];
            let shape = Shape::new(neighbours.len(), used, live).with_strides([width, used, live]);
            field.add_product(target, factors.entries(), &self.saved, shape);
        }
    }

    /// Step 3 for row i, which is number `saved_index` among the saved rows.
    fn multiply_row(&mut self, i: usize, saved_index: usize, progress: &Progress<F>) {
        let field = self.field;
        let rank = self.rows.rows();
        let point = &progress.condition.point;
        let columns = progress.condition.series.columns();

        // At α itself, x - α is t. The discrepancy moves back into the live part, and the highest
        // term, which goes beyond the order, moves out.
        let row = self.rows.row_mut(i);
        let mut offset = progress.orders_left * columns;
        row[self.start - columns..self.start + offset].rotate_right(columns);

        let live = self.end - self.start;
        let old = &self.saved[saved_index * live..][..live];
        let new = &mut row[self.start..self.end + rank];

        // At a later point β, it is (β - α) + t.
        for later in progress.later_conditions {
            let part = offset..offset + later.equations();
            offset = part.end;

            let constant = field.sub(&later.point, point);
            let stride = later.series.columns();
            times_linear(field, &mut new[part.clone()], &old[part], &constant, stride);
        }

        // In the basis, which has room for one more term, it is -α + x.
        let constant = field.neg(point);
        times_linear(field, &mut new[offset..], &old[offset..], &constant, rank);
    }

    /// Takes one more power of x into the live part, if one of these rows has reached it.
    fn widen_basis(&mut self, multiplied: &[usize]) {
        let rank = self.rows.rows();
        for &i in multiplied {
            let next_term = &self.rows.row(i)[self.end..][..rank];
            if first_nonzero(self.field, next_term).is_some() {
                self.end += rank;
                return;
            }
        }
    }

    fn into_basis(self) -> PolyMatrix<F> {
        let rank = self.rows.rows();

        let mut rows = Vec::with_capacity(rank);
        for i in 0..rank {
            rows.push(&self.rows.row(i)[self.basis_start..self.end]);
        }
        PolyMatrix::from_flat_rows(self.field, rank, &rows)
    }
}

/// Writes row i of `matrix` to the start of `flat`, power after power.
fn copy_flat_row<F: Field>(matrix: &PolyMatrix<F>, i: usize, flat: &mut [F::Elem]) {
    let columns = matrix.columns();
    for power in 0..matrix.terms() {
        flat[power * columns..][..columns].clone_from_slice(matrix.row_coefficients(i, power));
    }
}

/// Sets the flat row `new` to (constant + t) times `old`, as far as it has room.
fn times_linear<F: Field>(
    field: &F,
    new: &mut [F::Elem],
    old: &[F::Elem],
    constant: &F::Elem,
    columns: usize,
) {
    let (constant_terms, higher_terms) = new.split_at_mut(columns);
    constant_terms.fill(field.zero());
    higher_terms.clone_from_slice(&old[..higher_terms.len()]);

    field.add_multiple(new, constant, old);
}

/// The outcome of step 1. Both lists have the lighter rows first.
struct Elimination<F: Field> {
    independent: Vec<usize>,
    relations: Vec<Relation<F>>,
}

/// The discrepancy of `row` is cancelled by adding the first independent rows with these factors.
struct Relation<F: Field> {
    row: usize,
    factors: Vec<F::Elem>,
}

impl<F: Field> Elimination<F> {
    /// Row r of `discrepancy` belongs to row `rows[r]` of the tableau.
    fn new(discrepancy: &Matrix<F>, rows: &[usize]) -> Self {
        let field = discrepancy.field();

        // In the echelon form of the transpose, the independent rows are the pivot columns. Every
        // other column holds its coordinates in those before it.
        let echelon = discrepancy.transposed().echelon();
        let coordinates = echelon.matrix().transposed();

        let mut independent = Vec::with_capacity(echelon.pivots().len());
        let mut relations = Vec::with_capacity(rows.len() - echelon.pivots().len());
        for (r, &row) in rows.iter().enumerate() {
            if echelon.pivots().contains(&r) {
                independent.push(row);
            } else {
                let in_lighter_rows = &coordinates.row(r)[..independent.len()];
                let factors = field.scaled(&field.integer(-1), in_lighter_rows);
                relations.push(Relation { row, factors });
            }
        }

        Self {
            independent,
            relations,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{gf, poly_matrix};

    #[test]
    fn the_lighter_row_repairs_the_other_and_is_then_multiplied() {
        // p_0(2) + 3·p_1(2) = 0.
        let k = gf(7);
        let condition = Condition {
            point: k.integer(2),
            order: 1,
            series: poly_matrix(&k, &[&[&[1]], &[&[3]]]),
        };

        let mut weights = Weights::shift(vec![0, 5]);
        let basis = basis(&k, &[condition], &mut weights);

        assert_eq!(basis, poly_matrix(&k, &[&[&[-2, 1], &[]], &[&[-3], &[1]]]));
        assert_eq!(weights, Weights::shift(vec![1, 5]));
    }
}
