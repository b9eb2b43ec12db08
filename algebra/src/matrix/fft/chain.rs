//! The chain of invariants y_0, …, y_r of a group of affine maps, which the parent module defines.
//!
//! The translations come first, one basis element at a time, and then the rotations, one prime at
//! a time. Only the maps φ_i are stored, since y_i is long and φ_i has three terms.

use crate::field::Field;
use crate::integer;
use crate::poly::Poly;

/// The chain of the invariants of a solvable group of affine maps, and of its subgroups.
///
/// The invariants are polynomials y_0, …, y_r in y. The first has degree 1, and each other is a
/// polynomial of prime degree, its *radix*, in the one before. The *basis of the chain* has one
/// product of powers of them for each degree below that of y_r. From coefficients in that basis,
/// [`Self::fft`] finds the values on an orbit.
///
/// ```
/// use fftower_algebra::{Chain, Field, Gf, Poly};
///
/// // The additive FFT on all of GF(16).
/// let k = Gf::new(16)?;
/// let basis = [0, 1, 2, 3].map(|i| k.pow(&k.generator(), i));
/// let chain = Chain::additive(&k, &basis);
/// let points = chain.orbit(&k.zero());
/// let (fft, order) = chain.fft(&points);
///
/// let f = &Poly::x(&k).pow(15) + &Poly::x(&k);
/// let mut data = f.coefficients().to_vec();
/// chain.change_of_basis(16).apply(&mut data, 1);
/// fft.apply(&mut data, 1);
/// for (value, &i) in data.iter().zip(&order) {
///     assert_eq!(*value, f.evaluate(&points[i]));
/// }
///
/// // The multiplicative FFT on its 15 units has no translations.
/// let chain = Chain::additive(&k, &[]).with_rotations(k.zero(), k.primitive_element(), 15);
/// assert_eq!(chain.radices(), [5, 3]);
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Chain<F: Field> {
    pub(super) field: F,
    /// Takes y to y_0.
    pub(super) first: ChainMap<F>,
    /// φ_1, …, φ_r.
    pub(super) maps: Vec<ChainMap<F>>,
    /// One for each of the first maps.
    pub(super) translations: Vec<F::Elem>,
    rotations: Rotations<F>,
}

/// The maps y → centre + root_of_unity^i · (y - centre), for i below `order`.
#[derive(Clone, Debug)]
struct Rotations<F: Field> {
    centre: F::Elem,
    root_of_unity: F::Elem,
    order: usize,
}

impl<F: Field> Chain<F> {
    /// The chain of the subgroups that the first 1, 2, … elements of `basis` span over GF(p).
    /// Each y_i is scaled so that the next basis element moves it by 1.
    ///
    /// # Panics
    /// If the elements are dependent.
    pub fn additive(field: &F, basis: &[F::Elem]) -> Self {
        let mut chain = Self::trivial(field);
        for translation in basis {
            // The top invariant is additive, so the translation adds this constant to it.
            let step = chain.evaluate(translation);
            let scale = field.inv(&step).expect("independent elements");
            chain.top_map().scale(field, &scale);

            chain.maps.push(ChainMap::artin_schreier(field));
            chain.translations.push(translation.clone());
        }
        chain
    }

    /// Continues an additive chain with the rotations about `centre` by the powers of a primitive
    /// root of unity of this order, which must map the translations to themselves. The larger
    /// primes come first.
    #[must_use]
    pub fn with_rotations(mut self, centre: F::Elem, root_of_unity: F::Elem, order: usize) -> Self {
        let field = self.field.clone();

        // Once the top invariant vanishes at the centre, a rotation multiplies it by a constant.
        let at_centre = self.evaluate(&centre);
        let top_map = self.top_map();
        top_map.constant = field.sub(&top_map.constant, &at_centre);

        for &prime in integer::prime_factors(order as u64).iter().rev() {
            self.maps.push(ChainMap::power(&field, prime as usize));
        }
        self.rotations = Rotations {
            centre,
            root_of_unity,
            order,
        };
        self
    }

    /// The images of a point under the group: the fibre of y_r through it, with multiplicities.
    pub fn orbit(&self, point: &F::Elem) -> Vec<F::Elem> {
        let field = &self.field;
        let rotations = &self.rotations;

        let mut orbit = Vec::with_capacity(self.degree());
        let mut radius = field.sub(point, &rotations.centre);
        for _ in 0..rotations.order {
            orbit.push(field.add(&rotations.centre, &radius));
            radius = field.mul(&radius, &rotations.root_of_unity);
        }

        // A translation appends p - 1 copies of the list, each moved from the one before.
        for translation in &self.translations {
            let new_points = orbit.len() * (field.characteristic() as usize - 1);
            for i in 0..new_points {
                orbit.push(field.add(&orbit[i], translation));
            }
        }
        orbit
    }

    /// The value of each polynomial of the basis.
    pub fn basis_values(&self, point: &F::Elem) -> Vec<F::Elem> {
        let field = &self.field;

        // Each y_i appends radix - 1 copies of the list, each y_i times the one before.
        let mut values = vec![field.one()];
        let mut invariant = self.first.evaluate(field, point);
        for map in &self.maps {
            let new_values = values.len() * (map.degree - 1);
            for i in 0..new_values {
                values.push(field.mul(&values[i], &invariant));
            }
            invariant = map.evaluate(field, &invariant);
        }
        values
    }

    /// The degrees of the maps.
    pub fn radices(&self) -> Vec<usize> {
        self.maps.iter().map(|map| map.degree).collect()
    }

    /// The degree of y_r, which is the order of the group.
    pub fn degree(&self) -> usize {
        self.maps.iter().map(|map| map.degree).product()
    }

    /// The value of y_r.
    pub fn evaluate(&self, point: &F::Elem) -> F::Elem {
        let mut value = self.first.evaluate(&self.field, point);
        for map in &self.maps {
            value = map.evaluate(&self.field, &value);
        }
        value
    }

    /// y_0, …, y_r as polynomials in y.
    pub fn polynomials(&self) -> Vec<Poly<F>> {
        let mut invariants = vec![self.first.compose(&Poly::x(&self.field))];
        for (i, map) in self.maps.iter().enumerate() {
            invariants.push(map.compose(&invariants[i]));
        }
        invariants
    }

    /// The chain of the trivial group, with y_0 = y.
    fn trivial(field: &F) -> Self {
        Self {
            field: field.clone(),
            first: ChainMap::power(field, 1),
            maps: Vec::new(),
            translations: Vec::new(),
            rotations: Rotations {
                centre: field.zero(),
                root_of_unity: field.one(),
                order: 1,
            },
        }
    }

    /// The map that gives y_r.
    fn top_map(&mut self) -> &mut ChainMap<F> {
        self.maps.last_mut().unwrap_or(&mut self.first)
    }
}

/// The map v → leading·v^degree + linear·v + constant, from one invariant to the next.
#[derive(Clone, Debug)]
pub(super) struct ChainMap<F: Field> {
    pub(super) degree: usize,
    leading: F::Elem,
    linear: F::Elem,
    constant: F::Elem,
}

impl<F: Field> ChainMap<F> {
    /// v^degree, the invariant of the rotations about 0 of that order.
    fn power(field: &F, degree: usize) -> Self {
        Self {
            degree,
            leading: field.one(),
            linear: field.zero(),
            constant: field.zero(),
        }
    }

    /// v^p - v, the invariant of v → v + 1.
    fn artin_schreier(field: &F) -> Self {
        Self {
            linear: field.integer(-1),
            ..Self::power(field, field.characteristic() as usize)
        }
    }

    fn scale(&mut self, field: &F, factor: &F::Elem) {
        for coefficient in [&mut self.leading, &mut self.linear, &mut self.constant] {
            *coefficient = field.mul(coefficient, factor);
        }
    }

    pub(super) fn evaluate(&self, field: &F, v: &F::Elem) -> F::Elem {
        let affine_part = field.add(&field.mul(&self.linear, v), &self.constant);
        let power = field.pow(v, self.degree as u64);
        field.add(&field.mul(&self.leading, &power), &affine_part)
    }

    /// [`Self::evaluate`] at a polynomial.
    fn compose(&self, v: &Poly<F>) -> Poly<F> {
        let constant = Poly::constant(v.field(), self.constant.clone());
        let affine_part = &v.scaled(&self.linear) + &constant;
        let power = v.pow(self.degree as u64);
        &power.scaled(&self.leading) + &affine_part
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::gf;

    #[test]
    fn the_invariants_of_the_translations_of_gf_4() {
        let k = gf(4);
        let chain = Chain::additive(&k, &[k.one(), k.generator()]);

        let invariants: Vec<_> = chain.polynomials().iter().map(|f| f.format("y")).collect();
        assert_eq!(invariants, ["y", "y^2 + y", "y^4 + y"]);
    }
}
