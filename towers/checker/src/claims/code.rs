//! The code that a claim is about.

use super::{Answer, Finding, Question};
use crate::curve::Curve;
use crate::divisor::Divisor;
use crate::error::{Result, Step};
use crate::expression::Direction;
use crate::place::Place;
use crate::query::{CodePlaces, CodeQuery, DivisorQuery};
use crate::statement::Wording;

pub(super) struct Code {
    pub(super) query: CodeQuery,
    /// G.
    pub(super) divisor: Divisor,
    /// D, the sum of the code's places.
    pub(super) places: Divisor,
}

impl Code {
    pub(super) fn check(curve: &Curve, question: &Question) -> Result<Self> {
        let query = curve.tower.read_code(question.only_argument()?)?;
        let divisor = curve.divisor(&query.divisor)?;
        let places = sum_of_places(curve, &query.places, &divisor)?;

        for place in curve.places() {
            let may_be_in_code = is_available(place, &divisor);
            if places.at(place) != 0 && (places.at(place) != 1 || !may_be_in_code) {
                return Step::Value.fails(
                    "the places of a code must be rational, distinct and outside the divisor",
                );
            }
        }

        Ok(Self {
            query,
            divisor,
            places,
        })
    }

    /// The finding that a parameter of this code has a value.
    pub(super) fn finding(&self, parameter: &str, value: i64, wording: &mut Wording) -> Finding {
        let formula = wording.code(&self.query);
        let subject = wording.subject(formula);
        Finding {
            statement: format!("The code `{}` has {parameter} {value}.", subject.introduced),
            arguments: subject.short,
            value: Answer::Integer(value),
        }
    }
}

fn is_available(place: &Place, divisor: &Divisor) -> bool {
    place.degree() == 1 && divisor.at(place) == 0
}

fn sum_of_places(curve: &Curve, places: &CodePlaces, divisor: &Divisor) -> Result<Divisor> {
    match places {
        CodePlaces::List(items) => {
            let terms = items.iter().map(|item| (Direction::Direct, item.clone()));
            curve.divisor(&DivisorQuery::Sum(terms.collect()))
        }
        CodePlaces::Default => {
            curve.check_all_primes_listed(1)?;
            Divisor::new(curve, |place| is_available(place, divisor).into())
        }
        CodePlaces::Split => {
            curve.check_all_primes_listed(1)?;
            Divisor::new(curve, |place| {
                let fibre = &curve.fibres[place.position.fibre];
                fibre.splits_completely(&curve.tower).into()
            })
        }
    }
}
