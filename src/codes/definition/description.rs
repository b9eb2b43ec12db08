//! A code as a certificate speaks of it.

use super::{Definition, Family};
use crate::codes::error::{Error, Result};
use fftower_algebra::Field;
use fftower_towers::CodeDescription;

impl Definition {
    /// Fails unless the description is of this very code, up to the order of its positions.
    pub(crate) fn description(&self) -> Result<CodeDescription> {
        let is_unscaled = match &self.family {
            Family::Differential(differential) => self.multipliers() == differential.multipliers,
            Family::Evaluation(_) | Family::Shifted(_) => {
                self.multipliers().iter().all(|&c| c == self.field().one())
            }
        };
        if !is_unscaled {
            return refuse("the code has multipliers; without them it has the same parameters");
        }

        let places = self.points().clone();
        Ok(match &self.family {
            Family::Evaluation(divisor) => CodeDescription::Evaluation(divisor.clone(), places),
            Family::Differential(differential) => {
                CodeDescription::Differential(differential.declared.clone(), places)
            }
            Family::Shifted(shifted) => {
                if shifted.subcode.is_some() || places.len() != shifted.points.len() {
                    return refuse("the code is only a part of a shifted code");
                }
                CodeDescription::Shifted {
                    curve: self.curve().clone(),
                    factors: shifted.factor_count,
                    dimension: shifted.function_count,
                }
            }
        })
    }
}

fn refuse<T>(reason: &str) -> Result<T> {
    Err(Error::inapplicable("prove", reason))
}
