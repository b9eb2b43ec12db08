//! Messages and words, stored in the narrowest word that their field allows.

use super::{Error, Result};
use fftower_algebra::{Elem, FiniteField, Gf, Rng, Word};

/// One value of a generic type, for whichever word the field uses.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum ByWidth<B, S, L> {
    Byte(B),
    Short(S),
    Long(L),
}

/// Builds a [`ByWidth`] from an expression in `$k`, the field in its own word.
macro_rules! for_width {
    ($field:expr, |$k:ident| $body:expr) => {
        match ($field.cast::<u8>(), $field.cast::<u16>(), $field.widened()) {
            (Some($k), _, _) => $crate::codes::symbols::ByWidth::Byte($body),
            (_, Some($k), _) => $crate::codes::symbols::ByWidth::Short($body),
            (_, _, $k) => $crate::codes::symbols::ByWidth::Long($body),
        }
    };
}

/// Evaluates an expression in the content of a [`ByWidth`].
macro_rules! in_width {
    ($value:expr, |$content:pat_param| $body:expr) => {
        match $value {
            $crate::codes::symbols::ByWidth::Byte($content) => $body,
            $crate::codes::symbols::ByWidth::Short($content) => $body,
            $crate::codes::symbols::ByWidth::Long($content) => $body,
        }
    };
}
pub(super) use {for_width, in_width};

type Storage = ByWidth<Vec<Elem<u8>>, Vec<Elem<u16>>, Vec<Elem>>;

/// A word type that [`Symbols`] can hold.
pub(super) trait Stored: Word {
    fn wrap(elements: Vec<Elem<Self>>) -> Storage;
    fn view(storage: &Storage) -> Option<&[Elem<Self>]>;
}

macro_rules! stored {
    ($($word:ty: $variant:ident),*) => {$(
        impl Stored for $word {
            fn wrap(elements: Vec<Elem<Self>>) -> Storage {
                ByWidth::$variant(elements)
            }

            fn view(storage: &Storage) -> Option<&[Elem<Self>]> {
                if let ByWidth::$variant(elements) = storage { Some(elements) } else { None }
            }
        }
    )*};
}
stored!(u8: Byte, u16: Short, u64: Long);

/// A message or a word: a vector over a finite field.
#[derive(Clone, PartialEq, Eq)]
pub struct Symbols {
    field: Gf,
    storage: Storage,
}

impl Symbols {
    /// The vector with these symbols; see [`Gf::symbol`].
    pub fn new(field: &Gf, symbols: impl IntoIterator<Item = u64>) -> Result<Self> {
        let mut vector = Self::zero(field, 0);
        symbols
            .into_iter()
            .try_for_each(|symbol| vector.push(symbol))?;
        Ok(vector)
    }

    /// The zero vector.
    pub fn zero(field: &Gf, len: usize) -> Self {
        Self {
            field: *field,
            storage: for_width!(field, |_k| vec![Elem::default(); len]),
        }
    }

    /// The vector of length 0, with room for `capacity` symbols.
    pub fn with_capacity(field: &Gf, capacity: usize) -> Self {
        Self {
            field: *field,
            storage: for_width!(field, |_k| Vec::with_capacity(capacity)),
        }
    }

    /// A uniform vector.
    pub fn random(field: &Gf, len: usize, rng: &mut Rng) -> Self {
        Self {
            field: *field,
            storage: for_width!(field, |k| k.random_vector(len, rng)),
        }
    }

    /// Appends a symbol.
    #[inline]
    pub fn push(&mut self, symbol: u64) -> Result<()> {
        let error = || Error::Symbol {
            symbol,
            position: self.len(),
            order: self.field.order(),
        };
        let element = self.field.element(symbol).ok_or_else(error)?;
        in_width!(&mut self.storage, |elements| elements.push(element.cast()));
        Ok(())
    }

    /// The number of symbols.
    #[inline]
    pub fn len(&self) -> usize {
        in_width!(&self.storage, |elements| elements.len())
    }

    /// Whether there is no symbol.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The symbols in order.
    pub fn iter(&self) -> impl Iterator<Item = u64> {
        (0..self.len()).map_while(|position| self.get(position))
    }

    /// The symbol at a position.
    #[inline]
    pub fn get(&self, position: usize) -> Option<u64> {
        Some(self.field.symbol(in_width!(&self.storage, |elements| {
            elements.get(position)?.cast()
        })))
    }

    /// This word with `count` errors: uniform positions, and uniform values other than the old ones.
    #[must_use]
    pub fn with_errors(&self, count: usize, rng: &mut Rng) -> Self {
        let (k, mut word) = (&self.field, self.clone());
        for position in rng.choose(count, self.len()) {
            let change = 1 + rng.below(k.order() - 1);
            let other = |old: Elem| {
                k.element((k.symbol(old) + change) % k.order())
                    .unwrap_or_default()
            };
            in_width!(&mut word.storage, |elements| elements[position] =
                other(elements[position].cast()).cast());
        }
        word
    }

    pub(super) fn from_elements<W: Stored>(field: &Gf<W>, elements: Vec<Elem<W>>) -> Self {
        Self {
            field: field.widened(),
            storage: W::wrap(elements),
        }
    }

    /// The elements, if they are `len` elements of this field.
    pub(super) fn elements<W: Stored>(&self, field: &Gf<W>, len: usize) -> Result<&[Elem<W>]> {
        let elements = W::view(&self.storage)
            .filter(|_| self.field == field.widened())
            .ok_or(Error::WrongField)?;
        if elements.len() == len {
            Ok(elements)
        } else {
            Err(Error::Length {
                expected: len,
                found: elements.len(),
            })
        }
    }
}

/// The symbols, separated by spaces.
impl std::fmt::Display for Symbols {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}", itertools::Itertools::format(self.iter(), " "))
    }
}

impl std::fmt::Debug for Symbols {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
