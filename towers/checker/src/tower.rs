//! The field, the equations, and expressions as quotients of polynomials.

use crate::error::malformed;
use crate::expression::{Expression, parse};
use crate::{Result, Step, format};
use fftower_algebra::{Field, Gf, MPoly, Poly};

const MAX_VARIABLES: usize = 65;
const MAX_EXPONENT: u64 = 1 << 20;
const MAX_STEP_DEGREE: u32 = 1 << 11;
const MAX_DEGREE: usize = 1 << 16;
const MAX_PRIME_DEGREE: usize = 1 << 11;
const MAX_PRODUCTS: usize = 1 << 20;

/// A numerator and a denominator. Whether the denominator vanishes is seen at the places.
#[derive(Clone, Debug)]
pub(crate) struct Fraction(pub(crate) MPoly<Gf>, pub(crate) MPoly<Gf>);

/// A place of K(x): a monic irreducible polynomial, or `None` for infinity.
pub(crate) type Prime = Option<Poly<Gf>>;

pub(crate) struct Tower<'a> {
    pub(crate) text: &'a format::Tower,
    pub(crate) field: Gf,
    /// Equation i is for variable i + 1, and involves no later one.
    pub(crate) equations: Vec<MPoly<Gf>>,
    /// The coefficients of each equation in its own variable.
    pub(crate) steps: Vec<Vec<MPoly<Gf>>>,
    /// The product of the degrees of the equations.
    pub(crate) degree: usize,
}

impl<'a> Tower<'a> {
    pub(crate) fn read(text: &'a format::Tower) -> Result<Self> {
        let names: Vec<_> = text
            .variables
            .iter()
            .chain([&text.generator, &text.curve])
            .collect();
        if text.variables.len() != text.equations.len() + 1
            || text.variables.len() > MAX_VARIABLES
            || text.modulus.len() > 64
        {
            return malformed(
                "the tower needs one equation for each variable but the first, and at most 64",
            );
        }
        for (i, name) in names
            .iter()
            .copied()
            .chain(text.definitions.keys())
            .enumerate()
        {
            if !matches!(parse(name)?, Expression::Name(read) if read == *name)
                || names[..i.min(names.len())].contains(&name)
            {
                return malformed(format!("{name:?} is no name, or is used twice"));
            }
        }
        let field = Gf::with_modulus(text.order, &text.modulus)
            .map_err(|error| Step::Fields.fails(error.to_string()))?;
        let mut tower = Self {
            text,
            field: field.named(&text.generator),
            equations: Vec::new(),
            steps: Vec::new(),
            degree: 1,
        };
        for (equation, variable) in text.equations.iter().zip(1..) {
            let Fraction(polynomial, denominator) = tower.function(equation)?;
            let is_polynomial = denominator
                .to_constant()
                .is_some_and(|c| !tower.field.is_zero(&c));
            if !is_polynomial
                || polynomial.variable_count() != variable + 1
                || polynomial.degree_in(variable) > MAX_STEP_DEGREE
            {
                return malformed(format!(
                    "equation {variable} must be a polynomial whose last variable is {}",
                    text.variables[variable]
                ));
            }
            tower.degree *= polynomial.degree_in(variable) as usize;
            if tower.degree > MAX_DEGREE {
                return malformed(format!("the tower has a degree above {MAX_DEGREE}"));
            }
            tower.steps.push(polynomial.coefficients_in(variable));
            tower.equations.push(polynomial);
        }
        Ok(tower)
    }

    pub(crate) fn function(&self, text: &str) -> Result<Fraction> {
        self.fraction(&parse(text)?)
    }

    pub(crate) fn fraction(&self, expression: &Expression) -> Result<Fraction> {
        let k = &self.field;
        let whole = |polynomial| Fraction(polynomial, MPoly::constant(k, k.one()));
        match expression {
            Expression::Integer(n) => Ok(whole(MPoly::constant(
                k,
                k.integer((n % k.characteristic()) as i64),
            ))),
            Expression::Name(name) if *name == self.text.generator => {
                Ok(whole(MPoly::constant(k, k.generator())))
            }
            Expression::Name(name) => match self
                .text
                .variables
                .iter()
                .position(|variable| variable == name)
            {
                Some(variable) => Ok(whole(MPoly::variable(k, variable))),
                None => malformed(format!("{name:?} is no variable")),
            },
            Expression::Sum(terms) => {
                // Terms with no denominator are gathered first, since a function may have very many.
                let (mut plain, mut sum) = (Vec::new(), whole(MPoly::new(k, [])));
                for (is_subtracted, term) in terms {
                    let Fraction(top, bottom) = self.fraction(term)?;
                    let top = if *is_subtracted { -&top } else { top };
                    if bottom.to_constant() == Some(k.one()) {
                        plain.extend_from_slice(top.terms());
                    } else {
                        sum = Fraction(
                            &product(&sum.0, &bottom)? + &product(&top, &sum.1)?,
                            product(&sum.1, &bottom)?,
                        );
                    }
                }
                Ok(Fraction(
                    &sum.0 + &product(&MPoly::new(k, plain), &sum.1)?,
                    sum.1,
                ))
            }
            Expression::Product(factors) => {
                factors.iter().try_fold(
                    whole(MPoly::constant(k, k.one())),
                    |so_far, (divides, factor)| {
                        let Fraction(top, bottom) = self.fraction(factor)?;
                        // Dividing by a/b multiplies by b²/(ab), so that a vanishing b is still seen.
                        let (top, bottom) = if *divides && bottom.to_constant() != Some(k.one()) {
                            (product(&bottom, &bottom)?, product(&top, &bottom)?)
                        } else if *divides {
                            (bottom, top)
                        } else {
                            (top, bottom)
                        };
                        Ok(Fraction(
                            product(&so_far.0, &top)?,
                            product(&so_far.1, &bottom)?,
                        ))
                    },
                )
            }
            Expression::Power(base, exponent) => {
                let Fraction(top, bottom) = self.fraction(base)?;
                Ok(Fraction(
                    power(&top, *exponent)?,
                    power(&bottom, *exponent)?,
                ))
            }
            _ => malformed("expected a function"),
        }
    }

    /// The zero of 1/x or of an irreducible polynomial in x, up to a constant.
    pub(crate) fn prime(&self, Fraction(top, bottom): &Fraction) -> Result<Prime> {
        match (top.to_poly(0), bottom.to_poly(0)) {
            (Some(top), Some(bottom))
                if top.len() == 1 && bottom.monic() == Poly::x(&self.field) =>
            {
                Ok(None)
            }
            (Some(top), Some(bottom))
                if bottom.len() == 1 && top.len() <= MAX_PRIME_DEGREE && top.is_irreducible() =>
            {
                Ok(Some(top.monic()))
            }
            _ => Err(Step::Fields.fails("a prime must be 1/x or an irreducible polynomial in x")),
        }
    }

    /// The prime as an expression.
    pub(crate) fn name_of(&self, prime: &Prime) -> String {
        let x = &self.text.variables[0];
        prime
            .as_ref()
            .map_or_else(|| format!("1/{x}"), |polynomial| polynomial.format(x))
    }

    /// Whether each exponent above the base is below its step's degree. Such monomials are
    /// independent over K(x).
    pub(crate) fn is_reduced(&self, polynomial: &MPoly<Gf>) -> bool {
        self.steps
            .iter()
            .zip(1..)
            .all(|(step, variable)| (polynomial.degree_in(variable) as usize) < step.len() - 1)
    }
}

fn product(a: &MPoly<Gf>, b: &MPoly<Gf>) -> Result<MPoly<Gf>> {
    let highest = |f: &MPoly<Gf>| {
        f.terms()
            .iter()
            .flat_map(|(monomial, _)| monomial.exponents())
            .max()
            .map_or(0, |&n| u64::from(n))
    };
    if a.terms().len().saturating_mul(b.terms().len()) > MAX_PRODUCTS
        || highest(a) + highest(b) > MAX_EXPONENT
    {
        return malformed("a polynomial is too large");
    }
    Ok(a * b)
}

fn power(base: &MPoly<Gf>, exponent: u64) -> Result<MPoly<Gf>> {
    if exponent < 2 {
        return Ok(base.pow(exponent));
    }
    let root = power(base, exponent / 2)?;
    product(&product(&root, &root)?, &base.pow(exponent % 2))
}
