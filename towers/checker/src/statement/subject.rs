//! The things that claims are about: their names, their formulas, and what they are.

use super::Wording;
use crate::claims::{Goppa, Shifted};
use crate::divisor::Divisor;
use crate::expression::Expression;
use crate::place::Place;
use crate::polynomial::Fraction;
use crate::query::{CodePlaces, Construction, DivisorQuery, PlaceQuery};
use fftower_algebra::{Gf, MPoly};
use std::collections::BTreeMap;

/// A thing that a claim is about, as the statement speaks of it.
pub(crate) struct Subject {
    /// Its name, or its formula if it has no name.
    pub(crate) short: String,
    /// The same, but `name = formula` where the name first occurs.
    pub(crate) introduced: String,
}

/// What a defined name stands for, as the checker has found it. A divisor maps the index of each
/// place of its support, among those of the witness, to its multiplicity.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Object {
    /// A divisor or a place.
    Divisor(BTreeMap<usize, i64>),
    /// A function, as its numerator and its denominator.
    Function(MPoly<Gf>, MPoly<Gf>),
    /// An evaluation code, as its divisor and its places.
    Evaluation(BTreeMap<usize, i64>, Positions),
    /// A differential code, as its divisor and its places.
    Differential(BTreeMap<usize, i64>, Positions),
    /// A shifted code.
    Shifted {
        /// The number of steps in a block.
        block_height: usize,
        /// The number of its functions.
        dimension: usize,
    },
}

/// The places of a code.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Positions {
    /// Every rational place outside the support of the divisor.
    All,
    /// Those over the finite rational primes that split completely.
    Split,
    /// The places of the witness with these indices.
    Listed(Vec<usize>),
}

impl Wording<'_, '_> {
    pub(crate) fn object_count(&self) -> usize {
        self.objects.len()
    }

    /// `name` is the certificate's name for the thing, if it has one.
    fn subject(&mut self, name: Option<&str>, formula: String, object: Object) -> Subject {
        let names = &self.curve.tower.names.subjects;
        let Some((name, printed)) = name.and_then(|name| names.get_key_value(name)) else {
            return Subject {
                short: formula.clone(),
                introduced: formula,
            };
        };

        let introduced = match self.objects.insert(name.clone(), object) {
            None => format!("{printed} = {formula}"),
            Some(_) => printed.clone(),
        };
        Subject {
            short: printed.clone(),
            introduced,
        }
    }

    fn terms(&self, divisor: &Divisor) -> BTreeMap<usize, i64> {
        let support = self.curve.places().filter(|place| divisor.at(place) != 0);
        let terms = support.map(|place| (place.position.index, divisor.at(place)));
        terms.collect()
    }

    pub(crate) fn place_subject(
        &mut self,
        name: Option<&str>,
        query: &PlaceQuery,
        place: &Place,
    ) -> Subject {
        let formula = self.place(query);
        let object = Object::Divisor([(place.position.index, 1)].into());
        self.subject(name, formula, object)
    }

    pub(crate) fn divisor_subject(
        &mut self,
        name: Option<&str>,
        query: &DivisorQuery,
        divisor: &Divisor,
    ) -> Subject {
        let formula = self.divisor(query);
        self.subject(name, formula, Object::Divisor(self.terms(divisor)))
    }

    pub(crate) fn function_subject(
        &mut self,
        name: Option<&str>,
        expression: &Expression,
        function: Fraction,
    ) -> Subject {
        let object = Object::Function(function.numerator, function.denominator);
        self.subject(name, self.expression(expression), object)
    }

    pub(crate) fn code_subject(&mut self, name: Option<&str>, code: &Goppa) -> Subject {
        let divisor = self.terms(&code.divisor);
        let positions = match code.query.places {
            CodePlaces::Default => Positions::All,
            CodePlaces::Split => Positions::Split,
            CodePlaces::List(_) => {
                Positions::Listed(self.terms(&code.places).into_keys().collect())
            }
        };
        let object = match code.query.construction {
            Construction::Evaluation => Object::Evaluation(divisor, positions),
            Construction::Differential => Object::Differential(divisor, positions),
        };

        let formula = self.code(&code.query);
        self.subject(name, formula, object)
    }

    pub(crate) fn shifted_subject(&mut self, name: Option<&str>, code: &Shifted) -> Subject {
        let tower = &self.curve.tower;
        let x = tower.names.x();
        let q = tower.equations[0].degree();
        let block_height = code.block_height;
        let dimension = code.query.dimension;

        let formula = format!(
            "shifted({}, k = {}, dimension = {dimension})",
            tower.names.curve, code.query.factors
        );
        self.define(format!(
            "Write `{formula}` for any code that is made as follows. Cut the steps into blocks of \
             {block_height}, from the bottom. For each block, take as many functions as its degree, \
             on the level that has as many steps as the block, with no pole but that of `{x}`, and \
             with consecutive pole orders from {q} times that degree on. Move them to the block by \
             renaming the variables. Of the products of a power of `{x}` and one function from each \
             block, take the {dimension} of least pole order at the pole of `{x}`. Evaluate their \
             span at the places over the largest set of values of `{x}` at which the first equation \
             has {q} distinct roots in that same set. The designed distance is the length, less the \
             degree of a divisor that bounds the poles of the span."
        ));

        let object = Object::Shifted {
            block_height,
            dimension,
        };
        self.subject(name, formula, object)
    }
}
