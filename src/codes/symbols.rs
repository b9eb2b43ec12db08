//! Messages and words, stored in the narrowest machine word that their field allows.

use super::error::{Error, Result};
use super::width::{ByWidth, for_width, in_width, with_field};
use fftower_algebra::{Elem, FiniteField, Gf, Matrix, Rng, Word};
use itertools::Itertools;
use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

type Storage = ByWidth<Vec<Elem<u8>>, Vec<Elem<u16>>, Vec<Elem>>;

/// A machine word that [`Symbols`] can hold.
pub(super) trait Stored: Word {
    fn wrap(elements: Vec<Elem<Self>>) -> Storage;

    /// The elements, if they are stored in this word.
    fn view(storage: &Storage) -> Option<&[Elem<Self>]>;

    /// The same, to change.
    fn view_mut(storage: &mut Storage) -> Option<&mut Vec<Elem<Self>>>;
}

macro_rules! stored {
    ($word:ty, $variant:ident) => {
        impl Stored for $word {
            fn wrap(elements: Vec<Elem<Self>>) -> Storage {
                ByWidth::$variant(elements)
            }

            fn view(storage: &Storage) -> Option<&[Elem<Self>]> {
                let ByWidth::$variant(elements) = storage else {
                    return None;
                };
                Some(elements)
            }

            fn view_mut(storage: &mut Storage) -> Option<&mut Vec<Elem<Self>>> {
                let ByWidth::$variant(elements) = storage else {
                    return None;
                };
                Some(elements)
            }
        }
    };
}

stored!(u8, Byte);
stored!(u16, Short);
stored!(u64, Long);

/// A message or a word: a vector over a finite field.
///
/// ```
/// use fftower::algebra::{Gf, Rng};
/// use fftower::codes::Symbols;
///
/// let k = Gf::new(16)?;
/// let word = Symbols::new(&k, [3, 0, 15, 7])?;
/// assert_eq!(word.to_string(), "3 0 15 7");
///
/// let damaged = word.with_errors(1, &mut Rng::new(1));
/// assert_eq!(word.iter().zip(damaged.iter()).filter(|(a, b)| a != b).count(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Symbols {
    field: Gf,
    storage: Storage,
}

impl Symbols {
    /// The vector with these symbols; see [`Gf::symbol`].
    pub fn new(field: &Gf, symbols: impl IntoIterator<Item = u64>) -> Result<Self> {
        let mut vector = Self::zero(field, 0);
        vector.extend(symbols)?;
        Ok(vector)
    }

    /// [`Self::new`] for a slice of `u8`, `u16` or `u64`, which is quicker.
    pub fn from_slice<V: Word>(field: &Gf, symbols: &[V]) -> Result<Self> {
        let storage = for_width!(field, |k| elements_of(&k, symbols)?.into_owned());
        Ok(Self {
            field: *field,
            storage,
        })
    }

    /// The symbols as `u8`, `u16` or `u64`. It fails if that cannot hold every symbol of the field.
    pub fn into_vec<V: Word>(self) -> Result<Vec<V>> {
        let field = self.field;
        in_width!(self.storage, |elements| {
            let narrow = field.cast().expect("the elements fit their word");
            symbols_of(&narrow, elements)
        })
    }

    /// The field.
    pub fn field(&self) -> &Gf {
        &self.field
    }

    /// The zero vector.
    pub fn zero(field: &Gf, len: usize) -> Self {
        let storage = for_width!(field, |_k| vec![Elem::default(); len]);
        Self {
            field: *field,
            storage,
        }
    }

    /// The vector of length 0, with room for `capacity` symbols.
    pub fn with_capacity(field: &Gf, capacity: usize) -> Self {
        let storage = for_width!(field, |_k| Vec::with_capacity(capacity));
        Self {
            field: *field,
            storage,
        }
    }

    /// A uniform vector.
    pub fn random(field: &Gf, len: usize, rng: &mut Rng) -> Self {
        let storage = for_width!(field, |k| k.random_vector(len, rng));
        Self {
            field: *field,
            storage,
        }
    }

    /// Appends a symbol.
    #[inline]
    pub fn push(&mut self, symbol: u64) -> Result<()> {
        self.extend([symbol])
    }

    /// Appends symbols, up to the first that is none of the field.
    #[inline]
    pub(crate) fn extend(&mut self, symbols: impl IntoIterator<Item = u64>) -> Result<()> {
        let field = self.field;
        in_width!(&mut self.storage, |elements| {
            for symbol in symbols {
                let Some(element) = field.element(symbol) else {
                    return Err(Error::Symbol {
                        symbol,
                        position: elements.len(),
                        order: field.order(),
                    });
                };
                elements.push(element.cast());
            }
        });
        Ok(())
    }

    /// The same for a slice, which is quicker. `None` if a symbol is too large, and nothing is
    /// added.
    pub(crate) fn extend_from_slice(&mut self, symbols: &[u64]) -> Option<()> {
        let field = self.field;
        in_width!(&mut self.storage, |elements| {
            let narrow = field.cast().expect("the elements fit their word");
            narrow.append_elements(elements, symbols)
        })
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

    /// Replaces `symbols` by those at some positions. It is quicker than [`Self::iter`].
    pub(crate) fn read(&self, positions: Range<usize>, symbols: &mut Vec<u64>) {
        let field = self.field;
        symbols.clear();
        in_width!(&self.storage, |elements| {
            let narrow = field.cast().expect("the elements fit their word");
            narrow.append_symbols(symbols, &elements[positions]);
        });
    }

    /// The symbol at a position.
    #[inline]
    pub fn get(&self, position: usize) -> Option<u64> {
        let element = in_width!(&self.storage, |elements| elements.get(position)?.cast());
        Some(self.field.symbol(element))
    }

    /// This word with `count` errors: uniform positions, and uniform values other than the old
    /// ones.
    #[must_use]
    pub fn with_errors(&self, count: usize, rng: &mut Rng) -> Self {
        let order = self.field.order();

        let mut word = self.clone();
        for position in rng.choose(count, self.len()) {
            let old = self
                .get(position)
                .expect("the position is below the length");
            let new = (old + 1 + rng.below(order - 1)) % order;

            let element = self
                .field
                .element(new)
                .expect("the symbol is below the order");
            in_width!(&mut word.storage, |elements| elements[position] =
                element.cast());
        }
        word
    }

    /// A copy of the symbols at some positions.
    pub(super) fn part(&self, positions: Range<usize>) -> Self {
        let storage = in_width!(&self.storage, |elements| Stored::wrap(
            elements[positions].to_vec()
        ));
        Self {
            field: self.field,
            storage,
        }
    }

    /// Appends the symbols of another vector over the same field.
    pub(super) fn append(&mut self, other: &Self) -> Result<()> {
        if self.field != other.field {
            return Err(Error::WrongField);
        }

        in_width!(&mut self.storage, |elements| {
            let more = Stored::view(&other.storage).expect("one field has one word");
            elements.extend_from_slice(more);
        });
        Ok(())
    }

    /// The memory of this vector, to be filled with elements of a field in its narrowest word.
    pub(super) fn buffer<W: Stored>(&mut self, field: &Gf<W>) -> &mut Vec<Elem<W>> {
        if self.field != field.widened() {
            *self = Self::from_elements(field, Vec::new());
        }
        W::view_mut(&mut self.storage).expect("one field has one word")
    }

    pub(super) fn from_elements<W: Stored>(field: &Gf<W>, elements: Vec<Elem<W>>) -> Self {
        Self {
            field: field.widened(),
            storage: W::wrap(elements),
        }
    }

    /// [`Self::from_elements`] for elements in the widest word.
    pub(super) fn of_elements(field: &Gf, elements: &[Elem]) -> Self {
        Self {
            field: *field,
            storage: for_width!(field, |_k| Elem::cast_all(elements)),
        }
    }

    /// [`Self::elements`] in the widest word.
    pub(super) fn to_elements(&self, field: &Gf, expected: usize) -> Result<Vec<Elem>> {
        with_field!(field, |k| Ok(Elem::cast_all(self.elements(&k, expected)?)))
    }

    pub(super) fn rows_of<W: Stored>(matrix: &Matrix<Gf<W>>) -> Vec<Self> {
        let word = |row: &[Elem<W>]| Self::from_elements(matrix.field(), row.to_vec());
        matrix.iter_rows().map(word).collect()
    }

    /// The elements, if they are `expected` elements of this field.
    pub(super) fn elements<W: Stored>(&self, field: &Gf<W>, expected: usize) -> Result<&[Elem<W>]> {
        if self.field != field.widened() {
            return Err(Error::WrongField);
        }

        let elements = W::view(&self.storage).ok_or(Error::WrongField)?;
        if elements.len() != expected {
            return Err(Error::Length {
                expected,
                found: elements.len(),
            });
        }
        Ok(elements)
    }
}

/// [`Gf::elements_of`], with an error that names the first integer that is no symbol.
pub(super) fn elements_of<'a, V: Word, W: Word>(
    field: &Gf<W>,
    symbols: &'a [V],
) -> Result<Cow<'a, [Elem<W>]>> {
    field.elements_of(symbols).ok_or_else(|| {
        let order = field.order();
        let mut integers = symbols.iter().map(|symbol| symbol.to_bits());
        let (position, symbol) = integers.find_position(|&n| n >= order).unwrap_or_default();
        Error::Symbol {
            symbol,
            position,
            order,
        }
    })
}

pub(super) fn symbols_of<V: Word, W: Word>(
    field: &Gf<W>,
    elements: Vec<Elem<W>>,
) -> Result<Vec<V>> {
    field.symbols_of(elements).ok_or_else(|| {
        let bits = 8 * size_of::<V>();
        Error::Parameter(format!(
            "the symbols of {field} do not fit into {bits} bits"
        ))
    })
}

/// The symbols, separated by spaces.
impl fmt::Display for Symbols {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.iter().format(" "))
    }
}

impl fmt::Debug for Symbols {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
