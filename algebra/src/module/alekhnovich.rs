//! Alekhnovich's reduction: Mulders–Storjohann by divide and conquer, in Õ(m^(ω+1)·d) at worst.
//!
//! We multiply each row by a power of x so that all have the same number of terms. Their highest
//! coefficients then form one constant matrix, the *top*. A *round* is Gaussian elimination in the
//! top, in which lighter rows cancel heavier ones. A row whose top becomes 0 has lost a degree, and
//! is multiplied by x to line it up again. When a round cancels no row, the form is weak Popov.
//!
//! A round raises a row by one place at most. So t rounds see only the highest t coefficients, and
//! their transformation has degree at most t. We find the first t/2 rounds from half of those
//! coefficients, apply them by one fast product, and find the other t/2 in the same way.

use super::PolyMatrix;
use super::layout::Layout;
use super::matrix::FlatRow;
use super::product::Multiplier;
use crate::field::Field;
use crate::poly::trimmed_len;
use crate::sorting;

/// Up to this many rounds run one by one.
const MOST_DIRECT_ROUNDS: usize = 16;

/// Flat rows in weak Popov form, and some zero rows, that span the module of `matrix`.
pub(super) fn reduce<F: Field>(matrix: &PolyMatrix<F>, layout: &Layout) -> Vec<FlatRow<F>> {
    let rows = layout.flatten(matrix);
    let slots = matrix.columns();
    let mut reduction = Reduction {
        multiplier: Multiplier::new(matrix.field()),
        row_terms: rows.iter().map(|row| row.len().div_ceil(slots)).collect(),
        is_finished: false,
    };

    let mut aligned = reduction.align(matrix.field(), &rows, slots);
    while !reduction.is_finished && reduction.terms() > 0 {
        let terms = reduction.terms();
        let count = terms.div_ceil(2);
        let transformation = reduction.rounds(&aligned.slice(terms - count..terms), count);

        // If the longest rows have lost degrees, the lowest terms are 0 in every row.
        let product = reduction.multiplier.mul(&transformation, &aligned);
        aligned = product.slice(terms - reduction.terms()..terms);
    }
    reduction.unalign(&aligned)
}

struct Reduction<F: Field> {
    multiplier: Multiplier<F>,
    /// The number of terms of each row without its power of x; 0 for a zero row.
    row_terms: Vec<usize>,
    /// Whether the last round has cancelled no row.
    is_finished: bool,
}

impl<F: Field> Reduction<F> {
    /// The number of terms of the aligned matrix.
    fn terms(&self) -> usize {
        self.row_terms.iter().copied().max().unwrap_or(0)
    }

    /// The exponent of the power of x that aligns row i.
    fn lift(&self, i: usize) -> usize {
        self.terms() - self.row_terms[i]
    }

    fn align(&self, field: &F, rows: &[FlatRow<F>], slots: usize) -> PolyMatrix<F> {
        let mut lifted = Vec::with_capacity(rows.len());
        for (i, row) in rows.iter().enumerate() {
            let mut lifted_row = vec![field.zero(); self.lift(i) * slots];
            lifted_row.extend_from_slice(row);
            lifted.push(lifted_row);
        }

        let lifted: Vec<&[F::Elem]> = lifted.iter().map(Vec::as_slice).collect();
        PolyMatrix::from_flat_rows(field, slots, &lifted)
    }

    fn unalign(&self, aligned: &PolyMatrix<F>) -> Vec<FlatRow<F>> {
        let mut rows = Vec::with_capacity(aligned.rows());
        for i in 0..aligned.rows() {
            let mut row = aligned.flat_row(i);
            row.drain(..row.len().min(self.lift(i) * aligned.columns()));
            rows.push(row);
        }
        rows
    }

    /// The transformation of `count` rounds, from the `count` highest coefficients.
    fn rounds(&mut self, highest: &PolyMatrix<F>, count: usize) -> PolyMatrix<F> {
        if count <= MOST_DIRECT_ROUNDS {
            return self.direct_rounds(highest, count);
        }

        let half = count / 2;
        let first = self.rounds(&highest.slice(count - half..count), half);
        if self.is_finished {
            return first;
        }

        // The lowest `half` terms of this product would need coefficients that we were not given.
        let rest = self.multiplier.mul(&first, highest).slice(half..count);
        let second = self.rounds(&rest, count - half);
        self.multiplier.mul(&second, &first)
    }

    fn direct_rounds(&mut self, highest: &PolyMatrix<F>, count: usize) -> PolyMatrix<F> {
        let mut tableau = Tableau::new(highest, count);
        for _ in 0..count {
            self.round(&mut tableau);
            if self.is_finished {
                break;
            }
        }
        tableau.transformation()
    }

    fn round(&mut self, tableau: &mut Tableau<F>) {
        self.is_finished = true;

        // For each slot, the row whose top has its pivot there.
        let mut owners = vec![None; tableau.slots];
        for i in sorting::by_size(&self.row_terms) {
            if self.row_terms[i] == 0 {
                continue;
            }

            if let Some(slot) = tableau.eliminate(i, &owners) {
                owners[slot] = Some(i);
            } else {
                tableau.multiply_by_x(i);
                self.row_terms[i] -= 1;
                self.is_finished = false;
            }
        }
    }
}

/// The highest coefficients of the matrix, and beside them the transformation so far. One slice
/// operation on a row updates both.
struct Tableau<'a, F: Field> {
    field: &'a F,
    slots: usize,
    /// Where the transformation starts in a row. The top stands just before it.
    boundary: usize,
    rows: Vec<FlatRow<F>>,
}

impl<'a, F: Field> Tableau<'a, F> {
    /// The transformation starts as the identity, with room for `count` rounds.
    fn new(highest: &'a PolyMatrix<F>, count: usize) -> Self {
        let field = highest.field();
        let slots = highest.columns();
        let boundary = count * slots;

        let mut rows = Vec::with_capacity(highest.rows());
        for i in 0..highest.rows() {
            let mut row = highest.flat_row(i);
            row.resize(boundary + (count + 1) * highest.rows(), field.zero());
            row[boundary + i] = field.one();
            rows.push(row);
        }

        Self {
            field,
            slots,
            boundary,
            rows,
        }
    }

    /// Cancels the pivot in the top of row i for as long as another row owns it. Returns the slot
    /// of the pivot that is left, or `None` if the top has become 0.
    fn eliminate(&mut self, i: usize, owners: &[Option<usize>]) -> Option<usize> {
        let field = self.field;
        let top = self.boundary - self.slots;

        let mut end = self.boundary;
        loop {
            let slot = trimmed_len(field, &self.rows[i][top..end]).checked_sub(1)?;
            let Some(owner) = owners[slot] else {
                return Some(slot);
            };

            let rows = self.rows.get_disjoint_mut([i, owner]);
            let [row, lighter] = rows.expect("a row is reduced before it owns a pivot");
            let pivot = top + slot;
            let factor = field.neg(&field.div(&row[pivot], &lighter[pivot]));
            field.add_multiple(row, &factor, lighter);
            end = pivot;
        }
    }

    /// Both parts of the row end in a zero coefficient, which the rotation brings to the front.
    fn multiply_by_x(&mut self, i: usize) {
        let size = self.rows.len();
        let (highest, transformation) = self.rows[i].split_at_mut(self.boundary);

        highest.rotate_right(self.slots);
        transformation.rotate_right(size);
    }

    fn transformation(&self) -> PolyMatrix<F> {
        let rows: Vec<&[F::Elem]> = self.rows.iter().map(|row| &row[self.boundary..]).collect();
        PolyMatrix::from_flat_rows(self.field, rows.len(), &rows)
    }
}

#[cfg(test)]
mod tests {
    use super::MOST_DIRECT_ROUNDS;
    use crate::module::{Solver, naive};

    #[test]
    fn agrees_with_the_naive_reduction() {
        for terms in [3, 3 * MOST_DIRECT_ROUNDS] {
            naive::assert_reduces(&naive::dependent_rows(terms), Solver::Alekhnovich);
        }
    }
}
