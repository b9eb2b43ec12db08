//! The check from start to end.

use crate::budget::{Budget, Limits};
use crate::claims::Question;
use crate::curve::Curve;
use crate::dossier::{Dossier, Format, Part};
use crate::error::{Error, Result, Verdict, malformed};
use crate::format::Certificate;
use crate::statement::{Theorem, Wording};
use crate::tower::Tower;
use std::collections::BTreeMap;

impl Dossier {
    /// Checks every claim within the default [`Limits`], and returns what they prove.
    pub fn verify(&self) -> Verdict<Theorem> {
        self.verify_within(Limits::default())
    }

    /// Checks every claim, and returns what they prove.
    pub fn verify_within(&self, limits: Limits) -> Verdict<Theorem> {
        Ok(self.check(limits)?)
    }

    pub(crate) fn check(&self, limits: Limits) -> Result<Theorem> {
        let format = self.rules()?;
        let budget = Budget::new(limits, self.size());

        let questions = self.questions(format, &budget)?;
        let subjects = questions.iter().flat_map(Question::subjects);
        let tower = Tower::read(&self.tower, subjects.collect(), &budget)?;

        let mut curve = Curve::new(tower, format, &self.witness);
        for fibre in &self.witness.fibres {
            curve.add_fibre(fibre)?;
        }
        curve.check_is_field()?;

        let mut wording = Wording::new(&curve);
        let mut conclusions = Vec::new();
        for question in &questions {
            conclusions.push(question.check(&curve, &mut wording)?);
        }
        Theorem::new(wording, conclusions)
    }

    pub(crate) fn rules(&self) -> Result<Format> {
        match self.format {
            1 if self.fits_format_1() => Ok(Format::One),
            1 => malformed("it holds more than format 1 allows"),
            2 => Ok(Format::Two),
            other => Err(Error::Version(other).into()),
        }
    }

    pub(crate) fn questions(&self, format: Format, budget: &Budget) -> Result<Vec<Question<'_>>> {
        if self.claims.is_empty() || self.witness.parts.len() > self.claims.len() {
            return malformed("it has no claim, or more parts than claims");
        }

        let mut questions = Vec::new();
        for (index, claim) in self.claims.iter().enumerate() {
            questions.push(Question::read(self, index, &claim.query, format, budget)?);
        }
        Ok(questions)
    }

    pub(crate) fn part(&self, claim: usize) -> &Part {
        static EMPTY: Part = Part {
            bases: BTreeMap::new(),
            generators: BTreeMap::new(),
            places: Vec::new(),
        };
        self.witness.parts.get(claim).unwrap_or(&EMPTY)
    }
}

impl Certificate {
    /// Checks the certificate within the default [`Limits`], and returns what it proves.
    pub fn verify(&self) -> Verdict<Theorem> {
        self.verify_within(Limits::default())
    }

    /// Checks the certificate, and returns what it proves.
    pub fn verify_within(&self, limits: Limits) -> Verdict<Theorem> {
        Ok(self.check(limits)?)
    }

    pub(crate) fn check(&self, limits: Limits) -> Result<Theorem> {
        if self.format != Self::FORMAT {
            return Err(Error::Version(self.format).into());
        }
        Dossier::from(self.clone()).check(limits)
    }
}
