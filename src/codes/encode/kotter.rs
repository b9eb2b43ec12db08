//! Systematic encoding by forward and backward interpolation, after Zhao and Chen, on any curve.
//!
//! Forward: a reduced basis Q of the functions that vanish on the information set J. Backward: for
//! a fibre z = α with r points of J, the matrix Q(α) has a left kernel of dimension r, and for c in
//! it, c·Q / (z - α) vanishes on J outside that fibre. Those r functions combine to the ones that
//! are 1 at one point of J and 0 at the others. Each costs O(k) as a function and O(n) as a row.

use super::planner::{check_information, check_positions};
use super::{Engine, matrix};
use crate::codes::code::Family;
use crate::codes::module::{Fibres, product};
use crate::codes::symbols::{ByWidth, Stored, for_width, in_width};
use crate::codes::{Code, Error, Result, Symbols};
use fftower_algebra::{
    Elem, Field, Gf, Interpolation, Matrix, Poly, PolyMatrix, Solver, Weights, Word,
};
use fftower_towers::Function;
use itertools::Itertools;

/// Why the method does not apply to a code, whatever its basis.
pub(super) fn obstacle(code: &Code) -> Result<Option<&'static str>> {
    Ok(match code.family() {
        Family::Evaluation(_) if code.designed_distance() <= 0 => {
            Some("the degree of G is not below the length")
        }
        Family::Evaluation(_) => code
            .geometry()?
            .shared
            .map(|_| "no rational place is left outside the code"),
        _ => Some("the code is not an evaluation code"),
    })
}

pub(super) fn engine<W: Stored>(code: &Code, k: &Gf<W>) -> Result<Box<dyn Engine<W>>> {
    let tables = Tables::new(code, k)?;
    let information = code.information_indices()?;
    Ok(matrix::systematic_engine(
        tables.matrix(&information)?,
        information,
    ))
}

/// A systematic encoder for an information set that may change with every word.
///
/// It needs no elimination: the matrix for a set costs O(k·n) operations for a curve of fixed
/// degree, and one word O(k²).
pub struct SystematicEncoder(ByWidth<Tables<u8>, Tables<u16>, Tables<u64>>);

impl SystematicEncoder {
    /// Prepares an evaluation code whose divisor has a degree below the length.
    pub fn new(code: &Code) -> Result<Self> {
        Ok(Self(for_width!(code.field(), |k| Tables::new(code, &k)?)))
    }

    /// The codeword that has symbol i of the message at position `information[i]`.
    pub fn encode(&self, information: &[usize], message: &Symbols) -> Result<Symbols> {
        in_width!(&self.0, |tables| {
            let word = tables.encode(
                &tables.indices(information)?,
                message.elements(&tables.field, tables.code.dimension())?,
            )?;
            Ok(Symbols::from_elements(
                &tables.field,
                tables.code.order().arrange(word),
            ))
        })
    }

    /// The generator matrix that is the identity on the information set.
    pub fn matrix(&self, information: &[usize]) -> Result<Vec<Symbols>> {
        in_width!(&self.0, |tables| Ok(tables
            .matrix(&tables.indices(information)?)?
            .iter_rows()
            .map(|row| Symbols::from_elements(
                &tables.field,
                tables.code.order().arrange(row.to_vec())
            ))
            .collect()))
    }

    /// For each position of the set, the function of L(G) that is 1 there and 0 at the others.
    pub fn polynomials(&self, information: &[usize]) -> Result<Vec<Function>> {
        in_width!(&self.0, |tables| tables
            .polynomials(&tables.indices(information)?))
    }

    /// The positions that are independent of those before them in `order`.
    pub(super) fn independent(&self, order: &[usize]) -> Vec<usize> {
        in_width!(&self.0, |tables| tables.independent(order))
    }
}

struct Tables<W: Word> {
    code: Code,
    field: Gf<W>,
    fibres: Fibres<W>,
    /// The generators of the module, by column.
    values: Matrix<Gf<W>>,
    orders: Vec<i64>,
    bound: i64,
    /// For each position, its column; and for each column, its fibre.
    columns: Vec<usize>,
    fibre_of: Vec<usize>,
}

/// The backward step in one fibre.
struct Backward<W: Word> {
    fibre: usize,
    /// The indices in the information set of its points.
    indices: Vec<usize>,
    /// For each of them the combination c, and the values of c·Q / (z - α) in this fibre.
    combinations: Matrix<Gf<W>>,
    inside: Matrix<Gf<W>>,
}

type Interpolated<W> = (PolyMatrix<Gf<W>>, Vec<Backward<W>>);

impl<W: Word> Tables<W> {
    fn new(code: &Code, k: &Gf<W>) -> Result<Self> {
        if let Some(obstacle) = obstacle(code)? {
            return Err(Error::inapplicable("kotter", obstacle));
        }
        let geometry = code.geometry()?;
        let fibres = Fibres::new(k, geometry);
        let mut columns = vec![0; code.length()];
        fibres
            .positions
            .iter()
            .enumerate()
            .for_each(|(column, &position)| columns[position] = column);
        let fibre_of = fibres
            .spans
            .iter()
            .enumerate()
            .flat_map(|(fibre, span)| span.clone().map(move |_| fibre))
            .collect();
        let (values, orders) = (
            fibres.values(k, &geometry.module, &geometry.points)?,
            geometry.module.orders().to_vec(),
        );
        Ok(Self {
            code: code.clone(),
            field: *k,
            fibres,
            values,
            orders,
            bound: geometry.module.bound(),
            columns,
            fibre_of,
        })
    }

    /// The indices of the places at the positions of an information set.
    fn indices(&self, information: &[usize]) -> Result<Vec<usize>> {
        check_positions(&self.code, information)?;
        Ok(self.code.order().indices(information))
    }

    /// z - α at each column.
    fn differences(&self, fibre: usize) -> Vec<Elem<W>> {
        let z = self.fibres.z.points();
        self.fibre_of
            .iter()
            .map(|&i| self.field.sub(&z[i], &z[fibre]))
            .collect()
    }

    /// Kötter's update on the values alone. A position is independent exactly if some function of
    /// L(G) that vanishes at those before it does not vanish there.
    fn independent(&self, order: &[usize]) -> Vec<usize> {
        let (k, step) = (&self.field, self.orders.len() as i64);
        let mut rows = self
            .orders
            .iter()
            .copied()
            .zip(self.values.iter_rows().map(<[_]>::to_vec))
            .filter(|(order, _)| *order <= self.bound)
            .collect_vec();
        let mut chosen = Vec::new();
        for &position in order {
            let column = self.columns[position];
            let Some(lightest) = (0..rows.len())
                .filter(|&i| !k.is_zero(&rows[i].1[column]))
                .min_by_key(|&i| rows[i].0)
            else {
                continue;
            };
            let (weight, mut pivot) = rows.swap_remove(lightest);
            for (_, row) in &mut rows {
                let factor = k.neg(&k.div(&row[column], &pivot[column]));
                k.add_multiple(row, &factor, &pivot);
            }
            if weight + step <= self.bound {
                k.mul_slice(&mut pivot, &self.differences(self.fibre_of[column]));
                rows.push((weight + step, pivot));
            }
            chosen.push(position);
        }
        chosen
    }

    /// The basis Q, and the backward step of each fibre that meets the set.
    fn interpolate(&self, information: &[usize]) -> Result<Interpolated<W>> {
        let (k, rank, z) = (&self.field, self.orders.len(), self.fibres.z.points());
        let groups = (0..information.len())
            .into_group_map_by(|&i| self.fibre_of[self.columns[information[i]]])
            .into_iter()
            .sorted()
            .collect_vec();
        let columns = |indices: &[usize]| {
            indices
                .iter()
                .map(|&i| self.columns[information[i]])
                .collect_vec()
        };
        let (mut problem, mut full) = (Interpolation::new(k, rank), Vec::new());
        for (fibre, indices) in &groups {
            match indices.len() == rank {
                true => full.push(z[*fibre]),
                false => problem.require(
                    z[*fibre],
                    1,
                    PolyMatrix::new(
                        k,
                        rank,
                        indices.len(),
                        self.values.select_columns(columns(indices)).into_entries(),
                    ),
                ),
            }
        }
        let (partial, common) = (
            problem.basis(&Weights::new(rank, self.orders.clone()), Solver::Auto),
            product(k, &full),
        );
        let basis = PolyMatrix::from_fn(k, rank, rank, |i, j| &partial.entry(i, j) * &common);
        if (0..rank)
            .any(|j| self.orders[j] + (rank * (basis.entry(j, j).len() - 1)) as i64 <= self.bound)
        {
            check_information(&self.code, &self.code.order().positions(information))?;
        }
        let slope = PolyMatrix::from_fn(k, rank, rank, |i, j| basis.entry(i, j).derivative());
        let [at_z, slopes] =
            [&basis, &slope].map(|matrix| self.fibres.z.evaluate(&matrix.coefficients()));
        let backward = |(fibre, indices): (usize, Vec<usize>)| {
            let span = self.fibres.spans[fibre].clone();
            let [value, slope] =
                [&at_z, &slopes].map(|table| Matrix::new(k, rank, rank, table.row(fibre).to_vec()));
            let kernel = value.transposed().kernel();
            let inside = &(&kernel * &slope) * &self.values.select_columns(span.clone());
            let own =
                inside.select_columns(columns(&indices).iter().map(|column| column - span.start));
            let normalise = own.inverse().expect(
                "the quotients are independent modulo the functions that vanish on the set",
            );
            Backward {
                fibre,
                indices,
                combinations: &normalise * &kernel,
                inside: &normalise * &inside,
            }
        };
        Ok((basis, groups.into_iter().map(backward).collect()))
    }

    fn matrix(&self, information: &[usize]) -> Result<Matrix<Gf<W>>> {
        let (k, n) = (&self.field, self.code.length());
        self.code
            .curve()
            .budget()
            .check_matrix(information.len(), n)?;
        let (basis, steps) = self.interpolate(information)?;
        // Outside its own fibre a row is 0 on the set, so only the other positions are computed.
        let listed = information.iter().copied().sorted().collect_vec();
        let free = (0..n)
            .filter(|position| listed.binary_search(position).is_err())
            .collect_vec();
        let values = self
            .fibres
            .evaluate_rows(&basis, &self.values)
            .select_columns(free.iter().map(|&position| self.columns[position]));
        let z = free
            .iter()
            .map(|&position| self.fibres.z.points()[self.fibre_of[self.columns[position]]])
            .collect_vec();
        let (ones, mut matrix) = (
            vec![k.one(); z.len()],
            Matrix::zero(k, information.len(), n),
        );
        for step in steps {
            let mut inverses = z.clone();
            k.add_multiple(
                &mut inverses,
                &k.neg(&self.fibres.z.points()[step.fibre]),
                &ones,
            );
            k.invert_slice(&mut inverses);
            for (&index, combination, inside) in itertools::izip!(
                &step.indices,
                step.combinations.iter_rows(),
                step.inside.iter_rows()
            ) {
                let (mut outside, row) = (values.combine(combination), matrix.row_mut(index));
                k.mul_slice(&mut outside, &inverses);
                free.iter()
                    .zip(outside)
                    .for_each(|(&position, value)| row[position] = value);
                self.fibres.spans[step.fibre]
                    .clone()
                    .zip(inside)
                    .for_each(|(column, &value)| row[self.fibres.positions[column]] = value);
            }
        }
        Ok(matrix)
    }

    /// c·Q / (z - α).
    fn quotient(
        &self,
        basis: &[Vec<Poly<Gf<W>>>],
        fibre: usize,
        combination: &[Elem<W>],
    ) -> Vec<Poly<Gf<W>>> {
        let k = &self.field;
        let entry = |j: usize| {
            basis
                .iter()
                .zip(combination)
                .fold(Poly::zero(k), |sum, (row, c)| &sum + &row[j].scaled(c))
        };
        (0..basis.len())
            .map(|j| &entry(j) / &Poly::linear(k, &self.fibres.z.points()[fibre]))
            .collect()
    }

    fn encode(&self, information: &[usize], message: &[Elem<W>]) -> Result<Vec<Elem<W>>> {
        let (basis, steps) = self.interpolate(information)?;
        let basis = (0..basis.rows()).map(|i| basis.row(i)).collect_vec();
        let function =
            steps
                .iter()
                .fold(vec![Poly::zero(&self.field); basis.len()], |sum, step| {
                    let combination = step
                        .combinations
                        .combine(&step.indices.iter().map(|&i| message[i]).collect_vec());
                    sum.iter()
                        .zip(self.quotient(&basis, step.fibre, &combination))
                        .map(|(a, b)| a + &b)
                        .collect()
                });
        let values = self.fibres.evaluate(&function, &self.values);
        Ok(self.columns.iter().map(|&column| values[column]).collect())
    }

    fn polynomials(&self, information: &[usize]) -> Result<Vec<Function>> {
        let (basis, steps) = self.interpolate(information)?;
        let (basis, module) = (
            (0..basis.rows()).map(|i| basis.row(i)).collect_vec(),
            &self.code.geometry()?.module,
        );
        let rows = steps.iter().flat_map(|step| {
            step.indices
                .iter()
                .zip(step.combinations.iter_rows())
                .map(|(&i, c)| (i, self.quotient(&basis, step.fibre, c)))
        });
        let widen = |(_, row): (usize, Vec<Poly<Gf<W>>>)| {
            row.iter()
                .map(|entry| entry.map(self.code.field(), |c| c.cast()))
                .collect_vec()
        };
        Ok(module.combine(&rows.sorted_by_key(|&(i, _)| i).map(widen).collect_vec())?)
    }
}
