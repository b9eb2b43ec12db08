//! Automorphisms and isomorphisms over K.
//!
//! An isomorphism is known from what it does to the series at one place. As in Hess, "An algorithm
//! for computing isomorphisms of algebraic function fields", the place is taken from a finite set
//! that isomorphisms respect, and each member of the other curve's set is tried as its image.
//!
//! 1. [`supply`] has those sets, and chooses the places to mark.
//! 2. [`parameter`] finds a uniformiser there that isomorphisms respect too.
//! 3. [`marking`] compares two marked curves, with the help of [`embedding`].
//! 4. [`fractions`] turns the series of an image into a function, and [`map`] checks the equations.
//! 5. [`search`] skips the places that the group found so far has settled, by [`places`] and
//!    [`orbits`].
//!
//! Every map is checked exactly, and every place that is not tried is ruled out by a proof. So the
//! order is exact. [`listing`] lists a subgroup, [`table`] names it, and [`line`] has genus 0.

mod embedding;
mod fractions;
mod line;
mod listing;
mod map;
mod marking;
mod orbits;
mod parameter;
mod places;
mod search;
mod supply;
mod table;

pub(crate) use fractions::Fractions;
pub(crate) use listing::Listing;
pub use map::Automorphism;
pub(crate) use map::Shapes;

use crate::place::sort_places;
use crate::{Curve, Error, Function, Limit, Place, Result};
use fractions::Fraction;
use itertools::Itertools;
use malachite::Natural;
use orbits::Numbering;
use places::Action;
use std::fmt;
use std::sync::Arc;

/// A larger group is not listed to find its name.
const LARGEST_NAMED_GROUP: u32 = 1 << 11;

/// A group of automorphisms over K, held by its generators. Clones are cheap.
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::Curve;
///
/// let line = Curve::rational(Gf::new(8)?, "x");
/// let x = &line.x();
/// let klein = line.adjoin("y", |y| x.power(3) * y + y.power(3) + x)?;
///
/// let group = klein.automorphisms()?;
/// assert_eq!(*group.order(), 168);
/// assert_eq!(group.orbits(&klein.places(1)?)?.len(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct AutomorphismGroup {
    curve: Curve,
    order: Natural,
    /// Whether it is known to hold every automorphism of the curve.
    is_whole: bool,
    listing: Arc<Listing>,
}

/// What a curve remembers of its group. It must not hold the curve itself.
struct Remembered {
    generators: Vec<Vec<Fraction>>,
    order: Natural,
}

impl Curve {
    /// The group of all the automorphisms over K. A curve of genus 1 is refused.
    pub fn automorphisms(&self) -> Result<AutomorphismGroup> {
        let remembered = self.remember(|| {
            let found = match self.genus()? {
                0 => line::automorphisms(self)?,
                1 => return Err(Error::Unsupported(GENUS_ONE.to_owned())),
                _ => search::automorphisms(self)?,
            };
            Ok(Remembered {
                generators: found
                    .generators
                    .into_iter()
                    .map(|map| map.fractions)
                    .collect(),
                order: found.order,
            })
        })?;

        let shapes = Shapes::of(self)?;
        let rebuild = |fractions: &Vec<Fraction>| shapes.map(fractions.clone());
        let generators: Vec<_> = remembered.generators.iter().map(rebuild).try_collect()?;
        Ok(AutomorphismGroup {
            curve: self.clone(),
            order: remembered.order.clone(),
            is_whole: true,
            listing: Arc::new(Listing::new(&shapes, &generators)?),
        })
    }

    /// Whether the two function fields are isomorphic over K.
    ///
    /// ```
    /// use fftower_algebra::Gf;
    /// use fftower_towers::Curve;
    ///
    /// let line = Curve::rational(Gf::new(7)?, "x");
    /// let f = (line.x().power(5) + line.x() + 3).result()?;
    /// let with_factor = |c: i64| line.adjoin("y", |y| c * y.power(2) - &f);
    ///
    /// // 2 is a square modulo 7, and 3 is not.
    /// assert!(with_factor(1)?.is_isomorphic(&with_factor(2)?)?);
    /// assert!(!with_factor(1)?.is_isomorphic(&with_factor(3)?)?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_isomorphic(&self, other: &Self) -> Result<bool> {
        if self.has_genus_and_field_of(other)? && self.genus()? == 1 {
            return crate::zeta::are_isomorphic_in_genus_one(self, other);
        }
        Ok(self.isomorphism(other)?.is_some())
    }

    /// Functions on this curve that satisfy the equations of the other and generate the function
    /// field, if there are any. Curves of genus 1 are refused.
    pub fn isomorphism(&self, other: &Self) -> Result<Option<Vec<Function>>> {
        if !self.has_genus_and_field_of(other)? {
            return Ok(None);
        }

        let map = match self.genus()? {
            0 => Some(line::isomorphism(self, other)?),
            1 => return Err(Error::Unsupported(GENUS_ONE.to_owned())),
            _ => search::isomorphism(self, other)?,
        };
        Ok(map.map(|map| map.images().to_vec()))
    }

    fn has_genus_and_field_of(&self, other: &Self) -> Result<bool> {
        if self.field() != other.field() {
            return Err(Error::Unsupported(format!(
                "the curves must have the same field, with the same modulus, and have {} and {}",
                self.field(),
                other.field()
            )));
        }
        Ok(self.genus()? == other.genus()?)
    }
}

const GENUS_ONE: &str = "the maps of a curve of genus 1 are not searched for: it has a translation \
    for each rational place, which `class_group` describes, and `fixed` takes maps that you give";

impl AutomorphismGroup {
    /// The group that some automorphisms of a curve generate, in any genus. Its elements are listed
    /// to find its order, within [`Limit::Group`].
    pub fn generated_by(curve: &Curve, generators: &[Automorphism]) -> Result<Self> {
        if generators.iter().any(|map| map.curve() != curve) {
            return Err(Error::DifferentCurves("the automorphisms and the curve"));
        }
        let shapes = match generators.first() {
            Some(map) => map.shapes.clone(),
            None => Shapes::of(curve)?,
        };

        let listing = Listing::new(&shapes, generators)?;
        Ok(Self {
            curve: curve.clone(),
            order: listing.elements()?.len().into(),
            is_whole: false,
            listing: Arc::new(listing),
        })
    }

    /// The same from the images of the variables.
    pub(crate) fn of_maps(curve: &Curve, maps: &[Vec<Function>]) -> Result<Self> {
        let shapes = Shapes::of(curve)?;
        let generators: Vec<_> = maps
            .iter()
            .map(|images| shapes.check(images))
            .try_collect()?;
        Self::generated_by(curve, &generators)
    }

    /// The curve that it acts on.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// The number of elements.
    pub fn order(&self) -> &Natural {
        &self.order
    }

    /// Some generators; none for the trivial group of a curve.
    pub fn generators(&self) -> &[Automorphism] {
        self.listing.generators()
    }

    /// Whether these automorphisms all belong to the group.
    pub fn contains(&self, maps: &[Automorphism]) -> Result<bool> {
        if maps.iter().any(|map| *map.curve() != self.curve) {
            return Err(Error::DifferentCurves("the automorphisms and the group"));
        }
        if self.is_whole {
            return Ok(true);
        }

        let joined = Self::generated_by(&self.curve, &[self.generators(), maps].concat())?;
        Ok(joined.order == self.order)
    }

    /// Every element, the identity first, within [`Limit::Group`].
    pub fn elements(&self) -> Result<Vec<Automorphism>> {
        self.curve
            .budget()
            .check(Limit::Group, self.order.clone())?;
        self.listing.maps()
    }

    /// `C2^2 x C4` for an abelian group, `D5` for the dihedral group of order 10, and `S3`, `Q8`,
    /// `A4`, `S4` or `A5`. Any other is `non-abelian of order 168`, or past 2048 `of order 6048`.
    pub fn name(&self) -> Result<String> {
        if self.order > LARGEST_NAMED_GROUP {
            return Ok(format!("of order {}", self.order));
        }
        Ok(self.listing.elements()?.table().name())
    }

    /// The whole orbits that meet these places, in the order in which they first do. Each is in
    /// the standard order.
    pub fn orbits(&self, places: &[Place]) -> Result<Vec<Vec<Place>>> {
        let mut action = Action::new(&self.curve);
        let mut seen = Numbering::default();

        let mut orbits = Vec::new();
        for start in places {
            if *start.curve() != self.curve {
                return Err(Error::DifferentCurves("the places and the group"));
            }

            let first = seen.places.len();
            seen.insert(start);
            let mut next = first;
            while let Some(place) = seen.places.get(next).cloned() {
                for generator in self.generators() {
                    seen.insert(&action.image(generator, &place)?);
                }
                self.curve
                    .budget()
                    .check(Limit::Places, seen.places.len())?;
                next += 1;
            }

            if next > first {
                orbits.push(sort_places(seen.places[first..].to_vec())?);
            }
        }
        Ok(orbits)
    }

    pub(crate) fn listing(&self) -> &Listing {
        &self.listing
    }
}

impl fmt::Display for AutomorphismGroup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a group of order {} on {}", self.order, self.curve)
    }
}

impl fmt::Debug for AutomorphismGroup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}, generated by {:?}", self.generators())
    }
}
