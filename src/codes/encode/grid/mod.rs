//! The encoders `fft` and `bivariate`: evaluate in the base variable, then in each step's variable
//! over each point below. They differ only in how one variable is evaluated.
//!
//! The inverse runs the stages backwards over enough full fibres. Where those are too few, it
//! interpolates at all the points and reduces by the Gröbner basis of the vanishing functions.

mod base;
mod rewrite;

use super::Engine;
use super::orientation::Layout;
use super::stage::{Map, Stage};
use crate::codes::module::product;
use crate::codes::{Result, cached};
use base::Base;
use fftower_algebra::{
    Chain, Elem, Field, Gf, Interpolation, Matrix, ModuleReducer, Multipoint, Poly, PolyMatrix,
    Solver, Weights, Word,
};
use fftower_towers::AffineRun;
use itertools::Itertools;
use rewrite::Rewrite;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// How one variable is evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    /// Along its chain, from coefficients in the basis of the chain.
    Fft,
    /// At any points, from coefficients of its powers.
    Multipoint,
}

pub(super) struct Grid<W: Word> {
    field: Gf<W>,
    layout: Arc<Layout>,
    method: Method,
    swapped: bool,
    /// From the coefficients of a message to those that the stages take.
    rewrite: Rewrite<W>,
    base: Base<W>,
    stages: Vec<Stage<W>>,
    inverse: OnceLock<Inverse<W>>,
}

struct Inverse<W: Word> {
    /// The parts of the word that are read.
    parts: Vec<Range<usize>>,
    stages: Vec<Stage<W>>,
    base: Map<W>,
    reducer: Option<ModuleReducer<Gf<W>>>,
    rewrite: Rewrite<W>,
}

/// Each value of the base variable, with the runs over it. A curve with no step has no runs.
fn fibres(runs: &[AffineRun]) -> Vec<(Elem, &[AffineRun])> {
    match runs {
        [(prefix, values)] if prefix.is_empty() => {
            values.iter().map(|&x| (x, &runs[..0])).collect()
        }
        _ => runs
            .chunk_by(|a, b| a.0[0] == b.0[0])
            .map(|fibre| (fibre[0].0[0], fibre))
            .collect(),
    }
}

fn size(fibre: &[AffineRun]) -> usize {
    fibre
        .iter()
        .map(|(_, last)| last.len())
        .sum::<usize>()
        .max(1)
}

/// The stages for the steps, over these fibres.
fn stages<W: Word>(
    k: &Gf<W>,
    degrees: &[usize],
    chains: Option<&[Chain<Gf<W>>]>,
    fibres: &[(Elem, &[AffineRun])],
) -> Vec<Stage<W>> {
    let runs = fibres.iter().flat_map(|(_, runs)| *runs).collect_vec();
    let stage = |level: usize| {
        let tails: Vec<Arc<[Elem]>> = match level + 1 == degrees.len() {
            true => runs.iter().map(|(_, last)| last.clone()).collect(),
            false => runs
                .chunk_by(|a, b| a.0[..=level] == b.0[..=level])
                .map(|over| over.iter().map(|run| run.0[level + 1]).dedup().collect())
                .collect(),
        };
        // Most equal lists are one allocation, so the address is looked up before the content.
        let (mut by_address, mut by_content, mut maps) =
            (HashMap::new(), HashMap::new(), Vec::new());
        let classify = |tail: &Arc<[Elem]>| {
            let class = *by_address.entry(tail.as_ptr()).or_insert_with(|| {
                *by_content.entry(tail.clone()).or_insert_with(|| {
                    maps.push(evaluation(
                        k,
                        chains.map(|chains| &chains[level]),
                        degrees[level],
                        Elem::cast_all(tail),
                    ));
                    maps.len() - 1
                })
            });
            (class, tail.len())
        };
        let blocks = tails.iter().map(classify).collect_vec();
        Stage::new(
            k,
            degrees[level],
            degrees[level + 1..].iter().product(),
            maps,
            &blocks,
        )
    };
    (0..degrees.len()).map(stage).collect()
}

/// Evaluation at some points of one fibre, in rising order.
fn evaluation<W: Word>(
    k: &Gf<W>,
    chain: Option<&Chain<Gf<W>>>,
    degree: usize,
    points: Vec<Elem<W>>,
) -> Map<W> {
    let Some(chain) = chain else {
        return if degree <= 4 && points.len() == degree {
            Map::Dense(Matrix::vandermonde(k, &points, degree))
        } else {
            Map::Evaluate(Multipoint::new(k, points))
        };
    };
    if points.len() <= chain.radices().iter().sum::<usize>().max(1)
        && (points.len() < degree || degree <= 4)
    {
        return Map::Dense(Matrix::from_rows(
            k,
            degree,
            points.iter().map(|point| chain.basis_values(point)),
        ));
    }
    let fibre = if points.len() == degree {
        points.clone()
    } else {
        chain.orbit(&points[0]).into_iter().sorted().collect()
    };
    let (transform, order) = chain.fft(&fibre);
    let mut rows = vec![0; degree];
    order.iter().enumerate().for_each(|(row, &i)| rows[i] = row);
    let after = points
        .iter()
        .map(|point| rows[fibre.partition_point(|other| other < point)])
        .collect_vec();
    Map::Transform {
        transform,
        before: Vec::new(),
        after: if after.iter().copied().eq(0..after.len()) {
            Vec::new()
        } else {
            after
        },
    }
}

impl<W: Word> Grid<W> {
    pub(super) fn new(
        k: &Gf<W>,
        layout: &Arc<Layout>,
        method: Method,
        swapped: bool,
    ) -> Result<Self> {
        let (orientation, fibres) = (
            layout.orientation(swapped),
            fibres(&layout.points(swapped).0),
        );
        layout.budget.check_matrix(
            fibres.len().max(layout.rows(swapped)),
            orientation.orders.len().div_ceil(4),
        )?;
        let chains = orientation.chains(k).filter(|_| method == Method::Fft);
        let is_fft = method == Method::Fft && layout.base_radices(swapped).is_some();
        let base = Base::new(
            k,
            fibres.iter().map(|(x, _)| x.cast()).collect(),
            layout.rows(swapped),
            orientation.orders.len(),
            is_fft,
        );
        let rewrite = Rewrite::new(k, layout, swapped, base.is_fft(), chains.is_some());
        let stages = stages(k, &orientation.degrees, chains.as_deref(), &fibres);
        Ok(Self {
            field: *k,
            layout: layout.clone(),
            method,
            swapped,
            rewrite,
            base,
            stages,
            inverse: OnceLock::new(),
        })
    }

    fn prepare_inverse(&self) -> Result<Inverse<W>> {
        let (k, layout, orientation) = (
            &self.field,
            &self.layout,
            self.layout.orientation(self.swapped),
        );
        let (all, rows, width) = (
            fibres(&layout.points(self.swapped).0),
            layout.rows(self.swapped),
            orientation.orders.len(),
        );
        let starts = all
            .iter()
            .scan(0, |start, (_, runs)| {
                Some(std::mem::replace(start, *start + size(runs)))
            })
            .collect_vec();
        let full = all
            .iter()
            .positions(|(_, runs)| size(runs) == width)
            .collect_vec();
        let is_enough = full.len() >= rows;
        let interpolation = |indices: &[usize]| {
            Map::Interpolate(Multipoint::new(
                k,
                indices.iter().map(|&i| all[i].0.cast()).collect(),
            ))
        };
        let coset = self.base.inverse_on(&full);
        let (base_is_fft, chains) = (
            coset.is_some(),
            orientation
                .chains(k)
                .filter(|_| is_enough && self.method == Method::Fft),
        );
        let (used, base) = coset.unwrap_or_else(|| {
            let used = if is_enough {
                full[..rows].to_vec()
            } else {
                (0..all.len()).collect()
            };
            let base = interpolation(&used);
            (used, base)
        });
        let forward = stages(
            k,
            &orientation.degrees,
            chains.as_deref(),
            &used.iter().map(|&i| all[i]).collect_vec(),
        );
        Ok(Inverse {
            parts: used
                .iter()
                .map(|&i| starts[i]..starts[i] + size(all[i].1))
                .collect(),
            stages: forward
                .iter()
                .rev()
                .map(|stage| stage.inverse().expect("the points of a fibre are distinct"))
                .collect(),
            base,
            reducer: if is_enough {
                None
            } else {
                Some(self.reducer(&all)?)
            },
            rewrite: Rewrite::new(k, layout, self.swapped, base_is_fft, chains.is_some()).inverse(),
        })
    }

    /// Division by the functions that vanish at every point.
    fn reducer(&self, fibres: &[(Elem, &[AffineRun])]) -> Result<ModuleReducer<Gf<W>>> {
        let (k, orientation) = (&self.field, self.layout.orientation(self.swapped));
        let width = orientation.orders.len();
        self.layout
            .budget
            .check_matrix(width * width, 4 * fibres.len())?;
        let monomials = |prefix: &[Elem], last: &Elem| {
            let powers = prefix[1..]
                .iter()
                .chain([last])
                .zip(&orientation.degrees)
                .map(|(y, &degree)| Matrix::vandermonde(k, &[y.cast()], degree));
            powers.fold(vec![k.one()], |lower, powers| {
                lower
                    .iter()
                    .flat_map(|factor| k.scaled(factor, powers.entries()))
                    .collect()
            })
        };
        let (mut problem, mut full) = (Interpolation::new(k, width), Vec::new());
        for (x, runs) in fibres {
            if size(runs) == width {
                full.push(x.cast());
                continue;
            }
            let values = Matrix::from_rows(
                k,
                width,
                runs.iter()
                    .flat_map(|(prefix, last)| last.iter().map(|y| monomials(prefix, y))),
            );
            problem.require(
                x.cast(),
                1,
                PolyMatrix::new(k, width, values.rows(), values.transposed().into_entries()),
            );
        }
        let (weights, common) = (
            Weights::new(width, orientation.orders.clone()),
            product(k, &full),
        );
        let basis = problem.basis(&weights, Solver::Auto);
        let generators = PolyMatrix::from_fn(k, width, width, |i, j| &basis.entry(i, j) * &common);
        Ok(ModuleReducer::new(&generators, &weights, fibres.len())
            .expect("the module has full rank"))
    }
}

impl<W: Word> Engine<W> for Grid<W> {
    fn encode(&self, message: &[Elem<W>]) -> Vec<Elem<W>> {
        let array = self.layout.staircase.scatter(message, self.base.capacity());
        let mut array = self.base.evaluate(self.rewrite.apply(array));
        self.stages
            .iter()
            .for_each(|stage| stage.forward(&mut array));
        let positions = &self.layout.points(self.swapped).1;
        if positions.is_empty() {
            return array;
        }
        let mut word = vec![Elem::default(); array.len()];
        positions
            .iter()
            .zip(array)
            .for_each(|(&position, value)| word[position as usize] = value);
        word
    }

    fn invert(&self, word: &[Elem<W>]) -> Result<Vec<Elem<W>>> {
        let (k, inverse) = (
            &self.field,
            cached(&self.inverse, || self.prepare_inverse())?,
        );
        let (positions, width) = (
            &self.layout.points(self.swapped).1,
            self.layout.orientation(self.swapped).orders.len(),
        );
        let mut array = Vec::with_capacity(inverse.parts.len() * width);
        for part in inverse.parts.iter().cloned() {
            match positions.get(part.clone()) {
                Some(positions) => {
                    array.extend(positions.iter().map(|&position| word[position as usize]))
                }
                None => array.extend_from_slice(&word[part]),
            }
        }
        inverse
            .stages
            .iter()
            .for_each(|stage| stage.backward(&mut array));
        inverse.base.apply(k, &mut array, width);
        if let Some(reducer) = &inverse.reducer {
            let columns = Matrix::new(k, array.len() / width, width, array).transposed();
            let reduced = reducer.normal_form(
                columns
                    .iter_rows()
                    .map(|column| Poly::new(k, column.to_vec()))
                    .collect(),
            );
            array = Matrix::from_rows(k, columns.columns(), reduced.iter().map(Poly::coefficients))
                .transposed()
                .into_entries();
        }
        array.resize(self.layout.rows(self.swapped) * width, k.zero());
        Ok(self.layout.staircase.gather(&inverse.rewrite.apply(array)))
    }
}
