//! What the arguments of a query stand for, in terms of the listed places.

use crate::curve::Curve;
use crate::error::malformed;
use crate::expression::{Expression, parse};
use crate::tower::{Fraction, Tower};
use crate::{Result, Step};
use fftower_algebra::{Field, MPoly, Series};

/// The greatest sum of the sizes of the multiplicities of a divisor.
const MAX_MULTIPLICITY: i128 = 1 << 40;

/// A code, with its places D as a divisor.
pub(crate) struct Code {
    pub(crate) is_differential: bool,
    pub(crate) divisor: Vec<i64>,
    pub(crate) places: Vec<i64>,
}

impl Tower<'_> {
    /// An argument of the query, or its definition if it is a defined name. Definitions are not
    /// looked into again, so they cannot go round in a circle.
    pub(crate) fn resolve(&self, argument: &Expression) -> Result<Expression> {
        match argument {
            Expression::Name(name) if self.text.definitions.contains_key(name) => {
                parse(&self.text.definitions[name])
            }
            _ => Ok(argument.clone()),
        }
    }

    /// The arguments after the first, which must name the curve.
    pub(crate) fn on_curve<'e>(&self, arguments: &'e [Expression]) -> Result<&'e [Expression]> {
        match arguments {
            [Expression::Name(name), rest @ ..] if *name == self.text.curve => Ok(rest),
            _ => malformed(format!(
                "the first argument must be the curve {}",
                self.text.curve
            )),
        }
    }

    /// The functions whose zeros or poles an expression speaks of.
    pub(crate) fn functions_in(&self, expression: &Expression) -> Result<Vec<Fraction>> {
        let within = |parts: Vec<&Expression>| {
            Ok(parts
                .into_iter()
                .map(|part| self.functions_in(part))
                .collect::<Result<Vec<_>>>()?
                .concat())
        };
        match expression {
            Expression::Call(name, arguments)
                if ["zeros", "poles", "divisor"].contains(&name.as_str()) =>
            {
                self.on_curve(arguments)?
                    .iter()
                    .map(|argument| self.fraction(argument))
                    .collect()
            }
            Expression::Call(_, parts) => within(parts.iter().collect()),
            Expression::Sum(parts) | Expression::Product(parts) => {
                within(parts.iter().map(|(_, part)| part).collect())
            }
            _ => Ok(Vec::new()),
        }
    }
}

impl Curve<'_> {
    pub(crate) fn divisor(&self, expression: &Expression) -> Result<Vec<i64>> {
        let combine = |terms: Vec<(i128, &Expression)>| {
            let mut sum = vec![0i128; self.places().count()];
            for (factor, term) in terms {
                sum.iter_mut()
                    .zip(self.divisor(term)?)
                    .for_each(|(sum, n)| *sum += factor * i128::from(n));
            }
            if sum
                .iter()
                .map(|n| n.abs().min(MAX_MULTIPLICITY))
                .sum::<i128>()
                >= MAX_MULTIPLICITY
            {
                return malformed("a divisor is too large");
            }
            Ok(sum.into_iter().map(|n| n as i64).collect())
        };
        match expression {
            Expression::Integer(0) => combine(Vec::new()),
            Expression::Sum(terms) => combine(
                terms
                    .iter()
                    .map(|(is_subtracted, term)| (if *is_subtracted { -1 } else { 1 }, term))
                    .collect(),
            ),
            Expression::Product(factors) => match &factors[..] {
                [(_, Expression::Integer(n)), (false, term)] => combine(vec![((*n).into(), term)]),
                _ => malformed("expected an integer times a divisor"),
            },
            Expression::Call(name, arguments)
                if ["zeros", "poles", "divisor"].contains(&name.as_str()) =>
            {
                let [argument] = self.tower.on_curve(arguments)? else {
                    return malformed(format!("`{name}` takes a curve and a function"));
                };
                let function = self.tower.fraction(argument)?;
                self.check_cover()?;
                let is_listed = (name == "poles" || self.is_unit_elsewhere(&function.0)?)
                    && self.is_unit_elsewhere(&function.1)?;
                Step::Completeness.require(is_listed, || {
                    "a function of the query has a zero or pole over a prime that is not listed"
                        .to_owned()
                })?;
                let part = |v: i64| {
                    if name == "divisor" {
                        v
                    } else if name == "zeros" {
                        v.max(0)
                    } else {
                        (-v).max(0)
                    }
                };
                let divisor: Vec<_> = self
                    .places()
                    .map(|(_, place)| place.valuation(&function).map(part))
                    .collect::<Result<_>>()?;
                if divisor.iter().map(|&n| i128::from(n).abs()).sum::<i128>() < MAX_MULTIPLICITY {
                    Ok(divisor)
                } else {
                    malformed("a divisor is too large")
                }
            }
            _ => self.place(expression).map(|index| {
                (0..self.places().count())
                    .map(|i| (i == index).into())
                    .collect()
            }),
        }
    }

    /// The index of `P[i]`, of `infinity(F)` or of `place(F, x = …, …)`.
    pub(crate) fn place(&self, expression: &Expression) -> Result<usize> {
        let conditions = match expression {
            Expression::Name(name) => {
                let index = name
                    .strip_prefix("P[")
                    .and_then(|rest| rest.strip_suffix(']')?.parse().ok());
                return index
                    .filter(|&index| index < self.places().count())
                    .map_or_else(|| malformed(format!("{name:?} is no listed place")), Ok);
            }
            Expression::Call(name, arguments)
                if name == "infinity" && self.tower.on_curve(arguments)?.is_empty() =>
            {
                vec![(0, None)]
            }
            Expression::Call(name, arguments) if name == "place" => self
                .tower
                .on_curve(arguments)?
                .iter()
                .map(|argument| self.condition(argument))
                .collect::<Result<_>>()?,
            _ => return malformed("expected a place"),
        };
        let Some(&(_, x)) = conditions.iter().find(|(variable, _)| *variable == 0) else {
            return malformed("a place needs a value of the base variable");
        };
        let prime = x.map(|x| fftower_algebra::Poly::linear(&self.tower.field, &x));
        self.fibre(&prime)?;
        let mut found = Vec::new();
        for (index, (_, place)) in self
            .places()
            .enumerate()
            .filter(|(_, (own, _))| **own == prime)
        {
            let holds = |&(variable, value): &(usize, Option<_>)| match value {
                Some(value) => place.reaches(
                    &(&place.variables[variable]
                        - &Series::monomial(&place.field, From::from(value), 0)),
                    1,
                ),
                None => place
                    .reaches(&place.variables[variable], 0)
                    .map(|is_finite| !is_finite),
            };
            found.extend(
                conditions
                    .iter()
                    .map(holds)
                    .collect::<Result<Vec<_>>>()?
                    .iter()
                    .all(|&holds| holds)
                    .then_some(index),
            );
        }
        Step::Value.require(found.len() == 1, || {
            format!("{} places fit a place of the query, not one", found.len())
        })?;
        Ok(found[0])
    }

    /// A variable, and its value or `None` for a pole.
    fn condition(&self, argument: &Expression) -> Result<(usize, Option<fftower_algebra::Elem>)> {
        let Expression::Named(name, value) = argument else {
            return malformed("expected variable = value");
        };
        let Some(variable) = self
            .tower
            .text
            .variables
            .iter()
            .position(|variable| variable == name)
        else {
            return malformed(format!("{name:?} is no variable"));
        };
        if matches!(&**value, Expression::Name(name) if name == "infinity")
            && !self
                .tower
                .text
                .variables
                .iter()
                .any(|name| name == "infinity")
        {
            return Ok((variable, None));
        }
        let (k, Fraction(top, bottom)) = (&self.tower.field, self.tower.fraction(value)?);
        let value = top
            .to_constant()
            .zip(MPoly::to_constant(&bottom).and_then(|bottom| k.inv(&bottom)));
        value.map_or_else(
            || malformed("the value of a variable must be a constant"),
            |(top, inverse)| Ok((variable, Some(k.mul(&top, &inverse)))),
        )
    }

    pub(crate) fn code(&self, expression: &Expression) -> Result<Code> {
        let (name, divisor, places) = match expression {
            Expression::Call(name, arguments) if name == "evaluation" || name == "differential" => {
                match &arguments[..] {
                    [divisor] => (name, self.divisor(divisor)?, None),
                    [divisor, Expression::Named(key, places)] if key == "places" => {
                        (name, self.divisor(divisor)?, Some(&**places))
                    }
                    _ => return malformed("a code takes a divisor, and perhaps its places"),
                }
            }
            _ => return malformed("expected an evaluation or a differential code"),
        };
        let is_split = |fibre: &crate::fibre::Fibre| {
            fibre.prime.is_some() && fibre.degree() == 1 && fibre.places.len() == self.tower.degree
        };
        let places: Vec<i64> = match places {
            Some(Expression::List(places)) => self.divisor(&Expression::Sum(
                places.iter().map(|place| (false, place.clone())).collect(),
            ))?,
            Some(Expression::Call(name, arguments))
                if name == "split" && self.tower.on_curve(arguments)?.is_empty() =>
            {
                self.check_primes(1)?;
                self.fibres
                    .iter()
                    .flat_map(|fibre| vec![is_split(fibre).into(); fibre.places.len()])
                    .collect()
            }
            Some(_) => return malformed("the places of a code are a list, or the split ones"),
            None => {
                self.check_primes(1)?;
                self.places()
                    .zip(&divisor)
                    .map(|((_, place), &n)| (place.degree() == 1 && n == 0).into())
                    .collect()
            }
        };
        let is_proper =
            self.places()
                .zip(places.iter().zip(&divisor))
                .all(|((_, place), (&count, &n))| {
                    count == 0 || (count, n, place.degree()) == (1, 0, 1)
                });
        Step::Value.require(is_proper, || {
            "the places of a code must be rational, distinct and outside the divisor".to_owned()
        })?;
        Ok(Code {
            is_differential: name == "differential",
            divisor,
            places,
        })
    }
}
