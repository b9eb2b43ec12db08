//! The parameters s and ℓ of a decoder, and the search for the cheapest that reach a radius.

use crate::codes::error::{Error, Result};
use std::ops::RangeInclusive;

/// The greatest multiplicity and list size that are tried, and that can be asked for.
const LARGEST: usize = 64;

/// The two numbers that tune a decoder. One that has no use for either takes it as 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Parameters {
    /// s: the order to which something must vanish at each place.
    pub(crate) multiplicity: usize,
    /// ℓ: the highest power of the message that occurs.
    pub(crate) list_size: usize,
}

impl Parameters {
    pub(super) const LEAST: Self = Self {
        multiplicity: 1,
        list_size: 1,
    };

    /// The parameters, if they are in range.
    pub(crate) fn new(multiplicity: usize, list_size: usize) -> Result<Self> {
        if !(1..=LARGEST).contains(&multiplicity) || !(1..=LARGEST).contains(&list_size) {
            return Err(Error::Parameter(format!(
                "the multiplicity s and the list size l must be between 1 and {LARGEST}"
            )));
        }
        Ok(Self {
            multiplicity,
            list_size,
        })
    }

    /// What reducing the module costs, up to a factor that depends on the code alone.
    fn cost(self) -> usize {
        (self.list_size + 1).pow(3) * self.multiplicity
    }
}

/// Parameters, with the number of errors that they reach; -1 if not even 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Choice {
    pub(super) parameters: Parameters,
    pub(super) radius: i64,
}

/// What the user has fixed.
#[derive(Clone, Copy)]
pub(super) struct Request {
    pub(super) multiplicity: Option<usize>,
    pub(super) list_size: Option<usize>,
    pub(super) radius: Option<usize>,
}

impl Request {
    /// Whether s or ℓ is fixed.
    pub(super) fn has_parameters(&self) -> bool {
        self.multiplicity.is_some() || self.list_size.is_some()
    }

    /// The parameters that the request leaves open, cheapest first.
    pub(super) fn open_parameters(&self) -> Vec<Parameters> {
        // A higher multiplicity costs much, so it is used only to reach a radius that was asked
        // for.
        let highest_multiplicity = if self.radius.is_some() { LARGEST } else { 1 };
        let multiplicities = fixed_or_up_to(self.multiplicity, highest_multiplicity);
        let list_sizes = fixed_or_up_to(self.list_size, LARGEST);

        let mut open = Vec::new();
        for multiplicity in multiplicities.clone() {
            for list_size in list_sizes.clone() {
                // A multiplicity above ℓ is of no use, unless the request leaves nothing else.
                let is_last_resort =
                    multiplicity == *multiplicities.start() && list_size == *list_sizes.end();
                if multiplicity <= list_size || is_last_resort {
                    open.push(Parameters {
                        multiplicity,
                        list_size,
                    });
                }
            }
        }

        open.sort_by_key(|parameters| parameters.cost());
        open
    }

    /// The first of the parameters that reach the radius; or, with no radius asked for, the first
    /// of those that reach furthest.
    pub(super) fn search(
        &self,
        open: &[Parameters],
        radius_of: &dyn Fn(Parameters) -> Result<i64>,
    ) -> Result<Choice> {
        let mut best: Option<Choice> = None;
        for &parameters in open {
            let choice = Choice {
                parameters,
                radius: radius_of(parameters)?,
            };
            if self.is_reached_by(choice.radius) {
                return Ok(choice);
            }
            if best.is_none_or(|best| choice.radius > best.radius) {
                best = Some(choice);
            }
        }

        let best = best.expect("some parameters are open");
        match self.radius {
            Some(wanted) => Err(Error::Radius {
                wanted,
                largest: best.radius,
            }),
            None => Ok(best),
        }
    }

    fn is_reached_by(&self, radius: i64) -> bool {
        match (self.radius, usize::try_from(radius)) {
            (Some(wanted), Ok(reached)) => reached >= wanted,
            _ => false,
        }
    }
}

fn fixed_or_up_to(fixed: Option<usize>, highest: usize) -> RangeInclusive<usize> {
    match fixed {
        Some(value) => value..=value,
        None => 1..=highest,
    }
}

#[cfg(test)]
mod tests {
    use super::{Error, Parameters, Request};

    #[test]
    fn the_search_takes_the_cheapest_parameters_that_reach_the_radius() {
        let search = |radius| {
            let request = Request {
                multiplicity: None,
                list_size: None,
                radius: Some(radius),
            };
            let radius_of = |p: Parameters| Ok((p.multiplicity * p.list_size) as i64);
            request
                .search(&request.open_parameters(), &radius_of)
                .map(|choice| choice.parameters)
        };

        // (2, 2) costs 27 · 2, and (1, 4) costs 125.
        assert_eq!(search(4), Parameters::new(2, 2));
        assert_eq!(
            search(usize::MAX),
            Err(Error::Radius {
                wanted: usize::MAX,
                largest: 64 * 64
            })
        );
    }
}
