//! The encoder `kotter`: a systematic generator matrix by interpolation, with no elimination.
//!
//! This follows Zhao and Chen, "Systematic Encoding of Elliptic Codes with Dynamic Information
//! Sets", in the [weighted module](crate::codes::definition::module) of any curve. Row i of the
//! matrix holds the values of the function of L(G) that is 1 at the i-th point of the information
//! set J and 0 at the others: its *Lagrange function*.
//!
//! - **Forward** (their Algorithm 3): find a reduced basis Q of the functions that vanish on J.
//! - **Backward** (their Algorithm 4): take a fibre z = α with r points of J. The matrix Q(α) has a
//!   left kernel of dimension r. For c in it, c·Q / (z - α) is a function of L(G) that vanishes on J
//!   outside that fibre. Those r functions combine to the fibre's Lagrange functions.
//!
//! On a curve of fixed rank, each costs O(k) operations as a function and O(n) as a row. So the
//! matrix takes O(k·n), where elimination takes O(k²·n). A word then costs k·n products.

use super::common::cost::{check_matrix_size, product_time};
use super::common::dense::DenseEncoder;
use super::method::{Engine, Method, Offer, Output};
use crate::codes::definition::fibres::{Columns, Fibres};
use crate::codes::definition::module::Coordinates;
use crate::codes::definition::order::{Index, scatter};
use crate::codes::definition::vanishing::Zeros;
use crate::codes::definition::{Definition, information};
use crate::codes::error::{Applicable, Error, Result};
use fftower_algebra::{Elem, Field, Gf, Matrix, Poly, PolyMatrix, Word};
use fftower_towers::Function;
use std::sync::Arc;

/// A word costs the same as with `matrix`. This factor breaks the tie, since set-up is quicker.
const PREFERENCE_OVER_MATRIX: f64 = 0.99;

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

        let k = code.dimension() as f64;
        let n = code.length() as f64;
        Ok(check_matrix_size(code, k * n).map(|()| Offer {
            cost: PREFERENCE_OVER_MATRIX * k * n * product_time(code.field()),
            description: "the systematic matrix by interpolation, with no elimination".to_owned(),
        }))
    }

    fn build<W: Word>(code: &Arc<Definition>, k: &Gf<W>) -> Result<Box<dyn Engine<W>>> {
        let information = information::indices(code)?;
        let matrix = Interpolator::new(code, k)?.matrix(&information)?;
        Ok(Box::new(DenseEncoder::systematic(matrix, information)))
    }
}

/// The points of the information set in one fibre.
struct Group {
    fibre: usize,
    /// For each of them, its number in the set, which is that of its symbol in the message.
    symbols: Vec<usize>,
    columns: Vec<usize>,
}

impl Group {
    /// The groups that are not empty.
    fn all(columns: &Columns, information: &[Index]) -> Vec<Self> {
        let empty = |fibre| Self {
            fibre,
            symbols: Vec::new(),
            columns: Vec::new(),
        };
        let mut groups: Vec<Self> = (0..columns.of_fibre.len()).map(empty).collect();

        for (symbol, &index) in information.iter().enumerate() {
            let column = columns.of(index);
            let group = &mut groups[columns.fibre(column)];
            group.symbols.push(symbol);
            group.columns.push(column);
        }

        groups.retain(|group| !group.symbols.is_empty());
        groups
    }
}

/// The Lagrange functions c·Q / (z - α) of one group, with a row of each matrix for each.
struct LagrangeGroup<W: Word> {
    group: Group,
    alpha: Elem<W>,
    /// The vectors c.
    combinations: Matrix<Gf<W>>,
    /// The values on the group's own fibre, where the quotient is 0/0.
    own_values: Matrix<Gf<W>>,
}

/// All the Lagrange functions of an information set.
struct Lagrange<W: Word> {
    /// Q.
    basis: PolyMatrix<Gf<W>>,
    groups: Vec<LagrangeGroup<W>>,
}

/// What the interpolation needs of a code, whatever the information set. Its methods take k
/// distinct places, and its words follow the sorted places.
pub(crate) struct Interpolator<W: Word> {
    code: Arc<Definition>,
    pub(crate) field: Gf<W>,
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
        let fibres = Fibres::new(k, module);
        let generators = fibres.values_of_generators(&module.functions, &module.points)?;
        Ok(Self {
            code: code.clone(),
            field: *k,
            fibres,
            generators,
        })
    }

    /// The generator matrix that is the identity on the information set.
    pub(crate) fn matrix(&self, information: &[Index]) -> Result<Matrix<Gf<W>>> {
        let k = &self.field;
        let columns = &self.fibres.columns;
        self.code
            .budget()
            .check_matrix(information.len(), self.code.length())?;
        let lagrange = self.lagrange(information)?;

        // Outside its own fibre a row is 0 on the set, so only the other places are computed.
        let others = places_outside(information, self.code.length());
        let other_columns: Vec<usize> = others.iter().map(|&index| columns.of(index)).collect();
        let values_of_q = self.fibres.evaluate_rows(&lagrange.basis, &self.generators);
        let values_of_q = values_of_q.select_columns(other_columns.iter().copied());
        let z: Vec<_> = other_columns
            .iter()
            .map(|&column| self.fibres.z_at(column))
            .collect();
        let ones = vec![k.one(); z.len()];

        let mut matrix = Matrix::zero(k, information.len(), self.code.length());
        for functions in &lagrange.groups {
            let mut inverse_denominators = z.clone();
            k.add_multiple(&mut inverse_denominators, &k.neg(&functions.alpha), &ones);
            k.invert_slice(&mut inverse_denominators);

            let own_places = &columns.indices[columns.of_fibre[functions.group.fibre].clone()];
            for (i, &symbol) in functions.group.symbols.iter().enumerate() {
                let mut quotients = values_of_q.combine(functions.combinations.row(i));
                k.mul_slice(&mut quotients, &inverse_denominators);

                let row = matrix.row_mut(symbol);
                scatter(&quotients, &others, row);
                scatter(functions.own_values.row(i), own_places, row);
            }
        }
        Ok(matrix)
    }

    /// The codeword that holds the message on the information set.
    pub(crate) fn encode(
        &self,
        information: &[Index],
        message: &[Elem<W>],
    ) -> Result<Vec<Elem<W>>> {
        let lagrange = self.lagrange(information)?;
        let basis = rows_of(&lagrange.basis);

        // The functions of one group have one denominator, so their numerators are summed first.
        let mut function = vec![Poly::zero(&self.field); basis.len()];
        for functions in &lagrange.groups {
            let symbols: Vec<_> = functions
                .group
                .symbols
                .iter()
                .map(|&i| message[i])
                .collect();
            let combination = functions.combinations.combine(&symbols);

            let part = self.quotient(&basis, &combination, functions.alpha);
            for (sum, term) in function.iter_mut().zip(&part) {
                *sum = &*sum + term;
            }
        }

        let values = self.fibres.evaluate(&function, &self.generators);
        let mut word = vec![self.field.zero(); values.len()];
        scatter(&values, &self.fibres.columns.indices, &mut word);
        Ok(word)
    }

    /// The Lagrange functions, as functions on the curve.
    pub(crate) fn functions(&self, information: &[Index]) -> Result<Vec<Function>> {
        let lagrange = self.lagrange(information)?;
        let basis = rows_of(&lagrange.basis);
        let widen = |entry: &Poly<Gf<W>>| entry.map(self.code.field(), |c| c.cast());

        let mut coordinates = vec![Vec::new(); information.len()];
        for functions in &lagrange.groups {
            for (i, &symbol) in functions.group.symbols.iter().enumerate() {
                let function =
                    self.quotient(&basis, functions.combinations.row(i), functions.alpha);
                coordinates[symbol] = function.iter().map(widen).collect();
            }
        }
        Ok(self.code.module()?.functions.combine(&coordinates)?)
    }

    fn lagrange(&self, information: &[Index]) -> Result<Lagrange<W>> {
        let groups = Group::all(&self.fibres.columns, information);
        let basis = self.forward(&groups, information)?;
        let groups = self.backward(groups, &basis);
        Ok(Lagrange { basis, groups })
    }

    /// The basis Q. It fails if the set is dependent.
    fn forward(&self, groups: &[Group], information: &[Index]) -> Result<PolyMatrix<Gf<W>>> {
        let module = self.code.module()?;
        let rank = module.rank();

        let mut zeros = Zeros::new(&self.field, module.pole_orders());
        for group in groups {
            let alpha = self.fibres.z.points()[group.fibre];
            if group.columns.len() == rank {
                zeros.add_whole_fibre(alpha);
            } else {
                zeros.add_points(
                    alpha,
                    self.generators
                        .select_columns(group.columns.iter().copied()),
                );
            }
        }
        let vanishing = zeros.solve();

        // The set is dependent if a function of L(G) vanishes on it. The slower check says where.
        let footprint = vanishing.footprint();
        let pole_order_of_row = |j: usize| module.pole_orders()[j] + (rank * footprint[j]) as i64;
        if (0..rank).any(|j| pole_order_of_row(j) <= module.bound()) {
            information::check(&self.code, &self.code.order().positions(information))?;
        }
        Ok(vanishing.basis())
    }

    /// The Lagrange functions of each group.
    fn backward(&self, groups: Vec<Group>, basis: &PolyMatrix<Gf<W>>) -> Vec<LagrangeGroup<W>> {
        let k = &self.field;
        let rank = basis.rows();
        let derivative = PolyMatrix::from_fn(k, rank, rank, |i, j| basis.entry(i, j).derivative());
        let values = self.fibres.z.evaluate(&basis.coefficients());
        let slopes = self.fibres.z.evaluate(&derivative.coefficients());

        let mut lagrange_groups = Vec::with_capacity(groups.len());
        for group in groups {
            let value = Matrix::new(k, rank, rank, values.row(group.fibre).to_vec());
            let slope = Matrix::new(k, rank, rank, slopes.row(group.fibre).to_vec());
            let kernel = value.transposed().kernel();

            // At z = α, the quotient c·Q / (z - α) is c·Q'(α).
            let fibre = self.fibres.columns.of_fibre[group.fibre].clone();
            let on_fibre = &(&kernel * &slope) * &self.generators.select_columns(fibre.clone());

            // Combine the quotients so that they are the identity on the group's points.
            let on_group =
                on_fibre.select_columns(group.columns.iter().map(|column| column - fibre.start));
            let normalise = on_group
                .inverse()
                .expect("no combination of them vanishes on the whole set");

            lagrange_groups.push(LagrangeGroup {
                alpha: self.fibres.z.points()[group.fibre],
                group,
                combinations: &normalise * &kernel,
                own_values: &normalise * &on_fibre,
            });
        }
        lagrange_groups
    }

    /// c·Q / (z - α), from the rows of Q.
    fn quotient(&self, basis: &[Coordinates<W>], c: &[Elem<W>], alpha: Elem<W>) -> Coordinates<W> {
        let denominator = Poly::linear(&self.field, &alpha);

        let mut quotient = Vec::with_capacity(basis.len());
        for j in 0..basis.len() {
            let mut numerator = Poly::zero(&self.field);
            for (row, factor) in basis.iter().zip(c) {
                numerator = &numerator + &row[j].scaled(factor);
            }
            quotient.push(&numerator / &denominator);
        }
        quotient
    }
}

fn rows_of<W: Word>(basis: &PolyMatrix<Gf<W>>) -> Vec<Coordinates<W>> {
    (0..basis.rows()).map(|i| basis.row(i)).collect()
}

fn places_outside(information: &[Index], length: usize) -> Vec<Index> {
    let mut is_listed = vec![false; length];
    for index in information {
        is_listed[index.0] = true;
    }
    (0..length)
        .filter(|&index| !is_listed[index])
        .map(Index)
        .collect()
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
