//! Bases of Riemann–Roch spaces.

use super::frame::{Frame, Layer};
use super::{WeightedModule, canonical};
use crate::{Divisor, Function, Limit, Place, Points, Residue, Result};
use fftower_algebra::{Field, Gf, Matrix, Poly, PolyMatrix};
use itertools::Itertools;

/// A basis of L(G) over K.
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::{Curve, Divisor};
///
/// let line = Curve::rational(Gf::new(4)?, "x");
/// let curve = line.extend("y", |y| y.pow(2)?.add(y)?.sub(&line.x().pow(3)?))?;
/// let basis = Divisor::from(curve.infinity()?).times(5)?.basis()?.functions()?;
/// assert_eq!(format!("{basis:?}"), "[1, x, y, x^2, x*y]");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Basis {
    pub(super) divisor: Divisor,
    pub(super) frame: Frame,
    /// Function j of the frame gives x^n times itself for each n below `counts[j]`.
    pub(super) counts: Vec<usize>,
    /// The members are sorted by `weights[j]` + n · degree.
    pub(super) weights: Vec<i64>,
}

impl Divisor {
    /// The standard basis of L(G). It depends on G and the equations alone; for G on one rational
    /// place it rises in pole order, and it consists of monomials where those span L(G) with
    /// distinct pole orders.
    pub fn basis(&self) -> Result<Basis> {
        let basis = self.any_basis()?;
        match self.single_place() {
            Some(place) if Some(&place) != self.curve().total_pole()?.as_ref() => {
                canonical::along_flag(&basis.by_pole_order(&place)?.0)
            }
            _ if self.curve().total_pole()?.is_some() => canonical::along_pole_orders(&basis),
            _ => canonical::echelon(&basis),
        }
    }

    /// Some basis of L(G).
    pub(crate) fn any_basis(&self) -> Result<Basis> {
        let lattice = self.lattice()?;
        let (counts, weights) = (
            lattice.counts(),
            lattice
                .orders
                .unwrap_or_else(|| vec![0; lattice.slack.len()]),
        );
        Ok(Basis {
            divisor: self.clone(),
            frame: lattice.frame,
            counts,
            weights,
        })
    }
}

impl Basis {
    /// The dimension.
    pub fn len(&self) -> usize {
        self.counts.iter().sum()
    }

    /// Whether L(G) is 0.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The functions.
    pub fn functions(&self) -> Result<Vec<Function>> {
        let curve = self.divisor.curve();
        curve.budget().check(Limit::Steps, self.len())?;
        let (generators, x) = (self.frame.functions(curve), curve.x());
        self.members()
            .iter()
            .map(|&(j, n)| generators[j].mul(&x.pow(n as i64)?))
            .collect()
    }

    /// The values at the points, one row per function. At a place of G, a value is the coefficient
    /// of the highest pole that G allows.
    pub fn values(&self, points: &Points) -> Result<Matrix<Gf>> {
        self.values_as(points, self.divisor.curve().field())
    }

    /// [`Self::values`], in a narrower word.
    pub fn values_as<W: fftower_algebra::Word>(
        &self,
        points: &Points,
        field: &Gf<W>,
    ) -> Result<Matrix<Gf<W>>> {
        let budget = self.divisor.curve().budget();
        budget.check_matrix(self.len().max(self.counts.len()), points.len())?;
        let (members, xs) = (
            self.members(),
            points
                .iter()
                .map(|point| point[0].value().map(|x| x.cast::<W>()))
                .collect_vec(),
        );
        let used = self
            .counts
            .iter()
            .positions(|&count| count > 0)
            .collect_vec();
        let generators = self.frame.then(Layer::Combine(
            PolyMatrix::identity(self.divisor.curve().field(), self.counts.len())
                .submatrix(&used, 0..self.counts.len()),
        ));
        let mut current = generators
            .values(points, &self.divisor)?
            .transposed()
            .map(field, |value| value.cast());
        let mut values = Matrix::zero(field, 0, points.len());
        for (j, _) in members.iter().take_while(|_| !points.is_empty()) {
            let row = current.row_mut(used.partition_point(|other| other < j));
            values.push_row(row);
            row.iter_mut()
                .zip(&xs)
                .for_each(|(value, x)| *value = field.mul(value, &x.unwrap_or_default()));
        }
        // Where x has a pole, its multiples are not multiples of a value.
        for position in xs.iter().positions(Option::is_none) {
            let place = points.place(position)?;
            for (i, window) in self
                .series_coefficients(&place, -self.divisor.multiplicity(&place), 1)?
                .iter()
                .enumerate()
            {
                values[(i, position)] = window[0].coordinates()[0].cast();
            }
        }
        Ok(if points.is_empty() {
            Matrix::zero(field, self.len(), 0)
        } else {
            values
        })
    }

    /// The module whose functions x^n·y_j, in rising pole order at infinity, are this basis; if it
    /// is of that kind.
    pub fn module(&self) -> Result<Option<WeightedModule>> {
        let curve = self.divisor.curve();
        let pole = curve.total_pole()?.filter(|pole| {
            self.divisor
                .single_place()
                .is_none_or(|place| place == *pole)
        });
        Ok(pole.map(|pole| {
            WeightedModule::over_x(
                &self.divisor,
                pole,
                self.frame.clone(),
                self.weights.clone(),
            )
        }))
    }

    /// For each function, `count` coefficients of its series from t^from on.
    pub(crate) fn series_coefficients(
        &self,
        place: &Place,
        from: i64,
        count: usize,
    ) -> Result<Vec<Vec<Residue>>> {
        let (budget, members) = (place.curve().budget(), self.members());
        budget.check_matrix(self.len(), 2 * count * place.degree())?;
        budget.with_terms(count + 1, |terms| {
            let Some(mut current) = self.frame.expand(place.branch(), terms)? else {
                return Ok(None);
            };
            let x = place.branch().variable(0, terms)?;
            let window = |&(j, n): &(usize, usize)| {
                if n > 0 {
                    current[j] = current[j].product(&x, terms);
                }
                current[j].window(from, count)
            };
            Ok(members.iter().map(window).collect())
        })
    }

    /// Each function as (j, n).
    pub(super) fn members(&self) -> Vec<(usize, usize)> {
        let step = self.divisor.curve().degree() as i64;
        let members = self
            .counts
            .iter()
            .enumerate()
            .flat_map(|(j, &count)| (0..count).map(move |n| (j, n)));
        members
            .sorted_by_key(|&(j, n)| self.weights[j] + n as i64 * step)
            .collect()
    }

    /// The frame of the combinations of the functions that the rows of `matrix` give.
    pub(super) fn combinations(&self, matrix: &Matrix<Gf>) -> Frame {
        let (k, members) = (matrix.field(), self.members());
        let by_generator = (0..self.counts.len())
            .map(|j| {
                members
                    .iter()
                    .positions(|member| member.0 == j)
                    .collect_vec()
            })
            .collect_vec();
        let entry = |i: usize, j: usize| {
            Poly::new(
                k,
                by_generator[j]
                    .iter()
                    .map(|&member| matrix[(i, member)])
                    .collect(),
            )
        };
        self.frame.then(Layer::Combine(PolyMatrix::from_fn(
            k,
            matrix.rows(),
            self.counts.len(),
            entry,
        )))
    }

    /// The basis that the rows of `matrix` give.
    pub(super) fn recombined(&self, matrix: &Matrix<Gf>) -> Self {
        Self {
            divisor: self.divisor.clone(),
            frame: self.combinations(matrix),
            counts: vec![1; matrix.rows()],
            weights: vec![0; matrix.rows()],
        }
    }

    /// A basis with distinct, rising pole orders at a rational place, and those orders.
    pub(super) fn by_pole_order(&self, place: &Place) -> Result<(Self, Vec<i64>)> {
        place.check_rational()?;
        let (k, top) = (place.curve().field(), self.divisor.multiplicity(place));
        let count = usize::try_from(self.divisor.degree() + 1).unwrap_or(0);
        let windows = self.series_coefficients(place, -top, count)?;
        let series = Matrix::from_fn(k, self.len(), count, |i, j| windows[i][j].coordinates()[0]);
        let echelon = series.augmented(&Matrix::identity(k, self.len())).echelon();
        let orders = echelon
            .pivots()
            .iter()
            .map(|&pivot| top - pivot as i64)
            .sorted()
            .collect();
        Ok((
            self.recombined(
                &echelon
                    .matrix()
                    .select_rows((0..self.len()).rev())
                    .select_columns(count..count + self.len()),
            ),
            orders,
        ))
    }
}
