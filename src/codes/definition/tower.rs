//! A curve as a tower of steps over one of its variables.
//!
//! The fast encoders evaluate one variable after another, so they care which variable comes first.
//! A plane curve whose equation is monic in both variables is a tower over x and also over y. The
//! two can differ much: one step may be Galois and the other not, or only one may have whole
//! fibres.

use crate::codes::error::Result;
use fftower_algebra::{Chain, Elem, Field, Gf, MPoly, Monomial, Poly, Word};
use fftower_towers::{AffineRun, Curve, Galois};
use std::sync::Arc;

/// Which variable of the curve is the base of the tower.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Orientation {
    /// The variables are in the order of their declaration.
    Declared,
    /// The two variables of a plane curve are exchanged.
    Swapped,
}

/// One step of a tower.
pub(crate) struct Step {
    pub(crate) variable: String,
    pub(crate) degree: usize,
    pub(crate) galois: Galois,
}

impl Step {
    /// The steps of a curve, as they were declared.
    pub(crate) fn all(curve: &Curve) -> Result<Vec<Self>> {
        let names = curve.names();
        let levels = curve.levels();

        let mut steps = Vec::new();
        for (i, degree) in curve.step_degrees().into_iter().enumerate() {
            steps.push(Self {
                variable: names[i + 1].clone(),
                degree,
                galois: levels[i + 1]
                    .galois()?
                    .expect("a level above the line has a step"),
            });
        }
        Ok(steps)
    }

    /// The chain of subfields of each step, if every step has one.
    pub(crate) fn chains<W: Word>(steps: &[Self], k: &Gf<W>) -> Option<Vec<Chain<Gf<W>>>> {
        steps.iter().map(|step| step.galois.chain(k)).collect()
    }
}

/// A base variable, and steps above it.
pub(crate) struct Tower {
    pub(crate) base_variable: String,
    pub(crate) steps: Vec<Step>,
    /// The pole order of each product of powers of the steps' variables, every power being below
    /// the degree of its step. The exponent of the last variable changes fastest.
    pub(crate) pole_orders: Vec<i64>,
    /// About how many values the base variable takes at the code's places.
    pub(crate) base_values: usize,
    /// The equation of a plane curve, with the base as variable 0.
    pub(crate) plane_equation: Option<MPoly<Gf>>,
}

impl Tower {
    /// The tower as it was declared, with the result of [`pole_orders_of_products`].
    pub(super) fn declared(
        curve: &Curve,
        pole_orders: Vec<i64>,
        base_values: usize,
    ) -> Result<Self> {
        let equations = curve.equations();
        Ok(Self {
            base_variable: curve.names()[0].clone(),
            steps: Step::all(curve)?,
            pole_orders,
            base_values,
            plane_equation: (equations.len() == 1).then(|| equations[0].clone()),
        })
    }

    /// A plane curve as an extension of K(y), if its equation is monic in both variables. The
    /// variables x and y have the given pole orders, and the code has `length` places.
    pub(super) fn swapped(&self, variable_orders: &[i64], length: usize) -> Option<Self> {
        let equation = self.plane_equation.as_ref()?;
        let k = equation.field();
        let exchanged =
            equation.map_terms(|m, c| (Monomial::new(vec![m.exponent(1), m.exponent(0)]), *c));

        let degree = exchanged.degree_in(1) as usize;
        let is_step = degree > 0 && degree as i64 == variable_orders[1];
        if !is_step || !is_monic_in_step(equation) || !is_monic_in_step(&exchanged) {
            return None;
        }

        let step = Step {
            variable: self.base_variable.clone(),
            degree,
            galois: Galois::of_polynomial(
                &separated_part(&exchanged).unwrap_or_else(|| Poly::zero(k)),
            ),
        };

        // Fibres are taken to be half full, so that the planner need not sort the points.
        let field_size = usize::try_from(k.order()).unwrap_or(usize::MAX);
        let base_values = (2 * length / degree).clamp(1, length).min(field_size);

        Some(Self {
            base_variable: self.steps[0].variable.clone(),
            steps: vec![step],
            pole_orders: pole_orders_of_products(&[degree], &variable_orders[..1]),
            base_values,
            plane_equation: Some(exchanged),
        })
    }

    /// The degree over the base: the product of the degrees of the steps.
    pub(crate) fn degree(&self) -> usize {
        self.pole_orders.len()
    }

    /// The chain of subfields of each step, if every step has one.
    pub(crate) fn chains<W: Word>(&self, k: &Gf<W>) -> Option<Vec<Chain<Gf<W>>>> {
        Step::chains(&self.steps, k)
    }
}

/// The list [`Tower::pole_orders`], from the degrees of the steps and their variables' pole orders.
pub(super) fn pole_orders_of_products(degrees: &[usize], variable_orders: &[i64]) -> Vec<i64> {
    let mut orders = vec![0];
    for (&degree, variable_order) in degrees.iter().zip(variable_orders) {
        let mut extended = Vec::with_capacity(orders.len() * degree);
        for order in orders {
            extended.extend((0..degree as i64).map(|power| order + power * variable_order));
        }
        orders = extended;
    }
    orders
}

/// Whether the highest power of variable 1 has a constant coefficient.
fn is_monic_in_step(equation: &MPoly<Gf>) -> bool {
    let coefficients = equation.coefficients_in(1);
    coefficients
        .last()
        .is_some_and(|lead| lead.to_constant().is_some())
}

/// The polynomial A with A(0) = 0, if the equation in the variables u and v is A(v) = B(u).
fn separated_part(equation: &MPoly<Gf>) -> Option<Poly<Gf>> {
    let k = equation.field();
    let mut coefficients = vec![k.zero()];
    for coefficient in &equation.coefficients_in(1)[1..] {
        coefficients.push(coefficient.to_constant()?);
    }
    Some(Poly::new(k, coefficients))
}

/// The points of a code, sorted by their coordinates in one orientation.
pub(crate) struct SortedPoints {
    pub(crate) runs: Vec<AffineRun>,
    /// The index in the code of each point, unless they are in the code's own order. The entries
    /// are narrow, since every word that is encoded reads them all.
    pub(crate) indices: Option<Vec<u32>>,
}

impl SortedPoints {
    /// The points of a plane curve, sorted by y and then by x.
    pub(super) fn swapped(&self) -> Self {
        let mut points: Vec<([Elem; 2], u32)> = Vec::new();
        for (x, ys) in &self.runs {
            for &y in ys.iter() {
                points.push(([y, x[0]], points.len() as u32));
            }
        }
        points.sort_unstable();

        let mut runs = Vec::new();
        for fibre in points.chunk_by(|(a, _), (b, _)| a[0] == b[0]) {
            let ([y, _], _) = fibre[0];
            let xs: Arc<[Elem]> = fibre.iter().map(|&([_, x], _)| x).collect();
            runs.push((vec![y], xs));
        }

        let indices = points.into_iter().map(|(_, index)| index).collect();
        Self {
            runs,
            indices: Some(indices),
        }
    }
}
