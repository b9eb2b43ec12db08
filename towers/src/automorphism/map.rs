//! One automorphism, as the images of the variables.
//!
//! An image has as many poles as its variable, so it is one of the [fractions](super::fractions)
//! of that degree. Products are taken on series and read back, and their formulas do not swell.

use super::fractions::{Fraction, Fractions};
use super::listing::Listing;
use super::places::Action;
use crate::{Curve, Divisor, Error, Expansion, Function, Place, Result};
use itertools::Itertools;
use std::fmt;
use std::sync::Arc;

/// An equation that fails almost always does so within this many terms.
const TERMS_OF_A_GLANCE: usize = 256;

/// An automorphism over K of a curve. It takes the point (x, y, …) to the point whose coordinates
/// are its images.
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::{Automorphism, Curve};
///
/// let line = Curve::rational(Gf::new(7)?, "x");
/// let rotation = Automorphism::new(&line, &[(1 / (1 - &line.x())).result()?])?;
///
/// assert_eq!(rotation.order()?, 3);
/// assert_eq!(rotation.pow(2)?.to_string(), "x -> (x + 6)/x");
/// assert_eq!(rotation.apply(&line.infinity()?)?.to_string(), "place(x = 0)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Automorphism {
    pub(super) shapes: Arc<Shapes>,
    pub(super) fractions: Vec<Fraction>,
    images: Vec<Function>,
}

/// The fractions that the images of the variables of a *target* curve can be, on the curve of a
/// place. For automorphisms, the two curves are the same.
pub(crate) struct Shapes {
    pub(super) place: Place,
    target: Curve,
    pub(super) of_variable: Vec<Arc<Fractions>>,
    /// The number of poles of each variable.
    pub(super) degrees: Vec<usize>,
}

impl Shapes {
    pub(crate) fn new(place: &Place, target: &Curve) -> Result<Arc<Self>> {
        let mut degrees = Vec::new();
        let mut of_variable: Vec<Arc<Fractions>> = Vec::new();
        for variable in target.variables() {
            let degree = variable.poles()?.degree() as usize;
            of_variable.push(match degrees.iter().position(|&other| other == degree) {
                Some(earlier) => of_variable[earlier].clone(),
                None => Arc::new(Fractions::new(place, degree)?),
            });
            degrees.push(degree);
        }

        Ok(Arc::new(Self {
            place: place.clone(),
            target: target.clone(),
            of_variable,
            degrees,
        }))
    }

    pub(super) fn of(curve: &Curve) -> Result<Arc<Self>> {
        Self::new(&curve.small_place()?, curve)
    }

    /// How many terms of its images fix a map.
    pub(crate) fn terms(&self) -> usize {
        let terms = self.of_variable.iter().map(|fractions| fractions.terms());
        terms.max().expect("there is a variable")
    }

    /// The isomorphism whose images have these series, if there is one. It is checked exactly.
    pub(crate) fn map_with(self: &Arc<Self>, series: &[Expansion]) -> Result<Option<Automorphism>> {
        let Some(map) = self.read_back(series)? else {
            return Ok(None);
        };
        let is_isomorphism = map.broken_equation()?.is_none() && map.is_onto()?;
        Ok(is_isomorphism.then_some(map))
    }

    fn read_back(self: &Arc<Self>, series: &[Expansion]) -> Result<Option<Automorphism>> {
        let mut fractions = Vec::new();
        for (shape, image) in self.of_variable.iter().zip(series) {
            let Some(fraction) = shape.find(image)? else {
                return Ok(None);
            };
            fractions.push(fraction);
        }
        self.map(fractions).map(Some)
    }

    /// The map with these images, which is known to be an isomorphism.
    pub(super) fn map(self: &Arc<Self>, fractions: Vec<Fraction>) -> Result<Automorphism> {
        let mut images = Vec::new();
        for (shape, fraction) in self.of_variable.iter().zip(&fractions) {
            images.push(shape.function(fraction)?);
        }
        Ok(Automorphism {
            shapes: self.clone(),
            fractions,
            images,
        })
    }

    fn series_of(&self, functions: &[Function]) -> Result<Vec<Expansion>> {
        let expand = |f| self.place.expand(f, self.terms());
        functions.iter().map(expand).collect()
    }

    pub(super) fn identity(self: &Arc<Self>) -> Result<Automorphism> {
        let identity = self.read_back(&self.series_of(&self.target.variables())?)?;
        Ok(identity.expect("each variable has its own degree"))
    }

    /// The automorphism with these images, or the reason why there is none.
    pub(super) fn check(self: &Arc<Self>, images: &[Function]) -> Result<Automorphism> {
        let curve = &self.target;
        let refuse = |reason: &str| Error::NotAutomorphism(reason.to_owned());
        if images.len() != curve.names().len() {
            return Err(refuse("it must give an image for each variable"));
        }
        let images: Vec<Function> = images.iter().map(|f| f.on(curve)).try_collect()?;

        let found = self.read_back(&self.series_of(&images)?)?;
        let broken = match &found {
            Some(map) if are_equal(&map.images, &images)? => match map.broken_equation()? {
                None if map.is_onto()? => return Ok(map.clone()),
                broken => broken,
            },
            // Some image has too many poles, so only the message is still open.
            _ => self.broken_equation(&images, |_| TERMS_OF_A_GLANCE)?,
        };

        Err(match broken.map(|variable| &curve.names()[variable]) {
            Some(name) => refuse(&format!(
                "the images do not satisfy the equation of `{name}`"
            )),
            None => refuse("it is not invertible"),
        })
    }

    /// The variable of the first equation whose value at the images does not vanish to the order
    /// that is given for that variable.
    fn broken_equation(
        &self,
        images: &[Function],
        order: impl Fn(usize) -> usize,
    ) -> Result<Option<usize>> {
        for step in self.target.steps() {
            let order = order(step.variable) as i64;
            let holds = self.target.budget().with_terms(self.terms(), |terms| {
                let mut point = self.place.expand_all(&images[..=step.variable], terms)?;
                let value = point.evaluate(&step.equation);
                Ok(match value.valuation() {
                    Some(_) => Some(false),
                    None => (value.precision() > order).then_some(true),
                })
            })?;

            if !holds {
                return Ok(Some(step.variable));
            }
        }
        Ok(None)
    }
}

fn are_equal(left: &[Function], right: &[Function]) -> Result<bool> {
    for (f, g) in left.iter().zip(right) {
        if !f.sub(g)?.is_zero()? {
            return Ok(false);
        }
    }
    Ok(true)
}

impl Automorphism {
    /// The automorphism with these images of the variables. Any other map is refused.
    pub fn new(curve: &Curve, images: &[Function]) -> Result<Self> {
        Shapes::of(curve)?.check(images)
    }

    /// The variable of an equation that the images do not satisfy. A function that vanishes to a
    /// higher order than it has poles is 0.
    fn broken_equation(&self) -> Result<Option<usize>> {
        let shapes = &self.shapes;
        let equations = shapes.target.equations();

        shapes.broken_equation(&self.images, |variable| {
            let mut poles = 0;
            for (i, shape) in shapes.of_variable.iter().enumerate() {
                poles += equations[variable - 1].degree_in(i) as usize * shape.height();
            }
            poles / shapes.place.degree()
        })
    }

    /// An embedding of function fields is onto if the image of x has as many poles as x.
    fn is_onto(&self) -> Result<bool> {
        Ok(self.images[0].poles()?.degree() as usize == self.shapes.degrees[0])
    }

    /// The curve.
    pub fn curve(&self) -> &Curve {
        self.shapes.place.curve()
    }

    /// The images of the variables, x first.
    pub fn images(&self) -> &[Function] {
        &self.images
    }

    /// The map that takes a point through `first`, and then through this one.
    pub fn after(&self, first: &Self) -> Result<Self> {
        if self.curve() != first.curve() {
            return Err(Error::DifferentCurves("the two automorphisms"));
        }

        let mut series = Vec::new();
        for (shape, fraction) in self.shapes.of_variable.iter().zip(&self.fractions) {
            series.push(shape.table_of_images(&first.images)?.quotient(fraction));
        }
        let product = self.shapes.read_back(&series)?;
        Ok(product.expect("an automorphism keeps the degree of a function"))
    }

    /// A power, with any sign.
    pub fn pow(&self, exponent: i64) -> Result<Self> {
        let mut rest = match u64::try_from(exponent) {
            Ok(exponent) => exponent,
            Err(_) => exponent.rem_euclid(self.order()? as i64) as u64,
        };

        let mut power = self.shapes.identity()?;
        let mut square = self.clone();
        while rest > 0 {
            if rest % 2 == 1 {
                power = power.after(&square)?;
            }
            square = square.after(&square)?;
            rest /= 2;
        }
        Ok(power)
    }

    /// The order. It is found by listing the powers, within [`Limit::Group`](crate::Limit::Group).
    pub fn order(&self) -> Result<u64> {
        let listing = Listing::new(&self.shapes, std::slice::from_ref(self))?;
        Ok(listing.elements()?.len() as u64)
    }

    /// The image of a place.
    pub fn apply(&self, place: &Place) -> Result<Place> {
        Action::new(self.curve()).image(self, place)
    }

    /// The image of a divisor.
    pub fn apply_to_divisor(&self, divisor: &Divisor) -> Result<Divisor> {
        let mut action = Action::new(self.curve());

        let mut terms = Vec::new();
        for (place, multiplicity) in divisor.terms() {
            terms.push((action.image(self, &place)?, multiplicity));
        }
        Divisor::new(self.curve(), terms)
    }

    /// The function with the images in the place of the variables. Its value at a place is that of
    /// f at the place's image.
    pub fn pull_back(&self, f: &Function) -> Result<Function> {
        f.on(self.curve())?.substitute(&self.images)
    }
}

impl PartialEq for Automorphism {
    fn eq(&self, other: &Self) -> bool {
        self.curve() == other.curve() && self.fractions == other.fractions
    }
}

impl Eq for Automorphism {}

/// A map that the tower language reads back.
impl fmt::Display for Automorphism {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let variables = self.shapes.target.names().join(", ");
        let images = self.images.iter().join(", ");
        match self.images.len() {
            1 => write!(f, "{variables} -> {images}"),
            _ => write!(f, "({variables}) -> ({images})"),
        }
    }
}

impl fmt::Debug for Automorphism {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
