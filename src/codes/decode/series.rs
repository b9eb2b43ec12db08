//! Between the coordinates of a function in a module and its series at P.
//!
//! Pole orders are distinct, so reading coordinates off a series is triangular. A table holds the
//! series of the z^n·y_j up to some pole order; higher ones are reached a block at a time, through
//! one product with a power of z.

use crate::codes::Result;
use crate::codes::module::Coordinates;
use fftower_algebra::{Elem, Field, Gf, Poly, Word};
use fftower_towers::WeightedModule;
use itertools::Itertools;

/// Series are kept from their leading term on, as power series with a constant term.
pub(super) struct SeriesTable<W: Word> {
    field: Gf<W>,
    orders: Vec<i64>,
    /// The generator in each class of pole orders.
    classes: Vec<usize>,
    /// For each generator y, the series of y, z·y, … up to the pole order `reach`.
    rows: Vec<Vec<Poly<Gf<W>>>>,
    reach: i64,
    /// The number of powers of z in a block, that power of z, and its inverse.
    block: usize,
    giant: Poly<Gf<W>>,
    inverse: Poly<Gf<W>>,
}

impl<W: Word> SeriesTable<W> {
    /// A table for windows of up to `terms` terms.
    pub(super) fn new(k: &Gf<W>, module: &WeightedModule, terms: usize) -> Result<Self> {
        let (orders, budget) = (module.orders().to_vec(), module.place().curve().budget());
        let (step, block) = (
            orders.len() as i64,
            (6 * terms.isqrt()).div_ceil(orders.len()),
        );
        let reach = orders.iter().max().unwrap_or(&0) + step * block as i64;
        let counts = crate::codes::module::counts_up_to(&orders, reach);
        budget.check_matrix(counts.iter().sum(), terms)?;
        let (z, generators) = module.series(terms)?;
        let narrow = |series: &fftower_algebra::Series<Gf>| {
            Poly::new(k, Elem::cast_all(series.coefficients()))
        };
        let times_z = |f: &Poly<Gf<W>>| Some((f * &narrow(&z)).truncated(terms));
        let mut rows = Vec::new();
        for (generator, count) in generators.iter().zip(counts) {
            rows.push(
                std::iter::successors(Some(narrow(generator)), times_z)
                    .take(count)
                    .collect(),
            );
            budget.report(
                "expanding the basis",
                rows.len() as u64,
                orders.len() as u64,
            )?;
        }
        let giant = narrow(&z.pow(block as u64, terms));
        let classes = (0..orders.len())
            .sorted_by_key(|&j| orders[j].rem_euclid(step))
            .collect();
        Ok(Self {
            field: *k,
            orders,
            classes,
            rows,
            reach,
            block,
            inverse: giant.inverse_series(terms).expect("a unit"),
            giant,
        })
    }

    fn step(&self) -> i64 {
        self.orders.len() as i64
    }

    /// The (j, n) for which z^n·y_j has this pole order, if there is one.
    pub(super) fn monomial(&self, order: i64) -> Option<(usize, usize)> {
        let j = self.classes[order.rem_euclid(self.step()) as usize];
        Some((
            j,
            usize::try_from((order - self.orders[j]) / self.step()).ok()?,
        ))
    }

    /// The coordinates of c·z^n·y_j.
    pub(super) fn unit(&self, (j, n): (usize, usize), c: Elem<W>) -> Coordinates<W> {
        (0..self.orders.len())
            .map(|i| Poly::monomial(&self.field, if i == j { c } else { self.field.zero() }, n))
            .collect()
    }

    /// `terms` coefficients of a function whose pole order is at most `top`, from t^-top on.
    pub(super) fn window(&self, function: &[Poly<Gf<W>>], top: i64, terms: usize) -> Poly<Gf<W>> {
        let k = &self.field;
        let blocks = function
            .iter()
            .map(|f| f.len().div_ceil(self.block))
            .max()
            .unwrap_or(0);
        // Blocks that lie wholly below the window only contribute their power of z.
        let first =
            usize::try_from((top - terms as i64 - self.reach) / (self.step() * self.block as i64))
                .unwrap_or(0);
        let sum = (first..blocks).rev().fold(Poly::zero(k), |sum, block| {
            let mut sum = (&sum * &self.giant.truncated(terms)).into_coefficients();
            sum.resize(terms, k.zero());
            for ((f, rows), order) in function.iter().zip(&self.rows).zip(&self.orders) {
                for (c, (row, n)) in f.coefficients().iter().skip(block * self.block).zip(
                    rows.iter()
                        .zip(block * self.block..(block + 1) * self.block),
                ) {
                    if let Some(slots) =
                        sum.get_mut((top - order - self.step() * n as i64) as usize..)
                    {
                        k.add_multiple(slots, c, &row.coefficients()[..row.len().min(slots.len())]);
                    }
                }
            }
            Poly::new(k, sum)
        });
        (&sum * &power(&self.giant, first, terms)).truncated(terms)
    }

    /// The function of pole order at most `top` that has these `terms` coefficients from t^-top
    /// on, if there is one. They must reach the lowest pole order of the module.
    pub(super) fn solve(
        &self,
        window: &Poly<Gf<W>>,
        top: i64,
        terms: usize,
    ) -> Option<Coordinates<W>> {
        let (k, span) = (&self.field, self.step() * self.block as i64);
        let blocks =
            usize::try_from(top - self.reach).map_or(0, |excess| excess.div_ceil(span as usize));
        let mut rest = (window * &power(&self.inverse, blocks, terms)).into_coefficients();
        let (mut function, mut done) = (vec![Vec::new(); self.orders.len()], 0);
        for block in (0..=blocks).rev() {
            rest.resize(terms - done, k.zero());
            let lowest = if block == 0 {
                i64::MIN
            } else {
                self.reach + span * (block as i64 - 1) + 1
            };
            let count = rest
                .len()
                .min((top - done as i64 + 1).saturating_sub(lowest) as usize);
            for at in 0..count {
                if k.is_zero(&rest[at]) {
                    continue;
                }
                let (j, n) = self.monomial(top - (done + at) as i64)?;
                let row = self.rows[j][n - block * self.block].coefficients();
                let (c, slots) = (k.div(&rest[at], &row[0]), &mut rest[at..]);
                k.add_multiple(slots, &k.neg(&c), &row[..row.len().min(slots.len())]);
                let coefficients: &mut Vec<_> = &mut function[j];
                coefficients.resize(coefficients.len().max(n + 1), k.zero());
                coefficients[n] = c;
            }
            done += count;
            rest = k.convolve(
                &rest[count..],
                &self.giant.coefficients()[..self.giant.len().min(terms - done)],
            );
        }
        Some(
            function
                .into_iter()
                .map(|coefficients| Poly::new(k, coefficients))
                .collect(),
        )
    }

    /// The series of z^n from its leading term on.
    pub(super) fn power_of_z(&self, n: usize, terms: usize) -> Poly<Gf<W>> {
        let [with, without] = [n, 0].map(|n| {
            self.window(
                &self.unit((0, n), self.field.one()),
                self.orders[0] + self.step() * n as i64,
                terms,
            )
        });
        (&with * &without.inverse_series(terms).expect("a unit")).truncated(terms)
    }
}

fn power<W: Word>(unit: &Poly<Gf<W>>, n: usize, terms: usize) -> Poly<Gf<W>> {
    let series =
        fftower_algebra::Series::exact(unit.field(), 0, unit.truncated(terms).into_coefficients());
    Poly::new(
        unit.field(),
        series.pow(n as u64, terms).coefficients().to_vec(),
    )
}
