//! The distinct-degree factorisation of a squarefree polynomial f of degree n over GF(q).
//!
//! x^(q^d) - x is the product of the monic irreducibles whose degree divides d. So once the factors
//! of lower degree are gone from f, its gcd with f is the product of the factors of degree d.
//! There are at most n/2 rounds, each with a gcd and a q-th power modulo f.

use super::frobenius::{Conjugation, Frobenius};
use crate::element::Shape;
use crate::field::FiniteField;
use crate::poly::Poly;
use crate::poly::division::Modulus;

/// The matrix of the Frobenius map has n² entries, and is not built above this n.
const LARGEST_FROBENIUS_MATRIX: usize = 4096;

/// The product of all the irreducible factors of one degree.
pub(super) struct EqualDegreePart<F: FiniteField> {
    pub(super) product: Poly<F>,
    pub(super) degree: usize,
}

/// Yields the parts of a monic squarefree polynomial by rising degree.
pub(super) struct DistinctDegrees<'a, F: FiniteField> {
    /// The product of the factors that are still to come. Their degrees exceed `powers.d`.
    rest: Poly<F>,
    powers: FrobeniusPowers<'a, F>,
}

impl<'a, F: FiniteField> DistinctDegrees<'a, F> {
    pub(super) fn new(f: &'a Poly<F>, conjugation: Option<&'a dyn Conjugation<F>>) -> Self {
        Self {
            rest: f.clone(),
            powers: FrobeniusPowers::new(f, conjugation),
        }
    }

    fn has_room_for_two_factors(&self) -> bool {
        let least_degree = self.powers.d + 1;
        self.rest.nonzero_degree() >= 2 * least_degree
    }
}

impl<F: FiniteField> Iterator for DistinctDegrees<'_, F> {
    type Item = EqualDegreePart<F>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.has_room_for_two_factors() {
            self.powers.advance();

            let x = Poly::x(self.rest.field());
            let product = (&self.powers.x_to_q_to_d - &x).gcd(&self.rest);
            if !product.is_constant() {
                self.rest = &self.rest / &product;
                let degree = self.powers.d;
                return Some(EqualDegreePart { product, degree });
            }
        }

        if self.rest.is_constant() {
            return None;
        }

        // What is left is irreducible.
        let one = Poly::one(self.rest.field());
        let product = std::mem::replace(&mut self.rest, one);
        let degree = product.nonzero_degree();
        Some(EqualDegreePart { product, degree })
    }
}

/// x^(q^d) modulo f, for d = 1, 2, … in turn. The powers are unset while d is 0.
struct FrobeniusPowers<'a, F: FiniteField> {
    f: &'a Poly<F>,
    conjugation: Option<&'a dyn Conjugation<F>>,
    d: usize,
    x_to_q: Poly<F>,
    x_to_q_to_d: Poly<F>,
    /// The map h → h^q is linear over GF(q). Row i is the image of x^i. Empty until it is needed.
    matrix: Vec<F::Elem>,
}

impl<'a, F: FiniteField> FrobeniusPowers<'a, F> {
    fn new(f: &'a Poly<F>, conjugation: Option<&'a dyn Conjugation<F>>) -> Self {
        Self {
            f,
            conjugation,
            d: 0,
            x_to_q: Poly::zero(f.field()),
            x_to_q_to_d: Poly::zero(f.field()),
            matrix: Vec::new(),
        }
    }

    fn advance(&mut self) {
        let field = self.f.field();

        if self.d == 0 {
            self.x_to_q = self.first_power();
            self.x_to_q_to_d = self.x_to_q.clone();
        } else if self.matrix_pays() {
            self.x_to_q_to_d = self.next_by_matrix();
        } else {
            self.x_to_q_to_d = self.x_to_q_to_d.pow_mod(&field.cardinality(), self.f);
        }
        self.d += 1;
    }

    fn first_power(&self) -> Poly<F> {
        let field = self.f.field();
        let degree = self.conjugation.map_or(1, Conjugation::degree);

        match Frobenius::if_quicker(self.conjugation, self.f, degree) {
            Some(frobenius) => frobenius.power_of_x(degree),
            None => Poly::x(field).pow_mod(&field.cardinality(), self.f),
        }
    }

    /// The matrix takes n products, and a q-th power about log₂ q. We cannot know how many powers
    /// are to come, so we build the matrix once those so far have cost as much.
    fn matrix_pays(&self) -> bool {
        let field = self.f.field();
        let n = self.f.nonzero_degree();

        let bits_of_p = field.characteristic().ilog2() as usize + 1;
        let bits_of_q = field.absolute_degree() * bits_of_p;
        self.d * bits_of_q >= n && n <= LARGEST_FROBENIUS_MATRIX
    }

    fn next_by_matrix(&mut self) -> Poly<F> {
        let field = self.f.field();
        let n = self.f.nonzero_degree();
        if self.matrix.is_empty() {
            self.build_matrix();
        }

        let power = self.x_to_q_to_d.coefficients();
        let shape = Shape::new(1, power.len(), n);
        let mut image = vec![field.zero(); n];
        field.add_product(&mut image, power, &self.matrix, shape);
        Poly::new(field, image)
    }

    fn build_matrix(&mut self) {
        let n = self.f.nonzero_degree();
        let modulus = Modulus::new(self.f);

        let mut image = Poly::one(self.f.field());
        for _ in 0..n {
            self.matrix.extend_from_slice(&image.padded(n));
            image = modulus.mul(&image, &self.x_to_q);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{gf, poly};

    #[test]
    fn the_elements_of_gf_16_have_degree_1_2_or_4() {
        let k = gf(2);
        let x = poly(&k, &[0, 1]);
        let f = &x.pow(16) - &x;

        let mut counts = Vec::new();
        for part in DistinctDegrees::new(&f, None) {
            counts.push((part.degree, part.product.nonzero_degree()));
        }
        assert_eq!(counts, [(1, 2), (2, 2), (4, 12)]);
    }
}
