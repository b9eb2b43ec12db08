//! The arguments of a query: places, divisors and codes, as they are described.
//!
//! The same description is evaluated in `divisor.rs` and printed in `statement/formula.rs`, so the
//! statement cannot say one thing while another is checked.

use crate::error::{Result, malformed};
use crate::expression::{Direction, Expression, Operand};
use crate::tower::{Tower, excerpt};

#[derive(Clone, Debug)]
pub(crate) enum PlaceQuery {
    /// `P[i]`: a place of the witness.
    Listed(usize),
    /// `infinity(F)`: the only pole of x.
    Infinity,
    /// `place(F, x = …, …)`: the only place with these values.
    At(Vec<Condition>),
}

#[derive(Clone, Debug)]
pub(crate) struct Condition {
    pub(crate) variable: usize,
    /// A constant, or `None` for a pole.
    pub(crate) value: Option<Expression>,
}

#[derive(Clone, Debug)]
pub(crate) enum DivisorQuery {
    Zero,
    Place(PlaceQuery),
    /// `zeros(F, f)`, `poles(F, f)` or `divisor(F, f)`.
    OfFunction(Part, Expression),
    Multiple(u64, Box<DivisorQuery>),
    Sum(Vec<(Direction, DivisorQuery)>),
}

/// A part of a principal divisor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Zeros,
    Poles,
    Whole,
}

impl Part {
    pub(crate) fn called(name: &str) -> Option<Self> {
        let all = [Self::Zeros, Self::Poles, Self::Whole];
        all.into_iter().find(|part| part.name() == name)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Zeros => "zeros",
            Self::Poles => "poles",
            Self::Whole => "divisor",
        }
    }
}

/// `evaluation(G, places = …)` or `differential(G, places = …)`.
#[derive(Clone, Debug)]
pub(crate) struct CodeQuery {
    pub(crate) construction: Construction,
    pub(crate) divisor: DivisorQuery,
    pub(crate) places: CodePlaces,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Construction {
    Evaluation,
    Differential,
}

impl Construction {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Evaluation => "evaluation",
            Self::Differential => "differential",
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum CodePlaces {
    /// Every rational place outside the support of G.
    Default,
    /// `split(F)`.
    Split,
    List(Vec<DivisorQuery>),
}

/// `shifted(F, k = …, dimension = …)`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ShiftedQuery {
    pub(crate) factors: usize,
    pub(crate) dimension: usize,
}

impl Tower<'_> {
    /// The arguments after the first, which must name the curve.
    pub(crate) fn after_curve<'e>(&self, arguments: &'e [Expression]) -> Result<&'e [Expression]> {
        match arguments {
            [Expression::Name(name), rest @ ..] if *name == self.text.curve => Ok(rest),
            _ => malformed(format!(
                "the first argument must be the curve {}",
                self.names.curve
            )),
        }
    }

    /// Checks that the curve is the only argument.
    pub(crate) fn only_curve(&self, arguments: &[Expression]) -> Result<()> {
        match self.after_curve(arguments)? {
            [] => Ok(()),
            _ => malformed("expected the curve as the only argument"),
        }
    }

    pub(crate) fn read_place(&self, expression: &Expression) -> Result<PlaceQuery> {
        match expression {
            Expression::Name(name) => match listed_index(name) {
                Some(index) => Ok(PlaceQuery::Listed(index)),
                None => malformed(format!("{} is no listed place", excerpt(name))),
            },
            Expression::Call(name, arguments) if name == "infinity" => {
                self.only_curve(arguments)?;
                Ok(PlaceQuery::Infinity)
            }
            Expression::Call(name, arguments) if name == "place" => {
                let conditions = self.after_curve(arguments)?.iter();
                let conditions = conditions.map(|argument| self.read_condition(argument));
                Ok(PlaceQuery::At(conditions.collect::<Result<_>>()?))
            }
            _ => malformed("expected a place"),
        }
    }

    fn read_condition(&self, argument: &Expression) -> Result<Condition> {
        let Expression::Named(name, value) = argument else {
            return malformed("expected variable = value");
        };

        let is_pole = matches!(&**value, Expression::Name(word) if word == "infinity");
        Ok(Condition {
            variable: self.variable_called(name)?,
            value: (!is_pole).then(|| Expression::clone(value)),
        })
    }

    pub(crate) fn read_divisor(&self, expression: &Expression) -> Result<DivisorQuery> {
        if let Expression::Call(name, arguments) = expression
            && let Some(part) = Part::called(name)
        {
            let [function] = self.after_curve(arguments)? else {
                return malformed(format!("`{}` takes a curve and a function", part.name()));
            };
            return Ok(DivisorQuery::OfFunction(part, function.clone()));
        }

        match expression {
            Expression::Integer(0) => Ok(DivisorQuery::Zero),
            Expression::Sum(terms) => self.read_sum(terms),
            Expression::Product(factors) => self.read_multiple(factors),
            _ => Ok(DivisorQuery::Place(self.read_place(expression)?)),
        }
    }

    fn read_sum(&self, terms: &[Operand]) -> Result<DivisorQuery> {
        let mut divisors = Vec::new();
        for term in terms {
            divisors.push((term.direction, self.read_divisor(&term.value)?));
        }
        Ok(DivisorQuery::Sum(divisors))
    }

    fn read_multiple(&self, factors: &[Operand]) -> Result<DivisorQuery> {
        if let [first, second] = factors
            && let Expression::Integer(n) = first.value
            && second.direction == Direction::Direct
        {
            let divisor = self.read_divisor(&second.value)?;
            return Ok(DivisorQuery::Multiple(n, Box::new(divisor)));
        }
        malformed("expected an integer times a divisor")
    }

    pub(crate) fn read_code(&self, expression: &Expression) -> Result<CodeQuery> {
        let (construction, arguments) = match expression {
            Expression::Call(name, arguments) if name == "evaluation" => {
                (Construction::Evaluation, arguments)
            }
            Expression::Call(name, arguments) if name == "differential" => {
                (Construction::Differential, arguments)
            }
            _ => return malformed("expected an evaluation or a differential code"),
        };

        let places = match &arguments[..] {
            [_] => CodePlaces::Default,
            [_, Expression::Named(key, places)] if key == "places" => self.read_places(places)?,
            _ => return malformed("a code takes a divisor, and perhaps its places"),
        };
        Ok(CodeQuery {
            construction,
            divisor: self.read_divisor(&arguments[0])?,
            places,
        })
    }

    /// `None` for any other kind of expression.
    pub(crate) fn read_shifted(&self, expression: &Expression) -> Result<Option<ShiftedQuery>> {
        let arguments = match expression {
            Expression::Call(name, arguments) if name == "shifted" => {
                self.after_curve(arguments)?
            }
            _ => return Ok(None),
        };

        if let [first, second] = arguments
            && let Some(factors @ 2..) = small_option(first, "k")
            && let Some(dimension @ 1..) = small_option(second, "dimension")
        {
            return Ok(Some(ShiftedQuery { factors, dimension }));
        }
        malformed("a shifted code takes a curve, k of at least 2, and a positive dimension")
    }

    fn read_places(&self, expression: &Expression) -> Result<CodePlaces> {
        match expression {
            Expression::List(items) => {
                let places = items.iter().map(|item| self.read_divisor(item));
                Ok(CodePlaces::List(places.collect::<Result<_>>()?))
            }
            Expression::Call(name, arguments) if name == "split" => {
                self.only_curve(arguments)?;
                Ok(CodePlaces::Split)
            }
            _ => malformed("the places of a code are a list, or the split ones"),
        }
    }
}

/// The n of `key = n`, if it is below 2^32.
fn small_option(argument: &Expression, key: &str) -> Option<usize> {
    match argument {
        Expression::Named(name, value) if name == key => match **value {
            Expression::Integer(n) => Some(u32::try_from(n).ok()? as usize),
            _ => None,
        },
        _ => None,
    }
}

/// The i of `P[i]`.
fn listed_index(name: &str) -> Option<usize> {
    name.strip_prefix("P[")?.strip_suffix(']')?.parse().ok()
}
