//! From conditions at the places of a code to an interpolation problem over `K[z]`.
//!
//! A condition says that a combination of the unknown functions, with factors that depend on the
//! received symbol, vanishes to some order at each place. An unknown is Σ p_j(z)·y_j, so the real
//! unknowns are the polynomials p_j: a row vector p with one entry for each generator y_j of each
//! function.
//!
//! At a place where z - α has the valuation e, the combination is Σ u^r·c_r(z) over r < e, for a
//! uniformiser u. Each c_r is the product of p with a column of power series in z - α, made of the
//! generators' local coefficients. The combination vanishes to order s exactly if each c_r is
//! divisible by (z - α)^⌈(s - r) / e⌉. All the columns of one fibre make one matrix F_α, and
//! [`Interpolation`] finds a basis of the p with p·F_α ≡ 0 modulo a power of z - α for every α.

use super::modules::{Modules, Received};
use fftower_algebra::{Elem, Field, Gf, Interpolation, Matrix, PolyMatrix, Word};

/// The sum of the terms must vanish to this order at each place that is not erased.
pub(crate) struct Condition<W> {
    pub(crate) terms: Vec<Term<W>>,
    pub(crate) order: usize,
}

/// factor·(the received symbol)^exponent·(an unknown).
pub(crate) struct Term<W> {
    pub(crate) unknown: usize,
    pub(crate) factor: Elem<W>,
    pub(crate) exponent: usize,
}

/// The matrix F_α of one fibre while it is filled, as one matrix over K for each power of z - α.
struct FibreMatrix<W> {
    /// The power of z - α that must divide every column.
    order: usize,
    rows: usize,
    columns: usize,
    entries: Vec<Elem<W>>,
    /// The columns before this one are done.
    next_column: usize,
}

impl<W: Word> Modules<W> {
    /// The module of the unknowns that meet the conditions. `tables` has the local coefficients of
    /// their generators.
    pub(crate) fn interpolation(
        &self,
        word: &Received<W>,
        tables: &[&[Matrix<Gf<W>>]],
        conditions: &[Condition<W>],
    ) -> Interpolation<Gf<W>> {
        let k = &self.field;
        let rows = self.rank() * self.unknowns.len();
        let order = conditions
            .iter()
            .map(|condition| condition.order)
            .max()
            .unwrap_or(0);
        let powers_of_symbols = Matrix::vandermonde(k, &word.symbols, self.unknowns.len());

        let mut problem = Interpolation::new(k, rows);
        for (&alpha, fibre) in self.fibres.z.points().iter().zip(&self.fibres.columns) {
            let places: Vec<usize> = fibre.clone().filter(|&place| !word.erased[place]).collect();

            let mut columns = 0;
            for condition in conditions {
                for &place in &places {
                    columns += condition.order.min(self.ramification[place]);
                }
            }

            let entries = vec![k.zero(); order * rows * columns];
            let mut matrix = FibreMatrix {
                order,
                rows,
                columns,
                entries,
                next_column: 0,
            };
            for condition in conditions {
                for &place in &places {
                    let powers = powers_of_symbols.row(place);
                    self.write_columns(&mut matrix, tables, condition, place, powers);
                }
            }
            problem.require(
                alpha,
                order,
                PolyMatrix::new(k, rows, columns, matrix.entries),
            );
        }
        problem
    }

    /// Writes the columns of one condition at one place: one for each r below e and the order.
    #[inline]
    fn write_columns(
        &self,
        matrix: &mut FibreMatrix<W>,
        tables: &[&[Matrix<Gf<W>>]],
        condition: &Condition<W>,
        place: usize,
        powers_of_symbol: &[Elem<W>],
    ) {
        let k = &self.field;
        let e = self.ramification[place];

        for term in &condition.terms {
            let factor = k.mul(&term.factor, &powers_of_symbol[term.exponent]);
            let first_row = term.unknown * self.rank();
            let tables = &tables[term.unknown][..condition.order];

            for (v, table) in tables.iter().enumerate() {
                // A column that needs a lower power of z - α is multiplied up to the common one.
                let r = v % e;
                let needed = (condition.order - r).div_ceil(e);
                let power = v / e + matrix.order - needed;

                let first =
                    (power * matrix.rows + first_row) * matrix.columns + matrix.next_column + r;
                let targets = matrix.entries[first..].iter_mut().step_by(matrix.columns);
                let of_generators = table.entries()[place..].iter().step_by(table.columns());
                for (target, coefficient) in targets.zip(of_generators) {
                    *target = k.mul(&factor, coefficient);
                }
            }
        }
        matrix.next_column += condition.order.min(e);
    }
}
