//! The elements of an extension.

use std::cmp::Ordering;

/// An element of an [`Extension`](super::Extension).
///
/// ```
/// use fftower_algebra::{Extension, ExtensionElem, Field, Gf, Poly};
///
/// let k = Gf::new(3)?;
/// let base = Extension::trivial(&k);
/// let gf9 = base.adjoin(&(&Poly::x(&base).pow(2) + &Poly::one(&base)))?;
///
/// let i = gf9.root();
/// assert_eq!(i.coordinates(), [k.zero(), k.one()]);
/// assert_eq!(i.in_base(), None);
/// assert_eq!(gf9.mul(&i, &i), ExtensionElem::from(k.integer(-1)));
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ExtensionElem<E>(Repr<E>);

/// Most places are rational, so an element of the base field needs no allocation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Repr<E> {
    Base(E),
    /// At least two coordinates, the last of them not 0.
    Proper(Box<[E]>),
}

impl<E> ExtensionElem<E> {
    /// There must be at least two coordinates, and the last must not be 0.
    #[inline]
    pub(super) fn outside_base(coordinates: Box<[E]>) -> Self {
        Self(Repr::Proper(coordinates))
    }

    /// The coordinates over the base field, without the zeros at the end; at least one.
    #[inline]
    pub fn coordinates(&self) -> &[E] {
        match &self.0 {
            Repr::Base(element) => std::slice::from_ref(element),
            Repr::Proper(coordinates) => coordinates,
        }
    }

    /// The element, if it lies in the base field.
    #[inline]
    pub fn in_base(&self) -> Option<&E> {
        match &self.0 {
            Repr::Base(element) => Some(element),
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
        let a = self.coordinates();
        let b = other.coordinates();
        let by_length = a.len().cmp(&b.len());
        by_length.then_with(|| a.iter().rev().cmp(b.iter().rev()))
    }
}

impl<E: Ord> PartialOrd for ExtensionElem<E> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
