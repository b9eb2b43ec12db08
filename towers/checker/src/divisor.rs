//! The places and the divisors that a query describes, among the listed places.

use crate::budget::Amount;
use crate::curve::Curve;
use crate::error::{Result, Step, malformed};
use crate::expression::{Direction, Expression};
use crate::place::Place;
use crate::query::{Condition, DivisorQuery, Part, PlaceQuery};
use crate::tower::Prime;
use fftower_algebra::{Elem, Field, Poly};

/// The sizes of a divisor's multiplicities add up to less than this, so no degree overflows.
const MAX_SIZE: i128 = 1 << 40;

/// A divisor whose support lies among the listed places.
#[derive(Clone, Debug)]
pub(crate) struct Divisor {
    /// One for each listed place.
    multiplicities: Vec<i64>,
}

impl Divisor {
    pub(crate) fn new(curve: &Curve, multiplicity: impl Fn(&Place) -> i64) -> Result<Self> {
        curve.tower.budget.spend(8 * curve.place_count as Amount)?;
        let multiplicities = curve.places().map(multiplicity).collect();
        Ok(Self { multiplicities })
    }

    pub(crate) fn zero(curve: &Curve) -> Result<Self> {
        Self::new(curve, |_| 0)
    }

    pub(crate) fn at(&self, place: &Place) -> i64 {
        self.multiplicities[place.position.index]
    }

    pub(crate) fn degree(&self, curve: &Curve) -> i64 {
        let terms = curve
            .places()
            .map(|place| self.at(place) * place.degree() as i64);
        terms.sum()
    }
}

/// The multiplicities of a divisor that is being added up. Large terms may still cancel.
struct Sum(Vec<i128>);

impl Sum {
    fn add(&mut self, place: &Place, factor: i128, multiplicity: i64) -> Result<()> {
        let total = &mut self.0[place.position.index];
        let term = factor.checked_mul(multiplicity.into());
        *total = bounded(term.and_then(|term| total.checked_add(term)))?;
        Ok(())
    }
}

fn bounded(number: Option<i128>) -> Result<i128> {
    match number {
        Some(number) if number.unsigned_abs() < 1 << 100 => Ok(number),
        _ => malformed("a divisor is too large"),
    }
}

impl<'a> Curve<'a> {
    pub(crate) fn divisor(&self, query: &DivisorQuery) -> Result<Divisor> {
        let mut sum = Sum(vec![0; self.place_count]);
        self.add_multiple(&mut sum, 1, query)?;

        let size: i128 = sum.0.iter().map(|n| n.abs().min(MAX_SIZE)).sum();
        if size >= MAX_SIZE {
            return malformed("a divisor is too large");
        }
        Divisor::new(self, |place| sum.0[place.position.index] as i64)
    }

    fn add_multiple(&self, sum: &mut Sum, factor: i128, query: &DivisorQuery) -> Result<()> {
        match query {
            DivisorQuery::Zero => Ok(()),
            DivisorQuery::Place(place) => sum.add(self.find_place(place)?, factor, 1),
            DivisorQuery::OfFunction(part, function) => self.add_part(sum, factor, *part, function),
            DivisorQuery::Multiple(n, divisor) => {
                let product = bounded(factor.checked_mul((*n).into()))?;
                self.add_multiple(sum, product, divisor)
            }
            DivisorQuery::Sum(terms) => {
                for (direction, term) in terms {
                    let signed = match direction {
                        Direction::Direct => factor,
                        Direction::Inverse => -factor,
                    };
                    self.add_multiple(sum, signed, term)?;
                }
                Ok(())
            }
        }
    }

    /// Adds a multiple of the zeros, the poles or the divisor of a function.
    fn add_part(
        &self,
        sum: &mut Sum,
        factor: i128,
        part: Part,
        function: &Expression,
    ) -> Result<()> {
        let function = self.tower.fraction(function)?;

        // Over the other primes the numerator is integral, so there it adds no pole.
        self.check_integral_elsewhere()?;
        let zeros_are_listed =
            part == Part::Poles || self.is_unit_elsewhere(&function.numerator)?;
        if !zeros_are_listed || !self.is_unit_elsewhere(&function.denominator)? {
            return Step::Completeness.fails(
                "a function of the query has a zero or pole over a prime that is not listed",
            );
        }

        for place in self.places() {
            let valuation = place.valuation(&function)?;
            let multiplicity = match part {
                Part::Zeros => valuation.max(0),
                Part::Poles => (-valuation).max(0),
                Part::Whole => valuation,
            };
            sum.add(place, factor, multiplicity)?;
        }
        Ok(())
    }

    pub(crate) fn find_place(&self, query: &PlaceQuery) -> Result<&Place<'a>> {
        match query {
            PlaceQuery::Listed(index) if *index < self.place_count => Ok(self.place(*index)),
            PlaceQuery::Listed(index) => malformed(format!("P[{index}] is no listed place")),
            PlaceQuery::Infinity => self.only_place_with(&[Coordinate {
                variable: 0,
                value: None,
            }]),
            PlaceQuery::At(conditions) => {
                let coordinates = conditions
                    .iter()
                    .map(|condition| self.coordinate(condition));
                self.only_place_with(&coordinates.collect::<Result<Vec<_>>>()?)
            }
        }
    }

    /// The value of x names a prime, and all the places over it are listed.
    fn only_place_with(&self, coordinates: &[Coordinate]) -> Result<&Place<'a>> {
        let Some(x) = coordinates
            .iter()
            .find(|coordinate| coordinate.variable == 0)
        else {
            return malformed("a place needs a value of the base variable");
        };
        let prime = match x.value {
            Some(value) => Prime::Finite(Poly::linear(&self.tower.field, &value)),
            None => Prime::Infinity,
        };

        let mut fitting = Vec::new();
        for place in &self.fibre(&prime)?.places {
            self.tower.budget.spend(16 * coordinates.len() as Amount)?;
            if has_coordinates(place, coordinates)? {
                fitting.push(place);
            }
        }

        match fitting[..] {
            [place] => Ok(place),
            _ => Step::Value.fails(format!(
                "{} places fit a place of the query, not one",
                fitting.len()
            )),
        }
    }

    fn coordinate(&self, condition: &Condition) -> Result<Coordinate> {
        let value = match &condition.value {
            Some(expression) => Some(self.constant(expression)?),
            None => None,
        };
        let variable = condition.variable;
        Ok(Coordinate { variable, value })
    }

    fn constant(&self, expression: &Expression) -> Result<Elem> {
        let k = &self.tower.field;
        let fraction = self.tower.fraction(expression)?;
        self.tower.budget.spend(self.tower.prices.inverse())?;

        let inverse = fraction.denominator.to_constant().and_then(|c| k.inv(&c));
        match (fraction.numerator.to_constant(), inverse) {
            (Some(numerator), Some(inverse)) => Ok(k.mul(&numerator, &inverse)),
            _ => malformed("the value of a variable must be a constant"),
        }
    }
}

/// A variable, with its value or `None` for a pole.
struct Coordinate {
    variable: usize,
    value: Option<Elem>,
}

fn has_coordinates(place: &Place, coordinates: &[Coordinate]) -> Result<bool> {
    for coordinate in coordinates {
        let series = &place.variables[coordinate.variable];

        let value = if place.reaches(series, 0)? {
            Some(series.coefficient(0).ok_or_else(|| place.too_short())?)
        } else {
            None
        };
        if value != coordinate.value.map(Into::into) {
            return Ok(false);
        }
    }
    Ok(true)
}
