//! The plain data that fields and kernels pass to each other: stored elements, and the arguments
//! of the slice operations. Nothing here does arithmetic.
//!
//! The vector kernels work through raw pointers, so the bounds checks of this module are what
//! keeps them inside their slices. None of these checks can wrap around.

mod row_op;
mod shape;

pub(crate) use row_op::ButterflyNode;
pub use row_op::{RowOp, RowOpKind};
pub use shape::Shape;
pub(crate) use shape::{Listed, RowStarts, Strided, Transposition};

use std::fmt::Debug;
use std::hash::Hash;

/// An element of a [`Gf`](crate::Gf), stored in the word `W`.
///
/// The default is 0, and elements are ordered as their symbols are. An element does not know its
/// field. If it is handed to another field, the operation panics or gives a meaningless element,
/// but it never touches memory out of bounds.
///
/// ```
/// use fftower_algebra::{Elem, Field, Gf};
///
/// let k = Gf::new(16)?;
/// assert_eq!(Elem::default(), k.zero());
/// assert!(k.one() < k.generator());
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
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

    /// `a == b` for long slices. That stops at the first difference, and so cannot use vectors.
    pub fn are_equal(a: &[Self], b: &[Self]) -> bool {
        let differs = |found: bool, (a, b): (&Self, &Self)| found | (a != b);
        a.len() == b.len() && !a.iter().zip(b).fold(false, differs)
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

/// The entry that belongs to a stored element, in one of its field's tables.
///
/// # Panics
/// If the table has no such entry.
#[inline(always)]
pub(crate) fn table_entry<T>(table: &[T], bits: u64) -> &T {
    match table.get(bits as usize) {
        Some(entry) => entry,
        None => foreign_element(),
    }
}

#[cold]
#[inline(never)]
fn foreign_element() -> ! {
    panic!("an element belongs to another field")
}

/// A storage type for elements: `u8`, `u16` or `u64`.
///
/// Every field fits `u64`, which is the default. A narrower word puts more elements into each
/// vector register, so the slice operations get faster.
///
/// ```
/// use fftower_algebra::{Field, Gf, Word};
///
/// fn square_of_generator<W: Word>(k: Gf<W>) -> u64 {
///     k.symbol(k.pow(&k.generator(), 2))
/// }
///
/// let k = Gf::new(256)?;
/// assert_eq!(square_of_generator(k), 4);
/// assert_eq!(square_of_generator(k.cast::<u8>().unwrap()), 4);
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
pub trait Word: sealed::Bits + Debug + Default + Ord + Hash + Send + Sync + 'static {}

/// The kernels read and write words as bytes, so no other crate may add a word.
mod sealed {
    pub trait Bits: Copy {
        fn from_bits(bits: u64) -> Self;
        fn to_bits(self) -> u64;
    }
}

macro_rules! impl_word {
    ($word:ty) => {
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
    };
}

impl_word!(u8);
impl_word!(u16);
impl_word!(u64);

/// The narrowest [`Word`] that a field can use, which is also its fastest.
///
/// ```
/// use fftower_algebra::{Gf, Width};
///
/// assert_eq!(Gf::new(256)?.width(), Width::Byte);
/// assert_eq!(Gf::new(49)?.width(), Width::Short);
/// assert_eq!(Gf::new(65537)?.width(), Width::Long);
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    /// `u8`.
    Byte,
    /// `u16`.
    Short,
    /// `u64`.
    Long,
}

impl Width {
    /// The size of the word.
    #[inline]
    pub(crate) fn bytes(self) -> usize {
        match self {
            Self::Byte => size_of::<u8>(),
            Self::Short => size_of::<u16>(),
            Self::Long => size_of::<u64>(),
        }
    }
}
