//! Equations that are a tower as they stand: each brings in one more variable.
//!
//! Suppose that the first equations generate the prime ideal of a curve, and that the next is
//! irreducible over its function field. Together they are a complete intersection, so they have no
//! isolated or embedded points. Any other component is a line over a point at which all the
//! coefficients of the new equation are 0. If there is no such point, the ideal is prime again.
//!
//! A coefficient is often constant, and then no Gröbner basis is needed at all. Papers tend to list
//! more relations than a tower needs. Those change nothing if they hold on its curve.

use super::ideal::{by_degree, is_everything};
use super::{Attempt, System, explain};
use crate::{Error, NoCurve, Result};
use fftower_algebra::{Gf, MPoly};
use itertools::Itertools;

/// Which equation brings in which variable.
struct Arrangement {
    variables: Vec<usize>,
    /// One for each variable after the first, and then those that are left over.
    equations: Vec<MPoly<Gf>>,
}

impl System {
    /// The tower over the first variable, unless the question needs elimination.
    pub(super) fn as_triangular(&self) -> Result<Option<Attempt>> {
        let Some(arrangement) = self.arrange() else {
            return Ok(None);
        };

        let mut system = self.clone();
        system.equations = arrangement.equations;
        system.in_variables(&arrangement.variables).stack_steps()
    }

    /// Each time, the earliest variable that an equation brings in by itself is the next, with its
    /// equation of least degree.
    fn arrange(&self) -> Option<Arrangement> {
        let mut remaining = self.equations.clone();
        let mut variables = vec![0];
        let mut equations = Vec::new();

        while variables.len() < self.names.len() {
            let candidates = remaining.iter().enumerate().filter_map(|(index, f)| {
                let new = f.variables().into_iter().filter(|v| !variables.contains(v));
                let variable = new.exactly_one().ok()?;
                Some((variable, f.degree_in(variable), index))
            });
            let (variable, _, index) = candidates.min()?;
            variables.push(variable);
            equations.push(remaining.remove(index));
        }

        equations.append(&mut remaining);
        Some(Arrangement {
            variables,
            equations,
        })
    }

    /// Equation i brings in variable i + 1, as long as there is one.
    fn stack_steps(&self) -> Result<Option<Attempt>> {
        let (steps, relations) = self.equations.split_at(self.names.len() - 1);

        let mut curve = self.line();
        for (i, equation) in steps.iter().enumerate() {
            // A later equation or a denominator may yet remove a component.
            let is_final = i + 1 == self.equations.len() && self.denominators.is_empty();

            curve = match curve.extend_polynomial(&self.names[i + 1], equation) {
                Ok(next) => next,
                // The Jacobian determinant in the other variables is 0.
                Err(Error::Inseparable(_)) if relations.is_empty() => {
                    return Ok(Some(Attempt::NotSeparating));
                }
                Err(Error::Inseparable(_) | Error::NoVariable(_)) => return Ok(None),
                Err(Error::Reducible | Error::ConstantExtension(_)) if !is_final => {
                    return Ok(None);
                }
                Err(refusal) => return Err(explain(refusal, &curve, equation)?),
            };

            if self.has_vertical_line(i)? {
                return if is_final {
                    Err(NoCurve::Reducible.into())
                } else {
                    Ok(None)
                };
            }
        }

        for relation in relations {
            if !curve.vanishes(relation)? {
                return Ok(None);
            }
        }
        for denominator in &self.denominators {
            if curve.vanishes(denominator)? {
                return Ok(None);
            }
        }
        Ok(Some(Attempt::Tower(curve)))
    }

    /// Whether the coefficients of equation i have a common zero on the curve below.
    fn has_vertical_line(&self, i: usize) -> Result<bool> {
        let mut generators = self.equations[i].coefficients_in(i + 1);
        generators.retain(|c| !c.is_zero());
        if generators.iter().any(|c| c.variable_count() == 0) {
            return Ok(false);
        }

        generators.extend_from_slice(&self.equations[..i]);
        Ok(!is_everything(&self.ideal_of(&generators, by_degree())?))
    }
}
