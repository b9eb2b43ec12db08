//! The parity checks of a code, as a weighted module, and the syndromes of a word.
//!
//! A *check* is a word ω, and its *syndrome* on a word r is Σ ω(P)·r(P). The checks are the
//! residues of differentials, so they are a module over the functions of L(∞P), and a free one of
//! rank a over `K[z]`. Each has an *order*, its pole order at P up to a constant. By the residue
//! theorem, the syndrome of a function is 0 if the two orders add up to less than 0, and is not 0
//! if they add up to 0. So the checks of order below -m vanish on the code with the bound m.
//!
//! No differential has to be computed. Let B be a reduced basis of the functions that vanish at all
//! the places. The columns of B⁻¹ are generators, and their residues are the rows c_P of
//! [Lagrange's formula](crate::codes::definition::lagrange).

use crate::codes::decode::common::grading::Grading;
use crate::codes::definition::fibres::Fibres;
use crate::codes::definition::lagrange::Lagrange;
use fftower_algebra::{Elem, Field, Gf, Matrix, Word};
use std::sync::Arc;

/// A table is computed for as many generators at a time as give this many sums over the fibres.
const SUMS_AT_A_TIME: usize = 1 << 17;

/// The generators of a module at the places of a code.
pub(super) struct Generators<W: Word> {
    pub(super) grading: Grading,
    /// One row for each generator.
    pub(super) values: Matrix<Gf<W>>,
}

/// The generators of the checks.
pub(super) struct Checks<W: Word> {
    pub(super) fibres: Arc<Fibres<W>>,
    pub(super) grading: Grading,
    /// One row for each place.
    by_place: Matrix<Gf<W>>,
}

/// The syndromes of one word, for the checks z^n·ω_j whose order is below a limit.
#[derive(PartialEq)]
pub(super) struct Syndromes<W: Word> {
    pub(super) limit: i64,
    /// In row n and column j. The other entries are 0.
    pub(super) sums: Matrix<Gf<W>>,
}

impl<W: Word> Syndromes<W> {
    pub(super) fn are_zero(&self) -> bool {
        self.sums
            .entries()
            .iter()
            .all(|sum| *sum == Elem::default())
    }
}

/// The syndromes of one word for the products ρ·ω, where ρ is a generator of L(∞P) and ω a
/// monomial of the checks.
pub(super) struct Table<W> {
    /// The least order of such a product.
    pub(super) first: i64,
    /// For each ρ, one entry for each order from the first up to a limit. Where no product has that
    /// order, it is 0.
    pub(super) rows: Vec<Vec<Elem<W>>>,
}

impl<W: Word> Checks<W> {
    /// The checks for the functions of a module.
    pub(super) fn new(fibres: Fibres<W>, functions: &Generators<W>) -> Self {
        let rank = functions.grading.rank() as i64;
        let lagrange = Lagrange::new(fibres, &functions.values, &functions.grading.orders);

        // The heaviest function that column j of B⁻¹ sees is one power of z below row j of B.
        let orders = lagrange.orders.iter().map(|order| rank - order).collect();
        Self {
            fibres: Arc::new(lagrange.fibres),
            grading: Grading::new(orders),
            by_place: lagrange.combinations,
        }
    }

    pub(super) fn field(&self) -> &Gf<W> {
        self.fibres.field()
    }

    /// The values of the generators at some places, one row for each generator.
    pub(super) fn values_at(&self, columns: &[usize]) -> Matrix<Gf<W>> {
        let rows = self.by_place.select_rows(columns.iter().copied());
        rows.transposed()
    }

    /// The check that is the monomial of this order, if there is one.
    pub(super) fn of_order(&self, order: i64) -> Option<Vec<Elem<W>>> {
        let monomial = self.grading.monomial(order)?;
        let generator = self.by_place.select_columns([monomial.generator]);
        Some(
            self.fibres
                .times_power_of_z(generator.entries(), monomial.power),
        )
    }

    /// The Lagrange functions, among the checks, of some places in rising order.
    pub(super) fn lagrange(&self, columns: &[usize]) -> Lagrange<W> {
        let fibres = self.fibres.restricted_to(columns);
        Lagrange::new(fibres, &self.values_at(columns), &self.grading.orders)
    }

    /// The checks that vanish at the places of [`Self::lagrange`]: those of the punctured code.
    pub(super) fn vanishing_at(&self, places: &Lagrange<W>) -> Self {
        let generators = self.by_place.transposed();
        let values = self.fibres.evaluate_rows(&places.basis(), &generators);
        Self {
            fibres: self.fibres.clone(),
            grading: Grading::new(places.orders.clone()),
            by_place: values.transposed(),
        }
    }

    pub(super) fn syndromes(&self, word: &[Elem<W>], limit: i64) -> Syndromes<W> {
        let powers = self.grading.powers_below(limit);
        let mut sums = self.fibres.power_sums(word, &self.by_place, powers);

        let rank = self.grading.rank();
        for (j, order) in self.grading.orders.iter().enumerate() {
            let below_limit = ((limit - order).max(0) as usize).div_ceil(rank);
            for power in below_limit..powers {
                sums[(power, j)] = Elem::default();
            }
        }
        Syndromes { limit, sums }
    }

    /// The table up to a limit, in a²·n operations and the power sums of a² columns.
    pub(super) fn table(&self, word: &[Elem<W>], ring: &Generators<W>, limit: i64) -> Table<W> {
        let k = self.field();
        let rank = self.grading.rank();
        let first = self.grading.least();
        let length = (limit - first).max(0) as usize;
        let orders = &ring.grading.orders;

        // A short table, which is enough for a few errors, needs only the light generators.
        let mut needed: Vec<usize> = (0..rank).filter(|&i| orders[i] < length as i64).collect();
        needed.sort_unstable_by_key(|&i| orders[i]);

        let mut rows = vec![vec![k.zero(); length]; rank];
        let at_a_time = SUMS_AT_A_TIME.div_ceil(rank * self.fibres.columns.len().max(1));
        for generators in needed.chunks(at_a_time) {
            let mut products = ring.values.select_rows(generators.iter().copied());
            for i in 0..generators.len() {
                k.mul_slice(products.row_mut(i), word);
            }

            let powers = self.grading.powers_below(limit - orders[generators[0]]);
            let sums = self
                .fibres
                .power_sums(products.entries(), &self.by_place, powers);
            for (number, &i) in generators.iter().enumerate() {
                self.sort_by_order(&sums, number * rank, &mut rows[i][orders[i] as usize..]);
            }
        }
        Table { first, rows }
    }

    /// Lists the syndromes that start in one column of `sums` by the orders of their checks, as far
    /// as the list has room.
    fn sort_by_order(&self, sums: &Matrix<Gf<W>>, first_column: usize, list: &mut [Elem<W>]) {
        let rank = self.grading.rank();
        let first = self.grading.least();

        for (j, order) in self.grading.orders.iter().enumerate() {
            let of_generator = list.iter_mut().skip((order - first) as usize).step_by(rank);
            for (entry, row) in of_generator.zip(sums.iter_rows()) {
                *entry = row[first_column + j];
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Checks, Field, Generators, Grading};
    use crate::codes::definition::basis::MessageBasis;
    use crate::codes::definition::columns::Columns;
    use crate::codes::definition::examples::hermitian;

    #[test]
    fn a_function_is_first_seen_by_the_check_of_the_opposite_order() {
        // On y³ + y = x⁴, the function x·y has the pole order 7.
        let code = hermitian(3, 9, MessageBasis::Standard);
        let k = code.field();
        let module = code.module().unwrap();
        let columns = Columns::new(module);
        let values = columns.values_of_generators(k, &module.functions, &module.points);
        let functions = Generators {
            grading: Grading::new(module.pole_orders().to_vec()),
            values: values.unwrap(),
        };

        let checks = Checks::new(columns.fibres(k), &functions);
        let xy = checks.fibres.times_power_of_z(functions.values.row(1), 1);
        assert!(checks.syndromes(&xy, -7).are_zero());
        assert!(!k.is_zero(&k.dot(&checks.of_order(-7).unwrap(), &xy)));
    }
}
