//! Modules given by vanishing conditions at points.
//!
//! The module consists of the rows p with p(α + t) · F_α(t) ≡ 0 mod t^order for each point α.
//! One point gives the approximants of an order basis; many give the interpolation problems of
//! list decoding and the key equations.

use super::{PolyMatrix, Solver, Weights, product::Multiplier};
use crate::field::binomial_row;
use crate::{Field, Matrix, Multipoint, Poly, Shape};
use itertools::Itertools;

/// Conditions whose orders add up to at most this are imposed one order at a time.
const BASE: usize = 32;

#[derive(Clone, Debug)]
pub(super) struct Condition<F: Field> {
    pub(super) point: F::Elem,
    pub(super) order: usize,
    pub(super) series: PolyMatrix<F>,
}

/// A submodule of `F[x]^rank`, given by conditions at distinct points.
#[derive(Clone, Debug)]
pub struct Interpolation<F: Field> {
    pub(super) field: F,
    pub(super) rank: usize,
    pub(super) conditions: Vec<Condition<F>>,
}

impl<F: Field> Interpolation<F> {
    /// The whole of `F[x]^rank`.
    pub fn new(field: &F, rank: usize) -> Self {
        Self {
            field: field.clone(),
            rank,
            conditions: Vec::new(),
        }
    }

    /// Keeps the rows p with p(point + t) · series(t) ≡ 0 mod t^order. The point must be new.
    pub fn require(&mut self, point: F::Elem, order: usize, series: PolyMatrix<F>) {
        assert_eq!(
            series.rows, self.rank,
            "a condition has one row per column of the module"
        );
        if order > 0 && series.terms() > 0 {
            let series = if series.terms() > order {
                series.slice(0..order)
            } else {
                series
            };
            self.conditions.push(Condition {
                point,
                order,
                series,
            });
        }
    }

    /// A basis in weak Popov form, with the pivots on the diagonal. Order bases work on the
    /// conditions themselves, which is fastest; the other solvers reduce a triangular basis.
    pub fn basis(&self, weights: &Weights, solver: Solver) -> PolyMatrix<F> {
        assert_eq!(
            weights.columns.len(),
            self.rank,
            "each column needs a weight"
        );
        match solver {
            Solver::Auto | Solver::OrderBasis => self.solve(
                &self.conditions,
                &mut weights.clone(),
                &mut Multiplier::new(&self.field),
            ),
            _ => self.triangular_basis().weak_popov(weights, solver),
        }
    }

    /// Divide and conquer. `weights` becomes the weighted degrees of the rows of the result.
    fn solve(
        &self,
        conditions: &[Condition<F>],
        weights: &mut Weights,
        multiplier: &mut Multiplier<F>,
    ) -> PolyMatrix<F> {
        let k = &self.field;
        let total: usize = conditions.iter().map(|c| c.order).sum();
        // Narrow matrices gain little from a fast product, and long rows suit the kernels.
        if total <= BASE.max(1024 / self.rank.max(1))
            && (conditions.len() == 1 || conditions.len() <= BASE)
        {
            return self.iterate(conditions, weights);
        }
        let (first, rest) = if let [only] = conditions {
            let half = only.order / 2;
            let first = self.solve(
                &[Condition {
                    point: only.point.clone(),
                    order: half,
                    series: only.series.slice(0..half),
                }],
                weights,
                multiplier,
            );
            let local = match k.is_zero(&only.point) {
                true => first.clone(),
                false => PolyMatrix::from_fn(k, self.rank, self.rank, |i, j| {
                    first
                        .entry(i, j)
                        .compose(&Poly::linear(k, &k.neg(&only.point)))
                }),
            };
            let series = multiplier.middle(&local, &only.series, half..only.order);
            (
                first,
                vec![Condition {
                    point: only.point.clone(),
                    order: only.order - half,
                    series,
                }],
            )
        } else {
            let (left, right) = conditions.split_at(conditions.len() / 2);
            let first = self.solve(left, weights, multiplier);
            let points = Multipoint::new(k, right.iter().map(|c| c.point.clone()).collect());
            let expansions = taylor(
                &first,
                &points,
                right.iter().map(|c| c.order).max().unwrap_or(0),
            );
            let residual = |(at, c): (usize, &Condition<F>)| {
                let local = first.with(
                    expansions[..c.order]
                        .iter()
                        .map(|values| values.row(at))
                        .collect_vec()
                        .concat(),
                );
                Condition {
                    point: c.point.clone(),
                    order: c.order,
                    series: multiplier.mul(&local, &c.series).slice(0..c.order),
                }
            };
            let rest = right.iter().enumerate().map(residual).collect();
            (first, rest)
        };
        let second = self.solve(&rest, weights, multiplier);
        multiplier.mul(&second, &first)
    }

    /// One order at a time: eliminate in the constant matrix, lighter rows first, and multiply
    /// the rows that are left by x - α.
    pub(super) fn iterate(
        &self,
        conditions: &[Condition<F>],
        weights: &mut Weights,
    ) -> PolyMatrix<F> {
        let (k, m) = (&self.field, self.rank);
        // A row holds its residual for each condition, and then its row of the basis.
        let split: usize = conditions.iter().map(|c| c.order * c.series.columns).sum();
        let width = split + (conditions.iter().map(|c| c.order).sum::<usize>() + 1) * m;
        let mut rows = Matrix::zero(k, m, width);
        for i in 0..m {
            let (row, mut at) = (rows.row_mut(i), 0);
            for c in conditions {
                for power in 0..c.series.terms() {
                    row[at + power * c.series.columns..][..c.series.columns]
                        .clone_from_slice(c.series.row_coefficients(i, power));
                }
                at += c.order * c.series.columns;
            }
            row[split + i] = k.one();
        }
        let (mut start, mut end, mut saved) = (0, split + m, Vec::new());
        for (index, c) in conditions.iter().enumerate() {
            let n = c.series.columns;
            for left in (0..c.order).rev() {
                let order = (0..m).sorted_by_key(|&i| weights.columns[i]).collect_vec();
                let (pivots, relations) = eliminate(&rows, &order, start..start + n);
                start += n;
                let len = end - start;
                saved.clear();
                pivots
                    .iter()
                    .for_each(|&i| saved.extend_from_slice(&rows.row(i)[start..end]));
                for run in relations.chunk_by(|a, b| a.0 + 1 == b.0) {
                    let inner = run
                        .iter()
                        .map(|(_, factors)| factors.len())
                        .max()
                        .unwrap_or(0);
                    let factors =
                        Matrix::from_rows(k, inner, run.iter().map(|(_, factors)| factors));
                    let shape = Shape::new(run.len(), inner, len).with_strides([width, inner, len]);
                    k.add_product(
                        &mut rows.entries_mut()[run[0].0 * width + start..],
                        factors.entries(),
                        &saved,
                        shape,
                    );
                }
                for (&i, old) in pivots.iter().zip(saved.chunks(len)) {
                    // x - α is t at this point, (β - α) + t at a later point β, and itself in the basis.
                    let row = &mut rows.row_mut(i)[start - n..];
                    row[..(left + 1) * n].rotate_right(n);
                    let (row, mut at) = (&mut row[n..], left * n);
                    for later in &conditions[index + 1..] {
                        let (step, size) =
                            (later.series.columns, later.order * later.series.columns);
                        times_linear(
                            k,
                            &mut row[at..at + size],
                            &old[at..at + size],
                            &k.sub(&later.point, &c.point),
                            step,
                        );
                        at += size;
                    }
                    times_linear(k, &mut row[at..len + m], &old[at..], &k.neg(&c.point), m);
                    weights.columns[i] += weights.step;
                }
                if pivots.iter().any(|&i| {
                    rows.row(i)[end..end + m]
                        .iter()
                        .any(|entry| !k.is_zero(entry))
                }) {
                    end += m;
                }
            }
        }
        PolyMatrix::from_flat_rows(
            k,
            m,
            &rows.iter_rows().map(|row| &row[split..end]).collect_vec(),
        )
    }
}

/// Sets `out` to (constant + t) times `old`, where t moves entries `step` places on.
fn times_linear<F: Field>(
    k: &F,
    out: &mut [F::Elem],
    old: &[F::Elem],
    constant: &F::Elem,
    step: usize,
) {
    let kept = out.len() - step;
    out[..step].fill(k.zero());
    out[step..].clone_from_slice(&old[..kept]);
    k.add_multiple(out, constant, old);
}

type Relations<E> = Vec<(usize, Vec<E>)>;

/// Within `columns`: the rows that are independent of those before them in `order`, and for each
/// other row the combination of those that cancels it.
fn eliminate<F: Field>(
    rows: &Matrix<F>,
    order: &[usize],
    columns: std::ops::Range<usize>,
) -> (Vec<usize>, Relations<F::Elem>) {
    let k = rows.field();
    // In the transpose these are the pivot columns, and the other columns of the echelon form.
    let block = Matrix::from_rows(
        k,
        columns.len(),
        order.iter().map(|&i| &rows.row(i)[columns.clone()]),
    );
    let echelon = block.transposed().echelon();
    let (reduced, pivots) = (
        echelon.matrix().transposed(),
        echelon.pivots().iter().copied().sorted().collect_vec(),
    );
    let relation = |at: usize| {
        (
            order[at],
            k.scaled(
                &k.integer(-1),
                &reduced.row(at)[..pivots.partition_point(|&pivot| pivot < at)],
            ),
        )
    };
    let relations = (0..order.len())
        .filter(|at| pivots.binary_search(at).is_err())
        .map(relation)
        .collect();
    (pivots.iter().map(|&at| order[at]).collect(), relations)
}

/// For each r < `order`, the coefficient of t^r in matrix(α + t), one row per point α.
pub(super) fn taylor<F: Field>(
    matrix: &PolyMatrix<F>,
    points: &Multipoint<F>,
    order: usize,
) -> Vec<Matrix<F>> {
    let (k, coefficients) = (&matrix.field, matrix.coefficients());
    let mut derivatives =
        vec![Matrix::zero(k, matrix.terms(), matrix.size()); order.saturating_sub(1)];
    for (power, row) in coefficients.iter_rows().enumerate().filter(|_| order > 1) {
        for (r, binomial) in binomial_row(k, power, order).into_iter().skip(1) {
            k.add_multiple(derivatives[r - 1].row_mut(power - r), &binomial, row);
        }
    }
    [&coefficients]
        .into_iter()
        .chain(&derivatives)
        .take(order)
        .map(|derivative| points.evaluate(derivative))
        .collect()
}
