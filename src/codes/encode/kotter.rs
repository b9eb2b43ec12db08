//! The encoder `kotter`: a systematic generator matrix by interpolation, with no elimination.
//!
//! This follows Zhao and Chen, "Systematic Encoding of Elliptic Codes with Dynamic Information
//! Sets", in the [weighted module](crate::codes::definition::module) of any curve. Row i of the
//! matrix holds the values of the function of L(G) that is 1 at the i-th point of the information
//! set J and 0 at the others: its *Lagrange function*.
//!
//! - **Forward** (their Algorithm 3): find a reduced basis Q of the functions that vanish on J.
//! - **Backward** (their Algorithm 4): take a fibre z = α with r points of J. The matrix Q(α) has a
//!   left kernel of dimension r. For c in it, c·Q / (z - α) is a function of L(G) that vanishes on
//!   J outside that fibre. Those r functions combine to the fibre's Lagrange functions.
//!
//! Both are in [`Lagrange`]. On a curve of fixed rank, each function costs O(n) operations as a
//! row. So the matrix takes O(k·n), where elimination takes O(k²·n). A word then costs k·(n - k)
//! products.

use super::common::cost::{self, CALL_TIME, Cost, Times, check_matrix_size};
use super::common::dense::ParityEncoder;
use super::method::{Engine, Method, Offer, Output};
use crate::codes::definition::columns::Columns;
use crate::codes::definition::fibres::Fibres;
use crate::codes::definition::lagrange::{Lagrange, vanishing_at};
use crate::codes::definition::order::{Index, places_outside, scatter};
use crate::codes::definition::{Definition, information};
use crate::codes::error::{Applicable, Error, Result};
use fftower_algebra::{Elem, Field, Gf, Matrix, Poly, PolyMatrix, Word};
use fftower_towers::Function;
use std::sync::Arc;

/// An entry outside the information set is inverted, multiplied and moved.
const STEPS_PER_ENTRY: f64 = 3.0;

/// For each entry of the matrix, choosing an information set and interpolating on it takes so many
/// nanoseconds more than an elimination spends outside its products. The benchmark `soft` set it.
const EXTRA_TIME_PER_ENTRY: f64 = 5.0;

pub(super) struct Kotter;

impl Method for Kotter {
    const NAME: &'static str = "kotter";
    const OUTPUT: Output = Output::Codewords;

    fn offer(code: &Definition) -> Result<Applicable<Offer>> {
        if !code.message_basis().is_systematic() {
            return Ok(Err("the basis is not systematic".to_owned()));
        }
        if let Some(obstacle) = information::obstacle_to_interpolation(code)? {
            return Ok(Err(obstacle.to_owned()));
        }

        let times = Times::of(code.field());
        let k = code.dimension() as f64;
        let n = code.length() as f64;
        let rank = code.module()?.rank() as f64;

        let entry = rank * times.product + STEPS_PER_ENTRY * times.entry;
        let rows = k * ((n - k) * entry + STEPS_PER_ENTRY * CALL_TIME);
        let cost = Cost {
            setup: cost::values_of_generators(code) + k / rank * times.inversion(rank) + rows,
            word: times.row_times_matrix(k * (n - k)),
            ..Cost::default()
        };

        Ok(check_matrix_size(code, k * n).map(|()| Offer {
            cost,
            description: "the systematic matrix by interpolation, with no elimination".to_owned(),
        }))
    }

    fn build<W: Word>(code: &Arc<Definition>, k: &Gf<W>) -> Result<Box<dyn Engine<W>>> {
        let information = information::indices(code)?;
        let matrix = Interpolator::new(code, k)?.matrix(&information)?;
        Ok(Box::new(ParityEncoder::new(&matrix, &information)))
    }
}

/// Whether interpolation applies, and is the quicker way to choose an information set from a list
/// and find its matrix. An entry takes k products by elimination, and as many as the rank here.
pub(crate) fn interpolation_beats_elimination(code: &Definition) -> Result<bool> {
    if information::obstacle_to_interpolation(code)?.is_some() {
        return Ok(false);
    }

    let saved = code.dimension().saturating_sub(code.module()?.rank());
    Ok(saved as f64 * Times::of(code.field()).product > EXTRA_TIME_PER_ENTRY)
}

/// The Lagrange functions of an information set. Its places are taken in the order of their
/// columns.
struct InformationSet<W: Word> {
    lagrange: Lagrange<W>,
    columns: Vec<usize>,
    /// For each place, the number of its symbol in the message.
    symbols: Vec<usize>,
}

/// What the interpolation needs of a code, whatever the information set. Its methods take k
/// distinct places, and its words follow the sorted places.
pub(crate) struct Interpolator<W: Word> {
    code: Arc<Definition>,
    pub(crate) field: Gf<W>,
    columns: Columns,
    fibres: Fibres<W>,
    /// The values of the module's generators, by column.
    generators: Matrix<Gf<W>>,
}

impl<W: Word> Interpolator<W> {
    pub(crate) fn new(code: &Arc<Definition>, k: &Gf<W>) -> Result<Self> {
        if let Some(obstacle) = information::obstacle_to_interpolation(code)? {
            return Err(Error::inapplicable(Kotter::NAME, obstacle));
        }

        let module = code.module()?;
        let columns = Columns::new(module);
        Ok(Self {
            code: code.clone(),
            field: *k,
            fibres: columns.fibres(k),
            generators: columns.values_of_generators(k, &module.functions, &module.points)?,
            columns,
        })
    }

    /// The generator matrix that is the identity on the information set.
    pub(crate) fn matrix(&self, information: &[Index]) -> Result<Matrix<Gf<W>>> {
        let k = &self.field;
        let length = self.code.length();
        self.code.budget().check_matrix(information.len(), length)?;
        let set = self.interpolate_on(information)?;
        let basis = set.lagrange.basis();

        // A row is known on the set, so only the other places are computed.
        let others = places_outside(information, length);
        let other_columns: Vec<usize> = others.iter().map(|&at| self.columns.of(at)).collect();
        let values_of_q = self.fibres.evaluate_rows(&basis, &self.generators);
        let values_of_q = values_of_q.select_columns(other_columns.iter().copied());
        let z = other_columns.iter().map(|&column| self.fibres.z_at(column));
        let z: Vec<_> = z.collect();
        let ones = vec![k.one(); z.len()];

        let mut matrix = Matrix::zero(k, information.len(), length);
        let fibres = &set.lagrange.fibres;
        for (alpha, places) in fibres.z.points().iter().zip(&fibres.columns) {
            let mut inverse_denominators = z.clone();
            k.add_multiple(&mut inverse_denominators, &k.neg(alpha), &ones);
            k.invert_slice(&mut inverse_denominators);

            for place in places.clone() {
                let mut quotients = values_of_q.combine(set.lagrange.combinations.row(place));
                k.mul_slice(&mut quotients, &inverse_denominators);

                let symbol = set.symbols[place];
                scatter(&quotients, &others, matrix.row_mut(symbol));
                matrix[(symbol, information[symbol].0)] = k.one();
            }
        }

        self.complete_own_fibres(&set, &basis, &mut matrix);
        Ok(matrix)
    }

    /// Writes the values of each Lagrange function on its own fibre, where the quotient is 0/0 and
    /// has the value c·Q'(α). A fibre that lies wholly in the set needs nothing.
    fn complete_own_fibres(
        &self,
        set: &InformationSet<W>,
        basis: &PolyMatrix<Gf<W>>,
        matrix: &mut Matrix<Gf<W>>,
    ) {
        let k = &self.field;
        let rank = basis.rows();
        let derivative = PolyMatrix::from_fn(k, rank, rank, |i, j| basis.entry(i, j).derivative());

        let fibres = &set.lagrange.fibres;
        for (alpha, places) in fibres.z.points().iter().zip(&fibres.columns) {
            let own_columns =
                self.fibres.columns[self.fibres.fibre(set.columns[places.start])].clone();
            if own_columns.len() == places.len() {
                continue;
            }

            let own_places = &self.columns.indices[own_columns.clone()];
            let slopes = &derivative.evaluate(alpha) * &self.generators.select_columns(own_columns);
            for place in places.clone() {
                let values = slopes.combine(set.lagrange.combinations.row(place));
                scatter(&values, own_places, matrix.row_mut(set.symbols[place]));
            }
        }
    }

    /// The codeword that holds the message on the information set.
    pub(crate) fn encode(
        &self,
        information: &[Index],
        message: &[Elem<W>],
    ) -> Result<Vec<Elem<W>>> {
        let set = self.interpolate_on(information)?;
        let values: Vec<_> = set.symbols.iter().map(|&symbol| message[symbol]).collect();

        let at_each_z = self.fibres.z.evaluate(&set.lagrange.interpolate(&values));
        let values = self.fibres.combine(&at_each_z, &self.generators);

        let mut word = vec![self.field.zero(); self.code.length()];
        scatter(values.entries(), &self.columns.indices, &mut word);
        Ok(word)
    }

    /// The Lagrange functions, as functions on the curve.
    pub(crate) fn functions(&self, information: &[Index]) -> Result<Vec<Function>> {
        let k = &self.field;
        let set = self.interpolate_on(information)?;
        let basis = set.lagrange.basis();

        let mut coordinates = vec![Vec::new(); information.len()];
        for (place, c) in set.lagrange.combinations.iter_rows().enumerate() {
            let numerators = &PolyMatrix::new(k, 1, c.len(), c.to_vec()) * &basis;
            let denominator = Poly::linear(k, &set.lagrange.fibres.z_at(place));

            for numerator in numerators.row(0) {
                let quotient = (&numerator / &denominator).map(self.code.field(), |c| c.cast());
                coordinates[set.symbols[place]].push(quotient);
            }
        }
        Ok(self.code.module()?.functions.combine(&coordinates)?)
    }

    /// The forward and the backward step. It fails if the set is dependent.
    fn interpolate_on(&self, information: &[Index]) -> Result<InformationSet<W>> {
        let module = self.code.module()?;

        let column_of = |&symbol: &usize| self.columns.of(information[symbol]);
        let mut symbols: Vec<usize> = (0..information.len()).collect();
        symbols.sort_unstable_by_key(column_of);
        let columns: Vec<usize> = symbols.iter().map(column_of).collect();

        let fibres = self.fibres.restricted_to(&columns);
        let generators = self.generators.select_columns(columns.iter().copied());
        let vanishing = vanishing_at(&fibres, &generators, module.pole_orders());

        // The set is dependent if a function of L(G) vanishes on it. The slower check says where.
        let orders = vanishing.pole_orders();
        if orders.iter().any(|&order| order <= module.bound()) {
            information::check(&self.code, &self.code.order().positions(information))?;
        }

        Ok(InformationSet {
            lagrange: Lagrange::with_basis(fibres, &generators, vanishing),
            columns,
            symbols,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::{Index, Interpolator};
    use crate::codes::definition::examples::{elements, reed_solomon};

    #[test]
    fn on_the_line_the_rows_are_the_lagrange_polynomials() {
        let code = reed_solomon(5, 1);
        let k = code.field();
        let matrix = Interpolator::new(&code, k)
            .unwrap()
            .matrix(&[Index(1), Index(0)])
            .unwrap();

        // x and 1 - x.
        assert_eq!(matrix.row(0), elements(k, &[0, 1, 2, 3, 4]));
        assert_eq!(matrix.row(1), elements(k, &[1, 0, 4, 3, 2]));
    }
}
