//! Functions, places, divisors and codes as formulas.

use super::place::definition_of;
use super::subject::Object;
use crate::budget::Amount;
use crate::curve::Curve;
use crate::dossier::Format;
use crate::error::Result;
use crate::expression::{Direction, Expression, Operand};
use crate::names::Names;
use crate::polynomial::{Fraction, Polynomial};
use crate::query::{CodePlaces, CodeQuery, Condition, DivisorQuery, PlaceQuery};
use crate::tower::Tower;
use fftower_algebra::{FiniteField, MonomialOrder, format};
use std::collections::{BTreeMap, BTreeSet};

/// Writes the formulas of one statement, and remembers what they use that has to be introduced.
pub(crate) struct Wording<'c, 'a> {
    pub(super) curve: &'c Curve<'a>,
    names: &'c Names,
    /// The indices of the places of the witness that have been mentioned.
    listed: BTreeSet<usize>,
    /// The sentences that introduce anything else.
    definitions: Vec<String>,
    defined: BTreeSet<String>,
    /// The defined names that have been introduced, as the certificate spells them.
    pub(super) objects: BTreeMap<String, Object>,
}

/// How tightly a formula holds together, from loose to tight.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Sum,
    Product,
    Power,
    Atom,
}

struct Formula {
    text: String,
    precedence: Precedence,
}

impl Formula {
    fn new(precedence: Precedence, text: String) -> Self {
        Self { text, precedence }
    }

    /// The text, as an operand of something with this precedence.
    fn inside(self, outer: Precedence) -> String {
        if self.precedence > outer {
            self.text
        } else {
            format!("({})", self.text)
        }
    }

    fn sum(terms: Vec<(Direction, Self)>) -> Self {
        let mut text = String::new();
        for (direction, term) in terms {
            text += match (direction, text.is_empty()) {
                (Direction::Direct, true) => "",
                (Direction::Inverse, true) => "-",
                (Direction::Direct, false) => " + ",
                (Direction::Inverse, false) => " - ",
            };
            text += &term.inside(Precedence::Sum);
        }
        Self::new(Precedence::Sum, text)
    }

    fn product(factors: Vec<(Direction, Self)>) -> Self {
        let mut text = String::new();
        for (direction, factor) in factors {
            text += match direction {
                Direction::Direct if text.is_empty() => "",
                Direction::Direct => "*",
                Direction::Inverse => "/",
            };
            text += &factor.inside(Precedence::Product);
        }
        Self::new(Precedence::Product, text)
    }
}

impl<'c, 'a> Wording<'c, 'a> {
    pub(crate) fn new(curve: &'c Curve<'a>) -> Self {
        Self {
            curve,
            names: &curve.tower.names,
            listed: BTreeSet::new(),
            definitions: Vec::new(),
            defined: BTreeSet::new(),
            objects: BTreeMap::new(),
        }
    }

    /// The sentences that introduce all that the formulas have used.
    pub(super) fn into_definitions(self) -> Result<Vec<String>> {
        let mut sentences = Vec::new();
        for index in self.listed {
            sentences.push(definition_of(self.curve, self.curve.place(index))?);
        }
        sentences.extend(self.definitions);
        Ok(sentences)
    }

    /// Adds a sentence to the definitions, unless it is there.
    pub(super) fn define(&mut self, sentence: String) {
        if self.defined.insert(sentence.clone()) {
            self.definitions.push(sentence);
        }
    }

    /// Introduces the letters for the splitting of a place, and returns them as `(e, f, d)`.
    pub(crate) fn define_splitting(&mut self) -> String {
        let [e, f, d] = &self.names.splitting;
        self.define(format!(
            "Write `{e}`, `{f}` and `{d}` for the ramification index, the relative degree and the \
             different exponent over `{}({})`.",
            self.names.field,
            self.names.x()
        ));
        format!("({e}, {f}, {d})")
    }

    pub(crate) fn polynomial(&self, polynomial: &Polynomial) -> Result<String> {
        let terms = polynomial.terms().len();
        pay_for_text(&self.curve.tower, terms, polynomial.variable_count())?;
        Ok(polynomial.format(&self.names.variables, &MonomialOrder::Lexicographic))
    }

    pub(crate) fn functions(&self, functions: &[Fraction]) -> Result<Vec<String>> {
        let mut texts = Vec::new();
        for function in functions {
            let numerator = self.polynomial(&function.numerator)?;
            let denominator = self.polynomial(&function.denominator)?;
            texts.push(format::quotient(&numerator, &denominator));
        }
        Ok(texts)
    }

    pub(super) fn expression(&self, function: &Expression) -> String {
        self.function(function).text
    }

    /// A function of the query keeps its shape, since expanding it could make it very long. It has
    /// been evaluated, so it holds nothing but numbers, variables and the generator.
    fn function(&self, expression: &Expression) -> Formula {
        match expression {
            Expression::Integer(n) => Formula::new(Precedence::Atom, n.to_string()),
            Expression::Name(name) => {
                let printed = match self.curve.tower.variable_called(name) {
                    Ok(variable) => &self.names.variables[variable],
                    Err(_) => &self.names.generator,
                };
                Formula::new(Precedence::Atom, printed.clone())
            }
            Expression::Sum(terms) => Formula::sum(self.operands(terms)),
            Expression::Product(factors) => Formula::product(self.operands(factors)),
            Expression::Power(base, exponent) => {
                let base = self.function(base).inside(Precedence::Power);
                Formula::new(Precedence::Power, format!("{base}^{exponent}"))
            }
            Expression::Call(..) | Expression::Named(..) | Expression::List(_) => {
                unreachable!("evaluating the function has refused this")
            }
        }
    }

    fn operands(&self, operands: &[Operand]) -> Vec<(Direction, Formula)> {
        operands
            .iter()
            .map(|operand| (operand.direction, self.function(&operand.value)))
            .collect()
    }

    pub(crate) fn place(&mut self, query: &PlaceQuery) -> String {
        let curve = &self.names.curve;
        match query {
            PlaceQuery::Listed(index) => {
                self.listed.insert(*index);
                self.names.place(*index)
            }
            PlaceQuery::Infinity => format!("infinity({curve})"),
            PlaceQuery::At(conditions) => {
                let conditions: Vec<String> =
                    conditions.iter().map(|c| self.condition(c)).collect();
                format!("place({curve}, {})", conditions.join(", "))
            }
        }
    }

    fn condition(&self, condition: &Condition) -> String {
        let variable = &self.names.variables[condition.variable];
        match &condition.value {
            Some(value) => format!("{variable} = {}", self.function(value).text),
            None => format!("{variable} = infinity"),
        }
    }

    pub(crate) fn divisor(&mut self, query: &DivisorQuery) -> String {
        self.divisor_formula(query).text
    }

    fn divisor_formula(&mut self, query: &DivisorQuery) -> Formula {
        match query {
            DivisorQuery::Zero => Formula::new(Precedence::Atom, "0".to_owned()),
            DivisorQuery::Place(place) => Formula::new(Precedence::Atom, self.place(place)),
            DivisorQuery::OfFunction(part, function) => {
                let function = self.function(function).text;
                let call = format!("{}({}, {function})", part.name(), self.names.curve);
                Formula::new(Precedence::Atom, call)
            }
            DivisorQuery::Multiple(n, divisor) => {
                let divisor = self.divisor_formula(divisor).inside(Precedence::Product);
                Formula::new(Precedence::Product, format!("{n}*{divisor}"))
            }
            DivisorQuery::Sum(terms) => {
                let mut formulas = Vec::new();
                for (direction, term) in terms {
                    formulas.push((*direction, self.divisor_formula(term)));
                }
                Formula::sum(formulas)
            }
        }
    }

    pub(crate) fn code(&mut self, query: &CodeQuery) -> String {
        let construction = query.construction.name();
        let divisor = self.divisor(&query.divisor);

        match &query.places {
            CodePlaces::Default => {
                let sentence = match self.curve.format {
                    Format::One => {
                        "The places of the code are all the rational places outside the support of \
                         its divisor."
                    }
                    Format::Two => {
                        "A code that names no places has all the rational places outside the \
                         support of its divisor."
                    }
                };
                self.define(sentence.to_owned());
                format!("{construction}({divisor})")
            }
            CodePlaces::Split => {
                let split = format!("split({})", self.names.curve);
                self.define(format!(
                    "Write `{split}` for the places over the finite rational places of `{}({})` \
                     that split completely.",
                    self.names.field,
                    self.names.x()
                ));
                format!("{construction}({divisor}, places = {split})")
            }
            CodePlaces::List(items) => {
                let places: Vec<String> = items.iter().map(|item| self.divisor(item)).collect();
                format!(
                    "{construction}({divisor}, places = [{}])",
                    places.join(", ")
                )
            }
        }
    }
}

/// Pays for writing this many terms, each with a coefficient in K and this many further names.
pub(super) fn pay_for_text(tower: &Tower, terms: usize, names: usize) -> Result<()> {
    let all_names = tower.names.variables.iter().chain([&tower.names.generator]);
    let longest = all_names.map(String::len).max().unwrap_or(0);

    let factors = (terms * (tower.field.absolute_degree() + names)) as Amount;
    let bytes = factors * (longest as Amount + 8);

    // The text is held in the theorem, and again in the form that is printed.
    tower.budget.keep(3 * bytes)?;
    tower.budget.spend(100 * factors + 10 * bytes)
}
