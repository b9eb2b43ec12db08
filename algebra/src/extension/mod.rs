//! Algebraic extensions of a field, as towers of simple ones.
//!
//! Each *level* of a tower is `below[z] / (modulus)`, where `below` is the level before it. The
//! residue fields of places are built like this, one root at a time, so no primitive element for
//! the whole tower is ever needed.

mod arithmetic;
mod element;
mod embedding;
mod factor;

pub use element::ExtensionElem;

use crate::Error;
use crate::field::{Field, FiniteField};
use crate::poly::Poly;
use std::sync::Arc;

/// A finite extension of `F`, built by adjoining one root at a time.
///
/// The coordinates of an element are its coefficients in the products of powers of the roots, the
/// first root varying fastest. An element of a subfield in the tower is therefore an element of
/// every field above it, with no conversion.
///
/// ```
/// use fftower_algebra::{Extension, Field, Gf, Poly};
///
/// let base = Extension::trivial(&Gf::new(3)?);
/// let x = Poly::x(&base);
/// let k = base.adjoin(&(&(&x * &x) + &Poly::one(&base)))?;
/// assert_eq!(k.pow(&k.root(), 2), k.integer(-1));
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Extension<F: Field> {
    base: F,
    top: Option<Arc<Level<F>>>,
}

#[derive(Debug)]
struct Level<F: Field> {
    /// Monic, over the field below.
    modulus: Poly<Extension<F>>,
    /// The same polynomial over the base, on the first level. The base's slice operations are much
    /// quicker than those of a trivial extension.
    modulus_over_base: Option<Poly<F>>,
    /// The degree over the base.
    degree: usize,
}

type Element<F> = ExtensionElem<<F as Field>::Elem>;

impl<F: Field> Level<F> {
    fn below(&self) -> &Extension<F> {
        self.modulus.field()
    }
}

impl<F: Field> Extension<F> {
    /// The base field itself.
    pub fn trivial(base: &F) -> Self {
        Self {
            base: base.clone(),
            top: None,
        }
    }

    /// Adjoins a root of a polynomial of degree at least 2 that the caller knows to be irreducible.
    /// With a reducible one, some elements have no inverse.
    ///
    /// # Panics
    /// If the degree is below 2.
    #[must_use]
    pub fn adjoin_irreducible(&self, modulus: &Poly<Self>) -> Self {
        let Some(relative_degree @ 2..) = modulus.degree() else {
            panic!("a proper extension needs a modulus of degree 2 or more");
        };

        // The polynomial may have come with a lower level as its field.
        let modulus = Poly::new(self, modulus.monic().into_coefficients());
        let modulus_over_base = match self.top {
            None => Some(Poly::new(&self.base, to_base(modulus.coefficients()))),
            Some(_) => None,
        };

        let level = Level {
            modulus,
            modulus_over_base,
            degree: self.degree() * relative_degree,
        };
        Self {
            base: self.base.clone(),
            top: Some(Arc::new(level)),
        }
    }

    /// The base field.
    pub fn base(&self) -> &F {
        &self.base
    }

    /// The degree over the base field.
    #[inline]
    pub fn degree(&self) -> usize {
        self.top.as_ref().map_or(1, |level| level.degree)
    }

    /// The root adjoined last, or 1 if there is none.
    pub fn root(&self) -> Element<F> {
        let Some(level) = &self.top else {
            return self.one();
        };

        // It comes right after the basis of the field below.
        let mut coordinates = vec![self.base.zero(); level.below().degree()];
        coordinates.push(self.base.one());
        self.element(&coordinates)
    }

    /// The minimal polynomial of each root over the field before it, in the order of adjunction.
    pub fn moduli(&self) -> Vec<&Poly<Self>> {
        let mut moduli = Vec::new();
        let mut field = self;
        while let Some(level) = &field.top {
            moduli.push(&level.modulus);
            field = level.below();
        }
        moduli.reverse();
        moduli
    }

    /// The element with these coordinates, of which there are at most [`Self::degree`].
    #[inline]
    pub fn element(&self, coordinates: &[F::Elem]) -> Element<F> {
        match coordinates.iter().rposition(|c| !self.base.is_zero(c)) {
            None => self.zero(),
            Some(0) => coordinates[0].clone().into(),
            Some(last) => ExtensionElem::outside_base(coordinates[..=last].into()),
        }
    }
}

impl<F: FiniteField> Extension<F> {
    /// Adjoins a root of an irreducible polynomial. One of degree 1 changes nothing.
    pub fn adjoin(&self, modulus: &Poly<Self>) -> Result<Self, Error> {
        if modulus.degree() == Some(1) {
            return Ok(self.clone());
        }
        if !modulus.is_irreducible() {
            return Err(Error::ReducibleModulus);
        }
        Ok(self.adjoin_irreducible(modulus))
    }
}

/// Elements that are known to lie in the base field, as elements of it.
fn to_base<E: Clone>(elements: &[ExtensionElem<E>]) -> Vec<E> {
    let constants = elements.iter().map(|element| &element.coordinates()[0]);
    constants.cloned().collect()
}
