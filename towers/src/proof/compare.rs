//! Whether a certificate speaks of a given curve, and of given objects on it.
//!
//! What the checker has found is compared, not the certificate's text. So another spelling of a
//! divisor, or another order of the witness's places, makes no difference.

use super::code::{CodeDescription, are_all_outside, are_split, block_height};
use super::series::fibre_as_series;
use crate::{Curve, Divisor, Error, Function, Limit, Place, Points, Prime, Result};
use fftower_algebra::{Elem, Field, FiniteField, Gf, MPoly};
use fftower_checker::{self as checker, Dossier, Limits, Object, Positions, Theorem};
use std::collections::BTreeMap;

/// Something that a certificate can have a name for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Subject {
    /// A divisor or a place.
    Divisor(Divisor),
    /// A function.
    Function(Function),
    /// A code.
    Code(CodeDescription),
}

impl Curve {
    /// The first way in which the tower of a verified certificate is not this one, in words.
    pub fn difference_from(&self, dossier: &Dossier, theorem: &Theorem) -> Option<String> {
        let k = self.field();
        let tower = &dossier.tower;

        if tower.order != k.order() {
            return Some(format!("its field is GF({}), not {k}", tower.order));
        }
        if k.absolute_degree() > 1 && theorem.field.modulus() != k.modulus() {
            return Some(format!(
                "its field has another modulus than {}",
                k.format_modulus()
            ));
        }
        if tower.variables != self.names() {
            return Some(format!("its variables are not {}", self.names().join(", ")));
        }

        let pairs = theorem.polynomials.iter().zip(self.equations());
        for ((stated, own), name) in pairs.zip(&self.names()[1..]) {
            if monic(&moved(stated, k)) != monic(own) {
                return Some(format!("it has another equation for {name}"));
            }
        }
        None
    }

    /// Whether an object of a verified certificate about this tower is the given one.
    pub fn is_same_object(
        &self,
        dossier: &Dossier,
        theorem: &Theorem,
        object: &Object,
        subject: &Subject,
    ) -> Result<bool> {
        let mut comparison = Comparison {
            curve: self,
            dossier,
            theorem,
            fibres: BTreeMap::new(),
        };

        match (object, subject) {
            (Object::Divisor(terms), Subject::Divisor(divisor)) => {
                comparison.is_divisor(terms, divisor)
            }
            (Object::Function(numerator, denominator), Subject::Function(f)) => {
                let left = &moved(numerator, self.field()) * f.denominator();
                let right = &moved(denominator, self.field()) * f.numerator();
                Ok(self.extends(f.curve()) && self.vanishes(&(&left - &right))?)
            }
            (_, Subject::Code(code)) if code.curve() == self => comparison.is_code(object, code),
            _ => Ok(false),
        }
    }
}

/// The same coefficient in a field that differs at most in its generator's name.
fn moved_element(c: Elem, from: &Gf, to: &Gf) -> Elem {
    to.element(from.symbol(c)).expect("the orders are equal")
}

fn moved(polynomial: &MPoly<Gf>, k: &Gf) -> MPoly<Gf> {
    let from = polynomial.field();
    let terms = polynomial.terms().iter();
    MPoly::new(
        k,
        terms.map(|(m, c)| (m.clone(), moved_element(*c, from, k))),
    )
}

fn monic(equation: &MPoly<Gf>) -> MPoly<Gf> {
    let k = equation.field();
    let (_, lead) = equation.terms().last().expect("an equation is not 0");
    equation.scaled(&k.div(&k.one(), lead))
}

struct Comparison<'a> {
    curve: &'a Curve,
    dossier: &'a Dossier,
    theorem: &'a Theorem,
    /// The places of those fibres of the witness that have been looked at, in its order.
    fibres: BTreeMap<usize, Vec<Place>>,
}

impl Comparison<'_> {
    fn is_divisor(&mut self, terms: &BTreeMap<usize, i64>, divisor: &Divisor) -> Result<bool> {
        if divisor.curve() != self.curve || divisor.terms().len() != terms.len() {
            return Ok(false);
        }
        for (&index, &multiplicity) in terms {
            if divisor.multiplicity(&self.place(index)?) != multiplicity {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn is_code(&mut self, object: &Object, code: &CodeDescription) -> Result<bool> {
        match (object, code) {
            (Object::Evaluation(terms, at), CodeDescription::Evaluation(divisor, places))
            | (Object::Differential(terms, at), CodeDescription::Differential(divisor, places)) => {
                Ok(self.is_divisor(terms, divisor)? && self.are_places(at, divisor, places)?)
            }
            (
                Object::Shifted {
                    block_height: stated_height,
                    dimension: stated_dimension,
                },
                CodeDescription::Shifted {
                    curve,
                    factors,
                    dimension,
                },
            ) => Ok(
                *stated_height == block_height(curve, *factors) && stated_dimension == dimension
            ),
            _ => Ok(false),
        }
    }

    fn are_places(
        &mut self,
        stated: &Positions,
        divisor: &Divisor,
        places: &Points,
    ) -> Result<bool> {
        match stated {
            Positions::All => Ok(are_all_outside(divisor, places)),
            Positions::Split => are_split(places),
            Positions::Listed(indices) if indices.len() == places.len() => {
                for &index in indices {
                    if places.position(&self.place(index)?)?.is_none() {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
            _ => Ok(false),
        }
    }

    /// The place with this index in the witness.
    fn place(&mut self, mut index: usize) -> Result<Place> {
        let mut fibre = 0;
        while index >= self.dossier.witness.fibres[fibre].places.len() {
            index -= self.dossier.witness.fibres[fibre].places.len();
            fibre += 1;
        }

        if !self.fibres.contains_key(&fibre) {
            self.fibres.insert(fibre, self.places_of_fibre(fibre)?);
        }
        Ok(self.fibres[&fibre][index].clone())
    }

    /// The checker tells which of the curve's places each one of the witness is.
    fn places_of_fibre(&self, fibre: usize) -> Result<Vec<Place>> {
        let k = self.curve.field();
        let prime = match &self.theorem.primes[fibre] {
            Some(stated) => Prime::finite(stated.map(k, |&c| moved_element(c, stated.field(), k))),
            None => Prime::INFINITY,
        };
        let places = self.curve.places_over(&prime)?;
        if places.len() == 1 {
            return Ok(places);
        }

        let own = self.as_series(&prime, &places)?;
        match self.dossier.match_places(fibre, &own) {
            Ok(positions) => Ok(positions.iter().map(|&at| places[at].clone()).collect()),
            Err(reason) => Err(cannot_compare(reason)),
        }
    }

    /// The places over a prime, with series that are long enough to show them to be just that.
    fn as_series(&self, prime: &Prime, places: &[Place]) -> Result<checker::Fibre> {
        let mut effort = 1;
        loop {
            self.curve.budget().check(Limit::Terms, effort)?;
            let series = fibre_as_series(self.curve, prime, places, effort)?;

            match self.dossier.verify_fibre(&series, Limits::NONE) {
                Ok(()) => return Ok(series),
                Err(checker::Error::Rejected { .. }) => effort *= 2,
                Err(reason) => return Err(cannot_compare(reason)),
            }
        }
    }
}

fn cannot_compare(reason: checker::Error) -> Error {
    Error::Unsupported(format!("the places cannot be compared: {reason}"))
}
