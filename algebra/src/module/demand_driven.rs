//! Nielsen's demand-driven reduction: Mulders–Storjohann that stores only the combination λ of the
//! input rows behind each row, and computes a coefficient when it asks for it.
//!
//! It is made for key equations, whose matrix is `[[I, T], [0, diag(G_j)]]` with λ over the upper
//! rows alone. Column j of a row is then λ·T_j mod G_j, whose leading term is that of the
//! fractional part of λ·T_j / G_j. With no G_j nothing is saved, and the rows are stored whole.

use super::{PolyMatrix, mulders_storjohann, weights::Layout};
use crate::{Field, Poly};
use itertools::Itertools;

/// One column of the upper rows, as series in 1/x.
struct Column<F: Field> {
    modulus: Option<Poly<F>>,
    /// Terms of degree `terms` or more are 0.
    terms: usize,
    /// From the highest power down, the coefficient of each upper row.
    series: Vec<F::Elem>,
}

struct Row<E> {
    /// Power after power, the coefficient of each upper row.
    lambda: Vec<E>,
    position: usize,
    lead: E,
}

pub(super) fn reduce<F: Field>(matrix: &PolyMatrix<F>, layout: &Layout) -> Vec<Vec<F::Elem>> {
    let (k, n) = (&matrix.field, matrix.columns);
    let moduli = diagonal_moduli(matrix);
    if moduli.iter().all(Option::is_none) {
        return mulders_storjohann::reduce(k, layout.flatten(matrix), n);
    }
    let upper = matrix.rows - moduli.iter().flatten().count();
    let lengths = layout.flatten(matrix).iter().map(Vec::len).collect_vec();
    let reach = lengths.iter().max().map_or(0, |len| len / n.max(1)) + 1;
    let columns = moduli
        .into_iter()
        .enumerate()
        .map(|(j, modulus)| Column::new(matrix, upper, j, modulus, reach))
        .collect_vec();
    let modulus_row = |(j, column): (usize, &Column<F>)| {
        column.modulus.as_ref().map(|_| Row {
            lambda: Vec::new(),
            position: layout.position(j, column.terms),
            lead: k.one(),
        })
    };
    let mut settled = columns.iter().enumerate().map(modulus_row).collect_vec();
    for (i, &start) in lengths[..upper].iter().enumerate() {
        let mut lambda = (0..upper).map(|j| k.integer((i == j).into())).collect_vec();
        let mut next = start;
        while let Some(position) = next.checked_sub(1) {
            next = position;
            let Some((j, degree)) = layout.term(position) else {
                continue;
            };
            let lead = columns[j].coefficient(k, &lambda, degree, upper);
            if k.is_zero(&lead) {
                continue;
            }
            let mut row = Row {
                lambda,
                position,
                lead,
            };
            let Some(other) = &mut settled[j] else {
                settled[j] = Some(row);
                break;
            };
            if other.position > row.position {
                std::mem::swap(other, &mut row);
            }
            let offset = (row.position - other.position) / n * upper;
            row.lambda
                .resize(row.lambda.len().max(offset + other.lambda.len()), k.zero());
            k.add_multiple(
                &mut row.lambda[offset..],
                &k.neg(&k.div(&row.lead, &other.lead)),
                &other.lambda,
            );
            (lambda, next) = (row.lambda, row.position);
        }
    }
    let found = settled
        .iter()
        .enumerate()
        .filter_map(|(j, row)| Some((j, &row.as_ref()?.lambda)))
        .collect_vec();
    let lambdas = PolyMatrix::from_flat_rows(
        k,
        upper,
        &found.iter().map(|(_, lambda)| lambda).collect_vec(),
    );
    let rows = &lambdas * &matrix.submatrix(&(0..upper).collect_vec(), 0..n);
    layout.flatten(&PolyMatrix::from_fn(
        k,
        found.len(),
        n,
        |i, j| match &columns[j].modulus {
            Some(modulus) if found[i].0 == j && found[i].1.is_empty() => modulus.clone(),
            Some(modulus) => &rows.entry(i, j) % modulus,
            None => rows.entry(i, j),
        },
    ))
}

/// The G_j: the last rows, if each has a single entry, on the diagonal, and the upper rows start with I.
fn diagonal_moduli<F: Field>(matrix: &PolyMatrix<F>) -> Vec<Option<Poly<F>>> {
    let mut moduli = vec![None; matrix.columns];
    for i in (0..matrix.rows)
        .rev()
        .take_while(|_| matrix.rows == matrix.columns)
    {
        let row = matrix.row(i);
        if row.iter().positions(|entry| !entry.is_zero()).ne([i]) {
            break;
        }
        moduli[i] = Some(row[i].monic());
    }
    let upper = (0..matrix.rows - moduli.iter().flatten().count()).collect_vec();
    if upper.len() <= matrix.columns
        && matrix.submatrix(&upper, 0..upper.len())
            != PolyMatrix::identity(&matrix.field, upper.len())
    {
        moduli.fill(None);
    }
    moduli
}

impl<F: Field> Column<F> {
    /// `reach` bounds the degree of λ, which is part of the row if there is a modulus.
    fn new(
        matrix: &PolyMatrix<F>,
        upper: usize,
        j: usize,
        modulus: Option<Poly<F>>,
        reach: usize,
    ) -> Self {
        let terms = modulus
            .as_ref()
            .map_or(matrix.terms(), |modulus| modulus.len() - 1);
        let depth = terms + reach;
        let reciprocal = modulus
            .as_ref()
            .and_then(|modulus| modulus.reversed(terms + 1).inverse_series(depth));
        let expand = |_, i: usize| match (&modulus, &reciprocal) {
            (Some(modulus), Some(reciprocal)) => {
                (&(&matrix.entry(i, j) % modulus).reversed(terms) * reciprocal).truncated(depth)
            }
            _ => matrix.entry(i, j).reversed(terms),
        };
        Self {
            series: PolyMatrix::from_fn(&matrix.field, 1, upper, expand).data,
            terms,
            modulus,
        }
    }

    /// The coefficient of x^degree in the row of λ, provided that the higher ones are 0.
    fn coefficient(&self, k: &F, lambda: &[F::Elem], degree: usize, upper: usize) -> F::Elem {
        let (lambda, series) = match self.terms.checked_sub(degree + 1) {
            Some(below) => (Some(lambda), self.series.get(below * upper..)),
            None if self.modulus.is_some() => (None, None),
            None => (
                lambda.get((degree + 1 - self.terms) * upper..),
                Some(&self.series[..]),
            ),
        };
        k.dot(lambda.unwrap_or_default(), series.unwrap_or_default())
    }
}
