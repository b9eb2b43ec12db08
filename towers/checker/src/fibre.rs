//! The proof that the solutions over a prime are all its places, each once.
//!
//! A solution is followed through its infinitely near points: centre the variables, divide by the
//! first one of least valuation, and repeat. The values met on the way do not depend on the
//! parameter t. If a divisor of valuation 1 is reached, t is a uniformiser; if the values generate
//! the coefficient field, it is the residue field; and if two lists of values are not conjugate,
//! the places differ. Distinct places whose e·f add up to the degree are all the places.

use crate::place::{Expansion, Place, Residues};
use crate::tower::{Prime, Tower};
use crate::{Result, Step, format};
use fftower_algebra::{Elem, ExtensionElem, Field, Matrix, Series};

pub(crate) struct Fibre {
    pub(crate) prime: Prime,
    pub(crate) places: Vec<Place>,
}

/// What is known of one solution so far.
struct Track<'a> {
    place: &'a Place,
    /// Functions that vanish at the place.
    local: Vec<Expansion>,
    /// The least valuation seen; 1 once t is known to be a uniformiser.
    multiplicity: i64,
    /// A basis over K of the field that the values generate, made of products of their powers.
    basis: Vec<ExtensionElem<Elem>>,
    /// The choices made, and each value's minimal polynomial over the values before it. Two
    /// lists of values are conjugate exactly if these agree.
    signature: Vec<(usize, Vec<Elem>)>,
}

impl<'a> Track<'a> {
    fn new(place: &'a Place) -> Option<Self> {
        let mut track = Self {
            place,
            local: Vec::new(),
            multiplicity: 0,
            basis: vec![place.field.one()],
            signature: Vec::new(),
        };
        for variable in &place.variables {
            let is_pole = variable.valuation().is_some_and(|v| v < 0);
            let centred = track.centre(
                &if is_pole {
                    variable.inverse(place.terms)?
                } else {
                    variable.clone()
                },
                is_pole.into(),
            )?;
            track.local.push(centred);
        }
        track.multiplicity = track.local.iter().filter_map(Series::valuation).min()?;
        Some(track)
    }

    /// Records the value of a series, and subtracts it.
    fn centre(&mut self, series: &Expansion, choice: usize) -> Option<Expansion> {
        let (k, value): (&Residues, _) = (&self.place.field, series.coefficient(0)?);
        let (lower, mut power) = (self.basis.clone(), value.clone());
        loop {
            let columns = |elements: &[ExtensionElem<Elem>]| {
                Matrix::from_rows(
                    k.base(),
                    k.degree(),
                    elements.iter().map(|x| x.coordinates()),
                )
                .transposed()
            };
            if let Some(relation) =
                columns(&self.basis).solve(&columns(std::slice::from_ref(&power)))
            {
                self.signature.push((choice, relation.into_entries()));
                return Some(series - &Series::monomial(k, value, 0));
            }
            self.basis
                .extend(lower.iter().map(|element| k.mul(element, &power)));
            power = k.mul(&power, &value);
        }
    }

    /// Moves to the next infinitely near point, if the series are long enough.
    fn blow_up(&mut self) -> Option<()> {
        let pivot = (0..self.local.len()).min_by_key(|&i| self.local[i].valuation_bound())?;
        let inverse = self.local[pivot].inverse(self.place.terms)?;
        for i in (0..self.local.len()).filter(|&i| i != pivot) {
            self.local[i] =
                self.centre(&self.local[i].product(&inverse, self.place.terms), pivot)?;
        }
        self.multiplicity = self.local.iter().filter_map(Series::valuation).min()?;
        Some(())
    }

    fn is_primitive(&self) -> bool {
        self.multiplicity == 1 && self.basis.len() == self.place.degree()
    }
}

impl Fibre {
    /// `first` is the index of the fibre's first place in the whole witness.
    pub(crate) fn check(tower: &Tower, text: &format::Fibre, first: usize) -> Result<Self> {
        let prime = tower.prime(&tower.function(&text.prime)?)?;
        let total = text.places.iter().fold(0usize, |sum, place| {
            sum.saturating_add(place.e.saturating_mul(place.f))
        });
        let count = |step: Step| {
            step.require(total == tower.degree, || {
                format!(
                    "over {}, the sum of e*f is {total}, not {}",
                    text.prime, tower.degree
                )
            })
        };
        if total > 2 * tower.degree {
            count(Step::Distinctness)?;
        }
        let places: Vec<_> = text
            .places
            .iter()
            .zip(first..)
            .map(|(place, index)| Place::lift(tower, &prime, place, index))
            .collect::<Result<_>>()?;
        let mut open: Vec<_> = places
            .iter()
            .map(|place| Track::new(place).ok_or_else(|| place.too_short()))
            .collect::<Result<_>>()?;
        // Exact series never run out, so the rounds are counted too.
        for round in 0.. {
            open.sort_by(|a, b| a.signature.cmp(&b.signature));
            let twin = |i: usize| {
                [i.wrapping_sub(1), i + 1].iter().any(|&j| {
                    open.get(j)
                        .is_some_and(|other| other.signature == open[i].signature)
                })
            };
            let twins: Vec<_> = (0..open.len()).map(twin).collect();
            let mut next = Vec::new();
            for (mut track, has_twin) in open
                .into_iter()
                .zip(twins)
                .filter(|(track, has_twin)| *has_twin || !track.is_primitive())
            {
                let (name, was_primitive) = (&track.place.name, track.is_primitive());
                let reach = track.place.terms as i64
                    + track
                        .place
                        .variables
                        .iter()
                        .filter_map(|series| series.valuation().map(i64::abs))
                        .sum::<i64>();
                if round > reach.min(1 << 16) || track.blow_up().is_none() {
                    return Err(match has_twin && was_primitive {
                        true => Step::Distinctness.fails(format!("the series do not tell {name} from another place")),
                        false => Step::Primitivity.fails(format!("the series at {name} do not show that t is a uniformiser and that they generate the residue field")),
                    });
                }
                next.push(track);
            }
            open = next;
            if open.is_empty() {
                break;
            }
        }
        count(Step::Completeness)?;
        Ok(Self { prime, places })
    }

    pub(crate) fn degree(&self) -> usize {
        self.prime
            .as_ref()
            .map_or(1, |polynomial| polynomial.len() - 1)
    }
}
