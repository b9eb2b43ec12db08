//! The global facts: that the listed primes are enough, that the tower is a field, and its genus.

use crate::fibre::Fibre;
use crate::place::Place;
use crate::tower::{Prime, Tower};
use crate::{Result, Step, format};
use fftower_algebra::{Gf, MPoly, integer::gcd};
use std::cell::Cell;
use std::collections::BTreeSet;

/// A tower with all its places over some primes. Until [`Self::check_field`] has passed, it is
/// known only to be a product of fields.
pub(crate) struct Curve<'a> {
    pub(crate) tower: Tower<'a>,
    pub(crate) witness: &'a format::Witness,
    pub(crate) fibres: Vec<Fibre>,
    is_covered: Cell<bool>,
}

impl<'a> Curve<'a> {
    pub(crate) fn check(tower: Tower<'a>, witness: &'a format::Witness) -> Result<Self> {
        let (mut fibres, mut primes, mut count) = (Vec::new(), BTreeSet::new(), 0);
        for text in &witness.fibres {
            let fibre = Fibre::check(&tower, text, count)?;
            Step::Fields.require(primes.insert(fibre.prime.clone()), || {
                format!("the prime {} is listed twice", text.prime)
            })?;
            count += fibre.places.len();
            fibres.push(fibre);
        }
        Step::Completeness.require(!fibres.is_empty(), || {
            "the witness lists no prime".to_owned()
        })?;
        let curve = Self {
            tower,
            witness,
            fibres,
            is_covered: Cell::new(false),
        };
        curve.check_field()?;
        Ok(curve)
    }

    /// Every listed place, with its prime.
    pub(crate) fn places(&self) -> impl Iterator<Item = (&Prime, &Place)> {
        self.fibres
            .iter()
            .flat_map(|fibre| fibre.places.iter().map(move |place| (&fibre.prime, place)))
    }

    pub(crate) fn fibre(&self, prime: &Prime) -> Result<&Fibre> {
        let missing = || {
            Step::Completeness.fails(format!(
                "the witness lacks the places over {}",
                self.tower.name_of(prime)
            ))
        };
        self.fibres
            .iter()
            .find(|fibre| fibre.prime == *prime)
            .ok_or_else(missing)
    }

    /// Whether a polynomial has no zero outside the listed primes, given that it has no pole there:
    /// whether its divisor has degree 0 on the listed ones.
    pub(crate) fn is_unit_elsewhere(&self, polynomial: &MPoly<Gf>) -> Result<bool> {
        let orders = self
            .places()
            .map(|(_, place)| Ok(i128::from(place.order(polynomial)?) * place.degree() as i128));
        Ok(orders.sum::<Result<i128>>()? == 0)
    }

    /// Checks that outside the listed primes every variable is integral and no step ramifies.
    pub(crate) fn check_cover(&self) -> Result<()> {
        if self.is_covered.get() {
            return Ok(());
        }
        Step::Ramification.require(self.fibre(&None).is_ok(), || {
            "the witness lacks the places at infinity".to_owned()
        })?;
        for ((equation, step), variable) in
            self.tower.equations.iter().zip(&self.tower.steps).zip(1..)
        {
            for (polynomial, what) in [
                (&step[step.len() - 1], "leading coefficient"),
                (&equation.derivative(variable), "derivative"),
            ] {
                let reason = || {
                    format!(
                        "the {what} of equation {variable} vanishes over a prime that is not listed"
                    )
                };
                Step::Ramification.require(self.is_unit_elsewhere(polynomial)?, reason)?;
            }
        }
        self.is_covered.set(true);
        Ok(())
    }

    /// Hurwitz's formula for 1 - g, summed over the factors of the tower.
    pub(crate) fn euler_characteristic(&self) -> Result<i64> {
        self.check_cover()?;
        Ok(self.tower.degree as i64
            - self
                .places()
                .map(|(_, place)| place.d * place.degree() as i64)
                .sum::<i64>()
                / 2)
    }

    /// Checks that the listed primes include all those whose degree divides `degree`, by counting them.
    pub(crate) fn check_primes(&self, degree: usize) -> Result<()> {
        // x^(q^d) - x is the product of those primes.
        let listed = self
            .fibres
            .iter()
            .filter(|fibre| fibre.prime.is_some() && degree.is_multiple_of(fibre.degree()));
        let all = u32::try_from(degree)
            .ok()
            .and_then(|degree| self.tower.field.order().checked_pow(degree));
        let reason = || format!("the witness lacks a prime whose degree divides {degree}");
        Step::Completeness.require(
            all == Some(listed.map(|fibre| fibre.degree() as u64).sum()),
            reason,
        )?;
        self.fibre(&None).map(drop)
    }

    /// A factor of the tower is made of whole places over every prime; after extending the
    /// constants, a place falls into f places with the same e. If that leaves room for a proper
    /// factor, the witness must show that only the constants have no pole.
    fn check_field(&self) -> Result<()> {
        let n = self.tower.degree;
        let leaves_room = |parts: &dyn Fn(&Place, usize) -> Vec<usize>| {
            let mut possible = vec![true; n + 1];
            for fibre in &self.fibres {
                let mut sums = vec![false; n + 1];
                sums[0] = true;
                for part in fibre
                    .places
                    .iter()
                    .flat_map(|place| parts(place, place.degree() / fibre.degree()))
                {
                    (part..=n).rev().for_each(|i| sums[i] |= sums[i - part]);
                }
                possible
                    .iter_mut()
                    .zip(sums)
                    .for_each(|(possible, sum)| *possible &= sum);
            }
            possible[1..n].contains(&true)
        };
        let index = self
            .places()
            .fold(0, |index, (_, place)| gcd(index, place.degree() as u64));
        if !leaves_room(&|place, f| vec![place.e; f])
            || (index == 1 && !leaves_room(&|place, f| vec![place.e * f]))
        {
            return Ok(());
        }
        let reason = || {
            "neither the splitting of the primes nor a basis shows that the tower is a field with these constants"
                .to_owned()
        };
        Step::Irreducibility.require(self.witness.bases.contains_key("0"), reason)?;
        Step::Irreducibility.require(
            self.dimension_from_basis("0", &vec![0; self.places().count()])? == 1,
            reason,
        )
    }
}
