//! From the values of a function back to its message.
//!
//! If as many fibres of the base are whole as the array has rows, the passes of the encoder are run
//! backwards over those fibres alone.
//!
//! Otherwise interpolation at all the points gives some polynomial with the right values, which
//! need not lie in L(G). Its remainder by a Gröbner basis of the functions that vanish at the
//! points does (Beelen, Rosenkilde and Solomatov, "Fast Encoding of AG Codes over C_ab Curves",
//! Lemma IV.9).

use super::base::BaseInverse;
use super::change::{Change, Form};
use super::steps::{self, BaseFibre};
use super::{Grid, basis_for};
use crate::codes::definition::chains::tensor_product;
use crate::codes::definition::tower::Tower;
use crate::codes::definition::vanishing::{Zeros, pole_order_weights};
use crate::codes::encode::common::block_map::BlockMap;
use crate::codes::encode::common::pass::Pass;
use crate::codes::error::Result;
use fftower_algebra::{Elem, Field, Gf, Matrix, ModuleReducer, Multipoint, Poly, Word};
use std::ops::Range;

/// The tables of a reducer count as this many matrices of the size of its Gröbner basis.
const REDUCER_MATRICES: usize = 4;

/// The tables for unencoding.
pub(super) struct Inverse<W: Word> {
    /// The points that are read: one range for each fibre of the base that is used.
    read: Vec<Range<usize>>,
    passes: Vec<Pass<W>>,
    base: BlockMap<W>,
    reducer: Option<ModuleReducer<Gf<W>>>,
    change: Change<W>,
}

impl<W: Word> Inverse<W> {
    pub(super) fn new(grid: &Grid<W>) -> Result<Self> {
        let k = &grid.field;
        let orientation = grid.orientation;
        let tower = grid.monomials.tower(orientation);
        let rows = grid.monomials.rows(orientation);

        let fibres = BaseFibre::all(&grid.monomials.points(orientation).runs);
        let whole = whole_fibres(&fibres, tower);
        let has_enough = whole.len() >= rows;

        // A transform can be undone only on a whole orbit.
        let step_chains = grid.step_chains.as_deref().filter(|_| has_enough);
        let inverse_fft = grid.base.inverse_fft(&whole);
        let form = Form {
            orientation,
            base: basis_for(inverse_fft.as_ref()),
            steps: basis_for(step_chains),
        };

        let base = match inverse_fft {
            Some(inverse) => inverse,
            None if has_enough => interpolation(k, &fibres, whole[..rows].to_vec()),
            None => interpolation(k, &fibres, (0..fibres.len()).collect()),
        };
        let used: Vec<BaseFibre> = base.points.iter().map(|&i| fibres[i]).collect();
        let reducer = if has_enough {
            None
        } else {
            Some(reducer(grid, &fibres)?)
        };

        Ok(Self {
            read: points_of_fibres(&fibres, &base.points),
            passes: Pass::inverses(&steps::passes(k, &tower.steps, step_chains, &used)),
            base: base.map,
            reducer,
            change: Change::from_message(k, &grid.monomials, form).inverse(),
        })
    }

    pub(super) fn apply(&self, grid: &Grid<W>, word: &[Elem<W>]) -> Vec<Elem<W>> {
        let k = &grid.field;
        let monomials = &grid.monomials;
        let columns = monomials.tower(grid.orientation).degree();

        let mut array = Vec::with_capacity(self.read.len() * columns);
        let indices = &monomials.points(grid.orientation).indices;
        for points in self.read.iter().cloned() {
            match indices {
                Some(indices) => array.extend(indices[points].iter().map(|&i| word[i as usize])),
                None => array.extend_from_slice(&word[points]),
            }
        }

        for pass in &self.passes {
            pass.backward(&mut array);
        }
        self.base.apply(k, &mut array, columns);
        if let Some(reducer) = &self.reducer {
            array = remainder(
                reducer,
                Matrix::new(k, array.len() / columns, columns, array),
            );
        }

        array.resize(monomials.rows(grid.orientation) * columns, k.zero());
        monomials.staircase.gather(&self.change.apply(array))
    }
}

/// The numbers of the fibres that are whole.
fn whole_fibres(fibres: &[BaseFibre], tower: &Tower) -> Vec<usize> {
    (0..fibres.len())
        .filter(|&i| fibres[i].size() == tower.degree())
        .collect()
}

/// The numbers of the points in each of the chosen fibres.
fn points_of_fibres(fibres: &[BaseFibre], chosen: &[usize]) -> Vec<Range<usize>> {
    let mut starts = vec![0];
    for (i, fibre) in fibres.iter().enumerate() {
        starts.push(starts[i] + fibre.size());
    }
    chosen.iter().map(|&i| starts[i]..starts[i + 1]).collect()
}

/// Interpolation in the base variable, from its values on the chosen fibres.
fn interpolation<W: Word>(k: &Gf<W>, fibres: &[BaseFibre], chosen: Vec<usize>) -> BaseInverse<W> {
    let values = chosen.iter().map(|&i| fibres[i].x.cast()).collect();
    BaseInverse {
        points: chosen,
        map: BlockMap::Interpolate(Multipoint::new(k, values)),
    }
}

/// Division by the functions that vanish at every point.
fn reducer<W: Word>(grid: &Grid<W>, fibres: &[BaseFibre]) -> Result<ModuleReducer<Gf<W>>> {
    let k = &grid.field;
    let tower = grid.monomials.tower(grid.orientation);
    let rank = tower.degree();
    grid.budget
        .check_matrix(rank * rank, REDUCER_MATRICES * fibres.len())?;

    let mut zeros = Zeros::new(k, &tower.pole_orders);
    for fibre in fibres {
        if fibre.size() == rank {
            zeros.add_whole_fibre(fibre.x.cast());
        } else {
            zeros.add_points(
                fibre.x.cast(),
                values_of_columns(k, tower, fibre).transposed(),
            );
        }
    }

    let basis = zeros.solve().basis();
    let reducer = ModuleReducer::new(
        &basis,
        &pole_order_weights(&tower.pole_orders),
        fibres.len(),
    );
    Ok(reducer.expect("the module has full rank"))
}

/// The values of the monomials in the steps' variables, with one row for each point of the fibre.
fn values_of_columns<W: Word>(k: &Gf<W>, tower: &Tower, fibre: &BaseFibre) -> Matrix<Gf<W>> {
    let mut values = Matrix::zero(k, 0, tower.degree());
    for (shared, last_values) in fibre.runs {
        for last in last_values.iter() {
            let mut monomials = vec![k.one()];
            for (y, step) in shared[1..].iter().chain([last]).zip(&tower.steps) {
                let powers = Matrix::vandermonde(k, &[y.cast()], step.degree);
                monomials = tensor_product(k, &monomials, powers.entries());
            }
            values.push_row(&monomials);
        }
    }
    values
}

/// The remainder of the function with this array, as an array of the same size.
fn remainder<W: Word>(reducer: &ModuleReducer<Gf<W>>, array: Matrix<Gf<W>>) -> Vec<Elem<W>> {
    let k = array.field();
    let by_column = array.transposed();
    let function = by_column
        .iter_rows()
        .map(|column| Poly::new(k, column.to_vec()));

    let reduced = reducer.normal_form(function.collect());
    let by_column = Matrix::from_rows(k, array.rows(), reduced.iter().map(Poly::coefficients));
    by_column.transposed().into_entries()
}
