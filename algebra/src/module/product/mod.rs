//! The product of polynomial matrices.
//!
//! Entry by entry, it takes m³ products of polynomials. It is cheaper to evaluate both factors at
//! enough points, multiply the constant matrices, and interpolate: O(m^ω·d + m²·d·log d) where the
//! field has an FFT. `method` decides which way to take, `evaluation` has the three kinds of
//! points, and this file has the rest.

mod evaluation;
mod method;

use super::PolyMatrix;
use crate::element::Shape;
use crate::field::Field;
use crate::poly::Poly;
use evaluation::Evaluator;
use method::{Method, Sizes};
use std::ops::{Mul, Range};

impl<F: Field> Mul for &PolyMatrix<F> {
    type Output = PolyMatrix<F>;

    fn mul(self, other: Self) -> PolyMatrix<F> {
        Multiplier::new(self.field()).mul(self, other)
    }
}

/// Multiplies matrices, and keeps the tables of each length for the products to come.
pub(super) struct Multiplier<F: Field> {
    evaluator: Evaluator<F>,
}

impl<F: Field> Multiplier<F> {
    pub(super) fn new(field: &F) -> Self {
        Self {
            evaluator: Evaluator::new(field),
        }
    }

    pub(super) fn mul(&mut self, a: &PolyMatrix<F>, b: &PolyMatrix<F>) -> PolyMatrix<F> {
        let inner = a.columns();
        assert_eq!(inner, b.rows(), "the inner sizes of a product must agree");

        self.mul_by(Method::for_product(a.field(), Sizes::of(a, b)), a, b)
    }

    /// The terms of a·b whose powers lie in `powers`, divided by the lowest of those powers.
    pub(super) fn middle(
        &mut self,
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
        powers: Range<usize>,
    ) -> PolyMatrix<F> {
        // The terms of b that are too low or too high to reach those powers are left out.
        let degree_of_a = a.terms().saturating_sub(1);
        let skipped = powers.start.saturating_sub(degree_of_a);
        let b = b.slice(skipped..powers.end);
        let powers = powers.start - skipped..powers.end - skipped;

        let method = Method::for_middle_product(a.field(), Sizes::of(a, &b), &powers);
        self.mul_by(method, a, &b).slice(powers)
    }

    fn mul_by(&mut self, method: Method<F>, a: &PolyMatrix<F>, b: &PolyMatrix<F>) -> PolyMatrix<F> {
        match method {
            Method::Schoolbook => schoolbook(a, b),
            Method::Entrywise => entrywise(a, b),
            Method::CutLongerFactor { at } => self.cut_longer_factor(a, b, at),
            Method::Karatsuba { half } => self.karatsuba(a, b, half),
            Method::Evaluation(points) => self.evaluator.product(points, a, b),
        }
    }

    /// Writes the longer factor as low + high·x^at, and takes two products.
    fn cut_longer_factor(
        &mut self,
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
        at: usize,
    ) -> PolyMatrix<F> {
        let mut product_with_part = |powers: Range<usize>| {
            if a.terms() >= b.terms() {
                self.mul(&a.slice(powers), b)
            } else {
                self.mul(a, &b.slice(powers))
            }
        };

        let low = product_with_part(0..at);
        let high = product_with_part(at..usize::MAX);
        &low + &high.shifted(at)
    }

    /// Three products of half the length: the middle term comes from (a_0 + a_1)(b_0 + b_1).
    fn karatsuba(&mut self, a: &PolyMatrix<F>, b: &PolyMatrix<F>, half: usize) -> PolyMatrix<F> {
        let a_0 = a.slice(0..half);
        let a_1 = a.slice(half..a.terms());
        let b_0 = b.slice(0..half);
        let b_1 = b.slice(half..b.terms());

        let low = self.mul(&a_0, &b_0);
        let high = self.mul(&a_1, &b_1);
        let product_of_sums = self.mul(&(&a_0 + &a_1), &(&b_0 + &b_1));
        let middle = &(&product_of_sums - &low) - &high;

        &(&low + &middle.shifted(half)) + &high.shifted(2 * half)
    }
}

/// One kernel call for each term of b. The terms of a, one above the other, are its left factor.
fn schoolbook<F: Field>(a: &PolyMatrix<F>, b: &PolyMatrix<F>) -> PolyMatrix<F> {
    let field = a.field();
    let size = a.rows() * b.columns();
    let shape = Shape::new(a.terms() * a.rows(), a.columns(), b.columns());

    let mut data = vec![field.zero(); (a.terms() + b.terms()) * size];
    for power in 0..b.terms() {
        let term = &b.data()[power * b.size()..];
        field.add_product(&mut data[power * size..], a.data(), term, shape);
    }
    PolyMatrix::new(field, a.rows(), b.columns(), data)
}

/// The definition, with the field's own product of polynomials.
fn entrywise<F: Field>(a: &PolyMatrix<F>, b: &PolyMatrix<F>) -> PolyMatrix<F> {
    let left = a.entries();
    let right = b.entries();

    PolyMatrix::from_fn(a.field(), a.rows(), b.columns(), |i, j| {
        let mut sum = Poly::zero(a.field());
        for l in 0..a.columns() {
            sum = &sum + &(&left[i * a.columns() + l] * &right[l * b.columns() + j]);
        }
        sum
    })
}

#[cfg(test)]
mod tests {
    use super::evaluation::Points;
    use super::*;
    use crate::module::naive;
    use crate::testing::{gf, random_poly_matrix};
    use crate::{Gf, Rng};

    fn assert_multiplies(k: &Gf, method: Method<Gf>) {
        let mut rng = Rng::new(1);
        let a = random_poly_matrix(k, 2, 3, 7, &mut rng);
        let b = random_poly_matrix(k, 3, 4, 9, &mut rng);

        let product = Multiplier::new(k).mul_by(method, &a, &b);
        assert_eq!(product, naive::product(&a, &b));
    }

    #[test]
    fn every_method_agrees_with_the_definition() {
        let k = gf(17);
        assert_multiplies(&k, Method::Schoolbook);
        assert_multiplies(&k, Method::Entrywise);
        assert_multiplies(&k, Method::CutLongerFactor { at: 4 });
        assert_multiplies(&k, Method::Karatsuba { half: 5 });

        let any_points = Points::Arbitrary(k.sample_points(15).unwrap());
        assert_multiplies(&k, Method::Evaluation(any_points));

        let roots_of_unity = Points::roots_of_unity(&k, 15).unwrap();
        assert_multiplies(&k, Method::Evaluation(roots_of_unity));

        let binary = gf(32);
        let subspace = Points::subspace(&binary, 15).unwrap();
        assert_multiplies(&binary, Method::Evaluation(subspace));
    }

    #[test]
    fn a_middle_product_wraps_around_only_into_terms_that_it_drops() {
        let k = gf(257);
        let mut rng = Rng::new(2);
        let a = random_poly_matrix(&k, 4, 4, 17, &mut rng);
        let b = random_poly_matrix(&k, 4, 4, 32, &mut rng);

        let middle = Multiplier::new(&k).middle(&a, &b, 16..32);
        assert_eq!(middle, naive::product(&a, &b).slice(16..32));
    }
}
