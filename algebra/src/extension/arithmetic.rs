//! An [`Extension`] as a [`Field`].
//!
//! An element of a level is a polynomial in its root z over the field below. Sums work on the
//! coordinates, and an inverse comes from the extended Euclidean algorithm. Products, of elements
//! and of whole polynomials alike, become one product of polynomials over the field below, and so
//! in the end one over the base.

use super::{Element, Extension, ExtensionElem, Level, to_base};
use crate::Rng;
use crate::field::{Field, FiniteField};
use crate::poly::Poly;

impl<F: Field> Field for Extension<F> {
    type Elem = Element<F>;

    fn characteristic(&self) -> u64 {
        self.base.characteristic()
    }

    #[inline]
    fn zero(&self) -> Element<F> {
        self.base.zero().into()
    }

    #[inline]
    fn one(&self) -> Element<F> {
        self.base.one().into()
    }

    fn integer(&self, n: i64) -> Element<F> {
        self.base.integer(n).into()
    }

    #[inline]
    fn is_zero(&self, a: &Element<F>) -> bool {
        a.in_base().is_some_and(|a| self.base.is_zero(a))
    }

    #[inline]
    fn add(&self, a: &Element<F>, b: &Element<F>) -> Element<F> {
        match (a.coordinates(), b.coordinates()) {
            ([a], [b]) => self.base.add(a, b).into(),
            (a, b) => self.add_coordinates(a, b),
        }
    }

    #[inline]
    fn neg(&self, a: &Element<F>) -> Element<F> {
        if let Some(a) = a.in_base() {
            return self.base.neg(a).into();
        }
        let negatives = a.coordinates().iter().map(|c| self.base.neg(c));
        ExtensionElem::outside_base(negatives.collect())
    }

    #[inline]
    fn mul(&self, a: &Element<F>, b: &Element<F>) -> Element<F> {
        match (a.coordinates(), b.coordinates()) {
            ([a], [b]) => self.base.mul(a, b).into(),
            ([scalar], vector) | (vector, [scalar]) => {
                self.element(&self.base.scaled(scalar, vector))
            }
            _ => {
                let mut product = self.convolve(std::slice::from_ref(a), std::slice::from_ref(b));
                product.swap_remove(0)
            }
        }
    }

    fn inv(&self, a: &Element<F>) -> Option<Element<F>> {
        match &self.top {
            Some(level) if a.in_base().is_none() => self.inverse_modulo(level, a),
            _ => self.base.inv(&a.coordinates()[0]).map(Into::into),
        }
    }

    /// The roots print as `z1`, `z2`, ….
    fn format(&self, a: &Element<F>) -> String {
        let Some(level) = &self.top else {
            return self.base.format(&a.coordinates()[0]);
        };

        let root_name = format!("z{}", self.moduli().len());
        Poly::new(level.below(), level.split(a).collect()).format(&root_name)
    }

    fn convolve(&self, a: &[Element<F>], b: &[Element<F>]) -> Vec<Element<F>> {
        if a.is_empty() || b.is_empty() {
            return Vec::new();
        }

        // The product is taken in the lowest level that holds all the coefficients.
        let lengths = a.iter().chain(b).map(|c| c.coordinates().len());
        let most_coordinates = lengths.max().unwrap_or(1);
        match &self.top {
            Some(level) if most_coordinates > level.below().degree() => {
                self.convolve_through_level(level, a, b)
            }
            Some(level) if most_coordinates > 1 => level.below().convolve(a, b),
            _ => {
                let product = self.base.convolve(&to_base(a), &to_base(b));
                product.into_iter().map(Into::into).collect()
            }
        }
    }
}

impl<F: FiniteField> FiniteField for Extension<F> {
    fn absolute_degree(&self) -> usize {
        self.base.absolute_degree() * self.degree()
    }

    fn random(&self, rng: &mut Rng) -> Element<F> {
        self.element(&self.base.random_vector(self.degree(), rng))
    }
}

/// In these, `level` is the top level.
impl<F: Field> Extension<F> {
    fn add_coordinates(&self, a: &[F::Elem], b: &[F::Elem]) -> Element<F> {
        let [shorter, longer] = if a.len() < b.len() { [a, b] } else { [b, a] };
        let mut sum = longer.to_vec();
        self.base.add_slice(&mut sum, shorter);
        self.element(&sum)
    }

    fn inverse_modulo(&self, level: &Level<F>, a: &Element<F>) -> Option<Element<F>> {
        if let Some(modulus) = &level.modulus_over_base {
            let polynomial = Poly::new(&self.base, a.coordinates().to_vec());
            let inverse = polynomial.inverse_mod(modulus)?;
            return Some(self.element(inverse.coefficients()));
        }

        let polynomial = Poly::new(level.below(), level.split(a).collect());
        let inverse = polynomial.inverse_mod(&level.modulus)?;
        Some(level.join(inverse.coefficients()))
    }

    fn convolve_through_level(
        &self,
        level: &Level<F>,
        a: &[Element<F>],
        b: &[Element<F>],
    ) -> Vec<Element<F>> {
        let terms = a.len() + b.len() - 1;

        if let Some(modulus) = &level.modulus_over_base {
            let substitution = Kronecker { modulus };
            let a = substitution.flatten(a, |c| c.coordinates().iter().cloned());
            let b = substitution.flatten(b, |c| c.coordinates().iter().cloned());
            return substitution.product(&a, &b, terms, |parts| self.element(parts));
        }

        let substitution = Kronecker {
            modulus: &level.modulus,
        };
        let a = substitution.flatten(a, |c| level.split(c));
        let b = substitution.flatten(b, |c| level.split(c));
        substitution.product(&a, &b, terms, |parts| level.join(parts))
    }
}

impl<F: Field> Level<F> {
    /// The coefficients of an element as a polynomial in this level's root.
    fn split<'a>(&'a self, element: &'a Element<F>) -> impl Iterator<Item = Element<F>> + 'a {
        let below = self.below();
        let parts = element.coordinates().chunks(below.degree());
        parts.map(|part| below.element(part))
    }

    /// The element with these coefficients as a polynomial in this level's root.
    fn join(&self, coefficients: &[Element<F>]) -> Element<F> {
        let below = self.below();
        let mut coordinates = Vec::with_capacity(self.degree);
        for (i, coefficient) in coefficients.iter().enumerate() {
            coordinates.resize(i * below.degree(), below.base.zero());
            coordinates.extend_from_slice(coefficient.coordinates());
        }
        // Only the base field has a say in how coordinates are stored.
        below.element(&coordinates)
    }
}

/// Kronecker substitution for polynomials in x over `G[z] / (modulus)`.
///
/// If the modulus has degree d, a product of two coefficients has 2d - 1 terms in z. Putting
/// x = z^(2d-1) keeps these apart, so one product in `G[z]` computes them all.
struct Kronecker<'a, G: Field> {
    modulus: &'a Poly<G>,
}

impl<G: Field> Kronecker<'_, G> {
    fn degree(&self) -> usize {
        self.modulus.degree().expect("a modulus is not 0")
    }

    /// The terms in z for each term in x.
    fn spacing(&self) -> usize {
        2 * self.degree() - 1
    }

    /// Substitutes for x. `in_z` gives a coefficient as a polynomial in z.
    fn flatten<'a, T, I>(&self, coefficients: &'a [T], in_z: impl Fn(&'a T) -> I) -> Vec<G::Elem>
    where
        I: Iterator<Item = G::Elem>,
    {
        let spacing = self.spacing();
        let mut flat = Vec::with_capacity(coefficients.len() * spacing);
        for (i, coefficient) in coefficients.iter().enumerate() {
            flat.resize(i * spacing, self.modulus.field().zero());
            flat.extend(in_z(coefficient));
        }
        flat
    }

    /// The `terms` coefficients of the product. `from_z` makes one from a reduced polynomial in z.
    fn product<T>(
        &self,
        a: &[G::Elem],
        b: &[G::Elem],
        terms: usize,
        from_z: impl Fn(&[G::Elem]) -> T,
    ) -> Vec<T> {
        let mut flat = self.modulus.field().convolve(a, b);

        let mut coefficients = Vec::with_capacity(terms);
        for in_z in flat.chunks_mut(self.spacing()).take(terms) {
            coefficients.push(from_z(self.reduce(in_z)));
        }
        coefficients
    }

    /// The remainder by the monic modulus, by long division in place.
    fn reduce<'a>(&self, in_z: &'a mut [G::Elem]) -> &'a [G::Elem] {
        let field = self.modulus.field();
        let degree = self.degree();
        let lower_terms = &self.modulus.coefficients()[..degree];

        for top in (degree..in_z.len()).rev() {
            let factor = field.neg(&in_z[top]);
            field.add_multiple(&mut in_z[top - degree..], &factor, lower_terms);
        }
        &in_z[..degree.min(in_z.len())]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Gf;

    #[test]
    fn kronecker_substitution_over_the_gaussian_integers() {
        let k = Gf::new(103).unwrap();
        let in_z = |c: [i64; 2]| c.map(|n| k.integer(n)).to_vec();
        let modulus = Poly::new(&k, vec![k.one(), k.zero(), k.one()]);
        let substitution = Kronecker { modulus: &modulus };

        // (1 + 2i) + (3 + 4i)·x becomes 1 + 2z + 3z³ + 4z⁴.
        let factor = [in_z([1, 2]), in_z([3, 4])];
        let flat = substitution.flatten(&factor, |c| c.iter().copied());
        assert_eq!(flat, [1, 2, 0, 3, 4].map(|n| k.integer(n)));

        let square = substitution.product(&flat, &flat, 3, <[_]>::to_vec);
        assert_eq!(square, [[-3, 4], [-10, 20], [-7, 24]].map(in_z));
    }
}
