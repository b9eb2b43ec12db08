//! The values of a frame at rational places.
//!
//! At most places the operations are replayed on the coordinates. The points with one value of x, a
//! *fibre*, share the values of the matrices. Where that would divide by 0, and at the places that
//! have no plain coordinates, the value is read from the series.

use super::{Frame, Operation, PrimePower, product};
use crate::local::Step;
use crate::points::{PlacedRun, Run};
use crate::riemann_roch::bounds::Kind;
use crate::riemann_roch::word::in_narrowest_word;
use crate::{Divisor, Points, Result};
use fftower_algebra::{Elem, Field, Gf, MPoly, Matrix, PolyMatrix, Word};

/// A matrix is evaluated at this many values of x in one product, so that it is read less often.
const FIBRES_IN_A_BATCH: usize = 32;

/// Points with one value of x.
struct Fibre {
    x: Elem,
    positions: Vec<usize>,
    coordinates: Vec<Vec<Elem>>,
}

impl Frame {
    /// One row per point: the value there of each function times t^n, with n the multiplicity in
    /// `twist`.
    pub(crate) fn values(&self, points: &Points, twist: &Divisor) -> Result<Matrix<Gf>> {
        let curve = points.curve();
        let (fibres, special) = self.sort_points(points, twist)?;
        let mut values = Matrix::zero(curve.field(), points.len(), self.len());

        in_narrowest_word!(curve.field(), |k| {
            let evaluator = Evaluator::new(k, self);
            let work = curve.budget().start("evaluating functions", points.len());
            for batch in fibres.chunks(FIBRES_IN_A_BATCH) {
                work.reach(batch[0].positions[0])?;
                evaluator.write_values(batch, &mut values);
            }
        });

        for position in special {
            let place = points.place(position)?;
            let windows = self.windows(&place, -twist.multiplicity(&place), 1)?;
            for (value, window) in values.row_mut(position).iter_mut().zip(windows) {
                *value = window[0].coordinates()[0];
            }
        }
        Ok(values)
    }

    /// The points at which the operations can be replayed, and the positions of the others.
    fn sort_points(&self, points: &Points, twist: &Divisor) -> Result<(Vec<Fibre>, Vec<usize>)> {
        let k = points.curve().field();
        let twisted = points.positions(twist.unsorted_support())?;
        let denominators = self.denominators();

        let mut fibres: Vec<Fibre> = Vec::new();
        let mut special = Vec::new();
        for PlacedRun { start, run } in points.runs() {
            let Run::Ordinary { prefix, last } = run else {
                special.push(*start);
                continue;
            };

            for (position, y) in (*start..).zip(last.iter()) {
                let point = [&prefix[..], &[*y]].concat();
                let has_pole = denominators.iter().any(|d| k.is_zero(&d.evaluate(&point)));
                if has_pole || twisted.binary_search(&position).is_ok() {
                    special.push(position);
                    continue;
                }

                if fibres.last().is_none_or(|fibre| fibre.x != point[0]) {
                    fibres.push(Fibre {
                        x: point[0],
                        positions: Vec::new(),
                        coordinates: Vec::new(),
                    });
                }
                let fibre = fibres.last_mut().expect("a fibre has been started");
                fibre.positions.push(position);
                fibre.coordinates.push(point);
            }
        }
        Ok((fibres, special))
    }

    /// The polynomials that the operations divide by.
    fn denominators(&self) -> Vec<MPoly<Gf>> {
        let mut denominators = Vec::new();
        for operation in self.operations() {
            match operation {
                Operation::Product(factors) => {
                    let poles = factors.iter().filter(|factor| factor.exponent < 0);
                    denominators.extend(poles.map(|factor| MPoly::from_poly(&factor.prime, 0)));
                }
                Operation::Powers {
                    step,
                    kind: Kind::Differentials,
                    ..
                } => denominators.push(step.derivative()),
                Operation::Powers { .. } | Operation::Combination { .. } => {}
            }
        }
        denominators
    }
}

/// The operations of a frame, prepared for many points.
struct Evaluator<'a, W: Word> {
    k: Gf<W>,
    stages: Vec<Stage<'a, W>>,
}

enum Stage<'a, W: Word> {
    Product(&'a [PrimePower]),
    Powers(Powers<'a>),
    /// One row for each power of x, which holds that coefficient of the transposed matrix.
    Combination {
        coefficients: Matrix<Gf<W>>,
        outputs: usize,
    },
}

struct Powers<'a> {
    step: &'a Step,
    factors: &'a [Vec<PrimePower>],
    denominator: Option<MPoly<Gf>>,
}

impl<'a, W: Word> Evaluator<'a, W> {
    fn new(k: &Gf<W>, frame: &'a Frame) -> Self {
        let stage = |operation: &'a Operation| match operation {
            Operation::Product(factors) => Stage::Product(factors),
            Operation::Powers {
                step,
                kind,
                factors,
                ..
            } => Stage::Powers(Powers {
                step,
                factors,
                denominator: (*kind == Kind::Differentials).then(|| step.derivative()),
            }),
            Operation::Combination { matrix, .. } => Stage::Combination {
                coefficients: transposed_coefficients(k, matrix),
                outputs: matrix.rows(),
            },
        };
        let stages = frame.operations().into_iter().map(stage).collect();
        Self { k: *k, stages }
    }

    fn write_values(&self, fibres: &[Fibre], values: &mut Matrix<Gf>) {
        // For each fibre, one row per point and one column per function.
        let mut lists = Vec::new();
        for stage in &self.stages {
            lists = match stage {
                Stage::Product(factors) => fibres
                    .iter()
                    .map(|fibre| self.product(factors, fibre))
                    .collect(),
                Stage::Powers(powers) => {
                    let inputs = fibres.iter().zip(&lists);
                    inputs
                        .map(|(fibre, list)| self.powers(powers, fibre, list))
                        .collect()
                }
                Stage::Combination {
                    coefficients,
                    outputs,
                } => self.combinations(coefficients, *outputs, fibres, &lists),
            };
        }

        for (fibre, list) in fibres.iter().zip(&lists) {
            for (&position, row) in fibre.positions.iter().zip(list.iter_rows()) {
                for (value, entry) in values.row_mut(position).iter_mut().zip(row) {
                    *value = entry.cast();
                }
            }
        }
    }

    fn product(&self, factors: &[PrimePower], fibre: &Fibre) -> Matrix<Gf<W>> {
        let value = product::value(&self.k.widened(), factors, fibre.x);
        let points = fibre.positions.len();
        Matrix::new(&self.k, points, 1, vec![value.cast(); points])
    }

    fn powers(&self, powers: &Powers, fibre: &Fibre, input: &Matrix<Gf<W>>) -> Matrix<Gf<W>> {
        let k = &self.k;
        let value = |factors: &Vec<_>| product::value(&k.widened(), factors, fibre.x).cast();
        let polynomials: Vec<Elem<W>> = powers.factors.iter().map(value).collect();

        let mut list = Matrix::zero(k, input.rows(), input.columns() * polynomials.len());
        for (i, point) in fibre.coordinates.iter().enumerate() {
            let y = point[powers.step.variable].cast();
            let mut power = match &powers.denominator {
                Some(denominator) => k.div(&k.one(), &denominator.evaluate(point).cast()),
                None => k.one(),
            };

            let blocks = list.row_mut(i).chunks_mut(input.columns());
            for (products, polynomial) in blocks.zip(&polynomials) {
                k.add_multiple(products, &k.mul(&power, polynomial), input.row(i));
                power = k.mul(&power, &y);
            }
        }
        list
    }

    fn combinations(
        &self,
        coefficients: &Matrix<Gf<W>>,
        outputs: usize,
        fibres: &[Fibre],
        inputs: &[Matrix<Gf<W>>],
    ) -> Vec<Matrix<Gf<W>>> {
        let k = &self.k;
        let xs: Vec<Elem<W>> = fibres.iter().map(|fibre| fibre.x.cast()).collect();
        let evaluated = &Matrix::vandermonde(k, &xs, coefficients.rows()) * coefficients;

        let mut lists = Vec::with_capacity(fibres.len());
        for (i, input) in inputs.iter().enumerate() {
            let matrix = Matrix::new(k, input.columns(), outputs, evaluated.row(i).to_vec());
            lists.push(input * &matrix);
        }
        lists
    }
}

fn transposed_coefficients<W: Word>(k: &Gf<W>, matrix: &PolyMatrix<Gf>) -> Matrix<Gf<W>> {
    let mut coefficients = Matrix::zero(k, 0, matrix.rows() * matrix.columns());
    for power in 0..matrix.terms() {
        let entry = |i: usize, j: usize| matrix.row_coefficients(i, power)[j].cast();
        let term = Matrix::from_fn(k, matrix.rows(), matrix.columns(), entry);
        coefficients.push_row(term.transposed().entries());
    }
    coefficients
}
