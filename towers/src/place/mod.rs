//! Places: a [`Branch`] together with its curve.
//!
//! - [`expansion`]: valuations, values, series and residues of functions;
//! - [`find`]: the places over a prime, of a degree, or with given values;
//! - [`search`]: a few places of low degree, or a random one;
//! - [`order`]: coordinates, and the standard order;
//! - [`describe`]: a place in words.

mod describe;
mod expansion;
mod find;
mod order;
mod search;

pub use order::Coordinate;
pub(crate) use order::sort_places;

use crate::local::{Branch, Prime, ResidueField};
use crate::{Curve, Error, Result};
use std::sync::Arc;

/// A place of a curve: a residue field, and a Laurent series in a uniformiser t for each variable.
///
/// Where x - α is a uniformiser, it is t; where 1/x is one, it is t.
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::Curve;
///
/// let line = Curve::rational(Gf::new(4)?, "x");
/// let curve = line.adjoin("y", |y| y.power(2) + y - line.x().power(3))?;
/// let infinity = curve.infinity()?;
///
/// assert_eq!(infinity.to_string(), "place(x = infinity, y = infinity)");
/// assert_eq!(infinity.valuation(&curve.variables()[1])?, -3);
/// assert_eq!(infinity.different_exponent()?, 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Place {
    curve: Curve,
    branch: Arc<Branch>,
}

/// How a place lies over K(x).
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::{Curve, Prime, Splitting};
///
/// let line = Curve::rational(Gf::new(7)?, "x");
/// let curve = line.adjoin("y", |y| y.power(3) - line.x())?;
/// assert_eq!(curve.splitting(&Prime::INFINITY)?, [Splitting { e: 3, f: 1, d: 2 }]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Splitting {
    /// The ramification index.
    pub e: usize,
    /// The relative degree.
    pub f: usize,
    /// The different exponent.
    pub d: i64,
}

impl Place {
    pub(crate) fn new(curve: &Curve, branch: Arc<Branch>) -> Self {
        Self {
            curve: curve.clone(),
            branch,
        }
    }

    pub(crate) fn branch(&self) -> &Arc<Branch> {
        &self.branch
    }

    /// The curve.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// The place of K(x) below.
    pub fn prime(&self) -> &Prime {
        &self.branch.key.prime
    }

    /// The place below on the parent curve.
    pub fn below(&self) -> Option<Self> {
        let parent = self.curve.parent()?;
        Some(Self::new(parent, self.branch.below()?.clone()))
    }

    /// The residue field.
    pub fn residue_field(&self) -> &ResidueField {
        self.branch.residue_field()
    }

    /// The degree over K.
    pub fn degree(&self) -> usize {
        self.branch.degree()
    }

    /// The ramification index over K(x).
    pub fn ramification_index(&self) -> usize {
        self.branch.ramification_index()
    }

    /// The different exponent over K(x).
    pub fn different_exponent(&self) -> Result<i64> {
        self.branch.different()
    }

    /// e, f and d over K(x).
    pub fn splitting(&self) -> Result<Splitting> {
        Ok(Splitting {
            e: self.ramification_index(),
            f: self.degree() / self.prime().degree(),
            d: self.different_exponent()?,
        })
    }

    pub(crate) fn is_rational(&self) -> bool {
        self.degree() == 1
    }

    pub(crate) fn check_rational(&self) -> Result<()> {
        if !self.is_rational() {
            return Err(Error::NotRational(self.degree()));
        }
        Ok(())
    }
}

impl PartialEq for Place {
    fn eq(&self, other: &Self) -> bool {
        self.curve == other.curve && self.branch.key == other.branch.key
    }
}

impl Eq for Place {}

/// The curve is left out, so that the hash is the same in every run.
impl std::hash::Hash for Place {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        let polynomial = self.prime().polynomial();
        polynomial.map(|p| p.coefficients()).hash(state);
        self.branch.key.path.hash(state);
    }
}
