//! Functions of K(x) in factored form, whose exponents may be far too high to multiply out.

use super::series::integer_power;
use crate::local::{Branch, Expansion};
use crate::{Budget, Limit, Result};
use fftower_algebra::{Elem, Field, Gf, MPoly, Poly, Series};

/// A factor of a function of K(x).
#[derive(Clone)]
pub(crate) struct PrimePower {
    pub(crate) prime: Poly<Gf>,
    pub(crate) exponent: i64,
}

impl PrimePower {
    /// The degree of the product of some factors.
    pub(crate) fn degree_of(factors: &[Self]) -> i64 {
        let degree = |factor: &Self| factor.exponent * (factor.prime.len() - 1) as i64;
        factors.iter().map(degree).sum()
    }
}

pub(super) fn valuation(factors: &[PrimePower], branch: &Branch) -> i64 {
    let Some(prime) = branch.key.prime.polynomial() else {
        return -branch.pole_of_x() * PrimePower::degree_of(factors);
    };

    let factor = factors.iter().find(|factor| factor.prime == *prime);
    factor.map_or(0, |factor| {
        factor.exponent * branch.ramification_index() as i64
    })
}

/// The series, to `terms` terms.
pub(super) fn series(factors: &[PrimePower], branch: &Branch, terms: usize) -> Result<Expansion> {
    let mut product = Series::one(branch.residue_field());
    for factor in factors {
        let base = branch.leading_terms(&MPoly::from_poly(&factor.prime, 0), terms)?;
        product = product.product(&integer_power(&base, factor.exponent, terms), terms);
    }
    Ok(product)
}

/// The value at an x that is no pole.
pub(super) fn value(k: &Gf, factors: &[PrimePower], x: Elem) -> Elem {
    let mut value = k.one();
    for PrimePower { prime, exponent } in factors {
        let power = k.pow(&prime.evaluate(&x), exponent.unsigned_abs());
        value = if *exponent < 0 {
            k.div(&value, &power)
        } else {
            k.mul(&value, &power)
        };
    }
    value
}

/// The product of the factors whose exponents have this sign, with the sign removed.
pub(super) fn polynomial(
    k: &Gf,
    factors: &[PrimePower],
    sign: i64,
    budget: &Budget,
) -> Result<Poly<Gf>> {
    let mut product = Poly::one(k);
    for factor in factors
        .iter()
        .filter(|factor| factor.exponent.signum() == sign)
    {
        let exponent = factor.exponent.unsigned_abs();
        let degree = (factor.prime.len() - 1) as u128 * u128::from(exponent);
        budget.check(Limit::Matrix, degree + product.len() as u128)?;

        product = &product * &factor.prime.pow(exponent);
    }
    Ok(product)
}
