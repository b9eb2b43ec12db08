//! The roots of a step's equation over a point of the curve below.
//!
//! In general they take a root finding for each point. For a separated equation A(y) = u, one pass
//! over the field tabulates A, and a point then costs the value of u and a look-up.

use crate::{Curve, Result};
use fftower_algebra::{Elem, Field, Gf, MPoly, Poly};
use std::collections::HashMap;
use std::sync::Arc;

/// The largest field in which A is tabulated. It bounds the memory, and no result depends on it.
const TABLE_LIMIT: u64 = 1 << 20;

/// One step, with its coefficients in K or an extension of it.
pub(crate) struct Solver {
    field: Gf,
    /// By rising powers of y.
    coefficients: Vec<MPoly<Gf>>,
    /// For each value that A takes, its preimages.
    table: Option<HashMap<Elem, Preimages>>,
}

enum Preimages {
    /// In rising order.
    Simple(Arc<[Elem]>),
    /// One of them is a multiple root.
    Multiple,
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
            let mut coefficients = Vec::new();
            for coefficient in &step.coefficients {
                let terms = coefficient.terms().iter();
                let embedded = terms.map(|(monomial, c)| (monomial.clone(), embed(*c)));
                coefficients.push(MPoly::new(field, embedded));
            }

            let table = match level.separated_form()? {
                Some(a) if field.order() <= TABLE_LIMIT => {
                    Some(tabulate(&a.map(field, |&c| embed(c))))
                }
                _ => None,
            };
            solvers.push(Self {
                field: *field,
                coefficients,
                table,
            });
        }
        Ok(solvers)
    }

    /// The degree of the step.
    pub(super) fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// The roots in rising order. `None` if the degree drops or one of them is multiple.
    pub(crate) fn roots(&self, point: &[Elem]) -> Option<Arc<[Elem]>> {
        let k = &self.field;
        let leading = self.coefficients[self.degree()].evaluate(point);
        let inverse_of_leading = k.inv(&leading)?;

        if let Some(table) = &self.table {
            let constant_term = self.coefficients[0].evaluate(point);
            let u = k.neg(&k.mul(&constant_term, &inverse_of_leading));
            return match table.get(&u) {
                Some(Preimages::Simple(roots)) => Some(roots.clone()),
                Some(Preimages::Multiple) => None,
                None => Some([].into()),
            };
        }

        let f = self.specialise(point);
        let roots = f.roots();
        let derivative = f.derivative();
        let is_simple = |root: &Elem| !k.is_zero(&derivative.evaluate(root));
        roots.iter().all(is_simple).then(|| roots.into())
    }

    /// The number of roots, where the equation keeps its degree and has distinct roots.
    pub(crate) fn count(&self, point: &[Elem]) -> usize {
        if self.table.is_some() {
            return self.roots(point).map_or(0, |roots| roots.len());
        }
        self.specialise(point).split_part().degree().unwrap_or(0)
    }

    fn specialise(&self, point: &[Elem]) -> Poly<Gf> {
        let values = self.coefficients.iter().map(|c| c.evaluate(point));
        Poly::new(&self.field, values.collect())
    }
}

/// The preimages of each value of A.
fn tabulate(a: &Poly<Gf>) -> HashMap<Elem, Preimages> {
    let k = a.field();
    // A usually has few terms for its degree, so it is evaluated as a sparse polynomial.
    let sparse = MPoly::from_poly(a, 0);
    let derivative = sparse.derivative(0);
    let is_simple = |y: Elem| !k.is_zero(&derivative.evaluate(&[y]));

    let mut graph: Vec<_> = k.elements().map(|y| (sparse.evaluate(&[y]), y)).collect();
    graph.sort_unstable();

    let mut table = HashMap::new();
    for fibre in graph.chunk_by(|(u, _), (v, _)| u == v) {
        let roots = fibre.iter().map(|&(_, y)| y);
        let preimages = if roots.clone().all(is_simple) {
            Preimages::Simple(roots.collect())
        } else {
            Preimages::Multiple
        };
        let (value, _) = fibre[0];
        table.insert(value, preimages);
    }
    table
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::elliptic;

    #[test]
    fn the_table_and_root_finding_agree() {
        // x³ + 2 takes the values 2, 3, 0, 4, 1 in GF(5).
        let curve = elliptic();
        let k = curve.field();
        let mut solver = Solver::for_steps(&curve, k, |c| c).unwrap().remove(0);
        let counts = |solver: &Solver| -> Vec<_> {
            k.elements()
                .map(|x| Some(solver.roots(&[x])?.len()))
                .collect()
        };
        let expected = [Some(0), Some(0), None, Some(2), Some(2)];

        assert!(solver.table.is_some());
        assert_eq!(counts(&solver), expected);
        solver.table = None;
        assert_eq!(counts(&solver), expected);
    }
}
