//! Re-encoding, after Kötter and Vardy: the interpolation of a list decoder with fewer places.
//!
//! Subtracting a codeword from the word only moves the roots of Q. So subtract one that agrees with
//! it on as many whole fibres as L(G) can match, which have about k - g places. The word is then 0
//! there, and Q has multiplicity s at those points exactly if V^(s-t) divides each Q_t with t < s,
//! where V is the product of their z - α.
//!
//! The quotients are the new unknowns, and only the other places give conditions. So a code of rate
//! R leaves a share of about 1 - R of the problem.

use super::modules::{Modules, Received};
use crate::codes::definition::lagrange::Lagrange;
use crate::codes::definition::module::{Coordinates, monomial_counts};
use fftower_algebra::{Field, Gf, Matrix, Poly, Word};

/// The fibres on which a word is made 0, with the tables for the quotients.
pub(crate) struct Reencoding<W: Word> {
    /// Their columns, in rising order.
    columns: Vec<usize>,
    lagrange: Lagrange<W>,
    /// For each unknown, the power of V that divides it.
    pub(crate) factors: Vec<Poly<Gf<W>>>,
    /// For each unknown, the local coefficients of the generators times that factor, unless it
    /// is 1.
    tables: Vec<Option<Vec<Matrix<Gf<W>>>>>,
}

impl<W: Word> Reencoding<W> {
    /// Re-encoding for messages of at least this bound, if some fibre allows it. V divides each
    /// unknown as often as its exponent says.
    pub(crate) fn new(modules: &Modules<W>, bound: i64, exponents: &[usize]) -> Option<Self> {
        let k = &modules.field;
        let orders = modules.messages.pole_orders();

        // Interpolation on c whole fibres needs c multiples of every generator.
        let most_fibres = monomial_counts(orders, bound).into_iter().min()?;
        let whole = modules
            .fibres
            .columns
            .iter()
            .filter(|fibre| fibre.len() == orders.len());
        let columns: Vec<usize> = whole.take(most_fibres).cloned().flatten().collect();
        if columns.is_empty() {
            return None;
        }

        let fibres = modules.fibres.restricted_to(&columns);
        let generators = modules
            .messages
            .values()
            .select_columns(columns.iter().copied());
        let lagrange = Lagrange::new(fibres, &generators, orders).for_many_calls();
        let v = lagrange.fibres.z.vanishing();

        let mut factors = Vec::new();
        let mut tables = Vec::new();
        for (unknown, &exponent) in modules.unknowns.iter().zip(exponents) {
            let factor = if exponent > 0 {
                v.pow(exponent as u64)
            } else {
                Poly::one(k)
            };
            let multiplied = || times_factor(modules, &unknown.local_coefficients, &factor);
            tables.push((exponent > 0).then(multiplied));
            factors.push(factor);
        }

        Some(Self {
            columns,
            lagrange,
            factors,
            tables,
        })
    }

    /// Whether the word has all its symbols on these fibres.
    pub(crate) fn applies_to(&self, word: &Received<W>) -> bool {
        self.columns.iter().all(|&column| !word.erased[column])
    }

    /// The message that agrees with the word on the fibres, and the word less that message. In it,
    /// the fibres count as erased.
    pub(crate) fn apply(
        &self,
        modules: &Modules<W>,
        word: &Received<W>,
    ) -> (Coordinates<W>, Received<W>) {
        let values: Vec<_> = self.columns.iter().map(|&at| word.symbols[at]).collect();
        let by_generator = self.lagrange.interpolate(&values).transposed();
        let as_polynomial = |row: &[_]| Poly::new(&modules.field, row.to_vec());
        let message: Coordinates<W> = by_generator.iter_rows().map(as_polynomial).collect();

        let mut rest = modules.subtract(word, &message, word.bound);
        for &column in &self.columns {
            rest.erased[column] = true;
        }
        (message, rest)
    }

    /// The local coefficients for the quotient of each unknown.
    pub(crate) fn tables<'a>(&'a self, modules: &'a Modules<W>) -> Vec<&'a [Matrix<Gf<W>>]> {
        let own_or_plain = self.tables.iter().zip(modules.tables());
        own_or_plain
            .map(|(own, plain)| own.as_deref().unwrap_or(plain))
            .collect()
    }
}

/// The local coefficients of the generators times a polynomial in z. Where z - α has the valuation
/// e, the factor (z - α)^n moves them up by e·n.
fn times_factor<W: Word>(
    modules: &Modules<W>,
    tables: &[Matrix<Gf<W>>],
    factor: &Poly<Gf<W>>,
) -> Vec<Matrix<Gf<W>>> {
    let k = &modules.field;

    // Column n holds the n-th Hasse derivative, whose value is the coefficient of (z - α)^n.
    let derivatives = Matrix::from_fn(k, factor.len(), tables.len(), |i, n| {
        k.mul(&modules.binomial(i + n, n), &factor.coefficient(i + n))
    });
    let expansions = modules.fibres.z.evaluate(&derivatives);

    let coefficient = |v: usize, generator: usize, column: usize| {
        let e = modules.ramification[column];
        let expansion = expansions.row(modules.fibres.fibre(column));

        let mut sum = k.zero();
        for (n, c) in expansion[..=v / e].iter().enumerate() {
            sum = k.add(&sum, &k.mul(c, &tables[v - e * n][(generator, column)]));
        }
        sum
    };

    let table = |v| {
        Matrix::from_fn(k, modules.rank(), modules.fibres.length(), |j, at| {
            coefficient(v, j, at)
        })
    };
    (0..tables.len()).map(table).collect()
}
