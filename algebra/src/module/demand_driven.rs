//! Nielsen's demand-driven reduction: Mulders–Storjohann that stores only the combination λ of the
//! input rows behind each row, and computes a coefficient when it asks for it.
//!
//! It is made for key equations, which ask for polynomials λ and ψ_j of low degree with
//! λ·T_j ≡ ψ_j mod G_j. The solutions (λ, ψ) are the row space of
//!
//! ```text
//! ( I   T         )     the u upper rows, one for each entry of λ
//! ( 0   diag(G_j) )     one row for each modulus
//! ```
//!
//! A row is known from λ alone, as its ψ_j is λ·T_j mod G_j. That is G_j times the fractional part
//! of λ·T_j / G_j, so both have the same leading coefficient when G_j is monic. We expand T_j / G_j
//! in powers of 1/x once. Each coefficient that we ask for is then one dot product with λ.
//!
//! So a simple transformation costs O(u·d), where it costs O(m·d) on whole rows. A matrix of
//! another shape would save nothing, and goes to plain Mulders–Storjohann.

use super::layout::Layout;
use super::matrix::FlatRow;
use super::{PolyMatrix, mulders_storjohann};
use crate::field::Field;
use crate::poly::Poly;

/// Flat rows in weak Popov form that span the module of `matrix`.
pub(super) fn reduce<F: Field>(matrix: &PolyMatrix<F>, layout: &Layout) -> Vec<FlatRow<F>> {
    let Some(upper_rows) = upper_rows_of_key_equation(matrix) else {
        return mulders_storjohann::reduce(matrix, layout);
    };
    let lengths: Vec<usize> = layout.flatten(matrix).iter().map(Vec::len).collect();

    // No row grows, and λ is a part of its row. That bounds its number of terms.
    let longest = lengths.iter().copied().max().unwrap_or(0);
    let lambda_terms = longest / matrix.columns() + 1;

    let mut reduction = Reduction::of_moduli(matrix, layout, upper_rows, lambda_terms);
    for (i, &len) in lengths[..upper_rows].iter().enumerate() {
        let mut unit_vector = vec![matrix.field().zero(); upper_rows];
        unit_vector[i] = matrix.field().one();
        reduction.insert(unit_vector, len);
    }
    layout.flatten(&reduction.whole_rows())
}

/// The number u, if the matrix has the shape of a key equation with at least one modulus.
fn upper_rows_of_key_equation<F: Field>(matrix: &PolyMatrix<F>) -> Option<usize> {
    let size = matrix.rows();
    if size != matrix.columns() {
        return None;
    }

    let mut upper_rows = size;
    while upper_rows > 0 && is_modulus_row(matrix, upper_rows - 1) {
        upper_rows -= 1;
    }
    if upper_rows == size {
        return None;
    }

    let corner = matrix.block(0..upper_rows, 0..upper_rows);
    (corner == PolyMatrix::identity(matrix.field(), upper_rows)).then_some(upper_rows)
}

/// Whether row i has a single entry, on the diagonal.
fn is_modulus_row<F: Field>(matrix: &PolyMatrix<F>, i: usize) -> bool {
    (0..matrix.columns()).all(|j| matrix.entry(i, j).is_zero() == (j != i))
}

/// A row of the module, by its λ and its leading term.
struct Row<F: Field> {
    /// Empty for the row of a modulus.
    lambda: FlatRow<F>,
    pivot_column: usize,
    /// That of the leading term, in the layout.
    position: usize,
    lead: F::Elem,
}

struct Reduction<'a, F: Field> {
    matrix: &'a PolyMatrix<F>,
    layout: &'a Layout,
    upper_rows: usize,
    columns: Vec<Column<F>>,
    /// For each column, the lightest row so far that has its pivot there.
    owners: Vec<Option<Row<F>>>,
}

impl<'a, F: Field> Reduction<'a, F> {
    /// The rows of the moduli are in weak Popov form already, so we start from them.
    fn of_moduli(
        matrix: &'a PolyMatrix<F>,
        layout: &'a Layout,
        upper_rows: usize,
        lambda_terms: usize,
    ) -> Self {
        let mut columns = Vec::with_capacity(matrix.columns());
        let mut owners = Vec::with_capacity(matrix.columns());
        for j in 0..upper_rows {
            columns.push(Column::Lambda(j));
            owners.push(None);
        }

        for j in upper_rows..matrix.columns() {
            let congruence = Congruence::new(matrix, upper_rows, j, lambda_terms);
            owners.push(Some(Row {
                lambda: Vec::new(),
                pivot_column: j,
                position: layout.position(j, congruence.modulus.nonzero_degree()),
                lead: matrix.field().one(),
            }));
            columns.push(Column::Remainder(congruence));
        }

        Self {
            matrix,
            layout,
            upper_rows,
            columns,
            owners,
        }
    }

    /// Adds the row of λ, whose terms stand below the position `end`.
    fn insert(&mut self, mut lambda: FlatRow<F>, mut end: usize) {
        let field = self.matrix.field();

        while let Some(mut row) = self.find_leading_term(lambda, end) {
            let pivot = row.pivot_column;
            let Some(owner) = &mut self.owners[pivot] else {
                self.owners[pivot] = Some(row);
                return;
            };
            if owner.position > row.position {
                std::mem::swap(owner, &mut row);
            }

            // The simple transformation, on λ alone.
            let exponent = (row.position - owner.position) / self.columns.len();
            let offset = exponent * self.upper_rows;
            let factor = field.neg(&field.div(&row.lead, &owner.lead));

            lambda = row.lambda;
            lambda.resize(lambda.len().max(offset + owner.lambda.len()), field.zero());
            field.add_multiple(&mut lambda[offset..], &factor, &owner.lambda);
            end = row.position;
        }
    }

    /// Asks for the coefficients below the position `end`, until one is not 0.
    fn find_leading_term(&self, lambda: FlatRow<F>, end: usize) -> Option<Row<F>> {
        for position in (0..end).rev() {
            let Some(term) = self.layout.term(position) else {
                continue;
            };

            let lead = self.coefficient(&lambda, term.column, term.degree);
            if !self.matrix.field().is_zero(&lead) {
                return Some(Row {
                    lambda,
                    pivot_column: term.column,
                    position,
                    lead,
                });
            }
        }
        None
    }

    /// The coefficient of x^degree in a column of the row of λ, if the higher ones are 0.
    fn coefficient(&self, lambda: &[F::Elem], column: usize, degree: usize) -> F::Elem {
        let field = self.matrix.field();

        match &self.columns[column] {
            Column::Lambda(j) => match lambda.get(degree * self.upper_rows + j) {
                Some(c) => c.clone(),
                None => field.zero(),
            },
            Column::Remainder(congruence) => field.dot(lambda, congruence.fraction_from(degree)),
        }
    }

    /// The rows themselves: one product gives λ·(I, T), which is then reduced by the moduli.
    fn whole_rows(&self) -> PolyMatrix<F> {
        let field = self.matrix.field();
        let size = self.columns.len();
        let rows: Vec<&Row<F>> = self.owners.iter().flatten().collect();

        let lambdas: Vec<&[F::Elem]> = rows.iter().map(|row| &row.lambda[..]).collect();
        let lambdas = PolyMatrix::from_flat_rows(field, self.upper_rows, &lambdas);
        let unreduced = &lambdas * &self.matrix.block(0..self.upper_rows, 0..size);

        PolyMatrix::from_fn(field, rows.len(), size, |i, j| {
            let is_untouched_modulus = rows[i].lambda.is_empty() && rows[i].pivot_column == j;
            match &self.columns[j] {
                Column::Lambda(_) => unreduced.entry(i, j),
                Column::Remainder(congruence) if is_untouched_modulus => congruence.modulus.clone(),
                Column::Remainder(congruence) => &unreduced.entry(i, j) % &congruence.modulus,
            }
        })
    }
}

/// What a column of a row holds.
enum Column<F: Field> {
    /// This entry of λ.
    Lambda(usize),
    /// λ·T_j mod G_j.
    Remainder(Congruence<F>),
}

/// One congruence λ·T_j ≡ ψ_j mod G_j.
struct Congruence<F: Field> {
    /// G_j, made monic.
    modulus: Poly<F>,
    upper_rows: usize,
    /// The fractional part of T_j / G_j: the u coefficients of 1/x, then those of 1/x², and so on.
    fraction: FlatRow<F>,
}

impl<F: Field> Congruence<F> {
    fn new(matrix: &PolyMatrix<F>, upper_rows: usize, j: usize, lambda_terms: usize) -> Self {
        let modulus = matrix.entry(j, j).monic();
        let degree = modulus.nonzero_degree();
        let terms = degree + lambda_terms;
        let reciprocal = modulus.reciprocal(terms);

        let fractions = PolyMatrix::from_fn(matrix.field(), 1, upper_rows, |_, i| {
            let numerator = &matrix.entry(i, j) % &modulus;
            (&numerator.reversed(degree) * &reciprocal).truncated(terms)
        });

        Self {
            modulus,
            upper_rows,
            fraction: fractions.flat_row(0),
        }
    }

    /// The coefficients whose dot product with λ is the coefficient of x^(degree - deg G_j) in
    /// λ·T_j / G_j. There are none from deg G_j on, where a remainder has no terms.
    fn fraction_from(&self, degree: usize) -> &[F::Elem] {
        let Some(skipped) = self.modulus.nonzero_degree().checked_sub(degree + 1) else {
            return &[];
        };
        let start = self.fraction.len().min(skipped * self.upper_rows);
        &self.fraction[start..]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Rng;
    use crate::module::{Solver, Weights, naive};
    use crate::testing::{gf, poly, poly_matrix, random_poly};

    #[test]
    fn finds_the_recurrence_of_the_fibonacci_numbers() {
        // (1 - x - x²)·(1 + x + 2x² + 3x³ + 5x⁴ + 8x⁵) ≡ 1 mod x⁶.
        let k = gf(101);
        let fibonacci: &[i64] = &[1, 1, 2, 3, 5, 8];
        let x_to_6: &[i64] = &[0, 0, 0, 0, 0, 0, 1];
        let matrix = poly_matrix(&k, &[&[&[1], fibonacci], &[&[], x_to_6]]);
        assert_eq!(upper_rows_of_key_equation(&matrix), Some(1));

        let basis = matrix.weak_popov(&Weights::shift(vec![0, 0]), Solver::DemandDriven);
        assert_eq!(basis.entry(0, 0).monic(), poly(&k, &[-1, 1, 1]));
    }

    #[test]
    fn agrees_with_the_naive_reduction() {
        let k = gf(7);
        let mut rng = Rng::new(1);
        let matrix = PolyMatrix::from_fn(&k, 4, 4, |i, j| match (i, j) {
            (0, 0) | (1, 1) => Poly::one(&k),
            (0 | 1, 2 | 3) | (2, 2) | (3, 3) => random_poly(&k, 12, &mut rng),
            _ => Poly::zero(&k),
        });

        assert_eq!(upper_rows_of_key_equation(&matrix), Some(2));
        naive::assert_reduces(&matrix, Solver::DemandDriven);
    }
}
