//! The values of errors whose places are known, from their syndromes.
//!
//! That is a linear system with one unknown for each place. Elimination solves a small one at once.
//! [Forney's formula](Lagrange::word_with_sums) needs a basis of the checks that vanish at the
//! places, and is then quick for every word. So it serves large systems, and erasures, whose
//! pattern often comes again.

use super::checks::{Checks, Syndromes};
use crate::codes::definition::lagrange::Lagrange;
use fftower_algebra::{Echelon, Elem, Field, Matrix, Word};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// The small steps that prepare one fibre for Forney's formula take as long as this many products.
const PRODUCTS_PER_FIBRE: usize = 100_000;

/// Elimination takes this many more equations than it has unknowns left, since some are dependent.
const SPARE_EQUATIONS: usize = 4;

/// A decoder remembers this many patterns of erasures.
const REMEMBERED_PATTERNS: usize = 4;

/// The values at these places of a word that is 0 elsewhere and has the syndromes, if they are
/// enough to tell. Not every syndrome is used, so the caller must check the answer.
pub(super) fn values_at<W: Word>(
    checks: &Checks<W>,
    columns: &[usize],
    syndromes: &Syndromes<W>,
) -> Option<Vec<Elem<W>>> {
    let rank = checks.grading.rank();
    let fibre = |&column: &usize| checks.fibres.fibre(column);
    let fibres = columns.chunk_by(|a, b| fibre(a) == fibre(b)).count();

    let cost_of_forney = fibres as f64 * (PRODUCTS_PER_FIBRE + rank.pow(3)) as f64;
    if rank > 1 && (columns.len() as f64).powi(3) <= cost_of_forney {
        by_elimination(checks, columns, syndromes)
    } else {
        by_forney(&checks.lagrange(columns), syndromes)
    }
}

fn by_forney<W: Word>(lagrange: &Lagrange<W>, syndromes: &Syndromes<W>) -> Option<Vec<Elem<W>>> {
    // The formula reads the checks up to one power of z below each row of the basis.
    let rank = lagrange.orders.len() as i64;
    let is_known = |order: &i64| order - rank < syndromes.limit;
    let has_enough = lagrange.orders.iter().all(is_known);

    has_enough.then(|| lagrange.word_with_sums(&syndromes.sums))
}

fn by_elimination<W: Word>(
    checks: &Checks<W>,
    columns: &[usize],
    syndromes: &Syndromes<W>,
) -> Option<Vec<Elem<W>>> {
    let k = checks.field();
    let unknowns = columns.len();
    let z: Vec<_> = columns.iter().map(|&at| checks.fibres.z_at(at)).collect();

    // For each generator, the values of its next monomial.
    let mut next_checks = checks.values_at(columns);
    let orders = checks.grading.least()..syndromes.limit;
    let mut monomials = orders.filter_map(|order| checks.grading.monomial(order));

    let mut echelon = Echelon::new(k, unknowns + 1);
    while echelon.pivots().len() < unknowns {
        let wanted = unknowns - echelon.pivots().len() + SPARE_EQUATIONS;

        let mut equations = Matrix::zero(k, 0, unknowns + 1);
        for (row, monomial) in monomials.by_ref().take(wanted).enumerate() {
            let check = next_checks.row_mut(monomial.generator);
            equations.push_row(check);
            equations[(row, unknowns)] = syndromes.sums[(monomial.power, monomial.generator)];
            k.mul_slice(check, &z);
        }

        // A pivot on the right-hand side is the equation 0 = 1.
        echelon.extend(&equations);
        if equations.rows() == 0 || echelon.pivots().contains(&unknowns) {
            return None;
        }
    }
    Some(echelon.matrix().select_columns([unknowns]).into_entries())
}

/// A pattern of erasures, with all that depends on it alone.
pub(super) struct Erasures<W: Word> {
    /// In rising order.
    pub(super) columns: Vec<usize>,
    lagrange: Lagrange<W>,
    punctured: OnceLock<Checks<W>>,
}

impl<W: Word> Erasures<W> {
    /// Writes the erased symbols, as they are if the others are right. The checks below the order
    /// `known` vanish on the code, which must have a greater distance than the number of erasures.
    pub(super) fn fill(&self, checks: &Checks<W>, word: &mut [Elem<W>], known: i64) {
        let k = checks.field();
        let syndromes = checks.syndromes(word, known);

        let errors = self.lagrange.word_with_sums(&syndromes.sums);
        for (&column, error) in self.columns.iter().zip(&errors) {
            word[column] = k.sub(&word[column], error);
        }
    }

    /// The checks that do not see the erased symbols.
    pub(super) fn punctured(&self, checks: &Checks<W>) -> &Checks<W> {
        self.punctured
            .get_or_init(|| checks.vanishing_at(&self.lagrange))
    }
}

/// The patterns that came last, the latest first.
#[derive(Default)]
pub(super) struct Patterns<W: Word>(Mutex<Vec<Arc<Erasures<W>>>>);

impl<W: Word> Patterns<W> {
    /// The pattern with these places. It is solved now, unless it is remembered.
    pub(super) fn get(&self, checks: &Checks<W>, columns: Vec<usize>) -> Arc<Erasures<W>> {
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);

        let known = lock()
            .iter()
            .find(|known| known.columns == columns)
            .cloned();
        let pattern = known.unwrap_or_else(|| {
            Arc::new(Erasures {
                lagrange: checks.lagrange(&columns),
                columns,
                punctured: OnceLock::new(),
            })
        });

        let mut latest = lock();
        latest.retain(|other| other.columns != pattern.columns);
        latest.insert(0, pattern.clone());
        latest.truncate(REMEMBERED_PATTERNS);
        pattern
    }
}
