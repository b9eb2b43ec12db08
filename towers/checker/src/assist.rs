//! The parts of the check that a prover asks for. No verdict of `verify` rests on this file.

use crate::blow_up;
use crate::budget::{Budget, Limits};
use crate::claims::Question;
use crate::curve::Curve;
use crate::dossier::Dossier;
use crate::error::{Error, Fault, Lack, Result, Verdict, malformed};
use crate::expression::{Expression, parse};
use crate::fibre::Fibre;
use crate::format::{self, Certificate};
use crate::json::compact_size;
use crate::place::{Place, Position};
use crate::points::Counter;
use crate::query::Part;
use crate::statement::Wording;
use crate::tower::Tower;
use fftower_algebra::{Gf, MPoly};

const FIRST: Position = Position { fibre: 0, index: 0 };

/// A prover, as [`Dossier::complete`] sees it. It keeps what it hands out, for its certificate.
pub trait Supplier {
    /// The fibre with this index, with longer series than before.
    fn longer_fibre(&mut self, index: usize) -> Option<format::Fibre>;

    /// One more fibre, whose splitting may show that the tower is a field.
    fn further_fibre(&mut self) -> Option<format::Fibre>;

    /// Another spelling for the query of the claim with this index. It may use no defined name.
    fn other_query(&mut self, index: usize) -> Option<String>;
}

impl Dossier {
    /// Checks a draft with no limits, and asks the supplier for what is lacking. Only the step that
    /// failed is taken again.
    ///
    /// It returns `None` if the draft is accepted with all that was supplied, and else what it
    /// still lacks.
    pub fn complete(&self, supplier: &mut dyn Supplier) -> Verdict<Option<Lack>> {
        lack_of(self.check_draft(supplier))
    }

    fn check_draft(&self, supplier: &mut dyn Supplier) -> Result<()> {
        let format = self.rules()?;
        let budget = Budget::new(Limits::NONE, 0);
        let tower = Tower::read(&self.tower, Vec::new(), &budget)?;

        let mut draft = Draft {
            curve: Curve::new(tower, format, &self.witness),
            supplier,
        };
        for (index, fibre) in self.witness.fibres.iter().enumerate() {
            draft.set_fibre(index, fibre.clone())?;
        }
        draft.show_is_field()?;

        for (index, claim) in self.claims.iter().enumerate() {
            let mut query = claim.query.clone();
            while let Err(fault) = draft.with_enough_terms(|curve| {
                let question = Question::read(self, index, &query, format, &budget)?;
                question.check(curve, &mut Wording::new(curve)).map(drop)
            }) {
                query = draft.supplier.other_query(index).ok_or(fault)?;
            }
        }
        Ok(())
    }

    /// Fails if counting the points over GF(q^degree) would pass the limits by itself.
    pub fn check_reach(&self, degree: usize, limits: Limits) -> Verdict<()> {
        let budget = Budget::new(limits, 0);
        let tower = Tower::read(&self.tower, Vec::new(), &budget)?;
        Ok(Counter::check_reach(&tower, degree)?)
    }

    /// Checks one fibre by itself.
    pub fn verify_fibre(&self, fibre: &format::Fibre, limits: Limits) -> Verdict<()> {
        verify_fibre(&self.tower, fibre, limits)
    }

    /// The numerators and denominators of the functions whose divisors a query names. The witness
    /// must list the primes under their zeros.
    pub fn named_polynomials(&self, query: &str) -> Verdict<Vec<MPoly<Gf>>> {
        named_polynomials(&self.tower, query)
    }

    /// For each place of the witness's fibre with this index, its position in another list of the
    /// places over the same prime. The two may differ in their order and in their uniformisers.
    pub fn match_places(&self, index: usize, other: &format::Fibre) -> Verdict<Vec<usize>> {
        let budget = Budget::new(Limits::NONE, 0);
        let tower = Tower::read(&self.tower, Vec::new(), &budget)?;

        let Some(own) = self.witness.fibres.get(index) else {
            return Err(Error::Malformed(format!("it has no fibre {index}")));
        };
        let own = Fibre::check(&tower, own, FIRST)?;
        let other = Fibre::check(&tower, other, FIRST)?;
        if own.prime != other.prime {
            return Err(Error::Malformed("the primes differ".to_owned()));
        }

        let positions = own.places.iter().map(|place| position_in(&other, place));
        Ok(positions.collect::<Result<_>>()?)
    }
}

/// A fibre is complete, so a place that differs from all its places but one is that one.
fn position_in<'a>(fibre: &Fibre<'a>, place: &Place<'a>) -> Result<usize> {
    let mut candidates: Vec<&Place> = fibre.places.iter().collect();
    candidates.retain(|other| other.e == place.e && other.f == place.f);
    if candidates.len() > 1 {
        candidates.retain(|other| blow_up::check_places(&[place, other]).is_err());
    }

    match candidates[..] {
        [only] => Ok(only.position.index),
        _ => malformed("the series are too short to compare two places"),
    }
}

struct Draft<'a, 's> {
    curve: Curve<'a>,
    supplier: &'s mut dyn Supplier,
}

impl Draft<'_, '_> {
    /// Replaces or adds a fibre, with series that are long enough to show its places.
    fn set_fibre(&mut self, index: usize, mut text: format::Fibre) -> Result<()> {
        loop {
            match self.try_fibre(index, &text) {
                Err(fault) if matches!(fault.error, Error::Rejected { .. }) => {
                    text = self.supplier.longer_fibre(index).ok_or(fault)?;
                }
                outcome => return outcome,
            }
        }
    }

    fn try_fibre(&mut self, index: usize, text: &format::Fibre) -> Result<()> {
        let Some(old) = self.curve.fibres.get(index) else {
            return self.curve.add_fibre(text);
        };
        self.curve.fibres[index] = Fibre::check(&self.curve.tower, text, old.places[0].position)?;
        Ok(())
    }

    fn with_enough_terms(&mut self, step: impl Fn(&Curve) -> Result<()>) -> Result<()> {
        while let Err(fault) = step(&self.curve) {
            let Some(Lack::Terms { fibre }) = fault.lack else {
                return Err(fault);
            };
            let longer = self.supplier.longer_fibre(fibre).ok_or(fault)?;
            self.set_fibre(fibre, longer)?;
        }
        Ok(())
    }

    fn show_is_field(&mut self) -> Result<()> {
        loop {
            match self.with_enough_terms(|curve| curve.check_is_field()) {
                Err(fault) if fault.lack == Some(Lack::ProofOfIrreducibility) => {
                    let further = self.supplier.further_fibre().ok_or(fault)?;
                    self.set_fibre(self.curve.fibres.len(), further)?;
                }
                outcome => return outcome,
            }
        }
    }
}

impl Certificate {
    /// Checks the certificate for a prover: `None` if it is accepted, what it lacks if more of the
    /// same witness might do, and else the error.
    pub fn lack(&self, limits: Limits) -> Verdict<Option<Lack>> {
        lack_of(self.check(limits).map(drop))
    }

    /// Checks one fibre by itself, within the default [`Limits`].
    pub fn verify_fibre(&self, fibre: &format::Fibre) -> Verdict<()> {
        self.verify_fibre_within(fibre, Limits::default())
    }

    /// Checks one fibre by itself. A prover uses this to find how long its series must be.
    pub fn verify_fibre_within(&self, fibre: &format::Fibre, limits: Limits) -> Verdict<()> {
        verify_fibre(&self.tower, fibre, limits)
    }

    /// The numerators and denominators of the functions that the query names. The witness must
    /// list the primes under their zeros.
    pub fn named_polynomials(&self) -> Verdict<Vec<MPoly<Gf>>> {
        named_polynomials(&self.tower, &self.claim.query)
    }
}

fn lack_of(outcome: Result<()>) -> Verdict<Option<Lack>> {
    match outcome {
        Ok(()) => Ok(None),
        Err(Fault { lack: None, error }) => Err(error),
        Err(Fault { lack, .. }) => Ok(lack),
    }
}

fn verify_fibre(text: &format::Tower, fibre: &format::Fibre, limits: Limits) -> Verdict<()> {
    let budget = Budget::new(limits, compact_size(text) + compact_size(fibre));
    let tower = Tower::read(text, Vec::new(), &budget)?;

    Fibre::check(&tower, fibre, FIRST)?;
    Ok(())
}

fn named_polynomials(text: &format::Tower, query: &str) -> Verdict<Vec<MPoly<Gf>>> {
    let budget = Budget::new(Limits::default(), compact_size(text) + query.len());
    let tower = Tower::read(text, Vec::new(), &budget)?;

    let mut polynomials = Vec::new();
    collect_polynomials(&tower, &parse(query, &budget)?, &mut polynomials)?;
    Ok(polynomials)
}

fn collect_polynomials(
    tower: &Tower,
    query: &Expression,
    found: &mut Vec<MPoly<Gf>>,
) -> Result<()> {
    match query {
        Expression::Call(name, arguments) if Part::called(name).is_some() => {
            for argument in tower.after_curve(arguments)? {
                let function = tower.fraction(argument)?;
                found.extend([function.numerator, function.denominator]);
            }
        }
        Expression::Call(_, items) | Expression::List(items) => {
            for item in items {
                collect_polynomials(tower, item, found)?;
            }
        }
        Expression::Sum(operands) | Expression::Product(operands) => {
            for operand in operands {
                collect_polynomials(tower, &operand.value, found)?;
            }
        }
        Expression::Named(_, value) => collect_polynomials(tower, value, found)?,
        Expression::Integer(_) | Expression::Name(_) | Expression::Power(..) => {}
    }
    Ok(())
}
