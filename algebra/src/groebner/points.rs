//! Vanishing ideals of points, by the algorithm of Buchberger and Möller.

use super::GroebnerBasis;
use crate::poly::{MPoly, Monomial, MonomialOrder};
use crate::{Echelon, Field};
use std::collections::BTreeSet;

impl<F: Field> GroebnerBasis<F> {
    /// The reduced basis of the polynomials in `variables` variables that vanish at every point.
    pub fn vanishing_ideal(
        field: &F,
        variables: usize,
        points: &[Vec<F::Elem>],
        order: MonomialOrder,
    ) -> Self {
        let n = points.len();
        // A row holds the values of a polynomial, and then its coefficients.
        let mut echelon = Echelon::new(field, 2 * n + 1);
        let (mut basis, mut standard) = (Self::empty(order.clone()), Vec::new());
        let mut queue = BTreeSet::from([order.key(&Monomial::default())]);
        while let Some((_, monomial)) = queue.pop_first() {
            if !basis.is_standard(&monomial) {
                continue;
            }
            let function = MPoly::monomial(field, monomial.clone());
            let mut row: Vec<_> = points
                .iter()
                .map(|point| function.evaluate(point))
                .collect();
            row.resize(2 * n + 1, field.zero());
            row[n + standard.len()] = field.one();
            echelon.reduce(&mut row);
            if row[..n].iter().all(|value| field.is_zero(value)) {
                basis.push(&MPoly::new(
                    field,
                    standard
                        .iter()
                        .cloned()
                        .chain([monomial])
                        .zip(row.drain(n..)),
                ));
            } else {
                echelon.insert(&row);
                queue.extend(
                    (0..variables).map(|i| order.key(&monomial.times(&Monomial::power(i, 1)))),
                );
                standard.push(monomial);
            }
        }
        basis
    }
}
