//! Factoring over an extension, with the help of its conjugation over the base.
//!
//! Conjugation is linear over the base, so each of its powers is a matrix on the coordinates.

use super::{Element, Extension};
use crate::field::{Field, FiniteField};
use crate::matrix::Matrix;
use crate::poly::{Conjugation, Poly};
use crate::power::big_power;
use malachite::Natural;
use std::cell::RefCell;

impl<F: FiniteField> Extension<F> {
    /// [`Poly::factor`] for a polynomial over this field. It gives the same factors, and is much
    /// quicker where the field's degree is high.
    ///
    /// ```
    /// use fftower_algebra::{Extension, Gf, Poly};
    ///
    /// let base = Extension::trivial(&Gf::new(3)?);
    /// let k = base.adjoin(&(&Poly::x(&base).pow(2) + &Poly::one(&base)))?;
    /// assert_eq!(k.factor(&(&Poly::x(&k).pow(4) + &Poly::one(&k))).len(), 4);
    /// # Ok::<(), fftower_algebra::Error>(())
    /// ```
    pub fn factor(&self, polynomial: &Poly<Self>) -> Vec<(Poly<Self>, usize)> {
        let conjugation = OverBase {
            field: self,
            matrices: RefCell::default(),
        };
        polynomial.factor_with((self.degree() > 1).then_some(&conjugation))
    }

    /// The matrix of the conjugation over the base. Row i is the image of the i-th basis element.
    fn conjugation_matrix(&self) -> Matrix<F> {
        let order = self.base.cardinality();

        // The basis is the products of powers of the roots, with the first root varying fastest.
        let mut images = vec![self.one()];
        for modulus in self.moduli() {
            let below = images.len();
            let mut root = vec![self.base.zero(); below];
            root.push(self.base.one());
            let conjugate = big_power(&self.element(&root), &order, |a, b| self.mul(a, b));
            let conjugate = conjugate.expect("the order is positive");

            for i in 0..below * (modulus.len() - 2) {
                images.push(self.mul(&images[i], &conjugate));
            }
        }
        Matrix::from_rows(
            &self.base,
            self.degree(),
            images.iter().map(Element::<F>::coordinates),
        )
    }
}

struct OverBase<'a, F: FiniteField> {
    field: &'a Extension<F>,
    /// The conjugation, its square, its fourth power and so on, as far as they have been needed.
    matrices: RefCell<Vec<Matrix<F>>>,
}

impl<F: FiniteField> Conjugation<Extension<F>> for OverBase<'_, F> {
    fn subfield_order(&self) -> Natural {
        self.field.base.cardinality()
    }

    fn degree(&self) -> usize {
        self.field.degree()
    }

    fn conjugates(&self, doublings: usize, elements: &[Element<F>]) -> Vec<Element<F>> {
        let field = self.field;

        let mut matrices = self.matrices.borrow_mut();
        while matrices.len() <= doublings {
            let next = match matrices.last() {
                Some(last) => last * last,
                None => field.conjugation_matrix(),
            };
            matrices.push(next);
        }

        let coordinates = elements.iter().map(Element::<F>::coordinates);
        let images =
            &Matrix::from_rows(&field.base, field.degree(), coordinates) * &matrices[doublings];
        images.iter_rows().map(|row| field.element(row)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::gf;
    use crate::{Gf, Rng};

    fn random_monic(k: &Extension<Gf>, degree: usize, rng: &mut Rng) -> Poly<Extension<Gf>> {
        let mut coefficients = k.random_vector(degree, rng);
        coefficients.push(k.one());
        Poly::new(k, coefficients)
    }

    #[test]
    fn conjugation_gives_the_factors_that_repeated_squaring_gives() {
        let mut rng = Rng::new(1);
        for order in [1 << 10, 1009, 729] {
            let mut k = Extension::trivial(&gf(order));
            for degree in [5, 3] {
                let moduli = std::iter::repeat_with(|| random_monic(&k, degree, &mut rng));
                let larger = moduli.flat_map(|modulus| k.adjoin(&modulus)).next();
                k = larger.unwrap();
            }

            let mut f = Poly::one(&k);
            for degree in [1, 1, 1, 2, 2] {
                f = &f * &random_monic(&k, degree, &mut rng);
            }
            assert_eq!(k.factor(&f), f.factor());
        }
    }
}
