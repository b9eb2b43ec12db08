//! The Jacobian: the group of divisor classes of degree 0.
//!
//! Fix a *base place* P of least degree, and let O be the ring of the functions with no other pole.
//! The ideals of O are the effective divisors E away from P, and such an ideal stands for the class
//! of E - r·P, where r makes the degree 0. So classes are added by multiplying ideals.
//!
//! If f is a function of least pole order in the ideal of E, its zeros are E + E'. Then E' stands
//! for the opposite class, and it has the least degree that any ideal of that class has: at most g
//! if P is rational. Passing from E to E' is a *flip*, and two flips reduce an ideal. This is the
//! reduction of Arita for C_ab curves, and of Hess for any curve.
//!
//! | File | Holds |
//! | --- | --- |
//! | [`ring`] | O as a module over `K[z]`, with its table of products |
//! | [`model`] | the choice of P, and that table from series at P |
//! | [`lattice`] | submodules, and the two eliminations that all the arithmetic uses |
//! | [`ideal`] | products, flips and multiples |
//! | [`divisors`] | from a divisor to its ideal, and back |
//! | [`class`] | the public type of a class |
//! | [`search`] | baby steps and giant steps |
//! | [`logarithm`] | orders and discrete logarithms |
//! | [`structure`] | the invariant factors |
//!
//! Once the table is known, no place, series or factor is needed. Let n be the rank of O, which is
//! at most g + deg P, and at most the degree of the tower if P is totally ramified. An addition
//! takes O(n·(g + n)) operations on rows of about 4g entries. For n = 2 that is the cost of
//! Cantor's algorithm.

mod class;
mod divisors;
mod ideal;
mod lattice;
mod logarithm;
mod model;
mod ring;
mod search;
mod structure;

pub use class::DivisorClass;

use crate::{Curve, Divisor, Error, Place, Prime, Result};
use fftower_algebra::Rng;
use ideal::Ideal;
use model::Model;
use ring::Ring;
use std::fmt;
use std::sync::Arc;

/// A random class is made of at least this many places.
const PLACES_IN_A_RANDOM_CLASS: usize = 3;

/// The group of the divisor classes of degree 0 of a curve. Clones are cheap.
///
/// ```
/// use fftower_algebra::{Gf, Rng};
/// use fftower_towers::Curve;
///
/// let line = Curve::rational(Gf::new(8)?, "x");
/// let x = &line.x();
/// let klein = line.adjoin("y", |y| x.power(3) * y + y.power(3) + x)?;
///
/// let jacobian = klein.jacobian()?;
/// assert_eq!(jacobian.invariant_factors()?, [14u32, 14, 14]);
///
/// let class = jacobian.random_class(&mut Rng::new(1))?;
/// assert_eq!((14 * &class).result()?, jacobian.zero());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Jacobian {
    curve: Curve,
    model: Arc<Model>,
}

impl Curve {
    /// The group of the divisor classes of degree 0.
    pub fn jacobian(&self) -> Result<Jacobian> {
        Ok(Jacobian {
            curve: self.clone(),
            model: self.remember(|| Model::of(self))?,
        })
    }
}

impl Jacobian {
    /// The curve.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// The place along which divisors are reduced. It has the least degree, and it is totally
    /// ramified over K(x) if a rational place is.
    pub fn base_place(&self) -> Place {
        Place::new(&self.curve, self.model.base.clone())
    }

    /// The class of the principal divisors.
    pub fn zero(&self) -> DivisorClass {
        DivisorClass::new(self, self.ring().unit_ideal())
    }

    /// The class of a divisor of degree 0.
    pub fn class_of(&self, divisor: &Divisor) -> Result<DivisorClass> {
        if *divisor.curve() != self.curve {
            return Err(Error::DifferentCurves("the divisor and the Jacobian"));
        }
        if divisor.degree() != 0 {
            return Err(Error::NotOfDegreeZero(divisor.degree()));
        }
        Ok(self.opposite_class(&self.opposite_ideal(divisor)?))
    }

    /// The class of a sum of a few random places, less a multiple of the base place. Such classes
    /// generate the group, but they are not uniform in it.
    pub fn random_class(&self, rng: &mut Rng) -> Result<DivisorClass> {
        let ring = self.ring();
        let greatest_degree = self.degree_of_generators()?;

        let mut ideal = ring.unit_ideal();
        let mut places = 0;
        while places < PLACES_IN_A_RANDOM_CLASS
            || !ring.degree(&ideal).is_multiple_of(ring.place_degree())
        {
            if let Some(place) = self.try_random_place(greatest_degree, rng)? {
                ideal = ring.add_and_flip(&ideal, &self.ideal_of_place(&place)?);
                places += 1;
            }
        }
        Ok(self.opposite_class(&ideal))
    }

    /// The places up to this degree generate all divisor classes.
    ///
    /// Over GF(q^d), a character of the classes that is not trivial in degree 0 sums to at most
    /// (2g - 2)·q^(d/2) on the points. If q^(d/2) > 4g - 2, there are more points than that, so it
    /// is not 1 on all of them. The degree d + 1 then rules out the characters of the degree.
    fn degree_of_generators(&self) -> Result<usize> {
        let q = u128::from(self.curve.field().order());
        let threshold = (4 * u128::from(self.curve.genus()?)).pow(2);

        let d = threshold.checked_ilog(q).unwrap_or(0) as usize + 1;
        Ok(d + usize::from(self.ring().place_degree() > 1))
    }

    /// A place of at most this degree over a random prime, if it has one. Each such place can come.
    fn try_random_place(&self, greatest_degree: usize, rng: &mut Rng) -> Result<Option<Place>> {
        let degree = 1 + rng.below(greatest_degree as u64) as usize;
        let prime = if degree == 1 && rng.below(self.curve.field().order() + 1) == 0 {
            Prime::INFINITY
        } else {
            Prime::finite(self.curve.random_irreducible(degree, rng)?)
        };

        let mut places = self.curve.fibre(&prime)?;
        places.retain(|place| place.degree() <= greatest_degree);
        let chosen = rng.below(places.len() as u64) as usize;
        Ok(places.into_iter().nth(chosen))
    }

    /// The negative of the class of an ideal.
    fn opposite_class(&self, ideal: &Ideal) -> DivisorClass {
        DivisorClass::new(self, self.ring().canonical_flip(ideal))
    }

    fn ring(&self) -> &Ring {
        &self.model.ring
    }
}

impl fmt::Debug for Jacobian {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the Jacobian of {}", self.curve)
    }
}
