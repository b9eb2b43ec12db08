//! The check from start to end, and the parts of it that a prover asks for.

use crate::budget::{Budget, Limits};
use crate::claims::{Finding, Question};
use crate::curve::Curve;
use crate::error::{Error, Fault, Lack, Result};
use crate::expression::{Expression, parse};
use crate::fibre::Fibre;
use crate::format::{self, Certificate};
use crate::json::compact_size;
use crate::place::Position;
use crate::query::Part;
use crate::statement::{Theorem, Wording};
use crate::tower::Tower;
use fftower_algebra::{Gf, MPoly};

type Verdict<T> = std::result::Result<T, Error>;

impl Certificate {
    /// Checks the certificate within the default [`Limits`], and returns what it proves.
    pub fn verify(&self) -> Verdict<Theorem> {
        self.verify_within(Limits::default())
    }

    /// Checks the certificate, and returns what it proves.
    pub fn verify_within(&self, limits: Limits) -> Verdict<Theorem> {
        Ok(self.check(limits, Theorem::new)?)
    }

    /// Checks the certificate for a prover: `None` if it is accepted, what it lacks if more of the
    /// same witness might do, and else the error.
    pub fn lack(&self, limits: Limits) -> Verdict<Option<Lack>> {
        match self.check(limits, |_, _, _| Ok(())) {
            Ok(()) => Ok(None),
            Err(Fault { lack: None, error }) => Err(error),
            Err(Fault { lack, .. }) => Ok(lack),
        }
    }

    /// Takes every step, and then lets `conclude` make something of the name of the query and the
    /// finding.
    fn check<T>(
        &self,
        limits: Limits,
        conclude: fn(Wording, &str, Finding) -> Result<T>,
    ) -> Result<T> {
        if self.format != Self::FORMAT {
            return Err(Error::Version(self.format).into());
        }
        let budget = Budget::new(limits, compact_size(self));

        let question = Question::read(self, &budget)?;
        let tower = Tower::read(&self.tower, question.subject.as_deref(), &budget)?;
        let curve = Curve::check(tower, &self.witness)?;

        let mut wording = Wording::new(&curve);
        let (name, finding) = question.check(&curve, &mut wording)?;
        conclude(wording, name, finding)
    }

    /// Checks one fibre by itself, within the default [`Limits`].
    pub fn verify_fibre(&self, fibre: &format::Fibre) -> Verdict<()> {
        self.verify_fibre_within(fibre, Limits::default())
    }

    /// Checks one fibre by itself. A prover uses this to find how long its series must be.
    pub fn verify_fibre_within(&self, fibre: &format::Fibre, limits: Limits) -> Verdict<()> {
        let budget = Budget::new(limits, compact_size(&self.tower) + compact_size(fibre));
        let tower = Tower::read(&self.tower, None, &budget)?;

        Fibre::check(&tower, fibre, Position { fibre: 0, index: 0 })?;
        Ok(())
    }

    /// The numerators and denominators of the functions that the query names. The witness must
    /// list the primes under their zeros.
    pub fn named_polynomials(&self) -> Verdict<Vec<MPoly<Gf>>> {
        let budget = Budget::new(Limits::default(), compact_size(self));
        let tower = Tower::read(&self.tower, None, &budget)?;

        let mut polynomials = Vec::new();
        collect_polynomials(
            &tower,
            &parse(&self.claim.query, &budget)?,
            &mut polynomials,
        )?;
        Ok(polynomials)
    }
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
