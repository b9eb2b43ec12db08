//! How elements of GF(q) are stored.

use std::{fmt::Debug, hash::Hash};

mod sealed {
    pub trait Bits: Copy {
        fn from_bits(bits: u64) -> Self;
        fn to_bits(self) -> u64;
    }
}

/// A storage type for elements: `u8`, `u16` or `u64`.
pub trait Word: sealed::Bits + Debug + Default + Ord + Hash + Send + Sync + 'static {}

macro_rules! word {
    ($($word:ty),*) => {$(
        impl Word for $word {}
        impl sealed::Bits for $word {
            #[inline]
            fn from_bits(bits: u64) -> Self {
                bits as Self
            }
            #[inline]
            fn to_bits(self) -> u64 {
                self.into()
            }
        }
    )*};
}
word!(u8, u16, u64);

/// The narrowest [`Word`] that a field can use, which is also its fastest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    /// `u8`.
    Byte,
    /// `u16`.
    Short,
    /// `u64`.
    Long,
}

/// An element of a [`Gf`](crate::Gf). The default is 0, and elements order as their symbols do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Elem<W = u64>(W);

impl<W: Word> Elem<W> {
    /// The same element in another word, which must be wide enough for its field.
    #[inline]
    pub fn cast<V: Word>(self) -> Elem<V> {
        Elem::new(self.bits())
    }

    /// [`Self::cast`] for each element.
    pub fn cast_all<V: Word>(elements: &[Self]) -> Vec<Elem<V>> {
        elements.iter().map(|element| element.cast()).collect()
    }

    #[inline]
    pub(crate) fn new(bits: u64) -> Self {
        Self(W::from_bits(bits))
    }

    #[inline]
    pub(crate) fn bits(self) -> u64 {
        self.0.to_bits()
    }
}
