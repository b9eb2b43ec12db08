//! The ideal of a code's points.

use super::module::{product, vanishing};
use super::{Code, Error, Result};
use fftower_algebra::{Gf, GroebnerBasis, MPoly, MonomialOrder};
use fftower_towers::{Divisor, WeightedModule};
use itertools::Itertools;

impl Code {
    /// The reduced Gröbner basis of the polynomials in the curve's variables that vanish at the
    /// code's points. Where x has one pole and every variable has a pole there, each variable
    /// weighs its pole order; otherwise each weighs 1. Ties go to the later variable.
    pub fn ideal(&self) -> Result<GroebnerBasis<Gf>> {
        let (curve, k) = (self.curve(), self.field());
        if self.points().affine_runs().is_none() {
            return Err(Error::inapplicable(
                "ideal",
                "a variable has a pole at a place of the code",
            ));
        }
        let pole = curve.total_pole()?;
        let order_of = |variable| {
            u64::try_from(-pole.as_ref()?.valuation(variable).ok()?)
                .ok()
                .filter(|&order| order > 0)
        };
        let weights: Option<Vec<_>> = curve.variables().iter().map(order_of).collect();
        let order = MonomialOrder::Weighted(weights.clone().unwrap_or_default());
        let leads_with_its_variable = |(equation, (degree, i)): (&&MPoly<Gf>, (usize, usize))| {
            equation.leading_term(&order).is_some_and(|(lead, _)| {
                *lead == fftower_algebra::Monomial::power(i, degree as u32)
            })
        };
        if let Some(pole) = pole.filter(|_| weights.is_some())
            && curve
                .equations()
                .iter()
                .zip(curve.step_degrees().into_iter().zip(1..))
                .all(leads_with_its_variable)
            && let module = WeightedModule::new(&Divisor::zero(curve), &pole)?
            && let Some(monomials) = module.monomials()
        {
            // The equations and a basis of the module of vanishing functions are a Gröbner basis already.
            let (full, basis) =
                vanishing(k, &module, self.points(), &module.fibres(self.points())?)?;
            let common = product(k, &full);
            let polynomial = |i: usize| {
                let parts = basis
                    .row(i)
                    .into_iter()
                    .zip(&monomials)
                    .filter(|(part, _)| !part.is_zero());
                let parts = parts.map(|(part, monomial)| {
                    MPoly::from_poly(&(&part * &common), 0)
                        .map_terms(|m, c| (m.times(monomial), *c))
                });
                MPoly::new(k, parts.flat_map(|part| part.terms().to_vec()))
            };
            let generators = (0..basis.rows())
                .map(polynomial)
                .chain(curve.equations().into_iter().cloned());
            return Ok(GroebnerBasis::from_groebner(
                &generators.collect_vec(),
                order,
            ));
        }
        curve
            .budget()
            .check_matrix(self.length(), 8 * self.length())?;
        let points = self
            .points()
            .iter()
            .map(|point| point.iter().filter_map(|c| c.value()).collect_vec())
            .dedup()
            .collect_vec();
        Ok(GroebnerBasis::vanishing_ideal(
            k,
            curve.names().len(),
            &points,
            order,
        ))
    }
}
