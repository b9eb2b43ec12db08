//! Places, and the local questions about functions.

mod branch;
mod order;
mod polygon;
mod prime;

pub(crate) use branch::{Branch, BranchKey};
pub(crate) use order::{coordinate, sort_places};
pub use prime::Prime;

use crate::{Curve, Error, Function, Limit, Result};
use fftower_algebra::{Elem, Extension, ExtensionElem, Gf, Series};
use itertools::Itertools;
use std::sync::Arc;

/// The residue field of a place, as an extension of K.
pub type ResidueField = Extension<Gf>;
/// An element of a residue field.
pub type Residue = ExtensionElem<Elem>;
/// A Laurent series in the uniformiser t of a place.
pub type Expansion = Series<ResidueField>;

/// A place of a curve: a residue field, and a Laurent series in a uniformiser t for each variable.
///
/// Where x - α is a uniformiser, it is t; where 1/x is one, it is t.
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::Curve;
///
/// let line = Curve::rational(Gf::new(4)?, "x");
/// let curve = line.extend("y", |y| y.pow(2)?.add(y)?.sub(&line.x().pow(3)?))?;
/// let infinity = curve.infinity()?;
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
        &self.branch.key.0
    }

    /// The place below on the parent curve.
    pub fn below(&self) -> Option<Self> {
        Some(Self::new(
            self.curve.parent()?,
            self.branch.below()?.clone(),
        ))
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

    /// The valuation of a function that is not 0.
    pub fn valuation(&self, f: &Function) -> Result<i64> {
        if f.on(&self.curve)?.is_zero()? {
            Err(Error::ZeroFunction("finite valuation"))
        } else {
            self.order_of(f)
        }
    }

    /// The first `terms` terms of the series of a function, counted from the leading one.
    pub fn expand(&self, f: &Function, terms: usize) -> Result<Expansion> {
        self.curve.budget().check(Limit::Terms, terms)?;
        if f.on(&self.curve)?.is_zero()? {
            return Ok(Series::zero(self.residue_field()));
        }
        self.expand_to(f, self.order_of(f)? + terms as i64, terms)
    }

    /// The value of a function that has no pole here.
    pub fn value(&self, f: &Function) -> Result<Residue> {
        self.value_or_pole(&f.on(&self.curve)?)?.ok_or(Error::Pole)
    }

    /// The residue of f dx, in the residue field. Its trace to K is what the residue theorem sums.
    pub fn residue(&self, f: &Function) -> Result<Residue> {
        let f = f.on(&self.curve)?;
        self.curve.budget().with_terms(2, |terms| {
            let dx = self.branch.variable(0, terms)?.derivative();
            Ok(self
                .attempt(&f, terms)?
                .and_then(|series| series.product(&dx, terms).coefficient(-1)))
        })
    }

    /// The valuation of a function that is known not to be 0.
    pub(crate) fn order_of(&self, f: &Function) -> Result<i64> {
        Ok(self.branch.valuation(f.numerator())? - self.branch.valuation(f.denominator())?)
    }

    pub(crate) fn value_or_pole(&self, f: &Function) -> Result<Option<Residue>> {
        self.curve.budget().with_terms(1, |terms| {
            let Some(series) = self.attempt(f, terms)? else {
                return Ok(None);
            };
            Ok(if series.valuation().is_some_and(|v| v < 0) {
                Some(None)
            } else {
                series.coefficient(0).map(Some)
            })
        })
    }

    /// The series modulo t^precision, trying `terms` terms of the variables first.
    pub(crate) fn expand_to(
        &self,
        f: &Function,
        precision: i64,
        terms: usize,
    ) -> Result<Expansion> {
        self.curve.budget().with_terms(terms, |terms| {
            Ok(self
                .attempt(f, terms)?
                .filter(|series| series.precision() >= precision)
                .map(|series| series.truncated(precision)))
        })
    }

    fn attempt(&self, f: &Function, terms: usize) -> Result<Option<Expansion>> {
        Ok(self
            .branch
            .evaluate(f.numerator(), terms)?
            .quotient(&self.branch.evaluate(f.denominator(), terms)?, terms))
    }

    pub(crate) fn check_rational(&self) -> Result<()> {
        if self.degree() == 1 {
            Ok(())
        } else {
            Err(Error::NotRational(self.degree()))
        }
    }
}

impl PartialEq for Place {
    fn eq(&self, other: &Self) -> bool {
        self.curve == other.curve && self.branch.key == other.branch.key
    }
}

impl Eq for Place {}

impl std::fmt::Debug for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "place {:?} over {}",
            self.branch.key.1,
            self.prime().format(&self.curve.names()[0])
        )
    }
}

impl Curve {
    /// The places over a prime, in their standard order.
    pub fn places_over(&self, prime: &Prime) -> Result<Vec<Place>> {
        sort_places(self.fibre(prime)?)
    }

    /// e, f and d for each place over a prime, sorted.
    pub fn splitting(&self, prime: &Prime) -> Result<Vec<Splitting>> {
        Ok(self
            .fibre(prime)?
            .iter()
            .map(Place::splitting)
            .collect::<Result<Vec<_>>>()?
            .into_iter()
            .sorted()
            .collect())
    }

    /// The pole of x, if there is only one.
    pub fn infinity(&self) -> Result<Place> {
        the_only(self.fibre(&Prime::INFINITY)?)
    }

    /// The place at which each function takes its value, if there is exactly one. `None` stands
    /// for a pole.
    pub fn place(&self, conditions: &[(Function, Option<Elem>)]) -> Result<Place> {
        let vanishing = |(f, value): &(Function, Option<Elem>)| match value {
            Some(value) => f.on(self)?.sub(&Function::constant(self, *value)),
            None => f.on(self)?.pow(-1),
        };
        let mut functions = Vec::new();
        for f in conditions.iter().map(vanishing) {
            let f = f?;
            functions.extend((!f.is_zero()?).then_some(f));
        }
        let simplest = functions.iter().min_by_key(|f| {
            f.numerator()
                .variable_count()
                .max(f.denominator().variable_count())
        });
        let simplest = simplest
            .ok_or_else(|| Error::Unsupported("these values hold at every place".to_owned()))?;
        let mut places = Vec::new();
        for (place, _) in simplest.zeros()?.terms() {
            if functions
                .iter()
                .try_fold(true, |all, f| Ok::<_, Error>(all && place.order_of(f)? > 0))?
            {
                places.push(place);
            }
        }
        the_only(places)
    }

    /// The places of degree exactly `degree`, in their standard order.
    pub fn places(&self, degree: usize) -> Result<Vec<Place>> {
        self.budget().check(
            Limit::Places,
            self.extension_order(degree)? / malachite::Natural::from(degree.max(1)),
        )?;
        let primes = (1..=degree)
            .filter(|d| degree.is_multiple_of(*d))
            .flat_map(|d| Prime::of_degree(self.field(), d));
        let mut places = Vec::new();
        for prime in primes.chain([Prime::INFINITY]) {
            places.extend(sort_places(
                self.fibre(&prime)?
                    .into_iter()
                    .filter(|place| place.degree() == degree)
                    .collect(),
            )?);
            self.budget().check(Limit::Places, places.len())?;
        }
        Ok(places)
    }

    pub(crate) fn fibre(&self, prime: &Prime) -> Result<Vec<Place>> {
        Ok(self
            .branches(prime)?
            .into_iter()
            .map(|branch| Place::new(self, branch))
            .collect())
    }

    pub(crate) fn first_place(&self, prime: &Prime) -> Result<Place> {
        Ok(Place::new(self, self.first_branch(prime)?))
    }
}

fn the_only(mut places: Vec<Place>) -> Result<Place> {
    match places.len() {
        0 => Err(Error::NoPlace),
        1 => Ok(places.swap_remove(0)),
        _ => Err(Error::SeveralPlaces(
            sort_places(places)?
                .iter()
                .map(Place::describe)
                .collect::<Result<_>>()?,
        )),
    }
}
