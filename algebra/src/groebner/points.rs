//! Vanishing ideals of points, by the algorithm of Buchberger and Möller.
//!
//! Go through the monomials in rising order, and evaluate each at the n points. If its values are
//! independent of those before, the monomial is standard. Otherwise the dependence is a polynomial
//! of the reduced basis, and the multiples of the monomial need no visit. There are n standard
//! monomials, so with v variables at most v·n + 1 rows are reduced, at O(n²) operations each.

use super::GroebnerBasis;
use crate::field::Field;
use crate::matrix::Echelon;
use crate::poly::{MPoly, Monomial, MonomialKey, MonomialOrder, first_nonzero};
use std::collections::BTreeSet;

impl<F: Field> GroebnerBasis<F> {
    /// The reduced basis of the polynomials in `variables` variables that vanish at every point.
    pub fn vanishing_ideal(
        field: &F,
        variables: usize,
        points: &[Vec<F::Elem>],
        order: MonomialOrder,
    ) -> Self {
        let mut basis = Self::empty(order.clone());
        let mut standard = StandardMonomials::new(field, points);

        let mut queue = BTreeSet::new();
        queue.insert(order.key(&Monomial::default()));
        while let Some((_, monomial)) = queue.pop_first() {
            if !basis.is_standard(&monomial) {
                continue;
            }
            match standard.add_or_relate(&monomial) {
                Some(relation) => basis.push(&relation),
                None => enqueue_multiples(&mut queue, &monomial, variables, &order),
            }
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
struct StandardMonomials<'a, F: Field> {
    field: &'a F,
    points: &'a [Vec<F::Elem>],
    monomials: Vec<Monomial>,
    /// A row holds the n values of a polynomial, and then its coefficients: room for those of n
    /// standard monomials and one more.
    span: Echelon<F>,
}

impl<'a, F: Field> StandardMonomials<'a, F> {
    fn new(field: &'a F, points: &'a [Vec<F::Elem>]) -> Self {
        Self {
            field,
            points,
            monomials: Vec::new(),
            span: Echelon::new(field, 2 * points.len() + 1),
        }
    }

    /// Adds the monomial if its values are independent. Otherwise returns the polynomial that it
    /// leads, and that vanishes at the points.
    fn add_or_relate(&mut self, monomial: &Monomial) -> Option<MPoly<F>> {
        let mut row = self.row_of(monomial);
        self.span.reduce(&mut row);

        let (values, coefficients) = row.split_at(self.points.len());
        if first_nonzero(self.field, values).is_some() {
            self.span.insert(&row);
            self.monomials.push(monomial.clone());
            return None;
        }

        let mut terms = vec![(monomial.clone(), self.field.one())];
        for (standard, c) in self.monomials.iter().zip(coefficients) {
            terms.push((standard.clone(), c.clone()));
        }
        Some(MPoly::new(self.field, terms))
    }

    /// The row of a monomial that comes next after the standard ones.
    fn row_of(&self, monomial: &Monomial) -> Vec<F::Elem> {
        let n = self.points.len();
        let function = MPoly::monomial(self.field, monomial.clone());

        let mut row = vec![self.field.zero(); 2 * n + 1];
        for (value, point) in row.iter_mut().zip(self.points) {
            *value = function.evaluate(point);
        }
        row[n + self.monomials.len()] = self.field.one();
        row
    }
}
