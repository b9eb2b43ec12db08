//! The roots of a step's equation over a point of the curve below.

use crate::{Curve, Function, Result};
use fftower_algebra::{Elem, Field, Gf, MPoly, Poly};
use itertools::Itertools;
use std::collections::HashMap;
use std::sync::Arc;

/// A separated equation A(y) = u is solved from a table of A, in fields up to this order.
const TABLE_LIMIT: u64 = 1 << 20;

/// One step, with its coefficients in K or an extension of it.
pub(crate) struct Solver {
    field: Gf,
    coefficients: Vec<MPoly<Gf>>,
    /// For each value of A, its preimages; `None` if one of them is a multiple root.
    table: Option<HashMap<Elem, Option<Arc<[Elem]>>>>,
}

impl Solver {
    /// A solver for each step of `curve`, over the field that `embed` maps K into.
    pub(crate) fn for_steps(
        curve: &Curve,
        field: &Gf,
        embed: impl Fn(Elem) -> Elem,
    ) -> Result<Vec<Self>> {
        let mut solvers = Vec::new();
        for (level, step) in curve.levels().into_iter().skip(1).zip(curve.steps()) {
            let lift = |c: &MPoly<Gf>| {
                MPoly::new(field, c.terms().iter().map(|(m, c)| (m.clone(), embed(*c))))
            };
            let separated =
                level.separated(&Function::constant(curve.levels()[0], curve.field().one()))?;
            let table = separated
                .filter(|_| field.order() <= TABLE_LIMIT)
                .map(|a| tabulate(&MPoly::from_poly(&a.map(field, |&c| embed(c)), 0)));
            solvers.push(Self {
                field: *field,
                coefficients: step.coefficients.iter().map(lift).collect(),
                table,
            });
        }
        Ok(solvers)
    }

    /// The roots in rising order. `None` if the degree drops or one of them is multiple.
    pub(crate) fn roots(&self, point: &[Elem]) -> Option<Arc<[Elem]>> {
        let k = &self.field;
        let inverse = k.inv(&self.coefficients[self.coefficients.len() - 1].evaluate(point))?;
        if let Some(table) = &self.table {
            let value = k.neg(&k.mul(&self.coefficients[0].evaluate(point), &inverse));
            return table
                .get(&value)
                .map_or_else(|| Some([].into()), Clone::clone);
        }
        let f = self.specialise(point);
        let (roots, derivative) = (f.roots(), f.derivative());
        roots
            .iter()
            .all(|root| !k.is_zero(&derivative.evaluate(root)))
            .then(|| roots.into())
    }

    /// The number of roots, where the equation keeps its degree and has distinct roots.
    pub(crate) fn count(&self, point: &[Elem]) -> usize {
        match &self.table {
            Some(_) => self.roots(point).map_or(0, |roots| roots.len()),
            None => self.specialise(point).split_part().len() - 1,
        }
    }

    fn specialise(&self, point: &[Elem]) -> Poly<Gf> {
        Poly::new(
            &self.field,
            self.coefficients
                .iter()
                .map(|c| c.evaluate(point))
                .collect(),
        )
    }
}

fn tabulate(a: &MPoly<Gf>) -> HashMap<Elem, Option<Arc<[Elem]>>> {
    let (k, derivative) = (a.field(), a.derivative(0));
    let pairs = k
        .elements()
        .map(|y| (a.evaluate(&[y]), y))
        .sorted_unstable()
        .collect_vec();
    let entry = |fibre: &[(Elem, Elem)]| {
        let is_simple = fibre
            .iter()
            .all(|&(_, y)| !k.is_zero(&derivative.evaluate(&[y])));
        (
            fibre[0].0,
            is_simple.then(|| fibre.iter().map(|&(_, y)| y).collect()),
        )
    };
    pairs.chunk_by(|a, b| a.0 == b.0).map(entry).collect()
}
