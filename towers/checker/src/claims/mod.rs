//! Step 6: the claims. Each has a function, which derives its value from the checked curve and puts
//! that into words.

mod basis;
mod code;
mod counts;
mod dim;
mod distance;
mod gaps;
mod genus;
mod goppa;
mod integral_basis;
mod shifted;
mod splitting;
mod valuation;
mod varshamov;

pub(crate) use goppa::Goppa;
pub(crate) use shifted::Shifted;

use crate::budget::{Amount, Budget};
use crate::curve::Curve;
use crate::dossier::{Dossier, Format, Part};
use crate::error::{Result, Step, malformed};
use crate::expression::{Expression, parse};
use crate::format::Splitting;
use crate::polynomial::Fraction;
use crate::statement::Wording;
use crate::tower::excerpt;
use serde::Serialize;

type Check = fn(&Curve, &Question, &mut Wording) -> Result<Finding>;

/// The name of each query, the first format that has it, and its check.
const CLAIMS: &[(&str, Format, Check)] = &[
    ("splitting", Format::One, splitting::check),
    ("genus", Format::One, genus::check),
    ("count_places", Format::One, counts::places),
    ("integral_basis", Format::One, integral_basis::check),
    ("dim", Format::One, dim::dim),
    ("basis", Format::One, basis::check),
    ("gaps", Format::One, gaps::gaps),
    ("dimension", Format::One, code::dimension),
    ("designed_distance", Format::One, code::designed_distance),
    ("count_points", Format::Two, counts::points),
    ("is_maximal", Format::Two, counts::is_maximal),
    ("lpolynomial", Format::Two, counts::l_polynomial),
    ("valuation", Format::Two, valuation::check),
    ("is_principal", Format::Two, dim::is_principal),
    ("semigroup", Format::Two, gaps::semigroup),
    ("length", Format::Two, code::length),
    ("beats_gv", Format::Two, code::beats_gv),
    ("order_bound", Format::Two, distance::order_bound),
    ("minimum_distance", Format::Two, distance::minimum_distance),
];

/// The work of a claim for each listed place, in the passes over them that pay for nothing.
const WORK_FOR_A_PLACE: Amount = 100;

/// The memory for one listed place, in what the theorem keeps of a named divisor or code.
const TERM_BYTES: Amount = 40;

/// The query of a claim, taken apart.
pub(crate) struct Question<'a> {
    name: String,
    arguments: Vec<Expression>,
    /// For each argument, the defined name that it was, if any. Its definition has taken its place
    /// in `arguments`. Names are defined nowhere else, so definitions cannot go in a circle.
    names: Vec<Option<&'a str>>,
    /// The value that the certificate claims.
    claimed: &'a serde_json::Value,
    part: &'a Part,
}

/// A claim that has been checked.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Conclusion {
    pub(crate) query: String,
    pub(crate) value: Answer,
    /// The claim in words, with formulas between backticks.
    pub(crate) statement: String,
}

/// What the checker has found.
pub(crate) struct Finding {
    /// The arguments of the query, as the statement spells them.
    pub(crate) arguments: String,
    pub(crate) value: Answer,
    /// The claim in words, with formulas between backticks.
    pub(crate) statement: String,
}

#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub(crate) enum Answer {
    Integer(i64),
    Truth(bool),
    Integers(Vec<usize>),
    Coefficients(Vec<i64>),
    Splitting(Vec<Splitting>),
    /// The functions that the certificate lists, as the statement spells them.
    Functions(Vec<String>),
}

impl<'a> Question<'a> {
    /// Reads `query` as that of the claim with this index.
    pub(crate) fn read(
        dossier: &'a Dossier,
        index: usize,
        query: &str,
        format: Format,
        budget: &Budget,
    ) -> Result<Self> {
        let Expression::Call(name, mut arguments) = parse(query, budget)? else {
            return malformed("the query is no call");
        };

        let may_have_names = format == Format::Two || arguments.len() == 1;
        let mut names = vec![None; arguments.len()];
        for (argument, name) in arguments.iter_mut().zip(&mut names) {
            if let Expression::Name(word) = argument
                && let Some((defined, text)) = dossier.tower.definitions.get_key_value(word)
                && may_have_names
            {
                *name = Some(defined.as_str());
                *argument = parse(text, budget)?;
            }
        }

        Ok(Self {
            name,
            arguments,
            names,
            claimed: &dossier.claims[index].value,
            part: dossier.part(index),
        })
    }

    pub(crate) fn arguments(&self) -> &[Expression] {
        &self.arguments
    }

    /// The defined names among the arguments.
    pub(crate) fn subjects(&self) -> impl Iterator<Item = &'a str> {
        self.names.iter().flatten().copied()
    }

    fn name_of(&self, argument: usize) -> Option<&'a str> {
        self.names[argument]
    }

    pub(crate) fn check(&self, curve: &Curve, wording: &mut Wording) -> Result<Conclusion> {
        let mut known = CLAIMS.iter().filter(|(_, since, _)| *since <= curve.format);
        let Some((name, _, check)) = known.find(|(name, ..)| *name == self.name) else {
            let name = excerpt(&self.name);
            return malformed(format!("this format has no such claim as {name}"));
        };

        let budget = curve.tower.budget;
        budget.spend(WORK_FOR_A_PLACE * curve.place_count as Amount)?;
        let known_objects = wording.object_count();
        let finding = check(curve, self, wording)?;

        let new_objects = wording.object_count() - known_objects;
        budget.keep(TERM_BYTES * (new_objects * curve.place_count) as Amount)?;

        // A list of functions has been checked as it stands. Any other value has been derived.
        if !matches!(finding.value, Answer::Functions(_))
            && serde_json::json!(finding.value) != *self.claimed
        {
            let value = serde_json::to_string(&finding.value).expect("the keys are strings");
            let query = match curve.format {
                Format::One => String::new(),
                Format::Two => format!(" for {name}({})", finding.arguments),
            };
            return Step::Value.fails(format!("the witness gives {value}{query}"));
        }

        Ok(Conclusion {
            query: format!("{name}({})", finding.arguments),
            value: finding.value,
            statement: finding.statement,
        })
    }

    fn only_argument(&self) -> Result<&Expression> {
        match &self.arguments[..] {
            [argument] => Ok(argument),
            _ => malformed(format!("`{}` takes one argument", self.name)),
        }
    }

    /// The claimed value, as a list of functions.
    fn claimed_functions(&self, curve: &Curve) -> Result<Vec<Fraction>> {
        let texts: Option<Vec<&str>> = match self.claimed.as_array() {
            Some(items) => items.iter().map(serde_json::Value::as_str).collect(),
            None => None,
        };
        let Some(texts) = texts else {
            return Step::Value.fails("a basis is a list of functions");
        };
        texts
            .iter()
            .map(|text| curve.tower.function(text))
            .collect()
    }
}
