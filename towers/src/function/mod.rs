//! Elements of a function field.
//!
//! - [`arithmetic`]: sums, products and powers, with the easy cancellations of [`cancel`];
//! - [`substitution`] and [`derivative`];
//! - [`divisor`]: zeros and poles;
//! - [`vector`]: normal forms, norms, traces and minimal polynomials.

mod arithmetic;
mod cancel;
mod derivative;
mod divisor;
mod substitution;
mod vector;

use crate::{Curve, Error, Limit, Result};
use fftower_algebra::{Elem, Field, Gf, MPoly, MonomialOrder, Poly, RationalFunction, format};
use std::fmt;
use std::sync::Arc;

/// A function on a curve: a quotient of polynomials in its variables.
///
/// The quotient is kept as written, since a normal form is dear in a tall tower;
/// [`Self::normal_form`] gives it. A function is also one on every curve above its own.
///
/// Arithmetic is by methods, which each return a `Result`, or by operators on references, which
/// return a [`Formula`](crate::Formula).
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::Curve;
///
/// let line = Curve::rational(Gf::new(5)?, "x");
/// let x = &line.x();
/// let curve = line.adjoin("y", |y| y.power(2) - x.power(3) - x)?;
/// let y = &curve.variables()[1];
///
/// let f = (x / y).result()?;
/// assert_eq!(f.to_string(), "x/y");
/// assert_eq!(f.normal_form()?.to_string(), "y/(x^2 + 1)");
/// assert!(f.sub(&x.div(y)?)?.is_zero()?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Function {
    curve: Curve,
    /// The names of further variables, which satisfy no equation yet.
    indeterminate: Option<Arc<[String]>>,
    numerator: MPoly<Gf>,
    /// Monic, and not the zero function.
    denominator: MPoly<Gf>,
}

impl Function {
    /// A constant.
    pub fn constant(curve: &Curve, value: Elem) -> Self {
        Self::from_polynomial(curve, MPoly::constant(curve.field(), value))
    }

    /// A polynomial in x.
    pub fn polynomial_in_x(curve: &Curve, polynomial: &Poly<Gf>) -> Self {
        Self::from_polynomial(curve, MPoly::from_poly(polynomial, 0))
    }

    /// A polynomial in the variables of the curve, over its field.
    pub fn polynomial(curve: &Curve, polynomial: MPoly<Gf>) -> Result<Self> {
        let has_its_variables = polynomial.variable_count() <= curve.names().len();
        if polynomial.field() != curve.field() || !has_its_variables {
            return Err(Error::DifferentCurves("the polynomial and the function"));
        }
        Ok(Self::from_polynomial(curve, polynomial))
    }

    pub(crate) fn zero(curve: &Curve) -> Self {
        Self::constant(curve, curve.field().zero())
    }

    pub(crate) fn one(curve: &Curve) -> Self {
        Self::constant(curve, curve.field().one())
    }

    pub(crate) fn from_polynomial(curve: &Curve, numerator: MPoly<Gf>) -> Self {
        let k = curve.field();
        Self {
            curve: curve.clone(),
            indeterminate: None,
            numerator,
            denominator: MPoly::constant(k, k.one()),
        }
    }

    /// Further variables, which may be combined with each other.
    pub(crate) fn indeterminates(curve: &Curve, names: &[&str]) -> Vec<Self> {
        let names: Arc<[String]> = names.iter().map(|&name| name.to_owned()).collect();
        let variables = (1..=names.len()).map(|i| Self {
            indeterminate: Some(names.clone()),
            ..Self::from_polynomial(curve, MPoly::variable(curve.field(), curve.height() + i))
        });
        variables.collect()
    }

    /// The name of the indeterminate, if this is an equation over `curve`.
    pub(crate) fn indeterminate_over(&self, curve: &Curve) -> Result<&str> {
        let Some([name]) = self.indeterminate.as_deref() else {
            return Err(Error::NoVariable("the new variable".to_owned()));
        };
        if self.curve != *curve {
            let objects = "the equation and the curve to extend";
            return Err(Error::DifferentCurves(objects));
        }
        Ok(name)
    }

    /// The curve that the function was formed on.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// The numerator, in the variables of the curve.
    pub fn numerator(&self) -> &MPoly<Gf> {
        &self.numerator
    }

    /// The denominator, in the variables of the curve.
    pub fn denominator(&self) -> &MPoly<Gf> {
        &self.denominator
    }

    /// The function as a quotient of polynomials in x, if it lies in K(x).
    pub fn to_rational_function(&self) -> Result<Option<RationalFunction<Gf>>> {
        let normal = self.normal_form()?;
        let parts = normal
            .numerator
            .to_poly(0)
            .zip(normal.denominator.to_poly(0));
        Ok(parts.and_then(|(above, below)| RationalFunction::new(&above, &below)))
    }

    /// The same function on another level of its tower that has all its variables.
    pub fn on(&self, curve: &Curve) -> Result<Self> {
        self.check_no_indeterminate()?;
        if !curve.extends(self.level()) {
            let objects = "the function and the object it is used with";
            return Err(Error::DifferentCurves(objects));
        }
        Ok(Self {
            curve: curve.clone(),
            ..self.clone()
        })
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> Result<bool> {
        if self.indeterminate.is_none() {
            return self.curve.vanishes(&self.numerator);
        }

        // On K(x) no variable satisfies an equation.
        if self.curve.height() == 0 && self.variable_count() > 2 {
            return Ok(self.numerator.is_zero());
        }

        // A polynomial in the indeterminate is 0 if all its coefficients are.
        let indeterminate = self.curve.height() + 1;
        let degree = self.numerator.degree_in(indeterminate);
        self.curve.budget().check(Limit::StepDegree, degree)?;
        for coefficient in self.numerator.coefficients_in(indeterminate) {
            if !self.curve.vanishes(&coefficient)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// One more than the number of the last variable that occurs.
    pub(crate) fn variable_count(&self) -> usize {
        let above = self.numerator.variable_count();
        above.max(self.denominator.variable_count())
    }

    /// The lowest curve that has every variable of this function, which has no indeterminate.
    fn level(&self) -> &Curve {
        self.curve.levels()[self.variable_count().saturating_sub(1)]
    }

    fn check_no_indeterminate(&self) -> Result<()> {
        match &self.indeterminate {
            Some(names) => Err(Error::Unsupported(format!(
                "`{}` is only an unknown until its equation is complete",
                names[0]
            ))),
            None => Ok(()),
        }
    }
}

/// An expression that the tower language reads back.
impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut names: Vec<&str> = self.curve.names().iter().map(String::as_str).collect();
        let unknowns = self.indeterminate.as_deref().unwrap_or_default();
        names.extend(unknowns.iter().map(String::as_str));

        let order = MonomialOrder::Lexicographic;
        let numerator = self.numerator.format(&names, &order);
        let denominator = self.denominator.format(&names, &order);
        f.write_str(&format::quotient(&numerator, &denominator))
    }
}

impl fmt::Debug for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
