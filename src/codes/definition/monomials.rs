//! Codes whose functions are spanned by monomials in the curve's variables.
//!
//! Let G = m·∞, where ∞ is the only pole of every variable. Take the monomials x^i·y^j·… in which
//! each variable but x has an exponent below the degree of its step. If their pole orders are
//! distinct and leave as many gaps as the genus, those up to the pole order m are a basis of L(G).
//! That holds on the C_ab curves and on the Hermitian tower, among others, and is checked here by
//! computation. The encoders `bivariate` and `fft` rest on it.
//!
//! They hold a function as an *array* of coefficients, with one row for each power of the base
//! variable and one column for each product of the other variables.

use super::Definition;
use super::basis::MessageBasis;
use super::module::{CodeModule, PoleOrders, monomial_counts};
use super::staircase::Staircase;
use super::tower::{Orientation, SortedPoints, Tower, pole_orders_of_products};
use crate::codes::error::{Applicable, Result};
use fftower_algebra::Gf;
use fftower_towers::{Divisor, Place};
use itertools::Itertools;
use std::sync::OnceLock;

/// A basis of the polynomials in one variable, with one polynomial of each degree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PolynomialBasis {
    /// 1, y, y², ….
    Powers,
    /// Products of the invariants in a chain of subfields; see [`chains`](super::chains).
    Chain,
}

/// The monomials of a code, in each orientation of its curve.
pub(crate) struct Monomials {
    pub(crate) field: Gf,
    /// The m of G = m·∞.
    bound: i64,
    /// Whether some function of L(G) may vanish at every place of the code.
    has_kernel: bool,

    declared: Tower,
    declared_points: SortedPoints,
    swapped: Option<Tower>,
    swapped_points: OnceLock<SortedPoints>,

    /// The orientation and the basis in which a message lists its coefficients.
    pub(crate) message_orientation: Orientation,
    pub(crate) message_basis: PolynomialBasis,
    /// Where they stand in the array.
    pub(crate) staircase: Staircase,
}

impl Monomials {
    /// The monomials of a code, or the reason why they do not span it.
    pub(super) fn of(code: &Definition) -> Result<Applicable<Self>> {
        let refuse = |reason: &str| Ok(Err(reason.to_owned()));
        if code.as_shifted().is_some() {
            return refuse("the functions of a shifted code are not monomials");
        }

        let divisor = code.divisor()?;
        let pole = code.curve().total_pole()?;
        let Some(pole) = pole.filter(|pole| lies_on(divisor, pole)) else {
            return refuse("G is not a multiple of a single, rational pole of x");
        };

        let Some(runs) = code.points().affine_runs() else {
            return refuse("a variable has a pole at a place of the code");
        };

        if !monomials_span(&pole)? {
            return refuse("the monomials do not span L(G) with distinct pole orders");
        }
        Self::new(
            code,
            &pole,
            SortedPoints {
                runs,
                indices: None,
            },
        )
        .map(Ok)
    }

    fn new(code: &Definition, pole: &Place, declared_points: SortedPoints) -> Result<Self> {
        let curve = code.curve();
        let variable_orders = pole_orders_of_variables(pole);
        let pole_orders = pole_orders_of_products(&curve.step_degrees(), &variable_orders[1..]);
        let declared = Tower::declared(curve, pole_orders, code.points().fibres().len())?;
        let swapped = declared.swapped(&variable_orders, code.length());

        let message_basis = match code.message_basis() {
            MessageBasis::Fft => PolynomialBasis::Chain,
            MessageBasis::Standard | MessageBasis::Systematic(_) => PolynomialBasis::Powers,
        };

        // The variables change roles only for a basis that the declared step cannot give.
        let lacks_chain =
            message_basis == PolynomialBasis::Chain && declared.chains(code.field()).is_none();
        let (message_orientation, message_tower) = match &swapped {
            Some(tower) if lacks_chain => (Orientation::Swapped, tower),
            Some(_) | None => (Orientation::Declared, &declared),
        };

        let bound = code.divisor()?.multiplicity(pole);
        let has_kernel = code.designed_distance() <= 0;
        let mut heights = monomial_counts(&message_tower.pole_orders, bound);
        if has_kernel {
            cut_to_footprint(
                &mut heights,
                message_tower,
                &orders_of_messages(code, pole)?,
            );
        }
        let staircase = Staircase::new(&message_tower.pole_orders, heights);

        Ok(Self {
            field: *code.field(),
            bound,
            has_kernel,
            declared,
            declared_points,
            swapped,
            swapped_points: OnceLock::new(),
            message_orientation,
            message_basis,
            staircase,
        })
    }

    /// The orientations that an encoder may work in.
    pub(crate) fn orientations(&self) -> Vec<Orientation> {
        // With a kernel, the two orientations choose different functions for one codeword.
        if self.has_kernel || self.swapped.is_none() {
            return vec![self.message_orientation];
        }
        vec![Orientation::Declared, Orientation::Swapped]
    }

    /// Those in which every step has a chain of subfields, or the reason why there is none.
    pub(crate) fn galois_orientations(&self) -> Applicable<Vec<Orientation>> {
        let mut orientations = self.orientations();
        orientations.retain(|&orientation| self.tower(orientation).chains(&self.field).is_some());
        if !orientations.is_empty() {
            return Ok(orientations);
        }

        let steps = self.declared.steps.iter();
        let without_chain = steps.filter(|step| step.galois.chain(&self.field).is_none());
        let variables = without_chain.map(|step| &step.variable).join(", ");
        Err(format!(
            "the conjugates of {variables} are not affine maps over the field"
        ))
    }

    /// The curve in one of [`Self::orientations`].
    pub(crate) fn tower(&self, orientation: Orientation) -> &Tower {
        match orientation {
            Orientation::Declared => &self.declared,
            Orientation::Swapped => self
                .swapped
                .as_ref()
                .expect("the variables can be exchanged"),
        }
    }

    pub(crate) fn points(&self, orientation: Orientation) -> &SortedPoints {
        match orientation {
            Orientation::Declared => &self.declared_points,
            Orientation::Swapped => self
                .swapped_points
                .get_or_init(|| self.declared_points.swapped()),
        }
    }

    /// The number of rows of the array: how many powers of the base variable a message needs.
    pub(crate) fn rows(&self, orientation: Orientation) -> usize {
        if orientation == self.message_orientation {
            return self.staircase.rows();
        }
        monomial_counts(&self.tower(orientation).pole_orders, self.bound)[0]
    }
}

/// Whether the divisor is a multiple of the place.
fn lies_on(divisor: &Divisor, place: &Place) -> bool {
    divisor.terms().iter().all(|(other, _)| other == place)
}

/// The pole order of each variable of the curve. One that is the zero function counts as 0.
fn pole_orders_of_variables(pole: &Place) -> Vec<i64> {
    let variables = pole.curve().variables();
    variables
        .iter()
        .map(|variable| -pole.valuation(variable).unwrap_or(0))
        .collect()
}

/// Whether the monomials have no other pole, and one of them has each pole order that occurs.
fn monomials_span(pole: &Place) -> Result<bool> {
    let curve = pole.curve();
    for variable in curve.variables().iter() {
        if !lies_on(&variable.poles()?, pole) {
            return Ok(false);
        }
    }

    // A power of x adds a multiple of the tower's degree to the pole order.
    let degree = curve.degree() as i64;
    let orders =
        pole_orders_of_products(&curve.step_degrees(), &pole_orders_of_variables(pole)[1..]);
    if !orders.iter().map(|order| order % degree).all_unique() {
        return Ok(false);
    }

    // By Weierstrass's gap theorem, none is missing if they leave exactly g gaps.
    let gaps: i64 = orders.iter().map(|order| order / degree).sum();
    Ok(gaps == curve.genus()? as i64)
}

/// The pole orders of the functions that stand for a symbol of the message.
fn orders_of_messages(code: &Definition, pole: &Place) -> Result<PoleOrders> {
    let orders_in = |module: &CodeModule| {
        Ok(PoleOrders::new(
            module.pole_orders(),
            &module.message_counts()?,
        ))
    };

    // The module of a differential code can lie at a place that its evaluated divisor has lost.
    let module = code.module()?;
    if module.functions.place() == pole {
        orders_in(module)
    } else {
        orders_in(&CodeModule::new(code.divisor()?, pole, code.points())?)
    }
}

/// Lowers each column of the array to the monomials with the kept pole orders, which are the same
/// in either orientation.
fn cut_to_footprint(heights: &mut [usize], tower: &Tower, kept: &PoleOrders) {
    let order_of_base = tower.degree() as i64;
    for (height, order) in heights.iter_mut().zip(&tower.pole_orders) {
        let is_kept = |&row: &usize| kept.contains(order + row as i64 * order_of_base);
        *height = (0..*height).take_while(is_kept).count();
    }
}

#[cfg(test)]
mod tests {
    use super::{MessageBasis, Orientation};
    use crate::codes::definition::examples::hermitian;

    #[test]
    fn a_hermitian_curve_is_a_tower_over_either_variable() {
        // On y³ + y = x⁴, x has the pole order 3 and y has 4.
        let code = hermitian(3, 9, MessageBasis::Standard);
        let monomials = code.monomials().unwrap().unwrap();

        assert_eq!(
            monomials.tower(Orientation::Declared).pole_orders,
            [0, 4, 8]
        );
        assert_eq!(
            monomials.tower(Orientation::Swapped).pole_orders,
            [0, 3, 6, 9]
        );

        // L(9·∞) holds x³ and y², and no higher power of either.
        assert_eq!(monomials.rows(Orientation::Declared), 4);
        assert_eq!(monomials.rows(Orientation::Swapped), 3);
    }
}
