//! Vanishing ideals of points, by the algorithm of Buchberger and Möller.
//!
//! Go through the monomials in rising order, and evaluate each at the n points. If its values are
//! independent of those before, the monomial is standard. Otherwise the dependence is a polynomial
//! of the reduced basis, and the multiples of the monomial need no visit. There are n standard
//! monomials, so with v variables at most v·n + 1 rows are reduced, at O(n²) operations each.
//!
//! The monomials are taken in blocks, so that most of the work is a matrix product. A block is
//! chosen as if all its monomials were standard, and the few that need no visit are dropped later.

use super::GroebnerBasis;
use crate::field::Field;
use crate::matrix::{Echelon, Matrix};
use crate::poly::{MPoly, Monomial, MonomialKey, MonomialOrder, first_nonzero};
use std::collections::BTreeSet;

const MONOMIALS_IN_A_BLOCK: usize = 32;

impl<F: Field> GroebnerBasis<F> {
    /// The reduced basis of the polynomials in `variables` variables that vanish at every point.
    pub fn vanishing_ideal(
        field: &F,
        variables: usize,
        points: &[Vec<F::Elem>],
        order: MonomialOrder,
    ) -> Self {
        let mut basis = Self::empty(order.clone());
        let mut standard = StandardMonomials::new(field, variables, points);

        let mut queue = BTreeSet::new();
        queue.insert(order.key(&Monomial::default()));
        while !queue.is_empty() {
            let mut block = Vec::new();
            while block.len() < MONOMIALS_IN_A_BLOCK
                && let Some((_, monomial)) = queue.pop_first()
            {
                if basis.is_standard(&monomial) {
                    enqueue_multiples(&mut queue, &monomial, variables, &order);
                    block.push(monomial);
                }
            }
            standard.add_or_relate(&block, &mut basis);
        }
        basis
    }
}

/// Adds the product of the monomial with each variable.
fn enqueue_multiples(
    queue: &mut BTreeSet<MonomialKey>,
    monomial: &Monomial,
    variables: usize,
    order: &MonomialOrder,
) {
    for variable in 0..variables {
        let multiple = monomial.times(&Monomial::power(variable, 1));
        queue.insert(order.key(&multiple));
    }
}

/// The standard monomials found so far, and the span of their values.
struct StandardMonomials<F: Field> {
    field: F,
    points: usize,
    /// For each variable, the values of its first, second, … power, as far as they are needed.
    powers: Vec<Vec<Vec<F::Elem>>>,
    monomials: Vec<Monomial>,
    /// A row holds the n values of a polynomial, and then its coefficients in the n standard
    /// monomials.
    span: Echelon<F>,
}

impl<F: Field> StandardMonomials<F> {
    fn new(field: &F, variables: usize, points: &[Vec<F::Elem>]) -> Self {
        let values = |variable: usize| points.iter().map(|point| point[variable].clone()).collect();
        Self {
            field: field.clone(),
            points: points.len(),
            powers: (0..variables)
                .map(|variable| vec![values(variable)])
                .collect(),
            monomials: Vec::new(),
            span: Echelon::new(field, 2 * points.len()),
        }
    }

    /// Adds each monomial whose values are independent of those before it. Each other one leads a
    /// polynomial that vanishes at the points, which goes into the basis.
    fn add_or_relate(&mut self, block: &[Monomial], basis: &mut GroebnerBasis<F>) {
        let n = self.points;
        let mut rows = Matrix::zero(&self.field, 0, 2 * n);
        for monomial in block {
            rows.push_row(&self.values(monomial));
        }
        self.span.reduce(rows.entries_mut());

        let mut new = Echelon::new(&self.field, 2 * n);
        for (i, monomial) in block.iter().enumerate() {
            if !basis.is_standard(monomial) {
                continue;
            }
            let row = rows.row_mut(i);
            new.reduce(row);

            if first_nonzero(&self.field, &row[..n]).is_some() {
                row[n + self.monomials.len()] = self.field.one();
                new.insert(row);
                self.monomials.push(monomial.clone());
            } else {
                basis.push(&self.relation(monomial, &row[n..]));
            }
        }
        self.span.absorb(&new);
    }

    fn relation(&self, leading: &Monomial, coefficients: &[F::Elem]) -> MPoly<F> {
        let mut terms = vec![(leading.clone(), self.field.one())];
        for (standard, c) in self.monomials.iter().zip(coefficients) {
            terms.push((standard.clone(), c.clone()));
        }
        MPoly::new(&self.field, terms)
    }

    fn values(&mut self, monomial: &Monomial) -> Vec<F::Elem> {
        let field = &self.field;

        let mut values = vec![field.one(); self.points];
        for (variable, powers) in self.powers.iter_mut().enumerate() {
            let exponent = monomial.exponent(variable) as usize;
            while powers.len() < exponent {
                let mut next = powers[powers.len() - 1].clone();
                field.mul_slice(&mut next, &powers[0]);
                powers.push(next);
            }
            if exponent > 0 {
                field.mul_slice(&mut values, &powers[exponent - 1]);
            }
        }
        values
    }
}
