//! The ideal of a code's points, as a reduced Gröbner basis.
//!
//! The algorithm of Buchberger and Möller finds it for any points, in O(n³) operations. There is a
//! quicker way where the polynomials in the curve's variables are the whole ring L(∞P), a free
//! module over `K[x]` on monomials. The functions that vanish at the points are then a submodule,
//! and a reduced basis of it, with the curve's equations, is a Gröbner basis already.

use super::code::Code;
use super::definition::module::Fibre;
use super::definition::places::finite_coordinates;
use super::definition::vanishing;
use super::error::{Error, Result};
use super::width::with_field;
use fftower_algebra::{Elem, Gf, GroebnerBasis, MPoly, Monomial, MonomialOrder, Poly, Word};
use fftower_towers::{Curve, Divisor, Place, Points, WeightedModule};

/// The algorithm of Buchberger and Möller counts as this many square matrices against the limit.
const BUCHBERGER_MOELLER_MATRICES: usize = 8;

impl Code {
    /// The reduced Gröbner basis of the polynomials in the curve's variables that vanish at the
    /// code's points. Where x has one pole and every variable has a pole there, each variable
    /// weighs its pole order; otherwise each weighs 1. Ties go to the later variable.
    pub fn ideal(&self) -> Result<GroebnerBasis<Gf>> {
        let points = self.points();
        if points.is_empty() {
            return Err(Error::inapplicable("ideal", "the code has no places"));
        }
        if points.affine_runs().is_none() {
            let reason = "a variable has a pole at a place of the code";
            return Err(Error::inapplicable("ideal", reason));
        }

        let pole = points.curve().total_pole()?;
        let weights = pole.as_ref().and_then(pole_orders_of_variables);
        let (Some(pole), Some(weights)) = (pole, weights) else {
            return by_buchberger_moeller(points, MonomialOrder::Weighted(Vec::new()));
        };

        let order = MonomialOrder::Weighted(weights);
        match generators_from_module(points, &pole, &order)? {
            Some(generators) => Ok(GroebnerBasis::from_groebner(&generators, order)),
            None => by_buchberger_moeller(points, order),
        }
    }
}

/// The pole order of each variable at a place, if they all have a pole there.
fn pole_orders_of_variables(place: &Place) -> Option<Vec<u64>> {
    let mut orders = Vec::new();
    for variable in place.curve().variables().iter() {
        let valuation = place.valuation(variable).ok()?;
        if valuation >= 0 {
            return None;
        }
        orders.push(valuation.unsigned_abs());
    }
    Some(orders)
}

/// A Gröbner basis that need not be reduced, if the quicker way applies.
fn generators_from_module(
    points: &Points,
    pole: &Place,
    order: &MonomialOrder,
) -> Result<Option<Vec<MPoly<Gf>>>> {
    let curve = points.curve();
    if !equations_lead_with_their_variables(curve, order) {
        return Ok(None);
    }

    let ring = WeightedModule::new(&Divisor::zero(curve), pole)?;
    let Some(monomials) = ring.monomials() else {
        return Ok(None);
    };

    let fibres = Fibre::all(&ring, points)?;
    let basis = vanishing::at_points(&ring, points, &fibres)?.basis();

    let mut generators = Vec::new();
    for row in 0..basis.rows() {
        generators.push(polynomial(curve.field(), &basis.row(row), &monomials));
    }
    generators.extend(curve.equations().into_iter().cloned());
    Ok(Some(generators))
}

/// Whether the leading term of each step's equation is the highest power of the step's variable.
fn equations_lead_with_their_variables(curve: &Curve, order: &MonomialOrder) -> bool {
    let degrees = curve.step_degrees();
    curve
        .equations()
        .iter()
        .enumerate()
        .all(|(step, equation)| {
            let highest_power = Monomial::power(step + 1, degrees[step] as u32);
            equation
                .leading_term(order)
                .is_some_and(|(lead, _)| *lead == highest_power)
        })
}

/// Σ c_j(x)·m_j, for polynomials c_j in x and monomials m_j.
fn polynomial(k: &Gf, coordinates: &[Poly<Gf>], monomials: &[Monomial]) -> MPoly<Gf> {
    let mut terms = Vec::new();
    for (coordinate, monomial) in coordinates.iter().zip(monomials) {
        for (power_of_x, c) in MPoly::from_poly(coordinate, 0).terms() {
            terms.push((power_of_x.times(monomial), *c));
        }
    }
    MPoly::new(k, terms)
}

fn by_buchberger_moeller(points: &Points, order: MonomialOrder) -> Result<GroebnerBasis<Gf>> {
    let curve = points.curve();
    curve
        .budget()
        .check_matrix(points.len(), BUCHBERGER_MOELLER_MATRICES * points.len())?;

    // The places at a singular point have the same coordinates.
    let mut coordinates: Vec<_> = points
        .iter()
        .map(|point| finite_coordinates(&point))
        .collect();
    coordinates.dedup();

    let variables = curve.names().len();
    let polynomials = with_field!(curve.field(), |k| {
        let narrow: Vec<_> = coordinates
            .iter()
            .map(|point| Elem::cast_all(point))
            .collect();
        let basis = GroebnerBasis::vanishing_ideal(&k, variables, &narrow, order.clone());
        basis.polynomials().iter().map(widened).collect::<Vec<_>>()
    });
    Ok(GroebnerBasis::from_groebner(&polynomials, order))
}

fn widened<W: Word>(polynomial: &MPoly<Gf<W>>) -> MPoly<Gf> {
    let terms = polynomial.terms().iter();
    let terms = terms.map(|(monomial, c)| (monomial.clone(), c.cast()));
    MPoly::new(&polynomial.field().widened(), terms)
}
