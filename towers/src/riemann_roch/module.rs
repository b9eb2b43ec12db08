//! L(G + ∞P) as a free module with a weighted basis: all that a code needs of a curve.

use super::frame::{Frame, Layer};
use crate::{Divisor, Function, Place, Points, Result};
use fftower_algebra::{Elem, Gf, MPoly, Matrix, Monomial, Poly, PolyMatrix, Series};
use itertools::Itertools;
use std::ops::Range;

/// The functions with poles bounded by G away from a rational place P, as a free module over
/// `K[z]`. Here z has no pole but P, of order a; it is x where x will do. The generators y_j have
/// pole orders at P that are distinct modulo a, so the z^n·y_j have distinct pole orders.
#[derive(Clone)]
pub struct WeightedModule {
    divisor: Divisor,
    place: Place,
    generators: Frame,
    orders: Vec<i64>,
    /// A frame of the one function z, unless it is x.
    base: Option<Frame>,
}

impl WeightedModule {
    /// The module of a divisor at a rational place.
    pub fn new(divisor: &Divisor, place: &Place) -> Result<Self> {
        place.check_rational()?;
        let (curve, own) = (divisor.curve(), divisor.multiplicity(place));
        if curve.total_pole()?.as_ref() == Some(place) {
            let lattice = divisor.plus(place, -own)?.lattice()?;
            return Ok(Self::over_x(
                divisor,
                place.clone(),
                lattice.frame,
                lattice.orders.unwrap_or_default(),
            ));
        }
        let genus = curve.genus()? as i64;
        let select = |divisor: &Divisor, keep: &dyn Fn(&[i64]) -> Vec<usize>| {
            let (basis, orders) = divisor.any_basis()?.by_pole_order(place)?;
            let rows = keep(&orders);
            let frame = basis.frame.then(Layer::Combine(
                PolyMatrix::identity(curve.field(), basis.len()).submatrix(&rows, 0..basis.len()),
            ));
            Ok::<_, crate::Error>((frame, rows.iter().map(|&i| orders[i]).collect_vec()))
        };
        let (base, step) = select(&Divisor::from(place.clone()).times(genus + 1)?, &|_| {
            vec![1]
        })?;
        // From degree 2g - 1 on every pole order occurs, so a more of them reach each class.
        let wide = divisor.plus(place, 2 * genus - 1 + step[0] - divisor.degree())?;
        let (generators, orders) = select(&wide, &|orders| {
            (0..orders.len())
                .unique_by(|&i| orders[i].rem_euclid(step[0]))
                .collect()
        })?;
        Ok(Self {
            divisor: divisor.clone(),
            place: place.clone(),
            generators,
            orders,
            base: Some(base),
        })
    }

    pub(super) fn over_x(
        divisor: &Divisor,
        place: Place,
        generators: Frame,
        orders: Vec<i64>,
    ) -> Self {
        Self {
            divisor: divisor.clone(),
            place,
            generators,
            orders,
            base: None,
        }
    }

    /// The place P.
    pub fn place(&self) -> &Place {
        &self.place
    }

    /// The pole orders of the generators. Their number is the pole order a of z.
    pub fn orders(&self) -> &[i64] {
        &self.orders
    }

    /// The highest pole order that G allows at P.
    pub fn bound(&self) -> i64 {
        self.divisor.multiplicity(&self.place)
    }

    /// The generators, if z is x and they are the monomials of the curve.
    pub fn monomials(&self) -> Option<Vec<Monomial>> {
        (self.base.is_none() && self.generators.is_monomial())
            .then(|| self.place.curve().monomials())
    }

    /// z, and then the generators.
    pub fn functions(&self) -> (Function, Vec<Function>) {
        let curve = self.place.curve();
        (
            self.base
                .as_ref()
                .map_or_else(|| curve.x(), |base| base.functions(curve).swap_remove(0)),
            self.generators.functions(curve),
        )
    }

    /// For each row, the sum of its polynomials in z times the generators.
    pub fn combine(&self, rows: &[Vec<Poly<Gf>>]) -> Result<Vec<Function>> {
        let (curve, (z, generators)) = (self.place.curve(), self.functions());
        let term = |polynomial: &Poly<Gf>, generator: &Function| {
            let in_x = Function::from_polynomial(curve, MPoly::from_poly(polynomial, 0));
            if self.base.is_some() {
                in_x.substitute(std::slice::from_ref(&z))?
            } else {
                in_x
            }
            .mul(generator)
        };
        rows.iter()
            .map(|row| {
                row.iter()
                    .zip(&generators)
                    .try_fold(z.sub(&z)?, |sum, (p, y)| sum.add(&term(p, y)?))
            })
            .collect()
    }

    /// Each value that z takes at places other than P, in rising order, with their positions.
    pub fn fibres(&self, points: &Points) -> Result<Vec<(Elem, Vec<Range<usize>>)>> {
        let Some(base) = &self.base else {
            return points
                .fibres()
                .into_iter()
                .map(|(x, positions)| Ok((x.value().ok_or(crate::Error::Pole)?, vec![positions])))
                .collect();
        };
        let values = base
            .values(points, &Divisor::zero(points.curve()))?
            .into_entries();
        Ok(values
            .into_iter()
            .zip(0..)
            .map(|(z, i)| (z, i..i + 1))
            .into_group_map()
            .into_iter()
            .sorted_by_key(|&(z, _)| z)
            .collect())
    }

    /// The values of the generators at places other than P, one row per place. At a place of G, a
    /// value is the coefficient of the highest pole that G allows.
    pub fn values(&self, points: &Points) -> Result<Matrix<Gf>> {
        points
            .curve()
            .budget()
            .check_matrix(points.len(), self.orders.len())?;
        self.generators.values(points, &self.divisor)
    }

    /// At a rational place other than P: the first `count` coefficients of z, and of each
    /// generator from the highest pole that G allows.
    pub fn jets(&self, place: &Place, count: usize) -> Result<(Vec<Elem>, Matrix<Gf>)> {
        place.check_rational()?;
        let windows = self
            .generators
            .windows(place, -self.divisor.multiplicity(place), count)?;
        let z = self
            .base_series(place, 0, count)?
            .window(0, count)
            .expect("the terms that were asked for");
        Ok((
            z,
            Matrix::from_fn(place.curve().field(), self.orders.len(), count, |i, j| {
                windows[i][j].coordinates()[0]
            }),
        ))
    }

    /// At P: the series of z and of each generator, to `terms` terms.
    pub fn series(&self, terms: usize) -> Result<(Series<Gf>, Vec<Series<Gf>>)> {
        let curve = self.place.curve();
        curve.budget().check_matrix(self.orders.len(), 2 * terms)?;
        let generators = curve.budget().with_terms(terms, |work| {
            let list = self.generators.expand(self.place.branch(), work)?;
            Ok(list.and_then(|list| {
                list.iter()
                    .zip(&self.orders)
                    .map(|(f, order)| lowered(f, -order, terms))
                    .collect()
            }))
        })?;
        Ok((
            self.base_series(&self.place, -(self.orders.len() as i64), terms)?,
            generators,
        ))
    }

    fn base_series(&self, place: &Place, from: i64, count: usize) -> Result<Series<Gf>> {
        place.curve().budget().with_terms(count, |terms| {
            let series = match &self.base {
                Some(base) => base
                    .expand(place.branch(), terms)?
                    .and_then(|mut list| list.pop()),
                None => Some(place.branch().variable(0, terms)?),
            };
            Ok(series.and_then(|series| lowered(&series, from, count)))
        })
    }
}

/// `count` terms of a series at a rational place, as a series over K.
fn lowered(series: &crate::Expansion, from: i64, count: usize) -> Option<Series<Gf>> {
    let coefficients = series
        .window(from, count)?
        .iter()
        .map(|c| c.coordinates()[0])
        .collect();
    Some(Series::new(
        series.field().base(),
        from,
        coefficients,
        from + count as i64,
    ))
}
