//! The reduction of Mulders and Storjohann.
//!
//! While two rows share a pivot, subtract from the heavier one the multiple c·x^e of the other that
//! cancels its leading term. That is a *simple transformation*. It keeps the module and makes the
//! leading term of one row smaller, so the process ends, and it ends in weak Popov form.
//!
//! Each row goes through at most m·d leading terms, at m·d operations each: O(m³·d²) in all.

use super::PolyMatrix;
use super::layout::{Layout, pivot_slot};
use super::matrix::FlatRow;
use crate::field::Field;
use crate::poly::trim_zeros;

/// The lightest row so far that has a given pivot.
#[derive(Clone)]
struct Owner<F: Field> {
    /// Empty while no row has that pivot.
    row: FlatRow<F>,
    /// -1 over the leading coefficient, which spares each simple transformation a division.
    scale: F::Elem,
}

/// Flat rows in weak Popov form, and some zero rows, that span the module of `matrix`.
pub(super) fn reduce<F: Field>(matrix: &PolyMatrix<F>, layout: &Layout) -> Vec<FlatRow<F>> {
    let field = matrix.field();
    let nobody = Owner {
        row: Vec::new(),
        scale: field.zero(),
    };

    let mut owners = vec![nobody; matrix.columns()];
    for row in layout.flatten(matrix) {
        insert(field, &mut owners, row);
    }
    owners.into_iter().map(|owner| owner.row).collect()
}

/// Adds a row to a basis in weak Popov form, which is listed by the slots of its pivots.
fn insert<F: Field>(field: &F, owners: &mut [Owner<F>], mut row: FlatRow<F>) {
    while let Some(lead) = row.last() {
        let owner = &mut owners[pivot_slot(row.len(), owners.len())];

        if owner.row.is_empty() || owner.row.len() > row.len() {
            // This row takes over the pivot, and we go on with the one that it displaces.
            owner.scale = field.div(&field.integer(-1), lead);
            std::mem::swap(&mut owner.row, &mut row);
        } else {
            let factor = field.mul(lead, &owner.scale);
            let offset = row.len() - owner.row.len();
            field.add_multiple(&mut row[offset..], &factor, &owner.row);
            trim_zeros(field, &mut row);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::module::{Solver, Weights, naive};
    use crate::testing::{gf, poly_matrix};

    #[test]
    fn one_simple_transformation_separates_two_pivots() {
        // (x², x) - x·(x, 0) = (0, x).
        let k = gf(7);
        let matrix = poly_matrix(&k, &[&[&[0, 0, 1], &[0, 1]], &[&[0, 1], &[]]]);

        let reduced = matrix.weak_popov(&Weights::shift(vec![0, 0]), Solver::MuldersStorjohann);
        assert_eq!(
            reduced,
            poly_matrix(&k, &[&[&[0, 1], &[]], &[&[], &[0, 1]]])
        );
    }

    #[test]
    fn agrees_with_the_naive_reduction() {
        naive::assert_reduces(&naive::dependent_rows(6), Solver::MuldersStorjohann);
    }
}
