//! Between the coordinates of a function and its power series in t = z - α, at a place of the code.
//!
//! This makes Propositions 39 and 42 of Nielsen and Beelen, "Sub-quadratic Decoding of One-point
//! Hermitian Codes", general. They expand at (0, 0), where x is a uniformiser, so that a power of x
//! only shifts a series. Any place at which z - α has a simple zero does the same.
//!
//! - The series of Σ p_j(z)·y_j is Σ p_j(α + t)·y_j(t). For rank a and N terms that costs Õ(a·N).
//! - A series h is that of a function if Σ p_j(α + t)·y_j(t) - h vanishes to more terms than deg G.
//!   That is Hermite–Padé approximation, which [also costs](super::approximation) Õ(a·N).
//!
//! The tables have Õ(a·N) entries.

use super::approximation::Approximation;
use crate::codes::definition::module::{CodeModule, Coordinates};
use crate::codes::error::Result;
use fftower_algebra::{Elem, Field, Gf, Poly, PolyMatrix, Series, Weights, Word};
use fftower_towers::{Place, WeightedModule};
use std::sync::OnceLock;

/// The first place of a code at which z - α has a simple zero, if there is one.
pub(crate) fn unramified_place(module: &CodeModule) -> Result<Option<Place>> {
    for point in 0..module.points.len() {
        let place = module.points.place(point)?;
        let (z, _) = module.functions.jets(&place, 2)?;
        if z[1] != Elem::default() {
            return Ok(Some(place));
        }
    }
    Ok(None)
}

/// The series of a module's generators. At a place of G, each starts at the highest pole that G
/// allows.
pub(crate) struct TaylorSeries<W: Word> {
    field: Gf<W>,
    pole_orders: Vec<i64>,
    alpha: Elem<W>,
    generators: Vec<Poly<Gf<W>>>,
    pub(crate) precision: usize,
    approximation: OnceLock<Approximation<W>>,
}

impl<W: Word> TaylorSeries<W> {
    /// The series to `precision` terms, at a place that [`unramified_place`] has found.
    pub(crate) fn new(
        k: &Gf<W>,
        module: &WeightedModule,
        place: &Place,
        precision: usize,
    ) -> Result<Self> {
        let budget = place.curve().budget();
        budget.check_matrix(module.orders().len(), precision)?;
        let (z, in_uniformiser) = module.jets(place, precision.max(2))?;

        // The place has a uniformiser u of its own, which need not be t.
        let t = Series::exact(k, 1, Elem::cast_all(&z[1..]));
        let is_t = t.coefficients() == [k.one()];
        let u = (!is_t).then(|| t.reversion(precision).expect("the zero is simple"));

        let mut generators = Vec::new();
        for row in in_uniformiser.iter_rows() {
            budget.proceed()?;
            let mut terms = Elem::cast_all(row);
            if let Some(u) = &u {
                let in_t = Series::exact(k, 0, terms).compose(u, precision);
                let in_t = in_t.and_then(|series| series.window(0, precision));
                terms = in_t.expect("u vanishes, and is known that far");
            }
            generators.push(Poly::new(k, terms));
        }

        Ok(Self {
            field: *k,
            pole_orders: module.orders().to_vec(),
            alpha: z[0].cast(),
            generators,
            precision,
            approximation: OnceLock::new(),
        })
    }

    /// The first terms of the series of a function.
    pub(crate) fn expand(&self, function: &[Poly<Gf<W>>], precision: usize) -> Poly<Gf<W>> {
        let k = &self.field;

        let mut sum = vec![k.zero(); precision];
        for (coordinate, generator) in function.iter().zip(&self.generators) {
            let in_t = translated(coordinate, self.alpha);
            let product = &in_t * &generator.truncated(precision);
            k.add_slice(
                &mut sum,
                &product.coefficients()[..product.len().min(precision)],
            );
        }
        Poly::new(k, sum)
    }

    /// The function of pole order at most `bound` whose series starts with these `precision` terms,
    /// if there is one. The first `decisive` terms must tell all such functions apart, and that
    /// number is the same in every call.
    pub(crate) fn function_with(
        &self,
        series: &Poly<Gf<W>>,
        bound: i64,
        decisive: usize,
        precision: usize,
    ) -> Option<Coordinates<W>> {
        let rank = self.generators.len();
        let approximation = self.approximation.get_or_init(|| {
            let column =
                PolyMatrix::from_fn(&self.field, rank, 1, |j, _| self.generators[j].clone());
            Approximation::new(&column, decisive, &self.pole_orders)
        });

        let in_t = approximation.solve(series);
        let weights = Weights::new(rank, self.pole_orders.clone());
        if in_t
            .pivot(0, &weights)
            .is_some_and(|lead| lead.weight > bound)
        {
            return None;
        }

        let minus_alpha = self.field.neg(&self.alpha);
        let function: Vec<_> = in_t
            .row(0)
            .iter()
            .map(|p| translated(p, minus_alpha))
            .collect();
        (self.expand(&function, precision) == *series).then_some(function)
    }
}

/// p(x + shift).
fn translated<W: Word>(p: &Poly<Gf<W>>, shift: Elem<W>) -> Poly<Gf<W>> {
    let k = p.field();
    if k.is_zero(&shift) {
        return p.clone();
    }
    p.compose(&Poly::linear(k, &k.neg(&shift)))
}

#[cfg(test)]
mod tests {
    use super::{Field, Poly, TaylorSeries, WeightedModule};
    use crate::codes::definition::basis::MessageBasis;
    use crate::codes::definition::examples::hermitian;
    use fftower_algebra::{FiniteField, Rng};
    use fftower_towers::Divisor;

    #[test]
    fn a_function_is_read_back_from_its_series_whether_or_not_z_is_x() {
        let code = hermitian(2, 3, MessageBasis::Standard);
        let k = code.field();
        let place = code.points().place(5).unwrap();

        for pole in [code.curve().infinity(), code.points().place(2)] {
            let module = WeightedModule::new(&Divisor::zero(code.curve()), &pole.unwrap()).unwrap();
            let taylor = TaylorSeries::new(k, &module, &place, 50).unwrap();

            // With the pole orders 0 and 3, these reach the pole order 40.
            let mut rng = Rng::new(1);
            let function = [21, 19].map(|length| Poly::new(k, k.random_vector(length, &mut rng)));
            let series = taylor.expand(&function, 50);
            assert_eq!(
                taylor.function_with(&series, 40, 41, 50),
                Some(function.to_vec())
            );

            let damaged = &series + &Poly::monomial(k, k.one(), 45);
            assert_eq!(taylor.function_with(&damaged, 40, 41, 50), None);
        }
    }
}
