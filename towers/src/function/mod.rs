//! Elements of a function field.

mod dense;
mod divisor;

pub(crate) use dense::Dense;

use crate::{Curve, Error, Limit, Result};
use fftower_algebra::{Elem, Field, Gf, MPoly, MonomialOrder, Poly, format};
use std::fmt;
use std::sync::Arc;

/// A function on a curve: a quotient of polynomials in its variables.
///
/// The quotient is kept as written, since a normal form is dear in a tall tower;
/// [`Self::normal_form`] gives it. A function is also one on every curve above its own.
#[derive(Clone)]
pub struct Function {
    curve: Curve,
    /// The name of one more variable, which satisfies no equation yet.
    indeterminate: Option<Arc<str>>,
    numerator: MPoly<Gf>,
    /// Monic, and not the zero function.
    denominator: MPoly<Gf>,
}

impl Function {
    /// A constant.
    pub fn constant(curve: &Curve, value: Elem) -> Self {
        Self::from_polynomial(curve, MPoly::constant(curve.field(), value))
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

    /// The quotient by a polynomial in x that is not 0.
    pub(crate) fn over_x(curve: &Curve, numerator: MPoly<Gf>, denominator: &Poly<Gf>) -> Self {
        Self::constant(curve, curve.field().one()).with(numerator, MPoly::from_poly(denominator, 0))
    }

    pub(crate) fn indeterminate(curve: &Curve, name: &str) -> Self {
        let variable =
            Self::from_polynomial(curve, MPoly::variable(curve.field(), curve.height() + 1));
        Self {
            indeterminate: Some(name.into()),
            ..variable
        }
    }

    /// The name of the indeterminate, if this is an equation over `curve`.
    pub(crate) fn indeterminate_over(&self, curve: &Curve) -> Result<&str> {
        match &self.indeterminate {
            Some(name) if self.curve == *curve => Ok(name),
            Some(_) => Err(Error::DifferentCurves(
                "the equation and the curve to extend",
            )),
            None => Err(Error::NoVariable("the new variable".to_owned())),
        }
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

    /// The same function on another level of its tower that has all its variables.
    pub fn on(&self, curve: &Curve) -> Result<Self> {
        self.check_settled()?;
        if !curve.extends(self.level()) {
            return Err(Error::DifferentCurves(
                "the function and the object it is used with",
            ));
        }
        Ok(Self {
            curve: curve.clone(),
            ..self.clone()
        })
    }

    /// The sum.
    pub fn add(&self, other: &Self) -> Result<Self> {
        let host = self.host(other)?;
        if self.denominator == other.denominator {
            return Ok(host.with(&self.numerator + &other.numerator, self.denominator.clone()));
        }
        let numerator = &self.product(&self.numerator, &other.denominator)?
            + &self.product(&other.numerator, &self.denominator)?;
        Ok(host.with(
            numerator,
            self.product(&self.denominator, &other.denominator)?,
        ))
    }

    /// The negative.
    #[must_use]
    pub fn neg(&self) -> Self {
        Self {
            numerator: -&self.numerator,
            ..self.clone()
        }
    }

    /// The difference.
    pub fn sub(&self, other: &Self) -> Result<Self> {
        self.add(&other.neg())
    }

    /// The product.
    pub fn mul(&self, other: &Self) -> Result<Self> {
        Ok(self.host(other)?.with(
            self.product(&self.numerator, &other.numerator)?,
            self.product(&self.denominator, &other.denominator)?,
        ))
    }

    /// The quotient.
    pub fn div(&self, other: &Self) -> Result<Self> {
        self.mul(&other.pow(-1)?)
    }

    /// A power, with any sign.
    pub fn pow(&self, exponent: i64) -> Result<Self> {
        let [top, bottom] = [&self.numerator, &self.denominator]
            .map(|part| self.polynomial_power(part, exponent.unsigned_abs()));
        match exponent {
            0.. => Ok(self.with(top?, bottom?)),
            _ if self.is_zero()? => Err(Error::DivisionByZero),
            _ => Ok(self.with(bottom?, top?)),
        }
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> Result<bool> {
        if self.indeterminate.is_none() {
            return self.curve.vanishes(&self.numerator);
        }
        self.curve.budget().check(
            Limit::StepDegree,
            self.numerator.degree_in(self.curve.height() + 1),
        )?;
        let coefficients = self.numerator.coefficients_in(self.curve.height() + 1);
        coefficients.iter().try_fold(true, |zero, coefficient| {
            Ok(zero && self.curve.vanishes(coefficient)?)
        })
    }

    /// The function with `images[i]` in place of variable i.
    pub fn substitute(&self, images: &[Self]) -> Result<Self> {
        self.check_settled()?;
        let image = |i: usize| {
            images
                .get(i)
                .ok_or(Error::DifferentCurves("the function and the map"))
        };
        let evaluate = |polynomial: &MPoly<Gf>| {
            // One common denominator, so that the sum does not multiply them up.
            let one = Self::constant(&image(0)?.curve, self.curve.field().one());
            let part = |f: &Self, polynomial: &MPoly<Gf>, n: u32| {
                Self::from_polynomial(&f.curve, polynomial.clone()).pow(n.into())
            };
            let degrees: Vec<_> = polynomial
                .variables()
                .into_iter()
                .map(|i| (i, polynomial.degree_in(i)))
                .collect();
            let mut sum = one.sub(&one)?;
            for (monomial, c) in polynomial.terms() {
                let mut term = Self::constant(&one.curve, *c);
                for &(i, degree) in &degrees {
                    let (f, n) = (image(i)?, monomial.exponent(i));
                    term = term.mul(&part(f, &f.numerator, n)?)?.mul(&part(
                        f,
                        &f.denominator,
                        degree - n,
                    )?)?;
                }
                sum = sum.add(&term)?;
            }
            degrees.iter().try_fold(sum, |sum, &(i, degree)| {
                sum.div(&part(image(i)?, &image(i)?.denominator, degree)?)
            })
        };
        evaluate(&self.numerator)?.div(&evaluate(&self.denominator)?)
    }

    /// The derivative by x.
    pub fn derivative(&self) -> Result<Self> {
        self.check_settled()?;
        let curve = &self.curve;
        let function = |polynomial: MPoly<Gf>| Self::from_polynomial(curve, polynomial);
        let total = |polynomial: &MPoly<Gf>, slopes: &[Self]| {
            let zero = Self::constant(curve, curve.field().zero());
            let mut variables = polynomial
                .variables()
                .into_iter()
                .filter(|&i| i < slopes.len());
            variables.try_fold(zero, |sum, i| {
                sum.add(&function(polynomial.derivative(i)).mul(&slopes[i])?)
            })
        };
        let mut slopes = vec![Self::constant(curve, curve.field().one())];
        for (i, equation) in self.level().equations().into_iter().enumerate() {
            slopes.push(
                total(equation, &slopes)?
                    .div(&function(equation.derivative(i + 1)))?
                    .neg(),
            );
        }
        total(&self.numerator, &slopes)?
            .sub(&self.mul(&total(&self.denominator, &slopes)?)?)?
            .div(&function(self.denominator.clone()))
    }

    /// The lowest curve that has every variable of this function.
    fn level(&self) -> &Curve {
        let highest = if self.numerator.variable_count() < self.denominator.variable_count() {
            &self.denominator
        } else {
            &self.numerator
        };
        self.curve.level_of(highest)
    }

    fn check_settled(&self) -> Result<()> {
        match &self.indeterminate {
            Some(name) => Err(Error::Unsupported(format!(
                "`{name}` is only an unknown until its equation is complete"
            ))),
            None => Ok(()),
        }
    }

    /// The operand on whose curve both lie.
    fn host<'a>(&'a self, other: &'a Self) -> Result<&'a Self> {
        let holds = |host: &Self, guest: &Self| match &guest.indeterminate {
            Some(_) => host.curve == guest.curve && host.indeterminate == guest.indeterminate,
            None => host.curve.extends(guest.level()),
        };
        let pair = if self.curve.height() < other.curve.height() {
            [(other, self), (self, other)]
        } else {
            [(self, other), (other, self)]
        };
        pair.into_iter()
            .find(|(host, guest)| holds(host, guest))
            .map(|(host, _)| host)
            .ok_or(Error::DifferentCurves("the two functions"))
    }

    /// The quotient on the same curve, less the common factors that are easy to see.
    fn with(&self, numerator: MPoly<Gf>, denominator: MPoly<Gf>) -> Self {
        let k = self.curve.field();
        let mut parts = [numerator, denominator];
        if parts[0].is_zero() {
            parts[1] = MPoly::constant(k, k.one());
        }
        if parts[1].variable_count() > 0 {
            let common = parts[0]
                .monomial_content()
                .gcd(&parts[1].monomial_content());
            parts =
                parts.map(|part| part.map_terms(|m, c| (m.over(&common).unwrap_or_default(), *c)));
        }
        if let [variable] = parts[1].variables()[..] {
            parts = cancel_in(parts, variable);
        }
        let scale = parts[1]
            .terms()
            .last()
            .and_then(|(_, lead)| k.inv(lead))
            .expect("a denominator is not 0");
        let [numerator, denominator] = if scale == k.one() {
            parts
        } else {
            parts.map(|part| part.scaled(&scale))
        };
        Self {
            curve: self.curve.clone(),
            indeterminate: self.indeterminate.clone(),
            numerator,
            denominator,
        }
    }

    fn product(&self, a: &MPoly<Gf>, b: &MPoly<Gf>) -> Result<MPoly<Gf>> {
        let budget = self.curve.budget();
        budget.check(
            Limit::Products,
            a.terms().len() as u128 * b.terms().len() as u128,
        )?;
        self.check_exponent(highest_exponent(a) + highest_exponent(b))?;
        Ok(a * b)
    }

    fn polynomial_power(&self, base: &MPoly<Gf>, exponent: u64) -> Result<MPoly<Gf>> {
        let p = self.curve.field().characteristic();
        self.check_exponent(highest_exponent(base) * u128::from(exponent))?;
        if exponent <= 1 || base.terms().len() <= 1 {
            return Ok(base.pow(exponent));
        }
        // A p-th power is taken term by term, so it adds no terms.
        let radix = if exponent >= p { p } else { 2 };
        let root = self.polynomial_power(base, exponent / radix)?;
        let high = if radix == p {
            root.pow(p)
        } else {
            self.product(&root, &root)?
        };
        self.product(&high, &self.polynomial_power(base, exponent % radix)?)
    }

    fn check_exponent(&self, exponent: u128) -> Result<()> {
        self.curve.budget().check(Limit::Exponent, exponent)?;
        u32::try_from(exponent)
            .map(drop)
            .map_err(|_| Error::Unsupported("an exponent must stay below 2^32".to_owned()))
    }
}

fn highest_exponent(polynomial: &MPoly<Gf>) -> u128 {
    polynomial
        .terms()
        .iter()
        .flat_map(|(monomial, _)| monomial.exponents())
        .copied()
        .max()
        .unwrap_or(0)
        .into()
}

/// Divides out the gcd, when the denominator has one variable only.
fn cancel_in(parts: [MPoly<Gf>; 2], variable: usize) -> [MPoly<Gf>; 2] {
    let k = *parts[0].field();
    // A sparse polynomial of huge degree is not worth writing out.
    if parts.iter().any(|part| part.degree_in(variable) > 1 << 14) {
        return parts;
    }
    let split = |part: &MPoly<Gf>| {
        let mut groups = std::collections::BTreeMap::<_, Vec<_>>::new();
        for (monomial, c) in part.terms() {
            let (group, n) = (
                groups
                    .entry(monomial.with_exponent(variable, 0))
                    .or_default(),
                monomial.exponent(variable) as usize,
            );
            group.resize(group.len().max(n + 1), k.zero());
            group[n] = *c;
        }
        groups
            .into_iter()
            .map(|(rest, coefficients)| (rest, Poly::new(&k, coefficients)))
            .collect::<Vec<_>>()
    };
    let groups = parts.each_ref().map(split);
    let common = groups
        .iter()
        .rev()
        .flatten()
        .fold(Poly::zero(&k), |gcd, (_, poly)| {
            if gcd.is_one() { gcd } else { gcd.gcd(poly) }
        });
    if common.is_one() {
        return parts;
    }
    groups.map(|group| {
        let terms = group.iter().flat_map(|(rest, poly)| {
            (poly / &common)
                .into_coefficients()
                .into_iter()
                .zip(0..)
                .map(|(c, n)| (rest.with_exponent(variable, n), c))
        });
        MPoly::new(&k, terms)
    })
}

/// An expression that the tower language reads back.
impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<&str> = self
            .curve
            .names()
            .iter()
            .map(String::as_str)
            .chain(self.indeterminate.as_deref())
            .collect();
        let [top, bottom] = [&self.numerator, &self.denominator]
            .map(|part| part.format(&names, &MonomialOrder::Lexicographic));
        f.write_str(&format::quotient(&top, &bottom))
    }
}

impl fmt::Debug for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
