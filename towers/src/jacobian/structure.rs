//! The invariant factors of the Jacobian, from its Sylow subgroups.
//!
//! The class number h = L(1) gives the order ℓ^v of each. Often the L-polynomial also forces the
//! structure, since the classes are the points that the Frobenius map π fixes:
//!
//! - π is semisimple, so the squarefree part of L, at 1, is a multiple of the exponent of the
//!   group;
//! - π is 1 on the classes of order ℓ, so their rank is at most the multiplicity of the root 1 of L
//!   modulo ℓ.
//!
//! Otherwise random classes are added to a list of independent ones, until their orders multiply to
//! ℓ^v. So chance affects only the time. A test of independence from r classes takes about
//! 2·ℓ^(r/2) additions.

use super::{DivisorClass, Jacobian};
use crate::factorisation::{PrimeFactor, factorise};
use crate::{Error, Result};
use fftower_algebra::{Poly, Rationals, Rng};
use malachite::base::num::arithmetic::traits::{DivisibleBy, Pow, UnsignedAbs};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Natural, Rational};

/// The random classes are the same in every run.
const SEED: u64 = 1;

impl Jacobian {
    /// The numbers n_1 | n_2 | … above 1 for which the group is the product of the ℤ/n_i.
    pub fn invariant_factors(&self) -> Result<Vec<Natural>> {
        let l = self.curve.l_polynomial()?;
        let class_number = l.iter().sum::<Integer>().unsigned_abs();

        // The greatest factor comes first here, since every prime divides it.
        let mut factors: Vec<Natural> = Vec::new();
        for order in factorise(&class_number, self.curve.budget())? {
            let mut exponents = match forced_exponents(&l, &order) {
                Some(exponents) => exponents,
                None => self.sylow_exponents(&class_number, &order)?,
            };

            exponents.sort_unstable();
            factors.resize(factors.len().max(exponents.len()), Natural::ONE);
            for (factor, &exponent) in factors.iter_mut().zip(exponents.iter().rev()) {
                *factor *= (&order.prime).pow(exponent);
            }
        }

        factors.reverse();
        Ok(factors)
    }

    /// The e_i for which the Sylow subgroup of this order is the product of the ℤ/ℓ^(e_i).
    fn sylow_exponents(&self, class_number: &Natural, order: &PrimeFactor) -> Result<Vec<u64>> {
        let cofactor = class_number / order.power();
        let mut rng = Rng::new(SEED);
        let mut subgroup = Subgroup {
            prime: &order.prime,
            basis: Vec::new(),
        };

        while subgroup.exponents().sum::<u64>() < order.exponent {
            let class = self.random_class(&mut rng)?.multiple(&cofactor)?;
            if !class.multiple(&order.power())?.is_zero() {
                let reason = format!("the class number {class_number} does not kill every class");
                return Err(Error::Unsupported(reason));
            }
            subgroup.insert(class)?;
        }
        Ok(subgroup.exponents().collect())
    }
}

/// A group whose order is a power of ℓ, as a direct sum of cyclic ones.
struct Subgroup<'a> {
    prime: &'a Natural,
    /// The [`DivisorClass::chain`] of each generator. The sum is direct exactly if the ends of the
    /// chains, which have the order ℓ, are independent.
    basis: Vec<Vec<DivisorClass>>,
}

impl Subgroup<'_> {
    fn exponents(&self) -> impl Iterator<Item = u64> {
        self.basis.iter().map(|chain| chain.len() as u64)
    }

    /// Adds a generator.
    fn insert(&mut self, class: DivisorClass) -> Result<()> {
        let mut chain = class.chain(self.prime)?;

        while let Some(end) = chain.last() {
            let ends: Vec<_> = self.basis.iter().flat_map(|c| c.last()).cloned().collect();
            let Some(coefficients) = end.combination_of(&ends, self.prime)? else {
                self.basis.push(chain);
                return Ok(());
            };

            // A shorter chain in the relation gives way to the new one, and is inserted in its
            // turn.
            let involved = || (0..ends.len()).filter(|&i| coefficients[i] != 0u32);
            let shortest = involved().min_by_key(|&i| self.basis[i].len());
            if let Some(i) = shortest.filter(|&i| self.basis[i].len() < chain.len()) {
                std::mem::swap(&mut self.basis[i], &mut chain);
                continue;
            }

            // Otherwise the relation can be divided by a power of ℓ, which lowers the order.
            let mut lower = chain[0].clone();
            for i in involved() {
                let of_same_order = &self.basis[i][self.basis[i].len() - chain.len()];
                lower = lower.sub(&of_same_order.multiple(&coefficients[i])?)?;
            }
            chain = lower.chain(self.prime)?;
        }
        Ok(())
    }
}

/// The exponents of the Sylow subgroup of this order, if the bounds from L leave one possibility.
fn forced_exponents(l: &[Integer], order: &PrimeFactor) -> Option<Vec<u64>> {
    let total = order.exponent;
    let rank = multiplicity_of_one(l, &order.prime);
    if total == 1 || rank == 1 {
        return Some(vec![total]);
    }

    // The total is a sum of at most `rank` parts, none above `greatest`.
    let greatest = exponent_in_squarefree_part(l, &order.prime);
    let is_forced = greatest == 1 || total + 1 >= rank * greatest;
    let parts = (0..total).step_by(greatest as usize);
    is_forced.then(|| parts.map(|used| greatest.min(total - used)).collect())
}

/// The multiplicity of the root 1 of L modulo a prime.
fn multiplicity_of_one(l: &[Integer], prime: &Natural) -> u64 {
    let prime = Integer::from(prime);
    let mut quotient = l.to_vec();
    let mut multiplicity = 0;

    // The partial sums are the quotient by 1 - t, and then the remainder. L(0) is 1, so this ends.
    loop {
        let mut sum = Integer::ZERO;
        for c in &mut quotient {
            sum = (sum + &*c) % &prime;
            c.clone_from(&sum);
        }
        if sum != 0 {
            return multiplicity;
        }
        quotient.pop();
        multiplicity += 1;
    }
}

/// The exponent of a prime in the value at 1 of the product of the distinct factors of L.
fn exponent_in_squarefree_part(l: &[Integer], prime: &Natural) -> u64 {
    // Reversed, L is monic, so its monic factors have integer coefficients.
    let monic = Poly::new(&Rationals, l.iter().rev().map(Rational::from).collect());
    let squarefree = &monic / &monic.gcd(&monic.derivative());

    let mut value = squarefree.evaluate(&Rational::ONE).into_numerator();
    let mut exponent = 0;
    while (&value).divisible_by(prime) {
        value /= prime;
        exponent += 1;
    }
    exponent
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Curve;
    use crate::examples::line;
    use itertools::{Itertools, iproduct};

    /// The search must find what L forces. Returns how many Sylow subgroups were compared.
    fn compare_with_the_search(curve: &Curve) -> Result<usize> {
        let jacobian = curve.jacobian()?;
        let l = curve.l_polynomial()?;
        let class_number = curve.class_number()?.unsigned_abs();

        let mut compared = 0;
        for order in factorise(&class_number, curve.budget())? {
            if let Some(forced) = forced_exponents(&l, &order).filter(|_| order.exponent > 1) {
                let found = jacobian.sylow_exponents(&class_number, &order)?;
                assert!(
                    found.iter().sorted().eq(forced.iter().sorted()),
                    "{curve:?}"
                );
                compared += 1;
            }
        }
        Ok(compared)
    }

    #[test]
    fn the_hermitian_curve_over_gf9_has_six_factors_of_4() -> Result<()> {
        let line = line(9);
        let curve = line.adjoin("y", |y| y.power(3) + y - line.x().power(4))?;
        assert_eq!(curve.jacobian()?.invariant_factors()?, [4u32; 6]);
        assert_eq!(compare_with_the_search(&curve)?, 1);
        Ok(())
    }

    #[test]
    fn what_the_l_polynomial_forces_is_found_by_the_search() -> Result<()> {
        let line = line(7);
        let x = &line.x();

        let mut compared = 0;
        for (a, b) in iproduct!(0..7, 0..3) {
            // With b = 0, the Jacobian is isogenous to the square of an elliptic curve.
            let f = x.power(6) + a * x.power(4) + a * x.power(2) + b * x + 1;
            compared += compare_with_the_search(&line.adjoin("y", |y| y.power(2) - f)?)?;
        }
        assert!(compared >= 5, "{compared}");
        Ok(())
    }
}
