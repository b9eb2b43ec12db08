//! Towers, places, divisors and queries in the checker's language.

use super::Wording;
use super::prover::Prover;
use crate::{Curve, Divisor, Error, Function, Place, Result};
use fftower_algebra::{Field, format};
use fftower_checker as checker;
use serde_json::Value;
use std::collections::BTreeMap;

/// A query, before its subject has got a name.
pub(super) enum Query {
    /// `name(F, argument)`, or `name(F)`.
    AboutCurve(&'static str, Option<String>),
    /// `name(subject)`, for a divisor, a place or a code.
    AboutSubject(&'static str, String),
    /// `valuation(function, place)`.
    Valuation(String, String),
}

/// The field and the equations. The curve is called `name` if that is free, and else `F` or `FF`.
pub(super) fn tower_as_text(curve: &Curve, name: Option<&str>) -> checker::Tower {
    let k = curve.field();
    let is_variable = |name: &str| curve.names().iter().any(|variable| variable == name);

    // A prime field never prints its generator, so a variable may have its name.
    let mut generator = k.name().to_owned();
    while is_variable(&generator) {
        generator.push('a');
    }

    let is_taken = |name: &str| is_variable(name) || name == generator;
    let mut name = name
        .filter(|name| !is_taken(name))
        .unwrap_or("F")
        .to_owned();
    while is_taken(&name) {
        name.push('F');
    }

    let equations = curve.equations();
    checker::Tower {
        order: k.order(),
        generator,
        modulus: k.modulus().to_vec(),
        curve: name,
        variables: curve.names().to_vec(),
        equations: equations.iter().map(|f| curve.format(f)).collect(),
        definitions: BTreeMap::new(),
    }
}

pub(super) fn functions_as_texts(functions: &[Function]) -> Vec<String> {
    functions.iter().map(Function::to_string).collect()
}

pub(super) fn functions_as_value(functions: &[Function]) -> Value {
    functions_as_texts(functions).into()
}

impl Prover<'_> {
    pub(super) fn curve_name(&self) -> &str {
        &self.dossier.tower.curve
    }

    /// The text of a query. If a subject has a name that is free, that becomes a definition.
    pub(super) fn spell_out(&mut self, query: Query, wording: &Wording) -> String {
        let curve = self.curve_name();
        match query {
            Query::AboutCurve(head, None) => format!("{head}({curve})"),
            Query::AboutCurve(head, Some(argument)) => format!("{head}({curve}, {argument})"),
            Query::AboutSubject(head, subject) => {
                format!("{head}({})", self.named(subject, &wording.subject))
            }
            Query::Valuation(function, place) => {
                let function = self.named(function, &wording.subject);
                let place = self.named(place, &wording.place);
                format!("valuation({function}, {place})")
            }
        }
    }

    /// The name, which is now defined as the formula. Or the formula, if the name is taken.
    fn named(&mut self, formula: String, name: &Option<String>) -> String {
        let Some(name) = name.as_ref().filter(|name| self.is_free(name)) else {
            return formula;
        };

        let definition = self.dossier.tower.definitions.entry(name.clone());
        if *definition.or_insert_with(|| formula.clone()) == formula {
            name.clone()
        } else {
            formula
        }
    }

    fn is_free(&self, name: &str) -> bool {
        let tower = &self.dossier.tower;
        let mut taken = tower
            .variables
            .iter()
            .chain([&tower.generator, &tower.curve]);
        taken.all(|other| other != name)
    }

    pub(super) fn spell_divisor(&self, divisor: &Divisor) -> Result<String> {
        let mut terms = Vec::new();
        for place in divisor.support()? {
            let multiplicity = divisor.multiplicity(&place).to_string();
            terms.push(format::term(&multiplicity, &self.spell_place(&place)?));
        }
        Ok(format::sum(terms))
    }

    /// By its coordinates where those tell it from the others, and else by its index in the
    /// witness.
    pub(super) fn spell_place(&self, place: &Place) -> Result<String> {
        let curve = self.curve_name();
        if self
            .curve
            .infinity()
            .is_ok_and(|infinity| infinity == *place)
        {
            return Ok(format!("infinity({curve})"));
        }
        if let Some(conditions) = self.identifying_conditions(place)? {
            return Ok(format!("place({curve}, {})", conditions.join(", ")));
        }

        let index = self.places().position(|listed| listed == place);
        Ok(format!("P[{}]", index.ok_or(Error::NoPlace)?))
    }

    /// `x = …` for each variable, if the place is rational and no other has its coordinates.
    fn identifying_conditions(&self, place: &Place) -> Result<Option<Vec<String>>> {
        if place.degree() > 1 {
            return Ok(None);
        }
        let coordinates = place.coordinates()?;
        let values = coordinates.iter().map(|coordinate| coordinate.value());

        let conditions: Vec<_> = self
            .curve
            .variables()
            .into_iter()
            .zip(values.clone())
            .collect();
        if self.curve.place(&conditions).is_err() {
            return Ok(None);
        }

        let mut texts = Vec::new();
        for (name, value) in self.curve.names().iter().zip(values) {
            texts.push(match value {
                Some(value) => format!("{name} = {}", self.curve.field().format(&value)),
                None => format!("{name} = infinity"),
            });
        }
        Ok(Some(texts))
    }
}
