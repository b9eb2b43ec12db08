//! Simple zeros of a discriminant, which need no places.
//!
//! Over the primes that are not listed, the leading coefficients of the equations are units. So the
//! first i equations define a ring R_i that is free over the polynomials in x, with the listed
//! primes inverted. Let N_i be the norm from R_i of the derivative of equation i.
//!
//! A solution of those equations modulo a prime, at which the derivative is 0, shows that the prime
//! divides N_i. If such primes, each taken once, use up the degree of N_i, then N_i is squarefree.
//! So is the discriminant of R_i over R_(i-1), and since the square of an index would divide it,
//! R_i is integrally closed if R_(i-1) is. Then the different of the step is its derivative.
//!
//! This file checks the solutions. `curve.rs` compares the degrees.

use crate::budget::Amount;
use crate::dossier::BranchPoints;
use crate::error::{Result, Step, malformed};
use crate::tower::Tower;
use fftower_algebra::{Elem, Gf, Monomial, Poly};

/// For each equation, the product of the moduli of its branch points. Each has been checked to be
/// squarefree, and to divide the norm of the derivative.
pub(crate) fn check(tower: &Tower, all: &[BranchPoints]) -> Result<Vec<Poly<Gf>>> {
    let mut products = vec![Poly::one(&tower.field); tower.equations.len()];

    for points in all {
        let count = points.coordinates.len();
        let modulus = polynomial(tower, &points.modulus)?;
        if modulus.is_constant() || !(1..=products.len()).contains(&count) {
            return malformed("branch points need a modulus, and a coordinate for some equations");
        }
        check_solution(tower, &modulus, &points.coordinates)?;

        let product = &mut products[count - 1];
        let price = tower
            .prices
            .convolution(product.len() as Amount, modulus.len() as Amount);
        tower.budget.spend(price)?;
        *product = &*product * &modulus;
    }

    for product in products.iter().filter(|product| !product.is_one()) {
        tower.pay_for_euclid(product, product)?;
        if !product.is_separable() {
            return Step::Ramification.fails("the branch points of an equation repeat a prime");
        }
    }
    Ok(products)
}

fn check_solution(tower: &Tower, modulus: &Poly<Gf>, coordinates: &[Vec<u64>]) -> Result<()> {
    let mut point = Point {
        tower,
        modulus,
        coordinates: vec![&Poly::x(&tower.field) % modulus],
    };
    for symbols in coordinates {
        if symbols.len() >= modulus.len() {
            return malformed("a coordinate of a branch point is not reduced");
        }
        point.coordinates.push(polynomial(tower, symbols)?);
    }

    let equations = &tower.equations[..coordinates.len()];
    let derivative = &equations[equations.len() - 1].derivative;
    let polynomials = equations.iter().map(|equation| &equation.polynomial);

    for polynomial in polynomials.chain([derivative]) {
        let value = point.evaluate(polynomial.terms(), point.coordinates.len())?;
        if !value.is_zero() {
            return Step::Ramification.fails("a branch point is no multiple root of its equation");
        }
    }
    Ok(())
}

fn polynomial(tower: &Tower, symbols: &[u64]) -> Result<Poly<Gf>> {
    let k = &tower.field;
    let length = symbols.len() as Amount;
    tower.budget.keep(64 + 16 * length)?;
    tower
        .budget
        .borrow(4 * length * tower.prices.product_bytes())?;

    match symbols.iter().map(|&symbol| k.element(symbol)).collect() {
        Some(coefficients) => Ok(Poly::new(k, coefficients)),
        None => malformed("a branch point has a symbol outside the field"),
    }
}

/// A point whose coordinates are polynomials in x, modulo another.
struct Point<'p, 'a> {
    tower: &'p Tower<'a>,
    modulus: &'p Poly<Gf>,
    coordinates: Vec<Poly<Gf>>,
}

impl Point<'_, '_> {
    /// The value of sorted terms in the first few variables, by Horner's rule in the last of those.
    fn evaluate(&self, terms: &[(Monomial, Elem)], variables: usize) -> Result<Poly<Gf>> {
        let k = &self.tower.field;
        let Some(last) = variables.checked_sub(1) else {
            return Ok(Poly::new(k, terms.iter().map(|(_, c)| *c).collect()));
        };

        let groups = terms.chunk_by(|a, b| a.0.exponent(last) == b.0.exponent(last));
        let mut sum = Poly::zero(k);
        let mut exponent = terms.last().map_or(0, |term| term.0.exponent(last));

        for group in groups.rev() {
            let own = group[0].0.exponent(last);
            sum = &self.times_power(sum, last, exponent - own)? + &self.evaluate(group, last)?;
            exponent = own;
        }
        self.times_power(sum, last, exponent)
    }

    fn times_power(&self, value: Poly<Gf>, variable: usize, exponent: u32) -> Result<Poly<Gf>> {
        let length = self.modulus.len() as Amount;
        let products = 2 * Amount::from(exponent.max(1).ilog2()) + 1;
        let price = 4 * self.tower.prices.convolution(length, length);
        self.tower.budget.spend(products * price)?;

        let power = match exponent {
            0 => return Ok(value),
            1 => self.coordinates[variable].clone(),
            _ => self.coordinates[variable].pow_mod(&exponent.into(), self.modulus),
        };
        Ok(&(&value * &power) % self.modulus)
    }
}
