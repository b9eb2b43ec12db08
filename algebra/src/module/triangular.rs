//! An explicit basis of a module that is given by conditions at points.

use super::interpolation::{Condition, taylor};
use super::{Interpolation, PolyMatrix, Weights};
use crate::{Field, Matrix, Multipoint, Poly, ProductTree};
use itertools::Itertools;

impl<F: Field> Interpolation<F> {
    /// An upper triangular basis: the triangular bases at the points, joined by Hermite interpolation.
    pub(super) fn triangular_basis(&self) -> PolyMatrix<F> {
        let (k, m) = (&self.field, self.rank);
        let order = self.conditions.iter().map(|c| c.order).max().unwrap_or(0);
        let points = Multipoint::new(k, self.conditions.iter().map(|c| c.point.clone()).collect());
        let triangular = Weights::shift((0..m).map(|j| -(((order + 1) * j) as i64)).collect());
        let local = |c: &Condition<F>| {
            self.iterate(
                &[Condition {
                    point: k.zero(),
                    ..c.clone()
                }],
                &mut triangular.clone(),
            )
        };
        let locals = self.conditions.iter().map(local).collect_vec();
        let exponents = (0..m)
            .map(|j| {
                locals
                    .iter()
                    .map(|basis| basis.entry(j, j).len() - 1)
                    .collect_vec()
            })
            .collect_vec();
        let mut diagonal: Vec<Poly<F>> = Vec::new();
        for (j, row) in exponents.iter().enumerate() {
            let roots = points
                .points()
                .iter()
                .zip(row)
                .flat_map(|(point, &n)| vec![point.clone(); n]);
            let repeats = j > 0 && *row == exponents[j - 1];
            diagonal.push(if repeats {
                diagonal[j - 1].clone()
            } else {
                ProductTree::new(k, &roots.collect_vec()).product().clone()
            });
        }
        // At each point, row j is its local row times the unit part of its diagonal entry.
        let units = taylor(
            &PolyMatrix::from_fn(k, 1, m, |_, j| diagonal[j].clone()),
            &points,
            2 * order,
        );
        let mut targets = vec![Matrix::zero(k, locals.len(), m * m); order];
        for (at, j) in itertools::iproduct!(0..locals.len(), 0..m) {
            for (u, power) in itertools::iproduct!(0..order, 0..locals[at].terms())
                .filter(|(u, power)| u + power < order)
            {
                let (unit, row) = (
                    &units[exponents[j][at] + u][(at, j)],
                    locals[at].row_coefficients(j, power),
                );
                k.add_multiple(
                    &mut targets[u + power].row_mut(at)[j * m + j + 1..],
                    unit,
                    &row[j + 1..],
                );
            }
        }
        let diagonal = PolyMatrix::from_fn(k, m, m, |i, j| {
            if i == j {
                diagonal[j].clone()
            } else {
                Poly::zero(k)
            }
        });
        &hermite_interpolation(&points, targets, PolyMatrix::new(k, m, m, Vec::new())) + &diagonal
    }
}

/// Adds to `sum` what gives it the Taylor coefficients `targets`, one power of the vanishing
/// polynomial after another.
fn hermite_interpolation<F: Field>(
    points: &Multipoint<F>,
    targets: Vec<Matrix<F>>,
    mut sum: PolyMatrix<F>,
) -> PolyMatrix<F> {
    let k = sum.field.clone();
    let slopes = points.evaluate(
        &PolyMatrix::from_fn(&k, 1, 1, |_, _| points.vanishing().derivative()).coefficients(),
    );
    for (r, mut rest) in targets.into_iter().enumerate() {
        if r == 0 {
            sum = sum.with(points.interpolate(&rest).into_entries());
            continue;
        }
        k.sub_slice(rest.entries_mut(), taylor(&sum, points, r + 1)[r].entries());
        let scaled = rest
            .iter_rows()
            .zip(slopes.entries())
            .map(|(row, slope)| k.scaled(&k.div(&k.one(), &k.pow(slope, r as u64)), row));
        let (digit, power) = (
            sum.with(
                points
                    .interpolate(&Matrix::from_rows(&k, sum.size(), scaled))
                    .into_entries(),
            ),
            points.vanishing().pow(r as u64),
        );
        sum = &sum
            + &PolyMatrix::from_fn(&k, sum.rows, sum.columns, |i, j| {
                &digit.entry(i, j) * &power
            });
    }
    sum
}
