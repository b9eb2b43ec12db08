//! The dimension or the designed distance of a code: the witness has the places of G and of D, and
//! for the dimension what shows those of L(G) and L(G - D).

use super::Argument;
use super::prover::Prover;
use super::spelling::Query;
use crate::{Curve, Divisor, Points, Result};
use serde_json::Value;

pub(super) struct ParameterOf<'a> {
    pub(super) divisor: &'a Divisor,
    pub(super) places: &'a Points,
    pub(super) is_differential: bool,
    pub(super) is_dimension: bool,
}

/// How the query names the places of the code.
enum Naming {
    /// Not at all: they are the rational places outside G.
    Default,
    Split,
    OneByOne,
}

impl Argument for ParameterOf<'_> {
    fn curve(&self) -> Option<&Curve> {
        Some(self.divisor.curve())
    }

    fn prepare(&self, prover: &mut Prover) -> Result<Value> {
        prover.list_primes_for(self.divisor)?;

        let places = self.places.places()?;
        match self.naming()? {
            // The checker has to see that no place is left out.
            Naming::Default | Naming::Split => prover.list_primes_dividing(1)?,
            Naming::OneByOne => prover.list(places.iter().map(|p| p.prime().clone()).collect())?,
        }

        let sum = Divisor::new(prover.curve, places.into_iter().map(|place| (place, 1)))?;
        if self.is_dimension {
            Ok(self.dimension(prover, &sum)?.into())
        } else {
            Ok(self.designed_distance(&sum)?.into())
        }
    }

    fn query(&self, prover: &Prover) -> Result<Query> {
        let construction = if self.is_differential {
            "differential"
        } else {
            "evaluation"
        };
        let parameter = if self.is_dimension {
            "dimension"
        } else {
            "designed_distance"
        };

        let divisor = prover.spell_divisor(self.divisor)?;
        let code = format!("{construction}({divisor}{})", self.places_option(prover)?);
        Ok(Query::AboutSubject(parameter, code))
    }
}

impl ParameterOf<'_> {
    fn dimension(&self, prover: &mut Prover, places: &Divisor) -> Result<i64> {
        let functions = prover.dimension("G", self.divisor)?;
        let kernel = prover.dimension("G - D", &self.divisor.sub(places)?)?;

        let rank = functions - kernel;
        if self.is_differential {
            Ok(places.degree() - rank)
        } else {
            Ok(rank)
        }
    }

    fn designed_distance(&self, places: &Divisor) -> Result<i64> {
        if self.is_differential {
            let canonical_degree = 2 * self.divisor.curve().genus()? as i64 - 2;
            Ok(self.divisor.degree() - canonical_degree)
        } else {
            Ok(places.degree() - self.divisor.degree())
        }
    }

    fn naming(&self) -> Result<Naming> {
        let curve = self.divisor.curve();
        let Ok(all) = curve.rational_places() else {
            // There are too many to list.
            return Ok(Naming::OneByOne);
        };

        let terms = self.divisor.terms();
        let in_support = terms
            .iter()
            .filter(|(place, _)| place.degree() == 1)
            .count();
        if all.len() == self.places.len() + in_support {
            Ok(Naming::Default)
        } else if curve.split_places()?.fibres() == self.places.fibres() {
            Ok(Naming::Split)
        } else {
            Ok(Naming::OneByOne)
        }
    }

    fn places_option(&self, prover: &Prover) -> Result<String> {
        match self.naming()? {
            Naming::Default => Ok(String::new()),
            Naming::Split => Ok(format!(", places = split({})", prover.curve_name())),
            Naming::OneByOne => {
                let mut names = Vec::new();
                for place in self.places.places()? {
                    names.push(prover.spell_place(&place)?);
                }
                Ok(format!(", places = [{}]", names.join(", ")))
            }
        }
    }
}
