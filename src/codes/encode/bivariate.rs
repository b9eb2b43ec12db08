//! The encoder `bivariate`: multipoint evaluation, one variable after another.
//!
//! This is Algorithm 1 of Beelen, Rosenkilde and Solomatov, "Fast Encoding of AG Codes over C_ab
//! Curves", for any number of variables. Write a function as f = Σ f_j(x)·y^j.
//!
//! 1. Evaluate every f_j at all the values α that x takes. That gives the polynomials f(α, y).
//! 2. Evaluate each f(α, y) at the values that y takes over α.
//!
//! Unencoding interpolates in the opposite order. Where too few fibres are whole, it also divides
//! by a Gröbner basis of the functions that vanish at the points, as their Algorithm 5 does.
//!
//! It applies wherever [monomials](crate::codes::definition::monomials) span L(G), to any set of
//! points. If every fibre of x is whole, a word costs Õ(n) operations (their Proposition V.2).
//! [`Grid`] runs both steps, on all the polynomials at once.

use super::common::cost::Cost;
use super::common::grid::cost::{Estimate, cheapest};
use super::common::grid::{Chains, Grid};
use super::method::{Engine, Method, Offer, Output};
use crate::codes::definition::Definition;
use crate::codes::definition::monomials::Monomials;
use crate::codes::definition::tower::Orientation;
use crate::codes::error::{Applicable, Result};
use fftower_algebra::{Gf, Word};
use std::sync::Arc;

/// The calls to a kernel that the planner counts for each distinct fibre of a step.
const CALLS_PER_FIBRE: f64 = 30.0;

pub(super) struct Bivariate;

impl Method for Bivariate {
    const NAME: &'static str = "bivariate";
    const OUTPUT: Output = Output::Values;
    const PRECEDENCE: u8 = 20;

    fn offer(code: &Definition) -> Result<Applicable<Offer>> {
        Ok(code.monomials()?.map(|monomials| {
            let orientation = best_orientation(code, &monomials);
            Offer {
                cost: cost(&Estimate::new(code, &monomials, orientation)),
                description: describe(&monomials, orientation),
            }
        }))
    }

    fn build<W: Word>(code: &Arc<Definition>, k: &Gf<W>) -> Result<Box<dyn Engine<W>>> {
        let monomials = code.monomials()?.expect("the method applies");
        let orientation = best_orientation(code, &monomials);

        let no_chains = Chains {
            base: None,
            steps: None,
        };
        Ok(Box::new(Grid::new(
            k,
            code.budget(),
            monomials,
            orientation,
            no_chains,
        )?))
    }
}

fn best_orientation(code: &Definition, monomials: &Monomials) -> Orientation {
    cheapest(code, monomials, &monomials.orientations(), cost)
}

fn cost(estimate: &Estimate) -> Cost {
    // A step multiplies each fibre by a Vandermonde matrix. Equal fibres share their calls.
    let mut steps = Vec::new();
    for step in &estimate.tower.steps {
        let degree = step.degree as f64;
        let distinct_fibres = estimate.base_values.min(estimate.field_size / degree);
        steps.push(estimate.kernels(estimate.length * degree, CALLS_PER_FIBRE * distinct_fibres));
    }
    estimate.total(estimate.multipoint_base(), &steps)
}

fn describe(monomials: &Monomials, orientation: Orientation) -> String {
    let tower = monomials.tower(orientation);

    let mut text = format!("multipoint evaluation in {}", tower.base_variable);
    for step in &tower.steps {
        text += &format!(", then {}", step.variable);
    }
    text
}
