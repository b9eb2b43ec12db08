//! Step 6: the claims. Each has a file, which derives its value from the checked curve and puts
//! that into words.

use crate::budget::Budget;
use crate::curve::Curve;
use crate::error::{Result, Step, malformed};
use crate::expression::{Expression, parse};
use crate::format::{self, Splitting};
use crate::polynomial::Fraction;
use crate::statement::Wording;
use crate::tower::excerpt;
use serde::Serialize;

/// Declares the file of each claim, and lists it under the name of its query.
macro_rules! claims {
    ($($name:literal => $file:ident,)*) => {
        $(mod $file;)*
        const CLAIMS: &[(&str, Check)] = &[$(($name, $file::check)),*];
    };
}

claims! {
    "splitting" => splitting,
    "genus" => genus,
    "count_places" => count_places,
    "integral_basis" => integral_basis,
    "dim" => dim,
    "basis" => basis,
    "gaps" => gaps,
    "dimension" => code_dimension,
    "designed_distance" => designed_distance,
}

mod code;

type Check = fn(&Curve, &Question, &mut Wording) -> Result<Finding>;

/// The query of a certificate, taken apart.
pub(crate) struct Question<'a> {
    name: String,
    arguments: Vec<Expression>,
    /// The defined name that is the only argument, if there is one. Its definition has taken its
    /// place in `arguments`. Names are defined nowhere else, so definitions cannot go in a circle.
    pub(crate) subject: Option<String>,
    /// The value that the certificate claims.
    claimed: &'a serde_json::Value,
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
    Integers(Vec<usize>),
    Splitting(Vec<Splitting>),
    /// The functions that the certificate lists, as the statement spells them.
    Functions(Vec<String>),
}

impl<'a> Question<'a> {
    pub(crate) fn read(certificate: &'a format::Certificate, budget: &Budget) -> Result<Self> {
        let Expression::Call(name, mut arguments) = parse(&certificate.claim.query, budget)? else {
            return malformed("the query is no call");
        };

        let mut subject = None;
        if let [Expression::Name(argument)] = &arguments[..]
            && let Some(definition) = certificate.tower.definitions.get(argument)
        {
            subject = Some(argument.clone());
            arguments = vec![parse(definition, budget)?];
        }

        Ok(Self {
            name,
            arguments,
            subject,
            claimed: &certificate.claim.value,
        })
    }

    pub(crate) fn arguments(&self) -> &[Expression] {
        &self.arguments
    }

    /// Checks the claim. It returns the name of the query from the table above, and the finding.
    pub(crate) fn check(
        &self,
        curve: &Curve,
        wording: &mut Wording,
    ) -> Result<(&'static str, Finding)> {
        let Some((name, check)) = CLAIMS.iter().find(|(name, _)| *name == self.name) else {
            let name = excerpt(&self.name);
            return malformed(format!("the checker knows no such claim as {name}"));
        };
        let finding = check(curve, self, wording)?;

        // A list of functions has been checked as it stands. Any other value has been derived.
        if !matches!(finding.value, Answer::Functions(_))
            && serde_json::json!(finding.value) != *self.claimed
        {
            let value = serde_json::to_string(&finding.value).expect("the keys are strings");
            return Step::Value.fails(format!("the witness gives {value}"));
        }
        Ok((name, finding))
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
