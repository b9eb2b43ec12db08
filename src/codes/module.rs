//! A code seen through one weighted module: a place P, a function z with no other pole, and for
//! each t the module L(t·G + ∞P) over `K[z]`. Decoders and Kötter's encoder see nothing else.

use super::{Code, Result, cached};
use fftower_algebra::{
    Elem, Field, Gf, Interpolation, Matrix, Multipoint, Poly, PolyMatrix, ProductTree, Shape,
    Solver, Weights, Word,
};
use fftower_towers::{Divisor, Place, Points, WeightedModule};
use itertools::Itertools;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Mutex, OnceLock, PoisonError};

/// How many places are compared for the least rank, where none suggests itself.
const CANDIDATES: usize = 4;

/// A function of a module: its coefficient for each generator.
pub(super) type Coordinates<W> = Vec<Poly<Gf<W>>>;

pub(super) struct Geometry {
    /// L(G + ∞P).
    pub(super) module: WeightedModule,
    /// The places of the code, without P.
    pub(super) points: Points,
    /// The position of P, where no other rational place was to be had.
    pub(super) shared: Option<usize>,
    /// Each value of z, with its positions in `points`.
    pub(super) fibres: Vec<(Elem, Vec<Range<usize>>)>,
    /// G without P.
    rest: Divisor,
    multiples: Mutex<BTreeMap<i64, WeightedModule>>,
    footprint: OnceLock<Vec<usize>>,
}

impl Geometry {
    pub(super) fn new(code: &Code) -> Result<Self> {
        let (divisor, place) = (code.divisor()?, choose_place(code)?);
        let shared = code.points().position(&place)?;
        let (module, points) = (
            WeightedModule::new(divisor, &place)?,
            code.points().filter(|position| Some(position) != shared),
        );
        let (fibres, rest) = (
            module.fibres(&points)?,
            divisor.plus(&place, -module.bound())?,
        );
        Ok(Self {
            module,
            points,
            shared,
            fibres,
            rest,
            multiples: Mutex::default(),
            footprint: OnceLock::new(),
        })
    }

    /// The pole order a of z.
    pub(super) fn step(&self) -> i64 {
        self.module.orders().len() as i64
    }

    /// Whether all the modules are the ring L(∞P).
    pub(super) fn is_one_point(&self) -> bool {
        self.rest.terms().is_empty()
    }

    /// The degree of G without P.
    pub(super) fn rest_degree(&self) -> i64 {
        self.rest.degree()
    }

    /// L(t·G + ∞P).
    pub(super) fn multiple(&self, t: i64) -> Result<WeightedModule> {
        if t == 1 || self.is_one_point() {
            return Ok(self.module.clone());
        }
        let multiples = || {
            self.multiples
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
        };
        if let Some(module) = multiples().get(&t) {
            return Ok(module.clone());
        }
        let module = WeightedModule::new(&self.rest.times(t)?, self.module.place())?;
        Ok(multiples().entry(t).or_insert(module).clone())
    }

    /// For each generator y, how many of y, z·y, … lead no function that vanishes at all the points.
    pub(super) fn footprint(&self) -> Result<&[usize]> {
        let compute = || {
            let (full, basis) = vanishing(
                self.points.curve().field(),
                &self.module,
                &self.points,
                &self.fibres,
            )?;
            Ok((0..basis.rows())
                .map(|j| full.len() + basis.entry(j, j).len() - 1)
                .collect())
        };
        Ok(cached(&self.footprint, compute)?)
    }

    /// How many of y, z·y, … stand for a symbol of the message.
    pub(super) fn counts(&self, code: &Code) -> Result<Vec<usize>> {
        let counts = counts_up_to(self.module.orders(), self.module.bound());
        if code.designed_distance() > 0 {
            return Ok(counts);
        }
        Ok(counts
            .into_iter()
            .zip(self.footprint()?)
            .map(|(count, &most)| count.min(most))
            .collect())
    }

    /// The dimension of the code, whatever the degree of G.
    pub(super) fn rank(&self, code: &Code) -> Result<usize> {
        // Position P adds 1 exactly if the highest pole order leads a function that vanishes elsewhere.
        let all = counts_up_to(self.module.orders(), self.module.bound());
        let (kept, step) = (self.counts(code)?, self.step());
        let is_top = |j: usize| {
            (self.module.bound() - self.module.orders()[j]) % step == 0 && all[j] > kept[j]
        };
        Ok(kept.iter().sum::<usize>()
            + usize::from(self.shared.is_some() && (0..all.len()).any(is_top)))
    }

    /// The least, over the pole orders s of the messages, of the number of r in the semigroup
    /// for which r + s is in the footprint (Andersen and Geil; Lee, Bras-Amorós and O'Sullivan).
    pub(super) fn order_bound(&self, code: &Code) -> Result<i64> {
        if self.shared.is_some() {
            return Ok(code.designed_distance().max(1));
        }
        let (step, ring, orders) = (self.step(), self.multiple(0)?, self.module.orders());
        let mut ends = vec![0; orders.len()];
        orders
            .iter()
            .zip(self.footprint()?)
            .for_each(|(order, &count)| {
                ends[order.rem_euclid(step) as usize] = order + step * count as i64
            });
        let votes = |s: i64| {
            ring.orders()
                .iter()
                .map(|r| ((ends[(r + s).rem_euclid(step) as usize] - r - s) / step).max(0))
                .sum::<i64>()
        };
        let heaviest = orders
            .iter()
            .zip(self.counts(code)?)
            .filter(|&(_, count)| count > 0)
            .map(|(order, count)| order + step * (count as i64 - 1));
        Ok(heaviest
            .map(votes)
            .min()
            .unwrap_or(1)
            .max(code.designed_distance()))
    }
}

/// How many of y, z·y, … have a pole order of at most `bound`, for each generator y.
pub(super) fn counts_up_to(orders: &[i64], bound: i64) -> Vec<usize> {
    orders
        .iter()
        .map(|order| ((bound - order).div_euclid(orders.len() as i64) + 1).max(0) as usize)
        .collect()
}

/// The place of a one-point divisor; else the pole of x if it is the only one; else a place of
/// small rank, outside the code if there is one.
fn choose_place(code: &Code) -> Result<Place> {
    let declared = code.declared_divisor()?;
    if let Some(place) = declared
        .single_place()
        .map_or_else(|| code.curve().total_pole(), |place| Ok(Some(place)))?
    {
        return Ok(place);
    }
    let mut candidates = declared
        .support()?
        .into_iter()
        .filter(|place| place.degree() == 1)
        .take(CANDIDATES)
        .collect_vec();
    if candidates.is_empty() {
        let all = code
            .curve()
            .rational_places()
            .unwrap_or_else(|_| code.points().clone());
        for position in (0..all.len()).rev().take(if all.len() > code.length() {
            all.len()
        } else {
            CANDIDATES
        }) {
            let place = all.place(position)?;
            if candidates.len() < CANDIDATES
                && (all.len() == code.length() || code.points().position(&place)?.is_none())
            {
                candidates.push(place);
            }
        }
    }
    let ranked = candidates
        .into_iter()
        .map(|place| Ok((place.semigroup()?.generators()[0], place)))
        .collect::<Result<Vec<_>>>()?;
    Ok(ranked
        .into_iter()
        .min_by_key(|&(rank, _)| rank)
        .ok_or(super::Error::NoPlaces)?
        .1)
}

type Vanishing<W> = (Vec<Elem<W>>, PolyMatrix<Gf<W>>);

/// The functions that vanish at the points: the product of z - α over the returned α, whose fibres
/// are full, times the returned basis. It is in weak Popov form with its pivots on the diagonal.
pub(super) fn vanishing<W: Word>(
    k: &Gf<W>,
    module: &WeightedModule,
    points: &Points,
    fibres: &[(Elem, Vec<Range<usize>>)],
) -> Result<Vanishing<W>> {
    let rank = module.orders().len();
    let (full, partial): (Vec<_>, Vec<_>) = fibres
        .iter()
        .partition(|(_, runs)| runs.iter().map(Range::len).sum::<usize>() == rank);
    let positions = partial
        .iter()
        .flat_map(|(_, runs)| runs.iter().cloned().flatten())
        .sorted()
        .collect_vec();
    points
        .curve()
        .budget()
        .check_matrix(rank, 2 * (rank + positions.len()))?;
    let mut problem = Interpolation::new(k, rank);
    if !positions.is_empty() {
        let values = module
            .values(&points.filter(|position| positions.binary_search(&position).is_ok()))?
            .map(k, |value| value.cast());
        for (z, runs) in partial {
            let block = values
                .select_rows(
                    runs.iter()
                        .cloned()
                        .flatten()
                        .map(|i| positions.partition_point(|&other| other < i)),
                )
                .transposed();
            problem.require(
                z.cast(),
                1,
                PolyMatrix::new(k, rank, block.columns(), block.into_entries()),
            );
        }
    }
    Ok((
        full.iter().map(|(z, _)| z.cast()).collect(),
        problem.basis(&Weights::new(rank, module.orders().to_vec()), Solver::Auto),
    ))
}

/// The product of z - α over the points.
pub(super) fn product<W: Word>(k: &Gf<W>, roots: &[Elem<W>]) -> Poly<Gf<W>> {
    ProductTree::new(k, roots).product().clone()
}

/// The points of a [`Geometry`], fibre after fibre. *Columns* count the points in that order.
pub(super) struct Fibres<W: Word> {
    pub(super) z: Multipoint<Gf<W>>,
    /// The columns of each fibre.
    pub(super) spans: Vec<Range<usize>>,
    /// The position in [`Geometry::points`] of each column.
    pub(super) positions: Vec<usize>,
}

impl<W: Word> Fibres<W> {
    pub(super) fn new(k: &Gf<W>, geometry: &Geometry) -> Self {
        let (mut spans, mut positions) = (Vec::new(), Vec::new());
        for (_, runs) in &geometry.fibres {
            let start = positions.len();
            positions.extend(runs.iter().cloned().flatten());
            spans.push(start..positions.len());
        }
        Self {
            z: Multipoint::new(k, geometry.fibres.iter().map(|(z, _)| z.cast()).collect()),
            spans,
            positions,
        }
    }

    /// The values of the generators of a module, one row for each.
    pub(super) fn values(
        &self,
        k: &Gf<W>,
        module: &WeightedModule,
        points: &Points,
    ) -> Result<Matrix<Gf<W>>> {
        if points.is_empty() {
            return Ok(Matrix::zero(k, module.orders().len(), 0));
        }
        Ok(module
            .values(points)?
            .map(k, |value| value.cast())
            .select_rows(self.positions.iter().copied())
            .transposed())
    }

    /// The values of the functions in the rows of `functions`, from those of the generators.
    pub(super) fn evaluate_rows(
        &self,
        functions: &PolyMatrix<Gf<W>>,
        values: &Matrix<Gf<W>>,
    ) -> Matrix<Gf<W>> {
        let (k, rank, n) = (values.field(), values.rows(), values.columns());
        let (at_z, mut result) = (
            self.z.evaluate(&functions.coefficients()),
            Matrix::zero(k, functions.rows(), n),
        );
        for (coefficients, span) in at_z.iter_rows().zip(&self.spans) {
            let shape = Shape::new(functions.rows(), rank, span.len()).with_strides([n, rank, n]);
            k.add_product(
                &mut result.entries_mut()[span.start..],
                coefficients,
                &values.entries()[span.start..],
                shape,
            );
        }
        result
    }

    /// The values of one function.
    pub(super) fn evaluate(
        &self,
        function: &[Poly<Gf<W>>],
        values: &Matrix<Gf<W>>,
    ) -> Vec<Elem<W>> {
        self.evaluate_rows(
            &PolyMatrix::from_fn(values.field(), 1, function.len(), |_, j| {
                function[j].clone()
            }),
            values,
        )
        .into_entries()
    }
}
