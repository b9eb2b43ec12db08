//! Mulders and Storjohann's reduction: while two rows share a pivot, cancel the heavier one's
//! leading term.

use crate::Field;
use crate::poly::trimmed_len;

/// Reduces flat rows with `n` slots to weak Popov form.
pub(super) fn reduce<F: Field>(k: &F, rows: Vec<Vec<F::Elem>>, n: usize) -> Vec<Vec<F::Elem>> {
    // For each slot, the row that has its pivot there, and -1 over its leading coefficient.
    let mut settled: Vec<(Vec<F::Elem>, F::Elem)> = vec![(Vec::new(), k.zero()); n];
    for mut row in rows {
        while let Some(lead) = row.last() {
            let (other, scale) = &mut settled[(row.len() - 1) % n];
            if other.is_empty() || other.len() > row.len() {
                *scale = k.div(&k.integer(-1), lead);
                std::mem::swap(other, &mut row);
                continue;
            }
            let (factor, offset) = (k.mul(lead, scale), row.len() - other.len());
            k.add_multiple(&mut row[offset..], &factor, other);
            row.truncate(trimmed_len(k, &row));
        }
    }
    settled.into_iter().map(|(row, _)| row).collect()
}

/// From weak Popov form to Popov form: makes each row monic and reduces it by all the others.
pub(super) fn normalise<F: Field>(
    k: &F,
    mut rows: Vec<Vec<F::Elem>>,
    n: usize,
) -> Vec<Vec<F::Elem>> {
    rows.sort_by_key(Vec::len);
    let mut settled: Vec<Vec<F::Elem>> = vec![Vec::new(); n];
    for row in rows {
        let Some(inverse) = row.last().and_then(|lead| k.inv(lead)) else {
            continue;
        };
        let mut row = k.scaled(&inverse, &row);
        for position in (0..row.len() - 1).rev() {
            let other = &settled[position % n];
            if !other.is_empty() && other.len() <= position + 1 {
                let factor = k.neg(&row[position]);
                k.add_multiple(&mut row[position + 1 - other.len()..], &factor, other);
            }
        }
        let slot = (row.len() - 1) % n;
        settled[slot] = row;
    }
    settled
}
