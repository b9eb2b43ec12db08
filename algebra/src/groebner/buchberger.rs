//! Buchberger's algorithm.
//!
//! The *S-polynomial* of two monic polynomials is the difference of their least multiples with one
//! leading monomial. Buchberger's criterion says that a set is a Gröbner basis exactly if all its
//! S-polynomials have the normal form 0. So we go through the pairs, and add each normal form that
//! is not 0 to the set. Each addition enlarges the ideal of the leading monomials, so this ends,
//! though the degrees can grow doubly exponentially in the number of variables.

use super::GroebnerBasis;
use crate::field::Field;
use crate::poly::{MPoly, Monomial, MonomialKey, MonomialOrder};
use std::collections::BTreeSet;
use std::convert::Infallible;

impl<F: Field> GroebnerBasis<F> {
    /// The reduced basis of the ideal that `generators` generate.
    pub fn new(generators: &[MPoly<F>], order: MonomialOrder) -> Self {
        let Ok(basis) = Self::try_new(generators, order, &mut |_| Ok::<(), Infallible>(()));
        basis
    }

    /// [`Self::new`], which shows `watch` the polynomials found so far before each reduction, and
    /// gives up with its first error.
    pub fn try_new<E>(
        generators: &[MPoly<F>],
        order: MonomialOrder,
        watch: &mut impl FnMut(&[MPoly<F>]) -> Result<(), E>,
    ) -> Result<Self, E> {
        let mut basis = Self::empty(order.clone());
        let mut pairs = OpenPairs::default();
        for generator in generators {
            watch(basis.polynomials())?;
            basis.add_normal_form(generator, &mut pairs);
        }

        while let Some(pair) = pairs.next_needed(basis.leading_monomials()) {
            watch(basis.polynomials())?;
            basis.add_normal_form(&basis.s_polynomial(pair), &mut pairs);
        }
        Ok(Self::from_groebner(basis.polynomials(), order))
    }

    /// Whether the polynomials are a Gröbner basis of their ideal, by Buchberger's criterion.
    pub fn is_groebner(polynomials: &[MPoly<F>], order: &MonomialOrder) -> bool {
        let mut candidate = Self::empty(order.clone());
        for f in polynomials {
            candidate.push(f);
        }

        for j in 0..candidate.polynomials().len() {
            for i in 0..j {
                let s_polynomial = candidate.s_polynomial(Pair::new(i, j));
                if !candidate.normal_form(&s_polynomial).is_zero() {
                    return false;
                }
            }
        }
        true
    }

    fn add_normal_form(&mut self, f: &MPoly<F>, pairs: &mut OpenPairs) {
        let remainder = self.normal_form(f);
        if !remainder.is_zero() {
            self.push(&remainder);
            pairs.add_those_with_the_last(self.leading_monomials(), self.order());
        }
    }

    fn s_polynomial(&self, pair: Pair) -> MPoly<F> {
        let lcm = pair.lcm(self.leading_monomials());
        &self.multiple_led_by(pair.earlier, &lcm) - &self.multiple_led_by(pair.later, &lcm)
    }

    /// The multiple of polynomial i that has this leading monomial.
    fn multiple_led_by(&self, i: usize, leading: &Monomial) -> MPoly<F> {
        let cofactor = self.cofactor(i, leading);
        self.polynomials()[i].map_terms(|monomial, c| (monomial.times(&cofactor), c.clone()))
    }
}

/// Two polynomials of the basis, by their indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Pair {
    earlier: usize,
    later: usize,
}

impl Pair {
    fn new(i: usize, j: usize) -> Self {
        Self {
            earlier: i.min(j),
            later: i.max(j),
        }
    }

    fn lcm(self, leading: &[Monomial]) -> Monomial {
        leading[self.earlier].lcm(&leading[self.later])
    }
}

/// The pairs whose S-polynomials are still to be reduced.
#[derive(Default)]
struct OpenPairs {
    pairs: BTreeSet<Pair>,
    /// The same pairs in the order in which they are taken: by the lcm of their leading monomials.
    queue: BTreeSet<(MonomialKey, Pair)>,
}

impl OpenPairs {
    fn add_those_with_the_last(&mut self, leading: &[Monomial], order: &MonomialOrder) {
        let last = leading.len() - 1;
        for i in 0..last {
            let pair = Pair::new(i, last);
            self.pairs.insert(pair);
            self.queue.insert((order.key(&pair.lcm(leading)), pair));
        }
    }

    /// Takes the next pair, passing over those whose S-polynomials are known to reduce to 0.
    fn next_needed(&mut self, leading: &[Monomial]) -> Option<Pair> {
        while let Some(((_, lcm), pair)) = self.queue.pop_first() {
            self.pairs.remove(&pair);

            let is_coprime = leading[pair.earlier].times(&leading[pair.later]) == lcm;
            if !is_coprime && !self.follows_from_a_chain(pair, &lcm, leading) {
                return Some(pair);
            }
        }
        None
    }

    /// Buchberger's chain criterion: if a third leading monomial divides the lcm, then the
    /// S-polynomial is a combination of the two with that third polynomial.
    fn follows_from_a_chain(&self, pair: Pair, lcm: &Monomial, leading: &[Monomial]) -> bool {
        for (third, monomial) in leading.iter().enumerate() {
            if monomial.divides(lcm)
                && self.is_done(pair.earlier, third)
                && self.is_done(pair.later, third)
            {
                return true;
            }
        }
        false
    }

    fn is_done(&self, i: usize, j: usize) -> bool {
        i != j && !self.pairs.contains(&Pair::new(i, j))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_chain_criterion_saves_one_of_three_pairs() {
        // x²y, xy² and xy: the pair of the first two follows from their pairs with the third.
        let leading = [[2, 1], [1, 2], [1, 1]].map(|exponents| Monomial::new(exponents.into()));
        let mut pairs = OpenPairs::default();
        for count in 1..=3 {
            pairs.add_those_with_the_last(&leading[..count], &MonomialOrder::Lexicographic);
        }

        assert_eq!(pairs.next_needed(&leading), Some(Pair::new(0, 2)));
        assert_eq!(pairs.next_needed(&leading), Some(Pair::new(1, 2)));
        assert_eq!(pairs.next_needed(&leading), None);
    }
}
