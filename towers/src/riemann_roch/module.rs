//! L(G + ∞P) as a free module with a weighted basis: all that a code needs of a curve.
//!
//! If P is the only pole of x, a reduced basis over `K[x]` is such a basis already. Otherwise z is
//! the function of least positive pole order a at P, and the generators are, for each class modulo
//! a, the function of least pole order in it. Both are found in Riemann–Roch spaces that are large
//! enough.

use super::basis::{Basis, ByPoleOrder};
use super::bounds::Bounds;
use super::frame::Frame;
use super::values::check_places_on;
use crate::local::over_constants;
use crate::{Divisor, Error, Expansion, Function, Place, Points, Result};
use fftower_algebra::{Elem, Gf, MPoly, Matrix, Monomial, Poly, Series};
use itertools::Itertools;
use std::collections::BTreeMap;
use std::ops::Range;

/// The functions with poles bounded by G away from a rational place P, as a free module over
/// `K[z]`. Here z has no pole but P, of order a; it is x where x will do. The generators y_j have
/// pole orders at P that are distinct modulo a, so the z^n·y_j have distinct pole orders.
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::{Curve, Divisor, WeightedModule};
///
/// let line = Curve::rational(Gf::new(9)?, "x");
/// let curve = line.adjoin("y", |y| y.power(3) + y - line.x().power(4))?;
/// let module = WeightedModule::new(&Divisor::zero(&curve), &curve.infinity()?)?;
///
/// let (z, generators) = module.functions();
/// assert_eq!(format!("{z} {generators:?}"), "x [1, y, y^2]");
/// assert_eq!(module.orders(), [0, 4, 8]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct WeightedModule {
    divisor: Divisor,
    place: Place,
    generators: Frame,
    orders: Vec<i64>,
    z: BaseFunction,
}

/// The function z.
#[derive(Clone)]
enum BaseFunction {
    X,
    /// A list of the one function.
    Other(Frame),
}

impl WeightedModule {
    /// The module of a divisor at a rational place.
    pub fn new(divisor: &Divisor, place: &Place) -> Result<Self> {
        place.check_rational()?;
        divisor.check_place(place)?;
        divisor.check_size_for_series()?;
        if divisor.curve().total_pole()?.as_ref() != Some(place) {
            return Self::over_least_function(divisor, place);
        }

        let away_from_place = divisor.plus(place, -divisor.multiplicity(place))?;
        let lattice = Bounds::functions(away_from_place).lattice()?;
        let orders = lattice.orders.unwrap_or_default();
        Ok(Self::over_x(divisor, place.clone(), lattice.frame, orders))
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
            z: BaseFunction::X,
        }
    }

    fn over_least_function(divisor: &Divisor, place: &Place) -> Result<Self> {
        let genus = divisor.curve().genus()? as i64;

        // L(a·P) holds 1 and z.
        let a = place.semigroup()?.generators()[0] as i64;
        let small = Basis::of_functions(&(a * place).result()?)?;
        let z = small.combinations(&small.by_pole_order(place)?.combinations.select_rows([1]));

        // From degree 2g - 1 on every pole order occurs, so a more of them reach each class.
        let large_space = divisor.plus(place, 2 * genus - 1 + a - divisor.degree())?;
        let large = Basis::of_functions(&large_space)?;
        let ByPoleOrder {
            combinations,
            orders,
        } = large.by_pole_order(place)?;
        let class = |&i: &usize| orders[i].rem_euclid(a);
        let least_in_class = (0..orders.len()).unique_by(class).collect_vec();
        let generators = combinations.select_rows(least_in_class.iter().copied());

        Ok(Self {
            divisor: divisor.clone(),
            place: place.clone(),
            generators: large.combinations(&generators),
            orders: least_in_class.iter().map(|&i| orders[i]).collect(),
            z: BaseFunction::Other(z),
        })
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
        let is_monomial = matches!(self.z, BaseFunction::X) && self.generators.is_monomial();
        is_monomial.then(|| self.place.curve().monomials())
    }

    /// z, and then the generators.
    pub fn functions(&self) -> (Function, Vec<Function>) {
        let curve = self.place.curve();
        let z = match &self.z {
            BaseFunction::X => curve.x(),
            BaseFunction::Other(z) => z.functions_at_any_cost(curve).swap_remove(0),
        };
        (z, self.generators.functions_at_any_cost(curve))
    }

    /// For each row, the sum of its polynomials in z times the generators.
    pub fn combine(&self, rows: &[Vec<Poly<Gf>>]) -> Result<Vec<Function>> {
        let (z, generators) = self.functions();

        let mut sums = Vec::new();
        for row in rows {
            let mut sum = Function::zero(self.place.curve());
            for (polynomial, generator) in row.iter().zip(&generators) {
                sum = sum.add(&self.polynomial_in(&z, polynomial)?.mul(generator)?)?;
            }
            sums.push(sum);
        }
        Ok(sums)
    }

    /// The value of a polynomial at `z`, which is this module's z written out.
    fn polynomial_in(&self, z: &Function, polynomial: &Poly<Gf>) -> Result<Function> {
        let in_x = Function::from_polynomial(self.place.curve(), MPoly::from_poly(polynomial, 0));
        match self.z {
            BaseFunction::X => Ok(in_x),
            BaseFunction::Other(_) => in_x.substitute(std::slice::from_ref(z)),
        }
    }

    /// Each value that z takes at places other than P, in rising order, with their positions.
    pub fn fibres(&self, points: &Points) -> Result<Vec<(Elem, Vec<Range<usize>>)>> {
        check_places_on(points.curve(), &self.divisor)?;
        match &self.z {
            BaseFunction::X => {
                let mut fibres = Vec::new();
                for (x, positions) in points.fibres() {
                    fibres.push((x.value().ok_or(Error::Pole)?, vec![positions]));
                }
                Ok(fibres)
            }
            BaseFunction::Other(z) => {
                let values = z.values(points, &Divisor::zero(points.curve()))?;
                let mut fibres = BTreeMap::<Elem, Vec<_>>::new();
                for (i, &value) in values.entries().iter().enumerate() {
                    fibres.entry(value).or_default().push(i..i + 1);
                }
                Ok(fibres.into_iter().collect())
            }
        }
    }

    /// The values of the generators at places other than P, one row per place. At a place of G, a
    /// value is the coefficient of the highest pole that G allows.
    pub fn values(&self, points: &Points) -> Result<Matrix<Gf>> {
        check_places_on(points.curve(), &self.divisor)?;
        let budget = points.curve().budget();
        budget.check_matrix(points.len(), self.orders.len())?;
        self.generators.values(points, &self.divisor)
    }

    /// At a rational place other than P: the first `count` coefficients of z, and of each
    /// generator from the highest pole that G allows.
    pub fn jets(&self, place: &Place, count: usize) -> Result<(Vec<Elem>, Matrix<Gf>)> {
        place.check_rational()?;
        check_places_on(place.curve(), &self.divisor)?;
        let k = place.curve().field();

        let highest_pole = -self.divisor.multiplicity(place);
        let rows = self.generators.windows(place, highest_pole, count)?;
        let generators = Matrix::from_fn(k, rows.len(), count, |i, j| rows[i][j].coordinates()[0]);

        let z = self.series_of_z(place, 0, count)?.window(0, count);
        Ok((z.expect("the terms that were asked for"), generators))
    }

    /// At P: the series of z and of each generator, to `terms` terms.
    pub fn series(&self, terms: usize) -> Result<(Series<Gf>, Vec<Series<Gf>>)> {
        let budget = self.place.curve().budget();
        let a = self.orders.len();
        budget.check_matrix(a, 2 * terms)?;

        let precisions = self.orders.iter().map(|order| terms as i64 - order);
        let list = self.generators.expand(&self.place, precisions.collect())?;
        let with_orders = list.iter().zip(&self.orders);
        let generators = with_orders
            .map(|(f, order)| window(f, -order, terms))
            .collect();

        let z = self.series_of_z(&self.place, -(a as i64), terms)?;
        Ok((z, generators))
    }

    /// `count` terms of z from t^from on, at a rational place.
    fn series_of_z(&self, place: &Place, from: i64, count: usize) -> Result<Series<Gf>> {
        let series = match &self.z {
            BaseFunction::X => place.branch().variable(0, count.max(1))?,
            BaseFunction::Other(z) => z.expand(place, vec![from + count as i64])?.swap_remove(0),
        };
        Ok(window(&series, from, count))
    }
}

/// `count` terms from t^from on of a series at a rational place, as a series over K.
fn window(series: &Expansion, from: i64, count: usize) -> Series<Gf> {
    let precision = from + count as i64;
    assert!(series.precision() >= precision, "the terms were asked for");
    over_constants(&series.truncated(precision))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::{elliptic, line};

    #[test]
    fn at_a_finite_place_z_has_the_least_pole_order() -> Result<()> {
        let curve = elliptic();
        let place = &curve.places(1)?[0];
        let module = WeightedModule::new(&Divisor::zero(&curve), place)?;

        let (z, _) = module.functions();
        assert_eq!(z.poles()?, (2 * place).result()?);
        assert_eq!(module.orders(), [0, 3]);
        Ok(())
    }

    #[test]
    fn a_place_of_another_curve_is_refused() -> Result<()> {
        let module = WeightedModule::new(&Divisor::zero(&line(5)), &elliptic().infinity()?);
        assert!(matches!(module, Err(Error::DifferentCurves(_))));
        Ok(())
    }
}
