//! Algebraic extensions of a field, as towers of simple ones.

use super::{Field, FiniteField};
use crate::{Poly, Rng};
use std::{cmp::Ordering, sync::Arc};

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
    /// The same coefficients, if the field below is the base.
    over_base: Vec<F::Elem>,
    degree: usize,
}

/// An element of an [`Extension`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ExtensionElem<E>(Repr<E>);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Repr<E> {
    Base(E),
    /// At least two coordinates, the last of them not 0.
    Proper(Box<[E]>),
}

impl<E> ExtensionElem<E> {
    /// The coordinates over the base field, without the zeros at the end; at least one.
    #[inline]
    pub fn coordinates(&self) -> &[E] {
        match &self.0 {
            Repr::Base(x) => std::slice::from_ref(x),
            Repr::Proper(coordinates) => coordinates,
        }
    }

    /// The element, if it lies in the base field.
    #[inline]
    pub fn in_base(&self) -> Option<&E> {
        match &self.0 {
            Repr::Base(x) => Some(x),
            Repr::Proper(_) => None,
        }
    }
}

impl<E> From<E> for ExtensionElem<E> {
    #[inline]
    fn from(element: E) -> Self {
        Self(Repr::Base(element))
    }
}

/// The last coordinate is the most significant.
impl<E: Ord> Ord for ExtensionElem<E> {
    fn cmp(&self, other: &Self) -> Ordering {
        let (a, b) = (self.coordinates(), other.coordinates());
        a.len()
            .cmp(&b.len())
            .then_with(|| a.iter().rev().cmp(b.iter().rev()))
    }
}

impl<E: Ord> PartialOrd for ExtensionElem<E> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

type Element<F> = ExtensionElem<<F as Field>::Elem>;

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
    #[must_use]
    pub fn adjoin_irreducible(&self, modulus: &Poly<Self>) -> Self {
        assert!(
            modulus.len() > 2,
            "a proper extension needs a modulus of degree 2 or more"
        );
        let modulus = Poly::new(self, modulus.monic().into_coefficients());
        let lowered = modulus.coefficients().iter().filter(|_| self.top.is_none());
        let over_base = lowered.map(|c| c.coordinates()[0].clone()).collect();
        let level = Level {
            degree: self.degree() * (modulus.len() - 1),
            modulus,
            over_base,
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
        let below = self
            .top
            .as_ref()
            .map_or(0, |level| level.modulus.field().degree());
        let mut coordinates = vec![self.base.zero(); below];
        coordinates.push(self.base.one());
        self.element(&coordinates)
    }

    /// The minimal polynomial of each root over the field before it, in the order of adjunction.
    pub fn moduli(&self) -> Vec<&Poly<Self>> {
        let levels = std::iter::successors(self.top.as_ref(), |level| {
            level.modulus.field().top.as_ref()
        });
        let mut moduli: Vec<_> = levels.map(|level| &level.modulus).collect();
        moduli.reverse();
        moduli
    }

    /// The element with these coordinates, of which there are at most [`Self::degree`].
    #[inline]
    pub fn element(&self, coordinates: &[F::Elem]) -> Element<F> {
        match coordinates.iter().rposition(|c| !self.base.is_zero(c)) {
            None => self.zero(),
            Some(0) => coordinates[0].clone().into(),
            Some(last) => ExtensionElem(Repr::Proper(coordinates[..=last].into())),
        }
    }

    /// The coefficients of an element as a polynomial in the last root.
    fn split<'a>(
        &self,
        below: &'a Self,
        a: &'a Element<F>,
    ) -> impl Iterator<Item = Element<F>> + 'a {
        a.coordinates()
            .chunks(below.degree())
            .map(|chunk| below.element(chunk))
    }

    fn join(&self, below: &Self, parts: &[Element<F>]) -> Element<F> {
        let mut coordinates = Vec::with_capacity(self.degree());
        for (i, part) in parts.iter().enumerate() {
            coordinates.resize(i * below.degree(), self.base.zero());
            coordinates.extend_from_slice(part.coordinates());
        }
        self.element(&coordinates)
    }
}

impl<F: FiniteField> Extension<F> {
    /// Adjoins a root of an irreducible polynomial. One of degree 1 changes nothing.
    pub fn adjoin(&self, modulus: &Poly<Self>) -> Result<Self, crate::Error> {
        match modulus.degree() {
            Some(1) => Ok(self.clone()),
            _ if modulus.is_irreducible() => Ok(self.adjoin_irreducible(modulus)),
            _ => Err(crate::Error::ReducibleModulus),
        }
    }
}

/// Multiplies polynomials over `below[z] / (modulus)` by one product over `below`.
fn kronecker<G: Field, T, P: IntoIterator<Item = G::Elem>>(
    below: &G,
    modulus: &[G::Elem],
    factors: [impl ExactSizeIterator<Item = P>; 2],
    join: impl Fn(&[G::Elem]) -> T,
) -> Vec<T> {
    let degree = modulus.len() - 1;
    let (stride, len) = (2 * degree - 1, factors[0].len() + factors[1].len() - 1);
    let [a, b] = factors.map(|factor| {
        let mut spread = Vec::with_capacity(factor.len() * stride);
        for (i, parts) in factor.enumerate() {
            spread.resize(i * stride, below.zero());
            spread.extend(parts);
        }
        spread
    });
    let reduce = |block: &mut [G::Elem]| {
        for top in (degree..block.len()).rev() {
            let factor = below.neg(&block[top]);
            below.add_multiple(&mut block[top - degree..], &factor, &modulus[..degree]);
        }
        join(&block[..degree.min(block.len())])
    };
    below
        .convolve(&a, &b)
        .chunks_mut(stride)
        .take(len)
        .map(reduce)
        .collect()
}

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
        let (a, b) = match (a.coordinates(), b.coordinates()) {
            ([a], [b]) => return self.base.add(a, b).into(),
            (a, b) if a.len() < b.len() => (b, a),
            pair => pair,
        };
        let mut sum = a.to_vec();
        self.base.add_slice(&mut sum, b);
        self.element(&sum)
    }

    #[inline]
    fn neg(&self, a: &Element<F>) -> Element<F> {
        ExtensionElem(match &a.0 {
            Repr::Base(a) => Repr::Base(self.base.neg(a)),
            Repr::Proper(a) => Repr::Proper(a.iter().map(|c| self.base.neg(c)).collect()),
        })
    }

    #[inline]
    fn mul(&self, a: &Element<F>, b: &Element<F>) -> Element<F> {
        match (a.coordinates(), b.coordinates()) {
            ([a], [b]) => self.base.mul(a, b).into(),
            ([scalar], vector) | (vector, [scalar]) => {
                self.element(&self.base.scaled(scalar, vector))
            }
            _ => self
                .convolve(std::slice::from_ref(a), std::slice::from_ref(b))
                .swap_remove(0),
        }
    }

    fn inv(&self, a: &Element<F>) -> Option<Element<F>> {
        let (Repr::Proper(coordinates), Some(level)) = (&a.0, &self.top) else {
            return self.base.inv(&a.coordinates()[0]).map(Into::into);
        };
        let below = level.modulus.field();
        if below.top.is_none() {
            let modulus = Poly::new(&self.base, level.over_base.clone());
            return Some(
                self.element(
                    Poly::new(&self.base, coordinates.to_vec())
                        .inverse_mod(&modulus)?
                        .coefficients(),
                ),
            );
        }
        let inverse =
            Poly::new(below, self.split(below, a).collect()).inverse_mod(&level.modulus)?;
        Some(self.join(below, inverse.coefficients()))
    }

    /// The roots print as `z1`, `z2`, ….
    fn format(&self, a: &Element<F>) -> String {
        let Some(level) = &self.top else {
            return self.base.format(&a.coordinates()[0]);
        };
        let (below, name) = (level.modulus.field(), format!("z{}", self.moduli().len()));
        Poly::new(below, self.split(below, a).collect()).format(&name)
    }

    fn convolve(&self, a: &[Element<F>], b: &[Element<F>]) -> Vec<Element<F>> {
        if a.is_empty() || b.is_empty() {
            return Vec::new();
        }
        let longest = a
            .iter()
            .chain(b)
            .map(|c| c.coordinates().len())
            .max()
            .unwrap_or(1);
        let Some(level) = self.top.as_ref().filter(|_| longest > 1) else {
            let lower = |factor: &[Element<F>]| {
                factor
                    .iter()
                    .map(|c| c.coordinates()[0].clone())
                    .collect::<Vec<_>>()
            };
            return self
                .base
                .convolve(&lower(a), &lower(b))
                .into_iter()
                .map(Into::into)
                .collect();
        };
        let below = level.modulus.field();
        if longest <= below.degree() {
            below.convolve(a, b)
        } else if below.top.is_none() {
            let factors =
                [a, b].map(|factor| factor.iter().map(|c| c.coordinates().iter().cloned()));
            kronecker(&self.base, &level.over_base, factors, |parts| {
                self.element(parts)
            })
        } else {
            let factors = [a, b].map(|factor| factor.iter().map(|c| self.split(below, c)));
            kronecker(below, level.modulus.coefficients(), factors, |parts| {
                self.join(below, parts)
            })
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
