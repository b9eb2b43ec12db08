//! The unknowns that the equations of a curve are written in.

use super::System;
use crate::{Budget, Curve, Error, Function, Limit, Result};
use fftower_algebra::Gf;
use itertools::Itertools;

/// Independent variables over a field, to write the equations of a curve in.
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::{Budget, Variables};
///
/// let variables = Variables::new(Gf::new(5)?, &["u", "v", "w"], Budget::default())?;
/// let [u, v, w] = variables.unknowns() else { panic!("there are three") };
///
/// let quadrics = [(u * u + v * v - 1).result()?, (v * v + w * w - 2).result()?];
/// assert_eq!(variables.curve(&quadrics)?.genus()?, 1);
/// assert!(variables.curve(&quadrics[..1]).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Variables {
    names: Vec<String>,
    unknowns: Vec<Function>,
}

impl Variables {
    /// Variables with these distinct names. Their curves get the budget.
    pub fn new(field: Gf, names: &[&str], budget: Budget) -> Result<Self> {
        let Some((first, others)) = names.split_first() else {
            return Err(Error::Unsupported("a curve needs a variable".to_owned()));
        };
        budget.check(Limit::Height, others.len())?;
        if let Some(name) = names.iter().duplicates().next() {
            return Err(Error::NameTaken((*name).to_owned()));
        }

        let line = Curve::rational_within(field, first, budget);
        let mut unknowns = vec![line.x()];
        unknowns.extend(Function::indeterminates(&line, others));

        let names = names.iter().map(|&name| name.to_owned()).collect();
        Ok(Self { names, unknowns })
    }

    /// The variables. Functions of them serve only for arithmetic and for [`Self::curve`].
    pub fn unknowns(&self) -> &[Function] {
        &self.unknowns
    }

    /// The curve on which these functions of the unknowns are 0. Solutions at which a denominator
    /// is 0 do not count.
    ///
    /// Homogeneous equations in three or more variables give a projective curve, on the chart where
    /// the last variable is 1. The tower has all the other variables, and starts with the first
    /// separating one. [`Curve::variable_called`] gives each as a function. Anything but one
    /// absolutely irreducible curve is refused with [`Error::NoCurve`].
    pub fn curve(&self, equations: &[Function]) -> Result<Curve> {
        let line = self.unknowns[0].curve();
        let last = &self.unknowns[self.unknowns.len() - 1];
        if !equations.iter().all(|equation| last.can_hold(equation)) {
            return Err(Error::DifferentCurves("the equations and their variables"));
        }

        let numerators = equations.iter().map(Function::numerator);
        let denominators = equations.iter().map(Function::denominator);
        let system = System {
            field: *line.field(),
            budget: line.budget().clone(),
            names: self.names.clone(),
            equations: numerators.filter(|f| !f.is_zero()).cloned().collect(),
            denominators: denominators
                .filter(|f| f.variable_count() > 0)
                .cloned()
                .collect(),
        };
        system.curve()
    }
}
