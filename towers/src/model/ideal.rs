//! Gröbner bases within the budget, and what they tell about an ideal.
//!
//! An ideal has the dimension of the ideal of its leading monomials. The saturation I : h^∞ is the
//! ideal without its components on which h is 0. It is found by eliminating t from I + (t·h - 1).

use super::System;
use crate::{Limit, Result};
use fftower_algebra::{Field, Gf, GroebnerBasis, MPoly, Monomial, MonomialOrder};
use itertools::Itertools;

pub(super) type Ideal = GroebnerBasis<Gf>;

/// A variable of this weight outweighs any monomial in the others.
const WEIGHT_OF_ELIMINATED: u64 = 1 << 40;

/// By degree, and then a monomial is the smaller the more of the first variable it has.
pub(super) fn by_degree() -> MonomialOrder {
    MonomialOrder::Miura(Vec::new())
}

pub(super) fn degree(monomial: &Monomial) -> u64 {
    monomial.weight(&[])
}

/// Whether the ideal holds 1, so that it has no zeros.
pub(super) fn is_everything(ideal: &Ideal) -> bool {
    !ideal.is_standard(&Monomial::default())
}

impl System {
    /// The ideal of some polynomials.
    pub(super) fn ideal_of(&self, generators: &[MPoly<Gf>], order: MonomialOrder) -> Result<Ideal> {
        for generator in generators {
            self.check_degree(generator)?;
        }

        GroebnerBasis::try_new(generators, order, &mut |found| {
            let terms: usize = found.iter().map(|f| f.terms().len()).sum();
            self.budget.check(Limit::GroebnerTerms, terms)?;
            found.last().map_or(Ok(()), |f| self.check_degree(f))
        })
    }

    fn check_degree(&self, f: &MPoly<Gf>) -> Result<()> {
        let highest = f.terms().iter().map(|(monomial, _)| degree(monomial)).max();
        self.budget
            .check(Limit::GroebnerDegree, highest.unwrap_or(0))
    }

    /// The ideal of the equations, without the components on which a denominator is 0.
    pub(super) fn ideal(&self, order: MonomialOrder) -> Result<Ideal> {
        let mut generators = self.equations.clone();
        for denominator in &self.denominators {
            generators = self.saturation(&generators, denominator)?;
        }
        self.ideal_of(&generators, order)
    }

    /// Generators of I : h^∞.
    pub(super) fn saturation(&self, ideal: &[MPoly<Gf>], h: &MPoly<Gf>) -> Result<Vec<MPoly<Gf>>> {
        let k = &self.field;
        let t = self.names.len();
        let mut generators = ideal.to_vec();
        generators.push(&(&MPoly::variable(k, t) * h) - &MPoly::constant(k, k.one()));

        let mut weights = vec![1; t];
        weights.push(WEIGHT_OF_ELIMINATED);
        let extended = self.ideal_of(&generators, MonomialOrder::Miura(weights))?;

        let without_t = extended
            .polynomials()
            .iter()
            .filter(|f| f.degree_in(t) == 0);
        Ok(without_t.cloned().collect())
    }

    /// Whether the zeros of an ideal in affine space have at least this dimension: whether there
    /// are so many variables of which no leading monomial is made up.
    pub(super) fn has_dimension(&self, ideal: &Ideal, dimension: usize) -> bool {
        (0..self.names.len()).combinations(dimension).any(|free| {
            let mut leading = ideal.leading_monomials().iter();
            !leading.any(|monomial| is_made_of(monomial, &free))
        })
    }
}

/// Whether a monomial has no variables but these.
fn is_made_of(monomial: &Monomial, variables: &[usize]) -> bool {
    let exponents = variables.iter().map(|&i| u64::from(monomial.exponent(i)));
    exponents.sum::<u64>() == degree(monomial)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Budget;

    #[test]
    fn saturation_takes_a_line_from_a_cross() -> Result<()> {
        let k = Gf::new(5)?;
        let x = MPoly::variable(&k, 0);
        let y = MPoly::variable(&k, 1);
        let cross = System {
            field: k,
            budget: Budget::default(),
            names: vec!["x".to_owned(), "y".to_owned()],
            equations: vec![&x.pow(2) * &y],
            denominators: vec![x],
        };

        let line = cross.ideal(by_degree())?;
        assert_eq!(line.polynomials(), [y]);
        assert!(cross.has_dimension(&line, 1) && !cross.has_dimension(&line, 2));
        Ok(())
    }
}
