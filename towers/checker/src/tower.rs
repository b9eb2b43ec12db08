//! Step 1: the field and the equations, and expressions as functions on the tower.

use crate::budget::{Amount, Budget};
use crate::error::{Result, Step, malformed};
use crate::expression::{Direction, Expression, Operand, parse};
use crate::format;
use crate::names::{Names, has_invisible_letter};
use crate::polynomial::{Fraction, Polynomial, Polynomials};
use crate::prices::Prices;
use fftower_algebra::{Field, Gf, MPoly, Poly};
use std::cell::Cell;
use std::collections::BTreeSet;

// The fixed bounds of the format. Within them, no degree and no valuation overflows.
const MAX_STEPS: usize = 64;
const MAX_STEP_DEGREE: u32 = 1 << 11;
const MAX_DEGREE: usize = 1 << 16;
const MAX_PRIME_DEGREE: usize = (1 << 11) - 1;

/// A place of K(x).
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Prime {
    /// The pole of x.
    Infinity,
    /// The zero of a monic irreducible polynomial.
    Finite(Poly<Gf>),
}

impl Prime {
    pub(crate) fn degree(&self) -> usize {
        match self {
            Self::Infinity => 1,
            Self::Finite(polynomial) => polynomial.degree().expect("a prime is not 0"),
        }
    }

    pub(crate) fn is_finite(&self) -> bool {
        *self != Self::Infinity
    }
}

/// The equation of one variable. It involves no later variable.
pub(crate) struct Equation {
    pub(crate) polynomial: Polynomial,
    /// The coefficients of the powers of its own variable.
    pub(crate) coefficients: Vec<Polynomial>,
    /// The derivative by its own variable.
    pub(crate) derivative: Polynomial,
}

impl Equation {
    pub(crate) fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }

    pub(crate) fn leading_coefficient(&self) -> &Polynomial {
        &self.coefficients[self.degree()]
    }
}

pub(crate) struct Tower<'a> {
    /// The certificate's own text. It is for reading expressions, and is never printed.
    pub(crate) text: &'a format::Tower,
    pub(crate) names: Names,
    pub(crate) field: Gf,
    /// Equation i is that of variable i + 1.
    pub(crate) equations: Vec<Equation>,
    /// The product of the degrees of the equations.
    pub(crate) degree: usize,
    pub(crate) budget: &'a Budget,
    pub(crate) prices: Prices,
    pub(crate) polynomials: Polynomials<'a>,
    uses_generator: Cell<bool>,
}

impl<'a> Tower<'a> {
    /// `subjects` are the defined names that the claims are about.
    pub(crate) fn read(
        text: &'a format::Tower,
        subjects: Vec<&str>,
        budget: &'a Budget,
    ) -> Result<Self> {
        if text.variables.len() != text.equations.len() + 1
            || text.equations.len() > MAX_STEPS
            || text.modulus.len() > 64
        {
            return malformed(
                "the tower needs one equation for each variable but the first, and at most 64",
            );
        }
        check_names(text, budget)?;

        let names = Names::new(text, subjects);
        let field = match Gf::with_modulus(text.order, &text.modulus) {
            Ok(field) => field.named(&names.generator),
            Err(error) => return Step::Fields.fails(error.to_string()),
        };

        let mut tower = Self {
            text,
            names,
            field,
            equations: Vec::new(),
            degree: 1,
            budget,
            prices: Prices::of(&field),
            polynomials: Polynomials::new(field, budget),
            uses_generator: Cell::new(false),
        };
        for equation in &text.equations {
            tower.add_equation(equation)?;
        }
        Ok(tower)
    }

    fn add_equation(&mut self, text: &str) -> Result<()> {
        let variable = self.equations.len() + 1;
        let Fraction {
            numerator: polynomial,
            denominator,
        } = self.function(text)?;

        let is_polynomial = !denominator.is_zero() && denominator.to_constant().is_some();
        let degree = polynomial.degree_in(variable);
        if !is_polynomial || polynomial.variable_count() != variable + 1 || degree > MAX_STEP_DEGREE
        {
            return malformed(format!(
                "equation {variable} must be a polynomial whose last variable is {}",
                self.names.variables[variable]
            ));
        }

        self.degree *= degree as usize;
        if self.degree > MAX_DEGREE {
            return malformed(format!("the tower has a degree above {MAX_DEGREE}"));
        }

        // Its coefficients and its derivative are a copy each.
        for _ in 0..2 {
            self.polynomials.pay_for(&polynomial)?;
            self.polynomials.keep(&polynomial)?;
        }
        self.equations.push(Equation {
            coefficients: polynomial.coefficients_in(variable),
            derivative: polynomial.derivative(variable),
            polynomial,
        });
        Ok(())
    }

    /// Whether any expression that has been read mentions the generator of K.
    pub(crate) fn uses_generator(&self) -> bool {
        self.uses_generator.get()
    }

    /// The function that a text of the certificate stands for.
    pub(crate) fn function(&self, text: &str) -> Result<Fraction> {
        let function = self
            .budget
            .scope(|| self.fraction(&parse(text, self.budget)?))?;
        self.polynomials.keep_fraction(&function)?;
        Ok(function)
    }

    pub(crate) fn fraction(&self, expression: &Expression) -> Result<Fraction> {
        let fraction = self.budget.scope(|| self.compute(expression))?;
        self.polynomials.keep_fraction(&fraction)?;
        Ok(fraction)
    }

    fn compute(&self, expression: &Expression) -> Result<Fraction> {
        let k = &self.field;
        match expression {
            Expression::Integer(n) => {
                let value = k.integer((n % k.characteristic()) as i64);
                Ok(self.polynomials.constant(value))
            }
            Expression::Name(name) if *name == self.text.generator => {
                self.uses_generator.set(true);
                Ok(self.polynomials.constant(k.generator()))
            }
            Expression::Name(name) => {
                let variable = MPoly::variable(k, self.variable_called(name)?);
                Ok(self.polynomials.whole(variable))
            }
            Expression::Sum(terms) => self.sum(terms),
            Expression::Product(factors) => self.product(factors),
            Expression::Power(base, exponent) => {
                self.polynomials.power(&self.fraction(base)?, *exponent)
            }
            Expression::Call(..) | Expression::Named(..) | Expression::List(_) => {
                malformed("expected a function")
            }
        }
    }

    fn sum(&self, terms: &[Operand]) -> Result<Fraction> {
        let mut fractions = Vec::new();
        for term in terms {
            let fraction = self.fraction(&term.value)?;
            fractions.push(match term.direction {
                Direction::Direct => fraction,
                Direction::Inverse => self.polynomials.negative(fraction)?,
            });
        }
        self.polynomials.sum(fractions)
    }

    /// The first factor has no sign before it.
    fn product(&self, factors: &[Operand]) -> Result<Fraction> {
        let mut product = self.fraction(&factors[0].value)?;
        for factor in &factors[1..] {
            product = self.budget.scope(|| {
                self.polynomials.keep_fraction(&product)?;
                self.times(&product, factor)
            })?;
        }
        Ok(product)
    }

    fn times(&self, product: &Fraction, factor: &Operand) -> Result<Fraction> {
        let mut fraction = self.fraction(&factor.value)?;
        if factor.direction == Direction::Inverse {
            fraction = self.polynomials.inverse(&fraction)?;
        }
        self.polynomials.times(product, &fraction)
    }

    /// The index of the variable that the certificate calls `name`.
    pub(crate) fn variable_called(&self, name: &str) -> Result<usize> {
        match self.text.variables.iter().position(|other| other == name) {
            Some(index) => Ok(index),
            None => malformed(format!("{} is no variable", excerpt(name))),
        }
    }

    /// The zero of 1/x or of an irreducible polynomial in x, up to a constant.
    pub(crate) fn prime(&self, function: &Fraction) -> Result<Prime> {
        let numerator = self.polynomials.in_x(&function.numerator)?;
        let denominator = self.polynomials.in_x(&function.denominator)?;

        if let (Some(numerator), Some(denominator)) = (numerator, denominator) {
            if numerator.degree() == Some(0) && denominator.monic() == Poly::x(&self.field) {
                return Ok(Prime::Infinity);
            }
            if denominator.degree() == Some(0)
                && numerator.degree() <= Some(MAX_PRIME_DEGREE)
                && self.is_irreducible(&numerator)?
            {
                return Ok(Prime::Finite(numerator.monic()));
            }
        }
        Step::Fields.fails("a prime must be 1/x or an irreducible polynomial in x")
    }

    pub(crate) fn is_irreducible(&self, polynomial: &Poly<Gf>) -> Result<bool> {
        let degree = polynomial.degree().unwrap_or(0);
        if degree > 1 {
            self.budget
                .spend(self.prices.irreducibility(&self.field, degree))?;
            self.budget.borrow(16 * (degree * degree) as Amount)?;
        }
        Ok(polynomial.is_irreducible())
    }

    pub(crate) fn pay_for_euclid(&self, f: &Poly<Gf>, g: &Poly<Gf>) -> Result<()> {
        let prices = &self.prices;
        let long = f.len().max(g.len()) as Amount;
        let short = f.len().min(g.len()) as Amount;

        let by_rows = long * (prices.row_in_constants(short) + prices.inverse() / 8);
        let by_halves = 8 * Amount::from(long.ilog2() + 1) * prices.convolution(long, short);
        self.budget.spend(by_rows.min(by_halves) + 64 * long)?;
        self.budget.borrow(long * prices.product_bytes())
    }

    /// The prime as an expression.
    pub(crate) fn name_of(&self, prime: &Prime) -> String {
        match prime {
            Prime::Infinity => format!("1/{}", self.names.x()),
            Prime::Finite(polynomial) => polynomial.format(self.names.x()),
        }
    }

    /// Whether each exponent above the base is below the degree of its equation. Such monomials
    /// are independent over K(x).
    pub(crate) fn is_reduced(&self, polynomial: &Polynomial) -> bool {
        let mut equations = self.equations.iter().zip(1..);
        equations.all(|(equation, i)| (polynomial.degree_in(i) as usize) < equation.degree())
    }
}

/// Each name of the certificate must be a name in the grammar, and stand for one thing.
fn check_names(text: &format::Tower, budget: &Budget) -> Result<()> {
    let fixed = text.variables.iter().chain([&text.generator, &text.curve]);

    let mut seen = BTreeSet::new();
    for name in fixed.chain(text.definitions.keys()) {
        let parsed = budget.scope(|| parse(name, budget))?;
        if parsed != Expression::Name(name.clone()) || !seen.insert(name) {
            return malformed(format!("{} is no name, or is used twice", excerpt(name)));
        }
        if has_invisible_letter(name) {
            return malformed(format!(
                "the name {} has an invisible letter",
                excerpt(name)
            ));
        }
    }
    Ok(())
}

/// The start of a text of the certificate, quoted so that it is safe in a message.
pub(crate) fn excerpt(text: &str) -> String {
    let start: String = text.chars().take(40).collect();
    format!("\"{}\"", start.escape_default())
}
