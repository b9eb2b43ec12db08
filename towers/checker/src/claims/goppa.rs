//! An evaluation or a differential code: its divisor G, and the sum D of its places.
//!
//! Evaluating L(G) at D has the kernel L(G - D). The differential code is the dual of the
//! evaluation code.

use crate::curve::Curve;
use crate::divisor::Divisor;
use crate::dossier::{Format, Part};
use crate::error::{Result, Step};
use crate::expression::Direction;
use crate::place::Place;
use crate::points::Census;
use crate::query::{CodePlaces, CodeQuery, Construction, DivisorQuery};

pub(crate) struct Goppa {
    pub(crate) query: CodeQuery,
    /// G.
    pub(crate) divisor: Divisor,
    /// The places of D that are listed.
    pub(crate) places: Divisor,
    /// The other places of D.
    unlisted: Census,
}

impl Goppa {
    pub(super) fn check(curve: &Curve, query: CodeQuery) -> Result<Self> {
        let divisor = curve.divisor(&query.divisor)?;
        let unlisted = unlisted_places(curve, &query.places)?;
        let places = listed_places(curve, &query.places, &divisor)?;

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
            unlisted,
        })
    }

    pub(super) fn length(&self, curve: &Curve) -> i64 {
        self.places.degree(curve) + self.unlisted.points
    }

    pub(super) fn dimension(&self, curve: &Curve, part: &Part) -> Result<i64> {
        let functions = curve.dimension(part, "G", &self.divisor)?;
        let rank = functions - self.kernel_dimension(curve, part)?;

        Ok(match self.query.construction {
            Construction::Evaluation => rank,
            Construction::Differential => self.length(curve) - rank,
        })
    }

    /// Goppa's bound.
    pub(super) fn designed_distance(&self, curve: &Curve) -> Result<i64> {
        let degree = self.divisor.degree(curve);
        Ok(match self.query.construction {
            Construction::Evaluation => self.length(curve) - degree,
            Construction::Differential => degree - (2 * curve.genus()? - 2),
        })
    }

    /// dim L(G - D).
    pub(super) fn kernel_dimension(&self, curve: &Curve, part: &Part) -> Result<i64> {
        match curve.dimension_by_degree(self.divisor.degree(curve) - self.length(curve))? {
            Some(dimension) => Ok(dimension),
            None => curve.dimension(part, "G - D", &self.kernel_divisor(curve)?),
        }
    }

    /// A divisor in the class of G - D. In format 2, the poles of x stand in for each whole fibre
    /// of D, which is the divisor of zeros of some x - α. So such a fibre need not be listed.
    pub(super) fn kernel_divisor(&self, curve: &Curve) -> Result<Divisor> {
        if self.unlisted.points != self.unlisted.whole_fibres * curve.tower.degree as i64 {
            return Step::Completeness
                .fails("the code has a part of a fibre over a prime that is not listed");
        }

        let mut is_whole = Vec::new();
        for fibre in &curve.fibres {
            let is_in_code = fibre.places.iter().all(|place| self.places.at(place) == 1);
            let is_split = fibre.splits_completely(&curve.tower);
            is_whole.push(curve.format == Format::Two && is_split && is_in_code);
        }
        let listed = is_whole.iter().filter(|&&is_whole| is_whole).count();
        let whole_fibres = self.unlisted.whole_fibres + listed as i64;

        Divisor::new(curve, |place| {
            let difference = self.divisor.at(place) - self.places.at(place);
            if is_whole[place.position.fibre] {
                0
            } else if curve.prime_under(place).is_finite() {
                difference
            } else {
                difference - whole_fibres * place.e as i64
            }
        })
    }
}

fn is_available(place: &Place, divisor: &Divisor) -> bool {
    place.degree() == 1 && divisor.at(place) == 0
}

/// G has no place over the primes that are not listed, so it excludes none of these.
fn unlisted_places(curve: &Curve, places: &CodePlaces) -> Result<Census> {
    match (places, curve.format) {
        (CodePlaces::List(_), _) => Ok(Census::default()),
        (CodePlaces::Default | CodePlaces::Split, Format::One) => {
            curve.check_all_primes_listed(1)?;
            Ok(Census::default())
        }
        (CodePlaces::Default, Format::Two) => curve.census(1),
        (CodePlaces::Split, Format::Two) => {
            let Census { whole_fibres, .. } = curve.census(1)?;
            let points = whole_fibres * curve.tower.degree as i64;
            Ok(Census {
                points,
                whole_fibres,
            })
        }
    }
}

fn listed_places(curve: &Curve, places: &CodePlaces, divisor: &Divisor) -> Result<Divisor> {
    match places {
        CodePlaces::List(items) => {
            let terms = items.iter().map(|item| (Direction::Direct, item.clone()));
            curve.divisor(&DivisorQuery::Sum(terms.collect()))
        }
        CodePlaces::Default => Divisor::new(curve, |place| is_available(place, divisor).into()),
        CodePlaces::Split => Divisor::new(curve, |place| {
            let fibre = &curve.fibres[place.position.fibre];
            fibre.splits_completely(&curve.tower).into()
        }),
    }
}
