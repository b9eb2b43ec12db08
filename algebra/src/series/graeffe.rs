//! Composition of power series in O(M(n) log n), in any characteristic. The method is that of
//! Kinoshita and Li, "Power Series Composition in Near-Linear Time".
//!
//! Let f have m terms, and let F(y) be f with their order reversed. Then f(g) is the coefficient of
//! y^(m-1) in F(y) / Q(t, y), where Q = 1 - y·g(t). Graeffe's step multiplies above and below by
//! Q(-t, y). The new denominator is a series in t², so the problem has half as many terms in t,
//! and twice as many in y. Its size stays the same, and after log n steps no t is left.

use crate::field::Field;
use crate::poly::Poly;
use std::ops::Range;

/// f(g) modulo t^n, for a series g with no constant term.
pub(super) fn compose<F: Field>(f: &[F::Elem], g: &Poly<F>, n: usize) -> Poly<F> {
    let field = g.field();
    let reversed: Vec<F::Elem> = f.iter().rev().cloned().collect();

    let mut denominator = Bivariate::zero(field, n, 2);
    denominator.entries[0] = field.one();
    for (i, c) in g.coefficients().iter().enumerate().take(n) {
        denominator.entries[2 * i + 1] = field.neg(c);
    }

    let highest = quotient(&reversed, &denominator, f.len() - 1);
    Poly::new(field, highest.entries)
}

/// The terms of F / Q from y^lowest up to the degree of F, to as many terms in t as Q has.
fn quotient<F: Field>(numerator: &[F::Elem], q: &Bivariate<F>, lowest: usize) -> Bivariate<F> {
    // Q(0, y) is always 1.
    if q.terms() == 1 {
        return Bivariate {
            field: q.field.clone(),
            width: numerator.len() - lowest,
            entries: numerator[lowest..].to_vec(),
        };
    }

    let mirrored = q.at_minus_t();
    let halved = q.product(&mirrored, 0..2 * q.width - 1).even_terms();

    // Only as many lower powers of y reach the wanted ones as the degree of Q.
    let needed_from = lowest.saturating_sub(q.width - 1);
    let inner = quotient(numerator, &halved, needed_from).at_t_squared(q.terms());
    inner.product(&mirrored, lowest - needed_from..inner.width)
}

/// A power series in t whose coefficients are polynomials in y.
struct Bivariate<F: Field> {
    field: F,
    /// The number of powers of y.
    width: usize,
    /// One row for each power of t.
    entries: Vec<F::Elem>,
}

impl<F: Field> Bivariate<F> {
    fn zero(field: &F, terms: usize, width: usize) -> Self {
        Self {
            field: field.clone(),
            width,
            entries: vec![field.zero(); terms * width],
        }
    }

    fn terms(&self) -> usize {
        self.entries.len() / self.width
    }

    fn row(&self, i: usize) -> &[F::Elem] {
        &self.entries[i * self.width..][..self.width]
    }

    fn row_mut(&mut self, i: usize) -> &mut [F::Elem] {
        &mut self.entries[i * self.width..][..self.width]
    }

    fn at_minus_t(&self) -> Self {
        let mut mirrored = Self::zero(&self.field, self.terms(), self.width);
        for i in 0..self.terms() {
            let sign = self.field.integer(if i % 2 == 0 { 1 } else { -1 });
            self.field
                .add_multiple(mirrored.row_mut(i), &sign, self.row(i));
        }
        mirrored
    }

    /// The series whose value at t² has the even terms of this one.
    fn even_terms(&self) -> Self {
        let mut halved = Self::zero(&self.field, self.terms().div_ceil(2), self.width);
        for i in 0..halved.terms() {
            halved.row_mut(i).clone_from_slice(self.row(2 * i));
        }
        halved
    }

    fn at_t_squared(&self, terms: usize) -> Self {
        let mut doubled = Self::zero(&self.field, terms, self.width);
        for i in 0..self.terms() {
            doubled.row_mut(2 * i).clone_from_slice(self.row(i));
        }
        doubled
    }

    /// Some powers of y in the product, to as many terms in t as this has. Putting t = y^stride
    /// makes it one product of polynomials.
    fn product(&self, other: &Self, powers_of_y: Range<usize>) -> Self {
        let stride = self.width + other.width - 1;
        let flat = self
            .field
            .convolve(&self.spread(stride), &other.spread(stride));

        let mut product = Self::zero(&self.field, self.terms(), powers_of_y.len());
        for (i, row) in flat.chunks(stride).take(self.terms()).enumerate() {
            product
                .row_mut(i)
                .clone_from_slice(&row[powers_of_y.clone()]);
        }
        product
    }

    fn spread(&self, stride: usize) -> Vec<F::Elem> {
        let mut flat = vec![self.field.zero(); self.terms() * stride];
        for (i, row) in flat.chunks_mut(stride).enumerate() {
            row[..self.width].clone_from_slice(self.row(i));
        }
        flat
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::gf;
    use crate::{FiniteField, Rng};

    #[test]
    fn it_agrees_with_the_composition_of_polynomials() {
        let mut rng = Rng::new(1);
        for (order, f_terms, n) in [(101, 20, 20), (4, 7, 33), (9, 1, 5), (101, 5, 1)] {
            let k = gf(order);
            let f = k.random_vector(f_terms, &mut rng);
            let g = Poly::new(&k, k.random_vector(n, &mut rng)).shifted(1);

            let expected = Poly::new(&k, f.clone()).compose(&g).truncated(n);
            assert_eq!(compose(&f, &g, n), expected);
        }
    }
}
