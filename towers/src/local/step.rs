//! The equation of one step of a tower.

use super::Branch;
use crate::Result;
use fftower_algebra::{Gf, MPoly};

/// The equation f(y) = 0 of a step, with its denominators cleared.
///
/// Variables are numbered from the bottom of the tower: x is 0, and the i-th step adds variable i.
#[derive(Debug)]
pub(crate) struct Step {
    pub(crate) equation: MPoly<Gf>,
    /// By rising powers of y. One that is the zero function is the zero polynomial.
    pub(crate) coefficients: Vec<MPoly<Gf>>,
    /// The earlier variables that occur.
    pub(crate) inputs: Vec<usize>,
    /// The number of y.
    pub(crate) variable: usize,
}

impl Step {
    pub(crate) fn new(equation: MPoly<Gf>, variable: usize) -> Self {
        let mut inputs = equation.variables();
        inputs.retain(|&input| input < variable);
        Self {
            coefficients: equation.coefficients_in(variable),
            equation,
            inputs,
            variable,
        }
    }

    /// The degree in y.
    pub(crate) fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }

    pub(crate) fn leading_coefficient(&self) -> &MPoly<Gf> {
        &self.coefficients[self.degree()]
    }

    pub(crate) fn constant_term(&self) -> &MPoly<Gf> {
        &self.coefficients[0]
    }

    /// The valuation of y at a place of this level or a higher one, unless the step is y = 0.
    pub(crate) fn valuation_of_root(&self, branch: &Branch) -> Result<Option<i64>> {
        Ok(branch.variable(self.variable, 1)?.valuation())
    }

    /// f'(y).
    pub(crate) fn derivative(&self) -> MPoly<Gf> {
        self.equation.derivative(self.variable)
    }
}
