//! Quotients of polynomials in the variables, with arithmetic that pays for itself.

use crate::budget::{Amount, Budget};
use crate::error::{Result, malformed};
use crate::prices::{ALLOCATION, Prices};
use fftower_algebra::{Elem, Field, Gf, MPoly, Poly};

/// With exponents up to this, no valuation overflows.
const MAX_EXPONENT: u64 = 1 << 20;

/// About this many terms fit in the cache.
const CACHED_TERMS: Amount = 1 << 15;

pub(crate) type Polynomial = MPoly<Gf>;

/// A function as it is written. Whether its denominator vanishes on the curve shows at the places.
#[derive(Clone, Debug)]
pub(crate) struct Fraction {
    pub(crate) numerator: Polynomial,
    pub(crate) denominator: Polynomial,
}

/// The polynomials over K.
pub(crate) struct Polynomials<'a> {
    field: Gf,
    budget: &'a Budget,
    prices: Prices,
}

impl<'a> Polynomials<'a> {
    pub(crate) fn new(field: Gf, budget: &'a Budget) -> Self {
        Self {
            field,
            budget,
            prices: Prices::of(&field),
        }
    }

    pub(crate) fn whole(&self, numerator: Polynomial) -> Fraction {
        Fraction {
            numerator,
            denominator: MPoly::constant(&self.field, self.field.one()),
        }
    }

    pub(crate) fn constant(&self, value: Elem) -> Fraction {
        self.whole(MPoly::constant(&self.field, value))
    }

    fn is_one(&self, polynomial: &Polynomial) -> bool {
        polynomial.to_constant() == Some(self.field.one())
    }

    /// Pays for making and sorting this many terms in this many variables.
    fn pay_for_terms(&self, terms: usize, variables: usize) -> Result<()> {
        let terms = terms as Amount;
        let comparisons = terms.max(1).ilog2() as Amount;
        let sorting = (8 + variables as Amount) * (8 + comparisons);
        let cache_misses = if terms > CACHED_TERMS { 1000 } else { 0 };
        let each = 3 * ALLOCATION + self.prices.product() + sorting + cache_misses;

        self.budget.spend(ALLOCATION + terms * each)?;
        self.budget.borrow(4 * terms * term_bytes(variables))
    }

    /// Pays for a few passes over a polynomial, or for a copy of it.
    pub(crate) fn pay_for(&self, polynomial: &Polynomial) -> Result<()> {
        self.pay_for_terms(polynomial.terms().len(), polynomial.variable_count())
    }

    /// Pays for the memory of a polynomial that stays in use.
    pub(crate) fn keep(&self, polynomial: &Polynomial) -> Result<()> {
        let terms = polynomial.terms().len() as Amount;
        self.budget
            .keep(64 + terms * term_bytes(polynomial.variable_count()))
    }

    pub(crate) fn keep_fraction(&self, fraction: &Fraction) -> Result<()> {
        self.keep(&fraction.numerator)?;
        self.keep(&fraction.denominator)
    }

    pub(crate) fn product(&self, f: &Polynomial, g: &Polynomial) -> Result<Polynomial> {
        let pairs = f.terms().len().saturating_mul(g.terms().len());
        self.pay_for_terms(pairs, f.variable_count().max(g.variable_count()))?;

        if highest_exponent(f) + highest_exponent(g) > MAX_EXPONENT {
            return malformed("a polynomial is too large");
        }
        Ok(f * g)
    }

    /// The polynomial as a dense one in x, if no other variable occurs.
    pub(crate) fn in_x(&self, polynomial: &Polynomial) -> Result<Option<Poly<Gf>>> {
        self.pay_for(polynomial)?;
        let length = Amount::from(polynomial.degree_in(0)) + 1;
        self.budget.spend(4 * length)?;
        self.budget.keep(8 * length)?;
        Ok(polynomial.to_poly(0))
    }

    /// The sum of fractions. Those with no denominator are gathered first, since there may be many.
    pub(crate) fn sum(&self, fractions: Vec<Fraction>) -> Result<Fraction> {
        let mut gathered = Vec::new();
        let mut variables = 0;
        let mut rest = self.constant(self.field.zero());

        for fraction in fractions {
            if self.is_one(&fraction.denominator) {
                variables = variables.max(fraction.numerator.variable_count());
                gathered.extend_from_slice(fraction.numerator.terms());
            } else {
                rest = self.sum_of_two(&rest, &fraction)?;
            }
        }

        self.pay_for_terms(gathered.len(), variables)?;
        let gathered = self.whole(MPoly::new(&self.field, gathered));
        if self.is_one(&rest.denominator) && rest.numerator.is_zero() {
            return Ok(gathered);
        }
        self.sum_of_two(&rest, &gathered)
    }

    fn sum_of_two(&self, f: &Fraction, g: &Fraction) -> Result<Fraction> {
        let first = self.product(&f.numerator, &g.denominator)?;
        let second = self.product(&g.numerator, &f.denominator)?;
        Ok(Fraction {
            numerator: &first + &second,
            denominator: self.product(&f.denominator, &g.denominator)?,
        })
    }

    pub(crate) fn negative(&self, f: Fraction) -> Result<Fraction> {
        self.pay_for(&f.numerator)?;
        Ok(Fraction {
            numerator: -&f.numerator,
            denominator: f.denominator,
        })
    }

    pub(crate) fn times(&self, f: &Fraction, g: &Fraction) -> Result<Fraction> {
        Ok(Fraction {
            numerator: self.product(&f.numerator, &g.numerator)?,
            denominator: self.product(&f.denominator, &g.denominator)?,
        })
    }

    /// The inverse of a/b is written b²/(ab), so that it still shows if b vanishes.
    pub(crate) fn inverse(&self, f: &Fraction) -> Result<Fraction> {
        Ok(Fraction {
            numerator: self.product(&f.denominator, &f.denominator)?,
            denominator: self.product(&f.numerator, &f.denominator)?,
        })
    }

    pub(crate) fn power(&self, f: &Fraction, exponent: u64) -> Result<Fraction> {
        Ok(Fraction {
            numerator: self.power_of_polynomial(&f.numerator, exponent)?,
            denominator: self.power_of_polynomial(&f.denominator, exponent)?,
        })
    }

    fn power_of_polynomial(&self, base: &Polynomial, exponent: u64) -> Result<Polynomial> {
        if exponent < 2 || self.is_one(base) {
            return Ok(base.pow(exponent.min(1)));
        }

        let root = self.power_of_polynomial(base, exponent / 2)?;
        let square = self.product(&root, &root)?;
        if exponent.is_multiple_of(2) {
            Ok(square)
        } else {
            self.product(&square, base)
        }
    }
}

fn term_bytes(variables: usize) -> Amount {
    64 + 4 * variables as Amount
}

fn highest_exponent(polynomial: &Polynomial) -> u64 {
    let terms = polynomial.terms().iter();
    let exponents = terms.flat_map(|(monomial, _)| monomial.exponents());
    exponents.max().copied().unwrap_or(0).into()
}
